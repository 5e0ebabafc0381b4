"""Units and words for people. US values follow from 1 in = 25.4 mm and 1 lbf = 4.44822 N."""

import io
import re
import zipfile

import pypdfium2
import pytest
from python_calamine import CalamineWorkbook

import anchorbim
from anchorbim.products.registry import Registry
from anchorbim.records.findings import Finding
from anchorbim.records.report_settings import ReportSettings
from anchorbim.records.result import Check, Element, Measured, Region, Report, Result, Step
from anchorbim.reports import drawing, messages, notation, overview, terminal, text
from anchorbim.reports.calculations import calculations
from anchorbim.reports.presentation import Presentation
from anchorbim.reports.sheet import sheet
from anchorbim.reports.units import Units
from anchorbim.workflows.diff import listing
from anchorbim.workflows.lookup import text as text_of_products
from anchorbim.workflows.lookup.sheet import sheet as product_sheet
from tests.reports.records import PRODUCT, rectangle

SI, US = Units.SI, Units.US
METRIC = re.compile(r"(?<![A-Za-z])(?:mm|cm|ml|kN|kNm|MPa|N·m|°C)(?![A-Za-z])|\d m\b")
KEYS = re.compile(
    r"(?<![\w`.])[a-z]{3,}[_.][a-z]{3,}\b(?![\w.]*`|( \(\w+\))? =)"
)  # other than a symbol, or one to type
WORKING = re.compile(r"[\d.]+ kN / [\d.]+ kN")  # its last line
NAME = "PL 20 mm"


def test_quantities_have_three_digits_and_inches_their_fractions():
    expected = {
        (19.05, "mm"): ("19.1 mm", "3/4 in"),
        (-31.75, "mm"): ("-31.8 mm", "-1 1/4 in"),
        (304.8, "mm"): ("304.8 mm", "12 in"),
        (20, "mm"): ("20 mm", "0.787 in"),
        (19.11, "mm"): ("19.1 mm", "0.752 in"),
        (-1e-9, "mm"): ("0 mm", "0 in"),
        (645.16, "mm²"): ("645 mm²", "1 in²"),
        (16387, "mm³"): ("16387 mm³", "1 in³"),
        (16.387, "cm³"): ("16.4 cm³", "1 in³"),
        (59.147, "ml"): ("59.1 ml", "2 fl oz"),
        (44.4822, "kN"): ("44.5 kN", "10 kip"),
        (13.558, "kN·m"): ("13.6 kN·m", "10 kip-ft"),
        (44.4822, "kN·m/m"): ("44.5 kN·m/m", "10 kip-in/in"),
        (135.58, "N·m"): ("136 N·m", "100 ft-lb"),
        (27.6, "MPa"): ("27.6 MPa", "4000 psi"),
        (175.13, "kN/mm"): ("175 kN/mm", "1000 kip/in"),
        (271.45, "N/mm³"): ("271 N/mm³", "1000 kip/in³"),
        (3.684, "mm/MPa"): ("3.68 mm/MPa", "1 in/ksi"),
        (-10, "°C"): ("-10 °C", "14 °F"),
        (12.5, "EUR"): ("12.5 EUR", "12.5 EUR"),
    }
    assert {given: (SI.quantity(*given), US.quantity(*given)) for given in expected} == expected


def test_a_column_keeps_its_zeros_and_has_three_digits_in_each_decade():
    values = (0, -0.0004, 0.0123, 0.5, 1, -2.345678, 10, 99.94, 100, 1234.56)
    assert " ".join(SI.cells(values, "kN·m")) == "0.00 0.000 0.012 0.500 1.00 -2.35 10.0 99.9 100.0 1234.6"
    assert " ".join(SI.cells(values, "MPa")) == "0.00 0.000 0.012 0.500 1.00 -2.35 10.0 99.9 100 1235"
    assert US.cells((4.448, 44.5), "kN") == ["1.000", "10.0"]


def test_rounding_never_makes_a_limit_look_met():
    assert [US.number(60, "mm", way) for way in ("down", "nearest", "up")] == ["2.36", "2.36", "2.37"]
    assert [US.number(19.1, "mm", way) for way in ("down", "up")] == ["3/4", "0.752"]
    assert US.number(76.2, "mm", "up") == US.number(76.2, "mm", "down") == "3"
    assert US.apart((76.17, 76.2), "mm") == ["2.999", "3"]
    failing = Check(mode="cone", load="L", action=44.49, resistance=44.48, utilisation=1.0002, clause="")
    assert [text.action_and_resistance(failing, units) for units in Units] == [["44.49", "44.48"], ["10.002", "9.9995"]]


