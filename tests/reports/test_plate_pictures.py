"""The attachment and the flexible plate, in the drawings and the other outputs."""

import json
import math
import re
from functools import reduce
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from anchorbim.ifc.write.result_set import properties
from anchorbim.products.registry import Registry
from anchorbim.records.attachment import Attachment
from anchorbim.records.result import Bearing, Check, Measured, PlateAnalysis, PlateMap, Region, Report, Result, Step
from anchorbim.reports import drawing, inputs, overview, terminal
from anchorbim.reports.drawing.contours import Mesh
from anchorbim.reports.drawing.plate_maps import band_limits
from anchorbim.reports.sheet import sheet
from anchorbim.reports.units import Units
from anchorbim.service import answers
from anchorbim.workflows.calc import CaseFile
from tests.reports.records import PLATE, rectangle, verified
from tests.reports.situations import circle
from tests.reports.test_drawing import SVG, extent, labels
from tests.reports.test_spreadsheet import columns, records

I_SECTION = [
    {"from": (-70, -80), "to": (-70, 80), "thickness": 10},
    {"from": (70, -80), "to": (70, 80), "thickness": 10},
    {"from": (-70, 0), "to": (70, 0), "thickness": 6},
]
STIFFENER = {"from": (70, 0), "to": (150, 0), "thickness": 8, "height": 90}
BENDING = Check(
    **{"mode": "plate_bending", "load": "ULS1", "action": 1, "resistance": 4, "utilisation": 0.25, "clause": "6.2"},
    steps=[Step(symbol="m_pl_Rd", unit="kN·m/m")],
)


def grid(count=30, hole=0):
    """The plate of 300 by 300 in triangles, without those within `hole` of both axes."""
    ticks = np.linspace(-150, 150, count + 1)
    nodes = np.array([(x, y) for x in ticks for y in ticks])
    cells = [i * (count + 1) + j for i in range(count) for j in range(count)]
    kept = [a for a in cells if abs(nodes[a] + 150 / count).max() > hole]
    return nodes, [each for a in kept for each in ((a, a + 1, a + count + 1), (a + 1, a + count + 1, a + count + 2))]


def area(rings):
    return reduce(shapely.symmetric_difference, map(shapely.Polygon, rings), shapely.Polygon()).area


def attached(walls, plate=(), **attachment):
    result = verified()
    changes = {
        "attachment": Attachment(walls=walls, **attachment),
        "plate": result.case.plate.model_copy(update=dict(plate)),
    }
    return result.model_copy(update={"case": result.case.model_copy(update=changes)})


def solved(count=30, pressure=0.1, **changes):
    """The pressure rises from nothing at x = 30 to 12 MPa at the edge. The stress rises with y to 300 MPa."""
    (nodes, triangles), result = grid(count), attached(I_SECTION)
    x, y = nodes.T
    fields = {
        **{"load": "ULS1", "rigid_tension": (10, 0, 0, 10), "anchor_tension": (15, 2, 0, 15), "force_ratio": 1.5},
        **{"anchor_stiffness": 200, "bedding": 190, "thickness_to_pass": 25, "thickness_for_rigid": 40},
        "map": PlateMap(
            nodes=nodes.tolist(), triangles=triangles, pressure=np.maximum(x - 30, 0) * pressure, stress=y + 150
        ),
    }
    return result.model_copy(
        update={"plate_analysis": PlateAnalysis(**fields | changes), "checks": (*result.checks, BENDING)}
    )


def in_mm(svg, style, plate="outline"):
    """Left, bottom, right and top of each path of a style, from the middle of the plate's width and its top."""
    left, top, right, _ = extent(svg, plate)
    scale, boxes = (right - left) / 300, []
    for path in ElementTree.fromstring(svg).iter(f"{SVG}path"):
        if path.get("class") == style and not re.search("[hm]", path.get("d")):
            points = np.array(re.findall(r"-?\d+", path.get("d")), float).reshape(-1, 2)
            points = ((points.cumsum(axis=0) if "l" in path.get("d") else points) - (left, top)) / scale
            points = points * (1, -1) - (150, 0)
            boxes.append([*points.min(axis=0), *points.max(axis=0)])
    return np.array(boxes)


@pytest.mark.parametrize(
    ("field", "level", "hole", "expected"),
    [
        (lambda x, y: x, 45, 0, 105 * 300),
        (lambda x, y: x, 50, 0, 100 * 300),  # through nodes
        (lambda x, y: x, -150, 40, 300**2 - 80**2),
        (lambda x, y: x, 5, 40, 145 * 300 - 35 * 80),
        (lambda x, y: x, 151, 0, 0),
        (lambda x, y: abs(x), 95, 0, 2 * 55 * 300),
        (lambda x, y: -np.hypot(x, y), -100, 0, math.pi * 100**2),
        (lambda x, y: np.hypot(x, y), 100, 0, 300**2 - math.pi * 100**2),
    ],
)
def test_contours_enclose_what_reaches_the_level(field, level, hole, expected):
    nodes, triangles = grid(hole=hole)
    everything, rings = Mesh(nodes.tolist(), triangles).contours(
        [(field(*nodes.T), each) for each in (-999, level)], 0.1
    )
    assert area(everything) == 300**2 - 4 * hole**2
    assert area(rings) == pytest.approx(expected, rel=0.01)


