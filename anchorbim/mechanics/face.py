"""The face of the concrete: its edges, and what can be seen of it from an anchor."""

from collections.abc import Hashable
from functools import cached_property
from threading import Lock
from typing import Any

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from anchorbim.errors import InputError
from anchorbim.mechanics import shapes, small_holes
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.shapes import cross, length, to_left
from anchorbim.records.case import Concrete, Edges

FAR = 1e8  # beyond every coordinate that a case may hold: a side there is no edge
TOUCHING = 1e-4  # mm
_MANY_POINTS = 400  # an outline with more is thinned out
_CHORD_ERROR = 0.02  # mm; what a curve of very many points may lose
_FACES_KEPT = 32  # a row of posts is looked at twice: for what each takes from the others, and for its verdict
_MEMOS_KEPT = 10_000  # in all of them; a search among products leaves thousands in one
_RAYS_AT_ONCE = 150  # more would not fit the processor's cache


class Face:
    """Edges are straight segments from `starts` to `ends`, with the concrete on their left."""

    def __init__(self, concrete: Concrete, anchors: Floats) -> None:
        self.shape = _shape_around(concrete, anchors)
        rings = shapes.rings(self.shape)
        starts = np.concatenate([ring[:-1] for ring in rings])
        ends = np.concatenate([ring[1:] for ring in rings])
        before = np.concatenate([np.concatenate([ring[-2:-1], ring[:-2]]) for ring in rings])
        real = np.abs(starts + ends).max(axis=1) < 2 * FAR
        self.starts, self.ends, self.before = starts[real], ends[real], before[real]
        self._rings, self._real = [len(ring) - 1 for ring in rings], real
        self.lengths = length(self.ends - self.starts)
        self.tangents = (self.ends - self.starts) / self.lengths[:, None]
        self.normals = -to_left(self.tangents)
        self.offsets = (self.starts * self.normals).sum(axis=1)
        self.named = _named(concrete.edges, self.normals, self.offsets)
        # For each edge, the size with which its hole counts. The outline's is infinite.
        self.hole_sizes: Floats = np.full(len(self.starts), np.inf)
        self.small_holes: list[tuple[Polygon, float]] = []  # each with its smallness
        if len(rings) > 1:
            self._size_holes(rings)
        self.memo: dict[Hashable, Any] = {}  # rows and projected areas, which depend on neither plate nor loads

    def _size_holes(self, rings: list[Floats]) -> None:
        is_hole = np.array([not shapely.LinearRing(ring).is_ccw for ring in rings])
        holes = [ring for ring, inner in zip(rings, is_hole, strict=True) if inner]
        if not holes:
            return
        sizes = np.full(len(rings), np.inf)
        outlines = [ring for ring, inner in zip(rings, is_hole, strict=True) if not inner]
        sizes[is_hole] = small_holes.effective_sizes(holes, outlines)
        self.hole_sizes = np.repeat(sizes, self._rings)[self._real]
        smallness = small_holes.smallness(sizes).tolist()
        self.small_holes = [(Polygon(ring), small) for ring, small in zip(rings, smallness, strict=True) if small]

    def as_free_edges(self, distances: Floats, reach: float = small_holes.CAUTIOUS_REACH) -> Floats:
        """The distances (a column for each edge) at which free edges would do the same harm. Small holes move away."""
        return (
            distances / small_holes.edge_fraction(self.hole_sizes, distances, reach) if self.small_holes else distances
        )

    def line_distances(self, points: Floats) -> Floats:
        """From each point to each edge's line; positive on the concrete's side."""
        return self.offsets - points @ self.normals.T

    def along(self, points: Floats) -> Floats:
        """How far from each edge's start the foot of each point lies."""
        return points @ self.tangents.T - (self.starts * self.tangents).sum(axis=1)

    def distances(self, points: Floats) -> Floats:
        """From each point to each edge."""
        along = self.along(points)
        return np.hypot(self.line_distances(points), along - np.minimum(np.maximum(along, 0), self.lengths))

    def ray_lengths(
        self, origins: Floats, directions: Floats, among: Flags | slice = slice(None), hole_reach: float | None = None
    ) -> Floats:
        """How many times its direction each ray runs before it leaves the concrete.

        With `hole_reach`, a small hole stops a ray only where a free edge would do the same harm.
        """
        if len(origins) > _RAYS_AT_ONCE:
            halves = zip(np.array_split(origins, 2), np.array_split(directions, 2), strict=True)
            return np.concatenate([self.ray_lengths(*half, among, hole_reach) for half in halves])
        normals, offsets = self.normals[among], self.offsets[among]
        tangents, starts, lengths = self.tangents[among], self.starts[among], self.lengths[among]
        approach = directions @ normals.T
        run = (offsets - origins @ normals.T) / np.maximum(approach, 1e-12)
        middles = (starts * tangents).sum(axis=1) + lengths / 2
        off_middle = np.abs(origins @ tangents.T - middles + run * (directions @ tangents.T))
        run[(off_middle > lengths / 2 + TOUCHING) | (approach <= 1e-9) | (run <= 0)] = np.inf
        if hole_reach and self.small_holes:
            run /= small_holes.edge_fraction(self.hole_sizes[among], run * length(directions)[:, None], hole_reach)
        return run.min(axis=1, initial=np.inf)

    def fan_lengths(self, origin: Floats, ahead: Floats, aside: Floats, slopes: Floats) -> Floats:
        """`ray_lengths` for the directions `ahead + slope * aside`. These two are square, and the slopes ascend.

        Each edge meets only the rays between its ends, which on a faceted outline are few.
        """
        room = self.offsets - self.normals @ origin
        ends = (np.array([self.starts - TOUCHING * self.tangents, self.ends + TOUCHING * self.tangents]) - origin)[
            :, room > 0
        ]
        forwards, sideways = ends @ ahead, ends @ aside
        # An edge that runs on behind the origin fills the view to that side, or to either.
        at_ends = sideways / np.maximum(forwards, 1e-12)
        is_ahead = forwards.min(axis=0) > 0
        first = np.where(is_ahead, np.searchsorted(slopes, at_ends.min(axis=0) - 1e-9), 0)
        last = np.where(is_ahead, np.searchsorted(slopes, at_ends.max(axis=0) + 1e-9), len(slopes))
        counts = (last - first) * (forwards.max(axis=0) > 0)
        edge = np.flatnonzero(room > 0).repeat(counts)
        ray = np.arange(len(edge)) + (first - counts.cumsum() + counts).repeat(counts)
        directions = ahead + slopes[ray, None] * aside
        approach = (directions * self.normals[edge]).sum(axis=1)
        run = room[edge] / np.maximum(approach, 1e-12)
        along = ((origin + run[:, None] * directions - self.starts[edge]) * self.tangents[edge]).sum(axis=1)
        hit = (approach > 1e-9) & (along >= -TOUCHING) & (along <= self.lengths[edge] + TOUCHING)
        lengths = np.full(len(slopes), np.inf)
        np.minimum.at(lengths, ray[hit], run[hit])
        return lengths

    @cached_property
    def inner(self) -> Flags:
        """Whether each edge has concrete beyond its line: it then bounds an opening or a notch."""
        corners = shapely.get_coordinates(self.shape.convex_hull)
        return np.asarray((corners @ self.normals.T - self.offsets).max(axis=0) > TOUCHING)

    @cached_property
    def reentrant(self) -> Flags:
        """Whether each edge starts at a corner that points into the concrete."""
        return cross(self.starts - self.before, self.tangents) < -TOUCHING

    @cached_property
    def voids(self) -> BaseGeometry:
        """Its openings and notches."""
        return shapely.difference(self.shape.convex_hull, self.shape, grid_size=shapes.GRID)

    def locally_nearest(self, points: Floats) -> Flags:
        """The edges that are nearer to some point than the edges before and after them."""
        distances = np.full((len(points), len(self._real)), np.inf)
        distances[:, self._real] = self.distances(points)
        flags = [
            (ring <= np.minimum(np.roll(ring, 1, axis=1), np.roll(ring, -1, axis=1)) + 1e-6).any(axis=0)
            for ring in np.split(distances, np.cumsum(self._rings)[:-1], axis=1)
        ]
        return np.concatenate(flags)[self._real]


