"""The steel and the nominal diameter that a model gives a reinforcing bar."""

import re
from collections.abc import Iterator

from anchorbim.ifc.reading.parts import Part
from anchorbim.ifc.reading.relations import text
from anchorbim.ifc.step.attributes import attribute
from anchorbim.records.survey import BarSteel
from anchorbim.support.patterns import regex

# B500B, BSt 500 S, FeB 500, Fe 500, A500C, HRB400, SD345, D500N, Y500, K500C-T, Ks500
_IN_MPA = regex(r"(?<![a-z\d])(?:b|bst|feb|fe|s|a|hr[bp]|hpb|s[dr]|[dry]|ks?)[ _-]?([2-9]\d[05])(?![\d.,]\d|\d)")
_BARE = regex(r"(?:grade[ _-]?)?([2-9]\d[05]) ?(?:[a-enl]|mpa|n/mm[2²])?")
_IN_KSI = regex(r"\bgr(?:ade|\.)?[ _-]?(40|60|75|80|100)\b")
_KSI = {"40": 275.0, "60": 413.0, "75": 517.0, "80": 551.0, "100": 689.0}  # MPa, rounded down
_OF_STEEL = regex(r"grade|g[uü]e?te|sorte|kwaliteit|quality|materia+l|mat[eé]riau|nuance|класс", re.I)
_NOT_RIBBED_STEEL = regex(r"\b(?:plain|smooth|glatt\w*|lisse|glad|[abcg]?frp|gfk)\b|fib(?:re|er)|faser")
_LATIN = str.maketrans("авс", "abc")  # as in А500С


def bar_steel(part: Part) -> BarSteel:
    """Of several grades, the weakest."""
    owners = [one for one in (part.entity, part.type) if one is not None]
    texts = [each.casefold().translate(_LATIN) for each in _grade_texts(part, owners) if each]
    surfaces = {text(attribute(owner, "BarSurface")) for owner in owners}
    sizes = (attribute(owner, "NominalDiameter") for owner in owners)
    return BarSteel(
        f_yk=min((strength for each in texts for strength in _strengths(each)), default=None),
        ribbed="PLAIN" not in surfaces and not any(map(_NOT_RIBBED_STEEL.search, texts)),
        nominal_diameter=next((round(s * part.relations.model.mm, 2) for s in sizes if isinstance(s, float)), None),
    )


def _grade_texts(part: Part, owners: list[object]) -> Iterator[str]:
    """Names are left out, since "B500" or "S400" may be a bar's mark there."""
    yield from (text(attribute(owner, "SteelGrade")) for owner in owners)
    yield from (material.name for material in part.materials.all if material.substance != "concrete")
    yield from (one.value for one in part.properties if _OF_STEEL.search(one.name) and isinstance(one.value, str))


def _strengths(words: str) -> list[float]:
    if in_ksi := _IN_KSI.findall(words):  # the standard's own number, as in "A615 Grade 60", is no strength
        return [_KSI[grade] for grade in in_ksi]
    if "astm" in words:
        return []
    bare = _BARE.fullmatch(words.strip())
    return [float(number) for number in ([bare[1]] if bare else _IN_MPA.findall(words)) if number != "615"]
