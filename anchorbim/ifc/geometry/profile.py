"""The areas that are extruded."""

from collections.abc import Sequence
from functools import cache
from math import acos, ceil, pi
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.geometry.placement import Floats, GeometryError
from anchorbim.ifc.geometry.rectangle import Bounds, Rectangle
from anchorbim.support.lazy import cached_property

SAGITTA = 0.1  # the most that a chord may lie off its arc


def circle_segments(radius: float) -> int:
    needed = pi / acos(1 - min(SAGITTA / radius, 1))
    return min(max(4 * ceil(needed / 4), 24), 1440)


def circle(radius: float) -> Floats:
    if not radius > 0:
        raise GeometryError("a radius is not positive")
    return radius * _unit_circle(circle_segments(radius))


@cache
def _unit_circle(segments: int) -> Floats:
    angles = np.linspace(0, 2 * pi, segments, endpoint=False)
    return np.column_stack((np.cos(angles), np.sin(angles)))


class Profile:
    """An area in the xy plane: its outline, then its holes."""

    def __init__(self, rings: Sequence[Floats]) -> None:
        if len(rings[0]) < 3:
            raise GeometryError("a profile has fewer than three points")
        self.rings = rings
        xs, ys = rings[0].T.tolist()
        self.bounds: Bounds = (min(xs), min(ys), max(xs), max(ys))
        self.rectangle, self._fills_bounds = None, False
        if len(rings) == 1 and len(xs) == 4:
            self.rectangle = Rectangle.of(list(zip(xs, ys, strict=True)))
            self._fills_bounds = self.rectangle is not None and len(set(xs)) == len(set(ys)) == 2

    @cached_property
    def area(self) -> BaseGeometry:
        holes = [shapely.linearrings(ring) for ring in self.rings[1:] if len(ring) > 2]
        area = cast(shapely.Polygon, shapely.polygons(self.rings[0], np.array(holes) if holes else None))
        return area if area.is_valid else shapely.make_valid(area, method="structure", keep_collapsed=False)

    @property
    def area_and_perimeter(self) -> tuple[float, float]:
        if self.rectangle is None:
            return self.area.area, self.area.length
        width, length = self.rectangle.size
        return width * length, 2 * (width + length)

    def contains(self, x: float, y: float) -> bool:
        x0, y0, x1, y1 = self.bounds
        if self._fills_bounds:
            return x0 <= x <= x1 and y0 <= y <= y1
        return bool(shapely.intersects_xy(self.area, x, y))
