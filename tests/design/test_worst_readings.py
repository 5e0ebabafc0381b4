"""A doubt becomes a note if the fastening holds under its worst reading, and stays if it does not."""

import math
import random
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from anchorbim.verification import readings
from tests.design.cases import (
    BONDED,
    CONE,
    MECHANICAL,
    SQUARE,
    check,
    circle,
    codes,
    edge_base,
    rectangle,
    result,
    run,
)

APPROVED = MECHANICAL | {"d_f": 14}
OVERSIZE = {"hole_diameter": 16}
DEEP = {"h_ef": 250, "thickness": 600}  # steel governs, with 27 kN in shear and 45 kN in tension
THREE = [[0, -100], [0, 0], [0, 100]]


def message(found, code):
    return next(each.message for each in found.findings if each.code == code)


def assert_limit(verified, limit, code):
    assert verified(0.99 * limit).status == "pass"
    beyond = verified(1.01 * limit)
    assert (beyond.status, codes(beyond, "review")) == ("review", {code})


@pytest.mark.parametrize(
    ("data", "hole", "load", "status", "reviews"),
    [
        (MECHANICAL, 30, {"n": -50}, "pass", set()),
        (APPROVED, 30, {"n": -50}, "pass", set()),
        (MECHANICAL, 16.7, {"n": 5}, "pass", set()),
        (MECHANICAL, 16.9, {"n": 5}, "review", {"nut-pull-through"}),
        (MECHANICAL, 16.9, {"vx": 5}, "pass", set()),
        (APPROVED, 16.7, {"n": 5}, "pass", set()),
        (APPROVED, 16.9, {"n": 5}, "fail", set()),
        (APPROVED, 14.4, {"vx": 5}, "pass", set()),
        (APPROVED, 14.6, {"vx": 5}, "review", {"hole-clearance"}),
        (APPROVED, 14.6, {"vx": 40}, "fail", set()),
        (APPROVED, 16.9, {"vx": 5}, "fail", set()),
    ],
)
def test_oversize_holes_matter_only_to_what_passes_through_them(data, hole, load, status, reviews):
    found = result(SQUARE, load, data=data, plate={"hole_diameter": hole})
    assert (found.status, codes(found, "review")) == (status, reviews)


def test_in_oversize_holes_one_anchor_takes_the_shear_and_a_second_stops_the_turning():
    # The second anchor stands 150 mm behind the first, and the shear passes 75 mm beside both.
    limit = 27 / math.hypot(1, 75 / 150)
    strong_concrete = DEEP | {"strength": "C50/60"}
    assert_limit(lambda vx: result(SQUARE, {"vx": vx}, plate=OVERSIZE, **strong_concrete), limit, "hole-clearance")


def test_in_oversize_holes_one_anchor_may_break_the_edge_alone():
    def verified(vx):
        return result([[0, -75], [0, 75]], {"vx": vx}, plate=OVERSIZE, edges={"x_max": 100})

    assert_limit(verified, edge_base(100), "hole-clearance")


@pytest.mark.parametrize("seed", range(5))
def test_what_passes_in_oversize_holes_also_passes_on_any_two_of_its_anchors(seed):
    rng = np.random.default_rng(seed)
    load = np.array(rng.uniform((-30, -30, -1), (30, 30, 1)))
    edges = {"x_max": rng.uniform(150, 500), "y_max": rng.uniform(150, 900)}

    def verified(anchors, **plate):
        loads = dict(zip(("vx", "vy", "mz"), load.tolist(), strict=True))
        return result(anchors, loads, plate=plate | {"outline": rectangle(-125, -125, 125, 125)}, edges=edges)

    while verified(SQUARE, **OVERSIZE).status != "pass":
        load *= 0.9
    assert max(verified(pair).utilisation for pair in combinations(SQUARE, 2)) <= 1


@pytest.mark.parametrize(("direction", "limit"), [("vx", edge_base(100)), ("vy", 2 * edge_base(100))])
def test_three_in_a_row_pass_if_any_one_can_take_the_shear_at_the_edge(direction, limit):
    assert_limit(lambda v: result(THREE, {direction: v}, edges={"x_max": 100}), limit, "layout-outside-standard")
    assert (
        result(THREE, {direction: 1.1 * limit}, edges={"x_max": 100}, plate={"hole_clearance": False}).status == "pass"
    )


def test_the_worst_share_at_the_edge_enters_the_interaction():
    def verified(n):
        return result(THREE, {"vx": 0.8 * edge_base(150), "n": n}, edges={"x_max": 150})

    assert_limit(verified, (1 - 0.8**1.5) ** (2 / 3) * CONE * 500 / 300, "layout-outside-standard")


