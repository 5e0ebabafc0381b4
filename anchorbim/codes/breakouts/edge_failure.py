"""Edge failure for a plugin's design code: it gives the formula, and this finds the body that governs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from anchorbim.codes.breakouts.edge_bodies import SMALL_HOLE, Body, RowBodies
from anchorbim.codes.breakouts.edge_sharing import shared_bodies
from anchorbim.codes.breakouts.pulled_neighbours import Together, neighbour_alone, pulled_in_breakout
from anchorbim.codes.breakouts.sharing import SHARE, counted_share
from anchorbim.codes.calculation import most_used
from anchorbim.codes.modes import Evaluation, Working, at
from anchorbim.codes.neighbour_loads import NeighbourLoads
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.edges import RowForces, Rows, RowsWanted, rows_at
from anchorbim.mechanics.fronts import SPREAD


class EdgeBreakout(NamedTuple):
    """The concrete in front of a row of anchors, in mm and kN. Arrays have a value for each load."""

    towards: Floats  # the row's shear towards the edge
    along: Floats
    eccentricity: Floats  # of `towards`, from the row's centroid
    edge_distance: float
    c1: float  # the same, or less in a narrow thin member
    c2: tuple[float, float]  # concrete before the first and after the last anchor, up to 1.5 `edge_distance`
    length: float  # from the first anchor to the last
    side_distance: float  # the smaller c2, up to 1.5 c1
    area: float  # on the side face, without openings, and with the rows of neighbours that take part
    hole_fraction: float = 1  # of a free edge; below 1 where the edge is the side of a small hole


EdgeCheck = Callable[[Situation, EdgeBreakout], Evaluation]
# From the anchors' distances to one edge, the nearest first: the distance and the share of the shear of each row.
RowShares = Callable[[list[float]], Sequence[tuple[float, float]]]
Mode = Callable[[Situation], Evaluation | None]


def _front_row(distances: list[float]) -> list[tuple[float, float]]:
    return [(distances[0], 1.0)]


@dataclass(frozen=True)
class _NthRow:
    """At an edge with fewer rows, it is the last one."""

    shares: RowShares
    number: int

    def __call__(self, distances: list[float]) -> tuple[float, float]:
        rows = self.shares(distances)
        return rows[min(self.number, len(rows) - 1)]


class _Tried(NamedTuple):
    body: Body
    evaluation: Evaluation
    weight: Floats | None  # of a body in which neighbours take part


def edge_failure(
    situation: Situation,
    check: EdgeCheck,
    rows: RowShares = _front_row,
    *,
    in_tension: Sequence[Mode] = (),
    together: Together = np.add,
    tied_back: Sequence[int] = (),
) -> Evaluation | None:
    """`check` of the body that each load uses most, at every near edge, alone and together with neighbours.

    `rows` says which rows are verified, and with how much of the shear. In slots and oversize holes it is always the
    first row that bears, with all of it. `in_tension` are the modes by which a neighbour that is pulled inside one of
    the bodies uses its concrete, and `together` is the interaction for that. At the segments of the face that are
    `tied_back`, none of our bodies is verified.
    """
    if not len(situation.edges):
        return None
    tried = list(_bodies(situation, check, _front_row if situation.uneven else rows, tied_back))
    if not tried:
        return None
    ours = [_used(situation, each.evaluation) for each in tried if each.weight is None]
    alone = np.max(ours, axis=0) if ours else np.zeros(situation.rows)
    counted = [_as_it_counts(situation, each, alone) for each in tried]
    worst = most_used(situation, counted)
    assert worst
    findings = list(dict.fromkeys(worst.findings))
    used = np.column_stack([_used(situation, each) for each in counted])[: situation.load_count]
    if used.any() and any(each.body.bodies.rows.edge_fraction.min() < 1 for each in tried):
        findings.append(SMALL_HOLE)
    if used.any() and situation.neighbours and in_tension:
        used *= [bool(each.body.row.anchors) for each in tried]
        theirs = partial(_neighbour_in_tension, in_tension)
        plans = np.array([each.body.bodies.rows.plans[each.body.row_index] for each in tried])
        findings += pulled_in_breakout(situation, lambda: plans, used, theirs, together)
    return replace(worst, findings=findings)


def _bodies(situation: Situation, check: EdgeCheck, shares: RowShares, tied_back: Sequence[int]) -> Iterator[_Tried]:
    theirs = [
        rows_at(situation.face, each.anchors, situation.edge_reach, RowsWanted()) for each in situation.neighbours
    ]
    most_rows = max(len(shares(each)) for rows in (situation.edges, *theirs) for each in rows.distances_by_edge())
    bodies_of, seen = partial(_measured, check), set()
    for choice in (_NthRow(shares, number) for number in range(most_rows)):
        rows = situation.edges.chosen(choice)
        own, forces = bodies_of(situation, rows), np.array(rows.forces(situation.shear))
        found: list[tuple[Body, RowForces, Floats | None]] = []
        for index in range(len(rows)):
            is_idle = rows.behind[index] and not forces[:, :, index].any()
            if not is_idle and (key := (rows.row(index), forces[:, :, index].tobytes())) not in seen:
                seen.add(key)
                found.append((own.body(index), RowForces(*forces[:, :, index]), None))
        for body, on_body, weight in (*found, *(shared_bodies(bodies_of, situation, choice) or ())):
            if not (body.row.anchors and body.row.segment in tied_back):
                yield _Tried(body, check(body.bodies.situation, _breakout(situation, body, on_body)), weight)


def _measured(check: EdgeCheck, situation: Situation, rows: Rows) -> RowBodies:
    c1 = situation.basis.c1_narrow_thin(rows.c1, rows.c2.max(axis=0), situation.h, rows.summed(rows.gap))
    reach = SPREAD * c1
    sides, height = np.minimum(rows.c2, reach), np.minimum(situation.h, reach)
    width = sides.sum(axis=0) + rows.summed(np.minimum(rows.gap, 2 * reach[rows.row_of]))
    per_area = np.ones(len(rows))
    # Only rows that share a side face are compared by it.
    for index, distance in enumerate(c1.tolist()) if situation.neighbours else ():
        nothing, side = np.zeros(situation.rows), SPREAD * distance
        area = 2 * side * height.item(index)
        single = EdgeBreakout(nothing, nothing, nothing, distance, distance, (side, side), 0, side, area)
        per_area[index] = at(check(situation, single).resistance, 0) / area
    return RowBodies(situation, rows, c1, width * height * rows.solid, sides.min(axis=0) / reach, per_area)


def _breakout(situation: Situation, body: Body, forces: RowForces) -> EdgeBreakout:
    least = 1e-9 * situation.shear_size.sum(axis=1)
    towards, along = (np.where(force > least, force, 0) for force in (forces.towards, forces.along))
    eccentricity = np.abs(forces.moment) / np.where(towards > 0, towards, np.inf) * body.c1 / body.largest_c1
    row, fraction = body.row, body.bodies.rows.edge_fraction.item(body.row_index)
    length, side = row.positions[-1] - row.positions[0], body.corner * SPREAD * body.c1
    return EdgeBreakout(towards, along, eccentricity, row.c1, body.c1, row.c2, length, side, body.area, fraction)


def _used(situation: Situation, evaluation: Evaluation) -> Floats:
    return np.broadcast_to(np.divide(evaluation.action, evaluation.resistance), situation.rows)


def _as_it_counts(situation: Situation, tried: _Tried, alone: Floats) -> Evaluation:
    body, evaluation, weight = tried
    shares = np.ones(situation.rows)
    if weight is not None:
        shares = counted_share(weight, _used(situation, evaluation), alone * bool(body.row.anchors))

    def working(load: int) -> Working:
        written = evaluation.working_at(load)
        if (share := shares.item(load)) < 1:
            written = Working({**written.factors, SHARE.symbol: share}, (SHARE, *written.steps))
        return replace(written, anchors=sorted(body.row.anchors), neighbours=body.neighbours, breakout=body.plan)

    return replace(evaluation, action=evaluation.action * shares, working=working)


def _neighbour_in_tension(modes: Sequence[Mode], ours: Situation, nearby: NeighbourLoads, _: object) -> Floats:
    """Its anchors are taken to be like ours."""
    theirs = neighbour_alone(ours, nearby, ours.data)
    used = np.max([_used(theirs, each) for mode in modes if (each := mode(theirs))], axis=0)
    return nearby.worst(used[:, None])[: ours.load_count, 0]
