"""How failure modes become a verdict, shown with invented modes whose utilisations are given."""

import math

import numpy as np
import pytest
from pytest import approx

from anchorbim.codes.en1992_4.edition import EN1992_4
from anchorbim.codes.method import Method
from anchorbim.codes.modes import Evaluation, FailureMode, MissingDataError, Working
from anchorbim.errors import PluginError
from anchorbim.products.registry import Registry
from anchorbim.records.case import Case
from anchorbim.records.product import AnchorData
from anchorbim.records.result import Region
from anchorbim.verification.assessment import Assessment, assess, assess_all, proves_failure
from anchorbim.verification.checks import written_out
from anchorbim.verification.comparisons import against_the_standard, with_safe_options
from anchorbim.verification.verify import Reuse, verify
from tests.design.cases import (
    BONDED,
    CONE,
    MECHANICAL,
    REGISTRY,
    SQUARE,
    case,
    circle,
    codes,
    edge_base,
    rectangle,
    situation,
)

LOADS = [{"n": 1, "vx": 1}, {"n": 1}]
DRAWN = Working(breakout=lambda: [Region(outline=rectangle(0, 0, 1, 1))])


def mode(name, actions, direction="tension", material="concrete", resistance=1.0, **more):
    """`actions` are for the rows in turn: the loads, a unit pull and the unit shears. The rest are 0."""

    def evaluate(found):
        return Evaluation(np.pad(np.array(actions, float), (0, found.rows - len(actions))), resistance, "1", DRAWN)

    return FailureMode(name, direction, material, evaluate, **more)


def assessed(*modes, loads=LOADS, **options):
    return assess(situation(load=loads, **options), EN1992_4, modes)


def test_the_worst_load_governs():
    found = assessed(mode("a", [0.2, 0.7, 5]), mode("b", [0.4, 0.1]))
    assert (found.utilisation(), written_out(found)["by_load"]) == (0.7, {"LC1": 0.4, "LC2": 0.7})


@pytest.mark.parametrize(("action", "resistance"), [(-0.1, 1), (1, -1), (math.inf, 1), (1, math.inf), (math.nan, 1)])
def test_a_mode_that_gives_no_proper_number_is_not_verified(action, resistance):
    found = assessed(mode("a", [1, action], resistance=resistance))
    assert (found.modes, [(each.code, each.severity) for each in found.faults]) == ([], [("mode-failed", "unchecked")])


@pytest.mark.parametrize(
    ("tension", "shear", "fails"),
    [([0.1, 1.01], [0], True), ([0.1, 0.99], [0], False), ([0.64, 0], [0.64], True), ([0.62, 0.9], [0.62], False)],
)
def test_a_mode_or_an_interaction_above_one_proves_a_failure(tension, shear, fails):
    steel = mode("s", [0.01], material="steel"), mode("t", [0.01], "shear", "steel")
    found = assessed(mode("a", tension), mode("b", shear, "shear"), *steel)
    assert proves_failure(found.situation, EN1992_4, found.modes) == fails
    assert not proves_failure(found.situation, EN1992_4, [])


@pytest.mark.parametrize(
    ("shear", "drawn", "parts"), [(0.1, ["b"], []), (0.5, ["b"], []), (0.7, [], [("a", True), ("c", True)])]
)
def test_the_most_used_concrete_is_drawn_or_the_parts_of_a_governing_interaction(shear, drawn, parts):
    modes = (
        mode("a", [0.6, 0]),
        mode("b", [0, 0.9]),
        mode("c", [shear], "shear"),
        mode("s", [0, 0.95], material="steel"),
    )
    checks = written_out(assessed(*modes, mode("plate", [0.92], component="plate")))["checks"]
    assert [each.mode for each in checks if each.breakout] == drawn
    assert [(part.mode, bool(part.breakout)) for each in checks for part in each.parts] == parts
    assert (checks[-1].mode, checks[-1].load) == ("concrete_interaction", "LC1")


def test_of_two_modes_with_one_name_the_worse_is_reported():
    (found,) = written_out(assessed(mode("a", [0.2]), mode("a", [0, 0.5]), mode("a", [0.3])))["checks"]
    assert (found.utilisation, found.load) == (0.5, "LC2")


