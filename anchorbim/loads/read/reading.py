"""Reading load files of any kind into tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from anchorbim.errors import InputError, LimitError
from anchorbim.loads.read import (
    combinations,
    conventions,
    delimited,
    headings,
    layouts,
    remark_effects,
    remarks,
    rows,
    sap_text,
    staad,
    unread_rows,
)
from anchorbim.loads.read.blocks import Block, find_blocks
from anchorbim.loads.read.column_units import stated_unit
from anchorbim.loads.read.headers import Vocabulary, squeeze
from anchorbim.loads.read.nodes import Nodes, turned_nodes
from anchorbim.loads.read.sheet import Cell, Sheet, is_workbook, text_of
from anchorbim.loads.table import OTHER_SHEET, LoadTable, Remark, Table
from anchorbim.records import units
from anchorbim.records.assumed_code_page import code_page_finding
from anchorbim.records.findings import Finding
from anchorbim.records.limits import MAX_ROWS
from anchorbim.records.load_options import LoadOptions
from anchorbim.records.naming import matches
from anchorbim.records.wording import quoted
from anchorbim.support import files
from anchorbim.support.collector import collector_paused


@dataclass(slots=True)
class _Contents:
    """What one file holds."""

    name: str
    tables: list[Table] = field(default_factory=list)
    nodes: Nodes = field(default_factory=Nodes)
    turned_nodes: set[str] = field(default_factory=set)
    beside_nodes: list[Remark] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


@collector_paused()
def read_loads(
    paths: Sequence[Path],
    options: LoadOptions,
    names: Sequence[str] | None = None,
    max_unpacked_mb: float | None = None,
) -> LoadTable:
    """Read CSV, spreadsheet and IFC files, and keep the chosen combinations. Messages call the files by `names`."""
    if not paths:
        return LoadTable()
    for dimension in units.OWN_UNITS:
        stated_unit(options, dimension)
    vocabulary = Vocabulary(options)
    named = dict(zip(paths, names or [path.name for path in paths], strict=True))
    contents = [_read_file(path, name, vocabulary, options, max_unpacked_mb) for path, name in named.items()]
    tables = [table for content in contents for table in content.tables]
    if not tables:
        raise InputError(f"{named[paths[0]]}: holds the coordinates of nodes but no loads")
    _place_nodes(contents)
    conventions.settle(tables, options)
    for content in contents:
        for table in content.tables:
            combinations.set_situations(table, options)
            remark_effects.weigh(table, options, content.tables)
            headings.mark_rows(table)
    combinations.choose(tables, options.combinations)
    findings = [finding for table in tables for finding in (*table.findings, *table.doubts_of(table.rows))]
    findings += [finding for content in contents for finding in content.findings]
    if idle := vocabulary.unmet():
        message = f"No load table has the columns that the settings map: {quoted(idle)}."
        findings.append(Finding(code="load-option-idle", severity="warning", message=message))
    return LoadTable(tuple(tables), tuple(dict.fromkeys(findings)))


def _read_file(
    path: Path, name: str, vocabulary: Vocabulary, options: LoadOptions, limit_mb: float | None
) -> _Contents:
    data = files.read_bytes(path)
    content = _Contents(name)
    if name.lower().endswith((".ifc", ".ifczip")) or b"ISO-10303-21" in data[:40]:
        from anchorbim.loads.read.ifc_reactions import read_reactions

        content.tables.append(read_reactions(path, name, options, limit_mb))
        return content
    if is_workbook(data):
        sheets = _chosen_sheets(data, name, options, limit_mb)
        _limit_rows(sum(len(sheet.rows) for sheet in sheets), name)
    else:
        _limit_rows(data.count(b"\n") or data.count(b"\r"), name)
        text, assumed = delimited.decode(data, name, options.encoding)
        if assumed:
            content.findings.append(code_page_finding(name, text, assumed, "set `encoding` under [loads]"))
        sheets = _sheets_in_text(text, name, vocabulary)
    blocks = [block for sheet in sheets for block in find_blocks(sheet, vocabulary)]
    _read_loads(_without_other_tables(blocks, content, options), content, vocabulary, options)
    if not content.tables and not content.nodes.points and not content.turned_nodes:
        raise InputError(_no_table(name, blocks, vocabulary))
    return content


def _limit_rows(count: int, name: str) -> None:
    if count > MAX_ROWS:
        raise LimitError(f"{name}: has more than {MAX_ROWS:,} rows; export fewer supports or combinations")


def _sheets_in_text(text: str, name: str, vocabulary: Vocabulary) -> list[Sheet]:
    if staad.is_listing(text):
        return [staad.read_listing(text, name)]
    if sap_text.is_sap_text(text):
        if sheets := sap_text.read_sap_text(text, name):
            return sheets
        raise InputError(f"{name}: holds no table JOINT REACTIONS; export the analysis results with it")
    return [delimited.read_delimited(text, name, vocabulary)]


def _chosen_sheets(data: bytes, name: str, options: LoadOptions, limit_mb: float | None) -> list[Sheet]:
    from anchorbim.loads.read.workbook import read_workbook

    sheets = read_workbook(data, name, limit_mb)
    for pattern in options.sheets:
        if not any(matches(pattern, title) for title in sheets):
            raise InputError(f"{name}: has no sheet {pattern!r}; there are {quoted(sheets)}")
    return [sheet for title, sheet in sheets.items() if any(matches(p, title) for p in options.sheets or ("*",))]


def _without_other_tables(blocks: list[Block], content: _Contents, options: LoadOptions) -> list[Block]:
    """Take the tables of nodes, and pass over a program's other tables. What is left is loads, or text about them."""
    from_csi = any(
        squeeze(block.caption) in layouts.REACTION_CAPTIONS + layouts.JOINT_CAPTIONS
        or (block.header and block.header.words & layouts.CSI_CASE_WORDS)
        for block in blocks
    )
    rest = []
    for block in blocks:
        caption, header = squeeze(block.caption), block.header
        if layouts.lists_local_axes(caption):
            content.turned_nodes.update(turned_nodes(block))
        elif header and not header.has_loads:
            if not caption or caption in layouts.JOINT_CAPTIONS:
                content.nodes.read(block, header, options)
                content.beside_nodes += remarks.above_nodes(block)
        elif caption not in ("", *layouts.REACTION_CAPTIONS) and from_csi and not _is_typed(block):
            message = f"{block.sheet.name}: the table {block.caption!r} holds no support reactions and was not read."
            content.findings.append(Finding(code="load-sheet-unread", severity="info", message=message))
        elif block.fault:
            raise block.fault
        else:
            rest.append(block)
    return rest


