"""Plates that seem to be anchored although no concrete is near, as in a model of the steelwork alone."""

from collections.abc import Sequence

import numpy as np
import shapely

from anchorbim.ifc.detect.lookalikes import THICKEST_SCREW, THINNEST_TIMBER_BOLT
from anchorbim.ifc.detect.plate_faces import LEAST_MEMBER, PlateFace, PlateFaces
from anchorbim.ifc.detect.plate_shapes import THICKEST
from anchorbim.ifc.detect.probes import passages
from anchorbim.ifc.detect.rods import Rejection, Rod, names_thread
from anchorbim.ifc.detect.roles import NAMED_PLATE, is_fit_out, is_steelwork
from anchorbim.ifc.detect.scene import TOUCH, Scene
from anchorbim.ifc.detect.steel_plates import SteelPlate
from anchorbim.ifc.geometry.index import BoxIndex, grown
from anchorbim.ifc.geometry.shapes import Prism
from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.reading.vocabulary import Hint
from anchorbim.ifc.search import fixture_signs as signs
from anchorbim.ifc.search.bare_plate import BarePlate
from anchorbim.ifc.search.fixture_signs import THINNEST_PLATE, Objection, Sign
from anchorbim.ifc.search.hole_signs import against_holes
from anchorbim.ifc.search.neighbours import carries_column, is_on_steel

_NARROWEST_BASE_PLATE = 49.0
_LONGEST_PLACEHOLDER_D = 6.0
_THICKEST_SOCKET_SCREW = 24.5
_LONGEST_CLEAT = 500.0
_THINNEST_LUG = 4.5
_FEWEST_CORNERS = 40  # of a plate with two holes of eight sides
_NO_SIGN_OF_CONCRETE = Objection("nothing shows that concrete is missing there")


def candidates(scene: Scene, bodies: Sequence[Body], rods: Sequence[Rod]) -> set[Body]:
    """The bodies that are named as anchored, lie at the foot of a post, or have empty holes or an idle bolt."""
    found = {body for body in bodies if body.part.hints & NAMED_PLATE} | _at_feet_of_posts(scene, bodies)
    bolted = {body for rod in rods if rod.rejection is Rejection.BOLT for body in rod.near}
    found.update(body for body in bodies if body not in bolted and _may_have_holes(body) and not is_fit_out(body.part))
    return found.union(body for rod in rods if _holds_nothing(rod) for body in (*rod.near, *rod.bodies))


def without_base(plate: SteelPlate, faces: PlateFaces, bases: Sequence[Body]) -> BarePlate | None:
    """`bases` are those whose boxes come near the plate."""
    face = _outer_face(plate, faces) if plate.is_whole_body and plate.shape.size[0] >= _NARROWEST_BASE_PLATE else None
    if face and _is_buried(face, bases):
        return None
    if face and (sign := _sign(face, has_bases=bool(bases))):
        return BarePlate(face, None, sign=sign)
    return _with_idle_bolts(plate, faces) or _with_empty_holes(plate, faces, bases)


def _outer_face(plate: SteelPlate, faces: PlateFaces) -> PlateFace:
    """With z towards the member that it carries, or else upwards."""
    sign = 1 if plate.frame.z[2] >= 0 else -1
    upwards, other = faces.of(plate, sign), faces.of(plate, -sign)
    is_named = bool(plate.body.part.hints & NAMED_PLATE)
    carries = any(one.height > LEAST_MEMBER for one in other.attached) if is_named else False
    return other if carries and not upwards.attached else upwards


def _sign(face: PlateFace, *, has_bases: bool) -> Sign | None:
    plate, said = face.plate, face.plate.body.part.hints
    is_named = Hint.CAST_IN_PLATE in said or (Hint.BASE_PLATE in said and bool(plate.shape.holes))
    if is_named and ((not plate.rods and not has_bases) or not is_on_steel(face)):
        return Sign("is named as an anchored one", signs.against_name(face))
    if carries_column(face):
        objection = signs.against_column_base(face)
        return None if is_on_steel(face) else Sign("carries a column and rests on nothing", objection)
    if plate.rods or not face.is_on_floor:
        return None
    post = next((one for one in face.members if one.height > LEAST_MEMBER), None)
    if post is None or is_on_steel(face):
        return None
    if len(plate.shape.holes) < 2 or not (holes := BarePlate(face, None).holes):
        is_like_base_plate = post.is_section and signs.has_steel_build(face) and not signs.against_plain_plate(face)
        return Sign("carries a post and rests on nothing", _NO_SIGN_OF_CONCRETE) if is_like_base_plate else None
    objection = against_holes(face, holes, None) or signs.against_member(face, post)
    return Sign("has empty holes, carries a post and rests on nothing", objection)


def _with_idle_bolts(plate: SteelPlate, faces: PlateFaces) -> BarePlate | None:
    """A plate whose short bolts hold nothing: they are placeholders, or screws for sockets."""
    rods = plate.rods
    if not rods or not all(map(_holds_nothing, rods)):
        return None
    if not plate.is_whole_body and plate.shape.size[1] > _LONGEST_CLEAT:
        return None
    free = [face for face in (faces.of(plate, sign) for sign in (1, -1)) if not is_on_steel(face)]
    if not free or any(_passes_other_part(rod, free[0]) for rod in rods):
        return None
    face = min(free, key=lambda face: face.level(rods[0].at((rods[0].low + rods[0].high) / 2)))
    if len(rods) == 1 and not _sticks_out(rods[0], face):
        return None
    objection = None
    if is_fit_out(plate.body.part) or (face.is_sheet and rods[0].diameter < THINNEST_TIMBER_BOLT):
        objection = Objection("it belongs to a wall, a facade or the furnishings")
    elif len(rods) == 1 or not plate.is_whole_body:
        objection = _against_lug(face)
    return BarePlate(face, None, sign=Sign("has bolts that hold nothing", objection))


