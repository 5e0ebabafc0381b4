"""Vectors and rigid placements as plain tuples, which are several times faster than arrays of three."""

from collections.abc import Iterable
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float]
Vector = tuple[float, float, float]
Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

ORIGIN: Vector = (0.0, 0.0, 0.0)
X: Vector = (1.0, 0.0, 0.0)
Y: Vector = (0.0, 1.0, 0.0)
Z: Vector = (0.0, 0.0, 1.0)


class GeometryError(Exception):
    """A shape that cannot be built. The message says why."""


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def minus(a: Vector, b: Vector) -> Vector:
    return (a[0] - b[0], a[1] - b[1], a[2] - b[2])


def scaled(a: Vector, factor: float) -> Vector:
    return (a[0] * factor, a[1] * factor, a[2] * factor)


def along(point: Vector, direction: Vector, distance: float) -> Vector:
    return (point[0] + direction[0] * distance, point[1] + direction[1] * distance, point[2] + direction[2] * distance)


def unit(a: Vector) -> Vector:
    length = sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2])
    if not length > 1e-12:
        raise GeometryError("a direction has no length")
    return (a[0] / length, a[1] / length, a[2] / length)


def vector(array: Floats) -> Vector:
    x, y, z = array.tolist()
    return (x, y, z)


class Placement(NamedTuple):
    """An origin and three unit axes at right angles, which may be mirrored."""

    origin: Vector
    x: Vector
    y: Vector
    z: Vector

    @classmethod
    def facing(cls, z: Vector, origin: Vector = ORIGIN, towards: Vector = X) -> "Placement":
        """Right-handed axes with x as near to `towards` as the unit vector `z` allows."""
        (a, b, c), (u, v, w) = z, towards
        share = u * a + v * b + w * c
        u, v, w = u - a * share, v - b * share, w - c * share
        if u * u + v * v + w * w < 1e-12:
            other = Y if abs(a) > 0.5 else X
            u, v, w = along(other, z, -dot(other, z))
        x = unit((u, v, w))
        return cls(origin, x, cross(z, x), z)

    def direction(self, local: Vector) -> Vector:
        _, x, y, z = self
        a, b, c = local
        return (x[0] * a + y[0] * b + z[0] * c, x[1] * a + y[1] * b + z[1] * c, x[2] * a + y[2] * b + z[2] * c)

    def point(self, local: Vector) -> Vector:
        o, x, y, z = self
        a, b, c = local
        return (
            o[0] + x[0] * a + y[0] * b + z[0] * c,
            o[1] + x[1] * a + y[1] * b + z[1] * c,
            o[2] + x[2] * a + y[2] * b + z[2] * c,
        )

    def local_direction(self, outer: Vector) -> Vector:
        _, x, y, z = self
        a, b, c = outer
        return (x[0] * a + x[1] * b + x[2] * c, y[0] * a + y[1] * b + y[2] * c, z[0] * a + z[1] * b + z[2] * c)

    def local_point(self, outer: Vector) -> Vector:
        o, x, y, z = self
        a, b, c = outer[0] - o[0], outer[1] - o[1], outer[2] - o[2]
        return (x[0] * a + x[1] * b + x[2] * c, y[0] * a + y[1] * b + y[2] * c, z[0] * a + z[1] * b + z[2] * c)

    def place(self, inner: "Placement") -> "Placement":
        """`inner`, which is given in these axes, in the outer ones."""
        if inner is IDENTITY:
            return self
        if self is IDENTITY:
            return inner
        origin, x, y, z = inner
        if x is X and y is Y and z is Z:
            return Placement(self.point(origin), self.x, self.y, self.z)
        if self.x is X and self.y is Y and self.z is Z:
            return Placement(self.point(origin), x, y, z)
        return Placement(self.point(origin), self.direction(x), self.direction(y), self.direction(z))

    def localise(self, outer: "Placement") -> "Placement":
        """`outer` in these axes."""
        origin, x, y, z = outer
        if self.x == X and self.y == Y and self.z == Z:
            return Placement(minus(origin, self.origin), x, y, z)
        turn = self.local_direction
        return Placement(self.local_point(origin), turn(x), turn(y), turn(z))

    def shifted(self, local: Vector) -> "Placement":
        return Placement(self.point(local), self.x, self.y, self.z)

    def in_plan(self, local: Iterable[Point]) -> list[Point]:
        """Points of its xy plane, seen along the outer z."""
        (x0, y0, _), (xx, xy, _), (yx, yy, _), _ = self
        return [(a * xx + b * yx + x0, a * xy + b * yy + y0) for a, b in local]

    def points(self, local: Floats) -> Floats:
        matrix = np.array(self)
        return local @ matrix[1:] + matrix[0]


IDENTITY = Placement(ORIGIN, X, Y, Z)
