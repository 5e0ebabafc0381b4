"""Whether a plate without holes or anchors carries a load: a member, a bearing or a bracket. Lengths are in mm."""

from collections.abc import Iterator

import shapely

from anchorbim.ifc.detect.attached import Attached
from anchorbim.ifc.detect.plate_faces import LEAST_MEMBER, ROOM_FOR_ANCHORS, PlateFace
from anchorbim.ifc.detect.roles import is_steelwork
from anchorbim.ifc.detect.scene import TOUCH
from anchorbim.ifc.search import fixture_signs as signs
from anchorbim.ifc.search.fixture_signs import Objection, Sign
from anchorbim.ifc.search.neighbours import is_on_steel

_THINNEST_BED_PLATE, _THINNEST_PAD = 9.5, 8.0
_THICK_BED_PLATE = 30.0  # it may carry several bearings, none of them in its middle


def signs_of_load(face: PlateFace) -> Iterator[Sign]:
    """The end plate of a member, the bed plate of a bearing, or the plate of a short bracket."""
    members = [one for one in face.members if _has_room_beside(face, one)]
    bearing = _bearing(face)
    is_end_plate = any(one.is_section and one.height > LEAST_MEMBER for one in face.members)
    if not (members or bearing or is_end_plate) or is_on_steel(face):
        return
    objection = signs.against_plain_plate(face)
    for one in members:
        if one.height > LEAST_MEMBER:
            yield Sign("carries a member", objection or signs.against_post(face, one))
    if bearing:
        unknown = None if is_steelwork(face.plate.body) else signs.NOT_STEEL
        yield Sign("carries a bearing", objection or unknown or signs.against_member(face, bearing))
    if (members or is_end_plate) and not objection and is_steelwork(face.plate.body):
        text = "carries a short part" if members else "closes the end of a member"
        yield Sign(text, Objection("nothing else shows that it is anchored"))


def _has_room_beside(face: PlateFace, one: Attached) -> bool:
    """A plate that only closes a section has no room for anchors."""
    start, _ = one.body.solid.extent(face.axes.origin, face.axes.z)
    return start > -TOUCH and face.outline.area > ROOM_FOR_ANCHORS * one.footprint.convex_hull.area


def _bearing(face: PlateFace) -> Attached | None:
    """A compact block of steel or rubber in the middle of a thick plate on top of the concrete."""
    if face.thickness < _THINNEST_BED_PLATE or not face.is_on_floor:
        return None
    blocks = (body for body in face.neighbours if body.substance in ("steel", "unknown"))
    soft = [body for body in face.neighbours if body.substance == "soft"]
    loaded = (pad for pad in face.standing(soft, 1, _THINNEST_PAD) if any(face.resting_on(pad)))
    for one in (*face.standing([*blocks, *soft], 1), *loaded):
        # A roller or a rocker touches the plate only along a line.
        waist = shapely.make_valid(face.slicer(one.body).section(face.thickness + one.height / 2))
        is_compact = waist.area > face.outline.area / 10 and (
            waist.contains(face.outline.centroid) or face.thickness >= _THICK_BED_PLATE
        )
        is_within = (
            one.height <= max(LEAST_MEMBER, one.length) and one.body.solid.shape.sizes[2] <= face.plate.shape.size[1]
        )
        if is_compact and is_within and _has_room_beside(face, one):
            return one
    return None
