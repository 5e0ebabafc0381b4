"""The service's log on standard error, and the id that ties a request to its lines."""

import json
import logging
import queue
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from logging.handlers import QueueHandler, QueueListener

from anchorbim.support.patterns import regex

REQUEST_ID_HEADER = "X-Request-Id"
_REQUEST_ID = regex(r"[A-Za-z0-9._-]{1,64}")
_PLAIN = regex(r"[A-Za-z0-9._:/-]+")
_LONGEST_VALUE = 300
_MOST_UNWRITTEN = 10_000  # records

current_request: ContextVar[str | None] = ContextVar("current_request", default=None)


def request_id(offered: str) -> str:
    """The id that a client or a proxy gave, if it is plain; else a new one."""
    return offered if _REQUEST_ID.fullmatch(offered) else secrets.token_hex(8)


def fields(**values: object) -> str:
    """As `name=value`, with JSON's quoting where a value could pass for another field or line."""
    texts = {name: str(value)[:_LONGEST_VALUE] for name, value in values.items() if value is not None}
    return " ".join(f"{name}={text if _PLAIN.fullmatch(text) else json.dumps(text)}" for name, text in texts.items())


@contextmanager
def logging_to_standard_error() -> Iterator[None]:
    """A thread does the writing, so a pipe that nobody reads, or a paused Windows console, holds up no request."""
    records: queue.SimpleQueue[logging.LogRecord] = queue.SimpleQueue()
    handler = QueueHandler(records)
    handler.setFormatter(_Formatter("%(asctime)s %(message)s"))
    handler.addFilter(lambda _: records.qsize() < _MOST_UNWRITTEN)
    writer = QueueListener(records, logging.StreamHandler(sys.stderr))
    logging.getLogger("anchorbim").setLevel(logging.INFO)
    logging.getLogger("python_multipart").setLevel(logging.ERROR)  # the client is told of a malformed form
    logging.root.addHandler(handler)
    writer.start()
    try:
        yield
    finally:
        logging.root.removeHandler(handler)
        writer.stop()


class _Formatter(logging.Formatter):
    """An error may quote a client. So only a record's first line starts at the margin, and none steers a terminal."""

    def format(self, record: logging.LogRecord) -> str:
        return "\n    ".join(map(_printable, super().format(record).split("\n")))


def _printable(line: str) -> str:
    return line if line.isprintable() else "".join(each if each.isprintable() else ascii(each)[1:-1] for each in line)
