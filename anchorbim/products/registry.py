"""The installed plugins and the user's catalogues, behind one object that is passed to whatever needs products."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from importlib.metadata import entry_points
from pathlib import Path
from typing import Literal

from anchorbim.codes.en1992_4.edition import EN1992_4
from anchorbim.codes.etag_001 import ETAG_001
from anchorbim.codes.method import Method
from anchorbim.codes.modes import FailureMode
from anchorbim.errors import InputError, PluginError
from anchorbim.products.catalog import Catalog, OptionValue
from anchorbim.products.catalog_file import read_family, read_listed_names, read_plugin_family
from anchorbim.products.code_guards import guarded_code
from anchorbim.products.family import Family, Offer
from anchorbim.products.guards import guarded_method, guarded_mode
from anchorbim.products.names import normalise
from anchorbim.products.options import as_catalogued
from anchorbim.products.plugins import GROUP, Plugin, load_plugins
from anchorbim.products.readings import Recognition, Rod
from anchorbim.products.recogniser import Recogniser
from anchorbim.records.assumed_code_page import document_findings
from anchorbim.records.base import suggestion
from anchorbim.records.case import Case, ProductChoice
from anchorbim.records.findings import Finding
from anchorbim.records.product import EUROPEAN, AnchorBody, AnchorData, Kind, Product
from anchorbim.support.files import name_of, read_bytes

CUSTOM = "custom"
_STANDARDS = EN1992_4.name, ETAG_001.name


class Registry:
    """A plugin's fault raises PluginError, and only where that plugin is needed."""

    def __init__(self, plugins: Sequence[Plugin] = (), catalogs: Sequence[Path] = ()) -> None:
        self.plugins = tuple(plugins)
        self._owners = {family: plugin for plugin in self._loaded for family in plugin.families}
        self._families: dict[str, Family] = {}
        self._faults: dict[str, str] = {}
        self._refused_methods: set[str] = set()
        self._file_findings: list[Finding] = []
        for path in dict.fromkeys(catalogs):
            family = read_family(path)
            self._file_findings += document_findings(read_bytes(path), name_of(path))
            if (name := family.catalog.family) in self._owners and self._owners[name].gives_way:
                del self._owners[name]
            if name in self.families:
                raise InputError(
                    f"{path}: the family {name!r} exists already; leave this file out, or rename its family"
                )
            self._families[name] = family
        self._recogniser = Recogniser(self.plugins, self.families, self.family, self._listed_names)

    @classmethod
    def load(cls, catalogs: Sequence[Path] = ()) -> Registry:
        return cls(load_plugins(entry_points(group=GROUP)), catalogs)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """A finding for each plugin fault that has been met so far, and for each catalogue's assumed code page."""
        faults = [plugin.error for plugin in self.plugins if plugin.error] + sorted(self._faults.values())
        faults += sorted([*self._recogniser.faults.values(), *self._refused_methods])
        broken = (Finding(code="plugin-broken", severity="warning", message=f"{f}. It is not used.") for f in faults)
        return (*broken, *self._file_findings)

    @property
    def versions(self) -> dict[str, str]:
        return {plugin.name: plugin.version for plugin in self._loaded}

    @property
    def families(self) -> list[str]:
        return sorted({*self._owners, *self._families})

    def family(self, name: str) -> Family:
        key = name.strip().lower()
        if key not in self._families:
            if key not in self._owners:
                raise self._unknown(name, key)
            if key in self._faults:
                raise PluginError(self._faults[key])
            try:
                self._families[key] = read_plugin_family(key, self._owners[key])
            except PluginError as error:
                self._faults[key] = str(error)
                raise
        return self._families[key]

    def catalogs(self) -> Sequence[Catalog]:
        """The catalogues that can be read. `findings` names those that cannot."""
        readable = []
        for name in self.families:
            with suppress(PluginError):
                readable.append(self.family(name).catalog)
        return readable

    def offers(self) -> list[Offer]:
        """Every variant and size of every family, with its range of depths."""
        return [offer for catalog in self.catalogs() for offer in self.family(catalog.family).offers()]

    def product(self, case: Case) -> Product:
        if (choice := case.product) is None:
            raise InputError("product: is missing")
        if choice.family == CUSTOM:
            return _custom(choice, self.figures_for(case.method))
        return self._family_for(choice, self.figures_for(case.method)).product(case, choice)

    def options(self, family: str, stated: Mapping[str, OptionValue]) -> dict[str, OptionValue]:
        """The stated options in the catalogue's spelling, so that options from several sources can be merged."""
        return as_catalogued(self.family(family).catalog, stated) if stated and family != CUSTOM else dict(stated)

    def kind(self, choice: ProductChoice) -> Kind:
        if choice.family == CUSTOM:
            return _custom_data(choice).kind
        family = self.family(choice.family)
        return family.catalog.kind_of(family.variant(choice))

    def default_depth(self, choice: ProductChoice) -> float | None:
        """The standard h_ef of a mechanical anchor, or of any other that has only one."""
        return None if choice.family == CUSTOM else self.family(choice.family).default_depth(choice)

    def own_methods(self, product: Product) -> Sequence[Method]:
        """The design methods of the product's own plugin."""
        owner = self._owners.get(product.family)
        return self._methods([owner] if owner else [], product)

    def methods(self, product: Product) -> Sequence[Method]:
        """The plugins' methods, without the standard's."""
        return self._methods(self._plugins_for(product), product)

    @cached_property
    def codes(self) -> dict[str, Method]:
        """The plugins' design codes, by name. One that is faulty, or whose name is taken, is refused."""
        codes = self.built_in_codes.copy()
        offered = [each for plugin in self._loaded if not plugin.built_in for each in self._codes_of(plugin)]
        names = [method.name for _, method in offered]
        taken = {*_STANDARDS, *codes, *self._ordinary_names()} if offered else set()
        for plugin, method in offered:
            if method.name in taken or names.count(method.name) > 1:
                self._refuse(plugin, method)
            else:
                codes[method.name] = method
        return codes

    def figures_for(self, method: str) -> str:
        """The name of the figures that a method needs of a product."""
        code = self.codes[method].code if method not in _STANDARDS and method in self.codes else None
        return code.figures if code else EUROPEAN

    def families_with(self, figures: str) -> list[str]:
        return [catalog.family for catalog in self.catalogs() if figures in catalog.codes]

    def method_names(self) -> list[str]:
        """The names of all plugins' methods and design codes. This reads every catalogue."""
        return sorted({*self.codes, *self._ordinary_names()})

    def _ordinary_names(self) -> set[str]:
        names: set[str] = set()
        for catalog in self.catalogs():
            for variant in catalog.variants:
                with suppress(PluginError):
                    sample = self.family(catalog.family).sample(variant, catalog.sizes_of(variant)[0])
                    names.update(method.name for method in self.methods(sample))
        return names

    def modes(self, product: Product) -> Sequence[FailureMode]:
        return [
            guarded_mode(plugin, mode)
            for plugin in self._plugins_for(product)
            for mode in plugin.many("failure_modes", FailureMode, product=product)
        ]

    def detailing(self, case: Case, product: Product) -> Sequence[Finding]:
        plugins = self._plugins_for(product)
        return [each for plugin in plugins for each in plugin.many("detailing", Finding, case=case, product=product)]

    def recognise(self, texts: Sequence[str], diameter: float | None = None) -> Recognition | None:
        """The product that the texts name, or None. Give the most reliable text first. Never raises."""
        return self._recogniser.by_texts(texts, diameter)

    def cast_in(
        self,
        end: Literal["straight", "headed", "hooked"],
        diameter: float | None,
        head_diameter: float | None = None,
        head_thickness: float | None = None,
        hook_length: float | None = None,
        texts: Sequence[str] = (),
        *,
        welded: bool = False,
        square_head: bool = False,
    ) -> Recognition | None:
        """A product, without its depth, for a rod that the model shows headed or hooked. Never raises."""
        if end == "straight" or diameter is None:
            return None
        plain_texts = tuple(map(normalise, texts))
        rod = Rod(end, diameter, head_diameter, head_thickness, hook_length, plain_texts, welded, square_head)
        return self._recogniser.by_shape(rod)

    @property
    def _loaded(self) -> list[Plugin]:
        return [plugin for plugin in self.plugins if plugin.error is None]

    def _listed_names(self, family: str) -> list[str] | None:
        """Only of our own catalogues. Any other is read whole, so that its faults are reported in every run."""
        owner = self._owners.get(family)
        return read_listed_names(owner.families[family]) if owner and owner.built_in else None

    def _family_for(self, choice: ProductChoice, figures: str) -> Family:
        """A maker may sell one product in other sizes for another code. Either family's name then leads to them."""
        named = self.family(choice.family)
        if figures in named.catalog.codes or not choice.size or named.sizes_called(choice.size):
            return named
        name = named.catalog.manufacturer, named.catalog.name
        alike = (each for each in self.catalogs() if (each.manufacturer, each.name) == name and figures in each.codes)
        return next((self.family(each.family) for each in alike), named)

    def _plugins_for(self, product: Product) -> list[Plugin]:
        """The product's own plugin, then those that bring no family."""
        owner = self._owners.get(product.family)
        return [*filter(None, [owner]), *(plugin for plugin in self._loaded if not plugin.families)]

    def _methods(self, plugins: Sequence[Plugin], product: Product) -> list[Method]:
        """A method whose name is taken is refused, so none can replace the standard's or the product's own."""
        methods: dict[str, Method] = {}
        for plugin in plugins:
            for method in plugin.many("design_methods", Method, product=product):
                if method.name in (*methods, *_STANDARDS, *self.built_in_codes):
                    self._refuse(plugin, method)
                else:
                    methods[method.name] = guarded_method(plugin, method)
        return list(methods.values())

    @cached_property
    def built_in_codes(self) -> dict[str, Method]:
        built_in = (plugin for plugin in self._loaded if plugin.built_in)
        return {method.name: method for plugin in built_in for _, method in self._codes_of(plugin)}

    def _codes_of(self, plugin: Plugin) -> list[tuple[Plugin, Method]]:
        try:
            return [(plugin, guarded_code(plugin, method)) for method in plugin.many("design_codes", Method)]
        except PluginError as error:
            self._refused_methods.add(str(error))
            return []

    def _refuse(self, plugin: Plugin, method: Method) -> None:
        self._refused_methods.add(f"plugin {plugin.name} has a method {method.name!r}, whose name is taken")

    def _unknown(self, name: str, key: str) -> Exception:
        broken = [plugin for plugin in self.plugins if plugin.error]
        for plugin in broken:
            if key in plugin.families or f"{key}-".startswith(f"{plugin.name}-"):
                return PluginError(plugin.error)
        also = "".join(f" ({plugin.error})" for plugin in broken)
        return InputError(
            f"product.family: unknown family {name!r}; {suggestion(name, [*self.families, CUSTOM])}{also}"
        )


