"""A cut through the anchor nearest to an edge, with the other anchors shown behind it."""

from anchorbim.records.case import Load
from anchorbim.records.result import Check, Outline
from anchorbim.reports.drawing import key_view, wall_section
from anchorbim.reports.drawing.bars import draw_bars
from anchorbim.reports.drawing.canvas import LEAST_LOAD, TIER, WIDTH, Canvas, arrow
from anchorbim.reports.drawing.cones import cone_reach
from anchorbim.reports.drawing.face import Box, Point, bounds
from anchorbim.reports.drawing.labels import space_out
from anchorbim.reports.drawing.plan_view import stations
from anchorbim.reports.drawing.scene import NOMINAL_DIAMETER, Scene, points_of
from anchorbim.reports.names import check_words

_SLOPE = 1.5  # an edge breakout is 1.5 c1 deep; EN 1992-4, 7.2.2.5


def draw_section(scene: Scene) -> str:
    axis, through = _cut(scene)
    stretches = scene.face.cut(axis, through[1 - axis]) if scene.face else []
    member = next(((a, b) for a, b in stretches if a <= through[axis] <= b), None)
    window = _window(scene, axis, member)
    canvas = Canvas(
        window, (TIER + 30, 170 if scene.load else 50, TIER + 30, TIER + 20), tallest=440, units=scene.units
    )
    _concrete(canvas, scene, stretches, window)
    for index, check in enumerate(scene.breakouts):
        if member and (body := _breakout(scene, check, axis, member)):
            canvas.path(f"breakout{index}", canvas.rings([body]))
            canvas.key(f"Breakout body: {check_words(check)}", f"breakout{index}")
    draw_bars(canvas, scene.legs, (axis, 2), scene.is_reinforced)
    _attachment(canvas, scene, axis, window)
    _plate(canvas, scene, axis)
    if scene.shear_key:
        key_view.draw_in_section(canvas, scene.shear_key, axis, scene.levels[0])
    _anchors(canvas, scene, axis)
    canvas.clip_to_frame()
    _number_anchors(canvas, scene.anchors, axis)
    _dimensions(canvas, scene, window)
    edges = [edge for edge in member or () if window[0] < edge < window[2]]
    canvas.chain(0, sorted([*stations([anchor[axis] for anchor in scene.anchors]), *edges]), -1)
    if scene.load:
        _load(canvas, scene.load, axis)
    for words in filter(None, (*scene.stated_bars, scene.stated)):
        canvas.key(words)
    return canvas.finish(
        f"Section along {'xy'[axis]} at {'yx'[axis]} = {scene.units.quantity(through[1 - axis], 'mm')}"
    )


def _cut(scene: Scene) -> tuple[int, Point]:
    """The axis to cut along and the point to cut through: towards the edge that breaks out, else the nearest."""
    gap = scene.face and scene.face.nearest
    for check in scene.breakouts:
        if scene.shear_key and check.mode == "shear_key_edge":
            return key_view.breakout_axis(scene.shear_key, check), scene.shear_key.at
        if scene.face and check.mode == "edge":
            gap = next((side for side in scene.face.sides if side and _breaks_out(check, side.anchor, side.edge)), gap)
    if gap and (gap.length <= scene.reach or any(check.mode == "edge" for check in scene.breakouts)):
        return int(abs(gap.edge[1] - gap.anchor[1]) > abs(gap.edge[0] - gap.anchor[0])), gap.anchor
    left, bottom, right, top = bounds(scene.anchors or scene.plate[0])
    return int(top - bottom > right - left + 1), scene.anchors[0] if scene.anchors else (0, 0)


def _breaks_out(check: Check, anchor: Point, edge: Point) -> bool:
    """Whether an edge failure's area runs from this anchor's row to this edge, and no further back."""
    axis = int(anchor[0] == edge[0])
    box = bounds(points_of(check.breakout))
    low, high = sorted((anchor[axis], edge[axis]))
    return abs(box[axis] - low) < 1 and abs(box[axis + 2] - high) < 1


