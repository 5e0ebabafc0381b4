"""A field of a form: how a value of the settings is shown as text, and what the typed text means."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import BaseModel

from anchorbim.errors import InputError
from anchorbim.reports.units import Units
from anchorbim.support.patterns import regex

Kind = Literal["text", "number", "count", "choice", "names", "pairs"]
Choices = tuple[tuple[Any, str], ...]
Typed = Mapping[str, str]  # by the keys of fields

_HAS_A_UNIT = regex(r"[a-df-z\"'″′]", re.IGNORECASE)


@dataclass(frozen=True)
class Field:
    """A dot in `key` leads into a table. `unit` is that of the records. The `choices` of a text are only offered."""

    key: str
    label: str
    kind: Kind = "text"
    unit: str = ""
    choices: Choices = ()
    hint: str = ""

    def described(self, units: Units, value: Any = None) -> dict[str, Any]:
        return {
            "key": self.key,
            "label": units.heading(self.label, self.unit) if self.unit else self.label,
            "kind": self.kind,
            "choices": [(self.text(each, units), words) for each, words in self.choices],
            "hint": self.hint,
            "value": self.text(value, units),
        }

    def text(self, value: Any, units: Units) -> str:
        """With enough digits to be sent back as it is."""
        if value is None:
            return ""
        if self.kind == "number":
            return f"{units.convert(value, self.unit):z.6g}"
        if self.kind == "names":
            return "; ".join(value)
        if self.kind == "pairs":
            return "; ".join(f"{left} = {right}" for left, right in value.items())
        return str(value).lower() if isinstance(value, bool) else str(value)

    def words(self, value: Any, units: Units) -> str:
        if self.kind == "number":
            return units.number(value, self.unit)
        return next((words for each, words in self.choices if each == value), self.text(value, units))

    def value(self, text: str, units: Units) -> Any:
        """None for an empty field. The settings judge whether the value is in range."""
        if not (text := text.strip()):
            return None
        entries = [entry.strip() for entry in text.split(";") if entry.strip()]
        if self.kind == "names":
            return entries or None
        if self.kind == "pairs":
            if not all("=" in entry for entry in entries):
                raise InputError(f"{self.label}: write each entry as NAME = VALUE, with ; between them")
            return {left.strip(): right.strip() for left, _, right in (each.partition("=") for each in entries)} or None
        if self.kind == "number":
            return as_quantity(text, self.unit, units)
        if self.kind == "count":
            if not re.fullmatch(r"[0-9]{1,6}", text):
                raise InputError(f"{self.label}: {text!r:.40} is not a whole number")
            return int(text)
        return next((each for each, _ in self.choices if self.text(each, units) == text), text)


def as_quantity(text: str, unit: str, units: Units) -> float | str:
    """A bare number is in the unit on show. The settings keep inches and kips as they were typed."""
    if _HAS_A_UNIT.search(text):
        return text
    if units.symbol(unit) == unit:
        with suppress(ValueError):
            return float(text if unit else text.replace(",", "."))
    return f"{text} {units.symbol(unit)}".strip()


def filled_in(fields: Sequence[Field], record: Any, units: Units) -> list[dict[str, Any]]:
    """The fields with the values that `record` was given."""
    return [field.described(units, _at(as_data(record), field.key)) for field in fields]


def as_data(record: Any) -> dict[str, Any]:
    return (
        record.model_dump(mode="json", exclude_unset=True, exclude_none=True) if isinstance(record, BaseModel) else {}
    )


def read(fields: Sequence[Field], typed: Typed, units: Units, start: Any = None) -> dict[str, Any]:
    """The table that the fields make. What `start` holds stays, unless its field was changed."""
    data = as_data(start)
    changed = [each for each in fields if typed.get(each.key, "").strip() != each.text(_at(data, each.key), units)]
    for field in changed:
        _put(data, field.key.split("."), field.value(typed.get(field.key, ""), units))
    for table in {field.key.partition(".")[0] for field in changed if "." in field.key}:
        if not any(typed.get(each.key, "").strip() for each in fields if each.key.startswith(f"{table}.")):
            data.pop(table, None)  # with the keys that have no field
    return data


def _at(data: Any, key: str) -> Any:
    for step in key.split("."):
        data = data.get(step) if isinstance(data, dict) else None
    return data


def _put(data: dict[str, Any], path: Sequence[str], value: Any) -> None:
    key, *rest = path
    if rest:
        _put(data.setdefault(key, {}), rest, value)
    else:
        data[key] = value
    if data[key] is None or data[key] == {}:
        del data[key]
