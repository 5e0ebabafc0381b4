"""Which anchors break out towards an edge together, and with which forces. The edge is the one towards +x."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from anchorbim.codes.basis import c1_narrow_thin
from anchorbim.mechanics.edges import Rows, is_twisted
from anchorbim.mechanics.fronts import fronts_of
from anchorbim.mechanics.slots import Slots
from tests.design.cases import circle, rectangle
from tests.mechanics.figures import face, placed, placed_face, turned

WIDE = rectangle(-9e3, -9e3, 200, 9e3)
FOUR = [[0, -60], [0, 90], [-120, -60], [-120, 90]]


def rows(anchors, outline=WIDE, openings=(), **wanted):
    return Rows(placed_face(outline, openings, anchors), placed(anchors), 1000, **wanted)


def ahead(found):
    return np.flatnonzero(found.normal @ turned([1, 0]) > 1 - 1e-9).tolist()


def loaded(anchors, shears, **options):
    """The anchors, c1, the shears towards and along the edge and the moment of each loaded row."""
    found = rows(anchors, **options)
    forces = np.array(found.forces(turned([shears])))[:, 0].T
    table = {(found.row(i).anchors, *np.round([found.c1[i], *forces[i]], 3).tolist()) for i in ahead(found)}
    return {row for row in table if any(row[2:])}


def pushed(anchors, **options):
    """The shear on each row when 12 kN push the plate straight at the edge."""
    found = loaded(anchors, [(12 / len(anchors), 0)] * len(anchors), **options)
    return sorted((members, towards) for members, _, towards, _, _ in found)


def test_the_front_row_takes_all_shear_towards_the_edge_and_only_its_own_along_it():
    assert loaded(FOUR, [(3, -1)] * 4) == {((0, 1), 200, 12, 2, 0)}
    assert loaded(FOUR, [(0.1, 0)] * 4) == {((0, 1), 200, 0.4, 0, 0)}
    assert loaded(FOUR, [(-3, 1)] * 4) == {((0, 1), 200, 0, 2, 0)}


def test_there_may_be_no_loads_or_no_rows():
    assert rows(FOUR).forces(np.zeros((0, 4, 2))).towards.shape == (0, 1)
    assert rows(FOUR, rectangle(-9e3, -9e3, 9e3, 9e3)).forces(np.ones((3, 4, 2))).along.shape == (3, 0)


def test_under_torsion_each_row_keeps_its_own_forces_and_none_pulls_back():
    shears = [(3, 1), (-1, 1), (3, -1), (-1, -1)]
    assert loaded(FOUR, shears, twisted=True) == {((0, 1), 200, 4, 2, -300), ((2, 3), 320, 3, 2, -225)}
    assert loaded(FOUR, [(1, 0)] * 4, twisted=True) == {((0, 1), 200, 4, 0, 0)}


@pytest.mark.parametrize(("back", "joins"), [(49, True), (51, False)])
def test_under_torsion_an_anchor_within_a_quarter_of_c1_also_joins_the_front_row(back, joins):
    anchors, shears = [[0, 0], [-back, 100], [-back, 0], [-300, 50]], [(1, 0), (5, 0), (1, 0), (1, 0)]
    expected = {((0,), 200, 7, 0, 0), ((2, 1), 200 + back, 6, 0, 200), ((3,), 500, 1, 0, 0)}
    assert loaded(anchors, shears, twisted=True) == expected | ({((0, 1), 200, 10, 0, 200)} if joins else set())
    assert pushed(anchors, twisted=True) == [((0,), 12)]


@pytest.mark.parametrize("side", [1, -1])
def test_under_torsion_an_anchor_to_either_side_widens_the_front_row(side):
    found = loaded([[0, 0], [-49, 100 * side]], [(1, 0), (3, 0)], twisted=True)
    assert ((0, 1)[::side], 200, 4, 0, 100 * side) in found


def test_shears_are_twisted_if_any_differs_from_the_others():
    shear = np.array([[(4, 0)] * 3, [(4, 0), (4, 0), (3.9, 0)], [(-4, 0), (-4, 1e-9), (-4, 0)], [(0, 0)] * 3])
    for size in (1e-6, 1e6):
        assert is_twisted(size * shear).tolist() == [False, True, False, False]


@pytest.mark.parametrize(("edge", "back"), [(200, 4), (60, 2)])
def test_an_anchor_stays_in_the_front_row_within_2_mm_or_2_percent_of_c1(edge, back):
    outline = rectangle(-9e3, -9e3, edge, 9e3)
    assert pushed([[0, 0], [-back, 150]], outline=outline) == [((0, 1), 12)]
    assert [members for members, _ in pushed([[0, 0], [-back - 0.1, 150]], outline=outline)] == [(0,), (0, 1)]


@pytest.mark.parametrize(
    ("ways_out", "expected"),
    [
        (0.25, [((0,), 3), ((0, 1), 12)]),
        (1.5, [((0,), 12), ((0, 1), 9)]),
        (2.5, [((0,), 12), ((0, 1), 3)]),
        (3.05, [((0,), 12)]),
    ],
)
def test_a_skew_row_hands_the_shear_to_its_nearest_anchor_and_then_fades_out(ways_out, expected):
    # The way out of the row is 0.1 c1 = 20 mm, and begins 4 mm behind the nearest anchor.
    assert pushed([[0, 0], [-4 - 20 * ways_out, 400]]) == expected


@pytest.mark.parametrize(("width", "degrees"), [(100, 5), (590, 2)])
def test_the_way_out_of_a_row_is_kept_between_two_and_five_degrees(width, degrees):
    back = 4 + 0.5 * width * math.tan(math.radians(degrees))
    assert pushed([[0, 0], [-back, width]]) == [((0,), 6), ((0, 1), 12)]


@pytest.mark.parametrize(("back", "front_row"), [(0, (0, 1)), (14, (0, 1)), (34, (0,))])
def test_each_edge_has_one_front_row(back, front_row):
    found = rows([[0, 0], [-back, 400], [-200, 0]], twisted=True)
    assert [found.row(index).anchors for index in np.flatnonzero(~found.behind)] == [front_row]


def test_each_anchor_of_a_skew_row_leaves_it_in_turn():
    assert pushed([[0, 0], [-9, 200], [-19, 400]]) == [((0,), 3), ((0, 1), 9), ((0, 1, 2), 12)]
    assert pushed([[0, 0], [-34, 250], [-44, 500]]) == [((0,), 12), ((0, 1), 9), ((0, 1, 2), 6)]


def test_an_anchor_leaves_the_row_at_ten_degrees_behind_another():
    back = 4 + 0.5 * 60 * math.tan(math.radians(10))
    assert pushed([[0, 0], [-back, 60], [0, 400]]) == [((0, 1, 2), 12), ((0, 2), 6)]
    assert pushed([[0, 0], [-back, -60], [0, 340]]) == [((0, 2), 6), ((1, 0, 2), 12)]


def test_a_row_parts_where_its_anchors_are_more_than_3_c1_apart():
    assert pushed([[0, 0], [0, 100], [0, 700]]) == [((0, 1, 2), 12)]
    assert pushed([[0, 0], [0, 100], [0, 701]]) == [((0, 1), 8), ((0, 1, 2), 12), ((2,), 4)]
    assert pushed([[0, 0], [0, 0.9]], singly=True) == [((0,), 6), ((0, 1), 12), ((1,), 6)]


@pytest.mark.parametrize(("y", "parts"), [(140, [((0,), 6), ((0, 1), 12), ((1,), 6)]), (400, [((0, 1), 12)])])
def test_a_row_parts_at_a_slit_between_its_anchors_but_not_at_one_beyond_them(y, parts):
    assert pushed([[0, 0], [0, 300]], openings=[rectangle(-300, y, 50, y + 10)]) == parts


def test_a_slit_parts_a_longer_row_only_where_it_lies():
    found = pushed([[0, 0], [0, 300], [0, 500]], openings=[rectangle(-300, 400, 50, 410)])
    assert found == [((0, 1), 8), ((0, 1, 2), 12), ((2,), 4)]


def in_slots(*degrees):
    """For each anchor, the angle by which its slot is turned from pointing at the edge."""
    across = turned([(math.sin(math.radians(angle)), math.cos(math.radians(angle))) for angle in degrees])
    none = np.zeros(len(degrees), dtype=bool)
    return Slots(across, across[:, :, None] * across[:, None], ~none, none, none, none, none)


@pytest.mark.parametrize(("degrees", "share"), [(0, 0), (5, 0.5019), (10.2, 1)])
def test_a_front_row_takes_the_shear_over_as_its_slots_turn_to_ten_degrees(degrees, share):
    shears, corner = [(0, 0), (0, 0), (5, 0), (5, 0)], rectangle(-9e3, -9e3, 200, 600)
    found = loaded(FOUR, shears, outline=corner, uneven=in_slots(degrees, 0, 90, 90))
    assert {row[:3] for row in found if row[1] == 200} == ({((0,), 200, 10 * share)} if share else set())


def test_the_side_of_an_opening_is_no_edge_to_a_slotted_anchor_that_stands_beside_it():
    anchors, slab = [[0, 0], [100, 600]], rectangle(-9e3, -9e3, 9e3, 9e3)
    found = rows(anchors, slab, [rectangle(200, -200, 3000, 200)], uneven=in_slots(90, 90))
    assert {found.row(index).anchors for index in ahead(found)} == {(0,)}


def test_an_edge_that_every_slot_points_at_has_no_front_row():
    found = rows(FOUR, uneven=in_slots(0, 0, 0, 0))
    assert found.behind.all()
    assert sorted(found.row(index).anchors for index in range(len(found))) == [(0,), (0, 1), (1,), (2,), (2, 3), (3,)]


def test_in_slots_across_the_load_the_torsion_comes_on_top_as_in_round_holes():
    shears = [(0.5, 0), (0.1, 0), (0.1, 0), (0.1, 0)]
    assert ((0, 1), 200, 1, 0, -30) in loaded(FOUR, shears) & loaded(FOUR, shears, uneven=in_slots(90, 90, 90, 90))


def test_with_uneven_shares_the_front_row_takes_over_what_it_lacks_and_each_anchor_keeps_its_own():
    front, behind = {((0, 1), 200, 8, 0, -150), ((0, 1), 200, 2, 0, -150), ((0,), 200, 2, 0, 0)}, ((2,), 320, 6, 0, 0)
    assert loaded(FOUR, [(2, 0), (0, 0), (6, 0), (0, 0)], uneven=True) == front | {behind, ((2, 3), 320, 6, 0, -450)}


def test_a_row_is_measured_along_its_edge_up_to_the_side_edges():
    found = rows(FOUR, rectangle(-9e3, -160, 200, 900))
    (index,) = ahead(found)
    row = found.row(index)
    assert (row.normal, row.c2, row.sharing, row.solid) == (approx(turned([1, 0])), approx((100, 300)), 2, 1)
    assert np.diff(row.positions) == approx(150)
    plan = shapely.Polygon(placed([[0, -60], [100 / 1.5, -160], [200, -160], [200, 390], [0, 90]]))
    assert shapely.hausdorff_distance(found.plans[index], plan) < 1e-6 and found.plan(index) == found.plans[index]


@pytest.mark.parametrize("side", [1, -1])
def test_a_side_edge_is_also_what_stops_the_flank_of_the_breakout(side):
    # The side runs from (0, 250) to (200, 50), and meets the flank y = 1.5 x at y = 150.
    outline = np.array([[-9e3, -9e3], [200, -9e3], [200, 50], [0, 250], [-9e3, 250]]) * (1, side)
    found = rows([[0, 0]], outline)
    assert found.row(ahead(found)[0]).c2[::side] == approx((300, 150))


@pytest.mark.parametrize("side", [1, -1])
def test_a_notch_further_than_c1_from_the_row_takes_its_share_of_the_plan(side):
    notched = [[-9e3, -9e3], [200, -9e3], [200, 220], [180, 220], [180, 250], [200, 250], [200, 9e3], [-9e3, 9e3]]
    found = rows([[0, 0], [0, -100 * side]], np.array(notched) * (1, side))
    assert found.solid[ahead(found)] == approx(1 - 20 * 30 / (200 * 300 + 200 * 100))


@pytest.mark.parametrize(("size", "smallness"), [(40, 1), (140, 0.5)])
def test_a_small_hole_before_a_wide_row_takes_its_width_from_each_breakout_that_it_lies_in(size, smallness):
    found = rows([[0, 0], [0, 1400]], rectangle(-9e3, -9e3, 400, 9e3), [circle(size / 2, 48, 180, 0)])
    solid = {found.row(index).anchors: found.solid[index] for index in ahead(found) if found.c1[index] > 399}
    lost = size * smallness
    assert solid == approx({(0, 1): 1 - lost / 2400, (0,): 1 - lost / 1200, (1,): 1}, abs=2e-4)


@pytest.mark.parametrize("side_edge", [9e3, 820, 420])
def test_openings_take_what_they_cover_of_the_plan_further_than_c1_from_the_row(side_edge):
    """The circle around each end of the row is drawn in steps of 10°. No opening reaches a flank."""
    openings = [rectangle(380, 250, 585, 410), rectangle(500, -640, 598, -330)]
    found = rows([[0, 0], [0, -100]], rectangle(-9e3, -9e3, 600, side_edge), openings)
    (index,) = (each for each in ahead(found) if found.c1[each] > 599)
    within_c1 = shapely.LineString(placed([[0, 0], [0, -100]])).buffer(600.01, quad_segs=9)
    lost = sum((shapely.Polygon(placed(each)) - within_c1).area for each in openings)
    assert (1 - found.solid[index]) * found.plans[index].area == approx(lost)


def test_of_a_small_hole_on_the_flank_only_the_part_inside_counts():
    found = rows([[0, 0]], rectangle(-9e3, -9e3, 400, 9e3), [circle(20, 96, 100, 150)])
    (index,) = (each for each in ahead(found) if found.c1[each] > 399)
    assert found.solid[index] == approx(1 - 40 / math.sqrt(2) / found.c2[:, index].sum(), abs=2e-4)


def test_an_opening_within_c1_of_the_row_is_an_edge_of_its_own_and_takes_no_area():
    found = rows([[0, 0]], rectangle(-9e3, -9e3, 900, 9e3), [circle(95, 16, 745, 270)])
    assert found.solid[found.c1 > 899] == approx(1)


def fronts(anchors, outline, openings=(), near=1000):
    """Each line's direction in degrees, and the clearance of each anchor from it."""
    found = fronts_of(placed_face(outline, openings, anchors), placed(anchors), near)
    angles = np.degrees(np.arctan2(found.normal @ turned([0, 1]), found.normal @ turned([1, 0])))
    return {tuple(row) for row in np.column_stack([angles, found.c1, found.clearances]).round(1).tolist()}


