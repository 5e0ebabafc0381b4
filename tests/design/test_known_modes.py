"""The variants of a case share the breakouts that their change cannot reach, and no others."""

import random
from dataclasses import replace

import numpy as np
import pytest

from anchorbim.codes.en1992_4.edition import EN1992_4
from anchorbim.codes.etag_001 import ETAG_001
from anchorbim.records.case import Case, Load
from anchorbim.verification import shear_advice
from anchorbim.verification.assessment import assess_all
from anchorbim.verification.known_modes import KnownModes
from anchorbim.verification.verify import verify
from tests.design.cases import BONDED, REGISTRY, SQUARE, case, codes, rectangle, situation
from tests.design.test_verdict import WithOption

LOADS = [{"n": 20, "mx": 2, "vx": 5, "mz": 0.3}, {"n": -40, "my": 3, "vy": 9}]
BASE = {
    "load": LOADS,
    "data": BONDED | {"N_Rk_p": 30, "f_uk": 500, "f_yk": 400},
    "plate": {"stand_off": 20, "grouted": True},
    "edges": {"x_max": 200},
}
PRESSING = Load(name="pressing", n=-1)
IN_TENSION, IN_SHEAR = {"pull_out", "bond", "cone", "splitting"}, {"pry_out", "edge"}
NEIGHBOUR = {"id": "B", "anchors": [[-200, 0]], "h_ef": 100, "loads": [{"name": "LC1", "forces": [[9, 4, 0]]}]}
CHANGES = [
    ({"plate": {"stand_off": 20, "grouted": False}}, {"pry_out"}),
    ({"plate": BASE["plate"] | {"thickness": 30}}, IN_TENSION | {"pry_out"}),
    ({"top": {"shear_transfer": "en1993-1-8"}}, IN_TENSION | {"bearing"}),
    ({"load": [load | {"n": 5} for load in LOADS]}, IN_SHEAR),
    ({"load": [load | {"sustained": 0.5} for load in LOADS]}, set()),
    ({"load": [load | {"situation": "accidental"} for load in LOADS]}, set()),
    ({"data": BASE["data"] | {"gamma_inst": 1.4}}, set()),
    ({"h_ef": 110}, set()),
    ({"cracked": False}, set()),
    ({"edges": {"x_max": 190}}, set()),
    ({"top": {"neighbours": [NEIGHBOUR]}}, set()),
]


def assessed(change, known=None, method=EN1992_4, unit_loads=False):
    return assess_all(situation(SQUARE, **BASE | change, unit_loads=unit_loads), method, REGISTRY, known)


def shared(one, other):
    return {
        each.mode.name
        for each in one.modes
        if any(each.evaluation.working is old.evaluation.working for old in other.modes)
    }


@pytest.mark.parametrize(("change", "untouched"), CHANGES)
def test_a_change_has_only_the_modes_that_it_reaches_worked_out_again(change, untouched):
    first = assessed({}, known := KnownModes(), unit_loads=True)
    assert shared(assessed(change, known), first) == untouched


def test_beside_a_neighbour_the_breakouts_are_shared_only_where_all_forces_agree():
    beside = {"top": {"neighbours": [NEIGHBOUR]}}
    first = assessed(beside, known := KnownModes())
    far_off = [{"outline": rectangle(900, 0, 1000, 100)}]
    assert shared(assessed(beside | {"surface": far_off}, known), first) == IN_TENSION | IN_SHEAR
    moved = {"top": {"neighbours": [NEIGHBOUR | {"anchors": [[-210, 0]]}]}}
    for change in (moved, *({"load": [load | other for load in LOADS]} for other in ({"n": 5}, {"vx": 1}))):
        assert not shared(assessed(beside | change, known), first)


def test_whatever_was_worked_out_before_a_variant_has_its_own_utilisations():
    chance, known = random.Random(23), KnownModes()
    for _ in range(12):
        change = {key: value for each, _ in chance.sample(CHANGES[:5], 2) for key, value in each.items()}
        options = {"method": chance.choice([EN1992_4, ETAG_001]), "unit_loads": chance.random() < 0.5}
        found, anew = assessed(change, known, **options), assessed(change, **options)
        assert np.allclose(found.utilisations, anew.utilisations, rtol=1e-12, atol=0)
        assert found.findings() == anew.findings()


def test_a_mode_of_a_plugin_is_never_shared_even_under_the_name_of_the_standard():
    modes = [replace(mode, evaluate=lambda given, mode=mode: mode.evaluate(given)) for mode in EN1992_4.modes]
    method, known = replace(EN1992_4, modes=modes), KnownModes()
    assert shared(assessed({}, known, method), assessed({}, known, method)) == {"bearing"}


def test_friction_is_left_untried_only_where_it_would_not_be_advised(monkeypatch):
    """With the weaker bond one anchor takes 8.1 kN in pry-out. Under 40 kN, friction carries another 8 kN."""
    chance, registry = random.Random(23), WithOption(tau_Rk={"cracked": 2.7, "uncracked": 12})
    loads = [{"n": chance.choice([-40, 0, 3, 7]), "vx": chance.uniform(9, 17)} for _ in range(16)]
    cases = [Case.model_validate(case(load=load, data=BASE["data"] | {"V_Rk_s": 90})) for load in loads]
    cases = [each.model_copy(update={"loads": (*each.loads, PRESSING)}) for each in cases]
    found = [verify(each, registry) for each in cases]
    monkeypatch.setattr(shear_advice, "_friction_may_help", lambda *_: True)
    assert [each.findings for each in found] == [verify(each, registry).findings for each in cases]
    advised = ["shear-transfer-would-hold" in codes(each) for each in found if each.status == "review"]
    assert set(advised) == {True, False}
