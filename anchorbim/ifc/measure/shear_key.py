"""The shear key under a plate, and its pocket in the concrete. Lengths are mm, and the plate's underside is at 0."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import degrees, hypot, pi
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.detect.anchor import Anchor
from anchorbim.ifc.detect.plate_faces import WELD_GAP, PlateFace
from anchorbim.ifc.detect.scene import TOUCH
from anchorbim.ifc.geometry.mesh import polygons
from anchorbim.ifc.geometry.midlines import mid_lines
from anchorbim.ifc.geometry.strips import Strip
from anchorbim.ifc.measure.concrete import AnchorPlacement
from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.reading.steel import weakest_grade
from anchorbim.ifc.reading.welds import throat_between
from anchorbim.records.attachment import Wall, in_order
from anchorbim.records.findings import Finding
from anchorbim.records.result import Outline
from anchorbim.records.shear_key import ShearKey
from anchorbim.records.survey import DetectedFastening

_ROOT = -(WELD_GAP + 1)  # the level at which a key is cut
_LEAST_EMBEDDED = 20.0  # what reaches less far into the concrete is a shim or a levelling screw
_SMALLEST = 39.0  # across; anything thinner is a stud or a bar
_THICKER, _STUBBY = 1.5, 5.0  # a round key against the plate's anchors, and its length over its diameter
_POCKET_ROOM = 150.0  # the most that a pocket leaves around its key and under it
_SAMPLES = (0.1, 0.5, 0.9)


class _Piece(NamedTuple):
    body: Body
    section: shapely.Polygon
    strips: tuple[Strip, ...]  # none if it is neither thin-walled nor a plain bar
    depth: float


def without_round_keys(anchors: Sequence[Anchor]) -> Sequence[Anchor]:
    """A thick stub that is welded on among thinner and longer anchors is a key."""
    thinnest = min(anchors, key=lambda one: one.rod.diameter)

    def is_key(one: Anchor) -> bool:
        is_thick = one.rod.diameter >= max(_SMALLEST, _THICKER * thinnest.rod.diameter)
        return is_thick and not one.passes_through and -one.tip < min(_STUBBY * one.rod.diameter, -thinnest.tip)

    return [one for one in anchors if not is_key(one)]


def with_shear_key(
    found: DetectedFastening, placement: AnchorPlacement | None, face: PlateFace
) -> tuple[DetectedFastening, AnchorPlacement | None]:
    """The placement then counts the key's pocket as concrete, since it is grouted with the key in it."""
    pieces = list(_pieces(found, face))
    if not pieces:
        return found, placement
    room = shapely.union_all([piece.section for piece in pieces]).envelope.buffer(_POCKET_ROOM, join_style="mitre")
    pockets = [_pocket(piece, room, face, placement, found.stand_off or 0) for piece in pieces if placement]
    if placement and any(pockets):
        placement = placement._replace(pocket=shapely.union_all([each for each in pockets if each]))
    key = _key(pieces, face)
    parts = list(dict.fromkeys(piece.body.part for piece in pieces))
    message = (
        f"{parts[0]} is a shear key: {key}."
        if key
        else f"{parts[0]} reaches from the plate into the concrete, but is not one key of a plain section."
    )
    message += " The pocket in the concrete is taken as filled with grout." * any(pockets)
    elements = tuple(part.global_id for part in parts)
    finding = Finding(code="shear-key-found", severity="info" if key else "warning", message=message, elements=elements)
    others = (each for each in found.findings if each.code != finding.code)
    return replace(found, shear_key=key, findings=(*others, finding)), placement


def _pieces(found: DetectedFastening, face: PlateFace) -> Iterator[_Piece]:
    """The steel that hangs from the plate and reaches into the concrete, apart from the anchors and their sleeves."""
    needed = (found.stand_off or 0) + _LEAST_EMBEDDED
    seen: list[shapely.Polygon] = []
    for body in [body for body in face.nearby if _may_be_key(body, face, needed)]:
        for section in polygons(shapely.make_valid(face.slicer(body).common_section(_ROOT))):
            if not _is_key_section(section, face, found.anchors):
                continue
            if section.intersection(shapely.union_all(seen)).area <= section.area / 2:  # else it is a copy
                strips = lines.strips if (lines := mid_lines(section)) else ()
                low, _ = body.solid.extent(face.axes.origin, face.axes.z)
                if (depth := _depth(face, body, strips) or -low) >= needed:
                    seen.append(section)
                    yield _Piece(body, section, strips, depth)


