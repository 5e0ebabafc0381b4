"""What is read directly agrees with ifcopenshell's default kernel."""

from math import pi

import ifcopenshell.geom
import numpy as np
import pytest
import shapely

from anchorbim.ifc.geometry.index import BoxIndex
from anchorbim.ifc.geometry.mesh import Mesh
from anchorbim.ifc.geometry.placement import IDENTITY, Placement, unit
from anchorbim.ifc.geometry.shapes import Polyhedron
from anchorbim.ifc.geometry.solid import Slicer, Solid
from anchorbim.ifc.reading.elements import ElementReader
from anchorbim.ifc.reading.parts import Contents
from anchorbim.ifc.step.source import open_model
from tests.ifc_find.builder import Site
from tests.ifc_find.expect import near
from tests.ifc_find.shapes import Bent, Extrusion, block, polygon, rectangle

TURNED = ((0.6, 0.8, 0), (0, 0, 1), (0.8, -0.6, 0))


def profile(site, letter, *sizes):
    position = site.new("IfcAxis2Placement2D", site.point((30, 10)), site.direction((3, 4)))
    return site.new(f"Ifc{letter}ProfileDef", "AREA", None, position, *(size / site.mm for size in sizes))


def prism(letter, *sizes):
    return lambda site: [site.extruded(profile(site, letter, *sizes), 0, 400, (10, 20, 30), TURNED)]


def outlined(site, curve):
    return [site.extruded(site.new("IfcArbitraryClosedProfileDef", "AREA", None, curve), 0, 300)]


def composite_curve(site):
    site.units.Units += (site.new("IfcSIUnit", None, "PLANEANGLEUNIT", None, "RADIAN"),)
    circle = site.new("IfcCircle", site.axes2((0, 0)), 200 / site.mm)
    trims = [[site.new("IfcParameterValue", angle)] for angle in (pi / 2, 0.0)]
    arc = site.new("IfcTrimmedCurve", circle, *trims, False, "PARAMETER")
    corner = site.polyline([(0, 200), (-100, -100), (200, 0)], closed=False)
    segments = [site.new("IfcCompositeCurveSegment", "CONTINUOUS", *one) for one in ((False, arc), (True, corner))]
    return outlined(site, site.new("IfcCompositeCurve", segments, False))


def indexed_curve(site):
    points = site.new(
        "IfcCartesianPointList2D", (np.array([(0, 0), (300, 0), (380, 100), (300, 250)]) / site.mm).tolist()
    )
    segments = [site.new("IfcLineIndex", (1, 2)), site.new("IfcArcIndex", (2, 3, 4)), site.new("IfcLineIndex", (4, 1))]
    return outlined(site, site.new("IfcIndexedPolyCurve", points, segments))


def oblique(site):
    item = site.item(block(0, 0, 300, 200, 0, 250))
    item.ExtrudedDirection = site.direction((0.3, 0.2, -1))
    return [item]


def clipped(agreement, bounded):
    def build(site):
        plane = site.new("IfcPlane", site.axes3((100, 100, 100), TURNED))
        boundary = (site.axes3((0, 0, -50)), site.polyline(rectangle(-50, 50, 350, 150))) if bounded else ()
        space = site.new(
            "IfcPolygonalBoundedHalfSpace" if bounded else "IfcHalfSpaceSolid", plane, agreement, *boundary
        )
        return [site.new("IfcBooleanClippingResult", "DIFFERENCE", site.item(block(0, 0, 300, 200, 0, 250)), space)]

    return build


def boolean(operator):
    operands = (block(0, 0, 300, 200, 0, 250), Extrusion(150, -100, 200, (150, 100, 150), TURNED))
    return lambda site: [site.new("IfcBooleanResult", operator, *map(site.item, operands))]


def mapped(kind, **operator):
    def build(site):
        source = site.new(
            "IfcRepresentationMap",
            site.axes3((10, 20, 30), TURNED),
            site.representation(prism("LShape", 200, 100, 30)(site)),
        )
        named = {key: site.direction(one) if isinstance(one, tuple) else one for key, one in operator.items()}
        return [
            site.new(
                "IfcMappedItem",
                source,
                site.new(f"IfcCartesianTransformationOperator{kind}", LocalOrigin=site.point((50, 0, 9)), **named),
            )
        ]

    return build