def grid(columns, rows):
    return [[800 * (i - (columns - 1) / 2), 800 * (j - (rows - 1) / 2)] for i in range(columns) for j in range(rows)]


@pytest.mark.parametrize(
    ("anchors", "key", "plate", "carrying"),
    [
        (grid(5, 1), "n", {}, 3),
        (grid(4, 4), "n", {}, 9),
        (grid(4, 2), "vx", {"hole_clearance": False}, 6),
        (grid(4, 2), "vx", {}, 4),
        (circle(900, 6), "n", {}, 3),
        (circle(1800, 12), "n", {}, 4),
    ],
)
def test_a_layout_outside_the_standard_passes_if_fewer_anchors_can_carry_it(anchors, key, plate, carrying):
    limit = carrying * {"n": 45, "vx": 27}[key]
    assert_limit(lambda force: result(anchors, {key: force}, plate=plate, **DEEP), limit, "layout-outside-standard")


def test_any_layout_passes_under_a_load_that_leaves_the_anchors_idle():
    assert result(circle(900, 48), {"n": -500}).status == "pass"
    assert codes(result(circle(900, 48), {"n": -500, "vx": 1}), "review") == {"layout-outside-standard"}


def test_close_anchors_pass_at_an_edge_if_one_can_take_the_shear():
    def verified(vx):
        return result([[0, -20], [0, 20]], {"vx": vx}, data=MECHANICAL | {"s_min": 40}, edges={"x_max": 100})

    assert_limit(verified, edge_base(100), "edge-close-spacing")


def test_a_thick_embedded_plate_passes_if_the_edge_holds_twice_over_from_the_plates_side():
    def verified(vx):
        return result(load={"vx": vx}, plate={"embedded": True, "thickness": 30}, edges={"x_max": 200})

    assert_limit(verified, edge_base(200) * (150 / 200) ** 1.5 / 2, "edge-thick-embedded-plate")


def test_a_long_embedded_plate_is_measured_to_the_edge_that_it_reaches_for():
    def verified(vx):
        plate = {"embedded": True, "thickness": 30, "outline": rectangle(-30, -30, 240, 30)}
        return result(load={"vx": vx}, plate=plate, edges={"x_min": -60, "x_max": 300}, thickness=500)

    assert_limit(verified, edge_base(300) * (60 / 300) ** 1.5 / 2, "edge-thick-embedded-plate")


def test_two_doubts_are_read_at_their_worst_together():
    hole = rectangle(80, -110, 100, -90)
    cautious = edge_base(80) * 80 / (2 * math.hypot(20, 20))
    assert_limit(
        lambda vx: result(THREE, {"vx": vx}, openings=[hole]),
        cautious,
        "layout-outside-standard",
    )


def test_a_worst_reading_may_not_hold_only_by_an_unstated_option():
    def verified(**options):
        product = {"family": "hit-hy-200", "variant": "8.8", "size": "M16", "h_ef": 100, "options": options}
        return result(grid(6, 1), {"n": 38}, top={"product": product})

    assert verified(temperature_range="I").status == "pass"
    assert codes(verified(), "review") == {"option-decides"}


def test_a_simplified_method_is_settled_by_the_standard():
    def verified(vx):
        product = {"family": "w-faz", "size": "M12"}
        return run({"method": "datasheet", "product": product, "anchors": THREE, "loads": [{"vx": vx}], **member})

    member = {"concrete": {"strength": "C25/30", "thickness": 400, "edges": {"x_max": 100}}}
    assert verified(5).status == "pass"
    assert codes(verified(10), "review") == {"layout-outside-standard"}


SHALLOW = CONE * 0.6**1.5  # of an anchor 60 deep, without ψ_re,N = 0.8
BOND = 7 * math.pi * 1.2 / 1.5 / 1.2


