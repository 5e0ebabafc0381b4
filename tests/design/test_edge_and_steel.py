"""The finer rules of edge failure, of steel with a lever arm and of one anchor in a group."""

import numpy as np
import pytest
from pytest import approx

from anchorbim.codes.breakouts.plate_rows import PlateRows
from anchorbim.codes.en1992_4.cone import cone
from anchorbim.codes.en1992_4.edge import edge
from anchorbim.codes.en1992_4.edge_bodies import Bodies
from anchorbim.codes.en1992_4.edition import RULES
from anchorbim.codes.en1992_4.steel import steel_shear, steel_tension
from anchorbim.codes.modes import MissingDataError, at
from anchorbim.records.formula import parse_formula
from tests.design.cases import BONDED, CONE, MECHANICAL, SQUARE, check, circle, edge_base, rectangle, result, situation

PAIR = [[0, -75], [0, 75]]


def evaluated(mode, *args, **options):
    return mode(RULES, situation(*args, **options))


def told(evaluation):
    return {(each.code, each.severity) for each in evaluation.findings}


@pytest.mark.parametrize(
    "options",
    [
        {"edges": {"x_max": 600, "y_min": -255, "y_max": 200}, "thickness": 150},
        {"edges": {"x_max": 600, "y_min": -150, "y_max": 150}, "thickness": 160},
        {"anchors": [[0, 100], [0, 700]], "edges": {"x_max": 600, "y_min": 0, "y_max": 800}, "thickness": 150},
        {"plate": {"stand_off": 15}, "data": BONDED, "edges": {"x_max": 100}},
    ],
)
def test_each_printed_formula_gives_its_value(options):
    load = {"vx": 2, "n": 1, "at": np.mean(options.get("anchors", PAIR), axis=0).tolist()}
    found = result(**{"anchors": PAIR, "load": load} | options)
    for each in found.checks:
        for step in (step for step in each.steps if step.expression):
            assert parse_formula(step.expression).evaluate(each.factors) == approx(each.factors[step.symbol])
    assert ("c1_actual" in check(found, "edge").factors) == ("thickness" in options)


def test_each_anchor_has_its_own_part_of_the_side_face():
    found = situation([[0, 100], [0, 200], [0, 600]], outline=rectangle(-9e3, 40, 100, 690), thickness=120)
    (index,) = np.flatnonzero((found.edges.normal[:, 0] == 1) & (found.edges.counts == 3))
    bodies = Bodies(RULES, found, found.edges)
    row = PlateRows(found, None).table([bodies], 3).chosen(index)
    assert (row.spans + 300).tolist() == [[40, 250], [50, 350], [450, 690]]
    assert bodies.area[index] == approx((60 + 100 + 300 + 90) * 120)
    assert row.resistance_per_area == approx(1.5 * edge_base(100) * (150 / 120) ** 0.5 / 45_000)


def test_an_unloaded_edge_reports_its_weakest_side_and_a_loaded_one_its_most_used():
    found = evaluated(edge, load=[{"n": 1}, {"vy": 0.01, "vx": -1}], edges={"x_max": 100, "y_max": 300})
    assert (found.resistance[0], found.action[0]) == (approx(edge_base(100)), 0)
    assert found.working_at(1).factors["c1"] == 300
    assert evaluated(edge, edges={"x_min": -300, "x_max": 100}).resistance[0] == approx(edge_base(100))
    assert evaluated(edge, edges={"x_min": -100, "x_max": 300}).resistance[0] == approx(edge_base(100))
    found = evaluated(edge, load={"vx": 0.01}, edges={"x_min": -100, "x_max": 200})
    assert found.resistance[0] == approx(edge_base(200))


@pytest.mark.parametrize("size", [1e-7, 1e6])
@pytest.mark.parametrize(
    ("spacing", "vx", "psi_T"), [(300, 0, 0.8), (301, 0, 1), (200, 1.9, 0.8), (200, 2, 1), (200, 2.1, 1)]
)
def test_a_close_pair_loses_a_fifth_only_while_one_anchor_pushes_away(spacing, vx, psi_T, size):
    load = {"vx": vx * size, "mz": spacing / 1000 * size}
    found = evaluated(edge, [[0, -spacing / 2], [0, spacing / 2]], load, edges={"x_max": 100})
    assert found.working_at(0).factors["psi_T"] == psi_T


