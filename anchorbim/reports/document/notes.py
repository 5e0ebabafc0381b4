"""The findings of many fastenings, each said once with the fastenings that it concerns."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

from anchorbim.records.findings import Finding
from anchorbim.records.result import Result
from anchorbim.records.wording import listed, spans
from anchorbim.reports import blocks, names, text
from anchorbim.reports.blocks import Layout, Row, Table, status, table
from anchorbim.reports.document.types import FasteningType
from anchorbim.reports.notation import Rich
from anchorbim.reports.remedies import remedy
from anchorbim.support.patterns import regex

_ASSUMPTIONS = Layout("Assumptions", "twt", ("No.", "", "Applies to"))
_FIGURE = regex(r"(?<![\w./-])-?\d+(?:[-./]\d+| \d+/\d+)*")
_BETWEEN_SENTENCES = regex(r"(?<=\.) (?=[A-Z])")
_MOST_NAMED = 3  # beside a finding; the table of members gives the rest by its number


class Assumptions:
    """The report's assumptions, numbered. Chapters refer to them by number."""

    def __init__(self, types: Sequence[FasteningType]) -> None:
        self._types: dict[str, list[int]] = {}  # by message, with an entry for each member
        members = [(each.number, member) for each in types for member in each.members]
        for number, member in members:
            for message in _assumed(member):
                self._types.setdefault(message, []).append(number)
        self._verified = sum(bool(_assumed(member)) for _, member in members)
        self._all = "all" if self._verified == len(members) else "all verified"
        self._sizes = {each.number: sum(bool(_assumed(member)) for member in each.members) for each in types}
        commonest_first = sorted(self._types, key=lambda message: -len(self._types[message]))
        self._numbers = {message: number for number, message in enumerate(commonest_first, 1)}

    def of(self, result: Result) -> set[int]:
        return {self._numbers[message] for message in _assumed(result)}

    def common_to(self, kind: FasteningType) -> set[int]:
        """Of the members that have any: nothing is assumed about one that was not verified."""
        made = [own for member in kind.members if (own := self.of(member))]
        return set.intersection(*made) if made else set()

    def table(self) -> Table:
        rows = ((f"A{number}", message, self._reach(self._types[message])) for message, number in self._numbers.items())
        return table(_ASSUMPTIONS, rows)

    def _reach(self, types: list[int]) -> str:
        if len(types) == self._verified:
            return self._all
        is_whole = len(types) == sum(self._sizes[number] for number in set(types))
        return spans(types, "type") if is_whole else f"some of {spans(types, 'type')}"


def references(assumptions: set[int]) -> str:
    """Such as "A1–A4, A7"."""
    firsts = sorted(number for number in assumptions if number - 1 not in assumptions)
    lasts = sorted(number for number in assumptions if number + 1 not in assumptions)
    return ", ".join(f"A{first}" + f"–A{last}" * (last > first) for first, last in zip(firsts, lasts, strict=True))


@dataclass
class Note:
    """A finding of one or more members of a type. `alike` are those that have it with other figures."""

    number: int
    finding: Finding
    members: list[Result] = field(default_factory=list)
    alike: list[Result] = field(default_factory=list)


def notes_of(members: Sequence[Result]) -> list[Note]:
    """The gravest first, with the figures of the first member that has each. Assumptions are left out.

    Whatever keeps a member from passing, or has been accepted, is merged only with the very same words.
    """
    notes: dict[Hashable, Note] = {}
    for member in members:
        for finding in _beside_assumptions(member):
            words = blocks.message(finding)
            is_remark = finding.severity in ("info", "warning")
            key = finding.severity, finding.code, finding.accepted, _FIGURE.sub("", words) if is_remark else words
            note = notes.setdefault(key, Note(0, finding))
            is_repeated = any(each[-1] is member for each in (note.members, note.alike) if each)
            if words == blocks.message(note.finding):
                note.members += [member] * (not is_repeated)
            elif not is_repeated:
                note.alike.append(member)
            else:  # one member's second finding of this kind is about something else
                notes.setdefault((key, words), Note(0, finding)).members.append(member)
    ordered = sorted(notes.values(), key=lambda note: _rank(note.finding))
    for number, note in enumerate(ordered, 1):
        note.number = number
    return ordered


def notes_table(title: str, notes: Sequence[Note], size: int) -> Table:
    """`size` is the number of the type's members. A remedy is given with the first finding of its code."""
    rows: list[Row] = []
    advised = set()
    for note in notes:
        advice = "" if note.finding.code in advised else remedy(note.finding)
        advised |= {note.finding.code} if advice else set()
        cells = severity(note.finding), in_words(note.finding, advice)
        rows.append(cells if size == 1 else (str(note.number), *cells, _concerned(note, size)))
    return table(Layout(title, "tw" if size == 1 else "ttwm"), rows)


def severity(finding: Finding) -> Rich:
    return status("accepted" if finding.is_accepted else finding.severity)


def in_words(finding: Finding, advice: str = "") -> Rich:
    """The code follows, as `accept` and the manual know a finding by it."""
    words = f"{blocks.message(finding)} {finding.accepted if finding.is_accepted else advice}".rstrip()
    return words if finding.severity == "info" else ("span", words, " ", ("code", finding.code))


def _concerned(note: Note, size: int) -> str:
    if not note.alike:
        return "all members" if len(note.members) == size else listed(map(names.label, note.members), _MOST_NAMED)
    same = listed(map(names.label, note.members), 1)
    is_rest = len(note.members) + len(note.alike) == size
    return f"{same}; {'the others' if is_rest else listed(map(names.label, note.alike), 2)} with other figures"


def _rank(finding: Finding) -> tuple[int, bool]:
    return text.SEVERITIES_WORST_FIRST.index(finding.severity), finding.is_accepted


def _assumed(result: Result) -> list[str]:
    return list(dict.fromkeys(message for finding in result.findings for message in _split(finding)[1]))


def _beside_assumptions(result: Result) -> Iterator[Finding]:
    for finding in result.findings:
        own, assumed = _split(finding)
        if own:
            yield finding.model_copy(update={"message": own}) if assumed else finding


def _split(finding: Finding) -> tuple[str, list[str]]:
    """The part of a message that is the fastening's own, and the assumptions in it."""
    if finding.severity == "info" and finding.code.startswith("assumed-"):
        return "", [finding.message]
    if finding.severity == "info" and finding.code == "basis":
        # Its first sentence names the method and the product's data, and the others are common.
        own, *common = _BETWEEN_SENTENCES.split(finding.message)
        return own, common
    return finding.message, []
