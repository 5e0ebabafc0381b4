"""Concrete pry-out (7.2.2.4)."""

import numpy as np

from anchorbim.codes.breakouts.layout import AnchorLayout
from anchorbim.codes.calculation import most_used, worked_out
from anchorbim.codes.en1992_4.bond import bond_breakout
from anchorbim.codes.en1992_4.cone import cone_breakout
from anchorbim.codes.en1992_4.rules import Rules
from anchorbim.codes.modes import Evaluation, Working
from anchorbim.codes.situation import Situation
from anchorbim.records.result import Step

_DESIGN = Step(symbol="V_Rd_cp", expression="V_Rk_cp / gamma_c", unit="kN")
_FROM_CONE = (Step(symbol="V_Rk_cp", expression="k8 * N_Rk_c", unit="kN"), _DESIGN)
_FROM_BOND = (Step(symbol="V_Rk_cp", expression="k8 * N_Rk_p", unit="kN", note="bond is weaker than the cone"), _DESIGN)


def pry_out(rules: Rules, situation: Situation) -> Evaluation | None:
    """An anchor that its slot keeps idle lends no concrete to the others, so like anchors are also tried apart."""
    if not (situation.slots and situation.uneven):
        return _of_group(rules, situation)
    parts = (situation.with_shear(situation.shear * each[:, None]) for each in situation.slots.like_anchors())
    return most_used(situation, [_of_group(rules, part) for part in parts])


def _of_group(rules: Rules, situation: Situation) -> Evaluation:
    """The resistance V_Rk,cp in kN, equation (7.39): k8 times the cone, or the bond where that is weaker."""
    layout = AnchorLayout.of(situation, in_shear=True)
    cone = cone_breakout(rules, layout)
    given = {"k8": situation.data.k8, "gamma_c": situation.gamma_c}
    by_cone, clause = worked_out(_FROM_CONE, given | {"N_Rk_c": cone.resistance}), rules.clauses["pry_out"]

    def of_cone(load: int) -> Working:
        return cone.working(load).extended(by_cone, *_FROM_CONE)

    if not situation.data.tau_Rk:
        return Evaluation(cone.action, by_cone["V_Rd_cp"], clause, of_cone)
    bond = bond_breakout(rules, layout)
    by_bond = worked_out(_FROM_BOND, given | {"N_Rk_p": bond.resistance})
    bond_is_weaker = bond.rank > cone.rank

    def working(load: int) -> Working:
        return bond.working(load).extended(by_bond, *_FROM_BOND) if bond_is_weaker[load] else of_cone(load)

    action = np.where(bond_is_weaker, bond.action, cone.action)
    resistance = np.where(bond_is_weaker, by_bond["V_Rd_cp"], by_cone["V_Rd_cp"])
    return Evaluation(action, resistance, clause, working)
