"""A user's price list: a table with a row for each product, or for each length of it."""

import csv
import hashlib
import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from anchorbim.errors import InputError, PluginError
from anchorbim.loads.read.delimited import decode
from anchorbim.loads.read.numbers import NumberReader, UnreadableError
from anchorbim.loads.read.sheet import Cell, Sheet, column_letters, is_workbook, looks_numeric, text_of
from anchorbim.loads.read.workbook import read_workbook
from anchorbim.products.registry import Registry
from anchorbim.records.assumed_code_page import code_page_finding
from anchorbim.records.case import ProductChoice
from anchorbim.records.findings import Finding
from anchorbim.records.result import InputFile
from anchorbim.records.wording import listed
from anchorbim.support.files import name_of, read_bytes
from anchorbim.support.patterns import regex

Article = tuple[str, str, str]  # family, variant and size
Row = dict[str, Cell]  # by column

_NAMES = ("product", "family", "variant", "size")
_HEADER = regex(
    r"(product|family|variant|size|h[_ ]?ef|price|per|currency)(?:\s*((?:/|per\b)[^(\[]*))?(?:\s*[(\[](.*)[)\]])?",
    re.IGNORECASE,
)
_PER = regex(r"\s*(?:/|\bper\b)\s*(.*)", re.IGNORECASE)
_COUNT = regex(r"(\d+(?:[ .,]000)?)? ?(?:each|ea|anchors?|pieces?|pcs?|units?|stück|stk?)?\.?", re.IGNORECASE)
_PACK_OR_DISCOUNT = regex(
    r"(?:\bper|\bpro|\bje|/) ?\d\d|\b(?:pack|box|carton|hundred|thousand|discount|surcharge|rabatt|vpe\b)",
    re.IGNORECASE,
)
_DESCRIPTIVE = regex(
    r"(?:no|nr|id|pos|item|art(?:icle|ikel)?|order|code|sku|ean|gtin|date|stock|weight|length|diameter)\b.*",
    re.IGNORECASE,
)
_MONEY = regex(r"^(?P<before>[$€£¥]|[A-Z]{3} )|(?P<after>[$€£¥]| [A-Z]{3})$")
_NEEDED = "needs a header row with `price`, and with `product` or with `family`, `variant` and `size`"
_NOT_GIVEN = ("-", "–", "n/a")
_MAX_PRICE = 1e7


def article(choice: ProductChoice) -> Article:
    return choice.family, choice.variant or "", choice.size or ""


@dataclass(frozen=True)
class PriceList:
    """`rows` pair the greatest depth that a price holds for with that price, which is for one anchor."""

    rows: dict[Article, list[tuple[float, float]]]
    unit: str
    source: InputFile
    findings: tuple[Finding, ...] = ()

    def price(self, choice: ProductChoice) -> float | None:
        long_enough = (price for depth, price in self.rows.get(article(choice), ()) if depth >= (choice.h_ef or 0))
        return min(long_enough, default=None)


@dataclass(frozen=True)
class _Table:
    sheet: Sheet
    header: int  # the row's number
    columns: dict[str, int]
    units: dict[str, str]  # the price's may say how many anchors it is for, as in "EUR/100"

    def rows(self) -> Iterator[tuple[str, Row]]:
        """Each row that holds anything, with its place. A header may be repeated."""
        header = self.sheet.rows[self.header - 1]
        for number, cells in enumerate(self.sheet.rows[self.header :], self.header + 1):
            row = {name: cells[index] if index < len(cells) else "" for name, index in self.columns.items()}
            place = f"{self.sheet.name}, row {number}"
            if self.sheet.separator and any(cells[len(header) :]):
                raise InputError(f"{place}: has more cells than the header; put a price like 4,20 in quotation marks")
            if cells != header and any(cell != "" for cell in row.values()):
                yield place, row

    def unread(self) -> list[str]:
        """The columns and notes that are not read, although they may change what one anchor costs."""
        header, body = self.sheet.rows[self.header - 1], self.sheet.rows[self.header :]
        unread = []
        for index in sorted(set(range(max(map(len, self.sheet.rows)))) - set(self.columns.values())):
            title = text_of(header[index]) if index < len(header) else ""
            cells = [cell for row in body for cell in row[index : index + 1] if cell not in ("", 1, "1")]
            has_numbers = any(map(looks_numeric, cells)) and not _DESCRIPTIVE.fullmatch(title)
            if has_numbers or (cells and _PACK_OR_DISCOUNT.search(" ".join([title, *map(text_of, cells)]))):
                unread.append(f"column {title!r}" if title else f"column {column_letters(index)}")
        price = self.columns["price"]
        notes = [*self.sheet.rows[: self.header - 1], *(row for row in body if row[price : price + 1] in ([], [""]))]
        texts = [self.sheet.title, *(" ".join(map(text_of, row)).strip() for row in notes)]
        texts += [text for _, text in self.sheet.notes]
        return unread + [f"the note {text!r:.80}" for text in texts if _PACK_OR_DISCOUNT.search(text)]


