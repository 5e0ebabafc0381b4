"""JSON and TOML as people save them, read into plain data."""

import json
import re
import tomllib
from contextlib import suppress
from typing import Any

from anchorbim.errors import InputError
from anchorbim.support.code_pages import WESTERN, decode_legacy, looks_garbled
from anchorbim.support.files import decode, needs_code_page
from anchorbim.support.patterns import regex

_JSON_START = regex(r"\s*(\{|\[\s*[{\]])")
_OWN_CODE_PAGE = regex(rb"\s*#[^\r\n]*?coding\s*[:=]\s*[\"']?([-\w]+)")
_CODE_PAGE_OF_TABLES = regex(rb"(?:^|[{,\r])[ \t]*(?:loads\.)?encoding\s*=\s*[\"']([-\w]+)", re.MULTILINE)
_HALF_OF_A_PAIR = regex(r"\\u[dD][89a-fA-F]")


def parse_document(data: bytes, name: str) -> Any:
    """JSON or TOML, by the name's ending or else by how the text begins."""
    text = _text(data, name)
    ending = name.lower().rpartition(".")[2]
    is_json = ending == "json" or (ending != "toml" and _JSON_START.match(text))
    return _json(text, name) if is_json else _toml(text, name)


def parse_json(data: bytes, name: str) -> Any:
    return _json(_text(data, name), name)


def parse_toml(data: bytes, name: str) -> dict[str, Any]:
    return _toml(_text(data, name), name)


def document_text(data: bytes, name: str) -> tuple[str, str | None]:
    """The text, and its code page if that had to be assumed."""
    if not needs_code_page(data):
        return decode(data, name), None
    if own := _OWN_CODE_PAGE.match(data):
        with suppress(InputError):  # the comment may only happen to read like a code page
            return decode_legacy(data, name, own[1].decode())[0], None
    # Settings are mostly saved on the same machine as the load tables whose code page they state.
    if of_tables := _CODE_PAGE_OF_TABLES.search(data):
        with suppress(InputError):
            text, code_page = decode_legacy(data, name, of_tables[1].decode())
            if not looks_garbled(text) and of_tables[0].decode() in text:
                return text, code_page
    return decode(data, name), WESTERN


def _text(data: bytes, name: str) -> str:
    text = document_text(data, name)[0].lstrip("\ufeff").rstrip("\x1a")  # a second byte-order mark; the DOS end of file
    if not text.strip():
        raise InputError(f"{name}: the file is empty")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _json(text: str, name: str) -> Any:
    try:
        document = json.loads(text, object_pairs_hook=_without_duplicates)
        if _HALF_OF_A_PAIR.search(text):
            json.dumps(document, ensure_ascii=False).encode("utf-8")
    except json.JSONDecodeError as error:
        raise InputError(f"{name}: line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except UnicodeEncodeError:
        raise InputError(f"{name}: a \\u escape is only half of a character") from None
    except RecursionError:
        raise InputError(f"{name}: nested too deeply") from None
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    return document


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            owner = next((f" of {text!r}" for label, text in pairs if label in ("id", "name")), "")
            raise ValueError(f"the key {key!r}{owner} is given twice")
        table[key] = value
    return table


def _toml(text: str, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text + "\n")  # so that a fault on the last line has a number
    except ValueError as error:
        raise InputError(f"{name}: not valid TOML: {error}{_toml_hint(text, str(error))}") from None
    except RecursionError:
        raise InputError(f"{name}: nested too deeply") from None


def _toml_hint(text: str, message: str) -> str:
    place = re.search(r"at line (\d+)", message)
    line = f"{text}\n".split("\n")[int(place[1]) - 1].strip() if place else text.strip().rpartition("\n")[2]
    if "overwrite" in message or "twice" in message:
        return f": {line!r:.80} is given twice"
    if "\\" in line:
        return f": {line!r:.80}; write a path with / or in 'single quotes'"
    return f": {line!r:.80}"
