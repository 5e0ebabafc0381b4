"""Importing quickly. Imports take most of the time of a small check."""

import sys
from contextlib import suppress
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec

# ifcopenshell does without these if they are absent. They serve `file.mvd` and streaming, which we never use.
_OPTIONAL_PARSERS = ("lark", "ifcopenshell.stream")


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


def load_on_first_use(name: str) -> None:
    """Put a submodule in its place, and run its code only when something in it is asked for."""
    package, _, attribute = name.rpartition(".")
    if name not in sys.modules and (spec := find_spec(name)) and spec.loader:
        spec.loader = LazyLoader(spec.loader)
        module = sys.modules[name] = module_from_spec(spec)
        spec.loader.exec_module(module)
        setattr(sys.modules[package], attribute, module)
