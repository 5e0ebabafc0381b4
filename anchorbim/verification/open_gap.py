"""A gap that is only assumed to be grouted may not be what makes a fastening hold."""

from collections.abc import Iterator

import numpy as np

from anchorbim.codes.en1992_4.edition import EN1992_4
from anchorbim.codes.peak_forces import peak_forces
from anchorbim.codes.plate_holes import plate_holes
from anchorbim.codes.situation import Situation
from anchorbim.products.registry import Registry
from anchorbim.records.case import Case
from anchorbim.records.findings import Finding
from anchorbim.records.wording import listed
from anchorbim.verification.assessment import Assessment, assess, assess_all, modes_of
from anchorbim.verification.comparisons import with_safe_options
from anchorbim.verification.geometries import variant_geometry
from anchorbim.verification.readings import settled

# Every base on grout would push its anchors if the gap were open, so neither this doubt nor the modes of pushed anchors
# tell anything about the anchorage.
_OF_EVERY_OPEN_GAP = "anchors-in-compression"
_NOT_PASSING = ("review", "unchecked", "fail")


def without_assumed_grout(case: Case) -> Case:
    """The case with every gap open whose grout is only assumed, its neighbours' too. Itself if there is none."""
    changes: dict[str, object] = {}
    if (plate := case.plate) and plate.grout_assumed and plate.grouted and plate.stand_off > 0:
        changes["plate"] = plate.model_copy(update={"grouted": False, "grout_assumed": False})
    if any(each.loads_without_grout for each in case.neighbours):
        changes["neighbours"] = tuple(
            each.model_copy(update={"loads": each.loads_without_grout or each.loads, "loads_without_grout": ()})
            for each in case.neighbours
        )
    return case.model_copy(update=changes) if changes else case


def with_open_gap(grouted: Assessment, registry: Registry) -> Iterator[Finding]:
    """A `review` where the anchorage does not hold with the gap open.

    That a column needs its bed of grout to pass on compression is true of every base, and gives only a warning.
    """
    situation = grouted.situation
    case, opened = situation.case, without_assumed_grout(situation.case)
    if opened is case or not situation.load_count:
        return
    free = _changed(situation, opened)
    if (fault := _fault(free, grouted, registry)) is None:
        return
    is_own = opened.plate is not case.plate
    if is_own and (relieved := _without_compression(free, situation)):
        fault = _fault(relieved, grouted, registry)
    if fault is None:
        message = "The anchors alone could not carry the compression, so the gap must be grouted before it is loaded."
        yield Finding(code="assumed-grout", severity="warning", message=message)
        return
    others = [each.id for each in case.neighbours if each.loads_without_grout]
    gaps = listed(["this plate"] * is_own + others)
    message = (
        f"It holds if the gap under {gaps} is grouted, but the model shows no grout. With the gap open {fault} "
        "State grouted = true or grouted = false."
    )
    yield Finding(code="gap-decides", severity="review", message=message, elements=tuple(others))


def _fault(free: Situation, grouted: Assessment, registry: Registry) -> str | None:
    """In words, what keeps the open gap from doing as well as the grouted one."""
    for method in [grouted.method, EN1992_4] if grouted.method.is_of_plugin else [grouted.method]:
        modes = [mode for mode in modes_of(method, free.product, registry) if mode.direction != "compression"]
        assessment = assess(free, method, modes, known=grouted.known)
        if (utilisation := assessment.utilisation() or 0) > 1:
            return f"it is used to {utilisation:.2f} under {free.loads[int(assessment.by_load().argmax())].name}."
        if doubts := _doubts(assessment, registry):
            is_own = method is grouted.method
            alike = grouted if is_own else assess_all(grouted.situation, method, registry, grouted.known)
            with_grout = _doubts(alike, registry)
            if further := [message for code, message in doubts.items() if code not in with_grout]:
                return f"it does not pass: {further[0]}"
    return None


def _doubts(assessment: Assessment, registry: Registry) -> dict[str, str]:
    """The messages of the findings that keep it from passing, by code."""
    situation = assessment.situation
    findings = [*plate_holes(situation), *assessment.findings(), *with_safe_options(assessment, registry)]
    findings = settled(findings, assessment, registry)
    findings = [each for each in findings if each.severity in _NOT_PASSING and each.code != _OF_EVERY_OPEN_GAP]
    if findings and (peak := peak_forces(situation)) and not peak.relies_on_tension:
        # While it pulls no anchor, the gap changes only the resistances, and not what the product is fit for.
        of_modes = {each.code for mode in assessment.modes for each in mode.evaluation.findings}
        of_modes |= {"option-decides", "hole-clearance", "layout-outside-standard", "lever-arm-not-checked"}
        of_modes |= {"seismic-stand-off"} if situation.shear_size.any() else set()
        findings = [each for each in findings if each.code in of_modes or each.severity == "unchecked"]
    return {each.code: each.message for each in findings}


def _without_compression(free: Situation, grouted: Situation) -> Situation | None:
    """The open gap under only the shear of those loads that pull no anchor, with grout or without. None if all pull."""
    case = free.case
    presses = np.zeros(len(case.loads), dtype=bool)
    presses[grouted.load_indices] = ~grouted.tension[: grouted.load_count].any(axis=1)
    presses[free.load_indices] &= ~free.tension.any(axis=1)
    if not presses.any():
        return None
    loads = tuple(
        load.model_copy(update={"n": 0.0, "mx": 0.0, "my": 0.0}) if only_presses else load
        for load, only_presses in zip(case.loads, presses.tolist(), strict=True)
    )
    return _changed(free, case.model_copy(update={"loads": loads}))


def _changed(before: Situation, case: Case) -> Situation:
    geometry = variant_geometry(case, before)
    return Situation(case, before.product, before.basis, geometry, unit_loads=False, plate_model=before.plate_model)
