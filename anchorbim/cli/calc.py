"""`anchorbim calc`: verify typed-in cases."""

from pathlib import Path
from typing import Annotated

import typer

from anchorbim.cli import common
from anchorbim.support.collector import made_to_last

_DETAILED_UP_TO = 3  # cases


def calc(
    context: typer.Context,
    cases: Annotated[
        Path, typer.Argument(metavar="CASES.json|toml", help="One case, a list, or a report to take the cases from.")
    ],
    method: Annotated[str | None, typer.Option(metavar="NAME", help="Replace each case's design method.")] = None,
    plate: common.PlateModel = None,
    catalog: common.Catalogs = None,
    json: common.Json = None,
    html: common.Html = None,
    pdf: common.Pdf = None,
    xlsx: common.Xlsx = None,
    units: common.Units = None,
    detail: common.Detail = None,
    everything: common.Everything = False,
) -> None:
    """Verify typed-in cases. Units: mm, kN, kN·m and MPa."""
    with made_to_last():
        from anchorbim.cli.next_step import Invocation, after_calc
        from anchorbim.reports import terminal
        from anchorbim.workflows.calc import calculate, read_cases
        from anchorbim.workflows.check.outputs import Outputs

    catalogs, shown = catalog or [], common.presentation(units, detail, everything)
    outputs = Outputs([cases, *catalogs], common.report_files(json=json, html=html, pdf=pdf, xlsx=xlsx))
    with outputs.naming_earlier():
        with common.others_print_aside():
            report = calculate(read_cases(cases), catalogs, method, plate=plate)
        outputs.write_reports(report, shown)
        lines: list[str] = []
        if shown.is_full or (detail is None and len(report.fastenings) <= _DETAILED_UP_TO):
            for result in report.fastenings:
                lines += [*terminal.details(result, common.width(), shown.units), ""]
        lines += terminal.render(report, common.width(), shown)
        common.conclude(report, outputs, lines, json, after_calc(report, Invocation.of("calc", context)))
