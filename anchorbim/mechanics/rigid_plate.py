"""The forces under a rigid plate on anchors of equal stiffness."""

from collections.abc import Sequence
from functools import reduce

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.errors import InputError
from anchorbim.mechanics import bearing, shapes
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.contact_area import ContactArea
from anchorbim.mechanics.footprint import footprint
from anchorbim.mechanics.forces import Distribution
from anchorbim.mechanics.key_section import key_section
from anchorbim.records.case import Case, Load, Plate
from anchorbim.records.findings import Finding
from anchorbim.records.wording import listed

E_CONCRETE = 30_000.0  # MPa; the simplification of EN 1992-4, 6.2.1
_NOISE = 1e-6  # of the load; a smaller anchor force is none
_NO_COMPRESSION = 1e-5  # of the tension; the noise of several anchors adds up
_OFF_LINE = 0.5  # mm; a load or an anchor that is closer to a line of anchors lies in it
_KEY_OVERHANG = 6.0  # mm; the round corners of a measured tube are taken as sharp
_MM_PER_M = 1000.0

_ONE_ANCHOR = "One anchor cannot carry torsion (load {loads}). Add an anchor, or remove the torsion."
_BESIDE = (
    "The shear acts {mm} mm beside the only anchor (load {loads}). It is verified as if the member keeps the plate "
    "from turning; check the member for {moment} kN·m, or add an anchor."
)
_TIPS = "The anchors of a plate that stands free cannot carry the moment (load {loads}). Add a row, or grout the gap."
_NOT_CONVERGED = "The anchor forces did not converge (load {loads}). Check the plate's outline and the load."
_NEEDS_PLATE = "Give `plate`: the forces depend on where it bears (load {loads})."
_NO_PRYING = "Prying is left out, as the case gives no `plate` (load {loads}). Give it."

_Fault = tuple[Flags, str, str]  # the loads that it leaves unsolved, its code and its message


class RigidPlate:
    """The plate stays plane, as EN 1992-4, 6.2.1 assumes."""

    scales_with_load = True

    def distribute(
        self, case: Case, stress_area: float, concrete: BaseGeometry, rigid: Distribution | None = None
    ) -> Distribution:
        anchors = np.array(case.anchors, dtype=float)
        centroid = anchors.sum(axis=0) / len(anchors)
        arms, table = anchors - centroid, _about(case.loads, *centroid.tolist())
        normal, force, torsion, stated_torsion = table[:, :3], table[:, 3:5], table[:, 5], table[:, 6]
        on_anchors = force
        if case.loaded_key:
            on_anchors, (moments, torsion) = np.zeros_like(force), _about_key(case, force, torsion, centroid)
            normal[:, 1:] -= moments
        shear, faults, notes = _shear(arms, on_anchors, torsion), list[_Fault](), list[Finding]()
        if len(arms) == 1:
            twisted = np.abs(torsion) > _OFF_LINE * shapes.length(on_anchors) + 1e-9
            # Torsion that the load does not state comes from where we take it to act, and the member may resist it.
            beside = twisted & (np.abs(stated_torsion) <= _OFF_LINE * shapes.length(force))
            faults.append((twisted & ~beside, "torsion-on-one-anchor", _ONE_ANCHOR))
            notes += _held_by_member(case, beside, torsion, force)

        outline = shapes.polygon(case.plate.outline, "plate.outline") if case.plate else None
        area = _contact(case.plate, outline, concrete, anchors, centroid)
        stress, pressed_at = np.zeros((len(table), 3)), np.zeros((len(table), 2))
        if area is not None:
            axial, stress, pressed_at, converged = bearing.solve(arms, stress_area, area, E_CONCRETE, normal)
            faults.append((~converged, "not-converged", _NOT_CONVERGED))
        else:
            axial, tipping = _on_anchors_alone(arms, normal)
            if case.plate:
                faults.append((tipping, "no-equilibrium", _TIPS))
            else:
                axial, prying = _without_plate(axial, tipping, normal, faults)
                notes += naming(case, prying, "no-plate", _NO_PRYING, "review")
        sizes = np.abs(axial)
        axial[sizes <= _NOISE * (sizes.max(axis=1, keepdims=True) + np.abs(normal[:, :1]))] = 0
        compression, lever = resultants(arms, axial, normal) if area is not None else np.zeros((2, len(table)))
        solved = ~reduce(np.logical_or, [flags for flags, _, _ in faults])
        findings = *notes, *(finding for fault in faults for finding in naming(case, *fault, "unchecked"))
        forces = normal, axial, shear, compression, lever, stress, pressed_at
        return Distribution(*forces, outline, area, centroid, solved, findings)


RIGID_PLATE = RigidPlate()


def _about(loads: Sequence[Load], x0: float, y0: float) -> Floats:
    """For each load (N, ∫ x dN, ∫ y dN, V_x, V_y, T) about this point, and the torsion that it states. In kN and mm."""
    table: list[float] = []
    for load in loads:
        (x, y), n, vx, vy, mz = load.at, load.n, load.vx, load.vy, _MM_PER_M * load.mz
        x, y = x - x0, y - y0
        table += n, n * x - _MM_PER_M * load.my, n * y + _MM_PER_M * load.mx, vx, vy, mz + x * vy - y * vx, mz
    return np.array(table, dtype=float).reshape(-1, 7)


