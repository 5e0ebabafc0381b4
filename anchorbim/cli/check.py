"""`anchorbim check`: find, measure and verify the fastenings of IFC models."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from anchorbim.cli import common
from anchorbim.cli.common import flag
from anchorbim.errors import InputError
from anchorbim.support.collector import collector_seldom, count_all_as_old, made_to_last
from anchorbim.support.startup import import_ifcopenshell_without_parsers

if TYPE_CHECKING:
    from anchorbim.records.result import Report
    from anchorbim.reports.presentation import Presentation
    from anchorbim.workflows.check.isolated import BatchOptions
    from anchorbim.workflows.check.outputs import Outputs
    from anchorbim.workflows.check.pipeline import Checked
    from anchorbim.workflows.check.request import Request


Loads = Annotated[list[Path] | None, flag("FILE", "A load table or an IFC file with reactions; repeatable.")]
Sign = Annotated[str | None, flag("action|reaction", "What the table's FX ... MZ are.")]
Combinations = Annotated[list[str] | None, flag("GLOB", "The load combinations to check; repeatable.")]
Up = Annotated[str | None, flag("z|-z|y|-y", "The axis of the analysis model that points up.")]
Decimal = Annotated[str | None, flag(".|,", "The table's decimal mark, where it is ambiguous.")]
Unit = Annotated[str | None, flag("UNIT", "Where the table states none.")]
SettingsFile = Annotated[Path | None, flag("FILE", "An anchorbim.toml with defaults and rules.")]
Product = Annotated[str | None, flag("TEXT", "The product, where the model names none.")]
Concrete = Annotated[str | None, flag("CLASS", "Such as C25/30, where the model states none.")]
Method = Annotated[str | None, flag("NAME", "The design method.  [default: en1992-4]")]
Joints = Annotated[str | None, flag("edge|monolithic", "How touching concrete elements act.  [default: edge]")]


def check(
    context: typer.Context,
    models: common.Models,
    loads: Loads = None,
    sign: Sign = None,
    combinations: Combinations = None,
    up: Up = None,
    decimal: Decimal = None,
    force_unit: Unit = None,
    moment_unit: Unit = None,
    length_unit: Unit = None,
    settings: SettingsFile = None,
    product: Product = None,
    concrete: Concrete = None,
    method: Method = None,
    plate: common.PlateModel = None,
    joints: Joints = None,
    catalog: common.Catalogs = None,
    out: Annotated[Path, flag("DIR", "Where the checked models and reports go.")] = Path("anchorbim-results"),
    json: common.Json = None,
    html: common.Html = None,
    pdf: common.Pdf = None,
    xlsx: common.Xlsx = None,
    bcf: Annotated[str | None, flag("FILE", "Write a BCF topic for each failure or review.")] = None,
    units: common.Units = None,
    detail: common.Detail = None,
    everything: common.Everything = False,
    explain: Annotated[
        str | None, flag("LABEL|ID", "Tell why an element is a fastening or not, and its sources.")
    ] = None,
    max_unpacked_mb: common.MaxUnpacked = None,
    each: Annotated[bool, typer.Option("--each", help="Check each model on its own, with one summary.")] = False,
    jobs: Annotated[int | None, flag("N", "Processes to use.  [default: the cores, 4 at most]", min=1)] = None,
    timeout: Annotated[float | None, flag("SECONDS", "With --each: for one model.  [default: 3600]", min=0)] = None,
    max_memory_mb: Annotated[float | None, flag("MB", "With --each: for one model.", min=0)] = None,
    scheduler: Annotated[str | None, flag("ADDRESS", "With --each: a dask.distributed cluster.")] = None,
) -> None:
    """Find, measure and verify the fastenings of IFC models. Models given together are one building."""
    with made_to_last():
        from anchorbim.cli.next_step import Invocation, after_check
        from anchorbim.reports import terminal
        from anchorbim.support.workers import default_jobs
        from anchorbim.workflows.check.outputs import Outputs
        from anchorbim.workflows.check.request import build_request

    if each and explain is not None:
        raise InputError("--explain is for one building; leave out --each")
    if not each:
        for_each = {"timeout": timeout, "max_memory_mb": max_memory_mb, "scheduler": scheduler}
        common.refuse_given(for_each, "needs --each")
    reading = {"sign": sign, "combinations": combinations, "up": up, "decimal": decimal}
    table_units = {"force_unit": force_unit, "moment_unit": moment_unit, "length_unit": length_unit}
    reports = [
        ("html", out / "report.html"),
        ("json", out / "report.json"),
        *common.report_files(json=json, html=html, pdf=pdf, xlsx=xlsx, bcf=bcf),
    ]
    outputs = Outputs([*models, *(loads or ()), *(catalog or ()), *([settings] if settings else ())], reports)
    with outputs.naming_earlier():
        request = build_request(
            models,
            loads or (),
            catalog or (),
            settings,
            product=product,
            concrete=concrete,
            method=method,
            plate=plate,
            joints=joints,
            load_options=reading | table_units,
            max_unpacked_mb=max_unpacked_mb,
            jobs=1 if each else jobs or default_jobs(),
        )
        outputs.expect_copies(request, out)
        shown = common.presentation(units, detail, everything, request.settings.report)
        explanation: list[str] = []
        if each:
            from anchorbim.workflows.check.isolated import BatchOptions

            report = _each(request, BatchOptions(jobs, timeout, max_memory_mb, scheduler), outputs, out, shown)
        else:
            report, explanation = _together(request, explain, outputs, out, shown, json == common.STANDARD_OUTPUT)
        lines = [*terminal.render(report, common.width(), shown), *explanation, *_notes(request)]
        next_step = after_check(report, Invocation.of("check", context), out / "report.html", out / "report.json")
        common.conclude(report, outputs, lines, json, next_step)


def _together(
    request: "Request", explain: str | None, outputs: "Outputs", out: Path, shown: "Presentation", prints_json: bool
) -> tuple["Report", list[str]]:
    with common.progress_bar() as progress, common.others_print_aside(), collector_seldom():
        with made_to_last():
            import_ifcopenshell_without_parsers()
            from anchorbim.workflows.check import pipeline
            from anchorbim.workflows.check.outputs import checked_models

            each_result = outputs.writing_ahead(shown, keeps_whole=prints_json or explain is not None)
        checked = pipeline.check(request, lambda stage, done: progress(stage, 0.95 * done), each_result=each_result)
        explanation = [] if explain is None else _explanation(checked, explain, shown)
        progress("Writing", 0.95)
        for name, writer in checked_models(checked).items():
            outputs.write(out / name, writer)
        outputs.write_reports(checked.report, shown)
        count_all_as_old()  # or the collector would catch up just before the end
    return checked.report, explanation


def _each(request: "Request", batch: "BatchOptions", outputs: "Outputs", out: Path, shown: "Presentation") -> "Report":
    from anchorbim.support.files import write_bytes
    from anchorbim.workflows.check.batch import check_each

    def keep(name: str, data: bytes) -> None:
        outputs.write(out / name, partial(write_bytes, data=data))

    with common.progress_bar() as progress, common.others_print_aside():
        report = check_each(request, batch, keep, progress)
        outputs.write_reports(report, shown)
    return report


def _explanation(checked: "Checked", name: str, shown: "Presentation") -> list[str]:
    from anchorbim.records.naming import folded
    from anchorbim.reports import messages, terminal

    labels = checked.survey.building.labels
    if name not in labels:
        name = next((id for id, label in labels.items() if folded(label) == folded(name)), name)
    lines = [
        "",
        *(messages.converted(line, shown.units, labels.values()) for line in checked.survey.building.explain(name)),
    ]
    for result in checked.report.fastenings:
        element = result.element
        if name in (result.id, result.global_id, *((element.tag, element.mark, *element.anchors) if element else ())):
            lines += ["", *terminal.details(result, common.width(), shown.units)]
    for excluded in checked.report.excluded:
        if name in (excluded.id, excluded.global_id):
            lines.append(f"{excluded.label} is excluded: {excluded.reason}")
    return [*lines, ""]


def _notes(request: "Request") -> list[str]:
    from anchorbim.resolve.settings import SETTINGS_NAME

    notes = [f"{file.path} is called {file.name} here" for file in request.files if file.name != file.path.name]
    nearby = (Path(SETTINGS_NAME), request.models[0].path.with_name(SETTINGS_NAME))
    if not request.settings_file and (unused := next((path for path in nearby if path.is_file()), None)):
        notes.append(f"{unused} was not used; give it with --settings")
    return notes
