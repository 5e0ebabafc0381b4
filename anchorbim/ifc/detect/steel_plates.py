"""Steel plates that rods meet. The legs, flanges and webs of sections count as plates too."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import dist
from typing import NamedTuple

from anchorbim.ifc.detect.plate_shapes import PlateShape, SlicedSolid
from anchorbim.ifc.detect.rods import Rod
from anchorbim.ifc.geometry.placement import IDENTITY, Placement, Vector, Z, dot
from anchorbim.ifc.geometry.shapes import Polyhedron, Shape
from anchorbim.ifc.geometry.solid import Solid
from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.reading.vocabulary import Hint
from anchorbim.support.lazy import cached_property

_WELD_GAP = 3.0
_MOST_TILT = 0.64  # the cosine of 50°
_MOST_LEVELS = 200


@dataclass(eq=False)
class SteelPlate:
    body: Body
    frame: Placement
    shape: PlateShape
    rods: list[Rod] = field(default_factory=list)

    def point(self, level: float) -> Vector:
        return self.frame.point((*self.shape.section.centroid, level))

    @cached_property
    def is_whole_body(self) -> bool:
        """Whether it is a plate on its own, and not a part of a section."""
        low, high = self.body.solid.extent(self.frame.origin, self.frame.z)
        return high - low < self.shape.thickness + 1

    def is_copy_of(self, other: "SteelPlate") -> bool:
        if (
            other is self
            or dist((*self.shape.size, self.shape.thickness), (*other.shape.size, other.shape.thickness)) > 1
        ):
            return False
        return dist(*(plate.point((plate.shape.low + plate.shape.high) / 2) for plate in (self, other))) < 1


class Crossing(NamedTuple):
    """Where a rod meets a plate: from `low` to `high` along the rod, and at (x, y) in the plate."""

    plate: SteelPlate
    low: float
    high: float
    x: float
    y: float


def _is_short_screw(rod: Rod) -> bool:
    """Such as one for a cast-in socket. The small plate on a long rod without concrete is its head or its washer."""
    return rod.high - rod.low <= 4 * rod.diameter


class SteelPlates:
    def __init__(self) -> None:
        self._sliced_solids: dict[tuple[Shape | Body, Vector], SlicedSolid] = {}
        self._frames: dict[tuple[Body, Vector], tuple[SlicedSolid, Placement]] = {}
        self._plates: dict[tuple[Body, PlateShape], SteelPlate] = {}
        self._outermost: dict[SlicedSolid, list[PlateShape]] = {}

    @property
    def crossed(self) -> list[SteelPlate]:
        """The plates that a rod passes through or starts from."""
        return [plate for plate in self._plates.values() if plate.rods]

    def on(self, rod: Rod) -> list[Crossing]:
        """The plates that the rod passes through or starts from, in their order along it."""
        bodies = [body for body in rod.near if body.may_be_steel]
        own = rod.shank.body
        if isinstance(own.solid.shape, Polyhedron) and own.solid.shape.sizes[0] > 3 * rod.diameter:
            bodies.append(own)  # plate and anchors may be fused into one solid
        crossings = [one for body in bodies for one in self._crossings(rod, body)]
        if not crossings and (_is_short_screw(rod) or any(body.is_base for body in rod.near)):
            crossings = list(self._small_plates(rod))
        for crossing in crossings:
            crossing.plate.rods.append(rod)
        return sorted(crossings, key=lambda crossing: round(crossing.low, 1))

    def _small_plates(self, rod: Rod) -> Iterator[Crossing]:
        """The plate of a single anchor can be as small as a washer."""
        for body in (piece.body for piece in rod.fittings):
            named = body.part is not rod.shank.body.part and (body.part.is_fastener or Hint.FITTING in body.part.hints)
            for crossing in self._crossings(rod, body) if body.may_be_steel and not named else ():
                if crossing.plate.shape.size[0] >= 3 * rod.diameter:
                    yield crossing

    def outermost(self, body: Body) -> Iterator[SteelPlate]:
        """The plates with which a body can lie against something."""
        for normal in body.solid.shape.normals:
            sliced, frame = self._sliced(body, normal)
            if sliced not in self._outermost:
                shapes = sliced.outermost() if len(sliced.levels) <= _MOST_LEVELS else ()
                self._outermost[sliced] = [shape for shape in dict.fromkeys(shapes) if shape.is_plate]
            yield from (self._plate(body, frame, shape) for shape in self._outermost[sliced])

    def _crossings(self, rod: Rod, body: Body) -> list[Crossing]:
        shape, placement = body.solid.shape, body.solid.placement
        if shape.sizes[2] < 2 * rod.diameter:
            return []
        local = placement.local_direction(rod.direction)
        for normal in sorted(shape.normals, key=lambda normal: -abs(dot(normal, local))):
            if abs(dot(normal, local)) < _MOST_TILT:
                break
            if found := self._through(rod, body, *self._sliced(body, normal)):
                return found
        return []

    def _through(self, rod: Rod, body: Body, sliced: SlicedSolid, frame: Placement) -> list[Crossing]:
        (x, y, z), (dx, dy, dz) = frame.local_point(rod.origin), frame.local_direction(rod.direction)
        low, high = sorted((z + rod.low * dz, z + rod.high * dz))
        level = (max(low, sliced.levels[0]) + min(high, sliced.levels[-1])) / 2
        found = []
        at = x + dx * (level - z) / dz, y + dy * (level - z) / dz
        for shape in sliced.shapes(*at, low - _WELD_GAP, high + _WELD_GAP, rod.diameter):
            if shape.is_plate and shape.size[0] >= 1.3 * rod.diameter:
                start, end = sorted(((shape.low - z) / dz, (shape.high - z) / dz))
                middle = (start + end) / 2
                found.append(Crossing(self._plate(body, frame, shape), start, end, x + dx * middle, y + dy * middle))
        return found

    def _sliced(self, body: Body, normal: Vector) -> tuple[SlicedSolid, Placement]:
        if (body, normal) not in self._frames:
            solid = body.solid
            axes = IDENTITY if normal is Z else Placement.facing(normal)
            frame = solid.placement.place(axes)
            key = (body if solid.cuts else solid.shape, normal)
            if key not in self._sliced_solids:
                self._sliced_solids[key] = (
                    SlicedSolid(solid, frame) if solid.cuts else SlicedSolid(Solid(solid.shape, IDENTITY), axes)
                )
            self._frames[body, normal] = self._sliced_solids[key], frame
        return self._frames[body, normal]

    def _plate(self, body: Body, frame: Placement, shape: PlateShape) -> SteelPlate:
        if (body, shape) not in self._plates:
            self._plates[body, shape] = SteelPlate(body, frame, shape)
        return self._plates[body, shape]
