"""The catalogue format: one anchor family, written as one TOML file."""

import datetime
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from anchorbim.records.base import Force, Input, Length, NonNegative, Positive, Record, suggestion
from anchorbim.records.case import Case
from anchorbim.records.findings import Severity
from anchorbim.records.formula import parse_formula
from anchorbim.records.product import EUROPEAN, AnchorData, CuringTime, Kind
from anchorbim.records.quantities import quantity
from anchorbim.records.seismic_and_fire import CATEGORIES, Category, FireClass, FireData, SeismicData, SeismicOrFire
from anchorbim.records.units import Measure
from anchorbim.support.patterns import regex

CATALOG_FORMAT = 1
FAMILY_NAME = r"^[a-z0-9]+(-[a-z0-9]+)*$"
GAP = "-"  # a cell without a value
_WITH_UNIT = regex(r"[\d./ -]*\d [A-Za-z]+[²2]?")
_MEASURES: tuple[Measure, ...] = ("length", "area", "stress", "force")

DATA_FIGURES = tuple(name for name in AnchorData.model_fields if name not in ("kind", "seismic", "fire"))
DISPLACEMENT_FIGURES = tuple(name for name in DATA_FIGURES if "delta" in name)
_LATER_FIGURES = (*DISPLACEMENT_FIGURES, "e_h", "c_cr_sp_min", "d_f_min")
INSTALLATION_FIGURES = ("drill_diameter", "drill_depth", "torque", "mortar_volume")
STANDARD_FIGURES = (*DATA_FIGURES, *INSTALLATION_FIGURES, "h_ef_typical")
# Values of the case that formulas may use, in mm. Without a plate, t_fix and stand_off are 0.
CASE_VALUES = ("h_ef", "h", "t_fix", "stand_off")

Corrosion = Literal["uncoated", "zinc", "thick-zinc", "A4", "HCR"]  # from the least to the most resistant
CORROSION_CLASSES: tuple[Corrosion, ...] = get_args(Corrosion)
OptionValue = str | bool | int | float
Text = Annotated[str, Field(min_length=1)]
Date = Annotated[Text, BeforeValidator(lambda day: day.isoformat() if isinstance(day, datetime.date) else day)]


def _checked_row(row: Any) -> Any:
    return [_checked_cell(cell) for cell in row] if isinstance(row, list | tuple) else _checked_cell(row)


def _checked_cell(cell: Any) -> Any:
    """A number with its unit becomes one in ours."""
    if isinstance(cell, bool) or not isinstance(cell, int | float | str):
        raise ValueError(f"{cell!r:.60} is not a number, a formula or {GAP!r}")
    if isinstance(cell, str) and cell != GAP:
        for measure in _MEASURES if _WITH_UNIT.fullmatch(cell) else ():
            with suppress(ValueError):
                return quantity(cell, measure)
        parse_formula(cell)
    return cell


def _checked_figure(figure: Any) -> Any:
    if not isinstance(figure, dict):
        return _checked_row(figure)
    for state in figure:
        if state not in ("cracked", "uncracked"):
            raise ValueError(f"unknown key {state!r}; {suggestion(state, ['cracked', 'uncracked'])}")
    return {state: _checked_row(row) for state, row in figure.items()}


Cell = float | str
Row = Cell | tuple[Cell, ...]
Figure = Annotated[Row | dict[Literal["cracked", "uncracked"], Row], BeforeValidator(_checked_figure)]


class Scope(Record):
    """The products that an entry applies to. An empty field means all of them."""

    variants: tuple[str, ...] = ()
    sizes: tuple[str, ...] = ()
    options: dict[str, OptionValue] = Field(default_factory=dict)


class Figures(Scope):
    """Rows of a table that share one origin. Of two entries that give the same figure, the later holds.

    Every other key is a figure: one cell for all sizes, or a list with one for each of `sizes`.
    A cell is a number, one with its unit such as "3/4 in", a formula or "-".
    `NAME.cracked` and `NAME.uncracked` give a row for each state.
    """

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Figure] = Field(init=False)

    printed: Text | None = Field(None, description="Where in the source these figures stand")
    derived: Text | None = Field(None, description="How they follow from it")
    source: str | None = Field(None, description="A key of `sources`; the first if left out")
    depths: tuple[Length, ...] = Field(
        (), description="One for each of `sizes`, which may then repeat. Such a size is set only at its listed depths"
    )
    t_fix_from: NonNegative = Field(0, description="They hold from this plate thickness on")
    holds_for: tuple[Category | FireClass, ...] = Field(
        (), description="Seismic categories or fire classes. Formulas then use the static figures for cracked concrete"
    )

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if (self.printed is None) == (self.derived is None):
            raise ValueError("needs either `printed` (where the figures stand) or `derived` (how they follow)")
        return self

    def rows(self) -> Iterator[tuple[str, str | None, Row]]:
        """Name, state of the concrete (None for both) and row of each figure."""
        for name, figure in self.__pydantic_extra__.items():
            if isinstance(figure, dict):
                yield from ((name, state, row) for state, row in figure.items())
            else:
                yield name, None, figure