def test_an_edge_counts_only_if_it_is_nearer_than_the_limit():
    assert (fronts([[0, 0]], WIDE, near=200), fronts([[0, 0]], WIDE, near=201)) == (set(), {(0, 200, 200)})


def test_an_edge_counts_as_soon_as_one_anchor_is_near_it():
    assert fronts([[0, 0], [-900, 0]], WIDE) == {(0, 200, 200, 1100)}


def test_the_corner_of_an_opening_is_an_edge_square_to_the_line_of_sight():
    opening, slab = [rectangle(80, 60, 3000, 3000)], rectangle(-9e3, -9e3, 9e3, 9e3)
    assert fronts([[0, 0]], slab, opening) == {(36.9, 100, 100)}
    assert fronts([[90, -40]], slab, opening) == {(90, 100, 100)}
    assert fronts([[-20, 70]], slab, opening) == {(0, 100, 100)}
    assert fronts([[0, 0]], slab, [rectangle(-3000, -3000, -80, -60)]) == {(-143.1, 100, 100)}
    assert fronts([[0, 0]], slab, [rectangle(-3000, 60, -80, 3000)]) == {(143.1, 100, 100)}
    assert fronts([[0, 0]], slab, opening, near=99) == set()
    assert fronts([[0, 0], [-20, 110]], slab, opening) == {(36.9, 100, 100, 50), (0, 100, 80, 100)}


