"""Deciding for each rod whether it anchors a plate, and which."""

from collections.abc import Callable
from itertools import pairwise

from anchorbim.ifc.detect import lookalikes, unhosted
from anchorbim.ifc.detect.anchor import ANCHOR_LENGTH, BOLT_END, FLUSH, Anchor, seen_from
from anchorbim.ifc.detect.plate_faces import PlateFace, PlateFaces
from anchorbim.ifc.detect.probes import first_run, passages
from anchorbim.ifc.detect.rods import Rejection, Rod
from anchorbim.ifc.detect.scene import TOUCH, Scene
from anchorbim.ifc.detect.sizes import is_plug
from anchorbim.ifc.detect.steel_plates import Crossing, SteelPlates
from anchorbim.ifc.reading.elements import DAMAGE
from anchorbim.ifc.reading.vocabulary import Hint

_NARROWEST_STUD_PLATE, _MOST_COVER = 80.0, 50.0  # mm
Groups = dict[PlateFace, list[Anchor]]


def pair(scene: Scene, rods: list[Rod], plates: SteelPlates, faces: PlateFaces) -> Groups:
    """The anchors of each fixture. Every other rod gets the reason why it is none."""
    groups: Groups = {}
    crossed: dict[Rod, list[Crossing]] = {}

    def cross(rod: Rod) -> Rejection:
        crossed[rod] = plates.on(rod)
        return Rejection.NO_BASE

    def views(rod: Rod) -> list[Anchor]:
        return [seen_from(faces, rod, one, crossed[rod], forwards=way) for one in crossed[rod] for way in (True, False)]

    # Each step sees what the last found for all rods, such as how many share a plate.
    steps: list[Callable[[Rod], Anchor | Rejection]] = [
        cross,
        lambda rod: _in_base(rod, crossed[rod], faces),
        lambda rod: _stray(views(rod), groups),
        lambda rod: _without_base(views(rod)),
        lambda rod: _stray(views(rod), groups),
        lambda rod: Rejection.UNCERTAIN if any(map(unhosted.may_be_anchor, views(rod))) else Rejection.NO_BASE,
    ]
    for step in steps:
        for rod in rods:
            try:
                outcome = step(rod)
            except DAMAGE:
                outcome = Rejection.MALFORMED
                scene.give_up(rod.shank.body)
            rod.rejection = outcome if isinstance(outcome, Rejection) else None
            if isinstance(outcome, Anchor):
                groups.setdefault(outcome.face, []).append(outcome)
        rods = [rod for rod in rods if rod.rejection is Rejection.NO_BASE]
    return {face: anchors for face, anchors in groups.items() if not _are_lookalikes(scene, anchors)}


def _are_lookalikes(scene: Scene, anchors: list[Anchor]) -> bool:
    """Rejects the rods of a plate if none of them is an anchor."""
    try:
        rejection = lookalikes.objection(anchors)
    except DAMAGE:
        scene.give_up(anchors[0].face.plate.body)
        return False
    for anchor in anchors:
        anchor.rod.rejection = rejection
    return rejection is not None


def _in_base(rod: Rod, crossings: list[Crossing], faces: PlateFaces) -> Anchor | Rejection:
    if not crossings:
        return Rejection.NO_PLATE
    plies, free_length = _plies(crossings), _free_length(rod, crossings)
    if free_length < TOUCH or is_plug(rod):
        return Rejection.BOLT if plies > 1 else Rejection.HOLE
    clamps = plies > 1 and free_length < ANCHOR_LENGTH * rod.diameter
    if clamps and free_length < BOLT_END * rod.diameter and Hint.ANCHOR not in rod.hints:
        return Rejection.BOLT
    entering = _entering(rod, crossings, faces)
    if clamps and entering and Hint.ANCHOR not in rod.hints:
        entering = [one for one in entering if one.depth >= BOLT_END * rod.diameter and _is_last_ply(one)]
    if not entering:
        return Rejection.BOLT if clamps else Rejection.NO_BASE
    if any(one.is_tie for one in entering):
        return Rejection.TIE
    entering = [one for one in entering if _may_be_fixture(one)]
    exposed = [one for one in entering if one.cover <= FLUSH] or [one for one in entering if _is_buried_fixture(one)]
    if not exposed:
        return Rejection.NO_PLATE
    anchor = max(exposed, key=lambda one: one.rank) if len(exposed) > 1 else exposed[0]
    return _objection(anchor) or anchor


