"""Finding the tables on a sheet: each a header with the rows under it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from anchorbim.errors import InputError
from anchorbim.loads.read.headers import DIMENSIONS, LOADS, Column, Header, Vocabulary
from anchorbim.loads.read.numbers import NumberReader, UnreadableError, has_either_sign, without_either_sign
from anchorbim.loads.read.sheet import Cell, Line, Sheet, column_letters, has_number, looks_numeric, text_of
from anchorbim.records import units
from anchorbim.support.patterns import regex

_LONGEST_UNIT = 10  # characters
_CAPTION = regex(r"TABLE:\s*\"?([^\"]*)")


@dataclass(slots=True)
class Block:
    sheet: Sheet
    caption: str  # what follows "TABLE:" in an export that has many
    header: Header | None = None
    titles: list[Line] = field(default_factory=list)  # what stands before the header; everything, if there is none
    body: list[Line] = field(default_factory=list)
    decimal: str | None = None  # the mark that its numbers were read with
    comments: list[Line] = field(default_factory=list)  # `# comments`, and words in the row of units
    fault: InputError | None = None  # in its header; it counts only if the table is needed
    has_either_sign: bool = False  # a number is written with ±

    def fill_merged_cells(self) -> None:
        """A cell that is merged over several rows counts for each of them."""
        rows = dict(self.body) if self.sheet.merged else {}
        measures = self.header.measures if self.header else []
        for (top, left), (bottom, right) in self.sheet.merged:
            value = rows[top + 1][left] if top + 1 in rows and left < len(rows[top + 1]) else ""
            if value == "":
                continue
            if right > left and looks_numeric(value) and any(left <= index <= right for index in measures):
                cells = f"{self.sheet.cell(top + 1, left)}:{column_letters(right)}{bottom + 1}"
                raise InputError(f"{cells}: one number is merged over several columns; give each its own")
            for line in range(top + 2, min(bottom, len(self.sheet.rows)) + 2):
                if left < len(rows.get(line, ())):
                    rows[line][left] = value

    def numbers(self, lines: Sequence[Line], columns: Sequence[Column], decimal: str | None) -> list[list[float]]:
        """The values of each column, with NaN for an empty cell."""
        width = max(column.index for column in columns) + 1
        padded = (row if len(row) >= width else row + [""] * width for _, row in lines)
        grid = list(islice(zip(*padded, strict=False), width)) or [()] * width
        cells = [_without_percent(grid[c.index]) if c.role == "sustained" else grid[c.index] for c in columns]
        reader = NumberReader(cells, decimal, self.sheet.separator)
        if reader.may_have_either_sign:
            self.has_either_sign = any(has_either_sign(cell) for own in cells for cell in own)
            cells = [
                [*map(without_either_sign, own)] if c.role in LOADS else own
                for c, own in zip(columns, cells, strict=True)
            ]
            reader = NumberReader(cells, decimal, self.sheet.separator)
        self.decimal = reader.mark
        return [
            reader.column(index)
            or [self._number(reader, cell, line, column) for cell, (line, _) in zip(cells[index], lines, strict=True)]
            for index, column in enumerate(columns)
        ]

    def _number(self, reader: NumberReader, cell: Cell, line: int, column: Column) -> float:
        try:
            return reader.number(cell)
        except UnreadableError as error:
            place = self.sheet.cell(line, column.index)
            raise InputError(f"{place} (row {line}, column {column}): {cell!r:.60} {error}") from None


def _without_percent(cells: Sequence[Cell]) -> Sequence[Cell]:
    return [f"{cell[:-1].strip()}e-2" if isinstance(cell, str) and cell.endswith("%") else cell for cell in cells]


def find_blocks(sheet: Sheet, vocabulary: Vocabulary) -> list[Block]:
    blocks = [Block(sheet, "")]
    measures: list[int] = []
    resume = 0
    for line, cells in enumerate(sheet.rows, 1):
        block = blocks[-1]
        if line < resume:
            continue
        if has_number(cells, measures):
            block.body.append((line, cells))
        elif cells.count("") == len(cells):
            continue
        elif _is_unfilled(cells, measures, vocabulary):
            block.body.append((line, cells))
        elif block.header and (_is_decoration(cells) or _is_sentence(cells, measures)):
            block.comments.append((line, cells))
        elif caption := _CAPTION.match(text_of(cells[0])):
            blocks.append(Block(sheet, caption[1].strip(), titles=[(line, cells)]))
            measures = []
        elif header := _header(block, line, vocabulary):
            header, resume = _with_unit_row(header, sheet)
            _begin(blocks, header)
            measures = header.measures
            if resume > line + 1:
                words = [
                    cell
                    for cell in sheet.rows[resume - 2]
                    if " " in text_of(cell) and len(text_of(cell)) > _LONGEST_UNIT
                ]
                blocks[-1].comments.append((resume - 1, words))
        else:
            (block.body if block.header else block.titles).append((line, cells))
    return [block for block in blocks if block.header or block.titles]


def _header(block: Block, line: int, vocabulary: Vocabulary) -> Header | None:
    rows = block.sheet.rows
    try:
        return vocabulary.header(line, rows[line - 1], rows[line - 2] if line > 1 else [], block.sheet.name)
    except InputError as error:
        if block.header or not block.caption:
            raise
        block.fault = block.fault or error
        return None


def _is_sentence(cells: list[Cell], measures: list[int]) -> bool:
    """A note that stands alone in its row, in a column of numbers."""
    filled = [index for index, cell in enumerate(cells) if cell != ""]
    return len(filled) == 1 and filled[0] in measures and text_of(cells[filled[0]]).count(" ") > 1


def _is_decoration(cells: list[Cell]) -> bool:
    """A comment, or a rule of dashes."""
    return text_of(cells[0]).startswith("# ") or not any(text_of(cell).strip("-=:") for cell in cells)


def _is_unfilled(cells: list[Cell], columns: list[int], vocabulary: Vocabulary) -> bool:
    """Whether its loads are left empty. Its other cells, such as "Base plate" and "F1", may look like a header."""
    first = text_of(next(cell for cell in cells if cell != ""))
    blank = bool(columns) and all(index < len(cells) and cells[index] == "" for index in columns)
    return blank and not (vocabulary.knows(first) or _CAPTION.match(first) or _is_decoration(cells))


def _begin(blocks: list[Block], header: Header) -> None:
    """Start a table, unless the header only repeats that of the current one after a page break."""
    block = blocks[-1]
    if block.header is None:
        block.header = header
        return
    if header.two_rows and block.body and block.body[-1][0] == header.line - 1:
        block.comments.append(block.body.pop())
    known = block.header.columns
    repeats = known.keys() == header.columns.keys() and all(
        (column.index, column.remark, column.either_sign)
        == (known[role].index, known[role].remark, known[role].either_sign)
        and column.unit in ("", known[role].unit)
        for role, column in header.columns.items()
    )
    repeats = repeats and {column.word for column in header.others} <= block.header.words | {""}
    if not repeats:
        blocks.append(Block(block.sheet, block.caption, header))


def _with_unit_row(header: Header, sheet: Sheet) -> tuple[Header, int]:
    """The header with the units of the row below it, if that holds them, and the line at which the body starts."""
    following = range(header.line, len(sheet.rows))
    index = next((index for index in following if any(cell != "" for cell in sheet.rows[index])), None)
    row = [] if index is None else [text_of(cell).strip("[]() ") for cell in sheet.rows[index]]
    row += [""] * (header.width - len(row))
    measures = [column for column in header.columns.values() if column.role in DIMENSIONS]
    cells = [row[column.index] for column in measures]
    if index is None or any(map(looks_numeric, cells)) or not any(map(units.dimension_of, cells)):
        return header, header.line + 1
    columns = dict(header.columns)
    for column in measures:
        if unit := row[column.index]:
            _require_same(column, unit, sheet.cell(index + 1, column.index))
            columns[column.role] = replace(column, unit=unit)
    others = tuple(replace(column, unit=column.unit or row[column.index]) for column in header.others)
    return replace(header, columns=columns, others=others), index + 2


def _require_same(column: Column, unit: str, place: str) -> None:
    sizes = [units.size(text, DIMENSIONS[column.role]) for text in (column.unit, unit)]
    if column.unit and not math.isclose(sizes[0] or 0, sizes[1] or 0):
        raise InputError(f"{place}: the unit {unit!r} contradicts the header {column}")