def _custom_data(choice: ProductChoice) -> AnchorBody:
    if choice.data is None:
        raise InputError("product.data: is missing; the family 'custom' needs an approval's values")
    return choice.data


def _custom(choice: ProductChoice, figures: str) -> Product:
    """It has figures for whichever code is chosen. A plugin's code says which of them it misses."""
    data = _custom_data(choice)
    if figures == EUROPEAN and not isinstance(data, AnchorData):
        needed = [
            name for name, field in AnchorData.model_fields.items() if field.is_required() and name not in dict(data)
        ]
        raise InputError(f"product.data: {', '.join(needed)} are missing, which {EUROPEAN} needs")
    if choice.h_ef is None:
        raise InputError("product.h_ef: is missing")
    if choice.options:
        raise InputError("product.options: the family 'custom' has none")
    name = " ".join(filter(None, (choice.variant, choice.size))) or f"{data.kind} anchor, d = {data.d:g} mm"
    message = "The product's values are the user's own; no catalogue vouches for them."
    return Product(
        family=CUSTOM,
        variant=choice.variant,
        size=choice.size,
        h_ef=choice.h_ef,
        label=f"Custom {name}",
        codes=(figures,),
        data=data,
        figures=choice.figures,
        findings=(Finding(code="custom-product", severity="info", message=message),),
    )
