"""One plate's tension with another's shear, the weights of shared breakouts, and loads that act together."""

import math

import pytest
from pytest import approx

from anchorbim.codes.breakouts.layout import AnchorLayout
from tests.design.cases import BONDED, CONE, MECHANICAL, check, codes, edge_base, rectangle, result, situation
from tests.design.test_neighbours import beside, neighbour

ONE = [[0, 0]]
STRONG = MECHANICAL | {"V_Rk_s": 200, "N_Rk_s": 200}
FIGURES = {"kind": "mechanical", "d_nom": 12, "k1": 7.7, "k8": 2, "gamma_inst": 1}


def pulled_at(x, force=0.9 * CONE, **more):
    return neighbour([[x, 0]], {"LC1": [force, 0, 0]}, **more)


def sheared(*others, **more):
    return beside(*others, anchors=ONE, load={"vy": 0.8 * 2 * CONE}, **{"data": STRONG} | more)


def test_tension_and_a_neighbours_shear_interact_on_both_plates():
    pulled = beside(
        neighbour([[100, 0]], {"LC1": [0, 0, 0.8 * 2 * CONE]}), anchors=ONE, load={"n": 0.9 * CONE}, data=STRONG
    )
    for found in (sheared(pulled_at(100)), pulled):
        assert (found.governing.mode, found.utilisation) == ("concrete_interaction", approx((0.9 + 0.8) / 1.2))
        assert codes(found, "fail") == {"neighbour-conflict"}


@pytest.mark.parametrize(("x", "weight"), [(150, 1), (225, 0.5), (285, 0.1), (300, 0)])
def test_the_neighbour_fades_from_half_the_overlap_to_none(x, weight):
    cone = check(sheared(pulled_at(x)), "cone")
    assert (cone.utilisation, cone.factors.get("share", weight)) == approx((0.9 * weight, weight))


def test_anchors_that_carry_nothing_need_no_concrete():
    assert beside(pulled_at(100, 2 * CONE), anchors=ONE, load={"n": -10}).status == "pass"
    for ours, weight in ((1, 0.5), (2, 1)):
        assert check(beside(pulled_at(100, 100 - ours), anchors=ONE, load={"vx": ours}), "cone").action == approx(
            weight * (100 - ours)
        )


@pytest.mark.parametrize(("figures", "ratio"), [({"k1": 8.9}, 7.7 / 8.9), ({"k1": 7}, 1), ({"gamma_inst": 1}, 1 / 1.2)])
def test_a_neighbours_own_cone_is_that_of_its_own_product(figures, ratio):
    found = sheared(pulled_at(100) | {"product": FIGURES | {"gamma_inst": 1.2} | figures}, data=BONDED)
    assert (check(found, "cone").utilisation, check(found, "bond").utilisation) == (approx(0.9 * 1.2 * ratio), 0)


def test_a_neighbours_own_pry_out_has_its_own_k8():
    other = neighbour([[100, 0]], {"LC1": [0, 0, CONE]}) | {"product": FIGURES}
    assert check(beside(other, anchors=ONE, load={"n": 5}, data=STRONG | {"k8": 1}), "pry_out").utilisation == approx(
        0.5
    )


def test_a_neighbours_own_cone_is_that_of_its_own_depth():
    shallow = sheared(pulled_at(60, 0.9 * CONE / 8, h_ef=25))
    assert check(shallow, "cone").utilisation == approx(0.9 * 2 / 4)  # its cone has 1/16 of the area, and counts 1/4
    deep = sheared(pulled_at(60), h_ef=50)
    assert check(deep, "cone").utilisation == approx(0.9)


@pytest.mark.parametrize(("behind", "weight"), [(-60, 1), (75, 1), (112.5, 0.5), (150, 0)])
def test_tension_interacts_with_the_edge_breakout_that_takes_its_cone(behind, weight):
    other = neighbour([[behind, 0]], {"LC1": [0, 0.7 * edge_base(200), 0]})
    found = beside(other, anchors=ONE, load={"n": 10}, edges={"x_max": behind + 200})
    assert check(found, "edge").utilisation == approx(0.7 * weight)


