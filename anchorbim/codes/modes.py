"""What a failure mode is, and what it gives. Plugins build theirs from the same parts."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.records.findings import Finding
from anchorbim.records.result import Check, Region, Step
from anchorbim.support.lazy import cached_property

PerLoad = float | Floats  # one number for all loads, or one for each


class MissingDataError(Exception):
    """Raised by a mode that applies but lacks a value. The fastening is `unchecked`, with this message."""


def at(value: PerLoad, load: int) -> float:
    return value.item(load if value.ndim else 0) if isinstance(value, np.ndarray) else value


@dataclass(frozen=True)
class Working:
    """How a resistance came about. `factors` holds every symbol that `steps` use or give."""

    factors: Mapping[str, PerLoad] = field(default_factory=dict)
    steps: Sequence[Step] = ()
    anchors: Sequence[int] = ()
    neighbours: Sequence[str] = ()
    breakout: Callable[[], Sequence[Region]] | None = None

    def extended(self, factors: Mapping[str, PerLoad], *steps: Step) -> Working:
        return Working({**self.factors, **factors}, (*self.steps, *steps), self.anchors, self.neighbours, self.breakout)


@dataclass(frozen=True)
class Evaluation:
    """Design action and design resistance in kN, for all of a situation's loads at once.

    `working` may be a function of the load's index, so that only reported loads are written out.
    `in_interaction` is the utilisation that enters the steel interaction, where that is not action over resistance.
    """

    action: PerLoad
    resistance: PerLoad
    clause: str
    working: Working | Callable[[int], Working] = field(default_factory=Working)
    findings: Sequence[Finding] = ()
    in_interaction: PerLoad | None = None

    def working_at(self, load: int) -> Working:
        return self.working(load) if callable(self.working) else self.working


@dataclass(frozen=True)
class FailureMode:
    """`evaluate` gives None where the mode does not apply.

    `direction` and `material` say which interaction the mode enters, and on which side. Only a mode whose
    `component` is the anchors or their reinforcement enters one, and limits the capacity. A mode of pushed anchors
    does neither.
    """

    name: str
    direction: Literal["tension", "shear", "compression"]
    material: Literal["steel", "concrete"]
    evaluate: Callable[[Situation], Evaluation | None]
    component: Literal["anchors", "plate", "reinforcement"] = "anchors"
    title: str | None = None  # what reports call it, in lower case, if not by the usual words for `name`

    @property
    def is_of_anchorage(self) -> bool:
        return self.component in ("anchors", "reinforcement")


@dataclass(frozen=True)
class Evaluated:
    """A mode with its utilisation under every load."""

    mode: FailureMode
    evaluation: Evaluation
    utilisation: Floats

    @cached_property
    def peak(self) -> float:
        return float(self.utilisation.max(initial=0))

    @cached_property
    def checks(self) -> dict[tuple[int, bool], Check]:
        """Those that are written out, by their row and by whether their breakout is drawn."""
        return {}

    def first_rows(self, rows: int) -> Evaluated:
        """For a situation with the same loads, which may lack the unit loads."""
        return self if rows == len(self.utilisation) else self._with_rows(lambda values: values[:rows])

    def repeated(self, times: int) -> Evaluated:
        """For a situation that is repeated so."""
        return self._with_rows(lambda values: np.concatenate([values] * times))

    def _with_rows(self, chosen: Callable[[Floats], Floats]) -> Evaluated:
        """The working stays that of the rows that it had."""
        values = ((name, getattr(self.evaluation, name)) for name in ("action", "resistance", "in_interaction"))
        by_load: dict[str, Any] = {
            name: chosen(value) for name, value in values if getattr(value, "shape", ()) == self.utilisation.shape
        }
        return Evaluated(self.mode, replace(self.evaluation, **by_load), chosen(self.utilisation))

    def scaled(self, factor: float) -> Evaluated:
        """A bound on the utilisation in another case. Its evaluation is still that of this one."""
        return Evaluated(self.mode, self.evaluation, self.utilisation * factor)


@dataclass(frozen=True)
class Interaction:
    """Tension and shear together. It `applies` only to loads that have both."""

    name: str
    evaluation: Evaluation
    utilisation: Floats
    applies: Flags
    sides: tuple[Sequence[Evaluated], Sequence[Evaluated]]
    title: str | None = None  # as of a mode

    def behind(self, load: int) -> list[Evaluated]:
        """The mode in tension and the mode in shear that are used most under this load."""
        return [max(side, key=lambda each: each.utilisation[load]) for side in self.sides]
