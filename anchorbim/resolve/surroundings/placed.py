"""A fastening as it stands in the building: its axes, its holes, its forces, and how far its breakouts reach."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from anchorbim.codes.basis import DesignBasis
from anchorbim.codes.bearing import MAX_SPREAD
from anchorbim.codes.eurocode import C_CR_N_IN_FIRE, EUROCODE, FORCES_ONLY, forces_only
from anchorbim.codes.situation import Situation
from anchorbim.errors import InputError, PluginError
from anchorbim.mechanics.areas import DIAGONAL
from anchorbim.mechanics.arrays import Floats, Indices
from anchorbim.mechanics.edges import Rows
from anchorbim.mechanics.flexible_plate.model import flexible_plates
from anchorbim.mechanics.forces import Distribution
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.mechanics.geometry import Geometry
from anchorbim.mechanics.rigid_plate import RIGID_PLATE
from anchorbim.products.registry import Registry
from anchorbim.records.product import Product
from anchorbim.records.survey import HostConcrete
from anchorbim.resolve.case import ResolvedFastening
from anchorbim.resolve.gap import ANY_STRESS_AREA
from anchorbim.verification.assessment import code_of
from anchorbim.verification.contact_areas import bearing_inside_outline
from anchorbim.verification.methods import governing_code
from anchorbim.verification.open_gap import without_assumed_grout

_AS_NEAR = 1.05  # times the least edge distance
_ABOUT_LOADS = "load-"  # how the codes of doubts on a load table begin


@dataclass(frozen=True, eq=False)
class PlacedFastening:
    """Without a product, depth and diameter are those of the model."""

    resolved: ResolvedFastening
    member: HostConcrete
    product: Product | None
    origin: Floats
    axes: Floats  # rows are the plate's x, y and z
    anchors: Floats  # on the concrete's face, in the building
    h_ef: float
    hole_diameter: float
    hole_depth: float
    drilled: bool
    basis: DesignBasis = FORCES_ONLY  # of its design code

    @property
    def id(self) -> str:
        return self.resolved.found.id

    @property
    def c_cr_N(self) -> float:
        """How far a cone reaches, in mm. It is wider in a fire."""
        in_fire = any(load.situation == "fire" for load in self.resolved.loads)
        return (C_CR_N_IN_FIRE if in_fire else EUROCODE.c_cr_N) * self.h_ef

    @property
    def tension_reach(self) -> float:
        """From an anchor to the corner of the largest square around it."""
        return DIAGONAL * max(self.c_cr_N, self.basis.further_reach(self.product) if self.product else 0)

    @property
    def influence_distance(self) -> float:
        return self.basis.influence_distance(self.h_ef, self.product.data.d_nom if self.product else self.hole_diameter)

    @property
    def is_near_edge(self) -> bool:
        return self.member.edge_distance < self.influence_distance

    @cached_property
    def bearing_reach(self) -> float:
        """From an anchor to the furthest plate that can limit the spread of this plate's pressure."""
        if self.plate is None:
            return 0
        corners = self.local(self.plate)[:, :2]
        overhang = np.abs(corners[:, None] - self.local(self.anchors)[:, :2]).max(axis=2).min(axis=1).max()
        return DIAGONAL * float(overhang) + self.bearing_gap

    @property
    def bearing_gap(self) -> float:
        """The gap to another plate from which on each has all the room that its pressure can spread over."""
        assert self.plate is not None
        size = math.hypot(*np.ptp(self.local(self.plate)[:, :2], axis=0))
        return min((MAX_SPREAD - 1) * size, DIAGONAL * self.member.thickness)

    @property
    def reach(self) -> float:
        """From an anchor to the furthest concrete that any check uses."""
        in_shear = SPREAD * self.influence_distance if self.is_near_edge else 0
        return max(self.tension_reach, in_shear, self.hole_depth, self.bearing_reach)

    def local(self, points: Floats) -> Floats:
        """Points of the building in plate axes."""
        return (points - self.origin) @ self.axes.T

    def in_building(self, points: Floats) -> Floats:
        return self.origin + points @ self.axes[: points.shape[-1]]

    @cached_property
    def face(self) -> shapely.Polygon:
        return shapely.Polygon(self.member.face.outline, self.member.face.openings)

    @cached_property
    def plate(self) -> Floats | None:
        """The plate's corners in the building, unless it stands free."""
        plate = self.resolved.case.plate if self.resolved.case else None
        if plate is None or (plate.stand_off > 0 and not plate.grouted):
            return None
        return self.in_building(np.array(plate.outline))

    @cached_property
    def geometry(self) -> Geometry | None:
        try:
            return Geometry(self.resolved.case) if self.resolved.case else None
        except InputError:
            return None

    @cached_property
    def forces(self) -> Distribution | None:
        """Under each load of the case. None where they cannot be told; the fastening's own result says why."""
        if self.geometry is None or not self.resolved.loads:
            return None
        situation = self._situation
        try:
            forces = self._largest(situation.spring_area if situation else ANY_STRESS_AREA)
        except InputError:
            return None
        if situation:
            shear = np.zeros_like(forces.shear)
            shear[situation.load_indices] = situation.shear
            # A key presses on the same concrete, so the neighbours see its shear as if the anchors had it.
            shear[situation.load_indices] += situation.key_shear[:, None] / len(self.anchors)
            return replace(forces, shear=shear)
        # Anchors that carry nothing do so whatever their product is.
        has_key = self.resolved.case and self.resolved.case.loaded_key
        return None if has_key or forces.axial.any() or forces.shear.any() else forces

    def _largest(self, stress_area: float) -> Distribution:
        """Each force at its largest: rigid or flexible, and with or without bearing outside the concrete's outline."""
        case = self.resolved.case
        assert case and self.geometry
        geometries = [self.geometry]
        if (inside := bearing_inside_outline(case)) is not case:
            geometries.append(Geometry(inside))
        models = [RIGID_PLATE, *(flexible_plates(case, self.product) if self.product else ())]
        tried = [geometry.forces(stress_area, model) for geometry in geometries for model in models]
        axial = np.array([each.axial for each in tried])
        return replace(
            tried[0],
            axial=np.where((axial > 0).any(axis=0), axial.max(axis=0), axial.min(axis=0)),
            compression=np.max([each.compression for each in tried], axis=0),
            solved=np.all([each.solved for each in tried], axis=0),
        )

    @cached_property
    def forces_without_grout(self) -> Distribution | None:
        """With the gap left open, if its grout is only assumed."""
        case = self.resolved.case
        if self.forces is None or not (case and case.plate and case.plate.grout_assumed):
            return None
        return Geometry(without_assumed_grout(case)).forces(ANY_STRESS_AREA)

    @cached_property
    def forces_known(self) -> bool:
        """Every load is solved, and nothing puts the loads or the measurements in doubt."""
        case, resolved = self.resolved.case, self.resolved
        if case is None or self.forces is None or not self.forces.solved.all():
            return False
        accepted = {each.finding for each in resolved.accepted}
        return not any(
            each.severity == "unchecked"
            or (each.needs_review and each.code.startswith(_ABOUT_LOADS) and each.code not in accepted)
            for each in (*resolved.findings, *resolved.case_findings)
        )

    @cached_property
    def edge_rows(self) -> Rows | None:
        """The rows of anchors that can break out towards an edge."""
        if self._situation:
            return self._situation.edges
        try:
            return Rows(self.geometry.face, self.geometry.anchors, self.influence_distance) if self.geometry else None
        except InputError:
            return None

    @cached_property
    def sheared_rows(self) -> Indices:
        """Those of the `edge_rows` with a shear towards or along their edge. Without known forces, the nearest."""
        if not (rows := self.edge_rows):
            return np.zeros(0, dtype=int)
        if self.forces is None or not self.forces_known:
            return np.flatnonzero(rows.c1 <= _AS_NEAR * rows.c1.min())
        on_rows = rows.forces(self.forces.shear)
        return np.flatnonzero((on_rows.towards + on_rows.along).max(axis=0) > 1e-9)

    @cached_property
    def _situation(self) -> Situation | None:
        case = self.resolved.case
        if not (case and self.product and self.geometry):
            return None
        try:
            return Situation(case, self.product, self.basis, self.geometry, unit_loads=False)
        except InputError:
            return None


