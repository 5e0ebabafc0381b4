"""The sizes of anchors in inches, as people write them. Each is given as catalogues spell it: 3/4, 1 or 1-1/4."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from anchorbim.records.quantities import plain_marks
from anchorbim.records.units import INCH
from anchorbim.support.patterns import regex

_LONGEST_TEXT = 1000
_THICKEST = 2.5  # in; a greater figure is a length, unless it is marked as a diameter
_LEAST_LENGTH = 2.5  # diameters; so 1 x 6 is a diameter and a length, but 4 x 3/4 is a number of anchors
_ROUNDING = 0.0051  # in; 5/8 may be written 0.63
_THREADS_IN_A_DIAMETER = (5, 18)  # from 1/4-20 to 1-1/2-12 (ASME B1.1); any other figure after a hyphen is a mark

_FRACTION = r"(?:1/2|[13]/4|[1357]/8|(?:1[135]|[13579])/16)(?![\d/])"
_VALUE = rf"(?:\d\d?-|\d )?{_FRACTION}|\d*\.\d+|\d+"
_UNIT = r"(?: ?\"|[ -]?IN(?:CH(?:ES)?)?(?![A-WYZ])\.?)"
_LENGTH = rf"(?:\d+ ?'(?: ?- ?| )?)?(?:(?:\d+[- ])?{_FRACTION}|\d*\.\d+|\d+){_UNIT}?"
_DIAMETER = r"(?:Ø|DIA(?:M(?:ETER)?)?(?![A-Z])\.?)"
_OF_A_LENGTH = (
    r"(?:LENGTH|LONG|LG|EMB(?:ED\w*)?|DEPTH|DEEP|H ?EFF?|H ?NOM|PROJ\w*|THK|THICK\w*|HOLES?|GROUT"
    r"|HOOK(?! ?(?:BOLT|ROD|ANCHOR)))"
)
# Plates and spacings; a length after its word, and one before it; and anything in feet.
_OTHER_LENGTH = regex(
    rf"(?<![A-Z])(?:L ?=|PL|PLATE|WASHER|@) ?{_LENGTH}(?: ?X ?{_LENGTH})*"
    rf"|(?<![A-Z]){_OF_A_LENGTH}\.? ?[=:]? ?{_LENGTH}(?![\d/\"]| ?{_DIAMETER}| ?X|-\d)"
    rf"|(?<![\w./-])(?<!X )(?:\d+ ?'(?: ?- ?| )?)?(?:{_VALUE}){_UNIT} ?(?:MIN\.? |EFF\w*\.? |NOM\w*\.? )*"
    rf"(?:{_OF_A_LENGTH}|O\.?C\.?|PL|PLATE)(?![A-Z]|\.? ?[=:]? ?{_LENGTH}(?![\d/\"]| ?[A-Z]))"
    rf"|(?<![\w./-])\d+ ?'(?: ?- ?| )?(?:{_LENGTH})?"
)
_COUNT = regex(rf"(?<![\w./-])(\d\d?) ?X ?(?=Ø? ?({_VALUE}))")
# A figure with its marks, its threads per inch and its lengths. One that is `joined` to a word, as in M20, is no size.
_SIZE = regex(
    rf"(?P<before>{_DIAMETER} ?[=:]? ?|(?<![A-Z])D ?= ?)?(?P<joined>(?<=[A-Z\d.,/])(?<!DIA)(?<!DIA\.))?"
    rf"(?(joined)(?P<rest>\d+(?:\.\d+)?(?:/\d+)?)|(?P<value>{_VALUE}))(?P<unit>{_UNIT})?"
    rf"(?:-(?P<pitch>\d\d?(?:\.5)?)(?![\d/]))?"
    rf"(?P<after> ?{_DIAMETER}(?(unit)|(?!\.? ?[=:]? ?\d))| ?UN[CF]?(?![A-Z]))?"
    rf"(?P<lengths>(?: ?X ?{_LENGTH})*)"
)


@lru_cache(maxsize=4096)
def inch_sizes(text: str, *, surely: bool = False) -> tuple[str, ...]:
    """Every diameter in inches that a text states, such as `1/2` for "Wedge anchor 1/2 x 4-1/2".

    With `surely`, a bare fraction does not count, as it may be a mark.
    """
    found = list(_sizes(_plain(text)))
    marked = [name for name, is_diameter, _ in found if is_diameter]
    return tuple(marked or (name for name, _, is_inches in found if is_inches or not surely))


@lru_cache(maxsize=1024)
def inch_size(name: str) -> str | None:
    """The size that a whole name gives, such as `3/4` for 3/4"-10, ¾ in or 0.75."""
    match = _SIZE.fullmatch(re.sub(" ?- ?", "-", _plain(name)))
    if not (match and match["value"]) or _inches(match["value"]) > _THICKEST:
        return None
    return _spelled(match["value"]) if _is_in_inches(match) or match[0] == match["value"] else None


def without_inches(text: str) -> str:
    """The text without its sizes and lengths in inches, whose figures could be taken for other names."""
    return _SIZE.sub(lambda match: " " if _is_in_inches(match) else match[0], _without_other_figures(text))


def diameter_of(size: str) -> float:
    """In mm, of a size as it is spelled here."""
    return round(_inches(size.removesuffix(" in")) * INCH, 4)


def _plain(text: str) -> str:
    return plain_marks(text[:_LONGEST_TEXT]).upper().translate(str.maketrans("×*_⌀∅", "XX ØØ"))


def _without_other_figures(text: str) -> str:
    def count(match: re.Match[str]) -> str:
        return " " if _inches(match[2]) < _LEAST_LENGTH * int(match[1]) else match[0]

    return _COUNT.sub(count, _OTHER_LENGTH.sub(" ", text))


def _sizes(text: str) -> Iterator[tuple[str, bool, bool]]:
    """Each size, whether it is marked as a diameter, and whether it is marked as being in inches."""
    for match in filter(_is_in_inches, _SIZE.finditer(_without_other_figures(text))):
        is_diameter = bool(match["before"] or match["after"] or ("/" in match["value"] and _is_thread(match)))
        if is_diameter or _inches(match["value"]) <= _THICKEST:
            yield _spelled(match["value"]), is_diameter, bool(match["unit"] or match["lengths"])


def _is_in_inches(match: re.Match[str]) -> bool:
    if not (value := match["value"]):  # the figure belongs to a word, as in M20 or A325
        return False
    if "/" in value or match["unit"]:
        return True
    says_so = _is_thread(match) or match["before"] or match["after"] or re.search(r"[/\"']|IN", match["lengths"])
    return bool(says_so) and 0 < _inches(value) <= _THICKEST


def _is_thread(match: re.Match[str]) -> bool:
    least, most = _THREADS_IN_A_DIAMETER
    return least <= float(match["pitch"] or 0) * _inches(match["value"]) <= most


def _inches(value: str) -> float:
    whole, _, rest = value.replace(" ", "-").rpartition("-")
    above, _, below = rest.partition("/")
    return float(whole or 0) + float(above) / float(below or 1)


def _spelled(value: str) -> str:
    """A figure that is no multiple of a sixteenth keeps its unit, so that it matches no size."""
    inches = min(_inches(value), 1e6)
    sixteenths = Fraction(round(inches * 16), 16)
    if not sixteenths or abs(sixteenths - inches) > _ROUNDING:
        return f"{inches:g} in"
    return "-".join(str(part) for part in divmod(sixteenths, 1) if part)
