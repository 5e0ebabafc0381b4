"""From a file's bytes to ifcopenshell's entities, by way of a mended copy that only the parser sees."""

import codecs
import re
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import ifcopenshell

from anchorbim.errors import InputError
from anchorbim.ifc.step import data_section
from anchorbim.support import files
from anchorbim.support.files import refusing
from anchorbim.support.patterns import regex

_FLAGS = re.DOTALL | re.IGNORECASE
_START = regex(data_section.GAP + rb"ISO-10303-21\s*;", _FLAGS)
_DATA = regex(rb"ENDSEC\s*;" + data_section.GAP + rb"DATA\s*(?:\([^;]*\)\s*)?;", _FLAGS)
_SCHEMA = regex(rb"FILE_SCHEMA\s*\(\s*\(\s*'\s*([^']{0,80})'", _FLAGS)
_RECORD_OR_COMMENT = regex(rb"(#\d+\s*=)|" + data_section.COMMENT, re.DOTALL)
_SCHEMA_FAMILIES = (
    (regex(r"IFC2X3(?:_\w+)?"), "IFC2X3"),
    (regex(r"IFC4(?:X0)?(?:_\w+)?"), "IFC4"),
    (regex(r"IFC4[X.][123]\w*"), "IFC4X3_ADD2"),
)
# IFC4X3 dropped these subclasses, which its drafts still had. They add no attribute to their parents.
_DROPPED_SUBCLASS = regex(
    rb"(=\s*)IFC(?:(BEAM|COLUMN|DOOR|MEMBER|PLATE|SLAB|WINDOW)STANDARD|(SLAB|WALL)ELEMENTED|(OPENING)STANDARD)CASE",
    re.IGNORECASE,
)
# How C runtimes print NaN and infinity. The parser gives up on the whole file at the first one.
_NOT_A_NUMBER = regex(rb"(?<=[(,])\s*[+-]?\d\.#[A-Z]+\d*(?:E[+-]?\d+)?(?=\s*[,)])", re.IGNORECASE)
_HEADER = (
    b"ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
    b"FILE_SCHEMA(('%s'));ENDSEC;DATA;"
)


@dataclass(frozen=True)
class Text:
    """A file's own text. Its records stand between `data_start` and `data_end`."""

    content: bytes = field(repr=False)
    data_start: int
    data_end: int


@dataclass(frozen=True)
class Parsed:
    text: Text
    file: ifcopenshell.file
    declared_schema: str
    copy: bytes = field(repr=False)  # what the offsets in `log` refer to; it has the lines of the original
    log: list[str]
    illegible: list[data_section.Span]  # of the original, and left out of the copy
    malformed: list[data_section.Span]  # of the original, and mended in the copy
    records: int  # in the copy
    guessed_code_page: bool


def parse(data: bytes, name: str) -> Parsed:
    content = _as_ascii_superset(data, name)
    data_start = _data_start(content, name)
    declared, schema = _schema(content[:data_start], name)
    spans = list(data_section.scan(content, data_start))
    _require_whole(content, spans, name)
    copy = _mended_copy(content, data_start, spans, schema)
    if schema == "IFC4X3_ADD2" and declared != schema:
        copy = _DROPPED_SUBCLASS.sub(_parent_class, copy)
    file, log = _open(copy, name)
    if file is None:
        copy = _NOT_A_NUMBER.sub(b"NOT_A_NUMBER", copy)  # an unknown word is only logged
        file, log = _open(copy, name)
    if file is None:
        raise InputError(f"{name}: {_syntax_error(copy, log)}; export the model again")
    return Parsed(
        text=Text(content, data_start, spans[-1].start),
        file=file,
        declared_schema=declared,
        copy=copy,
        log=log,
        illegible=[span for span in spans if span.kind == "illegible"],
        malformed=[span for span in spans if span.kind == "malformed"],
        records=sum(span.records for span in spans),
        guessed_code_page=any(span.mended and not files.is_utf8(content[span.start : span.end]) for span in spans),
    )


def logged_offset(message: str) -> int | None:
    match = re.search(r" at offset (\d+)", message)
    return int(match[1]) if match else None


def line_at(text: bytes, offset: int) -> int:
    return text.count(b"\n", 0, offset) + 1


