"""What the flexible plate does to a verdict, and the advice on its thickness."""

import pytest
from pytest import approx

from anchorbim.mechanics.flexible_plate import contact
from anchorbim.records.case import Case
from anchorbim.records.findings import Finding
from anchorbim.verification.concrete_use import concrete_use
from anchorbim.verification.verify import verify
from anchorbim.verification.worse import worse_of
from tests.design.cases import MECHANICAL, REGISTRY, check, codes, rectangle, run
from tests.flexible_plate.plates import wall, with_walls

# Another program's shells give this plate 1.536 times the rigid forces with these springs, and 1.167 with a fifth.
STIFF, SOFT = 1.536, 1.167
SPRINGS = {"anchor_stiffness": 160.9, "bedding": 272.7}
WEAK = MECHANICAL | {"N_Rk_s": 7.5}  # N_Rd,s = 5 kN, so the anchors govern
DECIDES = "anchor-stiffness-decides"


def box(rigid_use, data=WEAK, top=None, **plate):
    plate = {"outline": rectangle(-100, -100, 100, 100), "thickness": 8} | plate
    load = rigid_use if isinstance(rigid_use, list) else {"n": 20 * rigid_use}
    return with_walls(rectangle(-70, -70, 70, 70), load, {"section": "SHS 80x5"}, plate, data=data, top=top or {})


def message(found, code):
    return next(each.message for each in found.findings if each.code == code)


def quickly(raw):
    return verify(Case.model_validate(raw), REGISTRY, stop_at_first_failure=True)


@pytest.mark.parametrize(
    ("use", "plate", "status", "ratio"),
    [
        (0.63, {}, "pass", STIFF),
        (0.67, {}, "review", SOFT),
        (0.83, {}, "review", SOFT),
        (0.88, {}, "fail", STIFF),
        (0.63, SPRINGS, "pass", STIFF),
        (0.67, SPRINGS, "fail", STIFF),
        (0.99, {"model": "rigid"}, "pass", 1),
    ],
)
def test_what_holds_with_both_springs_passes_and_what_fails_with_both_fails(use, plate, status, ratio):
    raw = box(use, **plate)
    found = quickly(raw) if status == "fail" else run(raw)
    assert (found.status, quickly(raw).status) == (status, status)
    assert found.utilisation == approx(use * ratio, rel=0.02)
    assert (DECIDES in codes(found, "review")) == (status == "review")


def test_the_analysis_has_the_stiff_forces_under_the_governing_load():
    found = run(box([{"n": -50}, {"n": 14}, {"n": 5}]))
    analysis = found.plate_analysis
    assert (found.status, analysis.load, analysis.rigid_tension) == ("review", "LC2", approx([3.5] * 4))
    assert analysis.anchor_tension == approx([3.5 * STIFF] * 4, rel=0.015)
    assert (analysis.force_ratio, analysis.anchor_stiffness) == (approx(STIFF, rel=0.015), approx(160.9, abs=0.1))
    assert "holds if each has 32 kN/mm, but with 161 kN/mm it is used to 1.07 (steel in tension)" in message(
        found, DECIDES
    )
    assert "where a rigid plate would pull with 3.5 kN" in message(found, "prying")


def test_a_plate_that_only_presses_has_no_ratio_and_no_prying():
    found = run(box([{"n": -50}]))
    assert (found.status, found.plate_analysis.force_ratio, found.plate_analysis.anchor_tension) == (
        "pass",
        None,
        (0,) * 4,
    )
    assert max(found.plate_analysis.map.pressure) > 50_000 / 200**2 and "prying" not in codes(found)


def test_the_rigid_forces_count_where_they_are_the_worse():
    """Soft anchors leave more of the plate off the concrete, which lengthens the lever arm."""
    plate = {"thickness": 60, "anchor_stiffness": 5}
    found, rigid = (run(box([{"mx": 1}], **plate, model=model)) for model in ("flexible", "rigid"))
    assert found.plate_analysis.force_ratio < 0.97
    assert (found.utilisation, found.by_load) == (approx(rigid.utilisation), approx(rigid.by_load))


