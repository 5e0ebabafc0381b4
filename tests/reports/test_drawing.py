import re
from xml.etree import ElementTree

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from anchorbim.records.result import Measured, Region, Result
from anchorbim.reports import drawing
from anchorbim.reports.drawing.face import Face
from anchorbim.reports.drawing.labels import LETTER, space_out
from tests.reports.records import ANCHORS, PLATE, mixed_report, rectangle, verified, without_concrete
from tests.reports.situations import circle

SVG = "{http://www.w3.org/2000/svg}"


def labels(svg):
    return ["".join(node.itertext()) for node in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def extent(svg, style):
    path = next(node for node in ElementTree.fromstring(svg).iter(f"{SVG}path") if node.get("class") == style)
    numbers = list(map(int, re.findall(r"-?\d+", path.get("d"))))
    return min(numbers[::2]), min(numbers[1::2]), max(numbers[::2]), max(numbers[1::2])


def test_the_plan_dimensions_spacing_edge_plate_and_breakout():
    found = labels(drawing.plan(verified()))
    assert {"200", "120", "300", "470", "500", "1", "2", "3", "4", "x", "y", "N"} <= set(found)
    assert "N = 30, Vx = 0, Vy = 0 kN" in found
    assert "Breakout area: concrete cone, ULS1" in found


def test_the_plan_is_to_scale_with_x_to_the_right():
    svg = drawing.plan(verified())
    plate, breakout = extent(svg, "plate"), extent(svg, "breakout0")
    scale = (plate[2] - plate[0]) / 300
    offsets = [(one - other) / scale for one, other in zip(breakout, plate, strict=True)]
    assert offsets == pytest.approx([-100, -100, 70, 100], abs=1.5)


def test_the_section_gives_depth_and_thicknesses():
    assert {"hef = 100", "h = 300", "t = 20", "120", "1,4", "2,3"} <= set(labels(drawing.section(verified())))


def test_the_section_runs_towards_the_edge_that_breaks_out(situations):
    found = labels(drawing.section(situations["narrow beam"]))  # the sides are nearer than the end
    assert {"Section along x at y = -100 mm", "Breakout body: concrete edge", "300"} <= set(found)


def test_a_round_edge_gets_its_shortest_distance(situations):
    (label,) = [label for label in labels(drawing.plan(situations["round pier"])) if label.startswith("c = ")]
    assert float(label[4:]) == pytest.approx(330 - 150, abs=1)


def test_an_interaction_shows_both_areas_and_the_compression_zone(situations):
    found = labels(drawing.plan(situations["corner"]))
    assert {"Breakout area: bond failure, ULS1", "Breakout area: concrete edge, ULS1", "Compression zone"} <= set(found)


def test_neighbours_are_named(situations):
    assert "Neighbour 12" in labels(drawing.plan(situations["neighbour"]))


@pytest.mark.parametrize(
    "measured",
    [
        Measured(anchors=[(0, 0)]),
        Measured(anchors=[(5, 5), (5, 5)], thickness=0, diameter=0, embedded_length=0),
        Measured(plate=Region(outline=PLATE), concrete=Region(outline=rectangle(-500, -500, 500, 500))),
        Measured(anchors=ANCHORS, concrete=Region(outline=rectangle(900, 900, 1500, 1500)), stand_off=-3),
    ],
)
def test_whatever_is_known_is_drawn(measured):
    result = Result(id="A", status="unchecked", measured=measured)
    assert "Plan, dimensions in mm" in labels(drawing.plan(result))
    assert any(label.startswith("Section along") for label in labels(drawing.section(result)))


def test_what_is_missing_is_said():
    assert "The concrete's outline is not known." in labels(drawing.plan(without_concrete()))
    assert labels(drawing.section(Result(id="A", status="unchecked"))) == ["No geometry is known."]


def test_each_storey_has_a_plan_whose_marks_differ_in_shape():
    plans = drawing.storey_plans(mixed_report().fastenings)
    assert [plan.title for plan in plans] == ["Ground", "Roof"]
    assert {"BP1", "BP2"} <= set(labels(plans[0].svg))
    assert [mark in plans[0].svg for mark in drawing.STATUS_MARKS.values()] == [True, False, False, True]


@settings(max_examples=40)
@given(st.integers(3, 120), st.floats(0, 6), st.floats(150, 400), st.floats(-90, 90))
def test_distances_and_cuts_agree_with_shapely(corners, phase, left, at):
    outline, opening = circle(1500, corners, phase), rectangle(left, -95, left + 200, 95)
    face, concrete = Face(outline, [opening], ANCHORS), shapely.Polygon(outline, [opening])
    assert face.nearest.length == pytest.approx(concrete.boundary.distance(shapely.MultiPoint(ANCHORS)), abs=0.06)
    alone = Face(outline, [], ANCHORS).nearest.length
    assert alone == pytest.approx(concrete.exterior.distance(shapely.MultiPoint(ANCHORS)), abs=0.06)
    cut = concrete.intersection(shapely.LineString([(-2000, at), (2000, at)]))
    assert sum(end - start for start, end in face.cut(0, at)) == pytest.approx(cut.length)


@settings(max_examples=40)
@given(st.lists(st.floats(0, 900), min_size=1, max_size=8))
def test_a_row_of_labels_keeps_apart_and_inside(wanted):
    centres = space_out(sorted(wanted), ["123.4"] * len(wanted), 0, 900)
    borders = [0, *(centre + side * 2.5 * LETTER for centre in centres for side in (-1, 1)), 900]
    assert borders == sorted(borders)