def test_a_member_that_ends_askew_also_ends_square_at_its_farthest_concrete():
    # The steepest ray of the breakout from (0, 0) that meets the end does so at its tip.
    beam = [[-9e3, -150], [300, -150], [150, 150], [-9e3, 150]]
    assert (0, 300, 300, 380) in fronts([[0, 0], [-80, 0]], beam)
    assert len(fronts([[0, 0]], rectangle(-9e3, -150, 300, 150))) == 3


@pytest.mark.parametrize("side", [1, -1])
def test_two_edges_that_meet_in_a_point_end_square_there(side):
    wedge = np.array([[-9e3, -100], [400, -100], [-9e3, 4600]]) * (1, side)
    assert (0, 400, 400) in fronts([[0, 0]], wedge)


@pytest.mark.parametrize(("length", "ends"), [(34, True), (33, False)])
def test_an_edge_shorter_than_a_third_of_its_distance_is_no_side_of_a_member(length, ends):
    half = length / 2
    outline = [[-half, -100], [half, -100], [600, 0], [0, 700], [-600, 0]]
    assert ((0, 600, 600) in fronts([[0, 0]], outline)) == ends


@pytest.mark.parametrize(
    ("thickness", "width"), [(300, 260), (100, 150), (900, 380), (150, 500), (500, 200), (220, 110)]
)
def test_of_a_curves_many_edges_the_weakest_are_tried_for_the_capacity(thickness, width):
    anchors = np.array([[150.0, 40], [150, -70], [20, 40], [20, -70]])
    oval = (np.array(circle(1, 90)) * (420, width)).tolist()
    found = Rows(face(anchors, outline=oval, openings=[circle(10, 4, -250, 30)]), anchors, 1000)
    strengths = []
    for index in np.flatnonzero(~found.behind):
        row = found.row(index)
        span = row.positions[-1] - row.positions[0]
        c1 = min(row.c1, max(max(row.c2) / 1.5, thickness / 1.5, span / 3))
        area = (sum(row.c2) + span) * min(thickness, 1.5 * c1) * row.solid / (4.5 * c1**2)
        psi = (0.7 + 0.3 * min(row.c2) / (1.5 * c1)) * max(1, 1.5 * c1 / thickness) ** 0.5
        # With α and β, V0_Rk,c grows about as c1 to the power 1.3.
        strength = c1**1.3 * area * psi * row.sharing / len(row.anchors) / found.edge_fraction[index]
        strengths.append((strength, row.normal))
    weakest = sorted(normal for _, normal in sorted(strengths)[:24])
    assert sorted(map(tuple, found.weakest_directions(thickness, c1_narrow_thin).tolist())) == weakest
