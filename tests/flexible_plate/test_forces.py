"""The flexible plate's forces and moments, against statics, beam theory and another program's shells."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from anchorbim.errors import InputError
from anchorbim.mechanics.flexible_plate import contact, guess, lines, meshed_plate
from anchorbim.mechanics.flexible_plate.springs import springs_of
from anchorbim.records.case import Case
from tests.design.cases import MECHANICAL, REGISTRY, SQUARE, rectangle
from tests.flexible_plate.plates import flexible, random_plate, rigid, turned, wall, with_walls

CASES = Path(__file__).parents[3] / "shared/standard/plate-cases.json"
BOX = {"section": "SHS 80x5"}
ROW = np.array([0])


def box(load, thickness=8, walls=BOX, **plate):
    outline = {"outline": rectangle(-100, -100, 100, 100), "thickness": thickness}
    return with_walls(rectangle(-70, -70, 70, 70), load, walls, outline | plate)


def strip(load, thickness=12, anchors=((-60, 0), (60, 0)), walls=None, weld=0, **plate):
    """A T-stub 50 mm long, with a web of 10 mm."""
    outline = {"outline": rectangle(-100, -25, 100, 25), "thickness": thickness}
    return with_walls(anchors, load, {"walls": walls or [wall((0, -25), (0, 25), 10)], "weld": weld}, outline | plate)


@pytest.mark.parametrize(
    ("raw", "springs", "tension"),
    [
        (box({"n": 37.81}), (160.9, 272.7), [14.52] * 4),
        (box({"mx": 3.9}, 12), (155.3, 263.2), [0, 0, 16.69, 16.69]),
        (
            with_walls(
                rectangle(-55, -100, 55, 100),
                {"n": 40.25},
                {"section": "HEA 120"},
                {"outline": rectangle(-90, -130, 90, 130), "thickness": 10},
            ),
            (158.1, 267.9),
            [15.56] * 4,
        ),
    ],
)
def test_prying_agrees_with_the_shells_of_another_program(raw, springs, tension):
    assert flexible(raw, springs).axial[0] == approx(tension, rel=0.015)


@pytest.mark.skipif(not CASES.exists(), reason="needs the folder shared beside the checkout")
def test_all_reference_plates_agree():
    for entry in json.loads(CASES.read_bytes())["cases"]:
        raw, plate = entry["case"], entry["case"]["plate"]
        found = flexible(raw, (plate["anchor_stiffness"], plate["bedding"]), d=int(raw["product"]["size"][1:]))
        assert found.axial.max() == approx(max(entry["flexible_tension"]), rel=0.025), raw["id"]


def half_strip_as_beam(thickness, anchor, bedding):
    """The anchor's share of the pull on half a T-stub, from a Timoshenko beam on springs at every 2 mm."""
    x = np.arange(1.0, 100, 2)
    near, far = np.minimum(x[:, None], x), np.maximum(x[:, None], x)
    flexibility = near**2 * (3 * far - near) / (6 * 210e3 * 50 * thickness**3 / 12)
    flexibility += near / (5 / 6 * 210e3 / 2.6 * 50 * thickness)
    under_nut = np.abs(x - 60) < 8
    points = np.vstack([under_nut / under_nut.sum(), np.eye(len(x))])
    stiffness, sense = np.array([anchor * 1000] + [bedding * 100] * len(x)), np.array([1] + [-1] * len(x))
    acting = np.array([True, *(x > 90)])
    for _ in range(30):
        forces = np.zeros(len(points))
        matrix = points[acting] @ flexibility @ points[acting].T + np.diag(1 / stiffness[acting])
        forces[acting] = np.linalg.solve(matrix, np.ones(acting.sum()))
        acting = sense * (1 - points @ flexibility @ points.T @ forces) > 0
    return forces[0] / forces.sum()


@pytest.mark.parametrize(("thickness", "springs"), [(8, (150, 250)), (12, (300, 100)), (12, (30, 250))])
def test_a_narrow_t_stub_pries_as_a_beam_does(thickness, springs):
    expected = half_strip_as_beam(thickness, *springs)
    assert flexible(strip({"n": 2}, thickness), springs).axial[0] == approx([expected] * 2, rel=0.025)


@pytest.mark.parametrize(("weld", "lever"), [(0, 55), (10, 55 - 0.8 * 2**0.5 * 10)])
def test_the_moment_at_a_wall_is_that_of_statics(weld, lever):
    bending = flexible(strip({"n": 10}, 25, weld=weld, stand_off=20)).bending
    moments, places = bending.moments(ROW)
    assert moments[0] == approx(5 * lever / 50, rel=0.05)
    assert abs(places[0, 0]) == approx(60 - lever, abs=0.1)


def test_an_angle_bends_most_at_its_anchor_and_loses_no_more_than_the_nut_spreads():
    """With 3 kN at 60 mm and the toe 40 mm further, the nut of 25 mm takes off (N + Q) / 2 times a quarter of it."""
    raw = strip({"n": 3, "at": (0, 0)}, 20, [(60, 0)], outline=rectangle(-5, -25, 100, 25))
    found = flexible(raw)
    moments, places = found.bending.moments(ROW)
    assert (3 * 60 - found.axial[0, 0] / 2 * 25 / 4) / 50 < moments[0] < 1.15 * 3 * 60 / 50
    assert places[0, 0] == approx(60, abs=10)


