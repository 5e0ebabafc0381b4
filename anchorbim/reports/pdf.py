"""The calculation document for the checking engineer."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from anchorbim.errors import InputError
from anchorbim.records.findings import STATUSES_WORST_FIRST
from anchorbim.records.result import Report
from anchorbim.records.title_block import TitleBlock
from anchorbim.reports import drawing, messages, overview, text, title_block
from anchorbim.reports.document import chapters
from anchorbim.reports.document.notes import Assumptions
from anchorbim.reports.document.parts import Chapter
from anchorbim.reports.document.summary import summary
from anchorbim.reports.document.types import FasteningType, types_of
from anchorbim.reports.presentation import DEFAULT, Presentation
from anchorbim.reports.typesetter import Typesetter
from anchorbim.reports.units import Units
from anchorbim.support.grouping import batches

# typst needs megabytes for each page that it lays out, but little to bind finished ones.
CHAPTERS_IN_THE_FIRST_VOLUME = 20
CHAPTERS_IN_A_VOLUME = 8

_BY_TYPE = (
    "The members of a type have the same plate, attachment, anchor pattern and product, and their own loads and "
    "concrete. Each type gives the governing calculation of one member, and the results of all."
)
_IN_FULL = "Every check of every fastening is written out."


def render(report: Report, presentation: Presentation = DEFAULT) -> bytes:
    units = presentation.units
    types = types_of(messages.of_result(result, units) for result in report.fastenings)
    assumptions = None if presentation.is_full else Assumptions(types)
    remaining = _by_type(types, assumptions, units) if assumptions else _in_full(report, units)
    with TemporaryDirectory() as name:
        folder = Path(name)
        front = {
            "logo": _logo(report.title_block, folder),
            "signatories": title_block.signatories(report),
            "verdict": overview.verdict(report),
            "extent": "" if not types else _IN_FULL if presentation.is_full else _BY_TYPE,
            "counts": [(status, report.summary[status]) for status in STATUSES_WORST_FIRST],
            "parts": summary(report, types, units, assumptions.table() if assumptions else None),
        }
        typesetter, common = Typesetter("report.typ", folder, "blocks.typ"), _on_every_page(report, units)
        first, bound = list(islice(remaining, CHAPTERS_IN_THE_FIRST_VOLUME)), list[tuple[str, str, int, int]]()
        for volume in batches(remaining, CHAPTERS_IN_A_VOLUME):
            file = f"{len(bound)}.pdf"
            (folder / file).write_bytes(typesetter.pdf(common | {"front": None, "chapters": volume, "bound": []}))
            ends = typesetter.marked("end")
            bound += [(each.title, file, a + 1, b) for each, a, b in zip(volume, [0, *ends[:-1]], ends, strict=True)]
        return typesetter.pdf(common | {"front": front, "chapters": first, "bound": bound})


def _by_type(types: Sequence[FasteningType], assumptions: Assumptions, units: Units) -> Iterator[Chapter]:
    return (chapters.of_type(kind, assumptions, units) for kind in types)


def _in_full(report: Report, units: Units) -> Iterator[Chapter]:
    types = types_of(report.fastenings)
    return (chapters.of_fastening(member, units) for kind in types for member in kind.members)


def _on_every_page(report: Report, units: Units) -> dict[str, object]:
    return {
        "paper": "us-letter" if units is Units.US else "a4",
        "title": text.title(report),
        "company": report.title_block.company if report.title_block else "",
        "facts": title_block.facts(report),
        "version": report.version,
        "colours": text.STATUS_COLOURS,
        "marks": drawing.STATUS_MARKS,
    }


def _logo(block: TitleBlock | None, folder: Path) -> str | None:
    """A stored report may come from anywhere, so a path in it is never followed."""
    if block is None or not block.logo:
        return None
    if (logo := block.picture) is None:
        raise InputError("title_block.logo: a report must hold the picture itself, not the name of a file")
    if fault := title_block.fault_of(logo):
        raise InputError(f"title_block.logo: the picture cannot be printed: {fault}")
    return title_block.saved(logo, folder)
