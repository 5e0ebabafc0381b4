"""The findings of a report that the engineer means to accept."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from anchorbim.errors import InputError
from anchorbim.records.acceptance import Acceptance
from anchorbim.records.base import suggestion
from anchorbim.records.findings import Finding
from anchorbim.records.naming import folded
from anchorbim.records.result import Report, Result
from anchorbim.support.patterns import regex
from anchorbim.verification.acceptance.ties import tie_of

_MODEL_IN_FRONT = regex(r"[^/]+\.ifc(zip)?(?=/)", re.IGNORECASE)
_MOST_SUGGESTED = 12


@dataclass(frozen=True)
class Chosen:
    """One finding to accept. Without a result, it is one on the run."""

    finding: Finding
    result: Result | None
    acceptance: Acceptance


@dataclass(frozen=True)
class Choice:
    chosen: tuple[Chosen, ...]
    unverified: tuple[Result, ...]  # their findings cannot be tied to a utilisation
    standing: int  # findings that are accepted already, and were left as they are


def choose(report: Report, name: str, by: str, reason: str, codes: Sequence[str], only: Sequence[str]) -> Choice:
    """`name` is that of the report's file. A finding that is accepted already is taken only if `codes` names it."""
    by, reason = _words(by, "--by", "your name"), _words(reason, "--reason", "why the findings do no harm")
    results = _asked_for(report, name, only)
    on_results = [(finding, result) for result in results for finding in result.findings]
    # With --only, a finding on the run is taken only by its code, and only if no chosen fastening has it too.
    own = {finding.code for finding, _ in on_results}
    on_run = [(each, None) for each in report.findings if not only or (each.code in codes and each.code not in own)]
    present: list[tuple[Finding, Result | None]] = [*on_results, *on_run]
    for code in codes:
        _require_review(code, [finding for finding, _ in present], name, bool(only))
    wanted = [(f, result) for f, result in present if f.severity == "review" and (not codes or f.code in codes)]
    pending = [(finding, result) for finding, result in wanted if codes or finding.needs_review]
    chosen = tuple(
        Chosen(finding, result, _acceptance(finding, result, by, reason))
        for finding, result in pending
        if result is None or _is_verified(result)
    )
    unverified = {result.id: result for _, result in pending if result and not _is_verified(result)}
    return Choice(chosen, tuple(unverified.values()), len(wanted) - len(pending))


def model_and_id(result: Result) -> tuple[str | None, str]:
    """`check --each` puts the model's name in front of each id. The settings know the id without it."""
    if result.element is None:
        return None, result.id
    in_front = _MODEL_IN_FRONT.match(result.id)
    model = in_front[0] if in_front else result.element.model
    return (model, result.id[len(model) + 1 :]) if result.id.startswith(f"{model}/") else (None, result.id)


def _words(text: str, option: str, wanted: str) -> str:
    """On one line, and without what no file can hold: control characters and bytes of another encoding."""
    if re.search(r"[\ud800-\udfff]", text):
        raise InputError(f"{option} is not valid text in the terminal's encoding")
    if not (words := " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())):
        raise InputError(f"{option} is empty; give {wanted}")
    return words


def _acceptance(finding: Finding, result: Result | None, by: str, reason: str) -> Acceptance:
    own = result and result.model_copy(update={"id": model_and_id(result)[1]})
    return Acceptance(finding=finding.code, by=by, reason=reason, tied_to=tie_of(finding, own))


def _is_verified(result: Result) -> bool:
    return result.case is not None and result.product is not None and result.utilisation is not None


def _asked_for(report: Report, name: str, only: Sequence[str]) -> list[Result]:
    """An id is taken before a label, since it is the surer name."""
    wanted: set[int] = set()
    for text in only:
        for has_name in (_has_id, _has_other_name):
            if found := {index for index, result in enumerate(report.fastenings) if has_name(result, text.strip())}:
                wanted |= found
                break
        else:
            raise InputError(f"--only {text!r}: {_absence(report, name, text.strip())}")
    return [result for index, result in enumerate(report.fastenings) if not only or index in wanted]


def _has_id(result: Result, text: str) -> bool:
    return text in (result.id, result.global_id)


def _has_other_name(result: Result, text: str) -> bool:
    anchors = result.element.anchors if result.element else ()
    return text in (model_and_id(result)[1], *anchors) or folded(text) == folded(result.label or result.id)


def _absence(report: Report, name: str, text: str) -> str:
    if any(text in (each.id, each.global_id, each.label) for each in report.excluded):
        return "the settings exclude this fastening, so it has nothing to accept"
    known = [each for result in report.fastenings for each in (result.id, result.label) if each]
    hint = suggestion(text, known)
    if not known or (hint.startswith("known") and len(known) > _MOST_SUGGESTED):
        hint = "`check --all` lists them"
    return f"{name} has no fastening with this id, GlobalId or label; {hint}"


def _require_review(code: str, findings: Sequence[Finding], name: str, is_narrowed: bool) -> None:
    severities = list(dict.fromkeys(finding.severity for finding in findings if finding.code == code))
    if "review" in severities:
        return
    place = f"the chosen fastenings of {name}" if is_narrowed else name
    if severities:
        is_grave = not {"fail", "unchecked"}.isdisjoint(severities)
        why = "only a `review` can be accepted" if is_grave else "it keeps nothing from passing"
        raise InputError(f"--finding {code}: it is `{severities[0]}` in {place}; {why}")
    known = list(dict.fromkeys(finding.code for finding in findings if finding.severity == "review"))
    hint = suggestion(code, known) if known else "nothing there is `review`"
    raise InputError(f"--finding {code}: there is no such finding in {place}; {hint}")
