"""A case made ready for the failure modes: its geometry, its forces and its partial factors, for all loads."""

from collections.abc import Hashable
from copy import copy
from dataclasses import replace
from typing import Any, cast

import numpy as np

from anchorbim.codes.basis import DesignBasis
from anchorbim.codes.eurocode import EUROCODE, HOLE_TOLERANCE
from anchorbim.codes.load_rows import LoadRows, load_rows
from anchorbim.codes.neighbour_loads import NeighbourLoads, neighbour_loads
from anchorbim.codes.pairing import Pairing
from anchorbim.codes.shear_transfer import friction_of
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.bearing import E_STEEL
from anchorbim.mechanics.edges import EdgeRow, Rows, RowsWanted
from anchorbim.mechanics.forces import Distribution, PlateModel
from anchorbim.mechanics.geometry import Geometry
from anchorbim.mechanics.rigid_plate import RIGID_PLATE
from anchorbim.mechanics.shapes import length
from anchorbim.mechanics.small_holes import CAUTIOUS_REACH
from anchorbim.records.case import Case
from anchorbim.records.clearance import has_clearance
from anchorbim.records.product import AnchorData, Product
from anchorbim.records.strength import strength_class
from anchorbim.support.lazy import cached_property

_WHATEVER_THE_EDGES = np.array([(0, 0), (0.6, 0.8)])  # no shear, and a unit one for the modes that no edge decides
_ALL_AROUND = [(np.cos(angle), np.sin(angle)) for angle in np.radians(np.arange(0, 180, 2))]  # for slots
_BY_LOAD = (
    *("load_indices", "axial", "shear", "slides", "compression", "inner_lever", "sustained"),
    *("gamma_c", "gamma_Mc", "gamma_Ms_N", "gamma_Ms_V"),
)


