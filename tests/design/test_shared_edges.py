"""The breakouts that a row shares with neighbours at one edge. Ours has c1 = 100, and a side face of 300 by 150."""

from functools import partial

import numpy as np
import pytest
from pytest import approx

from anchorbim.codes.breakouts.edge_sharing import shared_bodies
from anchorbim.codes.en1992_4.edge import edge
from anchorbim.codes.en1992_4.edge_bodies import Bodies, body_factors
from anchorbim.codes.en1992_4.edition import RULES
from tests.design.cases import edge_base, rectangle, situation
from tests.mechanics.figures import placed, turned

SLAB = rectangle(-9e3, -9e3, 100, 9e3)


def sheared(name, anchors, *loads, h_ef=100, **more):
    """A neighbour. Each load is the shear on each anchor, towards the edge and along it, and may act with ours."""
    forces = [{"name": str(load), "forces": [[0, *turned(shear)] for shear in load]} for load in loads]
    return {"id": name, "anchors": placed(anchors).tolist(), "h_ef": h_ef, "loads": forces, **more}


def sheared_with(*neighbours, shear=(10, 0), n=0, outline=SLAB):
    (vx, vy), (at,) = turned(shear), placed([[0, 0]]).tolist()
    load = {"n": n, "vx": vx, "vy": vy, "at": at}
    return situation([at], load, unit_loads=False, outline=placed(outline).tolist(), top={"neighbours": neighbours})


def shared(*neighbours, **ours):
    return list(shared_bodies(partial(Bodies, RULES), sheared_with(*neighbours, **ours)) or ())


def figures(found):
    """Its area, the shears towards and along the edge, their moment and its weight."""
    return found.body.area, *np.ravel(found.forces), *found.weight


@pytest.mark.parametrize("side", [1, -1])
def test_rows_side_by_side_add_their_forces_about_the_middle_of_their_joint_side_face(side):
    (found,) = shared(sheared("B", [[0, side * 200]], [(6, 2)]))
    assert figures(found) == approx((500 * 150, 16, 2, side * (6 - 10) * 100, (100 / 300) / 0.5))


def test_a_neighbour_that_is_clear_idle_or_at_another_edge_shares_nothing():
    assert shared(sheared("B", [[0, 301]], [(6, 0)])) == shared(sheared("B", [[0, 200]], [(-6, 0)])) == []
    assert shared(sheared("B", [[-100, 0]], [(-6, 0)]), outline=rectangle(-200, -9e3, 100, 9e3)) == []


def test_inside_the_breakout_of_a_row_behind_ours_all_shear_counts_at_the_strength_of_that_breakout():
    (found,) = shared(sheared("B", [[-100, 50], [-100, 70]], [(3, 0), (3, 0)]))
    ratio, centroid = (edge_base(100) / 100**2) / (edge_base(200) / 200**2), 60 * 8 / 9
    moment = -10 * centroid + 6 * (60 - centroid)
    assert figures(found) == approx((620 * 300, 16 * ratio, 0, moment * ratio, 1))
    assert found.body.largest_c1 == approx(200)


def test_there_the_eccentricity_is_measured_against_the_larger_breakout():
    found = edge(RULES, sheared_with(sheared("B", [[-100, 100]], [(90, 0)]))).working_at(0)
    # Their side faces weigh 1 to 4, so the centroid is at 80, and the resultant at 90.
    assert (found.neighbours, found.factors["psi_ec_V"]) == (["B"], approx(1 / (1 + 2 * 10 / (3 * 200))))


def test_at_a_bend_each_row_joins_only_the_neighbours_row_at_the_same_side():
    bent = [[-9e3, -9e3], [100, -9e3], [100, 60], [-2900, 4060], [-9e3, 4060]]  # by 37°
    found = shared(sheared("B", [[0, 30]], [(6, 0)]), outline=bent)
    assert sorted(round(each.body.row.c1) for each in found if each.body.row.c1 < 1000) == [100, 116]


