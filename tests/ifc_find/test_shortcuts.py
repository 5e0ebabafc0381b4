"""What is worked out in plain floats for boxes and prisms agrees with meshes, polygons and the general measurer."""

import random
from types import SimpleNamespace

import numpy as np
import pytest
import shapely

from anchorbim.ifc.detect.scene import Scene
from anchorbim.ifc.geometry.placement import IDENTITY, Placement, Z, unit
from anchorbim.ifc.geometry.profile import Profile, circle
from anchorbim.ifc.geometry.rectangle import Rectangle
from anchorbim.ifc.geometry.shapes import Polyhedron, Prism
from anchorbim.ifc.geometry.solid import Slicer, Solid, box
from anchorbim.ifc.measure.box_host import box_concrete
from anchorbim.ifc.measure.concrete import AnchorPlacement, ConcreteMeasurer
from anchorbim.ifc.measure.records import face_region
from anchorbim.ifc.reading.parts import Body, Contents

SQUARE = np.array([(-1.0, -1), (1, -1), (1, 1), (-1, 1)])
CHANNEL = np.array([(0.0, 0), (80, 0), (80, 10), (10, 10), (10, 90), (80, 90), (80, 100), (0, 100)])
PROFILES = [[SQUARE * (50, 20)], [CHANNEL], [SQUARE * 50, SQUARE * 40], [circle(40), circle(30)]]


def any_direction(chance):
    return unit([chance.gauss(0, 1) for _ in range(3)])


def in_plan(chance):
    return chance.choice([(1.0, 0.0, 0.0), (0.0, -1.0, 0.0), unit((chance.gauss(0, 1), chance.gauss(0, 1), 0.0))])


def test_a_rectangle_measures_as_its_polygon():
    chance = random.Random(1)
    for _ in range(40):
        sizes = sorted((chance.uniform(1, 300), chance.uniform(1, 300)))
        axes = Placement.facing(chance.choice([Z, (0.0, 0.0, -1.0)]), (30.0, -50.0, 0.0), in_plan(chance))
        corners = axes.in_plan((SQUARE * chance.sample(sizes, 2) / 2).tolist())
        rectangle, polygon = Rectangle.of(corners), shapely.Polygon(corners)
        point = shapely.Point(chance.uniform(-100, 150), chance.uniform(-200, 100))
        distance = polygon.exterior.distance(point) * (-1 if polygon.contains(point) else 1)
        measured = *rectangle.size, *rectangle.centre, rectangle.distance(point.x, point.y)
        assert measured == pytest.approx((*sizes, 30, -50, distance))
    skewed, tapered = [(0, 0), (90, 0), (90.01, 50), (0.01, 50)], [(0, 0), (90, 0), (89.99, 50), (0.01, 50)]
    assert not any(map(Rectangle.of, (skewed, tapered, [(0, 0), (90, 0), (0, 50), (90, 50)], [(0, 0)] * 4)))


def test_a_prism_is_cut_from_the_side_as_its_mesh():
    chance, missed = random.Random(2), 0
    for _ in range(40):
        prism = Prism(Profile(chance.choice(PROFILES)), 120.0)
        placement = Placement.facing(any_direction(chance), (500.0, 0.0, 70.0))
        solid = Solid(prism, placement)
        frame = Placement.facing(placement.direction(in_plan(chance)), solid.centre, any_direction(chance))
        ours, theirs = Slicer(solid, frame), Slicer(Solid(Polyhedron(prism.mesh), placement), frame)
        assert (ours.levels, ours.upright) == (pytest.approx(theirs.levels, abs=1e-6), theirs.upright)
        level = chance.uniform(ours.low - 5, ours.high + 5)
        pieces = [shapely.Polygon(one.corners) for one in ours.rectangles(level) or ()]
        for section in (ours.section(level), ours.common_section(level), *filter(None, [shapely.MultiPolygon(pieces)])):
            assert shapely.symmetric_difference(section, theirs.section(level), grid_size=1e-6).area < 0.01
        for x, y in ((chance.uniform(-80, 80), chance.uniform(-80, 80)) for _ in range(5)):
            spans, may_meet = theirs.spans(x, y), solid.may_meet(frame.point((x, y, 0.0)), frame.z)
            assert np.ravel(ours.spans(x, y)) == pytest.approx(np.ravel(spans), abs=1e-6)
            assert may_meet or not spans
            missed += not may_meet
    assert missed > 40


def test_a_lone_box_of_concrete_is_measured_as_any_other():
    chance, plain = random.Random(3), []
    for _ in range(80):
        turned = Placement.facing(Z, (chance.uniform(-100, 100), 0.0, 0.0), in_plan(chance))
        cuts = []
        for _ in range(chance.choice([0, 1, 2])):
            x, y = chance.uniform(-900, 700), chance.uniform(-900, 700)
            bottom, top = chance.choice([(-300, 0), (-310, 10), (-310, 10), (-200, 0), (-300, -100)])
            cuts.append(box((x, y, bottom), (x + 300, y + 200, top)).placed(turned))
        solid = box((-900, -800, -300), (chance.uniform(100, 900), 900, 0)).placed(turned).less(cuts)
        host = Body(solid, SimpleNamespace(global_id="host"), "concrete", bulky=True)
        scene = Scene(Contents(bodies=[host]))
        placement = AnchorPlacement(IDENTITY, SQUARE * (100, 60), (host,), 16, 1, False, SQUARE * 150)
        if found := box_concrete(scene, placement, None):
            measurer = ConcreteMeasurer(scene, placement, chance.choice([80, 250, 400]))
            concrete = measurer.measure(chance.choice(["edge", "monolithic"]))
            assert (found.face, measurer.behind_plate(concrete)) == (face_region(concrete.face), None)
            expected = concrete.thickness.least, concrete.edge_distance, concrete.surface_edge_distance
            measured = found.thickness, found.edge_distance, found.surface_edge_distance
            assert measured == pytest.approx(expected, abs=0.006)
            plain.append(len(cuts))
    assert set(plain) == {0, 1, 2}
