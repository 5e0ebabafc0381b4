"""A fastening in plan, seen from outside the concrete."""

import math
from collections.abc import Iterable
from itertools import pairwise

from anchorbim.records.case import Load
from anchorbim.records.result import Outline, Region
from anchorbim.reports.drawing import key_view
from anchorbim.reports.drawing.bars import draw_bars
from anchorbim.reports.drawing.canvas import LEAST_LOAD, TIER, Canvas, arrow, circle
from anchorbim.reports.drawing.face import Box, Face, Point, bounds, overlap, within
from anchorbim.reports.drawing.scene import Scene, points_of
from anchorbim.reports.names import check_words, short_label
from anchorbim.reports.units import Units

_MOST_STATIONS = 6  # beyond that, a chain gives only the overall length
_ROOM_FOR_A_NUMBER = 50  # in a denser group, only the corners are numbered
_SHORTEST_LINK = 16  # in SVG units; a chain with a shorter part gives only the overall length
_DOT = circle(0, 0, 8).replace("M-8 0", "m10 0")
_CROSS = "m-8-8l16 16m0-16l-16 16"


def draw_plan(scene: Scene) -> str:
    window = scene.window
    near, far = TIER * (1 + bool(scene.plate)) + 20, TIER * (1 + len(scene.breakouts)) + 15
    canvas = Canvas(window, (near, far, far, near), tallest=640, units=scene.units)
    _areas(canvas, scene, window)
    draw_bars(canvas, scene.legs, (0, 1), scene.is_reinforced)
    canvas.clip_to_frame()
    draw_axes(canvas)
    _dimensions(canvas, scene, window)
    radius = draw_anchors(canvas, scene)
    others = _neighbours(canvas, scene, window)
    marks = _load(canvas, scene.load) if scene.load else []
    _edge_distance(canvas, scene, window)
    number_anchors(canvas, scene.anchors, radius)
    for point, direction, name in marks:
        canvas.label(point, direction, name, 12, "halo force")
    for point, name in others:
        canvas.label(point, (0, -1), name, 10)
    for words in filter(None, (*scene.stated_bars, scene.stated)):
        canvas.key(words)
    return canvas.finish(f"Plan, dimensions in {scene.units.lengths}")


def stations(coordinates: Iterable[float]) -> list[float]:
    distinct = sorted({round(coordinate, 1): coordinate for coordinate in coordinates}.values())
    return distinct if len(distinct) <= _MOST_STATIONS else [distinct[0], distinct[-1]]


def _areas(canvas: Canvas, scene: Scene, window: Box) -> None:
    if scene.face:
        _concrete(canvas, scene.face, window)
    else:
        canvas.key("The concrete's outline is not known.")
    for index, check in enumerate(scene.breakouts):
        canvas.path(f"breakout{index}", _regions(canvas, check.breakout))
        canvas.key(f"Breakout area: {check_words(check)}, {check.load}", f"breakout{index}")
    canvas.path("plate", canvas.rings(scene.plate))
    if scene.bearing:
        canvas.path("bearing", _regions(canvas, scene.bearing))
        canvas.key("Compression zone of a rigid plate" if scene.is_flexible else "Compression zone", "bearing")
    if scene.footprint:
        canvas.path("wall", canvas.rings(scene.footprint))
        canvas.key("Attachment", "wall")
    if scene.shear_key:
        key_view.draw_in_plan(canvas, scene.shear_key)


def _concrete(canvas: Canvas, face: Face, window: Box) -> None:
    """Each fill hides the inner half of the line before it, so only true edges keep their line."""
    outline = canvas.rings([face.outline])
    voids = [canvas.rings([void]) for void in face.voids if overlap(window, bounds(void))]
    canvas.path("concrete", outline)
    canvas.path("rim", outline)
    canvas.path("edge", "".join(voids))
    for void in voids:
        canvas.path("void", void)


def _regions(canvas: Canvas, regions: Iterable[Region]) -> str:
    return canvas.rings([ring for region in regions for ring in (region.outline, *region.openings)])


def draw_axes(canvas: Canvas, *, lines: bool = True) -> None:
    window, (x, y) = canvas.window, canvas.at(0, 0)
    if window[1] < 0 < window[3]:
        canvas.path("axis", f"M{canvas.left:.0f} {y:.0f}H{canvas.right:.0f}" if lines else "")
        canvas.path("dimension", f"M{canvas.right:.0f} {y:.0f}h20m-12-6l12 6-12 6")
        canvas.text(canvas.right + 33, y - 2, "x")
    if window[0] < 0 < window[2]:
        canvas.path("axis", f"M{x:.0f} {canvas.bottom:.0f}V{canvas.top:.0f}" if lines else "")
        canvas.path("dimension", f"M{x:.0f} {canvas.top:.0f}v-20m-6 12l6-12 6 12")
        canvas.text(x, canvas.top - 40, "y")


def _dimensions(canvas: Canvas, scene: Scene, window: Box) -> None:
    """Anchors and edges, then the plate, below and left; the breakout areas above and right."""
    sides = scene.face.sides if scene.face else [None] * 4
    for axis in (0, 1):
        edges = [gap.edge[axis] for gap in sides[axis::2] if gap and window[axis] < gap.edge[axis] < window[axis + 2]]
        canvas.chain(axis, sorted([*stations([anchor[axis] for anchor in scene.anchors]), *edges]), -1)
        if scene.plate:
            coordinates = [point[axis] for point in scene.plate[0]]
            canvas.chain(axis, (min(coordinates), max(coordinates)), -2)
        for tier, check in enumerate(scene.breakouts, 2):
            corners = stations([point[axis] for point in points_of(check.breakout)])
            legible = all((b - a) * canvas.scale > _SHORTEST_LINK for a, b in pairwise(corners))
            canvas.chain(axis, corners if legible else (corners[0], corners[-1]), tier)


