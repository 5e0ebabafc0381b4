"""Our anchors and the neighbours' as one set of points, with what each carries."""

import math
from copy import copy
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from anchorbim.codes.breakouts.sharing import sets_to_try
from anchorbim.codes.situation import Situation
from anchorbim.mechanics import pattern
from anchorbim.mechanics.areas import DIAGONAL, Projection, Squares
from anchorbim.mechanics.arrays import Flags, Floats, Indices, distinct_rows
from anchorbim.mechanics.shapes import length, to_left
from anchorbim.support.lazy import cached_property

Members = tuple[int, ...]


class Projections(NamedTuple):
    """The squares at each angle that is tried."""

    squares: Squares
    of_all: list[Projection]  # along the pattern and each near edge; of a curve, only where it is closest to an anchor
    # Along the patterns that we form with neighbours, each with the `owners` that it is for. They are only for groups
    # with those neighbours. A further plate thus takes no direction away, and adds none to our own anchors.
    joint: list[tuple[Projection, set[int]]]


class AnchorLayout:
    """Our anchors come first, and `owners` gives the index of each other anchor's neighbour.

    Many loads pull on the same anchors. Each such set is one of the `states`, whose geometry is worked out once.
    """

    def __init__(self, situation: Situation, in_shear: bool) -> None:
        # Its memo holds this layout. Such a cycle would keep the arrays of all loads long after their use.
        self.situation, self.in_shear = copy(situation), in_shear
        self.situation.memo, self.situation.neighbours = {}, situation.neighbours
        self.own, self.has_neighbours = len(situation.anchors), bool(situation.neighbours)
        forces = situation.shear_size if in_shear else situation.tension
        self.loaded: Flags = forces.max(axis=1) > 0
        # Where nothing acts, an even pull stands in, so that there is still a resistance to report.
        self.forces: Floats = np.where(self.loaded[:, None], forces, 1.0)
        self.points, self.sizes, self.owners = situation.anchors, [1.0] * self.own, [-1] * self.own
        self.has_other_action = False  # it matters only with neighbours
        self.acting: tuple[tuple[frozenset[int], ...], ...] = ()  # for each neighbour
        if self.has_neighbours:
            self._add_neighbours()
        self.has_opposed = in_shear and bool(self.opposed.any())
        self.states, self.state_of = self._states()
        self._place = self.points.tobytes(), *self.sizes, *self.owners
        self.key = self._place, self.acting, self.has_other_action  # with a state, all that decides its groups
        if (key := (AnchorLayout, self._place)) not in situation.face.memo:
            situation.face.memo[key] = self._measured()
        self.edge_distances: list[float]
        self.edge_distances, self._by_edge, self.arms = situation.face.memo[key]

    @classmethod
    def of(cls, situation: Situation, in_shear: bool) -> "AnchorLayout":
        key = "layout", in_shear
        if key not in situation.memo:
            situation.memo[key] = cls(situation, in_shear)
        return situation.memo[key]

    @cached_property
    def other_action(self) -> Floats:
        """Our tension in a layout for shear, and the reverse. A neighbour's breakout interacts with it."""
        return (self.situation.tension if self.in_shear else self.situation.shear_size).sum(axis=1)

    @cached_property
    def opposed(self) -> Flags:
        """The loads under which two anchors push against each other."""
        shear = self.situation.shear
        products = (shear @ shear.transpose(0, 2, 1)).reshape(len(shear), -1)
        return products.min(axis=1) < -1e-9 * products.max(axis=1)

    @cached_property
    def pushes_one_way(self) -> Flags:
        return self.loaded > self.opposed

    @cached_property
    def resultant(self) -> tuple[Floats, Floats, Floats]:
        """The size of the whole shear, and x and y from the anchors' centroid to its line of action."""
        situation = self.situation
        x, y = situation.total_shear.T
        size = np.maximum(np.hypot(x, y), 1e-30)
        levers = to_left(situation.anchors - situation.distribution.centroid).ravel()
        offset = situation.shear.reshape(len(size), -1) @ levers / (size * size)
        return size, y * offset, -x * offset

    def projections(self, reach: float) -> Projections:
        memo = self.situation.face.memo
        if (key := (Projections, reach, self._place)) not in memo:
            memo[key] = self._projections(reach)
        return memo[key]

    def _projections(self, reach: float) -> Projections:
        situation, face = self.situation, self.situation.face
        near = [edge for edge, distance in enumerate(self._by_edge) if distance < DIAGONAL * reach]
        along_edges = [
            math.atan2(face.tangents.item(edge, 1), face.tangents.item(edge, 0))
            for edge in near
            if face.lengths.item(edge) > reach / 2 + 1e-6 or self._facing.item(edge)
        ]
        angles = [*situation.pattern_axes, *pattern.thinned(pattern.distinct_angles(along_edges))]
        if self.own == 1:  # it has no pattern of its own
            for nearby in situation.neighbours:
                angles += pattern.axes(np.concatenate([situation.anchors, nearby.anchors]))
        angles = pattern.distinct_angles(angles) or [0.0]
        squares = Squares(face, near, self.points, self.sizes, self.own, reach)
        joint = [
            (Projection(squares, angle), owners)
            for owners in self._sets_within(reach)
            for angle in pattern.distinct_angles([*angles, *self._axes_of(owners)])[len(angles) :]
        ]
        return Projections(squares, [Projection(squares, angle) for angle in angles], joint)

    def _sets_within(self, reach: float) -> list[set[int]]:
        """Ourselves with each set of the neighbours whose squares can touch ours."""
        if not self.has_neighbours:
            return []
        gaps = length(self.points[:, None] - self.points[: self.own]).min(axis=1)
        touching = {*np.array(self.owners)[gaps < DIAGONAL * reach * (1 + np.array(self.sizes))].tolist()}
        return [{-1, *chosen} for chosen in sets_to_try(sorted(touching - {-1}))]

    def _axes_of(self, owners: set[int]) -> list[float]:
        return pattern.axes(self.points[[owner in owners for owner in self.owners]])

    def _acting(self, owner: int) -> tuple[frozenset[int], ...]:
        """The sets of a neighbour's anchors that one of its loads pulls, if several loads may act with one of ours."""
        nearby = self.situation.neighbours[owner]
        if self.in_shear or not nearby.pairing.is_ambiguous:
            return ()
        first, pulled = self.owners.index(owner), nearby.tension > 0
        return tuple(frozenset((first + np.flatnonzero(row)).tolist()) for row in pulled[distinct_rows(pulled)[0]])

    def neighbours_in(self, members: Members) -> list[str]:
        owners = dict.fromkeys(self.owners[member] for member in members if member >= self.own)
        return [self.situation.neighbours[owner].id for owner in owners]

    @cached_property
    def _facing(self) -> Flags:
        return self.situation.face.locally_nearest(self.points)

    def _add_neighbours(self) -> None:
        """A neighbour's anchors count as ours, with squares and distances scaled to their depth."""
        situation, columns = self.situation, [self.forces]
        for index, nearby in enumerate(situation.neighbours):
            size = nearby.h_ef / situation.h_ef
            carried = nearby.worst(length(nearby.shear) if self.in_shear else nearby.tension)
            # A deeper cone carries less on each unit of its area, so the same force takes up more of ours.
            columns.append(carried * math.sqrt(max(size, 1)) * (self.loaded | (self.other_action > 0))[:, None])
            self.sizes += [size] * len(nearby.anchors)
            self.owners += [index] * len(nearby.anchors)
        self.forces = np.concatenate(columns, axis=1)
        self.points = np.concatenate([self.points, *(nearby.anchors for nearby in situation.neighbours)])
        self.has_other_action = bool(self.other_action[: situation.load_count].any())
        self.acting = tuple(map(self._acting, range(len(situation.neighbours))))

    def _measured(self) -> tuple[list[float], list[float], Floats]:
        """Each anchor's edge distance, each edge's distance, and the `arms`.

        Times the forces, these give the total, its moments about both axes, and with neighbours each plate's part.
        """
        situation = self.situation
        distances, edge_distances = situation.distances, situation.edge_distances
        arms = [[1.0] * len(self.points), *self.points.T.tolist()]
        if self.has_neighbours:
            distances = situation.face.view_from(self.points).distances / np.array(self.sizes)[:, None]
            edge_distances = situation.face.as_free_edges(distances).min(axis=1, initial=np.inf)
            arms += [[owner == each for each in self.owners] for owner in range(-1, len(situation.neighbours))]
        return edge_distances.tolist(), distances.min(axis=0).tolist(), np.array(arms)

    def _states(self) -> tuple[list[Members], Indices]:
        if self.in_shear and not self.has_neighbours:
            return [_members(self.situation.takes_shear.tobytes())], np.zeros(len(self.forces), dtype=np.intp)
        taking_part = np.ascontiguousarray(self.forces > 0)
        if self.in_shear:
            taking_part[:, : self.own] = self.situation.takes_shear
        known: dict[bytes, int] = {}
        rows = taking_part.view(f"V{len(self.points)}").ravel().tolist()
        state_of = np.array([known.setdefault(row, len(known)) for row in rows])
        return list(map(_members, known)), state_of


@lru_cache(maxsize=1024)
def _members(flags: bytes) -> Members:
    return tuple(index for index, flag in enumerate(flags) if flag)