def placed(resolved: ResolvedFastening, registry: Registry) -> PlacedFastening | None:
    """None for a fastening without measured concrete, anchors or depth."""
    found, member = resolved.found, resolved.member
    if member is None or found.frame is None or not found.anchors:
        return None
    product = _product(resolved, registry)
    origin, axes = np.array(found.frame.origin), np.array(found.frame.axes)
    modelled = found.embedded_length or 0
    h_ef = product.h_ef if product else modelled
    if h_ef <= 0:
        return None
    drilling = product.installation if product else None
    return PlacedFastening(
        resolved,
        member,
        product,
        origin,
        axes,
        origin + np.array(found.anchors) @ axes[:2],
        h_ef,
        (drilling and drilling.drill_diameter) or (product and product.data.d_nom) or found.diameter or 0,
        max((drilling and drilling.drill_depth) or h_ef, modelled),
        product.data.kind in ("mechanical", "bonded") if product else found.end == "straight" and not found.welded,
        forces_only(code_of(governing_code(resolved.case.method, registry)).basis) if resolved.case else FORCES_ONLY,
    )


def gap_between(one: PlacedFastening, other: PlacedFastening) -> float:
    """The distance in mm between their nearest anchors."""
    return float(np.linalg.norm(one.anchors[:, None] - other.anchors, axis=2).min())


def _product(resolved: ResolvedFastening, registry: Registry) -> Product | None:
    try:
        return registry.product(resolved.case) if resolved.case and resolved.case.product else None
    except (InputError, PluginError):
        return None
