"""Squares around anchors, cut to the concrete. The figures are drawn in the squares' axes, which lie askew."""

import numpy as np
import pytest
import shapely
from pytest import approx

from anchorbim.mechanics.areas import Projection, Squares
from anchorbim.mechanics.overlap_areas import OverlapAreas
from tests.design.cases import rectangle
from tests.mechanics.figures import ANGLE, face, turned

POINTS, SIZES = [(100, 300), (220, 360), (700, 330)], [1, 0.5, 1]
SLAB = rectangle(-2000, -2000, 2000, 2000)
CUT = [[-2000, -2000], [2000, -2000], [2000, 2000], [1650, 2000], [-2000, -1650]]  # along y = x + 350


def projection(outline=SLAB, openings=(), points=POINTS, sizes=SIZES, own=3):
    """Half a square's side is 100 times its size."""
    found = face(turned(points), outline=turned(outline).tolist(), openings=[turned(o).tolist() for o in openings])
    near = np.flatnonzero(found.distances(turned(points)).min(axis=0) < 150).tolist()
    return Projection(Squares(found, near, turned(points), sizes, own, 100), ANGLE)


def drawn(regions):
    return shapely.union_all([shapely.Polygon(each.outline, each.openings) for each in regions])


@pytest.mark.parametrize(
    ("outline", "area", "bounds"),
    [
        (SLAB, 200 * 200 + 100 * 100 - 30 * 90, (0, 200, 270, 410)),
        (rectangle(40, 230, 2000, 2000), 160 * 170 + 100 * 100 - 30 * 90, (40, 230, 270, 410)),
        (rectangle(-2000, -2000, 750, 380), 200 * 180 + 70 * 70, (0, 200, 270, 380)),
        (CUT, 200 * 200 + 100 * 100 - 30 * 90 - 50 * 50 / 2, (0, 200, 270, 410)),
    ],
)
def test_the_area_of_a_group_is_the_union_of_its_squares_within_the_concrete(outline, area, bounds):
    found = projection(outline)
    assert (found.area((0, 1), 100), *found.bounds((0, 1), 100)) == approx((area, *bounds))
    shape = drawn(found.regions((0, 1), 100))
    assert shape.area == approx(area, rel=1e-3) and shape.contains(shapely.multipoints(turned(POINTS[:2])))


def test_an_opening_takes_its_own_area_and_what_it_hides():
    """Seen from the anchor, it spreads from 20 at a distance of 50 to 40 at the square's side."""
    found = projection(openings=[rectangle(750, 320, 760, 340)])
    assert (found.area((2,), 100), found.own_areas(100)[2]) == approx([200 * 200 - 30 * 50] * 2)


def test_a_square_along_the_plates_axes_is_drawn_by_its_corners_unless_a_part_is_missing():
    points = np.array([(10.0, 20), (60, 70)])
    found = Projection(Squares(face(points), [], points, [1, 1], 2, 100), 0)
    assert found.regions((0,), 100)[0].outline == ((-90, -80), (110, -80), (110, 120), (-90, 120))
    assert drawn(found.regions((0, 1), 100)).area == 250 * 250 - 2 * 50 * 50


def test_the_centroid_weighs_each_anchor_by_its_square():
    assert projection().centroid((0, 1)) == approx((100 + 120 / 5, 300 + 60 / 5))


@pytest.mark.parametrize(("sizes", "limit"), [([1, 1], 70), ([1, 3], 35), ([0.5, 0.5], 140)])
def test_a_pair_parts_where_its_squares_cease_to_overlap(sizes, limit):
    found = projection(points=[(-500, 300), (-480, 440)], sizes=sizes)
    assert [found.overlapping(limit + step)[0, 1] for step in (-0.5, 0.5)] == [False, True]
    assert found.span >= limit - 1e-9


@pytest.mark.parametrize(("outline", "lost"), [(SLAB, 0), (CUT, 50 * 50 / 2)])
def test_an_anchors_own_area_ends_half_way_to_each_of_our_other_anchors(outline, lost):
    two, found = (projection(outline, (), [(100, 300), (220, 300), (100, 220)], [1, 1, 1], own) for own in (2, 3))
    assert (two.own_areas(100)[0], found.own_areas(100)[0]) == approx((160 * 200 - lost, 160 * 140 - lost))
    assert drawn(found.own_region(0, 100)).area == approx(160 * 140 - lost, rel=1e-3)


def test_the_unions_of_boxes_come_from_one_partition():
    areas = OverlapAreas.of_boxes([(1, 2, 5, 5), (4, 3, 9, 7), (20, 2, 21, 4)])
    assert [areas.area(each) for each in ([0], [1], [0, 1], [1, 2], [0, 1, 2])] == approx([12, 20, 30, 22, 32])


def test_an_opening_takes_the_far_corner_of_a_square():
    points = turned([(0, 0)])
    found = face(points, openings=[turned(rectangle(90, 90, 300, 300)).tolist()])
    assert Projection(Squares(found, range(4), points, [1], 1, 100), ANGLE).area((0,), 100) == approx(
        200 * 200 - 10 * 10
    )


@pytest.mark.parametrize(
    ("outline", "is_narrow"),
    [
        (rectangle(40, 230, 2000, 2000), False),
        (rectangle(40, 230, 2000, 420), True),
        (CUT, False),
        ([(-100, 250), (2000, 250), (1650, 2000)], True),
    ],
)
def test_it_takes_three_straight_edges_or_two_skew_ones_to_make_a_member_narrow(outline, is_narrow):
    assert projection(outline).may_be_narrow == is_narrow
