"""The columns of a table: their axes, and those that are missing or not read."""

import math
import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from anchorbim.errors import InputError
from anchorbim.loads.read import layouts, phrases
from anchorbim.loads.read.blocks import Block
from anchorbim.loads.read.headers import (
    COORDINATES,
    DIMENSIONS,
    MOMENTS,
    PLATE_FORCES,
    PROJECT_FORCES,
    Column,
    Header,
    Vocabulary,
)
from anchorbim.loads.read.numbers import rough_number
from anchorbim.loads.read.sheet import Line, looks_numeric, text_of
from anchorbim.loads.table import COMPONENTS, Axes, Table
from anchorbim.records import units
from anchorbim.records.wording import SHOWN, listed
from anchorbim.support.patterns import regex

ROLES: dict[Axes, tuple[str, ...]] = {"plate": PLATE_FORCES + MOMENTS, "project": PROJECT_FORCES + MOMENTS}
COUNTING = regex(r"id|no|nr|row|index|item")

_NOTE = regex(r"notes?|comments?|remarks?|description")
_DESCRIPTIVE = regex(
    rf"{COUNTING.pattern}|name|tag|mark|label|jointlabel|store?y|level|model|position|anchors|[xyz]axis|grid"
    rf"|{_NOTE.pattern}|casename|date|rev|revision|units?"
)
_LOAD_LIKE = regex(
    r"[fhmnpqrstv]{1,2}[xyztv123]{0,2}(?:ed|sd|ek|d|k|u|max|min)?"
    r"|.*(?:force|shear|axial|normal|moment|torsion|torque|tension|uplift|compression|kraft|factor|gamma).*|loads?"
)
# Columns that would change the loads: further load cases, factors, angles and lever arms.
_CHANGES_LOADS = regex(
    r".*(?:faktor|facteur|fattore|beiwert|coef|multipl|scale|współcz|коэф|angle|winkel|rotation|eccentr|exzentr|lever"
    r"|hebel|offset|direction|richtung).*|[γψφαβθ].{0,2}|(?:al(?:ph|f)|bet|thet)a|psi\d?|phi|[ls]f|ecc?[xyz]?|e[xyz]?"
    r"|sign|wind|snow|dead|live|crane|seismic.+|impact|zug|druck|bracing|verband|tying|tie|erection|robustness|accidental.+|thermal"
)
MEMBER = regex(r"(?:beam|member|frame|element|elem|bar|stab|barre|pręt|column|brace)(?:no|nr|id|label|name)?|station")
_RESULTANT = regex(r"[fhmrv](?:r|res|resultant|tot|xy)?(?:ed)?|.*result.*")
_SPECIAL_SITUATION = regex(r"seismic|earthquake|fire", re.IGNORECASE)
_LOAD_FACTORS = {-1, 1.1, 1.15, 1.2, 1.25, 1.3, 1.35, 1.4, 1.5, 1.6}
_ADVICE = "rename it, or under [loads] map it in `columns` or list it in `ignore_columns`"
_ROUNDING = 0.02  # of a printed resultant, as a share and in the table's unit


def axes_of(header: Header, place: str) -> Axes:
    """The forces decide, so the letter case of `Mx` and `MX` does not matter."""
    given = [axis for axis in COORDINATES if axis in header.columns]
    if given and len(given) < len(COORDINATES):
        raise InputError(f"{place}, row {header.line}: a point needs the columns X, Y and Z")
    if any(role in header.columns for role in PLATE_FORCES):
        return "plate"
    if any(role in header.columns for role in PROJECT_FORCES):
        return "project"
    raise InputError(
        f"{place}, row {header.line}: no force column tells the axes of the moments; "
        "add N for plate axes or FZ for project axes, or map the forces in `columns` under [loads]"
    )