def test_a_neighbours_shear_along_the_edge_takes_our_cone_even_if_only_one_of_its_loads_has_any():
    (found,) = shared(
        sheared("B", [[0, 100]], [(0, 0)], [(0, 6)]), sheared("C", [[-8e3, 0]], [(1, 0)]), shear=(0, 0), n=10
    )
    assert figures(found)[1:3] == approx((0, 6), abs=1e-9)


def test_the_weakest_corner_of_the_rows_counts():
    (found,) = shared(sheared("B", [[0, 100]], [(6, 0)]), outline=rectangle(-9e3, -9e3, 100, 175))[:1]
    assert (found.body.area, found.body.corner) == approx((325 * 150, 0.7 + 0.3 * 75 / 150))


@pytest.mark.parametrize(("force", "weight"), [(6, 1), (0.16, 0.5)])
def test_a_row_beyond_the_neighbour_claims_half_of_what_it_overlaps(force, weight):
    row = sheared("B", [[0, 100]], [(6, 0)]), sheared("C", [[0, 350]], [(force, 0)]), sheared("D", [[0, 900]], [(6, 0)])
    assert [figures(each) for each in shared(*row)] == [
        approx((400 * 150, 16, 0, -200, 1)),
        approx((375 * 150, 16, 0, -200, weight)),
    ]


def test_neighbours_on_both_sides_are_tried_each_alone_and_together():
    found = shared(sheared("B", [[0, 100]], [(6, 0)]), sheared("C", [[0, -100]], [(2, 0)]))
    assert [each.body.neighbours for each in found] == [["B"], ["C"], ["B", "C"]]
    assert figures(found[2]) == approx((500 * 150, 18, 0, 400, 1))


def test_a_row_beyond_one_of_two_neighbours_claims_from_all_three():
    row = (sheared(name, [[0, y]], [(6, 0)]) for name, y in (("B", 100), ("C", -100), ("D", 350)))
    assert [each.body.area for each in shared(*row) if len(each.body.neighbours) == 2] == approx([500 * 150, 475 * 150])


def test_a_neighbours_wide_row_joins_ours_whole_and_in_parts_but_other_neighbours_only_in_parts():
    wide, other = sheared("B", [[0, 100], [0, 500]], [(3, 0), (3, 0)]), sheared("C", [[0, -100]], [(2, 0)])
    assert sorted(each.forces.towards.item() for each in shared(wide, other)) == approx([12, 13, 15, 16])


def test_under_torsion_each_anchor_of_a_neighbour_is_also_tried_alone():
    twisted, other = sheared("B", [[0, 100], [0, 200]], [(5, 0), (1, 0)]), sheared("C", [[0, -100]], [(2, 0)])
    assert sorted(each.forces.towards.item() for each in shared(twisted, other)) == approx([11, 12, 15, 16, 18])


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("along", "worst"), [(19.8, (15, 0)), (20.1, (10, 20.1))])
def test_of_a_neighbours_loads_the_one_counts_that_is_worst_with_its_direction_and_eccentricity(side, along, worst):
    """With ψ_α,V and ψ_ec,V, 5 kN towards the edge do as much harm as 19.9 kN along it."""
    (found,) = shared(sheared("B", [[0, side * 200]], [(5, 0)], [(0, along)]))
    assert figures(found)[1:3] == approx(worst, abs=1e-9)


@pytest.mark.parametrize(("h_ef", "share"), [(50, 0.5), (100, 1), (140, 1)])
def test_a_neighbours_breakout_that_takes_our_cone_is_that_of_its_own_anchor(h_ef, share):
    product = {"kind": "mechanical", "d_nom": 20, "k1": 7.7, "k8": 2, "gamma_inst": 1}
    (found,) = shared(sheared("B", [[0, 200]], [(2, 0)], [(6, 0)], h_ef=h_ef, product=product), shear=(0, 0), n=10)
    to_flank = 200 / 3.25**0.5
    assert figures(found) == approx((300 * 150, 6, 0, 0, share * (1 - to_flank / 150) / 0.5))
    assert body_factors(found.body)["V0_Rk_c"] / 1.5 == approx(edge_base(100, d=20, l_f=h_ef))
