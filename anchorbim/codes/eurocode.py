"""The basis of design that EN 1992-4 and ETAG 001 share: situations, partial factors and the reach of an edge."""

import tomllib
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from importlib.resources import files
from typing import get_args

import numpy as np

from anchorbim.codes.basis import DesignBasis, PartialFactors, without_partial_factors
from anchorbim.errors import InputError
from anchorbim.mechanics.arrays import Floats
from anchorbim.records.base import suggestion
from anchorbim.records.case import DesignSituation, Factors
from anchorbim.records.findings import Finding
from anchorbim.records.product import AnchorBody, AnchorData, Product

HOLE_TOLERANCE = 0.5  # mm; holes are modelled as polygons, and cut a little wide
C_CR_N_IN_FIRE = 2.0  # times h_ef; EN 1992-4, Annex D


@cache
def annexes() -> dict[str, dict[str, float]]:
    tables = tomllib.loads(files("anchorbim.codes").joinpath("annexes.toml").read_text(encoding="utf-8"))
    return {name: tables["recommended"] | table for name, table in tables.items()}


def partial_factors(factors: Factors, data: AnchorData, situations: Sequence[DesignSituation]) -> PartialFactors:
    """EN 1992-4, Table 4.1, from the annex, the case and the product."""
    both = _usual_and_accidental(factors, data.gamma_Ms_N, data.gamma_Ms_V, data.gamma_inst, _is_high_strength(data))
    rows = both[:, :1].repeat(len(situations), axis=1)
    if "accidental" in situations:
        rows[:, [situation == "accidental" for situation in situations]] = both[:, 1:]
    return PartialFactors(rows[0], rows[1], rows[2], rows[3])


@lru_cache(maxsize=256)
def _usual_and_accidental(
    factors: Factors, gamma_Ms_N: float, gamma_Ms_V: float, gamma_inst: float, is_high_strength: bool
) -> Floats:
    """A line for each of the `PartialFactors`, from the product's own."""
    values = annex_values(factors.annex) | _stated(factors)
    tension = max(gamma_Ms_N, values["gamma_Ms_N_min"])
    tension_accidental = max(gamma_Ms_N * values["steel_tension_accidental"], values["gamma_Ms_N_min_accidental"])
    of_the_steel = max(gamma_Ms_V, values["gamma_Ms_V_min_high_strength"] if is_high_strength else 1)
    shear = max(of_the_steel, values["gamma_Ms_V_min"])
    shear_accidental = max(of_the_steel, values["gamma_Ms_V_min_accidental"])
    gamma_c, gamma_c_accidental = values["gamma_c"], values["gamma_c_accidental"]
    lines = [
        (gamma_c, gamma_c_accidental),
        (gamma_c * gamma_inst, gamma_c_accidental * gamma_inst),
        (tension, min(tension, tension_accidental)),
        (shear, min(shear, shear_accidental)),
    ]
    return np.array(lines, dtype=float)


def influence_distance(h_ef: float, d_nom: float) -> float:
    """The edge distance in mm from which edge failure need not be verified (EN 1992-4, 7.2.2.5)."""
    return max(10 * h_ef, 60 * d_nom)


def largest_hole(d: float) -> float:
    """The widest clearance hole in mm for an anchor of diameter `d` (EN 1992-4, Table 6.1)."""
    return d + (1 if d <= 8 else 2 if d < 27 else 3)


def clearance_hole(data: AnchorBody) -> float:
    """The widest hole in mm in which this product takes its share of a shear."""
    return data.d_f or largest_hole(data.d)


def _splitting_reach(product: Product) -> float:
    return product.data.c_cr_sp if isinstance(product.data, AnchorData) else 0


EUROCODE = DesignBasis(
    max_f_ck=60.0,  # EN 1992-4, 7.1
    max_f_ck_cube=75.0,
    partial_factors=partial_factors,
    influence_distance=influence_distance,
    largest_hole=largest_hole,
    further_reach=_splitting_reach,
    is_eurocode=True,
)


def forces_only(basis: DesignBasis) -> DesignBasis:
    """For the anchor forces under every load, with any product."""
    return replace(basis, situations=get_args(DesignSituation), partial_factors=without_partial_factors)


FORCES_ONLY = forces_only(EUROCODE)


def factor_findings(factors: Factors) -> list[Finding]:
    annex = annex_values(factors.annex)  # it refuses an unknown one, which a fire's factors would not
    lowered = [f"{name} = {value:g}" for name, value in _stated(factors).items() if value < annex[name]]
    if not lowered:
        return []
    message = f"Stated partial factors are below those of the annex ({factors.annex}): {', '.join(lowered)}."
    return [Finding(code="lower-partial-factors", severity="warning", message=message)]


def _is_high_strength(data: AnchorData) -> bool:
    """Table 4.1 gives such steel γ_Ms,V = 1.5, so that factor stands for it where the strengths are not known."""
    if data.f_uk is None or data.f_yk is None:
        return data.gamma_Ms_V >= 1.5 or (data.f_uk or 0) > 800
    return data.f_uk > 800 or data.f_yk > 0.8 * data.f_uk


def _stated(factors: Factors) -> dict[str, float]:
    return {name: value for name, value in vars(factors).items() if name != "annex" and value is not None}


def annex_values(name: str) -> dict[str, float]:
    for known, values in annexes().items():
        if known.casefold() == name.casefold():
            return values
    raise InputError(f"factors.annex: {name!r} is unknown; {suggestion(name, annexes())}")