def test_the_map_shows_the_pressure_and_the_stress_of_statics():
    pressed = flexible(box({"n": -400}, 300), (150, 10)).bending.map(0)
    assert pressed.pressure == approx([10] * len(pressed.nodes), rel=0.01)
    bent = flexible(turned(strip({"n": 10}, 25, stand_off=20), np.pi / 2, False, (7, 0))).bending.map(0)
    x, y = np.array(bent.nodes).T
    half_way = np.abs(np.abs(y) - 30) < 8
    expected = 5000 * (60 - np.abs(y[half_way])) / (50 * 25**2 / 6)
    assert np.array(bent.stress)[half_way].mean() == approx(expected.mean(), rel=0.08)
    assert (x.min(), x.max(), max(bent.pressure)) == (-18, 32, 0)


@pytest.mark.parametrize("plate", [{}, {"stand_off": 20}])
def test_a_very_thick_plate_gives_the_rigid_forces(plate):
    raw = box([{"n": 15, "mx": 3, "my": -1}, {"n": -40, "my": 5}], 300, **plate)
    springs = (210 * 84.3 / 100, 30_000 / 100)
    assert flexible(raw, springs).axial == approx(rigid(raw).axial, abs=0.005 * rigid(raw).axial.max())


@pytest.mark.parametrize("seed", [0, 2, 3, 8, 10, 12, 45])
def test_forces_balance_the_load_turn_with_the_plate_and_hold_on_a_finer_mesh(seed):
    raw = random_plate(seed)
    found = flexible(raw)
    solver, (forces, converged) = found.bending._solver, found.bending.forces(np.arange(2))
    points = solver._structure.plate.points @ solver._turn.T + np.mean(raw["anchors"], axis=0)
    for load, row in zip(raw["loads"], forces, strict=True):
        expected = load["n"], -1000 * load.get("my", 0), 1000 * load.get("mx", 0)
        assert row @ np.insert(points, 0, 1, axis=1) == approx(expected, abs=0.05)
    count, peak = len(raw["anchors"]), np.abs(found.axial).max()
    assert converged.all() and (forces[:, count:] <= 0).all()
    assert found.contact is None or (forces[:, :count] >= 0).all()
    assert flexible(turned(raw, seed + 0.4, seed % 3 > 0, (30, -11))).axial == approx(found.axial, abs=0.005 * peak)
    assert flexible(raw, fineness=1.6).axial == approx(found.axial, abs=0.02 * peak)


def test_a_load_gets_the_same_forces_whatever_other_loads_there_are():
    loads = [{"n": 20}, {"n": 5, "mx": 2}, {"n": 40}, {"vx": 3}, {"n": -9, "my": 2}]
    together = flexible(box(loads)).axial
    assert together == approx(np.vstack([flexible(box(load)).axial for load in loads]), abs=1e-3)
    assert together[2] == approx(2 * together[0], abs=1e-3)


def test_a_plate_pries_only_where_it_lies_on_concrete():
    """On a rib that ends at the anchors, nothing is left to pry on."""
    raw = strip({"n": 2}, 8)
    raw["concrete"]["edges"] = {"x_min": -61, "x_max": 61}
    assert flexible(raw).axial[0] == approx([1, 1], abs=0.01)


def test_a_stiffener_counts_whether_it_is_drawn_to_the_face_or_to_the_mid_line():
    def tension(start, height=100):
        ribs = [wall((side * start, 0), (side * 45, 0), 8, height) for side in (-1, 1)]
        return flexible(strip({"n": 2}, 8, walls=[wall((0, -25), (0, 25), 10), *ribs])).axial[0, 0]

    assert tension(5) == approx(tension(0), rel=1e-4)
    assert tension(0) < tension(0, 15) - 0.05 < half_strip_as_beam(8, 150, 250) - 0.1
    assert tension(7) > tension(0) + 0.05


def test_walls_are_joined_only_across_the_steel_between_them():
    flange, thicknesses = [(-50, 0), (50, 0)], np.array([10.0, 6])
    for web, start in (
        ([(10, 5.9), (10, 80)], (10, 0)),
        ([(10, -5), (10, 80)], (10, 0)),
        ([(10, 6.1), (10, 80)], (10, 6.1)),
        ([(53.9, 5), (53.9, 80)], (53.9, 0)),
        ([(54.1, 5), (54.1, 80)], (54.1, 5)),
        ([(-54.1, 5), (-54.1, 80)], (-54.1, 5)),
        ([(5, 5), (45, 45)], (0, 0)),
    ):
        for step in (1, -1):
            joined = lines.joined(np.array([flange, web[::step]], dtype=float), thicknesses)
            assert joined[1][::step] == approx(np.array([start, web[1]]))