def triangles_without_shared_points(site):
    points, faces = block(0, 0, 300, 200, 0, 250).faces()
    corners = [points[loop[i]] / site.mm for [loop] in faces for i in (0, 1, 2, 0, 2, 3)]
    indices = (np.arange(len(corners)).reshape(-1, 3) + 1).tolist()
    return [
        site.new(
            "IfcTriangulatedFaceSet",
            site.new("IfcCartesianPointList3D", np.array(corners).tolist()),
            CoordIndex=indices,
        )
    ]


def revolved(at, direction, angle, *shape):
    def items(site):
        site.units.Units += (site.new("IfcSIUnit", None, "PLANEANGLEUNIT", None, "RADIAN"),)
        axis = site.new("IfcAxis1Placement", site.point(at), site.direction(direction))
        return [site.new("IfcRevolvedAreaSolid", profile(site, *shape), site.axes3(), axis, angle)]

    return items


ITEMS = {
    "rectangle": prism("Rectangle", 300, 200),
    "rounded": prism("RoundedRectangle", 300, 200, 40),
    "hollow": prism("RectangleHollow", 300, 200, 30),
    "circle": prism("Circle", 150),
    "tube": prism("CircleHollow", 150, 40),
    "ellipse": prism("Ellipse", 200, 120),
    "I": prism("IShape", 200, 300, 30, 40),
    "L": prism("LShape", 300, 200, 40),
    "U": prism("UShape", 300, 200, 30, 40),
    "C": prism("CShape", 300, 200, 30, 70),
    "T": prism("TShape", 300, 200, 30, 40),
    "Z, by the kernel": prism("ZShape", 300, 120, 30, 40),
    "bent": revolved((-300, 0, 0), (0, 1, 0), 1.0, "Rectangle", 100, 150),
    "bent tube": revolved((200, 300, 0), (-1, 1, 0), 2.0, "RectangleHollow", 100, 150, 10),
    "revolved, by the kernel": revolved((-300, 0, 0), (0, 1, 0), 2 * np.pi, "Rectangle", 100, 150),
    "composite curve": composite_curve,
    "indexed curve": indexed_curve,
    "oblique": oblique,
    **{f"clipped {a} {b}": clipped(a, b) for a in (True, False) for b in (True, False)},
    **{operator: boolean(operator) for operator in ("DIFFERENCE", "UNION", "INTERSECTION")},
    "turned map": mapped("3D", Axis1=(0, 1, 0), Axis2=(0, 0, 1), Axis3=(1, 0, 0)),
    "mirrored map": mapped("3D", Axis1=(1, 0, 0), Axis2=(0, -1, 0), Axis3=(0, 0, 1)),
    "scaled map": mapped("3D", Scale=1.5),
    "stretched map": mapped("3DnonUniform", Scale=1.5, Scale2=1.0, Scale3=2.0),
    "triangles": triangles_without_shared_points,
    "swept disc": lambda _: [Bent([(0, 0, 0), (300, 0, 200)], 60)],
}