def test_a_sharp_peak_widens_only_the_last_band():
    assert band_limits(np.array([*np.linspace(0, 115, 200), 900])) == [0, 20, 40, 60, 80, 100, 900]
    assert band_limits(np.full(9, 0.42)) == pytest.approx([0, 0.08, 0.16, 0.24, 0.32, 0.4, 0.42])


def test_each_band_starts_where_its_legend_says():
    views = drawing.plate_views(solved())
    assert {"0", "2", "4", "10", "12", "MPa", "No contact"} <= set(labels(views["pressure"]))
    assert in_mm(views["pressure"], "pressure2")[0] == pytest.approx([70, -300, 150, 0], abs=1)
    assert in_mm(views["pressure"], "pressure0")[0][0] == pytest.approx(30, abs=2)
    assert {"50", "250", "300", "MPa"} <= set(labels(views["stress"]))
    assert in_mm(views["stress"], "stress4")[0] == pytest.approx([-150, -100, 150, 0], abs=1)
    assert "plastic moment" in " ".join(labels(views["stress"]))


def test_the_pictures_name_the_check_and_the_zone_that_they_do_not_show():
    result = solved(4)
    changes = {
        "checks": [BENDING.model_copy(update={"steps": [Step(symbol="F_T_Rd", unit="kN")]})],
        "bearing": Bearing(zone=[Region(outline=PLATE)], force=9, peak_stress=1),
    }
    result = result.model_copy(update=changes)
    assert "component method" in drawing.plate_views(result)["stress"]
    assert "Compression zone of a rigid plate" in labels(drawing.plan(result))


def test_a_finer_mesh_makes_no_larger_picture():
    coarse, fine = (len(drawing.plate_views(solved(count))["stress"]) for count in (10, 60))
    assert fine < 1.1 * coarse < 4000


@pytest.mark.parametrize("kind", ["pressure", "stress"])
def test_bands_darken_in_grey_print(kind):
    colours = [bytes.fromhex(each) for each in re.findall(rf"\.{kind}\d{{fill:#(\w+)", drawing.STYLE)]
    greys = np.array([list(colour) for colour in colours]) @ (0.299, 0.587, 0.114)
    assert len(greys) == 6
    assert np.diff(greys).max() < -20


def test_only_what_there_is_gets_a_picture():
    assert drawing.plate_views(verified()) == {}
    assert list(drawing.plate_views(solved(4, pressure=0))) == ["stress", "forces"]
    assert list(drawing.plate_views(solved(4, map=None))) == ["forces"]


def test_the_forces_stand_side_by_side_with_their_springs_and_advice():
    chart = drawing.plate_views(solved(4))["forces"]
    found = labels(chart)
    assert found[:6] == ["Anchor 1", "10 kN", "15 kN", "Anchor 2", "0 kN", "2 kN"]
    assert [each.split(": ")[1] for each in found if ": " in each] == ["1.50", "25 mm", "40 mm"]
    assert {"Anchor spring 200 kN/mm, bedding 190 N/mm³", "No other anchor is pulled."} <= set(found)
    rigid, flexible = (int(re.search(rf"'{style}' d='M\d+ \d+h(\d+)", chart)[1]) for style in ("rigid", "flexible"))
    assert flexible / rigid == pytest.approx(1.5, abs=0.01)


def test_the_chart_keeps_the_most_loaded_anchors_and_survives_none():
    many = labels(drawing.plate_views(solved(4, rigid_tension=[1] * 12, anchor_tension=range(12), map=None))["forces"])
    assert [each for each in many if re.fullmatch(r"Anchor \d+", each)] == [f"Anchor {n}" for n in range(5, 13)]
    none = solved(4, rigid_tension=[0] * 4, anchor_tension=[0] * 4, force_ratio=None, load="<b>&")
    assert {"No anchor is pulled.", "Load <b>&"} <= set(labels(drawing.plate_views(none)["forces"]))


def test_the_plan_shows_the_walls_or_else_the_measured_footprint():
    plan = drawing.plan(attached([*I_SECTION, STIFFENER]))
    assert in_mm(plan, "wall", "plate")[0] == pytest.approx([-75, -230, 150, -70], abs=1.5)
    measured = Measured(plate=Region(outline=PLATE), attached=[Region(outline=rectangle(0, 0, 50, 100))])
    plan = drawing.plan(Result(id="X", status="unchecked", measured=measured))
    assert in_mm(plan, "wall", "plate")[0] == pytest.approx([0, -150, 50, -50], abs=1.5)


