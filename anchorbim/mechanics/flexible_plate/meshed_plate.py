"""The plate's mesh with its walls and its points of support: all that plates of several thicknesses can share."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy.linalg import LinAlgError
from shapely.geometry.base import BaseGeometry

from anchorbim.errors import InputError
from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Floats, Indices
from anchorbim.mechanics.flexible_plate import lines
from anchorbim.mechanics.flexible_plate.elements import Triangles
from anchorbim.mechanics.flexible_plate.mesh import ElementSize, Mesh, meshed
from anchorbim.mechanics.flexible_plate.rings import Entries, Rings
from anchorbim.mechanics.flexible_plate.walls import Walls, stiffness_at_foot, with_heights

# These give anchor forces within 2 % of those of a finer mesh.
_AT_ANCHOR = 1.1  # the element size, times the anchor's diameter
_GROWTH = 0.35  # mm of element size for each mm from the nearest anchor
_LEAST_ACROSS = 7  # elements across the plate
_MOST_ACROSS = 120  # of the smallest elements
_ROW_GROWTH = 3.0
_THIN = 1.25  # times d; a thinner plate presses on a narrower strip, and gets a finer mesh
_THIN_FINER = 1.4  # at most
_BRACKET_FINER = 1.6  # for a plate with its anchors on one side of the walls, whose forces hang on short levers
_MERGED = 0.1  # of the smallest element; smaller details are left out
_MOST_NODES = 900  # a mesh with more is made coarser

_UNDER_NUT = 0.85  # times d; the radius of the circle that an anchor loads, which has the area of a square of 1.5 d
_EIGHT_WAYS = np.array([(np.cos(angle), np.sin(angle)) for angle in np.radians(np.arange(0, 360, 45))])


@dataclass(frozen=True)
class Layout:
    """All that the mesh depends on. Like plates have equal layouts."""

    steel: BaseGeometry
    contact: BaseGeometry  # where it can press on the concrete
    anchors: tuple[tuple[float, float], ...]
    d: float
    walls: tuple[tuple[float, ...], ...]  # each with its ends, its thickness, and its height or infinity
    thinness: float  # see `thinness_of`
    fineness: float = 1  # 2 halves the elements


def thinness_of(thickness: float, d: float) -> float:
    """How much finer the mesh is for this thickness. It is 1 for all plates that are not thin."""
    return min(max(math.sqrt(_THIN * d / thickness), 1.0), _THIN_FINER)


class MeshedPlate:
    """Raises `LinAlgError` if the steel does not hold together, and `InputError` if the member stands beside it.

    The points of support are the anchors, and then a point for each of `bearing_nodes`. `unit_loads` are the loads on
    the nodes from a unit force at each.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout, self.anchors = layout, np.array(layout.anchors)
        table = np.array(layout.walls)
        ends = lines.joined(table[:, :4].reshape(-1, 2, 2), table[:, 4])
        walls = with_heights(ends, table[:, 4], table[:, 5])
        self.mesh, self._size = self._meshed(ends, walls)
        self._corners = self.mesh.nodes.T.take(self.mesh.triangles.T, axis=1)  # for each axis, corner and triangle
        self._centres = self._corners.sum(axis=1) / 3
        self.elements = Triangles(self._corners)
        growth = _ROW_GROWTH ** (1 / math.sqrt(layout.fineness))
        feet, of_walls = stiffness_at_foot(self.mesh.lines, walls, self._size.least, growth)
        self.rings = Rings(self.mesh.triangles, feet)
        self.numbers = self.rings.numbers.take(self.mesh.triangles, axis=0).reshape(-1, 9)  # of each triangle's values
        at_feet = self.rings.numbers[feet].ravel()
        self.of_walls = Entries(at_feet[:, None], at_feet, of_walls)
        self.bearing_nodes, self.bearing_areas, offsets = self._bearing_points()
        self.points = np.concatenate([self.anchors, self.mesh.nodes[self.bearing_nodes] + offsets])
        self.unit_loads = self._unit_loads(offsets)

    def locate(self, points: Floats) -> tuple[Indices, Floats]:
        """For each point on the plate or at its side, its triangle and its area coordinates there."""
        if not len(points):
            return np.zeros(0, dtype=int), np.zeros((0, 3))
        low, high = points.min(axis=0) - self._size.least, points.max(axis=0) + self._size.least
        overlaps = (self._corners.max(axis=1) > low[:, None]) & (self._corners.min(axis=1) < high[:, None])
        near = (overlaps[0] & overlaps[1]).nonzero()[0]
        gradients = self.elements.gradients.take(near, axis=2)
        coordinates = points @ gradients.swapaxes(0, 1)
        coordinates += 1 / 3 - (gradients * self._centres[:, None, near]).sum(axis=0)[:, None]
        found = coordinates.min(axis=0).argmax(axis=1)
        return near[found], coordinates[:, np.arange(len(points)), found].T

    def _meshed(self, ends: Floats, walls: Walls) -> tuple[Mesh, ElementSize]:
        layout = self.layout
        x_min, y_min, x_max, y_max = layout.steel.bounds
        across = max(x_max - x_min, y_max - y_min)
        most = np.sqrt(layout.steel.area) / _LEAST_ACROSS
        least = max(min(_AT_ANCHOR * layout.d, most), across / _MOST_ACROSS)
        steel = lines.with_feet(layout.steel, ends, walls.thicknesses).simplify(_MERGED * least / 2)
        outlines = [steel]
        if layout.contact is not None and layout.contact.area < steel.area - least**2 / 10:
            outlines.append(layout.contact.simplify(_MERGED * least / 2))
        sides = [np.stack([ring[:-1], ring[1:]], axis=1) for outline in outlines for ring in shapes.rings(outline)]
        standing, owners = lines.on_plate(ends, steel)
        network = lines.network(np.concatenate(sides), standing, owners, _MERGED * least)
        if not walls.is_member[network.walls[network.walls != lines.NO_WALL]].any():
            raise InputError("attachment: no wall that brings the load stands on the plate")
        finer = layout.fineness * _finer(layout, ends[walls.is_member])
        for coarser in (1, 1.5, 2.25, 3.4):
            scale = coarser / finer
            size = ElementSize(self.anchors, least * scale, _GROWTH * scale, max(most, least) * scale)
            mesh = meshed(steel, network, size)
            if len(mesh.nodes) <= _MOST_NODES * layout.fineness**2:
                return mesh, size
        raise LinAlgError("the plate has too many anchors, holes or walls")

    def _bearing_points(self) -> tuple[Indices, Floats, Floats]:
        """The nodes over concrete from the outermost ring inward, the area of each, and its spring's offset from it.

        Prying presses at the very edge, where springs on the nodes would have too long a lever. Half the way to the
        centroid of a node's share is the end correction of the trapezoidal rule.
        """
        bears = shapely.contains_xy(self.layout.contact, *self._centres)
        shares = np.array([self.elements.areas * bears / 3] * 3)
        to_centroids = 0.75 * (self._centres[:, None] - self._corners)
        nodes = self.mesh.triangles.T.ravel()
        sums = np.array([np.bincount(nodes, each.ravel()) for each in (shares, *(shares * to_centroids))], float)
        bearing = self.rings.nodes[sums[0, self.rings.nodes] > 0]
        sums = sums[:, bearing]
        return bearing, sums[0], (sums[1:] / sums[0]).T / 2

    def _unit_loads(self, offsets: Floats) -> Entries:
        """With a row for each node that a point of support loads. The columns are its force and its two moments."""
        owners, nodes, shares, levers = self._under_nuts()
        values = np.ones((len(nodes) + len(offsets), 3))
        values[:, 1:] = np.concatenate([levers, offsets])
        values[: len(nodes)] *= shares[:, None]
        supports = np.concatenate([owners, np.arange(len(self.anchors), len(self.points))])
        return Entries(supports[:, None], self.rings.numbers[np.concatenate([nodes, self.bearing_nodes])], values)

    def _under_nuts(self) -> tuple[Indices, Indices, Floats, Floats]:
        """The steel under its nut takes an anchor's force. Beside a slot or a hole, the nearest steel does.

        For each share of it: the anchor, the node that takes it, its size, and its lever about that node.
        """
        anchors, steel, ways = self.anchors, self.layout.steel, len(_EIGHT_WAYS)
        points = (anchors[:, None] + _UNDER_NUT * self.layout.d / math.sqrt(2) * _EIGHT_WAYS).reshape(-1, 2)
        if not (on_steel := shapely.contains_xy(steel, points)).all():
            to_steel = shapely.shortest_line(shapely.points(points[~on_steel]), steel)
            points[~on_steel] = shapely.get_coordinates(to_steel)[1::2]
        triangles, coordinates = self.locate(points)
        nodes, owners = self.mesh.triangles[triangles].ravel(), np.arange(len(anchors)).repeat(3 * ways)
        off_centre = anchors - points.reshape(-1, ways, 2).sum(axis=1) / ways
        # Half of each corner's slope interpolates a curved plate exactly. The rest keeps the resultant at the anchor.
        levers = (points.repeat(3, axis=0) - self.mesh.nodes[nodes]) / 2 + off_centre[owners]
        return owners, nodes, coordinates.ravel() / ways, levers


def _finer(layout: Layout, member: Floats) -> float:
    points: Any = [shapely.multipoints(each) for each in (layout.anchors, member.reshape(-1, 2))]
    if shapely.disjoint(*shapely.convex_hull(points)):
        return _BRACKET_FINER
    return layout.thinness if shapely.contains_xy(layout.steel, layout.anchors).all() else _THIN_FINER  # or in slots
