"""The terminal's findings, acceptances and exclusions. Each cause is told once, with the fastenings concerned."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from anchorbim.records.findings import Finding, Severity
from anchorbim.records.naming import without_global_ids
from anchorbim.records.result import Report, Result
from anchorbim.reports import acceptances
from anchorbim.reports.names import label
from anchorbim.reports.terminal_text import wrapped
from anchorbim.reports.text import SEVERITIES_WORST_FIRST
from anchorbim.support.patterns import regex

_MESSAGES_OF_A_CODE = 4
_NAMES_WIDTH = 36  # columns; further names are only counted
# These name a place or a size, but have one cause and one remedy.
_ONE_CAUSE = frozenset(("no-anchors", "no-concrete", "straps", "neighbour-unknown", "cones-meet", "holes-meet"))
_PARTICULARS = regex(r"'[^']*'|\S*\d\S*")

Names = dict[str, list[str]]  # the fastenings, by the message that they have


def on_fastenings(results: Sequence[Result], width: int, *, full: bool) -> Iterator[str]:
    """`results` are ordered worst first, so the message that stands for others is that of the worst."""
    findings = ((each, label(result)) for result in results for each in result.findings if each.severity != "info")
    for (severity, code), names in _by_code(findings):
        if full:
            yield from _each_message(severity, names, width, full=True)
        else:
            yield from _each_cause(severity, code, names, width, len(results))


def on_the_run(report: Report, width: int, *, full: bool) -> Iterator[str]:
    said = {each.message for result in report.fastenings for each in result.findings if each.severity != "info"}
    for (severity, _), names in _by_code((each, "") for each in report.findings if each.message not in said):
        yield from _each_message(severity, names, width, full=full)


def accepted(report: Report, width: int, *, full: bool) -> Iterator[str]:
    """Each name and reason is told once, unless `full` asks which findings each fastening has."""
    names: Names = defaultdict(list)
    signed = acceptances.signed(report)
    for signature, codes, results in signed:
        of_all = {code for each in signed if each.accepted == signature for code in each.codes}
        words = f"{', '.join(codes if full else sorted(of_all))}, by {signature.by}: {signature.reason}"
        names[words] += list(map(label, results)) or [acceptances.WHOLE_RUN]
    return _each_message("accepted", names, width, full=full)


def excluded(report: Report, width: int, *, full: bool) -> Iterator[str]:
    names: Names = defaultdict(list)
    for left in report.excluded:
        names[left.reason].append(label(left))
    return _each_message("excluded", names, width, full=full)


def _by_code(findings: Iterable[tuple[Finding, str]]) -> list[tuple[tuple[Severity, str], Names]]:
    """The gravest first, and without those that are accepted."""
    codes: dict[tuple[Severity, str], Names] = defaultdict(lambda: defaultdict(list))
    for finding, name in findings:
        if not finding.is_accepted:
            codes[finding.severity, finding.code][finding.message].append(name)
    return sorted(codes.items(), key=lambda entry: SEVERITIES_WORST_FIRST.index(entry[0][0]))


def _each_cause(word: str, code: str, names: Names, width: int, total: int) -> Iterator[str]:
    """Messages that differ only in figures and names have one cause. The first stands for the others."""
    causes: dict[str, Names] = defaultdict(dict)
    for message, own in names.items():
        causes["" if code in _ONE_CAUSE else _PARTICULARS.sub("", message)][message] = own
    for alike in list(causes.values())[:_MESSAGES_OF_A_CODE]:
        message, everyone = next(iter(alike)), _all_names(alike.values())
        if len(alike) > 1 and len(everyone) > 1:
            who = f"{everyone[0]} (and {len(everyone) - 1} more like it): "
        else:
            who = f"All {total}: " if len(everyone) == total > 2 else _who(everyone, full=False)
        yield from wrapped(word, who + without_global_ids(message), width)
    rest = [own for alike in list(causes.values())[_MESSAGES_OF_A_CODE:] for own in alike.values()]
    yield from _more(word, rest, width)


def _each_message(word: str, names: Mapping[str, list[str]], width: int, *, full: bool) -> Iterator[str]:
    shown = len(names) if full else _MESSAGES_OF_A_CODE
    for message, own in list(names.items())[:shown]:
        yield from wrapped(word, _who(own, full=full) + (message if full else without_global_ids(message)), width)
    yield from _more(word, list(names.values())[shown:], width)


def _more(word: str, rest: Sequence[list[str]], width: int) -> Iterator[str]:
    if rest:
        count, who = sum(map(len, rest)), _who(_all_names(rest), full=False)
        yield from wrapped(word, f"{who}{count} more of this kind; --detail full lists them", width)


def _all_names(groups: Iterable[list[str]]) -> list[str]:
    return list(dict.fromkeys(name for group in groups for name in group))


def _who(names: Sequence[str], *, full: bool) -> str:
    if not any(names):
        return ""
    shown = len(names) if full else 1
    while shown < len(names) and len(", ".join(names[: shown + 1])) <= _NAMES_WIDTH:
        shown += 1
    separator = "; " if any("," in name for name in names[:shown]) else ", "
    return separator.join(names[:shown]) + (f" and {len(names) - shown} more" if names[shown:] else "") + ": "
