import math

import numpy as np
import pytest
import shapely
from pytest import approx

from anchorbim.errors import InputError
from anchorbim.mechanics import pattern, shapes
from tests.design.cases import rectangle
from tests.mechanics.figures import ANGLE, placed

ELL = [[0, 0], [0.6, 0], [0.6, 0.1], [0.1, 0.1], [0.1, 0.5], [0, 0.5]]


@pytest.mark.parametrize("first", range(6))
@pytest.mark.parametrize("way", [1, -1])
def test_rings_have_the_material_on_their_left_wherever_they_start(first, way):
    outline, hole = placed(np.roll(ELL, first, axis=0)[::way]), placed(rectangle(0.02, 0.02, 0.05, 0.05)[::way])
    assert [shapely.LinearRing(ring).is_ccw for ring in shapes.rings(shapely.Polygon(outline, [hole]))] == [True, False]


def test_an_outline_that_crosses_itself_is_refused_even_if_it_has_an_area():
    with pytest.raises(InputError, match="here"):
        shapes.polygon([[0, 0], [90, 60], [90, 0], [0, 10]], "here")


def test_regions_are_given_to_a_hundredth_without_slivers_or_a_closing_point():
    parts = [shapely.Polygon([(0, 0), (1.2345, 0), (0, 5)]), shapely.box(9, 9, 9.0001, 9.0001), shapely.Point(7, 7)]
    (region,) = shapes.regions(shapely.GeometryCollection(parts))
    assert np.array(region.outline).tolist() == [[0, 0], [1.23, 0], [0, 5]]


def test_turned_axes_see_a_turned_vector_along_x():
    assert np.array([3, 4]) @ shapes.rotation(math.atan2(4, 3)) == approx((5, 0))


@pytest.mark.parametrize(("limit", "area"), [(5, 0), (6, 0.25), (9, 4), (13, 11), (15, 12)])
def test_a_rectangle_is_clipped_by_a_line(limit, area):
    corners = [(3.0, 1.0), (7.0, 1.0), (7.0, 4.0), (3.0, 4.0)]
    # The line x + 2 y = limit cuts off triangles with sides of 2 to 1.
    assert shapes.convex_area(shapes.clipped(corners, -limit / 10, 0.1, 0.2)) == approx(area)


def grid(columns, rows):
    return [[100 * column, 70 * row] for column in range(columns) for row in range(rows)]


@pytest.mark.parametrize(
    ("anchors", "angles"),
    [
        (placed([[0, 0]]), []),
        (grid(3, 2), [0]),
        (placed(grid(2, 1)), [ANGLE]),
        (placed(grid(3, 2)), [ANGLE]),
        (placed([[0, 0], [300, 0], [100, 40], [250, 40]]), [ANGLE]),
        ([[100, 0], [-50, 50 * 3**0.5], [-50, -50 * 3**0.5]], [-math.pi / 6, 0, math.pi / 6]),
    ],
)
def test_the_axes_are_those_of_the_tightest_rectangles(anchors, angles):
    assert sorted(pattern.axes(np.array(anchors, dtype=float))) == approx(angles)


def test_a_rectangle_that_is_only_a_little_tighter_is_the_only_one():
    # Around a triangle all three have one area, and the millimetre of play then prefers the shortest perimeter.
    assert pattern.axes(np.array([[0, 0], [100, 0], [50, 90.0]])) == approx([0])


def test_a_square_turned_by_a_right_angle_is_the_same_square():
    assert pattern.distinct_angles([0.3, 0.3 + math.pi / 2, 0.1, 0.3 - math.pi, 0.2]) == approx([0.3, 0.1, 0.2])


def test_anchors_within_a_millimetre_stand_in_one_row():
    assert pattern.gaps([61.05, 10, 60, 10.95]) == approx([49.05, 1.05])


@pytest.mark.parametrize(
    ("points", "spacing"),
    [
        ([(5, 5)], 0),
        ([(0, 0), (80, 0)], 80),
        ([(0, 0), (60, 0), (200, 0)], 100),
        (grid(3, 2), 85),
        ([(0, 0), (30, 40), (90, 120)], 200 / 3),
    ],
)
def test_the_mean_spacing_is_that_of_the_gaps_or_of_the_nearest_anchors(points, spacing):
    assert pattern.mean_spacing(tuple(map(tuple, points))) == approx(spacing)


@pytest.mark.parametrize(
    ("anchors", "expected"),
    [
        (grid(1, 1), (1, 1)),
        (grid(4, 2), (2, 4)),
        (grid(3, 3)[:4] + grid(3, 3)[5:], (3, 3)),
        (grid(3, 3)[1:], None),
        (grid(2, 2)[1:], None),
    ],
)
def test_only_a_full_grid_or_a_ring_of_eight_is_a_grid(anchors, expected):
    assert pattern.grid(placed(anchors), [0.1, ANGLE]) == expected
    assert pattern.grid(np.array(anchors) + 500.0, []) == expected