class Variant(Input):
    title: Text
    corrosion: Corrosion | None = None
    sizes: tuple[str, ...] = Field((), description="All if left out")
    names: tuple[Text, ...] = Field((), description="What else people call it")
    label: Text | None = Field(None, description="In place of the family's")
    kind: Kind | None = Field(None, description="In place of the family's")
    unnamed: bool = Field(False, description="A product name that gives no variant means this one")
    welded: bool = Field(False, description="It is welded to the plate, so it has no hole clearance")
    materials: dict[str, str] = Field(default_factory=dict, description="By part, added to the family's")


class Option(Input):
    """One of `values`, or without them a length in mm that formulas can use."""

    title: Text
    names: tuple[Text, ...] = Field((), description="What else a case may call the option")
    values: tuple[OptionValue, ...] = ()
    value_names: dict[str, tuple[Text, ...]] = Field(default_factory=dict, description="What else a value is called")
    default: OptionValue = Field(description="The safe side, unless `safe` is; a length may be a formula")
    safe: OptionValue | None = Field(None, description="Failing with it is `review` until the option is stated")
    minimum: Annotated[Cell, BeforeValidator(_checked_row)] = Field(0, description="Of a length")
    assumption: Text | None = Field(None, description="What a result says when the default was taken, if anything")
    variants: tuple[str, ...] = Field((), description="All if left out")

    @model_validator(mode="after")
    def _default_is_possible(self) -> Self:
        if not self.values:
            _checked_row(self.default)
        elif self.default not in self.values:
            raise ValueError(f"the default {self.default!r} is none of its values")
        if self.safe is not None and self.safe not in self.values:
            raise ValueError(f"the safe value {self.safe!r} is none of its values")
        _require_known("value_names", "value", self.value_names, [str(value) for value in self.values])
        return self


class Approval(Scope, Input):
    title: Text
    authority: Text
    number: Text
    issued: Date | None = None
    basis: bool = Field(False, description="The figures rest on it. A product without such a one is at best `review`")


class Note(Scope, Input):
    """A finding that every use carries."""

    code: Text
    severity: Severity
    message: Text
    situations: tuple[SeismicOrFire, ...] = Field((), description="Only uses with such loads carry it")


class Tools(Scope, Input):
    names: tuple[Text, ...]


class Curing(Scope, Input):
    times: tuple[CuringTime, ...]


class Reference(Input):
    """Design resistances in kN that `anchorbim plugins verify` reproduces."""

    source: Text
    case: Case
    resistances: dict[str, Force] = Field(default_factory=dict, description="By failure mode")
    capacity: dict[Literal["tension", "shear"], Force] = Field(default_factory=dict)
    tolerance: float = Field(0.01, gt=0, le=0.1, description="A share of the value")

    @model_validator(mode="after")
    def _has_a_value(self) -> Self:
        if not self.resistances and not self.capacity:
            raise ValueError("needs `resistances` or `capacity`")
        return self


def _family_name(name: str) -> str:
    if name == "custom":
        raise ValueError("'custom' is reserved")
    return name


