"""Representation items as solids. Each item, and each shape that repeats, is built once."""

from collections.abc import Callable
from functools import cache, partial
from math import dist, hypot

import numpy as np

from anchorbim.ifc.geometry.mesh import Mesh
from anchorbim.ifc.geometry.placement import (
    IDENTITY,
    ORIGIN,
    GeometryError,
    Placement,
    Z,
    minus,
    scaled,
    unit,
    vector,
)
from anchorbim.ifc.geometry.profile import Profile
from anchorbim.ifc.geometry.shapes import Polyhedron, Prism, Tube
from anchorbim.ifc.geometry.solid import Solid, bounds, box
from anchorbim.ifc.reading import faces
from anchorbim.ifc.reading.bends import bend_angle, bent
from anchorbim.ifc.reading.curves import Curves, with_fillets
from anchorbim.ifc.reading.half_spaces import half_space
from anchorbim.ifc.reading.indirect_placements import indirect_placement
from anchorbim.ifc.reading.kernel import Kernel
from anchorbim.ifc.reading.kernel_faults import stand_ins
from anchorbim.ifc.reading.placements import Entity, Placements, direction
from anchorbim.ifc.reading.profiles import Profiles, lifted
from anchorbim.ifc.reading.schema import UnreadItemError, understood
from anchorbim.ifc.reading.sweeps import loft, swept, untwisted

_NOT_BODIES = (
    "IfcCurve",
    "IfcPoint",
    "IfcGeometricSet",
    "IfcTextLiteral",
    "IfcAnnotationFillArea",
    "IfcPlacement",
    "IfcBoundingBox",
)
_LEAST_BORE = 55.0  # a bent pipe with a smaller inner radius is a handrail, not concrete
_MOST_SOLIDS = 200_000  # mapped items that map each other multiply


