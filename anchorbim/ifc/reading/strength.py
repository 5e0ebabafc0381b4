"""The concrete class that an element's properties, materials or names give."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from anchorbim.ifc.reading.materials import Material
from anchorbim.ifc.reading.parts import Part
from anchorbim.ifc.reading.relations import INPUT_SET, Property, Relations, of_material
from anchorbim.ifc.reading.units import pascals
from anchorbim.ifc.reading.vocabulary import says_concrete, substance
from anchorbim.ifc.step.attributes import attribute
from anchorbim.records.strength import ROUNDING
from anchorbim.records.strength_names import Reading, read_bare_number, read_strength, read_stress, weakness
from anchorbim.support.patterns import regex

_OF_CONCRETE = regex(
    r"(concrete|beton|hormig|calcestruzzo|бетон).*(class|klass|grade|strength|quali|kwali|g[uü]e?te|festig|sorte|type)"
    r"|(class|grade|resist|класс).*(concrete|b[eé]ton|hormig|calcestruzzo|бетон)|compressive.?strength|druckfestigkeit"
    r"|concrete.?compression|^f'?_?c'?k?$",
    re.I,
)
_OF_ANYTHING = regex(r"strength.?class|festigkeitsklasse|sterkteklasse|^grade$|materia+l|baustoff", re.I)
_NOT_FINAL = regex(r"lifting|release|transport|strip|early|initial|transfer|grout|topping|joint", re.I)
_US_UNIT = regex(r"\d ?[pk]si", re.I)
_read_material_name = lru_cache(maxsize=1024)(read_strength)


class Stated(NamedTuple):
    reading: Reading
    source: str


def stated_strength(part: Part, materials: Sequence[Material]) -> list[Stated]:
    """Every statement, the weakest first. Bare numbers count only where nothing names a class."""
    concrete = [material for material in materials if material.substance == "concrete"]
    stated = [*_in_materials(part, concrete), *_in_properties(part.properties, part.relations, part.global_id)]
    for material in materials:
        if material.substance in ("concrete", "unknown"):
            stated += _in_material_properties(material, part.relations)
    for place, label in part.labels.items():
        in_psi = concrete and _US_UNIT.search(label) and substance(label) == "concrete"
        reading = read_strength(label) if in_psi or says_concrete(label) else None
        if reading and (reading.note is None or not stated):
            stated.append(Stated(reading, f"{place} of {part.global_id}"))
    exact = [one for one in stated if one.reading.note is None]
    # C30 and 30 MPa agree with C30/37, though on their own they would be read one or two classes lower.
    agreeing = [one for one in stated if exact and _may_mean(one.reading, exact[0].reading)]
    return sorted((one for one in stated if one not in agreeing), key=lambda one: weakness(one.reading.name))


def _may_mean(converted: Reading, exact: Reading) -> bool:
    return bool(converted.note) and converted.at_most + ROUNDING >= weakness(exact.name).f_ck


def _in_materials(part: Part, materials: Sequence[Material]) -> Iterator[Stated]:
    for material in materials:
        if reading := _read_material_name(material.name):
            yield Stated(reading, f"material {material.name!r} of {part.global_id}")


def _in_material_properties(material: Material, relations: Relations) -> Iterator[Stated]:
    owner = f"material {material.name!r}"
    for properties in (
        relations.material_properties.get(material.entity.id(), ()) if material.entity is not None else ()
    ):
        yield from _in_properties(of_material(properties), relations, owner)
        value = attribute(properties, "CompressiveStrength")
        if isinstance(value, float) and (reading := _of_number(value, relations.unit_scale("PRESSUREUNIT"))):
            yield Stated(reading, f"CompressiveStrength of {owner}")


def _in_properties(properties: Sequence[Property], relations: Relations, owner: str) -> Iterator[Stated]:
    for one in properties:
        if not _may_name_class(one.name):
            continue
        of_concrete, value, reading = _OF_CONCRETE.search(one.name), one.value, None
        if isinstance(value, str) and (of_concrete or substance(value) == "concrete"):
            is_figure = of_concrete and re.fullmatch(r"\d{4}", value.strip())
            reading = read_bare_number(float(value)) if is_figure else read_strength(value)
        elif of_concrete and type(value) in (int, float) and isinstance(value, int | float):
            reading = _of_number(value, pascals(one, relations))
        if reading and one.set_name != INPUT_SET:
            yield Stated(reading, f"property {one.set_name}.{one.name} of {owner}")


@lru_cache(maxsize=4096)
def _may_name_class(name: str) -> bool:
    return bool(_OF_CONCRETE.search(name) or _OF_ANYTHING.search(name)) and not _NOT_FINAL.search(name)


def _of_number(value: float, unit_in_pascals: float | None) -> Reading | None:
    if unit_in_pascals is None:
        return read_bare_number(value)
    return read_stress(value * unit_in_pascals / 1e6, unit_in_pascals / 1e6)
