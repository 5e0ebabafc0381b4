"""Holding once what thousands of results repeat. No value changes."""

from typing import Any, TypeVar

from pydantic import BaseModel

from anchorbim.records.result import Check, Step

_PLAIN = frozenset((float, int, str, bool, dict, type(None)))

Model = TypeVar("Model", bound=BaseModel)

_set = object.__setattr__


def with_values(record: Model, **values: Any) -> Model:
    """A quick copy with other values, which are not validated, for keys that the record states already."""
    copy = object.__new__(type(record))
    _set(copy, "__dict__", record.__dict__ | values)
    _set(copy, "__pydantic_fields_set__", record.__pydantic_fields_set__)
    _set(copy, "__pydantic_extra__", record.__pydantic_extra__)
    _set(copy, "__pydantic_private__", record.__pydantic_private__)
    return copy


class SharedParts:
    """Records are frozen, and pydantic copies these parts before it changes a copy, so sharing them cannot show."""

    def __init__(self) -> None:
        # pydantic gives each record a set of the keys that were stated, which is larger than most records' values.
        self._stated: dict[frozenset[str], set[str]] = {}
        # A result from a worker brings its own copy of every formula.
        self._steps: dict[tuple[Any, ...], tuple[Step, ...]] = {}

    def use_in(self, record: BaseModel) -> None:
        stated, values = record.__pydantic_fields_set__, record.__dict__
        shared = self._stated.setdefault(frozenset(stated), stated)
        object.__setattr__(record, "__pydantic_fields_set__", shared)
        for key, value in values.items():
            if type(value) in _PLAIN:
                continue
            if type(value) is not tuple:
                if hasattr(value, "__pydantic_fields_set__"):
                    self.use_in(value)
            elif key == "steps" and type(record) is Check:
                texts = tuple([text for step in value for text in step.__dict__.values()])
                values[key] = self._steps.setdefault(texts, value)
            elif value and hasattr(value[0], "__pydantic_fields_set__"):
                for each in value:
                    self.use_in(each)
