"""American steel sections by name: W and HP shapes and pipes from the table, and HSS and angles from their names."""

import re
import tomllib
from contextlib import suppress
from functools import cache
from importlib.resources import files

from anchorbim.records.base import suggestion
from anchorbim.records.quantities import number_and_unit, plain_marks
from anchorbim.records.units import INCH
from anchorbim.support.patterns import regex

_DESIGN_WALL = 0.93  # of the nominal wall of an HSS, as the AISC Shapes Database has it
_LISTED = regex(r"(?:W|HP)[\d.]+X|PIPE")
_BY_SIZES = regex(r"(HSS|L) ?([\d./ X-]+)")
_LONGEST_LEG = 12  # in


def american_section(name: str) -> tuple[str, list[float]] | None:
    """The kind of shape and its dimensions in mm, or None if the name is not American. It may raise ValueError."""
    text = re.sub(r" ?[X×*] ?", "X", plain_marks(name).upper().replace('"', ""))
    if _LISTED.match(key := _key(text)):
        if key not in _table():
            nearest = suggestion(key, list(_table()))
            advice = nearest if nearest.endswith("?") else "a name is like 'W8x31' or 'Pipe 4 STD'"
            raise ValueError(f"{name!r:.60} is not a known section; {advice}")
        kind, inches = _table()[key]
    elif not (match := _BY_SIZES.fullmatch(text)):
        return None
    elif match[1] == "HSS":
        inches = _inches(match[2])
        if len(inches) not in (2, 3) or inches[-1] > 1:
            raise ValueError(f"{name!r:.60}: write its dimensions in inches, as in 'HSS6x4x1/4' or 'HSS6.625x0.280'")
        kind, inches[-1] = "RHS" if len(inches) == 3 else "CHS", _DESIGN_WALL * inches[-1]
    else:  # a metric angle has no leg of 12 mm or less
        kind, inches = "L", _inches(match[2])
        if len(inches) != 3 or max(inches) > _LONGEST_LEG:
            return None
    return kind, [round(each * INCH, 6) for each in inches]


def _inches(sizes: str) -> list[float]:
    """Empty if one of them is no number."""
    with suppress(ValueError, ZeroDivisionError):
        parts = [number_and_unit(size.strip()) for size in sizes.split("X")]
        return [] if any(rest for _, rest in parts) else [number for number, _ in parts]
    return []


def _key(name: str) -> str:
    return re.sub(r"[\s_-]|\.$", "", name.upper())


@cache
def _table() -> dict[str, tuple[str, list[float]]]:
    text = files("anchorbim.records").joinpath("american_sections.toml").read_text(encoding="utf-8")
    return {_key(name): (kind, sizes) for kind, table in tomllib.loads(text).items() for name, sizes in table.items()}
