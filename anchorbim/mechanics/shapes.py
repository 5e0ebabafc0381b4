"""Between records, arrays and shapely."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from anchorbim.errors import InputError
from anchorbim.mechanics.arrays import Floats
from anchorbim.records.result import Outline, Region

SLIVER = 1e-6  # mm²
GRID = 1e-5  # mm; without a grid, GEOS can lose a whole shape whose side lies on another's
_STRAIGHT = 1e-3  # mm; a point this near to the line between its neighbours is not drawn
_TO_LEFT = np.array([-1.0, 1.0])


def polygon(outline: Outline, place: str) -> Polygon:
    shape: Any = shapely.polygons(shapely.linearrings(outline))
    if not shape.is_valid or shape.area < SLIVER:
        raise InputError(
            f"{place}: the points must enclose an area without crossing ({shapely.is_valid_reason(shape)})"
        )
    return shape


def without(shape: BaseGeometry, openings: Sequence[Outline], place: str) -> BaseGeometry:
    if not openings:
        return shape
    voids = [polygon(opening, f"{place}[{index}]") for index, opening in enumerate(openings)]
    return shape.difference(shapely.union_all(voids))


def polygons(shape: BaseGeometry) -> list[Polygon]:
    parts: Any = [shape] if isinstance(shape, Polygon) else shapely.get_parts(shape)
    return [part for part in parts if isinstance(part, Polygon) and part.area > SLIVER]


def rings(shape: BaseGeometry) -> list[Floats]:
    """Closed rings with the material on their left."""
    return [
        ring if is_anticlockwise(ring) == (index == 0) else ring[::-1]
        for part in polygons(shape)
        for index, ring in enumerate(_ring_points(part))
    ]


def is_anticlockwise(ring: Floats) -> bool:
    x, y = (ring - ring[0]).T
    return bool(x[:-1] @ y[1:] > x[1:] @ y[:-1])


def corners_only(shape: BaseGeometry) -> BaseGeometry:
    """Cutting and joining leave points on straight sides, wherever rounding lets two outlines cross."""
    return shapely.simplify(shape, _STRAIGHT)


def regions(shape: BaseGeometry) -> tuple[Region, ...]:
    found = []
    for part in polygons(shape):
        outline, *openings = (ring[:-1].round(2).tolist() for ring in _ring_points(part))
        found.append(Region(outline=outline, openings=tuple(openings)))
    return tuple(found)


def _ring_points(part: Polygon) -> list[Floats]:
    outlines: Any = shapely.get_rings(part) if shapely.get_num_interior_rings(part) else [part]
    return [shapely.get_coordinates(outline) for outline in outlines]


def rotation(angle: float) -> Floats:
    """`points @ rotation(angle)` are the points in axes that are turned by `angle`."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos, -sin], [sin, cos]])


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def dot(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1]


def to_left(vectors: Floats) -> Floats:
    """Each vector turned anticlockwise by a right angle."""
    return vectors[..., ::-1] * _TO_LEFT


def length(vectors: Floats) -> Floats:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def clipped(corners: Sequence[tuple[float, float]], a: float, b: float, c: float) -> list[tuple[float, float]]:
    """The part of a polygon where a + b x + c y ≤ 0. If that is in pieces, ways along the cut join them."""
    kept: list[tuple[float, float]] = []
    if not corners:
        return kept
    x0, y0 = corners[0]
    before = a + b * x0 + c * y0
    for x, y in (*corners[1:], corners[0]):
        side = a + b * x + c * y
        if before <= 0.0:
            kept.append((x0, y0))
        if before * side < 0.0:
            share = before / (before - side)
            kept.append((x0 + share * (x - x0), y0 + share * (y - y0)))
        x0, y0, before = x, y, side
    return kept


def convex_area(corners: list[tuple[float, float]]) -> float:
    return sum([x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in zip(corners, corners[1:] + corners[:1], strict=True)]) / 2
