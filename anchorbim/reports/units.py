"""Units for display. Records hold mm, kN, kN·m and MPa; this module says how people read them.

Every method takes a value with the unit that the record holds it in, as in `units.quantity(19.05, "mm")`.
"""

import math
from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from anchorbim.records.units import INCH, PSI

UNKNOWN = "–"
_KIP = PSI * INCH**2  # kN
_FOOT = 12 * INCH
_FLUID_OUNCE = 29.5735295625  # ml

_DIGITS = 3  # significant ones; no resistance of an anchor is known better
_MOST_EXTRA_DIGITS = 9
_PARTS_OF_AN_INCH = 16
_ON_A_FRACTION = 0.0501  # mm; lengths are measured, and written into messages, to 0.1 mm
_NOISE = 1e-9  # relative; what a conversion there and back leaves

Rounding = Literal["nearest", "up", "down"]
_ROUND: dict[Rounding, Callable[[float], int]] = {"up": math.ceil, "down": math.floor}


class _Unit(NamedTuple):
    symbol: str
    size: float  # in the unit of the records
    least_decimals: int
    most_decimals: int
    zero: float = 0  # its reading where the unit of the records reads 0

    def decimals(self, value: float) -> int:
        needed = _DIGITS - 1 - math.floor(math.log10(abs(value))) if 0 < abs(value) < math.inf else _DIGITS - 1
        return min(max(needed, self.least_decimals), self.most_decimals)


# By the unit of the records: that of SI, and that of the US.
_UNITS = {
    "mm": (_Unit("mm", 1, 1, 2), _Unit("in", INCH, 2, 3)),
    "mm²": (_Unit("mm²", 1, 0, 1), _Unit("in²", INCH**2, 1, 3)),
    "mm³": (_Unit("mm³", 1, 0, 1), _Unit("in³", INCH**3, 1, 3)),
    "cm³": (_Unit("cm³", 1, 0, 2), _Unit("in³", INCH**3 / 1000, 0, 3)),
    "ml": (_Unit("ml", 1, 0, 1), _Unit("fl oz", _FLUID_OUNCE, 1, 2)),
    "kN": (_Unit("kN", 1, 1, 2), _Unit("kip", _KIP, 1, 3)),
    "kN·m": (_Unit("kN·m", 1, 1, 3), _Unit("kip-ft", _KIP * _FOOT / 1000, 1, 3)),
    "kN·m/m": (_Unit("kN·m/m", 1, 1, 3), _Unit("kip-in/in", _KIP, 1, 3)),
    "N·m": (_Unit("N·m", 1, 0, 1), _Unit("ft-lb", _KIP * _FOOT / 1000, 0, 1)),
    "MPa": (_Unit("MPa", 1, 0, 3), _Unit("psi", PSI, -2, 1)),
    "kN/mm": (_Unit("kN/mm", 1, 0, 2), _Unit("kip/in", _KIP / INCH, 0, 1)),
    "N/mm³": (_Unit("N/mm³", 1, 0, 2), _Unit("kip/in³", 1000 * _KIP / INCH**3, 0, 1)),
    "mm/MPa": (_Unit("mm/MPa", 1, 2, 3), _Unit("in/ksi", INCH / (1000 * PSI), 2, 4)),
    "°C": (_Unit("°C", 1, 0, 1), _Unit("°F", 5 / 9, 0, 0, zero=32)),
}
RECORD_UNITS = tuple(_UNITS)
_DECADES = (0.1, 1.0, 10.0, 100.0, 1000.0)  # outside these, no unit's decimals change


