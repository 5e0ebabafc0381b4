"""The shapes of the 3D view, against the construction of each case."""

import json
import math

import numpy as np
import pytest

from anchorbim.records.case import Load
from anchorbim.records.result import Measured, Region, Result, Step
from anchorbim.reports import html
from anchorbim.reports.assets import bundle
from anchorbim.reports.presentation import DEFAULT, Presentation
from tests.reports.records import changed, rectangle, verified, without_concrete


@pytest.fixture(scope="module")
def scene(page):
    """What the page's script builds for a result."""
    page.add_script_tag(content=bundle("views.js") + "window.Sheet = Sheet;", type="module")
    page.wait_for_function("Boolean(window.Sheet)")
    script = "(data) => JSON.stringify(new Sheet(JSON.parse(data)).scene)"
    return lambda result, presentation=DEFAULT: json.loads(page.evaluate(script, html.sheet_data(result, presentation)))


@pytest.fixture
def parts(scene):
    return lambda *given: {part["name"]: part for part in scene(*given)["parts"]}


def reach(body, x, y):
    """The level to which a breakout body reaches at this point."""
    return body["level"] + body["towards"] * min(a + b * x + c * y for a, b, c in body["depths"])


def near(value):
    return pytest.approx(value, abs=0.1)


@pytest.mark.parametrize("sign", [1, -1])
def test_each_arrow_points_or_turns_as_its_component_acts(parts, sign):
    for axis, (force, moment) in enumerate((("vx", "mx"), ("vy", "my"), ("n", "mz"))):
        for name in (force, moment):
            load = parts(changed(loads=[Load(name="ULS1", at=(30, -20), **{name: 2.5 * sign})]))["load"]
            assert load["shapes"][0]["path"][0] == [30, -20, 20], "it leads down to the load's point on the plate"
            (path,) = (np.array(shape["path"]) for shape in load["shapes"] if shape["kind"] == "arrow")
            around = path - path.mean(axis=0)
            vector = path[-1] - path[0] if name == force else np.cross(around[:-1], around[1:]).sum(axis=0)
            assert vector / np.linalg.norm(vector) == pytest.approx(sign * np.eye(3)[axis])
            assert path[:, 2].min() > 20
            unit = "kN" if name == force else "kN·m"
            assert [text for _, text in load["labels"]] == [f"{name.capitalize()} = {2.5 * sign} {unit}"]


def test_the_parts_lie_at_their_levels(parts):
    stiffener = {"from": (50, 0), "to": (140, 0), "thickness": 8, "height": 70}
    shown = parts(
        changed(
            plate={"outline": rectangle(-150, -150, 150, 150), "thickness": 20, "stand_off": 30, "grouted": True}
            | {"hole_diameter": 19, "openings": [rectangle(80, 90, 120, 110)]},
            attachment={"section": "SHS 100x5", "walls": [stiffener]},
            shear_key={"width": 80, "thickness": 20, "depth": 110, "at": (0, 10)},
            neighbours=[{"id": "B", "anchors": [(-300, 40)], "h_ef": 170}],
        )
    )
    levels = {
        name: [(each["low"], each["high"]) for each in shown[name]["shapes"]]
        for name in ("plate", "grout", "key", "concrete")
    }
    assert levels == {"plate": [(30, 50)], "grout": [(0, 30)], "key": [(-80, 30)], "concrete": [(-300, 0)]}
    assert shown["plate"]["shapes"][0]["holes"] == [[-100, -100, 19], [100, -100, 19], [-100, 100, 19]], (
        "one has a slot"
    )
    assert sorted(np.round(shown["key"]["shapes"][0]["rings"][0], 1).tolist()) == [
        [-40, 0],
        [-40, 20],
        [40, 0],
        [40, 20],
    ]
    profile, rib = shown["attachment"]["shapes"]
    assert (len(profile["rings"]), profile["low"], rib["low"], rib["high"]) == (2, 50, 50, 120)
    assert profile["high"] > rib["high"]
    assert shown["pulled"]["shapes"][0]["path"][0] == [0, 0, -100]
    assert [(at[:2], text) for at, text in shown["pulled"]["labels"]][:2] == [([-100, -100], "1"), ([100, -100], "2")]
    (neighbour,) = shown["neighbours"]["shapes"]
    assert (neighbour["at"], neighbour["path"][0][2]) == ([[-300, 40]], -170)
    (concrete,) = shown["concrete"]["shapes"]
    left, _, right, _ = concrete["crop"]
    assert {x for x, _ in concrete["rings"][0]} == {left, 220} and right > 220, "only the side at +x is an edge"
    assert [text for _, text in shown["dimensions"]["labels"]] == ["h_ef = 100 mm", "h = 300 mm", "c = 120 mm"]


