"""Pairing the loads of two plates. Each quick way is compared with a table of all pairs."""

import random

import numpy as np
import pytest
from pytest import approx

from anchorbim.codes.breakouts.edge_harm import harm, most_harmful_with
from anchorbim.codes.en1992_4.edition import EN1992_4
from anchorbim.codes.pairing import Pairing
from anchorbim.records.case import Load
from anchorbim.verification import load_pairs
from anchorbim.verification.assessment import assess_all
from tests.design.cases import MECHANICAL, REGISTRY, SQUARE, codes, result, situation


def test_loads_act_with_their_namesakes_and_bounds_and_strangers_with_all():
    ours = [Load(name="a"), Load(name="b"), Load(name="c", envelope=True), Load(name="d"), Load(name="x")]
    theirs = [Load(name=name, envelope=name == "d") for name in "abcdya"]
    together = np.array([[1, 0, 1, 1, 1, 1], [0, 1, 1, 1, 1, 0], *[[1] * 6] * 3, [0] * 6])
    pairing, everything = Pairing.by_name(ours, theirs, rows=6), np.ones(5, dtype=bool)
    assert pairing.largest(np.eye(6)).tolist() == together.tolist()
    assert pairing.counts.tolist() == [5, 4, 6, 6, 6]
    rows, columns = pairing.pairs(everything, np.arange(6), most=24)
    assert sorted(zip(rows, columns, strict=True)) == [*map(tuple, np.argwhere(together))]
    assert pairing.pairs(everything, np.arange(6), most=23) is None
    assert [each.tolist() for each in pairing.pairs(np.arange(5) == 0, np.zeros(6), most=1)] == [[0, 0, 0], [0, 2, 5]]
    for done in np.random.default_rng(0).integers(3, size=(20, 6, 6)):
        found = pairing.most_harmful(
            lambda rows, columns, done=done: done[rows, columns],
            lambda rows, among, done=done: among[done[rows][:, among].argmax(axis=1)],
        )
        assert found.tolist() == [*np.where(together, done, -1).argmax(axis=1)[:5], -1]


@pytest.mark.parametrize("sizes", [(5, 5, 500), (1, 9, 5000), (0, 3, 900)])
def test_the_search_finds_the_first_of_the_most_harmful_loads(sizes):
    chance = np.random.default_rng(1)
    ours, theirs = (chance.normal(size=(3, count)) * np.array(sizes)[:, None] for count in (1100, 75))
    for own, other in ((ours, theirs), (ours.round(), theirs.round()), (theirs, ours[:, :150])):
        every_pair = harm(own[:, :, None] + other[:, None], 120)
        assert most_harmful_with(own, other, 120).tolist() == every_pair.argmax(axis=1).tolist()


def beside_uneven_loads(seed, gap, edge, size=1):
    """No load has a namesake. Each of the neighbour's pulls and shears its anchors unevenly."""
    chance = random.Random(seed)

    def forces():
        return [[size * chance.uniform(*span) for span in ((0, 12), (-3, 3), (-3, 3))] for _ in range(2)]

    loads = [{"name": f"W{number}", "forces": forces()} for number in range(4)]
    other = {"id": "B", "anchors": [[-140, gap], [60, gap]], "h_ef": 100, "loads": loads}
    own = [{key: size * chance.uniform(0, most) for key, most in (("n", 30), ("vx", 9), ("mz", 0.3))} for _ in range(6)]
    top = {"neighbours": [other]}
    return situation(SQUARE, own, data=MECHANICAL, top=top, edges={"x_max": edge}, unit_loads=False)


@pytest.mark.parametrize(("seed", "gap", "edge"), [(1, 250, 220), (2, 600, 330)])
def test_pairs_are_used_as_with_each_load_alone_and_no_bound_lets_off_one_that_fails(seed, gap, edge):
    found = beside_uneven_loads(seed, gap, edge)
    case, (other,) = found.case, found.case.neighbours
    alone = [case.model_copy(update={"neighbours": (other.model_copy(update={"loads": (x,)}),)}) for x in other.loads]
    each = np.array([assess_all(found.with_case(one), EN1992_4, REGISTRY).by_load() for one in alone])
    whole = assess_all(found, EN1992_4, REGISTRY)
    rows, columns = found.neighbours[0].pairing.pairs(np.ones(6, dtype=bool), np.arange(4), 24)
    assert load_pairs._assessed(whole, 0, rows, columns, EN1992_4.modes).by_load()[6:] == approx(each.ravel())
    # With loads so large that a pair just fails, its load of ours must be kept, and a much smaller one let off.
    worst = each.max(axis=0).argmax()
    for share, is_kept in ((1.02, True), (0.8, False)):
        scaled = assess_all(beside_uneven_loads(seed, gap, edge, share / each.max()), EN1992_4, REGISTRY)
        assert load_pairs._may_fail(scaled, 0)[worst] == is_kept


def test_a_load_that_pulls_one_side_of_a_neighbour_can_do_half_as_much_again_as_its_worst_forces():
    def beside(*pulls):
        loads = [{"name": str(far), "forces": [[near, 0, 0], [far, 0, 0]] * 2} for near, far in pulls]
        anchors = [[x, y] for x in (138, 242) for y in (283, 573)]
        return result(
            SQUARE, {"n": 36}, top={"neighbours": [{"id": "B", "anchors": anchors, "h_ef": 100, "loads": loads}]}
        )

    assert beside((7.2, 7.2)).utilisation < 0.7 and beside((7.2, 0.04)).utilisation > 1
    assert codes(beside((0.04, 7.2), (7.2, 0.04)), "fail") == {"neighbour-conflict"}
