"""All candidate groups under all loads, as arrays with a row for each trial and a column for each load."""

from typing import NamedTuple

import numpy as np

from anchorbim.codes.breakouts.candidate_table import candidate_table
from anchorbim.codes.breakouts.candidates import State
from anchorbim.codes.breakouts.layout import AnchorLayout
from anchorbim.codes.breakouts.sharing import (
    counted_share,
    force_weight,
    overlap_weight,
    own_breakout_weights,
    plates_weight,
)
from anchorbim.codes.modes import PerLoad
from anchorbim.mechanics.arrays import Flags, Floats, Indices, first_largest

_NEXT_TO_NOTHING = 1e-15
_EVEN = 1.001  # times the least anchor force; forces up to this are even


class Worst(NamedTuple):
    """Each array has a value for each load."""

    place: Indices  # in the flattened arrays of `Groups`
    share: Floats | Flags  # of the group's demand that counts
    action: Floats
    resistance: Floats
    rank: Floats  # it grows with the utilisation, and still compares resistances where nothing acts


class Groups:
    """`demand` is the force on each group, or -1 where it does not form.

    Each field of `geometry` is such an array too, or one number where all groups agree in it.
    """

    def __init__(self, layout: AnchorLayout, c_cr: PerLoad, *, narrow: bool = False, spaced: bool = False) -> None:
        self.layout = layout
        states, state_of = _states(layout, c_cr)
        self._table = table = candidate_table(layout, states, narrow, spaced)
        self.candidates, self.projections, self.is_clear = table.candidates, table.projections, table.is_clear
        self.index: Indices = table.numbers.take(state_of, axis=1)
        self.geometry = geometry = table.geometry(self.index)
        sums = table.sums(self.index, layout.forces)
        self.demand: Floats = np.maximum(sums[0], 1e-30)
        x, y = self._turned(sums[1] / self.demand, sums[2] / self.demand)
        self.e_x, self.e_y = np.abs(x - geometry.x), np.abs(y - geometry.y)
        if layout.in_shear:
            self._as_pry_out()
        if layout.has_neighbours:
            self.e_x, self.e_y = self.e_x / geometry.size, self.e_y / geometry.size
            # Under even loads two plates are exactly one group, and no part of it is a peak.
            least = np.where(layout.forces > 0, layout.forces, np.inf).min(axis=1)
            is_even = self.demand < _EVEN * least * geometry.n
            self._weights = self._weights_of(sums[3], sums[4:], is_cone=narrow)
            self.demand = np.where((geometry.partial > 0) & is_even, -1.0, self.demand)

    def worst(self, resistances: Floats) -> Worst:
        """The group that each load uses most."""
        shares: Floats | Flags = self.layout.loaded
        weighed = utilisations = self.demand / resistances
        if self.layout.has_neighbours:
            shares = self.counted(utilisations)
            # Where nothing counts, our own weakest group is still the highest.
            weighed = utilisations * np.maximum(shares, _NEXT_TO_NOTHING * self.geometry.ours)
        trials, count = self.index.shape
        places = np.arange(count)
        if trials > 1:  # among equals the first is reported, which is the whole group
            places += count * first_largest(weighed, axis=0)
        share = shares.take(places) if shares.ndim > 1 else shares
        return Worst(places, share, self.demand.take(places) * share, resistances.take(places), weighed.take(places))

    def counted(self, utilisations: Floats) -> Floats:
        """The share of each group's demand that counts. It is 0 where an even pull only stands in for a load."""
        loaded, ours = self.layout.loaded, self.geometry.ours > 0
        alone = (utilisations * ours).max(axis=0) * loaded * self._table.has_ours[self.index]
        return np.where(ours, loaded, counted_share(self._weights, utilisations, alone))

    def _turned(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """In the axes of each group's squares."""
        cos, sin = self.geometry.cos, self.geometry.sin
        return (x * cos + y * sin, y * cos - x * sin) if self._table.is_turned else (x, y)

    def _weights_of(self, ours: Floats, theirs: Floats, is_cone: bool) -> Floats:
        """The weight of each group with neighbours' anchors, from our force on it and that of each neighbour."""
        layout, table, weights = self.layout, self._table, np.zeros(self.index.shape)
        loads = np.flatnonzero(table.has_theirs[self.index].any(axis=0))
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
            beyond = np.einsum("tla,la->tl", table.beyond.take(index, axis=0), layout.forces[loads])
            weights[:, loads] *= np.where(beyond > 0, force_weight(beyond, self.demand[:, loads]), 1)
        return weights

    def _as_pry_out(self) -> None:
        """The whole group takes the resultant shear with the offset of its line of action, unless anchors oppose."""
        layout, geometry = self.layout, self.geometry
        size, x, y = layout.resultant
        x, y = self._turned(x, y)
        whole = (geometry.whole > 0) & layout.pushes_one_way
        self.e_x, self.e_y = np.where(whole, np.abs(x), self.e_x), np.where(whole, np.abs(y), self.e_y)
        self.demand = np.where(whole, size, self.demand)
        if layout.has_opposed:
            forms = (geometry.ours == 0) | ((geometry.alone > 0) == layout.opposed)
            self.demand = np.where(forms, self.demand, -1.0)


def _states(layout: AnchorLayout, c_cr: PerLoad) -> tuple[tuple[State, ...], Indices]:
    """The distinct pairs of loaded anchors and c_cr, and that of each load."""
    reaches = c_cr.tolist() if isinstance(c_cr, np.ndarray) else [c_cr]
    if len(set(reaches)) == 1:
        return tuple([(loaded, reaches[0]) for loaded in layout.states]), layout.state_of
    known: dict[tuple[int, float], int] = {}
    state_of = [known.setdefault(key, len(known)) for key in zip(layout.state_of.tolist(), reaches, strict=True)]
    return tuple([(layout.states[state], reach) for state, reach in known]), np.array(state_of)