class _RecentFaces:
    """A case is verified many times over, with another plate, gap or loads. All of those get the same face."""

    def __init__(self) -> None:
        self._faces: dict[Hashable, Face] = {}  # the oldest first
        self._lock = Lock()

    def __call__(self, concrete: Concrete, anchors: Floats) -> Face:
        key = concrete.edges, concrete.outline, concrete.openings, anchors.tobytes()
        if face := self._faces.get(key):
            return face
        face, faces = Face(concrete, anchors), self._faces
        with self._lock:
            while len(faces) >= _FACES_KEPT or sum(len(each.memo) for each in faces.values()) > _MEMOS_KEPT:
                del faces[next(iter(faces))]
            faces[key] = face
        return face


face_of = _RecentFaces()


def with_surface(face: BaseGeometry, concrete: Concrete) -> BaseGeometry:
    """All the concrete that a plate can bear on."""
    for index, piece in enumerate(concrete.surface):
        place = f"concrete.surface[{index}]"
        outline = shapes.polygon(piece.outline, f"{place}.outline")
        face = face.union(shapes.without(outline, piece.openings, f"{place}.openings"))
    return face


def _shape_around(concrete: Concrete, anchors: Floats) -> BaseGeometry:
    shape: BaseGeometry = _box(concrete.edges or Edges())
    if concrete.outline:
        outline = shapes.polygon(concrete.outline, "concrete.outline")
        shape = shape.intersection(outline) if concrete.edges else outline
    shape = shapes.without(shape, concrete.openings, "concrete.openings")
    if len(concrete.outline or ()) > 4 or concrete.openings:
        shape = shape.simplify(_CHORD_ERROR if shapely.get_num_coordinates(shape) > _MANY_POINTS else TOUCHING / 100)
    for index in np.flatnonzero(~shapely.contains_xy(shape, anchors[:, 0], anchors[:, 1])):
        x, y = anchors[index]
        raise InputError(f"anchors[{index}]: the point ({x:g}, {y:g}) lies outside the concrete")
    return shape


def _box(edges: Edges) -> Polygon:
    x_min, y_min = (-FAR if side is None else side for side in (edges.x_min, edges.y_min))
    x_max, y_max = (FAR if side is None else side for side in (edges.x_max, edges.y_max))
    if x_min >= x_max or y_min >= y_max:
        raise InputError("concrete.edges: these are coordinates, so each min must be less than its max")
    return shapely.box(x_min, y_min, x_max, y_max)


def _named(edges: Edges | None, normals: Floats, offsets: Floats) -> Flags:
    """Which segments the case names in `edges`."""
    named = np.zeros(len(offsets), dtype=bool)
    if edges:
        for side, axis, sign in ((edges.x_min, 0, -1), (edges.x_max, 0, 1), (edges.y_min, 1, -1), (edges.y_max, 1, 1)):
            if side is not None:
                named |= (normals[:, axis] * sign > 1 - 1e-12) & (np.abs(offsets - sign * side) < TOUCHING)
    return named
