"""The property set AnchorBIM_Input, in mm, kN and kN·m. This is the only place that validates it."""

import math
from collections.abc import Sequence

from anchorbim.ifc.reading.parts import Part
from anchorbim.ifc.reading.relations import INPUT_SET, Property
from anchorbim.ifc.reading.strength import stated_strength
from anchorbim.ifc.reading.units import pascals, to_si, unit_type
from anchorbim.records import units
from anchorbim.records.base import suggestion
from anchorbim.records.findings import Finding, Severity
from anchorbim.records.quantities import signed_quantity
from anchorbim.records.strength_names import read_strength, read_stress, weakness
from anchorbim.records.survey import SourcedValue, Value

LOADS = ("N", "Vx", "Vy", "Mx", "My", "Mz")
KEYS = ("Product", "EmbedmentDepth", "ConcreteStrength", "Cracked", *LOADS)

_BY_FOLDED = {key.casefold(): key for key in KEYS}
_TRUTH = {"true": True, "yes": True, "ja": True, "1": True, "false": False, "no": False, "nein": False, "0": False}
# Each kind of quantity: its dimension, and how many of our unit are one SI unit.
_MEASURES: dict[str, tuple[units.Dimension, float]] = {
    "LENGTHUNIT": ("length", 1000),
    "FORCEUNIT": ("force", 1e-3),
    "TORQUEUNIT": ("moment", 1e-3),
}


class Inputs:
    """The plate's values count before the anchors', and those before the hosts'."""

    def __init__(self, plates: Sequence[Part], anchors: Sequence[Part], hosts: Sequence[Part]) -> None:
        self.values: dict[str, SourcedValue] = {}
        self.findings: list[Finding] = []
        assemblies = [part.whole for part in plates if part.whole and part.whole.ifc_class == "IfcElementAssembly"]
        anchors = [part for part in dict.fromkeys((*anchors, *assemblies)) if part not in plates]
        on_plates, on_anchors = ([*filter(None, map(self._read, parts))] for parts in (plates, anchors))
        on_hosts = {part: (self._read(part.whole) if part.whole else {}) | self._read(part) for part in hosts}
        read = [on_plates, on_anchors, [*filter(None, on_hosts.values())]]
        if not any(read):
            return
        read[2] += [_unstated(part, values, read[2]) for part, values in on_hosts.items()]
        for key in KEYS[:4]:
            self._choose(key, [[values[key] for values in group if key in values] for group in read])
        self._choose_loads(read)

    def _note(self, code: str, severity: Severity, message: str) -> None:
        if not any(one.code == code and one.message == message for one in self.findings):
            self.findings.append(Finding(code=code, severity=severity, message=message))

    def _read(self, part: Part) -> dict[str, SourcedValue]:
        """An element's own value comes before its type's, even if it cannot be read."""
        if INPUT_SET not in [one.set_name for one in part.properties]:
            return {}
        own, of_type = part.relations.own_properties(part.entity), part.relations.type_properties(part.entity)
        values, first, second = {}, self._by_key(own, part), self._by_key(of_type, part)
        if all(one.value == 0 for key in LOADS for one in first.get(key, ())):  # fields that nobody filled in
            first |= {key: second[key] for key in LOADS if key in second}
        for key, properties in (second | first).items():
            if stated := [value for one in properties if (value := self._sourced(key, one, part))]:
                values[key] = self._one_of(key, stated)
        return values

    def _by_key(self, properties: Sequence[Property], part: Part) -> dict[str, list[Property]]:
        found: dict[str, list[Property]] = {}
        for one in properties:
            if one.set_name != INPUT_SET or _is_empty(one):
                continue
            if key := _BY_FOLDED.get(one.name.casefold()):
                found.setdefault(key, []).append(one)
            else:
                message = f"{_source(one.name, part)} is not a known property; {suggestion(one.name, KEYS)}"
                self._note("input-unknown", "unchecked", message)
        return found

    def _sourced(self, key: str, one: Property, part: Part) -> SourcedValue | None:
        try:
            if one.nominal is None:
                raise ValueError(f"is an {one.entity.is_a()} without exactly one value")
            return SourcedValue(self._value(key, one, part), _source(key, part))
        except ValueError as error:
            shown = "" if one.value is None else f" {one.value!r:.60}"
            self._note("input-unreadable", "unchecked", f"{_source(key, part)}:{shown} {error}; correct it.")
            return None

    def _one_of(self, key: str, rivals: list[SourcedValue]) -> SourcedValue:
        """The safest of values that rank equally. A class or a state of cracking has one; the others are a conflict."""
        chosen, distinct = _safest(key, rivals), {one.value: one for one in rivals}
        if len(distinct) > 1 and key not in ("ConcreteStrength", "Cracked"):
            listed = "; ".join(f"{one.source} is {one.value!r}" for one in distinct.values())
            message = f"{listed}. {chosen.value!r} is used; give it once."
            self._note("input-conflict", "unchecked" if key in LOADS else "review", message)
        return chosen

    def _value(self, key: str, one: Property, part: Part) -> Value:
        value = one.value
        if key == "Product":
            if not isinstance(value, str):
                raise ValueError("is not a text")
            return value.strip()
        if key == "Cracked":
            if (truth := _TRUTH.get(str(value).strip().casefold().removesuffix(".0"))) is None:
                raise ValueError("is neither true nor false")
            return truth
        if key == "ConcreteStrength":
            return self._strength(one, part)
        kind = "LENGTHUNIT" if key == "EmbedmentDepth" else "TORQUEUNIT" if key.startswith("M") else "FORCEUNIT"
        number = _from_text(value, kind) if isinstance(value, str) else self._number(one, part, kind)
        if not math.isfinite(number) or abs(number) > 1e7:
            raise ValueError("is beyond any fastening")
        if kind == "LENGTHUNIT" and not 15 <= number <= 1e4:
            raise ValueError(f"gives {number:g} mm, which is no embedment depth")
        return round(number, 6)

    def _strength(self, one: Property, part: Part) -> str:
        value, reading = one.value, None
        if isinstance(value, str):
            reading = read_strength(value)
        elif isinstance(value, int | float):
            unit_in_mpa = (pascals(one, part.relations) or 1e6) / 1e6
            reading = read_stress(value * unit_in_mpa, unit_in_mpa)
        if reading is None:
            raise ValueError("is no class of normal-weight concrete, such as C30/37 or 4000 psi")
        if reading.note:
            self._note("strength-converted", "warning", f"{reading.note}.")
        return reading.name

    def _number(self, one: Property, part: Part, kind: str) -> float:
        value, measured = one.value, unit_type(one)
        dimension, per_si = _MEASURES[kind]
        ours = units.OWN_UNITS[dimension]
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValueError("is not a number")
        if measured is None and one.nominal.is_a() in ("IfcReal", "IfcInteger", "IfcNumericMeasure", "IfcCountMeasure"):
            self._note("input-unit-assumed", "info", f"Plain numbers in AnchorBIM_Input are taken as {ours}.")
            return float(value)
        if measured != kind:
            raise ValueError(f"is an {one.nominal.is_a()}, which cannot be converted to {ours}")
        scale = to_si(one, part.relations)
        if scale is None and value:
            message = (
                f"The model declares no {kind}, so AnchorBIM_Input is read in {ours[1:]}, as IFC has it. If {ours} was"
                " meant, the loads are 1000 times larger: declare the unit, or give plain numbers."
            )
            self._note("input-unit-undeclared", "review", message)
        return value * (scale or 1.0) * per_si

    def _choose(self, key: str, groups: list[list[SourcedValue]]) -> None:
        stated = [one for group in groups for one in group]
        if not stated:
            return
        # A host's value is a default for all that is fixed to it.
        self.values[key] = self._one_of(key, [*groups[0], *groups[1]] or groups[2])

    def _choose_loads(self, read: list[list[dict[str, SourcedValue]]]) -> None:
        groups = [[loads for values in group if (loads := _loads(values))] for group in read]
        rivals = [*groups[0], *groups[1]]
        if not any(one.value for loads in rivals for one in loads.values()):  # zeros are fields that nobody filled in
            rivals = groups[2] or rivals
        if not rivals:
            return
        merged: dict[str, SourcedValue] = {}
        for key, one in (pair for loads in rivals for pair in loads.items()):
            if merged.setdefault(key, one).value != one.value:
                message = f"{merged[key].source} and {one.source} differ; give the load on the whole plate once."
                self._note("input-conflict", "unchecked", message)
                return
        self.values |= merged
        if not groups[0] and len(groups[1]) > 1:
            message = "The loads in the anchors' AnchorBIM_Input are taken once, as the load on the whole plate."
            self._note("input-loads-on-anchors", "warning", message)


