"""Linear elastic elements of steel: triangles for the plate, and rectangles for the walls.

A node of the plate has a deflection w and two rotations, which are the slopes of w where shear does not deform it.
"""

from functools import cache
from math import perm

import numpy as np

from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.bearing import E_STEEL
from anchorbim.mechanics.shapes import to_left

POISSON = 0.3
_SHEAR_AREA = 5 / 6  # of a rectangular section
_PLANE_STRESS = E_STEEL / (1 - POISSON**2) * np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]])
_SHEAR_MODULUS = _PLANE_STRESS[2, 2]
_NEXT = [1, 2, 0]  # side k of a triangle runs from corner k to the next
_STARTS_AT, _ENDS_AT = np.eye(3), np.eye(3)[_NEXT]  # for each side and corner
_GAUSS_POINTS = np.full((3, 3), 1 / 6) + np.eye(3) / 2  # in area coordinates


class Triangles:
    """Discrete Kirchhoff-Mindlin triangles (Katili, 1993), which suit thin and thick plates alike.

    The rotation along each side has a quadratic part, which follows from the nine values at the corners. The last
    axis of every array counts the triangles, as numpy is slow along a short one.
    """

    def __init__(self, corners: Floats) -> None:
        """`corners` holds x and y of the three corners, which run anticlockwise."""
        sides = corners[:, _NEXT] - corners
        dx, dy = sides
        self.areas: Floats = (dx[0] * dy[1] - dy[0] * dx[1]) / 2
        self.gradients: Floats = np.array([-dy[_NEXT], dx[_NEXT]]) / (2 * self.areas)  # of the area coordinates
        self._lengths = np.hypot(dx, dy)
        tangents, next_gradients = sides / self._lengths, self.gradients[:, _NEXT]

        # For each side, its chord's slope less the mean rotation of its ends, from the three values of each corner.
        excess = np.empty((3, 3, 3, len(self.areas)))
        excess[:, :, 0] = (_ENDS_AT - _STARTS_AT)[:, :, None] / self._lengths[:, None]
        excess[:, :, 1], excess[:, :, 2] = (_ENDS_AT + _STARTS_AT)[:, :, None] * tangents[:, :, None] / -2
        self._excess = excess.reshape(3, 9, -1)

        linear = np.zeros((3, 3, 3, len(self.areas)))  # the curvatures from the corners' rotations
        linear[0, :, 1] = linear[2, :, 2] = self.gradients[0]
        linear[1, :, 2] = linear[2, :, 1] = self.gradients[1]
        self._linear = linear.reshape(3, 9, -1)

        # For each corner, the curvatures from the quadratic rotation 4 L_i L_j along each side from i to j.
        at_start, at_end = (4 * _curvatures(each, tangents) for each in (next_gradients, self.gradients))
        self._of_sides = _STARTS_AT.T[:, None, :, None] * at_start + _ENDS_AT.T[:, None, :, None] * at_end

        # For each Gauss point, the shear strains from a constant strain along each side: L_i ∇L_j - L_j ∇L_i.
        weights = _GAUSS_POINTS[:, None, :, None]
        strains = (weights * next_gradients - weights[:, :, _NEXT] * self.gradients).reshape(6, 3, -1)
        self._sheared = _inner(strains, strains) / 3

    def stiffness(self, thickness: float) -> Floats:
        """The energy of the mean curvature, of the curvature's change over the triangle, and of the shear."""
        quadratic, along_sides = self._quadratic(thickness)
        bending = _PLANE_STRESS * thickness**3 / 12
        of_sides = self._of_sides.sum(axis=0) / 3
        mean = self._linear + _inner(of_sides.swapaxes(0, 1), quadratic)
        change = self._of_sides - of_sides
        of_rotations = _inner(change.reshape(9, 3, -1), _times(bending, change).reshape(9, 3, -1)) / 12
        of_rotations += _SHEAR_AREA * _SHEAR_MODULUS * thickness * self._sheared * along_sides * along_sides[:, None]
        stresses = np.concatenate([_times(bending, mean), _inner(of_rotations, quadratic)])
        return _inner(np.concatenate([mean, quadratic]), stresses * self.areas)

    def corner_moments(self, thickness: float) -> Floats:
        """For each corner, the matrix that gives (m_x, m_y, m_xy) in N·mm/mm from the nine values."""
        curvatures = self._linear + np.einsum("cmst,svt->cmvt", self._of_sides, self._quadratic(thickness)[0])
        return _times(_PLANE_STRESS * thickness**3 / 12, curvatures)

    def _quadratic(self, thickness: float) -> tuple[Floats, Floats]:
        """For each side, its quadratic rotation from the nine values, and how far a unit of that shears it."""
        shear_share = _PLANE_STRESS[0, 0] / (_SHEAR_AREA * _SHEAR_MODULUS) * (thickness / self._lengths) ** 2
        return self._excess * (1.5 / (1 + shear_share))[:, None], 2 / 3 * shear_share * self._lengths