def report_columns(table: Table, header: Header, lines: Sequence[Line], vocabulary: Vocabulary) -> None:
    """Say which components have no column, and which columns were not read."""
    names = zip(ROLES[table.axes], COMPONENTS[table.axes], strict=True)
    missing = ", ".join(name for role, name in names if role not in header.columns)
    if missing:
        table.note("load-columns-missing", "warning", f"has no column for {missing}; taken as zero.")
    case = header.columns.get("case")
    if case and case.word == "load" and missing and "joint" not in header.words:
        _report_doubtful(table, case, _texts(lines, case), missing)
    first_read = min(column.index for column in header.columns.values())
    unread = []
    for column in header.others:
        if _DESCRIPTIVE.fullmatch(column.word) or (not column.title and column.index < first_read):
            continue
        texts = _texts(lines, column)
        if not texts:
            continue
        if vocabulary.ignores(column) or _is_resultant(column, header, lines, ROLES[table.axes]):
            unread.append(str(column))
        elif MEMBER.fullmatch(column.word) and table.layout is not layouts.PLAIN and not table.layout.sign:
            message = f"column {column} shows that these may be forces in members, in their own axes; export the "
            table.note("load-column-unknown", "review", f"{message}support reactions, or list it in `ignore_columns`.")
        elif not _report_doubtful(table, column, texts, missing):
            unread.append(str(column))
    if unread:
        table.note("load-columns-unread", "info", f"not read: column {listed(unread, SHOWN)}.")


def doubt_stray_numbers(table: Table, block: Block, header: Header, vocabulary: Vocabulary) -> None:
    """Numbers beyond an empty column are a table of their own. Digits in a note may be the decimals of a load."""
    read = [column.index for column in header.columns.values()]
    empty = [column.index for column in header.others if not column.title and not _texts(block.body, column)]
    for column in header.others:
        apart = any(column.index < gap < min(read) or max(read) < gap < column.index for gap in empty)
        follows_a_load = block.sheet.separator == "," and column.index - 1 == max(header.measures)
        is_note = follows_a_load and _NOTE.fullmatch(column.word)
        if vocabulary.ignores(column) or not (is_note or (apart and not _DESCRIPTIVE.fullmatch(column.word))):
            continue
        texts = _texts(block.body, column)
        counts_rows = len(texts) > 1 and texts == {str(number + 1) for number in range(len(texts))}
        if not counts_rows and any(text.isdigit() if is_note else not math.isnan(rough_number(text)) for text in texts):
            cause = "may hold the decimals of the column before it" if is_note else "holds numbers beside the table"
            table.note("load-column-unknown", "review", f"column {column} {cause}; {_ADVICE}.")


def _report_doubtful(table: Table, column: Column, texts: set[str], missing: str) -> bool:
    if any(map(_SPECIAL_SITUATION.fullmatch, texts)):
        table.note("load-column-unknown", "review", f"column {column} may give the `situation`; {_ADVICE}.")
        return True
    if texts >= {"+", "-"} or ("-" in texts and column.word in ("sign", "vorzeichen", "vz")):
        table.note("load-column-unknown", "review", f"column {column} may hold the sign of a load; {_ADVICE}.")
        return True
    if column.role and column.role not in DIMENSIONS and column.word != "load":
        return False
    numbers = {rough_number(text) for text in texts if looks_numeric(text)}
    is_factor = bool(re.search("fa[ck]tor|gamma|γ|multipl|scale", column.word))
    if not numbers or numbers == {1 if is_factor else 0}:
        return False
    load_like = units.dimension_of(column.unit) in ("force", "moment") or _LOAD_LIKE.fullmatch(column.word)
    if load_like and missing:
        raise InputError(f"{table.name}: column {column} looks like a load, and none gives {missing}; {_ADVICE}")
    matters = (
        load_like
        or missing
        or not column.title
        or _CHANGES_LOADS.fullmatch(column.word)
        or phrases.OTHER_ALPHABET.search(column.title)
        or (not column.unit and numbers != {1} and numbers <= _LOAD_FACTORS | {1})
    )
    message = f"column {column} holds numbers and was not read; {_ADVICE}."
    table.note("load-column-unknown", "review" if matters else "warning", message)
    return True


def _is_resultant(column: Column, header: Header, lines: Sequence[Line], roles: tuple[str, ...]) -> bool:
    """Whether the column only repeats the resultant of two or three forces or moments that are read."""
    if not _RESULTANT.fullmatch(column.word):
        return False

    def numbers(of: Column) -> list[float]:
        return [rough_number(text_of(cells[of.index]) or "0") for _, cells in lines]

    given = np.abs(numbers(column))
    for group in (roles[:3], roles[3:]):
        read = [numbers(header.columns[role]) for role in group if role in header.columns]
        for parts in (*combinations(read, 2), *combinations(read, 3)):
            if np.allclose(given, np.linalg.norm(parts, axis=0), rtol=_ROUNDING, atol=_ROUNDING):
                return True
    return False


def _texts(lines: Sequence[Line], column: Column) -> set[str]:
    return {text_of(cells[column.index]) for _, cells in lines if column.index < len(cells)} - {""}
