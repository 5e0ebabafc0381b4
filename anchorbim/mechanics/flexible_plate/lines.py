"""The lines that the mesh must follow: the plate's sides, the concrete's edges under it, and the walls."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics.arrays import Floats, Indices
from anchorbim.mechanics.footprint import MEETING
from anchorbim.mechanics.shapes import cross, length

_PARALLEL = 0.1  # the sine of an angle
NO_WALL = -1


class Lines(NamedTuple):
    """Straight pieces that meet only at their ends."""

    points: Floats
    pieces: Indices  # for each, two of the points
    walls: Indices  # for each, the wall that stands on it, or NO_WALL


def joined(walls: Floats, thicknesses: Floats) -> Floats:
    """The mid-lines, with each end that stops at another wall's face moved on to that wall's mid-line."""
    starts, spans = walls[:, 0], length(walls[:, 1] - walls[:, 0])
    directions = (walls[:, 1] - starts) / spans[:, None]
    sines = cross(directions[:, None], directions)
    sines = np.where(np.abs(sines) > _PARALLEL, sines, np.nan)
    along = cross(starts - starts[:, None], directions) / sines  # where each wall (row) meets each other one
    reach = thicknesses / 2 + MEETING
    meets = (-reach[:, None] < along.T) & (spans + reach[:, None] > along.T)
    ends = []
    for position in (np.zeros(len(walls)), spans):
        move = along - position[:, None]
        is_near = meets & (np.abs(move) < np.minimum(reach / np.abs(sines), 2 * reach))
        move = np.where(is_near & (np.abs(move) < spans[:, None] / 2), move, np.inf)
        least = move[np.arange(len(walls)), np.abs(move).argmin(axis=1)]
        ends.append(starts + directions * (position + np.where(np.isfinite(least), least, 0))[:, None])
    return np.stack(ends, axis=1)


def with_feet(steel: BaseGeometry, walls: Floats, thicknesses: Floats) -> BaseGeometry:
    """The plate with the foot of each wall that runs along its side, as a bent leg does."""
    lines: Any = shapely.linestrings(walls)
    reach = thicknesses / 2 + MEETING
    beside = shapely.difference(lines, steel)
    if shapely.is_empty(beside).all():
        return steel
    near = shapely.length(shapely.intersection(beside, shapely.buffer(steel, reach, join_style="mitre")))
    # A wall that only reaches over the plate's ends is near them for no more than this.
    runs_along = near > 3 * reach
    feet = shapely.buffer(lines[runs_along], reach[runs_along], cap_style="flat")
    around = shapely.buffer(steel, 2 * reach[runs_along], join_style="mitre")
    return shapely.union_all([steel, *shapely.intersection(feet, around)])


def on_plate(walls: Floats, steel: BaseGeometry) -> tuple[Floats, Indices]:
    """The parts of the mid-lines that stand on steel, and the wall of each."""
    lines = shapely.linestrings(walls)
    if shapely.covers(steel, lines).all():
        return walls, np.arange(len(walls))
    parts, owners = shapely.get_parts(shapely.intersection(lines, steel.buffer(0.01)), return_index=True)
    kept = shapely.length(parts) > 0
    ends = [shapely.get_coordinates(part)[[0, -1]] for part in parts[kept]]
    return np.array(ends).reshape(-1, 2, 2), owners[kept]


def network(sides: Floats, walls: Floats, owners: Indices, tolerance: float) -> Lines:
    """Cuts all lines where they meet. What is closer than `tolerance` is made to meet, as slivers spoil a mesh."""
    segments = np.concatenate([sides, walls])
    points = _merged(np.concatenate([segments.reshape(-1, 2), _crossings(segments)]), tolerance)
    ends = length(segments[:, :, None] - points).argmin(axis=2)
    owner_of = np.concatenate([np.full(len(sides), NO_WALL), owners])
    is_line = ends[:, 0] != ends[:, 1]
    ends, owner_of = ends[is_line], owner_of[is_line]
    starts, spans = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    offsets = points - starts[:, None]
    shares = (offsets * spans[:, None]).sum(axis=2) / (spans**2).sum(axis=1)[:, None]
    is_on = (
        (np.abs(cross(spans[:, None], offsets)) < tolerance * length(spans)[:, None]) & (shares >= 0) & (shares <= 1)
    )
    is_on[np.arange(len(ends))[:, None], ends] = True
    pieces: dict[tuple[int, int], int] = {}
    for on_line, share, owner in zip(is_on, shares, owner_of.tolist(), strict=True):
        indices = on_line.nonzero()[0]
        ordered = indices[share[indices].argsort()].tolist()
        for first, second in pairwise(ordered):
            piece = min(first, second), max(first, second)
            if pieces.get(piece, NO_WALL) == NO_WALL:
                pieces[piece] = owner
    return Lines(points, np.array(list(pieces)), np.array(list(pieces.values())))


def distances(points: Floats, segments: Floats) -> Floats:
    """From each point to the nearest of the segments."""
    (x, y), (dx, dy) = segments[:, 0].T, (segments[:, 1] - segments[:, 0]).T
    x, y = points[:, :1] - x, points[:, 1:] - y
    share = np.clip((x * dx + y * dy) / (dx**2 + dy**2), 0, 1)
    return np.sqrt(((x - share * dx) ** 2 + (y - share * dy) ** 2).min(axis=1))


def _crossings(segments: Floats) -> Floats:
    starts, spans = segments[:, 0], segments[:, 1] - segments[:, 0]
    turns = cross(spans[:, None], spans)
    shares = cross(starts - starts[:, None], spans) / np.where(np.abs(turns) > 1e-9, turns, np.nan)
    is_inside = (shares > 1e-6) & (shares < 1 - 1e-6)
    first, second = (is_inside & is_inside.T).nonzero()
    first, second = first[first < second], second[first < second]
    return starts[first] + spans[first] * shares[first, second, None]


def _merged(points: Floats, tolerance: float) -> Floats:
    """Of points that are closer than `tolerance`, the first stays."""
    kept = [True] * len(points)
    for one, other in np.argwhere(length(points[:, None] - points) < tolerance).tolist():
        if kept[one] and other > one:
            kept[other] = False
    return points[kept]
