"""Which plates each row belongs to, and what to say of the rows that belong to none."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from anchorbim.loads.assign.locating import Places, closest
from anchorbim.loads.assign.naming import Names
from anchorbim.loads.read.conventions import turn_into_building
from anchorbim.loads.table import Row, Support, Table
from anchorbim.records.base import Point3
from anchorbim.records.findings import Finding, Severity
from anchorbim.records.load_options import LoadOptions
from anchorbim.records.naming import folded, matches
from anchorbim.records.survey import DetectedFastening
from anchorbim.records.wording import SHOWN, counted, listed, quoted, spans
from anchorbim.support.grouping import grouped
from anchorbim.support.patterns import regex

_UNMATCHED_IN_FULL = 10
_DITTO = regex(r"\W+|(?:do|dto|dit+o|idem|same|as above|wie oben)\W*", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Source:
    """The rows of one table that act at one place. The support's point is in the building's coordinates."""

    table: Table
    support: Support
    rows: list[Row]

    def __str__(self) -> str:
        return f"{self.support} ({self.place})"

    @property
    def place(self) -> str:
        return f"{self.table.name}, {spans((row.line for row in self.rows), self.table.line_word)}"

    @property
    def is_filled(self) -> bool:
        return any(row.values for row in self.rows)


class Matcher:
    def __init__(self, fastenings: Sequence[DetectedFastening], options: LoadOptions) -> None:
        self._fastenings, self._options = fastenings, options
        self._names = Names(fastenings)
        self._ignored_names = {folded(pattern) for pattern in options.ignore_nodes}
        self._ignored_patterns = [pattern for pattern in options.ignore_nodes if set(pattern) & set("*?[")]
        self._seen: set[str] = set()
        self._by_number: list[tuple[Source, int]] = []  # of the current table, each with its plate
        self.sources: dict[int, list[Source]] = defaultdict(list)
        self.by_plate: dict[int, list[Finding]] = defaultdict(list)
        self.findings: list[Finding] = []

    @cached_property
    def _places(self) -> Places:
        return Places(self._fastenings, self._options)

    def match(self, table: Table) -> None:
        unmatched, ignored = [], []
        self._by_number = []
        for source in _sources(table, self._options):
            name = source.support.node or source.support.plate
            self._seen.add(name)
            if self._ignores(name):
                ignored.append(name)
            elif not self._attach(source):
                unmatched.append(source)
        if ignored:
            self._note("load-nodes-ignored", "info", f"{table.name}: left out by `ignore_nodes`: {quoted(ignored)}.")
        self._report_unmatched(table, unmatched)
        self._report_matched_by_number(by_chance=any(source.is_filled for source in unmatched))
        self._doubt_labels(table, ignored)
        self._doubt_rows_under_notes(table, unmatched)
        for label in sorted(table.sum_labels):
            message = f"{table.name}: the rows for {label!r} were left out as sums; name this plate by its GlobalId."
            self._warn(self._names.exactly(label).plates, "load-rows-dropped", "unchecked", message)
            message = (
                f"{table.name}: the rows for {label!r} were left out as sums; if they are loads, name only the plate."
            )
            near = set(self._names.resembling(label)) - set(self._names.exactly(label).plates)
            self._warn(sorted(near), "load-rows-dropped", "review", message)

    def idle_options(self) -> list[Finding]:
        """Entries of `nodes` and `ignore_nodes` that met no row."""
        names = {folded(name) for name in self._seen}
        idle = [node for node in self._options.nodes if node not in self._seen]
        idle += [
            pattern
            for pattern in self._options.ignore_nodes
            if folded(pattern) not in names and not any(matches(pattern, name) for name in names)
        ]
        message = f"No load table has the nodes that the settings name: {quoted(idle)}."
        return [Finding(code="load-option-idle", severity="warning", message=message)] if idle else []

    def _ignores(self, name: str) -> bool:
        return bool(name) and (
            folded(name) in self._ignored_names or any(matches(pattern, name) for pattern in self._ignored_patterns)
        )

    def _attach(self, source: Source) -> bool:
        support = source.support
        if name := self._options.nodes.get(support.node) or support.plate:
            return self._attach_by_name(source, name)
        if support.point:
            plates = closest(self._places.under(support.point))
            self._doubt_metres(source, support.point, plates)
        else:
            plates = self._names.exactly(support.node).plates if support.node else ()
            if len(plates) == 1 and support.node.isdigit():
                self._by_number.append((source, plates[0]))
        if len(plates) == 1:
            self.sources[plates[0]].append(source)
        elif plates and source.is_filled:
            self._report_ambiguous(source, plates, "unchecked", "and was applied to none; name its plate")
        return bool(plates)

    def _attach_by_name(self, source: Source, name: str) -> bool:
        plates, ambiguous = self._names.find(name)
        point = source.support.point
        if plates and point:
            under = {n: distance for n, distance in self._places.under(point).items() if n in plates}
            if under:
                plates, ambiguous = closest(under), False
            elif len(plates) > 1 or source.support.node not in self._options.nodes or self._places.under(point):
                message = f"{source}: the point is not on this plate, so no moment was carried from it."
                self._warn(plates, "load-point-off-plate", "review", message)
                source = Source(source.table, source.support._replace(point=None), source.rows)
        if ambiguous:
            self._report_ambiguous(source, plates, "review", "by tag or by mark, and was applied to all; use GlobalIds")
        for number in plates:
            self.sources[number].append(source)
        return bool(plates)

    def _doubt_metres(self, source: Source, point: Point3, plates: Sequence[int]) -> None:
        """Coordinates in metres that are read as mm all land near the origin, where there may well be a plate."""
        if not source.table.assumes_mm:
            return
        x, y, z = (origin + (value - origin) * 1000 for value, origin in zip(point, self._options.offset, strict=True))
        if others := [number for number in closest(self._places.under((x, y, z))) if number not in plates]:
            message = f"{source} would lie on {self._fastenings[others[0]].id} if in metres; give --length-unit."
            self._warn([*plates, *others], "load-ambiguous", "review", message)

    def _report_matched_by_number(self, by_chance: bool) -> None:
        """Where other nodes have no plate of their number, the plates were hardly numbered after the nodes."""
        for source, number in self._by_number:
            doubtful = by_chance or source.support.node in source.table.other_labels
            message = f"{source} has no coordinates, and was matched only because this plate has the same number."
            advice = " Confirm it in `nodes` under [loads]." if doubtful else ""
            self._warn([number], "load-matched-by-number", "review" if doubtful else "warning", message + advice)

    def _doubt_labels(self, table: Table, ignored: list[str]) -> None:
        """ETABS shows its joints by label, so a user may mean the label where we read the unique name."""
        for node in sorted(table.other_labels & {*self._options.nodes, *ignored}):
            message = (
                f"{table.name}: the settings' node {node!r} was looked up in the column {table.node_column!r}, "
                "but it is another joint's label. Say which column is meant under [loads], as in "
                f'columns = {{ node = "{table.node_column}" }}.'
            )
            finding = Finding(code="load-ambiguous", severity="review", message=message)
            self.findings.append(finding)
            if node in self._options.nodes:
                self._warn(self._names.find(self._options.nodes[node]).plates, finding.code, "review", message)

    def _doubt_rows_under_notes(self, table: Table, unmatched: list[Source]) -> None:
        """Rows under a note, or with a ditto mark for their plate, may be meant for the plate above."""
        for source in unmatched:
            first = source.rows[0]
            if source.is_filled and (not first.values or _DITTO.fullmatch(source.support.plate or source.support.node)):
                above = [row for row in table.rows if row.line < first.line and row.values][-1:]
                message = f"Not applied, but perhaps meant for this plate: {source}. Name the plate in each row."
                table.doubt(Finding(code="load-near-miss", severity="review", message=message), above)

    def _report_ambiguous(self, source: Source, plates: Sequence[int], severity: Severity, outcome: str) -> None:
        ids = tuple(self._fastenings[number].id for number in plates)
        message = f"{source} fits {listed(ids, SHOWN)} {outcome}."
        self.findings.append(Finding(code="load-ambiguous", severity=severity, message=message, elements=ids))
        self._warn(plates, "load-ambiguous", severity, message)

    def _report_unmatched(self, table: Table, unmatched: list[Source]) -> None:
        filled = [source for source in unmatched if source.is_filled]
        for source in filled[:_UNMATCHED_IN_FULL]:
            self._note("load-unmatched", "unchecked", f"{source} matches no plate; {self._advice(source.support)}.")
        if rest := filled[_UNMATCHED_IN_FULL:]:
            each = "; ".join(f"{s.support} ({table.line_word} {s.rows[0].line})" for s in rest)
            self._note("load-unmatched", "unchecked", f"{table.name}: no plate matches {len(rest)} more: {each}.")
        self._doubt_near_misses(filled)
        if empty := [row.line for source in unmatched if not source.is_filled for row in source.rows]:
            message = f"{table.name}: {counted(len(empty), 'row')} with no load and no known plate: {spans(empty)}."
            self._note("load-rows-dropped", "warning", message)

    def _doubt_near_misses(self, unmatched: list[Source]) -> None:
        """A plate must not pass on its other rows while one that seems to be its own was left out."""
        missed: dict[int, list[str]] = defaultdict(list)
        for source in unmatched:
            support = source.support
            name = self._options.nodes.get(support.node) or support.plate or ("" if support.point else support.node)
            near = self._places.nearly_under(support.point) if support.point else ()
            for number in {*self._names.resembling(name), *near}:
                missed[number].append(str(source))
        for number, sources in missed.items():
            message = (
                f"Not applied, but perhaps meant for this plate: {listed(sources, SHOWN)}. "
                "Correct the name or point, or under [loads] list it in `nodes` or `ignore_nodes`."
            )
            self._warn([number], "load-near-miss", "review", message)

    def _advice(self, support: Support) -> str:
        if name := self._options.nodes.get(support.node) or support.plate:
            if set(name) & set("*?["):
                return "a pattern is compared with tags and marks only"
            labels = [found.label for found in self._fastenings if found.label]
            return f"none has the GlobalId, tag, mark, name or label {name!r}" + _like(name, labels)
        if support.point is None:
            return "give a table of node coordinates too, or under [loads] its plate in `nodes`"
        nearest = self._places.nearest(support.point)
        where = f"the nearest is {nearest[0].id}, {nearest[1]:.0f} mm away; " if nearest else ""
        return f"{where}see `offset`, `rotation`, `tolerance`, `reach` and `ignore_nodes` under [loads]"

    def _note(self, code: str, severity: Severity, message: str) -> None:
        self.findings.append(Finding(code=code, severity=severity, message=message))

    def _warn(self, plates: Sequence[int], code: str, severity: Severity, message: str) -> None:
        for number in plates:
            self.by_plate[number].append(Finding(code=code, severity=severity, message=message))


def _sources(table: Table, options: LoadOptions) -> list[Source]:
    turn = turn_into_building(table, options)
    sources = []
    for support, rows in grouped(table.rows, lambda row: row.support).items():
        if support.point:
            x, y, z = (turn @ support.point + options.offset).tolist()
            support = support._replace(point=(x, y, z))
        sources.append(Source(table, support, rows))
    return sources


def _like(name: str, labels: Sequence[str]) -> str:
    """An example of the labels that begin with this name."""
    return next(
        (f", but one is {label!r}" for label in labels if label.casefold().startswith(f"{name.casefold()} ")), ""
    )
