"""A rigid plate on elastic anchors that only pull and concrete that only pushes (EN 1992-4, 6.2.1).

The strain is a plane. Its energy is convex, so Newton steps that must lower it find the one solution. Each anchor
counts as the area of concrete that is as stiff, so the unknown is the stress a + b x + c y in kN/mm².
A load is (N, ∫ x dN, ∫ y dN) in kN and kN·mm, about the origin of the anchors and the contact area.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.contact_area import ContactArea, Plane, Point

E_STEEL = 210_000.0
_TOLERANCE = 1e-8  # of the load
_EQUAL = 1 - 1e-10
_MAX_STEPS = 300


class Equilibrium(NamedTuple):
    tension: Floats  # for each load and anchor
    stress: Floats  # for each load (a, b, c): the concrete carries min(a + b x + c y, 0), in kN/mm²
    pressed_at: Floats  # for each load, where the compression acts
    converged: Flags


def solve(anchors: Floats, stress_area: float, contact: ContactArea, e_concrete: float, loads: Floats) -> Equilibrium:
    plate, found = PlaneBearing(anchors.tolist(), stress_area, contact, e_concrete), list[float]()
    for load in loads.tolist():
        found += plate.under(*load)
    table = np.array(found).reshape(-1, 7)
    stress = table[:, :3]
    tension = np.maximum(stress[:, :1] + stress[:, 1:] @ anchors.T, 0) * plate.anchor_area
    # Anchors that differ only by rounding are made equal, so that reports name the first of them.
    largest = tension.max(axis=1, keepdims=True)
    return Equilibrium(np.where(tension > _EQUAL * largest, largest, tension), stress, table[:, 4:6], table[:, 6] > 0)


class PlaneBearing:
    def __init__(self, anchors: Sequence[Point], stress_area: float, contact: ContactArea, e_concrete: float) -> None:
        self.contact = contact
        self.anchor_area = area = stress_area * E_STEEL / e_concrete
        self._anchors = [(x, y, area * x, area * y, area * x * x, area * x * y, area * y * y) for x, y in anchors]
        self._size = math.sqrt((contact.moments[3] + contact.moments[5]) / contact.area)
        # A pulled plate starts on a bed that pulls as the anchors do. A trace of that bed keeps each step solvable.
        self._bed = len(anchors) * area / contact.area
        of_anchors = len(anchors) * area, *map(sum, list(zip(*self._anchors, strict=True))[2:])
        self._first = [own + self._bed * bed for own, bed in zip(of_anchors, contact.moments, strict=True)]

    def under(self, n: float, mx: float, my: float) -> tuple[float, float, float, float, float, float, bool]:
        """The stress (a, b, c), the compression in kN and its place (x, y), and whether they converged.

        Where nothing presses, the place is the centroid of the contact area.
        """
        contact, anchors, anchor_area, size = self.contact, self._anchors, self.anchor_area, self._size
        w, wx, wy, wxx, wxy, wyy = contact.moments
        magnitude, lowest = math.hypot(n, mx / size, my / size) + 1e-30, math.inf
        # A plate that is pressed starts on the concrete alone, which is right at once if it bears all over.
        first = _stress(contact.moments if n < 0.0 else self._first, n, mx, my)
        a, b, c = from_a, from_b, from_c = step_a, step_b, step_c = first
        for _ in range(_MAX_STEPS):
            k, kx, ky, kxx, kxy, kyy = contact.pressed_moments(a, b, c)
            force, force_x, force_y = k * a + kx * b + ky * c, kx * a + kxx * b + kxy * c, ky * a + kxy * b + kyy * c
            left, left_x, left_y = n - force, mx - force_x, my - force_y
            for x, y, sx, sy, sxx, sxy, syy in anchors:
                if (stress := a + b * x + c * y) > 0.0:
                    left, left_x, left_y = left - anchor_area * stress, left_x - sx * stress, left_y - sy * stress
                    k, kx, ky = k + anchor_area, kx + sx, ky + sy
                    kxx, kxy, kyy = kxx + sxx, kxy + sxy, kyy + syy
            if (error := math.hypot(left, left_x / size, left_y / size) / magnitude) < _TOLERANCE:
                break
            energy = -(n + left) * a - (mx + left_x) * b - (my + left_y) * c
            if energy <= lowest + 1e-11 * abs(energy):
                bed = self._bed * (1e-5 * error if error < 1.0 else 1e-5) + 1e-14
                stiffness = k + bed * w, kx + bed * wx, ky + bed * wy, kxx + bed * wxx, kxy + bed * wxy, kyy + bed * wyy
                step_a, step_b, step_c = _stress(stiffness, left, left_x, left_y)
                lowest, from_a, from_b, from_c = energy, a, b, c
            else:
                step_a, step_b, step_c = step_a / 4.0, step_b / 4.0, step_c / 4.0
            a, b, c = from_a + step_a, from_b + step_b, from_c + step_c
        if force < 0.0:
            return a, b, c, -force, force_x / force, force_y / force, error < _TOLERANCE
        return a, b, c, 0.0, wx / w, wy / w, error < _TOLERANCE


def _stress(section: Sequence[float], n: float, mx: float, my: float) -> Plane:
    """The plane of stress in a section with these moments of area, by way of its centroid."""
    area, first_x, first_y, xx, xy, yy = section
    x, y = first_x / area, first_y / area
    xx, xy, yy, mx, my = xx - x * first_x, xy - x * first_y, yy - y * first_y, mx - x * n, my - y * n
    determinant = xx * yy - xy * xy or math.nan
    b, c = (mx * yy - my * xy) / determinant, (my * xx - mx * xy) / determinant
    return n / area - b * x - c * y, b, c
