"""An anchor's nominal diameter, and the hole that it stands in."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import shapely

from anchorbim.ifc.detect.anchor import Anchor
from anchorbim.ifc.detect.rods import Rod
from anchorbim.ifc.reading.parts import Part
from anchorbim.ifc.reading.units import millimetres
from anchorbim.ifc.reading.vocabulary import THREAD
from anchorbim.ifc.step.attributes import attribute
from anchorbim.records.inch_sizes import diameter_of, inch_sizes

_DIAMETERS = ("anchorboltdiameter", "bolt size", "nominaldiameter")
_SIZES = (
    *map(float, (*range(4, 25), *range(27, 49, 3), 25, 28, 32, 40)),
    *(round(n * 25.4 / 8, 3) for n in range(2, 13)),
)
# How much thicker than drawn a rod can be: a hexagon is measured across its flats, a thread drawn at its core.
_ACROSS_FLATS, _ACROSS_CORE = 1.12, 1.3


class Diameter(NamedTuple):
    value: float
    source: str
    contradicted: float | None = None  # a stated diameter that the geometry does not bear out


class Hole(NamedTuple):
    diameter: float
    slotted: bool = False
    direction_unknown: bool = False  # the bolt's properties name a slot, and the plate shows none


def measure_diameter(rod: Rod) -> Diameter:
    """The stated diameter, unless the rod is drawn clearly thinner."""
    part = rod.shank.body.part
    standard = _standard_size(rod.diameter)
    drawn = standard or round(rod.diameter, 2)
    most = drawn * (_ACROSS_FLATS if standard else _ACROSS_CORE)
    if rod.shank.leg and rod.shank.leg.square:
        most = max(most, 1.02 * rod.shank.leg.across_corners)
    for owner in (part, part.whole) if part.whole is not None and part.whole.is_fastener else (part,):
        for stated, source in _stated(owner):
            if stated > most:
                return Diameter(drawn, "geometry", stated)
            if stated > 0.3 * drawn:  # anything less is in another unit
                return Diameter(round(stated, 2), source)
    for label in part.labels.values():
        for number in THREAD.findall(label):
            if 0.5 * drawn <= int(number) <= most:
                return Diameter(float(number), f"name {label!r}")
    for label in part.labels.values():
        for size in inch_sizes(label, surely=True):
            if 0.5 * drawn <= diameter_of(size) <= most:
                return Diameter(round(diameter_of(size), 2), f"name {label!r}")
    return Diameter(drawn, "geometry")


@lru_cache(maxsize=256)
def _standard_size(diameter: float) -> float | None:
    if round(diameter, 3) in _SIZES:
        return round(diameter, 3)
    nearest = min(_SIZES, key=lambda size: abs(diameter - size))
    return nearest if abs(diameter - nearest) < 0.005 * nearest else None


def is_plug(rod: Rod) -> bool:
    """A bolt group without bolts is exported as a cylinder that fills each hole."""
    part = rod.shank.body.part
    if rod.fittings or not part.is_fastener or not all(piece.body.part.is_fastener for piece in rod.legs):
        return False
    if rod.shank.leg and not rod.shank.leg.plain:  # it has a head
        return False
    hole = _stated_hole(part)
    nuts = any(one.name.casefold() == "nut count" and one.value for one in part.properties)
    return hole is not None and not nuts and rod.diameter > hole.diameter - 0.5


def _stated(part: Part) -> Iterator[tuple[float, str]]:
    for entity in (part.entity, part.type) if part.is_fastener else ():
        if isinstance(value := attribute(entity, "NominalDiameter"), float):
            yield value * part.relations.model.mm, "NominalDiameter"
    for one in part.properties:
        if one.name.casefold() in _DIAMETERS and (value := millimetres(one, part.relations)):
            yield value, f"property {one.name}"


def measure_hole(anchor: Anchor) -> Hole | None:
    """The widest hole that the plate's geometry or the bolt's properties show."""
    stated, cut = list(filter(None, map(_stated_hole, anchor.rod.parts))), list(_cut_holes(anchor))
    if not (holes := stated + cut):
        return None
    is_slotted, is_drawn = (any(hole.slotted for hole in each) for each in (holes, cut))
    return Hole(round(max(holes).diameter, 2), is_slotted, direction_unknown=is_slotted and not is_drawn)


def _stated_hole(part: Part) -> Hole | None:
    if not (part.is_fastener and part.properties):
        return None
    values = {one.name.casefold(): one for one in part.properties}
    names = ("bolt hole diameter", "slotted hole x", "slotted hole y")
    size, *slots = (millimetres(values[name], part.relations) if name in values else None for name in names)
    return Hole(size, any(slots)) if size else None


def _cut_holes(anchor: Anchor) -> Iterator[Hole]:
    crossing = next(one for one in anchor.crossings if one.plate is anchor.face.plate)
    shape = crossing.plate.shape
    if hole := shape.section.hole_at(crossing.x, crossing.y):
        yield Hole(hole.diameter, slotted=not hole.is_round)
    elif not shape.section.contains(crossing.x, crossing.y):
        yield Hole(2 * shape.section.area.distance(shapely.Point(crossing.x, crossing.y)), slotted=True)
