"""Help for writing a failure mode whose report shows the very formulas that were computed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from anchorbim.codes.modes import Evaluation, PerLoad, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats, Indices, first_largest
from anchorbim.records.formula import parse_formula
from anchorbim.records.result import Step

_step = lru_cache(maxsize=4096)(Step)


class Calculation:
    """Symbols and their values, each a number or an array with one for every load. The last is the resistance."""

    def __init__(self, **inputs: PerLoad) -> None:
        self._values: dict[str, PerLoad] = inputs
        self._steps: list[Step] = []

    def __getitem__(self, symbol: str) -> PerLoad:
        return self._values[symbol]

    def given(self, symbol: str, value: PerLoad, unit: str = "", note: str = "") -> None:
        """A value that is measured or looked up."""
        self._values[symbol] = value
        self._steps.append(_step(symbol=symbol, unit=unit, note=note))

    def derive(self, symbol: str, expression: str, unit: str = "", note: str = "", clause: str = "") -> None:
        """A value from earlier ones, in the arithmetic of `Step`."""
        self._values[symbol] = parse_formula(expression).evaluate(self._values)
        self._steps.append(_step(symbol=symbol, expression=expression, unit=unit, note=note, clause=clause))

    def against(self, action: PerLoad, clause: str, anchors: Sequence[int] = ()) -> Evaluation:
        working = Working(self._values, self._steps, anchors)
        return Evaluation(action, self._values[self._steps[-1].symbol], clause, working)


def worked_out(steps: Iterable[Step], given: Mapping[str, Any]) -> dict[str, Any]:
    """The given values, and that of each step with an expression. A value that is given is not worked out again."""
    values = dict(given)
    for step in steps:
        if step.expression and step.symbol not in values:
            values[step.symbol] = parse_formula(step.expression).evaluate(values)
    return values


def value_of(step: Step, **given: Any) -> Any:
    return parse_formula(step.expression).evaluate(given)


def reduced(evaluation: Evaluation, result: Step, factors: Sequence[tuple[Step, float]]) -> Evaluation:
    """The resistance times these factors, in further lines of its working. `result` needs only its symbol."""
    values = {step.symbol: value for step, value in factors}
    product = float(np.prod(list(values.values())))
    resistance = evaluation.resistance * product

    def working(load: int) -> Working:
        before = evaluation.working_at(load)
        last = before.steps[-1]
        line = result.model_copy(update={"expression": " * ".join([*values, last.symbol]), "unit": last.unit})
        value = before.factors[last.symbol] * product
        return before.extended({**values, line.symbol: value}, *(step for step, _ in factors), line)

    share = None if evaluation.in_interaction is None else evaluation.in_interaction / product
    return replace(evaluation, resistance=resistance, working=working, in_interaction=share)


def most_used(situation: Situation, tried: Sequence[Evaluation]) -> Evaluation | None:
    """For each load the evaluation that is used most, or where none is loaded the weakest. None if there is none."""
    if len(tried) < 2:
        return next(iter(tried), None)
    actions, resistances = np.empty((2, len(tried), situation.rows))
    for index, evaluation in enumerate(tried):
        actions[index], resistances[index] = evaluation.action, evaluation.resistance
    chosen = first_most_used(actions, resistances)
    worst = chosen, np.arange(situation.rows)
    findings = [finding for evaluation in tried for finding in evaluation.findings]
    return Evaluation(
        actions[worst], resistances[worst], tried[0].clause, lambda load: tried[chosen[load]].working_at(load), findings
    )


def first_most_used(actions: Floats, resistances: Floats) -> Indices:
    """For each load (columns), the first row that is used most, or where none is loaded the weakest."""
    used = np.where(actions.any(axis=0), actions, 1) / np.maximum(resistances, 1e-30)
    # A value that is no number must reach the result, where it is refused.
    used[~np.isfinite(used)] = np.inf
    return first_largest(used, axis=0)


def edge_vectors(situation: Situation) -> Floats:
    """From each anchor (rows) to the nearest point of each straight piece of the concrete's edge (columns)."""
    face, anchors = situation.face, situation.anchors
    along = np.clip(face.along(anchors), 0, face.lengths)
    return face.starts + along[:, :, None] * face.tangents - anchors[:, None]