def test_soft_anchors_decide_where_the_plate_needs_the_prying():
    """Prying relieves the plate at the walls."""
    stiff, soft = (check(with_stiffness(k), "plate_bending").utilisation for k in (160.9, 32.2))
    assert soft > 1.2 * stiff
    assert check(run(box(0.5, MECHANICAL)), "plate_bending").utilisation == approx(soft, rel=0.01)
    between = quickly(box(0.5 * 1.05 / soft, MECHANICAL))
    assert between.status == "review"
    assert "with 32 kN/mm it is used to 1.05 (plate in bending)" in message(between, DECIDES)


def with_stiffness(stiffness):
    return run(box(0.5, MECHANICAL, anchor_stiffness=stiffness))


def t_stub(n, thickness, top=None, **plate):
    """Free of the concrete, so that statics alone give its moment: 55 mm times half the load, over 50 mm."""
    plate = {"outline": rectangle(-100, -25, 100, 25), "thickness": thickness, "stand_off": 10} | plate
    return with_walls([(-60, 0), (60, 0)], {"n": n}, [wall((0, -25), (0, 25), 10)], plate, top=top or {})


@pytest.mark.parametrize(
    ("plate", "top", "m_pl"),
    [({}, {}, 23.5), ({"steel": "S355"}, {}, 35.5), ({}, {"factors": {"annex": "DK"}}, 22.5 / 1.1)],
)
def test_the_moment_is_held_against_the_plastic_one(plate, top, m_pl):
    found = run(t_stub(10, 20, top, **plate))
    bending = check(found, "plate_bending")
    assert (bending.action, bending.resistance) == (approx(5.5, rel=0.05), approx(m_pl))
    assert ("assumed-plate-steel" in codes(found)) == (not plate)


def test_the_advice_names_the_least_thickness_that_holds_and_that_stays_elastic():
    """11 kN·m/m need 13.7 mm of S235 in the plastic state, 11.1 mm of S355, and 16.8 mm in the elastic state."""
    thin, nearly = run(t_stub(20, 6)), run(t_stub(20, 12))
    assert (thin.status, thin.governing.mode) == ("fail", "plate_bending")
    assert (thin.plate_analysis.thickness_to_pass, thin.plate_analysis.thickness_for_rigid) == (15, 20)
    assert message(thin, "plate-too-thin").endswith("a plate of 15 mm. From 20 mm on, the plate counts as rigid.")
    assert "stated as S355" in message(nearly, "plate-too-thin")
    assert "S355" not in message(run(t_stub(20, 12, steel="S235")), "plate-too-thin")


def test_the_advised_thickness_passes_and_the_rigid_one_adds_at_most_a_tenth():
    found = run(box(0.8))
    passing, rigid = found.plate_analysis.thickness_to_pass, found.plate_analysis.thickness_for_rigid
    assert f"It holds with a plate of {passing:g} mm" in message(found, DECIDES)
    thinner = {15: 12, 20: 15}
    assert [quickly(box(0.8, thickness=each)).status for each in (thinner[passing], passing)] == ["review", "pass"]
    ratios = [quickly(box(0.1, thickness=each)).utilisation / 0.1 for each in (thinner[rigid], rigid)]
    assert ratios[0] > 1.1 >= ratios[1]


def test_no_thickness_is_advised_where_none_helps():
    overloaded, limited = run(box(1.01)), run(box(0.9, WEAK | {"t_fix_max": 9}))
    assert overloaded.status == "fail" and "plate-too-thin" not in codes(overloaded)
    assert "No thicker plate makes it hold" in message(limited, "plate-too-thin")


