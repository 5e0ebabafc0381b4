"""The settings file: project defaults, rules for chosen plates, load options and catalogues."""

import re
from collections.abc import Collection, Sequence
from fnmatch import translate
from functools import cached_property, lru_cache
from typing import Annotated, Any, Final, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    StringConstraints,
    TypeAdapter,
    ValidationError,
    field_validator,
    model_validator,
)

from anchorbim.errors import InputError
from anchorbim.records.acceptance import Acceptance
from anchorbim.records.attachment import Attachment
from anchorbim.records.base import Input, Length, LengthOrZero, describe
from anchorbim.records.case import Anchors, Bedding, Edges, Factors, Load, PlateModelName, ProductChoice, Stiffness
from anchorbim.records.load_options import LoadOptions, as_names
from anchorbim.records.naming import folded
from anchorbim.records.reinforcement import Reinforcement
from anchorbim.records.report_settings import ReportSettings
from anchorbim.records.seismic_and_fire import Fire, Seismic
from anchorbim.records.shear_key import ShearKey, ShearTransfer
from anchorbim.records.steel_grades import GradeName
from anchorbim.records.strength import strength_class
from anchorbim.records.survey import DetectedFastening, Joints
from anchorbim.records.title_block import TitleBlock
from anchorbim.records.with_unit import LENGTH
from anchorbim.support.documents import parse_toml

SETTINGS_FORMAT = 1
SETTINGS_NAME = "anchorbim.toml"
FROM_THE_MODEL: Final = "model"  # as the value of `reinforcement`


Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(as_names)]
Patterns = Annotated[Texts, Field(min_length=1)]


class Values(Input):
    """What the settings can state about a fastening."""

    product: Text | ProductChoice | None = Field(None, description="A name, or a table as in a case")
    h_ef: Annotated[float, Field(ge=1, le=1e4, strict=True), LENGTH] | None = None
    options: dict[str, dict[str, str | bool | int | float]] = Field(
        default_factory=dict, description="Product options, by family"
    )
    concrete: str | None = Field(None, examples=["C25/30", "4000 psi"])
    cracked: bool | None = None
    dense_reinforcement: bool | None = None
    splitting_reinforcement: bool | None = None
    supplementary_reinforcement: bool | None = None
    edge_reinforcement: Literal["none", "bar", "stirrups"] | None = None
    reinforcement: Reinforcement | Literal["model"] | None = Field(
        None, description="Supplementary bars, as in a case. `model` measures them in the model, and `{}` states none"
    )
    shear_transfer: ShearTransfer | None = Field(None, description="`key` applies to the plates that have one")
    shear_key: ShearKey | None = Field(None, description="As in a case. That of a rule replaces the model's")
    seismic: Seismic | None = Field(None, description="As in a case. Each key has its own precedence")
    fire: Fire | None = Field(None, description="As in a case. Each key has its own precedence")
    grouted: bool | None = None
    restrained: bool | None = None
    hole_clearance: bool | None = None
    plate_model: PlateModelName | None = Field(None, description="A `rigid` plate is not checked itself")
    plate_steel: GradeName | None = Field(None, examples=["S355"])
    anchor_stiffness: Stiffness | None = Field(None, description="Of one anchor in tension, in kN/mm")
    bedding: Bedding | None = Field(None, description="Of the concrete under the plate, in N/mm³")
    joints: Joints | None = None
    method: Text | None = None
    factors: Factors | None = None

    @field_validator("concrete")
    @classmethod
    def _known_class(cls, text: str | None) -> str | None:
        return None if text is None else strength_class(text).name

    @field_validator("reinforcement", mode="before")
    @classmethod
    def _model_or_table(cls, value: Any) -> Any:
        if isinstance(value, dict):
            return Reinforcement.model_validate(value)
        if value is None or value == FROM_THE_MODEL or isinstance(value, Reinforcement):
            return value
        raise ValueError(f'give "{FROM_THE_MODEL}", or a table with `tension` and `shear`')

    @field_validator("product", mode="before")
    @classmethod
    def _table_is_a_choice(cls, value: Any) -> Any:
        if isinstance(value, str) and not value.strip():
            raise ValueError("is empty")
        # Validated apart, or the message would begin by saying that the table is no text.
        return ProductChoice.model_validate(value) if isinstance(value, dict) else value


