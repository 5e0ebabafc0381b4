"""Bodies in their own coordinates. What is worked out for one serves every place where it occurs."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import dist, pi

import numpy as np
import shapely

from anchorbim.ifc.geometry.mesh import Mesh
from anchorbim.ifc.geometry.placement import (
    Floats,
    GeometryError,
    Placement,
    Vector,
    Z,
    unit,
    vector,
)
from anchorbim.ifc.geometry.profile import Profile, circle_segments
from anchorbim.ifc.geometry.views import MeshView, PrismView, SideView, View
from anchorbim.support.lazy import cached_property

_MANY_POINTS = 400
_FEW_POINTS = 100  # up to here, a loop over a profile's edges is quicker than arrays
_PARALLEL = 1e-7  # a sine


class Shape(ABC):
    def __init__(self, low: Vector, high: Vector) -> None:
        if not dist(low, high) < 1e9:
            raise GeometryError("its size is beyond any building")
        self.low, self.high = low, high
        self.centre: Vector = ((low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2)
        self.half: Vector = ((high[0] - low[0]) / 2, (high[1] - low[1]) / 2, (high[2] - low[2]) / 2)
        self.sizes = sorted((high[0] - low[0], high[1] - low[1], high[2] - low[2]))  # thickness, width and length
        self._views: dict[tuple[int, int, int], View] = {}

    @property
    @abstractmethod
    def mesh(self) -> Mesh: ...

    @cached_property
    def is_intricate(self) -> bool:
        """Whether it pays to work on only a part of its sections."""
        return len(self.mesh.vertices) > 2 * _MANY_POINTS

    @cached_property
    def radius(self) -> float:
        """Of the smallest sphere around `centre` that holds the shape."""
        return float(np.sqrt(((self.mesh.vertices - self.centre) ** 2).sum(axis=1).max()))

    @cached_property
    def bulk(self) -> float:
        """Twice the volume over the surface: about the thickness of a sheet, a wall or a rolled section."""
        mesh = self.mesh
        surface = float(np.sqrt((mesh.areas**2).sum(axis=1)).sum())
        if abs(mesh.areas.sum(axis=0)).max() > 0.01 * surface:  # faces look both ways, so there is no volume
            return min(self.half)
        return 2 * abs(mesh.volume) / surface if surface else 0.0

    @cached_property
    def normals(self) -> Sequence[Vector]:
        """The directions that most of the surface faces, the main one first."""
        areas = self.mesh.areas
        sizes = np.sqrt((areas**2).sum(axis=1))
        largest = np.argsort(-sizes, kind="stable")[:200]
        largest = largest[sizes[largest] > 0]
        normals = areas[largest] / sizes[largest, None]
        parallel = np.abs(normals @ normals.T) > 0.99999
        totals = parallel @ sizes[largest]
        found: list[Vector] = []
        while len(found) < 4 and len(totals) and totals.max() > 0.04 * sizes.sum():
            family = parallel[totals.argmax()]
            signs = np.sign(normals[family] @ normals[family][0])
            found.append(unit(vector(signs @ areas[largest[family]])))
            totals[family] = 0
        return found

    def view(self, normal: Vector) -> View:
        key = (round(normal[0] * 1e8), round(normal[1] * 1e8), round(normal[2] * 1e8))
        if key not in self._views:
            self._views[key] = self._view(normal)
        return self._views[key]

    def _view(self, normal: Vector) -> View:
        return MeshView(self.mesh, normal)


class Polyhedron(Shape):
    def __init__(self, mesh: Mesh) -> None:
        super().__init__(vector(mesh.vertices.min(axis=0)), vector(mesh.vertices.max(axis=0)))
        self._mesh = mesh

    @property
    def mesh(self) -> Mesh:
        return self._mesh


class Prism(Shape):
    """A profile extruded from z = 0 to `height`."""

    def __init__(self, profile: Profile, height: float) -> None:
        x0, y0, x1, y1 = profile.bounds
        super().__init__((x0, y0, 0.0), (x1, y1, height))
        self.profile, self.height = profile, height

    @cached_property
    def mesh(self) -> Mesh:
        rings = self.profile.rings
        flat = np.concatenate(rings)
        count = len(flat)
        vertices = np.zeros((2 * count, 3))
        vertices[:count, :2] = vertices[count:, :2] = flat
        vertices[count:, 2] = self.height
        a, b, first = np.arange(count), np.arange(1, count + 1), 0
        for ring in rings:
            b[first + len(ring) - 1] = first
            first += len(ring)
        c, d = b + count, a + count
        faces = np.concatenate((a, a, a, a, np.full(count, count), np.full(count, count + 1)))
        mesh = Mesh(vertices, np.concatenate((a, b, c, d, b, d)), np.concatenate((b, c, d, a, a, c)), faces)
        mesh.closed = True
        return mesh

    @cached_property
    def is_intricate(self) -> bool:
        return sum(map(len, self.profile.rings)) > _MANY_POINTS

    @cached_property
    def radius(self) -> float:
        squares = ((self.profile.rings[0] - self.centre[:2]) ** 2).sum(axis=1)
        return float(squares.max() + self.half[2] ** 2) ** 0.5

    @cached_property
    def bulk(self) -> float:
        area, perimeter = self.profile.area_and_perimeter
        return 2 * area * self.height / (2 * area + perimeter * self.height) if area else 0.0

    @cached_property
    def normals(self) -> Sequence[Vector]:
        if 2 * self.height <= min(self.half[:2]):
            return (Z,)
        return Shape.normals.func(self)  # type: ignore[attr-defined]

    def _view(self, normal: Vector) -> View:
        x, y, z = normal
        if abs(x) + abs(y) < _PARALLEL:
            if self.is_intricate:
                shapely.prepare(self.profile.area)
            return PrismView(self.profile, self.height, upwards=z > 0)
        if abs(z) < _PARALLEL and sum(map(len, self.profile.rings)) <= _FEW_POINTS:
            return SideView(self.profile, self.height, (x, y, 0.0))
        return super()._view(normal)


class Tube(Shape):
    """A disc swept along a polyline."""

    _BAR_SIDES, _THICKEST_BAR = 16, 60.0  # few sides are enough for reinforcement and rods, which are many

    def __init__(self, path: Floats, diameter: float) -> None:
        if not diameter > 0 or len(path) < 2:
            raise GeometryError("a swept disc has no radius or no length")
        super().__init__(vector(path.min(axis=0) - diameter / 2), vector(path.max(axis=0) + diameter / 2))
        self.path, self.diameter = path, diameter

    @cached_property
    def mesh(self) -> Mesh:
        steps = np.diff(self.path, axis=0)
        steps /= np.linalg.norm(steps, axis=1)[:, None]
        count = self._BAR_SIDES if self.diameter <= self._THICKEST_BAR else circle_segments(self.diameter / 2)
        angles = np.linspace(0, 2 * pi, count, endpoint=False)
        disc = np.column_stack((np.cos(angles), np.sin(angles), 0 * angles)) * self.diameter / 2
        rings = [Placement.facing(vector(steps[0]), vector(self.path[0])).points(disc)]
        for point, step, following in zip(self.path[1:], steps, [*steps[1:], steps[-1]], strict=True):
            mitre = step + following if step @ following > -0.9 else step
            rings.append(rings[-1] + np.outer((point - rings[-1]) @ mitre / (step @ mitre), step))
        index = np.arange(len(rings) * count).reshape(-1, count)
        turned = np.roll(index, -1, axis=1)
        sides = np.stack((index[:-1], turned[:-1], turned[1:], index[1:]), axis=-1).reshape(-1, 4)
        loops = [*sides.tolist(), index[0, ::-1].tolist(), index[-1].tolist()]
        return Mesh.of_loops(np.concatenate(rings), loops, range(len(loops)))
