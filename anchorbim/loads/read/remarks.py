"""Collecting all text of a file that is no header and no load: titles, notes, comments and names of sheets."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from anchorbim.loads.read import layouts, phrases
from anchorbim.loads.read.blocks import Block
from anchorbim.loads.read.headers import DIMENSIONS, LOADS, Column, Header, Vocabulary
from anchorbim.loads.read.labels import Labelled
from anchorbim.loads.read.sheet import NO, YES, Cell, Line, has_number, text_of
from anchorbim.loads.read.unit_words import load_units_in
from anchorbim.loads.table import OTHER_SHEET, Layout, Remark
from anchorbim.loads.template import NOTES
from anchorbim.records.load_options import LoadOptions
from anchorbim.records.naming import matches
from anchorbim.support.patterns import regex

# These columns name things, and "Fire wall" or "K" in them says nothing about a load.
_NAMING = regex(r"id|name|tag|mark|label|jointlabel|store?y|level|model|position|anchors|[xyz]axis|grid|guid")
_ABOUT_ALL = regex(r"\b(?:all|alle|toutes|todas|tutti|wszystkie|все)\b", re.IGNORECASE)
_ABOUT_NODES = regex(r"[ck]oord|node|knoten|joint|global", re.IGNORECASE)
_GLOBAL_ID = regex(r"[\w$]{22}")
_ROBOT_CASE = regex(r"\w+ +\d+(?: *\(\w+\))*")
_WORDS_IN_A_SENTENCE = 4
_LONGEST = 2000  # characters of one remark that are read at a time


def of_sheet(blocks: Sequence[Block]) -> list[Remark]:
    """What stands around the tables of one sheet, or all of a sheet that has none."""
    sheet = blocks[0].sheet
    found = [Remark(sheet.title if len(sheet.title) > 1 else "", f"the name of {sheet.name}")]
    in_rows = (
        {line for block in blocks for line, cells in block.body if _is_load(block.header, cells)} if sheet.notes else ()
    )
    for line, text in sheet.notes:
        place = f"{sheet.name}, a note" + (f" in row {line}" if line else "")
        found.append(Remark(text, place, line, "row" if line in in_rows else "table"))
    for block in blocks:
        lines = [*block.titles, *block.comments, *_notes_among_rows(block)]
        found += [Remark(joined(cells), f"{sheet.name}, row {line}", line) for line, cells in lines]
    return found


def above_nodes(block: Block) -> list[Remark]:
    """The titles of a table of nodes, unless they are about the nodes."""
    texts = ((line, joined(cells)) for line, cells in block.titles if not block.caption)
    return [
        Remark(t, f"{block.sheet.name}, row {line}", OTHER_SHEET) for line, t in texts if not _ABOUT_NODES.search(t)
    ]


def of_columns(block: Block, header: Header, lines: Sequence[Line], vocabulary: Vocabulary) -> Iterator[Remark]:
    """What the headers say beside names and units, and the text in the columns that are not read."""
    name = block.sheet.name
    for role, column in header.columns.items():
        if role in LOADS and (column.remark or phrases.COMPRESSION.search(phrases.plain(column.title))):
            yield Remark(column.title, f"{name}, row {header.line}", header.line, "load header")
        elif role not in DIMENSIONS and (column.unit or column.remark):
            yield Remark(f"{column.unit} {column.remark}", f"{name}, column {column}", header.line)
    for column in header.others:
        if vocabulary.ignores(column):
            continue
        cells = [(line, cell) for line, row in lines if (cell := _cell(row, column)) != ""]
        if not cells or len(column.title.split()) >= _WORDS_IN_A_SENTENCE:
            yield Remark(column.title, block.sheet.cell(header.line, column.index), header.line)
        if column.word == "factored":
            cells = [(line, "not factored") for line, cell in cells if text_of(cell).casefold() in NO]
        elif _NAMING.fullmatch(column.word):
            telling = {cell for cell in {cell for _, cell in cells} if phrases.UNFACTORED.search(text_of(cell).lower())}
            cells = [(line, cell) for line, cell in cells if cell in telling]
        elif all(cell in (0, 1, "0", "1") for _, cell in cells):  # a flag
            cells = [(line, "yes") for line, cell in cells if cell in (1, "1")]
        if cells and column.index < min(each.index for each in header.columns.values()):
            cells = _filled_down(dict(cells), lines)
        # A cell beside the table, under no header, is about the table rather than about the row it happens to be in.
        beside = not column.title and column.index > max(c.index for c in header.columns.values())
        for line, cell in cells:
            if isinstance(cell, str):
                text = column.title if cell.casefold() in YES else cell
                is_general = _ABOUT_ALL.search(text) or (beside and " " in text and not _describes_a_row(text))
                scope: Literal["table", "row"] = "table" if is_general else "row"
                yield Remark(text, f"{name}, column {column}", line, scope)


def of_cases(place: str, rows: Sequence[Labelled]) -> list[Remark]:
    """The names of cases that hold a unit, a factor or a sign."""
    names = {row.case.name for row in rows}
    kinds = (phrases.EITHER_SIGN, phrases.SCALED, phrases.PER_PART)
    telling = {name for name in names if load_units_in(f"{name} ") or any(k.search(phrases.plain(name)) for k in kinds)}
    return [Remark(row.case.name, f"{place}, the case", row.line, "case") for row in rows if row.case.name in telling]


def unsettled(remarks: Iterable[Remark], options: LoadOptions) -> list[Remark]:
    """Without those that the user has set aside, and without the hints in our own template."""
    return [
        remark._replace(text=remark.text[start : start + _LONGEST])
        for remark in remarks
        if remark.text not in NOTES.values() and not is_set_aside(remark.text, options)
        for start in range(0, len(remark.text), _LONGEST)
    ]


def without_idle_file_name(remarks: Iterable[Remark]) -> Iterator[Remark]:
    """A file's name is seldom a sentence. It counts as a title only if it tells the limit state or the situation."""
    for remark in remarks:
        if remark.scope != "file name":
            yield remark
            continue
        text = phrases.plain(remark.text)
        is_raw = (
            phrases.SERVICE.search(text) or phrases.UNFACTORED.search(text) or layouts.GRAVITY_ACTION.fullmatch(text)
        )
        if phrases.SPECIAL_SITUATION.search(text) or (is_raw and not phrases.ULTIMATE.search(text)):
            yield remark._replace(scope="table", place=f"the name of {remark.place}")