def test_a_wall_that_is_welded_to_the_side_or_overhangs_the_plate_counts_where_it_meets_steel():
    def tension(x, half):
        raw = strip({"n": 2}, 12, [(60, 0)], [wall((x, -half), (x, half), 10)], outline=rectangle(0, -25, 100, 25))
        return flexible(raw).axial[0, 0]

    # The load acts at x = 0 in each, so that statics give the same lever arm.
    assert tension(-5, 25) == approx(tension(0, 25), rel=0.01)
    assert tension(0, 60) == approx(tension(0, 25), rel=0.01)
    with pytest.raises(InputError, match="attachment: no wall stands on the plate"):
        tension(-7, 25)


def test_a_leg_along_a_ragged_side_holds_the_plate_as_along_a_straight_one():
    ragged = [[0, 25], [1.4, 15], [0.6, 4], [1.5, -12], [0, -25], [100, -25], [100, 25]]
    found = [
        flexible(strip({"n": 2}, 12, [(60, 0)], [wall((-0.5, -25), (-0.7, 25), 5)], outline=outline))
        for outline in (ragged, rectangle(-3, -25, 100, 25))
    ]
    assert found[0].axial == approx(found[1].axial, rel=0.01)
    assert found[0].bending.moments(ROW)[0] == approx(found[1].bending.moments(ROW)[0], rel=0.05)


def test_a_member_beside_the_plate_is_refused_even_if_a_stiffener_stands_on_it():
    walls = [wall((-300, 0), (-300, 50), 10), wall((0, -25), (0, 25), 10, 50)]
    with pytest.raises(InputError, match="no wall that brings the load"):
        flexible(strip({"n": 2}, walls=walls))


@pytest.mark.parametrize(("factor", "pulls"), [(0.99, False), (1.01, True)])
def test_no_anchor_is_needed_while_the_load_stays_in_the_kern_of_the_walls(factor, pulls):
    kern = (80**4 - 70**4) / 12 / 40 / (80**2 - 70**2)
    found = flexible(box({"n": -100, "at": (factor * kern, 0)}, 5, outline=rectangle(-150, -150, 150, 150)))
    assert found.bending.rests.tolist() == [not pulls]
    assert found.axial.any() == pulls


def test_prying_adds_to_the_compression_but_never_to_its_share():
    raw = box([{"n": 30}, {"n": 10, "mx": 2}, {"n": -30, "mx": 4}])
    found, before = flexible(raw), rigid(raw)
    tension = found.axial.sum(axis=1)
    share = before.compression[1] / before.axial[1].sum()
    assert found.compression == approx([0, share * tension[1], tension[2] + 30], rel=1e-4)
    assert found.lever[2] == approx((4000 + 30 * 70) / (tension[2] + 30), rel=1e-3)


def test_a_load_that_does_not_converge_is_not_solved(monkeypatch):
    monkeypatch.setattr(contact, "_MAX_STEPS", 1)
    monkeypatch.setattr(guess, "_ROUNDS", 0)
    found = flexible(box([{"n": 30}, {"n": -30}]))
    assert found.solved.tolist() == [False, True]
    assert [(each.code, each.severity) for each in found.findings] == [("not-converged", "unchecked")]


def test_a_plate_that_is_cut_in_two_or_too_intricate_is_not_solved(monkeypatch):
    cut = flexible(strip({"n": 2}, openings=[rectangle(20, -30, 30, 30)]))
    monkeypatch.setattr(meshed_plate, "_MOST_NODES", 10)
    intricate = flexible(box({"n": 30}, 8.5))
    assert not cut.solved.any() and "not joined to the member" in cut.findings[0].message
    assert not intricate.solved.any() and "too many anchors" in intricate.findings[0].message


@pytest.mark.parametrize(
    ("plate", "data", "expected"),
    [
        ({"thickness": 8}, {}, [(160.94, 272.73), (32.19, 272.73)]),
        ({"thickness": 18, "stand_off": 30, "grouted": True}, {}, [(118.02, 200), (23.6, 200)]),
        ({"thickness": 8, "bedding": 60}, {}, [(160.94, 60), (32.19, 60)]),
        ({"thickness": 8}, {"N_delta": 10.9, "delta_N0": 0.81}, [(13.457, 272.73)]),
        ({"thickness": 8, "anchor_stiffness": 90}, {"N_delta": 10.9, "delta_N0": 0.81}, [(90, 272.73)]),
    ],
)
def test_the_springs_are_stated_or_taken_from_the_approval_or_bracketed(plate, data, expected):
    found = Case.model_validate(with_walls(SQUARE, None, BOX, plate, data=MECHANICAL | data))
    assert np.array(springs_of(found, REGISTRY.product(found))) == approx(np.array(expected), rel=2e-4)


def test_a_load_that_mostly_presses_keeps_all_its_compression():
    raw = box([{"n": -30, "mx": 1.1}])
    found = flexible(raw)
    assert found.axial.any() and found.compression == approx([found.axial.sum() + 30], rel=1e-4)


def test_the_compression_grows_in_proportion_to_the_load():
    small, large = flexible(box([{"n": 0.1, "mx": 0.02}, {"n": 10, "mx": 2}])).compression
    assert small == approx(large / 100, rel=1e-3)
