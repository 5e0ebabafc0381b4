"""Tension and shear together (EN 1992-4, 7.2.3; ETAG 001, 5.2.4)."""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from anchorbim.codes.calculation import value_of
from anchorbim.codes.en1993_1_8.friction import bolt_tension
from anchorbim.codes.method import Method
from anchorbim.codes.modes import Evaluated, Evaluation, Interaction, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.records.reinforcement import Direction
from anchorbim.records.result import MAX_UTILISATION, Step

_STEEL: tuple[Step, ...] = (
    Step(symbol="beta_N", note="this anchor's tension over its steel resistance"),
    Step(symbol="beta_V", note="this anchor's shear over its steel resistance without a lever arm"),
    Step(symbol="sum", expression="beta_N^2 + beta_V^2"),
)
_AS_BOLTS = (
    _STEEL[0],
    Step(symbol="beta_V", note="this anchor's shear over F_vb,Rd"),
    Step(symbol="beta_t", note="this anchor's tension over F_t,Rd = 0.9 f_ub A_s / γ_M2"),
    Step(
        symbol="sum",
        expression="max(beta_N^2 + beta_V^2, beta_V + beta_t / 1.4)",
        clause="(7.54); EN 1993-1-8, Table 3.4",
    ),
)
_STRAIGHT_LIMIT = 1.2  # of (7.56)
_CURVED = (Step(symbol="sum", expression="beta_N^1.5 + beta_V^1.5", note="the more favourable of the two forms"),)
_STRAIGHT = (Step(symbol="sum", expression="beta_N + beta_V", note="the more favourable of the two forms"),)
PLAIN_EDGES = ("edge", "shear_key_edge")  # breakouts that no bars tie back
_K11 = 2 / 3  # of (7.57), where the approval gives none
_BY_K11 = (
    Step(symbol="k11", note="bars count in only one direction"),
    Step(symbol="sum", expression="beta_N^k11 + beta_V^k11", clause="(7.57)"),
)


def interactions(
    method: Method, situation: Situation, evaluated: Sequence[Evaluated], reinforced: Sequence[Direction] = ()
) -> Iterator[Interaction]:
    """`reinforced` are the directions in which supplementary bars count."""

    of_anchorage = [each for each in evaluated if each.mode.is_of_anchorage]

    def sides(*materials: str) -> tuple[list[Evaluated], list[Evaluated]]:
        chosen = [each for each in of_anchorage if each.mode.material in materials]
        tension = [each for each in chosen if each.mode.direction == "tension"]
        return tension, [each for each in chosen if each.mode.direction == "shear"]

    joint = method.interaction == "joint"
    clause = "5.2.4" if joint else "7.2.3"
    if all(steel := sides("steel")):
        yield _steel(situation, steel, clause)
    if all(others := sides("concrete", "steel") if joint else sides("concrete")):
        has_plain_edge = any(each.mode.name in PLAIN_EDGES for each in others[1])
        is_mixed = len(reinforced) == 1 or (reinforced and has_plain_edge)
        yield _one_direction_reinforced(others) if is_mixed else _concrete(others, clause)


def _steel(situation: Situation, sides: tuple[list[Evaluated], list[Evaluated]], clause: str) -> Interaction:
    """Equation (7.54), anchor by anchor, since the one with the most tension need not have the most shear."""
    shares, acts = [], []
    for side, forces in zip(sides, (np.abs(situation.axial), situation.shear_size), strict=True):
        utilisations = [
            each.utilisation if each.evaluation.in_interaction is None else each.evaluation.in_interaction
            for each in side
        ]
        peak, largest = reduce(np.maximum, utilisations), forces.max(axis=1)
        shares.append(forces * (peak / np.maximum(largest, 1e-30))[:, None])
        acts.append(peak * largest > 0)
    steps, given = _STEEL, {"beta_N": shares[0], "beta_V": shares[1]}
    if situation.friction and situation.friction.adds_anchors:
        steps, given = _AS_BOLTS, given | {"beta_t": bolt_tension(situation)}
    sums = value_of(steps[-1], **given)
    total = sums.max(axis=1)

    def working(load: int) -> Working:
        anchor = int(sums[load].argmax())
        factors = {symbol: values.item(load, anchor) for symbol, values in given.items()}
        return Working(factors | {"sum": total}, steps, [anchor])

    evaluation, utilisation = Evaluation(total, 1.0, clause, working), np.minimum(total, MAX_UTILISATION)
    return Interaction("steel_interaction", evaluation, utilisation, acts[0] & acts[1], sides)


def concrete_utilisation(beta_N: Floats, beta_V: Floats) -> Floats:
    """The left side over the limit, of the more favourable of equations (7.55) and (7.56)."""
    _, total, limit = _more_favourable(beta_N, beta_V)
    return total / limit


def _more_favourable(beta_N: Floats, beta_V: Floats) -> tuple[Flags, Floats, Floats]:
    """Whether that is the curved form, its left side and its limit."""
    curved, straight = (value_of(steps[0], beta_N=beta_N, beta_V=beta_V) for steps in (_CURVED, _STRAIGHT))
    is_curved = curved <= straight / _STRAIGHT_LIMIT
    return is_curved, np.where(is_curved, curved, straight), np.where(is_curved, 1.0, _STRAIGHT_LIMIT)


def _concrete(sides: tuple[list[Evaluated], list[Evaluated]], clause: str) -> Interaction:
    """Equations (7.55) and (7.56), with the worst mode on each side."""
    beta_N, beta_V = (reduce(np.maximum, [each.utilisation for each in side]) for side in sides)
    is_curved, total, limit = _more_favourable(beta_N, beta_V)
    factors = {"beta_N": beta_N, "beta_V": beta_V, "sum": total}
    evaluation = Evaluation(
        total, limit, clause, lambda load: Working(factors, _CURVED if is_curved[load] else _STRAIGHT)
    )
    utilisation = np.minimum(total / limit, MAX_UTILISATION)
    return Interaction("concrete_interaction", evaluation, utilisation, (beta_N > 0) & (beta_V > 0), sides)


def _one_direction_reinforced(sides: tuple[list[Evaluated], list[Evaluated]]) -> Interaction:
    """Equation (7.57): the crack that the bars bridge runs through the concrete that the other direction needs."""
    beta_N, beta_V = (reduce(np.maximum, [each.utilisation for each in side]) for side in sides)
    total = value_of(_BY_K11[-1], beta_N=beta_N, beta_V=beta_V, k11=_K11)
    working = Working({"beta_N": beta_N, "beta_V": beta_V, "k11": _K11, "sum": total}, _BY_K11)
    evaluation, applies = Evaluation(total, 1.0, "7.2.3.2", working), (beta_N > 0) & (beta_V > 0)
    return Interaction("concrete_interaction", evaluation, np.minimum(total, MAX_UTILISATION), applies, sides)
