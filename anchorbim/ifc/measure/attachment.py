"""What is welded on a plate, as walls. Too much steel would hide prying, so what is in doubt is left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from math import dist
from typing import Any

import shapely

from anchorbim.ifc.detect.plate_faces import LEAST_HEIGHT, LEAST_MEMBER, MEMBER_SHARE, WELD_GAP, PlateFace
from anchorbim.ifc.detect.roles import is_of_light_metal
from anchorbim.ifc.detect.scene import TOUCH
from anchorbim.ifc.geometry.strips import Strip, meeting
from anchorbim.ifc.measure.uprights import Upright, uprights
from anchorbim.ifc.reading.elements import DAMAGE
from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.reading.steel import metal_of, weakest_grade
from anchorbim.ifc.reading.vocabulary import Hint
from anchorbim.ifc.reading.welds import throat_between
from anchorbim.records.attachment import Attachment, Wall, in_order
from anchorbim.records.findings import Finding
from anchorbim.records.result import Outline
from anchorbim.records.survey import DetectedFastening

_ON_PLATE, _GRAZING = 0.5, 0.1  # the share of a section that lies over the plate
_LARGEST_FITTING = 120.0  # mm across; a nut, a washer or the head of a bolt
_THINNEST_POST, _SHORTEST_POST = 40.0, 100.0  # mm; a solid that is under both is a bolt or a stud
_MOST_LEAN = 2.75  # the tangent of 70°
_FIT_UP, _LARGEST_SNIPE = 3.0, 60.0  # mm between a stiffener's foot and the member that it is welded to
_HIGHEST_STIFFENER = 1.5  # in lengths of the plate; more does not stiffen it further
_WIDEST_BEND = 2.0  # in plate thicknesses from the plate's edge to its leg; that is an inner radius of 3.5
_MOST_WALLS = 200


class _UnreadError(Exception):
    """The message says why the walls are not certain."""


def attachment_fields(found: DetectedFastening, face: PlateFace) -> dict[str, Any]:
    """The plate's grade, and its attachment or the reason why it has none."""
    metal = metal_of(face.plate.body)
    fields: dict[str, Any] = {"steel": metal.grade, "weak_metal": metal.weak}
    try:
        members, stiffeners = _ranked(face, list(_welded(face, found.anchors)))
        walls = _walls(members, stiffeners, _HIGHEST_STIFFENER * face.plate.shape.size[1])
    except (_UnreadError, *DAMAGE) as error:
        cause = error if isinstance(error, _UnreadError) else "its shape is malformed"
        message = f"What is welded on the plate could not be read: {cause}. State `attachment` in a rule."
        return fields | {"about_attachment": (Finding(code="attachment-unread", severity="info", message=message),)}
    if not walls:
        return fields
    bodies = list(dict.fromkeys(one.body for one in (*members, *stiffeners)))
    weld = min(throat_between(face.plate.body.part, body.part) for body in bodies)
    attachment = Attachment(walls=walls, steel=weakest_grade(bodies), weld=weld)
    return fields | {"attachment": attachment, "about_attachment": tuple(_about_load_point(members, found.load_point))}


def _welded(face: PlateFace, anchors: Outline) -> Iterator[Upright]:
    """The pieces that can be walls, and those that may bring the load but cannot be read."""
    own = face.plate.body
    has_leg = not face.plate.is_whole_body and face.slicer(own).high >= face.thickness + LEAST_HEIGHT
    bodies = dict.fromkeys([*([own] if has_leg else []), *(one.body for one in face.attached)])
    seen: list[Upright] = []
    for body in (body for body in bodies if body.substance != "timber"):
        for upright in uprights(face, body):
            one = _onto_plate(upright, face) if body is own else upright
            share = _share_on_plate(one, face)
            is_apart = one.gap > TOUCH and (has_leg or share < _ON_PLATE or one.lies_flat)
            grazes = share < _GRAZING and share * one.section.area / face.outline.area < _GRAZING
            if grazes or is_apart or _is_fitting(one, face, anchors):
                continue
            if not any(_share(one.section, other.section) > _ON_PLATE for other in seen):  # else it is a copy
                seen.append(one)
                yield one if share >= _ON_PLATE else replace(one, lies_flat=True)


def _onto_plate(leg: Upright, face: PlateFace) -> Upright:
    """A bent leg rises beside the flat part of its plate. It is taken to stand on that part's edge."""
    (x0, y0), (x1, y1) = shapely.shortest_line(leg.section.centroid, face.outline).coords
    shift = complex(x1 - x0, y1 - y0)
    return replace(leg, shift=shift) if leg.kind == "flat" and abs(shift) <= _WIDEST_BEND * face.thickness else leg


def _share_on_plate(one: Upright, face: PlateFace) -> float:
    if one.body is face.plate.body:
        return _share(one.section, face.outline.buffer(_WIDEST_BEND * face.thickness))
    return 1.0 if face.covers(one.section) else _share(one.section, face.outline)


def _share(section: shapely.Polygon, area: shapely.Polygon) -> float:
    if not area.intersects(section):
        return 0.0
    return 1.0 if area.covers(section) else shapely.make_valid(section).intersection(area).area / section.area


def _is_fitting(one: Upright, face: PlateFace, anchors: Outline) -> bool:
    """A nut, a bolt or a packing plate."""
    if one.reach >= LEAST_MEMBER:
        return False
    part = one.body.part
    if part is not face.plate.body.part and Hint.FITTING in part.hints:
        return True
    if one.size > _LARGEST_FITTING:
        return False
    hull = one.section.convex_hull
    is_stud = one.kind == "solid" and one.size < _THINNEST_POST and one.reach < _SHORTEST_POST
    return is_stud or (one.kind in ("solid", "hollow") and any(shapely.intersects_xy(hull, x, y) for x, y in anchors))