def read_prices(path: Path, registry: Registry) -> PriceList:
    data = read_bytes(path)
    findings: list[Finding] = []
    table, *further = _tables(data, name_of(path), findings)
    if table.units.get("h_ef", "mm").lower() != "mm":
        raise InputError(f"{name_of(path)}: h_ef must be in mm, not {table.units['h_ef']!r}")
    rows, unit = _without_currency(list(table.rows()), table)
    figures = [[row.get(name, "") for _, row in rows] for name in ("price", "h_ef")]
    numbers = NumberReader(figures, None, table.sheet.separator)
    prices: dict[Article, list[tuple[float, float]]] = {}
    unknown = []
    for place, row in rows:
        if (choice := _product(row, registry)) is None:
            name = " ".join(text_of(row[key]) for key in _NAMES if row.get(key, "") != "")
            unknown.append(f"{name!r} ({place.rpartition(', ')[2]})")
        elif (price := _number(row, "price", numbers, place)) is not None:
            depth = _number(row, "h_ef", numbers, place) or choice.h_ef or math.inf
            prices.setdefault(article(choice), []).append((depth, price / _count(row, table, place)))
    if not prices:
        raise InputError(
            f"{name_of(path)}: no row gives a price for an installed product; `anchorbim products` lists them"
        )
    if unknown:
        message = f"{name_of(path)}: these rows name no single installed product, and are not used: {listed(unknown)}."
        findings.append(Finding(code="price-rows-unused", severity="warning", message=message))
    if unread := [*table.unread(), *(f"the sheet {each.sheet.title!r}" for each in further)]:
        message = (
            f"{name_of(path)}: not read, although it may change the prices: {listed(unread)}. "
            "Each price is taken for one anchor, unless a column `per` gives their number."
        )
        findings.append(Finding(code="price-list-unread", severity="warning", message=message))
    source = InputFile(name=name_of(path), role="prices", sha256=hashlib.sha256(data).hexdigest())
    return PriceList(prices, unit, source, tuple(findings))


def _tables(data: bytes, name: str, findings: list[Finding]) -> list[_Table]:
    if is_workbook(data):
        tables = list(filter(None, map(_table, read_workbook(data, name).values())))
    else:
        tables = list(islice(filter(None, map(_table, _readings(data, name, findings))), 1))
    if not tables:
        raise InputError(f"{name}: a price list {_NEEDED}")
    return tables


def _table(sheet: Sheet) -> _Table | None:
    for number, cells in enumerate(sheet.rows, 1):
        headers = [(index, found) for index, cell in enumerate(cells) if (found := _HEADER.fullmatch(str(cell)))]
        if any(found[1].lower() == "price" and not found[2] for _, found in headers):  # "price per 100" only repeats it
            headers = [(index, found) for index, found in headers if not found[2]]
        names = [re.sub("h ?ef", "h_ef", found[1].lower()) for _, found in headers]
        if "price" in names and ("product" in names or {"family", "size"} <= set(names)):
            if twice := next((each for each in names if names.count(each) > 1), None):
                raise InputError(f"{sheet.name}, row {number}: two columns are called {twice!r}")
            columns = {each: index for each, (index, _) in zip(names, headers, strict=True)}
            stated = (f"{found[3] or ''} {found[2] or ''}".strip() for _, found in headers)
            return _Table(
                sheet, number, columns, {each: unit for each, unit in zip(names, stated, strict=True) if unit}
            )
    return None


