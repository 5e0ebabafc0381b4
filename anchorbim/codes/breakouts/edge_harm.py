"""Ranking shears by the harm that they do at an edge, and finding the neighbour's load that does most with ours.

Forces have three rows: towards the edge, along it, and the moment. They have a column for each load.
"""

import numpy as np

from anchorbim.codes.breakouts.plate_rows import NO_FORCE
from anchorbim.codes.pairing import Pairing
from anchorbim.mechanics.arrays import Floats, Indices, distinct_rows

_FEW_PAIRS = 4096  # so many are quicker to try than to search
_SMALLEST_BOX = 4  # loads
_AT_ONCE = 1024  # of our loads, which bounds the memory
_ROUNDING = 1 + 1e-12


def harm(forces: Floats, c1: float) -> Floats:
    """A measure by which loads are ranked: the shear, with about the effects of its direction and eccentricity."""
    towards, along, moment = forces
    eccentricity = np.abs(moment) / np.maximum(np.hypot(towards, along), NO_FORCE)
    return np.hypot(towards, along / 2) * (1 + 2 * eccentricity / (3 * c1))


def acting_alone(rows: Floats, c1: Floats, pairing: Pairing) -> Floats:
    """For the forces on each of a neighbour's rows, the most harmful that can act with each of our loads."""
    if not pairing.is_ambiguous:
        loads = _worst(np.zeros(rows.shape[2]), pairing)
        return rows.take(loads, axis=2) * (loads >= 0)
    loads = np.array([_worst(harm(*each), pairing) for each in zip(rows, c1, strict=True)], dtype=int)
    loads = loads.reshape(len(rows), 1, len(pairing.ours_free))
    return np.take_along_axis(rows, loads, axis=2) * (loads >= 0)


def _worst(done: Floats, pairing: Pairing) -> Indices:
    worst = pairing.most_harmful(
        lambda _, columns: done[columns], lambda rows, among: np.full(len(rows), among[done[among].argmax()])
    )
    return worst[: len(pairing.ours_free)]


def acting_with(ours: Floats, theirs: Floats, c1: float, pairing: Pairing) -> Indices:
    """For each of our loads, that of theirs which does most harm together with it, or -1 if none acts with it."""
    worst = pairing.most_harmful(
        lambda rows, columns: harm(ours[:, rows] + theirs[:, columns], c1),
        lambda rows, among: among[most_harmful_with(ours[:, rows], theirs[:, among], c1)],
    )
    return worst[: len(pairing.ours_free)]


def most_harmful_with(ours: Floats, theirs: Floats, c1: float) -> Indices:
    """For each of our loads, the first of theirs with which the sum does most harm.

    The harm is not convex, so no load can be left out beforehand. Instead their loads are sorted into boxes, which are
    halved again and again. A box is left as soon as the most that it could do is less than what some load does.
    """
    if ours.shape[1] * theirs.shape[1] <= _FEW_PAIRS:
        return harm(ours[:, :, None] + theirs[:, None], c1).argmax(axis=1)
    # The loads of an envelope have few different shears.
    (own, own_of_load), distinct = distinct_rows(ours.T), np.sort(distinct_rows(theirs.T)[0])
    boxes = _Boxes(theirs[:, distinct], c1)
    found = [boxes.search(ours[:, own[first : first + _AT_ONCE]]) for first in range(0, len(own), _AT_ONCE)]
    return distinct[np.concatenate(found)][own_of_load]


class _Boxes:
    """On each level, box `k` holds a stretch of `order`, and is halved into boxes `2k` and `2k + 1` of the next."""

    def __init__(self, forces: Floats, c1: float) -> None:
        self.forces, self.c1, count = forces, c1, forces.shape[1]
        self.order, self.starts = np.arange(count), np.array([0, count])
        self.levels: list[tuple[Floats, Floats, Floats]] = []  # each box's lowest and highest forces, and one load
        weights = np.array([1, 1 / 2, 2 / (3 * c1)])[:, None]  # of each force in the harm
        low, high = self._extents()
        while count >= 2 * _SMALLEST_BOX * (len(self.starts) - 1):
            box = np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))
            widest = ((high - low) * weights).argmax(axis=0)
            self.order = self.order[np.lexsort((forces[widest[box], self.order], box))]
            self.starts = np.union1d(self.starts, (self.starts[:-1] + self.starts[1:]) // 2)
            low, high = self._extents()
            outermost = np.stack([self.starts[:-1:2], self.starts[2::2] - 1], axis=1).ravel()
            self.levels.append((low, high, forces[:, self.order[outermost]]))

    def _extents(self) -> tuple[Floats, Floats]:
        ordered, starts = self.forces[:, self.order], self.starts[:-1]
        return np.minimum.reduceat(ordered, starts, axis=1), np.maximum.reduceat(ordered, starts, axis=1)

    def search(self, ours: Floats) -> Indices:
        count = ours.shape[1]
        row, box, reached = np.arange(count), np.zeros(count, dtype=int), np.zeros(count)
        for low, high, sample in self.levels:
            row, box = row.repeat(2), (2 * box[:, None] + (0, 1)).ravel()
            own = ours[:, row]
            np.maximum.at(reached, row, harm(own + sample[:, box], self.c1))
            is_open = _most_harm(own + low[:, box], own + high[:, box], self.c1) * _ROUNDING >= reached[row]
            row, box = row[is_open], box[is_open]
        places = self.starts[box, None] + np.arange(np.diff(self.starts).max())
        column = self.order[np.minimum(places, self.starts[box + 1, None] - 1)]
        done = harm(ours[:, row, None] + self.forces[:, column], self.c1)
        np.maximum.at(reached, row, done.max(axis=1))
        first = np.full(count, len(self.order))
        np.minimum.at(first, row, np.where(done == reached[row, None], column, len(self.order)).min(axis=1))
        return first


def _most_harm(low: Floats, high: Floats, c1: float) -> Floats:
    """No forces between `low` and `high` do more. The moment counts most where the shear points most at the edge."""
    towards, along, moment = np.maximum(-low, high)
    least_along = np.maximum(np.maximum(low[1], -high[1]), 0)
    size = np.hypot(towards, least_along)
    direction = np.divide(np.hypot(towards, least_along / 2), size, out=np.ones(len(size)), where=size > 0)
    return np.hypot(towards, along / 2) + direction * 2 * moment / (3 * c1)
