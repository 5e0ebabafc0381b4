"""The plate-like parts of a shape. They are found once, in its own axes, for all its occurrences."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from math import hypot

from anchorbim.ifc.detect.sections import RectangularSection, Section
from anchorbim.ifc.geometry.mesh import polygons
from anchorbim.ifc.geometry.placement import Placement, Point
from anchorbim.ifc.geometry.solid import Slicer, Solid
from anchorbim.support.lazy import cached_property

THINNEST, THICKEST = 1.9, 160.0
LEAST_WIDTH_RATIO = 3.5  # of a fixture: its width over its thickness
SMALLEST_HOLE, LARGEST_HOLE = 7.0, 70.0  # for an anchor
LONGEST_PLATE, LONGEST_THICK_PLATE = 1500.0, 3000.0
_LEAST_AREA = 1000.0  # mm²
_MOST_LENGTH_T = 40.0  # of a thick plate, in thicknesses
_MOST_ASPECT = 4.0  # its length over its width
_ROUNDING = 0.8
_MAIN_EDGE = 0.085  # of the perimeter


class PlateShape:
    def __init__(self, section: Section, low: float, high: float) -> None:
        self.section, self.holes, self.size = section, section.holes, section.size
        self.low, self.high, self.thickness = low, high, high - low
        self.is_plate = THINNEST <= self.thickness <= THICKEST and section.breadth >= 1.5 * self.thickness

    @property
    def is_strip(self) -> bool:
        """Whether it is long for its width, as a stringer, a nosing or a flange is."""
        return self.size[1] > _MOST_ASPECT * self.size[0]

    @property
    def is_long(self) -> bool:
        """Whether it is longer than a base plate or an end plate is. The thick bed plate of a bearing may be large."""
        spread = 0.0 if self.is_strip else min(_MOST_LENGTH_T * self.thickness, LONGEST_THICK_PLATE)
        return self.size[1] > max(LONGEST_PLATE, spread)

    @property
    def is_bar(self) -> bool:
        """Whether it is a strip that is also thick for its width, as a mullion or a batten is."""
        return self.is_strip and self.size[0] <= LEAST_WIDTH_RATIO * self.thickness

    @cached_property
    def edge_directions(self) -> list[Point]:
        """The directions of its main edges. A round plate has none."""
        corners = self.section.corners
        steps = [(x1 - x0, y1 - y0) for (x0, y0), (x1, y1) in pairwise([*corners, corners[0]])]
        lengths = [hypot(dx, dy) for dx, dy in steps]
        least = 0 if len(steps) <= 4 else _MAIN_EDGE * sum(lengths)
        return [(dx / size, dy / size) for (dx, dy), size in zip(steps, lengths, strict=True) if size >= least]


def _merged(levels: list[float]) -> list[float]:
    """Rounded coordinates spread the corners of one face over several levels."""
    groups: list[list[float]] = []
    for level in levels:
        if groups and level - groups[-1][0] < _ROUNDING:
            groups[-1].append(level)
        else:
            groups.append([level])
    return [(group[0] + group[-1]) / 2 for group in groups]


class SlicedSolid:
    """A solid cut into layers between the levels of its vertices."""

    def __init__(self, solid: Solid, axes: Placement) -> None:
        self._slicer = Slicer(solid, axes)
        self.levels = _merged(self._slicer.levels)
        self._layers: dict[int, list[Section]] = {}
        self._shapes: dict[tuple[int, int, Section], PlateShape] = {}
        self._box: PlateShape | None = None
        if not solid.cuts and len(self.levels) == 2 and (rectangle := self._slicer.rectangle):
            self._box = PlateShape(RectangularSection(rectangle), *self.levels)

    def _sections(self, layer: int) -> list[Section]:
        if not 0 <= layer < len(self.levels) - 1:
            return []
        if layer not in self._layers:
            middle = (self.levels[layer] + self.levels[layer + 1]) / 2
            if (rectangles := self._slicer.rectangles(middle)) is not None:
                self._layers[layer] = [RectangularSection(one) for one in rectangles]
            else:
                self._layers[layer] = [Section(area) for area in polygons(self._slicer.section(middle))]
        return self._layers[layer]

    def shapes(self, x: float, y: float, low: float, high: float, diameter: float) -> Iterable[PlateShape]:
        """The plates that hold a rod at (x, y) somewhere between two levels."""
        if box := self._box:
            return [box] if box.low < high and box.high > low and box.section.contains(x, y) else []
        return self._in_layers(x, y, low, high, diameter)

    def _in_layers(self, x: float, y: float, low: float, high: float, diameter: float) -> Iterator[PlateShape]:
        levels, last = self.levels, -1

        def holding(layer: int, like: Section | None = None) -> Section | None:
            """A web under a flange holds the rod too, but is no part of the same plate."""
            found = next((one for one in self._sections(layer) if one.holds(x, y, diameter)), None)
            return None if found and like and not 1 / 3 < found.surface / like.surface < 3 else found

        for layer in range(len(levels) - 1):
            if layer > last and levels[layer] < high and levels[layer + 1] > low and (section := holding(layer)):
                first, last, sections = layer, layer, {layer: section}
                while section := holding(first - 1, sections[layer]):
                    first -= 1
                    sections[first] = section
                while section := holding(last + 1, sections[layer]):
                    last += 1
                    sections[last] = section
                middle = (levels[first] + levels[last + 1]) / 2
                key = (first, last, next(sections[one] for one in range(first, last + 1) if levels[one + 1] >= middle))
                if key not in self._shapes:
                    self._shapes[key] = PlateShape(key[2], levels[first], levels[last + 1])
                yield self._shapes[key]

    def outermost(self) -> Iterator[PlateShape]:
        """The plates that form the solid's lowest and highest face."""
        if box := self._box:
            yield from [box] if box.section.surface > _LEAST_AREA else []
            return
        for layer, level in ((0, self.levels[0]), (len(self.levels) - 2, self.levels[-1])):
            for section in self._sections(layer):
                if section.surface > _LEAST_AREA:
                    yield from self.shapes(*section.inner_point, level - 0.01, level + 0.01, 0.0)