def draw_anchors(canvas: Canvas, scene: Scene, *, rimmed: bool = False) -> int:
    """Gives the radius that they are drawn with. A white rim sets them off from a dark ground."""
    radius = max(5, round((scene.diameter or 0) * canvas.scale / 2))
    paths = {"void": "", "slack": "", "pulled": ""}
    for index, anchor in enumerate(scene.anchors):
        x, y = canvas.at(*anchor)
        paths["pulled" if any(scene.in_tension[index : index + 1]) else "slack"] += circle(x, y, radius)
        paths["void"] += circle(x, y, radius + 3) if rimmed else ""
        canvas.keep_clear(x, y, radius)
    for style, data in paths.items():
        canvas.path(style, data)
    if paths["pulled"]:
        canvas.key("Anchor in tension", "pulled", _DOT)
    return radius


def number_anchors(canvas: Canvas, anchors: Outline, radius: int) -> None:
    if not anchors:
        return
    numbered = dict(enumerate(anchors, 1))
    if len(anchors) > 9 and min(map(math.dist, anchors, anchors[1:])) * canvas.scale < _ROOM_FOR_A_NUMBER:
        corners = [max(anchors, key=lambda at: at[0] * dx + at[1] * dy) for dx in (-1, 1) for dy in (-1, 1)]
        numbered = {number: anchor for number, anchor in numbered.items() if anchor in corners}
    left, bottom, right, top = bounds(anchors)
    for number, (x, y) in numbered.items():
        # Diagonally outwards, which is clear of the axes.
        outwards = (1 if 2 * x >= left + right else -1, -1 if 2 * y >= bottom + top else 1)
        canvas.label(canvas.at(x, y), outwards, str(number), radius)


def _neighbours(canvas: Canvas, scene: Scene, window: Box) -> list[tuple[Point, str]]:
    names = []
    for neighbour in scene.neighbours:
        points = [canvas.at(*anchor) for anchor in within(window, neighbour.anchors)]
        canvas.path("other", "".join(f"M{x:.0f} {y:.0f}{_CROSS}" for x, y in points))
        for x, y in points:
            canvas.keep_clear(x, y, 9)
        if points:
            name = short_label(neighbour.id)
            names.append((min(points, key=lambda point: point[1]), name))
    if names:
        canvas.key("Anchor of a neighbour", "other", f"m18 0{_CROSS}")
    return names


def _edge_distance(canvas: Canvas, scene: Scene, window: Box) -> None:
    """The shortest edge distance, unless a chain already gives it."""
    if not scene.face or not (gap := scene.face.nearest):
        return
    if not within(window, [gap.edge]):
        canvas.key(f"The nearest edge is {scene.units.quantity(gap.length, 'mm')} from an anchor.")
    elif not any(side and side.length < gap.length + 0.1 for side in scene.face.sides):
        (x0, y0), (x1, y1) = canvas.at(*gap.anchor), canvas.at(*gap.edge)
        size = math.hypot(x1 - x0, y1 - y0) or 1
        canvas.path("dimension", arrow(x0, y0, (x1 - x0) / size, (y1 - y0) / size, size))
        canvas.keep_clear(x0 + 30 * (x1 - x0) / size, y0 + 30 * (y1 - y0) / size, 4)
        canvas.label((x1, y1), (x1 - x0, y1 - y0), f"c = {canvas.length(gap.length)}", 4)


def _load(canvas: Canvas, load: Load) -> list[tuple[Point, Point, str]]:
    """Draw the governing load, and give the labels that it needs."""
    x, y = canvas.at(*load.at)
    path, marks = "", []
    for name, along_x, along_y, heads, size in (("V", load.vx, load.vy, 1, 90), ("M", load.mx, load.my, 2, 70)):
        if (magnitude := math.hypot(along_x, along_y)) >= LEAST_LOAD:
            dx, dy = along_x / magnitude, -along_y / magnitude
            path += arrow(x + 14 * dx, y + 14 * dy, dx, dy, size - 14, heads)
            marks.append(((x + dx * (size - 8), y + dy * (size - 8)), (dx - dy, dx + dy), name))
            canvas.keep_clear(x + dx * (size - 10), y + dy * (size - 10), 9)
    if load.n:
        path += circle(x, y, 14) + (circle(x, y, 2) if load.n > 0 else f"M{x:.0f} {y:.0f}{_CROSS}")
        marks.append(((x, y), (-1, 1), "N"))
        canvas.keep_clear(x, y, 11)
    if abs(load.mz) >= LEAST_LOAD:
        tip = x - 30 if load.mz > 0 else x + 30
        path += f"M{x - 30:.0f} {y:.0f}a30 30 0 0 1 60 0" + arrow(tip, y - 8, 0, 1, 16)
        marks.append(((x, y - 22), (-1, -1), "Mz"))
    canvas.path("load", path)
    canvas.key(f"Load {load.name}", "load", "m0 0h36m-14-8l14 8-14 8")
    canvas.key(_components(canvas.units, "kN", N=load.n, Vx=load.vx, Vy=load.vy), "load", "")
    if load.mx or load.my or load.mz:
        canvas.key(_components(canvas.units, "kN·m", Mx=load.mx, My=load.my, Mz=load.mz), "load", "")
    return marks


def _components(units: Units, unit: str, **values: float) -> str:
    named = (f"{name} = {units.number(value, unit)}" for name, value in values.items())
    return f"{', '.join(named)} {units.symbol(unit)}"
