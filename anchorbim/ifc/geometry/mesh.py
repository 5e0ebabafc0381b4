"""A boundary as the edges of flat faces. Faces need no triangles and no consistent orientation."""

from collections.abc import Sequence
from itertools import chain
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.geometry.placement import Floats, GeometryError, Indices
from anchorbim.ifc.geometry.windows import Window, near_window
from anchorbim.support.lazy import cached_property

EMPTY: BaseGeometry = shapely.Polygon()
WELD = 1e-3  # vertices nearer than this are one
OFF_EDGES = (1.37e-5, 0.71e-5)  # an odd offset, which keeps a line off edges and vertices


class Mesh:
    """Edge `i` runs from vertex `start[i]` to `end[i]` around face `face[i]`."""

    def __init__(self, vertices: Floats, start: Indices, end: Indices, face: Indices) -> None:
        self.vertices, self.start, self.end, self.face = vertices, start, end, face

    @classmethod
    def of_loops(cls, vertices: Floats, loops: Sequence[Sequence[int]], faces: Sequence[int]) -> "Mesh":
        """`faces[i]` is the face that `loops[i]` bounds, as its outline or as a hole."""
        sizes = np.fromiter(map(len, loops), np.intp, len(loops))
        start = np.fromiter(chain.from_iterable(loops), np.intp)
        if len(start) < 3 or sizes.min() < 1 or start.min() < 0 or start.max() >= len(vertices):
            raise GeometryError("its faces are empty or name points that do not exist")
        following = np.arange(1, len(start) + 1)
        ends = sizes.cumsum()
        following[ends - 1] = ends - sizes
        return cls(vertices, start, start[following], np.repeat(np.array(faces, np.intp), sizes))

    @classmethod
    def of_all(cls, meshes: Sequence["Mesh"]) -> "Mesh":
        """The faces of all in turn."""
        if len(meshes) == 1:
            return meshes[0]
        parts, vertices, faces = [], 0, 0
        for mesh in meshes:
            parts.append((mesh.vertices, mesh.start + vertices, mesh.end + vertices, mesh.face + faces))
            vertices, faces = vertices + len(mesh.vertices), faces + mesh.face.max() + 1
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def with_vertices(self, vertices: Floats) -> "Mesh":
        return Mesh(vertices, self.start, self.end, self.face)

    @cached_property
    def closed(self) -> bool:
        """Whether every edge belongs to exactly two faces."""
        keys = np.sort(np.minimum(self.start, self.end) * len(self.vertices) + np.maximum(self.start, self.end))
        return len(keys) % 2 == 0 and bool((keys[::2] == keys[1::2]).all() and (keys[1:-1:2] != keys[2::2]).all())

    @cached_property
    def areas(self) -> Floats:
        """Each face's normal times its area."""
        a, b = self.vertices[self.start].T, self.vertices[self.end].T
        halves = (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])
        return np.array([np.bincount(self.face, half) for half in halves]).T / 2

    @cached_property
    def corners(self) -> Floats:
        """A vertex of each face."""
        first = np.zeros(len(self.areas), np.intp)
        first[self.face] = self.start
        return self.vertices[first]

    @cached_property
    def face_boxes(self) -> tuple[Floats, Floats]:
        """The lowest and the highest corner of a box around each face."""
        order = np.argsort(self.face, kind="stable")
        faces, points = self.face[order], self.vertices[self.start[order]]
        firsts = np.flatnonzero(np.diff(faces, prepend=-1))
        low, high = self.corners.copy(), self.corners.copy()
        low[faces[firsts]] = np.minimum.reduceat(points, firsts)
        high[faces[firsts]] = np.maximum.reduceat(points, firsts)
        return low, high

    @cached_property
    def _in_plan(self) -> Floats:
        """Rows of x and y of each edge's start, and of its end."""
        x, y, _ = self.vertices.T
        return np.array([x[self.start], y[self.start], x[self.end], y[self.end]])

    @cached_property
    def volume(self) -> float:
        """Negative if the faces look inwards."""
        return float((self.areas * self.corners).sum() / 3)

    def pieces(self) -> list["Mesh"]:
        """The separate bodies. Bodies that merely touch stay apart where the file kept their vertices apart."""
        mesh = self if self.closed else self._welded()
        labels = mesh._labels()
        if not labels.any():
            return [mesh]
        labels = labels[mesh.start]
        order = np.argsort(labels, kind="stable")
        return [mesh._subset(edges) for edges in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)]

    def _welded(self) -> "Mesh":
        _, first, index = np.unique(np.round(self.vertices / WELD), axis=0, return_index=True, return_inverse=True)
        start, end = index[self.start], index[self.end]
        proper = start != end
        if not proper.any():
            raise GeometryError("all its points coincide")
        return Mesh(self.vertices[first], start[proper], end[proper], self.face[proper])

    def _labels(self) -> Indices:
        """For each vertex the lowest one that it shares a body with."""
        labels = np.arange(len(self.vertices))
        hub = np.zeros(self.face.max() + 1, np.intp)
        hub[self.face] = self.start
        a, b = self.start, hub[self.face]
        while (apart := labels[a] != labels[b]).any():
            left, right = labels[a[apart]], labels[b[apart]]
            np.minimum.at(labels, np.maximum(left, right), np.minimum(left, right))
            while ((jumped := labels[labels]) != labels).any():
                labels = jumped
        return labels

    def _subset(self, edges: Indices) -> "Mesh":
        used, ends = np.unique(np.concatenate((self.start[edges], self.end[edges])), return_inverse=True)
        faces = np.unique(self.face[edges], return_inverse=True)[1]
        return Mesh(self.vertices[used], ends[: len(edges)], ends[len(edges) :], faces)

    def section(self, level: float, window: Window | None = None) -> BaseGeometry:
        """The area inside the body at z = `level`. With a window, what lies outside it may be left out."""
        above = self.vertices[:, 2] > level
        rising = above[self.end]
        edges = np.flatnonzero(above[self.start] != rising)
        if len(edges) < 6:
            return EMPTY
        # Going from the lower to the upper end gives both faces of an edge the very same point.
        start, end, rising = self.start[edges], self.end[edges], rising[edges]
        low, high = self.vertices.take(np.where(rising, (start, end), (end, start)), axis=0)
        points = low[:, :2] + (high[:, :2] - low[:, :2]) * ((level - low[:, 2]) / (high[:, 2] - low[:, 2]))[:, None]
        face = self.face[edges]
        normal = self.areas.take(face, axis=0)
        order = np.lexsort((points[:, 0] * normal[:, 1] - points[:, 1] * normal[:, 0], face))
        segments = points.take(order, axis=0).reshape(-1, 2, 2)
        if not self.closed:
            return _healed(segments)
        if window and (near := near_window(segments, window)) is not None:
            if not len(near):
                return EMPTY
            if area := _enclosed(near):
                return area
        return _enclosed(segments) or _healed(segments)

    def crossings(self, x: float, y: float) -> list[float]:
        """The levels, ascending, at which the upright line through (x, y) enters and leaves."""
        x, y = x + OFF_EDGES[0], y + OFF_EDGES[1]
        edges = ((self._in_plan[1] > y) != (self._in_plan[3] > y)).nonzero()[0]
        x0, y0, x1, y1 = self._in_plan.take(edges, axis=1)
        right = x0 + (x1 - x0) * (y - y0) / (y1 - y0) > x
        hit = (np.bincount(self.face[edges[right]]) & 1).nonzero()[0]
        return sorted(
            pz - (nx * (x - px) + ny * (y - py)) / nz
            for (nx, ny, nz), (px, py, pz) in zip(self.areas[hit].tolist(), self.corners[hit].tolist(), strict=True)
            if nz
        )


