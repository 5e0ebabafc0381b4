"""Concrete edge failure (7.2.2.5), at every near edge, alone and together with neighbours.

Arrays have a row for each load and a column for each body that can break out.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np

from anchorbim.codes.breakouts.edge_sharing import shared_bodies
from anchorbim.codes.breakouts.pulled_neighbours import Together, pulled_in_breakout
from anchorbim.codes.calculation import value_of, worked_out
from anchorbim.codes.en1992_4.edge_bodies import Bodies, body_factors, body_steps
from anchorbim.codes.en1992_4.edge_conditions import outside_the_rule
from anchorbim.codes.en1992_4.interaction import concrete_utilisation
from anchorbim.codes.en1992_4.lever_arm import alpha_M, lever_arm
from anchorbim.codes.en1992_4.pulled_neighbours import neighbour_in_tension
from anchorbim.codes.en1992_4.rules import Rules
from anchorbim.codes.modes import Evaluation, PerLoad, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags, Floats, Indices, first_largest
from anchorbim.mechanics.edges import RowForces
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.records.result import Step

_OF_THE_BODY = ("c1", "V0_Rk_c", "A_c_V", "A0_c_V", "psi_s_V", "psi_h_V")
_ALL_BUT = 1 - 1e-6
_MANY_ROWS = 64
_NO_LEVER_ARM = Step(symbol="psi_b", note="no lever arm")
_AT_SMALL_HOLE = Step(symbol="psi_hole", note="above 1 if the edge is the side of a small hole; not from the standard")
_OPPOSED_PAIR = 0.8  # of 7.2.2.5, for two anchors in torsion
# The standard has no rule for an edge with a lever arm. These follow vendors' practice, in mm^-0.25.
_ON_GROUT, _STANDING_FREE = 0.043, 0.213


def edge(rules: Rules, situation: Situation, tied_back: Sequence[int] = ()) -> Evaluation | None:
    """The resistance V_Rd,c in kN, equation (7.40), of the body that is used most under each load.

    At the segments of the face that are `tied_back`, bars take the place of our breakouts.
    """
    if not len(rows := situation.edges):
        return None
    own, shared = Bodies(rules, situation, rows), shared_bodies(partial(Bodies, rules), situation)

    forces = rows.forces(situation.shear)
    tried: Indices | slice = slice(None)
    if len(rows) > _MANY_ROWS and not (situation.neighbours or tied_back):
        tried = _may_govern(rules, situation, own, forces)
        forces = RowForces(*(force[:, tried] for force in forces))

    def of_rows(values: Callable[[Bodies], np.ndarray]) -> np.ndarray:
        """For each body, the value of its row."""
        return np.concatenate([values(own), shared.of_rows(values)]) if shared else values(own)[tried]

    given: dict[str, Any] = {symbol: of_rows(partial(_value, symbol)) for symbol in _OF_THE_BODY}
    has_ours: Flags | bool = True
    if shared:
        forces = RowForces(*map(np.column_stack, zip(forces, shared.forces, strict=True)))
        given["A_c_V"][len(rows) :], given["psi_s_V"][len(rows) :] = shared.area, shared.corner
        has_ours = np.append(np.ones(len(rows), dtype=bool), shared.has_ours)
    given |= _load_values(situation, forces)
    if shared:
        given["e_V"] *= given["c1"] / np.append(own.c1, shared.largest_c1)
    psi_re = rules.psi_re_V[situation.case.concrete.edge_reinforcement] if situation.cracked else 1.0
    lever_arm_step = _lever_arm_step(situation)
    psi_b = float(value_of(lever_arm_step)) if lever_arm_step.expression else 1.0
    given |= {"psi_re_V": psi_re, "psi_T": 1.0, "psi_b": psi_b, "gamma_c": situation.gamma_c[:, None]}
    if _may_be_a_pair(situation):
        given["psi_T"] = _psi_T(situation, of_rows(lambda each: each.rows.c1), of_rows(lambda each: each.rows.normal))
    if at_holes := bool(situation.face.small_holes):
        given["psi_hole"] = 1 / of_rows(lambda each: each.rows.edge_fraction)
    values = worked_out((*_action_steps(False), *_resistance_steps(rules, at_holes)), given)
    if shared:
        values |= shared.counted_forces(values)

    counts: Flags | bool = True
    if tied_back:
        if not np.any(counts := ~(has_ours & np.isin(of_rows(lambda each: each.rows.segment), tied_back))):
            return None
        values |= {symbol: values[symbol] * counts for symbol in ("V_towards", "V_along", "V_Ed")}

    # Where nothing acts, the weakest body is reported.
    utilisations = (values["V_Ed"] + ~values["V_Ed"].any(axis=1, keepdims=True)) / values["V_Rd_c"] * counts
    chosen = first_largest(utilisations, axis=1)
    worst = np.arange(situation.rows), chosen
    action, resistance = values["V_Ed"][worst], values["V_Rd_c"][worst]

    def working(load: int) -> Working:
        column = chosen.item(load)
        if shared and column >= len(rows):
            body = shared.body(column - len(rows))
        else:
            body = own.body(column if isinstance(tried, slice) else tried.item(column))
        factors = {symbol: _of_body(value, load, column) for symbol, value in values.items()}
        is_shared = bool(body.neighbours)
        steps = (
            *_action_steps(is_shared),
            *body_steps(rules, body.narrow, is_shared),
            *_resistance_steps(rules, at_holes, lever_arm_step),
        )
        anchors = sorted(body.row.anchors)
        return Working(factors | body_factors(body), steps, anchors, body.neighbours, body.plan)

    peak = (action / resistance)[: situation.load_count].max(initial=0)
    findings = list(outside_the_rule(situation, peak, psi_b)) if peak > 0 else []
    if situation.neighbours and peak > 0:
        used = (values["V_Ed"] / values["V_Rd_c"])[: situation.load_count] * has_ours
        together: Together = concrete_utilisation
        if "seismic" in situation.basis.situations:
            together = np.add  # (C.9) is linear
        plans = partial(of_rows, lambda each: each.rows.plans)
        findings += pulled_in_breakout(situation, plans, used, partial(neighbour_in_tension, rules), together)
    return Evaluation(action, resistance, rules.clauses["edge"], working, findings)


def _value(symbol: str, bodies: Bodies) -> Floats:
    return bodies.values[symbol]


def _of_body(value: PerLoad, load: int, column: int) -> float:
    """`value` is a number, or an array by body, by load, or by both."""
    if not isinstance(value, np.ndarray):
        return float(value)
    return value.item(column) if value.ndim == 1 else value.item(load, column if value.shape[1] > 1 else 0)


def _may_govern(rules: Rules, situation: Situation, bodies: Bodies, forces: RowForces) -> Indices:
    """The rows that some load uses most, or all but most. Of a curve's hundreds, only these are worked out in full.

    They are ranked by (7.40) without the factors that all have in common, and with V_Ed / ψ_α,V free of angles.
    """
    rows, (towards, along, moment) = bodies.rows, forces
    strength = bodies.resistance_per_area * bodies.area * bodies.corner / rows.edge_fraction
    towards, along = towards * towards, along * along
    size = np.sqrt(towards + along)
    acts = size > _least_force(situation)
    used = np.sqrt(towards + rules.k_alpha**2 * along)
    used *= acts + np.abs(moment) * acts / np.maximum(size, 1e-30) * (2 / (3 * bodies.c1))
    used[~used.any(axis=1)] = 1  # where nothing acts, the weakest body is reported
    used /= strength * _psi_T(situation, rows.c1, rows.normal) if _may_be_a_pair(situation) else strength
    # What is no number must reach the result, where it is refused.
    return np.flatnonzero(~(used < used.max(axis=1, keepdims=True) * _ALL_BUT).all(axis=0))


def _least_force(situation: Situation) -> Floats:
    """For each load, the force on a body that is only rounding."""
    return 1e-9 * situation.shear_size.sum(axis=1, keepdims=True)


def _load_values(situation: Situation, forces: RowForces) -> dict[str, Any]:
    """The shear on each body in kN, its eccentricity in mm and its angle to the edge's normal in degrees."""
    size = np.hypot(forces.towards, forces.along)
    acts = size > _least_force(situation)
    # Where nothing acts, the resistance is that to a push straight at the edge.
    towards, along = forces.towards * acts, forces.along * acts
    e_V = np.abs(forces.moment) / np.where(acts, size, np.inf)
    return {"V_towards": towards, "V_along": along, "e_V": e_V, "alpha_V": np.degrees(np.arctan2(along, towards))}


