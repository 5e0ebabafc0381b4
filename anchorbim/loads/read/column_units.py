"""The unit of each column: from its header, else from the options, else our own."""

import re
from collections.abc import Sequence

from anchorbim.errors import InputError
from anchorbim.loads.read.blocks import Block
from anchorbim.loads.read.headers import DIMENSIONS, Column, Header
from anchorbim.loads.read.sheet import text_of
from anchorbim.loads.read.unit_words import length_unit_in, load_size, load_units_in
from anchorbim.loads.table import Remark
from anchorbim.records import units
from anchorbim.records.load_options import LoadOptions
from anchorbim.records.wording import SHOWN, listed
from anchorbim.support.patterns import regex

# A header's unit that the options may explain: a ton, or a word in another alphabet.
_EXPLAINABLE = regex(r"tons?(?:[-·.* ]?(?:m|ft|in))?|[^\x00-\u036f]+(?:[-·.* ][^\x00-\u036f]+)?", re.IGNORECASE)


def stated_unit(options: LoadOptions, dimension: units.Dimension) -> str | None:
    unit = {"force": options.force_unit, "moment": options.moment_unit, "length": options.length_unit}[dimension]
    if unit is not None and units.size(unit, dimension) is None:
        raise InputError(f"--{dimension}-unit: {unit!r} is no unit of {dimension}; use {units.EXAMPLES[dimension]}")
    return unit


def unit_sizes(
    block: Block, header: Header, options: LoadOptions, plain: bool, remarks: Sequence[Remark] = ()
) -> tuple[dict[str, float], str]:
    """The size of each column's unit by role, and the units in words. Only a `plain` table has default units."""
    columns = [header.columns[role] for role in DIMENSIONS if role in header.columns]
    known = {column.role: unit for column in columns if (unit := _known_unit(block, column, options))}
    sizes, words = {}, []
    for column in columns:
        dimension = DIMENSIONS[column.role]
        unit = known.get(column.role) or units.OWN_UNITS[dimension]
        if column.role not in known:
            foreign = _foreign_unit(block, header, column, known, remarks)
            if foreign or not plain:
                doubt = f", and the table also speaks of {foreign}" if foreign else ""
                advice = f"add it to the header, or give --{dimension}-unit"
                raise InputError(f"{block.sheet.name}: column {column} states no unit{doubt}; {advice}")
        sizes[column.role] = units.size(unit, dimension) or 1
        words.append(unit + ("" if unit == column.unit else " (as given)" if column.role in known else " (by default)"))
    return sizes, listed(words, SHOWN)


def _known_unit(block: Block, column: Column, options: LoadOptions) -> str | None:
    dimension = DIMENSIONS[column.role]
    if units.size(column.unit, dimension):
        return column.unit
    explainable = _EXPLAINABLE.fullmatch(column.unit) and not units.dimension_of(column.unit)
    given = stated_unit(options, dimension)
    if column.unit and not (explainable and given):
        advice = f"use {units.EXAMPLES[dimension]}" + (f", or give --{dimension}-unit" if explainable else "")
        raise InputError(
            f"{block.sheet.name}, column {column}: {column.unit!r} is no unit of {dimension} that is known; {advice}"
        )
    return given


def _foreign_unit(
    block: Block, header: Header, column: Column, known: dict[str, str], remarks: Sequence[Remark]
) -> str | None:
    """Another unit than ours, which makes the default doubtful for this column."""
    is_length = DIMENSIONS[column.role] == "length"
    if all(text_of(cell) in ("", "0") for _, cells in block.body for cell in cells[column.index : column.index + 1]):
        known = {role: unit for role, unit in known.items() if header.columns[role].unit}  # zero is zero in any unit
    for role, unit in known.items():
        if (DIMENSIONS[role] == "length") == is_length and units.size(unit, DIMENSIONS[role]) != 1:
            return unit
    texts = dict.fromkeys(remark.text for remark in remarks if remark.scope != "load header")
    if is_length:
        return next(filter(None, map(length_unit_in, texts)), None)
    words = [word for text in texts if text not in ("T", "K") for word in load_units_in(text)]
    for other in header.others:
        if other.word in ("unit", "units", "einheit"):
            cells = {text_of(cell) for _, row in block.body for cell in row[other.index : other.index + 1]} - {""}
            words += [
                word for cell in sorted(cells) for word in re.split(r"[,;/]", cell) if units.size(word, "length") != 1
            ]
    return next((word for word in words if (load_size(word) or ("force", 0))[1] != 1), None)
