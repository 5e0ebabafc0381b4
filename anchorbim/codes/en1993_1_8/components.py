"""The plate's strength in bending by the component method, for the layouts and loads that the method covers."""

from dataclasses import replace

import numpy as np

from anchorbim.codes.bearing import bearing
from anchorbim.codes.en1993_1_8.anchor_lines import AnchorLine, anchor_lines
from anchorbim.codes.en1993_1_8.compression import as_rigid, base_forces, cantilevers, worst_of
from anchorbim.codes.en1993_1_8.t_stub import t_stubs
from anchorbim.codes.modes import Evaluation
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags


def by_components(situation: Situation) -> tuple[Evaluation, Flags] | None:
    """The T-stub in tension or compression that each row uses most, and the rows that the method covers.

    The other rows have no action. None if it covers none.
    """
    if not situation.case.checks_plate or situation.distribution.contact_area is None:
        return None
    rigid, lines = as_rigid(situation), _lines(situation)
    tension, covered, parts = rigid.tension, np.ones(rigid.rows, dtype=bool), []
    if whole := bearing(rigid):
        base = base_forces(rigid, whole)
        parts.append(cantilevers(rigid, base))
        tension, covered = base.forces.tension, base.holds
    unknown = np.ones(len(rigid.anchors), dtype=bool)
    for line in lines:
        parts.append(t_stubs(rigid, line, tension))
        unknown[line.anchors] = False
    covered = covered & ~tension[:, unknown].any(axis=1)
    if not (parts and covered.any()):
        return None
    return worst_of(rigid, [replace(part, action=np.where(covered, part.action, 0.0)) for part in parts]), covered


def without_anchors(situation: Situation) -> tuple[Evaluation, Flags] | None:
    """The cantilevers under the rows that the walls can bear with no anchor, and these rows. None if they bear none.

    The elastic forces may pull at anchors that have no known yield lines, but the plate does not rely on them.
    """
    rigid = as_rigid(situation)
    if (whole := bearing(rigid)) is None:
        return None
    base = base_forces(rigid, whole)
    rests = base.holds & ~base.plastic.tension.any(axis=1)
    return (cantilevers(rigid, base._replace(forces=base.plastic)), rests) if rests.any() else None


def _lines(situation: Situation) -> list[AnchorLine]:
    case = situation.case
    assert case.plate and case.attachment
    return anchor_lines(case.attachment, case.plate.outline, case.plate.openings, case.anchors, situation.data.d)