def test_the_quantities_of_a_message_are_converted_and_its_names_are_not():
    expected = {
        "It is 59.97 mm from an edge; c_min is 60 mm.": "It is 2.361 in from an edge; c_min is 2.362 in.",
        "It is 76 mm from an edge, not 76.2 mm.": "It is 2.99 in from an edge, not 3 in.",
        "It shows 76 mm in the concrete.": "It shows 3 in. in the concrete.",
        "The plate's 50.8 to 101.6 mm and anchors' 44.48 kN": "The plate's 2 to 4 in and anchors' 10 kip",
        "Ø12.7 at (-25.4, 0) mm, 175.1 kN/mm": "Ø1/2 in at (-1, 0) in, 1000 kip/in",
        "-10 to +40 °C; 25.4, 50.8 or 127 mm; 25.4-50.8 mm": "14 to 104 °F; 1, 2 or 5 in; 1-2 in",
        "HST3 M12, h_ef 127 holds": "HST3 M12, h_ef 5 in holds",
        f"{NAME} and 'Slab 200 mm' leave 20 mm: `h = 9 mm`": f"{NAME} and 'Slab 200 mm' leave 0.787 in: `h = 9 mm`",
    }
    assert {message: messages.converted(message, US, [NAME]) for message in expected} == expected
    assert all(messages.converted(done, US, [NAME]) == done for done in expected.values())
    assert all(messages.converted(message, SI) == message for message in expected)


def test_a_type_is_named_in_inches():
    product = PRODUCT.model_copy(update={"size": "3/4", "h_ef": 203.2})
    for name, its_product, expected in (
        ("318x305x19 4x3/4/203 #2", product, "12-1/2x12x3/4 in 4x3/4, 8 in deep #2"),
        ("300x301x25 4xØ19", None, "11-13/16x11.85x0.984 in 4xØ3/4 in"),
        ("4x3/4", product.model_copy(update={"h_ef": 4}), "4x3/4"),
    ):
        measured = Measured(plate=Region(outline=rectangle(0, 0, 1, 1)) if " " in name else None)
        once = messages.of_result(Result(id="A", status="pass", type=name, product=its_product, measured=measured), US)
        assert once.type == messages.type_name(once, US) == expected


def test_a_working_keeps_the_units_of_its_formulas():
    fields = {"factors": {"phi_N_cb": 10000}, "steps": [Step(symbol="phi_N_cb", unit="lb")], "clause": "17.6.2"}
    fields |= {"title": "concrete breakout in tension", "situation": "seismic"}
    check = Check(mode="cone", load="L", action=22.2411, resistance=44.4822, utilisation=0.5, **fields)
    (written,) = calculations(Result(id="A", status="pass", checks=[check]))
    assert written.title == "Concrete breakout in tension (seismic)"
    assert written.verdict == "5000 lb / 10000 lb = 0.500 ≤ 1"
    assert notation.symbol("phi_N_cb") == ("span", "φ", ("span", "N", ("sub", "cb")))


def test_what_is_given_by_name_goes_before_the_settings():
    settings = ReportSettings(units="us", detail="full")
    assert Presentation.of(settings) == Presentation(US, "full")
    assert Presentation.of(settings, units="si") == Presentation(SI, "full")
    with pytest.raises(anchorbim.InputError, match=r"units: .*'imperial'"):
        anchorbim.render(Report(), "html", units="imperial")


def _inch_case(id, loads, **more):
    """Four anchors 8 in apart, 6 in from an edge, in a plate of 12 by 12 by 3/4 in."""
    data = PRODUCT.data.model_dump(exclude_unset=True) | {"seismic": {"C2": {"tau_Rk": 4, "V_Rk_s": 20}}}
    data["fire"] = {"R60": {"tau_Rk": 1}}
    return {
        "id": id,
        "product": {"family": "custom", "h_ef": 127, "data": data},
        "anchors": rectangle(-101.6, -101.6, 101.6, 101.6),
        "plate": {"outline": rectangle(-152.4, -152.4, 152.4, 152.4), "thickness": 19.05},
        "concrete": {"strength": "C25/30", "thickness": 304.8, "edges": {"x_max": 254}},
        "loads": loads,
    } | more


@pytest.fixture(scope="module")
def rich(situations):
    load = {"name": "ULS", "n": 44.4822, "vx": 8.8964, "my": 1.3558, "at": (25.4, 0)}
    others = [load | {"name": "Quake", "situation": "seismic"}, {"name": "Hot", "n": 1, "situation": "fire"}]
    bars = {"tension": {"legs": 8, "diameter": 12.7, "distance": 50.8, "l1": 101.6, "end": "hook"}}
    cases = [
        _inch_case("shaken", [load, *others], seismic={"option": "elastic"}, fire={"minutes": 60, "sides": 1}),
        _inch_case(NAME, [load], product={"family": "hit-hy-200", "variant": "8.8", "size": "M16", "h_ef": 127}),
        _inch_case("tied", [load], reinforcement=bars, shear_key={"width": 101.6, "thickness": 19.05, "depth": 76.2}),
    ]
    element = Element(model="m.ifc", ifc_class="IfcPlate", name=NAME)
    sources = {"plate.stand_off": "model: a gap of 25.4 mm", "concrete.dense_reinforcement": "default"}
    results = [*anchorbim.calc(cases).fastenings, situations["flexible plate"], situations["neighbour"]]
    results[0] = results[0].model_copy(update={"element": element, "sources": sources})
    moved = Finding(code="moved", severity="warning", message=f"{NAME} lies 50.8 mm off.")
    return Report(fastenings=results, findings=[moved])


