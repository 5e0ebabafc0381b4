"""Where solids end between two levels, seen from above.

An upright line that is inside at one level stays inside until it meets a free face. One look at the faces therefore
stands for any number of sections, of which a sloped and finely faceted body would need thousands.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.geometry.facets import ONE_PLANE, Facets, between, by_plane, tops_in, true_areas
from anchorbim.ifc.geometry.mesh import EMPTY, Mesh, polygons, valid
from anchorbim.ifc.geometry.placement import Floats, Placement, vector
from anchorbim.ifc.geometry.solid import Solid

_NEARLY = 0.25  # mm; a face that rises no further above a free one is taken to be free too
_FEW_PLANS = 10
_SAME_AREA = 1e-3  # mm²


class _Placed(NamedTuple):
    """A solid as meshes in the frame's axes."""

    mesh: Mesh
    cuts: tuple["_Placed", ...]
    cut_boxes: Floats  # by cut, low or high, and axis

    @classmethod
    def of(cls, solid: Solid, frame: Placement) -> "_Placed":
        mesh = solid.shape.mesh.with_vertices(solid.vertices(frame))
        mesh.closed = solid.shape.mesh.closed
        cuts = tuple(cls.of(cut, frame) for cut in solid.cuts)
        boxes = [(cut.mesh.vertices.min(axis=0), cut.mesh.vertices.max(axis=0)) for cut in cuts]
        return cls(mesh, cuts, np.reshape(boxes, (-1, 2, 3)))

    def meshes(self) -> list[Mesh]:
        return [self.mesh, *(mesh for cut in self.cuts for mesh in cut.meshes())]

    def section(self, axes: Floats, level: float, window: Floats) -> BaseGeometry:
        """In other axes, given as rows. It is true within the `window`, which is a box in those."""
        (x0, y0), (x1, y1) = window.tolist()
        mesh = self.mesh.with_vertices(self.mesh.vertices @ axes.T)
        mesh.closed, mesh.areas = self.mesh.closed, self.mesh.areas @ axes.T
        area = valid(shapely.clip_by_rect(mesh.section(level, (x0 - 1, y0 - 1, x1 + 1, y1 + 1)), x0, y0, x1, y1))
        if area.is_empty or not self.cuts:
            return area
        low, high = self.cut_boxes.transpose(1, 0, 2)
        middles, halves = (high + low) / 2 @ axes.T, (high - low) / 2 @ np.abs(axes.T)
        is_near = ((middles - halves < (x1, y1, level)) & (middles + halves > (x0, y0, level))).all(axis=1)
        cuts = [cut.section(axes, level, window) for cut in compress(self.cuts, is_near)]
        return area.difference(shapely.union_all(cuts)) if cuts else area


