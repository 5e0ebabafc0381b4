"""Spreadsheets as grids. Error cells and uncalculated formulas become text, so that no zero stands for them."""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum

from anchorbim.errors import InputError, LimitError
from anchorbim.loads.read.annotations import Note, format_texts, notes_of
from anchorbim.loads.read.sheet import Cell, Sheet
from anchorbim.support.patterns import regex

MAX_UNPACKED_MB = 500
MAX_CELLS = 30_000_000

_SUSPECT = regex(rb"""[<:]f[ >/]|t=["']e["']""")
_FAR_CELL = regex(rb'r="(?:[A-Z]{2,}\d|[A-Z]\d{7})')
_CELL = regex(rb"<(?:\w+:)?c\b([^<>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_ADDRESS = regex(rb"""\br=["']([A-Z]+)(\d+)""")
_FORMULA = regex(rb"<(?:\w+:)?f\b[^<>]*>([^<]*)")
_VALUE = regex(rb"<(?:\w+:)?v\b[^<>]*>([^<]*)")
_TYPE = regex(rb"""\bt=["'](\w+)""")
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, KeyError, EOFError, RuntimeError)

Faults = dict[tuple[int, int], str]


class _Hidden(NamedTuple):
    """What a sheet of an xlsx file holds beside the values of its cells."""

    faults: Faults
    notes: tuple[Note, ...]


def read_workbook(data: bytes, name: str, limit_mb: float | None = None) -> dict[str, Sheet]:
    """The worksheets by their titles. `limit_mb` can only lower the limit on the unpacked size."""
    try:
        hidden = _hidden_by_sheet(data, name, MAX_UNPACKED_MB if limit_mb is None else min(limit_mb, MAX_UNPACKED_MB))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        titles = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        return {title: _sheet(book, name, title, hidden.get(title)) for title in titles}
    except _DAMAGE as error:
        raise InputError(f"{name}: the spreadsheet is damaged or has a password ({error})") from None


def _sheet(book: CalamineWorkbook, name: str, title: str, hidden: _Hidden | None) -> Sheet:
    sheet = book.get_sheet_by_name(title)
    return Sheet(
        name=f"{name}, sheet {title!r}",
        rows=_rows(sheet, hidden.faults if hidden else {}),
        hides_errors=hidden is None,
        title=title,
        merged=tuple(sheet.merged_cell_ranges or ()),
        notes=hidden.notes if hidden else (),
    )


def _rows(sheet: CalamineSheet, faults: Faults) -> list[list[Cell]]:
    rows = [
        [cell if type(cell) is float and cell == cell else str(cell).strip() for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    for (row, column), text in faults.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text
    return rows


def _hidden_by_sheet(data: bytes, name: str, limit_mb: float) -> dict[str, _Hidden]:
    """Empty for formats other than xlsx, of which we get only the values."""
    if not data.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limit_mb * 1e6:
            raise LimitError(f"{name}: unpacks to more than {limit_mb:g} MB; keep only the load tables in it")
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        # Libraries that cannot calculate store 0 for each formula, and ask the next program to recalculate.
        stale = any(element.get("fullCalcOnLoad") in ("1", "true") for element in book.iterfind("{*}calcPr"))
        hidden = {}
        formats = format_texts(archive)
        for title, part in _sheet_parts(archive, book):
            xml = archive.read(part)
            _limit_extent(xml, f"{name}, sheet {title!r}")
            faults = _faults(xml, stale, f"{name}, sheet {title!r}")
            hidden[title] = _Hidden(faults, tuple(notes_of(archive, part, xml, formats)))
        return hidden


def _sheet_parts(archive: zipfile.ZipFile, book: ElementTree.Element) -> Iterator[tuple[str, str]]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.attrib["Id"]: relation.attrib["Target"] for relation in relations}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        target = targets[next((value for key, value in sheet.items() if key.endswith("}id")), "")]
        yield sheet.attrib["name"], target[1:] if target.startswith("/") else f"xl/{target}"


def _limit_extent(xml: bytes, place: str) -> None:
    """The grid is dense, so one stray cell far out would take all memory."""
    if not _FAR_CELL.search(xml):
        return
    places = [address for cell in _CELL.finditer(xml) if (address := _address(cell[1]))]
    if places and (max(row for row, _ in places) + 1) * (max(column for _, column in places) + 1) > MAX_CELLS:
        raise LimitError(f"{place}: spans more than {MAX_CELLS:,} cells; clear the cells far outside the table")


def _faults(xml: bytes, stale: bool, place: str) -> Faults:
    faults: Faults = {}
    if not _SUSPECT.search(xml):
        return faults
    for cell in _CELL.finditer(xml):
        if fault := _fault(cell[1], cell[2], stale):
            address = _address(cell[1])
            if address is None:
                raise InputError(f"{place}: a cell holds {fault!r:.60} and no value")
            faults[address] = fault
    return faults


def _fault(attributes: bytes, content: bytes, stale: bool) -> str | None:
    kind = match[1] if (match := _TYPE.search(attributes)) else b"n"
    value = match[1] if (match := _VALUE.search(content)) else None
    if kind == b"e":
        return (value or b"#ERROR").decode(errors="replace")
    formula = _FORMULA.search(content)
    if formula is None:
        return None
    missing = value is None or (value == b"" and kind != b"str") or (stale and value in (b"", b"0"))
    return "=" + html.unescape(formula[1].decode(errors="replace")) if missing else None


def _address(attributes: bytes) -> tuple[int, int] | None:
    match = _ADDRESS.search(attributes)
    if match is None:
        return None
    column = 0
    for letter in match[1]:
        column = column * 26 + letter - ord("A") + 1
    return int(match[2]) - 1, column - 1
