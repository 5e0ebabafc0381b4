"""Whether the holes or the breakouts of two fastenings meet in space, from whichever faces they are set."""

from typing import NamedTuple

import numpy as np

from anchorbim.mechanics import segments
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.resolve.surroundings.placed import PlacedFastening, gap_between

_OPPOSITE = -0.999  # the cosine between the normals of opposite faces
_TOUCHING = 1e-3  # mm
_ON_THE_SIDE_FACE = 1.0  # mm; two fastenings measure one face a little differently
_POINTS_AT_ONCE = 1000


def _unit_cone() -> Floats:
    """Points on a cone of depth 1 and radius 1, in plate axes: its tip, its axis and rings on its flank."""
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    rings = [
        (radius * np.cos(angle), radius * np.sin(angle), -depth)
        for depth in np.linspace(0, 1, 9)
        for radius in (1 - depth, 0)
        for angle in (angles if radius else angles[:1])
    ]
    return np.array(rings)


_CONE = _unit_cone()
# Points in a wedge, each as its share of the way to the edge, along the row, and down.
_WEDGE = np.array(np.meshgrid(np.linspace(0.2, 1, 5), np.linspace(0, 1, 9), np.linspace(0, 1, 5))).reshape(3, -1, 1)


class Meeting(NamedTuple):
    """Which breakouts of the other fastening meet one of ours."""

    cones: bool
    edges: bool


class Cones:
    def __init__(self, fastening: PlacedFastening) -> None:
        self._fastening = fastening

    def points(self) -> Floats:
        fastening = self._fastening
        size = fastening.c_cr_N, fastening.c_cr_N, fastening.h_ef
        return (fastening.anchors[:, None] + _CONE * size @ fastening.axes).reshape(-1, 3)

    def contain(self, points: Floats) -> Flags:
        fastening = self._fastening
        local = fastening.local(points)
        radii = np.linalg.norm(local[:, None, :2] - fastening.local(fastening.anchors)[:, :2], axis=2).min(axis=1)
        return (local[:, 2] < 0) & (radii < fastening.c_cr_N * (1 + local[:, 2] / fastening.h_ef) - _TOUCHING)


class Wedges:
    """The breakouts in shear. Each widens from a row of anchors to its area A_c,V on the side face."""

    def __init__(self, fastening: PlacedFastening) -> None:
        self._fastening, rows, chosen = fastening, fastening.edge_rows, fastening.sheared_rows
        assert rows and fastening.geometry
        self._c1, self._normal, self._tangent = rows.c1[chosen], rows.normal[chosen], rows.tangent[chosen]
        self._first, self._last = rows.position[rows.starts[chosen]], rows.position[rows.lasts[chosen]]
        self._row = (fastening.geometry.anchors[rows.anchor[rows.starts[chosen]]] * self._normal).sum(axis=1)

    def points(self) -> Floats:
        ahead, (_, along, down) = _WEDGE[0] * self._c1, _WEDGE
        along = self._first - SPREAD * ahead + along * (self._last - self._first + 2 * SPREAD * ahead)
        plan = (self._row + ahead)[..., None] * self._normal + along[..., None] * self._tangent
        depth = down * np.minimum(SPREAD * ahead, self._fastening.member.thickness)
        return self._fastening.in_building(np.concatenate([plan, -depth[..., None]], axis=2).reshape(-1, 3))

    def contain(self, points: Floats) -> Flags:
        local = self._fastening.local(points)
        ahead, along = local[:, :2] @ self._normal.T - self._row, local[:, :2] @ self._tangent.T
        depth, beside = -local[:, 2:], np.maximum(self._first - along, along - self._last)
        inside = (ahead < self._c1 + _ON_THE_SIDE_FACE) & (np.maximum(beside, depth) < SPREAD * ahead - _TOUCHING)
        return (inside & (depth > 0) & (depth < self._fastening.member.thickness + _ON_THE_SIDE_FACE)).any(axis=1)


def holes_meet(one: PlacedFastening, other: PlacedFastening) -> bool:
    if gap_between(one, other) > one.hole_depth + other.hole_depth + one.hole_diameter + other.hole_diameter:
        return False
    apart = segments.distances(one.anchors, _bottoms(one), other.anchors, _bottoms(other))
    if one.axes[2] @ other.axes[2] < _OPPOSITE:
        # Holes that face each other end flat, so they meet only if their depths overlap.
        thickness = -one.local(other.anchors)[:, 2].mean()
        if one.hole_depth + other.hole_depth < thickness:
            return False
    return bool(apart.min() < (one.hole_diameter + other.hole_diameter) / 2)


class Breakouts:
    """The cones of a fastening, and the wedges of its sheared rows."""

    def __init__(self, fastening: PlacedFastening) -> None:
        bodies: list[Cones | Wedges] = [Cones(fastening), *([Wedges(fastening)] if fastening.edge_rows else [])]
        self._cones, *self._wedges = map(_Sampled, bodies)

    def met_by(self, other: "Breakouts") -> Meeting:
        ours = [self._cones, *self._wedges]
        return Meeting(*(any(a.meets(b) for a in ours for b in theirs) for theirs in ([other._cones], other._wedges)))


class _Sampled:
    """Breakouts with points all through them, in the building. Two meet if one holds a point of the other."""

    def __init__(self, bodies: Cones | Wedges) -> None:
        points = bodies.points()
        self._bodies, self._points = bodies, points
        self._low, self._high = points.min(axis=0, initial=np.inf), points.max(axis=0, initial=-np.inf)

    def meets(self, other: "_Sampled") -> bool:
        if (self._low > other._high).any() or (other._low > self._high).any():
            return False
        # A thin scatter of the points mostly settles it.
        scatters = max(len(self._points), len(other._points)) // _POINTS_AT_ONCE + 1
        return any(
            one._bodies.contain(another._points[first::scatters]).any()
            for first in range(scatters)
            for one, another in ((self, other), (other, self))
        )


def _bottoms(fastening: PlacedFastening) -> Floats:
    return fastening.anchors - fastening.hole_depth * fastening.axes[2]
