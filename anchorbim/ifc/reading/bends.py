"""Curved beams, walls and bars: a profile that is turned about an axis beside it, by less than a full turn.

Reading them here spares most models the start of the kernel, which is left with the solids of a lathe.
"""

from collections.abc import Sequence
from math import acos, ceil, cos, pi, sin

import numpy as np
import shapely

from anchorbim.ifc.geometry.mesh import Mesh
from anchorbim.ifc.geometry.placement import Floats, Vector, Z, cross
from anchorbim.ifc.geometry.profile import SAGITTA
from anchorbim.ifc.reading.curves import angle_unit
from anchorbim.ifc.reading.placements import Entity
from anchorbim.ifc.reading.schema import UnreadItemError
from anchorbim.ifc.reading.sweeps import loft

_WIDEST_ANGLE = 0.99 * 2 * pi  # beyond it, the two ends may be meant to meet
_WIDEST_STEP = 2 * pi / 24  # as in the smallest circle
_MOST_STEPS = 1440
_LEAST_RADIUS = 1.0  # mm
_NOISE = 1e-6


def bend_angle(item: Entity, radians: float | None) -> float | None:
    """Of an IfcRevolvedAreaSolid, in radians. None unless it is a part of a turn."""
    stated = item.Angle
    angle = stated * angle_unit(radians, [stated]) if isinstance(stated, float) else 0.0
    return angle if 0 < angle < _WIDEST_ANGLE else None


def bent(rings: Sequence[Floats], point: Vector, axis: Vector, angle: float) -> Mesh:
    """The rings and the axis through `point` lie in the xy plane. The turn is right-handed."""
    outwards = cross(axis, Z)  # a turn takes it to -z
    radii = [(ring - point) @ outwards for ring in rings]
    least, most = radii[0].min(), radii[0].max()
    is_beside = least > _LEAST_RADIUS or most < -_LEAST_RADIUS
    if not is_beside or abs(axis[2]) > _NOISE or abs(point[2]) > _NOISE:
        raise UnreadItemError
    steps = ceil(angle / min(2 * acos(1 - SAGITTA / max(most, -least)), _WIDEST_STEP) - _NOISE)
    if not 0 < steps <= _MOST_STEPS:
        raise UnreadItemError
    # Holes run against the outline, so that their volume counts against its.
    senses = [1 if shapely.LinearRing(ring).is_ccw == (number == 0) else -1 for number, ring in enumerate(rings)]
    sections = []
    for step in range(steps + 1):
        turn = angle * step / steps
        move = np.multiply(outwards, cos(turn) - 1) - np.multiply(Z, sin(turn))
        moved = (ring + np.outer(radius, move) for ring, radius in zip(rings, radii, strict=True))
        sections.append([ring[::sense] for ring, sense in zip(moved, senses, strict=True)])
    return loft(*sections)
