"""Numbers as people and programs spell them. Which mark is the decimal one is proved by the table, or stated."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from anchorbim.loads.read.sheet import Cell
from anchorbim.records import units
from anchorbim.support.patterns import regex

_SPELLINGS = str.maketrans({**dict.fromkeys("−–‒‐", "-"), **dict.fromkeys("'’", " ")})
_OTHER = {".": ",", ",": "."}
_GRAMMAR = {
    mark: regex(
        rf"[+-]? ?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{other} ]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}
_MARKED = regex(r"^[^.,\n]*[.,].*", re.MULTILINE)
_DASHES = ("-", "–", "—", "−", "--", "---")  # people write them for nothing
_EITHER_SIGN = regex(r"(?:±|\+ ?/ ?[-−]|\+-) *")
_SIMPLE = {mark: regex(rf"[0-9eE+\-{mark}\n]*") for mark in _OTHER}


class UnreadableError(ValueError):
    """The end of a sentence that begins with the cell's text."""


def has_either_sign(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_EITHER_SIGN.match(cell))


def without_either_sign(cell: Cell) -> Cell:
    return _EITHER_SIGN.sub("", cell, count=1) if isinstance(cell, str) and has_either_sign(cell) else cell


def rough_number(text: str) -> float:
    """The value under whichever decimal mark fits, or NaN. It is for columns that are only looked at."""
    return min(_readings(text).values(), key=abs, default=math.nan)


class NumberReader:
    """Reads the columns of one table. An empty cell or a dash gives NaN."""

    def __init__(self, columns: Sequence[Sequence[Cell]], stated: str | None, separator: str) -> None:
        self._columns, self._stated = columns, stated
        texts = list(map(_texts_of, columns))
        self._joined, self._counts = [joined for joined, _ in texts], [count for _, count in texts]
        self.may_have_either_sign = any(sign in text for text in self._joined for sign in ("±", "/", "+-"))
        self.mark = stated or _proved_mark("\n".join(self._joined), separator)

    def column(self, index: int) -> list[float] | None:
        """All cells of a column at once if they are spelled simply, else None."""
        cells, count = self._columns[index], self._counts[index]
        joined = self._joined[index].replace("−", "-")
        if self.mark is None or not _SIMPLE[self.mark].fullmatch(joined) or joined.count("\n") >= max(count, 1):
            return None
        try:
            texts = joined.replace(",", ".").split("\n")
            values = list(map(float, [text or "nan" for text in texts] if "" in texts else texts))
        except ValueError:
            return None
        if count == len(cells):
            return values[:count]
        from_text = iter(values)
        return [next(from_text) if isinstance(cell, str) else cell for cell in cells]

    def number(self, cell: Cell) -> float:
        if not isinstance(cell, str):
            return cell
        if not cell or cell in _DASHES:
            return math.nan
        readings = _readings(cell)
        if self.mark in readings:
            return readings[self.mark]
        if not readings:
            raise UnreadableError(_fault(cell))
        if self._stated:
            raise UnreadableError(f"is not a number with the decimal mark {self._stated!r}")
        if len(set(readings.values())) > 1:
            low, high = sorted(readings.values(), key=abs)
            raise UnreadableError(
                f"is ambiguous: it may be {low:g} or {high:g}, and no other number settles the decimal mark; "
                "state it with --decimal . or --decimal ,"
            )
        return next(iter(readings.values()))


def _texts_of(cells: Sequence[Any]) -> tuple[str, int]:
    """The cells that are text, as lines, and their number. In a text file these are all of them."""
    try:
        return "\n".join(cells), len(cells)
    except TypeError:
        return _texts_of([cell for cell in cells if isinstance(cell, str)])


def _readings(text: str) -> dict[str, float]:
    """The value for each decimal mark under which the text is a number."""
    plain = text
    if not plain.isascii():
        plain = "".join(" " if unicodedata.category(letter) == "Zs" else letter for letter in plain)
    plain = plain.translate(_SPELLINGS).strip()
    return {
        mark: float(plain.replace(" ", "").replace(_OTHER[mark], "").replace(mark, "."))
        for mark, grammar in _GRAMMAR.items()
        if grammar.fullmatch(plain)
    }


def _proved_mark(joined: str, separator: str) -> str | None:
    used = [mark for mark in _OTHER if mark in joined]
    one_kind = len(used) == 1 and not re.search(rf"\{used[0]}\d++\{used[0]}", joined)
    if not used or (one_kind and used == ["."] and separator in (",", " ")):
        return "."
    proved: set[str] = set()
    for marked in _MARKED.finditer(joined):
        if len(readings := _readings(marked[0])) == 1:
            proved.update(readings)
            if one_kind:
                break
    return proved.pop() if len(proved) == 1 else None


def _fault(text: str) -> str:
    if text.startswith("="):
        return "is a formula without a stored result; open the file in a spreadsheet program, recalculate and save it"
    if units.dimension_of(text.lstrip("+-−0123456789., ")):
        return "is not a number; write the unit in the header"
    return "is not a number"
