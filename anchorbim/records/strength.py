"""The strength of concrete: a class of EN 206, or a cylinder strength with its unit."""

import re
from functools import lru_cache
from typing import NamedTuple

from anchorbim.records import units
from anchorbim.records.base import suggestion
from anchorbim.records.quantities import number_and_unit, plain_marks
from anchorbim.support.patterns import regex

LEAST_MPA = 7  # a lower number is a mark, such as column C1 or beam B2
MOST_MPA = 150  # beyond this it is a steel grade or another unit
ROUNDING = 0.05  # MPa; a strength in psi is given to one decimal in MPa, so 8500 psi is 58.6 MPa

_SYMBOL = regex(r"^f ?'?_?c'?k? ?[=:]? ?", re.I)
_UNIT_NAMES = {units.size(name, "stress"): name for name in ("MPa", "psi", "ksi", "kgf/cm²")}


class Strength(NamedTuple):
    f_ck: float
    f_ck_cube: float
    stated: str = ""  # the cylinder strength with its unit, if this is no class

    @property
    def name(self) -> str:
        return self.stated or f"C{self.f_ck:g}/{self.f_ck_cube:g}"


# C28/35 and C32/40 are the additions of BS 8500 and others, and common in models.
CLASSES = {
    strength.name: strength
    for strength in map(
        Strength,
        (8, 12, 16, 20, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100),
        (10, 15, 20, 25, 30, 35, 37, 40, 45, 50, 55, 60, 67, 75, 85, 95, 105, 115),
    )
}
EN_206 = [strength for strength in CLASSES.values() if strength.f_ck not in (28, 32)]


@lru_cache(maxsize=256)
def strength_class(text: str) -> Strength:
    """The class that `text` names, such as "C30/37", or the cylinder strength, such as "4000 psi" or "f'c = 28 MPa"."""
    name = re.sub(r"\s", "", text).upper()
    if name in CLASSES:
        return CLASSES[name]
    figure = _SYMBOL.sub("", plain_marks(text))
    if not figure[:1].isdigit() or re.match(r"\d+ ?/", figure):
        raise ValueError(
            f"{text!r:.60} is not a concrete class, nor a strength like 4000 psi; {suggestion(name, CLASSES)}"
        )
    try:
        return cylinder_strength(*number_and_unit(figure))
    except ValueError as error:
        raise ValueError(f"{text!r:.60} {error}") from None


def cylinder_strength(number: float, unit: str) -> Strength:
    """Its cube strength is that of the highest class of EN 206 that it reaches, since no test gave one."""
    size = units.size(unit, "stress")
    if size is None:
        raise ValueError("is not a concrete class such as C25/30, nor a strength in psi, ksi or MPa")
    f_ck = number * size
    if not LEAST_MPA <= f_ck <= MOST_MPA:
        raise ValueError(f"is {f_ck:.4g} MPa, but concrete has {LEAST_MPA} to {MOST_MPA} MPa")
    cube = max([f_ck, *(one.f_ck_cube for one in EN_206 if one.f_ck <= f_ck)])
    name = f"{number:.10g} {_UNIT_NAMES[size]}" if size in _UNIT_NAMES else f"{f_ck:.10g} MPa"
    return Strength(f_ck, cube, name)


def is_stronger(name: str, other: str) -> bool:
    """By the cylinder strength. 4 ksi is no stronger than 4000 psi, nor is 27.6 MPa."""
    return strength_class(name).f_ck > strength_class(other).f_ck + ROUNDING
