"""What one model's relationships say about its elements, gathered in one pass each."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from anchorbim.ifc.geometry.placement import Placement
from anchorbim.ifc.reading.placements import Entity
from anchorbim.ifc.step.attributes import attribute, entities_in
from anchorbim.ifc.step.source import Model
from anchorbim.support.lazy import cached_property
from anchorbim.support.patterns import regex

OUR_RESULTS = "anchorbim_result"
INPUT_SET = "AnchorBIM_Input"
# Programs rename our sets, such as Pset_AnchorBIM_Input or AnchorBIM_Input(Type). Revit turns each property of a set
# that it imports into one named AnchorBIM_Input.N, in a set of its own.
_OUR_SET = r"(?:e?pset[\W_]*)?anchor[\W_]*bim[\W_]*(input|result)s?(?:[\W_]*(?:type|instance|\d+)[)\]]?)?"
_RENAMED = regex(_OUR_SET, re.I)
_FLATTENED = regex(_OUR_SET + r"[\s.:_/-]+(.+)", re.I)
_DEEPEST = 5  # complex properties in a damaged model may go in circles


class Property(NamedTuple):
    set_name: str
    name: str
    entity: Entity

    @property
    def nominal(self) -> Entity:
        """The typed value, or None if there is not exactly one."""
        if self.entity.is_a() == "IfcPropertySingleValue":
            return self.entity.get_argument(2)
        listed = self.entity.is_a() in ("IfcPropertyEnumeratedValue", "IfcPropertyListValue")
        values = self.entity.get_argument(2) if listed else None
        return values[0] if values and len(values) == 1 else None

    @property
    def value(self) -> object:
        return attribute(self.nominal, "wrappedValue")


class TypeTexts(NamedTuple):
    name: str = ""
    description: str = ""
    element_type: str = ""
    predefined_type: str = ""


class Relations:
    def __init__(self, model: Model, position: Placement) -> None:
        self.model, self.position = model, position
        self.types = self._all_by_related("IfcRelDefinesByType")
        self.materials = self._all_by_related("IfcRelAssociatesMaterial")
        self.parents = self._by_related("IfcRelNests", 5, 4) | self._by_related("IfcRelAggregates", 5, 4)
        self.wholes = {parent.id() for parent in self.parents.values()}
        self._openings = self._features("IfcRelVoidsElement")
        self._containers = self._by_related("IfcRelContainedInSpatialStructure", 4, 5)
        self._sets: dict[int, list[Property]] = {}
        self._of_types: dict[int, list[Property]] = {}
        self._type_texts: dict[int, TypeTexts] = {}
        self.unit_scale = cache(model.unit_scale)

    def _by_related(self, kind: str, many: int, one: int) -> dict[int, Entity]:
        found = {}
        for relation in self.model.file.by_type(kind):
            target, related = relation.get_argument(one), relation.get_argument(many)
            if hasattr(target, "is_a") and isinstance(related, tuple):
                found.update({entity.id(): target for entity in related if hasattr(entity, "id")})
        return found

    def _all_by_related(self, *kinds: str, many: int = 4, one: int = 5) -> dict[int, list[Entity]]:
        """The schema allows one for each element, but models have more, and each may say something else."""
        found: dict[int, list[Entity]] = {}
        for relation in (relation for kind in kinds for relation in self.model.file.by_type(kind)):
            if targets := entities_in(relation.get_argument(one)):
                for entity in entities_in(relation.get_argument(many)):
                    found.setdefault(entity.id(), []).extend(targets)
        return found

    @cached_property
    def _all_wholes(self) -> dict[int, set[int]]:
        """The schema allows one for each part, but a layer of a slab may also be listed in a pour."""
        wholes = self._all_by_related("IfcRelAggregates", "IfcRelNests", many=5, one=4)
        return {part: {whole.id() for whole in its_wholes} for part, its_wholes in wholes.items()}

    def _features(self, kind: str) -> dict[int, list[Entity]]:
        found: dict[int, list[Entity]] = {}
        for relation in self.model.file.by_type(kind):
            if hasattr(element := relation.get_argument(4), "id"):
                found.setdefault(element.id(), []).append(relation.get_argument(5))
        return found

    def ancestors(self, element: Entity) -> Iterator[Entity]:
        """The wholes and then the spaces that it is part of, from the inside out."""
        for _ in range(20):  # a damaged model may go in circles
            key = element.id()
            element = self.parents.get(key, self._containers.get(key))
            if element is None:
                return
            yield element

    def openings_in(self, number: int) -> list[Entity]:
        """An element's own, and those of every whole that it is a part of."""
        if not self._openings or number not in self._all_wholes:
            return self._openings.get(number, [])
        numbers = [number]
        for one in numbers:
            numbers += [whole for whole in self._all_wholes.get(one, ()) if whole not in numbers]
        return [opening for one in numbers for opening in self._openings.get(one, ())]

    def styles(self) -> dict[int, str]:
        """The names of items' surface styles."""
        found = {}
        for styled in self.model.file.by_type("IfcStyledItem"):
            item, styles = styled.get_argument(0), styled.get_argument(1)
            if hasattr(item, "id") and styles and hasattr(styles[0], "get_argument"):
                first = styles[0].get_argument(0)  # a name, or the styles of an assignment
                name = getattr(first[0], "Name", None) if isinstance(first, tuple) and first else first
                if isinstance(name, str):
                    found[item.id()] = name
        return found

    @cached_property
    def _definitions(self) -> dict[int, list[Entity]]:
        found: dict[int, list[Entity]] = {}
        for relation in self.model.file.by_type("IfcRelDefinesByProperties"):
            definition = relation.get_argument(5)
            several = getattr(definition, "is_a", str)() == "IfcPropertySetDefinitionSet"
            overriding = [relation] if relation.is_a() == "IfcRelOverridesProperties" else []
            for entity in entities_in(relation.get_argument(4)):
                found.setdefault(entity.id(), []).extend(
                    definition.wrappedValue if several else overriding or [definition]
                )
        return found

    def properties(self, element: Entity) -> list[Property]:
        """The element's own, then its type's. Our results from an earlier run are no evidence and are left out."""
        return self.own_properties(element) + self.type_properties(element)

    def own_properties(self, element: Entity) -> list[Property]:
        return [one for definition in self._definitions.get(element.id(), ()) for one in self._set(definition)]

    def type_properties(self, element: Entity) -> list[Property]:
        found = []
        for its_type in self.types.get(element.id(), ()):
            if (key := its_type.id()) not in self._of_types:
                sets = entities_in(attribute(its_type, "HasPropertySets"))
                self._of_types[key] = [one for each in sets for one in self._set(each)] + self.own_properties(its_type)
            found += self._of_types[key]
        return found

    def type_texts(self, its_type: Entity) -> TypeTexts:
        if (key := its_type.id()) not in self._type_texts:
            names = "Name", "Description", "ElementType", "PredefinedType"
            self._type_texts[key] = TypeTexts(*(text(attribute(its_type, name)) for name in names))
        return self._type_texts[key]

    def _set(self, definition: Entity) -> list[Property]:
        kind = definition.is_a() if hasattr(definition, "is_a") else ""
        if kind == "IfcRelOverridesProperties":
            overridden = definition.RelatingPropertyDefinition
            new = listed_properties(text(attribute(overridden, "Name")), definition.OverridingProperties)
            return [*new, *(one for one in self._set(overridden) if all(one.name != each.name for each in new))]
        if kind not in ("IfcPropertySet", "IfcElementQuantity"):
            return []
        key = definition.id()
        if key not in self._sets:
            name = text(definition.get_argument(2))
            # A quantity is no evidence, but one that was meant as an input must not be passed over.
            wanted = kind == "IfcPropertySet" or _RENAMED.fullmatch(name)
            self._sets[key] = listed_properties(name, definition.get_argument(len(definition) - 1)) if wanted else []
        return self._sets[key]

    @cached_property
    def material_properties(self) -> dict[int, list[Entity]]:
        """The IfcMaterialProperties of each material."""
        found: dict[int, list[Entity]] = {}
        for properties in self.model.file.by_type("IfcMaterialProperties"):
            if properties.Material is not None:
                found.setdefault(properties.Material.id(), []).append(properties)
        return found

    @cached_property
    def joints(self) -> dict[frozenset[int], list[Entity]]:
        """The welds and bolts between each pair of elements, by the numbers of those."""
        found: dict[frozenset[int], list[Entity]] = {}
        for joint in self.model.file.by_type("IfcRelConnectsWithRealizingElements"):
            ends = entities_in((attribute(joint, "RelatingElement"), attribute(joint, "RelatedElement")))
            pair = frozenset(end.id() for end in ends)
            found.setdefault(pair, []).extend(entities_in(attribute(joint, "RealizingElements")))
        return found


def listed_properties(set_name: str, entities: object, depth: int = 0) -> list[Property]:
    """Those of a set, without our own results. Our inputs come under the name INPUT_SET, however they are written."""
    if set_name.casefold().startswith(OUR_RESULTS):
        return []
    found, ours = [], _RENAMED.fullmatch(set_name)
    for entity in entities_in(entities):
        name = text(entity.get_argument(0))
        if entity.is_a() == "IfcComplexProperty" and depth < _DEEPEST:
            found += listed_properties(set_name if ours else name, entity.HasProperties, depth + 1)
        elif not (match := _FLATTENED.fullmatch(name) or ours):
            found.append(Property(set_name, name, entity))
        elif match[1].casefold() == "input":
            found.append(Property(INPUT_SET, name if match is ours else match[2], entity))
    return found


def of_material(properties: Entity) -> list[Property]:
    """The named properties in an IfcMaterialProperties of any schema."""
    entities = attribute(properties, "Properties") or attribute(properties, "ExtendedProperties")
    return listed_properties(text(attribute(properties, "Name")), entities)


def text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""
