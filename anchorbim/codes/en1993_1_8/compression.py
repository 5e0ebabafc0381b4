"""The T-stubs in compression: bearing on the effective area, and the plate's cantilevers under it (6.2.5)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from anchorbim.codes.bearing import bearing
from anchorbim.codes.calculation import Calculation, most_used, value_of
from anchorbim.codes.en1993_1_8.once import once
from anchorbim.codes.en1993_1_8.steel import plate_strengths, steel_factors
from anchorbim.codes.modes import Evaluation, FailureMode, PerLoad, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.effective_area import EffectiveArea, Forces
from anchorbim.records.result import Step

C = Step(symbol="c", expression="t * sqrt(f_y / (3 * f_jd * gamma_M0))", unit="mm", clause="(6.5)")
_CLAUSE = "EN 1993-1-8, 6.2.5"
_CENTRED = "the part within c of the walls that is centred on the compression"


class Base(NamedTuple):
    """The forces on a plate that presses only on its effective area, for each row of a situation."""

    elastic: Forces
    plastic: Forces
    forces: Forces  # for each row, those of the two that press less
    steel: dict[str, PerLoad]  # t, f_y and γ_M0
    f_jd: Floats  # MPa
    holds: Flags  # the forces are in equilibrium with the load; in the other rows they are nil


def plate_bearing(situation: Situation) -> Evaluation | None:
    """For each load the worse of the whole plate and, if the plate is checked, its effective area."""
    if not situation.case.checks_plate:
        return bearing(situation)
    rigid = as_rigid(situation)
    return bearing(rigid, lambda whole: worst_of(rigid, [whole, _on_effective_area(rigid, whole)]))


def tension_on_effective_area(rigid: Situation) -> tuple[Floats, Floats] | None:
    """For each row, the anchors' tension with which the effective area bears, and that area's utilisation."""
    if (whole := bearing(rigid)) is None:
        return None
    base = base_forces(rigid, whole)
    forces = base.forces
    used = 1000 * forces.compression / (base.f_jd * forces.area)
    return np.where(base.holds[:, None], forces.tension, rigid.tension), used


def needs_no_anchor(situation: Situation) -> Flags:
    """The rows whose load the effective area bears by itself."""
    rigid = as_rigid(situation)
    if (whole := bearing(rigid)) is None:
        return np.zeros(rigid.rows, dtype=bool)
    base = base_forces(rigid, whole)
    plastic = base.plastic
    return base.holds & ~plastic.tension.any(axis=1) & (1000 * plastic.compression <= base.f_jd * plastic.area)


def worst_of(situation: Situation, tried: list[Evaluation]) -> Evaluation:
    """For each load the one that is used most, under the clause of the one that will be reported."""
    worst, loads = most_used(situation, tried), slice(situation.load_count or None)
    assert worst
    peaks = [np.divide(each.action, each.resistance)[loads].max().round(9) for each in tried]
    return replace(worst, clause=tried[int(np.argmax(peaks))].clause)


def as_rigid(situation: Situation) -> Situation:
    forces = situation.geometry.forces(situation.data.A_s)
    return situation if situation.distribution is forces else situation.with_distribution(forces)


def base_forces(rigid: Situation, whole: Evaluation) -> Base:
    """`whole` is the bearing of the whole plate, which gives f_jd. Products of one size share the result."""
    of_rows = rigid.load_indices, rigid.tension, np.asarray(whole.resistance)
    return once(rigid, ("base", rigid.data.A_s, *[each.tobytes() for each in of_rows]), lambda: _solved(rigid, whole))


def cantilevers(rigid: Situation, base: Base) -> Evaluation:
    """The compression in kN at which the plate beside the walls reaches its elastic moment, as (6.5) has it."""
    forces, calculation = base.forces, Calculation(**base.steel)
    calculation.given("f_jd", base.f_jd, "MPa", "the bearing strength")
    calculation.derive(C.symbol, C.expression, C.unit, clause=C.clause)
    c = np.asarray(calculation["c"])
    overhang = np.minimum(c, _effective_area(rigid).overhang(float(c.max())))
    calculation.given("l_c", overhang, "mm", "the cantilever: c, or the plate's overhang where that is less")
    calculation.given("A_eff", forces.area, "mm²", _CENTRED)
    calculation.derive("m_Rd", "t^2 * f_y / (6 * gamma_M0)", "N·mm/mm", "the plate's elastic moment")
    calculation.derive("F_C_Rd", "2 * m_Rd / l_c^2 * A_eff / 1000", "kN")
    return calculation.against(forces.compression, _CLAUSE)


def _on_effective_area(rigid: Situation, whole: Evaluation) -> Evaluation:
    """The resistance F_C,Rd in kN, equation (6.4)."""
    base, first = base_forces(rigid, whole), whole.working_at(0)
    forces, calculation = base.forces, Calculation(**first.factors, **base.steel)
    calculation.derive("f_jd", f"1000 * {first.steps[-1].symbol} / A_c0", "MPa", clause="(6.6)")
    calculation.derive(C.symbol, C.expression, C.unit, clause=C.clause)
    calculation.given("A_eff", forces.area, "mm²", _CENTRED)
    calculation.derive("F_C_Rd", "f_jd * A_eff / 1000", "kN", clause="(6.4)")
    evaluation = calculation.against(forces.compression, _CLAUSE)

    def working(load: int) -> Working:
        own = evaluation.working_at(load)
        return whole.working_at(load).extended(own.factors, *own.steps)

    return replace(evaluation, working=working)


def _solved(rigid: Situation, whole: Evaluation) -> Base:
    """A load that does not press on the whole plate keeps its forces, and A_c0 stands in where there is no area."""
    steel, areas = _steel(rigid), np.asarray(whole.working_at(0).factors["A_c0"])
    f_jd, holds = 1000 * whole.resistance / areas, rigid.compression <= 0
    elastic, plastic = (Forces(rigid.tension * holds[:, None], np.zeros(rigid.rows), areas.copy()) for _ in range(2))
    area, rows = _effective_area(rigid), np.flatnonzero(~holds)
    loads = rigid.distribution.normal[rigid.load_indices[rows]]
    if (held := area.can_hold(loads)).any():
        rows = rows[held]
        found = area.solve(rigid.data.A_s, loads[held], value_of(C, f_jd=f_jd, **steel)[rows])
        holds[rows] = True
        for values, new in zip((*elastic, *plastic), (*found.elastic, *found.plastic), strict=True):
            values[rows] = new
    return Base(elastic, plastic, _pressing_less(elastic, plastic), steel, f_jd, holds)


def _pressing_less(elastic: Forces, plastic: Forces) -> Forces:
    """The tension is never less than the plastic one, which is that of 6.2.8.3."""
    is_elastic = elastic.compression * plastic.area < plastic.compression * elastic.area
    return Forces(
        np.maximum(plastic.tension, elastic.tension * is_elastic[:, None]),
        np.where(is_elastic, elastic.compression, plastic.compression),
        np.where(is_elastic, elastic.area, plastic.area),
    )


def _effective_area(rigid: Situation) -> EffectiveArea:
    attachment = rigid.case.attachment
    assert attachment
    return once(rigid, "effective area", lambda: EffectiveArea(attachment, rigid.distribution, rigid.anchors))


def _steel(situation: Situation) -> dict[str, PerLoad]:
    assert situation.case.plate
    f_y, _ = plate_strengths(situation.case)
    return {"t": situation.case.plate.thickness, "f_y": f_y, "gamma_M0": steel_factors(situation).gamma_M0}


PLATE_BEARING = FailureMode("bearing", "tension", "concrete", plate_bearing, component="plate")