@pytest.mark.parametrize(("pushes", "psi_T"), [((0, 2, -1, 0), 0.8), ((1, 2, -1, 0), 1)])
def test_in_holes_with_play_any_two_anchors_can_be_such_a_pair(pushes, psi_T):
    shear = np.array([[(push, 0.0) for push in pushes]])
    found = edge(RULES, situation(SQUARE, edges={"x_max": 175}, unit_loads=False).with_shear(shear))
    assert found.working_at(0).factors["psi_T"] == psi_T


def close(spacing):
    return {"anchors": [[0, 0], [0, spacing], [0, 300]]}


def embedded(thickness):
    return {"anchors": SQUARE, "plate": {"embedded": True, "thickness": thickness}}


def on_grout(share):
    resistance = edge_base(200) / (1 + 0.043 * 10 / 12**0.75)
    return {"plate": {"stand_off": 10, "grouted": True}, "load": {"vx": share * resistance}}


def hole(clear):
    return {"openings": [rectangle(-clear - 54, -36, -clear, 36)]}  # 90 across


@pytest.mark.parametrize(
    ("code", "within", "beyond"),
    [
        ("edge-close-spacing", close(47.9), close(47.7)),
        ("edge-thick-embedded-plate", embedded(25), embedded(25.1)),
        ("edge-with-lever-arm", on_grout(0.49), on_grout(0.51)),
        ("small-hole-as-edge", hole(29.5), hole(30.5)),
    ],
)
def test_the_conditions_of_edge_failure(code, within, beyond):
    found = [evaluated(edge, **{"load": {"vx": 8}, "edges": {"x_max": 200}} | each) for each in (within, beyond)]
    assert [told(each) - {(code, "info")} for each in found] == [set(), {(code, "review")}]
    assert all(
        (each.severity == "review") == ("ove the" in each.message or "Use" in each.message)
        for f in found
        for each in f.findings
    )


def test_a_thick_embedded_plate_is_held_against_the_front_row():
    resistance = edge_base(125) * (1 + 150 / 375) * (75 / 125) ** 1.5
    found = [evaluated(edge, load={"vx": k * resistance}, edges={"x_max": 200}, **embedded(30)) for k in (0.49, 0.51)]
    assert [each.findings[0].severity for each in found] == ["info", "review"]


def test_steel_is_verified_at_the_most_loaded_anchor_also_if_it_is_pushed():
    found = evaluated(steel_tension, PAIR, {"n": -8, "mx": -0.3}, plate={"stand_off": 9})
    assert (found.action[0], found.working_at(0).anchors) == (approx(6), [1])


@pytest.mark.parametrize(("anchors", "k7"), [([[0, 0]], 1), (PAIR, 0.8)])
def test_k7_holds_from_two_anchors_on(anchors, k7):
    assert at(evaluated(steel_shear, anchors, data=MECHANICAL | {"k7": 0.8}).resistance, 0) == approx(27 * k7)


@pytest.mark.parametrize(("restrained", "alpha_M"), [(False, 1), (True, 2)])
@pytest.mark.parametrize(("mz", "anchor", "shear", "axial"), [(0.03, 1, 1.8, 36), (0.24, 0, 3.6, 0)])
def test_with_a_lever_arm_the_anchor_that_is_used_most_governs(mz, anchor, shear, axial, restrained, alpha_M):
    load = {"n": -36, "mx": -2.7 if axial else 0, "vx": 4, "mz": mz} | ({} if axial else {"n": 0})
    found = evaluated(steel_shear, PAIR, load, plate={"stand_off": 24, "restrained": restrained})
    resistance = alpha_M * 105 * (1 - axial / 45) / 40 / 1.25
    assert (found.action[0], found.resistance[0]) == approx((shear, resistance))
    working = found.working_at(0)
    assert (working.anchors, at(working.factors["N_Ed"], 0)) == ([anchor], approx(axial))
    assert found.in_interaction[0] == approx((2 + mz / 0.15) / 27)


