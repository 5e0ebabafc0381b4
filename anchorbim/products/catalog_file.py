"""Reading a catalogue from its file."""

from pathlib import Path

from anchorbim.errors import InputError, PluginError
from anchorbim.products.catalog import CATALOG_FORMAT, Catalog
from anchorbim.products.family import Family
from anchorbim.products.plugins import Plugin
from anchorbim.records.base import validated
from anchorbim.support.documents import parse_toml
from anchorbim.support.files import read_bytes

_LISTS_OF_NAMES = ("names", "similar_names", "parts", "other_parts")


def read_family(path: Path, plugin: Plugin | None = None) -> Family:
    """Raises InputError unless the file is well formed and gives a complete product for every variant and size."""
    content = parse_toml(read_bytes(path), str(path))
    if content.get("format", CATALOG_FORMAT) != CATALOG_FORMAT:
        raise InputError(f"{path}: format {content['format']!r} is unknown; this release reads {CATALOG_FORMAT}")
    try:
        catalog = validated(Catalog, content)
        family = Family(catalog, plugin.name, plugin.version) if plugin else Family(catalog)
        if not (plugin and plugin.built_in):  # a test does it for ours, as it takes longer than reading them
            family.check()
    except (PluginError, InputError) as error:
        raise InputError(f"{path}: {error}") from None
    return family


def read_listed_names(path: Path) -> list[str] | None:
    """Every name by which a text can concern a catalogue of ours, read from the lines above its first table."""
    try:
        head = parse_toml(read_bytes(path).partition(b"\n[")[0], str(path))
        return [head["family"], head["name"], *(name for key in _LISTS_OF_NAMES for name in head.get(key, ()))]
    except (InputError, KeyError):
        return None  # reading all of it tells the fault


def read_plugin_family(name: str, plugin: Plugin) -> Family:
    """Read a plugin's catalogue. A fault in it is not the user's, so it raises PluginError."""
    path = plugin.families[name]
    try:
        family = read_family(path, plugin)
        if family.catalog.family != name:
            raise InputError(f"{path}: holds the family {family.catalog.family!r}, not {name!r}")
    except InputError as error:
        # Reports hold no folder, so that they are the same on every machine.
        cause = str(error).replace(str(path), path.name)
        raise PluginError(f"plugin {plugin.name} has a faulty catalogue: {cause}") from None
    return family
