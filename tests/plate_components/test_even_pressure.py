"""The largest part of an area that is centred on a point."""

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity

from anchorbim.mechanics.contact_area import ContactArea
from anchorbim.mechanics.even_pressure import centred_part

SQUARE = shapely.box(0, 0, 100, 100)
SHAPES = {
    "rectangle": shapely.box(-20, 0, 130, 100),
    "channel": SQUARE - shapely.box(8, 12, 100, 88),
    "tube": SQUARE - shapely.box(20, 10, 90, 90),
    "two pieces": SQUARE - shapely.box(30, 0, 60, 100),
    "disc": shapely.Point(50, 50).buffer(50, 4),
}


def test_near_a_corner_it_is_a_triangle_three_times_as_long_and_wide_as_the_point_is_far():
    assert centred_part(ContactArea.of(SQUARE), 25, 8).area == approx(75 * 24 / 2)


@pytest.mark.parametrize("name", SHAPES)
def test_what_a_straight_cut_leaves_is_found_again_from_its_centroid(name):
    random = np.random.default_rng(0)
    for _ in range(40):
        shape = affinity.rotate(SHAPES[name], random.uniform(0, 360), (0, 0))
        cutter = shapely.box(random.uniform(-70, 40), -500, 500, 500)
        part = shape & affinity.translate(
            affinity.rotate(cutter, random.uniform(0, 360), (0, 0)), *shape.centroid.coords[0]
        )
        if part.area > 1:
            area, (a, b, c) = centred_part(ContactArea.of(shape), *part.centroid.coords[0])
            assert area == approx(part.area, rel=1e-6)
            assert ContactArea.of(shape).pressed_moments(a, b, c)[0] == approx(part.area, rel=1e-4)
            assert a + b * part.centroid.x + c * part.centroid.y == approx(-1)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("y", [100, 101])
def test_a_point_on_the_hull_or_beyond_it_is_left_next_to_nothing(name, y):
    assert 0 < centred_part(ContactArea.of(SHAPES[name]), 50, y).area < 0.01
