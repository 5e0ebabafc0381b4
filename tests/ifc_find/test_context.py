"""The building as a picture, against the construction of its model."""

import base64

import numpy as np
import pytest

from anchorbim.ifc.building import read_building
from anchorbim.ifc.geometry.profile import Profile
from anchorbim.ifc.geometry.shapes import Prism
from anchorbim.ifc.geometry.solid import Solid, box
from anchorbim.ifc.geometry.triangles import surface_of, with_openings
from anchorbim.ifc.step.source import open_model
from anchorbim.reports.view3d import building_view
from tests.pipeline.scene import Scene

FAR = 5e9  # mm, as on a map


def area(surface):
    a, b, c = surface.points[surface.triangles].transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def test_faces_are_covered_once_and_only_sharp_edges_get_a_line():
    dart = Prism(Profile([np.array([(0.0, 0), (400, 300), (0, 600), (100, 300)])]), 10)
    assert area(surface_of(dart)) == pytest.approx(2 * 90000 + 10 * (1000 + 2 * np.hypot(100, 300)))
    wall = box((0, 0, 0), (4000, 200, 3000)).less([box((1000, -50, 1000), (2000, 250, 2000))])
    surface = with_openings(wall)
    assert area(surface) == pytest.approx(2 * 11e6 + 200 * 18000)
    assert [*surface.points.min(axis=0), *surface.points.max(axis=0)] == pytest.approx([0, 0, 0, 4000, 200, 3000])
    assert len(surface.lines) == 24
    angles = np.radians(np.arange(0, 360, 10))
    pile = Prism(Profile([300 * np.column_stack((np.cos(angles), np.sin(angles)))]), 5000)
    rims = surface_of(pile)
    assert not np.ptp(rims.points[rims.lines][:, :, 2], axis=1).any()
    assert with_openings(Solid(pile)) is None


def test_far_apart_models_keep_their_precision_and_the_budget_holds(tmp_path):
    near = Scene(slabs=((-1000, 1000),)).plate("A").save(tmp_path / "near.ifc")
    far = Scene(slabs=((FAR - 1000.5, FAR + 1000),)).plate("B", x=FAR).save(tmp_path / "far.ifc")
    building = read_building([open_model(tmp_path / path) for path in (near, far)])
    view = building_view(building.context())
    assert view["places"] == [("A", [0, 0, 0]), ("B", [FAR, 0, 0])]
    assert [part["name"] for part in view["parts"]] == ["concrete", "steel"]
    ends = [
        np.frombuffer(base64.b64decode(mesh["points"]), "<f4").astype(float)[::3] + mesh["origin"][0]
        for mesh in view["parts"][0]["meshes"]
    ]
    assert sorted([each.min(), each.max()] for each in ends) == [[-1000, 1000], [FAR - 1000.5, FAR + 1000]]
    assert view["note"] == ""

    frugal = building.context(triangles=72)
    assert sum(len(mesh.triangles) for mesh in frugal.meshes) <= 72
    assert frugal.left_out and len(frugal.places) == 2
    assert f"Small bodies left out: {frugal.left_out}." in building_view(frugal)["note"]
