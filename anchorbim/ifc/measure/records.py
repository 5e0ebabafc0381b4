"""From measurements to the records that leave this package."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any, cast

import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.detect.anchor import Anchor
from anchorbim.ifc.detect.plate_faces import PlateFace
from anchorbim.ifc.detect.scene import Box
from anchorbim.ifc.geometry.mesh import polygons
from anchorbim.ifc.geometry.placement import IDENTITY, Floats, Placement, Point, Vector
from anchorbim.ifc.measure.concrete import AnchorPlacement
from anchorbim.ifc.measure.names import element_of
from anchorbim.ifc.reading.parts import Part
from anchorbim.records.findings import Finding
from anchorbim.records.result import Outline, Region
from anchorbim.records.survey import DetectedFastening, Frame

_LEAST_SURFACE = 0.001  # of the plate's area; less is the rounding of an export


@dataclass(eq=False)
class Entry:
    """A fastening, with what is needed to say more about it later."""

    found: DetectedFastening
    part: Part
    box: Box | None
    placement: AnchorPlacement | None = None
    other_parts: Sequence[Part] = ()
    diameter_source: str = "geometry"
    face: PlateFace | None = None
    anchors: Sequence[Anchor] = ()

    def add(self, finding: Finding) -> None:
        self.found = replace(self.found, findings=(*self.found.findings, finding))

    def stand_for(self, plate: Part) -> None:
        """Makes anchors without a plate the fastening of one that could not be read."""
        element = element_of(plate, self.other_parts)
        findings = tuple(finding for finding in self.found.findings if finding.code != "no-plate")
        failed = (finding.model_copy(update={"severity": "unchecked"}) for finding in findings)
        self.part = plate
        self.found = replace(self.found, global_id=plate.global_id, element=element, findings=tuple(failed))


def axes_fields(
    part: Part, axes: Placement, anchors: Sequence[tuple[float, float]], entries: Sequence[Vector]
) -> dict[str, Any]:
    """The fields of a `DetectedFastening` that say where it is."""
    project = part.project
    if project is not IDENTITY:
        entries = [project.local_point(point) for point in entries]
    return {
        "frame": _frame(axes),
        "in_own_model": None if project is IDENTITY else _frame(project.localise(axes)),
        "anchors": tuple([(round(x, 2) + 0.0, round(y, 2) + 0.0) for x, y in anchors]),
        "anchors_world": tuple([(round(x, 2) + 0.0, round(y, 2) + 0.0, round(z, 2) + 0.0) for x, y, z in entries]),
    }


def _frame(axes: Placement) -> Frame:
    origin, x, y, z = map(_without_noise, axes)
    return Frame(origin, (x, y, z))


@lru_cache(maxsize=64)  # most plates face the same few ways
def _without_noise(vector: Vector) -> Vector:
    x, y, z = vector
    return round(x, 12) + 0.0, round(y, 12) + 0.0, round(z, 12) + 0.0


def plate_region(face: PlateFace, diameter: float) -> Region:
    """Round holes of a bolt's size are left out. Slots stay, as they decide which anchors take a shear."""
    largest = max(4 * diameter, 70)
    cut_outs = [hole.area for hole in face.plate.shape.holes if hole.width > largest or not hole.is_round]
    openings = [face.from_shape(_corners(hole.simplify(0.02))) for hole in cut_outs]
    return Region(outline=outline_of(face.points), openings=tuple(map(outline_of, openings)))


def load_point(face: PlateFace) -> tuple[float, float]:
    """The centroid of the members that stand on the plate, or else the plate's own."""
    footprints = [member.footprint for member in face.members]
    if not footprints:
        return 0.0, 0.0
    whole = footprints[0] if len(footprints) == 1 else shapely.union_all(footprints)
    centre = whole.centroid
    return round(centre.x, 2) + 0.0, round(centre.y, 2) + 0.0


def attached_regions(face: PlateFace) -> tuple[Region, ...]:
    """The footprint of the steel on the plate, stiffeners included, to about half a millimetre."""
    return _regions_of(tuple([one.footprint for one in face.attached]))


@lru_cache(maxsize=256)
def _regions_of(footprints: tuple[BaseGeometry, ...]) -> tuple[Region, ...]:
    whole = footprints[0] if len(footprints) == 1 else shapely.union_all(footprints)
    return tuple(face_region(part) for part in polygons(whole.simplify(0.3)) if part.area > 1)


def surface_regions(surface: BaseGeometry | None, face: shapely.Polygon, plate: Floats) -> tuple[Region, ...]:
    """The concrete behind a plate, if the plate lies on some of it outside the verified `face`."""
    if surface is None:
        return ()
    outline = shapely.Polygon(plate.tolist())
    if outline.intersection(surface).difference(face).area < _LEAST_SURFACE * outline.area:
        return ()
    return tuple(face_region(piece) for piece in polygons(surface.simplify(0.02)) if piece.area > piece.length / 20)


def face_region(face: shapely.Polygon) -> Region:
    is_plain = not face.interiors and shapely.get_num_coordinates(face) <= 5
    if not is_plain and not shapely.transform(face, lambda points: points.round(2)).is_valid:
        # Rounding makes a sliver cross itself; rounding to a grid mends that.
        face = max(polygons(shapely.set_precision(face, 0.01)), key=lambda part: part.area)
    if not face.interiors:
        return Region(outline=_rounded_ring(face))
    openings = [_rounded_ring(ring) for ring in face.interiors if shapely.Polygon(ring).area > ring.length / 20]
    return Region(outline=_rounded_ring(face.exterior), openings=tuple(sorted(openings)))


def _corners(ring: BaseGeometry) -> list[Point]:
    return cast(list[Point], shapely.get_coordinates(ring)[:-1].tolist())


def outline_of(corners: Iterable[Point]) -> Outline:
    """To 0.01 mm."""
    return _in_order([(round(x * 100) / 100, round(y * 100) / 100) for x, y in corners])


def _rounded_ring(ring: BaseGeometry) -> Outline:
    """Like `outline_of`, and quicker for many corners."""
    xs, ys = (shapely.get_coordinates(ring)[:-1].round(2) + 0.0).T.tolist()
    return _in_order(list(zip(xs, ys, strict=True)))


def _in_order(ring: list[Point]) -> Outline:
    """Anticlockwise from its lowest corner, so that equal areas give equal rings."""
    ring = [point for point, last in zip(ring, ring[-1:] + ring[:-1], strict=True) if point != last]
    if sum([x0 * y1 - y0 * x1 for (x0, y0), (x1, y1) in pairwise(ring + ring[:1])]) < 0:
        ring.reverse()
    first = ring.index(min(ring))
    return tuple(ring[first:] + ring[:first])
