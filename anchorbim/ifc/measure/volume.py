"""Several bodies of concrete as one, cut level by level."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.detect.scene import TOUCH
from anchorbim.ifc.geometry.boundary import Boundary
from anchorbim.ifc.geometry.mesh import EMPTY, polygons
from anchorbim.ifc.geometry.solid import Slicer
from anchorbim.ifc.geometry.views import distinct
from anchorbim.ifc.geometry.windows import Window

FEW_LAYERS = 6  # up to here, a section through each is quicker than a look at the faces
HAIR = 0.02  # mm; what an outline may be off
_MITRE = 20  # times the width of a gap that is closed; sharper corners are cut off
_JOINING = _MITRE * TOUCH  # mm; closing gaps changes a section no further from where it is cut off


class ConcreteVolume:
    """Holes that lie within `bores` are filled, and only what lies within `clip` counts."""

    def __init__(self, slicers: Sequence[Slicer], bores: BaseGeometry | None, clip: BaseGeometry | None = None) -> None:
        self._slicers, self._bores, self._clip = slicers, bores, clip
        self.upright = all(slicer.upright for slicer in slicers)

    @cached_property
    def _levels(self) -> list[float]:
        return distinct([level for slicer in self._slicers for level in slicer.levels])[::-1]

    @cached_property
    def _boundary(self) -> Boundary:
        return Boundary([one.solid for one in self._slicers], self._slicers[0].frame, TOUCH, _joined)

    def layers(self, top: float, bottom: float) -> list[tuple[float, float]]:
        """From the top down, without the hairline gaps between stacked elements."""
        levels = [top, *(level for level in self._levels if bottom + 0.1 < level < top - 0.1), bottom]
        return [(high, low) for high, low in pairwise(levels) if not self._is_gap(high, low)]

    def _is_gap(self, high: float, low: float) -> bool:
        if high - low > TOUCH or len(self._slicers) == 1:
            return False
        return any(abs(one.low - high) < 0.1 for one in self._slicers) and any(
            abs(one.high - low) < 0.1 for one in self._slicers
        )

    def samples(self, high: float, low: float) -> tuple[float, ...]:
        return ((high + low) / 2,) if self.upright or high - low < 0.5 else (high - 0.1, (high + low) / 2, low + 0.1)

    def window_for(self, area: BaseGeometry) -> Window:
        """In which a section is all that it would be for this area. It holds the bores, so that they are filled."""
        x0, y0, x1, y1 = shapely.total_bounds([area, self._bores]).tolist()
        return x0 - _JOINING, y0 - _JOINING, x1 + _JOINING, y1 + _JOINING

    def section(self, level: float, window: Window | None = None) -> BaseGeometry:
        """With a window, what lies outside it may be left out."""
        window = window or (None if self._clip is None else self._clip.bounds)
        areas = [one.section(level, window) for one in self._slicers if one.low <= level <= one.high]
        areas = [area if area.is_valid else shapely.make_valid(area) for area in areas if not area.is_empty]
        if self._clip is not None:
            areas = [area.intersection(self._clip) for area in areas]
        area = areas[0] if len(areas) == 1 else _joined(areas)
        return area if self._bores is None else _filled(area, self._bores)

    def unbroken(self, area: BaseGeometry, high: float, low: float) -> BaseGeometry:
        """The part of an area that is concrete all the way between two levels, given that it is at both."""
        lost = self._boundary.in_plan(area.buffer(-HAIR, join_style="mitre"), high, low)
        if lost.is_empty:
            return area
        # Where the plans of faces meet the outline, slivers are left between them.
        area = area.difference(lost).buffer(-HAIR, join_style="mitre").buffer(HAIR, join_style="mitre")
        area = _joined([area]) if len(self._slicers) > 1 else area
        return area if self._bores is None else _filled(area, self._bores)

    def unbroken_down_to(self, area: BaseGeometry, high: float, low: float) -> float:
        """The level, `low` at the least, above which no concrete ends within an area."""
        return self._boundary.highest(area, high, low)


def _filled(area: BaseGeometry, bores: BaseGeometry) -> BaseGeometry:
    pieces = [
        shapely.Polygon(piece.exterior, [ring for ring in piece.interiors if not bores.covers(ring)])
        for piece in polygons(area)
    ]
    return shapely.union_all(pieces) if pieces else EMPTY


def _joined(areas: Sequence[BaseGeometry]) -> BaseGeometry:
    if not areas:
        return EMPTY
    grown = shapely.union_all(shapely.buffer(areas, TOUCH / 2, join_style="mitre", mitre_limit=_MITRE))
    return grown.buffer(-TOUCH / 2, join_style="mitre", mitre_limit=_MITRE)
