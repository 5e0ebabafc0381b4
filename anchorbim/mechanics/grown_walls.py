"""The outline of an attachment's walls, grown by any distance with square corners, without a call to shapely."""

from functools import lru_cache

import numpy as np
import shapely

from anchorbim.mechanics import shapes
from anchorbim.mechanics.contact_area import Point
from anchorbim.mechanics.footprint import SQUARE_CORNER, loaded_footprint
from anchorbim.records.attachment import Attachment

_FARTHEST = 1e4  # mm
_SHORT_OF = 0.999  # of the distance at which a side shrinks to nothing


class GrownWalls:
    """Each corner moves along its mitre. That holds `up_to` a distance at which a side vanishes or two parts meet."""

    def __init__(self, attachment: Attachment) -> None:
        self.steel = loaded_footprint(attachment)
        self.hull: list[Point] = shapes.rings(self.steel.convex_hull)[0][:-1].tolist()
        self.up_to, self._rings = _FARTHEST, list[list[list[float]]]()
        for ring in shapes.rings(self.steel):
            lengths = shapes.length(sides := np.diff(ring, axis=0))
            along = sides / lengths[:, None]
            before = np.roll(along, 1, axis=0)
            mitres = -shapes.to_left(along + before) / np.maximum(1 + (along * before).sum(axis=1), 1e-9)[:, None]
            shrinking = ((mitres - np.roll(mitres, -1, axis=0)) * along).sum(axis=1)
            self.up_to = min(self.up_to, _SHORT_OF * (lengths / np.maximum(shrinking, 1e-9)).min())
            if (shapes.length(mitres)[shapes.cross(before, along) > 0] > SQUARE_CORNER).any():
                self.up_to = 0.0  # a sharp corner is cut off
            self._rings.append(np.hstack([ring[:-1], mitres]).tolist())
        # While no side vanishes, parts that have met overlap more and more. So one look shows whether any have.
        outlines = [shapely.linearrings(ring) for ring in self.rings(self.up_to)]
        if not isinstance(self.steel, shapely.Polygon) or not shapely.Polygon(outlines[0], outlines[1:]).is_valid:
            self.up_to = 0.0

    def rings(self, beyond: float, x0: float = 0.0, y0: float = 0.0) -> list[list[Point]]:
        """Measured from (x0, y0), with the material on their left."""
        return [[(x + beyond * dx - x0, y + beyond * dy - y0) for x, y, dx, dy in ring] for ring in self._rings]


grown_walls = lru_cache(maxsize=256)(GrownWalls)
