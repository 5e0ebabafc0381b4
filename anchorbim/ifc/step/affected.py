"""Which elements of a model depend on a damaged entity."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

import ifcopenshell
from ifcopenshell import entity_instance

from anchorbim.ifc.step.attributes import attribute, entities_in
from anchorbim.support.patterns import regex

# Elements that are never a plate, an anchor or concrete.
UNREAD_ELEMENTS = (
    "IfcVirtualElement",
    "IfcDoor",
    "IfcWindow",
    "IfcFlowSegment",
    "IfcFlowFitting",
    "IfcGeographicElement",
    "IfcTendonAnchor",
)
_UNREAD_CLASSES = regex(
    r"IFC(?:OWNERHISTORY|PERSON|PERSONANDORGANIZATION|ORGANIZATION|APPLICATION|ACTORROLE|(?:POSTAL|TELECOM)ADDRESS"
    r"|COLOURRGB(?:LIST)?|INDEXEDCOLOURMAP|SURFACESTYLE\w*|\w*TEXTURE\w*|TEXT(?:STYLE|LITERAL)\w*|STYLED\w+"
    r"|PRESENTATION(?:LAYER|STYLE)\w+|MATERIALDEFINITIONREPRESENTATION|CURVESTYLE\w*|FILLAREASTYLE\w*|DRAUGHTING\w+"
    r"|ANNOTATION\w*|QUANTITY\w+|ELEMENTQUANTITY|SPACE(?:TYPE)?|ZONE|RELSPACEBOUNDARY\w*|ALIGNMENT\w*|SHAPEASPECT"
    r"|(?:DOOR|WINDOW)(?:|STANDARDCASE|STYLE|TYPE|\w+PROPERTIES)|(?:FLOW|PIPE|DUCT|CABLE\w*)(?:SEGMENT|FITTING)(?:TYPE)?"
    r"|DISTRIBUTIONPORT|RELCONNECTSPORT\w+|DOCUMENT\w+|CLASSIFICATION\w*|RELASSOCIATES(?:DOCUMENT|CLASSIFICATION))"
)
_DRAWINGS = ("axis", "footprint", "box", "annotation", "profile", "clearance", "cog", "lighting")
_OF_THE_WHOLE_MODEL = ("IfcProject", "IfcRepresentationContext", "IfcCoordinateOperation")

Aspect = Literal["place", "shape", "data"]  # what an element loses


@dataclass
class Affected:
    elements: set[str] = field(default_factory=set)  # GlobalIds
    shapes: set[str] = field(default_factory=set)  # those of them that lose a part of their shape
    anywhere: bool = False  # what is lost could be at any place in the model

    def __bool__(self) -> bool:
        return self.anywhere or bool(self.elements)

    def add(self, other: "Affected") -> None:
        self.elements |= other.elements
        self.shapes |= other.shapes
        self.anywhere |= other.anywhere


def is_unread(ifc_class: str) -> bool:
    """Whether no check depends on entities of this class, which is given in upper case."""
    return bool(_UNREAD_CLASSES.fullmatch(ifc_class))


def name_of(element: entity_instance) -> str:
    """Its GlobalId, or its number if it has none."""
    global_id = element.get_argument(0)
    return (global_id.strip() if isinstance(global_id, str) else "") or f"#{element.id()}"


def affected_by(file: ifcopenshell.file, damaged: Iterable[tuple[int, Aspect]]) -> Affected:
    """Follow each damaged entity, given by its number, up to the elements that use it."""
    found, seen = Affected(), set(damaged)
    waiting = list(seen)
    while waiting and not found.anywhere:
        number, aspect = waiting.pop()
        try:
            following = {(one.id(), how) for one, how in _visit(file, file.by_id(number), aspect, found)}
        except (AttributeError, RuntimeError, TypeError):  # it is too damaged to follow
            return Affected(anywhere=True)
        waiting += following - seen
        seen |= following
    return found


def _visit(
    file: ifcopenshell.file, entity: entity_instance, aspect: Aspect, found: Affected
) -> Iterator[tuple[entity_instance, Aspect]]:
    """Record the entity if it is an element, and yield those that depend on it."""
    kind = entity.is_a()
    if is_unread(kind.upper()) or any(map(entity.is_a, UNREAD_ELEMENTS)) or _is_drawing(entity):
        return
    if any(map(entity.is_a, _OF_THE_WHOLE_MODEL)) or kind.startswith("IfcStructural"):  # the latter may hold loads
        found.anywhere = True
    elif entity.is_a("IfcFeatureElementSubtraction"):
        yield from ((relation, "shape") for relation in entity.VoidsElements if aspect != "data")
    elif entity.is_a("IfcElement"):
        found.anywhere |= aspect == "place"
        found.elements.add(name_of(entity))
        if aspect == "shape":
            found.shapes.add(name_of(entity))
        # Parts take their whole's openings, material and inputs.
        yield from ((part, aspect) for one in entity.IsDecomposedBy for part in entities_in(one.RelatedObjects))
    elif entity.is_a("IfcProduct"):
        places_elements = kind == "IfcGrid" and aspect != "data" and bool(file.by_type("IfcGridPlacement"))
        found.anywhere |= places_elements or (kind == "IfcSite" and aspect == "data" and file.schema == "IFC2X3")
    elif entity.is_a("IfcRelVoidsElement"):
        yield from ((host, "shape") for host in entities_in(entity.RelatingBuildingElement))
    elif entity.is_a("IfcRelDefines") or entity.is_a("IfcRelAssociates"):
        related = entities_in(attribute(entity, "RelatedObjects"))
        yield from ((one, "data") for one in related if file.schema == "IFC2X3" or not one.is_a("IfcProject"))
    elif entity.is_a("IfcRelContainedInSpatialStructure"):  # settings may choose plates by their storey
        yield from ((one, "data") for one in entities_in(entity.RelatedElements))
    elif entity.is_a("IfcMaterialProperties"):
        yield from ((material, "data") for material in entities_in(entity.Material))
    elif not entity.is_a("IfcRelationship"):
        how: Aspect = "place" if entity.is_a("IfcObjectPlacement") else aspect
        yield from ((user, how) for user in file.get_inverse(entity))


def _is_drawing(entity: entity_instance) -> bool:
    return entity.is_a() == "IfcShapeRepresentation" and str(entity.RepresentationIdentifier).casefold() in _DRAWINGS
