"""Asking every family and plugin which product a model's texts or rods stand for."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache, partial
from typing import Any, NamedTuple

from anchorbim.errors import InputError, PluginError
from anchorbim.products.family import Family
from anchorbim.products.names import any_of, catalog_reader, normalise, stated_depths
from anchorbim.products.plugins import Plugin
from anchorbim.products.readings import Reading, Recognition, Rod
from anchorbim.products.recognition import Mention, combine
from anchorbim.records.findings import Finding
from anchorbim.records.inch_sizes import inch_sizes


class _Reader(NamedTuple):
    read: Callable[[str], Reading | None]
    other_plugin: str | None = None  # the name of a plugin that has no family of its own, and reads others' names


class _TextReadings(NamedTuple):
    readings: tuple[Reading, ...]
    faults: tuple[str, ...]  # of the plugins that failed on this text
    other_plugins: tuple[str, ...]
    counts: bool  # it has a reading, a fault or a depth


class Recogniser:
    """Never raises. `faults` collects the errors of plugins' hooks, even those that affected no fastening."""

    def __init__(
        self,
        plugins: Sequence[Plugin],
        families: Sequence[str],
        family: Callable[[str], Family],
        listed_names: Callable[[str], Sequence[str] | None],
    ) -> None:
        self._plugins, self._families, self._family, self._listed_names = plugins, families, family, listed_names
        self.faults: dict[tuple[str, str], str] = {}
        # A building repeats a few names thousands of times.
        self._read = lru_cache(maxsize=4096)(self._read_uncached)
        self._combined = lru_cache(maxsize=4096)(self._combined_uncached)

    def by_texts(self, texts: Sequence[str], diameter: float | None) -> Recognition | None:
        """Like fastenings mostly differ only in texts that say nothing of the product, such as the plate's name."""
        return self._combined(tuple([text if self._read(text).counts else None for text in texts]), diameter)

    def _combined_uncached(self, counting: tuple[str | None, ...], diameter: float | None) -> Recognition | None:
        read = [_TextReadings((), (), (), False) if text is None else self._read(text) for text in counting]
        texts = [text or "" for text in counting]
        mentions = [Mention(index, reading) for index, each in enumerate(read) for reading in each.readings]
        try:
            recognition = combine(mentions, texts, diameter, self._family)
        except (PluginError, InputError) as error:
            return _broken(str(error), mentions[0].position)
        if recognition is None:
            return next((_broken(fault, index) for index, each in enumerate(read) for fault in each.faults), None)
        other_plugins = dict.fromkeys(other_plugin for each in read for other_plugin in each.other_plugins)
        return replace(recognition, findings=(*recognition.findings, *map(_read_by_other_plugin, other_plugins)))

    def by_shape(self, rod: Rod) -> Recognition | None:
        """The built-in plugin answers for every rod, so another plugin's answer comes first, but is `review`."""
        answers: list[tuple[Plugin, Reading]] = []
        faults = []
        for plugin in self._plugins:
            try:
                if plugin.error is None and (reading := self._ask(plugin, "recognise_rod", rod=rod)):
                    answers.append((plugin, reading))
            except PluginError as error:
                faults.append(str(error))
        others = [(plugin, reading) for plugin, reading in answers if not plugin.built_in]
        try:
            mentions = [Mention(0, reading) for _, reading in others or answers[:1]]
            recognition = combine(mentions, [f"a {rod.end} rod"], rod.diameter, self._family)
        except (PluginError, InputError) as error:
            return _broken(str(error), None)
        if recognition is None:
            return _broken(faults[0], None) if faults else None
        guessed = (_guessed_by(plugin.name, rod) for plugin, _ in others)
        return replace(recognition, text_index=None, findings=(*recognition.findings, *guessed))

    @cached_property
    def _readers(self) -> list[_Reader]:
        hooked = [plugin for plugin in self._plugins if plugin.error is None and "recognise" in plugin.hooks]
        readers = [self._by_catalog(name) for name in self._families if not any(name in p.families for p in hooked)]
        for plugin in self._plugins:
            if plugin.error:
                readers.append(
                    _Reader(partial(_raise_if_named, plugin.error, any_of([plugin.name, *plugin.families]).search))
                )
        return readers + [_Reader(partial(self._ask_text, p), None if p.families else p.name) for p in hooked]

    def _by_catalog(self, name: str) -> _Reader:
        """A catalogue whose names are known beforehand is not read until a text holds one of them."""
        if (names := self._listed_names(name)) is None:
            return _Reader(self._catalog_reader(name))
        holds_a_name, reader = any_of(names).search, cache(partial(self._catalog_reader, name))
        return _Reader(lambda text: reader()(text) if holds_a_name(text) else None)

    def _catalog_reader(self, name: str) -> Callable[[str], Reading | None]:
        try:
            return catalog_reader(self._family(name).catalog)
        except PluginError as error:
            return partial(_raise_if_named, str(error), any_of([name]).search)

    def _read_uncached(self, text: str) -> _TextReadings:
        text, readings, faults, other_plugins = normalise(text), [], [], []
        for read, other_plugin in self._readers:
            try:
                if reading := read(text):
                    readings.append(_with_inch_sizes(reading, text))
                    other_plugins += [other_plugin] if other_plugin else []
            except PluginError as error:
                faults.append(str(error))
        # What one family calls a similar product may be another plugin's own.
        claimed = [reading for reading in readings if not reading.other]
        kept = claimed if any(not reading.partial for reading in claimed) else readings
        counts = bool(kept or faults or stated_depths(text, d=1, is_bonded=True))
        return _TextReadings(tuple(kept), tuple(faults), tuple(other_plugins), counts)

    def _ask_text(self, plugin: Plugin, text: str) -> Reading | None:
        return self._ask(plugin, "recognise", text=text)

    def _ask(self, plugin: Plugin, hook: str, **arguments: Any) -> Reading | None:
        try:
            reading = plugin.one(hook, Reading, **arguments)
            if reading and (fault := _fault_of(reading, plugin)):
                raise PluginError(f"plugin {plugin.name}: {hook} {fault}")
        except PluginError as error:
            self.faults.setdefault((plugin.name, hook), str(error))
            raise
        return reading


