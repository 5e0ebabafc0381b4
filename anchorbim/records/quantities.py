"""A quantity as people write it: a number with its unit, such as 20 cm, 1-1/4 in, 1'-6" or 12 kip-ft."""

import re
import unicodedata
from typing import get_args

from anchorbim.records import units
from anchorbim.records.units import Measure
from anchorbim.support.patterns import regex

_LONGEST = 60  # characters
_MARKS = str.maketrans("−–‐‑⁄∕’‘′´”“″", "----//''''\"\"\"")
_FRACTION_SIGN = regex("[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+/[₀-₉]+")
_NUMBER = r"(?:[0-9]+(?: ?- ?| ))?[0-9]+ ?/ ?[0-9]+|(?:[0-9]{1,3}(?: [0-9]{3})+|[.,]?[0-9])[0-9.,]*(?:e[+-]?[0-9]+)?"
_WITH_UNIT = regex(rf"({_NUMBER}) ?([^0-9]*[23]?\.?)", re.I)
_FEET = regex(rf"([0-9.]+) ?(?:'|ft\.?|feet|foot)(?: ?-? ?({_NUMBER}) ?(?:\"|in\.?|inch|inches)?)?", re.I)
_FRACTION = regex(r"(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)")
_THOUSANDS = regex(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
# Nobody gives these units to three decimals, and those who use them part thousands with a comma.
_SMALL_US_UNIT = regex(r"lb|pound|ps[if]|pci", re.I)


def quantity(text: str, measure: Measure) -> float:
    """The value in our own unit of that measure. A ValueError says why the text is none."""
    try:
        value = signed_quantity(text, measure)
    except ValueError as error:
        raise ValueError(f"{text[:_LONGEST]!r} {error}") from None
    return float(f"{value:.12g}")  # 3/4 in is 19.05 mm, not 19.049999999999997


def in_own_unit(text: str, measure: Measure) -> float | str:
    """As `quantity`, but a plain number stays as it is, since it is in our unit already."""
    try:
        float(text)
    except ValueError:
        return quantity(text, measure)
    return text


def number_and_unit(text: str) -> tuple[float, str]:
    """The two parts of a text without a sign. The unit may be empty or unknown."""
    match = _WITH_UNIT.fullmatch(text) if len(text) <= _LONGEST else None
    if match is None:
        raise ValueError("is not a number with its unit")
    return _number(*match.groups()), match[2].strip()


def plain_marks(text: str) -> str:
    """The text with keyboard marks and single spaces. 1¾″ becomes 1 3/4"."""
    spaced = _FRACTION_SIGN.sub(r" \g<0>", text.translate(_MARKS))
    return " ".join(unicodedata.normalize("NFKC", spaced).translate(_MARKS).replace("''", '"').split())


def signed_quantity(text: str, measure: Measure, usual_unit: str = "") -> float:
    """As `quantity`, but the error does not repeat the text, and a number without a unit may have a usual one."""
    text = plain_marks(text)
    sign = -1 if text.startswith("-") else 1
    text = text[1:].lstrip() if text.startswith(("-", "+")) else text
    if measure == "length" and len(text) <= _LONGEST and (feet := _FEET.fullmatch(text)):
        return sign * (12 * _number(feet[1], "ft") + _number(feet[2] or "0", "in")) * units.INCH
    number, unit = number_and_unit(text)
    if size := units.size(unit or usual_unit, measure):
        return sign * number * size
    advice = f"use {units.EXAMPLES[measure]}"
    if not unit:
        raise ValueError(f"has no unit; {advice}")
    if other := next((other for other in get_args(Measure) if units.size(unit, other)), None):
        raise ValueError(f"is in a unit of {other}, not of {measure}; {advice}")
    if re.search(r"\btons?\b", unit, re.I) and measure in ("force", "moment"):
        raise ValueError(f"may be in metric or in short tons; {advice}")
    raise ValueError(f"has no known unit of {measure}; {advice}")


def _number(text: str, unit: str) -> float:
    if fraction := _FRACTION.fullmatch(text):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        if above >= below:  # 11/2 is likelier to be 1 1/2 without its space than 5.5
            raise ValueError("has a fraction of 1 or more; write it like 1-1/2")
        return whole + above / below
    if _THOUSANDS.fullmatch(text):
        if text.count(",") == 1 and "." not in text and not _SMALL_US_UNIT.search(unit):
            whole_number, decimal = text.replace(",", ""), text.replace(",", ".")
            raise ValueError(f"has a comma that may part thousands or decimals; write {whole_number} or {decimal}")
        text = text.replace(",", "")
    try:
        return float(text.replace(" ", "").replace(",", "."))
    except ValueError:
        raise ValueError("is not a number with its unit") from None
