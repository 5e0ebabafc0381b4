"""The concrete's face, and the distances in it that a drawing dimensions."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise, repeat
from typing import NamedTuple

from anchorbim.records.result import Outline

Point = tuple[float, float]
Box = tuple[float, float, float, float]

_PARALLEL_TOLERANCE = 0.05  # mm that an edge may be out of parallel with an axis
_NO_EDGE = 2e7  # mm; a side this far out only closes the outline of unbounded concrete


class EdgeDistance(NamedTuple):
    """The shortest line from an anchor to an edge, and its two ends."""

    length: float
    anchor: Point
    edge: Point


class Face:
    """An outline with voids. `sides` holds the nearest square edge that faces an anchor from -x, -y, +x and +y."""

    def __init__(self, outline: Outline, voids: Sequence[Outline], anchors: Outline) -> None:
        self.outline, self.voids = outline, voids
        self.sides: list[EdgeDistance | None] = [None] * 4
        self.nearest: EdgeDistance | None = None
        if not anchors:
            return
        self._anchors, self._group = anchors, bounds(anchors)
        for ring in (outline, *voids):
            for start, end in _sides(ring):
                self._measure(start, end)

    def _measure(self, start: Point, end: Point) -> None:
        (x0, y0), (x1, y1) = start, end
        if abs(x0 - x1) < _PARALLEL_TOLERANCE:
            if abs(x0) > _NO_EDGE:
                return
            self._measure_side(0, x0, min(y0, y1), max(y0, y1))
        if abs(y0 - y1) < _PARALLEL_TOLERANCE:
            if abs(y0) > _NO_EDGE:
                return
            self._measure_side(1, y0, min(x0, x1), max(x0, x1))
        # A round member has many short sides. None is nearer than its start, less its length.
        to_start = min(map(math.dist, self._anchors, repeat(start)))
        if not self.nearest or to_start - math.dist(start, end) < self.nearest.length:
            self._measure_nearest(start, end)

    def _measure_nearest(self, start: Point, end: Point) -> None:
        (ax, ay), dx, dy = start, end[0] - start[0], end[1] - start[1]
        squared = dx * dx + dy * dy or 1
        shortest = self.nearest.length - _PARALLEL_TOLERANCE if self.nearest else _NO_EDGE
        for x, y in self._anchors:
            along = ((x - ax) * dx + (y - ay) * dy) / squared
            along = 0 if along < 0 else 1 if along > 1 else along
            length = math.hypot(ax + along * dx - x, ay + along * dy - y)
            if length < shortest:
                shortest, self.nearest = length, EdgeDistance(length, (x, y), (ax + along * dx, ay + along * dy))

    def _measure_side(self, axis: int, at: float, low: float, high: float) -> None:
        if self._group[axis] <= at <= self._group[axis + 2]:
            return
        side = axis + 2 * (at > self._group[axis])
        for anchor in self._anchors:
            known, length = self.sides[side], abs(at - anchor[axis])
            if low <= anchor[1 - axis] <= high and (not known or length < known.length):
                self.sides[side] = EdgeDistance(length, anchor, (anchor[0], at) if axis else (at, anchor[1]))

    def cut(self, axis: int, at: float) -> list[tuple[float, float]]:
        """The stretches of concrete on the line along `axis` whose other coordinate is `at`."""
        crossings = []
        for index, ring in enumerate((self.outline, *self.voids)):
            for start, end in _sides(ring):
                before, after = start[1 - axis] - at, end[1 - axis] - at
                if (before > 0) != (after > 0):
                    crossings.append((start[axis] + (end[axis] - start[axis]) * before / (before - after), index))
        crossings.sort()
        inside: set[int] = set()
        stretches = []
        for (position, index), (following, _) in pairwise(crossings):
            inside ^= {index}
            if inside == {0} and following > position:
                stretches.append((position, following))
        return stretches


def _sides(ring: Outline) -> Iterable[tuple[Point, Point]]:
    return pairwise((*ring, *ring[:1]))


def bounds(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def grown(box: Box, margin: float) -> Box:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def within(box: Box, points: Iterable[Point]) -> list[Point]:
    left, bottom, right, top = box
    return [(x, y) for x, y in points if left <= x <= right and bottom <= y <= top]


def overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
