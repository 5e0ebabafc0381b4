"""What is measured on the concrete's face, against shapely and against figures worked out on paper."""

import numpy as np
import pytest
import shapely
from pytest import approx

from anchorbim.errors import InputError
from anchorbim.mechanics import small_holes
from anchorbim.mechanics.rays import ray_lengths
from tests.design.cases import circle, rectangle
from tests.mechanics.figures import face, placed, placed_face, visible

ELL = [[-400, -300], [600, -300], [600, 100], [150, 100], [150, 500], [-400, 500]]
OPENING = rectangle(-300, -200, -100, 40)


def ell():
    return placed_face(ELL, [OPENING])


def inside(found, count):
    points = placed(np.random.default_rng(0).uniform((-400, -300), (600, 500), (count, 2)))
    return points[shapely.contains_xy(found.shape, *points.T)]


def starts(found, flags):
    """Where the flagged edges start, as indices into the corners of the outline and the opening."""
    corners = placed(ELL + OPENING)
    return sorted(int(np.hypot(*(corners - start).T).argmin()) for start in found.starts[flags])


def test_distances_are_to_the_nearest_point_of_each_edge():
    found = ell()
    points, edges = inside(found, 30), shapely.linestrings(np.stack([found.starts, found.ends], axis=1))
    assert found.distances(points) == approx(shapely.distance(shapely.points(points)[:, None], edges))


def test_a_ray_runs_until_it_first_leaves_the_concrete():
    found = ell()
    points = inside(found, 300)
    directions = np.random.default_rng(1).normal(size=points.shape)
    rays = shapely.linestrings(np.stack([points, points + 1e5 * directions], axis=1))
    lengths = shapely.distance(shapely.points(points), shapely.intersection(rays, found.shape.boundary))
    assert np.allclose(found.ray_lengths(points, directions) * np.hypot(*directions.T), lengths)


def test_a_ray_is_stopped_by_a_corner_and_by_an_edge_that_is_very_near():
    found = face(outline=rectangle(-50, -50, 0.5, 50))
    assert found.ray_lengths(np.zeros((2, 2)), np.array([[-1.0, -1], [1, 0]])) == approx([50, 0.5])


def test_openings_and_notches_have_inner_edges_and_corners_that_point_into_the_concrete():
    found = ell()
    assert starts(found, found.inner) == [2, 3, 6, 7, 8, 9]
    assert starts(found, found.reentrant) == [3, 6, 7, 8, 9]


def test_a_point_on_a_straight_side_is_no_corner():
    found = face(outline=[[-50, -50], [50, -50], [0, 50], [-25, 0]])
    assert (len(found.lengths), found.reentrant.any()) == (4, False)


def test_of_a_curve_only_the_facet_opposite_each_anchor_is_locally_nearest():
    found = face(outline=circle(500, 12), openings=[circle(100, 8, -250, 0), circle(100, 8, 0, -300)])
    points = 300 * np.array([[np.cos(angle), np.sin(angle)] for angle in np.radians([15, 105])])
    nearest = found.locally_nearest(points)
    assert sorted(np.degrees(np.arctan2(*found.normals[nearest & ~found.inner].T[::-1]))) == approx([15, 105])
    for ring in (slice(12, 20), slice(20, 28)):
        distances = found.distances(points)[:, ring]
        assert (nearest[ring] == np.isclose(distances, distances.min(axis=1, keepdims=True)).any(axis=0)).all()
    assert face(edges={"x_max": 100, "y_max": 300}).locally_nearest(np.zeros((1, 2))).sum() == 1


@pytest.mark.parametrize(("eye", "radius"), [((0, 0), 300), ((140, 120), 150), ((-99, -80), 60), ((500, 90), 600)])
def test_the_visible_concrete_is_what_a_straight_line_reaches(eye, radius):
    found, (point,) = ell(), placed([eye])
    visible(found, *point, radius / 3)  # a smaller view must not be reused
    targets = point + np.random.default_rng(2).uniform(-radius, radius, (300, 2))
    lines = shapely.linestrings(np.stack([np.broadcast_to(point, targets.shape), targets], axis=1))
    assert (shapely.contains_xy(visible(found, *point, radius), *targets.T) == found.shape.contains(lines)).all()


