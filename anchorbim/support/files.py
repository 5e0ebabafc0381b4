"""Reading users' text files, and writing outputs so that none is ever half there."""

import codecs
import errno
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from anchorbim.errors import DiskFullError, InputError
from anchorbim.support.code_pages import WESTERN

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# The disk, the user's quota, and the limit on the size of one file.
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def name_of(path: Path) -> str:
    """The file's name, with `_` for each byte that is not valid in the locale's encoding."""
    return re.sub(r"[\ud800-\udfff]", "_", path.name)


def read_bytes(path: Path) -> bytes:
    with refusing(f"{path}: cannot be read"):
        return path.read_bytes()


def detect_encoding(data: bytes) -> str:
    """The encoding that the bytes mark or prove; Windows-1252 is the only guess."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) * 4 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "utf-8" if is_utf8(data) else WESTERN


def is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def needs_code_page(data: bytes) -> bool:
    return detect_encoding(data) == WESTERN


def decode(data: bytes, name: str) -> str:
    encoding = detect_encoding(data)
    if encoding == WESTERN and not data.decode("utf-8", "ignore").isascii():
        encoding = "utf-8"  # damaged rather than Windows text, which would be read as garbage without a word
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}: line {line} is not {encoding} text; save the file as UTF-8") from None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a scratch path that takes the place of `path` only if the block ends well."""
    scratch = path.parent / f".{os.urandom(6).hex()}.part"
    try:
        with refusing(f"{path}: cannot be written"):
            path.parent.mkdir(parents=True, exist_ok=True)
            yield scratch
            scratch.replace(path)
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(data)


def write_pieces(path: Path, pieces: Iterable[bytes]) -> None:
    with replacing(path) as scratch, scratch.open("wb") as file:
        file.writelines(pieces)


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode("utf-8"))


@contextmanager
def refusing(fault: str) -> Iterator[None]:
    """Turn an OSError into an InputError that gives `fault` and then the cause."""
    try:
        yield
    except OSError as error:
        kind = DiskFullError if is_disk_full(error) else InputError
        raise kind(f"{fault}: {error.strerror or error}") from None


def is_disk_full(error: BaseException) -> bool:
    return isinstance(error, DiskFullError) or (isinstance(error, OSError) and error.errno in _NO_ROOM)
