"""The chapter of a type, and that of one fastening in full."""

from anchorbim.records.result import Result
from anchorbim.reports import names, sheet, text
from anchorbim.reports.document import parts
from anchorbim.reports.document.members import members_table
from anchorbim.reports.document.notes import Assumptions, notes_of, notes_table, references
from anchorbim.reports.document.parts import Chapter, Part
from anchorbim.reports.document.types import FasteningType
from anchorbim.reports.document.written_out import written_out
from anchorbim.reports.units import Units

_MOST_FINDINGS_AHEAD = 6  # more would push the calculation off the first page


def of_fastening(result: Result, units: Units) -> Chapter:
    full = sheet.sheet(result, units)
    content: list[Part] = [("verdict", full.verdict)]
    if full.reason:
        content.append(("text", full.reason))
    content += parts.drawings(full.drawings) + parts.tables(*full.tables, *full.appendix)
    content += [("working", each) for each in full.calculations]
    return Chapter(full.id, full.status, full.subtitle, content)


def of_type(kind: FasteningType, assumptions: Assumptions, units: Units) -> Chapter:
    shown, size = kind.written_out, len(kind.members)
    notes = notes_of([shown, *(member for member in kind.members if member is not shown)])
    ahead = [note for note in notes if note.finding.severity != "info"]
    if len(ahead) > _MOST_FINDINGS_AHEAD:
        ahead = [note for note in ahead if note.members[0] is shown]
    numbers_ahead = {note.number for note in ahead}
    behind = [note for note in notes if note.number not in numbers_ahead]
    are_notes = all(note.finding.severity == "info" for note in behind)
    common = assumptions.common_to(kind)
    content: list[Part] = [
        ("verdict", f"{names.label(shown)}: {shown.status}. {sheet.verdict(shown)}"),
        *_extent(kind, common),
        *parts.tables(notes_table("Findings", ahead, size)),
        *written_out(kind, units),
        *parts.tables(members_table(kind, notes, assumptions, units)),
        *parts.tables(notes_table("Notes" if are_notes else "Further findings", behind, size)),
    ]
    return Chapter(f"Type {kind.number}: {kind.name}", kind.members[0].status, _subtitle(kind), content)


def _subtitle(kind: FasteningType) -> str:
    shown, size = kind.written_out, len(kind.members)
    counts = ", ".join(f"{count} {word}" for word, count in parts.counts(kind.members))
    members = f"{size} members: {counts}" if size > 1 else ""
    return " · ".join(filter(None, (text.product_label(shown), kind.storey, members, names.stated_words(shown))))


def _extent(kind: FasteningType, assumptions: set[int]) -> list[Part]:
    """Why this member is the one that is written out, and what is assumed of all."""
    shown, worst, sentences = kind.written_out, kind.members[0], []
    if len(kind.members) > 1 and not shown.governing:
        sentences.append("No member was verified under a load. The drawings and inputs are those of this one.")
    elif len(kind.members) > 1:
        among = "" if shown.utilisation == kind.most_utilised.utilisation else " of those that fail"
        sentences.append(f"Drawings and calculations are those of this member, the most utilised{among}.")
    if worst.status != shown.status:
        sentences.append(f"The type has the status of {names.label(worst)}, which is {worst.status}.")
    if assumptions:
        sentences.append(f"Assumptions, as the summary lists them: {references(assumptions)}.")
    return [("text", " ".join(sentences))] if sentences else []
