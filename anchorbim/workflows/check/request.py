"""What a check is asked to do. A request is plain data, so it can be sent to a worker."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any, Literal, Self

from anchorbim.errors import InputError
from anchorbim.records.assumed_code_page import document_findings
from anchorbim.records.findings import Finding
from anchorbim.records.result import InputFile
from anchorbim.resolve.settings import Settings, no_settings, parse_settings
from anchorbim.support.files import name_of, read_bytes
from anchorbim.workflows.inputs import described
from anchorbim.workflows.logo import with_logo

MODEL_ENDINGS = (".ifc", ".ifczip")
CHECKED_ENDING = ".checked.ifc"


@dataclass(frozen=True)
class NamedFile:
    """A file, and what reports call it. The name of an upload need not be that of its path."""

    path: Path
    name: str

    @classmethod
    def at(cls, path: Path | str) -> Self:
        return cls(Path(path), name_of(Path(path)))

    @property
    def checked_name(self) -> str:
        return PurePosixPath(self.name).stem + CHECKED_ENDING

    def described(self, role: Literal["loads", "catalog"]) -> InputFile:
        return described(self.name, role, read_bytes(self.path))


@dataclass(frozen=True)
class Request:
    """The models are one building. `product` to `load_options` are the options of `anchorbim check`."""

    models: tuple[NamedFile, ...]
    loads: tuple[NamedFile, ...] = ()
    catalogs: tuple[NamedFile, ...] = ()
    product: str | None = None
    concrete: str | None = None
    method: str | None = None
    joints: str | None = None
    plate: str | None = None
    load_options: dict[str, Any] = field(default_factory=dict)  # fields of LoadOptions; an empty one is not given
    only: tuple[str, ...] = ()  # GlobalIds or ids to report; the others still count as neighbours
    max_unpacked_mb: float | None = None
    jobs: int = 1  # processes that share the work
    settings: Settings = field(default_factory=no_settings)
    settings_file: InputFile | None = None
    settings_findings: tuple[Finding, ...] = ()

    def with_settings(self, file: NamedFile, *, allow_paths: bool = True) -> Self:
        """A copy with these settings, and with the load tables, catalogues and logo that they name."""
        data = read_bytes(file.path)
        settings = parse_settings(data, file.name, allow_paths=allow_paths)
        return self.with_parsed_settings(file, data, settings, allow_paths=allow_paths)

    def with_parsed_settings(
        self, file: NamedFile, data: bytes, settings: Settings, *, allow_paths: bool = True
    ) -> Self:
        """`data` are the bytes of `settings`, which need not be saved yet."""
        title_block = with_logo(settings.title_block, file.path.parent if allow_paths else None, file.name)
        return replace(
            self,
            settings=settings.model_copy(update={"title_block": title_block}),
            settings_file=described(file.name, "settings", data),
            settings_findings=document_findings(data, file.name),
            loads=(*_beside(file, "loads.files", settings.loads.files), *self.loads),
            catalogs=(*_beside(file, "catalogs", settings.catalogs), *self.catalogs),
        )

    def distinct(self) -> Self:
        """A copy that holds each file once, under a name of its own."""
        return replace(
            self,
            models=_distinct(self.models, by_stem=True),
            loads=_distinct(self.loads),
            catalogs=_distinct(self.catalogs),
        )

    @property
    def given_options(self) -> dict[str, tuple[str, ...]]:
        """Those that can change a result, each with its values."""
        named = {name: getattr(self, name) for name in ("product", "concrete", "method", "plate", "joints")}
        return {
            name: tuple(map(str, value)) if isinstance(value, list | tuple) else (str(value),)
            for name, value in (named | self.load_options).items()
            if value
        }

    @property
    def files(self) -> tuple[NamedFile, ...]:
        return (*self.models, *self.loads, *self.catalogs)


def build_request(
    models: Iterable[Path], loads: Iterable[Path], catalogs: Iterable[Path], settings: Path | None, **options: Any
) -> Request:
    """A request for files on this machine. `options` are further fields of Request."""
    request = Request(
        model_files(models), tuple(map(NamedFile.at, loads)), tuple(map(NamedFile.at, catalogs)), **options
    )
    return (request.with_settings(NamedFile.at(settings)) if settings else request).distinct()


def model_files(paths: Iterable[Path]) -> tuple[NamedFile, ...]:
    """A folder stands for the models in it. Windows shells leave wildcards to the program."""
    files: list[Path] = []
    for path in paths:
        if path.is_dir():
            files += _models_in(path)
        elif not path.exists() and (matches := _expanded(path)):
            files += matches
        else:
            files.append(path)
    return tuple(map(NamedFile.at, files))


def _expanded(path: Path) -> list[Path]:
    return sorted(path.parent.glob(path.name)) if {"*", "?"} & set(path.name) and "**" not in path.name else []


def _models_in(folder: Path) -> list[Path]:
    try:
        paths = sorted(folder.iterdir(), key=lambda path: (path.name.casefold(), path.name))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror or error}") from None
    # macOS leaves ._NAME beside each file on shared drives.
    models = [path for path in paths if path.suffix.lower() in MODEL_ENDINGS and not path.name.startswith("._")]
    our_copies = {path.stem + CHECKED_ENDING for path in models}
    models = [path for path in models if path.name not in our_copies and not path.is_dir()]
    if not models:
        raise InputError(f"{folder}: the folder holds no .ifc or .ifczip file")
    return models


def _beside(settings: NamedFile, key: str, entries: Sequence[str]) -> list[NamedFile]:
    files = [NamedFile.at(settings.path.parent / entry.replace("\\", "/")) for entry in entries]
    for file in files:
        if not file.path.is_file():
            raise InputError(f"{settings.name}: {key}: there is no file {file.path}")
    return files


def _distinct(files: Iterable[NamedFile], *, by_stem: bool = False) -> tuple[NamedFile, ...]:
    """The second model.ifc is called model-2.ifc. A model's stem names its output, on any file system."""

    def key(name: str) -> str:
        return (PurePosixPath(name).stem if by_stem else name).casefold()

    by_path: dict[Path, NamedFile] = {}
    for file in files:
        by_path.setdefault(file.path.resolve(), file)
    given = {key(file.name) for file in by_path.values()}
    named: dict[str, NamedFile] = {}
    for file in by_path.values():
        name, number, original = file.name, 1, PurePosixPath(file.name)
        while key(name) in named or (number > 1 and key(name) in given):
            number += 1
            name = f"{original.stem}-{number}{original.suffix}"
        named[key(name)] = replace(file, name=name)
    return tuple(named.values())