def _window(scene: Scene, axis: int, member: tuple[float, float] | None) -> Box:
    positions = [point[axis] for point in (*scene.anchors, *(scene.plate[0] if scene.plate else ()))]
    low, high = min(positions), max(positions)
    positions += [edge for edge in member or () if low - scene.reach < edge < high + scene.reach]
    deepest = max(scene.depth or 0, scene.shear_key.depth if scene.shear_key else 0)
    for check in scene.breakouts:
        body = _breakout(scene, check, axis, member) if member else ()
        positions += [position for position, _ in body]
        deepest = max([deepest, *(-level for _, level in body)])
    low, high = min(positions), max(positions)
    shown = max(3.6 * deepest, 0.6 * (high - low), 100)
    depth = max(deepest, min(scene.thickness or shown, shown) if scene.face else 0.25 * (high - low), 20)
    attached = wall_section.height_shown(scene.walls, axis) if scene.walls else 0
    top = scene.levels[1] + max(2 * (scene.diameter or NOMINAL_DIAMETER), attached)
    margin = max(0.08 * (high - low), (depth + top - (high - low)) / 2, 20)
    return low - margin, -depth - 0.01 * (depth + top), high + margin, top


def _concrete(canvas: Canvas, scene: Scene, stretches: list[tuple[float, float]], window: Box) -> None:
    whole = scene.thickness is not None and -scene.thickness > window[1]
    bottom = -scene.thickness if scene.thickness and whole else 2 * window[1]
    canvas.path("cut", canvas.rings([_rectangle(a, bottom, b, 0) for a, b in stretches]))
    if stretches and not whole:
        canvas.key("The concrete goes on below the drawing." if scene.thickness else "The thickness is not known.")


def _breakout(scene: Scene, check: Check, axis: int, member: tuple[float, float]) -> Outline:
    """The idealised body whose trace on the face is the check's breakout area."""
    if scene.shear_key and check.mode.startswith("shear_key") and not check.anchors:
        return key_view.edge_breakout(scene.shear_key, check, axis, scene.thickness or 0)
    if (reach := cone_reach(check)) and scene.depth and scene.anchors:
        row = [scene.anchors[index][axis] for index in check.anchors] or [anchor[axis] for anchor in scene.anchors]
        low, high, depth = min(row), max(row), scene.depth
        start, end = max(low - reach, member[0]), min(high + reach, member[1])
        sides = (depth * ((low - start) / reach - 1), depth * ((end - high) / reach - 1))
        return (start, 0), (start, sides[0]), (low, -depth), (high, -depth), (end, sides[1]), (end, 0)
    return _edge_breakout(scene, check, axis) if check.mode == "edge" else ()


def _edge_breakout(scene: Scene, check: Check, axis: int) -> Outline:
    for side in scene.face.sides[axis::2] if scene.face else ():
        if side and _breaks_out(check, side.anchor, side.edge):
            row_at, edge_at = side.anchor[axis], side.edge[axis]
            depth = min(_SLOPE * side.length, scene.thickness or _SLOPE * side.length)
            foot = row_at + (edge_at - row_at) * depth / (_SLOPE * side.length)
            return (row_at, 0), (foot, -depth), (edge_at, -depth), (edge_at, 0)
    return ()


def _attachment(canvas: Canvas, scene: Scene, axis: int, window: Box) -> None:
    if not scene.walls:
        return
    over = scene.levels[1]
    endless = 2 * (window[3] - over)  # the frame cuts it off
    for style, parts in (("behind", wall_section.faces), ("wall", wall_section.edges)):
        for left, _, right, height in dict.fromkeys(parts(scene.walls, axis, endless)):
            canvas.path(style, canvas.rings([_rectangle(left, over, right, over + height)]))
    canvas.key("Attachment, seen from the side", "behind")


