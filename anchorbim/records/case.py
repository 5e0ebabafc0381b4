"""One fastening, with everything needed to verify it.

z points out of the concrete; x and y lie in its face. Loads are design actions on the plate.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, ValidationInfo, field_validator, model_validator

from anchorbim.records.acceptance import Acceptance
from anchorbim.records.attachment import Attachment
from anchorbim.records.base import (
    Coordinate,
    Input,
    Length,
    LengthOrZero,
    NonNegative,
    Point,
    Positive,
    Ring,
    Signed,
    optional,
)
from anchorbim.records.limits import MAX_LOADS_ON_A_PLATE
from anchorbim.records.product import AnchorBody, AnchorData, AnyAnchorData, Kind, PartialFactor
from anchorbim.records.reinforcement import Direction, Reinforcement
from anchorbim.records.seismic_and_fire import Fire, Seismic
from anchorbim.records.shear_key import ShearKey, ShearTransfer
from anchorbim.records.steel_grades import GradeName
from anchorbim.records.strength import strength_class
from anchorbim.records.with_unit import FORCE, LENGTH, MOMENT, WithUnit

CASE_FORMAT = 1
DEFAULT_METHOD = "en1992-4"

Action = Annotated[Signed, FORCE]
ActionMoment = Annotated[Signed, MOMENT]
Stiffness = Annotated[Positive, WithUnit("stiffness")]
Bedding = Annotated[Positive, WithUnit("bedding")]
DesignSituation = Literal["persistent", "transient", "accidental", "seismic", "fire"]
PlateModelName = Literal["flexible", "rigid"]
Assumable = Literal[
    "concrete.cracked",
    "concrete.dense_reinforcement",
    "concrete.splitting_reinforcement",
    "concrete.edge_reinforcement",
    "plate.hole_clearance",
    "plate.restrained",
    "loads.sustained",
    "loads.at",
]
Anchors = Annotated[tuple[Point, ...], Field(min_length=1, max_length=200)]


def _name_of(value: Any) -> Any:
    return str(value).removesuffix(".0") if type(value) in (int, float) else value


def _within_the_limit(loads: Any) -> Any:
    if isinstance(loads, list | tuple) and len(loads) > MAX_LOADS_ON_A_PLATE:
        raise ValueError(f"there are {len(loads):,}, and a plate takes {MAX_LOADS_ON_A_PLATE:,}; give fewer")
    return loads


class ProductChoice(Input):
    family: str
    variant: str | None = None
    size: str | None = None
    h_ef: Annotated[float, Field(ge=1, le=1e4), LENGTH] | None = None
    options: dict[str, str | bool | int | float] = Field(default_factory=dict)
    data: AnyAnchorData | None = Field(None, description="An approval's values, for the family `custom`")
    figures: dict[str, NonNegative] = Field(
        default_factory=dict,
        exclude_if=lambda figures: not figures,
        description="For the family `custom` under a plugin's design code: that code's own figures, in its units",
    )

    @field_validator("variant", "size", mode="before")
    @classmethod
    def _numbers_are_names(cls, value: Any) -> Any:
        return _name_of(value)


class Plate(Input):
    outline: Ring
    openings: tuple[Ring, ...] = Field((), description="Cut-outs that do not bear, other than the anchors' holes")
    thickness: Length
    stand_off: LengthOrZero = Field(0, description="Gap between the plate and the concrete")
    grouted: bool = False
    grout_assumed: bool = Field(
        False,
        exclude_if=lambda assumed: not assumed,
        description="Nobody stated `grouted`, so the plate is also verified with its gap left open",
    )
    restrained: bool = Field(False, description="The plate cannot rotate: α_M = 2")
    hole_diameter: Length | None = None
    hole_clearance: bool = Field(
        True, description="False if the anchors are welded or screwed in, or the gap is filled"
    )
    embedded: bool = Field(False, description="The plate is cast in, flush with the concrete")
    steel: GradeName | None = Field(None, exclude_if=lambda steel: steel is None, description="S235 if left out")
    model: PlateModelName | None = Field(
        None,
        exclude_if=lambda model: model is None,
        description="`flexible` by default where there is an attachment. A `rigid` plate is not checked itself",
    )
    anchor_stiffness: Stiffness | None = Field(
        None, exclude_if=lambda stiffness: stiffness is None, description="Of one anchor in tension, in kN/mm"
    )
    bedding: Bedding | None = Field(
        None, exclude_if=lambda bedding: bedding is None, description="Of the concrete under the plate, in N/mm³"
    )


class Edges(Input):
    """The coordinates of straight edges."""

    x_min: Coordinate | None = None
    x_max: Coordinate | None = None
    y_min: Coordinate | None = None
    y_max: Coordinate | None = None


class Surface(Input):
    """A piece of concrete right behind the plate."""

    outline: Ring
    openings: tuple[Ring, ...] = ()


class Concrete(Input):
    strength: str = Field(examples=["C25/30", "4000 psi"])
    thickness: Length
    thickness_under_cone: Length | None = Field(
        None,
        exclude_if=lambda thickness: thickness is None,
        description="The least within 1.5 h_ef of the anchors, if `thickness` is less farther off. It must reach h_min",
    )
    thin_spot: Point | None = Field(
        None,
        exclude_if=lambda point: point is None,
        description="Where the concrete under the cone is thinnest, if that is not at an anchor",
    )
    edges: Edges | None = None
    outline: Ring | None = None
    openings: tuple[Ring, ...] = ()
    surface: tuple[Surface, ...] = Field(
        (),
        exclude_if=lambda surface: not surface,
        description="What the plate also lies on, as over a void or beyond a joint. It is verified with and without it",
    )
    cracked: bool = True
    dense_reinforcement: bool = Field(True, description="False if bars are ≥ 150 apart, or ≥ 100 with Ø ≤ 10")
    splitting_reinforcement: bool = Field(False, description="Bars resist splitting and hold cracks to 0.3 mm")
    supplementary_reinforcement: bool = Field(
        False,
        exclude_if=lambda stated: not stated,
        description="Bars restrain a breakout, without being designed for its force. Only ACI 318 has a gain for it",
    )
    edge_reinforcement: Literal["none", "bar", "stirrups"] = Field(
        "none", description="`stirrups`: an edge bar, and stirrups or mesh at no more than min(100, 2 c1)"
    )

    @field_validator("strength")
    @classmethod
    def _known_class(cls, text: str) -> str:
        return strength_class(text).name


class Load(Input):
    name: str = ""
    n: Action = Field(0, description="Pulls if positive")
    vx: Action = 0
    vy: Action = 0
    mx: ActionMoment = Field(0, description="Pulls at +y if positive")
    my: ActionMoment = Field(0, description="Pulls at -x if positive")
    mz: ActionMoment = 0
    at: Point = (0, 0)
    sustained: float = Field(1, ge=0, le=1, description="The lasting share of the tension")
    situation: DesignSituation = "persistent"
    envelope: bool = Field(
        False,
        exclude_if=lambda envelope: not envelope,
        description="A bound from Max and Min rows or a spectrum: it need not act with other plates' loads of its name",
    )

    @field_validator("name", mode="before")
    @classmethod
    def _a_number_is_a_name(cls, value: Any) -> Any:
        return _name_of(value)


class Factors(Input):
    """Partial factors. What is left out comes from the annex."""

    annex: str = "recommended"
    gamma_c: PartialFactor | None = None
    gamma_c_accidental: PartialFactor | None = None
    gamma_Ms_N_min: PartialFactor | None = None
    gamma_Ms_V_min: PartialFactor | None = None


class NeighbourForces(Input):
    """A neighbour's anchor forces under one of its loads, as (n, vx, vy) in our axes."""

    name: str
    forces: tuple[tuple[Action, Action, Action], ...]
    compression: Annotated[float, Field(ge=0, le=1e9), FORCE] = Field(
        0, exclude_if=lambda force: not force, description="With which its plate presses on the concrete"
    )
    envelope: bool = Field(
        False, exclude_if=lambda envelope: not envelope, description="A bound, which may act with any of our loads"
    )
    situation: DesignSituation = Field("persistent", exclude_if=lambda situation: situation == "persistent")


