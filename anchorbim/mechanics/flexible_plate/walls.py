"""The stiffness that the walls give to the plate's nodes under them.

The member's walls end in a section that stays plane, and everything is measured from that section. The plate is
taken not to stretch in its own plane.
"""

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, lapack

from anchorbim.mechanics.arrays import Flags, Floats, Indices
from anchorbim.mechanics.flexible_plate.elements import wall_stiffness
from anchorbim.mechanics.flexible_plate.lines import NO_WALL, Lines
from anchorbim.mechanics.footprint import brings_load
from anchorbim.mechanics.shapes import length

_MEMBER_HEIGHT = 10  # times the member's depth; an open section warps that far, and a shorter one would be too stiff
_ABOVE_STIFFENERS = 1.5  # times their height; the member reaches at least so far
_SAME_LEVEL = 1.3  # a ratio of heights; a stiffener is cut down to a row of nodes that is so near
_LOOSE = 1e-9  # of the stiffness; it holds the rotations in a wall's own plane, which nothing else does
_CORNER_ENDS, _CORNER_ROWS = np.array([(0, 1, 1, 0), (0, 0, 1, 1)])  # of an element, as `wall_stiffness` has them


class Walls(NamedTuple):
    thicknesses: Floats
    heights: Floats
    is_member: Flags  # it brings the load; the others are stiffeners


def with_heights(ends: Floats, thicknesses: Floats, heights: Floats) -> Walls:
    """`heights` are infinite for the walls that have none."""
    is_member = brings_load(heights)
    if np.isfinite(heights).all():
        return Walls(thicknesses, np.where(is_member, heights.max(), heights), is_member)
    depth = np.ptp(ends[is_member].reshape(-1, 2), axis=0).max()
    top = max(_MEMBER_HEIGHT * depth, _ABOVE_STIFFENERS * heights[~is_member].max(initial=0))
    return Walls(thicknesses, np.where(is_member, top, heights), is_member)


def stiffness_at_foot(lines: Lines, walls: Walls, first_row: float, growth: float) -> tuple[Indices, Floats]:
    """The plate's nodes under the walls, and the walls' stiffness for the three values of each.

    The rows of elements begin `first_row` high, and each ends `growth` times as high up as the one below.
    """
    has_wall = lines.walls != NO_WALL
    pieces, owners = lines.pieces[has_wall], lines.walls[has_wall]
    feet = np.array(_in_a_row(pieces.tolist()))
    levels = _levels(walls.heights.tolist(), first_row, growth)
    piece, row = np.nonzero(levels[1:] <= walls.heights[owners, None] * (1 + 1e-9))
    spans = lines.points[pieces[piece, 1]] - lines.points[pieces[piece, 0]]
    widths, heights = length(spans), levels[row + 1] - levels[row]
    elements = wall_stiffness(spans / widths[:, None], widths, heights, walls.thicknesses[owners[piece]])

    foot_of = np.zeros(len(lines.points), dtype=int)
    foot_of[feet] = np.arange(len(feet))
    corners = foot_of[pieces[piece[:, None], _CORNER_ENDS]], row[:, None] + _CORNER_ROWS
    is_free = np.zeros((len(feet), len(levels), 6), dtype=bool)
    is_free[corners] = True
    is_free[:, 0] = False
    is_free[foot_of[pieces[walls.is_member[owners]]], -1, :3] = False
    numbers, outer = np.full(is_free.shape, -1), 3 * len(feet)
    numbers[:, 0, :3] = np.arange(outer).reshape(-1, 3)
    numbers[is_free] = outer + np.arange(np.count_nonzero(is_free))
    return feet, _condensed(elements, numbers[corners].reshape(-1, 24), outer)


def _in_a_row(pieces: list[list[int]]) -> list[int]:
    """The nodes, breadth first from a free end. Neighbours then get near numbers, and the matrix a narrow band."""
    beside = defaultdict(list)
    for first, second in pieces:
        beside[first].append(second)
        beside[second].append(first)
    nodes: list[int] = []
    while beside:
        joined = [min(beside, key=lambda node: len(beside[node]))]
        for node in joined:
            joined += [other for other in beside.pop(node) if other not in joined]
        nodes += joined
    return nodes


def _levels(heights: list[float], first_row: float, growth: float) -> Floats:
    """The heights of the rows of nodes: the plate, the top of each kind of wall, and more in between."""
    *lower, highest = sorted(set(heights))
    tops = [highest]
    for height in lower:
        if len(tops) == 1 or height > _SAME_LEVEL * tops[-1]:
            tops.append(height)
    first_row = min(first_row, highest / 2)
    count = max(1, round(math.log(highest / first_row) / math.log(growth)))
    graded = [first_row * (highest / first_row) ** (row / count) for row in range(count)]
    apart = [level for level in graded if all(max(level / top, top / level) > _SAME_LEVEL for top in tops)]
    return np.array(sorted([0, *apart, *tops]))


def _condensed(elements: Floats, numbers: Indices, outer: int) -> Floats:
    """The stiffness for the first `outer` values, when no load acts on the others. A number of -1 is fixed."""
    count = numbers.max() + 1
    width = (numbers.max(axis=1) - np.where(numbers < outer, count, numbers).min(axis=1)).max() + 1
    # One array holds the outer columns in full, and then the band of each other column from its diagonal down.
    inner = np.arange(count - outer)
    starts = np.concatenate([np.arange(outer) * count, outer * count + inner * width - (outer + inner)])
    rows, columns = numbers[:, :, None], numbers[:, None, :]
    is_used = rows >= np.where(columns < outer, np.where(columns < 0, count, 0), columns)
    flat: Any = np.bincount((starts[columns] + rows)[is_used], elements[is_used], outer * count + len(inner) * width)
    full, band = flat[: outer * count].reshape(outer, count).T, flat[outer * count :].reshape(-1, width).T
    band[0] += _LOOSE * band[0] + (band[0] == 0)
    factor, fault = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
    if fault:
        raise LinAlgError("the walls are not stable")
    coupling = lapack.dtbtrs(factor, full[outer:], uplo="L")[0]
    return full[:outer] - coupling.T @ coupling
