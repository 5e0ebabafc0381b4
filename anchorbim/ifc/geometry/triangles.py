"""A solid as triangles and sharp edges, for a picture. Nothing is measured on them."""

from typing import NamedTuple, cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.geometry.mesh import Mesh, polygons
from anchorbim.ifc.geometry.placement import IDENTITY, Floats, Indices, Placement, X, Y, Z, unit, vector
from anchorbim.ifc.geometry.profile import Profile
from anchorbim.ifc.geometry.shapes import Prism, Shape
from anchorbim.ifc.geometry.solid import Slicer, Solid

_SHARP = 0.7  # the cosine between two faces below which their edge gets a line
_COARSE = 0.015  # of a profile's smaller side: how far its outline may move
_COARSEST = 10.0  # mm
_FLAT = 0.6  # of its box's thickness, which the bulk of a plane wall or slab reaches
_SHEET = 3  # a wall or slab is at least this many times as wide as it is thick


class Surface(NamedTuple):
    points: Floats
    triangles: Indices
    lines: Indices

    def placed(self, placement: Placement) -> "Surface":
        return self._replace(points=placement.points(self.points))


def joined(surfaces: list[Surface]) -> Surface:
    firsts = np.cumsum([0, *(len(each.points) for each in surfaces[:-1])])
    return Surface(
        np.concatenate([each.points for each in surfaces]),
        np.concatenate([each.triangles + first for each, first in zip(surfaces, firsts, strict=True)]),
        np.concatenate([each.lines + first for each, first in zip(surfaces, firsts, strict=True)]),
    )


def surface_of(shape: Shape) -> Surface:
    return _extruded(shape.profile.area, shape.height) if isinstance(shape, Prism) else _of_mesh(shape.mesh)


def with_openings(solid: Solid) -> Surface | None:
    """A plane wall or slab less its cuts, from its middle section. None for any other solid."""
    shape = solid.shape
    thinnest, wider, _ = sorted(shape.half)
    if wider < _SHEET * thinnest or shape.bulk < _FLAT * 2 * thinnest:
        return None
    frame = solid.placement.place(Placement.facing((X, Y, Z)[shape.half.index(thinnest)], shape.centre))
    area = Slicer(solid, frame).section(0.01 * thinnest)  # off the middle, where a recess may end
    return _extruded(area, 2 * thinnest).placed(frame.shifted((0, 0, -thinnest))) if polygons(area) else None


def _extruded(area: BaseGeometry, height: float) -> Surface:
    left, bottom, right, top = area.bounds
    area = area.simplify(min(_COARSE * min(right - left, top - bottom), _COARSEST))
    profiles = [[shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(each)] for each in polygons(area)]
    return joined([_of_mesh(Prism(Profile(rings), height).mesh) for rings in profiles])


def _of_mesh(mesh: Mesh) -> Surface:
    """A convex face of up to four sides is a fan from one corner. Any other is left to shapely."""
    start, end, face, points = mesh.start, mesh.end, mesh.face, mesh.vertices
    hub = np.zeros(len(mesh.areas), np.intp)
    hub[face] = start
    hubs = points[hub[face]]
    turns = (np.cross(points[start] - hubs, points[end] - hubs) * mesh.areas[face]).sum(axis=1)
    sizes = np.bincount(face)
    is_fan = (sizes <= 4) & (np.bincount(face, turns < 0) == 0)
    in_fan = is_fan[face] & (start != hub[face]) & (end != hub[face])
    fans = Surface(points, np.column_stack((hub[face], start, end))[in_fan], _sharp_edges(mesh))
    edges_of = np.split(np.argsort(face, kind="stable"), sizes.cumsum()[:-1]) if not is_fan.all() else []
    others = (each for each in np.flatnonzero(~is_fan).tolist() if mesh.areas[each].any())
    return joined([fans, *(_of_face(mesh, each, edges_of[each]) for each in others)])


def _of_face(mesh: Mesh, face: int, edges: Indices) -> Surface:
    frame = Placement.facing(unit(vector(mesh.areas[face])), vector(mesh.corners[face]))
    flat = frame.localise(IDENTITY).points(mesh.vertices[np.column_stack((mesh.start[edges], mesh.end[edges]))])
    area = cast(BaseGeometry, shapely.build_area(shapely.multilinestrings(flat[:, :, :2].round(3))))
    pieces = shapely.constrained_delaunay_triangles(area if area.is_valid else area.buffer(0))
    corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    distinct, indices = np.unique(corners[:, 0] + 1j * corners[:, 1], return_inverse=True)
    points = frame.points(np.column_stack((distinct.real, distinct.imag, np.zeros(len(distinct)))))
    return Surface(points, indices.reshape(-1, 3), np.zeros((0, 2), np.intp))


def _sharp_edges(mesh: Mesh) -> Indices:
    ends = np.sort(np.column_stack((mesh.start, mesh.end)), axis=1)
    order = np.lexsort(ends.T)
    ends, areas = ends[order], mesh.areas[mesh.face[order]]
    normals = areas / np.maximum(np.linalg.norm(areas, axis=1), 1e-12)[:, None]
    is_shared = (ends[:-1] == ends[1:]).all(axis=1)
    return ends[:-1][is_shared & (np.abs((normals[:-1] * normals[1:]).sum(axis=1)) < _SHARP)]
