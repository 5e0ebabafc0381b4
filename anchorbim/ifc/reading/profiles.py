"""Profiles as rings of points, in millimetres. Thin steel sections lose their root radii and flange slopes."""

from collections.abc import Callable
from math import dist, pi

import numpy as np
import shapely

from anchorbim.ifc.geometry.placement import IDENTITY, Floats, GeometryError, Placement, Vector
from anchorbim.ifc.geometry.profile import Profile, circle
from anchorbim.ifc.geometry.views import SAME_LEVEL
from anchorbim.ifc.reading.curves import Curves, without_repeats
from anchorbim.ifc.reading.placements import Entity, Placements
from anchorbim.ifc.reading.schema import ROUNDINGS, UnreadItemError, understood

Points = list[tuple[float, float]]
# A section within these sizes in mm is rolled or folded steel: HEM flanges are 40 thick, and the corners of
# hollow sections have up to three times their wall.
_THICKEST_STEEL = 45.0
_LARGEST_STEEL_RADIUS = 75.0


class Profiles:
    """Equal profiles come out as one object, wherever in their plane they lie."""

    def __init__(self, placements: Placements, curves: Curves, by_kernel: Callable[[Entity], list[Floats]]) -> None:
        """`by_kernel` gives the rings of a profile that is not read directly."""
        self._placements, self._curves, self._by_kernel = placements, curves, by_kernel
        self._by_entity: dict[int, tuple[Profile, Placement]] = {}
        self._by_points: dict[object, tuple[Profile, Placement]] = {}
        self._by_content: dict[object, Profile] = {}
        self._from_kernel: set[int] = set()

    def read(self, entity: Entity) -> tuple[Profile, Placement]:
        key = entity.id()
        if key not in self._by_entity:
            try:
                self._by_entity[key] = self._read(entity)
            except UnreadItemError:
                if entity.is_a("IfcDerivedProfileDef") or entity.is_a("IfcCompositeProfileDef"):
                    raise GeometryError(f"its profile #{key} is derived in a way that is not understood") from None
                self._by_entity[key] = Profile(self._by_kernel(entity)), IDENTITY
                self._from_kernel.add(key)
        return self._by_entity[key]

    def correspond(self, first: Entity, second: Entity) -> bool:
        """Whether the points of two profiles that were read match in order. The kernel starts a ring anywhere."""
        parents = {_underived(first).id(), _underived(second).id()}
        return len(parents) == 1 or parents.isdisjoint(self._from_kernel)

    def disc(self, radius: float, inner_radius: float = 0.0) -> Profile:
        if (key := (radius, inner_radius)) not in self._by_content:
            self._by_content[key] = Profile([circle(radius), *([circle(inner_radius)] if inner_radius else [])])
        return self._by_content[key]

    def _read(self, entity: Entity) -> tuple[Profile, Placement]:
        kind = understood(entity)
        if kind == "IfcArbitraryClosedProfileDef":
            return self._outlined(entity.get_argument(2))
        if kind == "IfcArbitraryProfileDefWithVoids":
            return self._of_loops([*map(self._curves.outline, (entity.get_argument(2), *entity.get_argument(3)))])
        if kind in ("IfcDerivedProfileDef", "IfcMirroredProfileDef"):
            return self._derived(entity), IDENTITY
        if kind == "IfcCenterLineProfileDef":
            return self._centre_line(entity), IDENTITY
        if not entity.is_a("IfcParameterizedProfileDef"):
            raise UnreadItemError
        values = tuple(map(entity.get_argument, range(3, len(entity))))
        if (kind, values) not in self._by_content:
            if self._has_roundings_that_count(entity):
                raise UnreadItemError
            sizes = [(value or 0) * self._placements.mm for value in values]
            self._by_content[kind, values] = Profile(_parameterised(kind, sizes))
        return self._by_content[kind, values], self._placements.axes(entity.get_argument(2))

    def _has_roundings_that_count(self, entity: Entity) -> bool:
        sizes = {entity.attribute_name(index): entity.get_argument(index) or 0 for index in range(3, len(entity))}
        if not any(sizes.get(name) for name in ROUNDINGS):
            return False
        mm = self._placements.mm
        thickness = max(size for name, size in sizes.items() if name.endswith("Thickness")) * mm
        radius = max(size for name, size in sizes.items() if name.endswith("Radius")) * mm
        return thickness > _THICKEST_STEEL or radius > _LARGEST_STEEL_RADIUS

    def _outlined(self, curve: Entity) -> tuple[Profile, Placement]:
        if curve.is_a() != "IfcPolyline":
            return self._of_loops([self._curves.outline(curve)])
        key = tuple([point.get_argument(0) for point in curve.get_argument(0)])
        if key not in self._by_points:
            self._by_points[key] = self._of_loops([without_repeats([*map(self._placements.at, key)])])
        return self._by_points[key]

    def _of_loops(self, loops: list[list[Vector]]) -> tuple[Profile, Placement]:
        loops = [loop[:-1] if dist(loop[0], loop[-1]) < 1e-3 else loop for loop in loops]
        if any(abs(z) > SAME_LEVEL for loop in loops for _, _, z in loop):
            raise GeometryError("a profile does not lie in its own plane")
        x0, y0, _ = loops[0][0]
        key = tuple(tuple([(round((x - x0) * 1e6), round((y - y0) * 1e6)) for x, y, _ in loop]) for loop in loops)
        if key not in self._by_content:
            self._by_content[key] = Profile([np.array(ring) / 1e6 for ring in key if ring])
        return self._by_content[key], IDENTITY.shifted((x0, y0, 0.0))

    def _centre_line(self, entity: Entity) -> Profile:
        line = shapely.LineString([point[:2] for point in self._curves.points(entity.Curve)])
        area = line.buffer(entity.Thickness * self._placements.mm / 2, cap_style="flat", join_style="mitre")
        return Profile([shapely.get_coordinates(ring)[:-1] for ring in (area.exterior, *area.interiors)])

    def _derived(self, entity: Entity) -> Profile:
        parent, position = self.read(entity.ParentProfile)
        mirrored = entity.is_a() == "IfcMirroredProfileDef"
        axes, scales = (IDENTITY, (-1.0, 1.0, 1.0)) if mirrored else self._placements.operator(entity.Operator)
        return Profile([axes.points(ring * scales)[:, :2] for ring in lifted(parent, position)])


