"""Screening: trying many products and depths in one case.

Only `verify` can find that a product holds. This module saves time by skipping products that are already proven to
fail. It never assumes that a deeper anchor is stronger. What fails under a rigid plate fails under a flexible one,
since that is verified with both sets of forces.
Under seismic and fire loads, only missing figures and the steel rule a product out.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

from anchorbim.codes.detailing import detailing
from anchorbim.codes.eurocode import FORCES_ONLY
from anchorbim.codes.modes import Evaluated
from anchorbim.codes.situation import Situation
from anchorbim.errors import InputError, PluginError
from anchorbim.products.registry import Registry
from anchorbim.records.case import Case, ProductChoice
from anchorbim.records.findings import Finding
from anchorbim.records.product import Product
from anchorbim.records.relevance import PeakForces
from anchorbim.records.seismic_and_fire import seismic_or_fire
from anchorbim.verification.acceptance.ties import accepted_deeper
from anchorbim.verification.assessment import code_of, proves_failure
from anchorbim.verification.design_situations import is_static, no_rules, parts_of, with_loads_of
from anchorbim.verification.geometries import Geometries
from anchorbim.verification.methods import STANDARD_METHODS, governing_code
from anchorbim.verification.unverified import unknown_duration, unverified_loads
from anchorbim.verification.verify import Reuse, verify
from anchorbim.workflows.select.bent_plate import BentPlateBounds
from anchorbim.workflows.select.bounds import LowerBounds, lower_bounds, steel_fails
from anchorbim.workflows.select.depth_series import DepthSeries

OVERLOADED = "overloaded"
_DEPTH_LIMITS = {"h-min", "h-ef-range"}
_CONCRETE_LIMITS = {*_DEPTH_LIMITS, "c-min", "s-min"}
_MISSING = "missing-product-data"
_NO_BOUNDS = LowerBounds()
_STIFFNESS_DECIDES = "anchor-stiffness-decides"


@dataclass(frozen=True)
class AdequateProduct:
    """A product that holds at one depth. `review_findings` are the codes of the findings that make it `review`."""

    series: DepthSeries
    product: Product
    utilisation: float
    review_findings: frozenset[str]
    peak_forces: PeakForces | None
    accepted_deeper: frozenset[str] = frozenset()  # codes whose acceptance is tied to this family at a greater depth
    fits_holes: bool = True  # the plate's holes are not oversize for it

    @property
    def choice(self) -> ProductChoice:
        return self.series.at(self.product.h_ef)


class BaseCase(NamedTuple):
    """The case that a changed case was made from, so that its results can be reused.

    The new loads are `load_factor` times the old, and so are the utilisations of the `proportional` modes.
    """

    screen: "Screen"
    proportional: frozenset[str] = frozenset()
    load_factor: float = 1


@dataclass
class _ConcreteResult:
    """What is known for all products with one `concrete_key`, at one depth."""

    failure: str | None = None
    modes: list[Evaluated] = field(default_factory=list)


class Screen:
    """Tries products in one case. Raises InputError for impossible geometry. `sample` may be any product."""

    def __init__(self, case: Case, registry: Registry, sample: Product, base: BaseCase | None = None) -> None:
        self.case, self.registry, self.sample, self._base = case, registry, sample, base
        self._code = code_of(governing_code(case.method, registry))
        static = case if is_static(case) else with_loads_of(None, case)
        self._geometries = Geometries()
        self.situation = Situation(static, sample, self._code.basis, self._geometries.of(static), unit_loads=False)
        self.faults: dict[str, None] = {}  # of plugins, in order
        standard = next((method for method in STANDARD_METHODS if method.name == case.method), None)
        # Bars can replace the modes that the shortcuts rest on, so with them every product is verified in full.
        self._standard = None if case.reinforcement else standard
        self._has_method = standard is not None or case.method in registry.codes
        self._products: dict[tuple[DepthSeries, float], Product] = {}
        self._last_utilisations: dict[str | None, float] = {}
        self._weak_steel: set[DepthSeries] = set()
        self._concrete: dict[tuple[Hashable, float], _ConcreteResult] = {}
        self._bearing: dict[float, list[Evaluated]] = {}  # by the stress area
        self._bounds: dict[Hashable, LowerBounds] = {}
        self._ruled_out: dict[DepthSeries, str | None] = {}
        self._tried_in_situations: set[DepthSeries] = set()
        self._failures: dict[DepthSeries, str] = {}
        has_bounds = case.checks_plate and self.situation.load_count
        self._bent = BentPlateBounds(self.situation, self._standard) if self._standard and has_bounds else None
        self._stiffness_decides: set[DepthSeries] = set()  # at every depth
        if base:
            self._reuse_from(base.screen, base.load_factor)

    def obstacles(self) -> list[Finding]:
        """The findings that leave the case unchecked, whatever the product."""
        case, situation = self.case, self.situation
        if not is_static(case):
            situation = Situation(case, self.sample, FORCES_ONLY, unit_loads=False)
        findings = [*unverified_loads(situation), *self._without_rules()]
        return [finding for finding in findings if finding.severity == "unchecked"]

    def _without_rules(self) -> list[Finding]:
        kinds = {seismic_or_fire(load.situation) for load in self.case.loads} - {*self._code.situations}
        return [no_rules(kind, self.case) for kind in sorted(filter(None, kinds))] or list(unknown_duration(self.case))

    def judge(self, series: DepthSeries, depth: float) -> AdequateProduct | None:
        try:
            outcome = self._judge(series, depth)
        except InputError:
            outcome = "unusable-option"
        except PluginError as error:
            self.faults[str(error)] = None
            outcome = "plugin-failed"
        if isinstance(outcome, AdequateProduct):
            return outcome
        if series not in self._failures or outcome not in _DEPTH_LIMITS:
            self._failures[series] = outcome
        return None

    def failure(self, series: DepthSeries) -> str | None:
        """Why the product last failed. A limit on the depth is given only if there was no other cause."""
        return self._failures.get(series)

    def review_at_every_depth(self, series: DepthSeries) -> set[str]:
        findings = (finding for bound in self._bounds_of(series).edge for finding in bound.evaluation.findings)
        codes = {each.code for each in findings if each.severity == "review"} & {"edge-with-lever-arm"}
        return codes | {_STIFFNESS_DECIDES} if series in self._stiffness_decides else codes

    def _reuse_from(self, before: "Screen", load_factor: float) -> None:
        self._last_utilisations = dict(before._last_utilisations)
        if before.case.concrete.thickness == self.case.concrete.thickness:
            self._products = before._products
        borrowed = self.situation.geometry.borrow_forces(before.situation.geometry, load_factor, self.sample.data.A_s)
        if borrowed and load_factor == 1:
            self._weak_steel = before._weak_steel

    def _judge(self, series: DepthSeries, depth: float) -> AdequateProduct | str:
        """The product if it holds at this depth, or else the code of the cause."""
        if depth >= self.case.concrete.thickness:
            return "h-min"
        if series in self._weak_steel:
            return OVERLOADED
        if cause := self._ruled_out.get(series):
            return cause
        concrete = self._concrete.get(key := self._key(series, depth))
        if concrete is None:
            concrete = self._concrete[key] = _ConcreteResult(OVERLOADED if self._known_to_fail(series, depth) else None)
        if concrete.failure:
            return concrete.failure
        product = self._product(series, depth)
        if series.constant and series not in self._ruled_out and (cause := self._precheck(series, product)):
            return cause
        if not (self._has_method or any(each.name == self.case.method for each in self.registry.methods(product))):
            return "no-method"
        if series.constant_in_all_situations and series not in self._tried_in_situations:
            self._tried_in_situations.add(series)
            if cause := self._fails_in_a_situation(series):
                self._ruled_out[series] = cause
                return cause
        if self._bent and self._bent.fails(series, product):
            self._ruled_out[series] = OVERLOADED if self._bent.has_constant_springs(product) else None
            return OVERLOADED
        return self._verified(series, product, concrete)

    def _verified(self, series: DepthSeries, product: Product, concrete: _ConcreteResult) -> AdequateProduct | str:
        at_least = self._bounds_of(series).at(product.h_ef)
        bearing = self._bearing.setdefault(product.data.A_s, [])
        reuse = Reuse(product, at_least, concrete.modes, self._last_utilisations, bearing)
        case = self.case.model_copy(update={"product": series.at(product.h_ef)})
        if unverified := [each.code for each in parts_of(case, self.registry)[1] if each.severity == "unchecked"]:
            return unverified[0]
        result = verify(case, self.registry, stop_at_first_failure=True, reuse=reuse, geometries=self._geometries)
        self.faults |= {each.message: None for each in result.findings if each.code in ("mode-failed", "plugin-failed")}
        if result.utilisation is not None and result.status in ("pass", "review"):
            pending = frozenset(finding.code for finding in result.findings if finding.needs_review)
            if self._bent and _STIFFNESS_DECIDES in pending and self._bent.never_passes(series, product):
                self._stiffness_decides.add(series)
            deeper = accepted_deeper(case, product)
            fits = all(finding.code != "hole-clearance" for finding in result.findings)
            return AdequateProduct(series, product, result.utilisation, pending, result.peak_forces, deeper, fits)
        if self._bent and result.utilisation is not None:  # so the rigid forces did not rule it out
            self._bent.is_in_doubt = True
        causes = [finding.code for finding in result.findings if finding.severity == result.status]
        if _MISSING in causes and series.constant and self._lacks_bond(product):
            self._ruled_out[series] = _MISSING
        concrete.failure = next((code for code in causes if code in _CONCRETE_LIMITS), None)
        if not causes and self._standard and proves_failure(self.situation, self._standard, at_least + concrete.modes):
            concrete.failure = OVERLOADED
        return causes[0] if causes else OVERLOADED

    def _lacks_bond(self, product: Product) -> bool:
        """Whether the static loads need a bond strength that the product does not give."""
        if not (self._standard and self.situation.load_count and (tau_Rk := product.european_data.tau_Rk)):
            return False
        return tau_Rk.of(self.case.concrete.cracked) is None

    def _fails_in_a_situation(self, series: DepthSeries) -> str | None:
        """A cause under the seismic or fire loads that rules out all depths.

        With constant figures, no depth has more of them than the greatest, nor stronger steel.
        """
        if self._standard is None or is_static(self.case):
            return None
        deepest = self._deepest(series)
        case = self.case.model_copy(update={"product": series.at(deepest)})
        parts, findings = parts_of(case, self.registry)
        if unverified := [each.code for each in findings if each.severity == "unchecked"]:
            return unverified[0]
        for part in (part for part in parts if part.rules):
            method, product = part.method(self._standard), self.registry.product(part.case)
            geometry = self._geometries.of(part.case)
            situation = Situation(part.case, product, code_of(method).basis, geometry, unit_loads=False)
            if steel_fails(situation, method, deepest):
                return OVERLOADED
        return None

    def _deepest(self, series: DepthSeries) -> float:
        return max(depth for depth in series.depths if depth < self.case.concrete.thickness)

    def _key(self, series: DepthSeries, depth: float) -> tuple[Hashable, float]:
        return self._alike(series), depth

    def _alike(self, series: DepthSeries) -> Hashable:
        # A plugin's method may read any figure, and the steel decides whether friction counts. No two are then alike.
        return series.concrete_key if self._standard and self.case.shear_transfer != "en1993-1-8" else series

    def _product(self, series: DepthSeries, depth: float) -> Product:
        if (series, depth) not in self._products:
            family = self.registry.family(series.choice.family)
            self._products[series, depth] = family.product(self.case, series.at(depth))
        return self._products[series, depth]

    def _bounds_of(self, series: DepthSeries) -> LowerBounds:
        return self._bounds.get(self._alike(series), _NO_BOUNDS)

    def _known_to_fail(self, series: DepthSeries, depth: float) -> bool:
        if self._standard is None:
            return False
        known = self._bounds_of(series).at(depth)
        if self._base:
            screen, proportional, load_factor = self._base
            concrete = screen._concrete.get(self._key(series, depth), _ConcreteResult())
            before = concrete.modes + screen._bounds_of(series).at(depth)
            known += [each.scaled(load_factor) for each in before if each.mode.name in proportional]
        return proves_failure(self.situation, self._standard, known)

    def _precheck(self, series: DepthSeries, product: Product) -> str | None:
        """For a product with constant figures: a cause that rules out all its depths, or None.

        If there is none, the lower bounds of its utilisation are stored.
        """
        situation = self.situation.with_product(product)
        broken = [finding.code for finding in detailing(situation) if finding.severity == "fail"]
        self._ruled_out[series] = cause = next((code for code in broken if code not in _DEPTH_LIMITS), None)
        if cause or self._standard is None:
            return broken[0] if cause else None
        if steel_fails(situation, self._standard, series.depths[-1]):
            self._weak_steel.add(series)
            return broken[0] if broken else OVERLOADED
        deepest = self._deepest(series)
        if self._alike(series) not in self._bounds and deepest > series.depths[0] and not self.case.neighbours:
            self._bounds[self._alike(series)] = lower_bounds(situation, self._standard, series.depths[0], deepest)
        return None
