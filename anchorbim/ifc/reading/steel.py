"""The grade of steel that an element's materials, properties and type give, or the weaker metal that they name."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.reading.relations import INPUT_SET, Property, Relations, of_material
from anchorbim.ifc.reading.units import pascals
from anchorbim.ifc.reading.vocabulary import Hint, hints, is_stainless, is_weak_metal
from anchorbim.records.steel_grades import DEFAULT_GRADE, steel_grade
from anchorbim.records.survey import SourcedValue
from anchorbim.support.patterns import regex

_OF_STEEL = regex(
    r"(steel|sta[ah]l|acier|structural|material)?[ _]?(grade|g[uü]e?te|sorte|kwaliteit|quality)"
    r"|(structural |plate |part )?(materia+l|werkstoff|mat[eé]riau)([ _]?name)?|nuance|марка стали",
    re.I,
)
_YIELD = regex(r"(minimum )?yield ?(stress|strength)|streckgrenze|f_?yk?", re.I)
_GRADE_IN_NAME = regex(r"(?<![\w-])S ?(?:235|275|355|420|460)[A-Z0-9+]*")
_WEAKEST_STAINLESS = "1.4307"
_MOST_WORDS = 4  # as in "ASTM A572 Grade 50"
_THICKNESS = 16.0  # mm, at which grades are compared
_AGREES = 0.9  # of a grade's f_y; a stated one may be that of a thicker plate
_LEAST_YIELD = 100.0  # MPa; a smaller number has another unit


class Metal(NamedTuple):
    grade: SourcedValue | None = None
    weak: SourcedValue | None = None  # what names a metal that is weaker than S235 and has no grade here


def metal_of(body: Body) -> Metal:
    """Of several grades, the weakest."""
    texts, yields = _statements(body)
    grades = [SourcedValue(name, one.source) for one in texts if (name := _grade_in(one.value))]
    grades += _in_names(body)
    grade = min(grades, key=lambda one: _f_y(one.value), default=None)
    weak = next((one for one in texts if is_weak_metal(one.value) and not _grade_in(one.value)), None)
    f_y = _f_y(grade.value if grade else DEFAULT_GRADE)
    # A list of materials does not say which of them is this body's.
    is_mixed = len(body.materials) > 1 and any(_is_other_steel(one.name) for one in body.materials)
    if f_y > _f_y(DEFAULT_GRADE) and (is_mixed or any(one.value < _AGREES * f_y for one in yields)):
        grade, f_y = None, _f_y(DEFAULT_GRADE)
    low = (SourcedValue(f"f_y = {one.value:.0f} MPa", one.source) for one in yields if one.value < _AGREES * f_y)
    return Metal(grade, weak or next(low, None))


def weakest_grade(bodies: Sequence[Body]) -> str | None:
    """None where that is only the default."""
    grades = [grade.value if (grade := metal_of(body).grade) else None for body in bodies]
    return min(grades, key=lambda name: _f_y(name or DEFAULT_GRADE))


def _statements(body: Body) -> tuple[list[SourcedValue], list[SourcedValue]]:
    """The texts that may name its metal, and its yield strengths in MPa."""
    part, relations = body.part, body.part.relations
    materials = [one for one in body.materials if one.substance in ("steel", "unknown") and not _is_of_bolts(one.name)]
    texts = [SourcedValue(one.name, f"material {one.name!r} of {part.global_id}") for one in materials]
    owned = [(one, part.global_id) for one in part.properties]
    for material in (one for one in materials if one.entity is not None):
        sets = relations.material_properties.get(material.entity.id(), ())
        owned += [(one, f"material {material.name!r}") for each in sets for one in of_material(each)]
    yields = []
    for one, owner in owned:
        if _is_telling(one.name) and one.set_name != INPUT_SET and not _is_of_bolts(one.set_name):
            source = f"property {one.set_name}.{one.name} of {owner}"
            if isinstance(one.value, str):
                texts += [] if _is_of_bolts(one.value) else [SourcedValue(one.value, source)]
            elif _YIELD.fullmatch(one.name) and (f_y := _megapascals(one, relations)) >= _LEAST_YIELD:
                yields.append(SourcedValue(f_y, source))
    return texts, yields


def _in_names(body: Body) -> Iterator[SourcedValue]:
    """As in "PL20 S355". In "Plate S355" it may be a mark, and in the name of a whole fastening the anchors' grade."""
    for place, label in body.part.labels.items():
        named = _GRADE_IN_NAME.search(label)
        if not named or _is_of_bolts(label):
            continue
        is_no_mark = len(named[0]) > len("S 355") or re.search(r"\d", label.replace(named[0], ""))
        if is_no_mark and (grade := _grade_in(named[0])):
            yield SourcedValue(grade, f"{place} of {body.part.global_id}")


@lru_cache(maxsize=4096)
def _is_telling(name: str) -> bool:
    return bool(_OF_STEEL.fullmatch(name) or _YIELD.fullmatch(name))


@lru_cache(maxsize=4096)
def _is_of_bolts(text: str) -> bool:
    return bool(hints(text) & (Hint.ANCHOR | Hint.FASTENER | Hint.FITTING))


def _is_other_steel(name: str) -> bool:
    return not _grade_in(name) and not _is_of_bolts(name)


@lru_cache(maxsize=1024)
def _grade_in(text: str) -> str | None:
    """The weakest that any run of its words names, as in "STEEL/S235JR" or "A36 Steel Plate: fu=58 fy=36"."""
    words, found = re.split(r"[\s/:;,()_=]+|(?<=[^\W\d]{2})-", text[:200]), set()
    for first in range(len(words)):
        for last in range(first + 1, min(first + _MOST_WORDS, len(words)) + 1):
            run = " ".join(words[first:last])
            with suppress(ValueError):
                # A bare number is more often a size than a grade.
                if not re.fullmatch(r"[\d ]*", run) or is_stainless(text) or run == text:
                    found.add(steel_grade(run).name)
    if not found and is_stainless(text):
        return _WEAKEST_STAINLESS
    return min(sorted(found), key=lambda name: steel_grade(name).strengths(_THICKNESS), default=None)


@lru_cache(maxsize=256)
def _f_y(grade: str) -> float:
    return steel_grade(grade).strengths(_THICKNESS)[0]


def _megapascals(one: Property, relations: Relations) -> float:
    value = one.value
    if not isinstance(value, float):
        return 0.0
    unit = pascals(one, relations)
    return value * unit / 1e6 if unit else value / 1e6 if value > 1e6 else value
