"""Whether a plate without round anchors has the build of a steel fixture.

Each function returns an objection, or None. Lengths are in mm.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import shapely

from anchorbim.ifc.detect.attached import Attached
from anchorbim.ifc.detect.plate_faces import LEAST_MEMBER, PlateFace
from anchorbim.ifc.detect.plate_shapes import LEAST_WIDTH_RATIO, LONGEST_PLATE
from anchorbim.ifc.detect.roles import (
    is_connection_part,
    is_equipment,
    is_fit_out,
    is_framing,
    is_of_light_metal,
    is_steel,
    is_steelwork,
)
from anchorbim.ifc.detect.sections import width_and_length
from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.reading.vocabulary import Hint

THINNEST_PLATE, _THINNEST_PLAIN = 2.9, 5.5
_NARROWEST = 75.0  # room for a member and an anchor beside it
_NARROWEST_BASE_PLATE, _LEAST_BASE_PLATE_RATIO = 49.0, 2.5  # under a post; the ratio is width over thickness
_MOST_OUTSTAND_T, _MOST_OUTSTAND = 10.0, 3.0  # of a large base plate, in its thicknesses and in its column's widths
_THINNEST_PLINTH, _THINNEST_MOULDING, _WIDEST_MOULDING = 40.0, 19.5, 50.0
_WIDEST_TUBE = 250.0  # of the hollow sections that a coarse model draws solid
_THICK_POST = 70.0  # solid steel is rarely so thick
DEEPEST_RECESS = 25.0  # of a cast-in plate below the face
SMALL_POST, _LEAST_OUTSTAND = 110.0, 30.0  # a plate with less room beside such a post only covers its foot
_HIGHEST_TABLE, _THICKEST_TABLE_TOP = 1300.0, 60.0
SMALLEST_COVER, _MOST_SLENDER = 400.0, 80.0  # the diameter of a manhole, and a plate's width over its thickness
_THINNEST_LEG = 25.0
_THICKEST_WALL, _THICKEST_TUBE_WALL = 15.0, 10.5  # boards and ceramics are thicker
_MOST_HOLES = 8  # a flush plate with more is a drain
_MOST_OVERSIZE = 5.5  # the plate's length over that of the member's section
_LEAST_SOLID = 0.85  # the share of the plate that is not holes
_LONGEST_STRAP_WELD = 400.0
_WITH_FOOT_PLATES = ("IfcRailing", "IfcStair")


class Objection(NamedTuple):
    text: str
    certain: bool = False  # it cannot be a fixture at all


class Sign(NamedTuple):
    """Something that speaks for a fastening, and what speaks against it."""

    text: str
    objection: Objection | None = None
    code: str = "no-anchors"


NOT_STEEL = Objection("nothing says that it is steel")


def against_name(face: PlateFace) -> Objection | None:
    """Timber framing and furniture have base plates too."""
    if is_equipment(face.plate.body.part) and not is_steel(face.plate.body) and not has_steel_build(face):
        return NOT_STEEL
    is_timber_like = face.plate.shape.is_bar and not is_steel(face.plate.body)
    return Objection("it is a bar rather than a plate") if is_timber_like else None


def against_column_base(face: PlateFace) -> Objection | None:
    body = face.plate.body
    column = max(member.length for member in face.attached)
    if face.plate.shape.size[1] > max(LONGEST_PLATE / 2, _longest_under(face, column)):
        return Objection("it is far larger than the column", certain=is_fit_out(body.part) and not is_steel(body))
    return _against_plinth(face)


def _longest_under(face: PlateFace, section: float) -> float:
    """How long a plate may be for a member's section. A thick steel plate spreads the load farther."""
    body = face.plate.body
    outstand = _MOST_OUTSTAND_T * face.thickness if is_steel(body) or is_connection_part(body.part) else 0.0
    return max(_MOST_OVERSIZE * section, section + 2 * min(outstand, _MOST_OUTSTAND * section))


def _against_plinth(face: PlateFace) -> Objection | None:
    body = face.plate.body
    is_block = face.thickness >= _THINNEST_PLINTH and all(member.body.bulky for member in face.members)
    is_massive = all(member.solid_width > _WIDEST_TUBE for member in face.members)
    if (is_block or _is_moulding(face, inf if is_massive else _WIDEST_MOULDING)) and not _is_said_to_be_plate(body):
        return Objection("it is like the plinth or capital of a solid column, and nothing says that it is steel")
    return None


