"""Whether two fastenings look alike in plan, however they are turned. Lengths are mm, in plate axes."""

from collections.abc import Iterator, Sequence
from math import dist
from operator import sub
from typing import cast
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.geometry.rectangle import Rectangle
from anchorbim.mechanics.arrays import Floats
from anchorbim.records.attachment import Attachment
from anchorbim.records.base import Point
from anchorbim.records.result import Outline, Region
from anchorbim.records.shear_key import ShearKey
from anchorbim.support.lazy import cached_property

_SAME = 1.0  # like plates differ by less, through rounding and the facets of curves
_SAME_SIZE = _SAME + 1e-6


class Plan:
    """The anchors, the plate and what is welded on it, around the centre of the plate."""

    def __init__(
        self,
        anchors: Outline,
        plate: Region | None,
        attached: Sequence[Region],
        attachment: Attachment | None,
        shear_key: ShearKey | None,
    ) -> None:
        self._anchors, self._plate, self._attached = anchors, plate, attached
        self._attachment, self._shear_key = attachment, shear_key
        self._compared: WeakKeyDictionary[Plan, bool] | None = None

    @cached_property
    def _centre(self) -> Point:
        if self._plate and not self._plate.openings and (rectangle := Rectangle.of(self._plate.outline)):
            return rectangle.centre
        plate = self._plate_area
        centre = (shapely.MultiPoint(self._anchors) if plate.is_empty else plate).centroid
        return (0.0, 0.0) if centre.is_empty else (centre.x, centre.y)

    @cached_property
    def _plate_area(self) -> BaseGeometry:
        return _area([self._plate] if self._plate else [])

    @cached_property
    def sizes(self) -> tuple[float, ...]:
        """Like plans agree in all of them, and most unlike ones differ in some. They need no drawing."""
        outline = self._plate.outline if self._plate else ()
        return *_hull_from(self._centre, self._anchors), *_hull_from(self._centre, outline)

    @cached_property
    def _shapes(self) -> NDArray[np.object_]:
        walls = self._attachment.all_walls if self._attachment else ()
        mid_lines = shapely.MultiLineString([(wall.start, wall.end) for wall in walls])
        # A model's footprint is the better guide: the corners of a tube's ring do not turn with the plate.
        welded = _lines(_area(self._attached)) if self._attached else mid_lines
        of_key = self._shear_key.in_plan.walls if self._shear_key else ()
        key = shapely.MultiLineString([(wall.start, wall.end) for wall in of_key])
        shapes = shapely.MultiPoint(self._anchors), _lines(self._plate_area), welded, key
        return shapely.transform(np.array(shapes, object), lambda points: points - self._centre)

    @cached_property
    def _points(self) -> list[Floats]:
        return [shapely.get_coordinates(shape) for shape in self._shapes]

    @cached_property
    def _reaches(self) -> Floats:
        return np.array([np.hypot(*points.T).max() if len(points) else -10 * _SAME for points in self._points])

    def is_like(self, other: "Plan") -> bool:
        """The answer is kept, since the workbench asks again after every change."""
        if self._compared is None:
            self._compared = WeakKeyDictionary()
        if other not in self._compared:
            self._compared[other] = self._covers(other)
        return self._compared[other]

    def _covers(self, other: "Plan") -> bool:
        if np.abs(self._reaches - other._reaches).max() > _SAME:
            return False
        present = ~shapely.is_empty(self._shapes)
        return not present.any() or any(
            shapely.hausdorff_distance(_turned(self._shapes[present], angle), other._shapes[present]).max() <= _SAME
            for angle in self._angles_to(other)
        )

    def _angles_to(self, other: "Plan") -> Iterator[float]:
        """Each turn that brings an outermost point of ours onto one of the other's."""
        yield 0.0
        for ours, theirs, reach in zip(self._points, other._points, self._reaches, strict=True):
            if reach > _SAME:
                x, y = ours[np.hypot(*ours.T).argmax()]
                outermost = theirs[np.hypot(*theirs.T) >= reach - _SAME]
                yield from np.arctan2(outermost[:, 1], outermost[:, 0]) - np.arctan2(y, x)


class LikePlans:
    """The first plan of each group of like ones. A search by sizes spares comparing each with every other."""

    def __init__(self) -> None:
        self._groups: list[tuple[Plan, list[int]]] = []
        self._by_reach: dict[int, list[int]] = {}  # by the first size, in steps of what like plans may differ by

    def group_of(self, plan: Plan) -> list[int]:
        """That of the first plan that it is like, or else a new and empty one."""
        step = int(plan.sizes[0] // _SAME_SIZE)
        for number in sorted([one for near in (step - 1, step, step + 1) for one in self._by_reach.get(near, ())]):
            first, group = self._groups[number]
            if max(map(abs, map(sub, plan.sizes, first.sizes))) <= _SAME_SIZE and plan.is_like(first):
                return group
        self._by_reach.setdefault(step, []).append(len(self._groups))
        self._groups.append((plan, []))
        return self._groups[-1][1]


def _hull_from(centre: Point, points: Outline) -> tuple[float, float]:
    """How far their hull lies from the centre, at most and at least. The least is 0 if the centre is outside."""
    if not points:
        return 0.0, 0.0
    most = max([dist(centre, point) for point in points])
    # An outline lists its corners in a ring, and a pattern its anchors in rows.
    if rectangle := Rectangle.of(points) or Rectangle.of((*points[:2], *points[:1:-1])):
        return most, max(-rectangle.distance(*centre), 0.0)
    hull, point = shapely.multipoints(points).convex_hull, shapely.Point(centre)
    return most, hull.exterior.distance(point) if isinstance(hull, shapely.Polygon) and hull.contains(point) else 0.0


def _area(regions: Sequence[Region]) -> BaseGeometry:
    polygons = [shapely.Polygon(each.outline, each.openings) for each in regions if len(each.outline) > 2]
    if len(polygons) == 1 and polygons[0].is_valid:
        return polygons[0]
    return shapely.union_all(shapely.make_valid(polygons)) if polygons else shapely.Polygon()


def _lines(area: BaseGeometry) -> BaseGeometry:
    rings = shapely.get_rings(shapely.get_parts(area))
    return cast(BaseGeometry, shapely.multilinestrings(rings)) if len(rings) else shapely.MultiLineString()


def _turned(shapes: NDArray[np.object_], angle: float) -> NDArray[np.object_]:
    cos, sin = np.cos(angle), np.sin(angle)
    return shapely.transform(shapes, lambda points: points @ ((cos, sin), (-sin, cos)))
