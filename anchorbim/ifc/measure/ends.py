"""The embedded end of an anchor: how deep it goes, and whether it is straight, headed or hooked."""

from collections.abc import Iterator
from math import inf, pi, sqrt
from typing import Literal, NamedTuple

import numpy as np
import shapely

from anchorbim.ifc.detect.anchor import Anchor
from anchorbim.ifc.detect.rods import Piece
from anchorbim.ifc.detect.scene import TOUCH
from anchorbim.ifc.geometry.mesh import polygons
from anchorbim.ifc.geometry.placement import Floats, Placement, dot, scaled
from anchorbim.ifc.geometry.solid import Slicer
from anchorbim.ifc.reading.parts import Body

_LEAST_HEAD = 1.4  # in diameters; a nut has 1.5 across its flats, the cone of an expansion anchor less
_RECTANGULAR = 0.99  # of the rectangle around a washer plate


class End(NamedTuple):
    """Depths are below the concrete's face."""

    depth: float
    kind: Literal["straight", "headed", "hooked"] = "straight"
    end_depth: float | None = None  # to the bearing face of a head or the inside of a hook
    head_diameter: float | None = None
    head_thickness: float | None = None
    hook_length: float | None = None
    shared_head: bool = False
    socket: bool = False
    square_head: bool = False


class _Head(NamedTuple):
    diameter: float
    top: float
    bottom: float
    shared: bool = False
    square: bool = False


class _Axis:
    """An anchor's own axes, with z = 0 on the concrete's face and pointing out of it."""

    def __init__(self, anchor: Anchor, surface: float) -> None:
        rod, axes = anchor.rod, anchor.face.axes
        self.anchor = anchor
        self.cosine = abs(slope := dot(rod.direction, axes.z))
        self._sign = 1 if slope > 0 else -1
        self._zero = (surface - anchor.face.level(rod.origin)) / slope
        self._plate = -surface / self.cosine

    @property
    def frame(self) -> Placement:
        rod = self.anchor.rod
        return Placement.facing(scaled(rod.direction, self._sign), rod.at(self._zero), self.anchor.face.axes.x)

    @property
    def start(self) -> float:
        """Where the embedded part begins."""
        return min(self._plate, 0.0) - 1

    def span(self, low: float, high: float) -> tuple[float, float]:
        """From distances along the rod to bottom and top."""
        a, b = (low - self._zero) * self._sign, (high - self._zero) * self._sign
        return (a, b) if a < b else (b, a)


def measure_end(anchor: Anchor, surface: float, diameter: float) -> End:
    axis = _Axis(anchor, surface)
    legs, socket = _steel_legs(axis)
    bottom = min(axis.span(piece.low, piece.high)[0] for piece in legs)
    fittings = [
        piece
        for piece in anchor.rod.fittings
        if piece.body.may_be_steel and axis.span(piece.low, piece.high)[1] < axis.start
    ]
    bottom = min([bottom, *(axis.span(piece.low, piece.high)[0] for piece in fittings)])
    shaped = [piece.body for piece in legs if piece.leg and not piece.leg.plain] + list(_bends(axis, bottom))
    heads = [*_plates_on(axis), *(head for piece in fittings + legs if (head := _fitting_head(axis, piece, diameter)))]
    if shaped:
        points = np.concatenate([_vertices_left(axis, body, bottom) for body in shaped])
        points = points[points[:, 2] < axis.start]
        if anchor.face.plate.body in shaped:  # one solid with its plate, and so with the other anchors
            points = points[np.hypot(points[:, 0], points[:, 1]) < 2 * diameter]
        wide = points[np.hypot(points[:, 0], points[:, 1]) > _LEAST_HEAD * diameter / 2 - 0.01]
        if len(wide) and np.hypot(*(wide.min(axis=0) + wide.max(axis=0))[:2]) / 2 > diameter / 2:
            return _hooked(points, diameter, axis.cosine)
        heads += [head for body in shaped if (head := _forged_head(axis, body, wide, bottom + 3 * diameter))]
    zone = min(bottom + 5 * diameter, bottom / 2)
    heads = [head for head in heads if head.top <= zone and head.diameter >= _LEAST_HEAD * diameter]
    depth = -bottom * axis.cosine
    if not heads:
        return End(depth, socket=socket)
    head = max(heads)
    end_depth, thickness = -head.top * axis.cosine, head.top - head.bottom
    return End(depth, "headed", end_depth, head.diameter, thickness, None, head.shared, socket, head.square)


