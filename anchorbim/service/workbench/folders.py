"""Uploaded workbenches on disk. Each has a folder with the files that `check` would be given."""

import secrets
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from anchorbim.errors import InputError
from anchorbim.resolve.settings import SETTINGS_NAME, parse_settings
from anchorbim.service.job_input import Upload
from anchorbim.support.files import read_bytes, refusing
from anchorbim.support.patterns import regex
from anchorbim.workflows.workbench.project import named_files, plain_name

_ID = regex(r"[0-9a-f]{32}")
# What can be dropped in. Any other file is taken for a table in text, and named so.
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".ifc", ".ifczip", ".anl", ".s2k")
_ENDINGS = (*_TABLES, ".png", ".jpg", ".jpeg", ".svg")


class Folder:
    """`files` has the settings and what they name. What lies in `dropped` does not count yet."""

    def __init__(self, path: Path) -> None:
        self.path, self.id = path, path.name
        self.models, self.files, self.dropped = path / "models", path / "files", path / "dropped"
        self.settings = self.files / SETTINGS_NAME

    @property
    def model_files(self) -> list[Path]:
        """In the order of their upload, since the first model gives the building its coordinates."""
        return [file for place in sorted(self.models.iterdir()) for file in place.iterdir()]

    def add_model(self, name: str) -> Path:
        """Where it is to be put."""
        place = self.models / f"{len(self.model_files):03}"
        names = {file.name.casefold() for file in self.model_files}
        place.mkdir()
        stem, dot, ending = plain_name(name).partition(".")
        numbered = (f"{stem}{f'-{number}' * (number > 1)}{dot}{ending}" for number in count(1))
        return place / next(each for each in numbered if each.casefold() not in names)

    def fill(self, uploads: Iterable[Upload]) -> None:
        """From the files of a form, which lie in `path`. A table counts at once only if the settings name it."""
        for upload in uploads:
            if upload.role == "loads":
                drop(self.path / upload.stored, upload.name, self.dropped)
            else:
                target = self.add_model(upload.name) if upload.role == "models" else self.settings
                (self.path / upload.stored).replace(target)
        if not self.model_files:
            raise InputError("models: is missing; send one or more IFC files in this field")
        with suppress(InputError):  # the workbench says what is wrong with them
            named = named_files(parse_settings(read_bytes(self.settings), SETTINGS_NAME))
            for file in [file for file in self.dropped.iterdir() if file.name in named]:
                file.replace(self.files / file.name)


def drop(source: Path, name: str, folder: Path) -> str:
    """Move a load table or a logo into the folder, and give its name there."""
    name = plain_name(name)
    name += "" if name.lower().endswith(_ENDINGS) else ".txt"
    source.replace(folder / name)
    return name


class Folders:
    def __init__(self, root: Path) -> None:
        self.root = root.absolute()

    def all(self) -> list[Folder]:
        """The last used first."""
        paths = [path for path in self.root.glob("*") if _ID.fullmatch(path.name)]
        return [Folder(path) for path in sorted(paths, key=_last_used, reverse=True)]

    def find(self, id: str) -> Folder | None:
        """Finding it counts as using it."""
        if not (_ID.fullmatch(id) and (self.root / id / "models").is_dir()):
            return None
        with suppress(OSError):
            (self.root / id).touch()
        return Folder(self.root / id)

    def new(self) -> Folder:
        folder = Folder(self.root / secrets.token_hex(16))
        with refusing("no folder can be made for the workbench"):
            self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
            for path in (folder.path, folder.models, folder.files, folder.dropped):
                path.mkdir()
        return folder

    def unused_for(self, seconds: float) -> list[Folder]:
        return [folder for folder in self.all() if _last_used(folder.path) < time.time() - seconds]


def remove(folder: Folder) -> None:
    shutil.rmtree(folder.path, ignore_errors=True)


def _last_used(path: Path) -> float:
    with suppress(OSError):
        return path.stat().st_mtime
    return 0