class Match(Input):
    """Every key that is given must fit, by any one of its patterns. `*` and `?` are wildcards."""

    id: Patterns | None = Field(None, description="The id or the label, as the report shows it")
    label: Patterns | None = Field(None, description="As the report shows it")
    global_id: Patterns | None = Field(None, description="Of the plate or an anchor; no wildcards")
    name: Patterns | None = None
    tag: Patterns | None = None
    mark: Patterns | None = None
    type: Patterns | None = Field(None, description="The type's name or the IFC class")
    storey: Patterns | None = None
    model: Patterns | None = Field(None, description="The file's name")

    @model_validator(mode="after")
    def _selects_something(self) -> Self:
        if not any(value for _, value in self):
            raise ValueError('is empty; `name = "*"` selects every plate')
        return self

    def fits(self, found: DetectedFastening) -> bool:
        return all(_any_fits(key, patterns, _texts(key, found)) for key, patterns in vars(self).items() if patterns)

    def idle(self, fastenings: Sequence[DetectedFastening]) -> list[str]:
        """In words, each entry of a list that selects none of the fastenings; without lists, the whole if it does."""
        selected = list(filter(self.fits, fastenings))
        lists = {key: patterns for key, patterns in self if patterns and len(patterns) > 1}
        if not lists:
            return [] if selected else [str(self)]
        texts = {key: {text for found in selected for text in _texts(key, found)} for key in lists}
        return [
            f"{key} = {pattern!r}"
            for key, patterns in lists.items()
            for pattern in patterns
            if not _any_fits(key, (pattern,), texts[key])
        ]

    def __str__(self) -> str:
        return ", ".join(f"{key} = {' or '.join(map(repr, patterns))}" for key, patterns in self if patterns)


class Host(Input):
    """The concrete under a plate whose model shows none."""

    thickness: Length
    edge_distance: Length | None = Field(None, description="From the outermost anchors, on every side")
    edges: Edges | None = Field(None, description="In plate axes, as in a case. A side that is left out has no edge")
    stand_off: LengthOrZero | None = Field(None, description="The gap under the plate; else that of a modelled bed")

    @model_validator(mode="after")
    def _states_its_edges_once(self) -> Self:
        if (self.edge_distance is None) == (self.edges is None):
            raise ValueError("give either `edge_distance` or `edges`; `edges = {}` states that no edge is near")
        return self


class Rule(Values):
    match: Match
    anchors: Literal["holes"] | Anchors | None = Field(
        None, description="Where the model has none: in the plate's holes, or at these points in plate axes"
    )
    host: Host | None = Field(None, description="Where the model has no concrete")
    attachment: Attachment | None = Field(None, description="Where none is read from the model; in plate axes")
    plate_thickness: Length | None = Field(None, description="In place of the model's")
    loads: tuple[Load, ...] | None = Field(
        None, description="As in a case. Each joins the table's loads, or replaces the one of its name"
    )
    exclude: Text | None = Field(None, description="The reason for leaving these plates out")
    accepted: tuple[Acceptance, ...] = Field((), description="The `review` findings that are accepted on these plates")

    @property
    def only_accepts(self) -> bool:
        return self.model_fields_set == {"match", "accepted"}

    @field_validator("anchors", mode="before")
    @classmethod
    def _holes_or_points(cls, value: Any) -> Any:
        if value is None or value == "holes":
            return value
        try:
            points = TypeAdapter(Anchors).validate_python(value)
        except ValidationError as error:
            cause = f"{describe(error)}; " if error.errors()[0]["type"] == "value_error" else ""
            raise ValueError(f'{cause}give "holes", or 1 to 200 points in mm such as [[-100, 0], [100, 0]]') from None
        if len(set(points)) < len(points):
            raise ValueError("a point is given twice")
        return points

    @field_validator("loads")
    @classmethod
    def _each_has_its_name(cls, loads: tuple[Load, ...] | None) -> tuple[Load, ...] | None:
        names = [load.name.strip() for load in loads or ()]
        if not all(names) or len(set(names)) < len(names):
            raise ValueError("give each load a `name` of its own")
        return loads

    @field_validator("exclude", mode="before")
    @classmethod
    def _needs_a_reason(cls, value: Any) -> Any:
        if isinstance(value, bool):
            raise ValueError('give the reason, as in exclude = "checked by the supplier"')
        return value


