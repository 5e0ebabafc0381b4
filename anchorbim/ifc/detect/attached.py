"""A body that stands on a plate. Lengths are in mm."""

from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.detect.roles import is_framing
from anchorbim.ifc.detect.sections import width_and_length
from anchorbim.ifc.reading.parts import Body

_SOLID = 0.9  # the share of its hull that a solid section fills
_THICKEST_BAR = 200.0


class Attached(NamedTuple):
    body: Body
    height: float  # how far it reaches from the plate
    footprint: BaseGeometry

    @property
    def length(self) -> float:
        """Of its footprint."""
        return width_and_length(self.footprint)[1]

    @property
    def solid_width(self) -> float:
        """Of its footprint if that is solid; 0 for an open or hollow section."""
        is_solid = self.footprint.area > _SOLID * self.footprint.convex_hull.area
        return width_and_length(self.footprint)[0] if is_solid else 0.0

    @property
    def is_block(self) -> bool:
        """Whether it is solid, too thick for a bar and no beam or column, as a machine or a vessel is drawn."""
        return self.solid_width > _THICKEST_BAR and not is_framing(self.body.part)

    @property
    def is_section(self) -> bool:
        """Whether its footprint is the end of an open or hollow section, rather than the edge of a web."""
        return self.footprint.geom_type == "Polygon" and self.footprint.area < self.footprint.convex_hull.area / 2