def _may_be_a_pair(situation: Situation) -> bool:
    return len(situation.anchors) == 2 or bool(situation.uneven)


def _psi_T(situation: Situation, c1: Floats, normals: Floats) -> Floats:
    """Two anchors in torsion, one pushing towards the edge and one away from it, weaken each other."""
    towards = situation.shear @ normals.T
    opposed = towards.min(axis=1) * towards.max(axis=1) < -1e-9 * situation.shear_size.max(axis=1)[:, None] ** 2
    is_pair = (np.abs(towards) > 1e-6 * situation.shear_size.max(axis=1)[:, None, None]).sum(axis=1) == 2
    close = is_pair & (situation.spacings.min() <= SPREAD * (situation.h_ef + c1))
    return np.where(opposed & close, _OPPOSED_PAIR, 1.0)


def _lever_arm_step(situation: Situation) -> Step:
    """The reduction ψ_b for anchors that bend above the concrete."""
    plate, l_a = situation.case.plate, lever_arm(situation)
    if plate is None or l_a is None:
        return _NO_LEVER_ARM
    on_grout, standing_free = (
        f"{_ON_GROUT} * {plate.stand_off:.7g}",
        f"{_STANDING_FREE} * {l_a:.7g} / {alpha_M(situation):g}",
    )
    expression = f"1 / (1 + {on_grout if plate.grouted else standing_free} / {situation.data.d:.7g}^0.75)"
    return Step(symbol="psi_b", expression=expression, note="lever arm; not from the standard")


