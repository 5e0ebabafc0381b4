"""One connected piece of a cut through a shape, with its holes."""

from math import dist, hypot
from typing import NamedTuple

import numpy as np
import shapely

from anchorbim.ifc.geometry.placement import Point
from anchorbim.ifc.geometry.rectangle import Rectangle
from anchorbim.support.lazy import cached_property

_MOST_OVAL = 1.16  # a hexagon across its corners and its flats
_STRAIGHT = 0.12  # mm; a point that lies this near to a straight edge is no corner


class Opening(NamedTuple):
    area: shapely.Polygon
    x: float
    y: float
    width: float
    length: float
    is_round: bool  # coarse exports draw a round hole with as few as four corners

    @property
    def diameter(self) -> float:
        """Across the corners of a round hole, and across a slot."""
        return self.length if self.is_round else self.width

    def surrounds(self, x: float, y: float) -> bool:
        off = 2 * hypot(x - self.x, y - self.y)
        return off < self.width or (off < self.length and bool(shapely.intersects_xy(self.area, x, y)))


class Section:
    def __init__(self, area: shapely.Polygon) -> None:
        self.area = area

    @cached_property
    def holes(self) -> list[Opening]:
        return [_opening(ring) for ring in self.area.interiors]

    @cached_property
    def filled(self) -> shapely.Polygon:
        return shapely.Polygon(self.area.exterior) if self.holes else self.area

    @cached_property
    def size(self) -> tuple[float, float]:
        """Width and length."""
        return width_and_length(self.filled)

    @property
    def surface(self) -> float:
        """In mm², without the holes."""
        return self.area.area

    @property
    def inner_point(self) -> Point:
        point = self.area.representative_point()
        return point.x, point.y

    @property
    def breadth(self) -> float:
        """Its width, or less where it is narrow and bent."""
        return min(self.size[0], 4 * self.filled.area / self.filled.length)

    @cached_property
    def corners(self) -> list[Point]:
        return [(x, y) for x, y in shapely.get_coordinates(self.filled.simplify(_STRAIGHT))[:-1].tolist()]

    @cached_property
    def centroid(self) -> Point:
        centroid = self.filled.centroid
        return centroid.x, centroid.y

    def hole_at(self, x: float, y: float) -> Opening | None:
        for hole in self.holes:
            if hole.surrounds(x, y):
                return hole
        return None

    def contains(self, x: float, y: float) -> bool:
        return bool(shapely.intersects_xy(self.area, x, y))

    @cached_property
    def _hull(self) -> shapely.geometry.base.BaseGeometry:
        return self.area.convex_hull

    def holds(self, x: float, y: float, diameter: float) -> bool:
        """Whether a rod runs through it, through a hole in it, or through a slot that is open to its edge."""
        room = max(1.5 * diameter, diameter / 2 + 25) if diameter else 0.0
        if hole := self.hole_at(x, y):
            return hole.width < 2 * room and hole.area.area < 2 * self.area.area  # and not a hollow section
        if self.contains(x, y):
            return True
        fullness = self.area.area / self._hull.area
        if not shapely.intersects_xy(self._hull, x, y) or fullness < 0.5:
            return False
        nearest = shapely.get_coordinates(shapely.shortest_line(self.area, shapely.Point(x, y)))[0]
        gap = dist(nearest, (x, y))
        return (gap < room / 2 and fullness >= 0.7) or (gap < room and self._is_slot_at(x, y, room))

    def _is_slot_at(self, x: float, y: float, room: float) -> bool:
        """Whether there is steel on two opposite sides of a point, for a washer to bear on."""
        angles = np.linspace(0, np.pi, 12, endpoint=False)
        dx, dy = room * np.cos(angles), room * np.sin(angles)
        rays = [
            shapely.linestrings([[(x, y), end] for end in zip(x + s * dx, y + s * dy, strict=True)]) for s in (1, -1)
        ]
        return bool(shapely.intersects(self.area, np.array(rays)).all(axis=0).any())


class RectangularSection(Section):
    """An ordinary plate or flange, which is measured without a polygon."""

    def __init__(self, rectangle: Rectangle) -> None:
        self._rectangle, self.holes = rectangle, []
        self.size, self.corners, self.centroid = rectangle.size, list(rectangle.corners), rectangle.centre

    @cached_property
    def area(self) -> shapely.Polygon:  # type: ignore[override]
        return shapely.polygons(self.corners)

    @property
    def surface(self) -> float:
        return self.size[0] * self.size[1]

    @property
    def inner_point(self) -> Point:
        return self.centroid

    @property
    def breadth(self) -> float:
        return self.size[0]

    def contains(self, x: float, y: float) -> bool:
        return self._rectangle.distance(x, y) <= 0

    def holds(self, x: float, y: float, diameter: float) -> bool:
        return self.contains(x, y)


def _opening(ring: shapely.LinearRing) -> Opening:
    area = shapely.polygons(ring)
    centre = area.centroid
    x, y = shapely.get_coordinates(centre)[0].tolist()
    farthest = float(np.hypot(*(shapely.get_coordinates(ring) - (x, y)).T).max())
    width, length = 2 * ring.distance(centre), 2 * farthest
    return Opening(area, x, y, width, length, length < _MOST_OVAL * width or _is_regular(ring))


def _is_regular(ring: shapely.LinearRing) -> bool:
    """Whether it is a square or a pentagon with equal sides and angles."""
    corners = shapely.get_coordinates(ring.simplify(0.1))[:-1]
    sides, radii = np.hypot(*(corners - np.roll(corners, 1, axis=0)).T), np.hypot(*(corners - corners.mean(axis=0)).T)
    return len(corners) in (4, 5) and max(np.ptp(sides) / sides.max(), np.ptp(radii) / radii.max()) < 0.03


def width_and_length(area: shapely.geometry.base.BaseGeometry) -> tuple[float, float]:
    """The sides of the smallest rectangle around an area."""
    a, b, c = shapely.get_coordinates(shapely.oriented_envelope(area))[:3].tolist()
    width, length = sorted((dist(a, b), dist(b, c)))
    return width, length