def test_a_row_that_is_half_inside_our_breakout_counts_half_way_to_in_full():
    """Its side face of 300 by 150 reaches from y = 150 to 450, and ours of 600 by 300 to y = 300."""
    found = beside(neighbour([[100, 300]], {"LC1": [0, 5, 0]}), anchors=ONE, load={"vx": 5}, edges={"x_max": 200})
    by_area = (edge_base(200) / 180_000) / (edge_base(100) / 45_000)
    assert check(found, "edge").action == approx(5 + 5 * (by_area + 1) / 2)


def test_a_lightly_loaded_third_neighbour_lends_no_area():
    heavy = [neighbour([[x, 0]], {"LC1": [15, 0, 0]}, f"at {x}") for x in (-100, 100)]
    light = [neighbour([[0, y]], {"LC1": [2, 0, 0]}, f"across {y}") for y in (-280, 280)]
    assert beside(*heavy, *light, anchors=ONE, load={"n": 15}).utilisation >= 45 / (CONE * 500 / 300) - 1e-9


@pytest.mark.parametrize(("ours", "theirs"), [(False, False), (True, False), (False, True), (True, True)])
def test_bounds_of_an_envelope_meet_the_worst_of_the_other_plate(ours, theirs):
    other = neighbour([[150, 0]], {"Max": [0, 0, 0], "Min": [15, 0, 0]})
    other["loads"] = [load | {"envelope": theirs} for load in other["loads"]]
    loads = [{"name": "Max", "n": 15, "envelope": ours}, {"name": "Min", "n": 0, "envelope": ours}]
    assert beside(other, anchors=ONE, load=loads).utilisation == approx((20 if ours or theirs else 15) / CONE)


@pytest.mark.parametrize(
    ("y", "edges", "unknown"), [(424, None, True), (425, None, False), (599, 200, True), (601, 200, False)]
)
def test_a_neighbour_without_loads_is_a_doubt_only_within_reach(y, edges, unknown):
    found = beside(neighbour([[0, y]], {}), anchors=ONE, edges={"x_max": edges}, load={"n": 5, "vx": 1})
    assert ("neighbour-unknown" in codes(found, "review")) == unknown


@pytest.mark.parametrize(("y", "unknown"), [(599, True), (601, False)])
def test_there_our_anchor_nearest_to_the_edge_sets_that_reach(y, unknown):
    found = beside(neighbour([[0, y]], {}), anchors=[[0, 0], [-100, 0]], edges={"x_max": 200}, load={"vx": 1})
    assert ("neighbour-unknown" in codes(found, "review")) == unknown


def test_a_datasheet_method_is_compared_with_the_interaction_between_plates():
    product = {
        "family": "hit-hy-200",
        "variant": "8.8",
        "size": "M16",
        "h_ef": 100,
        "options": {"temperature_range": "I"},
    }
    top = {"method": "datasheet", "product": product}
    statuses = [
        result(ONE, {"vy": 30, "sustained": 0}, top=top | {"neighbours": [pulled_at(x, 16)]}).status for x in (100, 400)
    ]
    assert statuses == ["review", "pass"]


def test_an_edge_too_far_for_us_counts_if_a_deeper_neighbour_breaks_it_out():
    deep = neighbour([[-600, 0]], {"LC1": [0, 200, 0]}, h_ef=200)
    found = beside(deep, anchors=ONE, load={"n": 10}, outline=rectangle(-9000, -9000, 1100, 9000), thickness=3000)
    assert check(found, "edge").utilisation == approx(200 / edge_base(1700, l_f=144))


def in_our_breakout(other, beta_V, load="LC1", **more):
    """Our breakout runs from x = 0 to the edge at 600. Squares of 300 around 0 and 400 are apart."""
    shear = {"name": load, "vx": beta_V * edge_base(600)} | more
    return beside(other, anchors=ONE, load=shear, data=STRONG | {"k8": 4}, edges={"x_max": 600}, thickness=1000)


