"""Types: the groups of fastenings with the same plate, attachment, anchor pattern and product, however turned."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from anchorbim.ifc.geometry.rectangle import Rectangle
from anchorbim.records.attachment import Attachment
from anchorbim.records.case import ProductChoice
from anchorbim.records.naming import folded, is_generated, told_apart
from anchorbim.records.product import Product
from anchorbim.records.result import Outline, Region, Result
from anchorbim.records.shear_key import ShearKey
from anchorbim.records.steel_grades import DEFAULT_GRADE
from anchorbim.resolve.case import ResolvedFastening
from anchorbim.resolve.plans import LikePlans, Plan
from anchorbim.resolve.plate import plate_thickness
from anchorbim.resolve.shear_transfer import shear_values
from anchorbim.support.lazy import cached_property


@dataclass(frozen=True)
class Design:
    """What like fastenings have in common. Shapes are in plate axes."""

    anchors: Outline
    plate: Region | None
    thickness: float | None
    attached: tuple[Region, ...]
    product: Product | ProductChoice | None
    modelled: tuple[float | None, float | None] = (None, None)  # diameter and length, for anchors of no known product
    attachment: Attachment | None = None
    steel: str | None = None
    shear_key: ShearKey | None = None

    @classmethod
    def of(cls, result: Result) -> "Design":
        case, measured = result.case, result.measured
        product = result.product or (case.product if case else None)
        welded = (case.attachment, case.plate.steel, case.shear_key) if case and case.plate else (None, None, None)
        if measured:
            thickness = case.plate.thickness if case and case.plate else measured.plate_thickness
            plan = measured.anchors, measured.plate, thickness, measured.attached
            return cls(*plan, product, (measured.diameter, measured.embedded_length), *welded)
        if case is None or case.plate is None:
            return cls(case.anchors if case else (), None, None, (), product)
        plate = Region(outline=case.plate.outline, openings=case.plate.openings)
        return cls(case.anchors, plate, case.plate.thickness, (), product, (None, None), *welded)

    @cached_property
    def plan(self) -> Plan:
        return Plan(self.anchors, self.plate, self.attached, self.attachment, self.shear_key)

    @cached_property
    def name(self) -> str:
        return _name(self)

    @cached_property
    def key(self) -> Hashable:
        """Equal for like fastenings, and cheap to compare."""
        product = self.product
        if product is None:
            anchor: Hashable = tuple(size and round(size) for size in self.modelled)
        else:
            own_data = product.data.model_dump_json() if product.data and product.family == "custom" else ""
            names = (folded(name or "") for name in (product.family, product.variant, product.size))
            anchor = *names, product.h_ef and round(product.h_ef), own_data
        plate = self.plate is None, self.thickness and round(self.thickness, 1), self.steel or DEFAULT_GRADE
        key = self.shear_key and (_unseen_in_plan(self.shear_key.shape), round(self.shear_key.depth))
        return len(self.anchors), plate, anchor, _unseen_in_plan(self.attachment), key


def _unseen_in_plan(attachment: Attachment | None) -> Hashable:
    if attachment is None:
        return None
    sizes = sorted((round(wall.thickness, 1), round(wall.height or 0)) for wall in attachment.all_walls)
    return tuple(sizes), attachment.steel or DEFAULT_GRADE, attachment.weld


def type_names(designs: Sequence[Design]) -> list[str]:
    """The name of each design's type, such as "300x300x20 4xM16". Types of one size are told apart by their depth."""
    groups = _groups(designs)
    firsts = [designs[group[0]] for group in groups]
    names = told_apart([design.name for design in firsts], [[_depth(design)] for design in firsts])
    by_index = {index: name for group, name in zip(groups, names, strict=True) for index in group}
    return [by_index[index] for index in range(len(designs))]


def typed(fastenings: Sequence[ResolvedFastening]) -> tuple[ResolvedFastening, ...]:
    """All fastenings of a building, each with its type."""
    names = type_names([design_of(resolved) for resolved in fastenings])
    return tuple(replace(resolved, type=name) for resolved, name in zip(fastenings, names, strict=True))


def design_of(resolved: ResolvedFastening) -> Design:
    found = resolved.found
    plan = found.anchors, found.plate, plate_thickness(found, resolved.precedence), found.attached
    sizes, steel = (found.diameter, found.embedded_length), resolved.precedence.get("plate_steel", found.steel)
    key = shear_values(found, resolved.precedence).get("shear_key")
    welded = found.attachment, steel.value if steel else None, key.value if key else None
    return Design(*plan, resolved.product, sizes, *welded)


def with_types(results: Sequence[Result]) -> tuple[Result, ...]:
    """For results that were not typed together: those of several models, of a selection, or of typed-in cases."""
    names = type_names([Design.of(result) for result in results])
    return tuple(result.model_copy(update={"type": name}) for result, name in zip(results, names, strict=True))


def as_typed_in(results: Sequence[Result]) -> tuple[Result, ...]:
    """With labels and types. A case without a label is called by its id, or by its place if a program made that id."""
    names = [
        each.label or (f"case {number}" if is_generated(each.id) else each.id) for number, each in enumerate(results, 1)
    ]
    labels = told_apart(names, [])
    return with_types([each.model_copy(update={"label": label}) for each, label in zip(results, labels, strict=True)])


def _groups(designs: Sequence[Design]) -> list[list[int]]:
    """Indices, in the order of first appearance. Designs that are equal to the digit are compared only once."""
    groups: list[list[int]] = []
    exact: dict[Hashable, list[int]] = {}
    like: dict[Hashable, LikePlans] = defaultdict(LikePlans)
    for index, design in enumerate(designs):
        digits = design.key, design.anchors, design.plate, design.attached, design.attachment, design.shear_key
        if (group := exact.get(digits)) is None:
            group = exact[digits] = like[design.key].group_of(design.plan)
        if not group:
            groups.append(group)
        group.append(index)
    return groups


def _name(design: Design) -> str:
    diameter, _ = design.modelled
    size = (design.product and design.product.size) or (f"Ø{diameter:.0f}" if diameter else "")
    size = f"Ø{size}" if size.isdigit() else size
    anchors = f"{len(design.anchors)}x{size}" if size else "" if design.plate else f"{len(design.anchors)} anchors"
    return f"{_plate_size(design)} {anchors}".strip() if design.anchors or design.plate else "unmeasured"


def _plate_size(design: Design) -> str:
    if design.plate is None or len(design.plate.outline) < 3:
        return ""
    if rectangle := Rectangle.of(design.plate.outline):
        sides = sorted(rectangle.size, reverse=True)
    else:
        corners = shapely.get_coordinates(shapely.oriented_envelope(shapely.MultiPoint(design.plate.outline)))
        sides = sorted(np.hypot(*np.diff(corners[:3], axis=0).T), reverse=True)
    return "x".join(f"{size:.0f}" for size in (*sides, design.thickness) if size)


def _depth(design: Design) -> str:
    return f"/{design.product.h_ef:.0f}" if design.product and design.product.h_ef else ""
