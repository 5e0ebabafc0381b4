"""The equivalent T-stubs in tension of one line of anchors (6.2.4 and 6.2.6.11)."""

from functools import lru_cache

import numpy as np

from anchorbim.codes.calculation import Calculation
from anchorbim.codes.en1993_1_8.anchor_lines import AnchorLine
from anchorbim.codes.en1993_1_8.one_of_many import working_of_one
from anchorbim.codes.en1993_1_8.steel import plate_strengths, steel_factors
from anchorbim.codes.modes import Evaluation, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats, Indices

_NUT = 1.5  # times d, across its flats; a washer is wider
_COMPARED = "for comparison; "


def t_stubs(situation: Situation, line: AnchorLine, tension: Floats) -> Evaluation:
    """For each row of `tension`, the T-stub that is used most. Every run of neighbouring anchors forms one.

    A T-stub has anchors on both sides of its web. An even run outside a wall is split between the two sides, as in
    Figure 6.10. Any other run is one side, and is doubled.
    """
    plate, data = situation.case.plate, situation.data
    assert plate
    # Values have a row for each run, and a column for each load.
    first, last, count, sides = _runs(len(line.anchors), is_outside=line.ends is not None)
    sums = np.zeros((len(line.anchors) + 1, situation.rows))
    sums[1:] = tension.T[line.anchors].cumsum(axis=0)
    action = sides * (sums[last + 1] - sums[first])

    factors = steel_factors(situation)._asdict() | {"f_y": plate_strengths(situation.case)[0]}
    of_anchors = {"d": data.d, "d_w": _NUT * data.d, "A_s": data.A_s, "N_Rk_s": data.N_Rk_s}
    calculation = Calculation(t=plate.thickness, t_grout=plate.stand_off, **of_anchors, **factors)
    effective_lengths(calculation, line, line.along[first, None], line.along[last, None], sides)
    calculation.given("n_b", count * sides / 2, note="the T-stub's pairs of anchors")
    table_6_2(calculation)
    evaluation = calculation.against(action, "EN 1993-1-8, 6.2.4")
    worst, rows = (action / evaluation.resistance).argmax(axis=0), np.arange(situation.rows)

    def working(load: int) -> Working:
        run = worst.item(load)
        anchors = sorted(line.anchors[first[run] : last[run] + 1].tolist())
        return working_of_one(evaluation.working_at(load), (run, load), anchors)

    return Evaluation(action[worst, rows], np.asarray(evaluation.resistance)[worst, rows], evaluation.clause, working)


@lru_cache(maxsize=64)
def _runs(anchors: int, *, is_outside: bool) -> tuple[Indices, Indices, Floats, Floats]:
    """For each run, its first and last anchor, how many it has, and the factor that makes it a whole T-stub."""
    first, last = np.triu_indices(anchors)
    count = (last - first + 1.0)[:, None]
    return first, last, count, np.where((count % 2 == 0) & is_outside, 1.0, 2.0)


def effective_lengths(calculation: Calculation, line: AnchorLine, first: Floats, last: Floats, sides: Floats) -> None:
    """l_eff in mm by the circular and the other patterns of Table 6.6, for the anchors from `first` to `last`."""
    calculation.given("m", line.m, "mm", "from the anchors to the yield line at the wall")
    calculation.given("e", line.e, "mm", "from the anchors to the plate's edge, at right angles to the wall")
    calculation.given("p", last - first, "mm", "from the first anchor to the last")
    calculation.given("k", sides / 2, note="0.5 if the anchors form both sides of the T-stub, 1 if they are mirrored")
    if line.ends is None:
        circular, other = "2 * pi * m", "4 * m + 1.25 * e"
    else:
        for symbol, room in (("e_1", first - line.ends[0]), ("e_2", line.ends[1] - last)):
            calculation.given(symbol, np.maximum(room, 1.0), "mm", "the room for yield lines along the wall")
        circular = "min(pi * m, 2 * e_1) + min(pi * m, 2 * e_2)"
        other = "min(2 * m + 0.625 * e, e_1) + min(2 * m + 0.625 * e, e_2)"
    calculation.derive("l_eff_cp", f"k * (2 * p + {circular})", "mm", "circular patterns", "Table 6.6")
    calculation.derive("l_eff_nc", f"k * (p + {other})", "mm", "other patterns", "Table 6.6")


def table_6_2(calculation: Calculation) -> None:
    """The resistances F_T,Rd in kN. That without prying comes last, as it sizes a base plate (6.2.6.11(2)).

    Mode 1 is never less. Modes 2 and 3 are less only where the anchors fail, which EN 1992-4 verifies with prying.
    """
    derive = calculation.derive
    derive("l_eff", "min(l_eff_cp, l_eff_nc)", "mm")
    derive("M_pl_1", "0.25 * l_eff * t^2 * f_y / gamma_M0 / 1000", "kN·mm")
    derive("M_pl_2", "0.25 * l_eff_nc * t^2 * f_y / gamma_M0 / 1000", "kN·mm")
    derive("L_b", "8 * d + t_grout + t + d / 2", "mm", "the length of anchor that stretches")
    derive("L_b_star", "8.8 * m^3 * A_s * n_b / (l_eff * t^3)", "mm", "shorter anchors are pried", "Table 6.2")
    derive("n", "min(e, 1.25 * m)", "mm")
    derive("e_w", "min(d_w / 4, n / 2, m / 2)", "mm")
    mode_1 = "(8 * n - 2 * e_w) * M_pl_1 / (2 * m * n - e_w * (m + n))"
    derive("F_T_1", mode_1, "kN", _COMPARED + "the plate yields, with prying", "Table 6.2")
    derive("F_T_3", "2 * n_b * 0.9 * N_Rk_s / gamma_M2", "kN", _COMPARED + "the anchors break", "Table 6.2")
    derive("F_T_2", "(2 * M_pl_2 + n * F_T_3) / (m + n)", "kN", _COMPARED + "both, with prying", "Table 6.2")
    derive("F_T_12", "2 * M_pl_1 / m", "kN", "the plate yields, without the help of prying", "6.2.6.11(2)")
