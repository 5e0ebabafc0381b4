"""Resistances in a fire, worked out on paper from Annex D."""

import math

import pytest
from pytest import approx

from anchorbim.codes.en1992_4.fire.figures import steel_figure
from anchorbim.errors import InputError
from anchorbim.records.product import AnchorData, Product
from tests.design.cases import BONDED, MECHANICAL, SQUARE, check, codes, edge_base, result

COLD_CONE = 7.7 * math.sqrt(20)  # N0_Rk,c at 100 mm in cracked C20/25


def burning(minutes=90, anchors=((0, 0),), data=MECHANICAL, sides=1, n=0.1, vx=0.1, **more):
    load = {"n": n, "vx": vx, "situation": "fire"}
    return result(anchors, load, data=data, top={"fire": {"minutes": minutes, "sides": sides}}, **more)


@pytest.mark.parametrize(("minutes", "sigma", "share"), [(30, 20, 1), ("R60", 15, 1), (61, 13, 1), (120, 10, 0.8)])
def test_the_defaults_start_from_cracked_c20(minutes, sigma, share):
    data = MECHANICAL | {"N_Rk_p": {"cracked": 20, "uncracked": 30}, "psi_c_exponent": 0.5, "gamma_inst": 1.2}
    found = burning(minutes, data=data, strength="C50/60", cracked=False, edges={"x_max": 200}, thickness=300)
    assert found.status == "pass"
    assert {each.mode: each.resistance for each in found.checks if each.unit and each.mode != "bearing"} == approx(
        {
            "steel_tension": sigma * 84.3 / 1000,
            "pull_out": 0.25 * share * 20 / 1.2,
            "cone": share * 100 / 200 * COLD_CONE / 1.2,
            "steel_shear": 0.5 * sigma * 84.3 / 1000,
            "pry_out": 2 * share * 100 / 200 * COLD_CONE,
            "edge": 0.25 * share * edge_base(200, strength=20) * 1.5,
        }
    )


@pytest.mark.parametrize(
    ("d", "h_ef", "carbon", "stainless"),
    [
        (6, 30, (10, 9, 7, 5), (10, 9, 7, 5)),
        (8, 30, (10, 9, 7, 5), (20, 16, 12, 10)),
        (10, 40, (15, 13, 10, 8), (25, 20, 16, 14)),
        (12, 50, (20, 15, 13, 10), (30, 25, 20, 16)),
        (12, 49, (15, 13, 10, 8), (25, 20, 16, 14)),
        (10, 39, (10, 9, 7, 5), (20, 16, 12, 10)),
        (7, 60, (10, 9, 7, 5), (10, 9, 7, 5)),
    ],
)
def test_the_steel_s_strength(d, h_ef, carbon, stainless):
    data = AnchorData(**MECHANICAL | {"d": d, "A_s": 1000})
    for corrosion, expected in (("zinc", carbon), ("A4", stainless), ("HCR", stainless)):
        product = Product(family="any", label="any", h_ef=h_ef, data=data, corrosion=corrosion)
        assert [steel_figure("N_Rk_s", each, product).value for each in ("R30", "R60", "R90", "R120")] == [*expected]


def test_mild_steel_in_shear_and_bending():
    found = burning(data=MECHANICAL | {"f_uk": 500}, anchors=SQUARE, plate={"stand_off": 20}, n=0)
    factors = check(found, "steel_shear").factors
    assert (factors["V0_Rk_s"], factors["M0_Rk_s"]) == approx((0.6 * 13 * 0.0843, 1.2 * 109.2 * 13e-6), rel=1e-3)


def test_cones_are_four_depths_wide_and_a_deep_one_stays_cold():
    pair = check(burning(anchors=[(-175, 0), (175, 0)], edges={"y_max": 150}), "cone")
    assert pair.resistance == approx(0.5 * COLD_CONE * 750 * 350 / 400**2 * (0.7 + 0.3 * 150 / 200))
    assert check(burning(h_ef=250), "cone").resistance == approx(COLD_CONE * 2.5**1.5)
    narrow = check(burning(edges={"x_min": -90, "x_max": 90, "y_max": 90}), "cone")
    assert narrow.resistance == approx(0.5 * COLD_CONE * 180 * 290 / 400**2 * (0.7 + 0.3 * 90 / 200))


def test_pull_out_that_does_not_govern_when_cold_is_taken_as_the_cone():
    assert check(burning(), "pull_out").resistance == approx(0.25 * COLD_CONE)


@pytest.mark.parametrize(("minutes", "steel", "pull_out"), [(30, 5, 3), (60, 2, 3), (90, 2, 3), (120, 0.843, 3)])
def test_an_approval_comes_before_the_defaults(minutes, steel, pull_out):
    found = burning(minutes, data=MECHANICAL | {"fire": {"R30": {"N_Rk_s": 5, "N_Rk_p": 3}, "R90": {"N_Rk_s": 2}}})
    assert (check(found, "steel_tension").resistance, check(found, "pull_out").resistance) == approx((steel, pull_out))


def test_bond_needs_an_approval_s_value():
    assert codes(burning(data=BONDED), "unchecked") == {"fire-load"}
    data = BONDED | {"psi0_sus": 1, "fire": {"R90": {"tau_Rk": 0.5}}}
    assert check(burning(data=data), "bond").resistance == approx(0.5 * math.pi * 12 * 100 / 1000 / 1.2)
    assert burning(120, data=data).status == "unchecked"


@pytest.mark.parametrize("changes", [{"minutes": None}, {"h_ef": 29}, {"data": MECHANICAL | {"kind": "hooked"}}])
def test_what_has_no_rule_is_unchecked(changes):
    assert codes(burning(**changes), "unchecked") == {"fire-load"}


def test_pushed_anchors_have_no_rule():
    assert burning(90, SQUARE, MECHANICAL | {"f_yk": 640}, plate={"stand_off": 60}, n=-1, vx=0).status == "unchecked"


@pytest.mark.parametrize(
    ("sides", "c", "h_ef", "status"),
    [
        (2, 300, 100, "pass"),
        (2, 299, 100, "unchecked"),
        (3, 319, 160, "unchecked"),
        (3, 320, 160, "pass"),
        (None, 299, 100, "review"),
        (None, 300, 100, "pass"),
    ],
)
def test_fire_from_several_sides(sides, c, h_ef, status):
    assert burning(sides=sides, h_ef=h_ef, edges={"x_max": c}).status == status


@pytest.mark.parametrize(("strength", "covered"), [("C16/20", False), ("C20/25", True), ("C55/67", False)])
def test_the_concrete_s_range(strength, covered):
    assert ("fire-concrete" not in codes(burning(strength=strength), "review")) == covered


def test_an_unknown_annex_is_refused_although_a_fire_takes_no_factor_from_it():
    with pytest.raises(InputError, match=r"factors\.annex"):
        result(load={"n": 0.1, "situation": "fire"}, top={"fire": {"minutes": 90}, "factors": {"annex": "Atlantis"}})
