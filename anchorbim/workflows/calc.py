"""Typed-in cases: reading them from a file, and verifying them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, get_args

from anchorbim.errors import InputError, PluginError
from anchorbim.loads.read.situations import unmarked
from anchorbim.products.registry import Registry
from anchorbim.records.assumed_code_page import document_findings
from anchorbim.records.base import Record, UnknownKeys, suggestion, validated
from anchorbim.records.case import CASE_FORMAT, Case, PlateModelName
from anchorbim.records.findings import Finding, error_finding
from anchorbim.records.limits import limit_fastenings
from anchorbim.records.result import REPORT_FORMAT, InputFile, Report, Result
from anchorbim.records.title_block import TitleBlock
from anchorbim.resolve.like_fastenings import as_typed_in
from anchorbim.support.documents import parse_document
from anchorbim.support.files import name_of, read_bytes
from anchorbim.verification.methods import STANDARD_METHODS
from anchorbim.verification.verify import verify
from anchorbim.workflows.from_report import Earlier, on_the_run
from anchorbim.workflows.inputs import described
from anchorbim.workflows.logo import require_printable, with_logo


class _Heading(Record):
    """What a table of cases, or a report, says of the project."""

    project: str | None = None
    title_block: TitleBlock | None = None


@dataclass(frozen=True)
class CaseFile:
    """`findings` are about the file: its code page, or what a report held that its cases do not."""

    cases: tuple[Case, ...]
    from_report: bool = False
    findings: tuple[Finding, ...] = ()
    source: InputFile | None = None
    earlier: Mapping[int, Earlier] = field(default_factory=dict)  # by the index of each case that a report gave
    project: str | None = None
    title_block: TitleBlock | None = None

    def completed(self, results: Sequence[Result], *, except_codes: Sequence[str] = ()) -> tuple[Result, ...]:
        """The results of the cases, with labels and types, and with what a report knew beyond each case."""
        return as_typed_in(
            [
                self.earlier[index].added_to(result, except_codes=except_codes) if index in self.earlier else result
                for index, result in enumerate(results)
            ]
        )


def read_cases(path: Path) -> CaseFile:
    data = read_bytes(path)
    if b"ISO-10303-21" in data[:40]:
        raise InputError(f"{path}: is an IFC model, not a file of cases; give it to `anchorbim check`")
    source = described(name_of(path), "cases", data)
    file = parse_cases(parse_document(data, str(path)), str(path), path.parent)
    require_printable(file.title_block, str(path))
    return replace(file, source=source, findings=(*document_findings(data, source.name), *file.findings))


def parse_cases(document: Any, name: str, folder: Path | None = None) -> CaseFile:
    """One case, a list, a table with `cases`, or a report or results to take the cases from.

    A logo is read only with the document's `folder`.
    """
    cases: list[Case] = []
    findings: list[Finding] = []
    earlier: dict[int, Earlier] = {}
    from_report = False
    entries = _entries(document, name)
    limit_fastenings(len(entries), name)
    for number, entry in enumerate(entries, 1):
        if isinstance(entry, Case):
            cases.append(entry)
            continue
        if not isinstance(entry, Mapping):
            raise InputError(f"{name}: case {number}: must be a table of keys and values")
        if "status" not in entry or "anchors" in entry:
            cases.append(_case(entry, number, name))
            continue
        from_report = True
        if isinstance(entry.get("case"), dict):
            earlier[len(cases)] = Earlier.of(entry, f"{name}: fastening {number}: ")
            cases.append(_case(entry["case"], number, name))
        else:
            label = str(entry.get("id", number))
            message = f"{label} has no case in the report, so it is not verified."
            findings.append(Finding(code="no-case", severity="unchecked", message=message, elements=(label,)))
    if not cases:
        raise InputError(f"{name}: holds no case")
    findings += unmarked(load for index, case in enumerate(cases) if index not in earlier for load in case.loads)
    findings += on_the_run(document, earlier.values(), f"{name}: ")
    return _with_heading(CaseFile(tuple(cases), from_report, tuple(findings), earlier=earlier), document, name, folder)


def _with_heading(file: CaseFile, document: Any, name: str, folder: Path | None) -> CaseFile:
    if not isinstance(document, Mapping):
        return file
    # A report of a later release may have keys that this one does not know.
    heading = validated(_Heading, dict(document), f"{name}: ", UnknownKeys() if file.from_report else None)
    title_block = with_logo(heading.title_block, None if file.from_report else folder, name)
    return replace(file, project=heading.project, title_block=title_block)


def calculate(
    file: CaseFile,
    catalogs: Sequence[Path] = (),
    method: str | None = None,
    registry: Registry | None = None,
    *,
    plate: PlateModelName | None = None,
) -> Report:
    """`method` and `plate` replace each case's own. A case that cannot be set up is an InputError.

    A given `registry` must hold the catalogues.
    """
    inputs = [
        *filter(None, [file.source]),
        *(described(name_of(path), "catalog", read_bytes(path)) for path in catalogs),
    ]
    registry = registry or Registry.load(catalogs)
    if method is not None:
        require_method(method, registry, "--method")
    require_plate_model(plate)
    cases = [as_chosen(case, method, plate) for case in with_ids(file.cases)]
    return Report(
        project=file.project,
        title_block=file.title_block,
        inputs=tuple(inputs),
        fastenings=file.completed([_verified(case, registry, file) for case in cases]),
        findings=(*registry.findings, *file.findings),
        plugins=registry.versions,
    )


def as_chosen(case: Case, method: str | None, plate: PlateModelName | None) -> Case:
    """The case with the design method and the plate model that the options give."""
    if method:
        case = case.model_copy(update={"method": method})
    if plate and case.plate:
        case = case.model_copy(update={"plate": case.plate.model_copy(update={"model": plate})})
    return case


def with_ids(cases: Sequence[Case]) -> list[Case]:
    """A case without an id is known by its place in the list."""
    return [case if case.id else case.model_copy(update={"id": f"case {n}"}) for n, case in enumerate(cases, 1)]


def require_method(method: str, registry: Registry, place: str) -> None:
    standard = [each.name for each in STANDARD_METHODS]
    if method in standard or method in registry.codes:  # the other names are known only from every catalogue
        return
    if method not in (added := registry.method_names()):
        raise InputError(f"{place}: {method!r} is not a design method; {suggestion(method, [*standard, *added])}")


def require_plate_model(plate: str | None) -> None:
    if plate is not None and plate not in (known := get_args(PlateModelName)):
        raise InputError(f"--plate: {plate!r} is not a plate model; {suggestion(str(plate), known)}")


def _verified(case: Case, registry: Registry, file: CaseFile) -> Result:
    try:
        return verify(case, registry)
    except (InputError, PluginError) as error:
        # A report may well hold cases that were unchecked, and they must not keep the rest from being redone.
        if isinstance(error, InputError) and not file.from_report:
            place = f"{file.source.name}: " if file.source else ""
            raise InputError(f"{place}{_label(case.id)}: {error}") from None
        return Result(id=case.id, status="unchecked", case=case, findings=(error_finding(error),))


def _entries(document: Any, name: str) -> list[Any]:
    if isinstance(document, list):
        return document
    if isinstance(document, Case):
        return [document]
    if not isinstance(document, Mapping):
        raise InputError(f"{name}: must hold a case or a list of cases")
    key = next((key for key in ("fastenings", "cases") if key in document), None)
    newest = REPORT_FORMAT if key == "fastenings" else CASE_FORMAT
    if (version := document.get("format", newest)) != newest:
        raise InputError(f"{name}: format {version!r} is not known; this release reads format {newest}")
    if key is None:
        return [document]
    if key == "cases" and (others := sorted(document.keys() - {"cases", "format", *_Heading.model_fields})):
        raise InputError(f"{name}: unknown key {others[0]!r} beside `cases`; each case holds its own values")
    if not isinstance(document[key], list):
        raise InputError(f"{name}: {key}: must be a list")
    return document[key]


def _case(entry: Mapping[str, Any], number: int, name: str) -> Case:
    if type(entry.get("id")) is int:
        entry = {**entry, "id": str(entry["id"])}
    return validated(Case, dict(entry), f"{name}: {_label(str(entry.get('id') or number))}: ")


def _label(case_id: str) -> str:
    return case_id if case_id.startswith("case ") else f"case {case_id}"