def test_without_loads_the_resistances_and_the_capacity_are_those_under_the_unit_loads():
    in_shear = mode("v", [9, 1, 1], "shear", resistance=np.array([1.0, 8, 5]))
    modes = (
        mode("n", [1, 9, 9], resistance=np.array([4.0, 3, 3])),
        mode("idle", []),
        in_shear,
        mode("plate", [7], component="plate"),
    )
    found = written_out(assessed(*modes, loads=[], edges={"x_max": 200}))
    assert (found["capacity"].tension, found["capacity"].shear) == (4, 5)
    assert {(each.action, each.utilisation, each.load) for each in found["checks"]} == {(0, 0, None)}
    assert [each.resistance for each in found["checks"][:3]] == [4, 1, 5]


def test_a_required_mode_is_missing_under_any_one_load_even_if_it_lacks_data():
    own = Method("own", "Own", [each for each in EN1992_4.modes if each.name != "steel_shear"])
    plate, data = {"stand_off": 30}, MECHANICAL | {"M0_Rk_s": None}
    with pytest.raises(MissingDataError):
        EN1992_4.modes[5].evaluate(situation(load=LOADS, plate=plate, data=data))
    found = assess_all(situation(load=LOADS, plate=plate, data=data), own, REGISTRY)
    (missing,) = (each for each in found.findings() if each.severity == "unchecked")
    assert "carry shear, but the method own does not verify `steel_shear`" in missing.message
    capacity = written_out(found)["capacity"]
    assert (capacity.tension, capacity.shear) == (approx(CONE), None)


def test_in_a_simplified_method_any_mode_stands_for_the_others_of_its_direction():
    def missing(*modes):
        found = assess(situation(), Method("own", "Own", modes, simplified=True), modes)
        return {each.direction for each in found.missing}

    pull, push = mode("n", [1]), mode("v", [1], "shear")
    assert (missing(pull), missing(pull, push)) == ({"shear"}, set())
    assert assessed().utilisation() is assessed(pull, loads=[]).utilisation() is None


class WithOption(Registry):
    """Its custom products have an option that nobody stated, whose worst value changes their data."""

    def __init__(self, **worst):
        super().__init__()
        self.worst = worst

    def product(self, case):
        product = super().product(case.model_copy(update={"product": case.product.model_copy(update={"options": {}})}))
        if case.product.options:
            return product.model_copy(update={"data": AnchorData(**vars(product.data) | self.worst)})
        return product.model_copy(update={"safe_options": {"grade": "low"}})


def verified(registry, *args, **options):
    return verify(Case.model_validate(case(*args, **options)), registry)


def bond(tau):
    return tau * math.pi * 1.2 * 0.6 / 1.8


@pytest.mark.parametrize(
    ("data", "worst", "limit"),
    [
        (MECHANICAL, {"N_Rk_s": 15}, 10),
        (MECHANICAL, {"gamma_inst": 1.4}, CONE / 1.4),
        (BONDED, {"tau_Rk": {"cracked": 6.9, "uncracked": 12}}, bond(6.9)),
        (BONDED, {"tau_Rk": {"cracked": 2, "uncracked": 12}}, bond(2)),
        (BONDED, {"tau_Rk": {"cracked": 7, "uncracked": 11.9}, "gamma_inst": 2.4}, bond(7) / 2),
    ],
)
def test_a_fastening_must_hold_with_the_worst_value_of_an_unstated_option(data, worst, limit):
    found = [verified(WithOption(**worst), load={"n": share * limit}, data=data) for share in (0.99, 1.01)]
    assert [(each.status, codes(each, "review")) for each in found] == [("pass", set()), ("review", {"option-decides"})]


@pytest.mark.parametrize(("beta_V", "status"), [(0.93, "pass"), (0.97, "review")])
def test_a_weaker_bond_also_enters_the_interaction_with_an_edge(beta_V, status):
    registry = WithOption(tau_Rk={"cracked": 3.5, "uncracked": 12})
    options = {"data": BONDED | {"k8": 20}, "edges": {"x_max": 150}}
    edge = 1 / verified(REGISTRY, load={"vx": 1}, **options).utilisation
    assert verified(registry, load={"n": 0.25 * bond(3.5), "vx": beta_V * edge}, **options).status == status


@pytest.mark.parametrize(("tau", "status"), [(2.43, "pass"), (2.37, "review")])
def test_a_weaker_bond_in_uncracked_concrete_counts_there(tau, status):
    registry = WithOption(tau_Rk={"cracked": 7, "uncracked": tau})
    assert verified(registry, load={"n": bond(2.4)}, data=BONDED, cracked=False).status == status


