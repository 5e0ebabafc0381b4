"""The throat of the welds between two elements, where the model says that a size is the throat."""

import re

from anchorbim.ifc.reading.parts import Part
from anchorbim.ifc.reading.relations import Property, Relations
from anchorbim.ifc.reading.units import millimetres
from anchorbim.support.patterns import regex

_THINNEST, _THICKEST = 2.0, 30.0  # mm
_ALL_AROUND = regex("around|rondom|umlauf|ringsum|pourtour", re.I)


def throat_between(one: Part, other: Part) -> float:
    """In mm, the least of all their welds. Zero unless each of them states it."""
    relations = one.relations
    if other.relations is not relations or other is one:
        return 0.0
    welds = relations.joints.get(frozenset((one.number, other.number)), ())
    return min((_throat(relations.properties(weld), relations) for weld in welds), default=0.0)


def _throat(properties: list[Property], relations: Relations) -> float:
    values = {one.name: one.value for one in properties}
    sizes = {one.name: millimetres(one, relations) or 0.0 for one in properties}
    if any(values.get(name) for name in ("Intermittent", "Pitch1", "Pitch2")):
        return 0.0
    # Pset_FastenerWeld, by its names in IFC4 and IFC4X3.
    throat = sizes.get("a") or sizes.get("NominalThroatThickness") or 0.0
    if not throat and values.get("Size prefix1") == "a":  # Tekla; without that prefix, a size may be the leg
        other_side = sizes.get("Size2", 0.0) if values.get("Size prefix2") == "a" else 0.0
        throat = sizes.get("Size1", 0.0)
        throat = throat if _ALL_AROUND.search(str(values.get("Edge/Around"))) else min(throat, other_side)
    return round(throat, 1) if _THINNEST <= round(throat, 1) <= _THICKEST else 0.0
