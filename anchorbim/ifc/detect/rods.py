"""Rods: slender solids, merged with everything else on their axis."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from math import dist
from typing import NamedTuple

import numpy as np

from anchorbim.ifc.detect.scene import TOUCH, Scene
from anchorbim.ifc.geometry.legs import Leg, legs
from anchorbim.ifc.geometry.placement import Placement, Vector, along, minus, unit
from anchorbim.ifc.geometry.shapes import Polyhedron, Shape
from anchorbim.ifc.geometry.solid import Slicer
from anchorbim.ifc.reading.elements import DAMAGE
from anchorbim.ifc.reading.parts import Body, Part
from anchorbim.ifc.reading.vocabulary import THREAD, Hint, hints
from anchorbim.support.grouping import grouped
from anchorbim.support.lazy import cached_property

_LONGEST = 6000.0
_NEAR = 5.0
_PARALLEL = 0.9995
_COAXIAL, _WIDEST_SLEEVE, _WIDEST_SOCKET = 0.3, 2.5, 4.0  # in diameters
_LONGEST_SOCKET = 300.0  # what is longer, and wider than a sleeve, is a post
_THREADS = (6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 27, 30, 33, 36)
_FITTING_RADIUS, _NAMED_FITTING_RADIUS = 3.1, 6.0  # in rod diameters; a square washer of 4 d has 2.9


class Piece(NamedTuple):
    """A body on a rod's axis, from `low` to `high` along it."""

    body: Body
    low: float
    high: float
    leg: Leg | None = None  # None for a nut, washer or head
    off_axis: float = 0.0  # by how much a leg clearly misses the rod's axis, as a screw may miss its socket


class Rejection(StrEnum):
    """Why a rod is no anchor."""

    BOLT = "it joins steel to steel"
    HOLE = "it only marks a hole"
    TIE = "it is a stud or tie on a steel member, without a plate or a nut"
    LIFTING = "its name or its recess former makes it a lifting anchor"
    WOOD_SCREW = "it is a wood screw in an element of unknown material"
    TUBE = "it is a tube"
    NO_PLATE = "it passes through no steel plate that lies outside the concrete or flush with it"
    BURIED = "it lies wholly inside the concrete, and no plate is on it"
    MALFORMED = "the shapes around it are malformed"
    NO_BASE = "it enters no concrete, and neither its shape nor its name is an anchor's"
    OTHER_JOINT = "it joins its plate to something other than concrete"
    SCREW = "it is a screw that is too thin or too short for a structural anchor"
    SHALLOW = "it enters the base by too little for an anchor"
    BAR = "it has the proportions of a bar or a leg, and is not named as an anchor"
    UNCERTAIN = "nothing shows that it enters concrete, and it is not named as an anchor"
    PLAIN = "it stands out of the concrete as an anchor bolt does, and has neither a plate, a nut nor a telling name"


POSSIBLE_ANCHORS = (Rejection.SCREW, Rejection.SHALLOW, Rejection.BAR, Rejection.UNCERTAIN, Rejection.PLAIN)


@dataclass(eq=False)
class Rod:
    origin: Vector
    direction: Vector
    legs: list[Piece]
    fittings: list[Piece] = field(default_factory=list)
    near: list[Body] = field(default_factory=list)  # other bodies whose boxes touch it
    shank: Piece = field(init=False)  # the thinnest solid leg
    diameter: float = 0.0
    low: float = 0.0
    high: float = 0.0
    misfit: float = 0.0  # by how much its pieces miss each other's axis; 0 if they fit
    rejection: Rejection | None = None

    @cached_property
    def bodies(self) -> list[Body]:
        return [piece.body for piece in (self.shank, *self.legs, *self.fittings)]

    @cached_property
    def parts(self) -> list[Part]:
        """The elements that it consists of, beginning with the shank's."""
        return list({body.part: None for body in self.bodies})

    @cached_property
    def hints(self) -> Hint:
        """What the names of its elements say. Materials and assemblies count only for anchors and wood screws."""
        found = self.shank.body.part.hints
        for piece in self.legs:
            part = piece.body.part
            if piece is not self.shank:
                found |= part.hints
            for material in piece.body.materials:
                if said := hints(material.name):
                    found |= said & (Hint.ANCHOR | Hint.WOOD_SCREW)
            if (whole := part.whole) is not None and Hint.LIFTING not in whole.hints:
                found |= whole.hints & Hint.ANCHOR
        return found

    def at(self, distance: float) -> Vector:
        return along(self.origin, self.direction, distance)

    def locate(self, point: Vector) -> tuple[float, float]:
        """How far along the axis a point is, and how far off it."""
        (x, y, z), (dx, dy, dz) = minus(point, self.origin), self.direction
        distance = x * dx + y * dy + z * dz
        square = x * x + y * y + z * z - distance * distance
        return distance, square**0.5 if square > 0 else 0.0