def _plate(canvas: Canvas, scene: Scene, axis: int) -> None:
    if not scene.plate:
        return
    box, (under, over) = bounds(scene.plate[0]), scene.levels
    if scene.grouted and under > 0:
        canvas.path("grout", canvas.rings([_rectangle(box[axis], 0, box[axis + 2], under)]))
        canvas.key("Grout", "grout")
    canvas.path("steel", canvas.rings([_rectangle(box[axis], under, box[axis + 2], over)]))


def _anchors(canvas: Canvas, scene: Scene, axis: int) -> None:
    d, depth, over = scene.diameter or NOMINAL_DIAMETER, scene.depth or 0, scene.levels[1]
    shapes = []
    for at in sorted({round(anchor[axis], 1) for anchor in scene.anchors}):
        shapes.append(_rectangle(at - d / 2, -depth, at + d / 2, over if scene.flush else over + 1.3 * d))
        if scene.diameter and not scene.flush:
            shapes.append(_rectangle(at - 0.85 * d, over, at + 0.85 * d, over + 0.8 * d))
        if scene.kind == "headed":
            shapes.append(_rectangle(at - d, -depth - 0.5 * d, at + d, -depth))
    canvas.path("rod", canvas.rings(shapes))


def _number_anchors(canvas: Canvas, anchors: Outline, axis: int) -> None:
    rows: dict[float, list[str]] = {round(at, 1): [] for at in stations([anchor[axis] for anchor in anchors])}
    for number, anchor in enumerate(anchors, 1):
        rows.get(round(anchor[axis], 1), []).append(str(number))
    labels = [",".join(numbers) if len(numbers) <= 3 else f"{numbers[0]}…" for numbers in rows.values()]
    for x, label in zip(space_out([canvas.at(at, 0)[0] for at in rows], labels, 0, WIDTH), labels, strict=True):
        canvas.text(x, canvas.top - 16, label)


def _dimensions(canvas: Canvas, scene: Scene, window: Box) -> None:
    """Depth, gap and plate on the left; the member on the right."""
    under, over = scene.levels
    levels, labels = [0.0], []
    if scene.depth:
        levels.insert(0, -scene.depth)
        labels.append(f"{scene.depth_name} = {canvas.length(scene.depth)}")
    if under > 0:
        levels.append(under)
        labels.append(canvas.length(under))
    if over > max(under, 0):
        levels.append(over)
        labels.append(f"t = {canvas.length(over - under)}")
    canvas.chain(1, levels, -1, labels)
    if scene.thickness:
        canvas.chain(1, (max(-scene.thickness, window[1]), 0), 1, [f"h = {canvas.length(scene.thickness)}"])


def _load(canvas: Canvas, load: Load, axis: int) -> None:
    x, y = min(max(canvas.at(load.at[axis], 0)[0], 170), WIDTH - 170), canvas.top - 52
    # Along x the view is towards +y, where My turns clockwise; along y it is towards -x, where Mx turns the other way.
    shear, clockwise = (load.vy, -load.mx) if axis else (load.vx, load.my)
    path = ""
    if load.n:
        path += arrow(x, y, 0, -1, 84) if load.n > 0 else arrow(x, y - 84, 0, 1, 84)
        canvas.text(x, y - 102, "N", "force")
    if abs(shear) >= LEAST_LOAD:
        sign = 1 if shear > 0 else -1
        path += arrow(x, y, sign, 0, 100)
        canvas.text(x + 125 * sign, y, "V" + "xy"[axis], "force")
    if abs(clockwise) >= LEAST_LOAD:
        sign = 1 if clockwise > 0 else -1
        path += f"M{x - 36:.0f} {y - 26:.0f}a36 36 0 0 1 72 0" + arrow(x + 36 * sign, y - 32, 0, 1, 16)
        canvas.text(x + 66 * sign, y - 56, "M" + "yx"[axis], "force")
    canvas.path("load", path)


def _rectangle(left: float, bottom: float, right: float, top: float) -> Outline:
    return (left, bottom), (right, bottom), (right, top), (left, top)
