"""What the concrete member must carry on to its supports, and where that needs hanger bars (EN 1992-4, Annex A)."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import TIE
from anchorbim.mechanics.shapes import length
from anchorbim.records.case import Case, Load
from anchorbim.records.findings import Finding
from anchorbim.records.result import MemberForce, MemberForces, Result
from anchorbim.records.wording import listed

# ETAG 001, Annex C, 7.2 sets these limits for characteristic loads. Design loads reach them sooner.
_HANGERS_FROM, _SPACED_FROM = 60, 30  # kN
_SPACING = 200  # mm for each √kN
_DEEP_ENOUGH = 0.8  # of the member's thickness


def member_forces(situation: Situation) -> MemberForces | None:
    """None without loads."""
    if not situation.load_count:
        return None
    loads = situation.loads
    pulls = situation.tension[: situation.load_count].sum(axis=1).tolist()
    # The whole shear reaches the member, also what friction or a shear key passes on.
    shears = [math.hypot(load.vx, load.vy) for load in loads]
    return MemberForces(tension=_largest(pulls, loads), shear=_largest(shears, loads))


def _largest(forces: list[float], loads: Sequence[Load]) -> MemberForce | None:
    """Of loads whose forces differ only by rounding, the first is named."""
    if not (largest := max(forces)):
        return None
    load = next(load for force, load in zip(forces, loads, strict=True) if force >= TIE * largest)
    return MemberForce(force=largest, load=load.name)


def with_hanger_warning(result: Result) -> Result:
    found = list(_hanger_findings(result))
    return result.with_findings(found) if found else result


def _hanger_findings(result: Result) -> Iterator[Finding]:
    case, product, tension = result.case, result.product, result.member_forces and result.member_forces.tension
    if not (case and product and tension) or tension.force <= _SPACED_FROM:
        return
    deep = _DEEP_ENOUGH * case.concrete.thickness
    if product.h_ef >= deep or _has_hangers(result):
        return
    spacing = _SPACING * math.sqrt(tension.force)
    near = [] if tension.force > _HANGERS_FROM else _pulled_within(case, spacing)
    if tension.force <= _HANGERS_FROM and not near:
        return
    beside = f", less than {spacing:.0f} mm from {listed(near)}" if near else ""
    message = (
        f"The anchors hang {tension.force:.1f} kN into the member under {tension.load}{beside}, and reach less than "
        f"0.8 h = {deep:.0f} mm deep. Carry that force to the far side with hanger bars, or verify the member for it."
    )
    yield Finding(code="hanger-bars", severity="warning", message=message, elements=tuple(near))


def _has_hangers(result: Result) -> bool:
    """Whether bars are stated for the tension, and are not refused."""
    if not (result.case and result.case.reinforcement and result.case.reinforcement.tension):
        return False
    count = any(check.mode == "reinforcement_tension" for check in result.checks)
    return count or all(each.code != "reinforcement-not-counted" for each in result.findings)


def _pulled_within(case: Case, spacing: float) -> list[str]:
    """The neighbours that are pulled, or may be."""
    ours = np.array(case.anchors)
    return [
        each.id
        for each in case.neighbours
        if (each.in_doubt or not each.loads or any(n > 0 for load in each.loads for n, _, _ in load.forces))
        and length(ours[:, None] - np.array(each.anchors)).min() < spacing
    ]
