"""Writes the package of a new plugin."""

import re
import shutil
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from string import Template

from anchorbim.errors import InputError
from anchorbim.products.catalog import FAMILY_NAME
from anchorbim.products.hookspecs import API_VERSION
from anchorbim.products.names import any_of, normalise
from anchorbim.products.registry import CUSTOM, Registry
from anchorbim.support.files import write_text
from anchorbim.support.patterns import regex
from anchorbim.workflows.authoring.names import PLAIN_TEXTS

_PLACES = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "hooks.py": "src/${module}/__init__.py",
    "modes.py": "src/${module}/modes.py",
    "catalog.toml": "src/${module}/catalog.toml",
    "test_plugin.py": "tests/test_plugin.py",
}
_LENGTHS = range(2, 41)
_WINDOWS_DEVICE = regex(r"con|prn|aux|nul|(com|lpt)\d")


def write_plugin(name: str, parent: Path, registry: Registry) -> list[Path]:
    """Write the package into the new folder `name` in `parent`, and return its files. A failure leaves nothing."""
    module = "anchorbim_" + name.replace("-", "_")
    _require_well_formed(name)
    _require_free(name, module, registry)
    words = {"name": name, "module": module, "title": name.replace("-", " ").title(), "api": API_VERSION}
    folder, written = parent / name, []
    try:
        folder.mkdir()
    except FileExistsError:
        raise InputError(f"{folder}: exists already; choose another name, or move it away") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be created: {error.strerror or error}") from None
    try:
        for source, place in _PLACES.items():
            text = files(__package__).joinpath("template", f"{source}.template").read_text(encoding="utf-8")
            written.append(folder / Template(place).substitute(words))
            write_text(written[-1], Template(text).substitute(words))
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return written


def _require_well_formed(name: str) -> None:
    if not _is_well_formed(name):
        plainer = "-".join(re.findall("[a-z0-9]+", name.lower()))
        raise InputError(
            f"{name!r:.60} cannot name a plugin: use {_LENGTHS[0]} to {_LENGTHS[-1]} small letters a to z, digits and "
            f"single hyphens, beginning with a letter, as in {plainer if _is_well_formed(plainer) else 'acme'!r}"
        )
    if name == CUSTOM or _WINDOWS_DEVICE.fullmatch(name):
        raise InputError(f"{name!r} cannot name a plugin: it is reserved")


def _is_well_formed(name: str) -> bool:
    return len(name) in _LENGTHS and name[0].isalpha() and re.fullmatch(FAMILY_NAME, name) is not None


def _require_free(name: str, module: str, registry: Registry) -> None:
    """Refuse a name that clashes with another plugin or product. The same plugin may already be installed."""
    others = [plugin for plugin in registry.plugins if plugin.module != module or plugin.built_in]
    for plugin in others:
        if name == plugin.name or name in plugin.families:
            raise InputError(f"{name!r} cannot name a plugin: {plugin.signature} has that name")
    if len(others) == len(registry.plugins) and find_spec(module):
        raise InputError(f"{name!r} cannot name a plugin: the module {module} exists already")
    labels = [offer.label for offer in registry.offers() if offer.choice.family != name]
    for text in (*PLAIN_TEXTS, *labels):
        if any_of([name]).search(normalise(text)):
            raise InputError(f"{name!r} cannot name a plugin: a model's {text!r} would be taken for its product")
    read = Registry([plugin for plugin in others if plugin.error is None]).recognise([f"{name} M12"])
    # A name that another family knows as a similar product is free.
    if read and (read.choice or read.findings[0].code != "product-unknown"):
        raise InputError(f"{name!r} cannot name a plugin: it would be taken for another family's product")