def test_a_cone_rises_from_the_tips_to_the_sides_of_their_squares(parts):
    (cone,) = parts(verified())["breakout0"]["shapes"]
    assert cone["rings"] == [[[-250, -250], [220, -250], [220, 250], [-250, 250]]]
    places = [(0, 0), (100, -100), (-175, 0), (0, 250), (220, 0)]
    assert [reach(cone, *place) for place in places] == near([-100, -100, -50, 0, -20])

    factors = {"h_ef": 100, "c_cr_Np": 80 * math.sqrt(2), "square_angle": 45}
    (turned,) = parts(changed({"mode": "pry_out", "factors": factors, "anchors": (2,)}))["breakout0"]["shapes"]
    assert [reach(turned, *place) for place in ((100, 100), (260, 100), (140, 140))] == near([-100, 0, -50])

    (slanted,) = parts(changed({"anchors": (0, 1, 2)}))["breakout0"]["shapes"]
    assert [reach(slanted, -step, step) for step in (0, 75, 150)] == near([-100, -50, 0]), "beside the long side"

    in_inches = {
        "factors": {"h_ef": 4, "h_prime_ef": 2},
        "steps": [Step(symbol=each, unit="in") for each in ("h_ef", "h_prime_ef")],
    }
    (narrow,) = parts(changed(in_inches))["breakout0"]["shapes"]
    assert [reach(narrow, x, 0) for x in (0, 176.2)] == near([-101.6, 0])

    (punched,) = parts(changed({"mode": "punching", "factors": {"h_ef": 160, "c_cr_N": 240}}))["breakout0"]["shapes"]
    assert [reach(punched, x, 0) for x in (0, -220)] == near([-140, -220])

    neighbours = [{"id": "B", "anchors": [(-240, 0)], "h_ef": 200}, {"id": "C", "anchors": [(0, 240)], "h_ef": 90}]
    ours, theirs = parts(changed({"neighbours": ("B",)}, neighbours=neighbours))["breakout0"]["shapes"]
    assert [reach(ours, 0, 0), reach(theirs, -240, 0), reach(theirs, -90, 0)] == near([-100, -200, -100])

    split = parts(changed({"mode": "splitting"}))["breakout0"]
    assert (split["title"], split["shapes"][0]["kind"]) == ("Breakout area: splitting", "prism")


def test_a_wedge_falls_from_its_row_to_its_edge(parts, situations):
    def wedge(name):
        return next(part for part in parts(situations[name]).values() if "edge" in part["title"])["shapes"][0]

    assert [reach(wedge("corner"), x, -50) for x in (100, 230)] == near([0, -195])
    assert [reach(wedge("one anchor"), 0, y) for y in (0, -90)] == near([0, -135])
    assert [reach(wedge("far edge"), 0, y) for y in (100, 200, 1400)] == near([0, -150, -200])
    # The edge from (1200, -2000) to (-600, 2000) has the normal (20, 9).
    assert [reach(wedge("skew edge"), 100 + 20 * step, 100 + 9 * step) for step in (0, 5)] == near([0, -164.5])


def test_what_is_not_known_is_left_out_and_said(scene):
    assert scene(Result(id="X", status="unchecked")) is None
    view = scene(without_concrete())
    assert [part["name"] for part in view["parts"]] == ["plate", "anchors"]
    assert view["notes"] == ["The concrete's outline is not known."]
    crossed = Region(outline=((-300, -300), (300, 300), (300, -300), (-300, 300)))
    on_a_wall = Measured(anchors=[(100, 0)], concrete=crossed, axes=((0, 1, 0), (0, 0, 1), (1, 0, 0)))
    view = scene(Result(id="X", status="unchecked", measured=on_a_wall))
    assert view["up"] == [0, 1, 0]
    assert "The thickness is not known." in view["notes"]
    assert scene(verified())["up"] is None


def test_labels_follow_the_units_and_shapes_do_not(parts):
    result = verified(n=44.482)
    si, us = parts(result), parts(result, Presentation.of(units="us"))
    assert [text for _, text in us["load"]["labels"]] == ["N = 10 kip"]
    assert [part["shapes"] for part in us.values()] == [part["shapes"] for part in si.values()]
