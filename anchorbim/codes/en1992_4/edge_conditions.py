"""The conditions under which the rules for concrete edge failure hold (7.2.2.5)."""

from collections.abc import Iterator

import numpy as np
import shapely

from anchorbim.codes.breakouts.edge_bodies import SMALL_HOLE
from anchorbim.codes.detailing import TOLERANCE
from anchorbim.codes.en1992_4.lever_arm import lever_arm
from anchorbim.codes.situation import Situation
from anchorbim.records.findings import Extent, Finding, Severity

_UNCONFIRMED_UP_TO = 0.5  # utilisation; up to it, the edge holds even if a rule outside the standard is out by half
_LEAST_SPACING = 4  # times d_nom; a condition of 7.2.2.5
_THICKEST_EMBEDDED_PLATE = 0.25  # times h_ef; likewise


def outside_the_rule(situation: Situation, utilisation: float, psi_b: float) -> Iterator[Finding]:
    """Findings where the conditions of 7.2.2.5 are not met."""
    if lever_arm(situation) is not None:
        message = (
            "The standard does not cover edge failure with a lever arm. The resistance is reduced by a factor of "
            f"{psi_b:.2f}, and is used to {utilisation:.0%}."
        )
        severity: Severity = "review" if utilisation > _UNCONFIRMED_UP_TO else "info"
        message += " Use thinner grout, or move the anchors away from the edge." * (severity == "review")
        # With friction, this can grow while no load does.
        extent = Extent(name="the utilisation of the edge", value=utilisation) if severity == "review" else None
        yield Finding(code="edge-with-lever-arm", severity=severity, message=message, extent=extent)
    if situation.spacings.min() < _LEAST_SPACING * situation.data.d_nom - TOLERANCE:
        message = "The rules for edge failure hold for spacings of at least 4 d_nom. Move the anchors apart."
        yield Finding(code="edge-close-spacing", severity="review", message=message)
    plate = situation.case.plate
    if plate and plate.embedded and plate.thickness > _THICKEST_EMBEDDED_PLATE * situation.h_ef:
        yield _thick_embedded_plate(situation, utilisation)
    if situation.face.small_holes and situation.edges.edge_fraction.min() < 1:
        yield SMALL_HOLE


def _thick_embedded_plate(situation: Situation, utilisation: float) -> Finding:
    """The plate's own side may press on the concrete. The edge resistance falls with the distance to the power 1.5."""
    face = situation.face
    sides = shapely.linestrings(np.stack([face.starts, face.ends], axis=1))
    from_plate = np.maximum(shapely.distance(situation.distribution.outline, sides), TOLERANCE)
    # The edge to which the plate reaches furthest need not be the one that is nearest to the anchors.
    worst = utilisation * (situation.distances.min(axis=0) / from_plate).max() ** 1.5
    message = "The rules for edge failure hold for an embedded plate no thicker than 0.25 h_ef. "
    if worst > _UNCONFIRMED_UP_TO:
        message += "Use longer anchors, or a thinner plate."
        return Finding(code="edge-thick-embedded-plate", severity="review", message=message)
    message += f"Measured from the plate's side, the edge is used to no more than {worst:.0%}, so it holds."
    return Finding(code="edge-thick-embedded-plate", severity="info", message=message)
