"""The forces under a rigid plate, against statics."""

import numpy as np
import pytest
import shapely
from pytest import approx

from anchorbim.errors import InputError
from anchorbim.mechanics import bearing as solver
from anchorbim.mechanics.contact_area import ContactArea
from anchorbim.mechanics.edges import RowsWanted
from anchorbim.mechanics.flexible_plate.model import FlexiblePlate
from anchorbim.mechanics.flexible_plate.springs import Springs
from anchorbim.mechanics.geometry import Geometry
from anchorbim.mechanics.loaded_area import LoadedAreas
from anchorbim.records.case import Case
from tests.design.cases import SQUARE, case, rectangle
from tests.mechanics.figures import SHIFT, placed, placed_face, turned

A_S = 84.3
ELL = [[-100, -100], [200, -100], [200, 40], [60, 40], [60, 160], [-100, 160]]
THREE = [[-60, -60], [160, -50], [-40, 120]]
FREE = {"stand_off": 10}


def geometry(*args, **kwargs):
    return Geometry(Case.model_validate(case(*args, **kwargs)))


def forces(*args, **kwargs):
    return geometry(*args, **kwargs).forces(A_S)


def fibres(outline):
    """The centres of squares of 2 × 2 mm that fill the outline."""
    points = np.mgrid[-99:200:2, -99:200:2].reshape(2, -1).T
    return placed(points[shapely.contains_xy(shapely.Polygon(outline), *points.T)])


@pytest.mark.parametrize(("n", "mx", "my"), [(20, 3, -2), (-40, -6, 5), (0.3, 0.02, 0.06), (-90, 0.5, 0.2)])
def test_anchors_and_concrete_strain_in_one_plane_and_balance_the_load(n, mx, my):
    anchors, at, cells = placed(THREE), placed([15, -25]), fibres(ELL)
    load = {"n": n, "mx": mx, "my": my, "at": at.tolist()}
    found = forces(anchors.tolist(), load, plate={"outline": placed(ELL).tolist()})

    def stress(points):
        return found.stress[0, 0] + (points - anchors.mean(axis=0)) @ found.stress[0, 1:]

    pull, push = found.axial[0], np.maximum(-stress(cells), 0) * 4
    assert pull == approx(np.maximum(stress(anchors), 0) * 210 / 30 * A_S)
    assert (pull.sum() - n, found.compression[0]) == approx((push.sum(), push.sum()), rel=3e-3)
    assert pull @ (anchors - at) - push @ (cells - at) == approx((-1000 * my, 1000 * mx), rel=5e-3)
    lever = np.hypot(*(pull @ anchors / pull.sum() - push @ cells / push.sum())) if pull.any() else 0
    assert found.lever[0] == approx(lever, rel=1e-3)
    bearing = found.bearing(0)
    zone = shapely.union_all([shapely.Polygon(region.outline) for region in bearing.zone])
    assert (shapely.contains_xy(zone, *cells.T) == (push > 0)).mean() > 0.999
    assert zone.area == approx(4 * (push > 0).sum(), rel=5e-3)
    assert (bearing.force, bearing.peak_stress) == approx((found.compression[0], -1000 * stress(placed(ELL)).min()))


@pytest.mark.parametrize("anchors", [[[-90, -90]], [[-60, -60], [190, -60]], THREE])
@pytest.mark.parametrize("stress_area", [8, 2000])
def test_the_solver_finds_the_equilibrium_for_loads_in_every_direction(anchors, stress_area):
    loads = np.random.default_rng(0).normal(size=(60, 3)) * (1, 100, 100)
    area = ContactArea(ELL)
    found = solver.solve(np.array(anchors, dtype=float), stress_area, area, 30_000, loads)
    total = found.tension @ np.insert(anchors, 0, 1, axis=1)
    for index, stress in enumerate(found.stress):
        pressed = np.array(area.pressed_moments(*stress))[[[0, 1, 2], [1, 3, 4], [2, 4, 5]]] @ stress
        assert pressed[1:] == approx(pressed[0] * found.pressed_at[index])
        total[index] += pressed
    assert found.converged.all()
    assert np.allclose(total, loads, rtol=1e-5, atol=1e-4)


