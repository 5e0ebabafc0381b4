"""Where the anchors alone do not pass the shear on: whether friction or the plate's shear key would."""

from collections.abc import Callable, Sequence

from anchorbim.codes.shear_transfer import SHAPES_OF_A_BOLT
from anchorbim.records.case import DEFAULT_METHOD, Case
from anchorbim.records.findings import Finding
from anchorbim.records.result import Result
from anchorbim.records.shear_key import ShearTransfer
from anchorbim.records.wording import listed
from anchorbim.verification.assessment import Assessment


def with_shear_advice(result: Result, verify: Callable[[Case], Result], overloaded: Sequence[Assessment]) -> Result:
    """`verify` need not write the calculation out. Each of the `overloaded` keeps the case from passing."""
    case = result.case
    if case is None or result.status not in ("fail", "review") or not _shear_may_decide(result):
        return result
    offers = []
    for transfer, what in _ways(case, _friction_may_help(result, overloaded)):
        other = verify(case.model_copy(update={"shear_transfer": transfer}))
        if _is_better(other, result):
            doubts = f", and still to review for {listed(sorted(_doubts(other)))}" if _doubts(other) else ""
            statement = f'`shear_transfer = "{transfer}"`'
            offers.append(f"With {what}, state {statement}: it is then used to {other.utilisation:.2f}{doubts}.")
    if not offers:
        return result
    message = " ".join(["The anchors are verified for all the shear.", *offers])
    return result.with_findings([Finding(code="shear-transfer-would-hold", severity="warning", message=message)])


def _shear_may_decide(result: Result) -> bool:
    """Spares the others a second verification."""
    case = result.case
    if case is None or (case.method, case.shear_transfer) != (DEFAULT_METHOD, "anchors"):
        return False
    in_tension = ("steel_tension", "pull_out", "bond", "cone", "splitting", "blow_out")
    is_pulled_out = any(check.mode in in_tension and check.utilisation > 1 for check in result.checks)
    return any(load.vx or load.vy for load in case.loads) and not is_pulled_out


def _friction_may_help(result: Result, overloaded: Sequence[Assessment]) -> bool:
    """False only where friction is not counted, or leaves the one doubt standing. That can only withhold advice."""
    case, product = result.case, result.product
    if not (case and product and product.data.kind in SHAPES_OF_A_BOLT):
        return False
    doubts = _doubts(result)
    if result.status == "fail" or len(doubts) > 1 or case.neighbours or case.reinforcement or case.accepted:
        return True
    # An open gap has no friction.
    return "gap-decides" not in doubts and not any(map(_fails_whatever_the_friction, overloaded))


def _fails_whatever_the_friction(assessment: Assessment) -> bool:
    """Friction changes no mode in tension. Nor does it change the concrete's under a load that does not press."""
    situation = assessment.situation
    in_tension = (each for each in assessment.modes if each.mode.direction == "tension")
    if any(each.utilisation[: situation.load_count].max() > 1 for each in in_tension):
        return True
    concrete = [each for each in assessment.modes if each.mode.material == "concrete"]
    by_load = Assessment(situation, assessment.method, concrete).by_load().tolist()
    return any(used > 1 and load.n >= 0 for used, load in zip(by_load, situation.loads, strict=True))


def _ways(case: Case, with_friction: bool) -> list[tuple[ShearTransfer, str]]:
    ways: list[tuple[ShearTransfer, str]] = []
    plate = case.plate if with_friction else None
    if plate and (plate.grouted if plate.stand_off else any(load.n < 0 for load in case.loads)):
        ways.append(("en1993-1-8", "friction and the anchors to EN 1993-1-8, 6.2.2"))
    if case.shear_key:
        ways.append(("key", f"the shear key ({case.shear_key})"))
    return ways


def _is_better(other: Result, result: Result) -> bool:
    if other.status == "review":
        return result.status == "fail" or _doubts(other) < _doubts(result)
    return other.status == "pass"


def _doubts(result: Result) -> set[str]:
    return {each.code for each in result.findings if each.needs_review}