def _is_said_to_be_plate(body: Body) -> bool:
    return is_steel(body) or is_connection_part(body.part) or Hint.STEEL_PART in body.part.hints


def _is_moulding(face: PlateFace, widest: float) -> bool:
    """Whether it is a thick rim around a solid post, and stands out by less than half of the post."""
    post = min((member.solid_width for member in face.members), default=0.0)
    outstand = (face.plate.shape.size[0] - post) / 2
    is_even = face.plate.shape.size[1] - max((one.length for one in face.members), default=0.0) < 3 * outstand
    return face.thickness >= _THINNEST_MOULDING and post >= _THICK_POST and is_even and outstand < min(post / 2, widest)


def against_straps(face: PlateFace, straps: Sequence[Attached], *, flush: bool) -> Objection | None:
    """Treads, frames and furniture that overlap the concrete look like plates with straps."""
    body, (width, length) = face.plate.body, face.plate.shape.size
    is_welded = flush and all(_is_thin_walled(face, strap) and strap.length < width / 2 for strap in straps)
    if is_fit_out(body.part) or is_of_light_metal(body) or not (is_steelwork(body) or is_welded):
        return Objection("nothing says that it is a structural steel plate")
    if face.thickness < THINNEST_PLATE or width < LEAST_WIDTH_RATIO * face.thickness:
        return Objection("it is a sheet or a bar rather than a plate")
    if face.plate.shape.is_strip and not flush:
        return Objection("it is a strip on top of the concrete, as the bottom rail of a railing is")
    if all(strap.length > _LONGEST_STRAP_WELD for strap in straps):
        return Objection("they are as long as the parts of a section", certain=length > LONGEST_PLATE)
    if not face.attached and all(one.solid_width >= _THICK_POST for one in straps):
        return Objection("they are as thick as a pipe or a casing, and it carries nothing")
    if not (flush or face.attached) and all(width_and_length(one.footprint)[0] > _THINNEST_LEG for one in straps):
        return Objection("they are as thick as legs, and it carries nothing")
    return None


def against_flush_plate(face: PlateFace) -> Objection | None:
    """Covers and inlaid letters lie flush too."""
    shape = face.plate.shape
    middle = face.outline.centroid.buffer(shape.size[1] / 3)
    is_welded_to = any(is_steel(one.body) and one.footprint.intersects(middle) for one in face.attached)
    if objection := against_plain_plate(face, is_welded_to=is_welded_to):
        return objection
    is_manhole = not shape.edge_directions and shape.size[0] >= SMALLEST_COVER
    is_letter = face.outline.area < 0.75 * face.outline.convex_hull.area
    is_cover = len(shape.holes) > _MOST_HOLES or shape.size[0] > _MOST_SLENDER * face.thickness
    if (is_manhole or is_letter or is_cover) and not face.attached:
        return Objection("it has the shape of a cover or an inlay, and carries nothing")
    return None


def against_sunk_plate(face: PlateFace, cover: float) -> Objection | None:
    """Furniture, treads and mullions are often drawn a little too low. `cover` is how deep its outer face lies."""
    posts = [member for member in face.members if member.height > LEAST_MEMBER]
    middle = face.outline.centroid.buffer(face.plate.shape.size[0] / 4)
    is_central = any(member.footprint.convex_hull.intersects(middle) for member in face.members)
    if not (face.is_base_plate and is_central) or any(map(face.is_spanned_by, posts)):
        return against_flush_plate(face) or Objection("it has not the build of a cast-in plate")
    if objection := against_flush_plate(face) or next(filter(None, (against_post(face, one) for one in posts)), None):
        return objection
    if cover > DEEPEST_RECESS:
        return Objection("it lies deep in the concrete, which may hold it without anchors")
    return None if is_steel(face.plate.body) or has_steel_build(face) else NOT_STEEL


def has_steel_build(face: PlateFace) -> bool:
    """Whether it is a base plate with a thin fin or a thin-walled section on it, as only metal is welded together."""
    if not face.is_base_plate or is_fit_out(face.plate.body.part) or any(map(face.is_spanned_by, face.members)):
        return False
    return all(_is_thin_walled(face, one) for one in face.members) and not is_of_light_metal(face.plate.body)


def _is_thin_walled(face: PlateFace, part: Attached) -> bool:
    is_tube = shapely.get_num_interior_rings(part.footprint) > 0
    wall = 2 * part.footprint.area / part.footprint.length
    return wall <= min(face.thickness, _THICKEST_TUBE_WALL if is_tube else _THICKEST_WALL)


