"""A placed shape less its cuts. Cuts are taken from sections and lines, so no mesh is ever subtracted."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, pairwise
from math import inf
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.geometry.mesh import valid
from anchorbim.ifc.geometry.placement import IDENTITY, Floats, Placement, Point, Vector
from anchorbim.ifc.geometry.profile import Profile
from anchorbim.ifc.geometry.rectangle import Rectangle
from anchorbim.ifc.geometry.shapes import Polyhedron, Prism, Shape
from anchorbim.ifc.geometry.views import Span, View, distinct
from anchorbim.ifc.geometry.windows import Window
from anchorbim.support.lazy import cached_property

_ALIGNED = 1 - 1e-12
_CRUMB = 1.0  # mm²
_CLEARLY = 0.01  # mm


class Solid(NamedTuple):
    shape: Shape
    placement: Placement = IDENTITY
    cuts: tuple["Solid", ...] = ()
    style: str = ""  # the name of its surface style, which often is its material

    def placed(self, outer: Placement) -> "Solid":
        if outer is IDENTITY:
            return self
        cuts = tuple(cut.placed(outer) for cut in self.cuts) if self.cuts else ()
        return Solid(self.shape, outer.place(self.placement), cuts, self.style)

    def less(self, cuts: Iterable["Solid"]) -> "Solid":
        return Solid(self.shape, self.placement, (*self.cuts, *cuts), self.style)

    def stretched(self, matrix: Floats) -> "Solid":
        """Under any linear map, given by the images of the three axes as rows."""
        mesh = self.shape.mesh
        shape = Polyhedron(mesh.with_vertices(self.placement.points(mesh.vertices) @ matrix))
        return Solid(shape, IDENTITY, tuple(cut.stretched(matrix) for cut in self.cuts), self.style)

    @property
    def centre(self) -> Vector:
        return self.placement.point(self.shape.centre)

    def vertices(self, frame: Placement) -> Floats:
        """The vertices of the uncut shape, in the frame's axes."""
        return frame.localise(self.placement).points(self.shape.mesh.vertices)

    def extent(self, origin: Vector, direction: Vector) -> Span:
        """How far the uncut shape reaches from `origin`, against and along `direction`."""
        shape, placement = self.shape, self.placement
        x, y, z = local = placement.local_direction(direction)
        a, b, c = placement.local_point(origin)
        offset = a * x + b * y + c * z
        if abs(z) > _ALIGNED or abs(x) > _ALIGNED or abs(y) > _ALIGNED:
            (a, b, c), (u, v, w) = shape.centre, shape.half
            middle, half = a * x + b * y + c * z, abs(u * x + v * y + w * z)
            return middle - half - offset, middle + half - offset
        distances = shape.mesh.vertices @ local
        return float(distances.min()) - offset, float(distances.max()) - offset

    def may_meet(self, point: Vector, direction: Vector) -> bool:
        """False if the endless line misses the box around the shape, which is far quicker to tell than a cut."""
        first, last, placement = -inf, inf, self.placement
        starts, steps = placement.local_point(point), placement.local_direction(direction)
        for start, step, low, high in zip(starts, steps, self.shape.low, self.shape.high, strict=True):
            low, high = low - _CLEARLY - start, high + _CLEARLY - start
            if step:
                enters, leaves = (low / step, high / step) if step > 0 else (high / step, low / step)
                first, last = max(first, enters), min(last, leaves)
            elif not low <= 0 <= high:
                return False
        return first <= last


def box(low: Vector, high: Vector) -> Solid:
    (x0, y0, z0), (x1, y1, z1) = low, high
    profile = Profile([np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])])
    return Solid(Prism(profile, z1 - z0), IDENTITY.shifted((0.0, 0.0, z0)))


def bounds(solids: Sequence[Solid]) -> Floats:
    """A box around each solid: (solid, low or high, axis)."""
    if not solids:
        return np.zeros((0, 2, 3))
    triples = chain.from_iterable((*s.placement, s.shape.centre, s.shape.half) for s in solids)
    table = np.fromiter(chain.from_iterable(triples), float, 18 * len(solids)).reshape(-1, 6, 3)
    centre = table[:, 0] + (table[:, 4, :, None] * table[:, 1:4]).sum(axis=1)
    half = (table[:, 5, :, None] * np.abs(table[:, 1:4])).sum(axis=1)
    return np.stack((centre - half, centre + half), axis=1)


def bounds_of_box(frame: Placement, low: Vector, high: Vector) -> tuple[Vector, Vector]:
    """The box in outer coordinates around a box in the frame's."""
    (x0, y0, z0), (x1, y1, z1) = low, high
    limits = []
    for start, x, y, z in zip(*frame, strict=True):
        least = start + x * (x0 if x > 0 else x1) + y * (y0 if y > 0 else y1) + z * (z0 if z > 0 else z1)
        most = start + x * (x1 if x > 0 else x0) + y * (y1 if y > 0 else y0) + z * (z1 if z > 0 else z0)
        limits.append((least, most))
    (x0, x1), (y0, y1), (z0, z1) = limits
    return (x0, y0, z0), (x1, y1, z1)


