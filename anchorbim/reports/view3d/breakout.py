"""The sizes of the idealised body that a check's breakout area stands for, for `assets/scripts/breakouts.js`."""

from collections.abc import Iterator
from typing import Any

import shapely

from anchorbim.mechanics.fronts import SPREAD
from anchorbim.mechanics.key_section import key_section
from anchorbim.records.result import Check, Outline, Region
from anchorbim.reports.drawing.cones import cone_reach, length_of
from anchorbim.reports.drawing.scene import Scene
from anchorbim.reports.names import check_words

_WEDGES = ("edge", "shear_key_edge")
_CONES = ("cone", "bond", "pry_out", "shear_key_pry_out", "punching")
_ON_THE_AREA = 0.5  # mm


def breakout(scene: Scene, check: Check) -> dict[str, Any]:
    """Its `areas`, with a `wedge` or with `cones` for each area. Splitting, for one, has neither."""
    body: dict[str, Any] = {}
    if check.mode in _WEDGES:
        c1 = length_of(check, "c1_actual", "c1", "c_a1")
        body = {"wedge": {"row": _own_points(scene, check), "c1": c1, "spread": SPREAD}}
    elif check.mode in _CONES and scene.depth:
        body = {
            "cones": [list(_cones(scene, check, region)) for region in check.breakout],
            "angle": check.factors.get("square_angle", 0),
            "isPunching": check.mode == "punching",
        }
    title = f"Breakout {'body' if body else 'area'}: {check_words(check)}"
    if check.load and not (scene.load and scene.load.name == check.load):
        title += f", under {check.load}"
    return {"title": title, "areas": [(region.outline, *region.openings) for region in check.breakout], **body}


def _own_points(scene: Scene, check: Check) -> Outline:
    """Where the body starts. A check that names no anchors is one of the key, of neighbours alone, or of all."""
    if check.anchors:
        return tuple([scene.anchors[index] for index in check.anchors])
    if scene.shear_key and check.mode.startswith("shear_key"):
        return tuple(map(tuple, key_section(scene.shear_key).corners.tolist()))
    return () if check.neighbours and check.mode in _CONES else scene.anchors


def _cones(scene: Scene, check: Check, region: Region) -> Iterator[dict[str, Any]]:
    """One for our anchors in this piece of the area, and one for each neighbour that shares it."""
    assert scene.depth
    depth = length_of(check, "h_ef") or scene.depth  # a key and punching have their own
    reach = cone_reach(check) or SPREAD * depth
    groups = [(_own_points(scene, check), 1.0)]
    for each, id in zip(scene.neighbours, scene.neighbour_ids, strict=True):
        if id in check.neighbours:
            groups.append((each.anchors, 1.0 if check.mode == "punching" else each.h_ef / scene.depth))
    area = shapely.polygons(region.outline) if len(groups) > 1 or len(check.breakout) > 1 else None
    for points, size in groups:
        if points and area is not None:
            gaps: Any = shapely.distance(area, shapely.points(points))
            points = tuple(point for point, gap in zip(points, gaps, strict=True) if gap < _ON_THE_AREA)
        if points:
            yield {"tips": points, "depth": size * depth, "reach": size * reach}
