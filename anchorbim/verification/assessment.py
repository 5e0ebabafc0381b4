"""The utilisation of each failure mode under each load, before any calculation is written out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from anchorbim.codes.assumed import assumed
from anchorbim.codes.en1992_4.edition import EN1992_4
from anchorbim.codes.method import DesignCode, Method
from anchorbim.codes.modes import Evaluated, FailureMode, Interaction, MissingDataError
from anchorbim.codes.not_made import not_made
from anchorbim.codes.situation import Situation
from anchorbim.errors import InputError
from anchorbim.mechanics.arrays import Floats
from anchorbim.products.registry import Registry
from anchorbim.records.findings import Finding
from anchorbim.records.product import Product
from anchorbim.records.result import MAX_UTILISATION
from anchorbim.records.wording import listed
from anchorbim.support.lazy import cached_property
from anchorbim.verification.known_modes import KnownModes, inputs_of
from anchorbim.verification.unverified import unverified_loads


@dataclass
class Assessment:
    situation: Situation
    method: Method
    modes: list[Evaluated] = field(default_factory=list)
    faults: list[Finding] = field(default_factory=list)  # one for each mode that applies and is not verified
    known: KnownModes | None = None  # what it shares with the other variants of its case

    @cached_property
    def interactions(self) -> list[Interaction]:
        """Read this only when all modes are in."""
        return list(code_of(self.method).interactions(self.method, self.situation, self.modes))

    @cached_property
    def omitted(self) -> list[FailureMode]:
        """The modes that the code requires here, and of whose name the method has verified none."""
        required = code_of(self.method).required_modes
        if self.method.modes is required:
            return []
        verified = {each.mode.name for each in self.modes}
        return [mode for mode in required if mode.name not in verified and _applies(mode, self.situation)]

    @cached_property
    def missing(self) -> list[FailureMode]:
        """The omitted modes for which the method has nothing in their place.

        A mode under another name may stand for one of the same direction and material. In a simplified method any
        mode of the same direction may. Either way, the result is then compared with EN 1992-4.
        """
        if not self.omitted:
            return []
        required = {mode.name for mode in code_of(self.method).required_modes}
        own = [each.mode for each in self.modes if each.mode in self.method.modes]
        if self.method.simplified:
            return [mode for mode in self.omitted if all(each.direction != mode.direction for each in own)]
        renamed = {(each.direction, each.material) for each in own if each.name not in required}
        return [mode for mode in self.omitted if (mode.direction, mode.material) not in renamed]

    @cached_property
    def utilisations(self) -> Floats:
        """A line for each mode, and then for each interaction. Read this only when all modes are in."""
        lines = [each.utilisation for each in self.modes]
        lines += [each.utilisation * each.applies for each in self.interactions]
        return np.array(lines, dtype=float).reshape(len(lines), self.situation.rows)

    def by_load(self) -> Floats:
        return self.utilisations[:, : self.situation.load_count].max(axis=0, initial=0)

    def utilisation(self) -> float | None:
        return self._utilisation

    @cached_property
    def _utilisation(self) -> float | None:
        count = self.situation.load_count
        return float(self.utilisations[:, :count].max()) if count and self.modes else None

    def in_variant(
        self, situation: Situation, modes: Sequence[FailureMode], kept: Sequence[Evaluated] = ()
    ) -> "Assessment":
        """These modes in the situation of a changed case. Those that the change cannot reach are not worked out again.

        `kept` are further modes, which stay as they are.
        """
        return assess(situation, self.method, modes, [each.first_rows(situation.rows) for each in kept], self.known)

    def add(self, mode: FailureMode) -> Evaluated | None:
        """None where the mode does not apply, or cannot be verified."""
        try:
            if evaluated := self._evaluated(mode):
                self.modes.append(evaluated)
            return evaluated
        except InputError:
            raise
        except Exception as error:  # a plugin's fault must cost one fastening, not the run
            self.not_verified(mode.name, error)
            return None

    def _evaluated(self, mode: FailureMode) -> Evaluated | None:
        if self.known is None or (inputs := inputs_of(mode, self.situation)) is None:
            return _evaluate(mode, self.situation)
        evaluated = self.known.find(inputs, self.situation)
        if evaluated is None and (evaluated := _evaluate(mode, self.situation)):
            self.known.keep(inputs, evaluated)
        return evaluated

    def not_verified(self, mode: str, error: Exception) -> None:
        plugin = self.situation.product.plugin
        if isinstance(error, MissingDataError):
            code, cause = "missing-product-data", str(error)
        else:
            code, cause = "mode-failed", f"it raised {error!r}" + (f" (plugin {plugin})" if plugin else "")
        self.faults.append(Finding(code=code, severity="unchecked", message=f"`{mode}` is not verified: {cause}."))

    def findings_of_modes(self) -> list[Finding]:
        return [*(finding for each in self.modes for finding in each.evaluation.findings), *self.faults]

    def findings(self) -> list[Finding]:
        """On the method's scope, its modes, the product, the loads and the assumptions. Detailing is not among them."""
        situation, method = self.situation, self.method
        try:
            scope = list(method.scope(situation)) if method.scope else []
        except Exception as error:
            scope = []
            self.not_verified(f"scope of {method.name}", error)
        return [
            *scope,
            *self.findings_of_modes(),
            *self._missing_under_load(),
            *situation.product.findings,
            *unverified_loads(situation),
            *code_of(method).assumptions(method, situation),
            *(() if situation.basis.is_eurocode else not_made(method, situation)),
            *assumed(situation),
        ]

    def _missing_under_load(self) -> Iterator[Finding]:
        situation = self.situation
        if not self.missing:
            return
        for direction, forces in (("tension", situation.axial), ("shear", situation.shear_size)):
            names = [f"`{mode.name}`" for mode in self.missing if mode.direction == direction]
            if names and forces[: situation.load_count].any():
                message = (
                    f"The anchors carry {direction}, but the method {self.method.name} does not verify "
                    f"{listed(names)}. Use {EN1992_4.name}, or ask the maker of the plugin to add what is missing."
                )
                yield Finding(code="missing-modes", severity="unchecked", message=message)


