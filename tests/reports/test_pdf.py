import re

import pypdfium2
import pytest

from anchorbim.errors import InputError
from anchorbim.records.findings import Accepted, Finding
from anchorbim.records.result import Report
from anchorbim.records.title_block import Logo, TitleBlock
from anchorbim.reports import pdf
from anchorbim.reports.document import chapters
from anchorbim.reports.document.notes import Assumptions, notes_of
from anchorbim.reports.document.types import types_of
from anchorbim.reports.presentation import Presentation
from anchorbim.reports.units import Units
from anchorbim.version import __version__
from tests.reports.records import AWKWARD_NAMES, LOGO, cone, mixed_report, verified, without_concrete

CRACKED = Finding(code="assumed-cracked", severity="info", message="The concrete is taken as cracked.")
ROLLED = Finding(code="assumed-threads", severity="info", message="A thread is taken as rolled.")
TOO_NEAR = Finding(code="edge-too-near", severity="fail", message="The edge is too near.")


def clash(bar, **more):
    return Finding(code="bar-clash", severity="review", message=f"The hole hits bar {bar}.", **more)


def member(id, n, *findings, type="A"):
    """Its cone resists 63 kN."""
    return verified(id, n, findings=findings).model_copy(update={"type": type})


def printed(report, **presentation):
    """The document, and the text of each page."""
    document = pypdfium2.PdfDocument(pdf.render(report, Presentation.of(**presentation)))
    return document, [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def bookmarks(document):
    return {each.get_title(): each.get_dest().get_index() + 1 for each in document.get_toc() if each.level == 0}


def missing(expected, text):
    return [words for words in expected if words not in text]


def test_the_sample_building_takes_two_pages_for_each_type_and_at_most_35(checked_sample):
    report = checked_sample.report
    document, pages = printed(report)
    starts = [page for title, page in bookmarks(document).items() if title.startswith("Type ")]
    assert len(pages) <= 35 and len(starts) == len({result.type for result in report.fastenings})
    assert max(end - start for start, end in zip(starts, [*starts[1:], len(pages) + 1], strict=True)) <= 2
    text = " ".join(pages)
    assert missing([result.label for result in report.fastenings], text) == []
    assert text.count("The concrete is taken as cracked.") == 1 and "concrete_interaction" not in text


def test_summary_title_block_and_a_type_with_unlike_members():
    members = [
        member("P1", 60, CRACKED),
        member("P2", 10, CRACKED, ROLLED, clash(7)),
        member("P3", 20, CRACKED, clash(8, accepted=Accepted(by="The designer", reason="#emph[Scanned]"))),
        without_concrete("P4").model_copy(update={"type": "A"}),
        *(member(name, 5) for name in AWKWARD_NAMES),
    ]
    block = TitleBlock(company="*Office* #1", logo=Logo.of(LOGO).uri, revision="B", checked_by="$The checker$")
    report = mixed_report().model_copy(update={"fastenings": members, "title_block": block})
    document, pages = printed(report)
    start = bookmarks(document)["Type 1: A"]
    summary, chapter = " ".join(pages[: start - 1]), " ".join(pages[start - 1 :])
    assert [round(side) for side in document[0].get_size()] == [595, 842]
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))
    assert all("Revision B" in page and "*Office* #1" in page for page in pages)
    assert missing(("Hall 7", "Designed by", "Checked by $The checker$", "6 of 8 fastenings pass"), pages[0]) == []
    assert missing((f"anchorbim {__version__}", "acme 1.2", "ab" * 32, "Temporary bracing"), summary) == []
    reasons = ("The hole hits bar 7.", "No concrete lies behind the plate.", "#emph[Scanned]")
    assert missing((*reasons, f"P1 concrete cone 0.95 {start}", "rolled. some of type 1"), summary) == []
    assert missing((*reasons, *AWKWARD_NAMES, "P1: pass", "status of P4, which is unchecked"), chapter) == []
    assert re.search(r"review P2 .*? 0\.16 2, A2 ", chapter) and "pass by acceptance P3" in chapter
    assert "cracked." not in chapter and "Approved by" not in summary and "Date " not in pages[1]


