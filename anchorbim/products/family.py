"""One anchor family: looking up a variant and size in its catalogue, and working out its figures for a case."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from typing import Any

from pydantic import ValidationError

from anchorbim.errors import InputError, PluginError
from anchorbim.products.assembly import Assembly
from anchorbim.products.catalog import Catalog, Cell, Corrosion, OptionValue
from anchorbim.products.figures import (
    STATES,
    Article,
    Entry,
    SeismicOrFireValue,
    Values,
    entries,
    listed_depths,
    names_used,
    seismic_and_fire_entries,
)
from anchorbim.products.options import as_catalogued, plain
from anchorbim.records.base import describe, suggestion
from anchorbim.records.case import Case, ProductChoice
from anchorbim.records.findings import Finding
from anchorbim.records.inch_sizes import inch_size
from anchorbim.records.product import EUROPEAN, Kind, Product

_NO_CASE = {"h": 1e4, "t_fix": 0.0, "stand_off": 0.0}  # mm; thick concrete and no plate
_SAME_DEPTH = 0.55  # mm; a depth in inches is also printed in whole mm
_MOST_CACHED_PRODUCTS = 2000


@dataclass(frozen=True)
class Offer:
    """A variant and size, with the depths that it may be set at. `choice` has no depth and no options."""

    choice: ProductChoice
    label: str
    kind: Kind
    manufacturer: str | None
    corrosion: Corrosion | None
    approved: bool
    d: float
    d_nom: float
    d_f: float | None
    drill_diameter: float | None
    h_ef_min: float
    h_ef_typical: float
    h_ef_max: float
    welded: bool = False
    d_f_min: float | None = None
    codes: tuple[str, ...] = (EUROPEAN,)
    depths: tuple[float, ...] = ()  # if it may be set only at these

    @property
    def size(self) -> str:
        return self.choice.size or ""


class Family:
    """A wrong choice of product raises InputError. A fault in the catalogue raises PluginError."""

    def __init__(self, catalog: Catalog, plugin: str | None = None, version: str | None = None) -> None:
        self.catalog = catalog
        self.plugin = plugin
        self.version = version
        self._t_fix_steps = sorted({0.0, *(table.t_fix_from for table in catalog.figures)}, reverse=True)
        self._assembly = Assembly(catalog, plugin, version)
        self._listed_depths = cache(partial(listed_depths, catalog))
        self.cells = lru_cache(maxsize=2048)(self._collect_cells)
        self._seismic_and_fire_entries = lru_cache(maxsize=2048)(partial(seismic_and_fire_entries, catalog))
        self._depths = lru_cache(maxsize=2048)(self._find_depths)
        self._products: dict[tuple[object, ...], Product] = {}  # a building repeats few of them
        self.offer = cache(self._build_offer)
        self._variants = {
            plain(name): key for key, variant in catalog.variants.items() for name in (*variant.names, key)
        }
        self._sizes: dict[str, tuple[str, ...]] = {}
        for size, names in catalog.size_names.items():
            for name in names:
                self._sizes[plain(name)] = (*self._sizes.get(plain(name), ()), size)
        self._sizes |= {plain(size): (size,) for size in catalog.sizes}

    def variant_called(self, name: str) -> str | None:
        return self._variants.get(plain(name))

    def sizes_called(self, name: str) -> tuple[str, ...]:
        return self._sizes.get(plain(name)) or self._sizes.get(inch_size(name) or "", ())

    def variant(self, choice: ProductChoice) -> str:
        family, variants = self.catalog.family, self.catalog.variants
        if choice.variant is None:
            if len(variants) > 1:
                raise InputError(f"product.variant: {family} needs one of {', '.join(variants)}")
            return next(iter(variants))
        if (variant := self.variant_called(choice.variant)) is None:
            raise InputError(
                f"product.variant: {family} has no {choice.variant!r}; {suggestion(choice.variant, variants)}"
            )
        return variant

    def article(self, choice: ProductChoice) -> Article:
        variant = self.variant(choice)
        stated = as_catalogued(self.catalog, choice.options)
        options = self.catalog.options_of(variant)
        chosen = tuple((name, stated.get(name, option.default)) for name, option in options.items() if option.values)
        size = self._size(variant, choice.size)
        depths = self._listed_depths(variant, size)
        reached = [depth for depth in depths if depth <= (choice.h_ef or 0) + _SAME_DEPTH]
        return Article(variant, size, chosen, max(reached or depths[:1], default=None))

    def entries(self, choice: ProductChoice, t_fix: float = 0) -> dict[str, dict[str, Entry]]:
        """Each figure as the catalogue writes it, with its origin, by state of the concrete and name."""
        return entries(self.catalog, self.article(choice), t_fix)

    def values(self, choice: ProductChoice, **of_case: float) -> dict[str, Values]:
        """The figures at the choice's depth, by state of the concrete. `of_case` gives h, t_fix or stand_off."""
        article = self.article(choice)
        given = {**_NO_CASE, "h_ef": choice.h_ef or self._depths(article)[1], **of_case}
        return self._values(article, choice, given)

    def seismic_and_fire_values(self, choice: ProductChoice, **of_case: float) -> Iterator[SeismicOrFireValue]:
        """Each such figure at the choice's depth: its category or fire class, its name, its origin and its value."""
        return self._seismic_and_fire(self.article(choice), self.values(choice, **of_case)["cracked"])

    def _seismic_and_fire(self, article: Article, cracked: Values) -> Iterator[SeismicOrFireValue]:
        for key, by_name in self._seismic_and_fire_entries(article, self.t_fix_step(cracked["t_fix"])).items():
            for name, entry in by_name.items():
                if value := cracked.evaluate(f"{name} for {key}", entry.cell):  # 0 stands for no value at this depth
                    yield key, name, entry, value

    def seismic_and_fire_vary(self, choice: ProductChoice, t_fix: float) -> bool:
        """Whether such a figure may change with the depth, or holds only for some depths."""
        tables = self._seismic_and_fire_entries(self.article(choice), self.t_fix_step(t_fix)).values()
        figures = (figure for by_name in tables for figure in by_name.items())
        return any(isinstance(entry.cell, str) or name.startswith("h_ef") for name, entry in figures)

    def t_fix_step(self, t_fix: float) -> float:
        """The greatest `t_fix_from` of the tables that hold for a plate of this thickness."""
        return next(step for step in self._t_fix_steps if step <= t_fix)

    def default_depth(self, choice: ProductChoice) -> float | None:
        article = self.article(choice)
        least, typical, most = self._depths(article)
        return typical if least == most or self.catalog.kind_of(article.variant) == "mechanical" else None

    def sample(self, variant: str, size: str, h_ef: float | None = None) -> Product:
        """The product at this depth or its typical one, with the default options, in thick cracked concrete."""
        choice = ProductChoice(family=self.catalog.family, variant=variant, size=size)
        return self._resolve(choice, {**_NO_CASE, "h_ef": h_ef or self._depths(self.article(choice))[1]}, cracked=True)

    def diameter(self, variant: str, size: str) -> float:
        """The `d` of its offer, which is far quicker to find than all of that."""
        choice = ProductChoice(family=self.catalog.family, variant=variant, size=size)
        try:
            return self.values(choice)["cracked"]["d"]
        except ValueError as error:
            raise self._fault(self.article(choice), error) from None

    def _build_offer(self, variant: str, size: str) -> Offer:
        choice = ProductChoice(family=self.catalog.family, variant=variant, size=size)
        least, typical, most = self._depths(self.article(choice))
        product = self.sample(variant, size)
        return Offer(
            choice=choice,
            label=product.label,
            kind=product.data.kind,
            manufacturer=product.manufacturer,
            corrosion=self.catalog.variants[variant].corrosion,
            approved=product.approval is not None,
            d=product.data.d,
            d_nom=product.data.d_nom,
            d_f=product.data.d_f,
            d_f_min=product.data.d_f_min,
            drill_diameter=product.installation.drill_diameter,
            h_ef_min=least,
            h_ef_typical=typical,
            h_ef_max=most,
            welded=product.welded,
            codes=self.catalog.codes,
            depths=self._listed_depths(variant, size),
        )

    def offers(self) -> Iterator[Offer]:
        return (
            self.offer(variant, size) for variant in self.catalog.variants for size in self.catalog.sizes_of(variant)
        )

    def check(self) -> None:
        for offer in self.offers():
            if not 0 < offer.h_ef_min <= offer.h_ef_typical <= offer.h_ef_max:
                raise PluginError(f"{offer.label}: h_ef_min, h_ef_typical and h_ef_max are not in that order")
            self._resolve(offer.choice, {**_NO_CASE, "h_ef": offer.h_ef_typical}, cracked=False)

    def product(self, case: Case, choice: ProductChoice) -> Product:
        if choice.data is not None or choice.figures:
            raise InputError(f"product.data: only the family 'custom' takes data, not {self.catalog.family}")
        h_ef = choice.h_ef or self.default_depth(choice)
        if h_ef is None:
            least, _, most = self._depths(self.article(choice))
            raise InputError(
                f"product.h_ef: is missing; this size of {self.catalog.family} is set {least:g} to {most:g} mm deep"
            )
        t_fix, stand_off = (case.plate.thickness, case.plate.stand_off) if case.plate else (0.0, 0.0)
        given = {"h_ef": h_ef, "h": case.concrete.thickness, "t_fix": t_fix, "stand_off": stand_off}
        read = (given[name] for name in self._read_from_case)
        key = (choice.variant, choice.size, repr(choice.options), self.t_fix_step(t_fix), *read, case.concrete.cracked)
        if (product := self._products.get(key)) is None:
            if len(self._products) > _MOST_CACHED_PRODUCTS:
                self._products.clear()
            product = self._products[key] = self._resolve(choice, given, case.concrete.cracked)
        return self._assembly.with_notes_on_loads(product, case, partial(self.article, choice))

    @cached_property
    def _read_from_case(self) -> list[str]:
        """The depth, and each other value of a case that a formula or a label names."""
        return ["h_ef", *sorted(_NO_CASE.keys() & names_used(self.catalog))]

    def _size(self, variant: str, name: str | None) -> str:
        sizes = self.catalog.sizes_of(variant)
        matches = sizes if name is None else [size for size in self.sizes_called(name) if size in sizes]
        if not matches and name is not None:
            matches = self._sizes_for_number(variant, name)
        if len(matches) == 1:
            return matches[0]
        what = f"{self.catalog.family} {variant}"
        if matches:
            raise InputError(f"product.size: {what} needs one of {', '.join(matches)}")
        raise InputError(f"product.size: {what} has no size {name!r}; {suggestion(str(name), sizes)}")

    def _sizes_for_number(self, variant: str, number: str) -> list[str]:
        """The sizes that a bare number may mean: "16" is M16, and also any other size with a sleeve of 16 mm."""
        if not number.strip().isdecimal():
            return []
        sizes = self.catalog.sizes_of(variant)
        threads = [size for size in self.sizes_called(f"M{number}") if size in sizes]
        sleeves = [size for size in sizes if threads and self.offer(variant, size).d_nom == float(number)]
        return list(dict.fromkeys([*threads, *sleeves]))

    def _lengths(self, variant: str) -> dict[str, Any]:
        """The defaults of the options that are lengths."""
        return {name: each.default for name, each in self.catalog.options_of(variant).items() if not each.values}

    def _collect_cells(self, article: Article, t_fix: float) -> dict[str, dict[str, Cell]]:
        lengths = self._lengths(article.variant)
        if depths := self._listed_depths(article.variant, article.size):
            lengths |= {"h_ef_min": depths[0], "h_ef_max": depths[-1]}
        return {
            state: lengths | {name: entry.cell for name, entry in by_name.items()}
            for state, by_name in entries(self.catalog, article, t_fix).items()
        }

    def _find_depths(self, article: Article) -> tuple[float, float, float]:
        values = Values(self.cells(article, 0.0)["cracked"], _NO_CASE)
        try:
            return values["h_ef_min"], values.optional("h_ef_typical") or values["h_ef_min"], values["h_ef_max"]
        except ValueError as error:
            raise self._fault(article, error) from None

    def _values(self, article: Article, choice: ProductChoice, given: dict[str, float]) -> dict[str, Values]:
        stated = as_catalogued(self.catalog, choice.options)
        given = given | {name: float(stated[name]) for name in self._lengths(article.variant) if name in stated}
        cells = self.cells(article, self.t_fix_step(given["t_fix"]))
        return {state: Values(cells[state], given) for state in STATES}

    def _resolve(self, choice: ProductChoice, given: dict[str, float], cracked: bool) -> Product:
        article = self.article(choice)
        options, stated = self.catalog.options_of(article.variant), as_catalogued(self.catalog, choice.options)
        lengths = self._lengths(article.variant)
        h_ef, unlisted = self._at_listed_depth(article, given["h_ef"])
        by_state = self._values(article, choice, given | {"h_ef": h_ef})
        values = by_state["cracked" if cracked else "uncracked"]
        assumed = [
            Finding(code=f"assumed-{name.replace('_', '-')}", severity="info", message=option.assumption)
            for name, option in options.items()
            if name not in stated and option.assumption
        ]
        safe = {name: each.safe for name, each in options.items() if each.safe is not None and name not in stated}
        try:
            chosen: dict[str, OptionValue] = dict(article.options) | {name: values[name] for name in lengths}
            for name in lengths:
                if values[name] < (least := values.evaluate(f"the minimum of {name}", options[name].minimum)):
                    raise InputError(f"product.options.{name}: must be at least {least:g} mm, not {values[name]:g}")
            data = self._assembly.data(article, values, by_state, self._seismic_and_fire(article, by_state["cracked"]))
            return self._assembly.product(article, chosen, values, data, [*unlisted, *assumed], safe)
        except ValueError as error:
            raise self._fault(article, error) from None

    def _at_listed_depth(self, article: Article, h_ef: float) -> tuple[float, list[Finding]]:
        """The depth to verify with. One beyond the first or the last stays, and fails as it is out of range."""
        depths = self._listed_depths(article.variant, article.size)
        if article.depth is None or not depths[0] - _SAME_DEPTH <= h_ef <= depths[-1] + _SAME_DEPTH:
            return h_ef, []
        if h_ef <= article.depth + _SAME_DEPTH:
            return article.depth, []
        message = (
            f"The product is assessed only at depths of {', '.join(f'{each:.4g} mm' for each in depths)}. It is set "
            f"{h_ef:.4g} mm deep, and verified as if at {article.depth:.4g} mm. State one of those depths."
        )
        return article.depth, [Finding(code="depth-not-listed", severity="review", message=message)]

    def _fault(self, article: Article, error: ValueError) -> PluginError:
        cause = describe(error) if isinstance(error, ValidationError) else str(error)
        owner = f"plugin {self.plugin}: " if self.plugin else ""
        return PluginError(f"{owner}figures of {self.catalog.family} {article.variant} {article.size}: {cause}")
