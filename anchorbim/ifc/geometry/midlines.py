"""Any steel section as a few straight strips. A tube is a ring of them, and a solid bar a ring in its outer part."""

from functools import lru_cache
from math import pi, sqrt
from typing import Literal, NamedTuple

import numpy as np
import shapely

from anchorbim.ifc.geometry.placement import Floats
from anchorbim.ifc.geometry.strips import Strip, ring
from anchorbim.ifc.geometry.thin_walls import thin_walls

_SIMPLIFIED = 0.05  # mm
_CONVEX, _RECTANGULAR = 0.97, 0.9  # the share of its hull, and of the rectangle around it, that an area fills
_FLAT_ASPECT, _THICKEST_FLAT = 2.0, 60.0  # any other bar is a solid one
_SOLID_WALL = 0.25  # of a solid bar's width; such a ring has 94 % of its second moment of area
_MOST_ROUNDED = 1.0  # wall thicknesses, by which a sharp corner may lie outside a rounded one
_LEAST_FACETS = 9  # a polygon with fewer sides is no circle
_SIDES = ((20.0, 8), (100.0, 16), (np.inf, 24))  # of a ring, up to each radius in mm
_LEAST_EXPLAINED, _MOST_ADDED = 0.7, 0.25  # shares of the section's area; root fillets are up to a fifth
_MOST_STRIPS = 64


class MidLines(NamedTuple):
    kind: Literal["flat", "solid", "hollow", "open"]
    strips: tuple[Strip, ...]


@lru_cache(maxsize=512)
def mid_lines(section: shapely.Polygon) -> MidLines | None:
    """None if strips cannot stand for the section."""
    corner = np.array(section.bounds[:2])
    found = _at_origin(shapely.transform(section, lambda points: (points - corner).round(3) + 0.0))
    shift = complex(*corner)
    return found and MidLines(found.kind, tuple(strip.moved(shift) for strip in found.strips))


@lru_cache(maxsize=1024)
def _at_origin(section: shapely.Polygon) -> MidLines | None:
    simple = section.simplify(_SIMPLIFIED)
    if not isinstance(simple, shapely.Polygon) or not simple.is_valid or simple.area < 1:
        return None
    outer = shapely.Polygon(simple.exterior)
    holes = [shapely.Polygon(hole) for hole in simple.interiors]
    is_convex = outer.area > _CONVEX * outer.convex_hull.area
    if is_convex and not holes:
        found = _bar(outer)
    elif is_convex and len(holes) == 1 and (strips := _tube(outer, holes[0])):
        found = MidLines("hollow", strips)
    else:
        found = MidLines("hollow" if holes else "open", tuple(thin_walls(simple)))
        if not _stand_for(found.strips, simple):
            return None
    return found if 0 < len(found.strips) <= _MOST_STRIPS and min(one.length for one in found.strips) >= 1 else None


def _tube(outer: shapely.Polygon, bore: shapely.Polygon) -> tuple[Strip, ...]:
    """Nothing unless it is round or rectangular, or has a wall of one thickness."""
    wall = 2 * (outer.area - bore.area) / (outer.length + bore.length)
    if outer.centroid.distance(bore.centroid) > wall / 4:
        return ()
    if _is_round(outer) and _is_round(bore):
        return _round_ring(outer, sqrt(bore.area / outer.area))
    centre, along, across = _rectangle(outer)
    inside = shapely.get_coordinates(bore) @ (1, 1j)
    ends, sides = ((abs(side) - np.ptp((inside * abs(side) / side).real)) / 2 for side in (along, across))
    corners = _corners(centre, along * (1 - ends / abs(along)), across * (1 - sides / abs(across)))
    if all(outer.distance(shapely.Point(one.real, one.imag)) < _MOST_ROUNDED * wall for one in corners):
        return tuple(strip._replace(thickness=(sides, ends)[n % 2]) for n, strip in enumerate(ring(corners, wall)))
    is_even = outer.buffer(-wall, join_style="mitre").hausdorff_distance(bore) < wall / 4
    return _inner_ring(outer, wall) if is_even else ()