def test_an_option_that_leaves_a_mode_without_data_decides():
    registry = WithOption(tau_Rk={"uncracked": 12})
    (finding,) = with_safe_options(assess_all(with_option(registry, data=BONDED), EN1992_4, registry), registry)
    assert "with grade = low" in finding.message and "`bond` is not verified" in finding.message


def with_option(registry, *args, **options):
    found = situation(*args, **options)
    return found.with_product(registry.product(found.case))


@pytest.mark.parametrize(
    ("n", "holds", "expected"),
    [
        (9.9, True, []),
        (10.1, True, ["option-decides"]),
        (1.01 * CONE, True, ["more-generous-than-standard"]),
        (1.01 * CONE, False, []),
    ],
)
def test_a_simplified_method_that_holds_is_compared_with_the_standard(n, holds, expected):
    registry = WithOption(N_Rk_s=15)
    found = against_the_standard(with_option(registry, load={"n": n}), holds, registry)
    assert [each.code for each in found if each.severity == "review"] == expected


@pytest.mark.parametrize(("n", "times"), [(9.9, 0), (10.1, 1), (21, 1), (1.01 * CONE, 1), (2.1 * CONE, 0)])
def test_a_worst_reading_must_hold_with_the_worst_option_too_and_that_is_told_once(n, times):
    found = verified(WithOption(N_Rk_s=15), circle(900, 6), {"n": 3 * n})
    assert [each.code for each in found.findings].count("option-decides") == times


def test_a_worst_reading_that_fails_anyway_is_not_blamed_on_an_option():
    found = verified(WithOption(N_Rk_s=60), circle(900, 6), {"n": 3.1 * CONE})
    assert codes(found, "review") == {"layout-outside-standard"}


HALF = {"tau_Rk": {"cracked": 3.5, "uncracked": 6}}


@pytest.mark.parametrize(
    ("worst", "used", "again"),
    [
        ({"V_Rk_s": 30}, 0.1, {"steel_tension", "steel_shear", "friction"}),
        (HALF, 0.199, set()),
        (HALF, 0.201, {"bond", "splitting", "pry_out", "pull_out", "blow_out", "shear_key_pry_out"}),
        ({"tau_Rk": {"cracked": 5.6, "uncracked": 12}}, 0.51, set()),
    ],
)
def test_only_what_an_option_can_overload_is_verified_again(worst, used, again, monkeypatch):
    """A bond that is weaker by a factor raises no utilisation by more than its square. Up to 0.8 that is enough."""
    registry, tried = WithOption(**worst), set()
    usual = assess_all(with_option(registry, load={"n": used * bond(7)}, data=BONDED), EN1992_4, registry)

    def note_modes(_, __, modes, ___):
        tried.update(each.name for each in modes if each.component == "anchors")

    monkeypatch.setattr(Assessment, "in_variant", note_modes)
    again = again | {"steel_compression", "push_in", "punching"} if "bond" in again else again
    assert (list(with_safe_options(usual, registry)), tried) == ([], again)


class Counting(Registry):
    """It counts the verifications of a case, since each asks for the product."""

    count = 0

    def product(self, case):
        self.count += 1
        return super().product(case)


SHALLOW = CONE * 0.4**1.5


@pytest.mark.parametrize(
    ("key", "most", "options"),
    [
        ("cracked", {"n": 1.5 * CONE}, {"data": MECHANICAL | {"N_Rk_p": 90}}),
        (
            "cracked",
            {"n": 1.5 * CONE * 0.5 ** (2 / 3), "vx": 1.5 * CONE * 0.5 ** (2 / 3)},
            {"data": MECHANICAL | {"k8": 1}},
        ),
        ("dense_reinforcement", {"n": SHALLOW}, {"h_ef": 40, "outline": rectangle(-900, -900, 900, 900)}),
        ("edge_reinforcement", {"vx": 1.4 * edge_base(100)}, {"edges": {"x_max": 100}}),
        ("restrained", {"vx": 2 * 105 / 40 / 1.25}, {"plate": {"stand_off": 24}}),
    ],
)
def test_a_default_is_not_tried_beyond_the_most_that_it_can_give(key, most, options):
    stated = {"cracked": True, "dense_reinforcement": True, "edge_reinforcement": "none"}
    stated.pop(key, None)
    registry = Counting()
    verified(registry, load=[{name: 1.002 * value for name, value in most.items()}, {}], **stated, **options)
    assert registry.count == 1


