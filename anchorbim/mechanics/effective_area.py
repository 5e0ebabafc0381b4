"""The forces on a plate that presses only within a distance c of its walls. Each load has its own c.

Points are measured from the anchors' centroid, and a load is (N, ∫ x dN, ∫ y dN) in kN and kN·mm.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.base_section import base_section
from anchorbim.mechanics.bearing import PlaneBearing
from anchorbim.mechanics.contact_area import ContactArea, Plane, Point, side_planes
from anchorbim.mechanics.even_pressure import centred_part
from anchorbim.mechanics.footprint import SQUARE_CORNER, grown
from anchorbim.mechanics.forces import Distribution
from anchorbim.mechanics.grown_walls import grown_walls
from anchorbim.mechanics.rigid_plate import E_CONCRETE
from anchorbim.records.attachment import Attachment
from anchorbim.support.lazy import cached_property

_NOISE = 1e-5  # of the largest force; a smaller one is none
_TOUCHING = 1e-3  # mm
_TOWARDS = 1e-5  # mm; a lever that comes less near to a flange runs along it
_SHORTEST_LEVER = 0.5  # of the elastic one
_HALVINGS = 10


class Forces(NamedTuple):
    """One way in which anchors and concrete hold each load."""

    tension: Floats  # for each load and anchor, kN
    compression: Floats  # kN
    area: Floats  # mm²; the part of the effective area that is centred on the compression


class Solution(NamedTuple):
    elastic: Forces  # as under a rigid plate that has the shape of the effective area
    plastic: Forces  # with the compression under the walls; the elastic ones where it cannot stand there


class EffectiveArea:
    """`rigid` are the forces under the whole plate, which must lie on concrete."""

    def __init__(self, attachment: Attachment, rigid: Distribution, anchors: Floats) -> None:
        assert rigid.contact_area is not None
        self._whole, self._walls = rigid.contact_area, grown_walls(attachment)
        self._origin = x0, y0 = rigid.centroid.tolist()
        self._arms: list[Point] = (anchors - rigid.centroid).tolist()
        self._plate_sides = side_planes(self._whole.hull)
        # The seat is the hull of the walls, as far as they stand over concrete.
        self._seat: Sequence[Point] = [(x - x0, y - y0) for x, y in self._walls.hull]
        self._is_plain = self._whole.is_convex and all(_is_within(self._plate_sides, *at) for at in self._seat)
        if not self._is_plain:
            over_concrete = shapely.MultiPolygon(shapes.polygons(self._steel & self._whole.shape))
            self._seat = [] if over_concrete.is_empty else ContactArea.of(over_concrete).hull
        self._seat_sides = side_planes(self._seat) if self._seat else []
        section = base_section(attachment)
        self._flanges = side_planes([(x - x0, y - y0) for x, y in section.flanges]) if section else []

    def can_hold(self, loads: Floats) -> Flags:
        """Whether the anchors and the concrete under the walls can hold each load.

        They cannot where a plate pries on its far edge, as an angle does that is pulled by its leg.
        """
        if not self._seat:
            return np.zeros(len(loads), dtype=bool)
        if all(outside < 0 for outside, _, _ in self._seat_sides):  # the anchors' centroid lies under the walls
            return np.ones(len(loads), dtype=bool)
        size = np.abs(loads).max(axis=1, keepdims=True)
        return (loads @ self._tilts.T <= _NOISE * size).all(axis=1)

    def region(self, c: float) -> ContactArea:
        """The effective area."""
        if self._is_plain and c < self._walls.up_to:
            rings = self._walls.rings(c, *self._origin)
            if c * SQUARE_CORNER > self._least_overhang:
                for side in self._plate_sides:
                    rings = [part for ring in rings if (part := shapes.clipped(ring, *side))]
            return ContactArea.inside(rings)
        area = grown(self._steel, c)
        if not self._whole.shape.covers(area):
            area &= self._whole.shape
        # Steel beyond an opening is no cantilever of the walls.
        if not isinstance(area, shapely.Polygon):
            area = shapely.MultiPolygon([each for each in shapes.polygons(area) if each.intersects(self._steel)])
        return ContactArea.of(area)

    def overhang(self, up_to: float) -> float:
        """How far in mm the plate reaches beyond the walls at most, if that is less than `up_to`."""
        return min(self._overhang, up_to) if self._covers_plate(up_to) else up_to

    def solve(self, stress_area: float, loads: Floats, c: Floats) -> Solution:
        """Raises `ArithmeticError` if a load does not converge."""
        plates: dict[float, PlaneBearing] = {}
        found: list[float] = []
        for load, reach in zip(loads.tolist(), c.round(6).tolist(), strict=True):
            if reach not in plates:
                plates[reach] = PlaneBearing(self._arms, stress_area, self.region(reach), E_CONCRETE)
            found += self._solved(plates[reach], load)
        table = np.array(found).reshape(len(loads), -1)
        force, area, share, plastic_force, plastic_area = table.T[:5]
        tension = table[:, 5:]
        return Solution(Forces(tension, force, area), Forces(tension * share[:, None], plastic_force, plastic_area))

    def _solved(self, plate: PlaneBearing, load: Sequence[float]) -> tuple[float, ...]:
        """The elastic compression and area; the plastic share of the tension, compression and area; the tensions."""
        a, b, c, force, x, y, converged = plate.under(*load)
        if not converged:
            raise ArithmeticError("the forces on the effective area did not converge")
        tension = [plate.anchor_area * (a + b * u + c * v) for u, v in self._arms]
        noise = _NOISE * max(force, *tension)
        tension = [each if each > noise else 0.0 for each in tension]
        if force <= noise:  # a load that does not press is given the whole area
            return 0.0, plate.contact.area, 1.0, 0.0, plate.contact.area, *tension
        area = centred_part(plate.contact, x, y).area
        if not (any(tension) and (slid := self._under_the_walls(tension, force, x, y))):
            return force, area, 1.0, force, area, *tension
        share, plastic_force, x, y = slid
        return force, area, share, plastic_force, centred_part(plate.contact, x, y).area, *tension

    def _under_the_walls(
        self, tension: Sequence[float], force: float, x: float, y: float
    ) -> tuple[float, float, float, float] | None:
        """The compression slides along its lever until no anchor is needed, or to a flange (EN 1993-1-8, 6.2.8.3).

        Its moment about the tension stays the same, and the anchors keep their shares. This gives the share of the
        tension that is left, and the compression with its place. None if that would not be under the walls.
        """
        total, pull_x, pull_y = sum(tension), 0.0, 0.0
        for each, (u, v) in zip(tension, self._arms, strict=True):
            pull_x, pull_y = pull_x + u * each / total, pull_y + v * each / total
        lever_x, lever_y, pressing = x - pull_x, y - pull_y, force - total
        without_anchors = force / max(pressing, _NOISE * total) if pressing > 0.0 else math.inf
        to_flange = math.inf
        for a, b, c in self._flanges:
            if (approach := b * lever_x + c * lever_y) > _TOWARDS:
                to_flange = min(to_flange, -(a + b * pull_x + c * pull_y) / approach)
        stretch = min(without_anchors, max(to_flange, _SHORTEST_LEVER))
        x, y = pull_x + stretch * lever_x, pull_y + stretch * lever_y
        if stretch == math.inf or not _is_within(self._seat_sides, x, y):
            return None
        return (force / stretch - pressing) / total if stretch < without_anchors else 0.0, force / stretch, x, y

    def _covers_plate(self, c: float) -> bool:
        if self._is_plain and c < self._walls.up_to:
            return self.region(c).area > self._whole.area - shapes.SLIVER
        return bool(grown(self._steel, c).covers(self._whole.shape))

    @cached_property
    def _steel(self) -> BaseGeometry:
        return shapely.transform(self._walls.steel, lambda points: points - self._origin)

    @cached_property
    def _tilts(self) -> Floats:
        """The planes (a, b, c) that lift the walls off the concrete and stretch no anchor, each through two points."""
        anchors = shapely.MultiPoint(self._arms).convex_hull
        if anchors.relate_pattern(shapely.Polygon(self._seat), "T********"):
            return np.zeros((0, 3))
        held = shapely.get_coordinates(anchors)
        points = np.insert(np.concatenate([self._seat, held]), 0, 1, axis=1)
        planes = np.cross(points[:, None], points).reshape(-1, 3)
        slopes = shapes.length(planes[:, 1:])
        planes = planes[slopes > _TOUCHING] / slopes[slopes > _TOUCHING, None]
        lift = planes @ points.T * np.repeat([1, -1], [len(self._seat), len(held)])
        return planes[(lift > -_TOUCHING).all(axis=1)]

    @cached_property
    def _least_overhang(self) -> float:
        return -max([a + b * x + c * y for a, b, c in self._plate_sides for x, y in self._seat])

    @cached_property
    def _overhang(self) -> float:
        low, high = 0.0, 2 * float(shapely.minimum_bounding_radius(self._whole.shape | self._steel))
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if self._covers_plate(middle) else (middle, high)
        return high


def _is_within(sides: Sequence[Plane], x: float, y: float) -> bool:
    return max([a + b * x + c * y for a, b, c in sides]) <= _TOUCHING
