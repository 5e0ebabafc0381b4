"""A plate whose model lacks its anchors or its concrete: what the model still tells about it."""

from dataclasses import replace

from anchorbim.ifc.detect.plate_faces import LEAST_MEMBER, PlateFace
from anchorbim.ifc.detect.scene import Scene
from anchorbim.ifc.measure.records import Entry, axes_fields, load_point, plate_region
from anchorbim.ifc.reading.vocabulary import Hint
from anchorbim.records.survey import PlateHole

_LEVEL = 0.9  # the cosine of 26°


def describe_incomplete(entry: Entry, scene: Scene) -> None:
    """Adds the plate's holes. Without anchors or concrete, it also settles which face looks at the concrete."""
    if entry.face is None or entry.anchors:
        return
    if not entry.found.hosts:
        _settle_face(entry, entry.face, scene)
    entry.found = replace(entry.found, holes=tuple(_hole(entry.face, x, y) for x, y in entry.found.anchors))


def hole_at(face: PlateFace, x: float, y: float) -> PlateHole | None:
    """The hole that is cut around a point in plate axes."""
    u, v, _ = face.plate.frame.local_point(face.axes.point((x, y, 0.0)))
    hole = face.plate.shape.section.hole_at(u, v)
    return hole and PlateHole(x, y, round(hole.diameter, 2))


def _hole(face: PlateFace, x: float, y: float) -> PlateHole:
    return hole_at(face, x, y) or PlateHole(x, y, None)


def _settle_face(entry: Entry, face: PlateFace, scene: Scene) -> None:
    """The concrete is on the side away from the member. A short piece may as well be a shear lug."""
    other = PlateFace(face.plate, -face.sign, scene)
    outer, inner = (max((one.height for one in each.attached), default=0.0) for each in (face, other))
    is_level = face.axes.z[2] > _LEVEL
    if inner > outer and (inner >= LEAST_MEMBER or not is_level):
        _turn_over(entry, face, other)
        outer, inner, is_level = inner, outer, False
    is_base_plate = is_level and Hint.BASE_PLATE in entry.part.hints
    is_known = inner < LEAST_MEMBER and (outer >= LEAST_MEMBER or is_base_plate)
    entry.found = replace(entry.found, face_known=is_known)


def _turn_over(entry: Entry, old: PlateFace, new: PlateFace) -> None:
    points = sorted(new.axes.local_point(old.axes.point((x, y, 0.0)))[:2] for x, y in entry.found.anchors)
    fields = axes_fields(entry.part, new.axes, points, [new.axes.point((x, y, 0.0)) for x, y in points])
    entry.face = new
    entry.found = replace(entry.found, **fields, plate=plate_region(new, 0.0), load_point=load_point(new))
