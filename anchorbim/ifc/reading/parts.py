"""An element of a model, and the bodies that it consists of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from anchorbim.ifc.geometry.placement import Placement, Vector
from anchorbim.ifc.geometry.solid import Solid
from anchorbim.ifc.reading.materials import Material, Materials
from anchorbim.ifc.reading.placements import Entity
from anchorbim.ifc.reading.relations import Property, Relations, TypeTexts, text
from anchorbim.ifc.reading.vocabulary import Hint, Substance, hints
from anchorbim.ifc.step.attributes import attribute
from anchorbim.support.lazy import cached_property

_UNTYPED = TypeTexts()
_NO_TYPE = ("", "NOTDEFINED", "USERDEFINED")


class Part:
    def __init__(
        self, entity: Entity, relations: Relations, its_type: Entity, materials: Materials, siblings: "dict[int, Part]"
    ) -> None:
        self._siblings = siblings  # all parts of its model, by their entity's id
        self.entity, self.relations, self.type, self.materials = entity, relations, its_type, materials
        self.number: int = entity.id()
        self.ifc_class: str = entity.is_a()
        self.global_id = text(entity.get_argument(0)) or f"#{self.number}"
        self.name = text(entity.get_argument(2))
        self.is_fastener = self.ifc_class == "IfcMechanicalFastener"
        self._of_type = _UNTYPED if its_type is None else relations.type_texts(its_type)

    def __str__(self) -> str:
        return (
            f"{self.ifc_class} {self.name!r} ({self.global_id})" if self.name else f"{self.ifc_class} {self.global_id}"
        )

    @property
    def project(self) -> Placement:
        """The axes of its model in the building's coordinates."""
        return self.relations.position

    @property
    def whole(self) -> "Part | None":
        """The element that this one is a part of."""
        parent = self.relations.parents.get(self.number)
        return None if parent is None else self._siblings.get(parent.id())

    @property
    def tag(self) -> str:
        return text(self.entity.get_argument(7))

    @property
    def type_name(self) -> str:
        return self._of_type.name

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """Its texts by where they stand, the most telling first."""
        get = self.entity.get_argument
        return _labels(self.name, text(get(4)), text(get(3)), self._of_type)

    @cached_property
    def predefined_type(self) -> str:
        if (own := text(attribute(self.entity, "PredefinedType"))) not in _NO_TYPE:
            return own
        return "" if self._of_type.predefined_type in _NO_TYPE else self._of_type.predefined_type

    @cached_property
    def hints(self) -> Hint:
        return hints(" | ".join((*self.labels.values(), self.predefined_type)))

    @cached_property
    def properties(self) -> list[Property]:
        return self.relations.properties(self.entity)


@lru_cache(maxsize=1024)
def _labels(name: str, object_type: str, description: str, of_type: TypeTexts) -> Mapping[str, str]:
    labels = {"name": name, "type": of_type.name, "object type": object_type, "description": description}
    labels |= {"type description": of_type.description, "element type": of_type.element_type}
    return {place: label for place, label in labels.items() if label}


@dataclass(eq=False, slots=True)
class Body:
    """One solid of an element, in the building's coordinates."""

    solid: Solid
    part: Part
    substance: Substance
    materials: tuple[Material, ...] = ()
    bulky: bool = False  # thick enough to be what an anchor is set in
    doubt: str = ""  # why it may not be what `substance` says

    @property
    def is_base(self) -> bool:
        return self.bulky and self.substance not in ("steel", "soft", "screed", "grout")

    @property
    def named_concrete(self) -> bool:
        """Too thin to be a base, though its material says concrete."""
        return self.substance == "unknown" and any(material.substance == "concrete" for material in self.materials)

    @property
    def may_be_steel(self) -> bool:
        return self.substance == "steel" or (self.substance == "unknown" and not self.bulky)


class Failure(NamedTuple):
    """An element whose geometry is missing or cannot be built."""

    part: Part
    reason: str
    box: tuple[Vector, Vector] | None  # roughly where it is
    substance: Substance


@dataclass
class Contents:
    """What has been read from models."""

    parts: list[Part] = field(default_factory=list)
    bodies: list[Body] = field(default_factory=list)
    bars: list[Body] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    # Where the elements lie whose shapes lost an entity, by GlobalId. None for one that could be anywhere.
    damaged: dict[str, tuple[Vector, Vector] | None] = field(default_factory=dict)