def _count(row: Row, table: _Table, place: str) -> int:
    """How many anchors the row's price is for."""
    in_header = _PER.search(table.units.get("price", ""))
    text = text_of(row.get("per", "")) or (in_header[1] if in_header else "")
    match = _COUNT.fullmatch(text)
    count = int(re.sub(r"\D", "", match[1] or "1")) if match else 0
    if not count:
        raise InputError(f"{place}: the price is per {text!r}; give the number of anchors in a column `per`")
    return count


def _readings(data: bytes, name: str, findings: list[Finding]) -> Iterator[Sheet]:
    """The text split at each usual separator; the right one shows the header."""
    try:
        text, assumed = decode(data, name, None)
    except InputError:
        raise InputError(f"{name}: is neither text nor a workbook; give a CSV, TSV or xlsx file") from None
    if assumed:
        findings.append(code_page_finding(name, text, assumed, "save the file as UTF-8"))
    fault = None
    for separator in "\t;,|":
        tidy = re.sub(rf'" +(?=[{separator}\n]|\Z)', '"', text)
        reader = csv.reader(io.StringIO(tidy), delimiter=separator, skipinitialspace=True, strict=True)
        try:
            yield Sheet(name, [[cell.strip() for cell in row] for row in reader], separator)
        except csv.Error:
            fault = max(fault or 0, reader.line_num)
    if fault and text.count('"') % 2:
        raise InputError(f"{name}: a quotation mark is not closed by row {fault}")


def _without_currency(rows: list[tuple[str, Row]], table: _Table) -> tuple[list[tuple[str, Row]], str]:
    signs = set()
    named = {text_of(row["currency"]).upper() for _, row in rows if row.get("currency") and row["price"] != ""}
    for _, row in rows:
        if isinstance(cell := row["price"], str) and (sign := _MONEY.search(cell)):
            signs.add(sign[0].strip())
            row["price"] = _MONEY.sub("", cell, count=1).strip()
    for currencies in (signs, named):
        if len(currencies) > 1:
            several = ", ".join(sorted(currencies))
            raise InputError(f"{table.sheet.name}: the prices are in several currencies: {several}")
    return rows, _PER.sub("", table.units.get("price", "")) or next(iter(named or signs), "by the price list")


def _product(row: Row, registry: Registry) -> ProductChoice | None:
    """Under the catalogue's own names."""
    words = {name: text_of(row[name]).removeprefix("'") for name in _NAMES if row.get(name, "") != ""}
    choice = None
    if "family" in words:
        choice = ProductChoice(family=words["family"], variant=words.get("variant"), size=words.get("size"))
    elif recognition := registry.recognise([" ".join(words.values())]):
        choice = recognition.choice
    if choice is None:
        return None
    try:
        family = registry.family(choice.family)
        variant, size, *_ = family.article(choice)
    except (InputError, PluginError):
        return None
    return ProductChoice(family=family.catalog.family, variant=variant, size=size, h_ef=choice.h_ef)


def _number(row: Row, column: str, numbers: NumberReader, place: str) -> float | None:
    cell = row.get(column, "")
    if isinstance(cell, str):
        cell = "" if cell.lower() in _NOT_GIVEN else cell.removesuffix("mm").rstrip()
    try:
        value = numbers.number(cell)
    except UnreadableError as error:
        cause = re.sub("state it with .*", "write it with two decimals", str(error))
        raise InputError(f"{place}: the {column} {cell!r} {cause}") from None
    if math.isnan(value):
        return None
    if not 0 < value < _MAX_PRICE:
        raise InputError(f"{place}: the {column} must be above 0 and below {_MAX_PRICE:.0f}; leave it empty if unknown")
    return value
