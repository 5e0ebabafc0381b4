"""Concrete cone failure (7.2.1.4)."""

from functools import cache

import numpy as np

from anchorbim.codes.breakouts.candidates import NARROW_MEMBER_DEPTH
from anchorbim.codes.breakouts.groups import Groups
from anchorbim.codes.breakouts.layout import AnchorLayout
from anchorbim.codes.calculation import value_of, worked_out
from anchorbim.codes.en1992_4.breakout import (
    Breakout,
    Factors,
    group_values,
    in_tension,
    reduction_steps,
)
from anchorbim.codes.en1992_4.rules import Rules, for_state
from anchorbim.codes.modes import Evaluation
from anchorbim.codes.situation import Situation
from anchorbim.records.result import Step

_CLAMPING_FROM = 0.8  # the compression under the plate, as a share of the anchors' tension; see (7.7)


def cone(rules: Rules, situation: Situation) -> Evaluation:
    return in_tension(
        situation, cone_breakout(rules, AnchorLayout.of(situation, in_shear=False)), "c", rules.clauses["cone"]
    )


def cone_breakout(rules: Rules, layout: AnchorLayout) -> Breakout:
    """The characteristic resistance N_Rk,c in kN, equation (7.1)."""
    situation = layout.situation
    dense = situation.case.concrete.dense_reinforcement
    reach = situation.basis.c_cr_N
    groups = Groups(layout, reach * situation.h_ef, narrow=True)
    given = _material(rules, situation) | {"h_ef": situation.h_ef, "h_ef_used": situation.h_ef * groups.geometry.scale}
    given |= group_values(groups, "N") | _clamping(rules, groups)
    values = worked_out(_steps(rules, reach, dense, narrow=True, clamped=False), given)

    def steps(factors: Factors) -> tuple[Step, ...]:
        return _steps(rules, reach, dense, narrow="c_max" in factors, clamped=bool(factors["psi_M_N"] > 1))

    return Breakout(groups, values, steps, values["N_Rk_c"], values["N0_Rk_c"] * values["psi_M_N"])


def single_cone(rules: Rules, situation: Situation) -> float:
    """The resistance N0_Rk,c of one anchor in kN, equation (7.2)."""
    return float(value_of(_single(rules, "h_ef"), h_ef=situation.h_ef, **_material(rules, situation)))


def _material(rules: Rules, situation: Situation) -> Factors:
    k1 = for_state(rules.k1(situation.data), situation, "k1")
    return {"k1": k1, rules.strength_symbol: rules.strength(situation)}


def _clamping(rules: Rules, groups: Groups) -> Factors:
    """The gain ψ_M,N from the plate's pressure beside the cone, equation (7.7). It needs room to every edge."""
    situation = groups.layout.situation
    is_near_edge = min(situation.edge_distances.tolist()) < situation.basis.c_cr_N * situation.h_ef
    if not rules.has_psi_M or groups.layout.in_shear or is_near_edge:
        return {"psi_M_N": 1.0}
    z = situation.inner_lever
    presses = (situation.compression >= _CLAMPING_FROM * situation.tension.sum(axis=1)) & (z > 0)
    gain = np.maximum(1, value_of(_psi_M(rules), z=z, h_ef=situation.h_ef))
    return {"z": z, "psi_M_N": np.where(presses & (groups.geometry.ours > 0), gain, 1)}


@cache
def _single(rules: Rules, depth: str) -> Step:
    expression = f"k1 * sqrt({rules.strength_symbol}) * {depth}^1.5 / 1000"
    return Step(symbol="N0_Rk_c", expression=expression, unit="kN", clause=rules.equation("7.2"))


@cache
def _psi_M(rules: Rules) -> Step:
    return Step(symbol="psi_M_N", expression="2 - z / (1.5 * h_ef)", clause=rules.equation("7.7"))


@cache
def _steps(rules: Rules, reach: float, dense: bool, narrow: bool, clamped: bool) -> tuple[Step, ...]:
    number, depth = rules.equation, "h_ef_used" if narrow else "h_ef"
    reduction, product = reduction_steps(rules, "N", depth, dense)
    no_gain = Step(symbol="psi_M_N", clause=number("7.7"), note="no gain from the plate's pressure")
    return (
        *([NARROW_MEMBER_DEPTH.model_copy(update={"clause": number("7.8")})] if narrow else []),
        _single(rules, depth),
        Step(symbol="s_cr_N", expression=f"{2 * reach:g} * {depth}", unit="mm"),
        Step(symbol="c_cr_N", expression="s_cr_N / 2", unit="mm"),
        *reduction,
        _psi_M(rules) if clamped else no_gain,
        Step(symbol="N_Rk_c", expression=f"N0_Rk_c * {product} * psi_M_N", unit="kN", clause=number("7.1")),
    )
