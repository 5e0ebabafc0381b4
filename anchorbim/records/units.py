"""Units as people and programs spell them, and their size in kN, kN·m, mm and MPa."""

import unicodedata
from typing import Literal

from anchorbim.support.patterns import regex

Dimension = Literal["force", "moment", "length"]  # what a load table holds
Measure = Literal[Dimension, "area", "stress", "stiffness", "bedding", "displacement per stress"]

OWN_UNITS: dict[Dimension, str] = {"force": "kN", "moment": "kN·m", "length": "mm"}
EXAMPLES: dict[Measure, str] = {
    "force": "N, kN or kip",
    "moment": "Nm, kNm or kip-ft",
    "length": "mm, m, in or ft",
    "area": "mm², cm² or in²",
    "stress": "MPa, psi or ksi",
    "stiffness": "kN/mm or kip/in",
    "bedding": "N/mm³ or lb/in³",
    "displacement per stress": "mm/MPa or in/ksi",
}

_TONNE = 9.80665  # kN: 1000 kg under standard gravity
_POUND = 0.45359237 * _TONNE / 1000  # kN: the international pound under standard gravity
INCH = 25.4  # mm
PSI = _POUND * 1000 / INCH**2  # MPa
# STAAD.Pro spells units as NEWT, KNS, MNS, DNS, POUN, MTON, METE and MMS.
_FORCES = {
    **dict.fromkeys(("n", "newt", "newton", "newtons", "н"), 1e-3),
    **dict.fromkeys(("kn", "kns", "kilonewton", "kilonewtons", "кн"), 1.0),
    **dict.fromkeys(("mn", "mns", "meganewton", "meganewtons", "мн"), 1e3),
    **dict.fromkeys(("dan", "dns", "decanewton", "decanewtons", "дан"), 1e-2),
    **dict.fromkeys(("lb", "lbs", "lbf", "poun", "pound", "pounds"), _POUND),
    **dict.fromkeys(("k", "kip", "kips"), _POUND * 1e3),
    **dict.fromkeys(("kg", "kgf", "kp", "кг", "кгс"), _TONNE * 1e-3),
}
# A bare "ton" is left out: it is metric in some programs and 2000 lb in others.
_TONNES = dict.fromkeys(("t", "tf", "tonf", "mton", "tonne", "tonnes", "mp", "т", "тс"), _TONNE)
_IMPERIAL_LENGTHS = dict.fromkeys(("in", "inch", "inches", '"'), INCH) | dict.fromkeys(("ft", "feet", "foot"), 304.8)
_METRIC_LENGTHS = {"mm": 1.0, "mms": 1.0, "мм": 1.0, "cm": 10.0, "см": 10.0, "m": 1e3, "mete": 1e3, "м": 1e3}
_LENGTHS = _METRIC_LENGTHS | _IMPERIAL_LENGTHS
_MOMENTS = {
    **{arm + force: kn * mm / 1e3 for force, kn in _FORCES.items() for arm, mm in _IMPERIAL_LENGTHS.items()},
    **{force + arm: kn * mm / 1e3 for force, kn in _FORCES.items() for arm, mm in _LENGTHS.items()},
    **{force + arm: kn * mm / 1e3 for force, kn in _TONNES.items() for arm, mm in _METRIC_LENGTHS.items()},
    # Beside feet and inches, only the spellings that are surely metric: "t-ft" may be the short ton.
    **{force + arm: _TONNE * mm / 1e3 for force in ("tonf", "mton") for arm, mm in _IMPERIAL_LENGTHS.items()},
}
_AREAS = {name: mm**2 for unit, mm in _LENGTHS.items() for name in (f"{unit}2", f"sq{unit}")}


def _force_per_length(power: str, scale: float) -> dict[str, float]:
    return {
        f"{force}/{length}{power}": scale * _FORCES[force] / _LENGTHS[length] ** int(power or 1)
        for force in ("n", "kn", "mn", "kg", "kgf", "lb", "lbs", "lbf", "k", "kip", "kips")
        for length in ("mm", "cm", "m", "in", "ft")
    }


_STRESSES = {"pa": 1e-6, "kpa": 1e-3, "mpa": 1.0, "мпа": 1.0, "gpa": 1e3, "psi": PSI, "ksi": PSI * 1e3}
_SIZES: dict[Measure, dict[str, float]] = {
    "force": _FORCES | _TONNES,
    "moment": _MOMENTS,
    "length": _LENGTHS,
    "area": _AREAS,
    "stress": _STRESSES | {"psf": PSI / 144, "ksf": PSI * 1e3 / 144} | _force_per_length("2", 1e3),
    "stiffness": _force_per_length("", 1),
    "bedding": _force_per_length("3", 1e3) | {"pci": PSI / INCH, "kci": PSI * 1e3 / INCH},
    "displacement per stress": {
        f"{length}/{stress}": _LENGTHS[length] / mpa for length in ("mm", "in") for stress, mpa in _STRESSES.items()
    },
}
_JOINERS = regex(r"[\s\[\]()·⋅∙•×*^._\-‐–−]")


def size(unit: str, measure: Measure) -> float | None:
    """One of this unit in ours, or None if it is no known unit of that measure.

    Ours are kN, kN·m, mm, mm², MPa, kN/mm, N/mm³ and mm/MPa.
    """
    return _SIZES[measure].get(_JOINERS.sub("", unicodedata.normalize("NFKC", unit)).casefold())


def dimension_of(unit: str) -> Dimension | None:
    return next((dimension for dimension in OWN_UNITS if size(unit, dimension)), None)