def by_kernel(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-linear-deflection", 1e-4)
    shape = ifcopenshell.geom.create_shape(settings, element)
    faces = np.array(shape.geometry.faces).reshape(-1, 3).tolist()
    return Solid(
        Polyhedron(Mesh.of_loops(np.array(shape.geometry.verts).reshape(-1, 3) * 1000, faces, range(len(faces))))
    )


def assert_same_sections(solids, expected, tolerance):
    for normal in ((0.0, 0.0, 1.0), unit((1, 2, 0.5))):
        frame = Placement.facing(normal, expected.centre)
        theirs = Slicer(expected, frame)
        for level in np.linspace(theirs.low, theirs.high, 6)[1:-1] + 0.37:
            ours = shapely.union_all([Slicer(solid, frame).section(level) for solid in solids])
            assert ours.symmetric_difference(theirs.section(level)).area <= tolerance * ours.length + 1


def read_directly(model):
    contents = Contents()
    ElementReader(model, IDENTITY, contents).read(lambda _: None)
    assert not [failure for failure in contents.failures if failure.reason]
    return contents


@pytest.mark.parametrize("name", ITEMS)
def test_an_item_has_the_kernels_sections(plain, name):
    plain.move(np.array([1000.0, 2000, 300]), plain.axes)
    plain.add("IfcBuildingElementProxy", name, ITEMS[name](plain))
    model = plain.open()
    solids = [body.solid for body in read_directly(model).bodies]
    expected = by_kernel(model.file.by_type("IfcBuildingElementProxy")[0])
    assert_same_sections(solids, expected, 0.6 if name == "swept disc" else 0.2)


def test_a_bent_tube_has_the_volume_of_its_wall(plain):
    plain.add("IfcBeam", "B", ITEMS["bent tube"](plain))
    [body] = read_directly(plain.open()).bodies
    by_pappus = (100 * 150 - 80 * 130) * 2.0 * (500 - 40) / 2**0.5  # the profile is centred on (30, 10)
    assert abs(body.solid.shape.mesh.volume) == pytest.approx(by_pappus, rel=1e-3)


def test_openings_and_faces_with_holes_have_the_kernels_sections(site):
    site.move(np.array([1000.0, 2000, 300]), site.axes)
    body = block(-500, -500, 500, 500, -300, 0, holes=[polygon(200, 7, (200, 200))])
    site.add(
        "IfcSlab",
        "S",
        [body],
        cuts=[block(-600, -100, 0, 100, -100, 50), Extrusion(150, -900, 900, (0, 0, -150), TURNED)],
    )
    model = site.open()
    assert_same_sections([read_directly(model).bodies[0].solid], by_kernel(model.file.by_type("IfcSlab")[0]), 0.2)


@pytest.mark.parametrize("name", ["schep_revit2014_structure_shifted", "tekla2019_precast_hall", "schep_hicad_railing"])
def test_real_elements_with_cuts_have_the_kernels_sections(shared, name):
    solids = {}
    for body in read_directly(open_model(shared / "models/real" / f"{name}.ifc")).bodies:
        solids.setdefault(body.part, []).append(body.solid)
    cut = [part for part, own in solids.items() if own[0].cuts and len(own[0].cuts) < 12]
    assert len(cut) > 10
    for part in cut[:: len(cut) // 10]:
        assert_same_sections(solids[part], by_kernel(part.entity), 0.5)


def test_a_shell_inside_another_is_a_void(tmp_path):
    site = Site(tmp_path, 1, style="brep")
    outer, inner = (
        site.item(shape).Outer for shape in (block(0, 0, 300, 300, 0, 300), block(100, 100, 200, 200, 100, 200))
    )
    site.add("IfcSlab", "S", [site.new("IfcFacetedBrepWithVoids", outer, [inner])])
    [body] = read_directly(site.open()).bodies
    frame = Placement(tuple(site.origin), *map(tuple, site.axes))
    assert np.ravel(Slicer(body.solid, frame).spans(150, 150)) == near([0, 100, 200, 300])


def test_a_leaky_mesh_still_has_its_section():
    points, faces = block(0, 0, 300, 200, 0, 100).faces()
    mesh = Mesh.of_loops(points, [loop for [loop] in faces[1:]], range(5))
    assert mesh.section(50).area == near(300 * 200)


@pytest.mark.parametrize("count", [50, 5000])
def test_the_index_finds_what_comparing_all_boxes_finds(count):
    low = np.random.default_rng(count).uniform(0, (1e4, 2e3, 1e4), (count, 3))
    boxes = np.stack((low, low + 900), axis=1)
    index = BoxIndex(boxes)
    expected = [np.flatnonzero(((boxes[:, 0] <= b) & (boxes[:, 1] >= a)).all(axis=1)).tolist() for a, b in boxes[:20]]
    assert index.within_each(boxes[:20]) == [index.within(*map(tuple, box)) for box in boxes[:20]] == expected
