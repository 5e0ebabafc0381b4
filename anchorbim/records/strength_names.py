"""Concrete strengths as models give them. An ambiguous text is read as the weaker class."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from anchorbim.records import units
from anchorbim.records.strength import (
    CLASSES,
    EN_206,
    LEAST_MPA,
    MOST_MPA,
    Strength,
    cylinder_strength,
    is_stronger,
    strength_class,
)
from anchorbim.support.patterns import regex

_MPA_PER_KGF_CM2 = 0.0980665
_PSI_STEP = 500  # in which US concrete is specified
_US_UNITS = ("psi", "ksi", "psf", "ksf")
_NO_UNIT = "the number has no unit"
_LOOKALIKES = str.maketrans("СВсвМ⁄–’´′", "CBcbM/-'''")  # Cyrillic letters, and typographic marks

_START = r"(?<![a-z0-9])"
_NUMBER = r"(\d{1,3}(?:[.,]\d{1,2})?)(?!\d|[.,]\d|\s?(?:x\s?\d|[*×]|mm\b|cm\b))"
_CLASS_START = r"(?:(?<![a-z0-9])|(?<=beton)|(?<=concrete))"
_PAIR = regex(_CLASS_START + r"(?:R?C|P?AV)[ _-]?(\d{1,3})\s?([/_ -])\s?(?:C\s?)?(\d{2,3})(?!\d)", re.I)
_BARE_PAIR = regex(r"(?<![\w/.])(\d{1,3})\s?(/)\s?(\d{2,3})(?![\d/])")
_IMPERIAL = regex(r"(?<![\d.,])(\d{1,2}[, ]\d{3}|\d+(?:\.\d+)?)[ _-]?(psi|ksi)(?![a-z])", re.I)
_F_C_IS = _START + r"f(?:'_?c|_?c')\s?[=:]?\s?"
_F_C = regex(_F_C_IS + r"(\d{1,3}(?:[.,]\d{1,2})?)\s?(MPa|N/mm[2²]|kgf?/cm[2²])", re.I)
# As after f'c, and in the material names of Tekla Structures and RISA: CONCRETE/4000 and Conc4000NW.
_BARE_PSI = (
    regex(_F_C_IS + r"(\d,?\d{3})(?![.,]?\d|[ _-]?(?:psi|kpa|kn))", re.I),
    regex(r"^(?:concrete/|conc(?=\d+NW))(\d{4})(?:NW)?$", re.I),
)
_CYLINDER = regex(_START + r"(?:f'?_?c'?k?\s?[=:]?\s?|H[AMP]-|N(?=\d\d\b))" + _NUMBER + r"(?!\s?[pk]si)", re.I)
_CUBE = regex(_CLASS_START + r"(?:B|Rck|f_?cu|fck,?\s?cube)\s?[=:_-]?\s?" + _NUMBER, re.I)
_CUBE_OR_CYLINDER = regex(_CLASS_START + r"(?:C|Grade)[ _-]?" + _NUMBER, re.I)
_STRESS = regex(r"(?<![\d.,])" + _NUMBER + r"\s?(?:MPa|N/mm)", re.I)
_MPA_OR_KGF = regex(_START + r"(?:M|K)[ -]?" + _NUMBER, re.I)
_LIGHTWEIGHT = regex(_START + r"LC\s?\d", re.I)


class Reading(NamedTuple):
    name: str  # as `strength_class` takes it
    note: str | None = None  # how the text was converted, unless it names exactly this strength
    at_most: float = 0  # MPa; the highest cylinder strength that a converted text may mean


def read_strength(text: str) -> Reading | None:
    """The strength that a text names, or None. If it names several, the weakest is taken."""
    plain = text.translate(_LOOKALIKES)
    if _LIGHTWEIGHT.search(plain):
        return None
    readings = list(_pairs(plain)) or [*_cylinder_strengths(plain), *_grades(plain)]
    known = [(found, how, at_most) for found, how, at_most in readings if found]
    if not known or len(known) < len(readings):
        return None
    weakest, how, at_most = min(known)
    if any(is_stronger(found.name, weakest.name) for found, _, _ in known):
        how = "the weakest that it names"
    if not how:
        return Reading(weakest.name)
    return Reading(weakest.name, f"{text.strip()!r} is taken as {weakest.name}: {how}", at_most)


def read_stress(mpa: float, unit_in_mpa: float = 1) -> Reading | None:
    """A compressive strength in US units is a cylinder's. Any other may be a cube's."""
    if not LEAST_MPA <= mpa <= MOST_MPA:
        return None
    psi = mpa / units.PSI
    in_us_unit = any(math.isclose(unit_in_mpa, units.size(unit, "stress") or 0, rel_tol=1e-3) for unit in _US_UNITS)
    # Exporters write pascals whatever the project shows, so 4000 psi arrives as 27,579,029 Pa.
    if in_us_unit or abs(math.remainder(psi, _PSI_STEP)) < 1:
        return Reading(f"{psi:.0f} psi") if round(psi) * units.PSI >= LEAST_MPA else None
    found, note = _class_within(mpa, mpa), "it may be a cube strength"
    return Reading(found.name, f"{mpa:.4g} MPa is taken as {found.name}: {note}", mpa) if found else None


def read_bare_number(number: float) -> Reading | None:
    """Without a unit, only MPa, psi and Pa can be told by their size."""
    if _is_usual_psi(number):
        return Reading(f"{number:g} psi", f"{number:g} is taken as {number:g} psi: {_NO_UNIT}", number * units.PSI)
    return read_stress(number / 1e6 if number > 1e6 else number)


def weakness(name: str) -> Strength:
    """A sort key for the names of strengths, which puts the weakest first."""
    return strength_class(name)


def _class_within(cylinder: float, cube: float) -> Strength | None:
    """The strongest class whose f_ck and f_ck,cube do not exceed these values in MPa."""
    return max((one for one in EN_206 if one.f_ck <= cylinder + 0.01 and one.f_ck_cube <= cube + 0.01), default=None)


def _is_usual_psi(number: float) -> bool:
    """From 10,000 on, it may as well be kPa."""
    return 2000 <= number < 10_000 and number % _PSI_STEP == 0


_Found = tuple[Strength | None, str, float]  # the strength, how it was converted, and `Reading.at_most`


def _pairs(text: str) -> Iterator[_Found]:
    for first, mark, second in _PAIR.findall(text) or _BARE_PAIR.findall(text):
        cylinder, cube = float(first), float(second)
        if named := CLASSES.get(Strength(cylinder, cube).name):
            yield named, "", cylinder
        elif mark == "/" and cylinder < cube <= 1.5 * cylinder and _PAIR.search(text):
            yield _class_within(cylinder, cube), "the next class of EN 206 below it", cylinder


def _cylinder_strengths(text: str) -> Iterator[_Found]:
    """Those of ACI 318, which stay as they are."""
    stated = [(float(re.sub("[, ]", "", number)), unit, "") for number, unit in _IMPERIAL.findall(text)]
    stated += [(float(number.replace(",", ".")), unit, "") for number, unit in _F_C.findall(text)]
    bare = (float(number.replace(",", "")) for pattern in _BARE_PSI for number in pattern.findall(text))
    stated += [(number, "psi", _NO_UNIT) for number in bare if _is_usual_psi(number)]
    for number, unit, how in stated:
        with suppress(ValueError):  # the strength of something else, such as the bars
            strength = cylinder_strength(number, unit)
            yield strength, how, strength.f_ck


def _grades(text: str) -> Iterator[_Found]:
    has_cylinder = _IMPERIAL.search(text) or _F_C.search(text)
    # From 100 on, f'c is in kgf/cm², as in Latin America.
    cylinders = _numbers(_CYLINDER, _F_C.sub("", text), most=99)
    yield from ((_class_within(mpa, math.inf), "a cylinder strength", mpa) for mpa in cylinders)
    yield from ((_class_within(mpa, mpa), "a cube strength", mpa) for mpa in _numbers(_CUBE, text))
    stresses = [] if cylinders or has_cylinder else _numbers(_STRESS, text)
    for mpa in _numbers(_CUBE_OR_CYLINDER, text) + stresses:
        yield _class_within(mpa, mpa), "it may be a cube strength", mpa
    for value in _numbers(_MPA_OR_KGF, text, most=800):
        mpa = value * _MPA_PER_KGF_CM2 if value >= 100 else value
        yield _class_within(mpa, mpa), f"a cube strength of {mpa:.3g} MPa", mpa


def _numbers(pattern: re.Pattern[str], text: str, most: float = MOST_MPA) -> list[float]:
    values = (float(number.replace(",", ".")) for number in pattern.findall(text))
    return [value for value in values if LEAST_MPA <= value <= most]
