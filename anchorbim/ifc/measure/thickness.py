"""The concrete's thickness under the cone and towards near edges, and where it is least. Lengths are in mm."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.geometry.placement import Floats
from anchorbim.ifc.measure.volume import FEW_LAYERS, ConcreteVolume

_RIM, _TAPER = 20.0, 0.1  # chamfers, drip grooves and draft at an edge do not count against the thickness
_CONE = 1.5  # c_cr,N over the depth (EN 1992-4, 7.2.1.4)
_NEAR_EDGE = 2.0  # times the distance to the nearest
_FINE = 0.11  # mm; how closely a sloped underside is found
_LOOK_AGAIN = 4  # times as many layers later; a look at the faces that skips little is dearer than the sections
Point = tuple[float, float]


class Thickness(NamedTuple):
    """A place is in plate axes. It is None where the concrete is nowhere thinner than along the anchors."""

    along_anchors: float
    under_cone: float  # the least within 1.5 times the depth of an anchor
    least: float  # also on the way to each near edge
    under_cone_at: Point | None = None
    least_at: Point | None = None

    @classmethod
    def uniform(cls, thickness: float) -> "Thickness":
        return cls(thickness, thickness, thickness)


def measure_thickness(
    volume: ConcreteVolume,
    face: shapely.Polygon,
    anchors: Floats,
    depth: float,
    levels: tuple[float, float],
    reach: float,
) -> Thickness:
    """`levels` are those of the anchors' tips, and of the concrete's far face along the anchors."""
    half, (x, y) = _CONE * depth, anchors.T
    points = shapely.MultiPoint(anchors)
    cone = shapely.union_all(shapely.box(x - half, y - half, x + half, y + half)).intersection(face)
    ways = _ways_to_edges(points, face, half, reach)
    under_cone = least = _least(volume, cone.union(ways), face, points, levels, levels[0])
    if least[1] is not None and not shapely.dwithin(cone, shapely.Point(least[1]), 1.0):
        under_cone = _least(volume, cone, face, points, levels, -least[0])
    return Thickness(-levels[1], under_cone[0], least[0], under_cone[1], least[1])


def _ways_to_edges(anchors: shapely.MultiPoint, face: shapely.Polygon, half: float, reach: float) -> BaseGeometry:
    """Strips from the anchors to each edge that can govern: the nearest, and those up to twice as far."""
    rings = (shapely.get_coordinates(ring) for ring in (face.exterior, *face.interiors))
    edges = shapely.linestrings(np.concatenate([np.stack((ring[:-1], ring[1:]), axis=1) for ring in rings]))
    ways = np.asarray(shapely.shortest_line(anchors, edges))
    lengths = shapely.length(ways)
    near = (lengths > half) & (lengths < min(reach - half, _NEAR_EDGE * max(lengths.min(), half)))
    return shapely.union_all(shapely.buffer(ways[near], half, cap_style="flat")).intersection(face)


def _least(
    volume: ConcreteVolume,
    region: BaseGeometry,
    face: shapely.Polygon,
    anchors: shapely.MultiPoint,
    levels: tuple[float, float],
    start: float,
) -> tuple[float, Point | None]:
    """The depth below `start` at which concrete first lacks in a region, and where, nearest to the anchors."""
    (tips, bottom), window = levels, volume.window_for(region)

    def core(level: float) -> BaseGeometry:
        return face.buffer(-_RIM - _TAPER * (tips - level), join_style="mitre")

    def lacking(level: float) -> BaseGeometry | None:
        lost = region.difference(volume.section(level, window))
        if lost.area >= 1:
            lost = lost.intersection(core(level))
        return lost if lost.area >= 1 else None

    layers, unbroken_to = volume.layers(start, bottom), start
    sampled, next_look = 0, 1
    for number, (high, low) in enumerate(layers):
        if low > unbroken_to:
            continue
        for level in volume.samples(high, low):
            if level <= unbroken_to and (lost := lacking(level)):
                if not volume.upright:
                    high, lost = _first_lacking(lacking, high, level, lost, unbroken_to)
                x, y = shapely.get_coordinates(shapely.shortest_line(lost, anchors))[0].tolist()
                return -high, (round(x) + 0.0, round(y) + 0.0) if high > bottom + 0.5 else None
        sampled += 1
        if sampled >= next_look and len(layers) - number > FEW_LAYERS and not volume.upright:
            next_look *= _LOOK_AGAIN
            # The core only shrinks with depth, so nothing can lack before a face of the concrete is met in this one.
            unbroken_to = volume.unbroken_down_to(region.intersection(core(level)), level, bottom)
    return -bottom, None


def _first_lacking(
    lacking: Callable[[float], BaseGeometry | None], high: float, low: float, lost: BaseGeometry, unbroken_to: float
) -> tuple[float, BaseGeometry]:
    """By halving: the last level with all its concrete, and what lacks below it. At `low`, `lost` lacks."""
    # Concrete mostly lacks right below the face that ends it. Then no deeper level can be the first, and none is cut.
    lacks_from = lost_at = low
    if low < (below_face := unbroken_to - 2 * _FINE) < high and (higher := lacking(below_face)):
        lacks_from, lost_at, lost = below_face, below_face, higher
    while high - low > _FINE:
        middle = (high + low) / 2
        if middle < lacks_from:
            low = middle
        elif middle <= unbroken_to and (higher := lacking(middle)):
            low, lost_at, lost = middle, middle, higher
        else:
            high = middle
    return high, lost if lost_at == low else lacking(low) or lost
