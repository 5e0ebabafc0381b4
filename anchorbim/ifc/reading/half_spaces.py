"""The endless solids with which bodies are clipped, each as a box or a column that is large enough."""

from math import hypot

import numpy as np

from anchorbim.ifc.geometry.placement import GeometryError, Placement, Vector, along, dot, scaled
from anchorbim.ifc.geometry.profile import Profile
from anchorbim.ifc.geometry.shapes import Prism
from anchorbim.ifc.geometry.solid import Solid, box
from anchorbim.ifc.reading.curves import Curves
from anchorbim.ifc.reading.placements import Entity, Placements
from anchorbim.ifc.reading.schema import UnreadItemError, understood


def half_space(tool: Entity, body: Solid, placements: Placements, curves: Curves) -> Solid:
    """An IfcHalfSpaceSolid, as far as it can cut the body."""
    kind = understood(tool)
    if understood(tool.BaseSurface) != "IfcPlane":
        raise UnreadItemError
    if not isinstance(tool.AgreementFlag, bool):
        raise GeometryError("a cut does not say which side of its plane it removes")
    plane = placements.axes(tool.BaseSurface.Position, any_turn=True)
    inwards = scaled(plane.z, -1 if tool.AgreementFlag else 1)
    reach = hypot(*body.shape.half) + 10
    if kind != "IfcPolygonalBoundedHalfSpace":
        return _beyond(plane, inwards, body, reach)
    position = placements.axes(tool.Position)
    boundary = np.array(curves.points(tool.PolygonalBoundary))[:, :2]
    base = position.shifted((0.0, 0.0, position.local_point(body.centre)[2] - reach))
    column = Solid(Prism(Profile([boundary]), 2 * reach), base)
    return column.less([_beyond(plane, scaled(inwards, -1), body, reach)])


def _beyond(plane: Placement, inwards: Vector, body: Solid, reach: float) -> Solid:
    """As much of the space on one side of a plane as lies within `reach` of the body's centre."""
    height = dot(plane.local_point(body.centre), plane.local_direction(inwards))
    foot = Placement.facing(inwards, along(body.centre, inwards, -height), plane.x)
    return box((-reach, -reach, 0.0), (reach, reach, max(height, 0) + reach)).placed(foot)