def _steel_legs(axis: _Axis) -> tuple[list[Piece], bool]:
    """The rod's legs without resin and drill holes, and whether the anchor is a screw in a socket."""
    rod = axis.anchor.rod
    if len(rod.legs) == 1:
        return rod.legs, False
    tip, _ = axis.span(rod.shank.low, rod.shank.high)
    legs = []
    for piece in rod.legs:
        bottom, top = axis.span(piece.low, piece.high)
        wraps = top > tip / 2 and bottom < tip and piece.leg is not None and piece.leg.diameter > rod.diameter + 0.1
        # A hole is drawn on its anchor's axis. Steel from another element that misses it is a socket.
        is_socket = bool(rod.misfit) and piece.body.substance == "steel" and piece.body.part is not rod.shank.body.part
        is_hole = wraps and not is_socket and tip - bottom < max(2.5 * rod.diameter, -tip)
        if piece is rod.shank or not (piece.body.substance == "grout" or is_hole):
            legs.append(piece)
    return legs, _ends_in_socket(axis, legs)


def _ends_in_socket(axis: _Axis, legs: list[Piece]) -> bool:
    """Whether what holds the plate goes less than halfway, and another element carries on."""
    spans = [(*axis.span(piece.low, piece.high), piece.body.part) for piece in legs]
    bottom, _, deepest = min(spans, key=lambda span: span[0])
    screws = [(low, part) for low, high, part in spans if high > TOUCH]
    return bool(screws) and all(low > bottom / 2 and part is not deepest for low, part in screws)


def _bends(axis: _Axis, bottom: float) -> Iterator[Body]:
    """Hooks that are solids of their own in the shank's element."""
    rod = axis.anchor.rod
    crossed = {crossing.plate.body for crossing in axis.anchor.crossings}
    for body in rod.near:
        if body.part is rod.shank.body.part and body not in crossed and body.may_be_steel:
            low, high = axis.span(*body.solid.extent(rod.origin, rod.direction))
            if high < bottom / 2 and low < bottom + rod.diameter:
                yield body


def _vertices_left(axis: _Axis, body: Body, bottom: float) -> Floats:
    """The body's vertices, less those that an opening removes or parts from a shank that ends at `bottom`."""
    points = body.solid.vertices(axis.frame)
    if not body.solid.cuts:
        return points
    slicer = Slicer(body.solid, axis.frame)
    lowest = next((low for low, high in slicer.remains() if high > bottom - TOUCH), inf)
    return points[[z > lowest - 0.1 and not slicer.is_cut_away(x, y, z) for x, y, z in points.tolist()]]


def _hooked(points: Floats, diameter: float, cosine: float) -> End:
    depth = -float(points[:, 2].min()) * cosine
    farthest = points[np.hypot(points[:, 0], points[:, 1]).argmax(), :2]
    # The farthest vertex lies at the rim of the tip, a little to one side of the hook's plane.
    tip = points[np.hypot(*(points[:, :2] - farthest).T) < 1.05 * diameter, :2].mean(axis=0)
    reach = float((points[:, :2] @ tip).max() / np.hypot(*tip))
    return End(depth, "hooked", depth - diameter, hook_length=reach - diameter / 2)


def _equivalent_diameter(axis: _Axis, body: Body, level: float) -> float:
    pieces = polygons(Slicer(body.solid, axis.frame).section(level))
    own = min(pieces, key=shapely.Point(0, 0).distance, default=None)
    return 2 * sqrt(own.convex_hull.area / pi) if own else 0.0


def _fitting_head(axis: _Axis, piece: Piece, diameter: float) -> _Head | None:
    bottom, top = axis.span(piece.low, piece.high)
    if top >= axis.start or top - bottom > 2.5 * diameter:
        return None
    return _Head(_equivalent_diameter(axis, piece.body, (top + bottom) / 2), top, bottom)


def _forged_head(axis: _Axis, body: Body, wide: Floats, below: float) -> _Head | None:
    """A head that is one solid with the shank. It needs a shoulder, so a cone at the tip is none."""
    levels = wide[wide[:, 2] < below, 2]
    if not len(levels) or np.ptp(levels) < 1:
        return None
    top, bottom = float(levels.max()), float(levels.min())
    diameter = _equivalent_diameter(axis, body, top - 0.5)
    return _Head(diameter, top, bottom) if _equivalent_diameter(axis, body, top + 1.5) < 0.8 * diameter else None


def _plates_on(axis: _Axis) -> Iterator[_Head]:
    """Embedded plates, each as the largest circle or square that the anchor has to itself."""
    anchor = axis.anchor
    for crossing in anchor.crossings:
        bottom, top = axis.span(crossing.low, crossing.high)
        if top < axis.start:
            plate, centre = crossing.plate, anchor.rod.at(crossing.low)
            room = 2 * plate.shape.section.filled.exterior.distance(shapely.Point(crossing.x, crossing.y))
            spacings = [other.locate(centre)[1] for other in plate.rods if other is not anchor.rod]
            outline = plate.shape.section.filled
            is_square = not spacings and outline.area >= _RECTANGULAR * outline.minimum_rotated_rectangle.area
            yield _Head(min([room, *spacings]), top, bottom, shared=bool(spacings), square=is_square)
