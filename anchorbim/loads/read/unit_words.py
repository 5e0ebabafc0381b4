"""Units that running text mentions: a title, a note or the name of a sheet."""

import re
import unicodedata

from anchorbim.records import units
from anchorbim.support.patterns import regex

_ARM = r"(?:[-·⋅.*]?(?:mm|cm|m|ft|in|м|см))"
_SURE = regex(
    rf"(?<![^\W\d])((?i:(?:ft-?|in-?)?(?:kips?|lbf|lbs|tonf|kgf|kn|кн|кгс|тс){_ARM}?|k-(?:ft|in)|(?:kilo|mega"
    r"|deca)?newtons?"
    rf"|tonnes|tonnen|tons|pounds|imperial|us customary)|daN{_ARM}?|[MN]?N{_ARM})(?![^\W\d])"
)
# Such words are a unit only where one is expected: "in t", "[N]", "Units: MN", "Loads, kg".
_AFTER_A_CUE = regex(
    rf"(?:[\[(]|[单単]位\W{{0,2}}|\b(?:in|en|em|w|v|в) |\b(?:units?|einheit(?:en)?|unités?|unidades"
    rf"|jednostki)\W{{1,3}}|^(?=\w+$)"
    rf"|\b(?:loads|forces|moments|reactions|lasten|kräfte)\W{{1,3}}(?=\w\w|\w$))"
    rf"(?=([^\W\d]+{_ARM}?)(?![\w-]| ?[=<>]))",
    re.IGNORECASE,
)
_UNSIZED = ("ton", "tons", "tonnen", "imperial", "us customary")
_AFTER_A_NUMBER = regex(r"\d ?$")
_PER_LENGTH = regex(r" ?/ ?(?:[mc]?m|м|ft|in|sq)")
_ABOUT_MASS = regex(r"\b(?:weights?|mass|masses|masse|gewichte?|torque)\b", re.IGNORECASE)
_LENGTH = regex(
    r"(?:[\[(]|\b(?:in|en) |\bunits?\W{1,3}(?:\w+\W{1,3}){0,2}?)(m|cm|ft|feet|inch|inches|met(?:er|re)[sn]?|mètres)\b",
    re.IGNORECASE,
)
_FORCE = regex(r"\d ?(?:kn ?m?|kips?|lbf|lbs|dan|кн)\b(?! ?/)", re.IGNORECASE)


def load_units_in(text: str) -> list[str]:
    """The units of force and moment that the text speaks of. Those of a quantity, as in "10 t crane", do not count."""
    text = unicodedata.normalize("NFKC", text).replace("_", " ")
    if _ABOUT_MASS.search(text) and not re.search("load|force|last|kr[aä]ft", text, re.IGNORECASE):
        return []
    found = [
        match[1]
        for pattern in (_SURE, _AFTER_A_CUE)
        for match in pattern.finditer(text)
        if not _AFTER_A_NUMBER.search(text[: match.start(1)][-2:]) and not _PER_LENGTH.match(text, match.end(1))
    ]
    return [
        word
        for word in found
        if load_size(word) or word.casefold() in _UNSIZED or (word == "to" and text.endswith("in to"))
    ]


def load_size(unit: str) -> tuple[units.Dimension, float] | None:
    dimension = units.dimension_of(unit)
    return (dimension, units.size(unit, dimension) or 0) if dimension and dimension != "length" else None


def length_unit_in(text: str) -> str | None:
    """A unit of length other than mm."""
    return match[1] if (match := _LENGTH.search(text)) else None


def states_a_force(text: str) -> bool:
    return bool(_FORCE.search(text))
