"""Breakouts that meet from different faces, and neighbours whose forces are or are not known."""

import pytest
from pytest import approx

import anchorbim
from samples.authoring.concrete import add_block
from samples.authoring.solids import Frame
from tests.design.cases import check, codes
from tests.pipeline.scene import Scene
from tests.surroundings.models import OPTIONS, placed

PAIR, BRACKET = ((-75, 0), (75, 0)), (250, 120, 15)


def beam(width=300, shift=0):
    """Brackets on both sides, 250 above the soffit. On each, y points up."""
    scene = Scene(slabs=())
    add_block(scene.document, "IfcBeam", "Beam", scene.storey, (-3000, 0, 0), (3000, width, 3000), "Concrete C30/37")
    placed(scene, "A", Frame((0, 0, 250), (0, -1, 0), (1, 0, 0)), 125, PAIR, BRACKET)
    return placed(scene, "B", Frame((shift, width, 250), (0, 1, 0), (-1, 0, 0)), 125, PAIR, BRACKET)


def downwards(checked, scene, a, b):
    """The reader is free to turn the plates' axes, so the sign of a load that points down is read from them."""
    axes = {tag: each.measured.axes for tag, each in checked(scene, {"A": (1, 0)}).items()}
    return {tag: text.replace("down=", "Vy=-" if axes[tag][1][2] > 0 else "Vy=") for tag, text in (("A", a), ("B", b))}


def meeting(result):
    return [each.severity for each in result.findings if each.code == "cones-meet"]


def test_brackets_back_to_back_add_up_at_the_soffit(checked):
    """Alone, each holds 42 kN."""
    scene = beam()
    loads = downwards(checked, scene, "down={a}", "down={b}")
    for a, b, severity in ((36, 36, "review"), (36, 8, "review"), (36, 5, "info")):
        results = checked(scene, {tag: text.format(a=a, b=b) for tag, text in loads.items()}, OPTIONS)
        assert (check(results["A"], "edge").utilisation, meeting(results["A"])) == (approx(0.85, abs=0.01), [severity])
        assert meeting(results["B"]) == [severity]
    for names, severity in (("Snow", "info"), ("Other", "review")):
        a, b = f"{loads['A'].format(a=36)}; case=Snow N=1", f"N=1; case={names} {loads['B'].format(b=36)}"
        assert meeting(checked(scene, {"A": a, "B": b}, OPTIONS)["A"]) == [severity]
    assert meeting(checked(scene, {"A": loads["A"].format(a=1)}, OPTIONS)["A"]) == ["review"]


@pytest.mark.parametrize(
    ("width", "shift", "meets"), [(740, 0, True), (760, 0, False), (300, 880, True), (300, 920, False)]
)
def test_their_breakouts_reach_one_and_a_half_edge_distances(checked, width, shift, meets):
    scene = beam(width, shift)
    assert meeting(checked(scene, downwards(checked, scene, "down=36", "down=36"), OPTIONS)["A"]) == ["review"] * meets


def test_tension_on_one_face_interacts_with_shear_on_the_other(checked):
    scene = beam(260)
    for pull, severity in ((20, "review"), (8, "info")):
        results = checked(scene, downwards(checked, scene, "down=36", f"N={pull} sustained=0"), OPTIONS)
        assert [meeting(results[tag]) for tag in "AB"] == [[severity]] * 2


@pytest.mark.parametrize(("edge", "x", "meets"), [(900, 1800, True), (3000, 1800, False), (3000, 1220, True)])
def test_plates_far_apart_on_a_face_with_a_crest_meet_only_as_neighbours_would(checked, edge, x, meets):
    """The top falls by 1 % from x = 900, so A's outline ends at 1000 and B's at 800. They are sheared at each other.

    Their breakouts meet at the long edge if that is near, or where B's cones reach back to 970.
    """
    scene = Scene(slabs=())
    solids, side = scene.document.solids, Frame((0, 0, 0), (0, -1, 0), (1, 0, 0))
    profile = solids.polygon([(-3000, -400), (5900, -400), (5900, -50), (900, 0), (-3000, 0)])
    body = scene.document.body([solids.extrusion(profile, -3000, edge)], "SweptSolid")
    scene.document.element("IfcSlab", "Deck", scene.storey, side, body, "Concrete C30/37")
    placed(scene, "A", Frame(), 100)
    placed(scene, "B", Frame((x, 0, (900 - x) / 100), (0.01, 0, 0.99995), (0.99995, 0, -0.01)), 100)
    results = checked(scene, {"A": "Vx=5", "B": "Vx=-5"}, OPTIONS)
    assert [meeting(results[tag]) for tag in "AB"] == [["info"] * meets] * 2


def test_a_neighbour_that_only_presses_needs_no_product(checked):
    scene = placed(Scene().plate("A", x=2000), "B", Frame((2320, 0, 0)), name="Rod")
    assert checked(scene, {"A": (1, 0), "B": (-50, 0)})["A"].status == "pass"
    assert codes(checked(scene, {"A": (1, 0), "B": (-50, 1)})["A"], "review") == {"neighbour-unknown"}


