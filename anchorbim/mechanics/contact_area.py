"""An area that can be pressed, and the moments of its part on one side of a straight line.

The solvers call this a few times for each load, on a handful of corners. Plain floats do that faster than arrays.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Floats
from anchorbim.support.lazy import cached_property

Point = tuple[float, float]
Plane = tuple[float, float, float]  # (a, b, c) of a + b x + c y
Moments = tuple[float, float, float, float, float, float]  # the integrals of 1, x, y, x², x y and y²

_ALL_OF = 1 - 1e-9


class Box(NamedTuple):
    """A rectangle, in axes whose x runs along (cos, sin)."""

    cos: float
    sin: float
    left: float
    right: float
    bottom: float
    top: float


class ContactArea:
    """`corners` run once around it, with the material on their left."""

    def __init__(self, corners: Sequence[Point]) -> None:
        self.corners = corners
        self.moments = moments_of(corners)
        self.area = self.moments[0]

    @classmethod
    def of(cls, shape: BaseGeometry) -> "ContactArea":
        area = cls.inside([ring[:-1].tolist() for ring in shapes.rings(shape)])
        area.shape = shape
        return area

    @classmethod
    def outlined(cls, outline: Sequence[Point]) -> "ContactArea":
        """The outline may run either way."""
        found = cls(outline)
        return found if found.area > 0 else cls(outline[::-1])

    @classmethod
    def inside(cls, rings: Sequence[Sequence[Point]]) -> "ContactArea":
        """Several rings become one, by a way to each and back that encloses nothing."""
        corners = [*rings[0]]
        for ring in rings[1:]:
            corners += (corners[0], *ring, ring[0])
        return cls(corners)

    def pressed_moments(self, a: float, b: float, c: float) -> Moments:
        """Of the part where a + b x + c y is negative."""
        return moments_of(shapes.clipped(self.corners, a, b, c))

    @property
    def section(self) -> Floats:
        """∫ p pᵀ dA with p = (1, x, y), which turns a plane of stress into its load."""
        area, x, y, xx, xy, yy = self.moments
        return np.array([(area, x, y), (x, xx, xy), (y, xy, yy)])

    @cached_property
    def shape(self) -> BaseGeometry:
        """For an area that has one ring, or that was made `of` a shape."""
        shape: Any = shapely.polygons(shapely.linearrings(self.corners))
        return shape

    @cached_property
    def box(self) -> Box:
        """The rectangle around it that runs along its first side."""
        (x0, y0), (x1, y1) = self.corners[:2]
        angle = math.atan2(y1 - y0, x1 - x0)
        cos, sin = math.cos(angle), math.sin(angle)
        along, left = [cos * x + sin * y for x, y in self.corners], [cos * y - sin * x for x, y in self.corners]
        return Box(cos, sin, min(along), max(along), min(left), max(left))

    @cached_property
    def is_rectangle(self) -> bool:
        _, _, left, right, bottom, top = self.box
        return self.area > _ALL_OF * (right - left) * (top - bottom)

    @cached_property
    def hull(self) -> Sequence[Point]:
        """The corners of its convex hull, anticlockwise from the lowest."""
        if not (self.is_rectangle and len(self.corners) == 4):
            return shapes.rings(shapely.linestrings(self.corners).convex_hull)[0][:-1].tolist()
        first = min(range(4), key=lambda index: self.corners[index][::-1])
        return [*self.corners[first:], *self.corners[:first]]

    @cached_property
    def is_convex(self) -> bool:
        return self.is_rectangle or moments_of(self.hull)[0] - self.area < shapes.SLIVER


def side_planes(corners: Sequence[Point]) -> list[Plane]:
    """For each side of a convex ring that runs anticlockwise, the plane that gives the distance in mm outside it."""
    planes = []
    for (x0, y0), (x, y) in zip(corners, [*corners[1:], corners[0]], strict=True):
        length = math.hypot(x - x0, y - y0)
        b, c = (y - y0) / length, (x0 - x) / length
        planes.append((-b * x - c * y, b, c))
    return planes


def moments_of(corners: Sequence[Point]) -> Moments:
    """By triangles that fan out from the first corner, so that a small area far from the origin loses no digits."""
    area = mx = my = xx = xy = yy = 0.0
    if len(corners) < 3:
        return area, mx, my, xx, xy, yy
    (left, bottom), (x0, y0) = corners[:2]
    x0, y0 = x0 - left, y0 - bottom
    for x, y in corners[2:]:
        x, y = x - left, y - bottom
        twice, sum_x, sum_y = x0 * y - x * y0, x0 + x, y0 + y
        area += twice
        mx += twice * sum_x
        my += twice * sum_y
        xx += twice * (sum_x * x + x0 * x0)
        xy += twice * (sum_x * sum_y + x0 * y0 + x * y)
        yy += twice * (sum_y * y + y0 * y0)
        x0, y0 = x, y
    area, own_x, own_y = area / 2.0, mx / 6.0, my / 6.0
    mx, my = own_x + area * left, own_y + area * bottom
    return (
        area,
        mx,
        my,
        xx / 12.0 + left * (own_x + mx),
        xy / 24.0 + left * own_y + bottom * mx,
        yy / 12.0 + bottom * (own_y + my),
    )
