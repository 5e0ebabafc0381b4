"""The rows of anchors that can break out towards an edge in shear, and the forces on them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from anchorbim.mechanics import small_holes
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.edge_plans import Plans
from anchorbim.mechanics.face import TOUCHING, Face
from anchorbim.mechanics.front_rows import Memberships, memberships
from anchorbim.mechanics.fronts import SPREAD, fronts_of
from anchorbim.mechanics.rays import ray_lengths
from anchorbim.mechanics.shapes import dot, to_left
from anchorbim.mechanics.slots import Slots
from anchorbim.support.lazy import cached_property

_MOST_DIRECTIONS = 24  # in which a unit shear is tried for the capacity
_RANKING_POWER = 0.2  # with α and β, V0_Rk,c grows as c1^1.3; A0_c,V and ψ_h,V together take c1^1.5 of that
_FEW_ENTRIES = 2000  # times the loads
# The flanks of a breakout and the line of its row, to either side, as multiples of the edge's normal.
_SIDEWAYS = np.array([[1 / SPREAD - 1j], [1 / SPREAD + 1j], [-1j], [1j]])
_SAME_SHEAR = 1e-6  # of the largest shear on an anchor

# From the anchors' distances to one edge, the nearest first: the distance of the row that breaks out, and its share.
RowChoice = Callable[[list[float]], tuple[float, float]]


class EdgeRow(NamedTuple):
    """The anchors nearest to one edge. Positions run along the edge, which has the concrete on its left."""

    segment: int  # of the face
    normal: tuple[float, float]  # out of the concrete
    c1: float
    anchors: tuple[int, ...]  # in order along the edge
    positions: tuple[float, ...]
    sharing: int  # how many anchors share the shear towards the edge: more, if this is one part of a wide row
    c2: tuple[float, float]  # concrete before the first and after the last anchor, up to 1.5 c1
    solid: float  # the share of the breakout's plan that no opening or notch takes


class RowForces(NamedTuple):
    """The resultant on each row (columns) under each load (rows)."""

    towards: Floats
    along: Floats
    moment: Floats  # about the row's centroid, kN·mm


class RowsWanted(NamedTuple):
    """The last arguments of `Rows`."""

    twisted: bool = False
    singly: bool = False
    uneven: Slots | bool = False
    hole_reach: float = small_holes.LIKELY_REACH
    one_piece: bool = False


class Rows:
    """All rows as arrays; a round pier has hundreds. `row` gives one of them.

    There is the front row of each edge within `near`, and each part of it that can break out alone. Any other row is
    `behind`. With `twisted`, there are the rows that torsion can load. With `singly`, each anchor of a row is a part.
    `uneven` says that slots, or play in the holes, leave some anchors more shear than others. `hole_reach` is the
    reading of small holes. With `one_piece`, the anchors are the corners of a shear key. With a `choice`, that row
    stands for the front row, and has its share of the shear both towards the edge and along it.

    An entry is one anchor of one row. `anchor`, `position`, `gap` and `row_of` hold the entries of all rows in turn.
    """

    def __init__(
        self,
        face: Face,
        anchors: Floats,
        near: float,
        twisted: bool = False,
        singly: bool = False,
        uneven: Slots | bool = False,
        hole_reach: float = small_holes.LIKELY_REACH,
        one_piece: bool = False,
        choice: RowChoice | None = None,
    ) -> None:
        self._arguments = face, anchors, near, twisted, singly, uneven, hole_reach, one_piece
        self._choice = choice
        self._chosen: dict[RowChoice, Rows] = {}
        self._is_one_piece = one_piece
        self._face, self._anchors, self._is_uneven = face, anchors, bool(uneven)
        self._fronts = fronts_of(face, anchors, near)
        self._slots = uneven if isinstance(uneven, Slots) else None
        stiffness = self._slots.stiffness if self._slots else None
        if uneven is True:
            stiffness = np.tile(np.eye(2), (len(anchors), 1, 1))
        if choice and len(self._fronts.c1):
            c1, shares = np.array([choice(each) for each in self.distances_by_edge()]).T
            whole = memberships(self._fronts._replace(c1=c1), anchors, twisted, stiffness)
            whole = whole._replace(share=whole.share * shares[whole.front])
        else:
            whole = memberships(self._fronts, anchors, twisted, stiffness)
        self._arrange(whole, whole.member)
        if len(self):
            # A row with uneven forces must not lend the area of its idle anchors to the loaded ones.
            self._add_parts(singly | (self._is_uneven & (whole.share == 0)))
            self._measure_sides(hole_reach)

    def __len__(self) -> int:
        return len(self.c1)

    def chosen(self, choice: RowChoice) -> "Rows":
        if choice not in self._chosen:
            self._chosen[choice] = Rows(*self._arguments, choice)
        return self._chosen[choice]

    def distances_by_edge(self) -> list[list[float]]:
        """For each edge, the distances of the anchors that stand behind it, the nearest first."""
        fronts = zip(np.sort(self._fronts.clearances).tolist(), self._fronts.c1.tolist(), strict=True)
        return [[each for each in clearances if each >= c1 - TOUCHING] for clearances, c1 in fronts]

    def row(self, index: int) -> EdgeRow:
        entries = slice(self.starts[index], self.starts[index] + self.counts[index])
        return EdgeRow(
            self.segment.item(index),
            (self.normal.item(index, 0), self.normal.item(index, 1)),
            self.c1.item(index),
            tuple(self.anchor[entries].tolist()),
            tuple(self.position[entries].tolist()),
            self.sharing.item(index),
            (self.c2.item(0, index), self.c2.item(1, index)),
            self.solid.item(index),
        )

    def weakest_directions(self, thickness: float, c1_narrow_thin: Callable[..., Floats]) -> Floats:
        """Towards each edge; of a curve's many, only towards those that may be the weakest."""
        front = (~self.behind).nonzero()[0]
        if len(front) <= _MOST_DIRECTIONS:
            return self.normal[front]
        # The rows are ranked by what differs between them in (7.40): the side face with ψ_h,V, ψ_s,V and c1.
        span = self.summed(self.gap)
        c1 = c1_narrow_thin(self.c1, self.c2.max(axis=0), thickness, span)
        side_face = (self.c2.sum(axis=0) + span) * np.minimum(thickness, SPREAD * c1) ** 0.5 * self.solid
        psi_s = 0.7 + 0.3 * self.c2.min(axis=0) / (SPREAD * c1)
        share = self.counts / self.sharing * self.edge_fraction
        strength = (side_face * psi_s / c1**_RANKING_POWER / share)[front]
        return self.normal[front[strength <= np.sort(strength)[_MOST_DIRECTIONS - 1] * (1 + 1e-6)]]

    def forces(self, shear: Floats) -> RowForces:
        """The front row takes all shear towards its edge; shear along the edge and torsion stay on all anchors."""
        by_anchor, entries = shear.reshape(len(shear), self._anchors.size).T, np.arange(len(self.anchor))
        # One product with the shears gives each entry's own force, towards its edge or along it.
        picks = np.zeros((len(entries), len(self._anchors), 2))
        picks[entries, self.anchor] = self.normal[self.row_of]
        towards = picks.reshape(-1, len(by_anchor)) @ by_anchor
        towards += self._taken_over(shear)[self.row_of]
        np.maximum(towards, 0, out=towards)
        sideways = to_left(picks).reshape(-1, len(by_anchor))
        if self._is_one_piece:  # its front has all of the shear along the edge too
            along = np.abs(self.tangent @ shear.sum(axis=1).T) * (self.counts / self.sharing)[:, None]
        elif self._choice:
            along = self._shared_along(shear, sideways @ by_anchor)
        else:
            along = np.abs(self.summed(sideways) @ by_anchor)
        from_centroid = self.position - (self.summed(self.position) / self.counts)[self.row_of]
        forces = self.summed(towards), along, self.summed(towards * from_centroid[:, None])
        if self.behind.any():
            whole, twisted = self._whole, is_twisted(shear)
            weight = np.where(whole.needs_torsion[:, None], twisted, whole.weight[:, None])
            for force in forces:
                force *= weight
        return RowForces(*(force.T for force in forces))

    def _shared_along(self, shear: Floats, by_entry: Floats) -> Floats:
        """A row's share of the shear along its edge, with its torsion. It is never less than its anchors' own."""
        total, own, whole = self.tangent @ shear.sum(axis=1).T, self.summed(by_entry), self._whole
        if self._is_uneven:
            # The nearest row takes all of it, and its anchors share that as they do their own forces.
            in_row = np.einsum("ra,rla->rl", whole.member, np.abs(np.einsum("ri,lai->rla", self.tangent, shear)))
            is_nearest = self.c1 <= self._fronts.c1[whole.front] + TOUCHING
            share = self.summed(np.abs(by_entry)) / np.maximum(in_row, 1e-30) * is_nearest[:, None]
            share = np.maximum(share, (whole.share * self.counts / self.sharing)[:, None])
            return np.maximum(np.abs(own), np.abs(total) * share)
        share = (whole.share * self.counts / self.sharing)[:, None]
        torsion = own - total * (self.counts / len(self._anchors))[:, None]
        return np.maximum(np.abs(own), np.abs(total * share + torsion) * (share > 0))

    def _taken_over(self, shear: Floats) -> Floats:
        """What each anchor of a row takes over from the rows behind it, towards the edge, under each load."""
        share, total = self._whole.share, np.maximum(self.normal @ shear.sum(axis=1).T, 0)
        if not self._is_uneven:
            return total * np.where(share > 0, share / self.sharing - 1 / len(self._anchors), 0)[:, None]
        member = self._whole.member
        own = sum((member * self.normal[:, [axis]]) @ shear[:, :, axis].T for axis in (0, 1))
        if self._slots:
            # As in round holes, the row's torsion comes on top: it counts as having no more than its stiffness draws.
            towards = np.einsum("ri,aij,rj->ra", self.normal, self._slots.stiffness, self.normal)
            own = np.minimum(own, total * ((towards * member).sum(axis=1) / (towards.sum(axis=1) + 1e-12))[:, None])
        return np.maximum(total * share[:, None] - own, 0) * ((share > 0) / self.sharing)[:, None]

    def summed(self, by_entry: Floats) -> Floats:
        """The sum for each row."""
        if len(by_entry) == len(self):
            return by_entry
        if by_entry.size < _FEW_ENTRIES:
            return np.add.reduceat(by_entry, self.starts)
        total = by_entry[self.starts]
        for place in range(1, self.counts.max()):  # many times quicker than reduceat, as rows are short
            longer = (self.counts > place).nonzero()[0]
            total[longer] += by_entry[self.starts[longer] + place]
        return total

    @cached_property
    def plans(self) -> np.ndarray:
        """The breakouts in plan, before they are cut to the concrete."""
        return self._plans.shapes()

    def plan(self, index: int) -> Polygon:
        return self._plans.chosen([index]).shapes()[0]

    @cached_property
    def _plans(self) -> Plans:
        ahead = np.maximum.reduceat(dot(self._anchors[self.anchor], self.normal[self.row_of]), self.starts)
        normal = self.normal @ (1, 1j)
        return Plans((ahead + 1j * self.position[self._ends]) * normal, normal, self.c1, self.c2)

    def _arrange(self, whole: Memberships, member: Flags) -> None:
        """Set the rows and their entries. `member` are a row's anchors, and `whole` is the row that it is part of."""
        self._whole, self.c1, self.behind = whole, whole.c1, ~whole.is_front_row
        self.segment, self.normal = self._fronts.segment[whole.front], self._fronts.normal[whole.front]
        self.tangent, self.sharing = to_left(self.normal), whole.member.sum(axis=1)
        self.row_of, anchor = member.nonzero()
        position = dot(self._anchors[anchor], self.tangent[self.row_of])
        order = np.lexsort((position, self.row_of))
        self.anchor, self.position = anchor[order], position[order]
        self.counts = self.sharing if member is whole.member else member.sum(axis=1)
        self.lasts = self.counts.cumsum() - 1
        self.starts = self.lasts + 1 - self.counts
        self._ends = np.array([self.starts, self.lasts])
        self.gap = np.zeros(len(order))  # to the next anchor of the row
        self.gap[:-1] = self.position[1:] - self.position[:-1]
        self.gap[self.lasts] = 0

    def _add_parts(self, singly: Flags) -> None:
        """A row parts where its anchors stand far apart, or where the concrete between them is cut."""
        ends_part = self.gap > np.where(singly, 0, 2 * SPREAD * self.c1 + TOUCHING)[self.row_of]
        if not self._face.is_convex and len(entries := self.gap.nonzero()[0]):
            here = self.anchor[entries]
            to_next = self._anchors[self.anchor[entries + 1]] - self._anchors[here]
            ends_part[entries] |= ray_lengths(self._face, self._anchors, to_next)[here, np.arange(len(here))] < 1
        if not ends_part.any():
            return
        in_parted_row = np.logical_or.reduceat(ends_part, self.starts)[self.row_of]
        ends_part[self.lasts] = True
        ends = ends_part[in_parted_row]
        parts = np.zeros((ends.sum(), len(self._anchors)), dtype=bool)
        parts[ends.cumsum() - ends, self.anchor[in_parted_row]] = True
        origins = np.concatenate([np.arange(len(self)), self.row_of[in_parted_row][ends]])
        member = np.concatenate([self._whole.member, parts])
        self._arrange(Memberships(*(column[origins] for column in self._whole)), member)

    def _measure_sides(self, hole_reach: float) -> None:
        """A side edge is what stops either the flank of the breakout or a line along the row."""
        face, fronts = self._face, self._fronts
        directions = (_SIDEWAYS * (fronts.normal @ (1, 1j))).view(float).reshape(-1, 2)
        lengths = ray_lengths(face, self._anchors, directions, hole_reach=hole_reach)
        by_flank = lengths.reshape(len(self._anchors), 2, 2, -1).min(axis=1)
        reach = by_flank[self.anchor[self._ends], [[0], [1]], self._whole.front]
        self.c2 = np.minimum(reach, SPREAD * self.c1)
        # `edge_fraction` is below 1 where the edge is the side of a small hole.
        self.solid, self.edge_fraction = np.ones((2, len(self)))
        if face.small_holes:
            self.edge_fraction = small_holes.edge_fraction(face.hole_sizes[self.segment], self.c1, hole_reach)
        if not face.is_convex:
            widths = self.c2.sum(axis=0) + self.summed(np.minimum(self.gap, 2 * SPREAD * self.c1[self.row_of]))
            self.solid = self._plans.solid(face, widths)


def rows_at(face: Face, anchors: Floats, near: float, wanted: RowsWanted) -> Rows:
    """The rows at each edge within `near`. They are worked out once for a face, unless they hang on a plate's slots."""
    if isinstance(wanted.uneven, Slots):
        return Rows(face, anchors, near, *wanted)
    key = Rows, anchors.tobytes(), np.count_nonzero(face.view_from(anchors).nearest < near - TOUCHING), wanted
    if key not in face.memo:
        face.memo[key] = Rows(face, anchors, near, *wanted)
    return face.memo[key]


def is_twisted(shear: Floats) -> Flags:
    """The loads under which the anchors' shears differ."""
    return np.abs(shear - shear[:, :1]).max(axis=(1, 2)) > _SAME_SHEAR * np.abs(shear).max(axis=(1, 2))
