"""The workbook: results, checks, findings, take-off and setting-out. It holds values only, never a formula.

Rows come in the units of the records. A heading that ends in a unit, such as "[mm]", has its column converted.
"""

import io
from collections.abc import Sequence
from functools import cache

from xlsxwriter import Workbook

from anchorbim.records.findings import STATUSES_WORST_FIRST
from anchorbim.records.result import Capacity, Measured, Report, Result
from anchorbim.reports import messages, names, overview, take_off, text
from anchorbim.reports.presentation import DEFAULT, Presentation
from anchorbim.reports.take_off import Cell, Rows
from anchorbim.reports.units import Units, inch_denominator
from anchorbim.support.patterns import regex

_WIDEST_COLUMN = 70
_HEADING = regex(r"(.*) \[(.+)\]")
_FOR_PROGRAMS = ("Governing mode", "Mode")  # these hold keys, and are hidden; "Failure mode" has the words
_COMPUTED = ("Action", "Resistance", "Utilisation", "Force ratio")
_DECIMALS = 4  # of a converted value that is not computed; more would only be the noise of converting


def render(report: Report, presentation: Presentation = DEFAULT) -> bytes:
    results, units = report.fastenings, presentation.units
    sheets = {
        "Results": _results(report),
        "Checks": _checks(results, units),
        "Findings": _findings(report),
        "Take-off": take_off.by_storey(results, units),
        "Totals": take_off.totals(results, units),
        "Curing times": take_off.curing_times(results),
        "Setting-out": take_off.setting_out(results),
        "About": _about(report, units),
    }
    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as workbook:
        writer = _Writer(workbook, units)
        for name, rows in sheets.items():
            writer.sheet(name, rows)
    return buffer.getvalue()