class NeighbourProduct(Input):
    """The figures that set how much of its concrete a neighbour uses."""

    kind: Kind
    d_nom: Length
    k1: Positive = Field(description="For our state of the concrete")
    k8: Positive
    gamma_inst: PartialFactor

    @classmethod
    def of(cls, data: AnchorBody, cracked: bool) -> Self | None:
        if not isinstance(data, AnchorData):
            return None
        k1 = data.k1.of(cracked)
        return cls(kind=data.kind, d_nom=data.d_nom, k1=k1, k8=data.k8, gamma_inst=data.gamma_inst) if k1 else None


class Neighbour(Input):
    """Another fastening in the same concrete, in our axes."""

    id: str
    anchors: Anchors
    h_ef: Length
    product: NeighbourProduct | None = Field(
        None, exclude_if=lambda product: product is None, description="Without it, its anchors are taken to be ours"
    )
    plate: Ring | None = Field(
        None, exclude_if=lambda plate: plate is None, description="Its outline, where it bears on the concrete"
    )
    reinforced: tuple[Direction, ...] = Field(
        (), exclude_if=lambda directions: not directions, description="Where it has supplementary bars of its own"
    )
    loads: tuple[NeighbourForces, ...] = ()
    in_doubt: bool = Field(
        False, exclude_if=lambda doubt: not doubt, description="Its `loads` may be wrong, or may not be all of them"
    )
    loads_without_grout: tuple[NeighbourForces, ...] = Field(
        (), exclude_if=lambda loads: not loads, description="If its grout is only assumed: `loads` with the gap open"
    )

    _few_enough = field_validator("loads", "loads_without_grout", mode="before")(_within_the_limit)

    @model_validator(mode="after")
    def _one_force_for_each_anchor(self) -> Self:
        if any(len(load.forces) != len(self.anchors) for load in (*self.loads, *self.loads_without_grout)):
            raise ValueError("each load needs one force for each anchor")
        if self.plate is None and any(load.compression for load in self.loads):
            raise ValueError("`compression` needs the `plate` that it acts on")
        return self


