"""The capacity in tension of a checked plate is the pull at which the fastening stops passing."""

import pytest
from pytest import approx

from anchorbim.mechanics.flexible_plate import contact
from tests.design.cases import MECHANICAL, rectangle, run
from tests.flexible_plate.plates import wall, with_walls
from tests.flexible_plate.test_verdict import STIFF, WEAK, box, t_stub, with_stiffness


@pytest.mark.parametrize("loads", [[], [{"vx": 1}]])
def test_prying_lowers_the_capacity(loads):
    flexible, rigid = (run(box(loads, model=model)).capacity for model in ("flexible", "rigid"))
    assert (rigid.tension, flexible.tension) == (approx(20), approx(20 / STIFF, rel=0.02))
    assert flexible.shear == approx(rigid.shear)


def test_the_plate_limits_the_capacity():
    """0.55 kN·m/m for each kN, against the 5.875 of 10 mm of S235."""
    assert run(t_stub(1, 10)).capacity.tension == approx(5.875 / 0.55, rel=0.05)


def test_the_soft_anchors_count_where_they_bend_the_plate_more():
    assert run(box([], MECHANICAL)).capacity.tension == approx(10 / with_stiffness(32.2).utilisation, rel=0.01)


def test_an_angle_is_pulled_by_its_leg():
    """The anchor stands 50 mm from the leg and 40 mm from the toe, which bears on a strip some millimetres wide."""
    plate = {"outline": rectangle(-50, -10, 50, 90), "thickness": 20}
    found = run(with_walls([(0, 50)], [], [wall((-50, 0), (50, 0), 20, 100)], plate, data=WEAK))
    assert 5 * 32 / 82 < found.capacity.tension < 5 * 40 / 90


def test_a_pull_that_is_not_solved_leaves_the_capacity_unknown(monkeypatch):
    monkeypatch.setattr(contact, "_MAX_STEPS", 0)
    capacity = run(box([])).capacity
    assert capacity.tension is None and capacity.shear


def test_the_rigid_forces_limit_an_angle_where_they_are_the_worse():
    """Soft anchors press a thick plate on a narrower strip than a rigid plate has, which lengthens the lever arm."""
    plate = {"outline": rectangle(-50, -10, 50, 90), "thickness": 40, "anchor_stiffness": 5}
    raw = with_walls([(0, 50)], {"n": 1}, [wall((-50, 0), (50, 0), 20, 100)], plate, data=WEAK)
    rigid = run(raw | {"plate": plate | {"model": "rigid"}})
    found = run(raw)
    assert found.plate_analysis.force_ratio < 0.97
    assert found.capacity.tension == approx(1 / rigid.utilisation)