def _moved(area: BaseGeometry, origin: Point, x: Point, y: Point) -> BaseGeometry:
    return shapely.transform(area, lambda points: points @ (x, y) + origin)


@lru_cache(maxsize=512)
def _moved_section(view: View, level: float, origin: Point, x: Point, y: Point) -> BaseGeometry:
    return _moved(view.section(level), origin, x, y)


class Slicer:
    """A solid in a frame's axes, to be cut by planes of constant z and by lines along z."""

    def __init__(self, solid: Solid, frame: Placement) -> None:
        self.solid, self.frame = solid, frame
        self._view = solid.shape.view(solid.placement.local_direction(frame.z))
        self._axes = frame.localise(solid.placement.place(self._view.axes))
        self._lift = self._axes.origin[2]
        self.low: float = self._view.levels[0] + self._lift
        self.high: float = self._view.levels[-1] + self._lift

    @cached_property
    def cuts(self) -> list["Slicer"]:
        return [Slicer(cut, self.frame) for cut in self.solid.cuts]

    @cached_property
    def upright(self) -> bool:
        return self._view.upright and all(cut.upright for cut in self.cuts)

    @property
    def rectangle(self) -> Rectangle | None:
        """Every section of the uncut shape, if that is a box seen along an edge."""
        return self._view.rectangle and self._view.rectangle.placed(self._axes)

    def rectangles(self, level: float) -> list[Rectangle] | None:
        """The pieces of a section, if they are known to be rectangles without a cut."""
        if self.solid.cuts and any(cut.low <= level <= cut.high for cut in self.cuts):
            return None
        found = self._view.rectangles(level - self._lift)
        return found and [one.placed(self._axes) for one in found]

    @property
    def levels(self) -> list[float]:
        """Ascending. Between two of them the section changes gradually or, if `upright`, not at all."""
        own = [level + self._lift for level in self._view.levels]
        if not self.solid.cuts:
            return own
        return distinct(own + [level for cut in self.cuts for level in cut.levels if self.low < level < self.high])

    def section(self, level: float, window: Window | None = None) -> BaseGeometry:
        """With a window, what lies outside it may be left out."""
        around = window and self._in_view(window)
        area = self._view.section(level - self._lift, around)
        if around and self.solid.shape.is_intricate:
            area = shapely.clip_by_rect(area, *around)
        if area.is_empty:
            return area
        origin, x, y, _ = self._axes
        area = _moved(area, origin[:2], x[:2], y[:2])
        cuts = [cut.section(level) for cut in self.cuts if cut.low <= level <= cut.high]
        if not cuts:
            return area
        return valid(area).difference(shapely.union_all([valid(cut) for cut in cuts]))

    def _in_view(self, window: Window) -> Window:
        corners = (self._axes.local_point((x, y, 0.0)) for x in window[::2] for y in window[1::2])
        xs, ys, _ = zip(*corners, strict=True)
        return min(xs) - 1, min(ys) - 1, max(xs) + 1, max(ys) + 1

    def common_section(self, level: float) -> BaseGeometry:
        """Like `section`, for steel on a plate. The same part stands alike on many plates, and is cut once."""
        if self.solid.cuts or self.solid.shape.is_intricate:
            return self.section(level)
        # Rounding takes off the noise that a building's coordinates leave.
        origin, x, y = ((round(a * 1e9) / 1e9, round(b * 1e9) / 1e9) for a, b, _ in self._axes[:3])
        return _moved_section(self._view, round(level - self._lift, 9), origin, x, y)

    def remains(self) -> list[Span]:
        """The stretches of z, ascending, in which the cuts leave anything."""
        found: list[Span] = []
        for low, high in pairwise(self.levels):
            middle = (low + high) / 2
            if not any(cut.low < middle < cut.high for cut in self.cuts) or self.section(middle).area > _CRUMB:
                found.append((found.pop()[0] if found and found[-1][1] == low else low, high))
        return found

    def is_cut_away(self, x: float, y: float, z: float) -> bool:
        return any(low + 0.01 < z < high - 0.01 for cut in self.cuts for low, high in cut.spans(x, y))

    def spans(self, x: float, y: float) -> list[Span]:
        """The stretches, ascending, of the line along z through (x, y) that lie inside."""
        u, v, _ = self._axes.local_point((x, y, 0.0))
        if not (spans := self._view.spans(u, v)):
            return spans
        spans = [(low + self._lift, high + self._lift) for low, high in spans]
        for cut in self.cuts:
            for gap_low, gap_high in cut.spans(x, y) if spans else ():
                halves = [((low, min(high, gap_low)), (max(low, gap_high), high)) for low, high in spans]
                spans = [(low, high) for pair in halves for low, high in pair if high - low > 0.01]
        return spans