class Catalog(Input):
    """Units are mm, kN, kN·m and MPa; torque is N·m and mortar ml."""

    format: Literal[1]
    family: Annotated[str, Field(pattern=FAMILY_NAME), AfterValidator(_family_name)]
    codes: tuple[Text, ...] = Field((EUROPEAN,), min_length=1, description="The design codes that its figures are for")
    name: Text
    title: str = Field("", description="What sort of anchor it is")
    manufacturer: Text | None = None
    kind: Kind
    label: Text = Field("{name} {variant} {size}", description="May also use options and figures in braces")
    issued: Date = Field(description="Issue date of the product data")
    standard: Text | None = Field(None, description="For plain parts that need no approval: what the figures follow")
    f_ck_range: tuple[Positive, Positive] = Field((20, 50), description="The cylinder strengths that are covered")
    names: tuple[Text, ...] = Field((), description="What people call it, besides `family` and `name`")
    similar_names: tuple[Text, ...] = Field((), description="Other products, which must not be taken for it")
    parts: tuple[Text, ...] = Field((), description="Such as its rod. A text that names one may give variant and size")
    other_parts: tuple[Text, ...] = Field((), description="Rods, steels and the like for which it has no figures")
    sizes: tuple[Text, ...] = Field(min_length=1)
    size_names: dict[str, tuple[Text, ...]] = Field(default_factory=dict, description="What else a size is called")
    sources: dict[str, Text] = Field(min_length=1, description="The documents behind the figures")
    variants: dict[str, Variant] = Field(min_length=1)
    options: dict[str, Option] = Field(default_factory=dict)
    own_figures: dict[str, Text] = Field(default_factory=dict, description="Figures of its own, with their meaning")
    figures: tuple[Figures, ...] = Field(min_length=1)
    approvals: tuple[Approval, ...] = ()
    materials: dict[str, str] = Field(default_factory=dict, description="By part")
    conditions: tuple[Text, ...] = Field((), description="Of installation and use, for people to read")
    tools: tuple[Tools, ...] = ()
    curing: tuple[Curing, ...] = ()
    notes: tuple[Note, ...] = ()
    references: tuple[Reference, ...] = ()

    def sizes_of(self, variant: str) -> tuple[str, ...]:
        return self.variants[variant].sizes or self.sizes

    def options_of(self, variant: str) -> dict[str, Option]:
        return {name: each for name, each in self.options.items() if not each.variants or variant in each.variants}

    def kind_of(self, variant: str) -> Kind:
        return self.variants[variant].kind or self.kind

    @model_validator(mode="after")
    def _every_name_is_known(self) -> Self:
        if len(set(self.sizes)) < len(self.sizes):
            raise ValueError("sizes: one is listed twice")
        _require_known("size_names", "size", self.size_names, self.sizes)
        for name, variant in self.variants.items():
            _require_known(f"variants.{name}", "size", variant.sizes, self.sizes)
        for name, option in self.options.items():
            _require_known(f"options.{name}", "variant", option.variants, self.variants)
        own = [*self.own_figures, *self.options, *(name for each in self.options.values() for name in each.names)]
        # A catalogue from before the later figures may use their names, and keeps its own meaning of them.
        reserved = [name for name in STANDARD_FIGURES if name not in _LATER_FIGURES]
        taken = [*reserved, *CASE_VALUES, *Figures.model_fields, *own]
        if twice := [name for name in own if taken.count(name) > 1]:
            raise ValueError(f"{twice[0]!r} is in use and cannot name an own figure or an option")
        for table in ("figures", "approvals", "tools", "curing", "notes"):
            for index, entry in enumerate(getattr(self, table)):
                self._check_scope(f"{table}[{index}]", entry)
        for index, entry in enumerate(self.figures):
            self._check_figures(f"figures[{index}]", entry)
        return self

    def _check_scope(self, place: str, scope: Scope) -> None:
        _require_known(place, "variant", scope.variants, self.variants)
        _require_known(place, "size", scope.sizes, self.sizes)
        _require_known(place, "option", scope.options, self.options)
        for name, value in scope.options.items():
            if value not in self.options[name].values:
                raise ValueError(f"{place}: {value!r} is not a value of the option {name}")

    def _check_figures(self, place: str, entry: Figures) -> None:
        figures = [*STANDARD_FIGURES, *self.own_figures]
        usable = [*figures, *CASE_VALUES, *(name for name, option in self.options.items() if not option.values)]
        columns = len(entry.sizes or self.sizes)
        if entry.depths and len(entry.depths) != columns:
            raise ValueError(f"{place}.depths: {len(entry.depths)} depths for {columns} sizes")
        _require_known(place, "source", [entry.source] if entry.source else [], self.sources)
        for name, state, row in entry.rows():
            for known in [figures_for(each) for each in entry.holds_for] or [tuple(figures)]:
                _require_known(place, "figure", [name], [*known, *Figures.model_fields])
            if state and entry.holds_for:
                raise ValueError(f"{place}.{name}: seismic and fire figures always hold for cracked concrete")
            if isinstance(row, tuple) and len(row) != columns:
                raise ValueError(f"{place}.{name}: {len(row)} cells for {columns} sizes")
            for cell in row if isinstance(row, tuple) else [row]:
                if isinstance(cell, str) and cell != GAP:
                    _require_known(f"{place}.{name}", "name", sorted(parse_formula(cell).names), usable)


def figures_for(category_or_class: str) -> tuple[str, ...]:
    return tuple((SeismicData if category_or_class in CATEGORIES else FireData).model_fields)


def _require_known(place: str, what: str, names: Iterable[str], known: Iterable[str]) -> None:
    for name in names:
        if name not in known:
            raise ValueError(f"{place}: unknown {what} {name!r}; {suggestion(name, known)}")
