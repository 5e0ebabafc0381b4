"""What the property set AnchorBIM_Result says about the fastenings that an element belongs to."""

from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from anchorbim.codes.en1992_4.seismic.figures import category_of
from anchorbim.records.case import Case
from anchorbim.records.findings import STATUSES_WORST_FIRST
from anchorbim.records.result import Check, Result
from anchorbim.records.seismic_and_fire import SeismicOrFire
from anchorbim.version import __version__

NAME = "AnchorBIM_Result"
FORMAT = 1
PROGRAM = "anchorbim"

Kind = Literal["label", "text", "boolean", "integer", "ratio", "length", "force"]

_SEVERITIES_WORST_FIRST = ("fail", "unchecked", "review", "warning", "info")


class Property(NamedTuple):
    name: str
    kind: Kind
    value: str | float | None  # lengths in mm, forces in kN


def properties(results: Sequence[Result]) -> list[Property]:
    """The properties of the element's worst result, with a summary of its others. Unknown values are left out."""
    worst, *others = sorted(results, key=_worst_first)
    entries = [
        *_verdict(worst),
        Property("OtherFastenings", "text", "; ".join(map(_summary, others))),
        *_acceptances([worst, *others]),
        *_inputs(worst),
        *_plate(worst),
        *_modes(worst),
        Property("Findings", "text", _findings(worst)),
        Property("CheckedWith", "label", f"{PROGRAM} {__version__}"),
        Property("FormatVersion", "integer", FORMAT),
    ]
    return [entry for entry in entries if entry.value not in (None, "")]


def _worst_first(result: Result) -> tuple[int, float, str]:
    return STATUSES_WORST_FIRST.index(result.status), -(result.utilisation or 0), result.id


def _summary(result: Result) -> str:
    utilisation = "" if result.utilisation is None else f", utilisation {result.utilisation:.3f}"
    accepted = " by acceptance" if result.rests_on_acceptance else ""
    return f"{result.label or result.id}: {result.status}{accepted}{utilisation}"


def _verdict(result: Result) -> Iterator[Property]:
    yield Property("Fastening", "label", result.id)
    yield Property("Label", "label", result.label)
    yield Property("FasteningType", "label", result.type)
    yield Property("Status", "label", result.status)
    yield Property("Utilisation", "ratio", result.utilisation)
    if result.governing:
        yield Property("GoverningMode", "label", result.governing.mode)
        yield Property("GoverningLoad", "label", result.governing.load)
        kinds = (check.situation for check in result.checks if check.load == result.governing.load)
        yield Property("GoverningSituation", "label", next(kinds, None))


def _acceptances(results: Sequence[Result]) -> Iterator[Property]:
    """The acceptances of all the element's fastenings, since its status depends on each of them."""
    accepted = [(each.code, each.accepted) for result in results for each in result.findings if each.is_accepted]
    marks = [mark for _, mark in accepted if mark]
    yield Property("AcceptedFindings", "text", "; ".join(dict.fromkeys(code for code, _ in accepted)))
    yield Property("AcceptedBy", "text", "; ".join(dict.fromkeys(mark.by for mark in marks)))
    yield Property("AcceptedReason", "text", "; ".join(dict.fromkeys(mark.reason for mark in marks)))


def _inputs(result: Result) -> Iterator[Property]:
    yield Property("Method", "label", result.method)
    if result.product:
        yield Property("Product", "label", result.product.label)
        yield Property("ProductDataIssued", "label", result.product.data_issued)
        yield Property("EmbedmentDepth", "length", result.product.h_ef)
    if result.case:
        yield Property("ConcreteStrength", "label", result.case.concrete.strength)
        yield from _seismic_and_fire(result.case, {check.situation for check in result.checks})
    if result.measured:
        yield Property("EdgeDistance", "length", result.measured.edge_distance)
        yield Property("MemberThickness", "length", result.measured.thickness)
        yield Property("StatedNotMeasured", "label", ", ".join(result.measured.stated))


def _seismic_and_fire(case: Case, verified: Collection[SeismicOrFire | None]) -> Iterator[Property]:
    if "seismic" in verified:
        yield Property("SeismicCategory", "label", category_of(case))
    if "fire" in verified:
        yield Property("FireClass", "label", case.fire.fire_class if case.fire else None)


def _plate(result: Result) -> Iterator[Property]:
    yield Property("PlateChecked", "boolean", result.plate_is_checked)
    if analysis := result.plate_analysis:
        yield Property("PlateForceRatio", "ratio", analysis.force_ratio)
        yield Property("PlateThicknessToPass", "length", analysis.thickness_to_pass)
        yield Property("PlateThicknessForRigid", "length", analysis.thickness_for_rigid)


def _modes(result: Result) -> Iterator[Property]:
    if result.capacity:
        kind = result.capacity.situation
        yield Property(_in_situation("TensionResistance", kind), "force", result.capacity.tension)
        yield Property(_in_situation("ShearResistance", kind), "force", result.capacity.shear)
    worst: dict[str, Check] = {}
    for check in result.checks:
        mode = _in_situation(check.mode, check.situation)
        if mode not in worst or check.utilisation > worst[mode].utilisation:
            worst[mode] = check
    for mode, check in worst.items():
        # Without loads there are resistances, but a utilisation of 0 would read as "holds".
        if result.utilisation is not None:
            yield Property(f"Utilisation_{mode}", "ratio", check.utilisation)
        if check.unit == "kN":
            yield Property(f"Resistance_{mode}", "force", check.resistance)


def _in_situation(name: str, kind: SeismicOrFire | None) -> str:
    return f"{name}_{kind}" if kind else name


def _findings(result: Result) -> str:
    findings = sorted(result.findings, key=lambda finding: _SEVERITIES_WORST_FIRST.index(finding.severity))
    return " | ".join(
        f"{each.severity} [{each.code}] {each.message}" + (f" {each.accepted}" if each.is_accepted else "")
        for each in findings
    )
