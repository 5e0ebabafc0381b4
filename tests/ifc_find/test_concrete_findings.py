"""Falls, thin spots and overhangs: what is said about the concrete, and what is not."""

import json

import numpy as np
import pytest
import shapely

from anchorbim.cli import main
from anchorbim.mechanics.bearing import solve
from anchorbim.mechanics.contact_area import ContactArea
from tests.ifc_find.builder import SQUARE
from tests.ifc_find.expect import codes, near, only
from tests.ifc_find.shapes import ALONG_X, Extrusion, block, rod


def measured(site, depth=150, joints="edge"):
    building = site.read()
    found = only(building)
    return found, building.member(found, depth, joints)


def cap(site, top, depths=(170, 170)):
    """`top` runs along y. The anchors at y = -100 and 100 end at the given depths below z = 0."""
    site.add("IfcSlab", "", [Extrusion([(-900, -500), (900, -500), *top[::-1]], -900, 900, axes=ALONG_X)], "C30/37")
    site.plate(gap=20)
    site.add("IfcMechanicalFastener", "", [rod(at, -depths[at[1] > 0], 70) for at in SQUARE])


@pytest.mark.parametrize(("depths", "embedded"), [((160, 160), 150), ((160, 140), 150), ((160, 135), 145)])
def test_a_fall_is_no_step_and_each_anchor_has_its_own_depth(site, depths, embedded):
    cap(site, [(-900, -90), (900, 90)], depths)
    found, member = measured(site)
    assert (codes(found), codes(member, "warning")) == (set(), set())
    assert (found.embedded_length, found.end_depth, found.stand_off) == (near(embedded), None, near(30))


def test_unlike_anchors_under_a_fall_are_for_review(plain):
    cap(plain, [(-900, -90), (900, 90)], (160, 120))
    assert codes(measured(plain)[0]) == {"mixed-lengths"}


@pytest.mark.parametrize(
    ("top", "expected"),
    [
        ([(-900, -100), (900, 100)], {"uneven-face", "face-sloped"}),
        ([(-900, -20), (5, -4), (5, 4), (900, 20)], {"uneven-face"}),
        ([(-900, -38), (50, 0), (900, -34)], set()),
        ([(-900, -57), (50, 0), (900, -17)], set()),
    ],
    ids=["steep", "step in a fall", "camber", "uneven camber"],
)
def test_a_steep_face_or_a_step_is_for_review(plain, top, expected):
    cap(plain, top)
    assert codes(measured(plain)[0]) - {"mixed-lengths"} == expected


def test_a_plate_over_a_void_below_the_face_does_not_overhang(site):
    site.slab(cuts=[block(130, -500, 400, 500, -120, -60)]), site.plate(), site.anchors()
    assert codes(measured(site)[1], "warning") == {"concrete-narrows"}


def tensions(bearing_edge, load):
    """Four M16 under a plate of 400 x 400 that bears only where x > -`bearing_edge`."""
    contact = shapely.box(-bearing_edge, -200, 200, 200)
    return solve(np.array(SQUARE, float), 157, ContactArea.of(contact), 30_000, np.array([load], float)).tension[0]


@pytest.mark.parametrize("edge", [200, 170])
def test_a_narrowed_outline_shortens_the_lever_arm_of_a_moment(edge):
    """A cracked section with two rows, as for reinforced concrete: b x² / 2 = n A Σ (d - x)."""
    rows, steel = np.array([edge - 100, edge + 100]), 7 * 2 * 157
    x = max(np.roots([400 / 2, 2 * steel, -steel * rows.sum()]))
    assert x < rows[0]
    outer_row = 10_000 * (rows[1] - x) / ((rows - x) @ (rows - x / 3))
    assert tensions(edge, (0, 10_000, 0)).max() == pytest.approx(outer_row / 2, rel=1e-4)


def test_but_it_takes_away_the_prying_of_a_wide_plate_under_tension():
    """The rows alone carry 15 and 85 kN, so the plate tilts about x = -143, and only the whole plate pries."""
    load = (100, 7000, 0)
    narrowed, whole = tensions(130, load), tensions(200, load)
    assert narrowed == pytest.approx([7.5, 42.5, 7.5, 42.5])
    assert whole.max() < narrowed.max() and whole.sum() > narrowed.sum()


@pytest.mark.parametrize(("top", "expected"), [(0, set()), (-10, {"plate-overhangs"})])
def test_nor_does_a_plate_across_a_joint_unless_the_next_element_is_lower(site, top, expected):
    site.add("IfcSlab", "", [block(-2000, -2000, 130, 2000, -300, 0)], "C30/37")
    site.add("IfcSlab", "", [block(130, -2000, 900, 2000, -300, top)], "C30/37")
    site.plate(), site.anchors()
    member = measured(site)[1]
    assert (member.edge_distance, codes(member, "warning")) == (near(30), expected)


def test_narrowing_beyond_the_reach_of_the_anchors_is_not_mentioned(plain):
    cut = block(1700, -3100, 2100, 3100, -120, -60)
    plain.add("IfcSlab", "", [block(-3000, -3000, 2000, 3000, -300, 0)], "C30/37", cuts=[cut])
    plain.plate(), plain.anchors()
    assert measured(plain)[1].findings == ()


def test_a_thin_spot_is_named_with_its_place(site):
    site.slab(cuts=[block(-300, 220, -160, 400, -400, -180)]), site.plate(), site.anchors()
    found, member = measured(site)
    x, y, _ = np.round(np.array(found.frame.axes) @ (site.world([(-160, 220)])[0] - found.frame.origin)) + 0.0
    [finding] = member.findings
    assert (finding.code, member.thickness) == ("concrete-thins", near(180))
    assert f"300 mm thick at the anchors, but 180 mm at ({x:g}, {y:g}) mm in plate axes, 134 mm from" in finding.message


@pytest.mark.parametrize(
    ("start", "place"), [(315, "at (315, "), (335, None)], ids=["under the cone", "towards an edge"]
)
def test_h_min_is_held_against_the_concrete_under_the_cone(plain, start, place):
    """An M16 that is 150 deep needs h_ef + 2 d_0 = 186 mm. The rebate leaves 160, and the cone ends at x = 325."""
    plain.move(np.zeros(3), np.eye(3))
    rebate = block(start, -3100, 800, 3100, -400, -160)
    plain.add("IfcSlab", "", [block(-3000, -3000, 700, 3000, -300, 0)], "C30/37", cuts=[rebate])
    plain.plate(), plain.anchors(name="HIT-HY 200 HIT-V 8.8 M16")
    loads = plain.folder / "loads.csv"
    loads.write_text("plate,N [kN]\n*,10\n", encoding="utf-8")
    main(["check", str(plain.open().path), "--loads", str(loads), "--out", str(plain.folder), "--jobs", "1"])
    [result] = json.loads((plain.folder / "report.json").read_text(encoding="utf-8"))["fastenings"]
    messages = [one["message"] for one in result["findings"] if one["code"] == "h-min"]
    assert result["case"]["concrete"]["thickness"] == near(160)
    assert result["status"] == ("fail" if place else "pass")
    assert [f"160 mm thick {place}" in one and "215 mm from anchor" in one for one in messages] == [True] * bool(place)
