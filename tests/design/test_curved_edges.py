"""Of a curve's many rows, only those that can govern are worked out in full."""

import math

import numpy as np
import pytest
from pytest import approx

from anchorbim.codes.en1992_4 import edge
from anchorbim.codes.en1992_4.edition import RULES
from tests.design.cases import SQUARE, circle, situation


@pytest.mark.parametrize(
    ("anchors", "openings"), [(SQUARE, []), ([[-40, 10], [70, 30]], [circle(25, 24, 150, -90)])], ids=["four", "pair"]
)
def test_the_ranking_keeps_the_row_that_the_full_calculation_finds(monkeypatch, anchors, openings):
    random = np.random.default_rng(4)
    forces = random.normal(size=(60, 3)) * (5, 5, 0.6) * random.integers(2, size=(60, 3))
    loads = [{"name": str(index), "n": 1, "vx": vx, "vy": vy, "mz": mz} for index, (vx, vy, mz) in enumerate(forces)]
    oval = (np.array(circle(1, 70, 0.1, 0.05)) * (420, 260)).tolist()
    found = situation(anchors, loads, outline=oval, openings=openings, thickness=250)
    assert len(found.edges) > edge._MANY_ROWS
    ranked = edge.edge(RULES, found)
    monkeypatch.setattr(edge, "_MANY_ROWS", math.inf)
    full = edge.edge(RULES, found)
    assert (ranked.action, ranked.resistance) == (approx(full.action), approx(full.resistance))
    for load in (0, 1, 2, found.rows - 1):
        assert ranked.working_at(load).factors == approx(full.working_at(load).factors)
