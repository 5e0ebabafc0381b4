"""The drawings, checks, inputs and governing calculations in a type's chapter."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from anchorbim.records.result import Check, Governing, Result
from anchorbim.records.seismic_and_fire import SeismicOrFire
from anchorbim.reports import drawing, inputs, names, sheet
from anchorbim.reports.blocks import Table
from anchorbim.reports.calculations import calculations
from anchorbim.reports.document import parts
from anchorbim.reports.document.parts import Part
from anchorbim.reports.document.types import FasteningType
from anchorbim.reports.force_tables import anchors_table, checks_table, loads_table, neighbours_table
from anchorbim.reports.units import Units

_MOST_LOADS = 4  # of a longer list, only those that govern a check are shown
_MOST_ALTERNATIVES = 5
_MOST_ANCHORS_BESIDE_THE_PLAN = 8
_BOTH_PLATES = (
    "N is verified, and pulls if positive. It may be for softer springs than the tension under the flexible plate."
)
_SITUATIONS: dict[SeismicOrFire | None, str] = {None: "static loads", "seismic": "seismic loads", "fire": "fire"}


def written_out(kind: FasteningType, units: Units) -> Iterator[Part]:
    result = kind.written_out
    views, forces = drawing.views(result, units), anchors_table(result, units)
    if result.plate_analysis:
        forces = Table(replace(forces.layout, note=_BOTH_PLATES), forces.rows)  # the usual note refers to a chart
    is_beside = bool(views) and 0 < len(forces.rows) <= _MOST_ANCHORS_BESIDE_THE_PLAN
    yield from parts.drawings(views, forces if is_beside else None)
    situations = _situations(kind)
    yield from parts.tables(*(_checks(own, name, units) for name, own in situations))
    if not result.governing:  # without loads, what it could carry is the whole answer
        yield from parts.tables(sheet.capacity_table(result, units))
    given, measured = inputs.tables(result, units)
    if (stated := given if result.case else Table(measured.layout, given.rows + measured.rows)).rows:
        yield "list", stated
    yield from parts.tables(_loads(result, units), *(() if is_beside else (forces,)))
    if (governing := names.governing_check(result)) and any(each.neighbours for each in (governing, *governing.parts)):
        yield from parts.tables(neighbours_table(result, units))
    if result.governing and result.governing.mode == "plate_bending":
        yield from parts.drawings(view for name, view in drawing.plate_views(result, units).items() if name != "forces")
    for _, own in situations:
        if governing := names.governing_check(own):
            whose = "" if own.id == result.id else f"{names.label(own)} · "
            for each in islice(calculations(own), 1 + len(governing.parts)):
                yield "working", each._replace(context=whose + each.context)
    yield from parts.tables(_alternatives(result, units))


def _situations(kind: FasteningType) -> list[tuple[str, Result]]:
    """Each with its name, and a result that has its checks only. The name is empty if all loads are static.

    A situation that the written-out member lacks is shown with the member that is most utilised in it.
    """
    shown = kind.written_out
    if not any(check.situation for member in kind.members for check in member.checks):
        return [("", shown)]
    found = []
    for situation, name in _SITUATIONS.items():
        loaded = [(member, worst) for member in kind.members if (worst := _worst(member, situation))]
        if loaded:
            member, worst = max(loaded, key=lambda pair: (pair[0] is shown, pair[1].utilisation))
            checks = tuple(check for check in member.checks if check.situation == situation)
            own = member.model_copy(
                update={"checks": checks, "governing": Governing(mode=worst.mode, load=worst.load or "")}
            )
            found.append((name if member is shown else f"{name}, of {names.label(member)}", own))
    return found or [("", shown)]


def _worst(result: Result, situation: SeismicOrFire | None) -> Check | None:
    loaded = (check for check in result.checks if check.situation == situation and check.load is not None)
    return max(loaded, key=lambda check: (check.utilisation, bool(check.parts)), default=None)


def _checks(result: Result, situation: str, units: Units) -> Table:
    if not situation:
        return checks_table(result, units)
    # The heading names the situation, so the rows need not.
    checks = tuple(check.model_copy(update={"situation": None}) for check in result.checks)
    return _titled(checks_table(result.model_copy(update={"checks": checks}), units), f"Checks for {situation}")


def _loads(result: Result, units: Units) -> Table:
    case = result.case
    if case is None or len(case.loads) <= _MOST_LOADS:
        return loads_table(result, units)
    governing = {check.load for check in result.checks}
    loads = tuple(load for load in case.loads if load.name in governing) or case.loads[:_MOST_LOADS]
    fewer = result.model_copy(update={"case": case.model_copy(update={"loads": loads})})
    which = "that govern a check" if result.governing else "that come first"
    return _titled(loads_table(fewer, units), f"Design loads {which}: {len(loads)} of {len(case.loads)}")


def _alternatives(result: Result, units: Units) -> Table:
    every = sheet.alternatives_table(result, units)
    best = every.rows[:_MOST_ALTERNATIVES]
    share = f": the first {len(best)} of {len(every.rows)}" if len(best) < len(every.rows) else ""
    return _titled(Table(every.layout, best), f"{every.layout.title} for this member{share}")


def _titled(given: Table, title: str) -> Table:
    return Table(replace(given.layout, title=title), given.rows)
