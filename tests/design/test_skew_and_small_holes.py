"""A little skew and a small hole change the result only a little."""

import math

import numpy as np
import pytest
from pytest import approx

from anchorbim.mechanics.face import Face
from anchorbim.records.case import Concrete
from tests.design.cases import CONE, SQUARE, case, check, circle, codes, edge_base, moved, rectangle, result, run


def skew(degrees, spacing=200, c1=150, count=2, load=None):
    """The edge's utilisation under 10 kN, for a row whose last anchor is nearest."""
    sin, cos = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    along = (np.arange(count) - (count - 1) / 2) * spacing
    anchors = np.column_stack([along * sin, along * cos]).tolist()
    return check(result(anchors, load or {"vx": 10}, edges={"x_max": anchors[-1][0] + c1}), "edge").utilisation


def test_one_degree_of_skew_leaves_the_row_whole_and_six_put_all_shear_on_one_anchor():
    one_anchor = 10 / edge_base(150)
    assert skew(1) == approx(one_anchor / (1 + 200 / 450), rel=1e-3)
    assert skew(6) == approx(one_anchor)


@pytest.mark.parametrize(
    ("spacing", "c1", "way_out"),
    [(200, 150, 15), (100, 150, 100 * math.tan(math.radians(5))), (600, 100, 600 * math.tan(math.radians(2)))],
)
def test_the_nearest_anchor_takes_more_as_the_other_falls_back(spacing, c1, way_out):
    back = max(2, 0.02 * c1) + 0.9 * way_out
    assert skew(math.degrees(math.asin(back / spacing)), spacing, c1) == approx(9 / edge_base(c1), rel=0.01)


@pytest.mark.parametrize(("spacing", "c1", "count"), [(200, 150, 2), (120, 80, 3), (700, 90, 2)])
def test_more_skew_never_helps_and_makes_no_jump(spacing, c1, count):
    used = np.array([skew(degrees, spacing, c1, count) for degrees in np.arange(0, 7, 0.2)])
    steps = np.diff(used) / used[-1]
    assert -1e-6 < steps.min() <= steps.max() < 0.11


def test_under_shear_along_a_skew_edge_the_whole_row_fades_out_without_a_jump():
    used = np.array([skew(degrees, 80, 200, 3, {"vy": 10}) for degrees in np.arange(0, 20, 0.5)])
    assert used[0] == approx(10 / (2 * edge_base(200) * (1 + 160 / 600)))
    assert used[10] == approx(used[0], rel=0.01)
    assert np.abs(np.diff(used)).max() < 0.06 * used[0]


def test_the_whole_row_keeps_three_quarters_of_its_forces_half_a_way_out_later():
    degrees = math.degrees(math.asin((4 + 1.5 * 160 * math.tan(math.radians(5))) / 160))
    whole = 10 / (2 * edge_base(200) * (1 + 160 / 600))
    assert skew(degrees, 160, 200, 2, {"vy": 10}) == approx(0.75 * whole, rel=0.02)


def test_a_row_straight_behind_the_front_row_is_no_part_of_it():
    anchors = [[x, y] for x in (-30, 30) for y in (-700, 700)]
    found = check(result(anchors, {"vy": 10}, edges={"x_max": 900}), "edge")
    assert (found.anchors, found.action) == ((2, 3), approx(5))


def beside_hole(size, clear, load, **options):
    """A square hole straight ahead of one anchor. `size` is its diagonal."""
    side = size / math.sqrt(2)
    return result(load=load, openings=[rectangle(clear, -side / 2, clear + side, side / 2)], **options)


@pytest.mark.parametrize(("size", "fraction"), [(30, 30 / 480), (100, 100 / 480), (140, (1 + 140 / 480) / 2), (180, 1)])
def test_a_hole_counts_as_a_fraction_of_an_edge(size, fraction):
    assert check(beside_hole(size, 160, {"vx": 4}), "edge").resistance == approx(edge_base(160) / fraction)


def test_it_is_review_only_where_the_cautious_reading_of_a_hole_fails():
    cautious = edge_base(80) * 80 / (2 * 30)
    assert beside_hole(30, 80, {"vx": 0.99 * cautious}).status == "pass"
    assert codes(beside_hole(30, 80, {"vx": 1.01 * cautious}), "review") == {"small-hole-as-edge"}
    assert codes(beside_hole(50, 80, {"vx": 1.01 * edge_base(80)}), "review") == {"small-hole-as-edge"}
    assert beside_hole(50, 80, {"vx": 0.99 * edge_base(80)}).status == "pass"