def _entering(rod: Rod, crossings: list[Crossing], faces: PlateFaces) -> list[Anchor]:
    """The rod as an anchor of each plate from which it enters a base, in the direction in which it goes deeper."""
    bases = [body for body in rod.near if body.is_base]
    found = []
    for crossing in crossings if bases else ():
        best, deepest = None, 0.0
        for length, forwards in sorted(((rod.high - crossing.high, True), (crossing.low - rod.low, False)))[::-1]:
            if length > deepest + 0.5:
                anchor = seen_from(faces, rod, crossing, crossings, forwards=forwards)
                line = passages(bases, anchor.face.slicer, anchor.x, anchor.y, rod.diameter)
                anchor.run = first_run(line, 0, anchor.tip)
                if (depth := anchor.depth) > deepest:
                    best, deepest = anchor, depth
        if best:
            found.append(best)
    return found


def _is_last_ply(anchor: Anchor) -> bool:
    """Whether the rod goes on beyond all plates. An encased bolt also goes on beyond its first plate."""
    ends = (anchor.face.level(anchor.rod.at(distance)) for one in anchor.crossings for distance in (one.low, one.high))
    return min(ends) - anchor.tip >= BOLT_END * anchor.rod.diameter


def _may_be_fixture(anchor: Anchor) -> bool:
    """Thin concrete, such as an upstand, looks like a plate but has no anchor standing out of it."""
    body = anchor.face.plate.body
    if body.named_concrete and not anchor.passes_through:
        return False
    return Hint.TEMPLATE not in body.part.hints or bool(anchor.face.attached)


def _is_buried_fixture(anchor: Anchor) -> bool:
    """Whether a plate inside the concrete is a fixture. A template or an anchor's head carries nothing."""
    face = anchor.face
    if any(attached.height > anchor.cover + 10 for attached in face.attached):
        return True
    stud_plate = not anchor.passes_through and len(face.plate.rods) > 1
    stud_plate = stud_plate and face.plate.shape.size[0] >= _NARROWEST_STUD_PLATE
    said = face.plate.body.part.hints
    # Concrete that is cast later may overlap the element that the plate is flush with.
    is_flush = anchor.run is not None and any(abs(one.top - face.thickness) <= FLUSH for one in anchor.run.passages)
    is_at_face = anchor.cover <= _MOST_COVER or is_flush or Hint.CAST_IN_PLATE in said
    return stud_plate and is_at_face and Hint.REINFORCEMENT not in said


def _objection(anchor: Anchor) -> Rejection | None:
    rod, face = anchor.rod, anchor.face
    if (
        Hint.LIFTING in rod.hints
        and (len(face.plate.rods) == 1 or face.plate.body.named_concrete)
        and not face.attached
    ):
        return Rejection.LIFTING
    if Hint.WOOD_SCREW in rod.hints and anchor.run and anchor.run.passages[0].body.substance == "unknown":
        return Rejection.WOOD_SCREW
    if rod.shank.leg and rod.shank.leg.hollow and not (rod.shank.body.part.is_fastener or Hint.ANCHOR in rod.hints):
        return Rejection.TUBE
    return None


def _stray(views: list[Anchor], groups: Groups) -> Anchor | Rejection:
    """A rod that misses the concrete is still an anchor if its plate has others."""
    return next((one for one in views if one.face in groups and unhosted.is_stray(one)), Rejection.NO_BASE)


def _without_base(views: list[Anchor]) -> Anchor | Rejection:
    likely = [one for one in views if unhosted.looks_like_anchor(one)]
    fixtures = [one for one in likely if Hint.TEMPLATE not in one.face.plate.body.part.hints]
    if not fixtures:
        return Rejection.NO_PLATE if likely else Rejection.NO_BASE
    anchor = max(fixtures, key=unhosted.rank)
    return _objection(anchor) or anchor


def _plies(crossings: list[Crossing]) -> int:
    """The layers of steel, counting neither a copy of a plate nor a large washer."""
    if len(crossings) == 1:
        return 1
    layers = [one for one in crossings if Hint.FITTING not in one.plate.body.part.hints]
    return 1 + sum(b.low > a.low + 1 for a, b in pairwise(layers))


def _free_length(rod: Rod, crossings: list[Crossing]) -> float:
    """The longest stretch outside the plates."""
    if len(crossings) == 1:
        return max(crossings[0].low - rod.low, rod.high - crossings[0].high)
    starts, ends = [*(one.low for one in crossings), rod.high], [rod.low, *(one.high for one in crossings)]
    return max(start - end for start, end in zip(starts, ends, strict=True))