def _enclosed(segments: Floats) -> BaseGeometry:
    """Empty unless the segments give a valid area."""
    area = cast(BaseGeometry, shapely.build_area(shapely.multilinestrings(segments)))
    return area if area.is_valid else EMPTY


def _healed(segments: Floats) -> BaseGeometry:
    """The area within segments that come from a leaky mesh: each loose end is tied to the nearest other one."""
    segments = np.round(segments / WELD) * WELD
    ends, counts = np.unique(segments.reshape(-1, 2), axis=0, return_counts=True)
    loose = ends[counts % 2 == 1]
    lines = list(np.asarray(shapely.linestrings(segments)))
    while len(loose) > 1:
        nearest = 1 + int(np.hypot(*(loose[1:] - loose[0]).T).argmin())
        lines.append(shapely.LineString(loose[[0, nearest]]))
        loose = np.delete(loose, [0, nearest], axis=0)
    area = shapely.build_area(shapely.union_all(lines, grid_size=WELD))
    return EMPTY if area.is_empty else shapely.make_valid(area, method="structure", keep_collapsed=False)


def valid(area: BaseGeometry) -> BaseGeometry:
    """Turning an area can make its touching rings cross."""
    return area if area.is_valid else shapely.make_valid(area, method="structure", keep_collapsed=False)


def polygons(area: BaseGeometry) -> list[shapely.Polygon]:
    """The polygons of any result of a set operation."""
    if isinstance(area, shapely.Polygon):
        return [] if area.is_empty else [area]
    if isinstance(area, shapely.MultiPolygon | shapely.GeometryCollection):
        return [polygon for part in area.geoms for polygon in polygons(part)]
    return []
