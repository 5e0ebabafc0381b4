"""Which groups of anchors are tried in tension and pry-out, and what is measured on each. Squares are 300 wide."""

import math

import numpy as np
import pytest
from pytest import approx

from anchorbim.codes.breakouts.candidates import GroupGeometry
from anchorbim.codes.breakouts.groups import Groups
from anchorbim.codes.breakouts.layout import AnchorLayout
from tests.design.cases import SQUARE, circle, rectangle, situation
from tests.mechanics.figures import placed, turned

OURS, THEIRS = [[-200, 0], [-100, 0], [0, 0]], [[200, 0], [300, 0], [400, 0]]
PULL = {"n": 30, "at": [-100, 0]}


def pulling(anchors, *loads, h_ef=100):
    """A neighbour. Each load is the pull on each of its anchors, and may act with any of ours."""
    forces = [{"name": str(load), "forces": [[n, 0, 0] for n in load]} for load in loads]
    return {"id": str(anchors), "anchors": anchors, "h_ef": h_ef, "loads": forces}


def layout(anchors, load, *neighbours, in_shear=False, **options):
    return AnchorLayout(situation(anchors, load, unit_loads=False, top={"neighbours": neighbours}, **options), in_shear)


def groups(*args, **options):
    return Groups(layout(*args, **options), 150, narrow=True, spaced=True)


def by_members(found, values):
    return {
        found.candidates[index].members: value for index, value in zip(found.index[:, 0], values[:, 0], strict=True)
    }


def test_the_whole_group_is_tried_and_each_cluster_that_stands_apart():
    found = groups([[0, 0], [100, 0], [600, 0]], {"n": 30, "at": [700 / 3, 0]}, edges={"x_min": -120})
    assert {each.members: each.geometry for each in found.candidates} == {
        (0, 1, 2): approx(
            GroupGeometry(150, 670 * 300, 120, 700 / 3, 0, 1, 0, 3, 300, 1, True, True, False, False, 1, 0, 0)
        ),
        (0, 1): approx((150, 370 * 300, 120, 50, 0, 1, 0, 2, 100, 1, True, False, False, False, 1, 0, 0)),
        (2,): approx((150, 300 * 300, 720, 600, 0, 1, 0, 1, 0, 1, True, False, False, False, 1, 0, 0)),
    }
    assert by_members(found, found.demand) == approx({(0, 1, 2): 30, (0, 1): 20, (2,): 10})


@pytest.mark.parametrize(("force", "share"), [(10, 1), (0.2, 0.5)])
def test_a_plate_beyond_the_neighbour_claims_half_of_what_it_overlaps_unless_it_carries_next_to_nothing(force, share):
    row = pulling([[100, 0]], [10]), pulling([[350, 0]], [force]), pulling([[2000, 0]], [10])
    found = groups([[0, 0]], {"n": 10}, *row)
    areas = [(each.members, each.beyond, each.geometry.area / 300) for each in found.candidates]
    assert areas == [((0,), (), 300), ((0, 1), (), 400), ((0, 1), (2,), 400 - 50 / 2)]
    assert found.counted(np.array([[0], [1], [1]]))[:, 0] == approx([1, 1, share])


def test_where_two_plates_meet_the_nearest_anchors_are_tried_too_but_only_under_uneven_forces():
    whole = {(0, 1, 2): 30, (0, 1, 2, 3, 4, 5): 60}
    parts = [ours + theirs for ours in ((2,), (1, 2), (0, 1, 2)) for theirs in ((3,), (3, 4), (3, 4, 5))][:-1]
    even, uneven = (groups(OURS, PULL, pulling(THEIRS, forces)) for forces in ([10, 10, 10], [10.5, 10, 9.5]))
    assert len(even.candidates) == 10 and by_members(even, even.demand) == approx(whole | dict.fromkeys(parts, -1))
    demands = by_members(uneven, uneven.demand)
    assert [demands[members] for members in parts[:3]] == approx([20.5, 30.5, 40])


def test_anchors_within_a_millimetre_are_equally_near_to_the_other_plate():
    found = groups([[0, 0]], {"n": 10}, pulling([[200, 0], [0, 200.9], [260, 0], [0, 260.9], [-262, 0]], [10] * 5))
    assert {each.members for each in found.candidates} == {(0,), (0, 1, 2), (0, 1, 2, 3, 4), (0, 1, 2, 3, 4, 5)}