def _contact(
    plate: Plate | None, outline: shapely.Polygon | None, concrete: BaseGeometry, anchors: Floats, centroid: Floats
) -> ContactArea | None:
    """Where the plate can press on concrete, about the anchors' centroid."""
    if plate is None or outline is None:
        return None
    if not shapely.intersects_xy(outline, *anchors.T).all():
        # The hull, because a slot may be open to the plate's side.
        for index in np.flatnonzero(~shapely.intersects_xy(outline.convex_hull, *anchors.T)):
            x, y = anchors[index]
            raise InputError(f"anchors[{index}]: the point ({x:g}, {y:g}) lies outside the plate")
    if plate.stand_off > 0 and not plate.grouted:
        return None
    if not plate.openings and concrete.contains(outline):
        x0, y0 = centroid.tolist()
        return ContactArea.outlined([(x - x0, y - y0) for x, y in plate.outline])
    steel = shapes.without(outline, plate.openings, "plate.openings")
    lies_on_concrete = isinstance(steel, shapely.Polygon) and concrete.contains(steel)
    if not (parts := shapes.polygons(steel if lies_on_concrete else steel.intersection(concrete))):
        return None
    contact = parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
    return ContactArea.of(shapely.transform(contact, lambda points: points - centroid))


def _about_key(case: Case, force: Floats, torsion: Floats, centroid: Floats) -> tuple[Floats, Floats]:
    """The moments that the key's lever adds, and the torsion that it leaves to the anchors, both in kN·mm."""
    assert case.plate
    assert case.loaded_key
    key = key_section(case.loaded_key)
    steel = footprint(case.loaded_key.in_plan)
    if not shapes.polygon(case.plate.outline, "plate.outline").convex_hull.buffer(_KEY_OVERHANG).contains(steel):
        raise InputError("shear_key: it lies outside the plate, wholly or in part")
    left = torsion - shapes.cross(key.centre - centroid, force)
    is_centric = np.abs(left) <= _OFF_LINE * shapes.length(force)
    return key.added_moments(force, case.plate.stand_off), np.where(is_centric, 0, left)


def _shear(arms: Floats, force: Floats, torsion: Floats) -> Floats:
    """Each anchor's shear in round holes (6.2.2). Torsion is in kN·mm, and a single anchor takes none."""
    shear = force[:, None, :] / len(arms)
    return shear + torsion[:, None, None] * shapes.to_left(arms) / (arms**2).sum() if len(arms) > 1 else shear


def _held_by_member(case: Case, beside: Flags, torsion: Floats, force: Floats) -> list[Finding]:
    if not beside.any():
        return []
    moments = np.abs(torsion[beside])
    offset, moment = (moments / shapes.length(force[beside])).max(), moments.max() / _MM_PER_M
    message = _BESIDE.format(mm=f"{offset:.3g}", moment=f"{moment:.3g}", loads="{loads}")
    return naming(case, beside, "shear-beside-anchor", message, "review")


def _on_anchors_alone(arms: Floats, normal: Floats) -> tuple[Floats, Flags]:
    """Anchors that push as well as pull, and whether a moment is left about the line that they stand in."""
    inertia, directions = np.linalg.eigh(arms.T @ arms)
    stiff = inertia > len(arms) * _OFF_LINE**2
    moments = normal[:, 1:] @ directions
    axial = normal[:, :1] / len(arms) + (moments[:, stiff] / inertia[stiff]) @ (arms @ directions[:, stiff]).T
    allowed = _OFF_LINE * np.abs(axial).sum(axis=1, keepdims=True) + 1e-9
    return axial, (np.abs(moments[:, ~stiff]) > allowed).any(axis=1)


def _without_plate(axial: Floats, tipping: Flags, normal: Floats, faults: list[_Fault]) -> tuple[Floats, Flags]:
    """The forces where they need no plate, and whether a plate could still add to them."""
    noise = _NOISE * np.abs(axial).max(axis=1)
    rocks = (axial.min(axis=1) < -noise) & (axial.max(axis=1) > noise)
    faults.append((tipping | rocks, "no-plate", _NEEDS_PLATE))
    off_centre = shapes.length(normal[:, 1:]) > _OFF_LINE * normal[:, 0]
    return np.maximum(axial, 0), (normal[:, 0] > 0) & off_centre & ~(tipping | rocks)


def resultants(arms: Floats, tension: Floats, normal: Floats) -> tuple[Floats, Floats]:
    """The compression under the plate in kN, and its distance z in mm from the resultant of the tension."""
    total = tension.sum(axis=1)
    compression = total - normal[:, 0]
    compression = np.where(compression > _NO_COMPRESSION * total, compression, 0)
    pulled = tension @ arms
    pull_at = pulled / np.maximum(total, 1e-30)[:, None]
    push_at = (pulled - normal[:, 1:]) / np.maximum(compression, 1e-30)[:, None]
    return compression, np.where((compression > 0) & (total > 0), shapes.length(pull_at - push_at), 0)


def naming(case: Case, loads: Flags, code: str, message: str, severity: str) -> list[Finding]:
    """A finding that names these loads, if there are any."""
    if not loads.any():
        return []
    names = listed([case.loads[index].name for index in np.flatnonzero(loads)])
    return [Finding.model_validate({"code": code, "severity": severity, "message": message.format(loads=names)})]
