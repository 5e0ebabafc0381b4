"""The parts of a mesh's faces that lie between two levels, seen from above."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.errors import InputError
from anchorbim.ifc.geometry.mesh import Mesh
from anchorbim.ifc.geometry.placement import Floats, Indices

MOST_FACETS = 50_000  # of one body, in the way of one fastening
MOST_PLANES = 2_000  # in which faces may be joints; each costs sections of its own
ONE_PLANE = 0.25  # mm; faces that lie this near to a plane are looked at together
_NO_AREA = 1e-6  # mm²; an upright face has none in plan


class Facets(NamedTuple):
    """The parts of faces that lie between two levels. Each array has a row for each."""

    plans: Any
    normals: Floats
    offsets: Floats  # of their planes
    boxes: Floats  # the lowest and the highest corner of a box around the whole face

    @classmethod
    def of_all(cls, parts: Sequence["Facets"]) -> "Facets":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def chosen(self, rows: Any) -> "Facets":
        return Facets(*(column[rows] for column in self))

    def corners(self) -> tuple[Floats, Indices]:
        """Their corners in space, and the row of each."""
        points, rows = shapely.get_coordinates(self.plans, return_index=True)
        normals = self.normals[rows]
        levels = (self.offsets[rows] - (points * normals[:, :2]).sum(axis=1)) / normals[:, 2]
        return np.column_stack((points, levels)), rows


class Plane(NamedTuple):
    facets: Facets
    corners: Floats
    normal: Floats
    offset: float


def by_plane(facets: Facets, ranks: Floats) -> Iterator[Plane]:
    """Each plane is that of the facet with the lowest rank that is left."""
    corners, rows = facets.corners()
    left = np.ones(len(facets.plans), dtype=bool)
    planes = 0
    for first in np.argsort(ranks).tolist():
        if left[first]:
            _refuse_beyond(MOST_PLANES, planes := planes + 1, "planes at its joints")
            normal, offset = facets.normals[first], facets.offsets[first]
            together = left & (np.bincount(rows, np.abs(corners @ normal - offset) > ONE_PLANE, len(left)) == 0)
            together[first] = True
            left &= ~together
            yield Plane(facets.chosen(together), corners[together[rows]], normal, offset)


def true_areas(facets: Facets) -> Floats:
    return shapely.area(facets.plans) / np.abs(facets.normals[:, 2])


def tops_in(facets: Facets, region: BaseGeometry) -> Floats:
    """The highest level of each within a region."""
    corners, rows = facets._replace(plans=shapely.intersection(facets.plans, region)).corners()
    tops = np.full(len(facets.plans), -np.inf)
    np.maximum.at(tops, rows, corners[:, 2])
    return tops


def between(mesh: Mesh, region: BaseGeometry, high: float, low: float) -> Facets | None:
    """The parts of a mesh's faces that lie between two levels, if they reach into the region."""
    x0, y0, x1, y1 = region.bounds
    # Each bit is a side of the box around the region. A face misses the box if all its corners lie beyond one side.
    x, y, z = mesh.vertices.T
    beyond = np.packbits([x <= x0, y <= y0, z <= low, x >= x1, y >= y1, z >= high], axis=0)[0]
    common = np.full(len(mesh.areas), 0xFF, dtype=np.uint8)
    np.bitwise_and.at(common, mesh.face, beyond[mesh.start])
    near = (common == 0) & (np.abs(mesh.areas[:, 2]) > _NO_AREA)
    if not near.any():
        return None
    _refuse_beyond(MOST_FACETS, int(near.sum()), "faces")
    edges = np.flatnonzero(near[mesh.face])
    edges = edges[np.argsort(mesh.face[edges], kind="stable")]
    faces, rows = np.unique(mesh.face[edges], return_inverse=True)
    ends = mesh.vertices[np.column_stack((mesh.start[edges], mesh.end[edges]))]
    points, inside = _cut_off(ends, high, low)
    plans: Any = shapely.convex_hull(shapely.linestrings(points[inside].reshape(-1, 2), indices=rows[inside].repeat(2)))
    kept = shapely.intersects(region, plans) & (shapely.area(plans) > 0)
    # Only a triangle is sure to be convex.
    if (larger := kept & (np.bincount(rows) > 3)).any():
        sides, of_face = ends[larger[rows], :, :2], np.unique(rows[larger[rows]], return_inverse=True)[1]
        lines: Any = shapely.linestrings(sides)
        whole: Any = shapely.build_area(shapely.multilinestrings(lines, indices=of_face))
        is_hollow = shapely.is_valid(whole) & (shapely.area(whole) < shapely.area(shapely.convex_hull(whole)) - 1e-3)
        hollow = np.flatnonzero(larger)[is_hollow]
        plans[hollow] = shapely.intersection(plans[hollow], whole[is_hollow])
    if not kept.any():
        return None
    faces, firsts = faces[kept], np.flatnonzero(np.diff(rows, prepend=-1))
    normals = mesh.areas[faces]
    normals /= np.linalg.norm(normals, axis=1)[:, None]
    boxes = np.stack([each.reduceat(ends[:, 0], firsts) for each in (np.minimum, np.maximum)], axis=1)
    return Facets(plans[kept], normals, (normals * mesh.corners[faces]).sum(axis=1), boxes[kept])


def _refuse_beyond(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise InputError(
            f"The concrete around the anchors has more than {limit:,} {what}, which is more than can be measured. "
            "Export it with coarser facets."
        )


def _cut_off(ends: Floats, high: float, low: float) -> tuple[Floats, Any]:
    """The ends in plan of what lies of each edge between two levels, and whether anything does."""
    # Going from the lower to the upper end gives both faces of an edge the very same point.
    lower, upper = np.where((ends[:, 0, 2] <= ends[:, 1, 2])[:, None, None], ends, ends[:, ::-1]).transpose(1, 0, 2)
    bottom, top = lower[:, 2:], upper[:, 2:]
    run = (upper - lower)[:, :2] / np.maximum(top - bottom, 1e-12)
    first = lower[:, :2] + run * np.maximum(low - bottom, 0)
    last = upper[:, :2] - run * np.maximum(top - high, 0)
    return np.stack((first, last), axis=1), ((top >= low) & (bottom <= high))[:, 0]
