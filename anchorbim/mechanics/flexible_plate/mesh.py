"""Triangles over the plate, finest around the anchors, whose sides follow the given lines."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics.arrays import Floats, Indices
from anchorbim.mechanics.flexible_plate.lines import Lines, distances
from anchorbim.mechanics.shapes import cross, length

_CLEAR_OF_LINES = 0.5  # of the element size; a node that is nearer would make a sliver
_CLEAR_OF_RING = 1.7  # of the least size; the same for the ring of nodes around an anchor
_LATTICE = 1.2  # of the least size; the spacing of the finest lattice
_AROUND_ANCHOR = np.array([(np.cos(angle), np.sin(angle)) for angle in np.radians(np.arange(22.5, 360, 45))])
_SAMPLES = np.linspace(0, 1, 17)  # along a line, at which the element size is taken
_MOST_SPLITS = 6


@dataclass(frozen=True)
class ElementSize:
    """In mm. It grows with the distance from the nearest anchor."""

    anchors: Floats
    least: float
    growth: float
    most: float

    def at(self, points: Floats) -> Floats:
        return self.at_distance(self.to_anchors(points))

    def at_distance(self, to_anchors: Floats) -> Floats:
        return np.minimum(self.least + self.growth * np.maximum(to_anchors - self.least, 0), self.most)

    def to_anchors(self, points: Floats) -> Floats:
        x, y = points.reshape(-1, 2).T
        return np.hypot(x - self.anchors[:, :1], y - self.anchors[:, 1:]).min(axis=0).reshape(points.shape[:-1])


class Mesh(NamedTuple):
    nodes: Floats
    triangles: Indices  # anticlockwise
    lines: Lines  # in pieces from node to node


def meshed(steel: BaseGeometry, lines: Lines, size: ElementSize) -> Mesh:
    """A Delaunay mesh, in which a piece of a line that is no triangle's side is halved until it is one."""
    inner = _inner_nodes(steel, lines.points[lines.pieces], size)
    nodes, pieces, walls = _divided(lines, size)
    nodes = np.concatenate([nodes, inner])
    for _ in range(_MOST_SPLITS):
        triangles = _triangulated(nodes)
        is_side = np.zeros((len(nodes), len(nodes)), dtype=bool)
        is_side[triangles, triangles[:, [2, 0, 1]]] = True
        missing = ~(is_side[pieces[:, 0], pieces[:, 1]] | is_side[pieces[:, 1], pieces[:, 0]])
        if not missing.any():
            break
        middles = len(nodes) + np.arange(missing.sum())
        nodes = np.concatenate([nodes, nodes[pieces[missing]].mean(axis=1)])
        halves = np.column_stack([pieces[missing, 0], middles]), np.column_stack([middles, pieces[missing, 1]])
        pieces, walls = (
            np.concatenate([pieces[~missing], *halves]),
            np.concatenate([walls[~missing], *[walls[missing]] * 2]),
        )
    else:
        triangles = _triangulated(nodes)
    first, second, third = nodes.take(triangles.T, axis=0)
    has_area = cross(second - first, third - first) / 2 > 1e-4 * size.least**2
    triangles = triangles[has_area & shapely.contains_xy(steel, (first + second + third) / 3)]
    used = np.bincount(triangles.ravel()).nonzero()[0]
    numbers = np.full(len(nodes), -1)
    numbers[used] = np.arange(len(used))
    is_kept = (numbers[pieces] >= 0).all(axis=1)
    return Mesh(nodes[used], numbers[triangles], Lines(nodes[used], numbers[pieces[is_kept]], walls[is_kept]))


def _divided(lines: Lines, size: ElementSize) -> Lines:
    starts, ends = lines.points[lines.pieces].transpose(1, 0, 2)
    samples = starts[:, None] + (ends - starts)[:, None] * _SAMPLES[:, None]
    density = length(ends - starts)[:, None] / size.at(samples)
    counted = np.zeros(density.shape)  # elements from the start up to each sample
    counted[:, 1:] = np.cumsum(density[:, 1:] + density[:, :-1], axis=1) * _SAMPLES[1] / 2
    shares: list[float] = []
    pieces: list[tuple[int, int]] = []
    counts = [max(1, round(total + 0.25)) for total in counted[:, -1].tolist()]
    for (first, last), count, along in zip(lines.pieces.tolist(), counts, counted, strict=True):
        new = len(lines.points) + len(shares)
        pieces += pairwise([first, *range(new, new + count - 1), last])
        if count > 1:
            shares += np.interp(np.arange(1, count) * along[-1] / count, along, _SAMPLES).tolist()
    on = np.arange(len(counts)).repeat(np.array(counts) - 1)
    points = starts[on] + np.array(shares)[:, None] * (ends - starts)[on]
    return Lines(np.concatenate([lines.points, points]), np.array(pieces), lines.walls.repeat(counts))


def _inner_nodes(steel: BaseGeometry, segments: Floats, size: ElementSize) -> Floats:
    """The anchors with a ring around each, and elsewhere a lattice that is thinned out where elements are larger."""
    rings = (size.anchors[:, None] + size.least * _AROUND_ANCHOR).reshape(-1, 2)
    second_nearest = np.sort(length(rings[:, None] - size.anchors), axis=1)[:, 1:2].min(axis=1, initial=np.inf)
    lattice = _lattice(steel.bounds, size)
    points = np.concatenate([size.anchors, rings[second_nearest > _CLEAR_OF_RING * size.least], lattice])
    points = points[shapely.contains_xy(steel, points)]
    return points[distances(points, segments) > _CLEAR_OF_LINES * size.at(points)]


def _lattice(bounds: tuple[float, float, float, float], size: ElementSize) -> Floats:
    """Equilateral and symmetric about both axes. Each coarser one is a part of the finer ones."""
    spacing = _LATTICE * size.least
    steps = spacing / 2, spacing * math.sqrt(3) / 2
    columns, rows = (
        np.arange(math.ceil(low / step), math.floor(high / step) + 1)
        for low, high, step in zip(bounds[:2], bounds[2:], steps, strict=True)
    )
    column, row = ((columns[:, None] + rows) % 2 == 0).nonzero()
    columns, rows = columns[column], rows[row]
    points = np.array([columns, rows]).T * steps
    to_anchors = size.to_anchors(points)
    sizes, is_left = size.at_distance(to_anchors), to_anchors > _CLEAR_OF_RING * size.least
    found, coarser = [], 1
    while size.most >= (largest := coarser * spacing * math.sqrt(2)):
        coarser *= 2
        in_next = (rows % coarser == 0) & ((columns + rows) % (2 * coarser) == 0)
        found.append(points[is_left & ~in_next & (sizes < largest)])
        is_left &= in_next
    return np.concatenate([*found, points[is_left]])


def _triangulated(nodes: Floats) -> Indices:
    unit = nodes / np.abs(nodes).max()
    # A slight warp splits four nodes on one circle alike on both sides of each axis, so symmetry is kept.
    warped = unit * (1 + 1e-4 * unit[:, ::-1] ** 2)
    # Far corners keep the nodes along a straight side from forming triangles without an area.
    triangles = Delaunay(np.concatenate([warped, [(-9, -9), (9, -9), (9, 9), (-9, 9)]])).simplices
    return triangles[(triangles < len(nodes)).all(axis=1)]
