"""One fastening's sheet: verdict, drawings, checks, findings, calculations and inputs."""

from collections.abc import Iterator
from functools import lru_cache

from anchorbim.records.key_words import key_words
from anchorbim.records.result import Result
from anchorbim.reports import drawing, inputs, messages, names, text
from anchorbim.reports.blocks import Layout, Row, Sheet, Table, filled, finding_rows, status, table
from anchorbim.reports.calculations import calculations
from anchorbim.reports.drawing.scene import scene_of
from anchorbim.reports.force_tables import anchors_table, checks_table, loads_table, neighbours_table
from anchorbim.reports.legs import legs_table
from anchorbim.reports.units import Units

_FINDINGS = Layout("Findings and assumptions", "twc")
_RESULTS = Layout("Bearing and capacity", "wn")
_ALTERNATIVES = Layout("Other products that hold", "wtun", ("Product", "Status", "Utilisation", "Ranked by"))
_SOURCES = Layout("Where the values come from", "tw")


def sheet(result: Result, units: Units = Units.SI, drawings: tuple[str, ...] | None = None) -> Sheet:
    """Give its `drawings` if they are made already."""
    if drawings is None:
        drawings = drawing.all_views(result, scene_of(result, units), units)
    result = messages.of_result(result, units)
    return Sheet(
        id=names.label(result),
        status=result.status,
        subtitle=" · ".join(filter(None, _facts(result))),
        verdict=verdict(result),
        reason=text.reason(result),
        drawings=drawings,
        tables=filled(
            checks_table(result, units),
            table(_FINDINGS, finding_rows(result.findings)),
            anchors_table(result, units),
            legs_table(result, units),
            capacity_table(result, units),
            alternatives_table(result, units),
        ),
        calculations=tuple(calculations(result)),
        appendix=filled(
            loads_table(result, units),
            neighbours_table(result, units),
            *inputs.tables(result, units),
            table(_SOURCES, zip(_captions(tuple(result.sources)), result.sources.values(), strict=True)),
        ),
    )


@lru_cache(maxsize=256)
def _captions(keys: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(names.sentence_case(key_words(key)) for key in keys)


def _facts(result: Result) -> tuple[str, ...]:
    """A label holds the plate's name already."""
    kind = f"Type {result.type}" if result.type else text.name(result)
    return kind, text.storey(result), text.product_label(result), names.stated_words(result)


def verdict(result: Result) -> str:
    words = "Not verified" if result.utilisation is None else f"Utilisation {text.utilisation(result.utilisation)}"
    if result.governing:
        words += f", governed by {names.governing_words(result)} under {result.governing.load}"
    return f"{words}. Method {result.method}." if result.method else f"{words}."


def capacity_table(result: Result, units: Units) -> Table:
    return table(_RESULTS, _bearing_and_capacity(result, units))


def _bearing_and_capacity(result: Result, units: Units) -> Iterator[Row]:
    rigid = " under a rigid plate" if result.case and result.case.checks_plate else ""
    if bearing := result.bearing:
        yield "Compression under the plate, governing load", units.quantity(bearing.force, "kN")
        yield f"Peak stress on the concrete{rigid}, governing load", units.quantity(bearing.peak_stress, "MPa")
    for action, carried in result.member_forces or ():
        if carried:
            words = f"Largest {action} that the member must carry on, under {carried.load}"
            yield words, units.quantity(carried.force, "kN")
    if capacity := result.capacity:
        tension, shear = (units.quantity(force, "kN", "down") for force in (capacity.tension, capacity.shear))
        kind = capacity.situation
        yield names.in_situation("Design resistance of the group to centric tension alone", kind), tension
        yield names.in_situation("Design resistance to shear alone, in the worst direction", kind), shear


def alternatives_table(result: Result, units: Units) -> Table:
    return table(_ALTERNATIVES, _alternatives(result, units))


def _alternatives(result: Result, units: Units) -> Iterator[Row]:
    for other in result.alternatives:
        measure = units.quantity(other.measure, other.measure_unit)
        yield other.label, status(other.status), text.utilisation(other.utilisation), measure
