"""Blow-out of the side face in front of a head (EN 1992-4, 7.2.1.8)."""

from itertools import pairwise

import numpy as np

from anchorbim.codes.breakouts.heads import HeadRow, head_rows
from anchorbim.codes.calculation import Calculation, first_most_used
from anchorbim.codes.modes import Evaluation, FailureMode, MissingDataError, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats

_K5 = {True: 8.7, False: 12.2}  # of (7.26), in cracked and uncracked concrete
_CLAUSE = "7.2.1.8"
_SPREAD = 2  # times c1; to each side of a head
_TOUCHING = 1e-6  # mm


def blow_out(situation: Situation) -> Evaluation | None:
    """The resistance N_Rd,cb in kN, equation (7.25), of heads within 0.5 h_ef of an edge."""
    if situation.data.kind != "headed" or situation.edge_distances.min() > 0.5 * situation.h_ef + _TOUCHING:
        return None
    if situation.data.A_h is None:
        raise MissingDataError("a head is near an edge, and the product gives no A_h")
    rows = head_rows(situation, 0.5 * situation.h_ef, _SPREAD)
    return _most_used(situation, situation.data.A_h, rows) if rows else None


def _most_used(situation: Situation, A_h: float, rows: list[HeadRow]) -> Evaluation:
    """Arrays have a row for each row of heads, and a column for each load."""
    members, levers = np.zeros((2, len(rows), len(situation.anchors)))
    for index, row in enumerate(rows):
        middle = sum(row.positions) / len(row.positions)
        for anchor, position in zip(row.anchors, row.positions, strict=True):
            members[index, anchor], levers[index, anchor] = 1, position - middle
    action = members @ situation.tension.T
    offset = np.abs(levers @ situation.tension.T) / np.maximum(action, 1e-30)
    calculation = _calculation(situation, A_h, np.array([_lengths(row) for row in rows]).T[:, :, None], offset)
    resistance = np.asarray(calculation["N_Rd_cb"])
    chosen, of_all = first_most_used(action, resistance), calculation.against(action, _CLAUSE).working_at(0)

    def working(load: int) -> Working:
        row = chosen.item(load)
        factors = {key: np.broadcast_to(each, action.shape).item(row, load) for key, each in of_all.factors.items()}
        return Working(factors, of_all.steps, sorted(rows[row].anchors))

    worst = chosen, np.arange(situation.rows)
    return Evaluation(action[worst], resistance[worst], _CLAUSE, working)


def _lengths(row: HeadRow) -> tuple[float, ...]:
    gaps = [min(b - a, 2 * _SPREAD * row.c1) for a, b in pairwise(row.positions)]
    c2_a, c2_b = map(min, row.to_corners, row.to_neighbours)
    return row.c1, c2_a, c2_b, sum(gaps), max(gaps, default=0), len(row.anchors)


def _calculation(situation: Situation, A_h: float, lengths: Floats, offset: Floats) -> Calculation:
    c1, c2_a, c2_b, s2_sum, s2, count = lengths
    calculation = Calculation(f_ck=situation.f_ck, A_h=A_h, h=situation.h, h_ef=situation.h_ef)
    calculation.given("c1", c1, "mm", "from the row to the edge")
    calculation.given("k5", _K5[situation.cracked], note="for the state of the concrete")
    calculation.derive("N0_Rk_cb", "k5 * c1 * sqrt(A_h) * sqrt(f_ck) / 1000", "kN", clause="(7.26)")
    calculation.given("c2_a", c2_a, "mm", "to one side, up to 2 c1")
    calculation.given("c2_b", c2_b, "mm", "to the other, up to 2 c1")
    calculation.given("s2_sum", s2_sum, "mm", "spacings in the row, each up to 4 c1")
    calculation.derive("A_c_Nb", "(c2_a + s2_sum + c2_b) * (2 * c1 + min(2 * c1, max(0, h - h_ef)))", "mm²")
    calculation.derive("A0_c_Nb", "(4 * c1)^2", "mm²", clause="(7.27)")
    calculation.derive("psi_s_Nb", "0.7 + 0.3 * min(c2_a, c2_b) / (2 * c1)", clause="(7.28)")
    calculation.given("n", count, note="pulled heads in the row")
    calculation.given("s2", s2, "mm", "their largest spacing")
    calculation.derive("psi_g_Nb", "max(1, sqrt(n) + (1 - sqrt(n)) * s2 / (4 * c1))", clause="(7.29)")
    calculation.given("e_N", offset, "mm", "from the row's centroid to the resultant")
    calculation.derive("psi_ec_Nb", "1 / (1 + 2 * e_N / (4 * c1))", clause="(7.30)")
    product = "N0_Rk_cb * A_c_Nb / A0_c_Nb * psi_s_Nb * psi_g_Nb * psi_ec_Nb"
    calculation.derive("N_Rk_cb", product, "kN", clause="(7.25)")
    calculation.given("gamma_Mc", situation.gamma_Mc, note="for concrete in tension")
    calculation.derive("N_Rd_cb", "N_Rk_cb / gamma_Mc", "kN")
    return calculation


BLOW_OUT = FailureMode("blow_out", "tension", "concrete", blow_out)
