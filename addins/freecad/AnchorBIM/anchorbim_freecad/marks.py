"""Showing the stored results on the objects, as properties and colours, for as long as they hold."""

from __future__ import annotations

import math
from collections import defaultdict
from contextlib import suppress
from typing import Any

from anchorbim_freecad import colours, results, storage
from anchorbim_freecad.choices import Choices
from anchorbim_freecad.errors import CheckError
from anchorbim_freecad.model.elements import read_model
from anchorbim_freecad.model.occurrences import LEFT_OUT, own
from anchorbim_freecad.results import Fastening, Finding, Results
from anchorbim_freecad.wording import utilisation_text

_GROUP = "Fastening"
PREFIX = f"{_GROUP}_"  # the property editor shows the names without it
_OUTPUT = 8  # of a property's attributes: changing it calls for no recompute
_UNCOLOURED = "AnchorBIM.Uncoloured"
_PROPERTIES = {
    "Status": ("String", "pass, review, unchecked, fail or excluded; stale once the model or its loads have changed"),
    "Label": ("String", "Its label in the report"),
    "Utilisation": ("Float", "The largest of all modes and loads. A fastening can fail below 1"),
    "Governing": ("String", "The failure mode and the load"),
    "Product": ("String", "The anchors that were verified"),
    "Findings": ("StringList", "Doubts, broken limits and acceptances, the worst first"),
    "OtherFastenings": ("StringList", "This object holds several fastenings, and shows the worst"),
}


def refresh(document: Any, model_may_differ: bool = True) -> Results | None:
    """Gives the stored results, after marking them as stale if they are, and bringing the objects up to date."""
    current = results.stored(document)
    if current and not current.stale and (reason := _why_stale(document, current, model_may_differ)):
        current.stale = reason
        current.store(document)
    wanted = _wanted(current) if current else {}
    has_colours = current is not None and not current.stale and is_coloured(document)
    for obj in document.Objects:
        values = wanted.get(obj.Name, {})
        _write(obj, values)
        if values and has_colours:
            colours.paint(obj, values["Status"])
        else:
            colours.restore(obj)
    return current


def clear(document: Any) -> None:
    results.forget(document)
    refresh(document)


def is_coloured(document: Any) -> bool:
    return not storage.load(document, _UNCOLOURED)


def set_coloured(document: Any, coloured: bool) -> None:
    storage.save(document, _UNCOLOURED, None if coloured else True)
    refresh(document, model_may_differ=False)


def leave_out(obj: Any, left_out: bool = True) -> None:
    """For a template or a discarded variant. Links to it still count."""
    if LEFT_OUT not in obj.PropertiesList:
        obj.addProperty("App::PropertyBool", LEFT_OUT, _GROUP, "It is no part of the building", _OUTPUT)
    setattr(obj, LEFT_OUT, left_out)


def _why_stale(document: Any, current: Results, model_may_differ: bool) -> str:
    """Any change counts, since a fastening also depends on the concrete and the fastenings around it."""
    try:
        if Choices.stored(document).fingerprint() != current.choices_fingerprint:
            return "The loads or settings have changed."
    except CheckError as error:
        return str(error)
    with suppress(CheckError):  # it could be read for the check, so it has changed
        if not model_may_differ or read_model(document).fingerprint() == current.model_fingerprint:
            return ""
    return "The model has changed."


def _wanted(current: Results) -> dict[str, dict[str, Any]]:
    """The properties of each object, by its name."""
    by_plate = defaultdict(list)
    for fastening in current.fastenings:
        by_plate[fastening.plate].append(fastening)
    if current.stale:
        return {name: {"Status": "stale"} for name in [*by_plate, *current.uncovered]}
    note = Finding("unchecked", "The check did not cover all of this object.", [])
    for name in current.uncovered:
        failing = sum(each.status == "fail" for each in by_plate[name])
        by_plate[name].insert(failing, Fastening("", "unchecked", None, "", "", name, [], [note]))
    return {name: _values(*fastenings) for name, fastenings in by_plate.items()}


def _values(worst: Fastening, *others: Fastening) -> dict[str, Any]:
    return {
        "Status": worst.status,
        "Label": worst.label,
        "Utilisation": worst.utilisation,
        "Governing": worst.governing,
        "Product": worst.product,
        "Findings": [f"{each.severity}: {each.message}" for each in worst.findings],
        "OtherFastenings": [f"{each.label}: {each.status} {utilisation_text(each.utilisation)}" for each in others],
    }


def _write(obj: Any, values: dict[str, Any]) -> None:
    present = obj.PropertiesList
    if values.get("Status", "stale") != "stale" and obj.getLinkedObject(True) is not obj:
        # What a link lacks is filled in from its original, so it states even that there is no utilisation.
        values = {**values, "Utilisation": math.nan} if values.get("Utilisation") is None else values
    was_touched = "Touched" in obj.State
    for key, (kind, meaning) in _PROPERTIES.items():
        name, value = PREFIX + key, values.get(key)
        if value is None:
            if name in present:
                obj.removeProperty(name)
            continue
        if name not in present:
            obj.addProperty(f"App::Property{kind}", name, _GROUP, meaning, _OUTPUT)
            obj.setEditorMode(name, ["ReadOnly"])
        if _as_saved(own(obj, name)) != _as_saved(value):
            setattr(obj, name, value)
    if not was_touched:
        obj.purgeTouched()


def _as_saved(value: Any) -> str:
    """A saved number loses its last digit. Setting it again would call the document modified."""
    return f"{value:.12g}" if isinstance(value, float) else repr(value)
