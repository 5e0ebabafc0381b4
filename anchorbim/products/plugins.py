"""Finding and loading plugins. A broken plugin affects only the fastenings that use its products."""

import re
import sys
from collections.abc import Iterable, Mapping
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import Distribution, EntryPoint
from pathlib import Path
from typing import Any, TypeVar

import pluggy

from anchorbim.errors import PluginError
from anchorbim.products import hookspecs
from anchorbim.products.catalog import FAMILY_NAME
from anchorbim.records.base import suggestion

GROUP = "anchorbim"
T = TypeVar("T")


@dataclass
class Plugin:
    """`origin` is the distribution that installed it. With an `error`, none of its hooks is called."""

    name: str
    version: str
    origin: str
    module: str
    families: dict[str, Path] = field(default_factory=dict)
    error: str | None = None
    gives_way: bool = False  # it is built in, but came after users could have taken its family's name
    # A manager for each plugin, so that each answer and each exception can be traced to its plugin.
    manager: pluggy.PluginManager = field(default_factory=lambda: pluggy.PluginManager(GROUP), repr=False)

    @property
    def built_in(self) -> bool:
        return self.origin == GROUP

    @property
    def signature(self) -> str:
        return f"plugin {self.name} (from {self.origin})"

    @property
    def hooks(self) -> list[str]:
        return [name for name, caller in vars(self.manager.hook).items() if caller.get_hookimpls()]

    def one(self, hook: str, expected: type[T], **arguments: Any) -> T | None:
        answer = self._call(hook, arguments)
        if answer is None or isinstance(answer, expected):
            return answer
        raise PluginError(f"plugin {self.name}: {hook} must return a {expected.__name__} or None, not {answer!r:.60}")

    def many(self, hook: str, expected: type[T], **arguments: Any) -> list[T]:
        answer = self._call(hook, arguments)
        if answer is None:
            return []
        if isinstance(answer, list | tuple) and all(isinstance(item, expected) for item in answer):
            return list(answer)
        raise PluginError(f"plugin {self.name}: {hook} must return a list of {expected.__name__}, not {answer!r:.60}")

    def _call(self, hook: str, arguments: dict[str, Any]) -> Any:
        try:
            caller = getattr(self.manager.hook, hook)
            return caller(**arguments) if caller.get_hookimpls() else None
        except (Exception, SystemExit) as error:
            raise PluginError(f"plugin {self.name}: {hook} raised {error!r}") from error


def load_plugins(points: Iterable[EntryPoint]) -> list[Plugin]:
    """Load the plugins, built-in ones first and then by name. A plugin's fault is stored in its `error`."""
    origin_of = cache(_origin)  # many plugins may come from one distribution
    loaded = (_load(point, *origin_of(point.dist)) for point in points)
    plugins = sorted(loaded, key=lambda plugin: (not plugin.built_in, plugin.name, plugin.origin))
    taken = {name for plugin in plugins if not plugin.built_in for name in (plugin.name, *plugin.families)}
    plugins = [plugin for plugin in plugins if not (plugin.gives_way and taken & {plugin.name, *plugin.families})]
    # Any other built-in plugin keeps its name and families even when it is broken, so that nothing can replace it.
    candidates = [plugin for plugin in plugins if plugin.error is None or plugin.built_in]
    for plugin in candidates:
        conflicts = (_conflict(plugin, other) for other in candidates if other is not plugin)
        plugin.error = plugin.error or next(filter(None, conflicts), None)
    return plugins


def _conflict(plugin: Plugin, other: Plugin) -> str | None:
    """Why `plugin` is disabled in favour of `other`, or None.

    A built-in plugin wins, then the one that is named after the family. With equal rights both are disabled.
    """
    for family in plugin.families:
        is_shared = family in other.families or (other.built_in and family == other.name)
        if is_shared and (other.built_in, other.name == family) >= (plugin.built_in, plugin.name == family):
            return f"{plugin.signature} claims the family {family!r} of {other.signature}"
    if plugin.name == other.name and other.built_in >= plugin.built_in:
        return f"{plugin.signature} has the name of {other.signature}"
    return None


def _origin(distribution: Distribution | None) -> tuple[str, str]:
    """Its name and version."""
    about = distribution.metadata if distribution else None
    return (about["Name"], about["Version"]) if about else ("unknown", "unknown")


def _load(point: EntryPoint, origin: str, version: str) -> Plugin:
    plugin = Plugin(point.name, version, origin, point.value)
    plugin.manager.add_hookspecs(hookspecs)
    try:
        with redirect_stdout(sys.stderr):  # what a plugin prints must not end up in `--json -`
            _register(plugin, point.load())
    except PluginError as error:
        plugin.error = str(error)
    except (Exception, SystemExit) as error:
        plugin.error = f"plugin {plugin.name} did not load: {type(error).__name__}: {' '.join(str(error).split())}"
    return plugin


def _register(plugin: Plugin, module: object) -> None:
    api = getattr(module, "ANCHORBIM_API", None)
    if type(api) is not int or api != hookspecs.API_VERSION:
        stated = "states no ANCHORBIM_API" if api is None else f"is written for plugin API {api!r}"
        raise PluginError(f"plugin {plugin.name} {stated}; this release has API {hookspecs.API_VERSION}")
    plugin.gives_way = plugin.built_in and getattr(module, "GIVES_WAY", False)
    known = list(vars(plugin.manager.hook))
    plugin.manager.register(module, plugin.name)
    for hook in plugin.hooks:
        if hook not in known:
            raise PluginError(f"plugin {plugin.name} has an unknown hook {hook!r}; {suggestion(hook, known)}")
    families = plugin.one("products", Mapping) or {}  # type: ignore[type-abstract]
    plugin.families = {str(family): Path(path) for family, path in families.items()}
    for family in plugin.families:
        if family == "custom":
            raise PluginError(f"plugin {plugin.name} claims the reserved family 'custom'")
        if not re.fullmatch(FAMILY_NAME, family):
            raise PluginError(
                f"plugin {plugin.name}: the family {family!r} is not in small letters, digits and hyphens"
            )
