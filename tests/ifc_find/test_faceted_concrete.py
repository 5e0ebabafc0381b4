"""Sloped and faceted concrete is measured from its faces. Upright lines through it must agree."""

import numpy as np
import pytest
import shapely

from anchorbim.errors import InputError
from anchorbim.ifc.geometry import facets
from anchorbim.ifc.geometry.boundary import _side_by_side
from anchorbim.ifc.geometry.mesh import EMPTY, Mesh
from anchorbim.ifc.geometry.placement import IDENTITY, Placement, unit
from anchorbim.ifc.geometry.shapes import Polyhedron
from anchorbim.ifc.geometry.solid import Slicer, Solid, box
from anchorbim.ifc.measure.thickness import _first_lacking
from anchorbim.ifc.measure.volume import ConcreteVolume

TILTED = Placement.facing(unit((0.01, 0.04, 1.0)))


def swept(profile, stations, chance=None):
    """Along x. With `chance`, each ring is moved a little."""
    shifts = chance.uniform(-8, 8, (len(stations), 2)) if chance else np.zeros((len(stations), 2))
    points = np.array([(x, *(shift + corner)) for x, shift in zip(stations, shifts, strict=True) for corner in profile])
    size, last = len(profile), len(points) - len(profile)
    loops = [list(range(size)), list(range(last, last + size))[::-1]]
    for a in range(last):
        b = a - a % size + (a + 1) % size
        loops += [(a, b + size, b), (a, a + size, b + size)]
    return Solid(Polyhedron(Mesh.of_loops(points, loops, range(len(loops)))))


def volume(*solids, frame=TILTED):
    return ConcreteVolume([Slicer(solid, frame) for solid in solids], None)


def unbroken(concrete, high=-80.0, low=-500.0):
    return concrete.unbroken(concrete.section(high).intersection(concrete.section(low)), high, low)


@pytest.mark.parametrize("seed", range(2))
def test_a_waisted_beam_with_a_void_keeps_only_what_is_concrete_all_the_way_down(seed):
    waisted = [(-400, 0), (400, 0), (300, -250), (400, -700), (-400, -700), (-350, -300)]
    beam = swept(waisted, np.linspace(-900, 900, 6), np.random.default_rng(seed))
    beam = beam.less([box((100, -100, -330), (300, 50, -200))])
    found, slicer = unbroken(volume(beam)), Slicer(beam, TILTED)
    for offset in (-0.05, 0.05):
        around = found.buffer(offset).boundary
        for x, y in shapely.get_coordinates(around.interpolate(np.linspace(0, 1, 150), normalized=True)).tolist():
            assert any(low <= -500 and high >= -80 for low, high in slicer.spans(x, y)) == (offset < 0)
    assert len(found.interiors) == 1


@pytest.mark.parametrize(("gap", "is_joint"), [(-30, True), (0, True), (1.5, True), (3, False)])
def test_a_sloped_joint_is_no_edge_but_a_gap_or_a_groove_in_it_is(gap, is_joint):
    top = swept([(-400, 0), (400, 0), (400, -300), (-400, -280)], (-900, 0, 900))
    under = swept([(-400, -280 - gap), (400, -300 - gap), (400, -700), (-400, -700)], (-900, 300, 900))
    groove = box((-1000, 100, -350), (1000, 200, -270))
    found = unbroken(volume(top.less([groove]), under.less([groove]), frame=IDENTITY))
    assert found.area == pytest.approx(1800 * 700 * is_joint, abs=1800 * 0.5)


def test_the_concrete_is_unbroken_down_to_the_highest_point_of_its_soffit_in_the_area():
    concrete = volume(swept([(-400, 0), (400, 0), (400, -300), (-400, -700)], (-900, 0, 900)), frame=IDENTITY)
    assert concrete.unbroken_down_to(shapely.box(-50, -100, 50, 200), -100, -600) == pytest.approx(-400)
    assert concrete.unbroken_down_to(shapely.box(-50, -390, 50, -300), -100, -600) == -600


def test_a_section_cut_down_to_a_window_is_the_same_within_it():
    chance = np.random.default_rng(0)
    trough = [(-400, 0), (-300, 0), (-250, -300), (250, -300), (300, 0), (400, 0), (350, -500), (-350, -500)]
    mesh = swept(trough, np.linspace(-4000, 4000, 41), chance).shape.mesh
    windows = [(x, y, x + 900, y + 700) for x, y in chance.uniform((-5000, -900), (4000, 300), (20, 2)).tolist()]
    for window, level in zip(windows, chance.uniform(-450, -50, 20), strict=True):
        near, whole = mesh.section(level, window), mesh.section(level)
        assert near.symmetric_difference(whole).intersection(shapely.box(*window)).area < 1e-6
        assert near.area < whole.area / 2


def test_a_hollow_face_hides_only_its_own_plan():
    """The face of an L must not stand for the rectangle around it."""
    corner = swept([(0, 0), (300, 0), (300, 100), (100, 100), (100, 300), (0, 300)], (-300, -200))
    upright = Placement((0.0, 0.0, 0.0), (0.0, 0.0, 1.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
    slab = box((-500, -500, -700), (500, 500, 0)).less([corner.placed(upright)])
    assert unbroken(volume(slab, frame=IDENTITY)).area == pytest.approx(1000**2 - 300**2 + 200**2, abs=1)


@pytest.mark.parametrize("limit", ["MOST_FACETS", "MOST_PLANES"])
def test_too_many_facets_are_refused(monkeypatch, limit):
    monkeypatch.setattr(facets, limit, 1)
    beam = swept([(-400, 0), (400, 0), (200, -250), (400, -700), (-400, -700)], (-900, 0, 900))
    with pytest.raises(InputError, match="coarser facets"):
        unbroken(volume(beam, box((-500, 0, -700), (500, 500, 0))))


def test_a_sloped_underside_is_found_alike_whether_or_not_its_face_is_known():
    random = np.random.default_rng(5)
    for underside, below_face in zip(random.uniform(-410, -400, 200), random.exponential(0.3, 200), strict=True):

        def lacking(level, underside=underside):
            return shapely.box(0, 0, 1, underside - level) if level < underside else None

        high, lost = _first_lacking(lacking, -390, -420, lacking(-420), underside + below_face)
        assert (high, lost) == _first_lacking(lacking, -390, -420, lacking(-420), 0)
        assert 0 <= high - underside <= 0.11


@pytest.mark.parametrize("further", [(), (20, 0, 21, 1), (3, 0, 4, 1), (2.5, 0.5, 3.5, 2), (3.2, 0.2, 3.4, 0.4)])
def test_plans_that_overlap_are_not_taken_to_lie_side_by_side(further):
    plans = np.array([shapely.box(x, 0, x + 1, 1) for x in range(20)] + [shapely.box(*further) if further else EMPTY])
    assert shapely.union_all(_side_by_side(plans)).equals(shapely.union_all(plans))
