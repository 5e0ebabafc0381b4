"""Finding the fastenings that share concrete: on one face as neighbours in a case, from other faces as findings."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import shapely

from anchorbim.products.registry import Registry
from anchorbim.records.case import Case, Neighbour
from anchorbim.records.findings import HOLDS_AS_LOADED, Extent, Finding
from anchorbim.resolve.surroundings.clashes import Breakouts, Meeting, holes_meet
from anchorbim.resolve.surroundings.far_apart import are_far_apart, met_from_afar
from anchorbim.resolve.surroundings.placed import PlacedFastening, gap_between
from anchorbim.resolve.surroundings.same_face import (
    as_neighbour,
    in_our_face,
    may_break_out,
    runs_alongside,
    share_bearing,
    share_breakout,
)
from anchorbim.verification.concrete_use import ConcreteUse, added_up, concrete_use
from anchorbim.verification.unverified import unknown_neighbour

_OFF_ROUND_LENGTHS = 0.35  # mm; whole and half millimetres are common, and noise must not round them either way
_ONE_FACE = 1.0  # mm; plates whose levels differ by less stand on the same face


class Neighbourhood:
    """The fastenings of a building. What is found out about one is kept, as each of its neighbours asks for it."""

    def __init__(self, fastenings: Sequence[PlacedFastening], registry: Registry) -> None:
        self._registry = registry
        self._near: dict[PlacedFastening, list[PlacedFastening]] = defaultdict(list)
        for one, other in _within_reach(fastenings):
            self._near[one].append(other)
        self.case, self._use, self._breakouts = cache(self._case), cache(self._concrete_use), cache(Breakouts)
        self._in_face, self._sharing = cache(self._standing_in_face), cache(self._sharing_breakout)

    def near(self, ours: PlacedFastening) -> Sequence[PlacedFastening]:
        return self._near.get(ours, ())

    def findings(self, ours: PlacedFastening) -> Iterator[Finding]:
        yield from (unknown_neighbour(other.id) for other in self._sharing(ours) if not other.forces_known)
        meetings: dict[PlacedFastening, Meeting] = {}
        for other in self._near.get(ours, ()):
            if holes_meet(ours, other):
                message = f"Its anchors or their holes run into those of {other.id}."
                yield Finding(code="holes-meet", severity="fail", message=message, elements=(other.id,))
            elif other not in self._in_face(ours) and _same_concrete(ours, other):
                meetings[other] = self._met(ours, other)
        meetings = {other: meeting for other, meeting in meetings.items() if any(meeting)}
        if meetings:
            total = self._added_up(ours, meetings)
            yield from (_meeting_finding(ours, other, total) for other in meetings)

    def beyond_joint(self, ours: PlacedFastening) -> tuple[Neighbour, ...]:
        """Those that would be neighbours too, if a joint that counts as an edge were cast as one."""
        if ours.resolved.joints != "edge" or not ours.member.has_joint:
            return ()
        return tuple(
            as_neighbour(ours, other, np.ones(len(other.anchors), dtype=bool))
            for other in self._near.get(ours, ())
            if runs_alongside(ours, other) and other not in self._in_face(ours)
            if share_breakout(ours, other) or share_bearing(ours, other)
        )

    def _case(self, ours: PlacedFastening) -> Case | None:
        """With those that share its concrete, and with their own neighbours, which take some of it from them."""
        case, direct = ours.resolved.case, self._sharing(ours)
        further = [
            each
            for other in direct
            for each in self._sharing(other)
            if each is not ours and each.forces_known and runs_alongside(ours, each) and in_our_face(ours, each).all()
        ]
        in_the_way = [
            other for other in self._in_face(ours) if share_bearing(ours, other) or may_break_out(ours, other)
        ]
        if case is None or not (others := dict.fromkeys((*direct, *further, *in_the_way))):
            return case
        neighbours = tuple(as_neighbour(ours, other, in_our_face(ours, other)) for other in others)
        return case.model_copy(update={"neighbours": neighbours})

    def _standing_in_face(self, ours: PlacedFastening) -> list[PlacedFastening]:
        near = self._near.get(ours, ())
        return [other for other in near if runs_alongside(ours, other) and in_our_face(ours, other).any()]

    def _sharing_breakout(self, ours: PlacedFastening) -> list[PlacedFastening]:
        return [other for other in self._in_face(ours) if share_breakout(ours, other)]

    def _met(self, ours: PlacedFastening, other: PlacedFastening) -> Meeting:
        if are_far_apart(ours, other):
            return met_from_afar(ours, other)
        return self._breakouts(ours).met_by(self._breakouts(other))

    def _concrete_use(self, fastening: PlacedFastening) -> ConcreteUse | None:
        case = self.case(fastening)
        if case is None or not fastening.forces_known:
            return None
        if case.product is None:  # its forces are known all the same, so its anchors carry nothing
            return ConcreteUse(case.loads, np.zeros((3, len(case.loads))))
        return concrete_use(case, self._registry)

    def _added_up(self, ours: PlacedFastening, meetings: dict[PlacedFastening, Meeting]) -> float | None:
        own = self._use(ours)
        others = [use.of_bodies(*meeting) for other, meeting in meetings.items() if (use := self._use(other))]
        if own is None or len(others) < len(meetings):
            return None
        met = [self._met(other, ours) for other in meetings]
        return added_up(own, own.of_bodies(*map(any, zip(*met, strict=True))), others)


def _within_reach(fastenings: Sequence[PlacedFastening]) -> Iterator[tuple[PlacedFastening, PlacedFastening]]:
    """Each pair both ways round. A breakout spreads to the next element only as far as a cone does."""
    if len(fastenings) < 2:
        return
    bounds = np.array([(each.anchors.min(axis=0), each.anchors.max(axis=0)) for each in fastenings])
    reaches = np.array([each.reach for each in fastenings])[:, None]
    low, high = bounds[:, 0] - reaches, bounds[:, 1] + reaches
    # The index is flat, so it takes the two directions in which the building is largest.
    flat, *spread = np.argsort(np.ptp(low, axis=0))
    boxes = shapely.box(*low[:, spread].T, *high[:, spread].T)
    ones, others = shapely.STRtree(boxes).query(boxes)
    cones = np.array([each.tension_reach + each.hole_depth for each in fastenings])
    apart = np.maximum(bounds[ones, 0] - bounds[others, 1], bounds[others, 0] - bounds[ones, 1]).max(axis=1)
    close = apart < cones[ones] + cones[others]
    keep = (ones != others) & (low[ones, flat] < high[others, flat]) & (low[others, flat] < high[ones, flat])
    for one, other, is_close in sorted(
        zip(ones[keep].tolist(), others[keep].tolist(), close[keep].tolist(), strict=True)
    ):
        if is_close or _same_concrete(fastenings[one], fastenings[other]):
            yield fastenings[one], fastenings[other]


def _same_concrete(one: PlacedFastening, other: PlacedFastening) -> bool:
    return not set(one.member.elements).isdisjoint(other.member.elements)


def _meeting_finding(ours: PlacedFastening, other: PlacedFastening, total: float | None) -> Finding:
    """`total` is the utilisation of the concrete when all that meet are added up, if that is known."""
    is_level = runs_alongside(ours, other) and np.abs(ours.local(other.anchors)[:, 2]).max() < _ONE_FACE
    where = "beyond an edge" if is_level else "further along" if are_far_apart(ours, other) else "on another face"
    meets = f"Its breakout meets that of {other.id}, {where}."
    if total is not None and total <= 1:
        message = f"{meets} Added up, they use the concrete to {total:.2f} at most."
        return Finding(code="cones-meet", severity="info", message=message, elements=(other.id,), key=HOLDS_AS_LOADED)
    if total is None:
        message = f"{meets} They cannot be added up until each has its product and loads."
    else:
        message = (
            f"{meets} No rule covers that, and added up they use the concrete to {total:.2f}. "
            "Move one of them, or check them together by other means."
        )
    # The other is not in the case, so the finding itself tells an acceptance how it stands and is loaded.
    depth, gap = (math.floor(length + _OFF_ROUND_LENGTHS) for length in (other.h_ef, gap_between(ours, other)))
    key, extent = f"{len(other.anchors)} anchors, {depth} mm deep and {gap} mm away", None
    if other.forces and other.forces_known:
        force = np.hypot(np.maximum(other.forces.axial, 0), np.linalg.norm(other.forces.shear, axis=2)).max()
        extent = Extent(name=f"the largest anchor force of {other.id} in kN", value=force)
    return Finding(code="cones-meet", severity="review", message=message, elements=(other.id,), key=key, extent=extent)
