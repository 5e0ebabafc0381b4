"""Loads of one plate from several tables. They are checked one by one, but may be parts of one load."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from anchorbim.loads.assign.matching import Source
from anchorbim.loads.read import layouts, phrases
from anchorbim.loads.table import Row, Table
from anchorbim.records.findings import Finding
from anchorbim.records.wording import SHOWN, listed, quoted
from anchorbim.support.patterns import regex

_COMBINATION = regex(r"[ck]omb|\b(?:co?|l[ck]|case)\W?\d|\+")


def parts_of_one_load(sources: Sequence[Source]) -> Iterator[Finding]:
    if len({id(source.table) for source in sources}) == 1 and all(row.case.name for s in sources for row in s.rows):
        return
    typed = [source for source in sources if _may_be_a_part(source.table)]
    rows = [(source.table, row) for source in typed for row in source.rows if row.values and any(row.values)]
    if len({table.name for table, _ in rows}) > 1:
        yield from _given_twice([(table, row) for table, row in rows if row.case.name])
    if len(nameless := [(table, row) for table, row in rows if not row.case.name]) > 1:
        yield from _without_cases(nameless)


def _given_twice(rows: Sequence[tuple[Table, Row]]) -> Iterator[Finding]:
    """Two like frames on one plate, each with its own sheet, give the same load twice."""
    places: dict[tuple[str, object], dict[str, None]] = defaultdict(dict)
    for table, row in rows:
        places[row.case.name, row.values][table.name] = None
    if twice := {name: own for (name, _), own in places.items() if len(own) > 1}:
        yield _finding(
            f"The same load counts once, but stands in {' and in '.join(next(iter(twice.values())))}: "
            f"{quoted(twice)}. Add them up in one row if they act together; if not, leave one out."
        )


def _without_cases(rows: Sequence[tuple[Table, Row]]) -> Iterator[Finding]:
    """Rows under one title are alternatives. Under two, they may be a column's and a brace's, or its N and its V."""
    titled = [(table, row, _title(table, row)) for table, row in rows]
    unclear = [(table, row, title) for table, row, title in titled if not _names_a_combination(title)]
    tables = {id(table): table.name for table, _, _ in unclear}
    if len({title for _, _, title in unclear}) > 1 or len(set(tables.values())) < len(tables):
        places = listed((f"{table.name}, row {row.line}" for table, row, _ in unclear), SHOWN)
        yield _finding(
            f"Rows of different tables name no case, and were checked one by one: {places}. "
            "Add them up in one row if they act together, or name their cases."
        )


def _may_be_a_part(table: Table) -> bool:
    """A program gives the whole reaction of a support, and a summary or a copy repeats other rows."""
    return table.layout in (layouts.PLAIN, layouts.OTHER) and not phrases.REPEATS.search(phrases.plain(table.name))


def _title(table: Table, row: Row) -> str:
    """The name of the row's sheet, and the nearest text above it."""
    above = [remark for remark in table.remarks if remark.scope == "table" and 0 < remark.line < row.line]
    nearest = max(above, key=lambda remark: remark.line).text if above else ""
    return phrases.plain(f"{table.title} {nearest}")


def _names_a_combination(title: str) -> bool:
    return any(words.search(title) for words in (_COMBINATION, phrases.ULTIMATE, phrases.SERVICE, phrases.ENVELOPE))


def _finding(message: str) -> Finding:
    return Finding(code="load-duplicate", severity="review", message=message)
