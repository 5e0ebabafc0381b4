"""Offering the model's bars to a fastening that does not pass without them. They never count unasked."""

import json
import math
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import TYPE_CHECKING, Final

from anchorbim.records.findings import STATUSES_WORST_FIRST, Finding
from anchorbim.records.naming import is_generated
from anchorbim.records.result import Result
from anchorbim.records.survey import DetectedFastening
from anchorbim.records.wording import listed, mode_words
from anchorbim.resolve.case import ResolvedFastening, with_modelled_bars
from anchorbim.resolve.precedence import Layer
from anchorbim.resolve.settings import FROM_THE_MODEL, Values

if TYPE_CHECKING:
    from anchorbim.ifc.building import Building

_BREAKOUTS = ("cone", "edge", "concrete_interaction")
_SPLITTING: Final = "concrete.splitting_reinforcement"
_OFFERED = "the offered rule"
_TO_ADD = ("reinforcement-would-hold", "reinforcement-not-enough")  # advice on bars that the member would need

Judge = Callable[[ResolvedFastening], Result]


def with_offer_of_bars(result: Result, resolved: ResolvedFastening, building: "Building", judge: Judge) -> Result:
    """With a ready rule if the bars would make it hold, and with the reason if a breakout fails in spite of them."""
    breaks_out = _fails_in(result, _BREAKOUTS)
    is_open = building.has_bars and resolved.precedence.get("reinforcement") is None
    if not (is_open and result.measured and (breaks_out or result.status == "review")):
        return result
    from anchorbim.resolve.bars.findings import left_out, what_counts

    reinforced = with_modelled_bars(resolved, building, _OFFERED)
    if not (bars := reinforced.bars) or not bars.legs:
        return result
    measured, tried = result.measured.model_copy(update={"legs": bars.legs}), ""
    if bars.reinforcement:
        rule, other = _with_rule(reinforced, judge)
        if _is_better(other, result):
            kept = result.model_copy(update={"findings": tuple(f for f in result.findings if f.code not in _TO_ADD)})
            return kept.with_findings([_offer(what_counts(bars), rule, other, resolved.found)], measured=measured)
        tried = f"They give {what_counts(bars)}. {_used(other)}"
    if not breaks_out:
        return result
    message = " ".join(filter(None, ("The model's bars would not make it hold.", tried.strip(), left_out(bars))))
    note = Finding(code="bars-would-not-hold", severity="info", message=message)
    return result.with_findings([note], measured=measured)


def _with_rule(reinforced: ResolvedFastening, judge: Judge) -> tuple[Values, Result]:
    """Bars replace only the cone and the edge. Splitting mostly fails beside them, and has a key of its own."""
    rule, case = Values(reinforcement=FROM_THE_MODEL), reinforced.case
    result = judge(_ruled(reinforced, rule))
    if case and _fails_in(result, ("splitting", "concrete_interaction")) and case.is_assumed(_SPLITTING):
        both = Values(reinforcement=FROM_THE_MODEL, splitting_reinforcement=True)
        concrete = case.concrete.model_copy(update={"splitting_reinforcement": True})
        other = judge(_ruled(replace(reinforced, case=case.model_copy(update={"concrete": concrete})), both))
        if (other.utilisation or math.inf) < (result.utilisation or math.inf):
            return both, other
    return rule, result


def _ruled(resolved: ResolvedFastening, rule: Values) -> ResolvedFastening:
    """So that the rule also holds where the concrete is measured again, as across a joint."""
    rules = (Layer(rule, _OFFERED), *resolved.precedence.rules)
    return replace(resolved, precedence=replace(resolved.precedence, rules=rules))


def _fails_in(result: Result, modes: Collection[str]) -> bool:
    return any(check.mode in modes and check.utilisation > 1 for check in result.checks)


def _is_better(other: Result, result: Result) -> bool:
    rank = STATUSES_WORST_FIRST.index
    return other.status in ("pass", "review") and rank(other.status) > rank(result.status)


def _used(result: Result) -> str:
    if result.utilisation is None or result.governing is None:
        return ""
    return f"It is then used to {result.utilisation:.2f}, in {mode_words(result.governing.mode)}."


def _offer(counting: str, rule: Values, other: Result, found: DetectedFastening) -> Finding:
    keys = {"match.id": found.label if is_generated(found.id) else found.id} | rule.model_dump(exclude_unset=True)
    lines = ["[[rules]]", *(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in keys.items())]
    doubts = listed(f"`{each.code}`" for each in other.findings if each.needs_review)
    condition = "If the member also has bars against splitting" if rule.splitting_reinforcement else "To count them"
    sentences = (
        f"It holds with the model's bars: {counting}.",
        _used(other),
        f"It would be `review`, for {doubts}." * bool(doubts),
        f"{condition}, add these lines to the settings: {' '.join(f'`{line}`' for line in lines)}",
    )
    return Finding(code="bars-would-hold", severity="warning", message=" ".join(filter(None, sentences)))