class LoadSettings(LoadOptions):
    files: Texts = Field((), description="Load tables, relative to the settings file")


class Settings(Input):
    format: Literal[1] = 1
    project: str | None = None
    title_block: TitleBlock | None = None
    catalogs: Texts = Field((), description="Catalogue files, relative to the settings file")
    defaults: Values = Field(default_factory=Values)
    loads: LoadSettings = Field(default_factory=LoadSettings)
    report: ReportSettings = Field(default_factory=ReportSettings)
    rules: tuple[Rule, ...] = ()
    accepted: tuple[Acceptance, ...] = Field((), description="The accepted `review` findings on the run as a whole")

    @cached_property
    def stating_rules(self) -> tuple[tuple[int, Rule], ...]:
        """The rules that do more than accept findings, with their numbers. Of the others there may be thousands."""
        return tuple((number, rule) for number, rule in enumerate(self.rules, 1) if not rule.only_accepts)


def no_settings() -> Settings:
    """The same as `Settings()`, without building the validators of all that a file could hold."""
    return Settings.model_construct(
        set(),
        defaults=Values.model_construct(),
        loads=LoadSettings.model_construct(),
        report=ReportSettings.model_construct(),
    )


def parse_settings(data: bytes, name: str, *, allow_paths: bool = True) -> Settings:
    """Without `allow_paths`, settings that name any file are refused: they come from someone else's machine."""
    document = parse_toml(data, name)
    if (version := document.get("format", SETTINGS_FORMAT)) != SETTINGS_FORMAT:
        raise InputError(f"{name}: format {version!r} is not known; this release reads format {SETTINGS_FORMAT}")
    if isinstance(document.get("rules"), dict):
        raise InputError(f"{name}: write [[rules]] with double brackets, once for each rule")
    try:
        settings = Settings.model_validate(document)
    except ValidationError as error:
        fault = re.sub(r"rules\[(\d+)\]\.?", lambda index: f"rule {int(index[1]) + 1}: ", describe(error))
        raise InputError(f"{name}: {fault.replace(': :', ':')}") from None
    if not allow_paths and (settings.catalogs or settings.loads.files):
        key = "catalogs" if settings.catalogs else "loads.files"
        raise InputError(f"{name}: {key}: uploaded settings cannot name files; remove this key")
    return settings


def _texts(key: str, found: DetectedFastening) -> Collection[str]:
    element = found.element
    if key == "global_id":
        return {found.global_id, *found.duplicates, *element.anchors}
    if key == "type":
        return folded(element.type_name or ""), folded(element.ifc_class)
    if key == "id":
        return folded(found.id), folded(found.label)
    return (folded(found.label if key == "label" else getattr(element, key) or ""),)


def _any_fits(key: str, patterns: tuple[str, ...], texts: Collection[str]) -> bool:
    if key == "global_id":
        return any(pattern in texts for pattern in patterns)
    return any(map(_pattern(patterns).fullmatch, texts))


@lru_cache(maxsize=4096)
def _pattern(patterns: tuple[str, ...]) -> re.Pattern[str]:
    """Square brackets are common in names, so they stand for themselves."""
    return re.compile("|".join(translate(folded(pattern).replace("[", "[[]")) for pattern in patterns))
