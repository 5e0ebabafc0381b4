"""Contours of a value that is given at the nodes of a mesh of triangles."""

from collections.abc import Sequence
from itertools import chain, pairwise
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.records.result import Outline

Indices = NDArray[np.int64]
Points = NDArray[np.complex128]  # x + iy


class Mesh:
    """Finds where a value reaches a level. The value is linear in each triangle."""

    def __init__(self, nodes: Outline, triangles: Sequence[tuple[int, int, int]]) -> None:
        self._nodes = np.fromiter(chain.from_iterable(nodes), float).view(complex)
        corners = np.fromiter(chain.from_iterable(triangles), np.int64).reshape(-1, 3)
        following, count = corners[:, (1, 2, 0)], len(nodes)
        keys = np.minimum(corners, following) * count + np.maximum(corners, following)
        distinct, self._sides_of_triangles = np.unique(keys.ravel(), return_inverse=True)
        uses = np.bincount(self._sides_of_triangles)
        self._rim = np.flatnonzero(uses == 1)
        # A contour passes through points on sides, and through nodes of the rim. A node counts as a side of no length.
        self._first_node = len(distinct)
        self._starts, self._ends = (np.concatenate([end, np.arange(count)]) for end in np.divmod(distinct, count))
        self._is_inner = np.concatenate([uses > 1, np.zeros(count, dtype=bool)])

    def contours(self, wanted: Sequence[tuple[Floats, float]], tolerance: float) -> list[list[Floats]]:
        """For each pair of values and a level, the smooth rings around all that reaches it. An inner ring is a hole.

        Points that lie within `tolerance` mm of the line between their neighbours are left out.
        """
        found: list[list[Floats]] = [[] for _ in wanted]
        excess = np.array([values - level for values, level in wanted])
        passed, sizes = _rings(self._links(excess >= 0))
        if not len(sizes):
            return found
        contour, side = np.divmod(passed, len(self._starts))
        start, end = self._starts[side], self._ends[side]
        here, there = excess[contour, start], excess[contour, end]
        share = here / np.where(start == end, np.inf, here - there)
        points = self._nodes[start] + share * (self._nodes[end] - self._nodes[start])
        smooth, smooth_sizes, _ = _rounded(*_rounded(points, sizes, self._is_inner[side]))
        owners = contour[sizes.cumsum() - 1].tolist()
        for owner, outline in zip(owners, _simplified(smooth, smooth_sizes, tolerance), strict=True):
            if len(outline) > 3:
                found[owner].append(outline[:-1])
        return found

    def _links(self, reaches: Flags) -> Indices:
        """The sides that the contours join, two by two. Each contour numbers the sides anew, after the last's."""
        count, of_triangles, rim = len(self._starts), self._sides_of_triangles, self._rim
        at_start, at_end = reaches.take(self._starts, axis=1), reaches.take(self._ends, axis=1)
        contour, index = np.divmod(np.flatnonzero((at_start != at_end).take(of_triangles, axis=1)), len(of_triangles))
        across = contour * count + of_triangles[index]
        contour, index = np.nonzero((at_start | at_end).take(rim, axis=1))
        side, along = rim[index], np.empty(2 * len(index), dtype=np.int64)
        for place, nodes in enumerate((self._starts[side], self._ends[side])):
            along[place::2] = contour * count + np.where(reaches[contour, nodes], self._first_node + nodes, side)
        return np.concatenate([across, along])


def _rings(links: Indices) -> tuple[Indices, Indices]:
    """Chains the links end to end. Gives the sides of one ring after the other, and how many each ring has."""
    # Each side is at an even number of the links' ends, so in order those ends meet in pairs.
    order, meets = links.argsort(kind="stable"), np.empty_like(links)
    meets[order[::2]], meets[order[1::2]] = order[1::2], order[::2]
    # The two ends of a link are numbered 2 n and 2 n + 1.
    following, is_left = (meets ^ 1).tolist(), [True] * (len(links) // 2)
    ends, sizes = list[int](), []
    for first, is_new in enumerate(is_left):
        if is_new:
            end, before = 2 * first, len(ends)
            while is_left[end // 2]:
                is_left[end // 2] = False
                ends.append(end)
                end = following[end]
            sizes.append(len(ends) - before)
    return links[ends], np.array(sizes, dtype=np.int64)


def _rounded(points: Points, sizes: Indices, is_inner: Flags) -> tuple[Points, Indices, Flags]:
    """Cuts each inner corner off a quarter along its two sides, after Chaikin. The plate's rim keeps its corners."""
    after = np.arange(1, len(points) + 1)
    after[sizes.cumsum() - 1] -= sizes
    ahead, is_inner_ahead = points[after], is_inner[after]
    quarter = (ahead - points) / 4
    cut, is_cut_inner = points.repeat(2), is_inner.repeat(2)
    cut[::2], cut[1::2] = points + quarter * is_inner, ahead - quarter * is_inner_ahead
    is_cut_inner[1::2] = is_inner_ahead
    return cut, 2 * sizes, is_cut_inner


def _simplified(points: Points, sizes: Indices, tolerance: float) -> list[Floats]:
    """Each ring, with its first point again at its end."""
    lines: Any = shapely.linearrings(points.view(float).reshape(-1, 2), indices=np.arange(len(sizes)).repeat(sizes))
    lines = shapely.simplify(lines, tolerance, preserve_topology=False)
    left = shapely.get_coordinates(lines)
    return [left[start:end] for start, end in pairwise([0, *shapely.get_num_coordinates(lines).cumsum().tolist()])]
