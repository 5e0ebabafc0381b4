"""Verifying one case. Every verdict on a case is put together here, for `check`, `calc` and `select` alike."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from anchorbim.codes.detailing import detailing
from anchorbim.codes.en1993_1_8.compression import PLATE_BEARING
from anchorbim.codes.method import Method
from anchorbim.codes.modes import Evaluated
from anchorbim.codes.peak_forces import peak_forces
from anchorbim.codes.situation import Situation
from anchorbim.errors import PluginError
from anchorbim.products.registry import Registry
from anchorbim.records.case import Case
from anchorbim.records.findings import Finding, error_finding, status_of
from anchorbim.records.product import Product
from anchorbim.records.result import Result
from anchorbim.verification.acceptance.applying import with_acceptances
from anchorbim.verification.assessment import Assessment, assess_all, code_of, modes_of, proves_failure, without
from anchorbim.verification.checks import written_out
from anchorbim.verification.comparisons import about_options, against_the_standard, with_safe_product
from anchorbim.verification.contact_areas import bearing_inside_outline
from anchorbim.verification.design_situations import Part, is_static, merged, parts_of, stated_without_loads
from anchorbim.verification.flexible_plate import with_flexible_plate
from anchorbim.verification.geometries import Geometries
from anchorbim.verification.known_modes import KnownModes
from anchorbim.verification.member_forces import member_forces, with_hanger_warning
from anchorbim.verification.methods import STANDARD_METHODS, governing_code, method_named, no_figures
from anchorbim.verification.neighbours import neighbour_findings
from anchorbim.verification.open_gap import with_open_gap
from anchorbim.verification.plate_advice import with_plate_advice
from anchorbim.verification.readings import settled
from anchorbim.verification.reinforcement import Verified, with_reinforcement
from anchorbim.verification.reinforcement_advice import bars_that_hold
from anchorbim.verification.safe_defaults import deciding_defaults
from anchorbim.verification.shear_advice import with_shear_advice
from anchorbim.verification.worse import worse_of


@dataclass(frozen=True)
class Reuse:
    """What a search among many products knows about a case's static loads. `verify` adds to the last three fields."""

    product: Product  # the case's, resolved
    at_least: Sequence[Evaluated] = ()  # modes whose utilisations this product reaches or exceeds
    concrete_modes: list[Evaluated] = field(default_factory=list)  # of a product that the concrete treats alike
    # By mode, and by kind of load. The highest is tried first.
    last_utilisations: dict[str | None, float] = field(default_factory=dict)
    bearing: list[Evaluated] = field(default_factory=list)  # under the plate, with any anchor of this stress area


class _Run(NamedTuple):
    registry: Registry
    stop_at_first_failure: bool
    geometries: Geometries
    known: KnownModes
    overloaded: list[Assessment]  # the case under any one set of forces, with its product or the safe one

    def quickly(self, case: Case) -> Result:
        """A changed case, for advice."""
        return _in_each_situation(case, self._replace(stop_at_first_failure=True, overloaded=[]), None)


def verify(
    case: Case,
    registry: Registry,
    *,
    stop_at_first_failure: bool = False,
    reuse: Reuse | None = None,
    geometries: Geometries | None = None,
) -> Result:
    """Raises `InputError` for an unknown product or method, or impossible geometry.

    With `stop_at_first_failure`, the status is the same, but the result may lack its calculation, and one that fails
    may lack its utilisation and further findings.
    """
    run = _Run(registry, stop_at_first_failure, geometries or Geometries(), KnownModes(), [])
    result = _in_each_situation(case, run, reuse)
    if stop_at_first_failure or result.product is None:
        return result
    is_eurocode = code_of(governing_code(case.method, registry)).basis.is_eurocode
    result = with_hanger_warning(result) if is_eurocode else result
    if unused := stated_without_loads(case):
        result = result.with_findings(unused)
    if not is_eurocode:
        return result
    result = with_plate_advice(result, run.quickly) if case.checks_plate else result
    return with_shear_advice(result, run.quickly, run.overloaded)


def _in_each_situation(case: Case, run: _Run, reuse: Reuse | None) -> Result:
    try:
        if is_static(case):
            return _with_each_contact_area(Part(case), run, reuse)
        return _by_design_situation(case, run, reuse)
    except PluginError as error:
        return Result(id=case.id, status="unchecked", method=case.method, case=case, findings=(error_finding(error),))


def _by_design_situation(case: Case, run: _Run, reuse: Reuse | None) -> Result:
    registry, last = run.registry, reuse.last_utilisations if reuse else {}
    if unchecked := _without_figures(case, reuse.product if reuse else registry.product(case), registry):
        return unchecked
    parts, findings = parts_of(case, registry)
    results = {}
    for part in sorted(parts, key=lambda part: -last.get(part.kind, 0)):
        is_reused = reuse is None or (part.kind is None and is_static(part.case))
        known = reuse if is_reused else Reuse(registry.product(part.case), last_utilisations=last)
        results[part.kind] = result = _with_each_contact_area(part, run, known)
        last[part.kind] = 1 if result.utilisation is None else result.utilisation
        if run.stop_at_first_failure and result.status == "fail":
            return result.model_copy(update={"case": case})
    return merged(case, [(part, results[part.kind]) for part in parts], findings)


def _with_each_contact_area(part: Part, run: _Run, reuse: Reuse | None) -> Result:
    result = _verified(part, run, reuse)
    inside = bearing_inside_outline(part.case)
    if inside is part.case or (run.stop_at_first_failure and result.status == "fail"):
        return result
    return worse_of(result, _verified(part._replace(case=inside), run, reuse and Reuse(reuse.product)))


