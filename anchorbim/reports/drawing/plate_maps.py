"""The flexible plate in plan, with its contact pressure or its stress in bands of colour."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from anchorbim.mechanics.arrays import Floats
from anchorbim.records.result import PlateAnalysis
from anchorbim.reports.drawing import key_view
from anchorbim.reports.drawing.canvas import BANDS, LEAST_LOAD, Canvas
from anchorbim.reports.drawing.contours import Mesh
from anchorbim.reports.drawing.face import bounds, grown
from anchorbim.reports.drawing.plan_view import draw_anchors, draw_axes, number_anchors
from anchorbim.reports.drawing.scene import Scene

_TOLERANCE = 1.0  # in SVG units; how far a band's outline may be from the contour
_FAINT = 0.01  # of the peak; less pressure is not shown as contact, which would else reach to the next node
_LEAST_PEAK = 0.001  # MPa; below it there is nothing to show
_PEAK_SHARE = 0.03  # of the nodes. The steps leave them out, or a sharp peak would press the rest into one band
_ROUND_STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_BY_MOMENTS = "moments averaged at the walls, against the plastic moment."
_BY_COMPONENTS = "the plastic resistances of EN 1993-1-8's component method."


def draw_maps(scene: Scene, analysis: PlateAnalysis, *, by_components: bool) -> dict[str, str]:
    """`pressure` is left out where the plate does not press on the concrete."""
    if not ((plate := analysis.map) and plate.triangles):
        return {}
    scene = replace(scene, in_tension=[force >= LEAST_LOAD for force in analysis.anchor_tension])
    per_mpa = scene.units.convert(1, "MPa")  # the bands are round in the unit that is shown
    fields = {
        kind: np.array(values) * per_mpa
        for kind, values in (("pressure", plate.pressure), ("stress", plate.stress))
        if max(values) >= _LEAST_PEAK
    }
    if not fields:
        return {}
    limits = {kind: band_limits(values) for kind, values in fields.items()}
    # Each band is painted over the ones below it, so it needs only its lower contour.
    lower = [
        (values, level)
        for kind, values in fields.items()
        for level in (_FAINT * limits[kind][-1] if kind == "pressure" else 0, *limits[kind][1:-1])
    ]
    bands = iter(Mesh(plate.nodes, plate.triangles).contours(lower, _TOLERANCE / _canvas(scene).scale))
    maps = {}
    if "pressure" in fields:
        canvas = _map(scene, "pressure", limits["pressure"], bands)
        canvas.key("No contact", "lifted")
        canvas.key(f"Load {analysis.load}")
        maps["pressure"] = canvas.finish("Contact pressure")
    if "stress" in fields:
        canvas = _map(scene, "stress", limits["stress"], bands)
        canvas.key("The stress is elastic and local. Bending is checked with")
        canvas.key(_BY_COMPONENTS if by_components else _BY_MOMENTS)
        canvas.key(f"Load {analysis.load}")
        maps["stress"] = canvas.finish("Plate stress, von Mises")
    return maps


def band_limits(values: Floats) -> list[float]:
    """Round steps from 0, and then the peak."""
    ordered = np.sort(values)
    peak = float(ordered[-1])
    shown = ordered[ordered >= _FAINT * peak]
    usual = float(np.interp((1 - _PEAK_SHARE) * (len(shown) - 1), np.arange(len(shown)), shown))  # a quantile
    decade = 10.0 ** math.floor(math.log10(usual / BANDS))
    step = next(each * decade for each in _ROUND_STEPS if each * decade * BANDS >= 0.999 * usual)
    return [*(index * step for index in range(BANDS) if index * step < 0.99 * peak), peak]


def _canvas(scene: Scene) -> Canvas:
    box = bounds(scene.plate[0])
    window = grown(box, 0.07 * max(box[2] - box[0], box[3] - box[1]))
    return Canvas(window, (60, 60, 60, 10), tallest=560, units=scene.units)


def _map(scene: Scene, kind: str, limits: list[float], bands: Iterator[list[Floats]]) -> Canvas:
    """It takes the rings of its own bands from `bands`."""
    canvas, per_mpa = _canvas(scene), scene.units.convert(1, "MPa")
    styles = [f"{kind}{index}" for index in range(len(limits) - 1)]
    plate = canvas.rings(scene.plate)
    canvas.path("lifted", plate)
    for style in styles:
        canvas.path(style, canvas.traced(next(bands)))
    canvas.path("void", canvas.rings(scene.plate[1:]))
    canvas.path("outline", plate)
    draw_axes(canvas, lines=False)
    canvas.path("trace", canvas.rings(scene.footprint))
    canvas.legend(styles, [scene.units.number(limit / per_mpa, "MPa") for limit in limits], scene.units.symbol("MPa"))
    if scene.shear_key:
        key_view.draw_in_plan(canvas, scene.shear_key)
    radius = draw_anchors(canvas, scene, rimmed=True)
    number_anchors(canvas, scene.anchors, radius)
    canvas.key("Attachment", "trace")
    return canvas
