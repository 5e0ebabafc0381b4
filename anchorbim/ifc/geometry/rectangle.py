"""Rectangles in plain floats. Most plates and most concrete are rectangular, and shapely is slow on four points."""

from collections.abc import Iterable, Sequence
from math import dist, hypot

from anchorbim.ifc.geometry.placement import Placement, Point

_NOISE = 1e-6  # mm
_NARROWEST = 1.0  # mm; simplifying an outline may take corners from a narrower one
Bounds = tuple[float, float, float, float]


class Rectangle:
    """Turned any way. Its corners follow one another in either sense."""

    __slots__ = ("_along", "_halves", "centre", "corners")

    def __init__(self, corners: Sequence[Point]) -> None:
        (ax, ay), (bx, by), (cx, cy), _ = self.corners = corners
        first, second = hypot(bx - ax, by - ay), hypot(cx - bx, cy - by)
        self.centre: Point = (ax + cx) / 2, (ay + cy) / 2
        self._along, self._halves = ((bx - ax) / first, (by - ay) / first), (first / 2, second / 2)

    @classmethod
    def of(cls, corners: Sequence[Point]) -> "Rectangle | None":
        """None unless they are those of a rectangle, whose diagonals are equal and halve each other."""
        if len(corners) != 4:
            return None
        a, b, c, d = corners
        off_centre = hypot(a[0] + c[0] - b[0] - d[0], a[1] + c[1] - b[1] - d[1])
        is_rectangle = off_centre < _NOISE and abs(dist(a, c) - dist(b, d)) < _NOISE
        return cls(corners) if is_rectangle and min(dist(a, b), dist(b, c)) >= _NARROWEST else None

    @property
    def size(self) -> tuple[float, float]:
        """Width and length."""
        first, second = self._halves
        return (2 * first, 2 * second) if first < second else (2 * second, 2 * first)

    def placed(self, axes: Placement) -> "Rectangle":
        return Rectangle(axes.in_plan(self.corners))

    def distance(self, x: float, y: float) -> float:
        """From a point to its outline; negative inside."""
        (cos, sin), (first, second) = self._along, self._halves
        x, y = x - self.centre[0], y - self.centre[1]
        along, across = abs(x * cos + y * sin) - first, abs(y * cos - x * sin) - second
        if along > 0 and across > 0:
            return hypot(along, across)
        return along if along > across else across

    def holds(self, points: Iterable[Point], margin: float = 0.0) -> bool:
        """Whether all lie inside it, by at least the margin."""
        return all(self.distance(x, y) <= -margin for x, y in points)


def bounds_of(points: Iterable[Point]) -> Bounds:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)