def _curvatures(gradients: Floats, tangents: Floats) -> Floats:
    """Those in x and y and the twist, where the rotation along `tangents` changes by `gradients`."""
    (g_x, g_y), (t_x, t_y) = gradients, tangents
    return np.array([g_x * t_x, g_y * t_y, g_x * t_y + g_y * t_x])


def _inner(first: Floats, second: Floats) -> Floats:
    """For each triangle, the transposed first matrix times the second."""
    return np.einsum("kit,kjt->ijt", first, second)


def _times(matrix: Floats, of_triangles: Floats) -> Floats:
    """One matrix times the matrices of each triangle."""
    return (matrix @ of_triangles.reshape(*of_triangles.shape[:-2], -1)).reshape(of_triangles.shape)


def wall_stiffness(directions: Floats, widths: Floats, heights: Floats, thicknesses: Floats) -> Floats:
    """Upright rectangles that stretch and bend. `directions` are unit vectors along them, in plan.

    The corners run from the foot of the start, along the foot and back along the top. Each has six values: w, the
    plate's two rotations, the shifts in x and y, and the rotation about z.
    """
    normals, count = to_left(directions), len(widths)
    stretching = np.zeros((count, 2, 6))  # the shifts along the wall and upwards
    stretching[:, 0, 3:5], stretching[:, 1, 0] = directions, 1
    bending = np.zeros((count, 3, 6))  # the shift across the wall, and its slopes times the sides
    bending[:, 0, 3:5], bending[:, 1, 5], bending[:, 2, 1:3] = normals, widths, -normals * heights[:, None]
    of_stretching, of_bending = _unit_rectangle()
    aspect, ones = heights / widths, np.ones(count)
    parts = (
        (stretching, np.column_stack([aspect, 1 / aspect, ones]) * thicknesses[:, None], of_stretching),
        (
            bending,
            np.column_stack([aspect**2, 1 / aspect**2, ones]) * (thicknesses**3 / 12 / (widths * heights))[:, None],
            of_bending,
        ),
    )
    stiffness = np.zeros((count, 24, 24))
    for at_corner, factors, unit in parts:
        size = at_corner.shape[1]
        to_local = np.zeros((count, 4, size, 4, 6))
        to_local[:, range(4), :, range(4)] = at_corner
        turned = to_local.reshape(count, 4 * size, 24)
        stiffness += turned.mT @ (factors @ unit.reshape(3, -1)).reshape(count, 4 * size, 4 * size) @ turned
    return stiffness


@cache
def _unit_rectangle() -> tuple[Floats, Floats]:
    """The stiffness of a unit square, split by how each part grows with a rectangle's aspect."""
    corners = np.array([(0.0, 0.0), (1, 0), (1, 1), (0, 1)])
    return _unit_stretching(corners), _unit_bending(corners)


def _unit_stretching(corners: Floats) -> Floats:
    """Constant strain, and pure bending in the plane. Unlike a bilinear element, it is exact for a tall, narrow one."""
    along, up = np.zeros((2, 3, 4, 2))
    along[0, :, 0] = along[2, :, 1] = corners[:, 0] - 0.5
    up[1, :, 1] = up[2, :, 0] = corners[:, 1] - 0.5
    parts = _by_aspect(along.reshape(3, 8), up.reshape(3, 8))
    for axis in (0, 1):
        mode = np.zeros((4, 2))
        mode[:, axis] = 1, -1, 1, -1
        parts[axis] += E_STEEL / 12 * np.outer(mode, mode)
    return parts


def _unit_bending(corners: Floats) -> Floats:
    """The twelve-term polynomial of Adini, Clough and Melosh."""
    powers = [(i, j) for i in range(4) for j in range(4) if i + j <= 3] + [(3, 1), (1, 3)]

    def derivative(point: Floats, orders: tuple[int, int]) -> Floats:
        (x, y), (m, n) = point.tolist(), orders
        return np.array([perm(i, m) * perm(j, n) * x ** max(i - m, 0) * y ** max(j - n, 0) for i, j in powers])

    shapes = np.linalg.inv([derivative(corner, orders) for corner in corners for orders in ((0, 0), (1, 0), (0, 1))])
    places, weights = np.sqrt(0.6) * np.array([-1, 0, 1]), (5 / 9, 8 / 9, 5 / 9)  # Gauss's rule
    parts = np.zeros((3, 12, 12))
    for i, j in np.ndindex(3, 3):
        point = (places[[i, j]] + 1) / 2
        along, up = np.zeros((2, 3, 12))
        along[0], up[1], twist = (derivative(point, orders) @ shapes for orders in ((2, 0), (0, 2), (1, 1)))
        at_point = _by_aspect(along, up)
        at_point[2] += 4 * _SHEAR_MODULUS * np.outer(twist, twist)
        parts += at_point * weights[i] * weights[j] / 4
    return parts


def _by_aspect(along: Floats, up: Floats) -> Floats:
    """The energy of two strains: of each by itself, and of the two together."""
    mixed = along.T @ _PLANE_STRESS @ up
    return np.array([along.T @ _PLANE_STRESS @ along, up.T @ _PLANE_STRESS @ up, mixed + mixed.T])