def lifted(profile: Profile, plane: Placement) -> list[Floats]:
    """Its rings as points in space."""
    return [plane.points(np.pad(ring, ((0, 0), (0, 1)))) for ring in profile.rings]


def _underived(profile: Entity) -> Entity:
    return _underived(profile.ParentProfile) if profile.is_a("IfcDerivedProfileDef") else profile


def _parameterised(kind: str, sizes: list[float]) -> list[Floats]:
    if not sizes[0] > 0:
        raise GeometryError("a profile has no size")
    match kind.removeprefix("Ifc").removesuffix("ProfileDef"), sizes:
        case "Circle", [radius]:
            return [circle(radius)]
        case "CircleHollow", [radius, wall]:
            return [circle(radius), circle(radius - wall)] if wall < radius else [circle(radius)]
        case "Rectangle", [width, depth]:
            return [_rectangle(width, depth)]
        case "RoundedRectangle", [width, depth, radius]:
            return [_rounded(width, depth, radius)]
        case "RectangleHollow", [width, depth, wall, *_]:
            return [_rectangle(width, depth), _rectangle(width - 2 * wall, depth - 2 * wall)]
        case "Ellipse", [a, b]:
            return [circle(max(a, b)) / max(a, b) * (a, b)]
        case letter, _:
            return [np.array(_rolled(letter, sizes))]


def _rolled(letter: str, sizes: list[float]) -> Points:
    match letter, sizes:
        case "IShape", [width, depth, web, flange, *_]:
            x, y = width / 2, depth / 2
            right = [(x, -y), (x, flange - y), (web / 2, flange - y), (web / 2, y - flange), (x, y - flange), (x, y)]
            return right + [(-u, -v) for u, v in right]
        case "LShape", [depth, width, leg, *_]:
            x, y = (width or depth) / 2, depth / 2
            return [(-x, -y), (x, -y), (x, leg - y), (leg - x, leg - y), (leg - x, y), (-x, y)]
        case "UShape", [depth, width, web, flange, *_]:
            x, y = width / 2, depth / 2
            lower = [(-x, -y), (x, -y), (x, flange - y), (web - x, flange - y)]
            return lower + [(u, -v) for u, v in reversed(lower)]
        case "CShape", [depth, width, wall, lip, *_]:
            x, y = width / 2, depth / 2
            lower = [(-x, -y), (x, -y), (x, lip - y), (x - wall, lip - y), (x - wall, wall - y), (wall - x, wall - y)]
            return lower + [(u, -v) for u, v in reversed(lower)]
        case "TShape", [depth, width, web, flange, *_]:
            x, y = width / 2, depth / 2
            right = [(web / 2, -y), (web / 2, y - flange), (x, y - flange), (x, y)]
            return right + [(-u, v) for u, v in reversed(right)]
    raise UnreadItemError


def _rectangle(width: float, depth: float) -> Floats:
    x, y = width / 2, depth / 2
    return np.array([(-x, -y), (x, -y), (x, y), (-x, y)])


def _rounded(width: float, depth: float, radius: float) -> Floats:
    centres = shapely.MultiPoint(_rectangle(max(width - 2 * radius, 0), max(depth - 2 * radius, 0)))
    outline = shapely.convex_hull(centres).buffer(radius, quad_segs=max(6, round(pi * radius**0.5 / 2)))
    return shapely.get_coordinates(outline)[:-1]
