"""One plate's rows of anchors at the edges, each with its breakout and its forces."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely

from anchorbim.codes.breakouts.edge_bodies import BodiesOf, RowBodies
from anchorbim.codes.neighbour_loads import NeighbourLoads
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags, Floats, Indices
from anchorbim.mechanics.edges import RowChoice, Rows, RowsWanted, is_twisted, rows_at
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.support.lazy import cached_property
from anchorbim.support.memory import Memory

SAME_EDGE = math.cos(math.radians(45))  # between the normals that two plates see, as at a curve
NO_FORCE = 1e-9  # kN


class RowTable(NamedTuple):
    """Rows of anchors with their breakouts. Each array has a row for each."""

    normal: Floats
    middle: Floats  # of its anchors
    edge_distance: Floats
    c1: Floats  # the same, or less in a narrow thin member
    spans: Floats  # where each anchor's part of the side face starts and ends, from the middle. The last may repeat
    anchor_count: Indices
    in_front: Flags  # false for the rows and single anchors that only torsion loads
    resistance_per_area: Floats
    corner: Floats
    solid: Floats

    @classmethod
    def of_all(cls, tables: Sequence["RowTable"]) -> "RowTable":
        return tables[0] if len(tables) == 1 else cls(*map(np.concatenate, zip(*tables, strict=True)))

    def chosen(self, rows: Indices) -> "RowTable":
        columns: list[Any] = [column[rows] for column in self]
        return RowTable(*columns)

    def at_edges_of(self, ours: "RowTable") -> Flags:
        """For each of our rows, which of these stand at the same edge: those whose normal is most like its own."""
        our_feet, feet = (rows.middle + rows.edge_distance[:, None] * rows.normal for rows in (ours, self))
        apart = np.abs(ours.normal @ feet.T - (ours.normal * our_feet).sum(axis=1, keepdims=True))
        alike = ours.normal @ self.normal.T
        alike[apart > np.maximum(ours.edge_distance[:, None], self.edge_distance)] = -1
        return alike > np.maximum(alike.max(axis=1, keepdims=True) - 1e-9, SAME_EDGE)


class PlateRows:
    """The rows of one plate. Under torsion one anchor may do all the pushing, so then each is also tried by itself.

    `found` are the rows as the edges give them, and then those with single anchors. Of all these in turn, the ones
    with the indices `tried` count.
    """

    def __init__(self, situation: Situation, choice: RowChoice | None, nearby: NeighbourLoads | None = None) -> None:
        """Those of the neighbour, or else our own."""
        plate = nearby or situation
        self._anchors, self.shear = plate.anchors, plate.shear if nearby else plate.shear[: situation.load_count]
        self._our_anchors = situation.anchors
        self._twisted: Flags = is_twisted(plate.shear)
        self.found: list[Rows] = []
        for singly in (False, True) if (twisted := bool(self._twisted.any())) else (False,):
            rows = situation.edges
            if nearby or singly:
                rows = rows_at(situation.face, self._anchors, situation.edge_reach, RowsWanted(twisted, singly))
            rows = rows.chosen(choice) if choice else rows
            if not len(rows):
                break
            self.found.append(rows)

    @cached_property
    def tried(self) -> Indices:
        return np.flatnonzero(np.concatenate([self.found[0].counts > 0, *(r.counts == 1 for r in self.found[1:])]))

    @cached_property
    def forces(self) -> Floats:
        """By row tried, then towards the edge, along it and the moment, and then by load."""
        forces = [np.array(rows.forces(self.shear)) for rows in self.found]
        forces[1:] = [each * self._twisted[: len(self.shear), None] for each in forces[1:]]
        return np.concatenate(forces, axis=2).transpose(2, 0, 1)[self.tried]

    @cached_property
    def gaps(self) -> Floats:
        """From the breakout of each row tried to the nearest of our anchors, in plan."""
        plans = np.concatenate([rows.plans for rows in self.found])[self.tried]
        return shapely.distance(plans, shapely.multipoints(self._our_anchors))

    @cached_property
    def is_loaded(self) -> Flags:
        return np.asarray(shear_size(self.forces).any(axis=1))

    def bodies(self, bodies_of: BodiesOf, situation: Situation) -> list[RowBodies]:
        return [bodies_of(situation, rows) for rows in self.found]

    def table(self, bodies: Sequence[RowBodies], most_anchors: int) -> RowTable:
        """Of the rows tried, each with `most_anchors` spans."""
        tables = [self._table(each, most_anchors, singly=each is not bodies[0]) for each in bodies]
        return tables[0] if len(tables) == 1 else RowTable.of_all(tables).chosen(self.tried)

    def parts(self) -> tuple[Indices, Indices]:
        """Pairs of front rows at one segment of the face, where the first has only some anchors of the second."""
        rows = self.found[0]
        member = np.zeros((len(rows), len(self._anchors)), dtype=bool)
        member[rows.row_of, rows.anchor] = True
        front = np.flatnonzero(~rows.behind)
        segments, counts = rows.segment[front], rows.counts[front]
        part, whole = front[np.array(np.nonzero((segments[:, None] == segments) & (counts[:, None] < counts)))]
        is_inside = (member[part] <= member[whole]).all(axis=1)
        return part[is_inside], whole[is_inside]

    def _table(self, bodies: RowBodies, most_anchors: int, *, singly: bool) -> RowTable:
        rows, reach = bodies.rows, SPREAD * bodies.c1[:, None]
        entries = np.minimum(rows.starts[:, None] + np.arange(most_anchors), rows.lasts[:, None])
        along = rows.position[entries] - (rows.summed(rows.position) / rows.counts)[:, None]
        starts = np.maximum(along - reach, along[:, :1] - rows.c2[0, :, None])
        ends = np.minimum(along + reach, along[:, -1:] + rows.c2[1, :, None])
        return RowTable(
            rows.normal,
            rows.summed(self._anchors[rows.anchor]) / rows.counts[:, None],
            rows.c1,
            bodies.c1,
            np.stack([starts, ends], axis=2),
            rows.counts,
            ~(rows.behind | singly),
            bodies.resistance_per_area,
            bodies.corner,
            rows.solid,
        )


def neighbours_rows(situation: Situation, choice: RowChoice | None, nearby: NeighbourLoads) -> PlateRows:
    """Another model of our plate, or another gap, leaves them as they are."""
    memory: Memory = situation.face.memo.setdefault(PlateRows, Memory())
    inputs = situation.edge_reach, *(each.tobytes() for each in (situation.anchors, nearby.anchors, nearby.shear))
    return memory.recall((nearby.id, choice), partial(PlateRows, situation, choice, nearby), equal=inputs)


def shear_size(forces: Floats) -> Floats:
    """By row and load, for forces like those of `PlateRows`."""
    size = np.hypot(forces[:, 0], forces[:, 1])
    return np.where(size > NO_FORCE, size, 0)