def test_a_neighbours_shear_is_turned_into_our_axes(checked):
    """B hangs from the same soffit, and whichever way its axes lie, it is pushed along the building's x."""
    scene = Scene().plate("A", x=2000)
    placed(scene, "B", Frame((2400, 0, 0), x=(0.6, 0.8, 0)), anchors=PAIR, size=BRACKET)
    results = checked(scene, {"A": (1, 0), "B": "Vx=8 Vy=2"})
    ours, (x, y, _) = results["A"].measured.axes, results["B"].measured.axes
    expected = [sum((4 * x[i] + y[i]) * axis[i] for i in range(3)) for axis in ours[:2]]
    assert abs(x[0] * x[1]) > 0.4
    assert results["A"].case.neighbours[0].loads[0].forces[0][1:] == approx(expected, abs=1e-3)


def test_plates_on_the_same_face_limit_each_others_bearing(checked):
    scene = Scene(slabs=())
    add_block(
        scene.document, "IfcFooting", "Pad", scene.storey, (-3000, -3000, -900), (3000, 3000, 0), "Concrete C25/30"
    )
    for tag, x in (("A", 0), ("B", 600)):
        placed(scene, tag, Frame((x, 0, 0)), 80, PAIR)
    for other, spread in ((-1000, 2), (10, 3)):
        found = checked(scene, {"A": (-1000, 0), "B": (other, 0)})["A"]
        assert check(found, "bearing").resistance == approx(spread * 300 * 300 * 25 / 1500)
        assert anchorbim.calc([found.case]).fastenings[0].utilisation == found.utilisation


def test_concrete_that_is_cast_as_one_is_shared_across_the_joint(checked):
    scene = Scene(slabs=((-1000, 160), (160, 3000))).plate("A", x=0).plate("B", x=320)
    alone, shared = (
        checked(scene, {"A": "N=70 sustained=0", "B": f"N={n} sustained=0"}, OPTIONS)["A"] for n in (0, 70)
    )
    assert (codes(alone, "review"), shared.status) == ({"joint-decides"}, "fail")


def test_an_envelope_in_the_table_reaches_the_neighbour(tmp_path):
    rows = "".join(f"{tag},ENV,{step},0,{my}\n" for tag in "AB" for step, my in (("Max", 5), ("Min", -5)))
    (tmp_path / "loads.csv").write_text("plate,case,step,N,My\n" + rows, encoding="utf-8")
    model = Scene().plate("A", x=2000).plate("B", x=2320).save(tmp_path / "m.ifc")
    for found in anchorbim.check([model], loads=[tmp_path / "loads.csv"]).fastenings:
        cone = check(found, "cone")
        assert cone.neighbours and all(load.envelope for load in found.case.neighbours[0].loads)


def test_neighbours_share_their_concrete_in_a_fire_too(tmp_path):
    model = Scene().plate("A", x=2000).plate("B", x=2320).save(tmp_path / "m.ifc")
    rows = "plate,case,N,situation\nA,ULS,5,persistent\nB,ULS,5,persistent\nA,F,1,fire\nB,F,1,fire\n"
    (tmp_path / "loads.csv").write_text(rows, encoding="utf-8")
    settings = '[defaults]\nfire = {minutes = 30, sides = 1}\n[[rules]]\nmatch.name = "*"\nfire.minutes = 90\n'
    (tmp_path / "s.toml").write_text(settings + 'product = "HDA-P M10x100/20"', encoding="utf-8")
    found = anchorbim.check([model], loads=[tmp_path / "loads.csv"], settings=tmp_path / "s.toml").fastenings[0]
    assert (found.case.fire.minutes, found.case.fire.sides) == (90, 1)
    assert [load.situation for load in found.case.neighbours[0].loads] == ["persistent", "fire"]
    assert [each.neighbours for each in found.checks if (each.mode, each.situation) == ("cone", "fire")] == [("B",)]


def test_a_neighbour_that_is_excluded_or_not_asked_for_still_counts(checked):
    scene, loads = Scene().plate("A", x=2000).plate("B", x=2320), dict.fromkeys("AB", "N=65 sustained=0")
    excluded = checked(scene, loads, OPTIONS + '[[rules]]\nmatch.id = "B"\nexclude = "By others"')
    for results in (excluded, checked(scene, loads, OPTIONS, only=["A"])):
        assert (list(results), codes(results["A"], "fail")) == (["A"], {"neighbour-conflict"})


def test_cones_from_opposite_faces_meet_from_further_away_in_a_fire(checked):
    """Cones 125 deep overlap by 100 in a wall of 150. Side by side they span 150 mm there, and 200 mm in a fire."""
    scene = Scene(slabs=())
    add_block(scene.document, "IfcWall", "Wall", scene.storey, (-3000, 0, 0), (3000, 150, 3000), "Concrete C30/37")
    placed(scene, "A", Frame((0, 0, 1500), (0, -1, 0), (1, 0, 0)), 125, PAIR, BRACKET)
    placed(scene, "B", Frame((325, 150, 1500), (0, 1, 0), (-1, 0, 0)), 125, PAIR, BRACKET)
    for settings, count in (("", 0), ('[loads]\nsituations.fire = "ULS"', 1)):
        assert len(meeting(checked(scene, {"A": (1, 0), "B": (1, 0)}, settings or OPTIONS)["A"])) == count
