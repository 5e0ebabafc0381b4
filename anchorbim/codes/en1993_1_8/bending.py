"""The plate in bending: by the component method where that covers the layout, and else by the elastic moments."""

from collections.abc import Callable
from itertools import compress

import numpy as np

from anchorbim.codes.calculation import Calculation
from anchorbim.codes.en1993_1_8.components import by_components, without_anchors
from anchorbim.codes.en1993_1_8.once import once
from anchorbim.codes.en1993_1_8.steel import plate_strengths, steel_factors
from anchorbim.codes.modes import Evaluation, FailureMode, MissingDataError
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags, Floats

_ForRows = tuple[Evaluation, Flags] | None

_SHAPE_FACTOR = 1.5  # the plastic moment of a plate, over its elastic one


def plate_bending(situation: Situation) -> Evaluation | None:
    """Under the rigid forces, only the loads that the component method covers are verified."""
    if not (situation.case.checks_plate and situation.load_count):
        return None
    of_components, covered = _once(by_components, situation) or (None, np.zeros(situation.rows, dtype=bool))
    if situation.distribution.bending is None or covered[: situation.load_count].all():
        return of_components
    is_left = ~covered
    is_left[situation.load_count :] = False
    try:
        of_moments = _by_moments(situation, is_left)
    except np.linalg.LinAlgError as error:
        raise MissingDataError(f"the flexible plate could not be solved: {error}") from None
    presses = any(load.n < 0 for load in compress(situation.loads, is_left))
    if presses and (found := _once(without_anchors, situation)) and (found[1] & is_left).any():
        # Either is a state of equilibrium, so the plate holds if one of them does.
        resting, rests = found
        of_moments = _either(situation, rests & is_left & (_used(resting) < _used(of_moments)), resting, of_moments)
    return _either(situation, covered, of_components, of_moments) if of_components else of_moments


def _used(evaluation: Evaluation) -> Floats:
    return np.divide(evaluation.action, evaluation.resistance)


def _either(situation: Situation, rows: Flags, of_rows: Evaluation, of_others: Evaluation) -> Evaluation:
    """Its clause is that of the load that uses it most."""
    action = np.where(rows, of_rows.action, of_others.action)
    resistance = np.where(rows, of_rows.resistance, of_others.resistance)
    worst = (action / resistance)[: situation.load_count].argmax()
    return Evaluation(
        action,
        resistance,
        (of_rows if rows[worst] else of_others).clause,
        lambda load: (of_rows if rows[load] else of_others).working_at(load),
    )


def stays_elastic(situation: Situation) -> bool:
    """Whether the averaged moments stay below first yield, as EN 1992-4, 6.2.1 asks of a rigid plate."""
    moments = _by_moments(situation, np.arange(situation.rows) < situation.load_count)
    return bool(np.less_equal(moments.action, moments.resistance / _SHAPE_FACTOR).all())


def _once(method: Callable[[Situation], _ForRows], situation: Situation) -> _ForRows:
    """The component method gives the same for every model of the plate, and for every depth of one anchor."""
    data, of_rows = situation.data, (situation.gamma_Ms_N, situation.gamma_c, situation.load_indices)
    key = method, data.d, data.A_s, data.N_Rk_s, *[each.tobytes() for each in of_rows]
    return once(situation, key, lambda: method(situation), situation.case.concrete, situation.case.neighbours)


def _by_moments(situation: Situation, rows: Flags) -> Evaluation:
    """The largest averaged moment against the plastic moment (EN 1993-1-1, 6.2.5), both in kN·m for each metre."""
    bending, plate = situation.distribution.bending, situation.case.plate
    assert bending and plate
    moments, places = np.zeros(situation.rows), np.zeros((situation.rows, 2))
    moments[rows], places[rows] = bending.moments(situation.load_indices[rows[: situation.load_count]])
    f_y, _ = plate_strengths(situation.case)
    calculation = Calculation(t=plate.thickness, f_y=f_y, gamma_M0=steel_factors(situation).gamma_M0)
    calculation.given("m_Ed", moments, "kN·m/m", "the largest elastic moment, averaged along the walls")
    calculation.given("x", places[:, 0].round(1), "mm", "where it acts")
    calculation.given("y", places[:, 1].round(1), "mm")
    calculation.derive("m_pl_Rd", "f_y * t^2 / (4 * gamma_M0) / 1000", "kN·m/m")
    return calculation.against(moments, "EN 1993-1-1, 6.2.5")


PLATE_BENDING = FailureMode("plate_bending", "tension", "steel", plate_bending, component="plate")
