"""Combined pull-out and concrete failure of bonded anchors (7.2.1.6)."""

from functools import cache

from anchorbim.codes.breakouts.groups import Groups
from anchorbim.codes.breakouts.layout import AnchorLayout
from anchorbim.codes.calculation import worked_out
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


def bond(rules: Rules, situation: Situation) -> Evaluation | None:
    if situation.data.tau_Rk is None:
        return None
    return in_tension(
        situation, bond_breakout(rules, AnchorLayout.of(situation, in_shear=False)), "p", rules.clauses["bond"]
    )


def bond_breakout(rules: Rules, layout: AnchorLayout) -> Breakout:
    """The characteristic resistance N_Rk,p in kN, equation (7.13)."""
    situation = layout.situation
    single = single_bond(rules, situation)
    groups = Groups(layout, single["c_cr_Np"], spaced=True)
    given = single | group_values(groups, "Np") | {"n": groups.geometry.n, "s": groups.geometry.spacing}
    given |= {"k3": rules.k3[not situation.cracked], rules.strength_symbol: rules.strength(situation)}
    steps = _steps(rules, situation.case.concrete.dense_reinforcement)
    values = worked_out(steps, given)
    return Breakout(groups, values, lambda _: steps, values["N_Rk_p"], values["N0_Rk_p"])


def single_bond(rules: Rules, situation: Situation) -> Factors:
    """The values of one anchor: its resistance N0_Rk,p in kN, equation (7.14), and its spacing s_cr,Np in mm."""
    data = situation.data
    assert data.tau_Rk and data.tau_Rk.uncracked
    given: Factors = {"d": data.d, "h_ef": situation.h_ef, "psi_c": rules.psi_c(situation)}
    given |= {"tau_Rk_20": for_state(data.tau_Rk, situation, "tau_Rk"), "tau_Rk_ucr": data.tau_Rk.uncracked}
    shares = situation.sustained.tolist()
    sustained = shares[0] if len(set(shares)) == 1 else situation.sustained  # one number is quicker
    given |= {"psi0_sus": data.psi0_sus, "alpha_sus": sustained} if rules.has_psi_sus else {"psi_sus": 1.0}
    return worked_out(_single_steps(rules), given)


@cache
def _single_steps(rules: Rules) -> tuple[Step, ...]:
    number = rules.equation
    sustained = Step(symbol="psi_sus", expression="min(1, 1 + psi0_sus - alpha_sus)", clause=number("7.14a, b"))
    spacing = f"min({rules.k_cr:.7g} * d * sqrt(psi_sus * tau_Rk_ucr), 3 * h_ef)"
    return (
        Step(symbol="tau_Rk_20", unit="MPa", note="the product's bond strength in C20/25"),
        Step(symbol="tau_Rk", expression="psi_c * tau_Rk_20", unit="MPa"),
        sustained if rules.has_psi_sus else Step(symbol="psi_sus", note="not part of this method"),
        Step(symbol="N0_Rk_p", expression="psi_sus * tau_Rk * pi * d * h_ef / 1000", unit="kN", clause=number("7.14")),
        Step(symbol="s_cr_Np", expression=spacing, unit="mm", clause=number("7.15")),
        Step(symbol="c_cr_Np", expression="s_cr_Np / 2", unit="mm", clause=number("7.16")),
    )


@cache
def _steps(rules: Rules, dense: bool) -> tuple[Step, ...]:
    number = rules.equation
    reduction, product = reduction_steps(rules, "Np", "h_ef", dense)
    cone_stress = f"k3 * sqrt(h_ef * {rules.strength_symbol}) / (pi * d)"
    without_spacing = "max(1, sqrt(n) - (sqrt(n) - 1) * (tau_Rk / tau_Rk_c)^1.5)"
    with_spacing = "max(1, psi0_g_Np - sqrt(s / s_cr_Np) * (psi0_g_Np - 1))"
    return (
        *_single_steps(rules),
        *reduction,
        Step(symbol="tau_Rk_c", expression=cone_stress, unit="MPa", clause=number("7.19")),
        Step(symbol="psi0_g_Np", expression=without_spacing, clause=number("7.18")),
        Step(symbol="s", unit="mm", note="mean spacing"),
        Step(symbol="psi_g_Np", expression=with_spacing, clause=number("7.17")),
        Step(symbol="N_Rk_p", expression=f"N0_Rk_p * {product} * psi_g_Np", unit="kN", clause=number("7.13")),
    )
