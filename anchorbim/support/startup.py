"""Importing quickly, in a process that is ours: the command or a worker."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module

from anchorbim.support.collector import collector_paused

# ifcopenshell does without these if they are absent. They serve `file.mvd` and streaming, which we never use.
_OPTIONAL_PARSERS = ("lark", "ifcopenshell.stream")


@contextmanager
def quick_imports() -> Iterator[None]:
    """For a block of imports. Modules stay to the end, so the garbage collector need not search them."""
    with collector_paused():
        yield
        gc.freeze()
        gc.unfreeze()  # all objects now count as old


def import_ifcopenshell_without_parsers() -> None:
    """Building them takes a third of its import. If this fails, the ordinary import that follows says why."""
    hidden = [name for name in _OPTIONAL_PARSERS if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]  # None marks a module as absent
    try:
        with suppress(ImportError):
            import_module("ifcopenshell")
    finally:
        for name in hidden:
            del sys.modules[name]
