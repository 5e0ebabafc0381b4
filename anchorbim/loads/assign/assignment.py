"""Putting the rows of load tables on the plates of a building."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby

from anchorbim.errors import LimitError
from anchorbim.loads.assign.actions import PlateLoads
from anchorbim.loads.assign.matching import Matcher, Source
from anchorbim.loads.assign.parts import parts_of_one_load
from anchorbim.loads.read import layouts
from anchorbim.loads.read.conventions import sign_in_words
from anchorbim.loads.read.remarks import is_set_aside
from anchorbim.loads.table import LoadTable, Table
from anchorbim.records.case import Load
from anchorbim.records.findings import Finding
from anchorbim.records.limits import MAX_LOADS
from anchorbim.records.load_options import LoadOptions
from anchorbim.records.survey import DetectedFastening
from anchorbim.records.wording import SHOWN, counted, listed, quoted
from anchorbim.support.collector import collector_paused
from anchorbim.support.patterns import regex

_UPWARD = 0.7  # the least rise of a column base's z axis
_UPLIFT = regex(r"uplift|abheb|soulèvement", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Assignment:
    """The dictionaries go by `DetectedFastening.id`, and hold only the plates that they have something for."""

    loads: dict[str, tuple[Load, ...]] = field(default_factory=dict)
    by_plate: dict[str, tuple[Finding, ...]] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    rows: dict[str, list[Source]] = field(default_factory=dict)


@collector_paused()
def assign(table: LoadTable, fastenings: Sequence[DetectedFastening], options: LoadOptions) -> Assignment:
    """Each plate's actions in its own axes. The findings include those of reading the table."""
    if not table.tables:
        return Assignment()
    # Matching adds doubts to the tables, which must not be there when they are matched again.
    parts = (replace(each, doubts={line: [*own] for line, own in each.doubts.items()}) for each in table.tables)
    table, matcher = replace(table, tables=tuple(parts)), Matcher(fastenings, options)
    for part in table.tables:
        matcher.match(part)
    exported = {id(part): _exported_cases(part) for part in table.tables}
    loads, by_plate, origins = {}, {}, {}
    total = 0
    for number, found in enumerate(fastenings):
        sources = matcher.sources.get(number, [])
        plate = PlateLoads(found, options)
        for key, own in groupby(sources, key=lambda source: id(source.table)):
            of_table = list(own)
            plate.add(of_table)
            plate.findings += [*_missing_cases(of_table, exported[key]), *_doubts(of_table)]
        plate.findings += parts_of_one_load(sources)
        if actions := plate.loads():
            loads[found.id] = actions
            plate.findings += _uplift_that_presses(found, actions, options)
            origins[found.id] = "; ".join(f"{s}: {sign_in_words(s.table)}" for s in sources if s.is_filled)
        if findings := (*matcher.by_plate.get(number, ()), *dict.fromkeys(plate.findings)):
            by_plate[found.id] = findings
        total += len(actions)
        if total > MAX_LOADS:
            raise LimitError(f"the load tables give more than {MAX_LOADS:,} loads; choose fewer with --combinations")
    overall = [*matcher.idle_options(), *_unloaded(fastenings, loads), *_all_hanging(fastenings, loads)]
    rows = {fastenings[number].id: sources for number, sources in matcher.sources.items()}
    return Assignment(loads, by_plate, origins, (*table.findings, *matcher.findings, *overall), rows)


def expecting_only(assignment: Assignment, fastenings: Sequence[DetectedFastening]) -> Assignment:
    """The other plates need no row."""
    unloaded = _unloaded(fastenings, assignment.loads)
    findings = (new for old in assignment.findings for new in (unloaded if old.code == "plates-unloaded" else [old]))
    return replace(assignment, findings=tuple(findings))


def _exported_cases(table: Table) -> list[str]:
    """The cases that every support should have. Programs write all of them for each; typed tables need not."""
    if table.layout in (layouts.PLAIN, layouts.OTHER):
        return []
    return list(dict.fromkeys(row.case.name for row in table.rows if row.values and row.case.name))


def _missing_cases(sources: list[Source], exported: list[str]) -> list[Finding]:
    present = {row.case.name for source in sources for row in source.rows} if exported else set()
    if missing := [name for name in exported if name not in present]:
        message = f"{sources[0]} has no row for {quoted(missing)}, unlike other nodes; is the export complete?"
        return [Finding(code="load-cases-missing", severity="review", message=message)]
    return []


def _doubts(sources: list[Source]) -> list[Finding]:
    """A doubt about how a table is read holds for each plate that it loads, whose status may be seen alone."""
    filled = any(source.is_filled for source in sources)
    table = sources[0].table
    of_table = [finding for finding in table.findings if filled and finding.severity == "review"]
    return [*of_table, *table.doubts_of(row for source in sources for row in source.rows)]


def _uplift_that_presses(found: DetectedFastening, loads: tuple[Load, ...], options: LoadOptions) -> list[Finding]:
    """Where the uplift case presses and another case pulls, the table probably has compression positive."""
    if not _is_base(found) or not any(load.n > 0 for load in loads):
        return []
    uplift = [load for load in loads if _says_uplift(load.name) and not is_set_aside(load.name, options)]
    if not uplift or max(load.n for load in uplift) >= 0:
        return []
    message = (
        f"{quoted(load.name for load in uplift)} press on the plate, while another load pulls. If the table has "
        "compression positive, correct --sign or set `reverse_signs` under [loads]; if not, list the names in "
        "`ignore_remarks`."
    )
    return [Finding(code="load-sign-suspect", severity="review", message=message)]


@lru_cache(maxsize=1024)  # all plates have much the same names
def _says_uplift(name: str) -> bool:
    return bool(_UPLIFT.search(name))


def _is_base(found: DetectedFastening) -> bool:
    return found.frame is not None and found.frame.axes[2][2] > _UPWARD


def _unloaded(fastenings: Sequence[DetectedFastening], loads: dict[str, tuple[Load, ...]]) -> list[Finding]:
    """Only a warning: such a plate is `unchecked` itself, unless the model carries its loads."""
    unloaded = [found for found in fastenings if found.id not in loads]
    ids, labels = tuple(found.id for found in unloaded), [found.label or found.id for found in unloaded]
    message = f"The load tables hold no load for {counted(len(ids), 'plate')}: {listed(labels, SHOWN)}."
    return [Finding(code="plates-unloaded", severity="warning", message=message, elements=ids)] if ids else []


def _all_hanging(fastenings: Sequence[DetectedFastening], loads: dict[str, tuple[Load, ...]]) -> list[Finding]:
    bases = [found.id for found in fastenings if found.id in loads and _is_base(found)]
    if not bases or not all(max(load.n for load in loads[id]) > -min(load.n for load in loads[id]) for id in bases):
        return []
    message = (
        f"Every column base ({len(bases)}) hangs in tension: its largest axial force pulls. "
        "Gravity should press on them, so check the sign and the vertical axis of the loads."
    )
    return [Finding(code="load-sign-suspect", severity="warning", message=message)]
