"""The resistance of the body in front of each row of anchors, as far as it does not depend on the load."""

from functools import cache, partial
from typing import Any

import numpy as np

from anchorbim.codes.basis import c1_narrow_thin
from anchorbim.codes.breakouts.edge_bodies import Body, RowBodies
from anchorbim.codes.calculation import worked_out
from anchorbim.codes.en1992_4.rules import Rules
from anchorbim.codes.modes import PerLoad
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.edges import Rows
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.records.result import Step
from anchorbim.support.memory import Memory

_K9 = {True: 1.7, False: 2.4}  # of (7.41), in cracked and uncracked concrete
# l_f counts up to 12 d_nom for anchors of up to 24 mm, and else up to the larger of 8 d_nom and 300 mm.
_THIN_ANCHOR, _L_F_THIN, _L_F_THICK, _L_F_THICK_MM = 24, 12, 8, 300
_OF_ONE_ROW = ("c2_a", "s2_sum", "c2_b", "solid")


class Bodies(RowBodies):
    """The breakouts of all rows. `values` has each symbol as a number, or as an array with one for each row."""

    def __init__(self, rules: Rules, situation: Situation, rows: Rows) -> None:
        given = {"h": situation.h, "d_nom": situation.data.d_nom, "l_f": _l_f(rules, situation)}
        given |= {"k9": _K9[situation.cracked], rules.strength_symbol: rules.strength(situation)}
        # The variants of a case ask for the same bodies, and for those of each neighbour.
        memory: Memory = situation.face.memo.setdefault(Bodies, Memory())
        self.values, per_area = memory.recall(rows, partial(_worked_out, rules, rows, given), same=[rules], equal=given)
        super().__init__(situation, rows, self.values["c1"], self.values["A_c_V"], self.values["psi_s_V"], per_area)


def _worked_out(rules: Rules, rows: Rows, given: dict[str, float]) -> tuple[dict[str, Any], Floats]:
    """The value of each symbol, and the resistance of each unit of side face."""
    c1 = c1_narrow_thin(rows.c1, rows.c2.max(axis=0), given["h"], rows.summed(rows.gap))
    reach = SPREAD * c1
    c2_a, c2_b = np.minimum(rows.c2, reach)
    s2_sum = rows.summed(np.minimum(rows.gap, 2 * reach[rows.row_of]))
    of_rows = {"solid": rows.solid, "c2_a": c2_a, "c2_b": c2_b, "s2_sum": s2_sum}
    values = worked_out(body_steps(rules, narrow=False, shared=False), {"c1": c1, **given, **of_rows})
    return values, values["V0_Rk_c"] * values["psi_h_V"] / values["A0_c_V"]


def body_factors(body: Body) -> dict[str, PerLoad]:
    """The value of each symbol in `body_steps`."""
    assert isinstance(body.bodies, Bodies)
    factors: dict[str, PerLoad] = {
        symbol: value.item(body.row_index) if isinstance(value, np.ndarray) else value
        for symbol, value in body.bodies.values.items()
        if not (body.neighbours and symbol in _OF_ONE_ROW)
    }
    if body.narrow:
        row = body.row
        factors |= {"c1_actual": row.c1, "c2_max": max(row.c2), "s2_max": row.positions[-1] - row.positions[0]}
    return factors | {"A_c_V": body.area, "psi_s_V": body.corner}


def _l_f(rules: Rules, situation: Situation) -> float:
    """The length in mm over which the anchor bears on the concrete in shear, with the limits of 7.2.2.5."""
    l_f, d_nom = situation.data.l_f or situation.h_ef, situation.data.d_nom
    limit = _L_F_THIN * d_nom if d_nom <= _THIN_ANCHOR else max(_L_F_THICK * d_nom, _L_F_THICK_MM)
    return min(l_f, limit) if rules.limits_l_f else l_f


@cache
def body_steps(rules: Rules, narrow: bool, shared: bool) -> tuple[Step, ...]:
    number = rules.equation
    narrowed = Step(
        symbol="c1",
        expression="max(c2_max / 1.5, h / 1.5, s2_max / 3)",
        unit="mm",
        clause=number("7.50"),
        note="the member is narrow and thin",
    )
    alone = (
        Step(symbol="c2_a", unit="mm", note="concrete to one side of the row, up to 1.5 c1"),
        Step(symbol="c2_b", unit="mm", note="concrete to its other side, up to 1.5 c1"),
        Step(symbol="s2_sum", unit="mm", note="spacings in the row, each up to 3 c1"),
        Step(symbol="solid", note="share of the breakout's plan that no opening takes"),
        Step(symbol="A_c_V", expression="(c2_a + s2_sum + c2_b) * min(h, 1.5 * c1) * solid", unit="mm²"),
        Step(symbol="psi_s_V", expression="0.7 + 0.3 * min(c2_a, c2_b) / (1.5 * c1)", clause=number("7.45")),
    )
    together = (
        Step(symbol="A_c_V", unit="mm²", note="union of this row's side face and its neighbours'"),
        Step(symbol="psi_s_V", clause=number("7.45"), note="the lowest of the rows"),
    )
    one_anchor = f"k9 * d_nom^alpha * l_f^beta * sqrt({rules.strength_symbol}) * c1^1.5 / 1000"
    return (
        narrowed if narrow else Step(symbol="c1", unit="mm", note="from the row to the edge"),
        Step(symbol="alpha", expression="0.1 * (l_f / c1)^0.5", clause=number("7.42")),
        Step(symbol="beta", expression="0.1 * (d_nom / c1)^0.2", clause=number("7.43")),
        Step(symbol="V0_Rk_c", expression=one_anchor, unit="kN", clause=number("7.41")),
        Step(symbol="A0_c_V", expression="4.5 * c1^2", unit="mm²", clause=number("7.44")),
        *(together if shared else alone),
        Step(symbol="psi_h_V", expression="max(1, sqrt(1.5 * c1 / h))", clause=number("7.46")),
    )
