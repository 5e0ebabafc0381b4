"""Rows of several plates on the side face of one edge: the area that they share, and their forces on it.

Rows that stand side by side take up side face in proportion to their utilisations. A row inside the breakout of a
row behind it adds its whole force to that breakout.
"""

from typing import NamedTuple

import numpy as np

from anchorbim.codes.breakouts.plate_rows import RowTable
from anchorbim.mechanics.arrays import Floats, Indices
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.mechanics.shapes import to_left


class Union(NamedTuple):
    """For sets of rows. The last axis is the set, and the one before it the row in the set."""

    area: Floats  # with voids, and less half of what the rows beyond the set overlap
    factors: Floats  # what puts each row's force in terms of the first row's resistance on each unit of side face
    levers: Floats  # of each row, from the centroid of their areas


class SideFace:
    """Each of the `rows` is laid along the edge that has the normal given for it."""

    def __init__(self, rows: RowTable, normals: Floats, thickness: float) -> None:
        self.rows, self._thickness = rows, thickness
        self._centres = (rows.middle * to_left(normals)).sum(axis=1)
        self._starts, self._ends = (rows.spans + self._centres[:, None, None]).T  # by anchor and row

    def overlap(self, one: Indices, other: Indices) -> Floats:
        """For pairs of rows, the largest share of an anchor's width that an anchor of the other row covers."""
        starts, ends = self._starts[:, None, one], self._ends[:, None, one]
        other_starts, other_ends = self._starts[:, other], self._ends[:, other]
        common = np.minimum(ends, other_ends) - np.maximum(starts, other_starts) - 1e-6
        return (common / np.minimum(ends - starts, other_ends - other_starts)).max(axis=(0, 1))

    def union(self, sets: Indices, beyond: Indices | None = None) -> Union:
        """`sets` and the rows `beyond` them have a column for each set, which is filled up with -1."""
        everyone = sets if beyond is None else np.concatenate([sets, beyond])
        widths, covers = self._strips(everyone)
        c1 = self.rows.c1[everyone] * (everyone >= 0)
        # All areas start at the surface, so on each strip the largest breakout holds the others.
        by_strip = covers * c1[:, :, None]
        largest = by_strip[: len(sets)].max(axis=0)
        claimed = np.minimum(largest, by_strip[len(sets) :].max(axis=0, initial=0))
        area = (widths * (self._height(largest) - self._height(claimed) / 2)).sum(axis=1)

        c1, own = c1[: len(sets)], covers[: len(sets)] * widths
        inside = (own * (largest > c1[:, :, None])).sum(axis=2) / np.maximum(own.sum(axis=2), 1e-30)
        weights = c1**2 * self.rows.anchor_count[sets]
        centres = self._centres[sets]
        return Union(area, self._factors(sets, c1, inside), centres - (centres * weights).sum(0) / weights.sum(0))

    def _height(self, c1: Floats) -> Floats:
        return np.minimum(self._thickness, SPREAD * c1)

    def _strips(self, sets: Indices) -> tuple[Floats, np.ndarray]:
        """The widths of the strips between the ends of each set's spans, and which row covers which strip."""
        starts, ends = self._starts[:, sets], self._ends[:, sets]
        limits = np.sort(np.concatenate([starts, ends]).reshape(-1, sets.shape[1]).T)
        middles = (limits[:, 1:] + limits[:, :-1]) / 2
        covers = np.zeros((len(sets), *middles.shape), dtype=bool)
        for start, end in zip(starts[..., None], ends[..., None], strict=True):
            covers |= (start < middles) & (middles < end)
        return limits[:, 1:] - limits[:, :-1], covers

    def _factors(self, sets: Indices, c1: Floats, inside: Floats) -> Floats:
        """A small breakout carries more on each unit. For its share `inside` a larger one, that is no gain."""
        strengths = self.rows.resistance_per_area[sets]
        of_largest = strengths[c1.argmax(axis=0), np.arange(sets.shape[1])]
        taken_along = 1 / (inside / of_largest + (1 - inside) / strengths)
        return strengths[0] / np.where(strengths > of_largest, taken_along, strengths) * (sets >= 0)
