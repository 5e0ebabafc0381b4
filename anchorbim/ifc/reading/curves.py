"""Curves as polylines, in millimetres."""

from collections.abc import Iterable
from itertools import pairwise
from math import acos, atan2, ceil, cos, dist, pi, sin, tan

from anchorbim.ifc.geometry.placement import GeometryError, Placement, Vector, along, cross, dot, minus, scaled, unit
from anchorbim.ifc.geometry.profile import circle_segments
from anchorbim.ifc.reading.placements import Entity, Placements, direction
from anchorbim.ifc.reading.schema import UnreadItemError, understood
from anchorbim.ifc.reading.sweeps import Stretch, means_the_whole, part_of_path, sweep_limits

_SAME_POINT = 1e-3
_WIDEST_GAP = 10.0  # mm; exporters round the angles of long arcs


class Curves:
    def __init__(self, placements: Placements, radians: float | None) -> None:
        """`radians` is the model's unit of angles, if it declares one."""
        self._placements, self._radians = placements, radians

    def points(self, curve: Entity) -> list[Vector]:
        """Without repeated points, apart from the last of a closed curve."""
        return without_repeats(self._points(curve))

    def outline(self, curve: Entity) -> list[Vector]:
        """Of a profile. An arc that does not meet its neighbours has been misread, or is wrongly written."""
        if curve.is_a() != "IfcCompositeCurve" or len(segments := curve.Segments) < 2:
            return self.points(curve)
        chain = _chained([*map(self._segment, segments)])
        arcs = {
            number
            for number, one in enumerate(segments)
            if len(chain[number]) > 2 and one.ParentCurve.is_a() == "IfcTrimmedCurve"
        }
        for number, (before, after) in enumerate(pairwise(chain)):
            if arcs & {number, number + 1} and dist(before[-1], after[0]) > _WIDEST_GAP:
                raise GeometryError(f"an arc of its profile #{curve.id()} does not join the rest")
        return without_repeats([point for points in chain for point in points])

    def on_line(self, line: Entity, parameter: float) -> Vector:
        distance = parameter * line.Dir.Magnitude * self._placements.mm
        return along(self._placements.point(line.Pnt), direction(line.Dir.Orientation, (1.0, 0.0, 0.0)), distance)

    def of_sweep(self, sweep: Entity) -> list[Vector]:
        """Its directrix from StartParam to EndParam."""
        curve, mm = sweep.Directrix, self._placements.mm
        kind, (start, end, are_lengths) = understood(curve), sweep_limits(sweep)
        if kind == "IfcLine":
            if end is None:
                raise GeometryError("it is swept along a line without end")
            return [self.on_line(curve, value / (curve.Dir.Magnitude if are_lengths else 1)) for value in (start, end)]
        if end is None and not start:
            return self.points(curve)
        if are_lengths:
            sides = [Stretch([a, b], dist(a, b) / mm) for a, b in pairwise(self.points(curve))]
            return without_repeats(part_of_path(sides, start, end))
        if kind == "IfcCircle" and end is not None:
            radians = angle_unit(self._radians, (start, end))
            angle = (end - start) * radians % (2 * pi) or 2 * pi
            return _arc(self._placements.axes(curve.Position), curve.Radius * mm, start * radians, angle)
        stretches = self._stretches(curve)
        if not start and end is not None and means_the_whole(stretches, end, mm):
            return self.points(curve)
        return without_repeats(part_of_path(stretches, start, end))

    def _stretches(self, curve: Entity) -> list[Stretch]:
        match curve.is_a():
            case "IfcCompositeCurve":
                paths = _chained([*map(self._segment, curve.Segments)])
                spans = [sum(one.span for one in self._stretches(part.ParentCurve)) for part in curve.Segments]
                return [*map(Stretch, paths, spans)]
            case "IfcIndexedPolyCurve":
                return self._indexed(curve)
        points = self._points(curve)
        if curve.is_a() == "IfcPolyline":
            return [Stretch(points, len(points) - 1)]
        basis = curve.BasisCurve if curve.is_a() == "IfcTrimmedCurve" else curve
        if basis.is_a() == "IfcLine":
            return [Stretch(points, dist(*points) / self._placements.mm / basis.Dir.Magnitude)]
        return [Stretch(points, _arc_angle(points) / (self._radians or 1.0))]

    def _points(self, curve: Entity) -> list[Vector]:
        match understood(curve):
            case "IfcPolyline":
                return [self._placements.point(point) for point in curve.get_argument(0)]
            case "IfcIndexedPolyCurve":
                return [point for stretch in self._indexed(curve) for point in stretch.points]
            case "IfcCompositeCurve" | "Ifc2DCompositeCurve":
                return [point for points in _chained([*map(self._segment, curve.Segments)]) for point in points]
            case "IfcCircle":
                return _arc(self._placements.axes(curve.Position), curve.Radius * self._placements.mm, 0, 2 * pi)
            case "IfcTrimmedCurve" if curve.BasisCurve.is_a() == "IfcCircle":
                return self._trimmed_circle(curve)
            case "IfcTrimmedCurve" if curve.BasisCurve.is_a() == "IfcLine":
                return [self._trim_point(curve.BasisCurve, _trim(curve, one)) for one in (curve.Trim1, curve.Trim2)]
        raise UnreadItemError

    def _segment(self, segment: Entity) -> list[Vector]:
        if understood(segment) != "IfcCompositeCurveSegment":
            raise UnreadItemError
        points = self._points(segment.ParentCurve)
        return points if segment.SameSense else points[::-1]

    def _indexed(self, curve: Entity) -> list[Stretch]:
        mm = self._placements.mm
        listed = [(p[0] * mm, p[1] * mm, p[2] * mm if len(p) > 2 else 0.0) for p in curve.Points.CoordList]
        if not curve.Segments:
            return [Stretch(listed, len(listed) - 1)]
        stretches = []
        for segment in curve.Segments:
            if min(indices := segment.wrappedValue) < 1:
                raise GeometryError("a curve names points that do not exist")
            corners = [listed[index - 1] for index in indices]
            if segment.is_a() == "IfcArcIndex":
                arc = _arc_through(*corners)
                stretches.append(Stretch(arc, _arc_angle(arc) / (self._radians or 1.0)))
            else:
                stretches.append(Stretch(corners, len(corners) - 1))
        return stretches

    def _trimmed_circle(self, curve: Entity) -> list[Vector]:
        axes = self._placements.axes(curve.BasisCurve.Position)
        trims = [_trim(curve, trims) for trims in (curve.Trim1, curve.Trim2)]
        radians = angle_unit(self._radians, [one.wrappedValue for one in trims if one.is_a() != "IfcCartesianPoint"])
        start, end = (self._angle(axes, trim, radians) for trim in trims)
        sense = 1 if curve.SenseAgreement else -1
        sweep = (sense * (end - start)) % (2 * pi)
        radius = curve.BasisCurve.Radius * self._placements.mm
        return _arc(axes, radius, start, sense * (sweep if sweep > 1e-9 else 2 * pi))

    def _angle(self, axes: Placement, trim: Entity, radians: float) -> float:
        if trim.is_a() != "IfcCartesianPoint":
            return trim.wrappedValue * radians
        x, y, _ = axes.local_point(self._placements.point(trim))
        return atan2(y, x)

    def _trim_point(self, line: Entity, trim: Entity) -> Vector:
        is_point = trim.is_a() == "IfcCartesianPoint"
        return self._placements.point(trim) if is_point else self.on_line(line, trim.wrappedValue)


