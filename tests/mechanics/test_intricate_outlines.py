"""The quick ways for outlines with many edges, against the plain ones."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from anchorbim.errors import InputError
from anchorbim.mechanics import pattern
from anchorbim.mechanics.areas import Projection, Squares
from anchorbim.mechanics.common_areas import CommonAreas
from anchorbim.mechanics.face import face_of
from anchorbim.mechanics.fronts import fronts_of
from anchorbim.mechanics.rays import ray_lengths
from anchorbim.mechanics.shapes import rotation
from anchorbim.mechanics.sight import hiding_edges
from anchorbim.records.case import Concrete
from tests.design.cases import rectangle
from tests.mechanics.figures import face, visible

ORIGIN = np.zeros((1, 2))
HOLE = [(150, -40), (230, -40), (230, 60), (150, 60)]


def star(radii):
    angles = np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
    return (np.column_stack([np.cos(angles), np.sin(angles)]) * np.array(radii)[:, None]).tolist()


@pytest.fixture(scope="module")
def jagged():
    return face(outline=star(np.random.default_rng(1).uniform(300, 700, 60)), openings=[HOLE])


def test_common_areas_are_those_of_the_cut_shapes(jagged):
    random = np.random.default_rng(2)
    corners = [np.array(star(random.uniform(20, 400, 4))) + random.uniform(-700, 700, 2) for _ in range(30)]
    corners = np.array([*corners, HOLE[::-1], [(0, 0)] * 4])
    cut = shapely.intersection(shapely.polygons(corners[:-1]), jagged.shape)
    assert CommonAreas(jagged.rings).of(*corners.T) == approx([*shapely.area(cut), 0], abs=1e-6)


@pytest.mark.parametrize("count", [3, 200])
def test_rays_from_the_same_points_are_those_with_origins_of_their_own(jagged, count):
    """Some go exactly through corners."""
    points = np.array([(30.0, 60), (-100, 20), (260, 0)])
    directions = np.array([*star([2] * count), (-1, 0), *(jagged.starts[-count:] - points[0])])
    single = [jagged.ray_lengths(np.tile(point, (len(directions), 1)), directions) for point in points]
    assert ray_lengths(jagged, points, directions) == approx(np.array(single))


def test_only_an_edge_that_faces_away_hides_concrete():
    holed = face(outline=star([2000] * 4), openings=[HOLE])
    notched = face(outline=[(-900, -900), (900, -900), (900, 900), (0, 800), (-900, 900)])
    views = (holed, 160.0), (holed, 150.0), (notched, 2e3)
    assert [hiding_edges(each, ORIGIN, np.array([radius])).sum() for each, radius in views] == [1, 0, 0]


@pytest.mark.parametrize("count", [5, 64])
def test_areas_that_are_measured_together_are_those_of_the_cut_squares(jagged, count):
    """At the first angle, the first square's side lies on a side of the hole. 64 anchors do not fit one integer."""
    random = np.random.default_rng(3)
    points, sizes = random.uniform(-140, 140, (count, 2)).round(-1), [1, *random.uniform(0.5, 1.2, count - 1)]
    points[0] = 0, 0
    squares = Squares(jagged, range(64), points, sizes, 1, 400 if count == 5 else 150)
    trials = [(Projection(squares, 0), 150), (Projection(squares, 0.6), 400 if count == 5 else 140)]
    squares.measure(trials)
    for projection, c_cr in trials:
        turn = rotation(projection.angle)
        boxes = shapely.transform(shapely.box(*np.array(projection.boxes(c_cr)).T), lambda each, t=turn: each @ t.T)
        for members in ((0,), (1, 2), (0, 3, count - 1)):
            union = shapely.union_all([boxes[each] & visible(jagged, *points[each], 2 * c_cr) for each in members])
            corners = shapely.get_coordinates(union) @ turn
            expected = union.area, *corners.min(axis=0), *corners.max(axis=0)
            assert (projection.area(members, c_cr), *projection.bounds(members, c_cr)) == approx(expected, abs=0.02)
        assert Projection(squares, projection.angle).area((1, 2), c_cr) == projection.area((1, 2), c_cr)


def test_a_line_of_sight_that_grazes_two_corners_hides_no_more_than_lies_behind_them():
    """The notch and the hole take 200 × 100 and 50 × 150. With their shadows, that is 57,500 of 700 × 750."""
    turn = rotation(-math.pi / 4)
    corners = (-400, -300, 300, 450), (-450, -150, -300, 50), (-250, -200, -200, -50)
    outline, *openings = ((np.array(rectangle(*each), dtype=float) @ turn).tolist() for each in corners)
    points = np.array([(-200.0, 50), (50, 100)]) @ turn
    squares = Squares(face(points, outline=outline, openings=openings), range(12), points, [1.5, 1], 2, 600)
    assert Projection(squares, math.pi / 4).area((0,), 400) == approx(700 * 750 - 57_500)


def test_the_ends_of_each_bundle_of_angles_give_the_least_area():
    bundles = [math.radians(middle + off) for middle in (-30, 5, 20) for off in (0.3, -0.5, 0, 0.6, -0.1)]
    kept = pattern.thinned(bundles)
    assert np.degrees(kept) == approx([-30.5, -29.4, 4.5, 5.6, 19.5, 20.6])
    assert pattern.thinned([]) == []
    assert len(pattern.thinned(np.radians(np.arange(0, 20, 1.01)).tolist())) == 20
    strip = face(outline=[(-3000, -200), (3000, -250), (3000, 300), (-3000, 300)], openings=[HOLE])
    anchors = np.array([(0.0, 0.0), (-200.0, 100.0)])
    squares = Squares(strip, range(8), anchors, [1, 1], 2, 400)
    areas = {each: Projection(squares, each).area((0, 1), 400) for each in bundles}
    assert min(areas[each] for each in kept) == min(areas.values())


def test_cases_share_a_face_only_if_its_edges_and_anchors_are_the_same():
    concrete = Concrete(strength="C25/30", thickness=200, outline=star([900] * 5))
    shared = face_of(concrete, ORIGIN)
    assert face_of(concrete.model_copy(update={"thickness": 300}), ORIGIN) is shared
    assert face_of(concrete, ORIGIN + 1) is not shared
    for change in ({"openings": [HOLE]}, {"outline": star([800] * 5)}, {"edges": {"x_max": 100}}):
        assert face_of(Concrete.model_validate(concrete.model_dump() | change), ORIGIN) is not shared


def test_too_many_near_edges_are_refused_but_far_ones_are_not():
    saw = face(outline=star([500, 600] * 1001))
    with pytest.raises(InputError, match="2,002 edges within 700 mm of the anchors, and no more than 2,000"):
        fronts_of(saw, ORIGIN, 700)
    assert not len(fronts_of(saw, ORIGIN, 400).c1)
