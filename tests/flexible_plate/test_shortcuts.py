"""What saves time in solving and verifying a plate changes no result."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import LinAlgError

from anchorbim.mechanics.flexible_plate import contact, guess
from anchorbim.mechanics.flexible_plate.rings import Entries, Factors, Rings
from anchorbim.products.registry import Registry
from anchorbim.records.case import Case
from anchorbim.records.plate_thicknesses import STANDARD_THICKNESSES
from anchorbim.verification import known_modes
from anchorbim.verification.geometries import Geometries
from anchorbim.verification.plate_advice import _least_thickness
from anchorbim.verification.verify import verify
from tests.design.cases import rectangle
from tests.flexible_plate.plates import random_plate

STRIP = np.array([(node, node + 1, node + 2) for node in range(10)])


def test_ring_by_ring_gives_the_solution_of_the_whole_matrix():
    draw, rings = np.random.default_rng(1), Rings(STRIP, np.array([3, 4, 9]))
    stiffness, entries = np.zeros((36, 36)), []
    for numbers in (*rings.numbers[STRIP].reshape(-1, 9), rings.numbers[[3, 4, 9]].ravel()):
        root = draw.normal(size=(9, 9))
        stiffness[np.ix_(numbers, numbers)] += root @ root.T
        entries.append(Entries(numbers[:, None], numbers, root @ root.T))
    loads = np.zeros((5, 36))
    at = np.arange(5)[:, None], rings.numbers[[11, 0, 6, 1, 4]]
    loads[at], times = draw.normal(size=(5, 3)), draw.normal(size=(5, 2))
    factors, values = Factors(rings, entries, Entries(*at, loads[at])), np.linalg.solve(stiffness, loads.T)
    assert factors.flexibility == approx(loads @ values) and factors.values(times) == approx(values @ times)
    with pytest.raises(LinAlgError, match="not joined"):
        Rings(np.vstack([STRIP, (12, 13, 14)]), np.array([3]))


@pytest.mark.parametrize("rounds", [0, 30])
def test_the_contact_is_in_equilibrium_and_compatible_whatever_the_guess(monkeypatch, rounds):
    monkeypatch.setattr(guess, "_ROUNDS", rounds)
    monkeypatch.setattr(contact, "_LOADS_AT_ONCE", 7)
    draw = np.random.default_rng(2)
    points = np.vstack([rectangle(-70, -70, 70, 70), draw.uniform(-100, 100, (40, 2))])
    levers, sense = np.insert(points, 0, 1, axis=1), np.repeat([1.0, -1], [4, 40])
    flexibility = np.exp(-np.linalg.norm(points[:, None] - points, axis=2) / 80) / 50
    stiffness, loads = draw.uniform(50, 200, 44), draw.normal(size=(20, 3)) * (1, 60, 60)
    loads[3], stiffness[:4] = 0, 120
    forces, converged = contact.Contact(flexibility, points, stiffness[4:]).solve(loads, 120)
    assert converged.all() and forces @ levers == approx(loads, abs=1e-4)
    for each in forces[forces.any(axis=1)]:
        acts, bent = each != 0, flexibility @ each
        movement = np.linalg.lstsq(levers[acts], (each / stiffness + bent)[acts])[0]
        lift = levers @ movement - bent
        assert each == approx(stiffness * lift * (sense * lift > 0), abs=1e-4)


@pytest.mark.parametrize("transfer", ["anchors", "en1993-1-8"])
def test_breakouts_in_shear_are_those_under_the_flexible_forces(monkeypatch, transfer):
    raw = random_plate(4) | {"shear_transfer": transfer, "loads": [{"n": -30, "vx": 20, "mx": 4, "mz": 0.1}]}
    raw["concrete"] |= {"edges": {"x_max": 400}}
    case, registry = Case.model_validate(raw), Registry.load()
    kept = verify(case, registry)
    monkeypatch.setattr(known_modes, "_OF_THE_STANDARDS", {})
    assert kept == verify(case, registry)
    assert {"pry_out", "edge"} <= {check.mode for check in kept.checks}


@pytest.mark.parametrize("likely", [3, 5, 22, 25, 100, 130])
def test_the_least_thickness_is_found_wherever_the_search_begins(likely):
    for least in STANDARD_THICKNESSES:
        assert _least_thickness(least.__le__, likely) == least
    assert _least_thickness(lambda _: False, likely) is None


def test_cases_share_a_geometry_only_if_they_have_the_same_forces():
    raw, geometries = random_plate(4), Geometries()
    first = geometries.of(Case.model_validate(raw))
    alike = raw | {"shear_transfer": "en1993-1-8", "concrete": raw["concrete"] | {"cracked": False}}
    assert geometries.of(Case.model_validate(alike)) is first
    for change in (
        {"loads": [{"n": 1}]},
        {"anchors": raw["anchors"][:3]},
        {"plate": raw["plate"] | {"thickness": 40}},
        {"attachment": {"section": "SHS 60x4"}},
        {"concrete": raw["concrete"] | {"edges": {"x_max": 400}}},
        {"concrete": raw["concrete"] | {"outline": rectangle(-400, -400, 400, 400)}},
        {"concrete": raw["concrete"] | {"openings": [rectangle(400, 0, 500, 100)]}},
    ):
        assert geometries.of(Case.model_validate(raw | change)) is not first
