"""Each check written out: formula, the numbers put in, and the result."""

from collections.abc import Iterator
from functools import lru_cache
from operator import attrgetter

from anchorbim.records import units
from anchorbim.records.result import MAX_UTILISATION, Check, Result
from anchorbim.reports import glossary, notation, text
from anchorbim.reports.blocks import Calculation, Line, Scheme

_StepTexts = tuple[str, str, str, str, str]  # as a key, these are much quicker than the step itself
_step_texts = attrgetter("symbol", "expression", "unit", "clause", "note")
_number = lru_cache(maxsize=4096)(text.number)  # most factors recur from one check or fastening to the next


def calculations(result: Result) -> Iterator[Calculation]:
    """The governing check first, then the checks behind it, then the others."""
    governing = text.governing_check(result)
    if governing:
        yield _written(governing, "Governing: ", matters=True)
        for part in governing.parts:
            yield _written(part, "Behind the interaction: ", matters=True)
    for check in result.checks:
        if check is not governing and not (governing and governing.parts and _is_part(check, governing)):
            yield _written(check, "", matters=check.utilisation > 1)


def _written(check: Check, prefix: str, matters: bool) -> Calculation:
    scheme = _scheme(tuple(check.factors), tuple(map(_step_texts, check.steps)))
    values = tuple(map(_number, check.factors.values()))
    return Calculation(prefix + text.check_title(check), _context(check), matters, scheme, values, _verdict(check))


@lru_cache(maxsize=1024)
def _scheme(symbols: tuple[str, ...], steps: tuple[_StepTexts, ...]) -> Scheme:
    explained = {symbol for symbol, *_ in steps}
    bare = [_step_texts(glossary.given(name)) for name in symbols if name not in explained]
    return Scheme(tuple(_line(step, symbols) for step in (*bare, *steps)))


@lru_cache(maxsize=4096)
def _line(step: _StepTexts, symbols: tuple[str, ...]) -> Line:
    symbol, expression, unit, clause, note = step
    slots = {name: index for index, name in enumerate(symbols)}
    formula = expression and notation.formula(expression)
    numbers = expression and notation.with_numbers(expression, slots)
    if numbers == formula or expression in slots:
        numbers = ""
    return Line(notation.symbol(symbol), formula, numbers, slots.get(symbol), unit, clause, note)


def _is_part(check: Check, interaction: Check) -> bool:
    return any(part.steps and part == check for part in interaction.parts if part.mode == check.mode)


def _context(check: Check) -> str:
    context = f"Clause {check.clause}" if check.clause[:1].isdigit() else check.clause
    if check.load is not None:
        context += f" · load {check.load}"
    if check.anchors:
        numbers = ", ".join([str(index + 1) for index in check.anchors])
        context += f" · anchors {numbers}" if len(check.anchors) > 1 else f" · anchor {numbers}"
    if check.neighbours:
        context += f" · concrete shared with {', '.join(check.neighbours)}"
    return context


def _unit_of_the_working(check: Check) -> tuple[str, float]:
    """That of the last step, in which the reader has the resistance, and its size in the check's unit."""
    last = check.steps[-1].unit if check.steps else ""
    force = units.size(last, "force") if last != "kN" and check.unit == "kN" else None
    return (last, force) if force else (check.unit, 1)


def _verdict(check: Check) -> str:
    """Empty without a load, where only the resistance is known."""
    if check.load is None:
        return ""
    unit, size = _unit_of_the_working(check)
    unit = unit and f" {unit}"
    ratio = f"{_number(check.action / size)}{unit} / {_number(check.resistance / size)}{unit}"
    if check.utilisation >= MAX_UTILISATION:
        return f"{ratio}: no resistance is left"
    return f"{ratio} = {text.utilisation(check.utilisation, 3)} {'≤' if check.utilisation <= 1 else '>'} 1"