def _source(name: str, part: Part) -> str:
    return f"{INPUT_SET}.{name} of {part.global_id}"


def _unstated(
    host: Part, own: dict[str, SourcedValue], all_hosts: list[dict[str, SourcedValue]]
) -> dict[str, SourcedValue]:
    """What holds for a host without the input that another host has, since that input does not describe this one."""
    lacking, values = {key for stated in all_hosts for key in stated} - set(own), {}
    if "Cracked" in lacking:
        values["Cracked"] = SourcedValue(True, f"the default for {host.global_id}, which has no {INPUT_SET}.Cracked")
    if "ConcreteStrength" in lacking and (stated := stated_strength(host, host.materials.all)):
        values["ConcreteStrength"] = SourcedValue(stated[0].reading.name, stated[0].source)
    return values


def _loads(values: dict[str, SourcedValue]) -> dict[str, SourcedValue]:
    return {key: one for key, one in values.items() if key in LOADS}


def _safest(key: str, rivals: list[SourcedValue]) -> SourcedValue:
    if key == "ConcreteStrength":
        return min(rivals, key=lambda one: weakness(str(one.value)))
    if key == "Cracked":
        return max(rivals, key=lambda one: bool(one.value))
    if key in LOADS:
        return max(rivals, key=lambda one: abs(float(one.value)))
    return min(rivals, key=lambda one: float(one.value)) if key == "EmbedmentDepth" else rivals[0]


def _is_empty(one: Property) -> bool:
    if one.entity.is_a() != "IfcPropertySingleValue":
        return False
    return one.nominal is None or (isinstance(one.value, str) and not one.value.strip())


def _from_text(text: str, kind: str) -> float:
    """A plain number is in our unit."""
    dimension, _ = _MEASURES[kind]
    return signed_quantity(text, dimension, units.OWN_UNITS[dimension])
