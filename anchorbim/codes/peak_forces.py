"""The largest anchor forces of a situation, which tell whether a doubt can matter."""

import numpy as np

from anchorbim.codes.bearing import bearing
from anchorbim.codes.en1993_1_8.compression import needs_no_anchor
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.loaded_area import LoadedAreas
from anchorbim.mechanics.shapes import length
from anchorbim.records.relevance import PeakForces

_NO_STEEL = 1e-3  # mm²; the stress area of an anchor that gives way, since the solver needs one above zero
_NO_TENSION = 1e-3  # of the compression; what such anchors may still take
# Of the plate. That is an eccentricity of a third of a rectangle's side, the limit of EN 1997-1, 6.5.4 for a footing.
_LEAST_PRESSED = 1 / 3


def peak_forces(situation: Situation) -> PeakForces | None:
    """None without loads, or where a load was not solved or is not covered: such a load might do anything."""
    count, plate = situation.load_count, situation.case.plate
    if count == 0 or count < len(situation.case.loads):
        return None
    pulls, shear = situation.axial[:count].max(axis=1).tolist(), situation.shear_size[:count].max()
    tension = max(0.0, *pulls)
    if situation.case.loaded_key:  # a doubt about the concrete touches a key as it does an anchor
        shear = max(shear, length(situation.key_shear).max())
    return PeakForces(
        tension=tension,
        compression=max(0.0, -situation.axial[:count].min()),
        shear=shear,
        stands_free=plate is not None and plate.stand_off > 0 and not plate.grouted,
        tension_needed=not (tension > 0 and _stands_without_tension(situation, pulls)),
    )


def _stands_without_tension(situation: Situation, pulls: list[float]) -> bool:
    """Whether the concrete alone bears each load that pulls an anchor, as under a column that stands off centre."""
    pressing = {row: -load.n for row, load in enumerate(situation.loads) if pulls[row] > 0}
    # That takes a check of the bearing, which only the Eurocodes have here.
    if min(pressing.values()) <= 0 or not situation.basis.is_eurocode or situation.distribution.contact_area is None:
        return False
    key = "stands without tension"
    if key not in situation.memo:
        situation.memo[key] = _bears_alone(situation, np.array([*pressing]), np.array([*pressing.values()]))
    return bool(situation.memo[key])


def _bears_alone(situation: Situation, rows: np.ndarray, pressing: np.ndarray) -> bool:
    if situation.case.checks_plate and not needs_no_anchor(situation)[rows].all():
        return False
    forces, loads = situation.geometry.forces(_NO_STEEL), situation.load_indices[rows]
    if not forces.solved.all() or (forces.axial[loads].sum(axis=1) > _NO_TENSION * pressing).any():
        return False
    assert forces.contact is not None
    if LoadedAreas(forces, loads).area.min() < _LEAST_PRESSED * forces.contact.area:
        return False
    pressed = bearing(situation.with_distribution(forces))
    return pressed is not None and bool(np.less_equal(pressed.action, pressed.resistance).all())
