"""Numbers, statuses and names as every report prints them."""

import math
from collections.abc import Iterable, Mapping

from anchorbim.records.findings import STATUSES_WORST_FIRST, Finding, Status
from anchorbim.records.key_words import key_unit, key_words
from anchorbim.records.result import MAX_UTILISATION, Check, Outline, Report, Result
from anchorbim.reports import acceptances, messages
from anchorbim.reports.names import check_words, in_situation, sentence_case
from anchorbim.reports.names import governing_check as governing_check
from anchorbim.reports.units import UNKNOWN as UNKNOWN
from anchorbim.reports.units import Units
from anchorbim.support.patterns import regex

NO_STOREY = "No storey"
SEVERITIES_WORST_FIRST = ("fail", "unchecked", "review", "warning", "info")

STATUS_MEANINGS: dict[Status, str] = {
    "fail": "a utilisation above 1, or a broken limit of the product",
    "unchecked": "an input is missing or unreadable",
    "review": "holds as computed, but outside the standard, the approval or what the model shows for certain",
    "pass": "everything verified and within limits, with no doubt that the engineer has not accepted",
}
STATUS_COLOURS: dict[Status, str] = {"fail": "#b3261e", "unchecked": "#59636e", "review": "#9a5b00", "pass": "#1a7437"}

_MODE_TITLES = {
    "steel_tension": "Steel failure in tension",
    "pull_out": "Pull-out",
    "bond": "Combined pull-out and concrete failure",
    "cone": "Concrete cone failure",
    "splitting": "Splitting",
    "blow_out": "Blow-out",
    "steel_shear": "Steel failure in shear",
    "pry_out": "Pry-out",
    "edge": "Concrete edge failure",
    "friction": "Shear by friction and anchors",
    "shear_key": "Shear key",
    "shear_key_edge": "Concrete edge failure at the shear key",
    "shear_key_pry_out": "Pry-out of the shear key",
    "reinforcement_tension": "Steel failure of the bars for tension",
    "reinforcement_tension_anchorage": "Anchorage of the bars in the cone",
    "reinforcement_shear": "Steel failure of the bars for shear",
    "reinforcement_shear_anchorage": "Anchorage of the bars in the edge breakout",
    "bearing": "Bearing on the concrete",
    "plate_bending": "Bending of the plate",
    "hole_bearing": "Bearing at the plate's holes",
    "steel_interaction": "Tension and shear together, in the steel",
    "concrete_interaction": "Tension and shear together, in the concrete",
}
_NOT_IN_XML = regex("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def number(value: float | None) -> str:
    """Four significant digits, enough to redo a calculation, or five if it has no more. Never an exponent."""
    if value is None:
        return UNKNOWN
    text = f"{value:z.5g}"
    if not math.isclose(float(text), value):
        text = f"{value:z.4g}"
    if "e" not in text:
        return text
    return f"{value:.0f}" if abs(value) > 1 else f"{value:z.10f}".rstrip("0").rstrip(".")


def utilisation(value: float | None, decimals: int = 2) -> str:
    """A value above 1 is never printed as 1."""
    if value is None:
        return UNKNOWN
    if value >= MAX_UTILISATION:
        return f"≥ {MAX_UTILISATION:.0f}"
    if 1 < value < 1.005:
        return f"{math.ceil(value * 1000) / 1000:.3f}"
    return f"{value:z.{decimals}f}"


def action_and_resistance(check: Check, units: Units) -> list[str]:
    """An action above its resistance never reads the same."""
    figures = check.action, check.resistance
    if check.action > check.resistance:
        return units.apart(figures, check.unit, cells=True)
    return units.cells(figures, check.unit)


def check_title(check: Check) -> str:
    """The heading of a calculation."""
    title = None if check.title else _MODE_TITLES.get(check.mode)
    return in_situation(title, check.situation) if title else sentence_case(check_words(check))


def stated_value(path: str, value: str | float, units: Units) -> str:
    """The value of a case's key, with its unit."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    return units.quantity(value, unit) if (unit := key_unit(path)) else f"{value:g}"


def options(chosen: Mapping[str, str | float], units: Units) -> str:
    """A product's options, such as "head diameter 30 mm, grade 8.8"."""
    return ", ".join(f"{key_words(key)} {stated_value(key, value, units)}" for key, value in chosen.items())


def xml_safe(text: str) -> str:
    """XML cannot hold control characters, even escaped."""
    return _NOT_IN_XML.sub("\ufffd", text)


def title(report: Report) -> str:
    subjects = [file.name for file in report.inputs if file.role in ("model", "cases")]
    return report.project or ", ".join(subjects[:3]) + (" …" if len(subjects) > 3 else "") or "Fastenings"


def storey(result: Result) -> str:
    return (result.element and result.element.storey) or ""


def model(result: Result) -> str:
    return result.element.model if result.element else ""


def name(result: Result) -> str:
    return (result.element and result.element.name) or ""


def product_label(result: Result, units: Units = Units.SI) -> str:
    if result.product:
        return messages.product_label(result.product, units)
    choice = result.case and result.case.product
    return " ".join(filter(None, (choice.family, choice.variant, choice.size))) if choice else ""


def worst_first(results: Iterable[Result]) -> list[Result]:
    return sorted(results, key=lambda result: (STATUSES_WORST_FIRST.index(result.status), -(result.utilisation or 0)))


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: (SEVERITIES_WORST_FIRST.index(finding.severity), finding.is_accepted))


def reason(result: Result, units: Units = Units.SI) -> str:
    """Why a fastening has its status, where the utilisation does not say."""
    if result.rests_on_acceptance:
        return f"It passes with {acceptances.in_words(result)}"
    findings = messages.of_result(result, units).findings if result.status != "pass" else ()
    return next((each.message for each in findings if each.severity == result.status and not each.accepted), "")


def anchors(result: Result) -> Outline:
    return result.case.anchors if result.case else result.measured.anchors if result.measured else ()
