"""The tables of a SAP2000 text file (.s2k), where each line reads `Joint=2   OutputCase=ULS1   F1=3`."""

import re

from anchorbim.errors import InputError
from anchorbim.loads.read import layouts
from anchorbim.loads.read.headers import squeeze
from anchorbim.loads.read.sheet import Cell, Sheet
from anchorbim.support.patterns import regex

_CAPTION = regex(r'TABLE: +"([^"\n]*)"')
_FIRST_RECORD = regex(r'^TABLE: +"[^"\n]*"\s+\w+=', re.MULTILINE)
_FIELD = regex(r'(?<!\S)(\w+)=(?:"([^"]*)"|(\S*))')
_UNITS = regex(r'CurrUnits="(\w+), *(\w+)')

Records = dict[int, dict[str, str]]  # by line


def is_sap_text(text: str) -> bool:
    return "TABLE:" in text and bool(_FIRST_RECORD.search(text))


def read_sap_text(text: str, name: str) -> list[Sheet]:
    """A sheet for each table that is needed, whose rows are the file's lines."""
    units = {}
    if match := _UNITS.search(text):
        force, length = match.groups()
        units = {f"{kind}{axis}": unit for kind, unit in (("F", force), ("M", f"{force}-{length}")) for axis in "123"}
        units |= dict.fromkeys(("XorR", "Y", "Z", "GlobalX", "GlobalY", "GlobalZ"), length)
    return [_sheet(name, caption, records, units) for caption, records in _tables(text, name).items() if records]


def _tables(text: str, name: str) -> dict[str, Records]:
    tables: dict[str, Records] = {}
    records: Records | None = None
    continued = 0
    for number, line in enumerate(text.split("\n"), 1):
        if caption := _CAPTION.match(line):
            word = squeeze(caption[1])
            needed = word in layouts.REACTION_CAPTIONS + layouts.JOINT_CAPTIONS or layouts.lists_local_axes(word)
            records = tables.setdefault(caption[1], {}) if needed else None
        elif records is not None and line.strip() and not line.startswith("END TABLE DATA"):
            if _FIELD.sub("", line).strip(" \t_"):
                raise InputError(f"{name}, row {number}: expected only fields such as Joint=2")
            record = records.setdefault(continued or number, {})
            record.update((key, quoted or bare) for key, quoted, bare in _FIELD.findall(line))
            continued = (continued or number) if line.rstrip().endswith(" _") else 0
    return tables


def _sheet(name: str, caption: str, records: Records, units: dict[str, str]) -> Sheet:
    keys = list(dict.fromkeys(key for record in records.values() for key in record))
    head: list[list[Cell]] = [[f"TABLE: {caption}"], [f"{key} [{units[key]}]" if key in units else key for key in keys]]
    rows: list[list[Cell]] = [*([] for _ in range(min(records) - 1 - len(head))), *head]
    for line, record in records.items():
        rows += [[] for _ in range(line - 1 - len(rows))]
        rows.append([record.get(key, "") for key in keys])
    return Sheet(name, rows, separator=" ")