@pytest.mark.parametrize(
    ("openings", "status"),
    [
        ([circle(15, 12, 115, 0)], "pass"),
        ([circle(15, 12, 115, y) for y in range(-300, 301, 150)], "pass"),
        ([circle(15, 12, 115, y) for y in range(-180, 181, 60)], "fail"),
        ([rectangle(100, -100, 105, 100)], "fail"),
    ],
)
def test_a_row_of_small_holes_or_a_slit_is_an_edge(openings, status):
    assert result(load={"vx": 1.2 * edge_base(100)}, openings=openings).status == status


@pytest.mark.parametrize(("gap", "size"), [(40, 80), (60, 60), (80, 20)])
def test_two_holes_count_with_their_joint_length_until_they_stand_apart(gap, size):
    concrete = Concrete(strength="C25/30", thickness=200, openings=[circle(10, 4, 100), circle(10, 4, 120 + gap)])
    assert Face(concrete, np.zeros((1, 2))).hole_sizes == approx(size)


@pytest.mark.parametrize(("gap", "size"), [(0.001, 180), (10, 100), (20, 20)])
def test_a_hole_turns_into_a_notch_as_it_nears_the_edge(gap, size):
    concrete = Concrete(strength="C25/30", thickness=200, edges={"x_max": 110 + gap}, openings=[circle(10, 4, 100)])
    assert Face(concrete, np.zeros((1, 2))).hole_sizes.min() == approx(size, abs=0.01)


def test_a_small_hole_before_an_edge_takes_its_width_from_the_breakout():
    found = check(result(load={"vx": 4}, edges={"x_max": 200}, openings=[circle(15, 64, 100, 0)]), "edge")
    assert found.resistance == approx(edge_base(200) * (1 - 30 / 600), rel=1e-3)


def test_in_tension_a_small_hole_takes_its_shadow_and_disturbs_as_an_edge_further_off():
    def cone(size, clear):
        return check(beside_hole(size, clear, {"n": 1}), "cone")

    assert cone(50, 100).factors["c"] == approx(100)
    assert cone(40, 100).factors["c"] == approx(100**2 / 80)
    shadow = 20 / math.sqrt(2) * (1 + 1.5) / 2 * 50
    assert cone(20, 100).resistance == approx(CONE * (1 - shadow / 300**2))
    assert check(beside_hole(20, 100, {"n": 1}), "splitting") is None
    assert check(beside_hole(50, 100, {"n": 1}), "splitting")


@pytest.mark.parametrize(
    ("size", "clear", "load", "status"),
    [
        (30, 50, 1, "pass"),
        (30, 49, 1, "review"),
        (30, 49, -1, "pass"),
        (30, 25, 1, "review"),
        (30, 24, 1, "fail"),
        (180, 49, 1, "fail"),
    ],
)
def test_a_small_hole_within_c_min_is_review_down_to_half_of_it(size, clear, load, status):
    assert beside_hole(size, clear, {"n": load}).status == status


@pytest.mark.parametrize("seed", range(4))
def test_a_larger_hole_never_helps_and_makes_no_jump(seed):
    rng = np.random.default_rng(seed)
    x, y, vx, vy = rng.uniform((260, -150, 5, -5), (330, 150, 15, 5))
    found = [
        result(SQUARE, {"n": 10, "vx": vx, "vy": vy}, openings=[circle(radius, 12, x, y)], edges={"y_max": 420})
        for radius in range(1, 100, 7)
    ]
    for mode in ("edge", "cone", "pry_out"):
        used = np.array([check(each, mode).utilisation for each in found])
        steps = np.diff(used) / used[-1]
        assert -1e-6 < steps.min() <= steps.max() < 0.3, mode


@pytest.mark.parametrize("seed", range(6))
def test_turning_and_mirroring_small_holes_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    holes = [circle(rng.uniform(8, 60), 8, 230, rng.uniform(-150, 150)), circle(20, 8, rng.uniform(-90, 90), 190)]
    load = dict(zip(("n", "vx", "vy", "mx", "my", "mz"), rng.uniform(0, (9, 20, 9, 0, 0, 0.3)).tolist(), strict=True))
    raw = case(SQUARE, load, outline=[[-900, -900], [380, -900], [440, 900], [-900, 900]], openings=holes)
    before, after = run(raw), run(moved(raw, rng.uniform(0, 6), seed % 2, rng.permutation(4)))
    assert [each.utilisation for each in after.checks] == approx([each.utilisation for each in before.checks], rel=1e-4)
    assert after.status == before.status


def test_the_breakout_of_one_anchor_at_a_skew_edge_is_drawn_as_a_triangle():
    """Its base lies on the edge, which rounding lets it cross anywhere."""
    for rise in range(1500, 1700, 25):
        outline = [[-2500, -1170], [2500, rise - 1170], [2500, 2500], [-2500, 2500]]
        (region,) = check(result([[90, -90]], {"vy": -10, "at": [90, -90]}, outline=outline), "edge").breakout
        assert len(region.outline) == 3