@pytest.mark.parametrize("size", [1e-3, 1e5])
def test_what_counts_as_no_force_is_a_millionth_of_the_load_whatever_its_size(size):
    def pulled(n, share, **options):
        """The first two anchors take this share of the load each."""
        return forces(SQUARE, {"n": n * size, "at": (0, 75 - 300 * share)}, **options)

    for n in (1, -1):
        assert pulled(n, 1.2e-6, plate=FREE).axial[0, 0] == 0
        assert pulled(n, 1.8e-6, plate=FREE).axial[0, 0] == approx(1.8e-6 * n * size, rel=1e-3, abs=0)
        assert [pulled(n, share, top={"plate": None}).solved[0] for share in (-4e-7, -6e-7)] == [True, False]


def test_two_anchors_in_one_place_are_named():
    with pytest.raises(InputError, match=r"anchors\[1\] and anchors\[2\]"):
        geometry([[90, 0], [0, 0], [0, 0.9]])


def test_each_reach_gets_the_rows_of_its_own_edges():
    found = geometry([[0, -50], [0, 50], [-400, -50]], outline=rectangle(-9e3, -9e3, 200, 350))
    assert [len(found.rows(within, RowsWanted())) for within in (200, 200.5, 300, 301)] == [0, 1, 1, 2]
    assert found.edge_distances == approx([200, 200, 400])


def test_an_evenly_pressed_plate_bears_all_over_and_a_lifted_one_nowhere():
    outline = placed([[-90, -50], [90, -50], [0, 100]])
    found = forces(
        placed([[0, 0]]).tolist(),
        [{"n": n, "at": SHIFT.tolist()} for n in (-27, 5)],
        plate={"outline": outline.tolist()},
    )
    assert sorted(map(list, found.bearing(0).zone[0].outline)) == sorted(outline.round(2).tolist())
    assert (found.bearing(0).peak_stress, found.compression) == (approx(2), approx([27, 0]))
    assert (found.bearing(1), found.lever.tolist()) == (None, [0, 0])


def test_a_plate_bears_on_each_piece_of_concrete_under_it():
    found = forces(SQUARE, {"n": -50}, openings=[rectangle(-25, -300, 25, 300)])
    assert found.bearing(0).peak_stress == approx(50_000 / (200 * 250))


@pytest.mark.parametrize("plate", [FREE, {"stand_off": 0.5}])
def test_anchors_alone_balance_all_six_loads_wherever_they_act(plate):
    anchors, at = placed(THREE), placed([15, -25])
    load = {"n": 7, "vx": 3, "vy": -5, "mx": 0.4, "my": 0.9, "mz": -0.6, "at": at.tolist()}
    found = forces(anchors.tolist(), load, plate=plate | {"outline": placed(ELL).tolist()})
    (x, y), n, (vx, vy) = (anchors - at).T, found.axial[0], found.shear[0].T
    assert (n.sum(), vx.sum(), vy.sum(), n @ y, -n @ x, vy @ x - vx @ y) == approx((7, 3, -5, 400, 900, -600))
    assert (found.compression[0], found.lever[0], found.bearing(0)) == (0, 0, None)


@pytest.mark.parametrize(("off", "solved"), [(0.48, True), (0.52, False), (-0.52, False)])
def test_a_load_within_half_a_millimetre_of_the_anchors_lies_on_them(off, solved):
    assert (not forces(load={"vx": 8, "at": (0, off)}).findings) == solved
    assert forces([[-75, 0], [75, 0]], {"n": -8, "at": (30, off)}, plate=FREE).solved == [solved]
    assert forces(load={"n": 8, "at": (0, off)}, plate=FREE).solved == [solved]
    assert (not forces(SQUARE, {"n": 8, "at": (0, off)}, top={"plate": None}).findings) == solved


@pytest.mark.parametrize(("off", "solved"), [(0.48, False), (0.52, True)])
def test_anchors_within_half_a_millimetre_of_a_line_carry_no_moment_about_it(off, solved):
    assert forces([[-90, off], [-30, -off], [30, -off], [90, off]], {"mx": 1}, plate=FREE).solved == [solved]


def test_without_a_plate_a_load_is_solved_only_if_all_anchors_pull_or_all_push():
    loads = [{"n": n, "at": (0, y)} for n, y in ((0.4, 70), (0.4, 80), (-0.4, 70), (-0.4, 80), (400, 75.01))]
    found = forces(SQUARE, loads, top={"plate": None})
    assert found.solved.tolist() == [True, False, True, False, False]
    assert found.axial[[0, 2]] == approx(np.array([[1, 1, 29, 29], [0, 0, 0, 0]]) / 150)
    named = {each.severity: each.message.partition("(load ")[2].partition(")")[0] for each in found.findings}
    assert named == {"review": "LC1", "unchecked": "LC2, LC4, LC5"}


