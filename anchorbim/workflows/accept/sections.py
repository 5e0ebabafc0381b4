"""Editing the TOML of a settings file, section by section.

Given a whole file, tomlkit moves tables of one name together, and takes long over thousands of rules.
"""

import re
import tomllib
from collections import defaultdict
from typing import Any

import tomlkit
from tomlkit.items import Array, Item

from anchorbim.support.patterns import regex

_HEADER = regex(r"""^[ \t]*\[\[[ \t]*["']?(rules|accepted)["']?[ \t]*\]\]""", re.MULTILINE)
_ONLY_A_COMMENT = regex(r"[ \t]*(#.*)?\n?")


class Sections:
    """A section begins at each `[[rules]]` and `[[accepted]]`. One that is not edited keeps its text."""

    def __init__(self, text: str) -> None:
        self._texts: list[str] = []
        self._by_name: dict[str, list[int]] = defaultdict(list)
        self._edited: dict[int, Any] = {}
        self._appended: list[str] = []
        self._inserted: dict[int, str] = defaultdict(str)
        start = 0
        for header in _HEADER.finditer(text):
            if not _ends_in_a_string(section := text[start : header.start()]):
                self._texts.append(section)
                self._by_name[header[1]].append(len(self._texts))
                start = header.start()
        self._texts.append(text[start:])

    def table(self, name: str, index: int) -> Any:
        """One of the list `name`, to edit."""
        if (listed := self.in_brackets(name)) is not None:
            return listed[index]
        return self._document(self._by_name[name][index])[name][0]

    def in_brackets(self, name: str) -> Array | None:
        """The list, if it is written as `name = [...]`. Such a list cannot go on under a header."""
        if self._by_name[name] or name not in self._texts[0]:
            return None
        listed = self._document(0).get(name)
        return listed if isinstance(listed, Array) else None

    def header(self, name: str, index: int) -> str:
        """The line on which one of the list begins, with its comment. Empty for a list in brackets."""
        return self._texts[self._by_name[name][index]].partition("\n")[0] if self._by_name[name] else ""

    def holder(self, key: str) -> Any:
        """The part of the file that has this top-level key, or else its first part, to edit."""
        parts = (index for index, text in enumerate(self._texts) if key in text and key in tomllib.loads(text))
        return self._document(next(parts, 0))

    def remove(self, name: str, index: int) -> None:
        """The others keep their indices, unless the list is in brackets. So remove the last one first."""
        if (listed := self.in_brackets(name)) is not None:
            del listed[index]
        else:
            del self._document(self._by_name[name][index])[name]

    def insert_after(self, name: str, index: int, table: str) -> None:
        self._inserted[self._by_name[name][index]] += f"\n{table}"

    def append(self, *tables: str) -> None:
        self._appended += tables

    def text(self) -> str:
        text = "".join(map(self._text, range(len(self._texts))))
        return "\n".join([text.removesuffix("\n") + "\n", *self._appended]) if self._appended else text

    def _text(self, index: int) -> str:
        if index not in self._edited and index not in self._inserted:
            return self._texts[index]
        body, comments = _without_last_comments(self._texts[index])
        if index in self._edited:
            body = tomlkit.dumps(self._edited[index])
        if not body.strip():
            return self._inserted[index].removeprefix("\n") + comments.lstrip("\n")
        return body.rstrip("\n") + "\n" + self._inserted[index] + comments

    def _document(self, index: int) -> Any:
        if index not in self._edited:
            self._edited[index] = tomlkit.parse(_without_last_comments(self._texts[index])[0])
        return self._edited[index]


def lines(table: dict[str, Any]) -> str:
    return "".join(f"{key} = {inline(value).as_string()}\n" for key, value in table.items())


def inline(value: Any) -> Item:
    """On one line. Whole numbers are written without decimals."""
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        for key, each in value.items():
            table.append(key, inline(each))
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(inline, value))
        return array
    item: Item = tomlkit.item(int(value) if isinstance(value, float) and value.is_integer() else value)
    return item


def _without_last_comments(section: str) -> tuple[str, str]:
    """The comments at the end of a section are mostly about the next, so nothing new may come between them."""
    rows = section.splitlines(keepends=True)
    end = len(rows)
    while end and _ONLY_A_COMMENT.fullmatch(rows[end - 1]) and not _ends_in_a_string("".join(rows[: end - 1])):
        end -= 1
    return "".join(rows[:end]), "".join(rows[end:])


def _ends_in_a_string(section: str) -> bool:
    """A line of a long string may look like a header."""
    if '"""' not in section and "'''" not in section:
        return False
    try:
        tomllib.loads(section)
    except tomllib.TOMLDecodeError:
        return True
    return False
