"""The geometry of one case and the forces in it. It knows no product, so it serves every product that is tried."""

from collections.abc import Hashable
from typing import Any, cast

import numpy as np
from shapely.geometry.base import BaseGeometry

from anchorbim.errors import InputError
from anchorbim.mechanics import pattern
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.edges import Rows, RowsWanted, rows_at
from anchorbim.mechanics.face import TOUCHING, Face, face_of, with_surface
from anchorbim.mechanics.forces import Distribution, PlateModel
from anchorbim.mechanics.rigid_plate import RIGID_PLATE
from anchorbim.mechanics.slots import Slots, slots_of
from anchorbim.records.case import Case
from anchorbim.support.lazy import cached_property


class Geometry:
    """It holds for every case with the same anchors, plate, outline of the concrete and loads.

    Raises InputError for impossible geometry.
    """

    def __init__(self, case: Case, face: Face | None = None) -> None:
        """`face` is that of other anchors in the same concrete."""
        self.anchors: Floats = np.array(case.anchors, dtype=float)
        self.spacings = pattern.spacings(self.anchors)
        if self.spacings.min() < pattern.IN_LINE:
            first, second = np.argwhere(self.spacings < pattern.IN_LINE)[0]
            raise InputError(f"anchors[{first}] and anchors[{second}] stand in the same place")
        self.face = face or face_of(case.concrete, self.anchors)
        view = self.face.view_from(self.anchors)
        self.distances, self._nearest = view.distances.copy(), view.nearest  # plugins get these distances
        self.edge_distances: Floats = self.face.as_free_edges(self.distances).min(axis=1, initial=np.inf)
        self.memo: dict[Hashable, Any] = {}  # what several modes and products share
        self._case = case
        self._forces: dict[tuple[float, PlateModel], Distribution] = {}
        self._rows: dict[tuple[int, RowsWanted], Rows] = {}
        self._slots: dict[float, Slots | None] = {}
        self._borrowed: tuple[Geometry, float] | None = None

    @cached_property
    def pattern_axes(self) -> list[float]:
        return pattern.axes(self.anchors)

    def forces(self, stress_area: float, model: PlateModel = RIGID_PLATE) -> Distribution:
        if (key := (stress_area, model)) not in self._forces:
            other, load_factor = self._borrowed or (self, 1)
            is_alike = (other._case.plate, other._case.attachment) == (self._case.plate, self._case.attachment)
            if other is not self and (model.scales_with_load or (is_alike and load_factor == 1)):
                self._forces[key] = other.forces(*key).scaled(load_factor)
            else:
                rigid = None if model is RIGID_PLATE else self.forces(stress_area)
                self._forces[key] = model.distribute(self._case, stress_area, self._bearing_concrete(), rigid)
        return self._forces[key]

    def _bearing_concrete(self) -> BaseGeometry:
        concrete, memo = self._case.concrete, self.face.memo
        if (key := (with_surface, concrete.surface)) not in memo:
            memo[key] = with_surface(self.face.shape, concrete)
        return cast(BaseGeometry, memo[key])

    def borrow_forces(self, other: "Geometry", load_factor: float, stress_area: float) -> bool:
        """Take the forces from a case that differs only in its concrete and in a factor on the loads, if they hold.

        `stress_area` is that of any anchor: both plates are solved with it, to see that they bear on the same area.
        """
        if self.forces(stress_area).contact == other.forces(stress_area).contact:
            self._borrowed = other, load_factor
        return self._borrowed is not None

    def slots(self, largest_hole: float) -> Slots | None:
        """None unless an anchor stands in a cut-out of the plate that is larger than `largest_hole`, in mm."""
        if largest_hole not in self._slots:
            self._slots[largest_hole] = slots_of(self._case.plate, self.anchors, largest_hole)
        return self._slots[largest_hole]

    def rows(self, within: float, wanted: RowsWanted) -> Rows:
        """The rows of anchors at each edge that is nearer than `within`."""
        key = int(np.count_nonzero(self._nearest < within - TOUCHING)), wanted
        if key not in self._rows:
            self._rows[key] = rows_at(self.face, self.anchors, within, wanted)
        return self._rows[key]