class Units(StrEnum):
    """A system of units. A unit that it does not know, such as a currency, is left as it is."""

    SI = "si"
    US = "us"

    @property
    def lengths(self) -> str:
        """For a sentence, where "in in" would not do."""
        return "mm" if self is Units.SI else "inches"

    def symbol(self, unit: str) -> str:
        return _shown(self, unit).symbol

    def convert(self, value: float, unit: str) -> float:
        """Not rounded."""
        shown = _shown(self, unit)
        return value / shown.size + shown.zero

    def heading(self, words: str, unit: str) -> str:
        return f"{words} [{self.symbol(unit)}]".lstrip()

    def number(self, value: float | None, unit: str, rounding: Rounding = "nearest") -> str:
        """Such as "25.8", "40" or "1 1/4". Round a least limit up, and a greatest one or a capacity down."""
        return UNKNOWN if value is None else _number(self, value, unit, rounding)

    def quantity(self, value: float | None, unit: str, rounding: Rounding = "nearest") -> str:
        return UNKNOWN if value is None else _quantity(self, value, unit, rounding)

    def cell(self, value: float | None, unit: str) -> str:
        """A computed value for a column, which keeps the zeros at its end."""
        return UNKNOWN if value is None else self.cells((value,), unit)[0]

    def cells(self, values: Iterable[float], unit: str) -> list[str]:
        """A whole column. Tables of loads are long, so the format is looked up by the value's size."""
        size, formats = _formats(self, unit)
        if not formats:
            return [self._written(value, unit, "nearest") for value in values]
        return [f"{value / size:{formats[bisect(_DECADES, abs(value / size) or 1.0)]}}" for value in values]

    def apart(self, values: Sequence[float], unit: str, *, cells: bool = False) -> list[str]:
        """Values to compare, with as many digits as keep them in their order. So no limit looks met that is not."""
        order = sorted(range(len(values)), key=values.__getitem__)
        steps = [(a, b) for a, b in pairwise(order) if not _is_same(values[a], values[b])]
        for extra in range(-1, _MOST_EXTRA_DIGITS):  # the first try may use fractions
            written = [self._written(value, unit, "nearest", max(extra, 0), fractions=extra < 0) for value in values]
            if all(_read(written[a]) < _read(written[b]) for a, b in steps):
                break
        return written if cells else list(map(_bare, written))

    def point(self, coordinates: Sequence[float]) -> str:
        return "(" + ", ".join([self.number(each, "mm") for each in coordinates]) + f") {self.symbol('mm')}"

    def _written(self, value: float, unit: str, rounding: Rounding, extra: int = 0, *, fractions: bool = True) -> str:
        shown = _shown(self, unit)
        if fractions and shown.symbol == "in" and (fraction := _inches(value, rounding)):
            return fraction
        value = value / shown.size + shown.zero
        decimals = shown.decimals(value) + extra
        if rounding != "nearest" and not _is_same(value, round(value, decimals)):
            value = _ROUND[rounding](value * 10**decimals) / 10**decimals
        return f"{value if decimals >= 0 else round(value, decimals):z.{max(decimals, 0)}f}"


@lru_cache(maxsize=64)
def _shown(units: Units, unit: str) -> _Unit:
    return _UNITS[unit][units is Units.US] if unit in _UNITS else _Unit(unit, 1, 2, 3 if unit else 2)


@lru_cache(maxsize=64)
def _formats(units: Units, unit: str) -> tuple[float, list[str]]:
    """The size of the unit shown, and the formats below, between and above `_DECADES`, if a format is all it takes."""
    shown = _shown(units, unit)
    if shown.symbol == "in" or shown.least_decimals < 0 or shown.zero:
        return shown.size, []
    return shown.size, [f"z.{shown.decimals(2 * least)}f" for least in (_DECADES[0] / 10, *_DECADES)]


# A sheet gives most of its lengths several times, and a building has few different ones.
@lru_cache(maxsize=4096)
def _number(units: Units, value: float, unit: str, rounding: Rounding) -> str:
    return _bare(units.cells((value,), unit)[0] if rounding == "nearest" else units._written(value, unit, rounding))


@lru_cache(maxsize=4096)
def _quantity(units: Units, value: float, unit: str, rounding: Rounding) -> str:
    return f"{_number(units, value, unit, rounding)} {units.symbol(unit)}".rstrip()


def inch_denominator(mm: float) -> int | None:
    """That of the fraction that this length is shown as: 4 for 3/4 in, and 1 for 2 in. None if it has decimals."""
    fraction = _inches(mm, "nearest")
    return int(fraction.partition("/")[2] or 1) if fraction else None


def _inches(mm: float, rounding: Rounding) -> str:
    """Such as "1 1/4". Empty unless the length is a whole number of sixteenths."""
    parts = round(mm / INCH * _PARTS_OF_AN_INCH) if math.isfinite(mm) else 0
    exact = parts * INCH / _PARTS_OF_AN_INCH
    is_on_the_wrong_side = rounding != "nearest" and (exact < mm) == (rounding == "up") and not _is_same(exact, mm)
    if not parts or abs(exact - mm) > _ON_A_FRACTION or is_on_the_wrong_side:
        return ""
    whole, rest = divmod(Fraction(abs(parts), _PARTS_OF_AN_INCH), 1)
    return "-" * (parts < 0) + " ".join([str(part) for part in (whole, rest) if part])


def _read(written: str) -> float:
    if "/" not in written:
        return float(written)
    size = float(sum(map(Fraction, written.lstrip("-").split())))
    return -size if written.startswith("-") else size


def _is_same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_NOISE)


def _bare(written: str) -> str:
    return written.rstrip("0").rstrip(".") if "." in written else written