@pytest.mark.parametrize(("c_cr_sp", "named"), [(150, True), (600, False)])
def test_uncracked_concrete_is_not_named_if_the_product_then_splits_it(c_cr_sp, named):
    class ByState(Registry):
        def product(self, case):
            product = super().product(case)
            data = product.data.model_copy(update={} if case.concrete.cracked else {"c_cr_sp": c_cr_sp})
            return product.model_copy(update={"data": data})

    options = {"edges": {"x_max": 140}, "data": MECHANICAL | {"N_Rk_p": {"cracked": 36, "uncracked": 60}}}
    found = verified(ByState(), load={"n": 1.01 * CONE}, thickness=150, **options)
    assert (found.status, "default-decides" in codes(found)) == ("fail", named)


def test_a_product_without_open_options_is_verified_once():
    registry = Counting()
    assert (verified(registry).status, registry.count) == ("pass", 1)


def test_a_broken_plugin_leaves_the_fastening_unchecked():
    class Broken(Registry):
        def modes(self, product):
            raise PluginError("it broke")

    assert verified(Broken()).status == "unchecked"


@pytest.mark.parametrize(("name", "simplified"), [("own", False), ("cone", True)])
def test_a_method_that_is_simplified_or_has_modes_of_its_own_is_compared_with_the_standard(name, simplified):
    class WithMethod(Registry):
        def methods(self, product):
            modes = [each for each in EN1992_4.modes if each.name != "cone"]
            return [Method("own", "Own", [*modes, mode(name, [0.1])], simplified=simplified)]

    found = verified(WithMethod(), load={"n": 1.01 * CONE}, top={"method": "own"})
    assert codes(found, "review") == {"more-generous-than-standard"}


@pytest.mark.parametrize(
    ("load", "options", "status"),
    [
        ({"n": 0.99 * CONE}, {}, "pass"),
        ({"n": 1.01 * CONE}, {}, "fail"),
        ({"vx": 27.1}, {}, "fail"),
        ({"n": 1}, {"thickness": 140}, "fail"),
        ({"n": 1}, {"h_ef": 39}, "review"),
    ],
)
def test_stopping_at_the_first_failure_gives_the_same_status_without_the_calculation(load, options, status):
    found = verify(Case.model_validate(case(load=load, **options)), REGISTRY, stop_at_first_failure=True)
    assert (found.status, found.checks, found.utilisation is None) == (status, (), status == "fail")


class WithMode(Registry):
    def __init__(self, added):
        super().__init__()
        self.added = added

    def modes(self, product):
        return [self.added]


def test_stopping_at_the_first_failure_still_notices_a_mode_that_cannot_be_written_out():
    added = FailureMode("own", "tension", "concrete", lambda _: Evaluation(1.0, 2.0, "1", lambda load: 1 / 0))
    found = verify(Case.model_validate(case()), WithMode(added), stop_at_first_failure=True)
    assert codes(found, "unchecked") == {"mode-failed"}


@pytest.mark.parametrize(("last", "kept"), [({}, ["cone", "pry_out"]), ({"cone": 0.9, "pry_out": 1.1}, ["pry_out"])])
def test_a_search_tries_the_concrete_first_and_there_what_was_used_most(last, kept):
    found = Case.model_validate(case(load={"vx": 60}))
    reuse = Reuse(REGISTRY.product(found), last_utilisations=dict(last))
    verify(found, REGISTRY, stop_at_first_failure=True, reuse=reuse)
    assert [each.mode.name for each in reuse.concrete_modes] == kept
    assert len(reuse.concrete_modes[0].utilisation) == 1  # without unit loads


def test_a_search_keeps_the_concrete_modes_and_stops_at_a_known_failure():
    found = Case.model_validate(case(SQUARE, [{"n": 2.25 * CONE / 2}, {"vx": 1}]))
    reuse = Reuse(REGISTRY.product(found))
    first, again = (verify(found, REGISTRY, stop_at_first_failure=True, reuse=reuse) for _ in range(2))
    assert [first.utilisation, again.utilisation, reuse.last_utilisations["cone"]] == approx([0.5] * 3)
    assert sorted(each.mode.name for each in reuse.concrete_modes) == ["cone", "pry_out"]
    bound = Reuse(reuse.product, [each.scaled(2.1) for each in reuse.concrete_modes])
    assert verify(found, REGISTRY, stop_at_first_failure=True, reuse=bound).status == "fail"
