"""ifcopenshell's geometry kernel, for what is not read directly. A crash or a hang in it costs one item."""

from collections.abc import Callable
from functools import partial

import numpy as np
import shapely

from anchorbim.ifc.geometry.mesh import WELD, Mesh
from anchorbim.ifc.geometry.placement import Floats, GeometryError, Placement, unit, vector
from anchorbim.ifc.reading.bends import bend_angle
from anchorbim.ifc.reading.excerpt import BLOCK_SIZE, Excerpt, Excerpts, Polylines
from anchorbim.ifc.reading.kernel_process import Built, build
from anchorbim.ifc.reading.placements import Entity
from anchorbim.ifc.step.source import Model
from anchorbim.support.lazy import cached_property
from anchorbim.support.workers import Limits, Worker, WorkerError, WorkerLimitError

SECONDS = 30.0  # for one item; ordinary ones take less than a tenth of a second
_LEAST_SHARE = 0.125  # each overrun halves the time, down to this share, since a model may have many such items
_SECONDS_PER_MB = 60.0  # more for a large item, by the size of its text
_MEMORY_MB = 4000.0
_DEFLECTION = 2e-4  # metres
_NEVER_READ_DIRECTLY = ("IfcAdvancedBrep", "IfcSphere")


class Kernel:
    """For one model. Its process starts at the latest with the first item that needs it."""

    def __init__(self, model: Model) -> None:
        self._model, self._excerpts = model, Excerpts(model)
        self._worker = Worker(build)
        self._failed: dict[int, str] = {}
        self._share = 1.0

    def start_if_sure_to_be_needed(self) -> None:
        """The process then gets ready while the first elements are read."""
        radians, revolved = self._model.unit_scale("PLANEANGLEUNIT"), self._model.file.by_type("IfcRevolvedAreaSolid")
        has_full_turns = not all(bend_angle(item, radians) for item in revolved)
        if has_full_turns or any(_has(self._model, kind) for kind in _NEVER_READ_DIRECTLY):
            self._worker.start()

    def close(self) -> None:
        self._worker.close()

    def mesh(self, item: Entity, scale: float, polylines: Polylines) -> Mesh:
        """In mm, and `scale` times as large as it is stated."""
        return self._mesh(item, partial(self._excerpts.of_item, polylines=polylines), scale)

    def rings(self, profile: Entity, scale: float) -> list[Floats]:
        """A profile's outline and then its holes, in mm."""
        area = self._mesh(profile, self._excerpts.of_profile, scale).section(500 * scale).simplify(WELD)
        if not isinstance(area, shapely.Polygon) or area.is_empty:
            raise GeometryError(f"its profile #{profile.id()} is not one area")
        return [shapely.get_coordinates(ring)[:-1] for ring in (area.exterior, *area.interiors)]

    def placement(self, entity: Entity) -> Placement:
        """Of an IfcLinearPlacement, in mm, within the placement that it is relative to."""
        origin, x, y, z = self._built(entity, self._excerpts.of_linear_placement, 1.0).points
        return Placement(vector(origin * 1000), unit(vector(x)), unit(vector(y)), unit(vector(z)))

    def _mesh(self, entity: Entity, excerpt: Callable[[Entity], Excerpt], scale: float) -> Mesh:
        points, triangles, _ = self._built(entity, excerpt, scale)
        return Mesh.of_loops(points * (1000 * scale), triangles.tolist(), range(len(triangles)))

    def _built(self, entity: Entity, excerpt: Callable[[Entity], Excerpt], scale: float) -> Built:
        number = entity.id()
        if number not in self._failed:  # many elements may share one item, and must not each wait for it
            try:
                built = self._call(excerpt(entity), _DEFLECTION / scale)
                if not built.error and self._has_true_scale:
                    return built
                self._failed[number] = built.error or "it builds a block of known size wrongly in this file's unit"
            except WorkerError as error:
                self._failed[number] = str(error)
                if isinstance(error, WorkerLimitError):
                    self._share = max(self._share / 2, _LEAST_SHARE)
        raise GeometryError(f"the kernel cannot build its {entity.is_a()} #{number}: {self._failed[number]}")

    @cached_property
    def _has_true_scale(self) -> bool:
        block = self._call(self._excerpts.known_block(), _DEFLECTION)
        return not block.error and bool(np.allclose(np.ptp(block.points, axis=0), BLOCK_SIZE, rtol=1e-6))

    def _call(self, excerpt: Excerpt, deflection: float) -> Built:
        seconds = SECONDS * self._share + round(_SECONDS_PER_MB * len(excerpt.text) / 1e6)
        built: Built = self._worker.call(*excerpt, deflection, limits=Limits(seconds, _MEMORY_MB))
        return built


def _has(model: Model, kind: str) -> bool:
    try:
        return bool(model.file.by_type(kind))
    except RuntimeError:  # its schema has no such entity
        return False
