"""The actions on one plate, from the rows that were matched to it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from anchorbim.errors import InputError, LimitError
from anchorbim.loads.assign.locating import in_plate_axes, lever_arm
from anchorbim.loads.assign.matching import Source
from anchorbim.loads.ranges import Range, added, exceeding, pulls_more, range_of
from anchorbim.loads.read.conventions import turn_into_building
from anchorbim.loads.table import COMPONENTS, LimitState, LoadCase, Row
from anchorbim.mechanics.arrays import Floats
from anchorbim.records.case import DesignSituation, Load
from anchorbim.records.findings import Finding, Severity
from anchorbim.records.limits import MAX_LOADS_ON_A_PLATE
from anchorbim.records.load_options import LoadOptions
from anchorbim.records.shared_parts import with_values
from anchorbim.records.survey import DetectedFastening
from anchorbim.records.wording import SHOWN, listed, quoted, spans
from anchorbim.support.patterns import regex

_LARGEST = 1e7
_BEFORE_A_NUMBER = regex(r"(?<=[^\W\d_])[ _-](?=\d+$)")  # as in "ULS 1" and "ULS-1"
_DECIMALS = 9  # below this, turning axes leaves only noise
_STRICTEST_FIRST: tuple[DesignSituation | None, ...] = (
    "seismic",
    "fire",
    None,
    "persistent",
    "transient",
    "accidental",
)


class _Action(NamedTuple):
    name: str
    values: list[float]  # vx, vy, n, mx, my, mz
    sustained: float | None
    situation: DesignSituation | None
    envelope: bool
    limit_state: LimitState


class PlateLoads:
    """Collects the loads of one plate, and the findings about them."""

    def __init__(self, found: DetectedFastening, options: LoadOptions) -> None:
        self._found, self._options = found, options
        self._actions: list[_Action] = []
        self.findings: list[Finding] = []

    def add(self, sources: Sequence[Source]) -> None:
        """Add what one table holds for the plate."""
        usable = [filled for source in sources if (filled := self._usable(source))]
        nodes = [source for source in usable if source.support.node or source.support.point]
        if len(nodes) > 1:
            self._add_together(nodes)
            usable = [source for source in usable if not (source.support.node or source.support.point)]
        for source in usable:
            self._add_alone(source)

    def loads(self) -> tuple[Load, ...]:
        self._doubt_limit_states()
        loads = []
        kinds: dict[tuple[object, ...], Load] = {}
        for name, values, sustained, situation, envelope, _ in self._uniquely_named():
            vx, vy, n, mx, my, mz = values
            if not all(abs(value) <= _LARGEST for value in values):
                raise InputError(f"plate {self._found.id}: the load {name!r} is beyond any building; check its units")
            if (kind := (sustained, situation, envelope)) not in kinds:
                kinds[kind] = self._without_actions(*kind)
            loads.append(with_values(kinds[kind], name=name, n=n, vx=vx, vy=vy, mx=mx, my=my, mz=mz))
        return tuple(loads)

    def _without_actions(self, sustained: float | None, situation: DesignSituation | None, envelope: bool) -> Load:
        """What many loads have in common is validated once. What the row leaves open stays unstated."""
        stated: dict[str, Any] = {} if sustained is None else {"sustained": sustained}
        if situation:
            stated["situation"] = situation
        if envelope:
            stated["envelope"] = True
        return Load(name="", n=0, vx=0, vy=0, mx=0, my=0, mz=0, at=self._found.load_point, **stated)

    def _usable(self, source: Source) -> Source | None:
        """The rows that hold a load, if their axes are known."""
        table = source.table
        filled = [row for row in source.rows if row.values]
        if len(filled) < len(source.rows):
            unfilled = Source(table, source.support, [row for row in source.rows if not row.values])
            named = any(row.case.name for row in unfilled.rows)
            self._note(
                "load-row-unfilled", "unchecked" if named else "info", f"{unfilled.place}: no load is filled in."
            )
        if not filled:
            return None
        if table.axes == "project" and (source.support.turned or self._found.frame is None):
            cause = "may be in the support's own axes" if source.support.turned else "the plate's axes are not known"
            self._note("load-axes-unknown", "unchecked", f"{source} was not applied: {cause}.")
            return None
        if partial := [row for row in filled if row.blank]:
            place = f"{table.name}, {spans((row.line for row in partial), table.line_word)}"
            names = listed((name for row in partial for name in row.blank), SHOWN)
            self._note("load-cells-empty", "warning", f"{place}: empty cells of {names} were taken as zero.")
            self._doubt_lone_extremes(source, partial)
        if unfactored := [row.case.name for row in filled if row.case.kind == "case"]:
            message = f"{table.name}: load cases were checked, not design combinations: {quoted(unfactored)}."
            self._note("load-unfactored", "review", message)
        return Source(table, source.support, filled)

    def _doubt_lone_extremes(self, source: Source, partial: list[Row]) -> None:
        """In a row such as "N max", an empty cell may be a value that was not looked up."""
        names = COMPONENTS[source.table.axes]
        loaded = {name for row in source.rows for name, value in zip(names, row.values or (), strict=False) if value}
        if lone := [r.case.name for r in partial if r.case.envelope and not r.case.extreme and loaded & set(r.blank)]:
            message = (
                f"{source.table.name}: {quoted(lone)} lack the values that act with them; fill them in, 0 if none."
            )
            self._note("load-cells-empty", "review", message)

    def _add_alone(self, source: Source) -> None:
        to_plate = self._to_plate(source)
        single = [row for row in source.rows if not _is_bound(row)]
        signed = [row for row in single if not row.either_sign]
        self._require_room(len(signed), source.table.name)
        values = np.fromiter(chain.from_iterable([row.values or () for row in signed]), float).reshape(-1, 6)
        self._actions += [
            _Action(
                _name_as_written(row.case), own, row.sustained, row.situation, row.case.envelope, row.case.limit_state
            )
            for row, own in zip(signed, _tidy(values @ to_plate.T), strict=True)
        ]
        for row in single if len(signed) < len(single) else ():
            if row.either_sign:
                either = range_of([row], COMPONENTS[source.table.axes], to_plate)
                self._add_range(_name_as_written(row.case), either, [row], source.table.name)
        if len(single) < len(source.rows):
            extremes = [row for row in source.rows if _is_bound(row)]
            self._add_ranges([(Source(source.table, source.support, extremes), to_plate)])
        if corresponding := [row.case for row in single if row.case.leading]:
            self._report_corresponding(source.table.name, corresponding)

    def _report_corresponding(self, place: str, cases: list[LoadCase]) -> None:
        message = (
            f"{place}: each extreme of {quoted(case.name for case in cases)} was checked with its "
            "corresponding values. A combination that gives no extreme may still govern."
        )
        self._note("load-envelope", "warning", message)
        given = {(case.name, case.leading, case.extreme) for case in cases}
        if lone := [n for n, leading, _ in sorted(given) if not {(n, leading, "max"), (n, leading, "min")} <= given]:
            message = f"{place}: a Max or Min row stands without its counterpart in {quoted(lone)}."
            self._note("load-range-doubtful", "review", message)

    def _add_together(self, nodes: list[Source]) -> None:
        stated = all(source.support.plate or source.support.node in self._options.nodes for source in nodes)
        message = f"The loads of {len(nodes)} nodes were added up: {listed(map(str, nodes), SHOWN)}."
        advice = " Confirm it in a `plate` column or in `nodes` under [loads], or leave one out with `ignore_nodes`."
        self._note("load-nodes-added", "info" if stated else "review", message + ("" if stated else advice))
        self._add_ranges([(source, self._to_plate(source)) for source in nodes])

    def _add_ranges(self, nodes: list[tuple[Source, Floats]]) -> None:
        by_case: dict[str, dict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
        for number, (source, _) in enumerate(nodes):
            for row in source.rows:
                by_case[_name(row.case)][number].append(row)
        table = nodes[0][0].table
        paired = []
        for name, by_node in by_case.items():
            ranges = [range_of(rows, COMPONENTS[table.axes], nodes[number][1]) for number, rows in by_node.items()]
            rows = [row for own in by_node.values() for row in own]
            if self._add_range(name, ranges[0] if len(ranges) == 1 else added(ranges), rows, table.name) > 1:
                paired.append(name)
        if paired:
            message = (
                f"{table.name}: the extremes of {quoted(paired)} do not act together, so each pairing was checked."
            )
            self._note("load-envelope", "info", message)
        self._report_incomplete(table.name, by_case, len(nodes))

    def _add_range(self, name: str, extremes: Range, rows: list[Row], place: str) -> int:
        """Add a load for each pairing of the extremes, and give their number."""
        words, values = extremes.pairings()
        self._require_room(len(words), place)
        shares = [row.sustained for row in rows if row.sustained is not None]
        sustained = max(shares) if len(shares) == len(rows) else None
        situation = min((row.situation for row in rows), key=_STRICTEST_FIRST.index)
        envelope = len(words) > 1 or any(row.case.envelope for row in rows)
        limit_state = max(row.case.limit_state for row in rows)
        for pairing, own in zip(words, _tidy(values), strict=True):
            label = f"{name or 'envelope'} ({pairing})" if pairing else name
            self._actions.append(_Action(label, own, sustained, situation, envelope, limit_state))
        return len(words)

    def _require_room(self, count: int, place: str) -> None:
        if len(self._actions) + count > MAX_LOADS_ON_A_PLATE:
            raise LimitError(
                f"{place}: plate {self._found.label or self._found.id} gets more than {MAX_LOADS_ON_A_PLATE:,} loads, "
                "where an envelope counts as up to 64; choose fewer with --combinations"
            )

    def _doubt_limit_states(self) -> None:
        """Service and unfactored loads do no harm beside design loads that cover them."""
        doubted = [action for action in self._actions if action.limit_state in ("service", "unfactored")]
        design = [action.values for action in self._actions if not action.limit_state] if doubted else []
        if design:
            too_large, tension = exceeding([each.values for each in doubted], design), max(own[2] for own in design)
            doubted = [
                action
                for index, action in enumerate(doubted)
                if index in too_large or (action.limit_state == "service" and pulls_more(action.values[2], tension))
            ]
        if doubted:
            message = (
                f"{quoted(action.name for action in doubted)} seem to be service or unfactored loads, and no "
                "design load covers them. Give design loads. If they are such, choose them by name with "
                "--combinations, or list the heading that says otherwise in `ignore_remarks` under [loads]."
            )
            self._note("load-unfactored", "review", message)

    def _report_incomplete(self, place: str, by_case: dict[str, dict[int, list[Row]]], nodes: int) -> None:
        doubts: dict[str, list[str]] = defaultdict(list)
        for name, by_node in by_case.items():
            if len(by_node) < nodes:
                doubts["not every node on the plate has a row for"].append(name)
            for rows in by_node.values():
                extremes = {row.case.extreme for row in rows}
                if "spectrum" in extremes:
                    doubts["spectrum results have no signs; both were checked, as static loads, for"].append(name)
                elif extremes in ({"max"}, {"min"}):
                    doubts["a Max or Min row stands without its counterpart in"].append(name)
                elif not any(extremes) and len(rows) > 1:
                    doubts["a node has several rows, taken as extremes, for"].append(name)
        for doubt, names in doubts.items():
            self._note("load-range-doubtful", "review", f"{place}: {doubt} {quoted(names)}.")

    def _to_plate(self, source: Source) -> Floats:
        """From a row's six numbers to the actions at the plate's load point."""
        table, frame, point = source.table, self._found.frame, source.support.point
        matrix = np.eye(6)
        if frame and table.axes == "project":
            sign = -1 if table.sign == "reaction" else 1
            matrix[:3, :3] = matrix[3:, 3:] = sign * np.array(frame.axes) @ turn_into_building(table, self._options)
        if frame and point:
            x, y, z = in_plate_axes(point, frame)
            at = self._found.load_point
            x, y, z = (round(arm, 1) + 0.0 for arm in (x - at[0], y - at[1], lever_arm(z, self._found)))
            if x or y or z:
                matrix[3:, :3] = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]) / 1000 @ matrix[:3, :3]
                message = f"Moments were carried over ({x:g}, {y:g}, {z:g}) mm in plate axes, from {source.support}."
                self._note("load-carried", "info", message)
        return matrix

    def _uniquely_named(self) -> list[_Action]:
        taken = {action.name for action in self._actions}
        if len(set(map(_without_spelling, taken))) < len(taken):
            message = (
                "Names of loads differ only in letter case or spacing, and were checked one by one; "
                "add them up or rename one."
            )
            self._note("load-duplicate", "review", message)
        if len(taken) == len(self._actions) and "" not in taken:
            return self._actions
        unique, repeated, clashing = [], [], []
        seen: dict[str, set[tuple[object, ...]]] = defaultdict(set)
        last_number: dict[str, int] = defaultdict(int)
        # Neighbours' loads of one name act together, which the order of unnamed rows does not say.
        whose = f" of {self._found.id}" if sum(not action.name for action in self._actions) > 1 else ""
        for action in self._actions:
            name, content = action.name, (*action.values, action.sustained, action.situation)
            if name and content in seen[name]:
                repeated.append(name)
                continue
            if name and seen[name]:
                clashing.append(name)
            if not name or seen[name]:
                while action.name in taken:
                    last_number[name] += 1
                    number = last_number[name]
                    action = action._replace(name=f"{name} ({number + 1})" if name else f"LC{number}{whose}")
                taken.add(action.name)
            seen[name].add(content)
            unique.append(action)
        if repeated:
            self._note(
                "load-duplicate", "warning", f"The same load is given twice and counts once: {quoted(repeated)}."
            )
        if clashing:
            message = f"Different loads share a name, and were checked one by one, not added: {quoted(clashing)}."
            self._note("load-duplicate", "review", message)
        return unique

    def _note(self, code: str, severity: Severity, message: str) -> None:
        self.findings.append(Finding(code=code, severity=severity, message=message))


@lru_cache(maxsize=1024)  # all plates have much the same names
def _without_spelling(name: str) -> str:
    return _BEFORE_A_NUMBER.sub("", name.casefold())


def _name(case: LoadCase) -> str:
    return f"{case.name} {case.step}".strip() if case.step else case.name


def _name_as_written(case: LoadCase) -> str:
    return f"{case.name} {case.extreme} {case.leading}".strip() if case.leading else _name(case)


def _is_bound(row: Row) -> bool:
    """Whether each of its values is an extreme of its own, so that they do not act together."""
    return row.case.extreme == "spectrum" or (bool(row.case.extreme) and not row.case.leading)


def _tidy(values: Floats) -> list[list[float]]:
    return (values.round(_DECIMALS) + 0.0).tolist()