def _is_key_section(section: shapely.Polygon, face: PlateFace, anchors: Outline) -> bool:
    """Whether it is large, lies under the plate, and has no anchor in it."""
    return bool(
        2 * shapely.minimum_bounding_radius(section) >= _SMALLEST
        and not any(shapely.intersects_xy(section.convex_hull, x, y) for x, y in anchors)
        and face.outline.buffer(TOUCH).covers(section)
    )


def _may_be_key(body: Body, face: PlateFace, needed: float) -> bool:
    """Spares most anchors, nuts and members a cut."""
    thickness, width, _ = body.solid.shape.sizes
    if hypot(thickness, width) < _SMALLEST or not (body.may_be_steel or body is face.plate.body):
        return False
    low, high = body.solid.extent(face.axes.origin, face.axes.z)
    return low <= -needed and high >= -WELD_GAP


def _depth(face: PlateFace, body: Body, strips: Sequence[Strip]) -> float | None:
    """That of its shortest part, for a key that tapers or leans."""
    points = (strip.start + (strip.end - strip.start) * share for strip in strips for share in _SAMPLES)
    spans = (span for point in points for span in face.slicer(body).spans(point.real, point.imag))
    return min((-low for low, high in spans if low < _ROOT < high), default=None)


def _key(pieces: Sequence[_Piece], face: PlateFace) -> ShearKey | None:
    """None for keys that stand apart, since they do not bend as one section."""
    steel = shapely.union_all([piece.section for piece in pieces])
    if not all(piece.strips for piece in pieces) or len(polygons(steel.buffer(0.4))) > 1:
        return None
    strips = [strip for piece in pieces for strip in piece.strips]
    longest = max(strips, key=lambda strip: round(strip.length, 1))
    period = pi if len(strips) == 1 else pi / 2
    angle = float((np.angle(longest.direction) + period / 2 - 1e-6) % period - period / 2 + 1e-6)
    turn = complex(np.exp(1j * angle))
    corners = shapely.get_coordinates(steel) @ (1, 1j) / turn
    middle = complex(corners.real.min() + corners.real.max(), corners.imag.min() + corners.imag.max()) / 2
    walls = [
        Wall(start=_xy(one.start / turn - middle), end=_xy(one.end / turn - middle), thickness=round(one.thickness, 2))
        for one in strips
    ]
    flat = {"width": round(longest.length, 1), "thickness": round(longest.thickness, 1)}
    bodies = list(dict.fromkeys(piece.body for piece in pieces))
    return ShearKey.model_validate(
        {
            **(flat if len(strips) == 1 else {"walls": in_order(walls)}),
            "depth": round(min(piece.depth for piece in pieces), 1),
            "at": _xy(middle * turn),
            "angle": round(degrees(angle), 2) + 0.0,
            "steel": weakest_grade(bodies),
            "weld": min(throat_between(face.plate.body.part, body.part) for body in bodies) or None,
        }
    )


def _xy(point: complex) -> tuple[float, float]:
    return round(point.real, 2) + 0.0, round(point.imag, 2) + 0.0


def _pocket(
    piece: _Piece, room: BaseGeometry, face: PlateFace, placement: AnchorPlacement, stand_off: float
) -> BaseGeometry | None:
    """A void around the key with a floor and sides. A shaft, a channel or a wide recess is none."""
    slicers = [face.slicer(host) for host in placement.hosts]

    def concrete(level: float) -> BaseGeometry:
        return shapely.union_all(
            [shapely.make_valid(one.section(level)) for one in slicers if one.low < level < one.high]
        )

    levels = -stand_off - TOUCH, -(stand_off + piece.depth) / 2
    holes = (shapely.Polygon(ring) for level in levels for part in polygons(concrete(level)) for ring in part.interiors)
    pocket = shapely.union_all([hole for hole in holes if hole.intersects(piece.section)])
    if pocket.is_empty or not room.covers(pocket) or pocket.intersects(shapely.MultiPoint(placement.anchors)):
        return None
    floor = max(-piece.depth - _POCKET_ROOM, min(one.low for one in slicers) + TOUCH)
    return pocket.buffer(TOUCH, join_style="mitre") if concrete(floor).buffer(TOUCH).covers(pocket) else None
