"""Projected areas: squares around anchors, cut to the concrete that each anchor sees."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics import shapes, sight
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.cut_boxes import cut_boxes
from anchorbim.mechanics.face import Face
from anchorbim.mechanics.overlap_areas import Box, OverlapAreas
from anchorbim.mechanics.sight import Pieces
from anchorbim.records.result import Region
from anchorbim.support.lazy import cached_property

DIAGONAL = math.sqrt(2)
_EDGES_AT_ONCE = 10_000  # times the trials; more would not fit the processor's cache


class Squares:
    """Squares around `points`, whose half sides are `sizes` times a `c_cr` of at most `reach`.

    `near` are the face's edges that they can touch. The first `own` points are our anchors.
    """

    def __init__(
        self, face: Face, near: Sequence[int], points: Floats, sizes: Sequence[float], own: int, reach: float
    ) -> None:
        self.face, self.near, self.points, self.sizes, self.own = face, near, points, sizes, own
        self._radius = reach * DIAGONAL

    def measure(self, trials: Iterable[tuple["Projection", float]], *, alone: bool = False) -> None:
        """Work out the areas at each angle and `c_cr` in one go, which is far quicker than one by one.

        With `alone`, they are those that our anchors have to themselves.
        """
        wanted = [(each, c_cr) for each, c_cr in trials if not (each.limits or (c_cr, alone) in each.covers)]
        if not (wanted := list(dict.fromkeys(wanted))):
            return
        pieces, count = (self._own_pieces, self.own) if alone else (self.pieces, len(self.points))
        step = max(_EDGES_AT_ONCE // (len(pieces.piece) + count**2), 1)
        for first in range(0, len(wanted), step):
            some = wanted[first : first + step]
            cos, sin = np.array([(each.cos, each.sin) for each, _ in some]).T
            boxes = np.array([each.boxes(c_cr)[:count] for each, c_cr in some])
            for (each, c_cr), cover in zip(some, cut_boxes(pieces, cos, sin, boxes), strict=True):
                each.covers[c_cr, alone] = cover

    @cached_property
    def pieces(self) -> Pieces:
        hiding = sight.hiding_edges(self.face, self.points, self._radius * np.array(self.sizes))
        return sight.seen_pieces(self.face, self.points, hiding, self._radius * max(self.sizes))

    @cached_property
    def _own_pieces(self) -> Pieces:
        """What each of our anchors sees of the concrete that is nearer to it than to the others."""
        points, half = self.points[: self.own].tolist(), self._radius
        shares = [
            _own_corners((x - half, y - half, x + half, y + half), member, points)
            for member, (x, y) in enumerate(points)
        ]
        seen = [self.pieces.visible(member) for member in range(self.own)]
        hulls = shapely.convex_hull([shapely.linestrings(corners) for corners in shares])
        cut = shapely.intersection(hulls, seen, grid_size=shapes.GRID)
        polygons = [(part, 1 << member) for member, each in enumerate(cut) for part in shapes.polygons(each)]
        return Pieces.of(*zip(*polygons, strict=True))


class Projection:
    """The squares, turned by `angle`. `points` and all boxes are in their axes."""

    def __init__(self, squares: Squares, angle: float) -> None:
        self.squares, self.angle, self.cos, self.sin = squares, angle, math.cos(angle), math.sin(angle)
        self.points = [self._turned(x, y) for x, y in squares.points.tolist()]
        self.limits = self._straight_limits()
        self.may_be_narrow = len(squares.near) >= (3 if self.limits else 2)
        self.covers: dict[tuple[float, bool], OverlapAreas] = {}  # by `c_cr`, and whether each anchor stands alone
        self._sizes = squares.sizes
        # With a larger `c_cr` than this, all squares overlap each other.
        self.span = max(max(axis) - min(axis) for axis in zip(*self.points, strict=True)) / (2 * min(self._sizes))

    def area(self, members: Sequence[int], c_cr: float) -> float:
        return self._cover(c_cr).area(members)

    def bounds(self, members: Sequence[int], c_cr: float) -> Box:
        bounds = self._cover(c_cr).bounds
        x_min, y_min, x_max, y_max = zip(*[bounds[member] for member in members], strict=True)
        return min(x_min), min(y_min), max(x_max), max(y_max)

    def centroid(self, members: Sequence[int]) -> tuple[float, float]:
        sum_x = sum_y = total = 0.0
        for member in members:
            (x, y), weight = self.points[member], self._sizes[member] ** 2
            sum_x, sum_y, total = sum_x + weight * x, sum_y + weight * y, total + weight
        return sum_x / total, sum_y / total

    def regions(self, members: Sequence[int], c_cr: float) -> tuple[Region, ...]:
        x_min, y_min, x_max, y_max = self.bounds(members, c_cr)
        if not self.angle and self.area(members, c_cr) > (x_max - x_min) * (y_max - y_min) - shapes.SLIVER:
            corners = ((x_min, y_min), (x_max, y_min), (x_max, y_max), (x_min, y_max))
            return (Region(outline=tuple((round(x, 2), round(y, 2)) for x, y in corners)),)
        squares = shapely.box(*np.array(self.boxes(c_cr))[list(members)].T)
        if not self.limits:
            cut = shapely.intersection(squares, self._visible(members), grid_size=shapes.GRID)
            squares = [each[0] if len(each) == 1 else shapely.MultiPolygon(each) for each in map(shapes.polygons, cut)]
        return self._in_plate_axes(shapes.corners_only(shapely.union_all(squares, grid_size=shapes.GRID)))

    def own_areas(self, c_cr: float) -> list[float]:
        """The square of each of our anchors, cut by a virtual edge half way to each other one."""
        if self.limits:
            points = self.points[: self.squares.own]
            boxes = enumerate(self.boxes(c_cr)[: len(points)])
            return [shapes.convex_area(_own_corners(box, member, points)) for member, box in boxes]
        self.squares.measure([(self, c_cr)], alone=True)
        return [self.covers[c_cr, True].area((member,)) for member in range(self.squares.own)]

    def own_region(self, member: int, c_cr: float) -> tuple[Region, ...]:
        corners = _own_corners(self.boxes(c_cr)[member], member, self.points[: self.squares.own])
        share = shapely.convex_hull(shapely.linestrings(corners))
        if not self.limits:
            share = shapes.corners_only(share.intersection(self._visible([member])[0], grid_size=shapes.GRID))
        return self._in_plate_axes(share)

    def overlapping(self, c_cr: float) -> Flags:
        """Whether each square overlaps each other one."""
        apart, sizes = self._apart
        return apart < c_cr * sizes - 1e-6

    def boxes(self, c_cr: float) -> list[Box]:
        """The squares, cut to the concrete only where that is a box."""
        left, low, right, high = self.limits or (-math.inf, -math.inf, math.inf, math.inf)
        return [
            (max(x - half, left), max(y - half, low), min(x + half, right), min(y + half, high))
            for (x, y), half in zip(self.points, [c_cr * size for size in self._sizes], strict=True)
        ]

    @cached_property
    def _apart(self) -> tuple[Floats, Floats]:
        """For each pair of points, the larger of their distances along the axes, and the sum of their sizes."""
        (x, y), sizes = np.array(self.points).T, np.array(self._sizes)
        return np.maximum(np.abs(x[:, None] - x), np.abs(y[:, None] - y)), sizes[:, None] + sizes

    def _turned(self, x: float, y: float) -> tuple[float, float]:
        return x * self.cos + y * self.sin, y * self.cos - x * self.sin

    def _in_plate_axes(self, shape: BaseGeometry) -> tuple[Region, ...]:
        if self.angle:
            shape = shapely.transform(shape, lambda points: points @ shapes.rotation(-self.angle))
        return shapes.regions(shape)

    def _cover(self, c_cr: float) -> OverlapAreas:
        if (c_cr, False) not in self.covers:
            if self.limits:
                self.covers[c_cr, False] = OverlapAreas.of_boxes(self.boxes(c_cr))
            else:
                self.squares.measure([(self, c_cr)])
        return self.covers[c_cr, False]

    def _visible(self, members: Sequence[int]) -> list[BaseGeometry]:
        """The concrete that each member sees."""
        seen = [self.squares.pieces.visible(member) for member in members]
        if not self.angle:
            return seen
        turned = shapely.transform(seen, lambda points: points @ shapes.rotation(self.angle))
        # Turning can fold a sliver between two shadows over itself.
        return list(shapely.make_valid(turned, method="structure", keep_collapsed=False))

    def _straight_limits(self) -> Box | None:
        """The concrete as a box, if all near edges are outer ones along the squares' sides. That needs no clipping."""
        limits, face = [-math.inf, -math.inf, math.inf, math.inf], self.squares.face
        for edge in self.squares.near:
            x, y = self._turned(*face.normals[edge].tolist())
            if abs(x * y) > 1e-9 or face.inner[edge]:
                return None
            axis, outwards = (0, x) if abs(x) > abs(y) else (1, y)
            limits[axis + 2 * (outwards > 0)] = face.offsets.item(edge) / outwards
        return limits[0], limits[1], limits[2], limits[3]


def _own_corners(box: Box, member: int, points: Sequence[Sequence[float]]) -> list[tuple[float, float]]:
    """The part of a box that is nearer to one of the points than to the others."""
    x_min, y_min, x_max, y_max = box
    corners = [(x_min, y_min), (x_max, y_min), (x_max, y_max), (x_min, y_max)]
    x, y = points[member]
    for other, (u, v) in enumerate(points):
        if other != member:
            corners = shapes.clipped(corners, (x * x + y * y - u * u - v * v) / 2, u - x, v - y)
    return corners