class Boundary:
    """The free faces of some solids. A face with material within `touch` on both sides is a joint, and is not free.

    `joined` makes one area of the solids' sections.
    """

    def __init__(
        self,
        solids: Sequence[Solid],
        frame: Placement,
        touch: float,
        joined: Callable[[Sequence[BaseGeometry]], BaseGeometry],
    ) -> None:
        self._solids, self._touch, self._joined = [_Placed.of(solid, frame) for solid in solids], touch, joined
        self._with_cuts = [Mesh.of_all(solid.meshes()) for solid in self._solids]

    def in_plan(self, region: BaseGeometry, high: float, low: float) -> BaseGeometry:
        """The plan of the free faces between two levels, as far as they reach into a region."""
        free, doubtful = self._faces(region, high, low)
        if doubtful:
            free += [self._less_joints(*each) for each in by_plane(doubtful, -true_areas(doubtful))]
        if not free:
            return EMPTY
        plans, normals, _, _ = Facets.of_all(free)
        return shapely.union_all([*_side_by_side(plans[normals[:, 2] > 0]), *_side_by_side(plans[normals[:, 2] <= 0])])

    def highest(self, region: BaseGeometry, high: float, low: float) -> float:
        """A level between two others, above which no free face lies in a region. It is hardly above the highest."""
        free, doubtful = self._faces(region, high, low)
        found = max((tops_in(facets, region).max(initial=low) for facets in free), default=low)
        if doubtful:
            # The highest come first, so that most need not be told from joints.
            for plane in by_plane(doubtful, -tops_in(doubtful, region)):
                if (top := tops_in(plane.facets, region).max()) < found + _NEARLY:
                    return min(float(max(found, top)), high)
                found = tops_in(self._less_joints(*plane), region).max(initial=found)
        return min(float(found), high)

    def _faces(self, region: BaseGeometry, high: float, low: float) -> tuple[list[Facets], Facets | None]:
        """Those that are free, and those that may be joints."""
        free, doubtful = [], []
        shapely.prepare(region)
        for solid, mesh in zip(self._solids, self._with_cuts, strict=True):
            if region.is_empty or not (facets := between(mesh, region, high, low)):
                continue
            # Only a leaky mesh can have joints with itself.
            may_touch = np.full(len(facets.plans), not solid.mesh.closed)
            for other in self._solids:
                if other is not solid:
                    may_touch |= _may_touch(other.mesh, facets.boxes, self._touch)
            free.append(facets.chosen(~may_touch))
            doubtful += [facets.chosen(may_touch)] if may_touch.any() else []
        return free, Facets.of_all(doubtful) if doubtful else None

    def _less_joints(self, facets: Facets, corners: Floats, normal: Floats, offset: float) -> Facets:
        """For facets that lie in one plane."""
        axes = np.array(Placement.facing(vector(normal))[1:])
        flat, gap = corners @ axes[:2].T, self._touch - ONE_PLANE
        window = np.array([flat.min(axis=0) - 2 * self._touch, flat.max(axis=0) + 2 * self._touch])
        sides = []
        for level in (offset + gap, offset - gap):
            areas = [area for solid in self._solids if not (area := solid.section(axes, level, window)).is_empty]
            if not areas:
                return facets
            sides.append(areas[0] if len(areas) == 1 else self._joined(areas))
        in_plane = shapely.MultiPolygon(polygons(sides[0].intersection(sides[1])))
        joints = valid(shapely.transform(in_plane, lambda points: points @ axes[:2, :2] + offset * normal[:2]))
        shapely.prepare(joints)
        facets = facets.chosen(~shapely.covers(joints, facets.plans))
        return facets._replace(plans=shapely.difference(facets.plans, joints))


def _side_by_side(plans: Any) -> Any:
    """The plans as one area, if dropping the edges that they share gives it. That is far quicker than a union."""
    if len(plans) > _FEW_PLANS:
        with suppress(shapely.GEOSException):
            area = shapely.coverage_union_all(plans)
            # Plans that overlap would leave crossing edges, or less area than they have together.
            if area.is_valid and abs(area.area - shapely.area(plans).sum()) < _SAME_AREA:
                return [area]
    return plans


def _may_touch(mesh: Mesh, boxes: Floats, touch: float) -> Any:
    """For each box, whether it may come within `touch` of the body. That needs a face above it, and one below it."""
    if not mesh.closed:
        return np.ones(len(boxes), dtype=bool)
    (lowest, highest), lows, highs = mesh.face_boxes, boxes[:, 0] - touch, boxes[:, 1] + touch
    near = ((lowest[:, :2] <= highs[:, :2].max(axis=0)) & (highest[:, :2] >= lows[:, :2].min(axis=0))).all(axis=1)
    lowest, highest = lowest[near], highest[near]
    plans, faces = (shapely.box(*low[:, :2].T, *high[:, :2].T) for low, high in ((lows, highs), (lowest, highest)))
    box, face = shapely.STRtree(np.asarray(faces)).query(plans)
    above, below = highest[face, 2] >= lows[box, 2], lowest[face, 2] <= highs[box, 2]
    return np.bincount(box, above, len(boxes)) * np.bincount(box, below, len(boxes)) > 0
