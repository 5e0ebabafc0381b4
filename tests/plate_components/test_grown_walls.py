"""The effective area from the walls' mitres, against the same area from shapely."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx

from anchorbim.mechanics.contact_area import ContactArea
from anchorbim.mechanics.effective_area import EffectiveArea
from anchorbim.mechanics.footprint import footprint
from anchorbim.mechanics.geometry import Geometry
from anchorbim.mechanics.grown_walls import grown_walls
from anchorbim.records.case import Case
from tests.design.cases import case, rectangle


def along(*points):
    return {"walls": [{"from": a, "to": b, "thickness": 6} for a, b in pairwise(points)]}


@pytest.mark.parametrize(
    ("attachment", "up_to"),
    [
        ({"section": "IPE 120", "angle": 25}, (120 - 2 * 6.3) / 2),
        ({"section": "RHS 100x50x5", "at": (30, -10)}, 1e4),
        ({"section": "CHS 88.9x5"}, 88.9 / 2 - 5),
        (along((-40, -50), (0, 50), (20, -50)), 0),  # a sharp corner
        (along((0, 40), (-60, 40), (-60, -60), (60, -60), (60, 10), (20, 10)), 0),  # its ends meet
    ],
)
def test_the_effective_area_is_what_the_plate_has_of_the_grown_walls(attachment, up_to):
    outline = rectangle(-100, -90, 130, 110)
    given = Case.model_validate(case([[20, 10]], plate={"outline": outline}, top={"attachment": attachment}))
    geometry = Geometry(given)
    area = EffectiveArea(given.attachment, geometry.forces(100), geometry.anchors)
    assert grown_walls(given.attachment).up_to == approx(up_to, abs=1)
    for c in np.random.default_rng(0).uniform(1, 100, 12):
        expected = footprint(given.attachment, c) & shapely.Polygon(outline)
        moved = ContactArea.of(shapely.transform(expected, lambda points: points - (20, 10)))
        assert area.region(c).moments == approx(moved.moments, rel=1e-4, abs=1)
