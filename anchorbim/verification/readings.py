"""Settling a doubt by verifying its worst reading. What holds even then passes, with a note."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from anchorbim.codes.en1992_4.edition import EN1992_4
from anchorbim.codes.en1992_4.scope import layout_factor
from anchorbim.codes.modes import FailureMode
from anchorbim.codes.plate_holes import approval_limits_holes
from anchorbim.codes.situation import Situation
from anchorbim.mechanics import play
from anchorbim.mechanics.arrays import Floats
from anchorbim.products.registry import Registry
from anchorbim.records.findings import Finding, Severity
from anchorbim.verification.assessment import Assessment, assess, assess_all
from anchorbim.verification.comparisons import option_decides, safe_product

_SMALL_HOLE, _LAYOUT = "small-hole-as-edge", "layout-outside-standard"
_SPACING, _OVERSIZE, _SHORT_SLOT = "edge-close-spacing", "hole-clearance", "short-slot"
_READINGS = {
    _SMALL_HOLE: "On the cautious reading of the hole",
    _LAYOUT: "If the anchors share the load in the worst way",
    _SPACING: "If any one anchor takes all the shear at the edge",
    _OVERSIZE: "If any one or two anchors take all the shear",
    _SHORT_SLOT: "If it bears as in a round hole",
}
_MOST_ANCHORS = 36  # with more, trying each anchor in turn takes too long, and the doubt stays
_FEW_LOADS = 100  # with more, verifying several readings at once saves no time, and takes much memory


def settled(findings: Sequence[Finding], assessment: Assessment, registry: Registry) -> list[Finding]:
    """The findings of a fastening that holds, with what its worst reading shows for each doubt that has one."""
    doubts = {each.code for each in findings if each.severity == "review" and each.code in _READINGS}
    if not doubts or assessment.utilisation() is None or assessment.faults:
        return list(findings)
    situation = assessment.situation.for_loads_only(assessment.situation.product)
    if assessment.method.is_of_plugin:  # its modes may not look at each anchor's own force
        assessment = assess_all(situation, EN1992_4, registry, assessment.known)
    else:
        assessment = assessment.in_variant(situation, [], assessment.modes)
    worst = _worst_utilisations(assessment, doubts)
    told = (
        _with_outcome(each, worst[each.code], assessment) if each.severity == "review" and each.code in worst else each
        for each in findings
    )
    found = [each for each in told if each]
    if all(each.code != "option-decides" for each in found):
        found += _with_safe_options(assessment, {code for code in worst if worst[code] <= 1}, registry)
    return found


def _with_outcome(doubt: Finding, utilisation: float, assessment: Assessment) -> Finding | None:
    holds, reading = utilisation <= 1, _READINGS[doubt.code]
    if doubt.code in (_SMALL_HOLE, _SHORT_SLOT) and utilisation <= (assessment.utilisation() or 0) + 1e-9:
        return None
    outcome = f"it is used to {utilisation:.2f}" if math.isfinite(utilisation) else "it cannot be shown to hold"
    severity: Severity = "info" if holds else "review"
    if doubt.code == _OVERSIZE and approval_limits_holes(assessment.situation.data):
        severity = "review" if holds else "fail"
    cause, _, remedy = doubt.message.partition(". ")
    if severity == "info":
        message = f"{cause}. {reading}, {outcome}, so it holds."
    else:
        message = f"{cause}. {reading}, {outcome}{' or more' * (1 < utilisation < math.inf)}. {remedy}"
    return doubt.model_copy(update={"severity": severity, "message": message})


def _with_safe_options(assessment: Assessment, holding: set[str], registry: Registry) -> Iterator[Finding]:
    """The worst reading may not hold only by an option that nobody stated."""
    situation = assessment.situation
    if holding and assessment.utilisation() and (product := safe_product(situation, registry)):
        worse = assess_all(situation.with_product(product), assessment.method, registry, assessment.known)
        for code, utilisation in _worst_utilisations(worse, holding).items():
            if utilisation > 1:
                yield option_decides(
                    situation, f"it does not on the worst reading. {_READINGS[code]}, it is overloaded."
                )
                return


def _worst_utilisations(assessment: Assessment, doubts: set[str]) -> dict[str, float]:
    """By code. In short slots the plate may slip or not, so the other doubts are read for both."""
    worst = _read_in_turn(assessment, doubts)
    if _SHORT_SLOT in doubts:
        slipped = _again(assessment, assessment.situation.with_slots_slipped(), _is_shear)
        others = _read_in_turn(slipped, {code for code in worst if worst[code] <= 1})
        worst[_SHORT_SLOT] = max([_utilisation(slipped, assessment), *others.values()])
    return worst


def _read_in_turn(assessment: Assessment, doubts: set[str]) -> dict[str, float]:
    """By code. A reading that holds is kept for the next ones, so that a pass holds under all of them at once."""
    worst: dict[str, float] = {}
    if _SMALL_HOLE in doubts:
        cautious = _again(assessment, assessment.situation.with_cautious_holes(), _is_edge)
        worst[_SMALL_HOLE] = _utilisation(cautious, assessment)
        assessment = cautious if worst[_SMALL_HOLE] <= 1 else assessment
    situation = assessment.situation
    shear = situation.shear
    is_sheared = bool(shear[: situation.load_count].any())
    if is_sheared and len(situation.anchors) > _MOST_ANCHORS:
        return worst

    def edge_on_one_anchor(base: Assessment, usual: Assessment) -> Iterator[float]:
        yield _utilisation(base, usual)
        if is_sheared and len(situation.edges):
            stiffness = situation.slots.stiffness if situation.slots and situation.slots.holds_plate else None
            yield from _OtherShears(base, usual, situation).utilisations(play.on_one_anchor(shear, stiffness))

    if _LAYOUT in doubts:
        factor = layout_factor(situation)
        fewer = _again(assessment, situation.with_forces_times(factor), _is_any) if factor > 1 else assessment
        used = edge_on_one_anchor(fewer, assessment) if situation.has_clearance else [_utilisation(fewer, assessment)]
        worst[_LAYOUT] = _highest(used)
        assessment = fewer if worst[_LAYOUT] <= 1 else assessment
    if _SPACING in doubts:
        worst[_SPACING] = _highest(edge_on_one_anchor(assessment, assessment))
    if _OVERSIZE in doubts and not situation.slots:
        shears = play.on_fewest_anchors(shear, situation.anchors)
        worst[_OVERSIZE] = _highest(_OtherShears(assessment, assessment).utilisations(shears))
    return worst


class _OtherShears(NamedTuple):
    """Readings that share the shear in other ways than `base` does. Their doubts count unless `usual` has them too."""

    base: Assessment
    usual: Assessment
    only_edge: Situation | None = None  # if only the edge is verified with those shears: its situation

    def utilisations(self, shears: Iterable[Floats]) -> Iterator[float]:
        """In their order. Where the loads are few, those that differ only in their forces are verified at once."""
        situation, case = self.base.situation, self.base.situation.case
        # Neighbours, bars and a key make the modes look at all loads together.
        if situation.rows > _FEW_LOADS or case.neighbours or case.reinforcement or case.loaded_key:
            yield from map(self._alone, shears)
            return
        # Pry-out also depends on which anchors take any shear.
        tried = [(forces, b"" if self.only_edge else forces.any(axis=(0, 2)).tobytes()) for forces in shears]
        waiting: dict[bytes, Iterator[float]] = {}
        for _, anchors in tried:
            if anchors not in waiting:
                waiting[anchors] = self._at_once([forces for forces, others in tried if others == anchors])
            yield next(waiting[anchors])

    def _at_once(self, shears: Sequence[Floats]) -> Iterator[float]:
        """Where it matters which of them has a doubt, they are verified one by one after all."""
        if (times := len(shears)) > 1:
            modes = [each.repeated(times) for each in self.base.modes]
            base = Assessment(self.base.situation.repeated(times), self.base.method, modes)
            repeated = _OtherShears(base, self.usual, self.only_edge and self.only_edge.repeated(times))
            if not _is_in_doubt(reading := repeated._assessed(np.concatenate(shears)), self.usual):
                return iter(reading.by_load().reshape(times, -1).max(axis=1).tolist())
            if self.only_edge and _utilisation(reading, self.usual) == math.inf:  # no other reading can come first
                return iter([math.inf] * times)
        return map(self._alone, shears)

    def _alone(self, shear: Floats) -> float:
        return _utilisation(self._assessed(shear), self.usual)

    def _assessed(self, shear: Floats) -> Assessment:
        if self.only_edge is None:
            return _again(self.base, self.base.situation.with_shear(shear), _is_shear)
        edge = _again(self.base, self.only_edge.with_shear(shear), _is_edge)
        # Steel keeps the even shares, and its interaction must read them from the same situation.
        return Assessment(self.base.situation, self.base.method, edge.modes, edge.faults)


def _is_edge(mode: FailureMode) -> bool:
    return mode.name == "edge" or (mode.component == "reinforcement" and _is_shear(mode))


def _is_shear(mode: FailureMode) -> bool:
    return mode.direction == "shear" or mode.name == "steel_compression"  # shear bends a pushed anchor


def _is_any(_: FailureMode) -> bool:
    return True


def _again(assessment: Assessment, situation: Situation, changes: Callable[[FailureMode], bool]) -> Assessment:
    """The modes of the anchors and their holes that a reading changes are worked out in its situation."""
    modes = [each.mode for each in assessment.modes]
    changed = [mode for mode in modes if (mode.is_of_anchorage or _is_shear(mode)) and changes(mode)]
    return assess(
        situation, assessment.method, changed, [each for each in assessment.modes if each.mode not in changed]
    )


def _highest(utilisations: Iterable[float]) -> float:
    """It stops at the first reading that does not hold."""
    highest = 0.0
    for utilisation in utilisations:
        if (highest := max(highest, utilisation)) > 1:
            break
    return highest


def _utilisation(reading: Assessment, usual: Assessment) -> float:
    """Infinite where the reading lacks data, or holds only with a doubt of its own."""
    utilisation = reading.utilisation() or 0.0
    return math.inf if utilisation <= 1 and _is_in_doubt(reading, usual) else utilisation


def _is_in_doubt(reading: Assessment, usual: Assessment) -> bool:
    return bool(reading.faults or _doubts_of_modes(reading) - _doubts_of_modes(usual) - set(_READINGS))


def _doubts_of_modes(assessment: Assessment) -> set[str]:
    findings = (finding for each in assessment.modes for finding in each.evaluation.findings)
    return {each.code for each in findings if each.severity not in ("info", "warning")}