@pytest.mark.parametrize(
    ("beta_N", "beta_V", "more", "doubt"),
    [
        (0.9, 0.31, {}, True),
        (0.9, 0.29, {}, False),
        (2, 0.19, {}, False),
        (0.9, 0.59, {"situation": "accidental"}, False),  # both fall by 1.2 / 1.5, to 0.72 and 0.47
        (0.9, 0.69, {"situation": "accidental"}, True),
    ],
)
def test_a_plate_that_is_pulled_inside_our_edge_breakout_is_a_doubt(beta_N, beta_V, more, doubt):
    found = in_our_breakout(pulled_at(400, beta_N * CONE), beta_V, **more)
    assert codes(found, "review") == ({"neighbour-in-breakout"} if doubt else set())


def test_it_is_not_if_it_is_clear_of_the_breakout_or_has_a_stronger_cone():
    assert in_our_breakout(pulled_at(-400), 0.5).status == "pass"
    assert in_our_breakout(pulled_at(400) | {"product": FIGURES | {"k1": 11}}, 0.5).status == "pass"
    assert in_our_breakout(pulled_at(400) | {"product": FIGURES | {"k1": 8}}, 0.5).status == "review"


@pytest.mark.parametrize(("beta_V", "doubt"), [(0.19, False), (0.21, True)])
def test_an_unknown_tension_is_a_doubt_unless_the_breakout_has_room_for_any(beta_V, doubt):
    assert ("neighbour-in-breakout" in codes(in_our_breakout(neighbour([[400, 0]], {}), beta_V))) == doubt


def test_a_neighbour_that_shares_nothing_does_not_turn_our_squares():
    aside = neighbour([[330, 500]], {"LC1": [0, 1, 0]})
    found = beside(aside, anchors=[[0, -100], [0, 100]], load={"n": 20, "at": [0, 60]})
    assert check(found, "cone").resistance == approx(CONE * 500 / 300 / (1 + 2 * 60 / 300))


@pytest.mark.parametrize(("gap", "directions"), [(317, 1), (319, 0)])
def test_squares_are_also_turned_along_a_neighbour_whose_own_they_can_touch(gap, directions):
    """From corner to corner, squares of 300 and of 150 reach 318. The neighbour stands at 45° from our last anchor."""
    other = neighbour([[50 + gap / math.sqrt(2), gap / math.sqrt(2)]], {"LC1": [5, 0, 0]}, h_ef=50)
    found = situation([[30, 0], [50, 0]], top={"neighbours": [other]})
    owners = [each for _, each in AnchorLayout.of(found, in_shear=False).projections(150).joint]
    assert owners == [{-1, 0}] * directions


def test_the_joint_cone_of_two_pairs_lies_along_the_line_between_them():
    """Turned by 45°, the squares are 110 √2 apart one way and 10 √2 the other, and leave two corners of 200 mm²."""
    other = neighbour([[90, 100], [110, 100]], {"LC1": [5, 0, 0]})
    area = (300 + 110 * math.sqrt(2)) * (300 + 10 * math.sqrt(2)) - 2 * 200
    found = beside(other, anchors=[[-10, 0], [10, 0]], load={"n": 10})
    assert check(found, "cone").utilisation == approx(20 / (CONE * area / 300**2))


def test_a_far_neighbour_takes_no_direction_from_a_near_one():
    near, far = neighbour([[-150, 190], [20, 190]], {"LC1": [8, 0, 0]}), pulled_at(900, 1, name="far")
    assert beside(near, far).utilisation == approx(beside(near).utilisation)


@pytest.mark.parametrize(("mode", "push"), [("cone", (1, 0)), ("edge", (0, 1))])
def test_a_light_neighbour_on_one_side_does_not_free_the_row_on_the_other(mode, push):
    """Widths are 300 for the cones and for the edge. Of the 450 with the next plate, the third claims 150 / 2."""
    row = [
        neighbour([[0, y]], {"LC1": [force * push[0], force * push[1], 0]}, f"at {y}")
        for y, force in ((150, 5), (300, 5), (-290, 3))
    ]
    load, edges = {"n": 5 * push[0], "vx": 5 * push[1]}, {"x_max": 100} if mode == "edge" else None
    single = edge_base(100) if mode == "edge" else CONE
    found = beside(*row, anchors=ONE, load=load, edges=edges)
    assert check(found, mode).utilisation == approx(10 / (single * 375 / 300))
