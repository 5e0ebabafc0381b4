"""How much steel a plate has around each anchor's hole, in any direction."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.contact_area import ContactArea, side_planes
from anchorbim.mechanics.shapes import length
from anchorbim.records.case import Plate

_FAR = 1e9  # mm
_NEAREST = 16  # edges or holes for each anchor; further ones are hidden behind these
_AT_THE_END = 1e-9  # of a side's length


class HoleRoom:
    """`edges` and `holes` have a row for each anchor, with the vectors to the nearest edges and other anchors."""

    def __init__(self, plate: Plate, anchors: Floats) -> None:
        outline = ContactArea.outlined(plate.outline)
        sides = np.array(side_planes(outline.hull))
        self._outward = sides[:, 1:]
        self._inside = np.maximum(-sides[:, 0] - anchors @ self._outward.T, 1 / _FAR)
        if outline.is_rectangle and not plate.openings:
            self.edges: Floats = self._inside[:, :, None] * self._outward
        else:
            self.edges = _to_edges_and_openings(plate, anchors)
        apart = anchors - anchors[:, None]
        apart[np.diag_indices(len(anchors))] = _FAR
        self.holes = _nearest(apart) if len(anchors) > _NEAREST else apart

    def to_outline(self, directions: Floats) -> Floats:
        """How far a ray from each anchor runs within the plate's hull, in mm. The last axes are anchor and (x, y)."""
        return 1 / np.maximum((directions @ self._outward.T / self._inside).max(axis=-1), 1 / _FAR)


def toward(vectors: Floats, directions: Floats, far_ahead: Floats, far_aside: Floats) -> tuple[Floats, Floats]:
    """For each anchor's direction, the distances in mm to what lies ahead, and to what lies at either side.

    Within 45° of straight ahead, or of the side, a distance counts as it is. Over the next 45° it fades to the one
    that is far enough not to matter, so that nothing jumps as the direction turns.
    """
    distances = length(vectors)
    if not (near := (distances < far_ahead[:, None]).any(axis=0)).any():
        return far_ahead, far_aside
    # What lies near runs along the first axis, where numpy finds the largest quickest.
    distances = distances.T[near][:, None]
    x, y = (vectors.T[:, near] / np.maximum(distances[:, 0], 1 / _FAR))[:, :, None]
    every = directions.reshape(-1, len(vectors), 2)
    cos = x * every[:, :, 0] + y * every[:, :, 1]

    def least(far: Floats, squared: Floats) -> Floats:
        nearer = (np.minimum(2 * squared, 1) * np.maximum(far - distances, 0)).max(axis=0)
        return (far - nearer).reshape(directions.shape[:-1])

    return least(far_ahead, np.maximum(cos, 0) ** 2), least(far_aside, 1 - cos**2)


def _to_edges_and_openings(plate: Plate, anchors: Floats) -> Floats:
    outline = shapes.polygon(plate.outline, "plate.outline")
    steel, hull = shapes.without(outline, plate.openings, "plate.openings"), outline.convex_hull
    edges = _to_edges(steel, anchors)
    # An anchor's own slot is no edge.
    for index in np.flatnonzero(~shapely.contains_xy(steel, anchors[:, 0], anchors[:, 1])).tolist():
        point = shapely.Point(anchors[index])
        others = [void for void in shapes.polygons(hull - steel) if not void.intersects(point)]
        filled = shapely.difference(hull, shapely.union_all(others), grid_size=shapes.GRID) if others else hull
        edges[index] = _to_edges(filled, anchors[index, None])[0]
    return edges


def _to_edges(steel: BaseGeometry, anchors: Floats) -> Floats:
    """To the points of the steel's boundary that are nearer than the boundary on both sides of them."""
    found = [np.full((len(anchors), _NEAREST, 2), _FAR)]
    for ring in shapes.rings(steel):
        sides = np.diff(ring, axis=0)
        starts, sides = ring[:-1][sides.any(axis=1)], sides[sides.any(axis=1)]
        foot = ((anchors[:, None] - starts) * sides).sum(axis=2) / (sides**2).sum(axis=1)
        is_nearest = (foot < 1) & ((foot > 0) | (np.roll(foot, 1, axis=1) >= 1 - _AT_THE_END))
        vectors = starts + np.clip(foot, 0, 1)[:, :, None] * sides - anchors[:, None]
        found.append(np.where(is_nearest[:, :, None], vectors, _FAR))
    return _nearest(np.concatenate(found, axis=1))


def _nearest(vectors: Floats) -> Floats:
    return np.take_along_axis(vectors, length(vectors).argsort(axis=1)[:, :_NEAREST, None], axis=1)
