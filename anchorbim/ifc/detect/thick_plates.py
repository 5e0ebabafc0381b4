"""Plates without a material that are as thick as a thin slab. Only their bolts or holes tell them from a base."""

from collections.abc import Iterator, Sequence

import shapely

from anchorbim.ifc.detect.anchor import ANCHOR_LENGTH
from anchorbim.ifc.detect.plate_shapes import LARGEST_HOLE, LEAST_WIDTH_RATIO, LONGEST_THICK_PLATE, THICKEST
from anchorbim.ifc.detect.probes import passages
from anchorbim.ifc.detect.rods import Rod
from anchorbim.ifc.detect.roles import is_fit_out
from anchorbim.ifc.detect.scene import TOUCH, Scene
from anchorbim.ifc.detect.steel_plates import SteelPlate, SteelPlates
from anchorbim.ifc.geometry.solid import Slicer
from anchorbim.ifc.reading.elements import DAMAGE
from anchorbim.ifc.reading.parts import Body
from anchorbim.support.grouping import grouped

_MOST_THICKNESS_D = 5.0  # in diameters of its bolts or holes; concrete is thicker for its anchors
_FEWEST_HOLES = 3


def thick_plates(scene: Scene, rods: Sequence[Rod], plates: SteelPlates) -> Iterator[Body]:
    """The bodies that were taken for bases and are plates."""
    flat = dict.fromkeys(filter(may_be_thick_plate, scene.bases.all))
    meetings = grouped(((body, rod) for rod in rods for body in rod.near if body in flat), lambda pair: pair[0])
    for body in flat:
        near = [rod for _, rod in meetings.get(body, ())]
        try:
            plate = next((one for one in plates.outermost(body) if one.is_whole_body), None)
            if plate and (any(_holds(rod, plate) for rod in near) if near else _has_bolt_holes(plate)):
                yield body
        except DAMAGE:
            scene.give_up(body)


def may_be_thick_plate(body: Body) -> bool:
    thickness, width, length = body.solid.shape.sizes
    is_flat = thickness <= min(THICKEST, width / LEAST_WIDTH_RATIO) and length <= LONGEST_THICK_PLATE
    return is_flat and body.substance == "unknown" and not (body.named_concrete or is_fit_out(body.part))


def _holds(rod: Rod, plate: SteelPlate) -> bool:
    """Whether the rod passes through, ends soon on one side and goes on by the length of an anchor on the other."""
    shape, least = plate.shape, ANCHOR_LENGTH * rod.diameter
    ends = [plate.frame.local_point(rod.at(distance)) for distance in (rod.low, rod.high)]
    (x, y, bottom), (_, _, top) = sorted(ends, key=lambda end: end[2])
    short, long = sorted((shape.low - bottom, top - shape.high))
    if not -TOUCH <= short < least <= long or shape.thickness > _MOST_THICKNESS_D * rod.diameter:
        return False
    # Another plate on the rod, close to either face, is the fixture, and this is its pad or its base.
    others = (body for body in rod.near if body.may_be_steel and max(body.solid.shape.half) > least)
    line = passages(others, lambda body: Slicer(body.solid, plate.frame), x, y, rod.diameter)
    is_held = any(one.top > shape.low - rod.diameter and one.bottom < shape.high + least for one in line)
    return not is_held and bool(shapely.intersects_xy(shape.section.filled, x, y))


def _has_bolt_holes(plate: SteelPlate) -> bool:
    least = plate.shape.thickness / _MOST_THICKNESS_D
    return sum(least <= hole.width < LARGEST_HOLE for hole in plate.shape.holes) >= _FEWEST_HOLES
