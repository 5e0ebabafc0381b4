"""Where the anchors alone do not pass the shear on: whether friction or the plate's shear key would."""

from collections.abc import Callable

from anchorbim.codes.shear_transfer import SHAPES_OF_A_BOLT
from anchorbim.records.case import DEFAULT_METHOD, Case
from anchorbim.records.findings import Finding
from anchorbim.records.product import Product
from anchorbim.records.result import Result
from anchorbim.records.shear_key import ShearTransfer
from anchorbim.records.wording import listed


def with_shear_advice(result: Result, verify: Callable[[Case], Result]) -> Result:
    """`verify` need not write the calculation out."""
    case = result.case
    if case is None or result.status not in ("fail", "review") or not _shear_may_decide(result):
        return result
    offers = []
    for transfer, what in _ways(case, result.product):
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


def _ways(case: Case, product: Product | None) -> list[tuple[ShearTransfer, str]]:
    ways: list[tuple[ShearTransfer, str]] = []
    # Friction is not counted for any other anchor, so stating it would change nothing.
    plate = case.plate if product and product.data.kind in SHAPES_OF_A_BOLT else None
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