def _as_ascii_superset(data: bytes, name: str) -> bytes:
    """The bytes without a byte-order mark. Only UTF-16 and UTF-32 are converted, to UTF-8."""
    encoding = files.detect_encoding(data[:400])
    if encoding.startswith(("utf-16", "utf-32")):
        try:
            # A file that is cut within a character is reported as truncated later.
            data = codecs.getincrementaldecoder(encoding)().decode(data).encode("utf-8")
        except UnicodeError:
            raise InputError(f"{name}: is not an IFC file, or its {encoding.upper()} text is damaged") from None
    return data.removeprefix(codecs.BOM_UTF8)


def _data_start(content: bytes, name: str) -> int:
    if not content or content.isspace():
        raise InputError(f"{name}: is empty")
    if not _START.match(content):
        head = content[:2000].lstrip().lower()
        if head.startswith(b"<") and (b"ifc" in head or b"iso_10303_28" in head) and b"<html" not in head:
            raise InputError(f"{name}: is ifcXML, which is not read; export the model as .ifc or .ifczip")
        raise InputError(f"{name}: is not an IFC file: it does not begin with ISO-10303-21;")
    if not (data := _DATA.search(content)):
        raise InputError(f"{name}: is truncated or damaged: it has no DATA section; export or copy it again")
    return data.end()


def _schema(header: bytes, name: str) -> tuple[str, str]:
    """The schema that the header declares, and the one that it is read with."""
    if not (match := _SCHEMA.search(data_section.mend_strings(header)) or _SCHEMA.search(header)):
        raise InputError(f"{name}: its header names no schema (FILE_SCHEMA); export the model again")
    declared = match[1].decode("ascii", "replace").strip().upper()
    for family, schema in _SCHEMA_FAMILIES:
        if family.fullmatch(declared):
            return declared, schema
    what = "is too old or too new" if declared.startswith("IFC") else "is not IFC"
    raise InputError(f"{name}: its schema {declared!r} {what}; export the model as IFC2X3, IFC4 or IFC4X3")


def _require_whole(content: bytes, spans: list[data_section.Span], name: str) -> None:
    if not spans or spans[-1].kind != "end":
        line = line_at(content, len(content.rstrip()))
        raise InputError(
            f"{name}: is truncated: it stops at line {line} without ENDSEC; END-ISO-10303-21; export or copy it again"
        )
    if more := next((match for match in _RECORD_OR_COMMENT.finditer(content, spans[-1].end) if match[1]), None):
        line = line_at(content, more.start())
        raise InputError(f"{name}: line {line}: entities follow the end of the model; give each model as its own file")
    if not any(span.records for span in spans):
        raise InputError(f"{name}: holds no entities")


def _mended_copy(content: bytes, data_start: int, spans: list[data_section.Span], schema: str) -> bytes:
    """The header is replaced: exporters put anything there, and nothing in it bears on a check."""
    view = memoryview(content)
    parts: list[bytes | memoryview] = [_HEADER % schema.encode(), b"\n" * content.count(b"\n", 0, data_start)]
    position = data_start
    for span in spans:
        if span.kind != "sound":
            lines_lost = content.count(b"\n", span.start, span.end) - span.mended.count(b"\n")
            parts += view[position : span.start], span.mended, b"\n" * lines_lost
            position = span.end
    return b"".join([*parts, b"ENDSEC;END-ISO-10303-21;\n"])


def _parent_class(match: re.Match[bytes]) -> bytes:
    return match[1] + b"IFC" + (match[2] or match[3] or b"OPENINGELEMENT")


def _open(copy: bytes, name: str) -> tuple[ifcopenshell.file | None, list[str]]:
    # The global log would carry messages over from other files, and only a file on disk can have its own.
    logger = ifcopenshell.logger()
    logger.output_format(logger.FMT_INMEMORY)
    file = None
    try:
        with (
            refusing(f"{name}: cannot be copied to the temporary folder"),
            tempfile.TemporaryDirectory(prefix="anchorbim-", ignore_cleanup_errors=True) as folder,
        ):
            path = Path(folder, "model.ifc")
            path.write_bytes(copy)
            file = ifcopenshell.open(path, logger=logger)
            file.logger = logger  # the C++ file goes on using it, but does not own it
    except (ifcopenshell.Error, RuntimeError):
        pass  # the log says why
    log = [entry.message for entry in logger if entry.severity >= logger.LOG_WARNING]
    logger.clear()
    return file, log


def _syntax_error(copy: bytes, log: list[str]) -> str:
    offset = logged_offset(log[-1]) if log else None
    if offset is None:
        return "is damaged beyond reading"
    return f"line {line_at(copy, offset)}: syntax error at {copy[offset : offset + 20].decode('ascii', 'replace')!r}"