def code_of(method: Method) -> DesignCode:
    code = method.code or EN1992_4.code
    assert code
    return code


def modes_of(method: Method, product: Product, registry: Registry) -> list[FailureMode]:
    """The method's own modes, those that its code adds to every method, and those of the plugins."""
    return [*method.modes, *without((*code_of(method).added_modes, *registry.modes(product)), method.modes)]


def without(modes: Sequence[FailureMode], others: Sequence[FailureMode]) -> list[FailureMode]:
    names = {mode.name for mode in others}  # which are much quicker to compare
    return [mode for mode in modes if mode.name not in names or mode not in others]


def assess(
    situation: Situation,
    method: Method,
    modes: Sequence[FailureMode],
    kept: Sequence[Evaluated] = (),
    known: KnownModes | None = None,
) -> Assessment:
    """`kept` are further modes, which need not be worked out again."""
    assessment = Assessment(situation, method, list(kept), known=known)
    for mode in modes:
        assessment.add(mode)
    return assessment


def assess_all(situation: Situation, method: Method, registry: Registry, known: KnownModes | None = None) -> Assessment:
    return assess(situation, method, modes_of(method, situation.product, registry), known=known)


def proves_failure(situation: Situation, method: Method, modes: Sequence[Evaluated]) -> bool:
    """Whether the fastening fails by these modes alone. Further modes can only raise an interaction."""
    peaks: dict[str, float] = {}
    for each in modes:
        peaks[each.mode.direction] = max(each.peak, peaks.get(each.mode.direction, 0))
    if max(peaks.values(), default=0) > 1:
        return True
    if sum(peaks.values()) <= 1:
        return False
    interactions = code_of(method).interactions(method, situation, modes)
    return any((each.utilisation * each.applies).max() > 1 for each in interactions)


def _applies(mode: FailureMode, situation: Situation) -> bool:
    try:
        return mode.evaluate(situation) is not None
    except MissingDataError:
        return True


def _evaluate(mode: FailureMode, situation: Situation) -> Evaluated | None:
    evaluation = mode.evaluate(situation)
    if evaluation is None:
        return None
    both = np.empty((2, situation.rows))
    both[0], both[1] = evaluation.action, evaluation.resistance
    if not (both.min() >= 0 and both.max() < math.inf):
        raise ValueError("an action or a resistance is negative or not a finite number")
    return Evaluated(mode, evaluation, np.minimum(both[0] / np.maximum(both[1], 1e-30), MAX_UTILISATION))