GROUT = {"plate": {"stand_off": 20, "grouted": True}, "cracked": False}


@pytest.mark.parametrize(
    ("ys", "load", "carries"),
    [
        ((-60.5, 60.5), {"vy": -1e4}, True),
        ((-60, 60), {"vy": -1e-4}, False),
        ((-100, 0, 200), {"vy": 1}, False),
        ((-75, 75), {"vy": 1e-4, "vx": -1e-6}, False),
        ((-75, 75), {"vy": 1, "n": -10, "at": (0, 110)}, False),
    ],
)
def test_grout_carries_shear_along_a_row_whose_anchors_are_more_than_10_d_apart_and_not_pulled(ys, load, carries):
    found = evaluated(steel_shear, [[0, y] for y in ys], load, data=MECHANICAL | {"k7": 0.8}, **GROUT)
    assert (found.resistance[0] == approx(0.8 * 0.8 * 27)) == carries


def test_a_bending_resistance_is_needed_only_where_an_anchor_is_bent():
    options = GROUT | {"data": MECHANICAL | {"M0_Rk_s": None}}
    found = evaluated(steel_shear, PAIR, [{"vy": 1}, {"n": 1}], **options)
    assert found.resistance[:2] == approx([0.8 * 27, 0])
    with pytest.raises(MissingDataError):
        evaluated(steel_shear, PAIR, [{"vy": 1}, {"vx": 1, "mz": 0.075}], **options)


@pytest.mark.parametrize("c_cr_sp", [20, 150])
@pytest.mark.parametrize(("share", "overloaded"), [(0.99, False), (1.01, True)])
def test_one_anchor_of_a_group_must_hold_its_own_pull_by_itself(share, overloaded, c_cr_sp):
    # It stands 30 mm from the edge and is 80 deep. The other one is 230 mm further in.
    alone = CONE * 0.8**1.5 * 0.9 * (150 / 240) * (0.7 + 0.3 * 30 / 120)
    loads = [{"n": 2 * share * alone}, {"n": 1}]
    data = MECHANICAL | {"c_cr_sp": c_cr_sp}
    found = evaluated(cone, [[-115, 0], [115, 0]], loads, h_ef=80, edges={"x_max": 145}, data=data)
    assert (found.action / found.resistance)[0] < 1
    assert told(found) == ({("anchor-overloaded-in-group", "review")} if overloaded else set())


@pytest.mark.parametrize(("share", "overloaded"), [(0.99, False), (1.01, True)])
def test_one_anchor_at_a_skew_edge_takes_the_smaller_of_its_two_squares(share, overloaded):
    # The row runs at 45° to the edge, 40 mm from its first anchor. The square along the edge keeps 190 of 300 mm.
    alone = CONE * 190 / 300 * (0.7 + 0.3 * 40 / 150)
    found = evaluated(cone, [[100, 100], [-100, -100]], {"n": 2 * share * alone}, edges={"x_max": 140})
    assert bool(found.findings) == overloaded


def test_a_group_that_fails_needs_no_further_doubt():
    assert not evaluated(cone, [[-115, 0], [115, 0]], {"n": 1.5 * CONE}, edges={"x_max": 145}).findings


def test_an_eccentric_pull_on_shallow_anchors_in_dense_reinforcement():
    found = evaluated(cone, SQUARE, {"n": 4, "at": (20, -10)}, h_ef=80, plate={"stand_off": 9})
    psi_ec = 1 / (1 + 40 / 240) / (1 + 20 / 240)
    assert found.resistance[0] == approx(CONE * 0.8**1.5 * (390 / 240) ** 2 * 0.9 * psi_ec)
    working = found.working_at(0)
    assert not {"square_angle", "c_max", "share"} & set(working.factors)
    assert {step.symbol: step.clause for step in working.steps}["psi_ec_N"] == "(7.6)"


@pytest.mark.parametrize("degrees", [-30, 30])
def test_squares_that_are_turned_say_by_how_much(degrees):
    anchors = circle(100, 12)[degrees // 30 % 6 :: 6]
    assert evaluated(cone, anchors).working_at(0).factors["square_angle"] == approx(degrees)
