"""How far the concrete reaches from each of a few points in each of many directions."""

import math

import numpy as np

from anchorbim.mechanics import small_holes
from anchorbim.mechanics.arrays import Flags, Floats, Indices, ranges
from anchorbim.mechanics.face import TOUCHING, Face, View
from anchorbim.mechanics.shapes import length

_ALL_PAIRS_UP_TO = 5000  # of a ray and an edge; beyond that it pays to find first which of them can meet
_SAME_ANGLE = 1e-9


def ray_lengths(
    face: Face, points: Floats, directions: Floats, among: Flags | None = None, hole_reach: float | None = None
) -> Floats:
    """From each point (rows), how many times each direction (columns) a ray runs before it leaves the concrete.

    Only the edges `among` stop it. With `hole_reach`, a small hole does so where a free edge would do the same harm.
    """
    view = face.view_from(points)
    faces_us = view.clearances > 0 if among is None else (view.clearances > 0) & among
    point, edge = faces_us.nonzero()
    # Each direction as seen from each edge: along it in the real part, and away from it in the imaginary one.
    rays, turns = directions @ (1, 1j), (face.tangents @ (1, -1j))[edge]
    if len(edge) * len(rays) > _ALL_PAIRS_UP_TO:
        pair, ray = _between_ends(face, view, point, edge, rays)
    else:
        pair, ray = np.divmod(np.arange(len(edge) * len(rays)), len(rays))
    seen = rays[ray] * turns[pair]
    half = face.lengths[edge] / 2
    runs = view.clearances[faces_us][pair] / np.maximum(-seen.imag, 1e-12)
    off_middle = np.abs((view.along[faces_us] - half)[pair] + runs * seen.real)
    runs[(off_middle > (half + TOUCHING)[pair]) | (seen.imag >= -1e-9)] = np.inf
    if hole_reach and face.small_holes:
        runs /= small_holes.edge_fraction(face.hole_sizes[edge[pair]], runs * length(directions)[ray], hole_reach)
    lengths = np.full(len(points) * len(rays), np.inf)
    np.minimum.at(lengths, (point * len(rays))[pair] + ray, runs)
    return lengths.reshape(len(points), -1)


def _between_ends(face: Face, view: View, point: Indices, edge: Indices, rays: np.ndarray) -> tuple[Indices, Indices]:
    """For each pair of a point and an edge, the rays that pass between the edge's ends. Of a curve, these are few."""
    angles = np.arctan2(rays.imag, rays.real)
    order = angles.argsort()
    twice_around = np.concatenate([angles[order], angles[order] + math.tau])
    along, clearances = view.along[point, edge], view.clearances[point, edge]
    square_on = np.arctan2(face.normals[:, 1], face.normals[:, 0])[edge]
    low = square_on + np.arctan2(-along - TOUCHING, clearances) - _SAME_ANGLE
    high = square_on + np.arctan2(face.lengths[edge] - along + TOUCHING, clearances) + _SAME_ANGLE
    first, end = twice_around.searchsorted(np.array([low, high]) + math.tau * (low < -math.pi))
    pair, place = ranges(first, end - first)
    return pair, order.take(place, mode="wrap")