class Situation:
    """What a failure mode is given. Arrays have a row for each load, and a column for each anchor.

    The first `load_count` rows are the case's loads. With `unit_loads`, a centric tension and shears in several
    directions follow, from which the capacity is read. A mode treats all rows alike.
    """

    def __init__(
        self,
        case: Case,
        product: Product,
        basis: DesignBasis = EUROCODE,
        geometry: Geometry | None = None,
        *,
        unit_loads: bool = True,
        plate_model: PlateModel = RIGID_PLATE,
    ) -> None:
        self.plate_model = plate_model
        self.given_forces: Distribution | None = None  # where they stand in place of the plate model's own
        self.case, self.product, self.basis = case, product, basis
        # A product has the European figures wherever a code reads them, since `verify` sees to that.
        self.data = basis.figures(case, product) if basis.figures else cast(AnchorData, product.data)
        self.clearance_hole = self.data.d_f or basis.largest_hole(self.data.d)  # the widest in which it shares a shear
        self.h_ef, self.h, self.cracked = product.h_ef, case.concrete.thickness, case.concrete.cracked
        self.has_clearance = has_clearance(case, product)
        self.memo: dict[Hashable, Any] = {}  # what several modes share
        self._set_geometry(geometry or Geometry(case))
        self._set_forces(unit_loads)
        self._set_factors()

    def with_product(self, product: Product) -> "Situation":
        return self._anew(self.case, product, unit_loads=self.rows > self.load_count)

    def for_loads_only(self, product: Product, case: Case | None = None) -> "Situation":
        """With another product, and without the unit loads. Another `case` must have the same geometry and forces."""
        return self._anew(case or self.case, product, unit_loads=False)

    def with_case(self, case: Case) -> "Situation":
        """For a case with the same geometry and loads, such as one with other neighbours."""
        return self._anew(case, self.product, unit_loads=self.rows > self.load_count)

    def with_plate_model(self, plate_model: PlateModel) -> "Situation":
        unit_loads = self.rows > self.load_count
        return Situation(
            self.case, self.product, self.basis, self.geometry, unit_loads=unit_loads, plate_model=plate_model
        )

    def _anew(self, case: Case, product: Product, *, unit_loads: bool) -> "Situation":
        other = Situation(case, product, self.basis, self.geometry, unit_loads=unit_loads, plate_model=self.plate_model)
        return other.with_distribution(self.given_forces) if self.given_forces else other

    def with_shear(self, shear: Floats) -> "Situation":
        """Another way to share the same shears. Anchors that never get any take no part in a pry-out."""
        other = self._changed(shear=shear, takes_shear=np.asarray(shear.any(axis=(0, 2)) | ~shear.any()))
        other._set_edges(self._rows_wanted._replace(twisted=False, uneven=self.uneven or True))
        return other

    def repeated(self, times: int) -> "Situation":
        """All loads several times over, so that several readings are verified at once. It must have no unit loads."""
        other = self._changed(**{name: np.concatenate([getattr(self, name)] * times) for name in _BY_LOAD})
        other.loads, other.load_count, other.rows = self.loads * times, self.load_count * times, self.rows * times
        for name in ("neighbours", "key_shear"):
            vars(other).pop(name, None)
        return other

    def with_forces_times(self, factor: float) -> "Situation":
        """The anchors' forces grow. Those of the neighbours and the pressure under the plate stay as they are."""
        return self._changed(
            axial=self.axial * factor, shear=self.shear * factor, compression=self.compression * factor
        )

    def with_figures(self, data: AnchorData) -> "Situation":
        """Other resistances of the same anchor. The forces, the geometry and the partial factors stay."""
        other = self._changed()
        other.data = data
        return other

    def with_concrete_times(self, factor: float) -> "Situation":
        """The concrete's design resistances change by this factor."""
        other = copy(self)
        other.gamma_c, other.gamma_Mc = self.gamma_c / factor, self.gamma_Mc / factor
        return other

    def with_distribution(self, forces: Distribution) -> "Situation":
        """The same loads and shears, with other axial forces on the anchors and another pressure under the plate."""
        axial = self.axial.copy()
        axial[: self.load_count] = forces.axial[self.load_indices]
        other = self._changed(axial=axial, compression=self.per_row(forces.compression[self.load_indices], 0))
        other.distribution = other.given_forces = forces
        other.inner_lever = self.per_row(forces.lever[self.load_indices], 0)
        return other

    def with_axial_reversed(self, case: Case, product: Product) -> "Situation":
        """Pushed anchors are pulled instead, with a lasting force. The case and product serve the modes in tension."""
        other = self._changed(axial=-self.axial, sustained=np.ones(self.rows))
        other.case, other.product, other.data = case, product, cast(AnchorData, product.data)
        other.h_ef, other.cracked = product.h_ef, case.concrete.cracked
        vars(other).pop("neighbours", None)
        return other

    def with_slots_slipped(self) -> "Situation":
        """The anchors that have little room in their slots bear as in round holes."""
        assert self.slots
        other = self._changed(shear=self.slots.slipped.distribute(self.shear)[0])
        other.slots = self.slots.slipped
        other._set_edges(self._rows_wanted._replace(uneven=other.slots))
        return other

    def with_cautious_holes(self) -> "Situation":
        """Small holes in the concrete count by their cautious reading."""
        other = self._changed()
        other._set_edges(self._rows_wanted._replace(hole_reach=CAUTIOUS_REACH))
        return other

    def as_one_piece(self) -> "Situation":
        """The anchors stand for the corners of a shear key."""
        other = self._changed()
        other._set_edges(self._rows_wanted._replace(one_piece=True))
        return other

    def __copy__(self) -> "Situation":
        """Several times quicker than the general way."""
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        return other

    def _changed(self, **arrays: Floats | Flags) -> "Situation":
        other = copy(self)
        vars(other).update(arrays, memo={})
        vars(other).pop("edge_rows", None)
        if "axial" in arrays:
            other.tension = np.maximum(other.axial, 0)
        if "shear" in arrays:
            other.shear_size, other.total_shear = length(other.shear), other.shear.sum(axis=1)
        return other

    def _set_geometry(self, geometry: Geometry) -> None:
        self.geometry, self.face = geometry, geometry.face
        self.anchors, self.spacings = geometry.anchors, geometry.spacings
        self.distances, self.edge_distances = geometry.distances, geometry.edge_distances
        self.influence_distance = self.basis.influence_distance(self.h_ef, self.data.d_nom)

    def _set_forces(self, unit_loads: bool) -> None:
        self.spring_area = self.data.A_s * (self.basis.E_s / E_STEEL)  # as stiff in the steel that the solver takes
        self.distribution = self.geometry.forces(self.spring_area, self.plate_model)
        has_play = self.case.plate is not None and self.has_clearance
        self.slots = self.geometry.slots(self.clearance_hole + HOLE_TOLERANCE) if has_play else None
        self.friction = friction_of(self.case, self.data, self.distribution, has_slots=self.slots is not None)
        if self.friction:
            self.distribution = replace(self.distribution, shear=self.friction.left_to_anchors(self.distribution.shear))
        rows = self._load_rows()
        self._set_edges(rows.rows_wanted)
        if unit_loads:
            rows = rows.with_unit_loads(self._unit_shears(), self.basis.situations[0])
        self.loads, self.load_indices, self._situations = rows.loads, rows.indices, rows.situations
        self.load_count, self.rows = len(rows.loads), len(rows.axial)
        self.axial, self.tension, self.sustained = rows.axial, rows.tension, rows.sustained
        self.shear, self.shear_size, self.total_shear = rows.shear, rows.shear_size, rows.total_shear
        self.compression, self.inner_lever = rows.compression, rows.inner_lever
        self.slides, self.takes_shear = rows.slides, rows.takes_shear

    def _load_rows(self) -> LoadRows:
        loads, covered = self.case.loads, self.basis.situations
        if self.friction:  # it depends on the product's steel
            return load_rows(loads, self.distribution, covered, self.slots)
        known: dict[object, LoadRows] = self.geometry.memo.setdefault("load rows", {})
        key = self.spring_area, self.plate_model, covered, self.slots
        # Loads that differ only in how long they last have one geometry.
        if key not in known or known[key].of_loads is not loads:
            known[key] = load_rows(loads, self.distribution, covered, self.slots)
        return known[key]

    def _set_edges(self, wanted: RowsWanted) -> None:
        self._rows_wanted, self.uneven = wanted, wanted.uneven
        # A deeper neighbour breaks out from further away, and its breakout may hold our anchors.
        deepest = max([self.h_ef, *(neighbour.h_ef for neighbour in self.case.neighbours)])
        self.edge_reach = self.basis.influence_distance(deepest, self.data.d_nom)
        vars(self).pop("edges", None)

    def _unit_shears(self) -> Floats:
        """The first row has none, as it is that of the centric tension."""
        count = len(self.anchors)
        towards_edges = self.edges.weakest_directions(self.h, self.basis.c1_narrow_thin)
        directions = np.concatenate([_WHATEVER_THE_EDGES, towards_edges, *[_ALL_AROUND] * bool(self.uneven)])
        shear = (directions[:, None, :] / count).repeat(count, axis=1)
        if self.slots and self.uneven:
            shear, slides = self.slots.distribute(shear)
            shear *= not slides.any()  # a plate that slides in some direction has no capacity in shear
        if self.case.loaded_key:  # a key's shear also pulls the anchors, so it has no one capacity
            shear *= 0
        return shear

    def _set_factors(self) -> None:
        strength, basis = strength_class(self.case.concrete.strength), self.basis
        self.f_ck, self.f_ck_cube = min(strength.f_ck, basis.max_f_ck), min(strength.f_ck_cube, basis.max_f_ck_cube)
        factors = basis.partial_factors(self.case.factors, self.data, self._situations)
        self.gamma_c, self.gamma_Mc = factors.gamma_c, factors.gamma_Mc
        self.gamma_Ms_N, self.gamma_Ms_V = factors.gamma_Ms_N, factors.gamma_Ms_V

    def per_row(self, of_loads: float | list[float] | Floats, of_unit_loads: float) -> Floats:
        values = np.full(self.rows, float(of_unit_loads))
        values[: self.load_count] = of_loads
        return values

    @cached_property
    def edges(self) -> Rows:
        return self.geometry.rows(self.edge_reach, self._rows_wanted)

    @cached_property
    def key_shear(self) -> Floats:
        """The shear (vx, vy) on the key, for each row."""
        shear = np.zeros((self.rows, 2))
        if self.case.loaded_key and self.loads:
            shear[: self.load_count] = [(load.vx, load.vy) for load in self.loads]
        return shear

    @cached_property
    def edge_rows(self) -> list[EdgeRow]:
        """The front rows, and their parts."""
        return [self.edges.row(index) for index in np.flatnonzero(~self.edges.behind).tolist()]

    @property
    def distances_by_edge(self) -> list[list[float]]:
        """For each near edge, the distances of the anchors behind it, the nearest first."""
        return self.edges.distances_by_edge()

    @property
    def pattern_axes(self) -> list[float]:
        return list(self.geometry.pattern_axes)

    @cached_property
    def neighbours(self) -> list[NeighbourLoads]:
        return [
            neighbour_loads(neighbour, index, self.face.shape, Pairing.of(self.loads, neighbour, self.rows))
            for index, neighbour in enumerate(self.case.neighbours)
        ]