def _verified(part: Part, run: _Run, reuse: Reuse | None) -> Result:
    case, registry, stop_at_first_failure = part.case, run.registry, run.stop_at_first_failure
    product = reuse.product if reuse else registry.product(case)
    if unchecked := _without_figures(case, product, registry):
        return unchecked
    method = method_named(case.method, product, registry)
    basis = code_of(part.method(method)).basis
    situation = Situation(case, product, basis, run.geometries.of(case), unit_loads=not stop_at_first_failure)
    # What a search knows about the concrete's modes does not hold for the bars that replace them.
    by_method = partial(_by_method, situation, run, None if case.reinforcement else reuse)
    assessment, result = with_reinforcement(situation, method, lambda chosen: by_method(part.method(chosen)))
    if assessment is None or stop_at_first_failure or result.status == "pass":
        return result
    whole = (part.whole, run.quickly) if part.whole else None
    advice = deciding_defaults(assessment, result.findings, registry, whole) if result.status == "fail" else []
    if part.kind is None:  # bars are sized with the static resistances
        advice += bars_that_hold(assessment, result, lambda with_bars: run.quickly(part.with_all_loads(with_bars)))
    return result.with_findings(advice)


def _without_figures(case: Case, product: Product, registry: Registry) -> Result | None:
    if registry.figures_for(case.method) in product.codes:
        return None
    method_named(case.method, product, registry)  # an unknown method is the first thing to mend
    findings = (no_figures(product.label, case.method, registry),)
    return Result(id=case.id, status="unchecked", method=case.method, case=case, product=product, findings=findings)


def _by_method(situation: Situation, run: _Run, reuse: Reuse | None, method: Method) -> Verified:
    case, product, limits = situation.case, situation.product, detailing(situation)
    registry, stop_at_first_failure = run.registry, run.stop_at_first_failure
    assessment = None
    if not stop_at_first_failure:
        assessment = assess_all(situation, method, registry, run.known)
    elif status_of(limits, 0) != "fail":
        assessment = _unless_it_fails(situation, method, run, reuse or Reuse(product))
    if assessment is None:
        return Verified(None, Result(id=case.id, status="fail", method=method.name, case=case, findings=tuple(limits)))
    # Only the written calculation shows which neighbours take part, and whether a plugin's mode is sound.
    is_plain = not (case.neighbours or registry.modes(product)) and method in (
        *STANDARD_METHODS,
        *registry.built_in_codes.values(),
    )

    def verdict(assessment: Assessment, beside: Result | None) -> Result:
        if is_plain and stop_at_first_failure:
            return _verdict(assessment, limits, run, None)
        return _verdict(assessment, limits, run, written_out(assessment, beside if is_plain else None))

    if case.checks_plate:
        return Verified(*with_flexible_plate(assessment, verdict, registry))
    return Verified(assessment, verdict(assessment, None))


def _verdict(
    assessment: Assessment, limits: Sequence[Finding], run: _Run, calculation: dict[str, Any] | None
) -> Result:
    situation, method, utilisation = assessment.situation, assessment.method, assessment.utilisation()
    case, product, registry = situation.case, situation.product, run.registry
    findings = [*limits, *assessment.findings()]
    holds = status_of(findings, utilisation) != "fail"
    findings += registry.detailing(case, product)
    findings += neighbour_findings(assessment, calculation["checks"] if calculation else (), registry)
    safe = with_safe_product(assessment, registry) if holds else None
    run.overloaded.extend(each for each in (assessment, safe) if each and (each.utilisation() or 0) > 1)
    if holds:
        findings += about_options(assessment, safe)
        findings += with_open_gap(assessment, registry)
    if method.is_of_plugin:
        findings += against_the_standard(situation, holds, registry, assessment.known)
    if holds:
        findings = settled(findings, assessment, registry)
    result = Result(
        id=case.id,
        status="unchecked",
        utilisation=utilisation,
        method=method.name,
        case=case,
        product=product,
        peak_forces=peak_forces(situation),
        member_forces=member_forces(situation) if calculation else None,
        **calculation or {},
    )
    return with_acceptances(result.with_findings(dict.fromkeys(findings)))


def _unless_it_fails(situation: Situation, method: Method, run: _Run, reuse: Reuse) -> Assessment | None:
    """Mode by mode, the concrete first. None as soon as they prove a failure."""
    assessment = Assessment(situation, method, [*reuse.concrete_modes, *reuse.bearing], known=run.known)
    if proves_failure(situation, method, [*reuse.at_least, *assessment.modes]):
        return None
    modes = without(modes_of(method, situation.product, run.registry), [each.mode for each in assessment.modes])
    for mode in sorted(modes, key=lambda mode: (mode.material == "steel", -reuse.last_utilisations.get(mode.name, 1))):
        if (evaluated := assessment.add(mode)) is None:
            continue
        if mode is PLATE_BEARING:
            reuse.bearing.append(evaluated)
        elif mode.material == "concrete" and mode in method.modes:
            reuse.concrete_modes.append(evaluated)
        reuse.last_utilisations[mode.name] = evaluated.peak
        # The steel is quick, so its interactions wait until all modes are in.
        is_slow = mode.material == "concrete" and mode.is_of_anchorage
        if evaluated.peak > 1 or (is_slow and proves_failure(situation, method, [*reuse.at_least, *assessment.modes])):
            return None
    is_overloaded = (assessment.utilisation() or 0) > 1
    return None if is_overloaded and proves_failure(situation, method, assessment.modes) else assessment
