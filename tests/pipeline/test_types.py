"""When two fastenings are of one type, and what the type is called."""

import cmath
import math
import random
from dataclasses import replace

import pytest

from anchorbim.records.case import ProductChoice
from anchorbim.records.result import Region
from anchorbim.resolve.like_fastenings import Design, type_names
from anchorbim.resolve.plans import LikePlans
from tests.design.cases import MECHANICAL, case, rectangle, run
from tests.mechanics.figures import placed

ANCHORS = ((-100, -50), (100, -50), (60, 50))
OUTLINE = rectangle(-150, -100, 150, 100)
M16 = ProductChoice(family="rod", variant="8.8", size="M16", h_ef=120)
DESIGN = Design(ANCHORS, Region(outline=OUTLINE), 20, (), M16, (16, 120))
CUSTOM = ProductChoice(family="custom", data=MECHANICAL)


def product(choice=M16, **changes):
    return {"product": choice.model_copy(update=changes)}


@pytest.mark.parametrize(
    ("both", "other", "is_like"),
    [
        ({}, {"anchors": (*ANCHORS[:2], (60.95, 50))}, True),
        ({}, {"anchors": (*ANCHORS[:2], (61.05, 50))}, False),
        ({}, {"anchors": ((-100, -50), (100.95, -50), (60, 50))}, True),
        ({}, {"anchors": placed(ANCHORS).tolist(), "plate": Region(outline=placed(OUTLINE).tolist())}, True),
        ({"plate": None}, {"anchors": placed(ANCHORS).tolist()}, True),
        ({"plate": None}, {"anchors": (*ANCHORS[:2], (-60, 50))}, False),  # its mirror image
        ({}, {"attached": (Region(outline=((0, 0), (9, 0), (0, 9))),)}, False),
        ({}, {"thickness": 20.04}, True),
        ({}, {"thickness": 20.1}, False),
        ({}, product(h_ef=120.4), True),
        ({}, product(h_ef=121), False),
        ({}, product(variant="5.8"), False),
        ({}, product(data=CUSTOM.data), True),
        (product(CUSTOM), product(CUSTOM, data=CUSTOM.data.model_copy(update={"k8": 1})), False),
        ({}, {"modelled": (20, 200)}, True),
        ({"product": None}, {"modelled": (16.3, 119.7)}, True),
        ({"product": None}, {"modelled": (16, 121)}, False),
    ],
)
def test_like_fastenings_differ_by_rounding_and_by_how_they_are_turned(both, other, is_like):
    one = replace(DESIGN, **both)
    other = replace(one, **other)
    names = type_names([one, replace(other, anchors=tuple(map(tuple, other.anchors)))])
    assert (names[0] == names[1]) == is_like


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({}, "300x200x20 3xM16"),
        (product(size="12"), "300x200x20 3xØ12"),
        ({"product": None}, "300x200x20 3xØ16"),
        ({"plate": None}, "3xM16"),
        ({"plate": None, "product": None, "modelled": (None, None)}, "3 anchors"),
        ({"anchors": (), "product": None, "modelled": (None, None)}, "300x200x20"),
        ({"anchors": (), "plate": None}, "unmeasured"),
        ({"plate": Region(outline=((-200, -60), (200, -60), (0, 90)))}, "400x150x20 3xM16"),
    ],
)
def test_a_type_is_named_by_what_is_known_of_plate_and_anchors(changes, name):
    assert type_names([replace(DESIGN, **changes)]) == [name]


def test_the_search_by_sizes_misses_no_like_design():
    chance = random.Random(23)

    def turned(corners, angle, noise):
        points = [complex(x + chance.uniform(-noise, noise), y + chance.uniform(-noise, noise)) for x, y in corners]
        return tuple(((point := each * cmath.exp(1j * angle)).real, point.imag) for each in points)

    def drawn():
        angle, corners = chance.uniform(0, 2 * math.pi), chance.choice([ANCHORS, ANCHORS[:2], OUTLINE])
        plate = chance.choice([None, Region(outline=turned(OUTLINE, angle, chance.choice([0, 0.5])))])
        return replace(DESIGN, plate=plate, anchors=turned(corners, angle, chance.choice([0, 0.6, 0.6]))).plan

    plans, search, firsts = [drawn() for _ in range(30)], LikePlans(), []
    for number, plan in enumerate(plans):
        expected = next((first for first in firsts if plan.is_like(plans[first])), number)
        firsts += [number] * (expected == number)
        group = search.group_of(plan)
        group.append(number)
        assert group[0] == expected
    assert 6 <= len(firsts) <= 20


def test_types_of_one_size_are_told_apart_by_their_depth():
    names = type_names([DESIGN, replace(DESIGN, **product(h_ef=150)), replace(DESIGN, **product(h_ef=None))])
    assert ["/120" in names[0], "/150" in names[1], "/" in names[2]] == [True, True, False]


def test_a_result_is_typed_by_its_resolved_product_and_else_by_that_of_its_case():
    result = run(case() | {"plate": None})
    assert Design.of(result) == Design(((0, 0),), None, None, (), result.product)
    assert Design.of(result.model_copy(update={"product": None})).product == result.case.product
