"""What keeps fastenings from passing, as steps. The step that concerns the most fastenings comes first."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from anchorbim.records.finding_codes import finding_codes
from anchorbim.records.findings import Finding, Status, status_of
from anchorbim.records.naming import without_global_ids
from anchorbim.records.result import Result
from anchorbim.records.survey import DetectedFastening
from anchorbim.reports import messages, names, text
from anchorbim.reports.remedies import remedy
from anchorbim.reports.units import Units
from anchorbim.resolve.stated import lacks_anchors
from anchorbim.support.grouping import grouped
from anchorbim.support.patterns import regex
from anchorbim.workflows.init import obstacle_of
from anchorbim.workflows.missing import KEY_FOR
from anchorbim.workflows.workbench.forms import BY_KEY, in_words_of_the_page, with_labels_of_fields
from anchorbim.workflows.workbench.live_check import LiveCheck
from anchorbim.workflows.workbench.points import extent

# In the order in which one needs the other.
_TITLES = {
    "exclude": "Leave out what cannot be verified",
    "anchors": "Place the anchors",
    "host": "State the concrete under the plate",
    "concrete": "State the concrete's strength",
    "loads": "Give the loads",
    "product": "Choose a product",
    "fire": "State the fire resistance",
    "show": "Find out why it is not verified",
    "reinforcement": "Count the model's bars",
    "compare": "Mend what fails",
    "accept": "Review",
}
_DIFFER_BY_TYPE = ("anchors", "host", "product", "compare")
# The messages of these name options of the command.
_PLAIN_WORDS = {
    "no-strength": "The model names no strength for the concrete.",
    "no-loads": "No loads are given. Type them, or drop in a table.",
    "no-product": "The model names no product for the anchors.",
    "no-anchors": "The model shows no anchors.",
    "no-concrete": "The model shows no concrete under the plate.",
}


# A doubt that a statement would end names the key.
_ASKS_FOR = regex(rf"[Ss]tate (?:the option|(?:its |the true )?`?(product|{'|'.join(BY_KEY)})\b)")


class Need(NamedTuple):
    """`action` is the key of a rule to state, or `compare`, `accept` or `show`."""

    action: str
    status: Status
    finding: Finding | None = None

    @property
    def code(self) -> str:
        return self.finding.code if self.finding else ""


def needs_of(result: Result, found: DetectedFastening) -> Iterator[Need]:
    obstacle = obstacle_of(found)
    if obstacle and obstacle.code not in KEY_FOR and not (found.host or found.anchors_source):
        yield Need("exclude", "unchecked", obstacle)
        return
    for finding in result.findings:
        if finding.severity == "unchecked":
            yield Need(_key_for(finding, found), "unchecked", finding)
        elif finding.code == "bars-would-hold":
            yield Need("reinforcement", result.status, finding)
        elif finding.needs_review and result.status == "review":
            yield Need("accept", "review", finding)
    if result.status == "fail":
        yield Need("compare", "fail", next((each for each in result.findings if each.severity == "fail"), None))


def _key_for(finding: Finding, found: DetectedFastening) -> str:
    if finding.code == "no-concrete" and (found.plate is None or lacks_anchors(found)):
        return "anchors" if found.plate else "exclude"
    if finding.code.startswith("load-"):
        return "loads"
    return KEY_FOR.get(finding.code, "show")


def steps(live: LiveCheck, on_the_run: Sequence[Finding], units: Units) -> list[dict[str, Any]]:
    """Of the results that are up to date, and then of the run as a whole."""
    results = text.worst_first(filter(None, map(live.known, live.fastenings)))
    needs = ((need, result) for result in results for need in needs_of(result, live.fastenings[result.id].found))
    by_step = grouped(needs, lambda each: _step_of(each[0], live.fastenings[each[1].id].found, each[1].type or ""))
    listed: list[dict[str, Any]] = []
    for key, group in by_step.items():
        need, first = group[0]
        ids = list(dict.fromkeys(result.id for _, result in group))
        kind = messages.type_name(first, units) if need.action in _DIFFER_BY_TYPE else ""
        listed.append(described(need, first, units) | {"key": key, "ids": ids, "type": kind, "title": _title(need)})
    listed.sort(key=lambda step: (-len(step["ids"]), list(_TITLES).index(step["action"])))
    pending = grouped((each for each in on_the_run if status_of([each], 0) != "pass"), _step_of_the_run)
    return [*listed, *(_on_the_run(alike[0]) for alike in pending.values())]


def _plain(finding: Finding) -> str:
    message = re.sub(r"add these lines to the settings: .*", "state that under Reinforcement.", finding.message)
    return in_words_of_the_page(without_global_ids(message))


def _title(need: Need) -> str:
    return f"{_TITLES[need.action]}: {need.code.replace('-', ' ')}" if need.action == "accept" else _TITLES[need.action]


def in_plain_words(result: Result) -> Result:
    """A copy for reading."""
    findings = (f.model_copy(update={"message": _PLAIN_WORDS.get(f.code, f.message)}) for f in result.findings)
    return result.model_copy(update={"findings": tuple(findings)})


def described(need: Need, result: Result, units: Units) -> dict[str, Any]:
    if need.finding is None:
        words = f"{result.label} is used to {text.utilisation(result.utilisation)}, in {names.governing_words(result)}."
    else:
        words = _PLAIN_WORDS.get(need.code) or messages.converted(_plain(need.finding), units)
    asked = _ASKS_FOR.search(words) if need.action in ("accept", "show") else None
    key = asked and (asked[1] or "product")
    words = with_labels_of_fields(words)
    return {"action": need.action, "status": need.status, "code": need.code, "words": words, "orState": key}


def findings_to_act_on(result: Result, found: DetectedFastening, units: Units) -> list[dict[str, Any]]:
    """What one fastening needs, what has been accepted on it, and its other doubts and warnings."""
    needs = list(needs_of(result, found))
    rows = [described(need, result, units) for need in needs]
    for finding in text.gravest_first(set(result.findings) - {need.finding for need in needs}):
        words = f"{messages.converted(finding.message, units)} {remedy(finding)}".strip()
        row = {"code": finding.code, "words": with_labels_of_fields(words)}
        if finding.is_accepted:
            rows.append(row | {"action": "withdraw", "status": "accepted", "accepted": str(finding.accepted)})
        elif finding.severity in ("fail", "review", "warning"):
            rows.append(row | {"action": "", "status": finding.severity})
    return sorted(rows, key=lambda row: (row["status"] == "warning", not row["action"], row["code"]))


def _step_of(need: Need, found: DetectedFastening, kind: str) -> str:
    """The same for the needs that one change can meet."""
    by_code = need.action in ("exclude", "accept", "show") or need.code.startswith("load-")
    shape = extent(found) if need.action == "anchors" else ()
    return f"{need.action} {need.code * by_code} {kind * (need.action in _DIFFER_BY_TYPE)} {shape}"


def _step_of_the_run(finding: Finding) -> str:
    """Rows without a plate are mended in one dialog. What is to be accepted is shown one by one."""
    return finding.code if finding.code.startswith("load-") and not finding.needs_review else finding.message


def _on_the_run(finding: Finding) -> dict[str, Any]:
    entry, about_loads = finding_codes().get(finding.code), finding.code.startswith("load-")
    action = "accept" if finding.needs_review else "loads" if about_loads else ""
    return {
        "key": finding.message,
        "action": action,
        "status": finding.severity,
        "code": finding.code,
        "words": f"{_plain(finding)} {entry.remedy if entry and not action else ''}".strip(),
        "ids": [],
        "type": "",
        "title": "Review the whole run" if finding.needs_review else "Mend the input",
    }