class _Stretch(NamedTuple):
    body: Body
    leg: Leg
    start: Vector
    end: Vector


def names_thread(part: Part) -> bool:
    return any(THREAD.search(label) for label in part.labels.values())


def find_rods(scene: Scene) -> list[Rod]:
    stretches = sorted(_stretches(scene), key=lambda one: -round(dist(one.start, one.end), 3))
    if not stretches:
        return []
    ends = np.array([(one.start, one.end) for one in stretches])
    margins = np.array([one.leg.diameter / 2 + _NEAR for one in stretches])[:, None]
    nearby = scene.bodies.within_each(np.stack((ends.min(axis=1) - margins, ends.max(axis=1) + margins), axis=1))
    by_body = grouped(range(len(stretches)), lambda number: stretches[number].body)
    rods, taken = [], set()
    for first, seed in enumerate(stretches):
        if first in taken:
            continue
        taken.add(first)
        whole_length = Piece(seed.body, 0.0, dist(seed.start, seed.end), seed.leg)
        rod, members = Rod(seed.start, unit(minus(seed.end, seed.start)), [whole_length]), [first]
        for member in members:
            for other in (n for body in nearby[member] if body in by_body for n in by_body[body] if n not in taken):
                if piece := _continuation(rod, stretches[other]):
                    rod.legs.append(piece)
                    members.append(other)
                    taken.add(other)
        _complete(rod, {body: None for member in members for body in nearby[member]})
        rods.append(rod)
    return rods


def _stretches(scene: Scene) -> Iterator[_Stretch]:
    known: dict[Shape, list[Leg]] = {}
    for body in scene.bodies.all:
        if known.get(body.solid.shape) == []:
            continue
        if body.may_be_steel or body.substance == "grout" or (body.part.is_fastener and not body.bulky):
            try:
                yield from _stretches_of(body, known)
            except DAMAGE:
                scene.give_up(body)


def _stretches_of(body: Body, known: dict[Shape, list[Leg]]) -> Iterator[_Stretch]:
    shape, placement = body.solid.shape, body.solid.placement
    is_block = isinstance(shape, Polyhedron) and len(shape.mesh.vertices) <= 8
    if is_block and shape.sizes[1] > _THREADS[-1] + 1 and not _may_be_square(body.part):
        return
    if shape not in known:
        known[shape] = legs(shape) if shape.sizes[2] <= _LONGEST else []
    for leg in known[shape]:
        if not leg.square or _has_thread_across_corners(leg) or _may_be_square(body.part):
            stretch = _Stretch(body, leg, placement.point(leg.start), placement.point(leg.end))
            yield from _left_by_cuts(stretch) if body.solid.cuts else (stretch,)


def _may_be_square(part: Part) -> bool:
    """Coarse exports draw a rod with four sides; otherwise a square bar is a post or a strap."""
    return part.is_fastener or (Hint.ANCHOR in part.hints and (Hint.FASTENER in part.hints or names_thread(part)))


def _has_thread_across_corners(leg: Leg) -> bool:
    """A true square bar has its round size across the flats."""
    return any(abs(leg.across_corners - size) < 0.02 for size in _THREADS)


