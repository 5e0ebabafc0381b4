"""The groups of anchors that can break out together, each with its geometry. None of it depends on a force."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, groupby
from operator import itemgetter
from typing import NamedTuple

from anchorbim.codes.breakouts.anchor_sets import AnchorSet, anchor_sets
from anchorbim.codes.breakouts.layout import AnchorLayout, Members
from anchorbim.codes.calculation import value_of
from anchorbim.mechanics import pattern
from anchorbim.mechanics.areas import Projection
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


class CandidateFinder:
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
