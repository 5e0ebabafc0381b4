"""Text files as grids: CSV and its relatives in any usual encoding."""

import codecs
import csv
import io
import re
from functools import cache
from itertools import islice

from anchorbim.errors import InputError
from anchorbim.loads.read.headers import Vocabulary
from anchorbim.loads.read.sheet import Cell, Sheet
from anchorbim.support import files
from anchorbim.support.code_pages import WESTERN, decode_legacy, utf8_with_stray_bytes
from anchorbim.support.patterns import regex

_SEPARATORS = "\t;,|"
_INVISIBLE = regex("[\u200b\u200e\u200f\u2060\ufeff\x1a]")
_LINES_SAMPLED = 200


def decode(data: bytes, name: str, encoding: str | None) -> tuple[str, str | None]:
    """The text with "\\n" for every line end, and its code page if that had to be assumed.

    A stated encoding counts only where the bytes prove none.
    """
    code_page: str | None
    may_be_mixed = data.startswith(codecs.BOM_UTF8) or (files.needs_code_page(data) and not encoding)
    if may_be_mixed and (mixed := utf8_with_stray_bytes(data)):
        text, code_page = mixed, f"utf-8 mixed with {WESTERN}"
    elif files.needs_code_page(data):
        text, code_page = decode_legacy(data, name, encoding)
    else:
        text, code_page = files.decode(data, name), None
    if "\0" in text:
        raise InputError(f"{name}: is not a load table; give a CSV, TSV, xlsx or IFC file")
    return _INVISIBLE.sub("", text).replace("\r\n", "\n").replace("\r", "\n"), None if encoding else code_page


def read_delimited(text: str, name: str, vocabulary: Vocabulary) -> Sheet:
    separator = _separator(text, vocabulary)
    if '" ' in text:
        text = re.sub(rf'" +(?=[{separator}\n]|\Z)', '"', text)
    rows: list[list[Cell]] = []
    # Strict, because an open quotation mark would swallow the rows after it.
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            rows.append([*map(str.strip, row)])
    except csv.Error as error:
        raise InputError(f"{name}, row {len(rows) + 1}: a quotation mark is not closed properly ({error})") from None
    return Sheet(name, rows, separator)


def _separator(text: str, vocabulary: Vocabulary) -> str:
    """The one that splits most headers out of one of the first lines, and among equals the commonest."""
    lines = [line[:5000] for line in islice(io.StringIO(text[:1_000_000]), _LINES_SAMPLED)]
    counts = {separator: "".join(lines).count(separator) for separator in _SEPARATORS}
    candidates = [separator for separator, count in counts.items() if count]
    if len(candidates) < 2:
        return max(counts, key=counts.__getitem__)
    knows = cache(vocabulary.knows)

    def fitness(separator: str) -> tuple[int, int]:
        known = (sum(knows(cell.strip(' "\n')) for cell in line.split(separator)) for line in lines)
        return max(known), counts[separator]

    return max(candidates, key=fitness)