def _rectangle(area: shapely.Polygon) -> tuple[complex, complex, complex]:
    """The centre, the longer side and the shorter side of the smallest rectangle around it."""
    a, b, c = (shapely.get_coordinates(shapely.oriented_envelope(area))[:3] @ (1, 1j)).tolist()
    across, along = sorted((b - a, c - b), key=abs)
    return (a + c) / 2, along, across


def _corners(centre: complex, along: complex, across: complex) -> list[complex]:
    return [centre + (x * along + y * across) / 2 for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def _inner_ring(outer: shapely.Polygon, thickness: float) -> tuple[Strip, ...]:
    inner = outer.buffer(-thickness / 2, join_style="mitre").simplify(thickness / 4)
    corners = (shapely.get_coordinates(inner)[:-1] @ (1, 1j)).tolist()
    return tuple(ring(corners, thickness)) if corners else ()


def _bar(bar: shapely.Polygon) -> MidLines:
    centre, along, across = _rectangle(bar)
    length, width = abs(along), abs(across)
    if length >= _FLAT_ASPECT * width and width <= _THICKEST_FLAT:
        return MidLines("flat", (Strip(centre - along / 2, centre + along / 2, bar.area / length),))
    thickness = _SOLID_WALL * width
    if bar.area > _RECTANGULAR * width * length:
        corners = _corners(centre, along * (1 - thickness / length), across * (1 - _SOLID_WALL))
        return MidLines("solid", tuple(ring(corners, thickness)))
    return MidLines("solid", _round_ring(bar, 1 - 2 * _SOLID_WALL) if _is_round(bar) else _inner_ring(bar, thickness))


def _is_round(area: shapely.Polygon) -> bool:
    """A circle, or the ellipse of an inclined tube: stretched to be as wide as long, it fills its circle."""
    centre, stretch = _ellipse(area)
    corners = (shapely.get_coordinates(area) - centre) @ np.linalg.inv(stretch)
    return len(corners) > _LEAST_FACETS and bool(np.hypot(*corners.T).max() < 1.05)


def _ellipse(area: shapely.Polygon) -> tuple[Floats, Floats]:
    """Its centre, and the matrix that stretches a unit circle to an ellipse of the same area and proportions."""
    centre = shapely.get_coordinates(area.centroid)[0]
    points = shapely.get_coordinates(area) - centre
    a, b = points[:-1], points[1:]
    weights = np.abs(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0])
    squares, axes = np.linalg.eigh(sum((one.T * weights) @ one for one in (a, b, a + b)))
    radii = np.sqrt(squares)
    return centre, axes * radii * sqrt(area.area / (pi * radii.prod())) @ axes.T


def _round_ring(outer: shapely.Polygon, bore: float) -> tuple[Strip, ...]:
    """`bore` is the inner size over the outer. The corners lie on the mid-line, so the ring is never too wide."""
    centre, stretch = _ellipse(outer)
    sides = next(sides for radius, sides in _SIDES if sqrt(outer.area / pi) <= radius)
    angles = 2 * pi * np.arange(sides) / sides
    corners = centre + np.column_stack((np.cos(angles), np.sin(angles))) @ stretch * (1 + bore) / 2
    # An inclined tube is cut thicker at the ends of its ellipse.
    normals = np.column_stack((np.cos(angles + pi / sides), np.sin(angles + pi / sides))) @ np.linalg.inv(stretch)
    thicknesses = ((1 - bore) / np.hypot(*normals.T)).tolist()
    strips = ring((corners @ (1, 1j)).tolist(), 0.0)
    return tuple(strip._replace(thickness=thickness) for strip, thickness in zip(strips, thicknesses, strict=True))


def _stand_for(strips: tuple[Strip, ...], section: shapely.Polygon) -> bool:
    """Whether the strips hold most of the steel, and little else."""
    if not strips or any(one.thickness > max(_THICKEST_FLAT, one.length / _FLAT_ASPECT) for one in strips):
        return False
    lines = shapely.linestrings([[(end.real, end.imag) for end in strip[:2]] for strip in strips])
    walls = shapely.union_all(shapely.buffer(lines, [strip.thickness / 2 for strip in strips], cap_style="flat"))
    common = walls.intersection(section).area
    return bool(common > _LEAST_EXPLAINED * section.area and walls.area - common < _MOST_ADDED * section.area)
