"""A sheet's tables of forces: checks, anchors, loads and neighbours.

Each layout is made once for each system of units, since a page holds each layout once.
"""

from collections.abc import Iterator
from functools import cache
from operator import attrgetter

from anchorbim.records.case import Load
from anchorbim.records.result import Result
from anchorbim.reports import names, text
from anchorbim.reports.blocks import Layout, Row, Table, status, table
from anchorbim.reports.notation import label
from anchorbim.reports.units import UNKNOWN, Units

_FORCES = tuple(map(attrgetter, ("n", "vx", "vy")))
_MOMENTS = tuple(map(attrgetter, ("mx", "my", "mz")))


def checks_table(result: Result, units: Units) -> Table:
    return table(_checks_layout(units), _checks(result, units))


@cache
def _checks_layout(units: Units) -> Layout:
    return Layout(
        "Checks",
        "twtnnut",
        ("Failure mode", "Worst load", "Clause", "Action", "Resistance", "Utilisation", ""),
        f"Design values, in {units.symbol('kN')} unless a unit is given. "
        "For an interaction, its left side and its limit.",
    )


def _checks(result: Result, units: Units) -> Iterator[Row]:
    governing = text.governing_check(result)
    for check in result.checks:
        unit = "" if check.unit in ("", "kN") else f" {units.symbol(check.unit)}"
        action, resistance = text.action_and_resistance(check, units)
        yield (
            names.sentence_case(names.check_words(check)),
            check.load or UNKNOWN,
            check.clause,
            UNKNOWN if check.load is None else action + unit,
            resistance + unit,
            text.utilisation(None if check.load is None else check.utilisation),
            status("fail") if check.utilisation > 1 else "governs" if check is governing else "",
        )


def anchors_table(result: Result, units: Units) -> Table:
    anchors, forces = text.anchors(result), result.anchor_forces
    plate = result.plate_analysis if forces else None
    columns = [
        [str(number) for number in range(1, len(anchors) + 1)],
        *([units.number(anchor[axis], "mm") for anchor in anchors] for axis in (0, 1)),
    ]
    if forces:
        columns += [units.cells(map(force, forces), "kN") for force in _FORCES]
    if plate:
        columns += [units.cells(tensions, "kN") for tensions in (plate.rigid_tension, plate.anchor_tension)]
    return table(_anchors_layout(units, bool(forces), plate is not None), zip(*columns, strict=False))


@cache
def _anchors_layout(units: Units, has_forces: bool, has_both_plates: bool) -> Layout:
    header, title, note = (
        ("Anchor", *_place_and_force(units)),
        "Anchor forces under the governing load",
        "A positive N pulls.",
    )
    if not has_forces:
        return Layout("Anchors", "wnn", header[:3])
    if not has_both_plates:
        return Layout(title, "wnnnnn", header, note)
    return Layout(
        title,
        "wnnnnnnn",
        (*header, units.heading("Rigid", "kN"), units.heading("Flexible", "kN")),
        f"{note} The last two columns give the tension under a rigid and a flexible plate, for the springs that "
        "the chart names. N is the force that is verified, which may be that with softer springs.",
    )


def _place_and_force(units: Units) -> Row:
    forces = (label("", force, units.symbol("kN")) for force in ("N", "V_x", "V_y"))
    return units.heading("x", "mm"), units.heading("y", "mm"), *forces


def loads_table(result: Result, units: Units) -> Table:
    loads = result.case.loads if result.case else ()
    columns = (
        [load.name for load in loads],
        *(units.cells(map(force, loads), "kN") for force in _FORCES),
        *(units.cells(map(moment, loads), "kN·m") for moment in _MOMENTS),
        [_remarks(load, units) for load in loads],
        [text.utilisation(result.by_load.get(load.name)) for load in loads],
    )
    return table(_loads_layout(units), zip(*columns, strict=True))


@cache
def _loads_layout(units: Units) -> Layout:
    return Layout(
        "Design loads",
        "wnnnnnntu",
        ("Load", *(label("", force) for force in ("N", "V_x", "V_y", "M_x", "M_y", "M_z")), "Remarks", "Utilisation"),
        f"In {units.symbol('kN')} and {units.symbol('kN·m')}, on the plate and in its axes. z points out of the "
        "concrete; moments follow the right-hand rule. "
        "Unless remarked, a load acts at the origin, is persistent, and all of its tension is sustained.",
    )


def _remarks(load: Load, units: Units) -> str:
    remarks = []
    if load.at != (0, 0):
        remarks.append(f"at {units.point(load.at)}")
    if load.sustained != 1:
        remarks.append(f"{load.sustained:.0%} sustained")
    if load.situation != "persistent":
        remarks.append(load.situation)
    return ", ".join(remarks)


def neighbours_table(result: Result, units: Units) -> Table:
    return table(_neighbours_layout(units), _neighbours(result, units))


@cache
def _neighbours_layout(units: Units) -> Layout:
    return Layout(
        "Anchors of neighbours in the same concrete",
        "wnnnnnn",
        ("Fastening", label("", "h_ef", units.symbol("mm")), *_place_and_force(units)),
        "In this plate's axes. Forces are given where the neighbour has a load named like the governing one.",
    )


def _neighbours(result: Result, units: Units) -> Iterator[Row]:
    governing = result.governing
    for other in result.case.neighbours if result.case else ():
        forces = next((load.forces for load in other.loads if governing and load.name == governing.load), None)
        for index, anchor in enumerate(other.anchors):
            parts = units.cells(forces[index], "kN") if forces else [UNKNOWN] * 3
            lengths = (units.number(length, "mm") for length in (other.h_ef, *anchor))
            yield names.neighbour_label(result, other.id), *lengths, *parts
