"""A settings file as text to change: its comments, encoding and line endings are kept."""

import codecs
import os
import re
import shutil
from dataclasses import dataclass
from itertools import chain, repeat
from pathlib import Path
from typing import Self

from anchorbim.errors import InputError
from anchorbim.resolve.settings import SETTINGS_FORMAT, Settings, parse_settings
from anchorbim.support.files import detect_encoding, read_bytes, replacing
from anchorbim.support.patterns import regex

_NEW_FILE = f"# Settings for `anchorbim check --settings`.\nformat = {SETTINGS_FORMAT}\n"
_DOS_END = "\x1a"
_LINE_END = regex(r"\r\n|\r|\n")


@dataclass(frozen=True)
class SettingsFile:
    """`before` and `after` are the byte-order mark and the DOS end of file, and `content` is what lies between."""

    path: Path
    content: str = _NEW_FILE
    encoding: str = "utf-8"
    before: str = ""
    after: str = ""

    @classmethod
    def read(cls, path: Path) -> Self:
        """Raises InputError unless the file is missing, blank or valid settings: nothing else is written over."""
        if not path.exists():
            if path.suffix.lower() != ".toml":
                raise InputError(f"--settings {path}: the name of a settings file ends in .toml")
            return cls(path)
        file = cls.holding(path, data := read_bytes(path))
        if file != cls(path):
            parse_settings(data, str(path))
        return file

    @classmethod
    def holding(cls, path: Path, data: bytes) -> Self:
        """The settings need not be valid."""
        encoding = _with_byte_order(detect_encoding(data), data)
        if not data.decode(encoding, "replace").strip("\ufeff\x1a \t\r\n"):
            return cls(path)
        whole = data.decode(encoding, "replace")
        content = whole.lstrip("\ufeff").rstrip(_DOS_END)
        before, _, after = whole.partition(content)
        return cls(path, content, encoding, before, after)

    @property
    def text(self) -> str:
        """With plain line feeds."""
        return _LINE_END.sub("\n", self.content)

    @property
    def settings(self) -> Settings:
        return parse_settings(self.text.encode("utf-8"), str(self.path))

    def encoded(self, text: str) -> bytes:
        """A letter that the encoding lacks can only be in a string or a comment of ours, and becomes an escape."""
        ends = _LINE_END.findall(self.content) or ["\n"]
        usual = max(dict.fromkeys(ends), key=ends.count)
        # The old lines come first and keep their own ends, since a file may mix them.
        line_ends = chain(ends, repeat(usual))
        text = re.sub("\n", lambda _: next(line_ends), _escaped(text) if self.encoding == "cp1252" else text)
        return (self.before + text + self.after).encode(self.encoding)

    def write(self, data: bytes) -> None:
        """Whole or not at all. A link stays a link, and the file keeps its permissions."""
        target = self.path.resolve() if self.path.is_symlink() else self.path
        with replacing(target) as scratch:
            with scratch.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                target.open("ab").close()  # a file that is read-only is not replaced
                shutil.copymode(target, scratch)


def _with_byte_order(encoding: str, data: bytes) -> str:
    """The codec that neither drops nor adds a byte-order mark."""
    if encoding in ("utf-16", "utf-32"):
        return f"{encoding}-{'le' if data.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return encoding.removesuffix("-sig")


def _escaped(text: str) -> str:
    return "".join(letter if letter.encode("cp1252", "ignore") else f"\\U{ord(letter):08X}" for letter in text)
