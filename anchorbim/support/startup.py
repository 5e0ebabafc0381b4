"""Importing quickly on the command line, where imports take most of the time of a small check.

The shortcuts change how libraries are loaded. In a program that only calls anchorbim, they do nothing.
"""

import sys
from contextlib import suppress
from functools import cache, partial
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec
from types import ModuleType
from typing import Any

from anchorbim.support.collector import made_to_last

# ifcopenshell does without these if they are absent. They serve `file.mvd` and streaming, which we never use.
_OPTIONAL_PARSERS = ("lark", "ifcopenshell.stream")
# scipy's import looks up every name in numpy, which would load these.
_NUMPY_TOOLS = ("numpy.f2py", "numpy.testing", "numpy.polynomial")
# scipy.spatial imports these, some with the functions listed. A triangulation needs none of them.
_BESIDE_DELAUNAY = {"scipy.special": ("rel_entr",), "scipy.sparse": (), "scipy.spatial.transform": ()}

_is_our_program = False


def allow_import_shortcuts() -> None:
    global _is_our_program
    _is_our_program = True


def import_ifcopenshell_without_parsers() -> None:
    """Building them takes a third of its import. If this fails, the ordinary import that follows says why."""
    if not _is_our_program:
        return
    hidden = [name for name in _OPTIONAL_PARSERS if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]  # None marks a module as absent
    try:
        with suppress(ImportError):
            import_module("ifcopenshell")
    finally:
        for name in hidden:
            del sys.modules[name]


@cache
def import_scipy_for_plates() -> None:
    """LAPACK and Delaunay, in half the time. If this fails, the ordinary import that follows says why."""
    if not _is_our_program:
        return
    for name in _NUMPY_TOOLS:
        _load_on_first_use(name)
    with made_to_last(), suppress(ImportError):
        import_module("scipy.linalg")
        postponed = [_Postponed(name, each) for name, each in _BESIDE_DELAUNAY.items() if name not in sys.modules]
        sys.modules.update({module.__name__: module for module in postponed})
        try:
            import_module("scipy.spatial")
        finally:
            for module in postponed:
                _withdraw(module)


class _Postponed(ModuleType):
    """Stands in for a module. It imports the real one when a name is asked for, or one of `functions` is called."""

    def __init__(self, name: str, functions: tuple[str, ...]) -> None:
        super().__init__(name)
        vars(self).update({function: partial(self._call, function) for function in functions})

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # the import system asks for these
            raise AttributeError(name)
        _withdraw(self)
        return getattr(import_module(self.__name__), name)

    def _call(self, function: str, *arguments: Any, **options: Any) -> Any:
        return self.__getattr__(function)(*arguments, **options)


def _withdraw(module: _Postponed) -> None:
    if sys.modules.get(module.__name__) is module:
        del sys.modules[module.__name__]


def _load_on_first_use(name: str) -> None:
    """Put a submodule in its place, and run its code only when something in it is asked for."""
    package, _, attribute = name.rpartition(".")
    if name not in sys.modules and (spec := find_spec(name)) and spec.loader:
        spec.loader = LazyLoader(spec.loader)
        module = sys.modules[name] = module_from_spec(spec)
        spec.loader.exec_module(module)
        setattr(sys.modules[package], attribute, module)