class Case(Input):
    format: Literal[1] = 1
    id: str = ""
    method: str = DEFAULT_METHOD
    product: ProductChoice | None = Field(None, description="Only `select` does without")
    anchors: Anchors
    plate: Plate | None = None
    attachment: Attachment | None = Field(
        None, exclude_if=lambda attachment: attachment is None, description="What is welded on the plate"
    )
    concrete: Concrete
    reinforcement: Reinforcement | None = Field(
        None, exclude_if=lambda bars: bars is None, description="Supplementary bars, for the cone and for the edge"
    )
    shear_transfer: ShearTransfer = Field(
        "anchors",
        exclude_if=lambda transfer: transfer == "anchors",
        description="What carries the shear: the anchors, friction with them, or the `shear_key`",
    )
    shear_key: ShearKey | None = Field(
        None, exclude_if=lambda key: key is None, description="Under the plate. It counts only by `shear_transfer`"
    )
    loads: tuple[Load, ...] = ()
    seismic: Seismic | None = optional("For the seismic loads")
    fire: Fire | None = optional("For the loads in a fire")
    factors: Factors = Field(default_factory=Factors)
    neighbours: tuple[Neighbour, ...] = ()
    assumed: tuple[Assumable, ...] = Field(
        (), validate_default=True, description="The keys that nobody stated. A saved case holds their defaults"
    )
    accepted: tuple[Acceptance, ...] = Field(
        (), exclude_if=lambda accepted: not accepted, description="The `review` findings that the engineer accepts"
    )

    @property
    def checks_plate(self) -> bool:
        """Whether the plate is solved as flexible, and its strength is checked."""
        return self.plate is not None and self.attachment is not None and self.plate.model != "rigid"

    @property
    def loaded_key(self) -> ShearKey | None:
        """The shear key, if it carries the shear."""
        key, is_chosen = self.shear_key, (self.shear_transfer, self.method) == ("key", DEFAULT_METHOD)
        return key if is_chosen and key and self.plate and key.depth > self.plate.stand_off else None

    def is_assumed(self, key: Assumable) -> bool:
        """Whether the key has its default only because nobody stated it."""
        return key in self.assumed and next(_with_default(key, vars(self)), None) is not None

    @model_validator(mode="after")
    def _has_its_key(self) -> Self:
        if self.shear_transfer == "key" and self.shear_key is None:
            raise ValueError('shear_transfer = "key" needs a `shear_key`')
        return self

    @field_validator("assumed")
    @classmethod
    def _add_unstated_keys(cls, listed: tuple[Assumable, ...], info: ValidationInfo) -> tuple[Assumable, ...]:
        return tuple(
            key
            for key in get_args(Assumable)
            if any(
                key in listed or key.partition(".")[2] not in part.model_fields_set
                for part in _with_default(key, info.data)
            )
        )

    _few_enough = field_validator("loads", mode="before")(_within_the_limit)

    @field_validator("loads")
    @classmethod
    def _name_each_load(cls, loads: tuple[Load, ...]) -> tuple[Load, ...]:
        named = tuple(
            load if load.name else load.model_copy(update={"name": f"LC{number}"})
            for number, load in enumerate(loads, 1)
        )
        seen: set[str] = set()
        for load in named:
            if load.name in seen:
                raise ValueError(f"two loads are named {load.name!r}")
            seen.add(load.name)
        return named


def _with_default(key: Assumable, case: Mapping[str, Any]) -> Iterator[Input]:
    """The concrete, the plate or the loads, where this key of theirs has its default."""
    owner, name, default = _place_and_default(key)
    parts = case.get(owner) or ()
    for part in parts if isinstance(parts, tuple) else (parts,):
        if getattr(part, name) == default:
            yield part


@cache
def _place_and_default(key: Assumable) -> tuple[str, str, object]:
    owner, _, name = key.partition(".")
    records: dict[str, type[Input]] = {"concrete": Concrete, "plate": Plate, "loads": Load}
    return owner, name, records[owner].model_fields[name].default