class _Writer:
    def __init__(self, workbook: Workbook, units: Units) -> None:
        self._workbook, self._units = workbook, units
        self._header = workbook.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        self._plain = workbook.add_format()
        self._formats = cache(lambda code: workbook.add_format({"num_format": code}))
        self._statuses: dict[str, object] = {
            status: workbook.add_format({"bold": True, "font_color": colour})
            for status, colour in text.STATUS_COLOURS.items()
        }

    def sheet(self, name: str, rows: Rows) -> None:
        sheet, header = self._workbook.add_worksheet(name), [str(title) for title in next(rows)]
        headings = [match.groups() if (match := _HEADING.fullmatch(title)) else (title, "") for title in header]
        sheet.write_row(0, 0, [self._heading(*heading) for heading in headings], self._header)
        widths = [max(max(map(len, title.split())), len(title) // 2) + 4 for title in header]
        number = 0
        for number, row in enumerate(rows, 1):
            for column, ((title, unit), cell) in enumerate(zip(headings, row, strict=True)):
                if isinstance(cell, str) and cell.startswith("<r>") and cell.endswith("</r>"):
                    # XlsxWriter would pass such a string through as XML.
                    sheet.write_rich_string(number, column, cell[:1], self._plain, cell[1:])
                elif isinstance(cell, str) and cell:
                    style = self._statuses.get(cell) if title in ("Status", "Severity") else None
                    sheet.write_string(number, column, text.xml_safe(cell), style)
                    widths[column] = max(widths[column], len(cell) + 2)
                elif isinstance(cell, int | float):
                    value, code = self._number(cell, title, unit)
                    sheet.write_number(number, column, value, self._formats(code))
        for column, width in enumerate(widths):
            sheet.set_column(
                column, column, min(width, _WIDEST_COLUMN), None, {"hidden": header[column] in _FOR_PROGRAMS}
            )
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, number, len(header) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)

    def _heading(self, words: str, unit: str) -> str:
        return self._units.heading(messages.converted(words, self._units), unit) if unit else words

    def _number(self, value: float, title: str, unit: str) -> tuple[float, str]:
        """The value, and the format that shows it."""
        converted, symbol = self._units.convert(value, unit), self._units.symbol(unit)
        if title == "Utilisation":  # a failure must not read as 1.00
            return value, "0." + "0" * len(text.utilisation(value).partition(".")[2] or "00")
        if title.startswith(_COMPUTED):
            return converted, "0.00"
        if symbol == unit:
            return value, "General"
        if symbol == "in" and (parts := inch_denominator(value)):
            return round(converted, _DECIMALS), f"# ?/{parts}" if parts > 1 else "0"
        return round(converted, _DECIMALS), "0.00" if symbol in ("in", "fl oz") else "0"


def _results(report: Report) -> Rows:
    header = (
        *("Fastening", "Status", "Utilisation", "Failure mode", "Governing load", "Reason", "Name", "Storey"),
        *("Product", "h_ef [mm]", "Concrete", "Member thickness [mm]", "Edge distance [mm]"),
        *("Resistance to tension [kN]", "Resistance to shear [kN]", "Method", "Product data issued", "Model"),
        *("GlobalId", "Label", "Type", "Governing mode", "From the settings"),
        *("Plate checked", "Force ratio", "Plate thickness to pass [mm]", "Plate thickness for rigid [mm]"),
        "Resistances hold for",
    )
    yield header
    yield from map(_result, report.fastenings)
    for left in report.excluded:
        cells = {"Fastening": left.id, "Status": "excluded", "Reason": left.reason}
        yield tuple(map((cells | {"GlobalId": left.global_id, "Label": names.label(left)}).get, header))


def _result(result: Result) -> Sequence[Cell]:
    governing, product, case, plate = result.governing, result.product, result.case, result.plate_analysis
    measured, capacity = result.measured or Measured(), result.capacity or Capacity()
    lengths = (case.concrete.thickness if case else measured.thickness, measured.edge_distance)
    return (
        *(
            result.id,
            result.status,
            result.utilisation,
        ),
        *((names.governing_words(result), governing.load) if governing else (None, None)),
        *(text.reason(result), text.name(result), text.storey(result)),
        *(text.product_label(result), product.h_ef if product else None, case.concrete.strength if case else None),
        *(length and round(length, 2) for length in lengths),
        *(capacity.tension, capacity.shear, result.method, product.data_issued if product else None),
        *(text.model(result), result.global_id, names.label(result), result.type),
        *(governing.mode if governing else None, names.stated_words(result)),
        "yes" if result.plate_is_checked else "no",
        *((plate.force_ratio, plate.thickness_to_pass, plate.thickness_for_rigid) if plate else (None, None, None)),
        f"{capacity.situation or 'static'} loads" if result.capacity else None,
    )


def _checks(results: Sequence[Result], units: Units) -> Rows:
    figures = "Action", "Resistance", "Utilisation"
    yield "Fastening", "Failure mode", "Worst load", "Clause", *figures, "Label", "Mode", "Unit"
    for result in results:
        for check in result.checks:
            action, resistance = (units.convert(value, check.unit) for value in (check.action, check.resistance))
            values = (None, resistance, None) if check.load is None else (action, resistance, check.utilisation)
            more = names.label(result), check.mode, units.symbol(check.unit)
            yield result.id, names.check_words(check), check.load, check.clause, *values, *more


def _findings(report: Report) -> Rows:
    yield "Fastening", "Severity", "Code", "Message", "Concerns", "Accepted by", "Reason for accepting", "Label"
    owners = (
        ("(whole run)", None, report.findings),
        *((result.id, names.label(result), result.findings) for result in report.fastenings),
    )
    for owner, label, findings in owners:
        for finding in text.gravest_first(findings):
            signed = (finding.accepted.by, finding.accepted.reason) if finding.accepted else (None, None)
            yield owner, finding.severity, finding.code, finding.message, ", ".join(finding.elements), *signed, label


def _about(report: Report, units: Units) -> Rows:
    yield "Item", "Value", "Detail"
    yield "Project", text.title(report), None
    yield "Verdict", overview.verdict(report), None
    for status in STATUSES_WORST_FIRST:
        yield status, report.summary[status], text.STATUS_MEANINGS[status]
    yield "Program", "anchorbim", report.version
    for name, version in report.plugins.items():
        yield "Plugin", name, version
    for file in report.inputs:
        yield f"Input: {file.role}", file.name, f"SHA-256 {file.sha256}"
    yield "Basis", overview.basis(report, units), None