@pytest.mark.parametrize(("plate", "warned"), [({}, True), ({"model": "flexible"}, True), ({"model": "rigid"}, False)])
def test_a_plate_without_an_attachment_keeps_the_rigid_result_with_a_warning(plate, warned):
    found = run(box(0.99, **plate) | {"attachment": None})
    assert (found.status, found.utilisation, found.plate_analysis) == ("pass", approx(0.99), None)
    assert ("plate-not-checked" in codes(found, "warning")) == warned
    assert check(found, "plate_bending") is None


def test_a_load_that_does_not_converge_leaves_the_fastening_unchecked(monkeypatch):
    monkeypatch.setattr(contact, "_MAX_STEPS", 0)
    found = run(box([{"n": 1}, {"n": -50}]))
    assert found.status == "unchecked" and "load LC1" in message(found, "not-converged")


def test_the_engineer_can_accept_the_doubt_on_the_springs():
    accepted = {"accepted": [{"finding": DECIDES, "by": "A", "reason": "expansion anchors"}]}
    assert run(box(0.7, top=accepted)).rests_on_acceptance


def test_prying_counts_where_cones_on_other_faces_are_added_up():
    flexible, rigid = (concrete_use(Case.model_validate(box(0.5, model=model)), REGISTRY) for model in (None, "rigid"))
    assert flexible.by_load[0] == approx(STIFF * rigid.by_load[0], rel=0.015)


def portal_base(n, mx, thickness, data=MECHANICAL):
    plate = {"outline": rectangle(-150, -210, 150, 210), "thickness": thickness, "anchor_stiffness": 5}
    anchors = rectangle(-60, -160, 60, 160)
    return with_walls(anchors, {"n": n, "mx": mx}, {"section": "HEB 200"}, plate, data=data, strength="C20/25")


def test_concrete_that_is_nearly_used_up_shortens_the_lever_arm():
    """With the compression under the flange, 92.5 mm from the middle, statics give the tension."""
    found = run(portal_base(-350, 52, 15, MECHANICAL | {"N_Rk_s": 150}))
    used, elastic = check(found, "bearing").utilisation, found.plate_analysis.anchor_tension[2]
    under_flange = (52_000 - 350 * 92.5) / (92.5 + 160) / 2
    assert 0.7 < used < 1 and elastic < 0.95 * under_flange
    expected = elastic + (used - 0.5) / 0.5 * (under_flange - elastic)
    assert check(found, "steel_tension").action == approx(expected, rel=0.01)


@pytest.mark.parametrize(("eccentricity", "needed"), [(80, False), (115, True)])
def test_anchors_are_needed_once_the_load_leaves_the_walls_of_a_thin_plate(eccentricity, needed):
    raw = portal_base(-100, eccentricity / 10, 8)
    raw["plate"]["anchor_stiffness"] = 200
    peak = run(raw).peak_forces
    assert peak.tension > 0 and peak.tension_needed == needed


@pytest.mark.parametrize(
    ("x", "load", "warned"),
    [(41, {"n": 1}, True), (39, {"n": 1}, False), (41, {"mx": 0.1}, False), (41, {"n": 1, "at": (0, 0)}, False)],
)
def test_a_force_that_acts_beside_the_attachment_only_by_default_is_pointed_out(x, load, warned):
    raw = box([load]) | {"attachment": {"section": "SHS 80x5", "at": (x, 0)}}
    assert ("load-beside-attachment" in codes(quickly(raw), "warning")) == warned


def heavy_base(loads):
    plate = {"outline": rectangle(-180, -180, 180, 180), "thickness": 20}
    loads = [{"n": n, "mx": -n * eccentricity / 1000} for n, eccentricity in loads]
    data = MECHANICAL | {"d": 20, "d_nom": 20, "A_s": 245}
    return with_walls(rectangle(-140, -140, 140, 140), loads, {"section": "HEB 200"}, plate, data=data, thickness=800)


