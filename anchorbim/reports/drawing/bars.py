"""Supplementary bars in plan and section, and the breakouts that they tie back."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from anchorbim.codes.en1992_4.reinforcement.conditions import SAME_SIDE, SIDES
from anchorbim.codes.eurocode import influence_distance
from anchorbim.mechanics.edges import Rows
from anchorbim.mechanics.face import Face
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.records.base import Point3
from anchorbim.records.case import Case
from anchorbim.records.legs import MeasuredLeg
from anchorbim.records.result import Check, Region, Result
from anchorbim.reports.drawing.canvas import Canvas, circle
from anchorbim.reports.units import Units

_LINE = "m0 0h36"
_DOT = 8  # the radius of a leg that is seen from its end, in SVG units; a counted one is filled by its line


def tied_breakouts(result: Result) -> list[Check]:
    """The cone and the most loaded edge, where bars stand in for their checks. Only their areas are meant."""
    case = result.case
    of_bars = [check for check in result.checks if check.mode.startswith("reinforcement")]
    checks = {check.mode: check for check in sorted(of_bars, key=lambda check: check.utilisation)}  # the worst
    tension, shear = checks.get("reinforcement_tension"), checks.get("reinforcement_shear")
    if not (case and result.product and (tension or shear)):
        return []
    anchors, h_ef, found = np.array(case.anchors, dtype=float), result.product.h_ef, []
    face = Face(case.concrete, anchors)
    if tension and tension.action > 0:
        squares = shapely.box(*(anchors - SPREAD * h_ef).T, *(anchors + SPREAD * h_ef).T)
        cone = {"mode": "cone", "title": None, "factors": {"c_cr_N": SPREAD * h_ef}, "anchors": ()}
        found.append(tension.model_copy(update=cone | {"breakout": _regions(shapely.union_all(squares), face)}))
    if shear and shear.action > 0:
        rows = Rows(face, anchors, influence_distance(h_ef, result.product.data.d_nom))
        for plan in rows.plans[_loaded_row(rows, case, shear.load)]:
            found.append(shear.model_copy(update={"mode": "edge", "title": None, "breakout": _regions(plan, face)}))
    return found


def _loaded_row(rows: Rows, case: Case, load_name: str | None) -> np.ndarray:
    """The front row with bars that this load pushes most for its distance."""
    assert case.reinforcement and case.reinforcement.shear
    sides = np.array([SIDES[side] for side in case.reinforcement.shear.towards or SIDES])
    front = np.flatnonzero(~rows.behind & ((rows.normal @ sides.T).max(axis=1) >= SAME_SIDE))
    push = next(((load.vx, load.vy) for load in case.loads if load.name == load_name), (0, 0))
    return front[np.argsort(-(rows.normal[front] @ push + 1e-6) / rows.c1[front], kind="stable")[:1]]


def _regions(area: shapely.Geometry, face: Face) -> tuple[Region, ...]:
    parts = shapely.get_parts(shapely.intersection(area, face.shape))
    return tuple(
        Region(outline=part.exterior.coords[:-1], openings=tuple(ring.coords[:-1] for ring in part.interiors))
        for part in parts
        if isinstance(part, shapely.Polygon) and not part.is_empty
    )


def stated_bars(result: Result, units: Units) -> list[str]:
    """Lines for the key, since stated bars have no place to be drawn at."""
    bars = result.case.reinforcement if result.case and not (result.measured and result.measured.legs) else None
    both = (("tension", bars.tension), ("shear", bars.shear)) if bars else ()
    return [
        f"Stated, and not drawn: {each.legs} legs Ø{units.quantity(each.diameter, 'mm')} for {action}"
        for action, each in both
        if each
    ]


def draw_bars(canvas: Canvas, legs: Sequence[MeasuredLeg], view: tuple[int, int], switched_on: bool) -> None:
    """`view` are the plate axes that run to the right and upwards."""
    if not legs:
        return
    canvas.path("bar", "".join(dict.fromkeys(_line(canvas, leg.path, view) for leg in legs)))
    canvas.key("Bar of the model", "bar", _LINE)
    counts = "counts" if switched_on else "would count"
    for style, is_counted, words in (("idle", False, "does not count"), ("leg", True, counts)):
        if data := "".join(dict.fromkeys(_insides(canvas, (leg for leg in legs if leg.counted == is_counted), view))):
            canvas.path(style, data)
            canvas.key(f"Length l1 of a leg that {words}", style, _LINE)


def _insides(canvas: Canvas, legs: Iterable[MeasuredLeg], view: tuple[int, int]) -> Iterator[str]:
    for leg in legs:
        start, end = (canvas.at(point[view[0]], point[view[1]]) for point in leg.inside)
        is_end_on = max(abs(end[0] - start[0]), abs(end[1] - start[1])) < _DOT
        yield circle(*end, _DOT // 2 if leg.counted else _DOT) if is_end_on else _line(canvas, leg.inside, view)


def _line(canvas: Canvas, points: Iterable[Point3], view: tuple[int, int]) -> str:
    places = (canvas.at(point[view[0]], point[view[1]]) for point in points)
    return "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in places)