@pytest.mark.parametrize(
    ("options", "statement", "utilisation"),
    [
        ({"load": {"n": 1.3 * CONE}}, "`cracked = false`", 1.3 * 7.7 / 11),
        ({"load": {"n": 0.9 * SHALLOW}, "h_ef": 60, "cracked": True}, "`dense_reinforcement = false`", 0.9),
        ({"load": {"vx": 1.3 * edge_base(100)}, "edges": {"x_max": 100}, "cracked": True}, '"stirrups"`', 1.3 / 1.4),
        ({"load": {"vx": 3}, "plate": {"stand_off": 24}}, "`restrained = true`", 3 / (2 * 105 / 40 / 1.25)),
        ({"load": {"n": 0.9 * BOND}, "data": BONDED, "cracked": True}, "`sustained = 0.6`", 0.9),
        (
            {"load": {"n": 0.9 * CONE}, "data": MECHANICAL | {"c_cr_sp": 400}, "cracked": True, "thickness": 150}
            | {"edges": {"x_max": 150}},
            "`splitting_reinforcement = true`",
            0.9,
        ),
        (
            {"load": {"vx": 13.5}, "data": APPROVED, "plate": {"hole_diameter": 20}},
            "`hole_clearance = false`",
            0.5,
        ),
        (
            {"load": {"n": 1.3 * SHALLOW}, "h_ef": 60},
            "`cracked = false` and `dense_reinforcement = false`",
            1.3 * 7.7 / 11,
        ),
    ],
)
def test_a_failure_by_a_default_names_the_key_its_value_and_the_utilisation(options, statement, utilisation):
    found = result(**options)
    (hint,) = (each.message for each in found.findings if each.code == "default-decides")
    assert found.status == "fail"
    assert f"{statement}: it is then used to {utilisation:.2f}." in hint


@pytest.mark.parametrize(
    "options",
    [
        {"load": {"n": 1.3 * CONE}, "cracked": True},
        {"load": {"n": 1.45 * CONE}},
        {"load": {"n": 1.3 * CONE}, "thickness": 140},
        {"load": {"n": 0.9 * CONE}},
    ],
)
def test_no_key_is_named_that_was_stated_or_would_not_be_enough(options):
    assert "default-decides" not in codes(result(**options))


def test_the_reported_utilisation_stays_that_of_even_shares():
    found = result(SQUARE, {"vx": 10}, plate=OVERSIZE, **DEEP)
    assert check(found, "steel_shear").utilisation == approx(2.5 / 27)
    assert f"used to {10 * math.hypot(1, 0.5) / 27:.2f}" in message(found, "hole-clearance")


@pytest.mark.parametrize("seed", range(8))
def test_the_named_utilisation_is_that_of_the_case_with_the_key_stated(seed):
    rng = np.random.default_rng(seed)
    loads = rng.uniform(-1, 1, (3, 3)) * (20, 9, 2) + (20, 0, 0)
    options = {"data": (MECHANICAL, BONDED)[seed % 2], "edges": {"x_max": rng.uniform(140, 300)}}

    def verified(**stated):
        return result(SQUARE, [{"n": n, "vx": vx, "mx": mx} for n, vx, mx in loads.tolist()], **options, **stated)

    loads *= 1.2 / verified().utilisation
    hints = [each.message for each in verified().findings if each.code == "default-decides"]
    assert f"state `cracked = false`: it is then used to {verified(cracked=False).utilisation:.2f}." in hints[0]


def test_a_worst_reading_may_not_hold_only_by_grout_that_is_assumed():
    def verified(**gap):
        plate = OVERSIZE | {"stand_off": 5, "grouted": True} | gap
        return result(SQUARE, {"vx": 8}, plate=plate)

    assert verified().status == "pass"
    assert codes(verified(grout_assumed=True), "review") == {"gap-decides"}
    assert verified(grout_assumed=True, hole_diameter=14).status == "pass"


@pytest.mark.parametrize(("count", "status"), [(36, "pass"), (37, "review")])
def test_each_anchor_is_tried_in_turn_only_up_to_36(count, status):
    assert result(circle(900, count), [{"vx": 1}, {}]).status == status


def test_a_note_gives_the_utilisation_and_a_doubt_says_that_it_may_be_more():
    def told(share):
        found = result(THREE, {"vx": share * edge_base(100)}, edges={"x_max": 100})
        return message(found, "layout-outside-standard")

    assert told(0.5).endswith("it is used to 0.50, so it holds.")
    assert "it is used to 1.20 or more. Fill the gap" in told(1.2)


def test_an_approved_anchor_in_oversize_holes_fails_where_the_worst_reading_does():
    found = [result([[0, -75], [0, 75]], {"vx": vx}, data=APPROVED, plate=OVERSIZE, **DEEP) for vx in (26.9, 27.1)]
    assert [each.status for each in found] == ["review", "fail"]


def test_a_worst_reading_may_not_rest_on_a_rule_outside_the_standard():
    def verified(share):
        plate = {"stand_off": 10, "grouted": True}
        psi_b = 1 / (1 + 0.043 * 10 / 12**0.75)
        return result(THREE, {"vx": share * psi_b * edge_base(100)}, plate=plate, edges={"x_max": 100})

    assert verified(0.49).status == "pass"
    assert "it cannot be shown to hold. " in message(verified(0.51), "layout-outside-standard")


