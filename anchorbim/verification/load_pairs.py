"""Trying each load of a neighbour by itself, with each of ours that it can act with.

A neighbour's worst forces taken together can be more even, and so milder, than one of its real loads.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from anchorbim.codes.modes import FailureMode
from anchorbim.codes.pairing import PairedNeighbour
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags, Indices
from anchorbim.mechanics.forces import Distribution, PlateModel
from anchorbim.mechanics.geometry import Geometry
from anchorbim.mechanics.rigid_plate import RIGID_PLATE
from anchorbim.products.registry import Registry
from anchorbim.records.findings import Finding
from anchorbim.verification.assessment import Assessment, assess, modes_of
from anchorbim.verification.unverified import squares_may_meet

# From this utilisation on, each load of a neighbour is also tried by itself. It is a margin and no bound, since ψ_ec
# has no lower limit. Among random plates of up to nine anchors, a real load did 1.6 times as much at the most.
NEAR_THE_LIMIT = 0.5
MAX_PAIRS = 1_000_000  # with one neighbour
_AT_ONCE = 5_000  # pairs. Up to so many, all are tried
_OF_ONE_ANCHOR = ("pull_out", "blow_out")  # modes of the concrete that know no neighbour's forces
_IN_SQUARES = ("cone", "bond", "splitting", "pry_out")


def worst_pair(assessment: Assessment, registry: Registry) -> Iterator[Finding]:
    """The first load of a neighbour with which the fastening fails.

    The plate's modes are left out: they know only a neighbour's compression, and have held with its largest.
    """
    situation = assessment.situation
    for index, nearby in enumerate(situation.neighbours):
        if not nearby.pairing.is_ambiguous:
            continue
        modes = [mode for mode in modes_of(assessment.method, situation.product, registry) if mode.is_of_anchorage]
        is_few = nearby.pairing.counts.sum() <= _AT_ONCE
        wanted = np.ones(situation.load_count, dtype=bool) if is_few else _may_fail(assessment, index)
        if (pairs := nearby.pairing.pairs(wanted, np.arange(len(nearby.tension)), MAX_PAIRS)) is None:
            yield _too_many(nearby.id)
            continue
        for rows, columns in _batches(situation, *pairs):
            used = _assessed(assessment, index, rows, columns, modes).by_load()[situation.load_count :]
            if used.max() > 1:
                column = columns[(used > 1).argmax()]
                message = (
                    f"It is used to {used[columns == column].max():.2f} when {nearby.id}, which shares its concrete, "
                    f"carries {situation.case.neighbours[index].loads[column].name}."
                )
                yield Finding(code="neighbour-conflict", severity="fail", message=message, elements=(nearby.id,))
                return


def _may_fail(assessment: Assessment, index: int) -> Flags:
    """Our loads that do not hold with a bound on each mode. Interactions only grow with their modes.

    The first bound is the margin on which a whole case is let off. Then, as far as needed, the modes in tension are
    verified with each different pull of the neighbour, and those in shear with each different shear.
    """
    situation, count = assessment.situation, assessment.situation.load_count
    nearby, neighbour = situation.neighbours[index], situation.case.neighbours[index]
    is_apart = not any(squares_may_meet(situation, each) for each in situation.neighbours)
    unshared = (*_OF_ONE_ANCHOR, *(_IN_SQUARES if is_apart else ()))
    bounds = {each.mode: each for each in assessment.modes if each.mode.is_of_anchorage}
    shared = [mode for mode in bounds if mode.material == "concrete" and mode.name not in unshared]
    bounds |= {mode: bounds[mode].scaled(1 / NEAR_THE_LIMIT) for mode in shared}
    wanted = assessment.by_load() > NEAR_THE_LIMIT
    axial = np.array([[force[0] for force in load.forces] for load in neighbour.loads])
    by_action = [
        ([mode for mode in shared if (mode.direction == "shear") == in_shear], nearby.shear if in_shear else axial)
        for in_shear in (False, True)
    ]
    by_action.sort(key=lambda each: -max((bounds[mode].utilisation[:count].max() for mode in each[0]), default=0))

    def fails() -> Flags:
        return Assessment(situation, assessment.method, list(bounds.values())).by_load() > 1

    for modes, forces in by_action:
        wanted &= fails()
        if not (modes and wanted.any()) or (pairs := nearby.pairing.pairs(wanted, forces, MAX_PAIRS)) is None:
            continue
        largest = {mode: np.zeros(situation.rows) for mode in modes}
        for rows, columns in _batches(situation, *pairs):
            found = {each.mode: each.utilisation for each in _assessed(assessment, index, rows, columns, modes).modes}
            for mode in modes:
                used = found[mode][count:] if mode in found else bounds[mode].utilisation[rows]
                np.maximum.at(largest[mode], rows, used)
        bounds |= {mode: replace(bounds[mode], utilisation=largest[mode]) for mode in modes}
    return wanted & fails()


def _batches(situation: Situation, rows: Indices, columns: Indices) -> Iterator[tuple[Indices, Indices]]:
    """The pairs with one load of the neighbour stay together. Our loads come with each batch, so it is no smaller."""
    size = max(_AT_ONCE, situation.load_count)
    starts = np.unique(np.searchsorted(columns, columns[size::size]))
    batches = zip(np.split(rows, starts), np.split(columns, starts), strict=True)
    return (batch for batch in batches if len(batch[0]))


def _assessed(
    assessment: Assessment, index: int, rows: Indices, columns: Indices, modes: Sequence[FailureMode]
) -> Assessment:
    """Each pair is a further load of the case, so the other neighbours act with it as they do with our load."""
    situation = assessment.situation
    case, neighbours = situation.case, list(situation.case.neighbours)
    theirs, partners = np.unique(columns, return_inverse=True)
    loads = tuple(neighbours[index].loads[column] for column in theirs.tolist())
    fields: dict[str, Any] = vars(neighbours[index]) | {"loads": loads, "partners": tuple(partners.tolist())}
    neighbours[index] = PairedNeighbour.model_construct(**fields)
    repeated = np.concatenate([np.arange(len(case.loads)), situation.load_indices[rows]])
    changes = {"loads": tuple(case.loads[each] for each in repeated.tolist()), "neighbours": tuple(neighbours)}
    paired = Situation(
        case.model_copy(update=changes),
        situation.product,
        situation.basis,
        _Repeated(situation.geometry, repeated),
        unit_loads=False,
        plate_model=situation.plate_model,
    )
    if situation.given_forces:
        paired = paired.with_distribution(situation.given_forces.of_loads(repeated))
    return assess(paired, assessment.method, modes)


class _Repeated(Geometry):
    """For a case that repeats the loads of another, whose plate need not be solved again."""

    def __init__(self, geometry: Geometry, loads: Indices) -> None:
        vars(self).update(vars(geometry), memo={})
        self._solved, self._loads = geometry, loads

    def forces(self, stress_area: float, model: PlateModel = RIGID_PLATE) -> Distribution:
        return self._solved.forces(stress_area, model).of_loads(self._loads)


def _too_many(neighbour: str) -> Finding:
    message = (
        f"It is near its limit, and more than {MAX_PAIRS:,} pairs of its loads and those of {neighbour} would have to "
        "be tried. Give both plates the same combinations, with the same names."
    )
    return Finding(code="too-many-load-pairs", severity="review", message=message, elements=(neighbour,))