@cache
def _action_steps(shared: bool) -> tuple[Step, ...]:
    others = ", with the neighbours' in terms of this row" if shared else ""
    towards = f"towards the edge: the row's torsion, and all of the plate's shear if it is in front{others}"
    return (
        Step(symbol="V_towards", unit="kN", note=towards),
        Step(symbol="V_along", unit="kN", note=f"the row's own anchor forces along the edge{others}"),
        Step(symbol="V_Ed", expression="sqrt(V_towards^2 + V_along^2)", unit="kN"),
    )


@lru_cache(maxsize=256)
def _resistance_steps(rules: Rules, at_holes: bool, psi_b: Step = _NO_LEVER_ARM) -> tuple[Step, ...]:
    number = rules.equation
    direction = f"1 / sqrt(cos(alpha_V)^2 + ({rules.k_alpha:g} * sin(alpha_V))^2)"
    product = "V0_Rk_c * A_c_V / A0_c_V * psi_s_V * psi_h_V * psi_ec_V * psi_alpha_V * psi_re_V * psi_b * psi_T"
    return (
        Step(symbol="psi_ec_V", expression="1 / (1 + 2 * e_V / (3 * c1))", clause=number("7.47")),
        Step(symbol="psi_alpha_V", expression=direction, clause=number("7.48")),
        Step(symbol="psi_re_V", note="edge reinforcement"),
        psi_b,
        Step(symbol="psi_T", note="0.8 for a pair of anchors that push in opposite ways"),
        *([_AT_SMALL_HOLE] if at_holes else []),
        Step(symbol="V_Rk_c", expression=product + " * psi_hole" * at_holes, unit="kN", clause=number("7.40")),
        Step(symbol="V_Rd_c", expression="V_Rk_c / gamma_c", unit="kN"),
    )
