"""From a header and the cells under it to a table of loads."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from anchorbim.errors import InputError
from anchorbim.loads.read import column_units, columns, extremes, layouts, phrases, remarks, sums
from anchorbim.loads.read.blocks import Block
from anchorbim.loads.read.headers import DIMENSIONS, FLAGS, Header, Vocabulary
from anchorbim.loads.read.labels import Labelled, Labeller, with_step_column
from anchorbim.loads.read.measures import Numbers, points_of, read_numbers
from anchorbim.loads.read.numbers import has_either_sign
from anchorbim.loads.read.sheet import NO, YES, text_of
from anchorbim.loads.table import COMPONENTS, Remark, Row, Support, Table
from anchorbim.records.base import suggestion
from anchorbim.records.case import DesignSituation
from anchorbim.records.findings import Finding
from anchorbim.records.load_options import LoadOptions
from anchorbim.records.wording import spans

_SITUATIONS: dict[str, DesignSituation] = {name: name for name in get_args(DesignSituation)}
_LABELS = ("label", "jointlabel")


def read_table(
    block: Block, header: Header, vocabulary: Vocabulary, options: LoadOptions, around: Sequence[Remark]
) -> Table:
    """`around` are the remarks of its sheet and its file."""
    layout = layouts.recognise(header, block.caption)
    axes = columns.axes_of(header, block.sheet.name)
    block.fill_merged_cells()
    header = with_step_column(header, block.body)
    labels = Labeller(block, header, layout).read()
    lines = [(row.line, row.cells) for row in labels.rows]
    own = list(remarks.of_columns(block, header, lines, vocabulary))
    if layout is layouts.RFEM:  # it puts a prime on every header, and marks the turned supports with a star
        own = [remark for remark in own if not (remark.scope == "load header" and "'" in remark.text)]
    elif layout in (layouts.PLAIN, layouts.OTHER):
        own += remarks.of_cases(block.sheet.name, labels.rows)
    said = [*around, *remarks.unsettled(own, options)]
    sizes, units = column_units.unit_sizes(block, header, options, layout is layouts.PLAIN, said)
    table = Table(block.sheet.name, layout, axes, units, [], sum_labels=labels.sum_labels, title=block.sheet.title)
    table.remarks = [*remarks.without_idle_file_name(said)]
    table.unit_sizes = {(DIMENSIONS[role], size) for role, size in sizes.items()}
    table.columns = {role: (column.title, sizes.get(role)) for role, column in header.columns.items()}
    table.other_columns = tuple(column.title for column in header.others if column.title)
    table.assumes_mm = "x" in header.columns and not (header.columns["x"].unit or options.length_unit)
    table.reversed = () if layout.sign else _components(table, options.reverse_signs)
    columns.report_columns(table, header, lines, vocabulary)
    columns.doubt_stray_numbers(table, block, header, vocabulary)
    numbers = read_numbers(block, header, lines, sizes, options)
    table.rows = _rows(table, block, header, labels.rows, numbers, options)
    if block.decimal == ",":
        table.units += ", with decimal commas"
    _note_labels(table, header, labels.rows)
    if layout in (layouts.PLAIN, layouts.OTHER):
        _doubt_equal_rows(table, header, labels.rows)
        _doubt_rows_of_several_members(table, header, labels.rows, vocabulary)
    sums.settle(table, labels)
    extremes.settle(table)
    return table


def _components(table: Table, names: Sequence[str]) -> tuple[int, ...]:
    wanted = {name.casefold() for name in names}
    return tuple(index for index, name in enumerate(COMPONENTS[table.axes]) if name.casefold() in wanted)


def _rows(
    table: Table, block: Block, header: Header, labelled: list[Labelled], numbers: Numbers, options: LoadOptions
) -> list[Row]:
    roles, names = columns.ROLES[table.axes], COMPONENTS[table.axes]
    values = np.column_stack([numbers.get(role, np.zeros(len(labelled))) for role in roles])
    values[:, table.reversed] *= -1
    blank = np.isnan(values)
    _refuse_blanks(table, block, header, labelled, blank)
    masks = (blank @ (1 << np.arange(len(roles)))).tolist()
    blank_names = {mask: tuple(name for bit, name in enumerate(names) if mask >> bit & 1) for mask in set(masks)}
    unfilled = sum(1 << bit for bit, role in enumerate(roles) if role in numbers)
    sustained = numbers["sustained"].tolist() if "sustained" in numbers else [math.nan] * len(labelled)
    has_situation = any(role in header.columns for role in ("situation", *FLAGS))
    supports = _supports(block, labelled, numbers)
    either = _either_sign(table, block, header, labelled, options)
    return [
        Row(
            row.line,
            support,
            row.case,
            None if mask == unfilled else tuple(own),
            blank_names[mask],
            None if math.isnan(share) else share,
            _situation(block, header, row) if has_situation else None,
            unsigned,
        )
        for row, support, own, mask, share, unsigned in zip(
            labelled, supports, np.nan_to_num(values).tolist(), masks, sustained, either, strict=True
        )
    ]


def _either_sign(
    table: Table, block: Block, header: Header, labelled: list[Labelled], options: LoadOptions
) -> list[tuple[int, ...]]:
    """For each row, the components that act both ways: by ± in their header or cell, or by the settings."""
    read = {n: header.columns[role] for n, role in enumerate(columns.ROLES[table.axes]) if role in header.columns}
    stated = _components(table, options.both_signs)
    always = tuple(n for n, column in read.items() if column.either_sign or n in stated)
    if not block.has_either_sign:
        return [always] * len(labelled)
    return [tuple(n for n, c in read.items() if n in always or has_either_sign(row.cells[c.index])) for row in labelled]


def _refuse_blanks(
    table: Table, block: Block, header: Header, labelled: list[Labelled], blank: NDArray[np.bool_]
) -> None:
    """People leave cells empty for zero. Elsewhere an empty cell among numbers is a value that was lost."""
    if block.sheet.hides_errors:
        cause = "in this format an error looks the same; enter 0, or save as xlsx"
    elif table.layout.sign:
        cause = f"{table.layout.name} have a number in every cell"
    else:
        return
    roles = columns.ROLES[table.axes]
    given = sum(role in header.columns for role in roles)
    for row, component in np.argwhere(blank & (blank.sum(axis=1) < given)[:, None]):
        column = header.columns[roles[component]]
        if labelled[row].cells[column.index] == "":  # a dash was written on purpose
            raise InputError(f"{block.sheet.cell(labelled[row].line, column.index)}: is empty, and {cause}")


def _supports(block: Block, labelled: list[Labelled], numbers: Numbers) -> list[Support]:
    supports: list[Support] = []
    points = points_of(block, [(row.line, row.cells) for row in labelled], numbers)
    support, written = Support(), None
    for row, point in zip(labelled, points, strict=True):
        if row.continues and not supports:
            raise InputError(f"{block.sheet.name}, row {row.line}: names no plate, node or point")
        if not row.continues and (row.plate, row.node, point) != written:
            written, node = (row.plate, row.node, point), row.node.strip("* ")
            if point is None and (row.plate, node) == support[:2]:
                point = support.point
            support = Support(row.plate, node, point, turned=node != row.node)
        supports.append(support)
    return supports


def _situation(block: Block, header: Header, row: Labelled) -> DesignSituation | None:
    situations = []
    denied = False
    for role in (*FLAGS, "situation"):
        column = header.columns.get(role)
        if column is None or not (word := text_of(row.cells[column.index]).casefold()):
            continue
        if role == "situation" and word in _SITUATIONS:
            situations.append(_SITUATIONS[word])
        elif role != "situation" and word in YES:
            situations.append(_SITUATIONS[role])
        elif role != "situation" and word in NO:
            denied = denied or role == "seismic"
        else:
            hint = suggestion(word, _SITUATIONS) if role == "situation" else "write yes or no"
            raise InputError(f"{block.sheet.cell(row.line, column.index)}: {word!r:.60} is not understood; {hint}")
    if denied and "fire" in header.columns:
        situations.append("persistent")
    return next((name for name in situations if name in ("seismic", "fire")), situations[0] if situations else None)


def _note_labels(table: Table, header: Header, labelled: list[Labelled]) -> None:
    """ETABS gives each joint a label and a unique name, and both are mostly numbers."""
    node = header.columns.get("node")
    label = next((column for column in header.others if column.word in _LABELS), None)
    table.by_label = node is not None and node.word in _LABELS
    if node and (label or table.by_label):
        table.node_column = node.title
    if node and label and node.rank:
        texts = {(text_of(row.cells[label.index]), row.node) for row in labelled}
        table.other_labels = {text for text, name in texts if text != name}


def _doubt_equal_rows(table: Table, header: Header, labelled: list[Labelled]) -> None:
    """A repeated row counts once. With another description or title it may be a second load, as from two beams."""
    described = [column.index for column in header.others if not columns.COUNTING.fullmatch(column.word)]
    equal: dict[object, list[tuple[Row, tuple[object, ...]]]] = defaultdict(list)
    titles = sorted(
        remark.line
        for remark in table.remarks
        if remark.scope == "table" and remark.line > header.line and not phrases.REPEATS.search(remark.text.casefold())
    )
    for row, cells in zip(table.rows if described or titles else (), labelled, strict=False):
        if row.values and any(row.values) and row.case.name and not row.case.extreme:
            words = (bisect_left(titles, row.line), *(cells.cells[index] for index in described))
            equal[row.support, row.case, row.values].append((row, words))
    for group in equal.values():
        if len({words for _, words in group}) > 1:
            rows = [row for row, _ in group]
            message = (
                f"{table.name}, {spans(row.line for row in rows)}: the same load stands with different descriptions, "
                "and counts once. Add them up in one row if they act together, or remove one."
            )
            table.doubt(Finding(code="load-duplicate", severity="review", message=message), rows)


def _doubt_rows_of_several_members(
    table: Table, header: Header, labelled: list[Labelled], vocabulary: Vocabulary
) -> None:
    """Nameless rows are checked one by one, but those of a column and its brace act together."""
    for column in header.others:
        if not columns.MEMBER.fullmatch(column.word) or vocabulary.ignores(column):
            continue
        by_support: dict[Support, dict[object, Row]] = defaultdict(dict)
        for row, cells in zip(table.rows, labelled, strict=True):
            if row.values and not row.case.name and cells.cells[column.index] != "":
                by_support[row.support][cells.cells[column.index]] = row
        message = (
            f"{table.name}: column {column} names several members for one plate, whose rows were checked one by one. "
            "Add them up in one row if they act together, or name their cases."
        )
        rows = [row for own in by_support.values() if len(own) > 1 for row in own.values()]
        table.doubt(Finding(code="load-duplicate", severity="review", message=message), rows)
