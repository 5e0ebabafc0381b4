"""Whether the empty holes of a plate are for anchors. Lengths are in mm."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import numpy as np
import shapely

from anchorbim.ifc.detect.plate_faces import LEAST_MEMBER, ROOM_FOR_ANCHORS, PlateFace
from anchorbim.ifc.detect.plate_shapes import LONGEST_PLATE
from anchorbim.ifc.detect.roles import is_fit_out, is_steelwork
from anchorbim.ifc.geometry.placement import Floats
from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.search.fixture_signs import (
    NOT_STEEL,
    SMALL_POST,
    SMALLEST_COVER,
    THINNEST_PLATE,
    Objection,
    has_steel_build,
)

_THINNEST_LOOSE, _SMALLEST_BOLT_HOLE = 4.5, 8.5  # of a plate that carries nothing; M8 has a hole of 9
_THINNEST_MAST_FOOT, _THICKEST_FOOT_PLATE = 7.5, 25.0
_WIDEST_FIXING_SPACING = 1500.0  # along a ledger angle or a rail
_WIDEST_EVEN_SPACING = 2500.0  # where it has holes at three places or more
# EN 1993-1-8, Table 3.3 asks for 1.2 and 2.2 hole diameters; models keep these only roughly.
_LEAST_EDGE_D, _LEAST_SPACING_D = 0.95, 2.0
_WIDEST_PITCH_D = 4.5  # of the bolts in a splice; anchors stand farther apart
_LONGEST_CLEAT, _SHORTEST_BEAM = 300.0, 550.0
_LEAST_SPACING = 35.0  # no anchor is approved for less
_LARGEST_USUAL_HOLE = 30.0  # bolts for a larger one come with a thick plate
_LARGEST_SINGLE_HOLE = 45.0  # a larger one is for a pipe, a cable or grout


class Hole(NamedTuple):
    """In the plate's axes."""

    x: float
    y: float
    diameter: float


def against_holes(face: PlateFace, holes: Sequence[Hole], base: Body | None) -> Objection | None:
    """Lettering, perforated sheets, gratings and the webs of beams have holes too."""
    body, width = face.plate.body, face.plate.shape.size[0]
    if _is_pipe_flange(face):
        return Objection("it has the bore of a pipe's flange")
    if _is_bottom(face, holes):
        return Objection("they lie inside a box that it closes, as holes for drainage do")
    if _is_splice(face, holes):
        return Objection("they lie close together at the end of a flange, as for a splice")
    if len(holes) <= 2 and not is_steelwork(body) and not _is_bracket(face, holes):
        return NOT_STEEL._replace(certain=_is_finish(face, base))
    if len(holes) > 1 and face.is_base_plate and _is_foot_plate(face, holes):
        return None
    are_for_screws = max(hole.diameter for hole in holes) < _SMALLEST_BOLT_HOLE
    if not is_steelwork(body):
        if is_fit_out(body.part) or (base is not None and base.part is body.part):
            return NOT_STEEL._replace(certain=_is_finish(face, base))
        is_thick = face.thickness > _THICKEST_FOOT_PLATE
        is_loaded = face.is_base_plate or (is_thick and face.attached and len(holes) >= 4)
        if are_for_screws or ((is_thick or width > LONGEST_PLATE / 2) and not is_loaded):
            return NOT_STEEL
    if face.thickness < THINNEST_PLATE:
        return Objection("it is a thin sheet")
    if not _are_bolt_holes(face, holes):
        return Objection("they are not laid out as holes for bolts are")
    if is_fit_out(body.part) and (width > LONGEST_PLATE / 2 or are_for_screws or not face.attached):
        return Objection("it is a panel, a layer or a fitting")
    if face.plate.shape.is_long and not _are_spread(face, holes):
        return Objection("they lie only at a few places of a long part, as for joints between members")
    if (len(holes) == 1 or _is_sign_or_letter(face, holes)) and not face.attached and not _touches_steel(face):
        return Objection("it carries nothing")
    if len(holes) <= 2 and width >= SMALLEST_COVER and not face.attached and not _touches_steel(face):
        return Objection("it carries nothing, and is as large as a cover with holes for lifting")
    return None


def _is_finish(face: PlateFace, base: Body | None) -> bool:
    """Whether it carries nothing, and is a large layer or a relief on its own base."""
    part = face.plate.body.part
    is_layer = is_fit_out(part) and face.plate.shape.size[1] > LONGEST_PLATE / 2
    return not face.attached and (is_layer or (base is not None and base.part is part))


def _is_bracket(face: PlateFace, holes: Sequence[Hole]) -> bool:
    """Basins and toilets have two holes too, but in a wall that is thicker than they are wide, or behind their bowl."""
    if len(holes) > 1 and has_steel_build(face):
        return True
    if is_fit_out(face.plate.body.part) or face.thickness > min(hole.diameter for hole in holes):
        return False
    if len(holes) > 1 and (face.is_base_plate or face.plate.shape.is_strip):
        return True
    return face.plate.shape.size[1] <= _LONGEST_CLEAT and _touches_steel(face)


