"""The forces under a flexible plate, with prying."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.errors import InputError
from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Flags, Floats, Indices
from anchorbim.mechanics.contact_area import ContactArea
from anchorbim.mechanics.flexible_plate.springs import Springs, springs_of
from anchorbim.mechanics.footprint import footprint
from anchorbim.mechanics.forces import Distribution
from anchorbim.mechanics.rigid_plate import RIGID_PLATE, naming, resultants
from anchorbim.records.attachment import Attachment
from anchorbim.records.case import Case
from anchorbim.records.product import Product
from anchorbim.records.result import PlateMap
from anchorbim.support.lazy import cached_property
from anchorbim.support.startup import import_scipy_for_plates

if TYPE_CHECKING:
    from anchorbim.mechanics.flexible_plate.solver import Solver

_DECIMALS = 5  # of a kN; finer digits can differ between machines
_NOT_SOLVED = "The flexible plate is not solved (load {loads}): CAUSE. Check its geometry, or state that it is rigid."


@dataclass(frozen=True)
class FlexiblePlate:
    """The plate and its walls bend and stretch. The shear is shared as under a rigid plate."""

    d: float  # of the anchors
    springs: Springs
    fineness: float = 1
    scales_with_load = False  # its forces do, but `Distribution.scaled` leaves the bending as it is

    def distribute(
        self, case: Case, stress_area: float, concrete: BaseGeometry, rigid: Distribution | None = None
    ) -> Distribution:
        rigid = rigid or RIGID_PLATE.distribute(case, stress_area, concrete)
        plate = BentPlate(case, rigid, self)
        axial, solved, cause = rigid.axial.copy(), rigid.solved.copy(), "it did not converge"
        if len(rows := np.flatnonzero(rigid.solved & ~plate.rests)):
            try:
                forces, solved[rows] = plate.forces(rows)
                axial[rows] = forces[:, : len(case.anchors)].round(_DECIMALS) + 0
            except np.linalg.LinAlgError as error:
                solved[rows], cause = False, str(error)
        faults = naming(case, rigid.solved & ~solved, "not-converged", _NOT_SOLVED.replace("CAUSE", cause), "unchecked")
        compression, lever = _compression(rigid, np.array(case.anchors) - rigid.centroid, axial)
        return replace(
            rigid,
            axial=axial,
            compression=compression,
            lever=lever,
            solved=solved,
            findings=(*rigid.findings, *faults),
            bending=plate,
        )


def flexible_plates(case: Case, product: Product) -> list[FlexiblePlate]:
    """One for each set of springs, the stiff one first. None if the plate is taken as rigid."""
    return (
        [FlexiblePlate(product.data.d, springs) for springs in springs_of(case, product)] if case.checks_plate else []
    )


class BentPlate:
    """A load is solved only when it is asked for. `rests` are the loads under which the plate needs no anchor."""

    def __init__(self, case: Case, rigid: Distribution, model: FlexiblePlate) -> None:
        assert case.attachment and rigid.outline
        self._case, self._rigid, self._model = case, rigid, model
        self._loads = rigid.normal
        self.rests: Flags = np.zeros(len(self._loads), dtype=bool)
        kern = _stresses_at_corners(case.attachment, rigid.outline, rigid.contact, tuple(rigid.centroid))
        if rigid.contact is None:
            # Anchors in one line take no moment about it. The rigid plate has refused all but a trace of one.
            self._loads = rigid.axial @ np.insert(np.array(case.anchors) - rigid.centroid, 0, 1, axis=1)
        elif kern is not None:
            # The plate's corners may still curl up against the nuts. That tension carries no load, and ends as soon
            # as the anchors give way by a hair.
            presses_all_over = (kern @ self._loads.T <= 0).all(axis=0) & (self._loads[:, 0] < 0)
            self.rests = ~rigid.axial.any(axis=1) & presses_all_over
        self.rests |= ~self._loads.any(axis=1)
        self._is_solved, self._converged = np.zeros((2, len(self._loads)), dtype=bool)
        self._moments, self._places = np.full(len(self._loads), np.nan), np.zeros((len(self._loads), 2))

    def forces(self, loads: Indices) -> tuple[Floats, Flags]:
        """At the supports, the anchors first, and whether they converged."""
        unsolved = loads[~self._is_solved[loads]]
        for anchored in (True, False):
            if len(rows := unsolved[self.rests[unsolved] != anchored]):
                self._forces[rows], self._converged[rows] = self._solver.forces(
                    self._loads[rows], self._model.springs, anchored=anchored or self._rigid.contact is None
                )
                self._is_solved[rows] = True
        return self._forces[loads], self._converged[loads]

    def moments(self, loads: Indices) -> tuple[Floats, Floats]:
        if len(rows := loads[np.isnan(self._moments[loads])]):
            forces, converged = self.forces(rows)
            if not converged.all():
                raise np.linalg.LinAlgError("it did not converge")
            self._moments[rows], self._places[rows] = self._solver.moments(forces)
        return self._moments[loads].round(_DECIMALS + 2), self._places[loads]

    def map(self, load: int) -> PlateMap | None:
        try:
            forces, converged = self.forces(np.array([load]))
        except np.linalg.LinAlgError:
            return None
        return self._solver.map(forces[0]) if converged[0] else None

    @cached_property
    def _forces(self) -> Floats:
        return np.zeros((len(self._loads), self._solver.supports))

    @cached_property
    def _solver(self) -> "Solver":
        import_scipy_for_plates()  # not before it is needed, as it takes a fifth of a second
        from anchorbim.mechanics.flexible_plate import solver

        case, model = self._case, self._model
        assert case.plate and case.attachment
        return solver.solver_of(
            solver.Bedded(case.plate, case.attachment, case.anchors, self._rigid.contact, model.d, model.fineness)
        )


@lru_cache(maxsize=8)
def _stresses_at_corners(
    attachment: Attachment, outline: BaseGeometry, contact: BaseGeometry | None, centroid: tuple[float, ...]
) -> Floats | None:
    """The matrix that gives them from a load, for the walls that stand over concrete. None if there are none."""
    walls = footprint(attachment)
    if not shapely.dwithin(walls, outline, 1):
        raise InputError("attachment: no wall stands on the plate")
    if contact is None:
        return None
    if any(centroid):
        walls = shapely.transform(walls, lambda points: points - centroid)
    return _of_section(walls if contact.covers(walls) else walls.intersection(contact))


@lru_cache(maxsize=32)
def _of_section(shape: BaseGeometry) -> Floats | None:
    """Unlike plates often carry the same profile."""
    if not (rings := shapes.rings(shape)):
        return None
    section = ContactArea.inside([ring[:-1].tolist() for ring in rings]).section
    return np.insert(np.concatenate(rings), 0, 1, axis=1) @ np.linalg.lstsq(section, np.eye(3))[0]


def _compression(rigid: Distribution, arms: Floats, axial: Floats) -> tuple[Floats, Floats]:
    """The compression in kN and its lever arm in mm.

    Its share of the tension is at most that under the rigid plate, so prying alone never counts as clamping a cone.
    """
    if rigid.contact is None:
        return rigid.compression, rigid.lever
    compression, lever = resultants(arms, axial, rigid.normal)
    before, after = rigid.axial.sum(axis=1), axial.sum(axis=1)
    in_proportion = np.where(before > 0, rigid.compression * after / np.maximum(before, 1e-30), np.inf)
    return np.where(rigid.compression > 0, np.minimum(compression, in_proportion), 0), lever