def _ranked(face: PlateFace, pieces: Sequence[Upright]) -> tuple[list[Upright], list[Upright]]:
    """The members, which bring the load, and the stiffeners."""
    tallest = max(map(_rank, pieces), default=0.0)
    members = [one for one in pieces if _rank(one) >= MEMBER_SHARE * tallest]
    if any(one.body is face.plate.body for one in members):
        members = [one for one in members if one.kind != "flat" or one.body is face.plate.body]
    if sections := [one.reach for one in members if one.kind != "flat"]:
        members = [one for one in members if one.kind != "flat" or _rank(one) > min(sections) - TOUCH]
    for one in members:
        _require_readable(one, face)
    if members and all(one.kind == "flat" and one.height < MEMBER_SHARE * one.reach for one in members):
        _require_no_member_beside(face, members)
    others = (one for one in pieces if not any(one is member for member in members) and _is_weldable(one.body, face))
    return members, [one for one in others if one.kind in ("flat", "open") and one.height >= LEAST_HEIGHT / 2]


def _rank(one: Upright) -> float:
    """A long flat bar is a member, however its end is cut."""
    is_long = one.reach > max(LEAST_MEMBER, 2 * one.size) and not one.ends_early
    return one.reach if is_long else one.height


def _is_weldable(body: Body, face: PlateFace) -> bool:
    return body.may_be_steel and (not is_of_light_metal(body) or is_of_light_metal(face.plate.body))


def _require_readable(member: Upright, face: PlateFace) -> None:
    part = member.body.part
    if not _is_weldable(member.body, face):
        raise _UnreadError(f"{part} is not known to be steel")
    is_slab = member.kind == "solid" and member.reach < 2 * member.strips[0].thickness
    if member.lies_flat or is_slab or abs(member.lean) > _MOST_LEAN:
        raise _UnreadError(f"{part} lies on the plate or passes over it, rather than ending on it")
    if member.lines is None:
        raise _UnreadError(f"the section of {part} is neither thin-walled nor a plain bar")


def _require_no_member_beside(face: PlateFace, gussets: Sequence[Upright]) -> None:
    """Gussets do not bring the load if they only stiffen a member that is welded to the plate's side."""
    standing = {face.plate.body, *(one.body for one in gussets)}
    for body in face.neighbours:
        if body.may_be_steel and body not in standing and not body.part.is_fastener:
            slicer = face.slicer(body)
            is_as_high = slicer.high - face.thickness >= MEMBER_SHARE * gussets[0].reach
            if is_as_high and slicer.section(face.thickness / 2).dwithin(face.outline.exterior, WELD_GAP):
                raise _UnreadError(f"{body.part} stands beside the plate, and only gussets stand on it")


def _walls(members: Sequence[Upright], stiffeners: Sequence[Upright], highest: float) -> tuple[Wall, ...]:
    pieces = [*members, *stiffeners]
    strips = [piece.strips for piece in pieces]
    if sum(map(len, strips)) > _MOST_WALLS:
        raise _UnreadError(f"it has over {_MOST_WALLS} walls")
    if len(members) == len(pieces) == 1:
        return _walls_of_section(strips[0])
    walls = []
    for number, piece in enumerate(pieces):
        height = None if number < len(members) else round(min(piece.height, highest), 2)
        # A section keeps its shape. Flat pieces and stiffeners run on to what they are welded to.
        is_loose = len(pieces) > 1 and (piece.kind == "flat" or height)
        others = {one: other for other, its in zip(pieces, strips, strict=True) if other is not piece for one in its}
        for strip in strips[number]:
            ends = [_end(one, piece, others) if is_loose else one.end for one in (strip.reversed, strip)]
            walls.append(_wall(Strip(ends[0], ends[1], strip.thickness), height))
    return in_order(walls)


@lru_cache(maxsize=256)
def _walls_of_section(strips: tuple[Strip, ...]) -> tuple[Wall, ...]:
    return in_order(_wall(strip, None) for strip in strips)


def _wall(strip: Strip, height: float | None) -> Wall:
    start, end = ((round(point.real, 2) + 0.0, round(point.imag, 2) + 0.0) for point in (strip.start, strip.end))
    return Wall(start=start, end=end, thickness=round(strip.thickness, 2), height=height)


def _end(strip: Strip, piece: Upright, others: dict[Strip, Upright]) -> complex:
    point = meeting(strip, others, _LARGEST_SNIPE, partial(_is_welded_to, strip, piece, others))
    return strip.end if point is None else point


def _is_welded_to(strip: Strip, piece: Upright, others: dict[Strip, Upright], other: Strip, point: complex) -> bool:
    """Whether the piece touches the other wall: at its foot, or above a corner that is cut off."""
    if abs(point - other.nearest(point)) > strip.thickness / 2 + _FIT_UP:
        return False
    if others[other].section.dwithin(shapely.Point(strip.end.real, strip.end.imag), _FIT_UP):
        return True
    before = other.thickness / 2 / max(strip.sine_to(other), 0.5) + _FIT_UP
    return piece.steel_above(point - strip.direction * before) > 0


def _about_load_point(members: Sequence[Upright], load_point: tuple[float, float]) -> Iterator[Finding]:
    sections = [one.section for one in members]
    centre = (sections[0] if len(sections) == 1 else shapely.GeometryCollection(sections)).centroid
    if dist((centre.x, centre.y), load_point) > 2 * WELD_GAP:
        x, y = load_point
        message = (
            f"The loads act at ({x:z.0f}, {y:z.0f}) mm, but the steel that brings them stands at "
            f"({centre.x:z.0f}, {centre.y:z.0f}) mm. Their moments must be those about the first point."
        )
        yield Finding(code="load-point", severity="warning", message=message)
