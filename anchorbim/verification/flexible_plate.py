"""Verifying a fastening under the rigid forces and the flexible ones, with stiff anchors and with soft ones."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce

import numpy as np
import shapely

from anchorbim.codes.en1993_1_8.compression import PLATE_BEARING, tension_on_effective_area
from anchorbim.codes.en1993_1_8.hole_bearing import HOLE_BEARING
from anchorbim.codes.modes import FailureMode
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.flexible_plate.model import FlexiblePlate, flexible_plates
from anchorbim.mechanics.footprint import loaded_footprint
from anchorbim.products.registry import Registry
from anchorbim.records.case import Case
from anchorbim.records.findings import Extent, Finding
from anchorbim.records.result import PlateAnalysis, Result
from anchorbim.records.wording import mode_words
from anchorbim.verification.acceptance.applying import with_acceptances
from anchorbim.verification.assessment import Assessment, modes_of, without
from anchorbim.verification.plate_capacity import with_plate
from anchorbim.verification.worse import worse_of

_PRESSED_HARD = 0.5  # utilisation of the effective area; below it, the elastic lever arm is short enough
_SAME = 1e-6  # a difference in utilisation

Verdict = Callable[[Assessment, Result | None], Result]  # given the result that it will be merged with, if any


def with_flexible_plate(rigid: Assessment, verdict: Verdict, registry: Registry) -> tuple[Assessment, Result]:
    """The result, and the assessment that governs it.

    What holds with both springs passes, and what fails with both fails. In between it is `review`, and has the
    utilisation with the spring that holds. The rigid forces must hold in any case.
    """
    situation = rigid.situation
    models = flexible_plates(situation.case, situation.product)
    stiff = _with_forces(rigid, situation.with_plate_model(models[0]), registry)
    tried, doubts = [(stiff, verdict(stiff, None))], []
    for model in models[1:] if _loads_an_anchor(stiff.situation) else ():
        soft = _with_forces(rigid, situation.with_plate_model(model), registry)
        # Without a check of the plate, no mode shows that it bends more on soft anchors.
        holding = None if tried[0][1].status == "fail" else tried[0][1]
        if holding is None or _exceeds(soft, stiff) or not situation.basis.is_eurocode:
            tried.append((soft, verdict(soft, holding)))
        failed = [each for each, result in tried if result.status == "fail"]
        if 0 < len(failed) < len(tried):
            tried = [each for each in tried if each[1].status != "fail"]
            doubts = [_stiffness_decides(failed[0], tried[0][0])]
    others = [rigid]
    if situation.basis.is_eurocode and (pressed := _pressed_hard(rigid.situation, tried[0][0].situation)):
        others.append(_with_forces(rigid, pressed, registry))
    _, so_far = _most_used(tried)
    tried += [(other, verdict(other, so_far)) for other in others if all(_exceeds(other, each) for each, _ in tried)]
    governing, _ = _most_used(tried)
    result = reduce(worse_of, (result for _, result in tried))
    findings = [
        *(doubts if result.status != "fail" else ()),
        *_prying(stiff.situation, situation),
        *_load_point(situation.case),
    ]
    analysis = _analysis(stiff.situation, situation, result.governing.load) if result.governing else None
    capacity = result.capacity and with_plate(result.capacity, rigid, registry)
    return governing, with_acceptances(result.with_findings(findings, plate_analysis=analysis, capacity=capacity))


def _most_used(tried: list[tuple[Assessment, Result]]) -> tuple[Assessment, Result]:
    return max(tried, key=lambda each: each[1].utilisation or 0)


def _with_forces(rigid: Assessment, situation: Situation, registry: Registry) -> Assessment:
    """The bearing on the concrete and in the holes is verified with the rigid forces only."""
    is_alike = situation.rows == rigid.situation.rows
    kept = [each for each in rigid.modes if is_alike and (each.mode is PLATE_BEARING or each.mode is HOLE_BEARING)]
    modes = modes_of(rigid.method, situation.product, registry)
    assessment = rigid.in_variant(situation, without(modes, [each.mode for each in kept]), kept)
    assessment.modes.sort(key=lambda each: modes.index(each.mode))
    return assessment


def _pressed_hard(rigid: Situation, flexible: Situation) -> Situation | None:
    """Concrete that is nearly used up needs a wide block of pressure, which shortens the lever arm (6.2.8.3).

    The anchors' tension then rises from the flexible one to that with which the effective area bears.
    """
    if (found := tension_on_effective_area(rigid)) is None:
        return None
    tension, used = (each[: rigid.load_count] for each in found)
    axial, loads = flexible.distribution.axial.copy(), rigid.load_indices
    needs_more = tension.sum(axis=1) > axial[loads].sum(axis=1)
    share = np.clip((used - _PRESSED_HARD) / (1 - _PRESSED_HARD), 0, 1) * needs_more
    if not share.any():
        return None
    axial[loads] += share[:, None] * (tension - axial[loads])
    return flexible.with_distribution(replace(flexible.distribution, axial=axial))


def _loads_an_anchor(situation: Situation) -> bool:
    return bool(situation.axial[: situation.load_count].any())


def _exceeds(one: Assessment, other: Assessment) -> bool:
    """Whether `one` can add to a result of the `other`: it is worse under a load or in a mode, or has a fault."""
    if one.faults or not np.array_equal(one.situation.load_indices, other.situation.load_indices):
        return True
    if (one.by_load() > other.by_load() + _SAME).any():
        return True
    peaks = _peaks(other)
    return any(peak > peaks.get(mode, 0) + _SAME for mode, peak in _peaks(one).items())


def _peaks(assessment: Assessment) -> dict[FailureMode, float]:
    peaks = assessment.utilisations[:, : assessment.situation.load_count].max(axis=1, initial=0).tolist()
    return {each.mode: peak for each, peak in zip(assessment.modes, peaks, strict=False)}


def _stiffness_decides(failed: Assessment, holding: Assessment) -> Finding:
    count, utilisation = failed.situation.load_count, failed.utilisation() or 0
    worst = max(failed.modes, key=lambda each: each.utilisation[:count].max())
    what = mode_words(worst.mode.name) if worst.utilisation[:count].max() >= utilisation else "tension with shear"
    outcome = f"it is used to {utilisation:.2f} ({what})" if utilisation > 1 else "it fails"
    message = (
        f"The plate is flexible, and the anchors' stiffness is not known. It holds if each has "
        f"{_model(holding.situation).springs.anchor:.0f} kN/mm, but with {_model(failed.situation).springs.anchor:.0f} "
        f"kN/mm {outcome}. State `anchor_stiffness` from the approval, or use a thicker plate."
    )
    extent = Extent(name="the utilisation with the worse stiffness of the anchors", value=utilisation)
    return Finding(code="anchor-stiffness-decides", severity="review", message=message, extent=extent)


def _prying(flexible: Situation, rigid: Situation) -> list[Finding]:
    largest, before = (each.tension[: each.load_count].max(initial=0) for each in (flexible, rigid))
    if not largest > before * 1.005:
        return []
    message = (
        f"The plate bends, and pulls an anchor with up to {largest:.3g} kN, where a rigid plate would pull with "
        f"{before:.3g} kN. That holds for anchors of {_model(flexible).springs.anchor:.0f} kN/mm."
    )
    return [Finding(code="prying", severity="info", message=message)]


def _load_point(case: Case) -> list[Finding]:
    """A force beside the member reaches the plate as a force and a moment, which is seldom what was meant."""
    assert case.attachment
    if not (
        case.is_assumed("loads.at") and any(load.at == (0, 0) and (load.n or load.vx or load.vy) for load in case.loads)
    ):
        return []
    member = loaded_footprint(case.attachment)
    if shapely.intersects_xy(member.convex_hull, 0, 0):
        return []
    message = (
        f"Loads without `at` act at the origin, but the attachment stands at ({member.centroid.x:z.0f}, "
        f"{member.centroid.y:z.0f}) mm. Give `at` if they act there."
    )
    return [Finding(code="load-beside-attachment", severity="warning", message=message)]


def _analysis(flexible: Situation, rigid: Situation, load: str) -> PlateAnalysis | None:
    index = [each.name for each in rigid.case.loads].index(load)
    forces, springs = flexible.distribution, _model(flexible).springs
    if not (forces.bending and forces.solved[index]):
        return None
    tension, before = np.maximum(forces.axial[index], 0), np.maximum(rigid.distribution.axial[index], 0)
    return PlateAnalysis(
        load=load,
        anchor_tension=tension.tolist(),
        rigid_tension=before.tolist(),
        force_ratio=tension.max() / before.max() if before.any() else None,
        anchor_stiffness=springs.anchor,
        bedding=springs.bedding,
        map=forces.bending.map(index),
    )


def _model(situation: Situation) -> FlexiblePlate:
    assert isinstance(situation.plate_model, FlexiblePlate)
    return situation.plate_model
