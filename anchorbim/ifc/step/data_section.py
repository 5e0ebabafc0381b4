"""Where the records of a STEP file's data section are, and which of them are damaged.

ifcopenshell skips some damage without a word, taking the next entity with it. So the text is read here first,
by regular expressions that cover hundreds of sound records in one step.
"""

import re
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from anchorbim.ifc.step import step_strings
from anchorbim.support.patterns import regex

COMMENT = rb"/\*.*?\*/"
GAP = rb"\s*+(?>" + COMMENT + rb"\s*+)*+"

_HEAD = rb"#\d++\s*+=\s*+[A-Za-z]"
_SOUND_STRING = rb"'[ -&(-\[\]-~]*+(?:(?:''|" + step_strings.ESCAPE + rb")[ -&(-\[\]-~]*+)*'(?=\s*+[,)])"
_BETWEEN_STRINGS = rb'[#-$(-.0-9A-Za-z_"\s]*+'
_SOUND = _HEAD + _BETWEEN_STRINGS + rb"(?:" + _SOUND_STRING + _BETWEEN_STRINGS + rb")*(?<=\));"
_RUNS = [(count, regex(rb"(?>%s%s){%d}" % (GAP, _SOUND, count), re.DOTALL)) for count in (256, 16, 1)]
_ONE_SOUND = regex(GAP + rb"(?=#(\d+))(" + _SOUND + rb")", re.DOTALL)
_GAP = regex(GAP, re.DOTALL)

# A string that runs into a line which starts a record has lost its closing quote.
_ANY_STRING = rb"'(?>[^'\n]++|''|\n(?!\s*#\d+\s*=))*+'"
_LEGIBLE = regex(_HEAD + rb"(?>[^';=/]++|%s(?=%s[,)])|(?>%s))*+;" % (_ANY_STRING, GAP, COMMENT), re.DOTALL)
_STRING_OR_COMMENT = regex(rb"(%s)|%s" % (_ANY_STRING, COMMENT), re.DOTALL)
_STRING_WITH_APOSTROPHES = regex(rb"(?<=[(,])\s*'(.*?)'(?=\s*[,)])")
_NEXT_RECORD = regex(rb"#\d+\s*=|(?i:ENDSEC\s*;)")
_NEXT_SECTION = regex(rb"ENDSEC\s*;" + GAP + rb"DATA\s*(?:\([^;]*\)\s*)?;", re.DOTALL | re.IGNORECASE)
_END = regex(rb"ENDSEC\s*;" + GAP + rb"END-ISO-10303-21", re.DOTALL | re.IGNORECASE)
_ID = regex(rb"#0*+(\d++)\s*+=")
_IDENTITY = regex(rb"#(\d{1,18})\s*=\s*(\w*)")


class Span(NamedTuple):
    """A run of sound records, or one stretch of something else.

    An `odd` record is sound once its strings and comments are `mended`; a `malformed` one also had an apostrophe
    that was not doubled, or no semicolon. A `seam` stands between two data sections, and `end` closes the file.
    """

    kind: Literal["sound", "odd", "malformed", "illegible", "seam", "end"]
    start: int
    end: int
    records: int = 0
    mended: bytes = b""


def scan(text: bytes, position: int) -> Iterator[Span]:
    """The spans from the start of the data on. The last one is `end`, unless the file is cut short."""
    while True:
        for count, run in _RUNS:
            while match := run.match(text, position):
                yield Span("sound", position, match.end(), count)
                position = match.end()
        if gap := _GAP.match(text, position):
            position = gap.end()
        if position == len(text):
            return
        if match := _END.match(text, position):
            yield Span("end", position, match.end())
            return
        span = _irregular(text, position)
        yield span
        position = span.end


def locate(text: bytes, data_start: int, ids: Collection[int]) -> Iterator[tuple[int, int, int]]:
    """The id, start and end of each of these records, in the order of the text."""
    digits = {b"%d" % number for number in ids}
    for span in scan(text, data_start):
        if span.kind == "sound":
            if digits.isdisjoint(_ID.findall(text, span.start, span.end)):
                continue
            for match in _ONE_SOUND.finditer(text, span.start, span.end):
                if int(match[1]) in ids:
                    yield int(match[1]), *match.span(2)
        elif span.mended and (number := identity(text, span.start)[0]) in ids:
            yield number, span.start, span.end


def identity(text: bytes, start: int) -> tuple[int, str]:
    """The id and class of the record that starts here; 0 and "" if none does."""
    match = _IDENTITY.match(text, start)
    return (int(match[1]), match[2].decode().upper()) if match else (0, "")


def mend_strings(text: bytes) -> bytes:
    """The text without comments and with sound strings."""
    return _STRING_OR_COMMENT.sub(lambda match: b"'%s'" % step_strings.mend(match[1][1:-1]) if match[1] else b"", text)


def _irregular(text: bytes, start: int) -> Span:
    if match := _NEXT_SECTION.match(text, start):
        return Span("seam", start, match.end())
    if (match := _LEGIBLE.match(text, start)) and (mended := _mend_record(match[0])):
        return Span("odd", start, match.end(), 1, mended)
    following = _NEXT_RECORD.search(text, start + 1)
    record = text[start : following.start() if following else len(text)].rstrip()
    doubled = _STRING_WITH_APOSTROPHES.sub(lambda match: b"'%s'" % re.sub(rb"''?", b"''", match[1]), record)
    if mended := _mend_record(doubled):
        return Span("malformed", start, start + len(record), 1, mended)
    return Span("illegible", start, start + len(record))


def _mend_record(record: bytes) -> bytes | None:
    mended = mend_strings(record).removesuffix(b";").rstrip() + b";"
    return mended if _ONE_SOUND.fullmatch(mended) else None
