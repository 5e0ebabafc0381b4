"""The area of concrete that a plate loads, and how far that load can spread."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.contact_area import side_planes
from anchorbim.mechanics.even_pressure import centred_part
from anchorbim.mechanics.face import Face
from anchorbim.mechanics.forces import Distribution
from anchorbim.mechanics.small_holes import smallness

# A hole's width, over the side of a square as large as the loaded area. Between these, it turns into an edge.
_SMALL_BESIDE, _LARGE_BESIDE = 0.25, 0.5
_AS_SMALL = 1.001  # times the area of the smallest rectangle
_MOST_RECTANGLES = 32  # that are tried around a disc


class HoleInReach(NamedTuple):
    """A core hole or a sleeve, as each loaded area sees it."""

    scale: Floats  # the enlargement at which the area meets it
    smallness: Floats  # 1 if it takes away only its own area, and 0 if it is an edge
    area: float  # mm²


class LoadedAreas:
    """For each of the `loads`, the even pressure that has the same resultant as the plate's elastic pressure.

    Its area is the largest part of the plate that is centred on the resultant. Under a rectangle with the
    eccentricity e, that part is b (d - 2 e). Every one of the `loads` must press on the concrete.
    """

    def __init__(self, distribution: Distribution, loads: np.ndarray) -> None:
        assert distribution.contact_area is not None
        self._contact, self._origin = distribution.contact_area, distribution.centroid
        self._centre, hull = distribution.pressed_at[loads], self._contact.hull
        self._parts = [centred_part(self._contact, x, y) for x, y in self._centre.tolist()]
        self.area: Floats = np.array([part.area for part in self._parts])  # mm²
        # From each centroid to the corners of its part's hull. A part with fewer corners repeats the first.
        corners = [shapes.clipped(hull, *part.cut) for part in self._parts]
        most = max(map(len, corners))
        flat = [value for ring in corners for corner in ring + ring[:1] * (most - len(ring)) for value in corner]
        self._rays = np.array(flat).reshape(len(loads), most, 2) - self._centre[:, None]

    def longer_side(self) -> Floats:
        """In mm, along the sides of the smallest rectangle around the plate. A triangle or a disc has several."""
        along = self._rays @ self._axes().T
        return (along.max(axis=1) - along.min(axis=1)).max(axis=1)

    def scale_within(self, face: Face, limit: float) -> Floats:
        """How many times each area can be enlarged about its centroid before it meets an edge, up to `limit`.

        Small holes are no edges here.
        """
        near = self._near(face, limit)
        if face.small_holes:
            near &= smallness(face.hole_sizes) == 0
        if not near.any():
            return np.full(len(self.area), limit)
        if not (near & face.inner).any():  # all of the concrete lies behind these edges, so their lines will do
            return self._scale_to_lines(face.normals[near], face.offsets[near], limit)
        # The centroid of a plate that bridges a channel lies in the void, from where no edge is in the way.
        x, y = (self._centre + self._origin).T
        is_solid = [shapely.intersects_xy(each, x, y) for each in (face.shape, *(hole for hole, _ in face.small_holes))]
        return np.where(np.any(is_solid, axis=0), self._scale_to_edges(face, near, limit), 1)

    def small_holes_within(self, face: Face, limit: float) -> list[HoleInReach]:
        """Those that an area meets before it is enlarged `limit` times."""
        found, near = [], self._near(face, limit)
        for hole, small in face.small_holes:
            edges = near & shapely.intersects_xy(hole, face.starts[:, 0], face.starts[:, 1])
            if edges.any() and (scale := self._scale_to_edges(face, edges, limit)).min() < limit:
                width = 2 * shapely.minimum_bounding_radius(hole) / np.sqrt(self.area)
                beside = np.clip((_LARGE_BESIDE - width) / (_LARGE_BESIDE - _SMALL_BESIDE), 0, 1)
                found.append(HoleInReach(scale, small * beside, hole.area))
        return found

    def scale_before(self, point: Floats, normal: Floats, limit: float) -> Floats:
        """The same for a straight line through `point`, with `normal` pointing away from the plate."""
        return self._scale_to_lines(normal[None], point @ normal, limit)

    def _axes(self) -> Floats:
        if self._contact.is_rectangle:
            cos, sin = self._contact.box[:2]
            return np.array([(cos, sin), (-sin, cos)])
        normals = np.array(side_planes(self._contact.hull))[:, 1:]
        axes = np.array([shapes.to_left(normals), normals])
        sizes = np.ptp(axes @ np.array(self._contact.hull).T, axis=2).prod(axis=0)
        smallest = np.flatnonzero(sizes < _AS_SMALL * sizes.min())
        return axes[:, smallest[:: math.ceil(len(smallest) / _MOST_RECTANGLES)]].reshape(-1, 2)

    def _near(self, face: Face, limit: float) -> Flags:
        """A corner x of an area with the centroid g moves to g + limit (x - g), and both lie within the radius."""
        radius = max([math.hypot(x, y) for x, y in self._contact.hull])
        return face.distances(self._origin[None])[0] < (2 * limit - 1) * radius

    def _scale_to_lines(self, normals: Floats, offsets: Floats, limit: float) -> Floats:
        room = offsets - (self._centre + self._origin) @ normals.T
        extent = np.maximum((self._rays @ normals.T).max(axis=1), 1e-30)
        return np.minimum(np.maximum((room / extent).min(axis=1), 1), limit)

    def _scale_to_edges(self, face: Face, edges: Flags, limit: float) -> Floats:
        rays = self._rays
        origins = np.repeat(self._centre + self._origin, rays.shape[1], axis=0)
        scale = face.ray_lengths(origins, rays.reshape(-1, 2), edges).reshape(len(rays), -1).min(axis=1)
        # The corner of an opening or a notch can also meet a side of the area, between two of its corners.
        if len(corners := face.starts[edges & face.reentrant] - self._origin):
            scale = np.minimum(scale, self._scale_to_reach(corners))
        return np.clip(scale, 1, limit)

    def _scale_to_reach(self, points: Floats) -> Floats:
        """The enlargement at which each area first takes in one of the points: when it is inside all sides."""
        sides, cuts = np.array(side_planes(self._contact.hull)), np.array([part.cut for part in self._parts])
        normals = sides[:, 1:]
        centres = self._centre @ normals.T
        to_sides = np.maximum(-sides[:, 0] - centres, 1e-12)
        scales = [
            np.maximum(((normals @ point - centres) / to_sides).max(axis=1), 1 + cuts[:, 0] + cuts[:, 1:] @ point)
            for point in points
        ]
        return np.min(scales, axis=0)
