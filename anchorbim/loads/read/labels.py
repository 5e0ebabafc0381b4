"""The words in a table's rows: where each acts, under which case, and which are only sums."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import NamedTuple

from anchorbim.errors import InputError
from anchorbim.loads.read import layouts
from anchorbim.loads.read.blocks import Block
from anchorbim.loads.read.headers import COORDINATES, LOADS, Header
from anchorbim.loads.read.sheet import NO, Cell, Line, looks_numeric, text_of
from anchorbim.loads.table import Layout, LoadCase
from anchorbim.support.patterns import regex

SUM = regex(
    r"[Σ∑].*|(?:sums?|summation|summe|сумма|итого"
    r"|somme|suma|soma|(?:sub|grand )?totals?|totaal|totale|gesamt(?:summe)?)(?:[ :.(].*)?|COG \(\w+\):",
    re.IGNORECASE,
)
_NODE_AND_CASE = regex(r"(\d+)\s*/\s*(.*)")
_PLACE_WORDS = ("plate", "node", "node_case")
_CASE_WORDS = ("case", "case_type", "step", "step_number", "envelope")
_WORDS = _PLACE_WORDS + _CASE_WORDS


class Labelled(NamedTuple):
    line: int
    cells: list[Cell]
    plate: str
    node: str
    case: LoadCase
    continues: bool  # it names no place, so it belongs to the row above


@dataclass(slots=True)
class Labels:
    rows: list[Labelled] = field(default_factory=list)
    sums: list[int] = field(default_factory=list)
    sum_labels: set[str] = field(default_factory=set)
    nameless: list[int] = field(default_factory=list)  # numbers that cannot be placed


class Labeller:
    def __init__(self, block: Block, header: Header, layout: Layout) -> None:
        self._block, self._header, self._layout = block, header, layout
        self._words = [header.columns[role].index if role in header.columns else None for role in _WORDS]
        self._place_cells, self._case_cells = _cells_in(header, _PLACE_WORDS), _cells_in(header, _CASE_WORDS)
        # A long table repeats few places and cases. These mean the same whatever stands above them.
        self._known_places: dict[object, tuple[str, str]] = {}
        self._known_cases: dict[object, LoadCase] = {}
        self._loads = [column.index for role, column in header.columns.items() if role in LOADS]
        self._point = [column.index for role, column in header.columns.items() if role in COORDINATES]
        self._cases: dict[tuple[str, str, str, str, bool], LoadCase] = {}
        self._labels = Labels()
        self._among_sums = False
        self._heading = ""
        for _, cells in block.titles:
            self._take_heading(cells)

    def read(self) -> Labels:
        width, has_headings = self._header.width, self._layout is layouts.RFEM
        for line, cells in self._block.body:
            if len(cells) != width:
                cells = self._fitted(line, cells)
            if has_headings and self._take_heading(cells):
                continue
            place = self._known_places.get(self._place_cells(cells))
            case = self._known_cases.get(self._case_cells(cells))
            if place and case:
                self._among_sums = False
                self._labels.rows.append(Labelled(line, cells, place[0], place[1], case, False))
            else:
                self._add(line, cells)
        return self._labels

    def _add(self, line: int, cells: list[Cell]) -> None:
        words = ["" if index is None else text_of(cells[index]) for index in self._words]
        plate, node, both, case, case_type, step, step_number, envelope = words
        if layouts.EXTREME.fullmatch(envelope):
            step = step or envelope
        if both and (match := _NODE_AND_CASE.fullmatch(both)):
            node, case, step = match[1], *self._case_and_mode(match[2])
        place = plate or node or both or next((text_of(cells[i]) for i in self._point if cells[i] != ""), "")
        if self._is_sum(cells, place, case) or (both and not node and not looks_numeric(both)):
            # In a typed table, a further case under a sum may as well belong to the plate above that sum.
            doubtful = self._layout is layouts.PLAIN and case and not place and not SUM.fullmatch(case)
            doubtful = doubtful or ("/" in both and not self._among_sums and not self._has_no_load(cells))
            (self._labels.nameless if doubtful else self._labels.sums).append(line)
            return
        if both and not node:
            raise InputError(f"{self._block.sheet.name}, row {line}: {both!r} is not a node and a case, as in '12/ 3'")
        rows = self._labels.rows
        above = rows[-1].case if rows else LoadCase("", "unknown")
        if layouts.EXTREME.fullmatch(case) and self._layout is not layouts.PLAIN:
            case, step = "", case
        is_explicit = bool(case and (plate or node) and not both)
        if not case:
            case = self._heading or (above.name if step and not place else "")
        if not (place or case or step) and self._has_no_load(cells):
            return
        if not (place or case or step) and above.name:
            self._labels.nameless.append(line)
            return
        key = (case, case_type, step, step_number, envelope.casefold() not in NO)
        if key not in self._cases:
            self._cases[key] = layouts.load_case(self._layout, *key)
        rows.append(Labelled(line, cells, plate, node, self._cases[key], not place))
        if is_explicit:
            self._known_places[self._place_cells(cells)] = plate, node
            self._known_cases[self._case_cells(cells)] = self._cases[key]

    def _case_and_mode(self, text: str) -> tuple[str, str]:
        case, _, mode = text.partition("/")
        if mode.strip().isdigit() and case.strip().isdigit() and self._header.columns["node_case"].title.count("/") > 1:
            return case.strip(), "mode"
        return " ".join(text.split()), ""

    def _is_sum(self, cells: list[Cell], place: str, case: str) -> bool:
        if place:
            self._among_sums = bool(SUM.fullmatch(place))
            if self._among_sums:
                self._labels.sum_labels.add(place)
            return self._among_sums
        if self._among_sums:
            return True
        return not case and any(isinstance(cell, str) and SUM.fullmatch(cell) for cell in cells[: max(self._loads)])

    def _take_heading(self, cells: list[Cell]) -> bool:
        """RFEM names the case in a row of its own, above its nodes."""
        if self._layout is not layouts.RFEM:
            return False
        filled = [text_of(cell) for cell in cells if cell != ""]
        if not filled or any(map(looks_numeric, filled[1:])):
            return False
        # A heading that we do not know must end the case above, or its rows would be left out with that case.
        is_new = self._heading and self._has_no_load(cells) and not looks_numeric(filled[0])
        if not layouts.RFEM_CASE.match(filled[0]) and (not is_new or any(cells == c for _, c in self._block.titles)):
            return False
        self._heading = " ".join(filled)
        return True

    def _has_no_load(self, cells: list[Cell]) -> bool:
        return all(index >= len(cells) or cells[index] == "" for index in self._loads)

    def _fitted(self, line: int, cells: list[Cell]) -> list[Cell]:
        """A row of a text file that is longer or shorter than its header may have slipped."""
        width, sheet = self._header.width, self._block.sheet
        if sheet.separator and not self._has_no_load(cells) and not self._is_summary(cells):
            extra = any(cell != "" for cell in cells[width:])
            shifted = len(cells) > width and sheet.separator == "," and cells[width - 1] == ""
            if extra or shifted or len(cells) <= max(self._loads):
                hint = "; put numbers with a decimal comma in quotes" if len(cells) > width else ""
                raise InputError(f"{sheet.name}, row {line}: has {len(cells)} cells, but the header has {width}{hint}")
        return [*cells, *[""] * (width - len(cells))]

    def _is_summary(self, cells: list[Cell]) -> bool:
        first = text_of(cells[0])
        return bool(SUM.fullmatch(first)) or (self._layout is layouts.ROBOT and not looks_numeric(first))


def _cells_in(header: Header, roles: Sequence[str]) -> Callable[[list[Cell]], object]:
    """Gives a row's cells in these columns, as a key."""
    indices = [header.columns[role].index for role in roles if role in header.columns]
    return itemgetter(*indices) if indices else lambda cells: ()


def with_step_column(header: Header, body: Sequence[Line]) -> Header:
    """Max and Min often stand in a column without a header, or with one that we do not know."""
    if "step" in header.columns:
        return header
    for column in header.others:
        texts = {text_of(cells[column.index]) for _, cells in body if column.index < len(cells)}
        found = [match for text in texts if (match := layouts.EXTREME.fullmatch(text))]
        found = [match for match in found if match[0].casefold() not in ("upper", "lower")]  # these may be storeys
        if len({bool(match["max"]) for match in found}) > 1 or (found and len(found) == len(texts - {""})):
            others = tuple(other for other in header.others if other is not column)
            return replace(header, columns={**header.columns, "step": column}, others=others)
    return header