def test_the_anchors_that_one_of_a_neighbours_loads_pulls_are_a_group_even_under_even_forces():
    found = groups([[0, 0]], {"n": 10}, pulling([[200, 0], [280, 0]], [10, 0], [0, 10]))
    assert by_members(found, found.demand) == approx({(0,): 10, (0, 1, 2): 30, (0, 1): 20, (0, 2): 20})


@pytest.mark.parametrize(("load", "alone"), [({"n": 10}, set()), ({"n": 10, "vx": 0.5}, {(1,), (2,), (1, 2)})])
def test_a_neighbours_own_cones_are_tried_where_they_reach_anchors_that_we_shear(load, alone):
    found = groups([[0, 0]], load, pulling([[200, 0], [280, 0], [900, 0]], [10, 0, 10], [0, 10, 0]))
    assert {each.members for each in found.candidates if 0 not in each.members} == alone


@pytest.mark.parametrize(
    ("h_ef", "force", "size", "centroid"), [(400, 2 * 5, 4, 340 * 16 / 17), (80, 5, 1, 340 * 0.64 / 1.64)]
)
def test_a_neighbour_of_another_depth_is_scaled_to_ours(h_ef, force, size, centroid):
    scale = 1 if h_ef > 100 else 0.5
    found = groups(
        [[0, 0]], {"n": 10}, pulling([[0, 340 * scale]], [5], h_ef=h_ef), edges={"y_max": 900}, thickness=900
    )
    offset = scale * abs(340 * force / (10 + force) - centroid)
    assert (found.demand[1, 0], found.e_x[1, 0], found.e_y[1, 0]) == approx((10 + force, 0, offset / size))
    assert found.candidates[1].geometry.c == approx(min(900, (900 - 340 * scale) * 100 / h_ef))


@pytest.mark.parametrize("quarters", range(4))
def test_a_narrow_member_is_tried_with_the_largest_gap_and_with_the_width_of_the_group(quarters):
    def moved(points):
        return (np.array(points) @ np.linalg.matrix_power([[0, 1], [-1, 0]], quarters) + (30, -20)).tolist()

    anchors, load = moved([[0, 0], [60, 0], [240, 0]]), {"n": 30, "at": moved([[100, 0]])[0]}
    found = groups(anchors, load, outline=moved(rectangle(-60, -80, 310, 900)))
    tried = [(each.c_max, each.s_max, each.c_cr, each.scale, each.area) for _, _, each, _ in found.candidates]
    assert tried == [approx((80, 180, 90, 0.6, 370 * 170)), approx((80, 240, 120, 0.8, 370 * 200))]
    wide = groups(anchors, load, outline=moved(rectangle(-60, -80, 391, 900)))
    assert [each.geometry.scale for each in wide.candidates] == [1]


def test_eccentricities_are_measured_in_the_axes_of_the_squares():
    anchors, at = placed(SQUARE).tolist(), placed([-12, 9]).tolist()
    vx, vy = turned([6, 8])
    for load, in_shear in (({"n": 10}, False), ({"vx": vx, "vy": vy}, True)):
        found = groups(anchors, load | {"at": at}, in_shear=in_shear, plate={"stand_off": 10})
        assert (found.demand[0, 0], found.e_x[0, 0], found.e_y[0, 0]) == approx((10, 12, 9))


def test_anchors_that_push_against_each_other_pry_out_alone_and_also_as_in_a_narrow_member():
    pair, twist = [[-50, 20], [50, 20]], {"mz": 1}
    found = groups(pair, twist, in_shear=True)
    assert by_members(found, found.demand) == approx({(0, 1): -1, (0,): 10, (1,): 10})
    assert found.candidates[1].geometry[:7] == approx((150, 200 * 300, 50, -50, 20, 1, 0))
    narrow = groups(pair, twist, in_shear=True, edges={"x_min": -90, "y_min": -40, "y_max": 95})
    of_first = [value for each in narrow.candidates if each.members == (0,) for value in each.geometry[:3]]
    assert of_first == approx([150, 90 * 135, 40, 75, 90 * 135, 40])


