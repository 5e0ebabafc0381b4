"""What `assets/scripts/fastening_scene.js` needs to build a fastening in 3D: its outlines, sizes and labels.

It is the scene of the plan and the section. Lengths are mm in plate axes, and what is not known is None or empty.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import shapely

from anchorbim.mechanics.shapes import rings
from anchorbim.records.attachment import Wall
from anchorbim.records.case import Load
from anchorbim.records.result import Outline, Result
from anchorbim.reports.drawing.canvas import LEAST_LOAD
from anchorbim.reports.drawing.face import Box, Face, bounds, overlap, within
from anchorbim.reports.drawing.scene import NOMINAL_DIAMETER, Scene, footprint_rings
from anchorbim.reports.names import short_label
from anchorbim.reports.units import Units
from anchorbim.reports.view3d.breakout import breakout
from anchorbim.support.grouping import grouped

_CLEARANCE = 2.0  # mm, where neither the case nor the product gives the hole
_LEVEL = 0.999  # the cosine from which a plate lies flat on a floor


def fastening_view(result: Result, scene: Scene) -> dict[str, Any]:
    """The concrete is cut off at `crop`. `up` is the building's Z in plate axes, where that is not z."""
    left, bottom, right, top = scene.window
    crop = (math.floor(left), math.floor(bottom), math.ceil(right), math.ceil(top))
    concrete = _cropped(scene.face, crop) if scene.face else []
    data, key, units = result.product and result.product.data, scene.shear_key, scene.units
    return {
        "anchors": scene.anchors,
        "inTension": scene.in_tension,
        "kind": scene.kind,
        "diameter": scene.diameter or NOMINAL_DIAMETER,
        "isDiameterKnown": bool(scene.diameter),
        "depth": scene.depth or 0,
        "depthLabel": f"{scene.depth_name} = {units.quantity(scene.depth, 'mm')}",
        "headArea": data and data.A_h,
        "hook": data and data.e_h,
        "plate": scene.plate,
        "holes": _holes(scene, result),
        "levels": scene.levels,
        "isGrouted": scene.grouted,
        "isFlush": scene.flush,
        "attachment": _by_height(scene),
        "key": key and {"rings": footprint_rings(key.in_plan.walls), "depth": key.depth},
        "legs": [
            {"path": leg.path, "inside": leg.inside, "diameter": leg.diameter, "counted": leg.counted}
            for leg in scene.legs
        ],
        "isReinforced": scene.is_reinforced,
        "neighbours": list(_neighbours(scene, crop)),
        "breakouts": [breakout(scene, check) for check in scene.breakouts],
        "concrete": concrete,
        "crop": crop,
        "size": max(right - left, top - bottom),
        "thickness": scene.thickness or 0,
        "thicknessLabel": f"h = {units.quantity(scene.thickness, 'mm')}",
        "edgeDistances": _edge_distances(scene.face, crop, units) if scene.face and concrete else [],
        "load": scene.load and _load(scene.load, units),
        "up": _up(result),
        "stated": [words for words in (*scene.stated_bars, scene.stated) if words],
    }


def _holes(scene: Scene, result: Result) -> list[tuple[float, float, float]]:
    """An anchor that is cast in with its plate has none, and one in a slot has the slot."""
    if scene.flush or not scene.diameter:
        return []
    plate, product = result.case and result.case.plate, result.product
    diameter = (plate and plate.hole_diameter) or (product and product.data.d_f) or scene.diameter + _CLEARANCE
    free: Sequence[tuple[float, float]] = scene.anchors
    for slot in map(shapely.Polygon, scene.plate[1:]):
        free = [at for at in free if slot.distance(shapely.Point(at)) > diameter / 2]
    return [(x, y, diameter) for x, y in free]


def _by_height(scene: Scene) -> list[dict[str, Any]]:
    """The attachment's footprint for each height of its walls. The member has no height, as it goes on."""
    alike: dict[float | None, list[Wall]] = grouped(scene.walls, lambda wall: wall.height)
    if len(alike) > 1:
        return [{"height": height, "rings": footprint_rings(tuple(walls))} for height, walls in alike.items()]
    return [{"height": next(iter(alike), None), "rings": scene.footprint}] if scene.footprint else []


def _neighbours(scene: Scene, crop: Box) -> Iterator[dict[str, Any]]:
    for each in scene.neighbours:
        if anchors := within(crop, each.anchors):
            diameter = each.product and each.product.d_nom
            label = short_label(each.id)
            yield {"anchors": anchors, "diameter": diameter, "depth": each.h_ef, "plate": each.plate, "label": label}


def _cropped(face: Face, crop: Box) -> list[Any]:
    """The rings of the concrete that is in the picture."""
    voids = [void for void in face.voids if overlap(crop, bounds(void))]
    if not overlap(box := bounds(face.outline), crop):
        return []
    if len(face.outline) == 4 and set(face.outline) == set(product(box[::2], box[1::2])):  # the usual member
        (left, bottom), (right, top) = map(max, box[:2], crop[:2]), map(min, box[2:], crop[2:])
        corners = ((left, bottom), (right, bottom), (right, top), (left, top))
        if not voids:
            return [corners]
        area = _valid(corners)
    else:
        area = _valid(face.outline).intersection(shapely.box(*crop))
    for void in voids:
        area = area.difference(_valid(void))
    return [ring[:-1].tolist() for ring in rings(area)]


def _valid(outline: Outline) -> Any:
    """The outline of a fastening that could not be verified may cross itself."""
    shape: Any = shapely.polygons(outline)
    return shape if shape.is_valid else shapely.make_valid(shape)


def _edge_distances(face: Face, crop: Box, units: Units) -> list[dict[str, Any]]:
    """Each different one. Plan and section give the rest."""
    gaps = [gap for gap in face.sides if gap]
    if (nearest := face.nearest) and all(gap.length > nearest.length + 0.1 for gap in gaps):
        gaps.append(nearest)
    distinct = {round(gap.length): gap for gap in reversed(gaps) if within(crop, [gap.edge])}
    return [
        {"anchor": gap.anchor, "edge": gap.edge, "label": f"c = {units.quantity(gap.length, 'mm')}"}
        for gap in distinct.values()
    ]


def _load(load: Load, units: Units) -> dict[str, Any]:
    """`forces` and `moments` have a sign and a label for x, y and z, or None where there is no arrow."""

    def arrows(names: tuple[str, ...], values: tuple[float, ...], unit: str) -> list[tuple[int, str] | None]:
        return [
            (1 if value > 0 else -1, f"{name} = {units.quantity(value, unit)}") if abs(value) >= LEAST_LOAD else None
            for name, value in zip(names, values, strict=True)
        ]

    return {
        "title": f"Load {load.name}" + ("" if load.situation == "persistent" else f" ({load.situation})"),
        "at": load.at,
        "forces": arrows(("Vx", "Vy", "N"), (load.vx, load.vy, load.n), "kN"),
        "moments": arrows(("Mx", "My", "Mz"), (load.mx, load.my, load.mz), "kN·m"),
    }


def _up(result: Result) -> list[float] | None:
    axes = result.measured and result.measured.axes
    return [round(axis[2], 4) for axis in axes] if axes and axes[2][2] < _LEVEL else None