def _is_typed(block: Block) -> bool:
    """Whether a table under a "TABLE:" caption was typed by a person. Programs give each of their objects a GUID."""
    header = block.header
    if header is None or header.words & layouts.CSI_CASE_WORDS:
        return False
    return "case" in header.columns or ("plate" in header.columns and header.columns["plate"].word != "guid")


def _read_loads(blocks: list[Block], content: _Contents, vocabulary: Vocabulary, options: LoadOptions) -> None:
    sheets = [list(own) for _, own in groupby(blocks, key=lambda block: id(block.sheet))]
    with_loads = [own for own in sheets if any(block.header and block.body for block in own)]
    # A cover sheet or a sheet of notes speaks for the whole file.
    general = [
        remark._replace(line=OTHER_SHEET, scope="table")
        for own in sheets
        if not any(block.header and block.body for block in own)
        for remark in remarks.of_sheet(own)[1:]
    ]
    general += content.beside_nodes
    general.append(Remark(Path(content.name).stem, content.name, OTHER_SHEET, "file name"))
    for own in with_loads:
        around = remarks.unsettled([*remarks.of_sheet(own), *general], options)
        content.tables += [
            rows.read_table(block, block.header, vocabulary, options, around)
            for block in own
            if block.header and block.body
        ]
    plates = {row.support.plate for table in content.tables for row in table.rows if row.values} - {""}
    cases = {row.case.name for table in content.tables for row in table.rows if row.values}
    for block in blocks:
        lines = unread_rows.unread_lines(block, vocabulary, plates, cases)
        if lines := [line for line in lines if not remarks.is_set_aside(remarks.joined(line[1]), options)]:
            content.findings.append(unread_rows.report_unread(block, lines, content.tables, vocabulary))
        elif not (block.header and block.body):
            message = f"{block.sheet.name}: holds no loads."
            content.findings.append(Finding(code="load-sheet-unread", severity="info", message=message))


def _known_headers(cells: list[Cell], vocabulary: Vocabulary) -> list[str]:
    return [cell for cell in cells if isinstance(cell, str) and vocabulary.knows(cell)]


def _no_table(name: str, blocks: list[Block], vocabulary: Vocabulary) -> str:
    if not blocks:
        return f"{name}: is empty"
    if any(block.header and not block.body for block in blocks):
        return f"{name}: has a header but no rows"
    first_rows = [cells for block in blocks for _, cells in block.titles[:50]] or [[]]
    likeliest = max(first_rows, key=lambda cells: (len(_known_headers(cells, vocabulary)), len(cells)))
    return (
        f"{name}: no load table was found. Its header needs `plate` (or X, Y, Z) and N, Vx, Vy, Mx, My, Mz or "
        f"FX, FY, FZ, MX, MY, MZ, but reads {quoted(text_of(cell)[:30] for cell in likeliest)}; "
        "map other headers in `columns` under [loads]"
    )


def _place_nodes(contents: list[_Contents]) -> None:
    """A file's own table of nodes counts first. A joint that any file shows as turned is turned in all."""
    shared = Nodes()
    for content in contents:
        if not content.tables:
            shared.by_unique_name |= content.nodes.by_unique_name
            for node, point in content.nodes.points.items():
                shared.add(node, point, content.name)
    turned = {node for content in contents for node in content.turned_nodes}
    for content in contents:
        for table in content.tables:
            (content.nodes if content.nodes.points else shared).place(table, turned)
