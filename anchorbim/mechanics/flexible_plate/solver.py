"""One case's flexible plate under its loads. It takes and gives kN and mm, in the plate's own axes."""

import math
from contextlib import AbstractContextManager, nullcontext
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry
from threadpoolctl import ThreadpoolController

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.flexible_plate.contact import Contact
from anchorbim.mechanics.flexible_plate.meshed_plate import Layout, MeshedPlate, thinness_of
from anchorbim.mechanics.flexible_plate.moments import AveragedMoments, at_nodes
from anchorbim.mechanics.flexible_plate.springs import Springs
from anchorbim.mechanics.flexible_plate.structure import Structure
from anchorbim.mechanics.footprint import WELD_REACH, footprint
from anchorbim.records.attachment import Attachment
from anchorbim.records.case import Plate
from anchorbim.records.result import PlateMap
from anchorbim.support.lazy import cached_property

_AVERAGED_OVER = (
    2  # times the plate's thickness; with that of the thinnest wall, the width that a moment is spread over
)
_DECIMALS = 3  # of a millimetre; like plates then have equal layouts
_N_PER_KN = 1000


class Bedded(NamedTuple):
    """A plate where it lies. All loads and springs share it."""

    plate: Plate
    attachment: Attachment
    anchors: tuple[tuple[float, float], ...]
    contact: BaseGeometry | None  # about the anchors' centroid
    d: float
    fineness: float


class Solver:
    """The mesh has its origin at the anchors' centroid and follows the longest wall, so it turns with the plate."""

    def __init__(self, bedded: Bedded) -> None:
        plate, attachment, anchors, contact, d, fineness = bedded
        walls = attachment.all_walls
        ends = np.array([(wall.start, wall.end) for wall in walls], dtype=float)
        spans = ends[:, 1] - ends[:, 0]
        x, y = spans[shapes.length(spans).round(1).argmax()]
        self._origin, self._turn = np.mean(anchors, axis=0), shapes.rotation(math.atan2(y, x))
        outline = shapes.polygon(plate.outline, "plate.outline")
        steel = self._shape(shapes.without(outline, plate.openings, "plate.openings"), self._origin)
        layout = Layout(
            steel=steel,
            contact=steel if contact is None else self._shape(contact, 0),
            anchors=tuple(map(tuple, self._local(np.array(anchors) - self._origin).tolist())),
            d=d,
            walls=tuple(
                (*points, wall.thickness, wall.height or math.inf)
                for wall, points in zip(walls, self._local(ends - self._origin).reshape(-1, 4).tolist(), strict=True)
            ),
            thinness=thinness_of(plate.thickness, d),
            fineness=fineness,
        )
        with _one_thread():
            self._structure = _structure_of(layout, plate.thickness)
        self._attachment, self._stands_free = attachment, contact is None
        self.supports = len(self._structure.plate.points)

    def forces(self, loads: Floats, springs: Springs, *, anchored: bool) -> tuple[Floats, Flags]:
        """The force at each support, the anchors first, under each load (N, ∫ x dN, ∫ y dN), and if it converged."""
        forces = np.zeros((len(loads), self.supports))
        with _one_thread():
            acting, contact = _bedded(self._structure, None if self._stands_free else springs.bedding, anchored)
            turned = np.concatenate([loads[:, :1], loads[:, 1:] @ self._turn], axis=1)
            forces[:, acting], converged = contact.solve(turned, springs.anchor * _N_PER_KN)
        return forces, converged

    def moments(self, forces: Floats) -> tuple[Floats, Floats]:
        """For each row of `forces`: the largest averaged moment in kN·mm/mm, and where it acts."""
        with _one_thread():
            moments, places = self._moments.largest(forces)
        return moments, places @ self._turn.T + self._origin

    def map(self, forces: Floats) -> PlateMap:
        plate = self._structure.plate
        pressure = np.zeros(len(plate.mesh.nodes))
        pressure[plate.bearing_nodes] = np.abs(forces[len(plate.anchors) :]) / plate.bearing_areas
        with _one_thread():
            stress = 6 * at_nodes(self._structure, forces) / self._structure.thickness**2
        return PlateMap(
            nodes=((plate.mesh.nodes @ self._turn.T + self._origin).round(1) + 0).tolist(),
            triangles=plate.mesh.triangles.tolist(),
            pressure=(pressure * _N_PER_KN).round(2).tolist(),
            stress=(stress * _N_PER_KN).round(1).tolist(),
        )

    @cached_property
    def _moments(self) -> AveragedMoments:
        attachment = self._attachment
        faces = self._shape(footprint(attachment, WELD_REACH * attachment.weld), self._origin)
        width = _AVERAGED_OVER * self._structure.thickness + min(wall.thickness for wall in attachment.all_walls)
        return _averaged_moments(self._structure, faces, width)

    def _local(self, points: Floats) -> Floats:
        return (points @ self._turn).round(_DECIMALS) + 0  # no negative zero

    def _shape(self, shape: BaseGeometry, origin: Floats | float) -> BaseGeometry:
        return shapely.normalize(shapely.transform(shape, lambda points: self._local(points - origin)))


solver_of = lru_cache(maxsize=8)(Solver)
_meshed_plate = lru_cache(maxsize=8)(MeshedPlate)
_averaged_moments = lru_cache(maxsize=32)(AveragedMoments)


@lru_cache(maxsize=32)
def _structure_of(layout: Layout, thickness: float) -> Structure:
    return Structure(_meshed_plate(layout), thickness)


@lru_cache(maxsize=8)
def _bedded(structure: Structure, bedding: float | None, anchored: bool) -> tuple[slice, Contact]:
    """The supports that take part, and the plate on them. It stands free without a bedding."""
    plate, count = structure.plate, len(structure.plate.anchors)
    acting = slice(0 if anchored else count, count if bedding is None else None)
    bed = None if bedding is None else plate.bearing_areas * bedding
    return acting, Contact(structure.flexibility[acting, acting], plate.points[acting], bed)


def _one_thread() -> AbstractContextManager[Any]:
    """The matrices are too small for threads, which would only fight with the other worker processes."""
    return libraries.limit(limits=1) if (libraries := _threaded_libraries()) else nullcontext()


@cache
def _threaded_libraries() -> ThreadpoolController | None:
    libraries = ThreadpoolController().select(user_api="blas")
    return libraries if any(each["num_threads"] > 1 for each in libraries.info()) else None