def test_a_load_under_the_flange_needs_no_yield_lines_at_anchors_in_the_corners():
    """On the flange's mid-line, 92.5 mm from the middle, at least its own T-stub in compression bears the load."""
    bending = check(run(heavy_base([(-800, 92)])), "plate_bending")
    f_jd, c = bending.factors["f_jd"], 20 * (235 / 3 / bending.factors["f_jd"]) ** 0.5
    assert (bending.clause, bending.action) == ("EN 1993-1-8, 6.2.5", approx(800))
    assert bending.resistance == approx(f_jd * (200 + 2 * c) * (15 + 2 * c) / 1000, rel=0.03)


@pytest.mark.parametrize(("n", "clause"), [(-100, "EN 1993-1-8, 6.2.5"), (-800, "EN 1993-1-1, 6.2.5")])
def test_a_load_beyond_the_flange_is_left_to_the_elastic_moments(n, clause):
    assert check(run(heavy_base([(-700, 80), (n, 95)])), "plate_bending").clause == clause


def test_a_mode_that_does_not_govern_is_reported_with_its_worse_spring():
    """The anchors govern, and are used more if they are stiff. The plate is bent more if they are soft."""
    found = run(box([{"n": 10}, {"n": 1}]))
    assert check(found, "plate_bending").utilisation == approx(with_stiffness(32.2).utilisation, rel=0.01)


def test_a_plate_is_rigid_only_if_it_stays_elastic_under_the_load_that_bends_it_most():
    """Pushing bends it with 18 kN·m/m, which need 21.5 mm in the elastic state. The pull alone needs 5.3 mm."""
    raw = t_stub(0, 12) | {"loads": [{"n": 2}, {"n": -33}]}
    raw["product"] = raw["product"] | {"data": MECHANICAL | {"N_Rk_s": 200}}
    assert run(raw).plate_analysis.thickness_for_rigid == 25


def test_a_plate_under_a_moment_is_rigid_only_once_it_adds_at_most_a_tenth():
    analysis = run(box([{"mx": 1.4}])).plate_analysis
    assert analysis.force_ratio > 1.1
    assert run(box([{"mx": 1.4}], thickness=analysis.thickness_for_rigid)).plate_analysis.force_ratio <= 1.1


def test_the_springs_are_no_doubt_where_the_rigid_forces_fail():
    """Soft anchors would hold, as they pull less than under a rigid plate."""
    limit = 1 / run(box([{"mx": 1}], thickness=60, model="rigid")).utilisation
    found = run(box([{"mx": 1.01 * limit}], thickness=60))
    assert found.status == "fail" and DECIDES not in codes(found)


def test_the_less_used_of_two_results_still_brings_its_failure():
    more, less = (run(box(use, model="rigid")) for use in (0.9, 0.5))
    failing = less.with_findings([Finding(code="plate-too-thin", severity="fail", message="It fails.")])
    assert (worse_of(more, failing).status, worse_of(more, failing).utilisation) == ("fail", approx(0.9))


def test_an_unstated_option_is_also_tried_with_the_tension_that_hard_pressed_concrete_needs():
    """Only that tension overloads the bond in the hottest range."""
    rod = {"family": "hit-hy-200", "variant": "8.8", "size": "M16", "h_ef": 160}
    base = {
        "anchors": rectangle(-120, -120, 120, 120),
        "plate": {"outline": rectangle(-160, -160, 160, 160), "thickness": 20, "steel": "S355"},
        "attachment": {"section": "HEB 160"},
        "concrete": {"strength": "C20/25", "thickness": 600},
        "loads": [{"n": -600, "mx": 46.3}],
    }
    unstated, hottest = (
        quickly(base | {"product": rod | {"options": each}}) for each in ({}, {"temperature_range": "III"})
    )
    assert (hottest.status, unstated.status, codes(unstated, "review")) == ("fail", "review", {"option-decides"})