def _texts(part):
    if isinstance(part, str):
        yield from re.findall(r">([^<>]+)<", part) if part.startswith("<svg") else [part]
    elif hasattr(part, "header"):
        yield from _texts((part.title, part.header, part.note))
    elif isinstance(part, tuple | list):
        for each in part:
            yield from _texts(each)


def _workbook(report, units):
    """Without the hidden columns, which hold keys for programs."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(anchorbim.render(report, "xlsx", units=units)))
    tables = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    return {
        name: [
            {
                head: cell
                for head, cell in zip(rows[0], row, strict=True)
                if not head.endswith((" mode", "Mode")) or head == "Failure mode"
            }
            for row in rows
        ]
        for name, rows in tables.items()
    }


def test_no_output_holds_a_metric_unit_or_a_key_outside_the_workings(rich):
    sheets = [sheet(result, US) for result in rich.fastenings]
    changed = anchorbim.calc(_inch_case("shaken", [{"name": "ULS", "n": 88.9644}]))
    one = Report(fastenings=rich.fastenings[1:2])
    topics = zipfile.ZipFile(io.BytesIO(anchorbim.render(one, "bcf", units="us")))
    checks = [check.model_copy(update={"steps": (), "factors": {}, "parts": ()}) for check in rich.fastenings[1].checks]
    unworked = anchorbim.render(
        Report(fastenings=[rich.fastenings[1].model_copy(update={"checks": checks})]), "pdf", units="us"
    )
    outputs = {
        "terminal": [
            terminal.render(rich, 500, Presentation(US, "full")),
            terminal.render(rich, 500, Presentation(US)),
        ],
        "details": [terminal.details(result, 500, US) for result in rich.fastenings],
        "sheets": [each._replace(calculations=[written.title for written in each.calculations]) for each in sheets],
        "overview": [overview.notices(rich, US), overview.provenance(rich, US)],
        "page": re.sub(
            r"(?s)<(script|style).*?</\1>|<[^>]*>", " ", anchorbim.render(rich, "html", units="us").decode()
        ),
        "workbook": [list(row.values()) for rows in _workbook(rich, "us").values() for row in rows],
        "topics": [
            re.sub("<[^>]*>|viewpoint.bcfv|snapshot.png", " ", topics.read(name).decode())
            for name in topics.namelist()
            if name.endswith(".bcf")
        ],
        "document": [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(unworked)],
        "products": text_of_products.sheet_lines(
            product_sheet(rich.fastenings[1].case.product, Registry.load()), 500, US
        ),
        "diff": listing.render(anchorbim.diff(rich, changed), 500, Presentation(US, "full")),
    }
    read = {name: "\n".join(_texts(parts)) for name, parts in outputs.items()}
    assert all(re.search(r"\d (in|kip)\b", words) for words in read.values())
    stray = [
        (name, line)
        for name, words in read.items()
        for line in WORKING.sub("", words).replace(NAME, "").splitlines()
        if METRIC.search(line) or KEYS.search(line)
    ]
    assert stray == []
    assert f"{NAME} lies 2 in off." in read["terminal"] and "load ULS N: 10 -> 20 kip" in read["diff"]
    assert "    under Quake" in terminal.details(rich.fastenings[0], 72, US)  # no room beside the longer words
    assert "Stand-off = 0 in: model: a gap of 1 in" in read["details"]
    for name in ("terminal", "details", "sheets", "workbook"):
        assert "(seismic)" in read[name]
    assert "Concrete cone failure (fire)" in read["sheets"] and "60 minutes, class R60, from 1 side" in read["sheets"]
    assert "from an elastic analysis" in read["sheets"] and "marked seismic or fire" in read["overview"]
    assert anchorbim.render(rich, "json", units="us") == anchorbim.render(rich, "json")


def test_the_drawings_and_the_workbook_give_the_inches_that_were_put_in(rich):
    plan, section = (set(_texts(view)) for view in drawing.views(rich.fastenings[1], US))
    assert {"8", "6", "12", "N = 10, Vx = 2, Vy = 0 kip", "Mx = 0, My = 1, Mz = 0 kip-ft", "5 in"} <= plan
    assert {" = 5", "t = 3/4", "h = 12"} <= section
    book = _workbook(Report(fastenings=rich.fastenings[1:2]), "us")
    assert (book["Results"][1]["h_ef [in]"], book["Results"][1]["Member thickness [in]"]) == (5, 12)
    assert book["Setting-out"][1]["Plate x [in]"] == -4
    pry_out = next(row for row in book["Checks"] if row["Failure mode"] == "pry-out")
    assert (pry_out["Action"], pry_out["Unit"]) == (pytest.approx(2, abs=1e-3), "kip")
