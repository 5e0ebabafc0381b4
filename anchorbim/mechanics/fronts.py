"""The straight lines towards which anchors can break out in shear: edges, and lines that stand for corners and ends."""

from typing import NamedTuple

import numpy as np

from anchorbim.errors import InputError
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.face import TOUCHING, Face
from anchorbim.mechanics.rays import ray_lengths
from anchorbim.mechanics.shapes import dot, length

SPREAD = 1.5  # the breakout widens by this much for each unit of edge distance
MOST_NEAR_EDGES = 2000  # the work grows with their square
_FAN = np.linspace(-SPREAD, SPREAD, 121)  # the slopes of rays that search a breakout for its farthest concrete
_FANS_AT_ONCE = 16
_SHORTEST_SIDE = 1 / 3  # of its distance; a shorter edge is a facet or a chamfer, not the side of a member


class Fronts(NamedTuple):
    """Each array has a row for each line."""

    segment: np.ndarray  # of the face
    normal: Floats  # out of the concrete
    clearances: Floats  # of each anchor from the line
    c1: Floats  # of the nearest anchor that faces the line


def fronts_of(face: Face, anchors: Floats, near: float) -> Fronts:
    """For each edge within `near`, and each that the case names."""
    distances = face.view_from(anchors).nearest
    relevant = face.named | (distances < near - TOUCHING)
    if (count := np.count_nonzero(relevant)) > MOST_NEAR_EDGES:
        raise InputError(
            f"concrete: its outline and openings have {count:,} edges within {near:.0f} mm of the anchors, and no more "
            f"than {MOST_NEAR_EDGES:,} can be verified. Leave out fine detail, such as ribs or lettering"
        )
    if (key := (Fronts, anchors.tobytes(), relevant.tobytes())) not in face.memo:
        face.memo[key] = _fronts(face, anchors, relevant, distances)
    return face.memo[key]


def _fronts(face: Face, anchors: Floats, relevant: Flags, distances: Floats) -> Fronts:
    found = [_straight(face, anchors, relevant)]
    if not face.is_convex:
        found.append(_corners(face, anchors, relevant))
    if not _are_square(face.normals[relevant].tolist()):
        found += _ends(face, anchors, relevant, distances)
    return found[0] if len(found) == 1 else Fronts(*map(np.concatenate, zip(*found, strict=True)))


def _are_square(normals: list[list[float]]) -> bool:
    """Whether all are parallel or square to each other."""
    return all(abs((x * u + y * v) * (x * v - y * u)) < 1e-6 for u, v in normals[:1] for x, y in normals)


def _straight(face: Face, anchors: Floats, relevant: Flags) -> Fronts:
    clearances = face.view_from(anchors).clearances
    facing = (clearances > TOUCHING) & relevant
    # The line of an opening's side runs on through concrete. It is an edge only to anchors that the concrete ends for.
    if not face.is_convex and len(sides := (facing.any(axis=0) & face.inner).nonzero()[0]):
        facing[:, sides] &= ray_lengths(face, anchors, face.normals[sides]) <= clearances[:, sides] + TOUCHING
    c1 = clearances.min(axis=0, where=facing, initial=np.inf)
    chosen = (c1 < np.inf).nonzero()[0]
    return Fronts(chosen, face.normals[chosen], clearances.T[chosen], c1[chosen])


def _corners(face: Face, anchors: Floats, relevant: Flags) -> Fronts:
    """A corner that points at an anchor counts as a straight edge through it, square to the line of sight."""
    segments = (relevant & face.reentrant).nonzero()[0]
    corners = face.starts[segments, None]
    sights, backwards = corners - anchors, face.before[segments, None] - corners
    is_nearest = dot(sights, face.tangents[segments, None]) > TOUCHING
    corner, anchor = (is_nearest & (dot(sights, backwards) > TOUCHING * length(backwards))).nonzero()
    distances = length(sights[corner, anchor])
    normals = sights[corner, anchor] / distances[:, None]
    return Fronts(segments[corner], normals, dot(sights[corner], normals[:, None]), distances)


def _ends(face: Face, anchors: Floats, relevant: Flags, distances: Floats) -> list[Fronts]:
    """A member that ends askew or in a point is no stronger than if it ended square, at its farthest concrete."""
    sides = (relevant & (face.lengths > _SHORTEST_SIDE * distances + TOUCHING)).nonzero()[0]
    if not len(sides):
        return []
    segments, aheads = sides.repeat(2), (face.tangents[sides, None] * [[1], [-1]]).reshape(-1, 2)
    closed = np.flatnonzero(ray_lengths(face, anchors, aheads, relevant).max(axis=0) < np.inf)
    found = []
    for first in range(0, len(closed), _FANS_AT_ONCE):
        some = closed[first : first + _FANS_AT_ONCE]
        segment, ahead = segments[some], aheads[some]
        fans = ahead[:, None] + _FAN[:, None] * face.normals[segment, None]
        runs = ray_lengths(face, anchors, fans.reshape(-1, 2)).reshape(len(anchors), len(some), -1).max(axis=2)
        depths = dot(anchors[:, None], ahead)
        clearances = ((runs + depths).max(axis=0) - depths).T
        ends = np.isfinite(clearances[:, 0])
        found.append(Fronts(segment[ends], ahead[ends], clearances[ends], clearances[ends].min(axis=1)))
    return found
