"""What there is to draw of a result: its case where it has one, else what the model shows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import shapely

from anchorbim.mechanics.footprint import footprint
from anchorbim.records.attachment import Attachment, Wall
from anchorbim.records.case import Concrete, Load, Neighbour
from anchorbim.records.legs import MeasuredLeg
from anchorbim.records.result import Check, Measured, Outline, Region, Result
from anchorbim.records.shear_key import ShearKey
from anchorbim.reports import names, text
from anchorbim.reports.drawing.bars import stated_bars, tied_breakouts
from anchorbim.reports.drawing.face import Box, Face, Point, bounds, grown, within
from anchorbim.reports.units import Units
from anchorbim.support.lazy import cached_property

FAR = 3e7  # beyond any coordinate of a case
NOMINAL_DIAMETER = 12  # drawn where the model gives none
_EVERYWHERE = ((-FAR, -FAR), (FAR, -FAR), (FAR, FAR), (-FAR, FAR))


@dataclass
class Scene:
    """Lengths are mm in plate axes. What is unknown is None or empty."""

    anchors: Outline
    units: Units = Units.SI  # in which it is labelled
    plate: Sequence[Outline] = ()
    walls: Sequence[Wall] = ()
    footprint: Sequence[Outline] = ()  # of the attachment
    shear_key: ShearKey | None = None
    face: Face | None = None
    diameter: float | None = None
    depth: float | None = None
    depth_name: str = "embedded"
    kind: str = ""
    thickness: float | None = None
    plate_thickness: float | None = None
    stand_off: float = 0
    grouted: bool = False
    flush: bool = False
    load: Load | None = None
    in_tension: Sequence[bool] = ()
    bearing: Sequence[Region] = ()
    is_flexible: bool = False  # `bearing` is still that of a rigid plate
    breakouts: Sequence[Check] = ()
    neighbours: Sequence[Neighbour] = ()  # with their labels for ids
    neighbour_ids: Sequence[str] = ()
    legs: Sequence[MeasuredLeg] = ()
    is_reinforced: bool = False  # the case has supplementary bars
    stated_bars: Sequence[str] = ()
    stated: str = ""  # says what the settings give in place of the model

    @property
    def levels(self) -> tuple[float, float]:
        """The plate's underside and top."""
        thickness = self.plate_thickness or 0
        return (-thickness, 0) if self.flush else (self.stand_off, self.stand_off + thickness)

    @property
    def reach(self) -> float:
        """Edges up to this far from the anchors are brought into view."""
        return max(3 * (self.depth or 0), 400)

    @cached_property
    def window(self) -> Box:
        """What the plan shows."""
        points = [*self.anchors, *(self.plate[0] if self.plate else ())]
        nearby = grown(bounds(self.anchors or points), self.reach)
        for check in self.breakouts:
            points += points_of(check.breakout)
        for neighbour in self.neighbours:
            points += within(nearby, neighbour.anchors)
        if self.load:
            points += within(nearby, [self.load.at])
        if face := self.face:
            points += within(nearby, [gap.edge for gap in (*face.sides, face.nearest) if gap])
            for ring in (face.outline, *face.voids):
                points += within(nearby, ring)
        box = bounds(points)
        wide, high = box[2] - box[0], box[3] - box[1]
        size = max(wide, high, 160)
        # A slender window would leave no room for the anchors' numbers.
        dx, dy = (max(0.1 * size, (0.5 * size - extent) / 2, (200 - extent) / 2) for extent in (wide, high))
        return box[0] - dx, box[1] - dy, box[2] + dx, box[3] + dy


def points_of(regions: Iterable[Region]) -> list[Point]:
    return [point for region in regions for point in region.outline]


def scene_of(result: Result, units: Units = Units.SI) -> Scene | None:
    scene = _measured(result.measured) if result.measured else Scene(())
    scene.units = units
    if case := result.case:
        scene.anchors, scene.stated = case.anchors, names.stated_words(result)
        scene.neighbours = [
            each.model_copy(update={"id": names.neighbour_label(result, each.id)}) for each in case.neighbours
        ]
        scene.neighbour_ids = [each.id for each in case.neighbours]
        scene.face, scene.thickness = _face(case.concrete, case.anchors), case.concrete.thickness
        if plate := case.plate:
            scene.plate, scene.plate_thickness = (plate.outline, *plate.openings), plate.thickness
            scene.stand_off, scene.grouted, scene.flush = plate.stand_off, plate.grouted, plate.embedded
        scene.is_flexible, scene.shear_key = case.checks_plate, case.shear_key
        scene.is_reinforced, scene.stated_bars = case.reinforcement is not None, stated_bars(result, units)
        if case.attachment:
            scene.walls = walls = case.attachment.all_walls
            scene.footprint = footprint_rings(walls)
        if result.governing:
            scene.load = next((load for load in case.loads if load.name == result.governing.load), None)
    elif result.measured and (concrete := result.measured.concrete):
        scene.face = Face(concrete.outline, concrete.openings, scene.anchors)
    if product := result.product:
        scene.diameter, scene.kind = product.data.d_nom, product.data.kind
        scene.depth, scene.depth_name = product.h_ef, "h_ef"
    scene.in_tension = [force.n > 1e-6 for force in result.anchor_forces]
    scene.bearing = result.bearing.zone if result.bearing else ()
    scene.breakouts = tied_breakouts(result) or _breakouts(result)
    return scene if scene.anchors or scene.plate else None


def _measured(measured: Measured) -> Scene:
    return Scene(
        anchors=measured.anchors,
        plate=(measured.plate.outline, *measured.plate.openings) if measured.plate else (),
        footprint=[ring for region in measured.attached for ring in (region.outline, *region.openings)],
        diameter=measured.diameter,
        depth=measured.embedded_length,
        thickness=measured.thickness,
        plate_thickness=measured.plate_thickness,
        stand_off=measured.stand_off or 0,
        legs=measured.legs,
    )


@lru_cache(maxsize=256)
def footprint_rings(walls: tuple[Wall, ...]) -> tuple[Outline, ...]:
    rings = shapely.get_rings(shapely.get_parts(footprint(Attachment.model_construct(walls=walls))))
    return tuple(shapely.get_coordinates(ring)[:-1].tolist() for ring in rings)


def _face(concrete: Concrete, anchors: Outline) -> Face:
    """The concrete beyond each of the edges x_min to y_max is cut away as a void."""
    voids: list[Outline] = list(concrete.openings)
    for name, at in concrete.edges or ():
        if at is not None:
            beyond = FAR if name.endswith("max") else -FAR
            ring = ((at, -FAR), (beyond, -FAR), (beyond, FAR), (at, FAR))
            voids.append(ring if name.startswith("x") else tuple((y, x) for x, y in ring))
    return Face(concrete.outline or _EVERYWHERE, voids, anchors)


def _breakouts(result: Result) -> list[Check]:
    """The governing check's areas; where steel governs, those of the worst concrete check."""
    governing = text.governing_check(result)
    if not governing:
        return []
    if drawn := [check for check in (governing, *governing.parts) if check.breakout]:
        return drawn[:2]
    return sorted([check for check in result.checks if check.breakout], key=lambda check: -check.utilisation)[:1]