def test_full_detail_in_volumes_on_us_letter(monkeypatch):
    monkeypatch.setattr(pdf, "CHAPTERS_IN_THE_FIRST_VOLUME", 1)
    monkeypatch.setattr(pdf, "CHAPTERS_IN_A_VOLUME", 2)
    report = Report(
        fastenings=[member("P1", 30), member("P2", 90), without_concrete().model_copy(update={"type": "A"})]
    )
    document, pages = printed(report, detail="full", units="us")
    assert {page.get_size() for page in document} == {(612, 792)}
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))
    for status, id in (("fail", "P2"), ("unchecked", "X1"), ("pass", "P1")):
        number = int(re.search(rf"1 {status} {id} .*?(?:–|\d\.\d\d) (\d+)", pages[0])[1])
        assert f"{id} · {status}" in pages[number - 1] and bookmarks(document)[id] == number
    assert " ".join(pages).count("Utilisation = ") == 2 and "20.2" in " ".join(pages)  # 90 kN in kip


def test_an_empty_report_is_one_page_and_always_the_same():
    assert pdf.render(Report()) == pdf.render(Report())
    _, (page,) = printed(Report())
    assert "No fastening was verified." in page


def test_a_path_in_a_stored_report_is_never_followed(tmp_path):
    (tmp_path / "logo.svg").write_bytes(LOGO)
    with pytest.raises(InputError, match="must hold the picture itself"):
        pdf.render(Report(title_block=TitleBlock(logo=str(tmp_path / "logo.svg"))))


@pytest.mark.parametrize(
    ("members", "written_out", "most_utilised"),
    [
        ([member("low", 10, clash(1)), member("high", 60), without_concrete("A")], "high", "high"),
        ([member("low", 10, TOO_NEAR), member("high", 60)], "low", "high"),
        ([member("low", 10, TOO_NEAR), member("high", 70)], "high", "high"),
        ([member("passes", 30), member("doubt", 30, clash(1))], "doubt", "doubt"),
    ],
)
def test_the_member_that_is_written_out(members, written_out, most_utilised):
    (kind,) = types_of(each.model_copy(update={"type": "A"}) for each in members)
    assert (kind.written_out.id, kind.most_utilised.id) == (written_out, most_utilised)


def test_only_remarks_are_merged_across_their_figures():
    def hanging(force):
        return Finding(code="hanger-bars", severity="warning", message=f"The anchors hang {force} kN.")

    members = [
        member("a", 1, hanging(5), hanging(9), clash(1)),
        member("b", 1, hanging(6.5), clash(2)),
        member("c", 1, hanging(5), clash(1)),
    ]
    found = [
        (note.finding.message, *("".join(each.id for each in own) for own in (note.members, note.alike)))
        for note in notes_of(members)
    ]
    assert found == [
        ("The hole hits bar 1.", "ac", ""),
        ("The hole hits bar 2.", "b", ""),
        ("The anchors hang 5 kN.", "ac", "b"),
        ("The anchors hang 9 kN.", "a", ""),
    ]


def test_each_situation_has_its_checks_and_its_governing_working_from_a_member_that_has_it():
    def loaded(id, n, **actions):
        others = [cone(action).model_copy(update={"situation": each, "load": each}) for each, action in actions.items()]
        return member(id, n).model_copy(update={"checks": (cone(n), *others)})

    types = types_of([loaded("P1", 60, seismic=10), loaded("P2", 40, seismic=30, fire=5), loaded("P3", 30, fire=20)])
    parts = chapters.of_type(types[0], Assumptions(types), Units.SI).parts
    tables = [each for kind, each in parts if kind == "table" and each.layout.title.startswith("Checks")]
    assert [(each.layout.title, *(float(row[3]) for row in each.rows)) for each in tables] == [
        ("Checks for static loads", 60),
        ("Checks for seismic loads", 10),
        ("Checks for fire, of P3", 20),
    ]
    workings = [each for kind, each in parts if kind == "working"]
    assert [each.verdict.split()[0] for each in workings] == ["60", "10", "20"] and "P3" in workings[2].context
