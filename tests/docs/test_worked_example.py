"""The worked example agrees with an independent calculation, with its own arithmetic and with the report."""

import json
import re
from math import pi, sqrt

from pytest import approx

import anchorbim
from anchorbim.reports.calculations import calculations
from tests.docs.pages import ROOT

PAGE = (ROOT / "docs/method/worked-example.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| ([^|]+) \| ([^|]+) \| ([\d.]+)[^|]* \|$", PAGE, re.MULTILINE)


def by_the_standard():
    """Each result of the page's tables, in their order."""
    d, h_ef, s, c, f_ck, tau = 12, 110, 150, 120, 25, 8
    N0_c, s_cr = 7.7 * sqrt(f_ck) * h_ef**1.5 / 1000, 3 * h_ef
    area, psi_s = (s_cr + s) * (c + s_cr / 2), 0.7 + 0.3 * c / (s_cr / 2)
    N_c = N0_c * area / s_cr**2 * psi_s
    N0_p, tau_c = tau * pi * d * h_ef / 1000, 7.7 / (pi * d) * sqrt(h_ef * f_ck)
    psi0_g = sqrt(2) - (sqrt(2) - 1) * (tau / tau_c) ** 1.5
    psi_g = psi0_g - sqrt(s / s_cr) * (psi0_g - 1)
    N_p = N0_p * area / s_cr**2 * psi_s * psi_g
    alpha, beta = 0.1 * sqrt(h_ef / c), 0.1 * (d / c) ** 0.2
    V0_c, side = 1.7 * d**alpha * h_ef**beta * sqrt(f_ck) * c**1.5 / 1000, (3 * c + s) * 1.5 * c
    V_c = V0_c * side / (4.5 * c**2)
    return [
        *(67 / 1.5, 34, 34 / 1.25),
        *(N0_c, s_cr, s_cr**2, area, psi_s, N_c, 1.8, N_c / 1.8),
        *(N0_p, min(7.3 * d * sqrt(20), s_cr), tau_c, psi0_g, psi_g, N_p, N_p / 1.8),
        *(2 * N_p, 2 * N_p / 1.5),
        *(alpha, beta, V0_c, 4.5 * c**2, side, V_c, V_c / 1.5),
        (7.5 * 1.5 / 67) ** 2 + (4 * 1.25 / 34) ** 2,
        (15 * 1.8 / N_p) ** 1.5 + (8 * 1.5 / V_c) ** 1.5,
    ]


def plain(rich):
    if isinstance(rich, str):
        return rich
    kind, *parts = rich
    return {"sub": "_", "sup": "^"}.get(kind, "") + "".join(map(plain, parts))


def test_the_results_are_those_of_the_standard_and_of_a_calculator():
    keys = str.maketrans({"·": "*", "^": "**", "−": "-", "√": "sqrt", "π": "pi"})
    for (formula, typed, result), expected in zip(ROWS, by_the_standard(), strict=True):
        assert float(result) == float(f"{expected:.4g}"), formula
        assert eval(typed.translate(keys), {"sqrt": sqrt, "pi": pi}) == approx(expected, rel=1e-3), formula


def test_the_report_prints_each_line():
    (result,) = anchorbim.calc(json.loads(re.search(r"```json\n(.*?)```", PAGE, re.DOTALL)[1])).fastenings
    printed = {
        (" = ".join(filter(None, (plain(line.symbol), plain(line.formula)))), calculation.values[line.value])
        for calculation in calculations(result)
        for line in calculation.scheme.lines
    }
    assert result.status == "pass"
    assert {(formula, value) for formula, _, value in ROWS} - printed == set()