def against_plain_plate(face: PlateFace, *, is_welded_to: bool = False) -> Objection | None:
    """Without holes, anchors or a telling name, a plate must be like a fixture in every respect."""
    body, (width, length) = face.plate.body, face.plate.shape.size
    is_under_post = is_steelwork(body) and face.is_base_plate and not any(map(face.is_spanned_by, face.members))
    is_end_plate = any(member.is_section and member.length > length / 2 for member in face.members)
    if is_fit_out(body.part):
        return Objection("it belongs to a wall, a facade, a finish or the furnishings", certain=not is_steel(body))
    if width < (_LEAST_BASE_PLATE_RATIO if is_under_post else LEAST_WIDTH_RATIO) * face.thickness:
        return Objection("it is a bar rather than a plate", certain=face.plate.shape.is_bar)
    if _is_flange(face):
        return Objection(
            "a web runs along it, as along a flange", certain=face.is_continued or length > LONGEST_PLATE / 2
        )
    if face.is_continued:
        return Objection("like plates continue it, as in a lining")
    if is_of_light_metal(body):
        return Objection("it is of light metal")
    if face.thickness < _THINNEST_PLAIN or width < (_NARROWEST_BASE_PLATE if is_under_post else _NARROWEST):
        return Objection("it is too thin or too narrow for a structural plate")
    if face.plate.shape.is_long or (face.plate.shape.is_strip and not (is_welded_to or is_end_plate)):
        return Objection("it is a long strip or a large panel")
    if len(face.plate.shape.holes) > 2 and face.plate.shape.section.area.area < _LEAST_SOLID * face.outline.area:
        return Objection("it is a grating")
    if any(other.part is body.part for other in face.neighbours) and not _may_hold_plates(face):
        return Objection("it is one solid of an element that is not steelwork")
    return None


def against_post(face: PlateFace, post: Attached) -> Objection | None:
    """For a plate without holes, whose only sign is the long member on it."""
    if post.is_block:
        return Objection("the member is a solid block, as a machine or a vessel is drawn")
    is_stout = post.length > SMALL_POST and not (post.is_section or _is_thin_walled(face, post))
    if is_stout and not is_steelwork(face.plate.body):
        return Objection("nothing says that it is steel, and the member is no steel section")
    if _is_moulding(face, _WIDEST_MOULDING):
        return Objection("it is like the moulding at the foot of a newel post")
    return against_member(face, post)


def against_member(face: PlateFace, member: Attached) -> Objection | None:
    """An end plate is a little larger than its member's section."""
    length, section = face.plate.shape.size[1], member.length
    if length > _longest_under(face, section):
        return Objection("it is far larger than the member")
    if section <= SMALL_POST and length - section < 2 * _LEAST_OUTSTAND:
        return Objection("it leaves no room for anchors beside the member")
    if section <= SMALL_POST and not face.plate.shape.edge_directions:
        return Objection("it is a disc without holes, as a rosette or the foot of a lamp is")
    is_central = member.footprint.convex_hull.distance(face.outline.centroid) < length / 10
    if (not is_central or face.is_spanned_by(member)) and not is_steelwork(face.plate.body):
        return Objection("nothing says that it is steel, and the member reaches its rim")
    if is_fit_out(member.body.part) or is_of_light_metal(member.body):
        return Objection("the member is not structural")
    if length > 3 * section and _carries_table_top(face, member):
        return Objection("the member carries a board, as the leg of a table does")
    return _against_plinth(face)


def _carries_table_top(face: PlateFace, member: Attached) -> bool:
    if not face.is_on_floor or member.height > _HIGHEST_TABLE:
        return False
    level = face.thickness + member.height + 1
    boards = (body for body, height in face.resting_on(member) if height <= _THICKEST_TABLE_TOP)
    tops = (face.slicer(body).section(level) for body in boards)
    return any(top.area > 1 and width_and_length(top)[0] > 1.2 * face.plate.shape.size[0] for top in tops)


def _is_flange(face: PlateFace) -> bool:
    return any(member.height > LEAST_MEMBER and face.is_flange_of(member) for member in face.members)


def _may_hold_plates(face: PlateFace) -> bool:
    body, part = face.plate.body, face.plate.body.part
    by_class = is_framing(part) or is_connection_part(part) or part.ifc_class.startswith(_WITH_FOOT_PLATES)
    return by_class or is_steel(body) or has_steel_build(face)
