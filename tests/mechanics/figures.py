"""Small figures for the mechanics. Most lie off the origin and askew, so that no wrong sign can cancel out."""

import math

import numpy as np

from anchorbim.mechanics.face import Face
from anchorbim.mechanics.sight import hiding_edges, seen_pieces
from anchorbim.records.case import Concrete

ANGLE, SHIFT = math.radians(25), np.array([1300.0, -700.0])


def turned(vectors):
    cos, sin = math.cos(ANGLE), math.sin(ANGLE)
    return np.array(vectors, dtype=float) @ [[cos, sin], [-sin, cos]]


def placed(points):
    return turned(points) + SHIFT


def face(anchors=((0, 0),), **concrete):
    return Face(Concrete(strength="C25/30", thickness=200, **concrete), np.array(anchors, dtype=float))


def placed_face(outline, openings=(), anchors=((0, 0),)):
    return face(placed(anchors), outline=placed(outline).tolist(), openings=[placed(o).tolist() for o in openings])


def visible(found, x, y, half):
    """What a point sees, within a square at least."""
    point, radius = np.array([[x, y]], dtype=float), half * math.sqrt(2)
    return seen_pieces(found, point, hiding_edges(found, point, np.array([radius])), radius).visible(0)