class Items:
    def __init__(
        self, mm: float, radians: float | None, styles: dict[int, str], kernel: Kernel, scale: float = 1.0
    ) -> None:
        """Everything is built `scale` times as large as it is stated."""
        self._mm, self._styles, self._kernel, self._scale = mm * scale, styles, kernel, scale
        self.placements = Placements(self._mm, partial(indirect_placement, kernel=kernel))
        self._enlarged: Callable[[float], Items] = cache(
            lambda factor: Items(mm, radians, styles, kernel, scale * factor)
        )
        self._radians = radians
        self._curves = Curves(self.placements, radians)
        self._profiles = Profiles(self.placements, self._curves, partial(kernel.rings, scale=scale))
        self._read: dict[int, list[Solid]] = {}
        self._mappings: dict[tuple[int, int], list[Solid]] = {}
        self._prisms: dict[tuple[Profile, float], Prism] = {}
        self._faceted: dict[object, list[Solid]] = {}

    def of_representation(self, representation: Entity) -> list[Solid]:
        items = representation.get_argument(3)
        if not items:
            raise GeometryError("its representation has no items")
        solids: list[Solid] = []
        for item in items:
            solids += self.solids(item)
            if len(solids) > _MOST_SOLIDS:
                raise GeometryError(f"it has more than {_MOST_SOLIDS} solids")
        return faces.sewn(solids) if len(solids) > 2 else solids

    def solids(self, item: Entity) -> list[Solid]:
        key = item.id()
        if key not in self._read:
            try:
                solids = self._direct(item)
            except UnreadItemError:
                solids = self._by_kernel(item)
            if style := self._styles.get(key):
                solids = [solid._replace(style=style) for solid in solids]
            self._read[key] = solids
        return self._read[key]

    def _by_kernel(self, item: Entity) -> list[Solid]:
        if any(map(item.is_a, _NOT_BODIES)):
            return []
        polylines = stand_ins(item, self._profiles, self._curves, self._mm)
        mesh = self._kernel.mesh(item, self._scale, polylines)
        if item.is_a() == "IfcExtrudedAreaSolidTapered" and not mesh.closed:
            raise GeometryError(f"the kernel builds its {item.is_a()} #{item.id()} with sides that do not close")
        return faces.solids(mesh)

    def _direct(self, item: Entity) -> list[Solid]:
        match understood(item):
            case "IfcExtrudedAreaSolid":
                return self._extruded(item, item.get_argument(0))
            case "IfcExtrudedAreaSolidTapered":
                return [self._tapered(item)]
            case "IfcRevolvedAreaSolid":
                return [self._bent(item)]
            case "IfcBlock":
                size = scaled((item.XLength, item.YLength, item.ZLength), self._mm)
                if not min(size) > 0:
                    raise GeometryError("a block has no size")
                return [box(ORIGIN, size).placed(self.placements.axes(item.Position))]
            case "IfcRightCircularCylinder":
                prism = self._prism(self._profiles.disc(item.Radius * self._mm), item.Height * self._mm)
                return [Solid(prism, self.placements.axes(item.Position, any_turn=True))]
            case "IfcRightCircularCone":
                base = lifted(self._profiles.disc(item.BottomRadius * self._mm), IDENTITY)
                cone = loft(base, [base[0] * 1e-3 + (0, 0, item.Height * self._mm)])
                return [Solid(Polyhedron(cone), self.placements.axes(item.Position))]
            case "IfcMappedItem":
                return self._mapped(item)
            case "IfcFacetedBrep":
                return self._of_faces(faces.of_shells([item.get_argument(0)]))
            case "IfcFacetedBrepWithVoids":
                return self._with_voids(item)
            case "IfcPolygonalFaceSet" | "IfcTriangulatedFaceSet":
                return self._of_faces(faces.of_face_set(item))
            case "IfcShellBasedSurfaceModel" | "IfcFaceBasedSurfaceModel":
                return self._of_faces(faces.of_shells(item.get_argument(0)))
            case "IfcBooleanResult" | "IfcBooleanClippingResult":
                return self._boolean(item)
            case "IfcCsgSolid":
                return self.solids(item.TreeRootExpression)
            case "IfcSweptDiskSolid" | "IfcSweptDiskSolidPolygonal":
                return [self._swept_disc(item)]
            case "IfcSurfaceCurveSweptAreaSolid" | "IfcFixedReferenceSweptAreaSolid":
                return [self._swept_area(item)]
        raise UnreadItemError

    def _extruded(self, item: Entity, area: Entity) -> list[Solid]:
        if (kind := area.is_a()) == "IfcCompositeProfileDef":
            return [solid for part in area.Profiles for solid in self._extruded(item, part)]
        profile, in_plane = self._profiles.read(area)
        x, y, z = scaled(direction(item.get_argument(2), Z), item.get_argument(3) * self._mm)
        is_rod = kind.startswith("IfcCircle") and not any((x, y, *in_plane.origin))
        position = self.placements.axes(item.get_argument(1), any_turn=is_rod)
        prism = self._prism(profile, abs(z))
        if hypot(x, y) < 1e-3:
            placement = position.place(in_plane)
            return [Solid(prism, placement if z > 0 else placement.shifted((0.0, 0.0, z)))]
        shear = np.array([(1, 0, 0), (0, 1, 0), (x / prism.height, y / prism.height, z / prism.height)])
        return [Solid(prism, in_plane).stretched(shear).placed(position)]

    def _prism(self, profile: Profile, height: float) -> Prism:
        if not height > 1e-6:
            raise GeometryError("an extrusion has no depth")
        key = (profile, round(height, 6))
        return self._prisms.get(key) or self._prisms.setdefault(key, Prism(*key))

    def _tapered(self, item: Entity) -> Solid:
        areas = (item.SweptArea, item.EndSweptArea)
        (first, first_plane), (last, last_plane) = map(self._profiles.read, areas)
        if all(area.is_a() == "IfcCircleProfileDef" for area in areas):  # two circles differ in their count of points
            widest = max(first, last, key=lambda profile: profile.bounds[2])
            first, last = (Profile([widest.rings[0] * one.bounds[2] / widest.bounds[2]]) for one in (first, last))
        step = scaled(direction(item.ExtrudedDirection, Z), item.Depth * self._mm)
        bottom, top = lifted(first, first_plane), lifted(last, last_plane)
        if not self._profiles.correspond(*areas):
            top = untwisted(bottom, top)
        mesh = loft(bottom, [ring + step for ring in top])
        return Solid(Polyhedron(mesh), self.placements.axes(item.Position))

    def _bent(self, item: Entity) -> Solid:
        area, axis = item.SweptArea, item.Axis
        angle = bend_angle(item, self._radians)
        if not angle or area.is_a() == "IfcCompositeProfileDef" or understood(axis) != "IfcAxis1Placement":
            raise UnreadItemError
        line = self.placements.point(axis.Location), direction(axis.Axis, Z)
        mesh = bent(lifted(*self._profiles.read(area)), *line, angle)
        return Solid(Polyhedron(mesh), self.placements.axes(item.Position))

    def _mapped(self, item: Entity) -> list[Solid]:
        source, operator = item.get_argument(0), item.get_argument(1)
        if (key := (source.id(), operator.id())) not in self._mappings:
            self._mappings[key] = self._transformed(source, operator)
        return self._mappings[key]

    def _transformed(self, source: Entity, operator: Entity) -> list[Solid]:
        target, scales = self.placements.operator(operator)
        items = self
        if (largest := max(map(abs, scales))) > 1 + 1e-9:
            # Built at full size, since enlarging a finished polygon would enlarge its error too.
            items, scales = self._enlarged(largest), scaled(scales, 1 / largest)
        solids = items._of_map(source)
        if dist(scales, (1, 1, 1)) > 1e-9:
            solids = [solid.stretched(np.diag(scales)) for solid in solids]
        return solids if target is IDENTITY else [solid.placed(target) for solid in solids]

    def _of_map(self, source: Entity) -> list[Solid]:
        key = source.id()
        if key not in self._read:
            origin = self.placements.axes(source.get_argument(0))
            self._read[key] = [solid.placed(origin) for solid in self.of_representation(source.get_argument(1))]
        return self._read[key]

    def _of_faces(self, read: faces.Faces) -> list[Solid]:
        points, loops, numbers = read
        vertices = np.array(points, float) * self._mm
        origin = vector(vertices[0])
        vertices = np.round(vertices - origin, 5) + 0.0  # adding zero turns -0.0 into 0.0
        key = (vertices.tobytes(), tuple(loops), tuple(numbers))
        if key not in self._faceted:
            self._faceted[key] = faces.solids(Mesh.of_loops(vertices, loops, numbers))
        shift = IDENTITY.shifted(origin)
        return [solid.placed(shift) for solid in self._faceted[key]]

    def _with_voids(self, item: Entity) -> list[Solid]:
        """A shell that is listed as a void but lies beside the body is one more body."""
        bodies = self._of_faces(faces.of_shells([item.Outer]))
        boxes, voids, beside = bounds(bodies), list[Solid](), list[Solid]()
        for solid in (solid for shell in item.Voids for solid in self._of_faces(faces.of_shells([shell]))):
            low, high = bounds([solid])[0]
            overlaps = ((boxes[:, 0] < high) & (boxes[:, 1] > low)).all(axis=1).any()
            (voids if overlaps else beside).append(solid)
        return [*(body.less(voids) for body in bodies), *beside]

    def _boolean(self, item: Entity) -> list[Solid]:
        # Chains of hundreds of cuts occur, so this does not recurse into the first operand.
        tools, seen = [], set()
        while item.is_a("IfcBooleanResult") and understood(item) and item.get_argument(0) == "DIFFERENCE":
            if item.id() in seen:
                raise GeometryError("a cut refers to itself")
            seen.add(item.id())
            tools.append(item.get_argument(2))
            item = item.get_argument(1)
        if tools:
            return [solid.less(cut for tool in tools for cut in self._cuts(tool, solid)) for solid in self.solids(item)]
        if item.Operator == "UNION":
            return self.solids(item.FirstOperand) + self.solids(item.SecondOperand)
        raise UnreadItemError

    def _cuts(self, tool: Entity, body: Solid) -> list[Solid]:
        if not tool.is_a("IfcHalfSpaceSolid"):
            if not (solids := self.solids(tool)):
                raise GeometryError(f"its cut #{tool.id()} is no solid")
            return solids
        return [half_space(tool, body, self.placements, self._curves)]

    def _swept_disc(self, item: Entity) -> Solid:
        path = self._curves.of_sweep(item)
        if item.is_a() == "IfcSweptDiskSolidPolygonal" and item.FilletRadius:
            path = with_fillets(path, item.FilletRadius * self._mm)
        radius, inner_radius = item.Radius * self._mm, (item.InnerRadius or 0) * self._mm
        if len(path) == 2:
            prism = self._prism(self._profiles.disc(radius, inner_radius), dist(*path))
            return Solid(prism, Placement.facing(unit(minus(path[1], path[0])), path[0]))
        tube = Solid(Tube(np.array(path), 2 * radius))
        return tube.less([Solid(Tube(np.array(path), 2 * inner_radius))]) if inner_radius > _LEAST_BORE else tube

    def _swept_area(self, item: Entity) -> Solid:
        area, path, position = item.SweptArea, self._curves.of_sweep(item), self.placements.axes(item.Position)
        if area.is_a() == "IfcCircleProfileDef" and not any(self.placements.axes(area.Position).origin):
            return Solid(Tube(np.array(path), 2 * area.Radius * self._mm), position)
        if item.is_a() != "IfcFixedReferenceSweptAreaSolid":
            raise UnreadItemError
        mesh = swept(lifted(*self._profiles.read(area)), path, direction(item.FixedReference, Z))
        return Solid(Polyhedron(mesh), position)
