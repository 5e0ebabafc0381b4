"""The forces on the anchors and the concrete, and what a model of the plate must do to give them."""

from dataclasses import dataclass, replace
from typing import Protocol

import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Flags, Floats, Indices
from anchorbim.mechanics.contact_area import ContactArea
from anchorbim.records.case import Case
from anchorbim.records.findings import Finding
from anchorbim.records.result import Bearing, PlateMap, Region


class Bending(Protocol):
    """How a flexible plate bends. Loads are given by their indices in the case."""

    def moments(self, loads: Indices) -> tuple[Floats, Floats]:
        """Under each, the largest averaged moment in kN·mm/mm, and its place. Raises `LinAlgError` if unsolved."""

    def map(self, load: int) -> PlateMap | None: ...


@dataclass(frozen=True)
class Distribution:
    """Forces for each load of a case. Those of a load that is not `solved` mean nothing."""

    normal: Floats  # for each load (N, ∫ x dN, ∫ y dN) in kN and kN·mm, about the anchors' centroid
    axial: Floats  # for each load and anchor; negative only under a plate that stands free
    shear: Floats  # for each load and anchor (vx, vy)
    compression: Floats  # the concrete's resultant
    lever: Floats  # z, from it to the anchors' resultant
    stress: Floats  # see `bearing.Equilibrium`; about the anchors' centroid
    pressed_at: Floats  # for each load, the resultant of that stress; likewise
    outline: BaseGeometry | None  # of the plate
    contact_area: ContactArea | None  # where it can press on concrete; about the anchors' centroid
    centroid: Floats
    solved: Flags
    findings: tuple[Finding, ...]
    bending: Bending | None = None  # of a flexible plate, whose `stress` stays that of the rigid one

    @property
    def contact(self) -> BaseGeometry | None:
        return None if self.contact_area is None else self.contact_area.shape

    def scaled(self, factor: float) -> "Distribution":
        """The forces under `factor` times the loads, for a plate model whose forces scale with the load."""
        names = "normal", "axial", "shear", "compression", "stress"
        return replace(self, **{name: getattr(self, name) * factor for name in names})

    def of_loads(self, indices: Indices) -> "Distribution":
        """The forces under these loads, which may repeat. How the plate bends is left out."""
        names = "normal", "axial", "shear", "compression", "lever", "stress", "pressed_at", "solved"
        return replace(self, bending=None, **{name: getattr(self, name)[indices] for name in names})

    def bearing(self, load: int) -> Bearing | None:
        if self.contact_area is None or self.compression[load] <= 0:
            return None
        (a, b, c), hull = self.stress[load].tolist(), self.contact_area.hull
        pressed = shapes.clipped([hull[0], *hull[:0:-1]], a, b, c)
        if len(pressed) < 3:
            return None
        if self.contact_area.is_convex:
            zone: tuple[Region, ...] = (Region(outline=(pressed + self.centroid).round(2).tolist()),)
        else:
            inside = self.contact_area.shape.intersection(shapely.linestrings(pressed).convex_hull)
            zone = shapes.regions(shapely.transform(inside, lambda points: points + self.centroid))
        peak_stress = -1000 * min(a + b * x + c * y for x, y in hull)
        return Bearing(zone=zone, force=self.compression[load], peak_stress=peak_stress)


class PlateModel(Protocol):
    """Turns the loads on a plate into anchor forces and contact pressure."""

    @property
    def scales_with_load(self) -> bool:
        """Whether twice the load gives twice the forces. Selection then solves the plate only once."""

    def distribute(
        self, case: Case, stress_area: float, concrete: BaseGeometry, rigid: Distribution | None = None
    ) -> Distribution:
        """`stress_area` is that of one anchor, in mm², and `concrete` the face that the plate can bear on.

        `rigid` are the forces under a rigid plate, for a model that builds on them.
        """
