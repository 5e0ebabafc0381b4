"""A shape seen along one direction, to be cut by planes across it and by lines along it."""

from abc import ABC, abstractmethod
from bisect import bisect
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.geometry.mesh import EMPTY, OFF_EDGES, Mesh
from anchorbim.ifc.geometry.placement import IDENTITY, ORIGIN, Placement, Vector, X, Y
from anchorbim.ifc.geometry.profile import Profile
from anchorbim.ifc.geometry.rectangle import Rectangle
from anchorbim.ifc.geometry.windows import Window
from anchorbim.support.lazy import cached_property

SAME_LEVEL = 0.05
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


class BoxView(View):
    """A box along any of its edges, as a wall is seen from an anchor. It answers as its mesh would."""

    upright = True

    def __init__(self, low: Vector, high: Vector, normal: Vector) -> None:
        self.axes = _facing(normal)
        ends = zip(self.axes.local_direction(low), self.axes.local_direction(high), strict=True)
        (x0, x1), (y0, y1), self.levels = map(sorted, ends)
        self._bounds = x0, y0, x1, y1
        self.rectangle = Rectangle.of([(x0, y0), (x0, y1), (x1, y1), (x1, y0)])

    @cached_property
    def _area(self) -> BaseGeometry:
        return shapely.box(*self._bounds, ccw=False)

    def section(self, level: float, window: Window | None = None) -> BaseGeometry:
        return self._area if self.levels[0] <= level < self.levels[1] else EMPTY

    def spans(self, x: float, y: float) -> list[Span]:
        x0, y0, x1, y1 = self._bounds
        is_inside = x0 <= x + OFF_EDGES[0] < x1 and y0 <= y + OFF_EDGES[1] < y1
        return [(self.levels[0], self.levels[1])] if is_inside else []


class MeshView(View):
    def __init__(self, mesh: Mesh, normal: Vector) -> None:
        self.axes = _facing(normal)
        self._mesh = mesh.with_vertices(mesh.vertices @ np.array(self.axes[1:]).T)
        self._mesh.closed = mesh.closed
        self.levels = distinct(self._mesh.vertices[:, 2].tolist())
        x, y, z = np.abs(self._mesh.areas.T)
        sideways = np.hypot(x, y)
        self.upright = bool((np.minimum(sideways, z) <= 1e-5 * np.maximum(sideways, z) + 1e-6).all())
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
