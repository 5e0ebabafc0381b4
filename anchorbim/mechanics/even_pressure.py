"""The largest part of an area that has its centroid at a given point: the part beyond one straight cut."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from anchorbim.mechanics.contact_area import ContactArea, Moments, Plane, Point
from anchorbim.mechanics.shapes import SLIVER

_CENTRIC = 1e-7  # of the area's size; a smaller eccentricity is none
_AT_THE_EDGE = 1e-9  # likewise
_TOLERANCE = 1e-9  # of the part's area, or of 1 mm² where it is smaller
_STEEPEST = 1e3  # 1/mm; a cut that is so near to the point leaves a sliver
_TRACE = 1e-12
_MAX_STEPS = 1000


class Part(NamedTuple):
    area: float
    cut: Plane  # it is negative in the part, and -1 at its centroid


def centred_part(area: ContactArea, x: float, y: float) -> Part:
    """A point on the area's hull, or beyond it, is left a sliver."""
    cos, sin, left, right, bottom, top = area.box
    total, moment_x, moment_y = area.moments[:3]
    along, across = cos * x + sin * y, cos * y - sin * x
    # A rectangle has a closed form. Any other area starts from one with its centroid and its reach towards the point.
    middle, centre = (cos * moment_x + sin * moment_y) / total, (cos * moment_y - sin * moment_x) / total
    width = 2.0 * ((right if along > middle else left) - middle)
    depth = 2.0 * ((top if across > centre else bottom) - centre)
    e_along, e_across = (along - middle) / width, (across - centre) / depth
    if e_along + e_across < _CENTRIC:
        return Part(total, (-1.0, 0.0, 0.0))
    share, u, v = _in_square(min(e_along, 0.5 - _AT_THE_EDGE), min(e_across, 0.5 - _AT_THE_EDGE))
    size, b, c = share * total, cos * u / width - sin * v / depth, sin * u / width + cos * v / depth
    if not area.is_rectangle:
        size, b, c = _searched([(corner_x - x, corner_y - y) for corner_x, corner_y in area.corners], b, c)
    return Part(max(size, SLIVER), (b * x + c * y - 1.0, -b, -c))


def _in_square(e_x: float, e_y: float) -> tuple[float, float, float]:
    """The part of a unit square for two eccentricities that are not negative: its area, and (b, c) of its cut.

    Measured from the point, the part lies where 1 + b x + c y is positive.
    """
    if e_y > e_x:
        area, c, b = _in_square(e_y, e_x)
        return area, b, c
    to_side, to_top = 0.5 - e_x, 0.5 - e_y
    if to_top <= 1 / 3:  # a triangle
        return 4.5 * to_side * to_top, 1.0 / to_side, 1.0 / to_top
    taper = 6.0 * e_y
    mean_width = 2.0 * to_side / (1.0 + taper * taper / 3.0)
    if mean_width * (1.0 + taper) <= 1.0:  # a trapezium
        slope = 2.0 * taper * mean_width
        to_cut = mean_width + slope * e_y - to_side
        return mean_width, 1.0 / to_cut, slope / to_cut
    # A pentagon. The corner that is cut off has the area A and the legs 3 (x - e_x / A) and 3 (y - e_y / A).
    x, y = 0.5 + e_x, 0.5 + e_y
    lost = _middle_root(4.5 * x * y, 4.5 * (x * e_y + y * e_x), 4.5 * e_x * e_y)
    leg_x, leg_y = 3.0 * (x - e_x / lost), 3.0 * (y - e_y / lost)
    to_cut = x * leg_y + y * leg_x - leg_x * leg_y
    return 1.0 - lost, leg_y / to_cut, leg_x / to_cut


def _middle_root(p: float, q: float, r: float) -> float:
    """Of z³ - p z² + q z - r, which has three positive ones. Taking out the largest keeps the digits of small ones."""
    radius = math.sqrt(p * p - 3.0 * q)
    cosine = (p**3 - 4.5 * p * q + 13.5 * r) / radius**3
    largest = (p + 2.0 * radius * math.cos(math.acos(min(cosine, 1.0)) / 3.0)) / 3.0
    product = r / largest
    mean = (q - product) / largest / 2.0
    return mean + math.sqrt(max(mean * mean - product, 0.0))


def _searched(corners: Sequence[Point], b: float, c: float) -> tuple[float, float, float]:
    """The area of the part that is centred on the origin, and (b, c) of its cut, from a guess of these two.

    The volume between the area and the plane 1 + b x + c y, where that is positive, is convex in b and c. Its gradient
    is the part's first moment, so the part is centred where the volume is least, and the volume is then its area.
    Newton steps that must lower the volume find that place. The damping keeps them short where the cut meets little.
    """
    lowest = math.inf
    from_b, from_c, step_b, step_c = b, c, 0.0, 0.0
    for _ in range(_MAX_STEPS):
        area, mx, my, xx, xy, yy = _beyond(corners, b, c)
        volume = area + b * mx + c * my
        if volume < lowest:
            slope = math.hypot(b, c)
            if volume < SLIVER or slope > _STEEPEST:
                return 0.0, b, c
            damping = math.hypot(mx, my) / slope + _TRACE * volume / (slope * slope)
            xx, yy = xx + damping, yy + damping
            determinant = xx * yy - xy * xy
            step_b, step_c = (my * xy - mx * yy) / determinant, (mx * xy - my * xx) / determinant
            if -(step_b * mx + step_c * my) < _TOLERANCE * (volume + 1.0):
                return volume, b, c
            lowest, from_b, from_c = volume, b, c
        else:
            step_b, step_c = step_b / 4.0, step_c / 4.0
        b, c = from_b + step_b, from_c + step_c
    raise ArithmeticError("the loaded area did not converge")


def _beyond(corners: Sequence[Point], b: float, c: float) -> Moments:
    """The area and first moments of the part where 1 + b x + c y is positive, and how these moments grow with b and c.

    The part is made of triangles from the origin to its sides and its cut. Only the cut moves, so the growth is the
    second moment of the cut's length, times its distance from the origin.
    """
    area = mx = my = length = first = second = 0.0
    x0, y0 = corners[-1]
    before = 1.0 + b * x0 + c * y0
    for x, y in corners:
        value = 1.0 + b * x + c * y
        if value > 0.0 and before > 0.0:
            twice = x0 * y - x * y0
            area += twice
            mx += twice * (x0 + x)
            my += twice * (y0 + y)
        elif value > 0.0 or before > 0.0:
            share = before / (before - value)
            cut_x, cut_y = x0 + share * (x - x0), y0 + share * (y - y0)
            sign, kept_x, kept_y = (1.0, x0, y0) if before > 0.0 else (-1.0, x, y)
            twice, place = sign * (kept_x * cut_y - cut_x * kept_y), b * cut_y - c * cut_x
            area += twice
            mx += twice * (kept_x + cut_x)
            my += twice * (kept_y + cut_y)
            length += sign * place
            first += sign * place * place
            second += sign * place * place * place
        x0, y0, before = x, y, value
    # The point of the cut at each `place` is (-b - c place, -c + b place) / (b² + c²).
    inverse = 1.0 / (b * b + c * c)
    length, first, second = length * inverse, first * inverse / 2.0, second * inverse / 3.0
    b, c = b * inverse, c * inverse
    return (
        (area + length) / 2.0,
        mx / 6.0 - (b * length + c * first) / 3.0,
        my / 6.0 - (c * length - b * first) / 3.0,
        b * b * length + 2.0 * b * c * first + c * c * second,
        b * c * (length - second) + (c * c - b * b) * first,
        c * c * length - 2.0 * b * c * first + b * b * second,
    )
