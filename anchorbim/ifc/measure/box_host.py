"""The simplest concrete: one box that touches no other, such as a pad or a wall, with openings right through it.

Its outline is the same at every depth, so nothing needs to be cut. `ConcreteMeasurer` would give the same.
"""

from itertools import combinations

from anchorbim.ifc.detect.scene import FEW_CUTS, Scene
from anchorbim.ifc.geometry.rectangle import Bounds, Rectangle, bounds_of
from anchorbim.ifc.geometry.solid import Slicer
from anchorbim.ifc.measure.concrete import AnchorPlacement
from anchorbim.ifc.measure.records import outline_of
from anchorbim.records.result import Region
from anchorbim.records.survey import HostConcrete, SourcedValue

_CLEAR = 1.0  # mm; outlines that come nearer to each other are left to the general way
_NOISE = 1e-6  # mm


def box_concrete(scene: Scene, placement: AnchorPlacement, strength: SourcedValue | None) -> HostConcrete | None:
    """None if the concrete is not that simple, or if the plate or an anchor is not wholly on it."""
    host, *others = placement.hosts
    if others or scene.touching(host) or placement.bored or placement.pocket or len(host.solid.cuts) > FEW_CUTS:
        return None
    slicer = Slicer(host.solid, placement.frame)
    outline, openings = slicer.rectangle, _openings(slicer)
    if outline is None or openings is None or not slicer.low + _CLEAR < -placement.skin <= slicer.high:
        return None
    anchors = placement.anchors.tolist()
    steel = anchors + placement.plate.tolist()
    if not (outline.holds(steel, _CLEAR) and all(outline.holds(one.corners, _CLEAR) for one in openings)):
        return None
    if openings and not _are_apart([bounds_of(steel), *(bounds_of(one.corners) for one in openings)]):
        return None
    edge_distance = round(min([abs(one.distance(x, y)) for one in (outline, *openings) for x, y in anchors]), 2)
    return HostConcrete(
        face=Region(
            outline=outline_of(outline.corners), openings=tuple(sorted([outline_of(one.corners) for one in openings]))
        ),
        thickness=round(-slicer.low, 2),
        edge_distance=edge_distance,
        elements=(host.part.global_id,),
        strength=strength,
        surface_edge_distance=edge_distance,
    )


def _openings(slicer: Slicer) -> list[Rectangle] | None:
    """None unless each cut is a box that runs from face to face."""
    found = []
    for cut in slicer.cuts:
        is_through = cut.low < slicer.low + _NOISE and cut.high > slicer.high - _NOISE
        if cut.solid.cuts or not is_through or not (rectangle := cut.rectangle):
            return None
        found.append(rectangle)
    return found


def _are_apart(boxes: list[Bounds]) -> bool:
    return all(max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) > _CLEAR for a, b in combinations(boxes, 2))