def test_oversize_holes_and_a_layout_are_read_at_their_worst_together():
    # Half of the anchors take 0.6 of their steel in tension, so one may take 0.8 in shear.
    def verified(vx):
        return result(grid(5, 1), {"n": 2.5 * 0.6 * 45, "vx": vx}, plate=OVERSIZE, h_ef=400, thickness=900)

    assert_limit(verified, 0.8 * 27, "hole-clearance")


def test_oversize_holes_together_with_slots_stay_in_doubt():
    plate = OVERSIZE | {"openings": [rectangle(55, 68, 95, 82)]}
    assert codes(result(SQUARE, {"vx": 0.1}, plate=plate), "review") == {"hole-clearance"}


def test_a_reading_that_fails_does_not_spoil_the_next_doubt():
    found = result(grid(5, 1), {"n": 3.1 * 45, "vx": 1}, plate=OVERSIZE, **DEEP)
    assert codes(found, "review") == {"layout-outside-standard"}


def test_a_hole_is_noted_only_where_its_cautious_reading_is_the_worse_one():
    hole = [circle(15, 4, 95)]
    assert "small-hole-as-edge" in codes(result(load={"vx": 5}, openings=hole), "info")
    assert "small-hole-as-edge" not in codes(
        result(load={"vy": 1}, openings=[circle(15, 4, -400)], edges={"y_max": 60})
    )


BASE = {"cracked": True, "dense_reinforcement": True, "splitting_reinforcement": False, "edge_reinforcement": "none"}
STATED = {"cracked": False, "dense_reinforcement": False, "edge_reinforcement": "stirrups"}


@pytest.mark.parametrize(
    ("key", "load", "options"),
    [
        ("cracked", "n", {"data": MECHANICAL | {"N_Rk_p": {"cracked": 5, "uncracked": 15}}}),
        ("cracked", "n", {"data": MECHANICAL | {"N_Rk_p": {"cracked": 5}}}),
        ("cracked", "vx", {"edges": {"x_max": 100}}),
        ("dense_reinforcement", "n", {"h_ef": 40}),
        (
            "dense_reinforcement",
            "n",
            {
                "anchors": [[0, 0], [0, 110]],
                "edges": {"x_min": -60, "x_max": 60, "y_min": -60},
                "data": MECHANICAL | {"c_cr_sp": 50},
            },
        ),
        ("edge_reinforcement", "vx", {"edges": {"x_max": 100}}),
    ],
)
def test_a_key_is_named_up_to_the_very_load_that_it_would_allow(key, load, options):
    others = {name: value for name, value in BASE.items() if name != key} | options
    limit = 1 / result(load={load: 1}, **others, **{key: STATED[key]}).utilisation
    named = ["default-decides" in codes(result(load={load: k * limit}, **others)) for k in (0.995, 1.005)]
    assert named == [True, False]


def test_where_two_keys_are_not_enough_all_are_named():
    found = result(load={"n": 8.5}, data=BONDED, h_ef=45)  # two keys give 6.8 kN at most, and all three 9.2 kN
    (hint,) = (each.message for each in found.findings if each.code == "default-decides")
    assert all(key in hint for key in ("cracked", "dense_reinforcement", "sustained"))


@pytest.mark.parametrize(("method", "is_outside"), [("en1992-4", False), ("etag-001", True)])
def test_etag_001_covers_no_more_than_eight_anchors(method, is_outside):
    grid = [[x, y] for x in (-100, 0, 100) for y in (-100, 0, 100)]
    told = " ".join(each.message for each in result(grid, top={"method": method}).findings)
    assert ("groups of more than" in told, "more than 8 anchors" in told) == (is_outside, is_outside)


@pytest.mark.parametrize(
    ("anchors", "plate", "most"),
    [(SQUARE, OVERSIZE, 24), (THREE, {}, 50), (THREE, {"stand_off": 8, "grouted": True}, 32)],
)
def test_readings_that_are_verified_at_once_give_what_they_give_one_by_one(anchors, plate, most, monkeypatch):
    chance = random.Random(23)
    loads = [
        [{"n": chance.uniform(0, 9), "vx": share * most, "mz": chance.uniform(-0.2, 0.2)}, {"vy": chance.uniform(0, 5)}]
        for share in (0.2, 0.6, 0.8)
    ]
    options = {"plate": plate, "edges": {"x_max": 260}, "data": MECHANICAL | {"M0_Rk_s": 1}}
    at_once = [result(anchors, each, **options) for each in loads]
    monkeypatch.setattr(readings, "_FEW_LOADS", 0)
    assert [each.findings for each in at_once] == [result(anchors, each, **options).findings for each in loads]
    assert {each.status for each in at_once} == {"pass", "review"}
