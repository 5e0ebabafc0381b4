"""The failure modes that one verification has worked out, for the variants of its case that they are the same in."""

from anchorbim.codes.en1993_1_8.bending import PLATE_BENDING
from anchorbim.codes.en1993_1_8.compression import PLATE_BEARING
from anchorbim.codes.modes import Evaluated, FailureMode
from anchorbim.codes.situation import Situation
from anchorbim.records.case import Case
from anchorbim.verification.contact_areas import bearing_inside_outline
from anchorbim.verification.methods import STANDARD_METHODS

_IN_TENSION, _IN_SHEAR = ("pull_out", "bond", "cone", "splitting"), ("pry_out", "edge")
# Only of the standards' own modes is it known what they read. Any other is worked out for each variant.
_OF_THE_STANDARDS = {
    name: [mode for method in STANDARD_METHODS for mode in method.modes if mode.name == name]
    for name in (*_IN_TENSION, *_IN_SHEAR)
} | {mode.name: [mode] for mode in (PLATE_BEARING, PLATE_BENDING)}

Inputs = tuple[object, ...]


class KnownModes:
    """An open gap or a flexible plate changes only the tension, and friction only the shear.

    It serves situations as they are made from a case, and none whose rows or partial factors a reading has changed.
    """

    def __init__(self) -> None:
        self._known: list[tuple[Inputs, Evaluated]] = []

    def find(self, inputs: Inputs, situation: Situation) -> Evaluated | None:
        has_unit_loads = situation.rows > situation.load_count
        for known, evaluated in self._known:
            if known == inputs and (not has_unit_loads or len(evaluated.utilisation) == situation.rows):
                return evaluated.first_rows(situation.rows)
        return None

    def keep(self, inputs: Inputs, evaluated: Evaluated) -> None:
        self._known.append((inputs, evaluated))


def inputs_of(mode: FailureMode, situation: Situation) -> Inputs | None:
    """All that the mode's answer depends on, with what differs most often first. None where that is not known.

    Slots change the rows. The concrete that only the plate bears on acts on a breakout through the forces alone.
    """
    case, loads = situation.case, slice(situation.load_count)
    if situation.slots or mode not in _OF_THE_STANDARDS.get(mode.name, ()):
        return None
    if mode.component != "plate":
        case = bearing_inside_outline(case)
    if case.neighbours:
        return None if mode.component == "plate" else _beside_neighbours(mode, situation, case)
    in_shear = mode.name in _IN_SHEAR
    forces = [situation.shear] if in_shear else [situation.axial, situation.compression, situation.inner_lever]
    further: object = case.plate if mode.name == "edge" else None  # for its lever arm
    if mode.component == "plate":
        further = situation.plate_model, case.plate, case.attachment, case.loads, case.loaded_key, case.factors
    return (
        mode.evaluate,
        [each[loads].tobytes() for each in (*forces, situation.sustained, situation.gamma_c)],
        (situation.h_ef, situation.data, situation.basis, case.anchors, case.concrete, case.reinforcement),
        further,
    )


def _beside_neighbours(mode: FailureMode, situation: Situation, case: Case) -> Inputs:
    """Tension and shear each change how the concrete is shared in the other, so all must agree."""
    forces = situation.axial, situation.shear, situation.compression, situation.inner_lever, situation.gamma_c
    return (
        mode.evaluate,
        [each.tobytes() for each in forces],
        (situation.product, situation.data, situation.basis),
        case,
    )