def test_each_load_has_its_own_groups_and_one_with_fewer_repeats_its_first():
    found = groups([[-200, 0], [200, 0]], [{"n": 10}, {"n": 10, "my": -4}], plate={"stand_off": 10})
    assert found.demand == approx(np.array([[10, 15], [5, 15], [5, 15]]))


def angles(found):
    return sorted(round(math.degrees(each.angle), 3) for each in found.projections(150).of_all)


@pytest.mark.parametrize(("distance", "expected"), [(212, [0, 25]), (213, [0])])
def test_squares_are_also_turned_along_an_edge_that_their_corners_can_reach(distance, expected):
    outline = turned(rectangle(-9e3, -9e3, distance, 9e3)).tolist()
    assert angles(layout([[0, 0], [-100, 0]], {"n": 10}, outline=outline)) == expected


@pytest.mark.parametrize(("radius", "expected"), [(124, [-18, 0, 18]), (120, [0])])
def test_of_a_curve_only_the_facing_side_and_those_over_half_the_reach_long_give_a_direction(radius, expected):
    """The sides of the decagon are 0.618 times its radius."""
    found = angles(layout([[0, 30]], {"n": 10}, outline=circle(radius, 10)))
    assert [angle for angle in found if abs(angle) < 20] == expected


def test_squares_are_turned_towards_the_neighbours_together_and_for_one_anchor_towards_each():
    one, other = pulling(turned([[200, 0]]).tolist(), [5]), pulling([[-100, 0]], [5])
    assert {0, 25} <= set(angles(layout([[0, 0]], {"n": 10}, one, other)))
    assert 25 not in angles(layout([[0, 0], [0, 1]], {"n": 10}, one, other))


def test_a_part_of_two_plates_counts_as_far_as_its_own_squares_overlap():
    """The squares at 0 and 200 overlap by a third of their width, and those at 0 and 255 by 15 %."""
    found = groups([[0, 0], [-100, 0]], {"n": 20, "at": [-50, 0]}, pulling([[200, 0], [255, 0]], [10, 0], [0, 10]))
    shares = by_members(found, found.counted((found.geometry.ours == 0) * 1.0))
    assert (shares[0, 2], shares[0, 3], shares[0, 1, 2, 3]) == approx((2 / 3, 0.3, 2 / 3))


def test_a_narrow_member_never_deepens_the_cone():
    found = groups([[-200, 0], [0, 0], [200, 0]], {"n": 30}, edges={"x_min": -260, "y_min": -60, "y_max": 60})
    assert [each.geometry.scale for each in found.candidates] == approx([2 / 3, 1])


@pytest.mark.parametrize(
    ("c_cr", "clusters"), [(59, [(0,), (1,), (2,)]), (61, [(0, 1), (2,)]), (239, [(0, 1), (2,)]), (241, []), (301, [])]
)
def test_squares_form_clusters_where_they_overlap(c_cr, clusters):
    found = Groups(layout([[0, 0], [120, 0], [600, 0]], {"n": 30, "at": [240, 0]}), c_cr)
    assert [each.members for each in found.candidates] == [(0, 1, 2), *clusters]


@pytest.mark.parametrize(("x", "y"), [(210, 0), (-210, 30), (30, 260), (0, -260)])
def test_two_squares_overlap_by_a_share_of_the_smaller_one(x, y):
    """Squares of 300 and 150 have 15 in common. That is a fifth of the overlap at which they count in full."""
    found = groups([[0, -50], [0, 50]], {"n": 9}, pulling([[x, y]], [9], h_ef=50))
    assert found.counted((found.geometry.ours == 0) * 1.0)[1, 0] == approx(0.2)


def test_many_loads_are_summed_in_parts(monkeypatch):
    monkeypatch.setattr("anchorbim.codes.breakouts.candidate_table._SUMS_AT_ONCE", 1)
    loads = [{"n": 10}, {"n": 10, "my": -4}, {"n": 20}]
    found = groups([[-200, 0], [200, 0]], loads, plate={"stand_off": 10})
    assert found.demand == approx(np.array([[10, 15, 20], [5, 15, 10], [5, 15, 10]]))
