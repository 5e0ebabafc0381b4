"""All candidate groups under all loads, as arrays with a row for each trial and a column for each load."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from anchorbim.codes.breakouts.candidates import GroupGeometry, State, candidate_table
from anchorbim.codes.breakouts.layout import AnchorLayout
from anchorbim.codes.breakouts.sharing import (
    counted_share,
    force_weight,
    overlap_weight,
    own_breakout_weights,
    plates_weight,
)
from anchorbim.codes.modes import PerLoad
from anchorbim.mechanics.arrays import Floats, Indices
from anchorbim.mechanics.shapes import cross, length

_TIE = 1 - 1e-9
_NEXT_TO_NOTHING = 1e-15
_EVEN = 1.001  # times the least anchor force; forces up to this are even


class Groups:
    """`geometry` is a `GroupGeometry` of arrays. `demand` is the force on each group, or -1 where it does not form."""

    def __init__(self, layout: AnchorLayout, c_cr: PerLoad, *, narrow: bool = False, spaced: bool = False) -> None:
        self.layout = layout
        states, state_of = _states(layout, c_cr)
        self._table = table = candidate_table(layout, states, narrow, spaced)
        self.candidates, self.projections = table.candidates, table.projections
        self.index: Indices = table.numbers.take(state_of, axis=1)
        self.geometry: Any = GroupGeometry._make(table.geometries.take(self.index, axis=1))
        sums = _summed(table.members, self.index, layout.moments)
        self.demand: Floats = np.maximum(sums[0], 1e-30)
        x, y = sums[1:3] / self.demand
        geometry = self.geometry
        self.e_x = np.abs(x * geometry.cos + y * geometry.sin - geometry.x) / geometry.size
        self.e_y = np.abs(y * geometry.cos - x * geometry.sin - geometry.y) / geometry.size
        if layout.in_shear:
            self._as_pry_out()
        if layout.situation.neighbours:
            # Under even loads two plates are exactly one group, and no part of it is a peak.
            least = np.where(layout.forces > 0, layout.forces, np.inf).min(axis=1)
            is_even = self.demand < _EVEN * least * geometry.n
            self._weights = self._weights_of(sums[3], sums[4:], is_cone=narrow)
            self.demand = np.where((geometry.partial > 0) & is_even, -1.0, self.demand)

    def worst(self, utilisations: Floats) -> tuple[np.ndarray, Floats]:
        """The trial that each load uses most, and the share of each group's demand that counts."""
        shares = self.counted(utilisations)
        weighed = self.weighed(utilisations, shares)
        # Among equals the first is reported, which is the whole group.
        return (weighed >= weighed.max(axis=0) * _TIE).argmax(axis=0), shares

    def weighed(self, utilisations: Floats, shares: Floats) -> Floats:
        """Where nothing counts, our own weakest group is still the highest."""
        return utilisations * np.maximum(shares, _NEXT_TO_NOTHING * self.geometry.ours)

    def counted(self, utilisations: Floats) -> Floats:
        """The share of each group's demand that counts. It is 0 where an even pull only stands in for a load."""
        loaded, ours = self.layout.loaded, self.geometry.ours > 0
        if not self.layout.situation.neighbours:
            return ours * loaded
        alone = (utilisations * ours).max(axis=0) * loaded
        return np.where(
            ours, loaded, counted_share(self._weights, utilisations, alone * self._table.has_ours[self.index])
        )

    def _weights_of(self, ours: Floats, theirs: Floats, is_cone: bool) -> Floats:
        """The weight of each group with neighbours' anchors, from our force on it and that of each neighbour."""
        layout, table, weights = self.layout, self._table, np.zeros(self.index.shape)
        loads = np.flatnonzero(~self.geometry.ours.all(axis=0))
        if not len(loads):
            return weights
        index = self.index[:, loads]
        # A group without our anchors matters as far as we have the other action, with which it interacts.
        ours = np.where(table.has_ours[index], ours[:, loads] * layout.loaded[loads], layout.other_action[loads])
        converted = own_breakout_weights(layout.situation, layout.in_shear, is_cone)[:, None]
        overlaps = overlap_weight(table.overlaps) * np.where(table.has_ours, 1, converted)
        by_neighbour = (each.transpose(1, 2, 0) for each in (theirs.take(loads, axis=2), overlaps.take(index, axis=1)))
        weights[:, loads] = plates_weight(ours, *by_neighbour)
        if table.beyond.any():
            beyond = _summed(table.beyond, index, layout.forces[loads, :, None])[0]
            weights[:, loads] *= np.where(beyond > 0, force_weight(beyond, self.demand[:, loads]), 1)
        return weights

    def _as_pry_out(self) -> None:
        """The whole group takes the resultant shear with the offset of its line of action, unless anchors oppose."""
        layout, geometry, situation = self.layout, self.geometry, self.layout.situation
        shear = situation.total_shear
        size = np.maximum(length(shear), 1e-30)
        torsion = cross(situation.anchors - situation.distribution.centroid, situation.shear).sum(axis=1)
        x, y = shear.T * torsion / size**2
        whole = (geometry.whole > 0) & layout.loaded & ~layout.opposed
        self.e_x = np.where(whole, np.abs(y * geometry.cos - x * geometry.sin), self.e_x)
        self.e_y = np.where(whole, np.abs(x * geometry.cos + y * geometry.sin), self.e_y)
        forms = (geometry.ours == 0) | ((geometry.alone > 0) == layout.opposed)
        self.demand = np.where(forms, np.where(whole, size, self.demand), -1.0)


def _states(layout: AnchorLayout, c_cr: PerLoad) -> tuple[tuple[State, ...], Sequence[int]]:
    """The distinct pairs of loaded anchors and c_cr, and that of each load."""
    reaches = c_cr.tolist() if isinstance(c_cr, np.ndarray) else [c_cr]
    if len(set(reaches)) == 1:
        return tuple([(loaded, reaches[0]) for loaded in layout.states]), layout.state_of
    known: dict[tuple[int, float], int] = {}
    state_of = [known.setdefault(key, len(known)) for key in zip(layout.state_of, reaches, strict=True)]
    return tuple([(layout.states[state], reach) for state, reach in known]), state_of


def _summed(sets: Floats, index: Indices, values: Floats) -> Floats:
    """`values` are by load, anchor and kind. Their sums over the `sets` of `index` are by kind, trial and load."""
    return np.ascontiguousarray((sets.take(index.T, axis=0) @ values).T)
