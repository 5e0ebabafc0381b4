"""Advice for a plate that is too thin: the least standard thickness that passes, and the least that is rigid."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any

import numpy as np

from anchorbim.codes.en1993_1_8.bending import stays_elastic
from anchorbim.codes.eurocode import FORCES_ONLY
from anchorbim.codes.situation import Situation
from anchorbim.errors import InputError
from anchorbim.mechanics.flexible_plate.model import flexible_plates
from anchorbim.records.case import Case
from anchorbim.records.findings import Finding
from anchorbim.records.plate_thicknesses import STANDARD_THICKNESSES
from anchorbim.records.product import Product
from anchorbim.records.result import Result

# EN 1992-4, 6.2.1 puts no number on a negligible deformation. Practice allows 10 to 15 % more anchor force.
_RIGID_RATIO = 1.1
_SURELY_TOO_THIN = 1.15  # the bending utilisation, if it fell with the square of the thickness
_STRONGER_STEEL = "S355"
_STIFFNESS_DECIDES = "anchor-stiffness-decides"

Verify = Callable[[Case], Result]


def with_plate_advice(result: Result, verify: Verify) -> Result:
    """Only a fastening that would hold under a rigid plate gets any, as no thickness helps the others."""
    case, product = result.case, result.product
    if not (case and case.plate and product and _is_too_weak(result)):
        return result
    if not _holds(_changed(case, model="rigid"), verify):
        return result
    thickness = case.plate.thickness
    bending = max((check.utilisation for check in result.checks if check.mode == "plate_bending"), default=0)
    thicker = [each for each in STANDARD_THICKNESSES if each > thickness]
    promising = (each for each in thicker if bending * (thickness / each) ** 2 <= _SURELY_TOO_THIN)
    passing = next((each for each in promising if _holds(_changed(case, thickness=each), verify)), None)
    rigid = _least_rigid(case, product, result, passing or thickness)
    advice = f"It holds with a plate of {passing} mm." if passing else "No thicker plate makes it hold."
    if case.plate.steel is None and bending > 1 and _holds(_changed(case, steel=_STRONGER_STEEL), verify):
        advice += f" It also holds as it is if the plate's steel is stated as {_STRONGER_STEEL}."
    if rigid:
        advice += f" From {rigid} mm on, the plate counts as rigid."
    findings = [
        each.model_copy(update={"message": f"{each.message} {advice}"}) if each.code == _STIFFNESS_DECIDES else each
        for each in result.findings
    ]
    if result.status == "fail":
        message = f"The plate of {thickness:.3g} mm is too weak or too flexible. {advice}"
        findings.append(Finding(code="plate-too-thin", severity="warning", message=message))
    thicknesses = {"thickness_to_pass": passing and float(passing), "thickness_for_rigid": rigid and float(rigid)}
    analysis = result.plate_analysis and result.plate_analysis.model_copy(update=thicknesses)
    return result.model_copy(update={"findings": tuple(findings), "plate_analysis": analysis})


def _is_too_weak(result: Result) -> bool:
    return result.status == "fail" or any(each.code == _STIFFNESS_DECIDES for each in result.findings)


def _holds(case: Case, verify: Verify) -> bool:
    try:
        result = verify(case)
    except InputError:  # the product's data may end at some thickness of the fixture
        return False
    return result.utilisation is not None and not _is_too_weak(result)


def _changed(case: Case, **of_plate: Any) -> Case:
    assert case.plate
    return case.model_copy(update={"plate": case.plate.model_copy(update=of_plate)})


def _least_rigid(case: Case, product: Product, result: Result, likely: float) -> int | None:
    """Both conditions of 6.2.1 are tested, under the governing load and the one that pulls an anchor most."""
    situation = Situation(case, product, FORCES_ONLY, unit_loads=False)
    names = {situation.loads[int(situation.tension.max(axis=1).argmax())].name} if situation.load_count else set()
    names |= {check.load for check in result.checks if check.mode == "plate_bending" and check.load}
    case = case.model_copy(update={"loads": tuple(load for load in case.loads if load.name in names), "neighbours": ()})

    def is_rigid(thickness: int) -> bool:
        changed = _changed(case, thickness=thickness)
        rigid = Situation(changed, product, FORCES_ONLY, unit_loads=False)
        flexible = rigid.with_plate_model(flexible_plates(changed, product)[0])
        if flexible.load_count < max(rigid.load_count, 1):
            return False
        is_stiff = flexible.tension.max() <= _RIGID_RATIO * rigid.tension.max() or not rigid.tension.any()
        return bool(is_stiff) and stays_elastic(flexible)

    try:
        return _least_thickness(is_rigid, likely)
    except np.linalg.LinAlgError:
        return None


def _least_thickness(is_enough: Callable[[int], bool], likely: float) -> int | None:
    """Each trial solves a plate. So the search begins at a `likely` thickness, and its steps grow from there."""
    low, high = 0, len(STANDARD_THICKNESSES)  # the answer's index lies between them
    index, step = min(bisect_left(STANDARD_THICKNESSES, likely), high - 1), 1
    while low <= index < high:
        if is_enough(STANDARD_THICKNESSES[index]):
            high, index = index, index - step
        else:
            low, index = index + 1, index + step
        step *= 2
    index = bisect_left(STANDARD_THICKNESSES, True, low, high, key=is_enough)
    return STANDARD_THICKNESSES[index] if index < len(STANDARD_THICKNESSES) else None