def is_set_aside(text: str, options: LoadOptions) -> bool:
    return any(matches(pattern, text) for pattern in options.ignore_remarks)


def _notes_among_rows(block: Block) -> Iterator[Line]:
    header = block.header
    if header is None:
        return
    places = [header.columns[role].index for role in ("plate", "node") if role in header.columns]
    naming = {column.index for column in header.others if _NAMING.fullmatch(column.word)}
    layout = layouts.recognise(header, block.caption)
    for line, cells in block.body:
        if has_number(cells, header.measures) or _names_a_case(layout, _first(cells)):
            continue
        if any(cell != "" for index in places for cell in cells[index : index + 1]):  # a row left unfilled
            cells = [c for index, c in enumerate(cells) if index not in naming and not _GLOBAL_ID.fullmatch(text_of(c))]
        yield line, cells


def _filled_down(cells: dict[int, Cell], lines: Sequence[Line]) -> list[tuple[int, Cell]]:
    """In front of the table, a word such as "SLS" stands only in the first row of its group."""
    filled: list[tuple[int, Cell]] = []
    group: Cell = ""
    for line, _ in lines:
        cell = cells.get(line, group)
        if line in cells:
            group = cell if _describes_a_row(text_of(cell)) else ""
        if cell != "":
            filled.append((line, cell))
    return filled


def _describes_a_row(text: str) -> bool:
    kinds = (phrases.SERVICE, phrases.ULTIMATE, phrases.SPECIAL_SITUATION, phrases.ENVELOPE)
    return any(words.search(phrases.plain(text)) for words in kinds)


def _names_a_case(layout: Layout, text: str) -> bool:
    pattern = layouts.RFEM_CASE.match if layout is layouts.RFEM else _ROBOT_CASE.fullmatch
    return layout in (layouts.RFEM, layouts.ROBOT) and bool(pattern(text))


def _is_load(header: Header | None, cells: list[Cell]) -> bool:
    return header is not None and has_number(cells, header.measures)


def _cell(cells: list[Cell], column: Column) -> Cell:
    return cells[column.index] if column.index < len(cells) else ""


def _first(cells: list[Cell]) -> str:
    return next((text_of(cell) for cell in cells if cell != ""), "")


def joined(cells: list[Cell]) -> str:
    return " ".join(text_of(cell) for cell in cells if cell != "")
