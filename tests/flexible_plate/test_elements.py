"""Each element's energy in states whose energy is known from the theory of elasticity."""

import numpy as np
import pytest
import shapely
from pytest import approx

from anchorbim.mechanics.flexible_plate.elements import Triangles, wall_stiffness
from anchorbim.mechanics.flexible_plate.moments import _samples, _to_face_axes, von_mises

E, NU, T = 210_000, 0.3, 12
D = E * T**3 / 12 / (1 - NU**2)
CORNERS = np.array([(3.0, -2), (40, 9), (11, 33)])
AREA = (37 * 35 - 11 * 8) / 2


def bending_energy(w_xx, w_yy, w_xy):
    return D / 2 * (w_xx**2 + w_yy**2 + 2 * NU * w_xx * w_yy + 2 * (1 - NU) * w_xy**2)


@pytest.mark.parametrize(("w_xx", "w_yy", "w_xy"), [(0, 0, 0), (1, 0, 0), (0, 0, 1), (2, -3, 0.5)])
def test_a_triangle_is_exact_under_constant_moments(w_xx, w_yy, w_xy):
    x, y = CORNERS.T
    w = w_xx * x**2 / 2 + w_yy * y**2 / 2 + w_xy * x * y + 5 + 2 * x - y
    values = np.column_stack([w, w_xx * x + w_xy * y + 2, w_yy * y + w_xy * x - 1]).ravel()
    element = Triangles(CORNERS.T[:, :, None])
    assert values @ element.stiffness(T)[..., 0] @ values / 2 == approx(AREA * bending_energy(w_xx, w_yy, w_xy), abs=1)
    moments = D * np.array([w_xx + NU * w_yy, w_yy + NU * w_xx, (1 - NU) * w_xy])
    assert element.corner_moments(T)[..., 0] @ values == approx(np.array([moments] * 3), abs=1)


def test_a_small_triangle_of_a_thick_plate_deforms_in_shear():
    values = np.column_stack([CORNERS @ (0.3, 0.4), np.zeros((3, 2))]).ravel()
    energy = values @ Triangles(CORNERS.T[:, :, None]).stiffness(3000)[..., 0] @ values / 2
    assert energy == approx(AREA * 5 / 6 * E / 2.6 * 3000 * 0.5**2 / 2, rel=1e-3)


WIDTH, HEIGHT, ALONG, ACROSS = 30, 70, np.array([0.6, 0.8]), np.array([-0.8, 0.6])
S, Z = np.array([0, WIDTH, WIDTH, 0.0]), np.array([0, 0, HEIGHT, HEIGHT * 1.0])


def wall_energy(along=0 * S, up=0 * S, across=0 * S, across_s=0 * S, across_z=0 * S):
    shifts = along[:, None] * ALONG + across[:, None] * ACROSS
    values = np.column_stack([up, -across_z[:, None] * ACROSS, shifts, across_s]).ravel()
    stiffness = wall_stiffness(ALONG[None], np.array([WIDTH]), np.array([HEIGHT]), np.array([T]))[0]
    return values @ stiffness @ values / 2 / (WIDTH * HEIGHT)


def test_a_wall_stretches_shears_and_bends_in_its_plane():
    assert wall_energy(up=Z, along=-NU * S) == approx(E * T / 2)
    assert wall_energy(along=Z, up=S) == approx(E / 2.6 * T * 2**2 / 2)
    assert wall_energy(along=Z, up=-S) == approx(0, abs=1e-6)
    bent = (S - WIDTH / 2) * (Z - HEIGHT / 2)
    assert wall_energy(up=bent) == approx(E * T * WIDTH**2 / 12 / 2)
    assert wall_energy(along=bent) == approx(E * T * HEIGHT**2 / 12 / 2)


@pytest.mark.parametrize(("v_ss", "v_zz", "v_sz"), [(0, 0, 0), (1, 0, 0), (0, 1, 0), (2, -3, 0.5)])
def test_a_wall_is_exact_under_constant_moments(v_ss, v_zz, v_sz):
    across = v_ss * S**2 / 2 + v_zz * Z**2 / 2 + v_sz * S * Z + 3 * S - 2 * Z
    energy = wall_energy(across=across, across_s=v_ss * S + v_sz * Z + 3, across_z=v_zz * Z + v_sz * S - 2)
    assert energy == approx(bending_energy(v_ss, v_zz, v_sz), abs=1e-3)


def test_a_wall_is_exact_under_a_moment_that_grows_with_the_height():
    assert wall_energy(across=Z**3 / 6, across_z=Z**2 / 2) == approx(D / 2 * HEIGHT**2 / 3)


def test_a_triangles_moments_turn_with_it():
    """Moments that vary over the triangle have the same invariants in any axes."""
    turn, values = np.array([[0.6, 0.8], [-0.8, 0.6]]), np.random.default_rng(0).normal(size=(3, 3))
    turned = np.column_stack([values[:, 0], values[:, 1:] @ turn])
    before, after = (
        Triangles(corners.T[:, :, None]).corner_moments(T)[..., 0] @ each.ravel()
        for corners, each in ((CORNERS, values), (CORNERS @ turn, turned))
    )
    assert von_mises(after.T) == approx(von_mises(before.T))


@pytest.mark.parametrize("angle", [0, 0.5, 2])
def test_moments_are_turned_into_the_axes_of_a_face(angle):
    across, along = np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
    tensor = np.array([[3, 5], [5, -2]])
    expected = across @ tensor @ across, along @ tensor @ along, across @ tensor @ along
    assert _to_face_axes(across[None])[0] @ (3, -2, 5) == approx(expected)


def test_the_faces_are_sampled_evenly_all_around():
    points, normals, _ = _samples(shapely.box(0, 0, 40, 20), 5)
    assert len(points) == 120 / 5 and points.mean(axis=0) == approx((20, 10))
    assert not shapely.intersects_xy(shapely.box(0, 0, 40, 20), points + normals).any()
