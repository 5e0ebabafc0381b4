"""The face of the concrete and its edges."""

from collections.abc import Hashable
from threading import Lock
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from anchorbim.errors import InputError
from anchorbim.mechanics import shapes, small_holes
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.common_areas import CommonAreas
from anchorbim.mechanics.shapes import cross, dot, length, to_left
from anchorbim.records.case import Concrete, Edges
from anchorbim.support.lazy import cached_property

FAR = 1e8  # beyond every coordinate that a case may hold: a side there is no edge
TOUCHING = 1e-4  # mm
_MANY_POINTS = 400  # an outline with more is thinned out
_CHORD_ERROR = 0.02  # mm; what a curve of very many points may lose
_FACES_KEPT = 32  # a row of posts is looked at twice: for what each takes from the others, and for its verdict
_MEMOS_KEPT = 10_000  # in all of them; a search among products leaves thousands in one
_RAYS_AT_ONCE = 150  # more would not fit the processor's cache
_FEW_CORNERS = 150  # of more, it pays to take the convex hull first


class View(NamedTuple):
    """Where some points (rows) stand towards the edges (columns)."""

    clearances: Floats  # from the edge's line; positive on the concrete's side
    along: Floats  # of the point's foot, from the edge's start
    distances: Floats
    nearest: Floats  # for each edge, the least of those distances


