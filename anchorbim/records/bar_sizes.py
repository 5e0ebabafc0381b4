"""The diameters of reinforcing bars that North America names by a number."""

from typing import Any

from anchorbim.records.units import INCH
from anchorbim.support.patterns import regex

# ASTM A615, in inches. Up to #8, the number counts eighths.
_US = {n: n / 8 for n in range(3, 9)} | {9: 1.128, 10: 1.27, 11: 1.41, 14: 1.693, 18: 2.257}
_CANADIAN = {"10M": 11.3, "15M": 16.0, "20M": 19.5, "25M": 25.2, "30M": 29.9, "35M": 35.7}  # CSA G30.18, in mm
_US_NAME = regex(r"(?:#|NO\.?) ?(\d{1,3})")


def bar_diameter(value: Any) -> Any:
    """The diameter in mm for a name such as #4 or 15M. Anything else stays as it is."""
    if not isinstance(value, str):
        return value
    name = value.strip().upper()
    if not (match := _US_NAME.fullmatch(name)):
        return _CANADIAN.get(name, value)
    if int(match[1]) not in _US:
        raise ValueError(f"{value!r} is no bar size; known are " + ", ".join(f"#{number}" for number in _US))
    return round(_US[int(match[1])] * INCH, 3)