def _with_inch_sizes(reading: Reading, text: str) -> Reading:
    """A reader that knows only metric sizes would leave 5/8 unread, and the modelled diameter would then give M16."""
    return reading if reading.sizes else replace(reading, sizes=inch_sizes(text))


def _fault_of(reading: Reading, plugin: Plugin) -> str | None:
    names = (reading.variants, reading.sizes)
    if not (
        isinstance(reading.family, str)
        and all(isinstance(each, list | tuple) and all(isinstance(name, str) for name in each) for each in names)
        and isinstance(reading.h_ef, int | float | None)
        and hasattr(reading.options, "items")
    ):
        return "must give tuples of texts as variants and sizes, a number as h_ef and a mapping as options"
    if plugin.families and reading.family not in plugin.families:
        return f"answered for the family {reading.family!r}, which is not its own"
    return None


def _raise_if_named(fault: str, is_named_in: Callable[[str], object], text: str) -> None:
    if is_named_in(text):
        raise PluginError(fault)


def _read_by_other_plugin(plugin: str) -> Finding:
    message = f"The product's name was read by plugin {plugin}, which is not the product's own."
    return Finding(code="plugin-read-name", severity="warning", message=message)


def _guessed_by(plugin: str, rod: Rod) -> Finding:
    message = f"No text names the product; plugin {plugin} took it from the shape of the {rod.end} rods."
    message += " State `product` in a rule."
    return Finding(code="product-from-shape", severity="review", message=message)


def _broken(cause: str, text_index: int | None) -> Recognition:
    finding = Finding(code="plugin-broken", severity="unchecked", message=f"{cause}.")
    return Recognition(None, None, text_index, (finding,))
