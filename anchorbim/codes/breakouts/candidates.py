"""The groups of anchors that can break out together, each with its geometry. None of it depends on a force."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, compress, groupby
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from anchorbim.codes.breakouts.anchor_sets import AnchorSet, anchor_sets
from anchorbim.codes.breakouts.layout import AnchorLayout, Members
from anchorbim.codes.calculation import value_of
from anchorbim.mechanics import pattern
from anchorbim.mechanics.areas import Projection
from anchorbim.mechanics.arrays import Flags, Floats, Indices
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.records.result import Region, Step

NARROW_MEMBER_DEPTH = Step(
    symbol="h_ef_used", expression="max(c_max / 1.5, s_max / 3)", unit="mm", note="three or more edges are close"
)
_NOT_NARROW = ((1.0, 0.0, 0.0),)


class GroupGeometry(NamedTuple):
    """The numbers of one group. Lengths of neighbours' anchors are scaled to our depth."""

    c_cr: float  # after the rule for narrow members
    area: float
    c: float  # the smallest edge distance
    x: float  # the centroid, in the squares' axes
    y: float
    cos: float  # of the squares' angle
    sin: float
    n: float = 1
    spacing: float = 0
    size: float = 1  # of its largest square, against ours
    ours: float = True  # no neighbour takes part
    whole: float = False  # it is all of our anchors and no others
    alone: float = False  # it is one anchor between virtual edges
    partial: float = False  # it is part of two plates, and counts only under uneven loads
    scale: float = 1  # h'_ef / h_ef
    c_max: float = 0
    s_max: float = 0


class Candidate(NamedTuple):
    members: Members
    projection: Projection
    geometry: GroupGeometry
    beyond: Members = ()  # loaded anchors of further plates, which claim some of its area

    def breakout(self) -> tuple[Region, ...]:
        if self.geometry.alone:
            return self.projection.own_region(self.members[0], self.geometry.c_cr)
        return self.projection.regions(self.members, self.geometry.c_cr)


State = tuple[Members, float]  # the loaded anchors, and c_cr
_Wanted = tuple[Projection, float, AnchorSet]  # with c_cr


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
        self.members = _as_flags([each.members for each in candidates], len(layout.points))
        if layout.has_neighbours:
            self.beyond = _as_flags([each.beyond for each in candidates], len(layout.points))
            self.has_ours: Flags = self.members[:, : layout.own].sum(axis=1) > 0
            self.has_theirs: Flags = ~np.array(fields.ours)
            self.overlaps = self._overlaps(layout)

    def geometry(self, numbers: Indices) -> Any:
        """A `GroupGeometry` of arrays like `numbers`. What all have in common stays a number, which is quicker."""
        arrays = iter(self._varying.take(numbers, axis=1))
        fields = zip(self._first, self._varies, strict=True)
        return GroupGeometry._make([next(arrays) if varies else float(value) for value, varies in fields])

    def _overlaps(self, layout: AnchorLayout) -> Floats:
        """For each neighbour (rows) and candidate, how far its squares overlap ours.

        That is the largest share of the smaller square's width. A candidate without our anchors is held against all.
        """
        own, geometry = layout.own, self.geometry(np.arange(len(self.candidates)))
        x, y = (layout.points[own:, None] - layout.points[:own]).transpose(2, 0, 1)[..., None]
        apart = np.maximum(np.abs(x * geometry.cos + y * geometry.sin), np.abs(y * geometry.cos - x * geometry.sin))
        sizes = np.array(layout.sizes[own:])[:, None, None]
        shares = (1 + sizes - apart * (geometry.scale / geometry.c_cr)) / (2 * np.minimum(sizes, 1))
        is_compared = (self.members.T[:own] > 0) | ~self.has_ours
        by_anchor = np.maximum((shares * is_compared).max(axis=1), 0) * self.members.T[own:]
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
        memo[key] = CandidateTable(_Measurer(layout, reach, depth, spaced).candidates(states), layout, reach)
    return memo[key]


