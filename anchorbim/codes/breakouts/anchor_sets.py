"""The sets of anchors that can break out together.

Cone, bond, splitting and pry-out all try the loaded anchors as one group, each cluster of them that stands apart,
each cluster that they form with neighbours' anchors, and the neighbours' own clusters that reach our anchors.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from anchorbim.codes.breakouts.layout import AnchorLayout, Members
from anchorbim.codes.breakouts.sharing import sets_to_try
from anchorbim.mechanics import pattern
from anchorbim.mechanics.areas import Projection
from anchorbim.mechanics.arrays import Flags


class AnchorSet(NamedTuple):
    members: Members
    beyond: Members = ()  # loaded anchors of further plates, which claim some of its area
    partial: bool = False  # it is part of two plates, and counts only under uneven loads


def anchor_sets(layout: AnchorLayout, projection: Projection, loaded: Members, c_cr: float) -> Sequence[AnchorSet]:
    """The first is all of our loaded anchors."""
    if loaded[-1] < layout.own and projection.span < c_cr - 1e-6:
        return (AnchorSet(loaded),)
    # Only which squares overlap matters, and many angles and sizes agree in that.
    overlapping, memo = projection.overlapping(c_cr), layout.situation.face.memo
    if (key := (AnchorSet, layout.key, overlapping.tobytes())) not in memo:
        memo[key] = _Overlaps(layout, overlapping)
    return memo[key].sets(loaded)


class _Overlaps:
    """The squares that overlap, and the sets that follow from that. It keeps no loads."""

    def __init__(self, layout: AnchorLayout, overlapping: Flags) -> None:
        self._overlapping = [{other for other, does in enumerate(row) if does} for row in overlapping.tolist()]
        self._own, self._owners, self._points = layout.own, layout.owners, layout.points.tolist()
        self._acting, self._has_other_action = layout.acting, layout.has_other_action
        self._known: dict[Members, list[AnchorSet]] = {}

    def sets(self, loaded: Members) -> list[AnchorSet]:
        if loaded not in self._known:
            self._known[loaded] = list(dict.fromkeys(self._sets(loaded)))
        return self._known[loaded]

    def _sets(self, loaded: Members) -> Iterator[AnchorSet]:
        own = tuple(member for member in loaded if member < self._own)
        yield from map(AnchorSet, [own, *self._clusters(own)])
        if others := loaded[len(own) :]:
            yield from self._shared(own, others)
            yield from self._shared_parts(own, others)
            if self._has_other_action:
                yield from map(AnchorSet, self._of_neighbours(others))

    def _clusters(self, members: Members) -> list[Members]:
        """The members, split into groups whose squares do not overlap."""
        found, left = [], set(members)
        while left:
            left.remove(first := min(left))
            cluster = [first]
            for member in cluster:
                cluster += (joined := left & self._overlapping[member])
                left -= joined
            found.append(tuple(sorted(cluster)))
        return found

    def _shared(self, own: Members, others: Members) -> Iterator[AnchorSet]:
        """Our anchors with those of the neighbours that touch them, and the loaded anchors that lie beyond."""
        owners, touching = self._owners, self._touching(own, others)
        beyond = {other for other in others if owners[other] not in touching}
        for chosen in sets_to_try(touching):
            for cluster in self._clusters(own + tuple(other for other in others if owners[other] in chosen)):
                if cluster[0] < self._own <= cluster[-1]:
                    yield AnchorSet(cluster)
                    yield AnchorSet(cluster, tuple(sorted(beyond & self._reached(cluster))))

    def _of_neighbours(self, others: Members) -> Iterator[Members]:
        """Neighbours' anchors without ours, where their squares reach any of ours, loaded or not."""
        own = tuple(range(self._own))
        reached = self._reached(own)
        for chosen in sets_to_try(self._touching(own, others)):
            theirs = tuple(other for other in others if self._owners[other] in chosen)
            for members in (theirs, *(self._at_once(chosen[0], theirs) if len(chosen) == 1 else ())):
                yield from (cluster for cluster in self._clusters(members) if not reached.isdisjoint(cluster))

    def _touching(self, own: Members, others: Members) -> list[int]:
        """The neighbours with a square that overlaps one of ours."""
        return sorted({self._owners[other] for other in self._reached(own).intersection(others)})

    def _reached(self, members: Members) -> set[int]:
        """All anchors whose squares overlap one of these."""
        return set().union(*[self._overlapping[member] for member in members])

    def _at_once(self, owner: int, theirs: Members) -> list[Members]:
        """A neighbour's worst forces may come from different loads. These are the sets that one of them pulls."""
        sets = {tuple(each for each in theirs if each in acting) for acting in self._acting[owner]}
        return sorted(sets - {(), theirs})

    def _shared_parts(self, own: Members, others: Members) -> Iterator[AnchorSet]:
        """The anchors where two plates meet, so that lightly loaded ones further off lend no area to that place."""
        for owner in self._touching(own, others):
            theirs = tuple(other for other in others if self._owners[other] == owner)
            their_parts = dict.fromkeys(self._nearest(theirs, own), True)
            their_parts |= dict.fromkeys(self._at_once(owner, theirs), False)
            for (their_part, only_if_uneven), our_part in product(their_parts.items(), self._nearest(own, theirs)):
                for cluster in self._clusters(our_part + their_part):
                    if cluster[0] < self._own <= cluster[-1] and cluster != own + theirs:
                        yield AnchorSet(cluster, (), only_if_uneven)

    def _nearest(self, members: Members, to: Members) -> list[Members]:
        """Three sets: the members nearest `to` the other plate, those with the next nearest, and all."""
        points = self._points
        apart = [min([math.dist(points[member], points[other]) for other in to]) for member in members]
        first = min(apart) + pattern.IN_LINE
        second = min((each for each in apart if each > first), default=first) + pattern.IN_LINE
        limits = (first, second, math.inf)
        return list(
            dict.fromkeys(tuple(m for m, each in zip(members, apart, strict=True) if each <= at) for at in limits)
        )