class Face:
    """Edges are straight segments from `starts` to `ends`, with the concrete on their left."""

    def __init__(self, concrete: Concrete, anchors: Floats) -> None:
        self.shape = _shape_around(concrete, anchors)
        self.rings = rings = shapes.rings(self.shape)  # closed, and with the sides that are no edges
        starts = np.concatenate([ring[:-1] for ring in rings])
        ends = np.concatenate([ring[1:] for ring in rings])
        self._real: Flags | slice = slice(None) if concrete.outline else np.abs(starts + ends).max(axis=1) < 2 * FAR
        self.starts, self.ends = starts[self._real], ends[self._real]
        self.lengths = length(spans := self.ends - self.starts)
        self.tangents = spans / self.lengths[:, None]
        self.normals = -to_left(self.tangents)
        self.offsets = dot(self.starts, self.normals)
        self._along_of_starts = dot(self.starts, self.tangents)
        self.named = _named(concrete.edges, self.normals, self.offsets)
        # For each edge, the size with which its hole counts. The outline's is infinite.
        self.hole_sizes: Floats = np.full(len(self.starts), np.inf)
        self.small_holes: list[tuple[Polygon, float]] = []  # each with its smallness
        if len(rings) > 1:
            self._size_holes(rings)
        self.memo: dict[Hashable, Any] = {}  # rows and projected areas, which depend on neither plate nor loads

    def _size_holes(self, rings: list[Floats]) -> None:
        is_hole = np.array([not shapes.is_anticlockwise(ring) for ring in rings])
        holes = [ring for ring, inner in zip(rings, is_hole, strict=True) if inner]
        if not holes:
            return
        sizes = np.full(len(rings), np.inf)
        outlines = [ring for ring, inner in zip(rings, is_hole, strict=True) if not inner]
        sizes[is_hole] = small_holes.effective_sizes(holes, outlines)
        self.hole_sizes = sizes.repeat([len(ring) - 1 for ring in rings])[self._real]
        if sizes.min() < small_holes.LARGE:
            smallness = small_holes.smallness(sizes).tolist()
            self.small_holes = [(Polygon(ring), small) for ring, small in zip(rings, smallness, strict=True) if small]

    def as_free_edges(self, distances: Floats, reach: float = small_holes.CAUTIOUS_REACH) -> Floats:
        """The distances (a column for each edge) at which free edges would do the same harm. Small holes move away."""
        return (
            distances / small_holes.edge_fraction(self.hole_sizes, distances, reach) if self.small_holes else distances
        )

    def view_from(self, anchors: Floats) -> View:
        """It is kept, and must not be changed."""
        if (key := (View, anchors.tobytes())) not in self.memo:
            self.memo[key] = self._view(anchors)
        return self.memo[key]

    def _view(self, points: Floats) -> View:
        clearances, along = self.offsets - points @ self.normals.T, self.along(points)
        distances = np.hypot(clearances, along - np.minimum(np.maximum(along, 0), self.lengths))
        return View(clearances, along, distances, distances.min(axis=0, initial=np.inf))

    def along(self, points: Floats) -> Floats:
        """How far from each edge's start the foot of each point lies."""
        return points @ self.tangents.T - self._along_of_starts

    def distances(self, points: Floats) -> Floats:
        """From each point to each edge."""
        return self._view(points).distances

    def ray_lengths(self, origins: Floats, directions: Floats, among: Flags | slice = slice(None)) -> Floats:
        """How many times its direction each ray runs before it leaves the concrete. Each has an origin of its own."""
        if len(origins) > _RAYS_AT_ONCE:
            halves = zip(np.array_split(origins, 2), np.array_split(directions, 2), strict=True)
            return np.concatenate([self.ray_lengths(*half, among) for half in halves])
        normals, tangents, half = self.normals[among].T, self.tangents[among].T, self.lengths[among] / 2
        approach = directions @ normals
        run = (self.offsets[among] - origins @ normals) / np.maximum(approach, 1e-12)
        off_middle = np.abs(origins @ tangents - (self._along_of_starts[among] + half) + run * (directions @ tangents))
        run[(off_middle > half + TOUCHING) | (approach <= 1e-9) | (run <= 0)] = np.inf
        return run.min(axis=1, initial=np.inf)

    @cached_property
    def inner(self) -> Flags:
        """Whether each edge has concrete beyond its line: it then bounds an opening or a notch."""
        corners = np.concatenate(self.rings)
        if len(corners) > _FEW_CORNERS:
            corners = shapely.get_coordinates(self.shape.convex_hull)
        return np.asarray((corners @ self.normals.T).max(axis=0) - self.offsets > TOUCHING)

    @cached_property
    def is_convex(self) -> bool:
        return not self.inner.any()

    @cached_property
    def before(self) -> Floats:
        """The corner before each edge's start."""
        return np.concatenate([part for ring in self.rings for part in (ring[-2:-1], ring[:-2])])[self._real]

    @cached_property
    def reentrant(self) -> Flags:
        """Whether each edge starts at a corner that points into the concrete."""
        return cross(self.starts - self.before, self.tangents) < -TOUCHING

    @cached_property
    def in_voids(self) -> CommonAreas:
        """With its openings and notches."""
        holes = self.rings[1:]
        # In a convex outline, the inner edges are just those of the holes.
        if isinstance(self.shape, Polygon) and np.count_nonzero(self.inner) == sum(len(hole) - 1 for hole in holes):
            return CommonAreas(holes)
        return CommonAreas(shapes.rings(shapely.difference(self.shape.convex_hull, self.shape, grid_size=shapes.GRID)))

    def locally_nearest(self, points: Floats) -> Flags:
        """The edges that are nearer to some point than the edges before and after them."""
        counts = np.array([len(ring) - 1 for ring in self.rings])
        lasts = counts.cumsum() - 1
        previous, following = np.arange(-1, lasts[-1]), np.arange(1, lasts[-1] + 2)
        previous[lasts + 1 - counts], following[lasts] = lasts, lasts + 1 - counts
        distances = np.full((len(points), len(previous)), np.inf)
        distances[:, self._real] = self.view_from(points).distances
        is_nearest = distances <= np.minimum(distances[:, previous], distances[:, following]) + 1e-6
        return np.asarray(is_nearest.any(axis=0))[self._real]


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
            while len(faces) >= _FACES_KEPT or sum([len(each.memo) for each in faces.values()]) > _MEMOS_KEPT:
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
    shape: BaseGeometry
    if not concrete.outline:
        shape = _box(concrete.edges or Edges())
    elif concrete.edges:
        shape = _box(concrete.edges).intersection(shapes.polygon(concrete.outline, "concrete.outline"))
    else:
        shape = shapes.polygon(concrete.outline, "concrete.outline")
    shape = shapes.without(shape, concrete.openings, "concrete.openings")
    if len(concrete.outline or ()) > 4 or concrete.openings:
        shape = shape.simplify(_CHORD_ERROR if shapely.get_num_coordinates(shape) > _MANY_POINTS else TOUCHING / 100)
    for index in (~shapely.contains_xy(shape, anchors[:, 0], anchors[:, 1])).nonzero()[0]:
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