class _Measurer:
    """It first gathers what all states need, as areas are measured far quicker together.

    `depth` is h_ef where a narrow member can lessen it.
    """

    def __init__(self, layout: AnchorLayout, reach: float, depth: float | None, spaced: bool) -> None:
        self._layout, self._depth, self._spaced = layout, depth, spaced
        self._squares, self._of_all, self._joint = layout.projections(reach)
        # Loads and models of the plate have most of their groups in common.
        self._known: dict[Hashable, list[Candidate]] = layout.situation.face.memo.setdefault(
            (self._squares, depth, spaced), {}
        )

    def candidates(self, states: Sequence[State]) -> list[list[Candidate]]:
        """For each state. The first is all of our loaded anchors."""
        layout, known = self._layout, self._known
        wanted = [
            [(each, c_cr, found) for each in self._of_all for found in anchor_sets(layout, each, loaded, c_cr)]
            for loaded, c_cr in states
        ]
        joint = [list(self._along_joint_patterns(*state)) for state in states] if self._joint else []
        self._measure([each for each in dict.fromkeys(chain(*wanted, *joint)) if each not in known])
        if layout.has_opposed:
            by_state = self._with_single_anchors(wanted)
        else:
            by_state = [[candidate for each in sets for candidate in known[each]] for sets in wanted]
        for tried, sets in zip(by_state, joint, strict=False):
            tried += [candidate for each in sets for candidate in known[each]]
        return by_state

    def _with_single_anchors(self, wanted: Sequence[Sequence[_Wanted]]) -> list[list[Candidate]]:
        """At each angle, they follow the groups."""
        known = self._known
        by_angle = [[list(sets) for _, sets in groupby(each, key=itemgetter(0))] for each in wanted]
        wholes = [(sets[0], known[sets[0]][0].geometry) for at_angles in by_angle for sets in at_angles]
        trials = [(each, size) for (each, c_cr, _), whole in wholes for size in (c_cr, whole.c_cr)]
        self._squares.measure(trials, alone=True)
        by_state: list[list[Candidate]] = [[] for _ in wanted]
        for tried, at_angles in zip(by_state, by_angle, strict=True):
            for sets in at_angles:
                tried += [candidate for each in sets for candidate in known[each]]
                tried += self._one_by_one(*sets[0][:2], known[sets[0]][0].geometry)
        return by_state

    def _along_joint_patterns(self, loaded: Members, c_cr: float) -> Iterator[_Wanted]:
        layout = self._layout
        for projection, owners in self._joint:
            of_these = tuple(member for member in loaded if layout.owners[member] in owners)
            for found in anchor_sets(layout, projection, of_these, c_cr):
                if found.members[-1] >= layout.own:
                    yield projection, c_cr, found

    def _one_by_one(self, projection: Projection, c_cr: float, whole: GroupGeometry) -> list[Candidate]:
        """Anchors that push against each other pry out alone, each in its own share of the concrete."""
        if (key := (projection, c_cr, whole)) in self._known:
            return self._known[key]
        sizes = [(c_cr, 1.0, 0.0, 0.0)] + [(whole.c_cr, whole.scale, whole.c_max, whole.s_max)] * (whole.scale < 1)
        areas = [projection.own_areas(size[0]) for size in sizes]
        found = []
        for anchor, spacing in enumerate(self._layout.situation.spacings.min(axis=1).tolist()):
            place = (
                min(self._layout.edge_distances[anchor], spacing / 2),
                *projection.points[anchor],
                whole.cos,
                whole.sin,
            )
            for (size, scale, c_max, s_max), area in zip(sizes, areas, strict=True):
                geometry = GroupGeometry(size, area[anchor], *place, alone=True, scale=scale, c_max=c_max, s_max=s_max)
                found.append(Candidate((anchor,), projection, geometry))
        self._known[key] = found
        return found

    def _measure(self, wanted: Sequence[_Wanted]) -> None:
        self._squares.measure([(projection, c_cr) for projection, c_cr, _ in wanted])
        if not (self._depth and any(each.may_be_narrow for each, _, _ in wanted)):
            self._known |= {each: [self._measured(*each)] for each in wanted}
            return
        pairs = [(each, self._narrowings(*each[:2], each[2].members)) for each in wanted]
        self._squares.measure([(each, c_cr * scale) for (each, c_cr, _), tried in pairs for scale, _, _ in tried])
        self._known |= {each: [self._measured(*each, *narrowing) for narrowing in tried] for each, tried in pairs}

    def _measured(
        self,
        projection: Projection,
        c_cr: float,
        found: AnchorSet,
        scale: float = 1,
        c_max: float = 0,
        s_max: float = 0,
    ) -> Candidate:
        layout, (members, beyond, partial), c_cr = self._layout, found, c_cr * scale
        area = projection.area(members, c_cr)
        if beyond:  # they claim half of what they overlap, as the next plates of a long row do
            area -= (area + projection.area(beyond, c_cr) - projection.area(members + beyond, c_cr)) / 2
        ours, count = members[-1] < layout.own, len(members)
        geometry = GroupGeometry(
            c_cr,
            area,
            min([layout.edge_distances[member] for member in members]),
            *projection.centroid(members),
            projection.cos,
            projection.sin,
            count,
            pattern.mean_spacing(tuple([projection.points[member] for member in members])) if self._spaced else 0,
            1 if ours else max([layout.sizes[member] for member in members]),
            ours,
            ours and count == layout.own,
            False,
            partial,
            scale,
            c_max,
            s_max,
        )
        return Candidate(members, projection, geometry, beyond)

    def _narrowings(
        self, projection: Projection, c_cr: float, members: Members
    ) -> Sequence[tuple[float, float, float]]:
        """The `scale`, `c_max` and `s_max` of each way to apply the rule for narrow members."""
        layout = self._layout
        assert self._depth
        if not projection.may_be_narrow or min([layout.edge_distances[member] for member in members]) >= c_cr:
            return _NOT_NARROW
        xs, ys = zip(*[projection.points[member] for member in members], strict=True)
        x_min, y_min, x_max, y_max = projection.bounds(members, c_cr)
        sides = (min(xs) - x_min, min(ys) - y_min, x_max - max(xs), y_max - max(ys))
        close = [side for side in sides if side < c_cr - 1e-3]
        if len(close) < 3 or any(layout.sizes[member] != 1 for member in members):  # the rule knows one depth
            return _NOT_NARROW
        # Sources take s_max as the largest gap or as the group's width; both are tried.
        gaps, c_max = (pattern.gaps(xs), pattern.gaps(ys)), max(close)
        return [
            (min(1.0, float(value_of(NARROW_MEMBER_DEPTH, c_max=c_max, s_max=s_max)) / self._depth), c_max, s_max)
            for s_max in dict.fromkeys((max(gaps[0] + gaps[1], default=0.0), max(map(sum, gaps))))
        ]
