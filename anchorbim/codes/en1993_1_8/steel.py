"""The strengths and partial factors of the plate's steel."""

from typing import NamedTuple

import numpy as np

from anchorbim.codes.eurocode import annex_values
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats
from anchorbim.records.case import Case
from anchorbim.records.steel_grades import DEFAULT_GRADE, SteelGrade, steel_grade


class SteelFactors(NamedTuple):
    """One value for each row of a situation."""

    gamma_M0: Floats  # against yielding
    gamma_M2: Floats  # against bearing at a hole


def plate_grade(case: Case) -> SteelGrade:
    return steel_grade(case.plate.steel if case.plate and case.plate.steel else DEFAULT_GRADE)


def plate_strengths(case: Case) -> tuple[float, float]:
    """f_y and f_u of the plate in MPa (EN 1993-1-1, 3.2.1). The case must have a plate."""
    assert case.plate is not None
    return strengths(case, plate_grade(case), case.plate.thickness)


def strengths(case: Case, grade: SteelGrade, thickness: float) -> tuple[float, float]:
    """f_y and f_u in MPa, from the table that the case's annex asks for."""
    by_product_standard = bool(annex_values(case.factors.annex)["steel_by_product_standard"])
    return grade.strengths(thickness, by_product_standard=by_product_standard)


def steel_factors(situation: Situation, grade: SteelGrade | None = None) -> SteelFactors:
    """γ_M0 and γ_M2 (EN 1993-1-1, 6.1) of the case's annex, for the plate's grade or another."""
    values = annex_values(situation.case.factors.annex)
    accidental = [row for row, load in enumerate(situation.loads) if load.situation == "accidental"]
    gamma_M0, gamma_M2 = (np.full(situation.rows, values[name], dtype=float) for name in SteelFactors._fields)
    if accidental:
        gamma_M0[accidental], gamma_M2[accidental] = values["gamma_M0_accidental"], values["gamma_M2_accidental"]
    if (grade or plate_grade(situation.case)).stainless:
        gamma_M0 = np.maximum(gamma_M0, values["gamma_M0_stainless"])
    return SteelFactors(gamma_M0, gamma_M2)
