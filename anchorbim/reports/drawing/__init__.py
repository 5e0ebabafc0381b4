"""Drawings to scale, as SVG. The page, the PDF, the BCF snapshots and the service all show these."""

from anchorbim.records.result import Result
from anchorbim.reports.drawing.canvas import FONTS, STYLE, nothing_to_draw, styled
from anchorbim.reports.drawing.force_chart import draw_forces
from anchorbim.reports.drawing.plan_view import draw_plan
from anchorbim.reports.drawing.plate_maps import draw_maps
from anchorbim.reports.drawing.scene import Scene, scene_of
from anchorbim.reports.drawing.section_view import draw_section
from anchorbim.reports.drawing.storeys import STATUS_MARKS, storey_plans
from anchorbim.reports.units import Units

__all__ = [
    "FONTS",
    "STATUS_MARKS",
    "STYLE",
    "all_views",
    "plan",
    "plate_views",
    "section",
    "storey_plans",
    "styled",
    "views",
]


def plan(result: Result, units: Units = Units.SI) -> str:
    """The fastening seen from outside the concrete, as an SVG document."""
    scene = scene_of(result, units)
    return styled(draw_plan(scene) if scene else nothing_to_draw())


def section(result: Result, units: Units = Units.SI) -> str:
    """A cut through the anchor nearest to an edge, as an SVG document."""
    scene = scene_of(result, units)
    return styled(draw_section(scene) if scene else nothing_to_draw())


def views(result: Result, units: Units = Units.SI) -> tuple[str, ...]:
    """Plan and section without `STYLE`, which a page needs only once. Empty if no geometry is known."""
    return _views(scene_of(result, units))


def plate_views(result: Result, units: Units = Units.SI) -> dict[str, str]:
    """The flexible plate's `pressure`, `stress` and anchor `forces`, without `STYLE`. Empty if it was not solved."""
    return _plate_views(result, scene_of(result, units), units) if result.plate_analysis else {}


def all_views(result: Result, scene: Scene | None, units: Units) -> tuple[str, ...]:
    """Those of `views` and of `plate_views`, from the result's scene."""
    return *_views(scene), *_plate_views(result, scene, units).values()


def _views(scene: Scene | None) -> tuple[str, ...]:
    return (draw_plan(scene), draw_section(scene)) if scene else ()


def _plate_views(result: Result, scene: Scene | None, units: Units) -> dict[str, str]:
    if not (analysis := result.plate_analysis):
        return {}
    # The clause may name both ways of checking. Only the component method's resistance is a force.
    by_components = any(check.mode == "plate_bending" and check.unit == "kN" for check in result.checks)
    maps = draw_maps(scene, analysis, by_components=by_components) if scene and scene.plate else {}
    return maps | {"forces": draw_forces(analysis, units)}
