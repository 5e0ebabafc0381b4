"""Result sets as STEP text. ifcopenshell's own writer would guess the types of values and rewrite the model."""

import hashlib
from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from functools import cache, cached_property, lru_cache

import ifcopenshell.guid

from anchorbim.ifc.step.source import Model
from anchorbim.ifc.step.step_strings import quote
from anchorbim.ifc.write.result_set import NAME, PROGRAM, Property
from anchorbim.support.patterns import regex
from anchorbim.version import __version__

_LONGEST_LABEL = 255  # characters
_LONGEST_STRING = 32_767  # bytes between the quotes, as stored
_LATEST_TIMESTAMP = 2**31 - 1
_HEADER_DATE = regex(rb"'(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)")


class ResultText:
    """Makes the records to add to a model, numbered from `first_id`. `removed` are ids that the model loses."""

    def __init__(self, model: Model, first_id: int, removed: Collection[int]) -> None:
        self._records: list[str] = []
        self._model, self._next_id, self._removed = model, first_id, removed
        self._unit = cache(self._find_unit)

    def records_of_set(self, key: str, properties: Sequence[Property], elements: Sequence[int]) -> list[str]:
        """One set for these elements, with what no earlier set has brought. Its GlobalId follows from `key`."""
        self._records = []
        history = self._history
        entries = [
            self._add(f"IFCPROPERTYSINGLEVALUE({_string(entry.name, _LONGEST_LABEL)},$,{self._value_and_unit(entry)})")
            for entry in properties
        ]
        property_set = self._add(
            f"IFCPROPERTYSET('{self._global_id(f'set/{key}')}',{history},'{NAME}',$,({','.join(entries)}))"
        )
        related = ",".join(f"#{number}" for number in elements)
        self._add(
            f"IFCRELDEFINESBYPROPERTIES('{self._global_id(f'relation/{key}')}',{history},$,$,({related}),{property_set})"
        )
        return self._records

    def _add(self, body: str) -> str:
        reference = f"#{self._next_id}"
        self._next_id += 1
        self._records.append(f"{reference}={body};")
        return reference

    def _value_and_unit(self, entry: Property) -> str:
        if isinstance(entry.value, str):
            ifc_type = "IFCLABEL" if entry.kind == "label" and len(entry.value) <= _LONGEST_LABEL else "IFCTEXT"
            return f"{ifc_type}({_string(entry.value, _LONGEST_STRING)}),$"
        if entry.kind == "boolean":
            return f"IFCBOOLEAN(.{'T' if entry.value else 'F'}.),$"
        number = float(entry.value or 0)
        if entry.kind == "length":
            metres, unit = self._unit("LENGTHUNIT", "METRE")
            return f"IFCLENGTHMEASURE({_real(number / 1000 / metres)}),{unit}"
        if entry.kind == "force":
            newtons, unit = self._unit("FORCEUNIT", "NEWTON")
            return f"IFCFORCEMEASURE({_real(number * 1000 / newtons)}),{unit}"
        return f"IFCINTEGER({int(number)}),$" if entry.kind == "integer" else f"IFCRATIOMEASURE({_real(number)}),$"

    def _find_unit(self, unit_type: str, si_name: str) -> tuple[float, str]:
        """The scale of the project's unit and the STEP reference to it. Without such a unit, the SI unit is added."""
        if scale := self._model.unit_scale(unit_type):
            return scale, "$"
        return 1.0, self._add(f"IFCSIUNIT(*,.{unit_type}.,$,.{si_name}.)")

    @cached_property
    def _history(self) -> str:
        person = self._add(f"IFCPERSON($,'{PROGRAM}',$,$,$,$,$,$)")
        organisation = self._add(f"IFCORGANIZATION($,'{PROGRAM}',$,$,$)")
        user = self._add(f"IFCPERSONANDORGANIZATION({person},{organisation},$)")
        application = self._application(organisation)
        date = _model_date(self._model)
        return self._add(f"IFCOWNERHISTORY({user},{application},$,.ADDED.,{date},{user},{application},{date})")

    def _application(self, organisation: str) -> str:
        identifier = f"{PROGRAM} {__version__}"
        for application in self._model.file.by_type("IfcApplication"):
            # The schema allows each application once, and another program may have kept ours in use.
            if application.ApplicationIdentifier == identifier and application.id() not in self._removed:
                return f"#{application.id()}"
        return self._add(f"IFCAPPLICATION({organisation},'{__version__}','{PROGRAM}','{identifier}')")

    def _global_id(self, key: str) -> str:
        global_id = ifcopenshell.guid.compress(hashlib.sha256(f"{NAME}/{key}".encode()).hexdigest()[:32])
        try:
            holder = self._model.file.by_guid(global_id)
        except RuntimeError:
            return global_id
        # If a user has renamed an earlier set, it stays and keeps this GlobalId, so another is derived.
        return global_id if holder.id() in self._removed else self._global_id(global_id)


def _real(number: float) -> str:
    mantissa, e, exponent = f"{number:.12G}".partition("E")
    return f"{mantissa}{'' if '.' in mantissa else '.'}{e}{exponent}"


@lru_cache(maxsize=1024)  # every set has the same names, and many the same values
def _string(text: str, characters: int) -> str:
    """A literal within the limits of its type and of the format. What is cut off ends in "..."."""
    literal = quote(text)
    while len(text) > characters or len(literal) - 2 > _LONGEST_STRING:
        characters = min(characters, len(text) * _LONGEST_STRING // len(literal))
        text = text[: characters - 3] + "..."
        literal = quote(text)
    return literal


def _model_date(model: Model) -> int:
    """The date in the model's header, not today's: the same input gives the same output."""
    match = _HEADER_DATE.search(model.text.content, 0, model.text.data_start)
    try:
        seconds = datetime.fromisoformat(match[1].decode()).replace(tzinfo=UTC).timestamp() if match else 0
    except ValueError:
        return 0
    return int(seconds) if 0 <= seconds <= _LATEST_TIMESTAMP else 0
