"""One fastening of a model, in which products are tried in place of the modelled anchors."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from anchorbim.errors import PluginError
from anchorbim.records.case import ProductChoice
from anchorbim.records.findings import Finding, error_finding
from anchorbim.records.result import Result
from anchorbim.records.survey import Joints
from anchorbim.resolve.case import ResolvedFastening, measure
from anchorbim.resolve.product import CAST_IN
from anchorbim.support.collector import collector_seldom
from anchorbim.workflows.check.results import in_model, verdict
from anchorbim.workflows.select import outcome
from anchorbim.workflows.select.advice import remedies
from anchorbim.workflows.select.depth_series import DepthSeries, FamilyOptions, ProductPool
from anchorbim.workflows.select.outcome import SearchResult
from anchorbim.workflows.select.prices import PriceList
from anchorbim.workflows.select.screen import Screen
from anchorbim.workflows.select.search import Candidate, search
from anchorbim.workflows.select.thicker_plate import PlateChanges, PlateSearch, WithOnePlate, of_families, with_plate
from anchorbim.workflows.select.trials import Trials

if TYPE_CHECKING:
    from anchorbim.ifc.building import Building


class ModelPlace:
    def __init__(self, resolved: ResolvedFastening, building: "Building", pool: ProductPool) -> None:
        self.id, self.building, self.pool = resolved.found.id, building, pool
        self._modelled, self.joints = resolved, resolved.joints
        sources = {key: source for key, source in resolved.sources.items() if not key.startswith("product")}
        self._no_product = self._with_options(replace(resolved, product=None, product_findings=(), sources=sources))
        self._plate_changes: PlateChanges = {}
        self._measured: dict[tuple[float, Joints], ResolvedFastening] = {}

    @collector_seldom()
    def search(self, prices: PriceList | None, beside: Sequence[ResolvedFastening] = ()) -> SearchResult:
        """Never raises."""
        case = self._no_product.case
        known = (*self._no_product.findings, *self._no_product.case_findings)
        if case is None or not case.loads or any(each.severity in ("unchecked", "fail") for each in known):
            return SearchResult()
        try:
            trials = Trials(self, self.joints, beside)
            screen = trials.screen(case)
            if obstacles := screen.obstacles():
                return SearchResult(findings=tuple(obstacles))

            def with_changed_plate(changes: PlateChanges, families: Collection[str]) -> WithOnePlate:
                place = self.with_plate(changes)
                return place._searched(Trials(place, self.joints, beside), families, prices, beside)

            present = self._searched(trials, (), prices, beside, self.pool.options.wanted)
            plates = PlateSearch(case, self.pool, present, with_changed_plate)
            candidates = plates.candidates()
            failure = [] if candidates else self._failure(screen, plates, trials)
        except Exception as error:
            return SearchResult(findings=(error_finding(error),))
        return SearchResult(candidates, (*failure, *outcome.fault_findings(trials.screens)))

    def all_series(self) -> list[DepthSeries]:
        case = self._no_product.case
        return self.pool.all_series(with_plate(case, self._plate_changes), self._own_options()) if case else []

    def with_plate(self, changes: PlateChanges) -> "ModelPlace":
        """As if the model's plate were so changed. Both share their measurements of the concrete."""
        changed = copy(self)
        changed._plate_changes = changes
        return changed

    def measured(self, depth: float, joints: Joints) -> ResolvedFastening:
        """The fastening without a product, with its concrete measured for this depth."""
        if (depth, joints) not in self._measured:
            # Anchors that are set in a drilled hole have clearance in the plate, whatever they replace.
            welded = self._no_product.found.welded and all(offer.kind in CAST_IN for offer in self.pool.offers)
            found = replace(self._no_product.found, embedded_length=depth, welded=welded)
            resolved = measure(replace(self._no_product, found=found, joints=joints), self.building)
            self._measured[depth, joints] = self._with_options(resolved)
        resolved, changes = self._measured[depth, joints], self._plate_changes
        if not (changes and resolved.case):
            return resolved
        found = replace(resolved.found, plate_thickness=changes.get("thickness", resolved.found.plate_thickness))
        return replace(resolved, found=found, case=with_plate(resolved.case, changes))

    def with_product(self, choice: ProductChoice, joints: Joints) -> ResolvedFastening:
        """As if the model showed this product."""
        assert choice.h_ef
        resolved = self.measured(choice.h_ef, joints)
        kind = self.pool.registry.kind(choice)
        end: Any = kind if kind in CAST_IN else "straight"
        return replace(
            resolved,
            found=replace(resolved.found, diameter=None, end=end, end_depth=None),
            product=choice,
            case=resolved.case and resolved.case.model_copy(update={"product": choice}),
            sources=resolved.sources | {"product": "selected", "product.h_ef": "selected"},
        )

    def as_modelled(self, result: Result, chosen: Candidate) -> Result:
        """With what the model shows in `measured`, and notes on what is to be replaced."""
        found = self._modelled.found
        shown = {
            "diameter": found.diameter,
            "embedded_length": found.embedded_length,
            "plate_thickness": found.plate_thickness,
        }
        message = (
            f"The result is for {chosen.offered.label}, whatever anchors the model shows. "
            "Change the model to it, and run `check`."
        )
        notes = [Finding(code="model-not-changed", severity="info", message=message)]
        if (found.welded or found.end != "straight") and self.pool.registry.kind(chosen.choice) not in CAST_IN:
            message = "The model shows cast-in anchors, and drilled ones are offered. --family searches cast-in ones."
            notes.append(Finding(code="replaces-cast-in", severity="warning", message=message))
        result = outcome.with_old_plate(result, self._no_product.case) if chosen.plate_thickness else result
        return result.with_findings(notes, measured=result.measured and result.measured.model_copy(update=shown))

    def without_product(self, findings: Sequence[Finding]) -> Result:
        if not findings:
            return verdict(self._no_product, self.building, self.pool.registry)
        return in_model(
            Result(id=self.id, status="unchecked", case=self._no_product.case, findings=findings), self._no_product
        )

    def _searched(
        self,
        trials: Trials,
        families: Collection[str],
        prices: PriceList | None,
        beside: Sequence[ResolvedFastening],
        wanted: int | None = None,
    ) -> WithOnePlate:
        """If nothing holds with joints as edges, monolithic joints are tried, as `check` does."""
        all_series, member = of_families(self.all_series(), families), self._no_product.member
        anchors, include_review = len(self._no_product.found.anchors), self.pool.options.include_review
        candidates = search(trials, all_series, anchors, prices, include_review, wanted)
        if not candidates and self.joints == "edge" and member and member.has_joint:
            monolithic = Trials(self, "monolithic", beside, frozenset({"joint-decides"}))
            candidates = search(monolithic, all_series, anchors, prices, include_review)
        return WithOnePlate(candidates, {series: trials.failure(series) for series in all_series})

    def _failure(self, screen: Screen, plates: PlateSearch, trials: Trials) -> list[Finding]:
        failure, all_series = outcome.nothing_holds(plates.failures(), screen.case, self.pool), self.all_series()
        screen = next((each for each in reversed(trials.screens) if each.case.neighbours), screen)
        # A product that holds in the case was refused for a reason in the model. Changing the case cannot help then.
        if any(screen.judge(series, depth) for series in all_series for depth in series.depths):
            return [failure, *plates.advice()]
        return [failure, *remedies(screen, all_series, self.pool.options, plates.advice())]

    def _with_options(self, resolved: ResolvedFastening) -> ResolvedFastening:
        options, found = self.pool.options, resolved.found
        if options.hole or options.any_hole:
            found = replace(found, hole_diameter=options.hole)
        # The method and the plate model are left to the settings' order of precedence.
        unforced = options.model_copy(update={"method": None, "plate": None})
        return replace(resolved, found=found, case=resolved.case and outcome.without_product(resolved.case, unforced))

    def _own_options(self) -> FamilyOptions:
        precedence, product = self._modelled.precedence, self._modelled.product
        options: dict[str, dict[str, Any]] = {}
        for layer in reversed((*precedence.rules, *precedence.fallbacks)):
            for family, values in layer.values.options.items():
                with suppress(PluginError):  # nothing of a broken family is offered
                    options.setdefault(family, {}).update(self.pool.registry.options(family, values))
        if product:
            options.setdefault(product.family, {}).update(self.pool.listed_options(product))
        return options