def test_the_section_shows_flanges_edge_on_and_a_stiffener_at_its_height():
    section = drawing.section(attached([*I_SECTION, STIFFENER]))
    member, stiffener = in_mm(section, "behind", "steel")
    assert member[:3] == pytest.approx([-75, 0, 75], abs=1.5)
    assert stiffener == pytest.approx([70, 0, 150, 90], abs=1.5)
    assert in_mm(section, "wall", "steel")[:, ::2] == pytest.approx(np.array([[-75, -65], [65, 75]]), abs=1.5)


def test_a_tube_is_one_face_between_two_walls():
    points = circle(80, 24, 0.05)
    walls = [{"from": a, "to": b, "thickness": 8} for a, b in zip(points, [*points[1:], points[0]], strict=True)]
    section = drawing.section(attached(walls))
    assert in_mm(section, "behind", "steel")[:, ::2] == pytest.approx(np.array([[-84, 84]]), abs=1.5)
    assert sorted(in_mm(section, "wall", "steel")[:, ::2].flat) == pytest.approx([-84, -76, 76, 84], abs=1.5)


def test_the_sheet_has_the_pictures_and_both_forces():
    made = sheet(solved(4))
    checks, forces = made.tables[:2]
    assert len(made.drawings) == 5
    assert checks.rows[-1][:5] == ("Plate in bending", "ULS1", "6.2", "1.00 kN·m/m", "4.00 kN·m/m")
    assert checks.rows[0][3] == "30.0"
    assert forces.rows[1][-2:] == ("0.00", "2.00")


def test_the_inputs_say_how_the_plate_was_taken():
    def rows(result):
        return dict(inputs.tables(result, Units.SI)[0].rows)

    flexible = rows(attached([*I_SECTION, STIFFENER], {"anchor_stiffness": 160}, steel="S355", weld=5))
    assert flexible["Attachment"] == "2 walls 10 mm thick, 1 wall 6 mm thick, 1 wall 8 mm thick and 90 mm high, S355"
    assert flexible["Plate model"] == "flexible, stated anchor spring 160 kN/mm"
    assert (flexible["Weld"], flexible["Steel of the plate"]) == ("fillet, throat 5 mm", "S235, assumed")
    assert rows(attached(I_SECTION, {"model": "rigid"}))["Plate model"].startswith("rigid, as stated; the plate itself")
    named = rows(attached([STIFFENER], section="HEA 160", at=(0, 20), angle=90))["Attachment"]
    assert named == "HEA 160, at (0, 20) mm, turned by 90°, 1 wall 8 mm thick and 90 mm high"
    assert rows(verified())["Plate model"].startswith("rigid, as no attachment is known")


def test_the_basis_is_true_of_each_mix():
    rigid, flexible = verified(), solved(4)
    assert "taken as rigid" in overview.basis(Report(fastenings=[rigid]))
    assert "rigid" not in overview.basis(Report(fastenings=[flexible]))
    assert "verified for 1 of 2 fastenings" in overview.basis(Report(fastenings=[rigid, flexible]))


def test_the_spreadsheet_and_the_property_set_say_whether_the_plate_was_checked():
    results = [solved(4), verified()]
    rows = records(Report(fastenings=results), "Results")
    titles = ("Plate checked", "Force ratio", "Plate thickness to pass [mm]", "Plate thickness for rigid [mm]")
    assert columns(rows, *titles) == [("yes", 1.5, 25, 40), ("no", "", "", "")]
    assert columns(records(Report(fastenings=results[:1]), "Checks"), "Unit") == [("kN",), ("kN·m/m",)]
    flexible, rigid = ({each.name: each.value for each in properties([r]) if "late" in each.name} for r in results)
    assert flexible == {
        **{"PlateChecked": True, "PlateForceRatio": 1.5, "PlateThicknessToPass": 25, "PlateThicknessForRigid": 40},
        "Utilisation_plate_bending": 0.25,  # and no resistance, which is not a force
    }
    assert rigid == {"PlateChecked": False}


def test_the_terminal_keeps_the_load_beside_a_long_clause_and_names_the_unit():
    bending = BENDING.model_copy(update={"clause": "EN 1993-1-8, 6.2.4 and 6.2.5"})
    lines = terminal.details(verified().model_copy(update={"checks": [bending]}))
    assert lines[4].split() == ["plate", "in", "bending", "1.00", "4.00", "0.25", "ULS1"]
    assert lines[5] == "    EN 1993-1-8, 6.2.4 and 6.2.5, in kN·m/m"


def test_the_service_draws_a_solved_plate(situations):
    file = CaseFile(cases=(situations["flexible plate"].case,))
    views = json.loads(answers.drawn(file, Registry.load()))["plate"]
    assert list(views) == ["pressure", "stress", "forces"]
    assert all("<style>" in view for view in views.values())
    darkest = max(re.findall(r"class='(pressure\d)'", views["pressure"]))
    assert in_mm(views["pressure"], darkest)[0][0] > 0  # a positive My presses on the side of +x