def _left_by_cuts(stretch: _Stretch) -> Iterator[_Stretch]:
    """A cut across the whole section parts a rod in two; a hole for a pin does not."""
    direction, length = unit(minus(stretch.end, stretch.start)), dist(stretch.start, stretch.end)
    slicer = Slicer(stretch.body.solid, Placement.facing(direction, stretch.start))
    on_axis = slicer.spans(0.0, 0.0)
    leg = stretch.leg if on_axis else stretch.leg._replace(hollow=True)
    first, last = (max(on_axis[0][0], 0.0), min(on_axis[-1][1], length)) if on_axis else (0.0, length)
    for low, high in slicer.remains():
        low, high = max(low, first), min(high, last)
        if high - low >= 1:
            start, end = along(stretch.start, direction, low), along(stretch.start, direction, high)
            yield _Stretch(stretch.body, leg, start, end)


def _continuation(rod: Rod, stretch: _Stretch) -> Piece | None:
    """The stretch as a piece of the rod, if it lies on its axis and overlaps or continues it."""
    (start, start_off), (end, end_off) = rod.locate(stretch.start), rod.locate(stretch.end)
    low, high = sorted((start, end))
    diameter, length = stretch.leg.diameter, dist(stretch.start, stretch.end)
    # A screw and its socket may come from two models that disagree by a few millimetres.
    seed = rod.legs[0]
    thinner, thicker = sorted((diameter, seed.leg.diameter if seed.leg else 0.0))
    off = min(start_off, end_off)
    off_axis = off if off > max(1.5, _COAXIAL * thinner) else 0.0
    if off_axis > max(thinner, thicker / 2) or high - low < _PARALLEL * length:
        return None
    shared = max(min(high, piece.high) - max(low, piece.low) for piece in rod.legs)
    # Two rods cannot pass through each other, so they are one anchor. A rod may well stand inside a post.
    widest = _WIDEST_SOCKET if max(length, seed.high - seed.low) <= _LONGEST_SOCKET else _WIDEST_SLEEVE
    is_own_bend = stretch.body.part is seed.body.part and thicker < 1.2 * thinner
    if off_axis and (shared < TOUCH or thicker > widest * thinner or is_own_bend):
        return None
    # Two anchors that are set from opposite faces of a wall may meet end to end.
    twin = seed.leg is not None and abs(seed.leg.diameter - diameter) < 0.3 * diameter and length > 5 * diameter
    if shared < -TOUCH or (twin and shared < 0.6 * length and stretch.body.part is not seed.body.part):
        return None
    return Piece(stretch.body, low, high, stretch.leg, off_axis)


def _complete(rod: Rod, nearby: Iterable[Body]) -> None:
    if len(rod.legs) == 1:
        rod.shank = rod.legs[0]
        rod.low, rod.high = rod.shank.low, rod.shank.high
    else:
        steel = [piece for piece in rod.legs if piece.body.substance != "grout"] or rod.legs
        rod.low, rod.high = min(piece.low for piece in steel), max(piece.high for piece in steel)
        rod.shank = min(steel, key=lambda piece: (piece.leg.hollow, piece.leg.diameter) if piece.leg else (True, 0))
        rod.misfit = max(piece.off_axis for piece in rod.legs)
    rod.diameter = rod.shank.leg.diameter if rod.shank.leg else 0.0
    own = {piece.body for piece in rod.legs}
    for body in nearby:
        if body in own:
            continue
        if fitting := _fitting(rod, body):
            rod.fittings.append(fitting)
        else:
            rod.near.append(body)


def _fitting(rod: Rod, body: Body) -> Piece | None:
    shape, diameter = body.solid.shape, rod.diameter
    if shape.sizes[2] > 2 * _NAMED_FITTING_RADIUS * diameter or body.is_base:
        return None
    off, tolerance = rod.locate(body.solid.centre)[1], max(2.0, 0.2 * diameter)
    if off > tolerance and not (rod.misfit and off <= rod.misfit + tolerance):
        return None
    if shape.radius > _FITTING_RADIUS * diameter:
        part = body.part
        apart = part is not rod.shank.body.part
        if not (apart and (part.is_fastener or Hint.FITTING in part.hints)):
            return None
    if not body.solid.cuts:
        low, high = body.solid.extent(rod.origin, rod.direction)
    elif left := Slicer(body.solid, Placement.facing(rod.direction, rod.origin)).remains():
        low, high = left[0][0], left[-1][1]
    else:
        return None
    return Piece(body, low, high) if low < rod.high + _NEAR and high > rod.low - _NEAR else None
