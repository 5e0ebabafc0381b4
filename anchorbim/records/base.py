"""What all records have in common: they are frozen, finite and strict about keys."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import cache
from typing import Annotated, Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError, ValidationInfo, model_validator
from pydantic.fields import FieldInfo

from anchorbim.errors import InputError
from anchorbim.records.with_unit import FORCE, LENGTH, MOMENT, STRESS, WithUnit

Model = TypeVar("Model", bound=BaseModel)

# The bounds are far beyond any building; they keep the arithmetic finite.
Positive = Annotated[float, Field(ge=1e-3, le=1e7)]
NonNegative = Annotated[float, Field(ge=0, le=1e7)]
Signed = Annotated[float, Field(ge=-1e7, le=1e7)]

# These also take text with a unit, such as "4 in".
Length = Annotated[Positive, LENGTH]
LengthOrZero = Annotated[NonNegative, LENGTH]
Coordinate = Annotated[Signed, LENGTH]
Area = Annotated[Positive, WithUnit("area")]
Force = Annotated[Positive, FORCE]
Moment = Annotated[Positive, MOMENT]
Stress = Annotated[Positive, STRESS]
Point = tuple[Coordinate, Coordinate]
Ring = Annotated[tuple[Point, ...], Field(min_length=3, max_length=20_000)]
Point3 = tuple[float, float, float]


class Record(BaseModel):
    """A record that we write. Keys of a later release are ignored on reading."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    @classmethod
    def model_rebuild(cls, **options: Any) -> bool | None:
        """pydantic calls this on first use. It reuses the schemas of parts only if they were built before."""
        for field in cls.__pydantic_fields__.values():
            for part in _records_in(field.annotation):
                if not part.__pydantic_complete__ and part is not cls:
                    part.model_rebuild()
        return super().model_rebuild(**options)


def _records_in(annotation: Any) -> Iterator[type[Record]]:
    if isinstance(annotation, type) and issubclass(annotation, Record):
        yield annotation
    for argument in get_args(annotation):
        yield from _records_in(argument)


def optional(description: str) -> Any:
    """A field that is None by default, and is then left out of what we write."""
    return Field(None, exclude_if=lambda value: value is None, description=description)


class UnknownKeys(set[str]):
    """Pass one as the context of a validation to collect unknown keys instead of refusing them."""


class Input(Record):
    """A record that users write. An unknown key is an error that suggests the nearest known one."""

    model_config = ConfigDict(extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, data: Any, info: ValidationInfo) -> Any:
        if isinstance(data, dict):
            known = _keys(cls)
            if isinstance(info.context, UnknownKeys):
                info.context.update(data.keys() - known)
                data = {key: value for key, value in data.items() if key in known}
            for key, value in data.items():
                if key not in known:
                    raise ValueError(f"unknown key {key!r}; {suggestion(str(key), known)}")
                if type(value) is bool and _is_number(known[key].annotation):
                    raise ValueError(f"{key} must be a number, not {str(value).lower()}")
        return data


@cache
def _keys(record: type[Input]) -> dict[str, FieldInfo]:
    return {key: field for name, field in record.__pydantic_fields__.items() for key in (field.alias or name, name)}


def _is_number(annotation: Any) -> bool:
    """Whether a field takes a number but no boolean. pydantic would read true as 1 there."""
    kinds = [
        get_args(kind)[0] if get_origin(kind) is Annotated else kind for kind in get_args(annotation) or [annotation]
    ]
    return (float in kinds or int in kinds) and bool not in kinds


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of an error message: the nearest known word, or all of them if none is near."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.5):
        return f"did you mean {by_folded[nearest[0]]!r}?"
    return "known are " + ", ".join(by_folded.values())


def validated(model: type[Model], data: Any, place: str = "", unknown: UnknownKeys | None = None) -> Model:
    """`data` as a record, or an InputError whose message begins with `place`."""
    try:
        return model.model_validate(data, context=unknown)
    except ValidationError as error:
        raise InputError(place + describe(error)) from None


def describe(error: ValidationError) -> str:
    """One line that names the place and cause of the first few faults."""
    faults = []
    for fault in error.errors()[:3]:
        place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
        cause = "is missing" if fault["type"] == "missing" else fault["msg"].removeprefix("Value error, ")
        if fault["type"] not in ("missing", "value_error") and isinstance(fault["input"], str | int | float):
            cause += f", not {fault['input']!r:.60}"
        faults.append(f"{place}: {cause}" if place else cause)
    return "; ".join(faults)
