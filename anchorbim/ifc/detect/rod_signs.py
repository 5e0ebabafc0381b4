"""What the build of a rod and its plate shows: a bracket, a batten, a rosette or a foot."""

from dataclasses import replace
from math import hypot

from anchorbim.ifc.detect.anchor import Anchor
from anchorbim.ifc.detect.probes import passages
from anchorbim.ifc.detect.roles import is_steelwork
from anchorbim.ifc.detect.scene import TOUCH
from anchorbim.ifc.reading.parts import Body

# Lengths are in mm, or in diameters where the name ends in _D.
_THINNEST_FIXTURE = 2.9
_LONGEST_BRACKET = 400.0
_LONGEST_LUG_BEYOND = 100.0
_LONGEST_FOOT_D, _WIDEST_HEAD_D = 12.0, 3.2  # the large washers of ISO 7093 are 3 diameters wide
_CORNERS_OF_HEXAGON = 12
_THICKEST_WASHER = 4.5
_THINNEST_CONCRETE_BEAM = 175.0


def is_fixture(anchor: Anchor) -> bool:
    """Whether the plate is structural, by what the model says of it or by the member that it carries."""
    face = anchor.face
    return face.thickness >= _THINNEST_FIXTURE and (is_steelwork(face.plate.body) or bool(face.attached))


def is_bracket(anchor: Anchor) -> bool:
    """Whether the plate is small, and carries something or is the leg of an angle."""
    face = anchor.face
    is_small = face.plate.shape.size[1] <= _LONGEST_BRACKET and face.thickness <= 2 * anchor.rod.diameter
    return is_small and (bool(face.attached) or not face.plate.is_whole_body)


def is_batten(anchor: Anchor) -> bool:
    """A steel plate is rarely twice as thick as its anchors, and a screw does not stand out as a bolt does."""
    face, body, diameter = anchor.face, anchor.face.plate.body, anchor.rod.diameter
    is_metal = body.substance == "steel" or body.part.ifc_class.startswith("IfcPlate")
    if is_metal or anchor.top - face.thickness > 2 * diameter:
        return False
    return face.plate.shape.is_strip and face.thickness > 2 * diameter


def is_rosette(anchor: Anchor) -> bool:
    """Whether the plate is a disc that only covers the place where a bar or a pipe comes out of the base."""
    face = anchor.face
    is_disc = not face.plate.shape.edge_directions and hypot(anchor.x, anchor.y) < anchor.rod.diameter / 2
    return is_disc and len(face.plate.rods) == 1 and not face.attached


def is_own_washer(anchor: Anchor) -> bool:
    """Whether the plate is only the wide head of the rod, as on a fixing for insulation."""
    face = anchor.face
    return (
        face.plate.body.part is anchor.rod.shank.body.part and face.thickness < _THICKEST_WASHER and is_rosette(anchor)
    )


def is_levelling_foot(anchor: Anchor) -> bool:
    """Whether it points down, and ends soon in a pad that stands on the floor or is wider than an anchor's head."""
    rod, face = anchor.rod, anchor.face
    if not face.is_on_floor or -anchor.tip > _LONGEST_FOOT_D * rod.diameter:
        return False
    is_column_base = face.is_base_plate and len(face.plate.rods) > 1 and not face.members[0].is_block
    for piece in rod.fittings:
        low = min(face.level(rod.at(piece.low)), face.level(rod.at(piece.high)))
        width = piece.body.solid.shape.sizes[1] / rod.diameter
        is_round = len(piece.body.solid.shape.mesh.vertices) > _CORNERS_OF_HEXAGON
        is_pad = is_round and width > _WIDEST_HEAD_D and not is_column_base
        if low < anchor.tip + TOUCH and (is_pad or (width > 2 and stands_on_base(replace(anchor, tip=low)))):
            return True
    return False


def stands_on_base(anchor: Anchor) -> bool:
    """Whether it ends on the floor, as a levelling foot does."""
    bases = [body for body in anchor.rod.near if body.is_base]
    line = passages(bases, anchor.face.slicer, anchor.x, anchor.y)
    return anchor.face.is_on_floor and any(abs(one.top - anchor.tip) <= anchor.rod.diameter for one in line)


def may_be_timber(base: Body) -> bool:
    """Whether it has no material, and is a beam or a post that is too slender for concrete."""
    thickness, width, _ = sorted(base.solid.shape.half)
    return base.substance == "unknown" and 2 * thickness < _THINNEST_CONCRETE_BEAM and width < 3 * thickness


def has_nut(anchor: Anchor) -> bool:
    """Whether a nut, a washer or a head clamps the plate's outer face."""
    rod, face = anchor.rod, anchor.face
    for piece in rod.fittings:
        low = min(face.level(rod.at(piece.low)), face.level(rod.at(piece.high)))
        if piece.body is not face.plate.body and -TOUCH <= low - face.thickness <= rod.diameter:
            return True
    return False


def ends_in_other_part(anchor: Anchor) -> bool:
    """Whether its tip lies in a batten, a board or insulation, so that no concrete can be missing there."""
    others = [body for body in anchor.rod.near if body.substance in ("timber", "soft")]
    return any(one.bottom < anchor.tip < one.top for one in passages(others, anchor.face.slicer, anchor.x, anchor.y))


def has_member_beside(anchor: Anchor) -> bool:
    """Whether a post or a beam leaves the plate on the side of the rod's free end, and so no concrete can be there.

    A shear lug ends near the anchors' tips. A block that is wider than the rods stand apart may be the concrete.
    """
    face = anchor.face
    others = (body for body in face.neighbours if body.substance in ("steel", "timber", "unknown"))
    return any(
        one.height > _LONGEST_LUG_BEYOND - anchor.tip and one.footprint.convex_hull.area < face.outline.area / 2
        for one in face.standing(others, -1)
    )
