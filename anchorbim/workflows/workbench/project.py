"""The files of a workbench. Only the settings are ever written, and only if nobody else has changed them."""

import filecmp
import hashlib
import re
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from anchorbim.errors import ChangedError, InputError
from anchorbim.resolve.settings import Settings
from anchorbim.support.files import read_bytes, refusing, replacing
from anchorbim.support.patterns import regex
from anchorbim.workflows.accept.settings_file import SettingsFile
from anchorbim.workflows.check.request import NamedFile, Request, build_request

_NOT_IN_A_NAME = regex(r'[<>:"/\\|?*\x00-\x1f]|^[.\-]|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.IGNORECASE)
_LONGEST_STEM = 50  # letters, of up to four bytes each

Stamps = list[tuple[str, int, int]]


@dataclass(frozen=True)
class Project:
    """The arguments of `anchorbim check`. The settings of an `uploaded` project may name only the files beside them."""

    models: tuple[Path, ...]
    settings: Path
    loads: tuple[Path, ...] = ()
    catalogs: tuple[Path, ...] = ()
    max_unpacked_mb: float | None = None
    uploaded: bool = False

    def saved(self) -> bytes | None:
        """The settings as they are on disk."""
        return read_bytes(self.settings) if self.settings.exists() else None

    def save(self, data: bytes | None, expected: bytes | None) -> None:
        if self.saved() != expected:
            raise ChangedError(f"{self.settings.name} was changed meanwhile, and is left as it is.")
        if data is not None:
            SettingsFile(self.settings).write(data)
            return
        with refusing(f"{self.settings}: cannot be removed"):
            self.settings.unlink(missing_ok=True)

    def bare_request(self) -> Request:
        return build_request(self.models, self.loads, self.catalogs, None, max_unpacked_mb=self.max_unpacked_mb)

    def request(self, data: bytes | None, settings: Settings) -> Request:
        """What `check` is asked if the file holds `data`, which reads as `settings`."""
        if data is None:
            return self.bare_request()
        if self.uploaded:
            self.require_own_files(settings, ())
        return self.bare_request().with_parsed_settings(NamedFile.at(self.settings), data, settings).distinct()

    def require_own_files(self, settings: Settings, known: Iterable[str]) -> None:
        """What comes from a browser may name only the files that are `known`, or that lie beside the settings."""
        for name in set(named_files(settings)).difference(known):
            if name in settings.catalogs or not self._lies_beside(name):
                raise self._not_ours(name)

    def beside_settings(self, name: str) -> Path:
        """A file that the saved settings name."""
        if self.uploaded and not self._lies_beside(name):
            raise self._not_ours(name)
        return self.settings.parent / name.replace("\\", "/")

    def _lies_beside(self, name: str) -> bool:
        return any(path.name == name for path in self.settings.parent.glob("*"))

    def _not_ours(self, name: str) -> InputError:
        advice = "drop that file in, or remove its name" if self.uploaded else "name it with a text editor"
        return InputError(f"{self.settings.name}: {name!r} is not one of this project's files; {advice}")

    def take_in(self, source: Path) -> str:
        """Copy a load table to the settings, and give its name there. No file is replaced."""
        for number in count(1):
            target = self.settings.with_name(source.name if number == 1 else f"{source.stem}-{number}{source.suffix}")
            if not target.exists() and target != self.settings:
                with replacing(target) as scratch:
                    shutil.copyfile(source, scratch)
                break
            if target.is_file() and filecmp.cmp(source, target, shallow=False):
                break
        return target.name

    def command(self, has_settings: bool) -> list[str]:
        """The words after `anchorbim` that give the same report. Uploaded files are named as they are downloaded."""
        options = [("--loads", path) for path in self.loads] + [("--settings", self.settings)] * has_settings
        options += [("--catalog", path) for path in self.catalogs]
        words: list[str | Path] = ["check", *self.models, *(word for option in options for word in option)]
        return [word.name if self.uploaded and isinstance(word, Path) else str(word) for word in words]


def named_files(settings: Settings) -> list[str]:
    logo = settings.title_block.logo_path if settings.title_block else None
    return [*settings.loads.files, *settings.catalogs, *([logo] if logo else [])]


def plain_name(name: str) -> str:
    """A name that a client gave, as one that any file system takes."""
    stem, dot, ending = _NOT_IN_A_NAME.sub("_", name.strip()).rpartition(".")
    return (f"{stem[:_LONGEST_STEM]}{dot}{ending[:10]}" if dot else ending[:_LONGEST_STEM]).rstrip(". ") or "_"


def stamps(paths: Iterable[Path]) -> Stamps:
    """They change when a file does."""
    found = []
    for path in paths:
        try:
            status = path.stat()
            found.append((str(path), status.st_mtime_ns, status.st_size))
        except (OSError, ValueError):
            found.append((str(path), 0, 0))
    return found


def revision(data: bytes | None, others: Stamps) -> str:
    return hashlib.sha256(repr((data, others)).encode()).hexdigest()[:16]
