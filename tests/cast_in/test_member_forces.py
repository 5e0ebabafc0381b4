"""What the member must carry on, and the warning on hanger bars."""

import pytest
from pytest import approx

from anchorbim.reports.sheet import sheet
from anchorbim.verification.worse import worse_of
from tests.design.cases import MECHANICAL, SQUARE, codes, result

BARS = {"reinforcement": {"tension": {"legs": 8, "diameter": 12, "distance": 100, "l1": 150, "end": "hook"}}}
HEADED = MECHANICAL | {"kind": "headed", "A_h": 900}


def hung(n, **given):
    return result(SQUARE, {"n": n}, **{"data": HEADED, "h_ef": 300} | given)


def test_the_largest_tension_and_shear_are_reported_with_their_loads():
    loads = [{"n": 9}, {"n": -4, "mx": 1.8}, {"vx": 0.3, "vy": -0.4}, {"vx": 0.1}]
    found = result(SQUARE, loads, plate={"stand_off": 10})
    tension, shear = found.member_forces.tension, found.member_forces.shear
    assert (tension.force, tension.load, shear.force, shear.load) == (approx(1.8 / 0.15 - 2), "LC2", approx(0.5), "LC3")
    assert "tension that the member must carry on, under LC2" in str(sheet(found).tables)


def test_of_two_readings_the_larger_forces_count():
    merged = worse_of(result(SQUARE, {"n": 1, "vx": 40}), result(SQUARE, {"n": 2})).member_forces
    assert (merged.tension.force, merged.shear.force) == approx((2, 40))


@pytest.mark.parametrize(
    ("n", "given", "warned"),
    [
        (60.1, {}, True),
        (59.9, {}, False),
        (70, {"h_ef": 319}, True),
        (70, {"h_ef": 320}, False),
        (70, {"top": BARS}, False),
        (70, {"top": {"reinforcement": {"tension": BARS["reinforcement"]["tension"] | {"ribbed": False}}}}, True),
    ],
)
def test_hanger_bars_are_asked_for_without_changing_the_status(n, given, warned):
    found = hung(n, **given)
    assert (found.status, "hanger-bars" in codes(found, "warning")) == ("pass", warned)


@pytest.mark.parametrize(
    ("n", "gap", "theirs", "warned"),
    [(36, 1199, 5, True), (36, 1201, 5, False), (30.1, 1000, 5, True), (29.9, 1000, 5, False), (36, 1000, 0, False)],
)
def test_groups_that_are_pulled_need_room(n, gap, theirs, warned):
    other = {
        "id": "B",
        "anchors": [[75 + gap, 75]],
        "h_ef": 300,
        "loads": [{"name": "LC1", "forces": [[theirs, 0, 0]]}],
    }
    assert ("hanger-bars" in codes(hung(n, top={"neighbours": [other]}))) == warned
