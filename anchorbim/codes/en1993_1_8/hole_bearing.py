"""Bearing of the anchors on their holes in the plate (Table 3.4)."""

from typing import NamedTuple

import numpy as np

from anchorbim.codes.calculation import Calculation
from anchorbim.codes.en1993_1_8.one_of_many import working_of_one
from anchorbim.codes.en1993_1_8.steel import plate_strengths, steel_factors
from anchorbim.codes.eurocode import HOLE_TOLERANCE, clearance_hole, largest_hole
from anchorbim.codes.modes import Evaluation, FailureMode, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.hole_room import HoleRoom, toward
from anchorbim.mechanics.shapes import length
from anchorbim.records.case import Plate

_OVERSIZE, _SLOT = 0.8, 0.6  # Table 3.4, note 1
# Times d_0: from these distances on, an edge or a hole takes nothing from the resistance.
_FULL_E_1, _FULL_E_2, _FULL_P_1, _FULL_P_2 = 3.0, 1.5, 3.75, 3.0


class _Holes(NamedTuple):
    """For each anchor."""

    d_0: Floats
    factor: Floats


def hole_bearing(situation: Situation) -> Evaluation | None:
    """The resistance F_b,Rd in kN at the hole that each load uses most."""
    plate, data = situation.case.plate, situation.data
    if not (plate and situation.case.checks_plate) or _is_welded(situation, plate):
        return None
    if situation.load_count and not situation.shear_size[: situation.load_count].any():
        return None
    shear, memo = _shares(situation), situation.geometry.memo
    if "hole room" not in memo:
        memo["hole room"] = HoleRoom(plate, situation.anchors)
    room: HoleRoom = memo["hole room"]
    holes, size = _holes(situation, plate), length(shear)
    # The anchor holds the plate back, so it presses on the side of the hole from which the shear comes.
    pressing = -shear / np.maximum(size, 1e-300)[..., None]
    e_1, e_2 = toward(room.edges, pressing, _FULL_E_1 * holes.d_0, _FULL_E_2 * holes.d_0)
    p_1, p_2 = toward(room.holes, pressing, _FULL_P_1 * holes.d_0, _FULL_P_2 * holes.d_0)

    f_ub, gamma_M2 = data.f_uk or 1000 * data.N_Rk_s / data.A_s, steel_factors(situation).gamma_M2[:, None]
    f_u = plate_strengths(situation.case)[1]
    calculation = Calculation(d=data.d, t=plate.thickness, f_u=f_u, f_ub=f_ub, gamma_M2=gamma_M2)
    calculation.given("d_0", holes.d_0, "mm", "the hole")
    e_1 = np.minimum(e_1, room.to_outline(pressing))
    calculation.given("e_1", e_1, "mm", "to the edge that the anchor presses towards, up to 3 d_0")
    calculation.given("p_1", p_1, "mm", "to the next hole that way, up to 3.75 d_0")
    calculation.given("e_2", e_2, "mm", "to the edge at its side, up to 1.5 d_0")
    calculation.given("p_2", p_2, "mm", "to the next hole at its side, up to 3 d_0")
    calculation.derive("alpha_d", "min(e_1 / (3 * d_0), p_1 / (3 * d_0) - 0.25)")
    note = "below e_1 = 1.2 d_0 it falls with the steel that is left"
    calculation.derive("alpha_b", "max(min(alpha_d, (e_1 / d_0 - 0.5) / 1.75, f_ub / f_u, 1), 0.01)", note=note)
    calculation.derive("k_1", "max(min(2.8 * e_2 / d_0 - 1.7, 1.4 * p_2 / d_0 - 1.7, 2.5), 0.1)")
    calculation.given("k_hole", holes.factor, note="0.8 in an oversize hole, 0.6 in a slot")
    calculation.derive("F_b_Rd", "k_hole * k_1 * alpha_b * f_u * d * t / gamma_M2 / 1000", "kN", clause="Table 3.4")
    return _worst_anchor(calculation.against(size, "EN 1993-1-8, 3.6.1"), size)


def _worst_anchor(evaluation: Evaluation, size: Floats) -> Evaluation:
    """From values for each way of sharing, each load and each anchor."""
    _, rows, count = size.shape
    way, anchor = np.divmod((size / evaluation.resistance).transpose(1, 0, 2).reshape(rows, -1).argmax(axis=1), count)
    worst = way, np.arange(rows), anchor

    def working(load: int) -> Working:
        hole = anchor.item(load)
        return working_of_one(evaluation.working_at(load), (way.item(load), load, hole), [hole])

    return Evaluation(size[worst], np.asarray(evaluation.resistance)[worst], evaluation.clause, working)


def _is_welded(situation: Situation, plate: Plate) -> bool:
    """A cast-in anchor without clearance is welded on, unless the plate has holes or stands on grout."""
    has_holes = situation.has_clearance or plate.hole_diameter is not None or plate.stand_off > 0
    return situation.data.kind in ("headed", "hooked") and not has_holes


def _shares(situation: Situation) -> Floats:
    """The situation's shears, and the even ones as far as the holes can take them."""
    even = situation.shear.copy()
    even[: situation.load_count] = situation.distribution.shear[situation.load_indices]
    if situation.slots and situation.slots.holds_plate:
        even = np.einsum("aij,laj->lai", situation.slots.stiffness, even)
    return even[None] if np.array_equal(even, situation.shear) else np.array([situation.shear, even])


def _holes(situation: Situation, plate: Plate) -> _Holes:
    """A gap that is filled, or bridged by a welded washer, counts as a normal hole."""
    data, slots = situation.data, situation.slots
    normal = clearance_hole(data)
    d_0 = np.full(len(situation.anchors), plate.hole_diameter or normal)
    if not plate.hole_clearance:
        return _Holes(np.minimum(d_0, normal), np.ones(len(d_0)))
    if slots:
        d_0 = np.where((slots.widths > 0) & np.isfinite(slots.widths), slots.widths, d_0)
    factor = np.where(d_0 > max(normal, largest_hole(data.d)) + HOLE_TOLERANCE, _OVERSIZE, 1.0)
    return _Holes(d_0, np.where(slots.in_slot, _SLOT, factor) if slots else factor)


HOLE_BEARING = FailureMode("hole_bearing", "shear", "steel", hole_bearing, component="plate")
