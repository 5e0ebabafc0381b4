"""Grades of structural steel, and their strengths by thickness."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Annotated, NamedTuple

from pydantic import AfterValidator

from anchorbim.records.base import suggestion
from anchorbim.support.patterns import regex

DEFAULT_GRADE = "S235"

Steps = tuple[tuple[float, float, float], ...]  # the greatest thickness in mm, f_y and f_u in MPa

# Words that say nothing of the grade, as in "STEEL/S235JR" or "ASTM A572 Grade 50".
_FILLER = regex(
    r"(?<![A-Z])(?:STAINLESS|STRUCTURAL|STEEL|(?:BAU|EDEL)?STAHL|STAAL|STÅL|ACIER|ACERO|ACCIAIO|INOX|RVS|METAL|"
    r"ASTM|AISI|SUS|CSA|G40\.21|A240|TYPE|GRADE|GR|(?:DIN |BS )?EN ?10\d{3}(?:-\d)?)(?![A-Z])"
)
# The metric twin of an ASTM standard, and its year, as in "A572/A572M-21".
_TWIN = regex(r"\b(A\d+) ?/ ?\1M(?:-[012]\d[A-E]?\b)?")
# What may follow a grade: its toughness, its delivery condition and the like.
_QUALITY = r"(?:J[R0O2]|K2|G[1-4]|[NMQ]L?[12]?|AR|Z\d\d|[CHWP])*"
_WITH_SUFFIX = (
    regex(r"(S\d{3}MC)"),
    regex(rf"(S275[NM]|S355M)L?{_QUALITY}"),
    regex(rf"(S\d{{3}}){_QUALITY}"),
    regex(r"([RU]?ST\d\d)[23]?[NU]?"),
    regex(r"(FE\d{3}|Q\d{3})[A-E]?"),
    regex(r"(A36|A992)M"),
)


class SteelGrade(NamedTuple):
    name: str
    steps: Steps  # of the product standard
    eurocode: Steps  # of EN 1993-1-1, Table 3.1; empty where that does not have the grade
    stainless: bool

    def strengths(self, thickness: float, *, by_product_standard: bool = False) -> tuple[float, float]:
        """f_y and f_u in MPa. The product standard goes on where Table 3.1 ends, and its last step has no end."""
        steps = self.steps if by_product_standard else self.eurocode + self.steps
        _, f_y, f_u = next((step for step in steps if round(thickness, 1) <= step[0]), steps[-1])
        return float(f_y), float(f_u)


@lru_cache(maxsize=256)
def steel_grade(text: str) -> SteelGrade:
    """The grade that `text` names, such as "S235JR", "S 355 J2+N", "St 37-2", "1.4301" or "A572 Gr 50"."""
    grades, key = _grades(), _key(text)
    for pattern in _WITH_SUFFIX:
        if match := pattern.fullmatch(key):
            key = match[1]
            break
    if key not in grades:
        names = dict.fromkeys(grade.name for grade in grades.values())
        raise ValueError(f"{text!r:.60} is not a known steel grade; {suggestion(text, names)}")
    return grades[key]


GradeName = Annotated[str, AfterValidator(lambda text: steel_grade(text).name)]


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", _FILLER.sub("", _TWIN.sub(r"\1", text.upper())))


@cache
def _grades() -> dict[str, SteelGrade]:
    tables = tomllib.loads(files("anchorbim.records").joinpath("steel_grades.toml").read_text(encoding="utf-8"))
    grades: dict[str, SteelGrade] = {}
    for name, table in tables.items():
        steps, eurocode = (tuple(map(tuple, table.get(key, ()))) for key in ("steps", "eurocode"))
        grade = SteelGrade(name, steps, eurocode, table.get("stainless", False))
        grades |= dict.fromkeys([_key(name), *table.get("names", ())], grade)
    return grades
