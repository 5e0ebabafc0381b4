"""The candidate groups as arrays. They are kept with the face, for all loads that act on the same anchors."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from anchorbim.codes.breakouts.candidates import Candidate, CandidateFinder, GroupGeometry, State
from anchorbim.codes.breakouts.layout import AnchorLayout, Members
from anchorbim.mechanics.arrays import Flags, Floats, Indices
from anchorbim.mechanics.fronts import SPREAD

_SUMS_AT_ONCE = 100_000  # of a set of anchors under a load


class CandidateTable:
    """The candidates of some states. `numbers` has those of each state in a column, filled up with its first."""

    def __init__(self, by_state: Sequence[list[Candidate]], layout: AnchorLayout, reach: float) -> None:
        self.projections = layout.projections(reach).of_all
        self.candidates = candidates = list({id(each): each for tried in by_state for each in tried}.values())
        number_of = {id(each): number for number, each in enumerate(candidates)}
        trials = max(map(len, by_state))
        numbers = [[number_of[id(each)] for each in tried + tried[:1] * (trials - len(tried))] for tried in by_state]
        self.numbers: Indices = np.array(numbers).T
        fields: Any = GroupGeometry._make(zip(*[each.geometry for each in candidates], strict=True))
        self._first, self._varies = candidates[0].geometry, [field.count(field[0]) < len(field) for field in fields]
        self._varying = np.array(list(compress(fields, self._varies)), dtype=float).reshape(-1, len(candidates))
        self.is_turned = any(fields.sin)
        self.is_clear = min(fields.c) >= max(fields.c_cr)  # of every edge
        # One set of anchors is tried at many angles.
        sets: dict[Members, int] = {}
        self._set_of = np.array([sets.setdefault(each.members, len(sets)) for each in candidates])
        flags = _as_flags(list(sets), len(layout.points))
        self._arms = layout.arms[:, None] * flags
        if layout.has_neighbours:
            self.beyond = _as_flags([each.beyond for each in candidates], len(layout.points))
            self.has_ours: Flags = flags[self._set_of, : layout.own].sum(axis=1) > 0
            self.has_theirs: Flags = ~np.array(fields.ours)
            self.overlaps = self._overlaps(layout, flags[self._set_of].T)

    def sums(self, numbers: Indices, forces: Floats) -> Floats:
        """Of the forces times each of the layout's `arms`. `numbers` are by trial and load, and so is each sum."""
        kinds, sets, anchors = self._arms.shape
        if sets * (count := len(forces)) > _SUMS_AT_ONCE and count > 1:
            halves = slice(count // 2), slice(count // 2, count)
            return np.concatenate([self.sums(numbers[:, half], forces[half]) for half in halves], axis=2)
        of_every_set = (self._arms.reshape(-1, anchors) @ forces.T).reshape(kinds, -1)
        return of_every_set.take(self._set_of.take(numbers) * count + np.arange(count), axis=1)

    def geometry(self, numbers: Indices) -> Any:
        """A `GroupGeometry` of arrays like `numbers`. What all have in common stays a number, which is quicker."""
        arrays = iter(self._varying.take(numbers, axis=1))
        fields = zip(self._first, self._varies, strict=True)
        return GroupGeometry._make([next(arrays) if varies else float(value) for value, varies in fields])

    def _overlaps(self, layout: AnchorLayout, members: Floats) -> Floats:
        """For each neighbour (rows) and candidate, how far its squares overlap ours.

        That is the largest share of the smaller square's width. A candidate without our anchors is held against all.
        """
        own, geometry = layout.own, self.geometry(np.arange(len(self.candidates)))
        x, y = (layout.points[own:, None] - layout.points[:own]).transpose(2, 0, 1)[..., None]
        apart = np.maximum(np.abs(x * geometry.cos + y * geometry.sin), np.abs(y * geometry.cos - x * geometry.sin))
        sizes = np.array(layout.sizes[own:])[:, None, None]
        shares = (1 + sizes - apart * (geometry.scale / geometry.c_cr)) / (2 * np.minimum(sizes, 1))
        is_compared = (members[:own] > 0) | ~self.has_ours
        by_anchor = np.maximum((shares * is_compared).max(axis=1), 0) * members[own:]
        firsts = [layout.owners.index(owner) - own for owner in range(layout.owners[-1] + 1)]
        return np.maximum.reduceat(by_anchor, firsts)


def _as_flags(sets: Sequence[Members], count: int) -> Floats:
    """A row for each set, with 1 for the anchors in it."""
    flags = np.zeros((len(sets), count))
    flags.put([row * count + member for row, members in enumerate(sets) for member in members], 1)
    return flags


def candidate_table(layout: AnchorLayout, states: tuple[State, ...], narrow: bool, spaced: bool) -> CandidateTable:
    """`narrow` applies the rule for three or more close edges; `spaced` also measures the mean spacing."""
    situation, memo = layout.situation, layout.situation.face.memo
    # That rule does not know the wider cones of a fire.
    depth = situation.h_ef if narrow and situation.basis.c_cr_N == SPREAD else None
    if (key := (CandidateTable, layout.key, layout.has_opposed, states, depth, spaced)) not in memo:
        reach = max([c_cr for _, c_cr in states])
        memo[key] = CandidateTable(CandidateFinder(layout, reach, depth, spaced).candidates(states), layout, reach)
    return memo[key]
