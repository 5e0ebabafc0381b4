"""What a fastening is called, and the texts that may name its product."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from anchorbim.ifc.reading.parts import Body, Part
from anchorbim.ifc.reading.relations import INPUT_SET
from anchorbim.records.result import Element
from anchorbim.records.survey import DetectedFastening, SourcedValue
from anchorbim.support.patterns import regex

_NAMING = regex(
    r"produ[ck]t|arti[ck]|model|typ|name|naam|bezeichn|descri|omschrijv|referen|standard|grade|g[uü]e?te|anchor|anker"
    r"|d[uü]e?bel|bolt|manufact|herstell|famil|profile|spec|comment|materi|\$BB|\$07",
    re.I,
)
_NOT_NAMING = regex(r"^(nut|washer)|level|phase|stor[e]?y|layer|workset", re.I)
_MARKS = ("mark", "part mark", "piecemark", "piece mark", "part position", "part_pos", "kennzeichen", "assembly mark")
_GENERATED_TAG = regex(r"(ID)?[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|[\w$]{22}", re.I)
_TELLING = regex(r"[^\W\d_]{2,}|\d+\.\d+|(?<=[Mx/])\d+")


def product_texts(anchors: Sequence[Body], wholes: Sequence[Part], plate: Part | None) -> tuple[SourcedValue, ...]:
    """Without repeats, the most telling first."""
    parts = list(dict.fromkeys(body.part for body in anchors))
    found: dict[str, SourcedValue] = {}

    def add(texts: Iterable[tuple[str, str, Part]], role: str) -> None:
        for text, place, part in texts:
            if text and text not in found:
                found[text] = SourcedValue(text, f"{place} of {role} {part.global_id}")

    add(_labels(parts), "anchor")
    add(_properties(parts), "anchor")
    add([(one.name, "material", body.part) for body in anchors for one in body.materials], "anchor")
    add([(body.solid.style, "style", body.part) for body in anchors], "anchor")
    if wholes:
        add(_labels(wholes), "assembly")
        add(_properties([whole for whole in wholes if whole.is_fastener]), "assembly")
    if plate is not None and plate not in parts:
        add(_labels([plate]), "plate")
    return tuple(found.values())


def _labels(parts: Sequence[Part]) -> list[tuple[str, str, Part]]:
    return [(label, place, part) for part in parts for place, label in part.labels.items()]


def _properties(parts: Sequence[Part]) -> Iterator[tuple[str, str, Part]]:
    for part in parts:
        for one in part.properties:
            if _is_naming(one.name) and one.set_name != INPUT_SET and isinstance(value := one.value, str):
                yield value.strip(), f"property {one.set_name}.{one.name}", part


@lru_cache(maxsize=4096)
def _is_naming(name: str) -> bool:
    return bool(_NAMING.search(name)) and not _NOT_NAMING.search(name)


def kind_of(part: Part) -> tuple[str, ...]:
    """The words, grades and sizes in its name: the same for anchors that differ only by a number or letter."""
    return tuple(_TELLING.findall(f"{part.name} {part.type_name}"))


def mark_of(part: Part) -> str | None:
    marks = {one.name.casefold(): one.value for one in reversed(part.properties) if one.name.casefold() in _MARKS}
    if not marks:
        return None
    return next((mark.strip() for name in _MARKS if isinstance(mark := marks.get(name), str) and mark.strip()), None)


def element_of(part: Part, anchors: Sequence[Part] = ()) -> Element:
    storey = next((one for one in part.relations.ancestors(part.entity) if one.is_a() == "IfcBuildingStorey"), None)
    storey_name = storey.get_argument(2) if storey is not None else None
    return Element(
        model=part.relations.model.name,
        ifc_class=part.ifc_class,
        name=part.name or None,
        tag=part.tag or None,
        mark=mark_of(part),
        type_name=part.type_name or part.labels.get("object type"),
        storey=storey_name if isinstance(storey_name, str) else None,
        anchors=tuple(dict.fromkeys(anchor.global_id for anchor in anchors)),
    )


def with_ids(fastenings: Sequence[DetectedFastening]) -> list[DetectedFastening]:
    """The tag or mark where no other fastening has it, else the GlobalId, numbered if it has several."""
    labels = [dict.fromkeys((one.element.tag, one.element.mark, one.global_id)) for one in fastenings]
    counts = Counter(label for own in labels for label in own)
    numbers: Counter[str] = Counter()
    named = []
    for found, own in zip(fastenings, labels, strict=True):
        unique = (label for label in own if label and counts[label] == 1)
        name = next(
            (label for label in unique if label == found.global_id or not _GENERATED_TAG.fullmatch(label)), None
        )
        if name is None:
            numbers[found.global_id] += 1
            name = f"{found.global_id}/{numbers[found.global_id]}"
        named.append(replace(found, id=name))
    return named