def without_repeats(points: list[Vector]) -> list[Vector]:
    return points[:1] + [b for a, b in pairwise(points) if dist(a, b) > _SAME_POINT]


def _chained(segments: list[list[Vector]]) -> list[list[Vector]]:
    """The segments, with those turned round whose stated sense does not join up."""
    first = segments[0]
    if len(segments) > 1:
        gaps = [min(dist(end, segments[1][0]), dist(end, segments[1][-1])) for end in (first[0], first[-1])]
        first = first[::-1] if gaps[0] + 1 < gaps[1] else first
    chain = [first]
    for segment in segments[1:]:
        reached = chain[-1][-1]
        chain.append(segment[::-1] if dist(reached, segment[-1]) + 1 < dist(reached, segment[0]) else segment)
    return chain


def _arc_angle(points: list[Vector]) -> float:
    """In radians, from the turn between the first two of its equal chords."""
    a, b = minus(points[1], points[0]), minus(points[2], points[1])
    normal = cross(a, b)
    return atan2(dot(normal, normal) ** 0.5, dot(a, b)) * (len(points) - 1)


def _trim(curve: Entity, trims: tuple[Entity, ...]) -> Entity:
    wanted = "IfcParameterValue" if curve.MasterRepresentation == "PARAMETER" else "IfcCartesianPoint"
    return next((trim for trim in trims if trim.is_a() == wanted), trims[0])


def _arc(axes: Placement, radius: float, start: float, sweep: float) -> list[Vector]:
    count = max(2, ceil(abs(sweep) / (2 * pi) * circle_segments(radius) - 1e-6))
    angles = (start + sweep * step / count for step in range(count + 1))
    return [axes.point((radius * cos(angle), radius * sin(angle), 0.0)) for angle in angles]


def with_fillets(path: list[Vector], radius: float) -> list[Vector]:
    """A polyline with each corner rounded. A fillet is made smaller where it would not fit."""
    points = path[:1]
    for number in range(1, len(path) - 1):
        before, corner, after = path[number - 1 : number + 2]
        back, on = unit(minus(before, corner)), unit(minus(after, corner))
        half = acos(max(-1.0, min(dot(back, on), 1.0))) / 2
        if min(sin(half), cos(half)) < 1e-3:
            points.append(corner)
            continue
        room = dist(corner, after) / (1 if number == len(path) - 2 else 2)
        tangent = min(radius / tan(half), dist(corner, points[-1]), room)
        middle = along(corner, unit(along(back, on, 1.0)), tangent * tan(half) * (1 / sin(half) - 1))
        points += _arc_through(along(corner, back, tangent), middle, along(corner, on, tangent))
    return without_repeats([*points, path[-1]])


def _arc_through(start: Vector, middle: Vector, end: Vector) -> list[Vector]:
    a, b = minus(middle, start), minus(end, start)
    normal = cross(a, b)
    if dot(normal, normal) < 1e-12 * dot(a, a) * dot(b, b) + 1e-18:
        return [start, middle, end]
    towards = cross(minus(scaled(b, dot(a, a)), scaled(a, dot(b, b))), normal)
    centre = along(start, towards, 0.5 / dot(normal, normal))
    axes = Placement.facing(unit(normal), centre, minus(start, centre))
    x, y, _ = axes.local_point(end)
    return _arc(axes, dist(start, centre), 0, atan2(y, x) % (2 * pi))


def angle_unit(declared: float | None, angles: Iterable[float]) -> float:
    """In radians. Some exporters declare radians, or nothing, and write degrees, which shows in their size."""
    most = (4 if declared else 2) * pi + 1e-3
    if declared in (None, 1.0) and any(abs(angle) > most for angle in angles):
        return pi / 180
    return declared or 1.0
