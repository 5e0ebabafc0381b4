"""The bending moments that are held against the plate's plastic moment.

Elastic moments grow without limit at the corner of a wall, where real steel yields and passes them on. So they are
averaged along the walls' faces. Further out, as under the nuts, each node counts by itself.
"""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Floats, Indices, first_largest
from anchorbim.mechanics.flexible_plate.structure import Structure

_SAMPLES_IN_WIDTH = 7  # odd, so that each width has a middle
_OFF_SIDE = 0.5  # mm; a wall's face that is flush with the plate's side has no plate to bend
_LOADS_AT_ONCE = 25  # the arrays for more outgrow the processor's cache


def von_mises(moments: Floats) -> Floats:
    """The equivalent moment. The last axis but one holds m_x, m_y and m_xy."""
    m_x, m_y, m_xy = moments[..., 0, :], moments[..., 1, :], moments[..., 2, :]
    return np.sqrt(m_x**2 + m_y**2 - m_x * m_y + 3 * m_xy**2)


def at_nodes(structure: Structure, forces: Floats) -> Floats:
    """For a picture: the mean of the equivalent moments in the triangles around each node, under one load."""
    nodes, areas = structure.plate.mesh.triangles.ravel(), structure.plate.elements.areas.repeat(3)
    moments = von_mises(structure.corner_moments(forces[None])).ravel()
    return np.bincount(nodes, areas * moments) / np.bincount(nodes, areas)


class _Means(NamedTuple):
    """Each is taken over some rows of an array. A weight of zero fills up those that have fewer."""

    rows: Indices
    weights: Floats

    def of(self, moments: Floats) -> Floats:
        """The last two axes hold the three components, and the loads."""
        loads = moments.shape[-1]
        taken = moments.reshape(-1, 3 * loads).take(self.rows, axis=0)
        return ((self.weights / self.weights.sum(axis=1, keepdims=True))[:, None] @ taken).reshape(-1, 3, loads)


class AveragedMoments:
    """`faces` is the area of the walls with their welds. A moment is spread over `width` mm along them."""

    def __init__(self, structure: Structure, faces: BaseGeometry, width: float) -> None:
        self._structure, plate = structure, structure.plate
        points, normals, beside = _samples(faces, width / _SAMPLES_IN_WIDTH)
        has_plate = shapely.contains_xy(plate.layout.steel, points + _OFF_SIDE * normals)
        points, normals, beside = points[has_plate], normals[has_plate], beside[has_plate]
        self._triangles, coordinates = plate.locate(points)
        self._to_samples = (coordinates[:, None, :, None] * _to_face_axes(normals)[:, :, None]).reshape(-1, 3, 9)
        self._along_faces = _Means((has_plate.cumsum() - 1)[beside], has_plate[beside].astype(float))

        nodes = plate.mesh.nodes
        far = np.flatnonzero(~shapely.dwithin(faces, shapely.points(nodes), width / 2))
        self._around_nodes = _around(far, plate.mesh.triangles, plate.elements.areas)
        self._places = np.concatenate([points, nodes[far]])

    def largest(self, forces: Floats) -> tuple[Floats, Floats]:
        """For each row of forces at the supports: the largest moment in N·mm/mm, and the point where it acts."""
        largest, places = np.zeros(len(forces)), np.zeros((len(forces), 2))
        for first in range(0, len(forces) if len(self._places) else 0, _LOADS_AT_ONCE):  # the walls may cover the plate
            rows = slice(first, first + _LOADS_AT_ONCE)
            moments = self._averaged(forces[rows])
            largest[rows] = moments.max(axis=0)
            places[rows] = self._places[first_largest(moments, axis=0)]
        return largest, places

    def _averaged(self, forces: Floats) -> Floats:
        corners = self._structure.corner_moments(forces)
        sampled = self._to_samples @ corners.take(self._triangles, axis=0).reshape(-1, 9, len(forces))
        along_faces, around_nodes = self._along_faces.of(sampled), self._around_nodes.of(corners)
        # A yield line along a face has the plain plastic moment, though von Mises would allow 15 % more.
        return np.concatenate([np.maximum(von_mises(along_faces), np.abs(along_faces[:, 0])), von_mises(around_nodes)])


def _around(nodes: Indices, triangles: Indices, areas: Floats) -> _Means:
    """Over the triangles' corners at each of these nodes, by their areas."""
    by_node, counts = triangles.ravel().argsort(), np.bincount(triangles.ravel())
    steps = np.arange(counts.max())
    corners = by_node.take((counts.cumsum() - counts)[nodes, None] + steps, mode="clip")
    return _Means(corners, areas[corners // 3] * (steps < counts[nodes, None]))


def _samples(faces: BaseGeometry, spacing: float) -> tuple[Floats, Floats, Indices]:
    """Evenly spaced points around the walls, the outward normal of each, and the points that each is averaged with."""
    points, normals, beside = [], [], []
    count = 0
    for ring in shapes.rings(faces):
        sides = ring[1:] - ring[:-1]
        lengths = shapes.length(sides)
        ends = np.cumsum(lengths)
        number = max(_SAMPLES_IN_WIDTH, round(ends[-1] / spacing))
        along = (np.arange(number) + 0.5) * ends[-1] / number
        side = np.searchsorted(ends, along)
        tangents = sides[side] / lengths[side, None]
        points.append(ring[side + 1] - (ends[side] - along)[:, None] * tangents)
        normals.append(-shapes.to_left(tangents))
        beside.append(count + (np.arange(number)[:, None] + range(_SAMPLES_IN_WIDTH) - _SAMPLES_IN_WIDTH // 2) % number)
        count += number
    return np.concatenate(points), np.concatenate(normals), np.concatenate(beside)


def _to_face_axes(normals: Floats) -> Floats:
    """The matrices that turn (m_x, m_y, m_xy) into the moments across each face, along it, and the twisting one."""
    cos, sin = normals.T
    rows = [[cos**2, sin**2, 2 * cos * sin], [sin**2, cos**2, -2 * cos * sin], [-cos * sin, cos * sin, cos**2 - sin**2]]
    return np.array(rows).transpose(2, 0, 1)
