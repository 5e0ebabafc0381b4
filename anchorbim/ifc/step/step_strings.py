"""Strings of the STEP text format (ISO 10303-21): writing them, and mending those that exporters get wrong."""

import re

from anchorbim.support.files import is_utf8
from anchorbim.support.patterns import regex

# The escapes that ifcopenshell reads correctly. It drops UTF-16 surrogates and stumbles over \S\'.
ESCAPE = (
    rb"\\(?:\\|S\\[ -&(-~]|P[A-I]\\|X\\[0-9A-F]{2}"
    rb"|X2\\(?:(?!D[89A-F])[0-9A-F]{4})+\\X0\\|X4\\(?:00(?:0[0-9A-F]|10)[0-9A-F]{4})+\\X0\\)"
)

_UNPRINTABLE = regex(r"[\ud800-\udfff\x00]|([^ -~\x00\ud800-\udfff\U00010000-\U0010ffff]+)|[\U00010000-\U0010ffff]+")
_TO_MEND = regex(
    rf"(?P<sound>{ESCAPE.decode()})"
    r"|\\[Xx]2\\(?P<utf16>(?:[0-9A-Fa-f]{4})*)\\[Xx]0\\"
    r"|\\[Xx]\\(?P<latin1>[0-9A-Fa-f]{2})"
    r"|(?P<section>\\S\\'')"
    r"|\\|[^ -~]+"
)


def quote(text: str) -> str:
    """Any text as a string literal in plain ASCII."""
    return f"'{_escape(text)}'"


def mend(content: bytes) -> bytes:
    """What stands between a literal's quotes, with raw characters, bare backslashes and odd escapes put right."""
    text = content.decode("utf-8" if is_utf8(content) else "cp1252", "replace")
    # A line break is no part of a string: writers may wrap lines anywhere.
    return _TO_MEND.sub(_mended, text.replace("\r", "").replace("\n", "")).encode("ascii")


def _mended(match: re.Match[str]) -> str:
    if match["sound"]:
        return match[0]
    if match["utf16"] is not None:
        return _escape(bytes.fromhex(match["utf16"]).decode("utf-16-be", "replace"))
    if match["latin1"]:
        return _escape(chr(int(match["latin1"], 16)))
    return _escape("§" if match["section"] else match[0])


def _escape(text: str) -> str:
    text = text.replace("\\", "\\\\").replace("'", "''")
    return text if text.isascii() and text.isprintable() else _UNPRINTABLE.sub(_hexadecimal, text)


def _hexadecimal(match: re.Match[str]) -> str:
    run = match[0]
    if match[1]:
        return f"\\X2\\{run.encode('utf-16-be').hex().upper()}\\X0\\"
    if run[0] > "\uffff":
        return f"\\X4\\{run.encode('utf-32-be').hex().upper()}\\X0\\"
    return "\\X2\\FFFD\\X0\\"
