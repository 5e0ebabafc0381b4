"""A shape seen along one direction, to be cut by planes across it and by lines along it."""

from abc import ABC, abstractmethod
from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.geometry.mesh import EMPTY, OFF_EDGES, Mesh
from anchorbim.ifc.geometry.placement import IDENTITY, ORIGIN, Placement, Vector, X, Y
from anchorbim.ifc.geometry.profile import Profile
from anchorbim.ifc.geometry.rectangle import Rectangle
from anchorbim.ifc.geometry.windows import Window

SAME_LEVEL = 0.05
_HAIR = 1e-6  # mm
_SQUARE = 1e-5  # the slope up to which a face is level or upright
Span = tuple[float, float]
_DOWNWARDS = Placement(ORIGIN, X, Y, (0.0, 0.0, -1.0))


class View(ABC):
    """A shape seen in `axes`, whose z is the direction asked for."""

    axes: Placement
    levels: Sequence[float]  # of its vertices, ascending
    upright: bool  # all sections between two levels are the same
    rectangle: Rectangle | None = None  # every section, if that is known without a cut

    @abstractmethod
    def section(self, level: float, window: Window | None = None) -> BaseGeometry:
        """With a window, what lies outside it may be left out."""

    @abstractmethod
    def spans(self, x: float, y: float) -> list[Span]:
        """The stretches, ascending, of the upright line through (x, y) that lie inside."""

    def rectangles(self, level: float) -> list[Rectangle] | None:
        """The pieces of a section, if they are known to be rectangles without a cut."""
        return None


class PrismView(View):
    """Along its axis."""

    upright = True

    def __init__(self, profile: Profile, height: float, *, upwards: bool) -> None:
        self.axes = IDENTITY if upwards else _DOWNWARDS
        self.levels = (0.0, height) if upwards else (-height, 0.0)
        self._profile, self.rectangle = profile, profile.rectangle

    def section(self, level: float, window: Window | None = None) -> BaseGeometry:
        return self._profile.area if self.levels[0] <= level <= self.levels[1] else EMPTY

    def spans(self, x: float, y: float) -> list[Span]:
        return [(self.levels[0], self.levels[1])] if self._profile.contains(x, y) else []


class SideView(View):
    """A prism across its axis, as a wall is seen from an anchor. Its sections are rectangles as long as the prism."""

    def __init__(self, profile: Profile, height: float, normal: Vector) -> None:
        self.axes = _facing(normal)
        (xx, xy, _), (zx, zy, _) = self.axes.x, normal
        self._ends = (0.0, height) if self.axes.y[2] > 0 else (-height, 0.0)
        rings = [[(a * xx + b * xy, a * zx + b * zy) for a, b in ring.tolist()] for ring in profile.rings]
        self._edges = [(*start, *end) for ring in rings for start, end in pairwise([*ring, ring[0]])]
        self.levels = distinct([z for _, z, _, _ in self._edges])
        steps = [(abs(x1 - x0), abs(z1 - z0)) for x0, z0, x1, z1 in self._edges]
        self.upright = all(min(step) <= _SQUARE * max(step) + _HAIR for step in steps)
        self._sections: dict[int, BaseGeometry] = {}
        if profile.rectangle and self.upright and len(self.levels) == 2 and (found := self.rectangles(self.levels[0])):
            self.rectangle = found[0]

    def _widths(self, level: float) -> list[Span]:
        """The stretches of x that lie inside."""
        storey = bisect(self.levels, level)
        if not 0 < storey < len(self.levels):
            return []
        if self.upright:
            level = (self.levels[storey - 1] + self.levels[storey]) / 2
        return _inside(
            [
                x0 + (x1 - x0) * (level - z0) / (z1 - z0)
                for x0, z0, x1, z1 in self._edges
                if (z0 > level) != (z1 > level)
            ]
        )

    def rectangles(self, level: float) -> list[Rectangle] | None:
        y0, y1 = self._ends
        found = [Rectangle.of([(x0, y0), (x0, y1), (x1, y1), (x1, y0)]) for x0, x1 in self._widths(level)]
        return None if None in found else list(filter(None, found))

    def section(self, level: float, window: Window | None = None) -> BaseGeometry:
        if not self.upright:
            return self._section(level)
        if (storey := bisect(self.levels, level)) not in self._sections:
            self._sections[storey] = self._section(level)
        return self._sections[storey]

    def _section(self, level: float) -> BaseGeometry:
        y0, y1 = self._ends
        boxes = [shapely.box(x0, y0, x1, y1, ccw=False) for x0, x1 in self._widths(level)]
        return shapely.MultiPolygon(boxes) if len(boxes) > 1 else boxes[0] if boxes else EMPTY

    def spans(self, x: float, y: float) -> list[Span]:
        x, y = x + OFF_EDGES[0], y + OFF_EDGES[1]  # as in a mesh
        if not self._ends[0] <= y < self._ends[1]:
            return []
        return _inside(
            [z0 + (z1 - z0) * (x - x0) / (x1 - x0) for x0, z0, x1, z1 in self._edges if (x0 > x) != (x1 > x)]
        )


def _inside(crossings: list[float]) -> list[Span]:
    """The stretches between the places where a line crosses an outline. Those that touch are one."""
    crossings.sort()
    found: list[Span] = []
    for low, high in zip(crossings[::2], crossings[1::2], strict=True):
        if found and low - found[-1][1] < _HAIR:
            low = found.pop()[0]
        if high - low >= _HAIR:
            found.append((low, high))
    return found


class MeshView(View):
    def __init__(self, mesh: Mesh, normal: Vector) -> None:
        self.axes = _facing(normal)
        self._mesh = mesh.with_vertices(mesh.vertices @ np.array(self.axes[1:]).T)
        self._mesh.closed = mesh.closed
        self.levels = distinct(self._mesh.vertices[:, 2].tolist())
        x, y, z = np.abs(self._mesh.areas.T)
        sideways = np.hypot(x, y)
        self.upright = bool((np.minimum(sideways, z) <= _SQUARE * np.maximum(sideways, z) + 1e-6).all())
        self._sections: dict[int, BaseGeometry] = {}

    def section(self, level: float, window: Window | None = None) -> BaseGeometry:
        storey = bisect(self.levels, level)
        if not 0 < storey < len(self.levels):
            return EMPTY
        if not self.upright:
            return self._mesh.section(level, window)
        if storey not in self._sections:
            self._sections[storey] = self._mesh.section((self.levels[storey - 1] + self.levels[storey]) / 2)
        return self._sections[storey]

    def spans(self, x: float, y: float) -> list[Span]:
        crossings = self._mesh.crossings(x, y)
        return list(zip(crossings[::2], crossings[1::2], strict=False))


def _facing(normal: Vector) -> Placement:
    return Placement.facing(normal, towards=X if abs(normal[0]) < 0.7 else Y)


def distinct(levels: Sequence[float]) -> list[float]:
    """Ascending, without those that repeat another."""
    kept: list[float] = []
    for level in sorted(set(levels)):
        if not kept or level - kept[-1] > SAME_LEVEL:
            kept.append(level)
    return kept
