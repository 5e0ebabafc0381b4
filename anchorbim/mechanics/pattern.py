"""What can be said of a set of anchors by itself, however it is turned or numbered."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.shapes import length, rotation

IN_LINE = 1.0  # mm; anchors that are closer to a line than this stand in it
_QUARTER = math.pi / 2
_NEARLY_PARALLEL = math.radians(2)


def spacings(anchors: Floats) -> Floats:
    """Between all pairs; infinite from an anchor to itself."""
    between = length(anchors[:, None] - anchors)
    between.flat[:: len(anchors) + 1] = np.inf
    return between


def axes(anchors: Floats) -> list[float]:
    """The angles of the tightest rectangles around the anchors. One anchor has none."""
    if len(anchors) < 2:
        return []
    xs, ys = map(set, anchors.T.tolist())
    if len(xs) * len(ys) == len(anchors):  # a full grid along the axes, as most are
        return [0.0]
    hull = shapely.get_coordinates(shapely.convex_hull(shapely.multipoints(anchors)))
    sides = hull[1:] - hull[:-1]
    angles = distinct_angles(np.arctan2(sides[:, 1], sides[:, 0]).tolist())
    if len(angles) == 1:
        return angles
    sizes = [float(np.prod(np.ptp(anchors @ rotation(angle), axis=0) + IN_LINE)) for angle in angles]
    return [angle for angle, size in zip(angles, sizes, strict=True) if size <= min(sizes) * (1 + 1e-6)]


def distinct_angles(angles: Iterable[float]) -> list[float]:
    """One for each way to turn a square, in the order given."""
    kept: list[float] = []
    for angle in angles:
        for other in kept:
            if abs(math.remainder(angle - other, _QUARTER)) <= 1e-7:
                break
        else:
            kept.append(math.remainder(angle, _QUARTER))
    return kept


def thinned(angles: Sequence[float]) -> list[float]:
    """Of distinct angles, those without two others close by on either side. The order is kept.

    The facets of a curve, and like holes in a row, give bundles of angles. Within one, an area changes almost
    linearly, so the least is at an end of it.
    """
    ordered = sorted(angles)
    kept = ordered[:1]
    for angle, following in pairwise(ordered[1:]):
        if following - kept[-1] > _NEARLY_PARALLEL:
            kept.append(angle)
    ends = {*kept, *ordered[-1:]}
    return [angle for angle in angles if angle in ends]


def gaps(coordinates: Iterable[float]) -> list[float]:
    """Between neighbouring rows."""
    return [high - low for low, high in pairwise(sorted(coordinates)) if high - low > IN_LINE]


@lru_cache(maxsize=4096)
def mean_spacing(points: tuple[tuple[float, float], ...]) -> float:
    """The mean of the two directions' mean gaps; off a grid, no less than the mean distance to the nearest anchor."""
    if len(points) < 2:
        return 0.0
    means = [sum(found) / len(found) for axis in zip(*points, strict=True) if (found := gaps(axis))]
    nearest = [min(math.dist(point, other) for other in points if other is not point) for point in points]
    return max(sum(means) / max(len(means), 1), sum(nearest) / len(nearest))


def grid(anchors: Floats, angles: Sequence[float]) -> tuple[int, int] | None:
    """Rows and columns, fewer first, if the anchors fill a grid along one of `angles`. 3 × 3 may lack its centre."""
    for angle in angles or [0.0]:
        local = anchors @ rotation(angle)
        rows, columns = sorted(len(gaps(axis)) + 1 for axis in local.T.tolist())
        if rows * columns == len(anchors):
            return rows, columns
        on_rim = np.minimum(local - local.min(axis=0), local.max(axis=0) - local).min(axis=1) <= IN_LINE
        if (rows, columns, len(anchors)) == (3, 3, 8) and on_rim.all():
            return rows, columns
    return None
