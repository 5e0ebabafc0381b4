"""The areas that many simple shapes have in common with one intricate shape, without cutting any of them."""

from collections.abc import Sequence

import numpy as np

from anchorbim.mechanics.arrays import Floats

_PAIRS_AT_ONCE = 30_000  # of a polygon and an edge; more would not fit the processor's cache


class CommonAreas:
    """A polygon is all that lies to the left of its rising edges, less all to the left of its falling ones.

    The area that two have in common is therefore a sum over the pairs of their edges that share some height.
    """

    def __init__(self, rings: Sequence[Floats]) -> None:
        """The intricate shape's closed rings, which all have it on the same side."""
        edges = np.concatenate([np.zeros((0, 4)), *(np.concatenate([ring[:-1], ring[1:]], axis=1) for ring in rings)])
        ring_left = np.repeat([ring[:, 0].min() for ring in rings], [len(ring) - 1 for ring in rings])
        is_sloped = edges[:, 1] != edges[:, 3]
        x0, y0, x1, y1 = edges[is_sloped].T
        self._ring_left, self._right = ring_left[is_sloped], np.maximum(x0, x1)
        self._edges = _described(x0, y0, x1, y1)

    def of(self, x: Floats, y: Floats) -> Floats:
        """For each polygon (columns), from its corners in turn (rows)."""
        areas, step = np.zeros(x.shape[1]), max(_PAIRS_AT_ONCE // max(len(self._right), 1), 1)
        for first in range(0, len(areas), step):
            some = slice(first, first + step)
            areas[some] = self._of_some(x[:, some], y[:, some])
        return areas

    def _of_some(self, x: Floats, y: Floats) -> Floats | float:
        left, right, low, high = (each[:, None] for each in (x.min(0), x.max(0), y.min(0), y.max(0)))
        # What an edge to the left of a whole polygon adds with one side, it takes away with the other.
        # So does a whole ring to its right.
        meet = (low < self._edges[1]) & (high > self._edges[0]) & (left < self._right) & (right > self._ring_left)
        polygon, edge = meet.nonzero()
        if not len(edge):
            return 0.0
        following = np.arange(1 - len(x), 1)
        x = x - left.T
        ours = _described(x, y, x[following], y[following])
        theirs = self._edges.take(edge, axis=1)
        theirs[2] -= left[polygon, 0]
        side, pair = ((ours[0][:, polygon] < theirs[1]) & (ours[1][:, polygon] > theirs[0])).nonzero()
        areas = _left_of_both(ours[:, side, polygon[pair]], theirs.take(pair, axis=1))
        return np.abs(np.bincount(polygon[pair], areas, x.shape[1]))


def _described(x0: Floats, y0: Floats, x1: Floats, y1: Floats) -> Floats:
    """Of each edge: its lowest and highest y, x at the lowest, the slope dx/dy, and whether it rises (1) or falls."""
    rise = y1 - y0
    slope = (x1 - x0) / np.where(rise, rise, np.inf)
    return np.array([np.minimum(y0, y1), np.maximum(y0, y1), np.where(rise > 0, x0, x1), slope, np.sign(rise)])


def _left_of_both(ours: Floats, theirs: Floats) -> Floats:
    """The signed area at the heights that a pair of edges share, from x = 0 to whichever is the nearer."""
    heights = np.array([np.maximum(ours[0], theirs[0]), np.minimum(ours[1], theirs[1])])
    our_x, their_x = (x + (heights - low) * slope for low, _, x, slope, _ in (ours, theirs))
    ahead = our_x - their_x
    cut_off = np.add(*np.maximum(ahead, 0))
    # Edges that cross cut off a triangle only.
    cut_off *= cut_off / np.maximum(np.add(*np.abs(ahead)), 1e-30)
    return ours[4] * theirs[4] * (heights[1] - heights[0]) * (our_x[0] + our_x[1] - cut_off) / 2