def test_forces_are_borrowed_only_from_a_plate_that_bears_on_the_same_area():
    load = {"n": 10, "vx": 4, "mx": 3}
    double = {key: 2 * value for key, value in load.items()}
    lender, same, cut = geometry(SQUARE, load), geometry(SQUARE, double), geometry(SQUARE, double, edges={"y_min": -90})
    assert (same.borrow_forces(lender, 2, A_S), cut.borrow_forces(lender, 2, A_S)) == (True, False)
    borrowed, solved = same.forces(157), forces_with(double, 157)
    for name in ("axial", "shear", "compression", "lever", "stress"):
        assert getattr(borrowed, name) == approx(getattr(solved, name))


@pytest.mark.parametrize(("factor", "thickness", "borrowed"), [(1, 20, True), (2, 20, False), (1, 21, False)])
def test_a_flexible_plate_lends_its_forces_only_to_a_like_plate_under_the_same_loads(factor, thickness, borrowed):
    top, model = {"attachment": {"section": "SHS 80x5"}}, FlexiblePlate(12, Springs(150, 250))
    lender, found = geometry(SQUARE, top=top), geometry(SQUARE, plate={"thickness": thickness}, top=top)
    assert found.borrow_forces(lender, factor, A_S)
    assert (found.forces(A_S, model).bending is lender.forces(A_S, model).bending) == borrowed


def forces_with(load, stress_area):
    return geometry(SQUARE, load).forces(stress_area)


PLATE = rectangle(-150, -100, 150, 100)


def loaded(*points, outline=PLATE):
    """The loaded areas of a plate that is pressed at each of the points. Its anchor is too thin to matter."""
    loads = [{"n": -100, "at": placed(point).tolist()} for point in points]
    found = geometry(placed([[-20, 10]]).tolist(), loads, plate={"outline": placed(outline).tolist()}).forces(1e-4)
    return LoadedAreas(found, np.arange(len(points)))


def test_the_loaded_area_is_centred_on_the_load():
    found = loaded((0, 0), (30, 0), (90, 0), (0, -60), (110, 70))
    assert found.area == approx([300 * 200, 240 * 200, 120 * 200, 300 * 80, 120 * 90 / 2], rel=1e-4)
    assert found.longer_side() == approx([300, 240, 200, 300, 120], rel=1e-4)


def test_a_load_towards_a_corner_presses_on_a_triangle():
    assert loaded((76, 51), (130, 80)).area == approx([4.5 * 74 * 49, 4.5 * 20 * 20], rel=1e-4)


def test_a_load_towards_the_base_of_a_triangle_presses_on_a_trapezium():
    # The trapezium from y = 0 to 90 has sides of 240 and 120, so its centroid lies at y = 40.
    assert loaded((0, 40), outline=[[-120, 0], [120, 0], [0, 180]]).area == approx(180 * 90, rel=1e-4)


@pytest.mark.parametrize(
    ("outline", "openings", "scales"),
    [
        (rectangle(-5e3, -5e3, 5e3, 5e3), [], [3, 3]),
        (rectangle(-5e3, -5e3, 210, 5e3), [], [1.4, 2]),
        (rectangle(-420, -5e3, 5e3, 5e3), [], [2.8, 3]),
        (rectangle(-5e3, -5e3, 5e3, 100), [], [1, 1]),
        (rectangle(-5e3, -5e3, 5e3, 5e3), [[[80, 250], [300, 900], [-200, 900]]], [2.5, 2.5]),
        (rectangle(-5e3, -5e3, 5e3, 5e3), [[[-20, 20], [-25, 30], [-600, 20]]], [1, 110 / 60]),
    ],
)
def test_a_loaded_area_is_enlarged_about_its_centre_until_it_meets_an_edge(outline, openings, scales):
    assert loaded((0, 0), (90, 0)).scale_within(placed_face(outline, openings), 3) == approx(scales, rel=1e-4)


@pytest.mark.parametrize(("x", "scales"), [(100, [1, 1]), (210, [1.4, 2]), (-240, [1.6, 3])])
def test_a_loaded_area_is_enlarged_until_it_meets_a_line(x, scales):
    found = loaded((0, 0), (90, 0)).scale_before(placed([x, 33]), turned([np.sign(x), 0]), 3)
    assert found == approx(scales, rel=1e-4)
