"""A plate with one of its faces taken as the one on the concrete: its axes, and the steel that is attached to it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.ifc.detect.attached import Attached
from anchorbim.ifc.detect.plate_axes import x_axis
from anchorbim.ifc.detect.roles import is_steelwork
from anchorbim.ifc.detect.scene import FEW_CUTS, TOUCH, Box, Scene, overlap
from anchorbim.ifc.detect.sections import width_and_length
from anchorbim.ifc.detect.steel_plates import SteelPlate
from anchorbim.ifc.geometry.index import grown
from anchorbim.ifc.geometry.placement import Floats, Placement, Point, Vector, cross, dot, scaled
from anchorbim.ifc.geometry.rectangle import Rectangle, bounds_of
from anchorbim.ifc.geometry.solid import Slicer, bounds_of_box
from anchorbim.ifc.reading.elements import DAMAGE
from anchorbim.ifc.reading.parts import Body
from anchorbim.support.lazy import cached_property

WELD_GAP, LEAST_HEIGHT = 6.0, 25.0
LEAST_MEMBER = 300.0  # what reaches less far from a plate is a stiffener or a bracket
MEMBER_SHARE = 0.8  # of the reach of the tallest; what reaches less far is a stiffener
_NEARBY = WELD_GAP + 1 + TOUCH  # a shear key is cut this far from its plate at the most
_LONGEST_FIN = 500.0
ROOM_FOR_ANCHORS = 1.3  # the plate's area over that of what stands on it
_SMALL_BASE_PLATE = 400.0
_MOST_OVERSIZE = 8.0  # a larger base plate's length over that of the member's section
_THINNEST_PLATE = 4.5
_SMALLEST_SHEET, _LEAST_SHEET_RATIO = 400.0, 75.0  # its width, and that over its thickness
_LEVEL = 0.9  # the cosine of 26°


class PlateFace:
    """`axes` are the plate axes with their origin on the face that looks at the concrete."""

    def __init__(self, plate: SteelPlate, sign: int, scene: Scene) -> None:
        self.plate, self.sign, self._scene = plate, sign, scene
        self.thickness = plate.shape.thickness
        outwards = scaled(plate.frame.z, sign)
        x = x_axis(plate, outwards)
        self.axes = Placement(
            plate.point(plate.shape.low if sign > 0 else plate.shape.high), x, cross(outwards, x), outwards
        )
        self._inner = self.axes.localise(plate.frame)
        self._slicers: dict[Body, Slicer] = {}

    def from_shape(self, points: Iterable[Point]) -> list[Point]:
        return self._inner.in_plan(points)

    @cached_property
    def points(self) -> list[Point]:
        """The corners of its outline."""
        return self.from_shape(self.plate.shape.section.corners)

    @cached_property
    def corners(self) -> Floats:
        return np.array(self.points)

    @cached_property
    def _rectangle(self) -> Rectangle | None:
        return Rectangle.of(self.points)

    def covers(self, area: BaseGeometry) -> bool:
        if self._rectangle:
            x0, y0, x1, y1 = area.bounds
            if self._rectangle.holds(((x0, y0), (x1, y0), (x1, y1), (x0, y1))):
                return True
        return self.outline.covers(area)

    @cached_property
    def outline(self) -> shapely.Polygon:
        return cast(shapely.Polygon, shapely.polygons(self.corners))

    @property
    def is_on_floor(self) -> bool:
        return self.axes.z[2] > _LEVEL

    @property
    def is_on_soffit(self) -> bool:
        return self.axes.z[2] < -_LEVEL

    def box(self, low: float, high: float, margin: float = 0.0) -> Box:
        """Around the plate's outline between two levels, in the building's coordinates."""
        x0, y0, x1, y1 = bounds_of(self.points)
        return bounds_of_box(self.axes, (x0 - margin, y0 - margin, low), (x1 + margin, y1 + margin, high))

    @cached_property
    def _surroundings(self) -> Box:
        return self.box(-6000, 3000, margin=100)

    def slicer(self, body: Body) -> Slicer:
        if body not in self._slicers:
            has_many_cuts = len(body.solid.cuts) > FEW_CUTS
            solid = self._scene.solid_near(body, self._surroundings) if has_many_cuts else body.solid
            self._slicers[body] = Slicer(solid, self.axes)
        return self._slicers[body]

    @cached_property
    def nearby(self) -> list[Body]:
        """Every body that may stand on the plate or hang from it, and some more."""
        return self._scene.bodies.within(self._scene.box(self.plate.body, _NEARBY))

    @cached_property
    def neighbours(self) -> list[Body]:
        """The bodies whose boxes come near the plate, apart from its own rods and their fittings."""
        own = {self.plate.body}
        for rod in self.plate.rods:
            start, slope = self.level(rod.origin), dot(rod.direction, self.axes.z)
            low, high = sorted((start + slope * rod.low, start + slope * rod.high))
            if low < 1 and not (low > -TOUCH and high > LEAST_MEMBER):  # a round post may be let into its plate
                own.update(rod.bodies)
        box = self._scene.box(self.plate.body, WELD_GAP)
        return [body for body in self.nearby if body not in own and overlap(box, self._scene.box(body))]

    def level(self, point: Vector) -> float:
        (x, y, z), _, _, (a, b, c) = self.axes
        return a * (point[0] - x) + b * (point[1] - y) + c * (point[2] - z)

    @cached_property
    def attached(self) -> list[Attached]:
        """What stands on the outer face."""
        members = (body for body in self.neighbours if body.may_be_steel or body.substance in ("timber", "unknown"))
        others = [body for body in members if not body.part.is_fastener or body.part is self.plate.body.part]
        return self.standing([*others, self.plate.body] if self._is_fused() else others, 1)

    def _is_fused(self) -> bool:
        """Whether plate and member are one solid, without the anchors."""
        plate = self.plate
        if plate.is_whole_body or any(rod.shank.body is plate.body for rod in plate.rods):
            return False
        return plate.body.solid.extent(self.axes.origin, self.axes.z)[1] > max(LEAST_MEMBER, plate.shape.size[1])

    @cached_property
    def members(self) -> list[Attached]:
        """The attached parts that reach farthest from the plate. This leaves out stiffeners."""
        tallest = max((one.height for one in self.attached), default=0.0)
        return [one for one in self.attached if one.height >= MEMBER_SHARE * tallest]

    @cached_property
    def is_base_plate(self) -> bool:
        """Whether a member stands near its middle, with room for anchors around. A shelf, a seat or a rail has none."""
        shape = self.plate.shape
        length = shape.size[1]
        if shape.is_long or shape.is_strip or not self.members:
            return False
        section = shapely.union_all([one.footprint for one in self.members]).convex_hull
        return (
            self.members[0].height > 2 * self.thickness + LEAST_HEIGHT
            and section.distance(self.outline.centroid) < length / 4
            and self.outline.area > ROOM_FOR_ANCHORS * section.area
            and length <= max(_SMALL_BASE_PLATE, _MOST_OVERSIZE * width_and_length(section)[1])
        )

    @property
    def is_sheet(self) -> bool:
        """Whether it is large, carries nothing and is thin sheet metal or a board, as cladding is."""
        if self.thickness >= _THINNEST_PLATE and is_steelwork(self.plate.body):
            return False
        is_large = self.plate.shape.size[0] > max(_SMALLEST_SHEET, _LEAST_SHEET_RATIO * self.thickness)
        return is_large and self.plate.is_whole_body and not self.attached

    def is_spanned_by(self, member: Attached) -> bool:
        """Whether the member is about as wide or as long as the plate, as a transom is on a mullion."""
        extents = np.ptp(shapely.get_coordinates(member.footprint), axis=0)
        return bool((extents > 0.9 * np.ptp(self.corners, axis=0)).any())

    def is_flange_of(self, member: Attached) -> bool:
        """Whether the member is a web that runs along the whole plate, and is no fin plate of a bracket."""
        length = self.plate.shape.size[1]
        if member.length < 0.7 * length or member.is_section:
            return False
        at_rim = member.footprint.intersection(self.outline.exterior.buffer(WELD_GAP))  # a skew end shortens the web
        spans = member.length > 0.95 * length or (at_rim.area > 1 and width_and_length(at_rim)[1] > 0.9 * member.length)
        return spans and (length > _LONGEST_FIN or self.is_continued or self.has_other_flange(member))

    def has_other_flange(self, web: Attached) -> bool:
        """Whether the member is a single plate that ends in another one, parallel to this."""
        if width_and_length(web.footprint)[0] > web.length / 8:
            return False
        return any(body.may_be_steel and height < 3 * self.thickness for body, height in self.resting_on(web))

    @cached_property
    def is_continued(self) -> bool:
        """Whether a plate of the same thickness, in the same plane, butts against it along a whole side."""
        for body in self.neighbours:
            low, high = body.solid.extent(self.axes.origin, self.axes.z)
            if body.may_be_steel and abs(low) < TOUCH and abs(high - self.thickness) < TOUCH:
                section = shapely.make_valid(self.slicer(body).section(self.thickness / 2))
                joint = self.outline.exterior.intersection(section.buffer(TOUCH))
                if joint.length > 0.9 * self.plate.shape.size[0] and not section.contains(self.outline.centroid):
                    return True
        return False

    def resting_on(self, member: Attached) -> Iterator[tuple[Body, float]]:
        """The bodies that begin where the member ends, each with its own height."""
        level = self.thickness + member.height
        for body in self._scene.bodies.within(self.box(level, level + TOUCH)):
            low, high = body.solid.extent(self.axes.origin, self.axes.z)
            if abs(low - level) < TOUCH:
                yield body, high - low

    def standing(self, bodies: Iterable[Body], sign: int, least_height: float = LEAST_HEIGHT) -> list[Attached]:
        """The bodies that stand on the outer face, or with a negative sign on the inner one."""
        surface = self.thickness if sign > 0 else 0.0
        origin, direction, found = self.axes.point((0.0, 0.0, surface)), scaled(self.axes.z, sign), []
        for body in bodies:
            start, end = body.solid.extent(origin, direction)
            if start <= WELD_GAP and end >= least_height:
                footprint = self._footprint(body, surface + sign * (max(start, 0.0) + 1))
                if footprint.is_empty:
                    footprint = self._footprint(body, surface + sign * (WELD_GAP + 1))
                if footprint.area > 1:
                    found.append(Attached(body, end, footprint))
        return found

    def _footprint(self, body: Body, level: float) -> BaseGeometry:
        section = self.slicer(body).common_section(level)
        if section.is_empty or self.covers(section):
            return section
        return shapely.make_valid(section).intersection(self.outline)


class PlateFaces:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._faces: dict[tuple[SteelPlate, int], PlateFace] = {}

    def of(self, plate: SteelPlate, sign: int) -> PlateFace:
        """With z along the plate's own z, or against it."""
        if (plate, sign) not in self._faces:
            self._faces[plate, sign] = PlateFace(plate, sign, self._scene)
        return self._faces[plate, sign]

    def look_around(self, faces: Sequence[PlateFace]) -> None:
        """Finds what stands on each of them with one search, which is far quicker than one for each."""
        boxes = grown(self._scene.boxes(face.plate.body for face in faces), _NEARBY)
        for face, nearby in zip(faces, self._scene.bodies.within_each(boxes), strict=True):
            face.nearby = nearby
            with suppress(*DAMAGE):  # whoever needs the members meets the fault again, and reports it
                _ = face.members