def _with_empty_holes(plate: SteelPlate, faces: PlateFaces, bases: Sequence[Body]) -> BarePlate | None:
    """A ledger angle, a cleat or a wall plate with no steel behind its holes. It may as well be fixed to timber."""
    if plate.rods or not plate.shape.holes or is_fit_out(plate.body.part):
        return None
    sides = [faces.of(plate, sign) for sign in (1, -1)]
    free = [face for face in sides if not is_on_steel(face)]
    if not free or _is_buried(face := max(free, key=lambda face: len(face.attached)), bases):
        return None
    covered = shapely.union_all([one.footprint for one in face.standing(face.neighbours, 1, THINNEST_PLATE)])
    holes = [
        hole
        for hole in BarePlate(face, None).holes
        if not shapely.dwithin(covered, shapely.Point(hole[:2]), hole.diameter / 2 + 1)
    ]
    if not holes or against_holes(face, holes, None):
        return None
    return BarePlate(face, None, sign=Sign("has empty holes and rests on nothing", _NO_SIGN_OF_CONCRETE))


def _may_have_holes(body: Body) -> bool:
    """This spares most members of a frame the work of being cut into plates."""
    shape = body.solid.shape
    if body.solid.cuts or isinstance(shape, Prism):
        return bool(body.solid.cuts) or (isinstance(shape, Prism) and len(shape.profile.rings) > 2)
    return len(shape.mesh.vertices) >= _FEWEST_CORNERS


def _sticks_out(rod: Rod, face: PlateFace) -> bool:
    return min(face.level(rod.at(rod.low)), face.level(rod.at(rod.high))) < -rod.diameter / 2


def _against_lug(face: PlateFace) -> Objection | None:
    """One bolt is little evidence, so the lug must be structural and the bolt must have a free end."""
    body, rod = face.plate.body, face.plate.rods[0]
    if face.thickness < _THINNEST_LUG or not (is_steelwork(body) or face.attached):
        return Objection("nothing says that it is a structural plate")
    if not any(other.may_be_steel and not other.part.is_fastener for other in face.neighbours):
        return Objection("it carries nothing")
    if any(face.level(rod.at((piece.low + piece.high) / 2)) < 0 for piece in rod.fittings) and not face.attached:
        return Objection("a nut at the bolt's end shows a joint with a missing steel part")
    return None


def _at_feet_of_posts(scene: Scene, bodies: Sequence[Body]) -> set[Body]:
    """The level plates whose boxes meet the foot of a column, or of another tall steel part."""
    boxes = scene.boxes(bodies)
    level = np.flatnonzero(boxes[:, 1, 2] - boxes[:, 0, 2] <= THICKEST)
    if not len(level):
        return set()
    every, around = scene.bodies.all, scene.bodies.index.boxes
    tall = [every[number] for number in np.flatnonzero(around[:, 1, 2] - around[:, 0, 2] > LEAST_MEMBER).tolist()]
    posts = (body for body in tall if body.may_be_steel or body.part.ifc_class.startswith("IfcColumn"))
    feet = scene.boxes(body for body in posts if not body.is_base)
    feet[:, 1, 2] = feet[:, 0, 2]
    return {bodies[level[one]] for near in BoxIndex(boxes[level]).within_each(grown(feet, TOUCH)) for one in near}


def _holds_nothing(rod: Rod) -> bool:
    """A short bolt that passes through steel, but clamps it to no other and enters no base."""
    if rod.rejection is not Rejection.NO_BASE or rod.diameter < THICKEST_SCREW:
        return False
    part = rod.shank.body.part
    has_head = rod.diameter <= _THICKEST_SOCKET_SCREW and any(
        max(piece.body.solid.shape.half) < 1.1 * rod.diameter for piece in rod.fittings
    )
    is_bolt = part.is_fastener or Hint.FASTENER in rod.hints or names_thread(part) or has_head
    is_short = rod.high - rod.low <= _LONGEST_PLACEHOLDER_D * rod.diameter
    return is_bolt and is_short and Hint.WOOD_SCREW not in rod.hints


def _passes_other_part(rod: Rod, face: PlateFace) -> bool:
    """Such as a purlin that is too thin to count as a plate. The lines run beside the bolt, clear of its hole."""
    (x, y, start), end = face.axes.local_point(rod.at(rod.low)), face.level(rod.at(rod.high))
    low, high = sorted((start, end))
    others = [body for body in rod.near if body is not face.plate.body and not body.part.is_fastener]
    offsets = np.array([(1, 0), (-1, 0), (0, 1), (0, -1)]) * rod.diameter
    found = (one for dx, dy in offsets.tolist() for one in passages(others, face.slicer, x + dx, y + dy))
    return any(one.top > low and one.bottom < high for one in found)


def _is_buried(face: PlateFace, bases: Sequence[Body]) -> bool:
    lines = (face.slicer(body).spans(0.0, 0.0) for body in bases if _is_around(face, body))
    return any(lines)


def _is_around(face: PlateFace, base: Body) -> bool:
    low, high = base.solid.extent(face.axes.origin, face.axes.z)
    return low < 0 < high
