"""The outline of an attachment's walls, grown by any distance with square corners, without a call to shapely."""

import math
from functools import lru_cache

import numpy as np
import shapely

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.contact_area import ContactArea, Point
from anchorbim.mechanics.footprint import SQUARE_CORNER, loaded_footprint
from anchorbim.records.attachment import Attachment

_FARTHEST = 1e4  # mm
_SHORT_OF = 0.999  # of the distance at which a side shrinks to nothing


class GrownWalls:
    """Each corner moves along its mitre. That holds `up_to` a distance at which a side vanishes or two parts meet."""

    def __init__(self, attachment: Attachment) -> None:
        self.steel = loaded_footprint(attachment)
        self.hull: list[Point] = shapes.rings(self.steel.convex_hull)[0][:-1].tolist()
        self.up_to = _FARTHEST if isinstance(self.steel, shapely.Polygon) else 0.0
        self._rings: list[tuple[float, list[list[float]]]] = []  # the distance at which it closes, and its corners
        for ring in shapes.rings(self.steel):
            mitres, keeps_shape = _mitres(ring)
            hole = ContactArea(ring[:0:-1].tolist())
            closes_at = math.inf
            if len(hole.corners) == 4 and hole.is_rectangle:
                closes_at = keeps_shape
            else:
                self.up_to = min(self.up_to, _SHORT_OF * keeps_shape)
            self._rings.append((closes_at, np.hstack([ring[:-1], mitres]).tolist()))
        # While no side vanishes, parts that have met overlap more and more. So one look shows whether any have.
        outline, *holes = self.rings(self.up_to)
        if not shapely.Polygon(outline, holes).is_valid:
            self.up_to = 0.0

    def rings(self, beyond: float, x0: float = 0.0, y0: float = 0.0) -> list[list[Point]]:
        """Measured from (x0, y0), with the material on their left."""
        return [
            [(x + beyond * dx - x0, y + beyond * dy - y0) for x, y, dx, dy in corners]
            for closes_at, corners in self._rings
            if beyond < closes_at
        ]


def _mitres(ring: Floats) -> tuple[Floats, float]:
    """How far each corner moves for each mm of growth, and the growth up to which the ring keeps its corners."""
    lengths = shapes.length(sides := np.diff(ring, axis=0))
    along = sides / lengths[:, None]
    before = np.roll(along, 1, axis=0)
    mitres = -shapes.to_left(along + before) / np.maximum(1 + (along * before).sum(axis=1), 1e-9)[:, None]
    if (shapes.length(mitres)[shapes.cross(before, along) > 0] > SQUARE_CORNER).any():
        return mitres, 0.0  # a sharp corner is cut off
    shrinking = ((mitres - np.roll(mitres, -1, axis=0)) * along).sum(axis=1)
    return mitres, float((lengths / np.maximum(shrinking, 1e-9)).min())


grown_walls = lru_cache(maxsize=256)(GrownWalls)