def test_a_long_slit_just_before_the_eye_hides_all_that_lies_behind_it():
    found = visible(face(openings=[rectangle(1, -3000, 3, 3000)]), 0, 0, 100)
    assert found.intersection(shapely.box(-100, -100, 100, 100)).area == approx(101 * 200)


def test_a_view_that_is_used_again_holds_out_to_its_corners():
    found = face(openings=[rectangle(190, 185, 195, 195)])
    visible(found, 0, 0, 100)
    assert not visible(found, 0, 0, 200).contains(shapely.Point(198, 198))


@pytest.mark.parametrize(
    ("key", "normal"), [("x_min", (-1, 0)), ("x_max", (1, 0)), ("y_min", (0, -1)), ("y_max", (0, 1))]
)
def test_a_named_edge_is_that_side_alone_and_the_others_are_no_edges(key, normal):
    edges = {key: 120 * sum(normal)}
    assert face(edges=edges).normals.tolist() == [list(normal)]
    holes = [rectangle(x, y, x + 20, y + 20) for x in (-60, 40) for y in (-60, 40)]
    found = face(edges=edges, outline=rectangle(-300, -300, 300, 300), openings=holes)
    assert (found.normals[found.named].tolist(), found.offsets[found.named].tolist()) == ([list(normal)], [120])


@pytest.mark.parametrize("axis", "xy")
def test_edges_in_the_wrong_order_are_refused(axis):
    with pytest.raises(InputError, match="each min must be less"):
        face(edges={f"{axis}_min": 50, f"{axis}_max": -50})


def test_only_a_curve_of_very_many_points_loses_any():
    assert len(face(outline=circle(50, 398)).lengths) == 398
    assert len(face(outline=[*rectangle(-50, -50, 50, 50), [-50, 0]]).lengths) == 4
    many = face(outline=circle(50, 1000))
    assert len(many.lengths) < 200
    assert many.distances(np.zeros((1, 2))).min() >= 50 - 0.02


def test_a_small_hole_stops_a_ray_where_a_free_edge_would_do_the_same_harm():
    found = face(openings=[rectangle(120, -12, 138, 12)])  # 30 across
    origin, ahead = np.zeros((1, 2)), np.array([[2.0, 0]])
    assert found.ray_lengths(origin, ahead) == approx(60)
    assert ray_lengths(found, origin, ahead, hole_reach=2).item() == approx(60 / (2 * 30 / 120))
    assert found.as_free_edges(found.distances(origin)).min() == approx(120 / (2 * 30 / 120))


def test_a_hole_is_never_more_than_a_free_edge_and_beside_the_outline_never_less_than_itself():
    assert small_holes.edge_fraction(np.array([60.0]), np.array([80.0]), small_holes.LIKELY_REACH) == approx(60 / 240)
    assert small_holes.edge_fraction(np.array([60.0]), np.array([10.0]), 2) == approx(1)
    outline = [np.array(rectangle(-900, -900, 0, 900), dtype=float)]
    holes = [np.array(circle(size / 2, 4, -10 - size / 2, y)) for size, y in ((20, -600), (200, 0))]
    assert small_holes.effective_sizes(holes, outline) == approx([100, 200])


def sizes(*holes):
    """Each hole is a centre on a line and a diameter."""
    rings = [placed(circle(size / 2, 4, x)) for x, size in holes]
    return small_holes.effective_sizes(rings, [placed(rectangle(-5e3, -5e3, 5e3, 5e3))]).tolist()


@pytest.mark.parametrize(
    ("holes", "expected"),
    [
        ([(0, 20), (30, 20)], [50, 50]),
        ([(0, 20), (80, 40)], [20 + 0.75 * 90, 40 + 0.75 * 70]),
        ([(0, 20), (50, 20), (130, 20)], [20 + 0.5 * 130, 70, 20 + 0.5 * 130]),
        ([(0, 20), (280, 400)], [20 + 0.25 * 340, 400]),
        ([(0, 20), (300, 400)], [20, 400]),
        ([(0, 170), (833, 170)], [170 + 0.05 * 190] * 2),
    ],
)
def test_a_hole_grows_towards_the_length_of_its_row_as_firmly_as_the_weakest_gap_joins_it(holes, expected):
    assert sizes(*holes) == approx(expected)
