"""The size of a breakout, read from a check's working, which is in the units of its design code."""

from anchorbim.mechanics.fronts import SPREAD
from anchorbim.records.result import Check
from anchorbim.records.units import size

_REACHES = ("c_cr_Np", "c_cr_N", "c_Na")
_DEPTHS = ("h_prime_ef", "h_ef")  # ACI 318 has no symbol for the cone's reach, which is 1.5 times the first of these


def length_of(check: Check, *symbols: str) -> float | None:
    """In mm, of the first of these symbols that the check has."""
    for symbol in symbols:
        if length := check.factors.get(symbol):
            unit = next((step.unit for step in check.steps if step.symbol == symbol), "mm")
            return length if unit == "mm" else length * (size(unit, "length") or 1)
    return None


def cone_reach(check: Check) -> float | None:
    """Half the side of an anchor's square, in mm. None for a check without a cone."""
    if reach := length_of(check, *_REACHES):
        return reach
    depth = length_of(check, *_DEPTHS) if check.mode in ("cone", "pry_out") else None
    return depth and SPREAD * depth
