"""Rows of numbers that stand under no header that we know. They may be loads."""

import re
from collections.abc import Sequence

from anchorbim.loads.read import phrases
from anchorbim.loads.read.blocks import Block
from anchorbim.loads.read.headers import Vocabulary
from anchorbim.loads.read.numbers import rough_number
from anchorbim.loads.read.sheet import Cell, Line, text_of
from anchorbim.loads.read.unit_words import load_units_in
from anchorbim.loads.table import Table
from anchorbim.records.findings import Finding
from anchorbim.records.wording import spans
from anchorbim.support.patterns import regex

_NUMBER = regex(r"[-+−±]?\d[\d\s]*(?:[.,]\d+){0,2}(?:[eE][-+]?\d+)?")
_ACTION = regex(r"[gqsw]k?\d?|[dlsw]l|l[cf] ?\d+|(?:dead|live|imposed|snow|wind|schnee|eigen|nutz)\w*(?: \S+)?")
_LARGEST_FACTOR = 2  # on an action in a combination
_NUMBERS_ON_A_COVER = 3  # a job number, a revision and a date
_DOCUMENT_DATA = regex(
    r"(?:job|project|projekt|rev|revision|issue|version|index|date|datum|page|seite|sheet|blatt|of|von|order|auftrag"
    r"|drawing|phone|tel|year|calc|doc|document)\b[\w .]{0,10}\W*",
    re.IGNORECASE,
)
_REVISIONS = regex(r"(?:rev|revision|issue|index|version)\W*", re.IGNORECASE)


def unread_lines(block: Block, vocabulary: Vocabulary, plates: set[str], cases: set[str]) -> list[Line]:
    """`plates` and `cases` are those that the tables of the file name."""
    if _lists_revisions(block) or _defines_combinations(block, plates, cases):
        return []
    lines = [(line, cells) for line, cells in block.titles if _count_numbers(cells) > 1]
    if lines:
        return lines
    numbered = [(line, cells) for line, cells in block.titles if _count_numbers(cells)]
    if block.header is None and (len(numbered) > _NUMBERS_ON_A_COVER or _speaks_of_loads(block, vocabulary)):
        return numbered
    return [(line, cells) for line, cells in numbered if not plates.isdisjoint(cells)]


def report_unread(block: Block, lines: list[Line], tables: Sequence[Table], vocabulary: Vocabulary) -> Finding:
    """The finding, which also goes to the plates that the rows name, or else to all that they may be about."""
    message = (
        f"{block.sheet.name}: not read, as no known header stands above them: "
        f"the numbers in {spans(line for line, _ in lines)}. Remove them if they are no loads, "
        "or under [loads] name the sheets to read in `sheets` or list the rows' text in `ignore_remarks`."
    )
    finding = Finding(code="load-rows-unread", severity="review", message=message)
    words = {text_of(cell).casefold() for _, cells in lines for cell in cells}
    nodes = {text_of(next(cell for cell in cells if cell != "")) for _, cells in lines}
    named = [
        [row for row in table.rows if row.support.plate.casefold() in words - {""} or row.support.node in nodes]
        for table in tables
    ]
    general = not any(named) and _speaks_of_loads(block, vocabulary)
    for table, rows in zip(tables, named, strict=True):
        table.doubt(finding, table.rows if general or (table.name == block.sheet.name and not any(named)) else rows)
    return finding


def _speaks_of_loads(block: Block, vocabulary: Vocabulary) -> bool:
    texts = [cell for _, cells in block.titles for cell in cells if isinstance(cell, str) and cell]
    return any(vocabulary.knows(text) or (len(text) < 20 and load_units_in(text)) for text in texts)


def _lists_revisions(block: Block) -> bool:
    texts = [[text_of(cell) for cell in cells if cell != ""] for _, cells in block.titles]
    heads = [row for row in texts if any(map(_REVISIONS.fullmatch, row)) and not any(map(_NUMBER.fullmatch, row))]
    is_short = all(_count_numbers(cells) <= 2 for _, cells in block.titles)  # a revision and a date
    return bool(heads) and is_short and not any(phrases.LOAD.search(phrases.plain(" ".join(row))) for row in heads)


def _defines_combinations(block: Block, plates: set[str], cases: set[str]) -> bool:
    """Whether each row of numbers gives a case's factors on several actions, under the actions' names."""
    rows = [[text_of(cell) for cell in cells if cell != ""] for _, cells in block.titles]
    words = {text for row in rows for text in row}
    defining = [row for row in rows if any(map(_NUMBER.fullmatch, row))]
    return (
        sum(bool(_ACTION.fullmatch(phrases.plain(word))) for word in words) > 1
        and plates.isdisjoint(words)
        and not any(map(load_units_in, words))
        and all(row[0] in cases for row in defining)
        and all(
            abs(rough_number(text)) <= _LARGEST_FACTOR
            for row in defining
            for text in row[1:]
            if _NUMBER.fullmatch(text)
        )
    )


def _count_numbers(cells: list[Cell]) -> int:
    """Without those that follow a label such as "Job no." or "Revision"."""
    texts = [text_of(cell) for cell in cells if cell != ""]
    pairs = zip(["", *texts], texts, strict=False)
    return sum(bool(_NUMBER.fullmatch(text)) and not _DOCUMENT_DATA.fullmatch(before) for before, text in pairs)
