"""What reports call fastenings, types and failure modes. A report of an earlier release has no labels or types."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from anchorbim.records.result import Check, Excluded, Result
from anchorbim.records.seismic_and_fire import SeismicOrFire
from anchorbim.records.wording import mode_words
from anchorbim.support.patterns import regex

MOST_TYPES = 25  # in a summary
_ON_A_DRAWING = 12  # letters
_ON_GRID = regex(r" (?:at|near) ([^\s,]+-[^\s,]+)")
_MARK = regex(r" ([^\s,(]*\d[^\s,]*)(?:$|,| \()")
_STATED = {"anchors": "anchors", "host": "concrete", "attachment": "attachment"}


def label(fastening: Result | Excluded) -> str:
    return fastening.label or fastening.id


def check_words(check: Check) -> str:
    """Such as "concrete cone", or "concrete cone (seismic)"."""
    return in_situation(check.title or mode_words(check.mode), check.situation)


def in_situation(words: str, situation: SeismicOrFire | None) -> str:
    return f"{words} ({situation})" if situation else words


def governing_check(result: Result) -> Check | None:
    """A mode has a check for each kind of load, so the load tells them apart."""
    if not (governing := result.governing):
        return None
    of_the_mode = [check for check in result.checks if check.mode == governing.mode]
    return next((check for check in of_the_mode if check.load == governing.load), next(iter(of_the_mode), None))


def governing_words(result: Result) -> str:
    """Empty if nothing governs."""
    if check := governing_check(result):
        return check_words(check)
    return mode_words(result.governing.mode) if result.governing else ""


def sentence_case(words: str) -> str:
    """Unlike `capitalize`, it keeps the capitals of names and symbols."""
    return words[:1].upper() + words[1:]


def short_label(label: str) -> str:
    """For a drawing: of a long label the place on the grid, or else the mark."""
    if len(label) <= _ON_A_DRAWING:
        return label
    if part := _ON_GRID.search(label) or _MARK.search(label):
        return part[1][:_ON_A_DRAWING]
    return label[: _ON_A_DRAWING - 1] + "…"


def neighbour_label(result: Result, id: str) -> str:
    return result.measured.neighbours.get(id, id) if result.measured else id


def stated_words(result: Result) -> str:
    """Such as "Anchors and concrete: stated, not measured". It is empty if the model shows all."""
    stated = [_STATED[key] for key in (result.measured.stated if result.measured else ())]
    listed = ", ".join([*stated[:-2], " and ".join(stated[-2:])])
    return f"{listed.capitalize()}: stated, not measured" if stated else ""


def count_in_words(group: Sequence[Result]) -> str:
    """Such as "2 of 6", where only two of a type have the status of the first."""
    alike = sum(result.status == group[0].status for result in group)
    return str(alike) if alike == len(group) else f"{alike} of {len(group)}"


def by_type(results: Iterable[Result]) -> list[list[Result]]:
    """In the given order. A result without a type is a group of its own."""
    groups: dict[str | int, list[Result]] = defaultdict(list)
    for number, result in enumerate(results):
        groups[result.type or number].append(result)
    return list(groups.values())
