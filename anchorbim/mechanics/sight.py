"""What anchors see of the concrete. An opening or a notch hides what lies behind it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Flags, Floats, Indices, ranges
from anchorbim.mechanics.face import TOUCHING, Face
from anchorbim.mechanics.shapes import cross, dot, length, to_left

_PAST = 1.0  # mm; a line runs on this far beyond the one that it is to meet
_PAIRS_AT_ONCE = 50_000  # of a piece and a shadow; more would not fit the processor's cache


class Pieces(NamedTuple):
    """Pieces of concrete, each of which an anchor sees either wholly or not at all."""

    x: Floats  # of each edge (columns) at its start and its end (rows), with the piece on its left
    y: Floats
    piece: Indices  # of each edge
    seen_by: Sequence[int]  # for each piece, a bit for each anchor
    shapes: Sequence[BaseGeometry] | np.ndarray

    @classmethod
    def of(cls, polygons: Sequence[Polygon] | np.ndarray, seen_by: Sequence[int]) -> "Pieces":
        rings, pieces = shapely.get_rings(shapely.orient_polygons(polygons), return_index=True)
        points, ring = shapely.get_coordinates(rings, return_index=True)
        starts = np.flatnonzero(ring[:-1] == ring[1:])
        x, y = points.T[:, [starts, starts + 1]]
        return cls(x, y, pieces[ring[starts]], seen_by, polygons)

    @classmethod
    def whole(cls, face: Face, anchors: int) -> "Pieces":
        """All of the concrete, as all anchors see it."""
        x, y = np.concatenate([[ring[:-1], ring[1:]] for ring in face.rings], axis=1).transpose(2, 0, 1)
        return cls(x, y, np.zeros(x.shape[1], dtype=np.intp), [(1 << anchors) - 1], [face.shape])

    def visible(self, anchor: int) -> BaseGeometry:
        """All that one anchor sees."""
        seen = [shape for shape, bits in zip(self.shapes, self.seen_by, strict=True) if bits >> anchor & 1]
        return seen[0] if len(seen) == 1 else shapely.coverage_union_all(seen)


def hiding_edges(face: Face, points: Floats, radii: Floats) -> Flags:
    """For each point (rows), the edges within its radius through which a line of sight enters the concrete again."""
    view = face.view_from(points)
    return (view.clearances < -TOUCHING) & (view.distances < radii[:, None])


def seen_pieces(face: Face, points: Floats, hiding: Flags, radius: float) -> Pieces:
    """The concrete within `radius` of the points, cut along the sides of the shadows of their `hiding_edges`."""
    if not hiding.any():
        return Pieces.whole(face, len(points))
    if (key := (Pieces, points.tobytes(), hiding.tobytes(), radius := _rounded_up(radius))) not in face.memo:
        face.memo[key] = _cut_along_shadows(face, points, hiding, radius)
    return face.memo[key]


def _rounded_up(radius: float) -> float:
    """To a power of two, so that one view serves several modes."""
    return 2.0 ** math.ceil(math.log2(radius))


def _cut_along_shadows(face: Face, points: Floats, hiding: Flags, radius: float) -> Pieces:
    low, high = points.min(axis=0) - radius, points.max(axis=0) + radius
    around = shapely.MultiPolygon(shapes.polygons(face.shape.intersection(shapely.box(*low, *high))))
    eye, edge = np.nonzero(hiding)
    lines = [around.boundary, *_sides_of_shadows(points, eye, face.starts[edge], face.ends[edge], around)]
    network = shapely.union_all(lines, grid_size=shapes.GRID)
    polygons, inside = _with_inner_points(shapely.get_parts(shapely.polygonize([network])))
    kept = shapely.contains_xy(around, *inside.T)
    hidden = _hidden(inside[kept], points[eye], face.starts[edge], face.ends[edge], eye, len(points))
    seen_by = [int.from_bytes(row, "little") for row in np.packbits(~hidden, axis=1, bitorder="little")]
    return Pieces.of(polygons[kept], seen_by)


def _sides_of_shadows(points: Floats, eye: Indices, starts: Floats, ends: Floats, concrete: BaseGeometry) -> np.ndarray:
    """They run on from the corners at which a run of hiding edges starts or ends. Each edge hides from its `eye`."""
    firsts, lasts = ({*zip(eye.tolist(), *corners.T.tolist(), strict=True)} for corners in (starts, ends))
    sides = np.array(sorted(firsts ^ lasts)).reshape(-1, 3)
    whose, corners = sides[:, 0].astype(np.intp), sides[:, 1:]
    distances = length(sights := corners - points[whose])
    sights /= distances[:, None]
    # A side bounds nothing beyond the concrete, or once it is in another shadow. Such ends would only cross each other.
    reach = (sights @ shapely.get_coordinates(concrete).T).max(axis=1) - dot(sights, points[whose]) + _PAST
    counts = np.bincount(eye, minlength=len(points))
    side, edge = ranges((counts.cumsum() - counts)[whose], counts[whose])
    to_starts, to_ends = starts - points[eye], ends - points[eye]
    on_left, on_right = cross(sights[side], to_starts[edge]), cross(to_ends[edge], sights[side])
    meets = (on_left > TOUCHING) & (on_right > TOUCHING)
    np.minimum.at(reach, side[meets], cross(to_ends, to_starts)[edge[meets]] / (on_left + on_right)[meets] + _PAST)
    far = corners + sights * (reach - distances)[:, None]
    return np.asarray(shapely.linestrings(np.stack([corners, far], axis=1)[reach > distances + TOUCHING]))


def _with_inner_points(polygons: np.ndarray) -> tuple[np.ndarray, Floats]:
    """Those that are no slivers, and a point well inside each."""
    points = shapely.point_on_surface(polygons)
    # Lines of sight that all but coincide give a piece a thin spike. A point in that says nothing about the piece.
    in_spike = ~(shapely.distance(points, shapely.boundary(polygons)) > TOUCHING)
    points[in_spike] = shapely.point_on_surface(shapely.buffer(polygons[in_spike], -TOUCHING, join_style="mitre"))
    coordinates, kept = shapely.get_coordinates(points, return_index=True)
    return polygons[kept], coordinates


def _hidden(targets: Floats, eyes: Floats, starts: Floats, ends: Floats, eye: Indices, count: int) -> Flags:
    """Whether each target (rows) is hidden from each of `count` points. Each edge hides from its `eye`."""
    # A shadow lies to the left of three lines: its edge, and the lines of sight past that edge's ends.
    through, along = np.array([starts, ends, starts]), np.array([ends - starts, ends - eyes, eyes - starts])
    along /= length(along)[:, :, None]
    offsets = cross(along, through)[:, :, None] - shapes.GRID
    hidden = np.zeros((len(targets), count), dtype=bool)
    step = max(_PAIRS_AT_ONCE // len(eye), 1)
    for first in range(0, len(targets), step):
        shadow, target = np.nonzero((to_left(along) @ targets[first : first + step].T >= offsets).all(axis=0))
        hidden[first + target, eye[shadow]] = True
    return hidden