def _is_splice(face: PlateFace, holes: Sequence[Hole]) -> bool:
    """Whether it is the flange of a beam, with rows of holes at a bolt's pitch near its ends and none elsewhere."""
    length = face.plate.shape.size[1]
    if len(holes) < 4 or length < _SHORTEST_BEAM:
        return False
    places, start, end = _along(face, holes)
    groups = np.split(places, np.flatnonzero(np.diff(places) > _WIDEST_PITCH_D * holes[0].diameter) + 1)
    is_at_ends = all(min(group[0] - start, end - group[-1]) <= _WIDEST_PITCH_D * holes[0].diameter for group in groups)
    if not is_at_ends or not all(holes[0].diameter < np.ptp(group) < length / 3 for group in groups):
        return False
    return not face.plate.is_whole_body or any(map(face.is_flange_of, face.members))


def _is_foot_plate(face: PlateFace, holes: Sequence[Hole]) -> bool:
    """Holes beside a post are for anchors, however thin the plate is and however near they are to its edge."""
    is_under_post = face.thickness <= _THICKEST_FOOT_PLATE and face.members[0].height > LEAST_MEMBER
    return (is_steelwork(face.plate.body) or is_under_post) and _are_apart(holes)


def _is_bottom(face: PlateFace, holes: Sequence[Hole]) -> bool:
    """Whether it is the bottom of a tub or a locker, rather than the foot of a mast with a door."""
    tubs = (one.footprint for one in face.members if shapely.get_num_interior_rings(one.footprint))
    insides = (tub.convex_hull for tub in tubs if ROOM_FOR_ANCHORS * tub.convex_hull.area > face.outline.area)
    is_thin = face.thickness < _THINNEST_MAST_FOOT
    return is_thin and any(all(shapely.intersects_xy(inside, *hole[:2]) for hole in holes) for inside in insides)


def _is_pipe_flange(face: PlateFace) -> bool:
    """Whether it is round, and has the bore of the small tube that ends on it."""
    shape = face.plate.shape
    if shape.edge_directions or not shape.holes or len(face.members) != 1:
        return False
    tube = face.members[0].length
    return tube <= SMALL_POST and 0.75 * tube < max(hole.width for hole in shape.holes) < tube - 2


def _is_sign_or_letter(face: PlateFace, holes: Sequence[Hole]) -> bool:
    """Its holes are too large for bolts in such a plate, or it is as light as a name plate on small screws."""
    smallest, shape = min(hole.diameter for hole in holes), face.plate.shape
    is_cut_out = smallest > max(_LARGEST_USUAL_HOLE, 2 * face.thickness) or (
        smallest > 4 * face.thickness and shape.section.area.area < 0.9 * face.outline.area
    )
    return is_cut_out or smallest < _SMALLEST_BOLT_HOLE or (len(holes) <= 2 and face.thickness < _THINNEST_LOOSE)


def _are_bolt_holes(face: PlateFace, holes: Sequence[Hole]) -> bool:
    rim = face.outline.exterior
    if all(rim.distance(shapely.Point(hole.x, hole.y)) < _LEAST_EDGE_D * hole.diameter for hole in holes):
        return False
    return holes[0].diameter <= _LARGEST_SINGLE_HOLE if len(holes) == 1 else _are_apart(holes)


def _are_apart(holes: Sequence[Hole]) -> bool:
    points = shapely.points([hole[:2] for hole in holes])
    _, spacings = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
    return median(spacings) >= max(_LEAST_SPACING, _LEAST_SPACING_D * median(hole.diameter for hole in holes))


def _are_spread(face: PlateFace, holes: Sequence[Hole]) -> bool:
    """Whether no long stretch of the plate is without a hole."""
    places, start, end = _along(face, holes)
    gaps = np.diff([start, *places, end])
    is_even = (gaps[1:-1] > _WIDEST_FIXING_SPACING / 3).sum() >= 2
    return bool(gaps.max() <= (_WIDEST_EVEN_SPACING if is_even else _WIDEST_FIXING_SPACING))


def _along(face: PlateFace, holes: Sequence[Hole]) -> tuple[Floats, float, float]:
    """Where the holes lie along the plate, in order, and where the plate starts and ends."""
    axis = int(np.ptp(face.corners, axis=0).argmax())
    return np.sort([hole[axis] for hole in holes]), face.corners[:, axis].min(), face.corners[:, axis].max()


def _touches_steel(face: PlateFace) -> bool:
    """Whether it is a leg of an angle, or a lug on the side of a member. The next letter of a word does not count."""
    for body in (body for body in face.neighbours if body.may_be_steel):
        high = body.solid.extent(face.axes.origin, face.axes.z)[1]
        is_longer = max(body.solid.shape.half) > face.plate.shape.size[1]
        if high > face.thickness + 1 or (is_longer and high > 1):
            return True
    return not face.plate.is_whole_body
