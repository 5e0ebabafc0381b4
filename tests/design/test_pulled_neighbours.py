"""A neighbour that is pulled inside our edge breakout. With β_N = 0.9, the interaction leaves our shear 0.3."""

import math
from functools import partial

import numpy as np
import pytest

from anchorbim.codes.breakouts.pulled_neighbours import pulled_in_breakout
from anchorbim.codes.en1992_4.edition import RULES
from anchorbim.codes.en1992_4.interaction import concrete_utilisation
from anchorbim.codes.en1992_4.pulled_neighbours import neighbour_in_tension
from tests.design.cases import BONDED, CONE, MECHANICAL, situation


def doubts(resistance, *shares, h_ef=100, data=MECHANICAL):
    """For each share of our second load. The neighbour stands 320 from the edge, and is clear of our other breakout."""
    loads = [{"name": name, "forces": [[n, 0, 0]]} for name, n in (("LC1", 0), ("LC2", 0.9 * resistance))]
    top = {"neighbours": [{"id": "B", "anchors": [[580, 0]], "h_ef": h_ef, "loads": loads}]}
    ours = [{"vx": 1, "sustained": 0}, {"vx": 1, "sustained": 1}]
    found = situation(load=ours, data=data, top=top, edges={"x_min": -200, "x_max": 900}, unit_loads=False)
    plans = partial(found.edges.plans.take, found.edges.c1.argsort())
    theirs = partial(neighbour_in_tension, RULES)
    return [
        any(pulled_in_breakout(found, plans, np.array([[0.9, 0.1], [0.9, share]]), theirs, concrete_utilisation))
        for share in shares
    ]


def test_it_is_no_doubt_where_our_shear_fails_by_itself():
    assert doubts(CONE, 0.29, 0.31, 0.99, 1.01) == [False, True, True, False]


@pytest.mark.parametrize(("h_ef", "cone", "limit"), [(200, 2**1.5 * CONE, 0.6), (50, 0.75 * 0.5**1.5 * CONE, 0.3)])
def test_a_deeper_neighbour_loses_only_the_share_that_our_depth_reaches(h_ef, cone, limit):
    assert doubts(cone, limit - 0.01, limit + 0.01, h_ef=h_ef) == [False, True]


@pytest.mark.parametrize(
    ("data", "resistance"),
    [
        (BONDED, 0.6 * 7 * math.pi * 12 * 100 / 1800),  # bond, under a sustained load
        (MECHANICAL | {"c_cr_sp": 400, "h_min": 400}, CONE * 720 / 800 * (0.7 + 0.3 * 320 / 400)),  # splitting
    ],
)
def test_a_product_like_ours_is_held_to_its_weakest_mode(data, resistance):
    assert doubts(resistance, 0.29, 0.31, data=data) == [False, True]
