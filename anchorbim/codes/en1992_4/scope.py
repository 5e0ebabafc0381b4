"""Findings on what lies outside the standard's scope (clause 1)."""

import math
from collections.abc import Iterator
from typing import cast

from anchorbim.codes.en1992_4.rules import Rules
from anchorbim.codes.en1993_1_8.hooked_bolts import hook_findings
from anchorbim.codes.peak_forces import peak_forces
from anchorbim.codes.plate_holes import FILL_THE_HOLES
from anchorbim.codes.situation import Situation
from anchorbim.mechanics import pattern
from anchorbim.records.findings import Finding
from anchorbim.records.relevance import weigh_for
from anchorbim.records.strength import strength_class

_THINNEST, _THICKEST, _SHALLOWEST = 6, 60, 40  # mm
_DEEPEST_BONDED = 20  # times d
_STRONGEST_STEEL = 1000  # MPa
_LONGEST_ROW = 3  # anchors
_OFF_GRID_ANCHORS = 4  # that are relied on in a ring or an irregular layout
_HALF_ARE_IDLE = 2.0  # the factor on the forces of the other half


def scope(rules: Rules, situation: Situation) -> list[Finding]:
    materials = (_not_covered(rules, code, what) for code, what in _materials(rules, situation))
    return [*materials, *_layout(rules, situation), *_kind(rules, situation)]


def _not_covered(rules: Rules, code: str, what: str, remedy: str = "Check that the approval does.") -> Finding:
    return Finding(code=code, severity="review", message=f"{rules.title} does not cover {what}. {remedy}")


def _kind(rules: Rules, situation: Situation) -> Iterator[Finding]:
    """A hooked bolt differs from a headed one only in how it resists being pulled out."""
    kind = situation.data.kind
    is_like_headed = kind == "hooked" and "headed" in rules.kinds
    if is_like_headed and situation.data.e_h:
        yield from hook_findings(situation)
    elif kind not in rules.kinds:
        finding = _not_covered(rules, "anchor-outside-standard", f"{kind} bolts")
        yield weigh_for(finding, "tension", peak_forces(situation)) if is_like_headed else finding


def _materials(rules: Rules, situation: Situation) -> Iterator[tuple[str, str]]:
    data, strength = situation.data, situation.case.concrete.strength
    if not rules.f_ck_range[0] <= strength_class(strength).f_ck <= rules.f_ck_range[1]:
        yield "concrete-outside-standard", f"concrete of class {strength}"
    if data.d < _THINNEST:
        yield "anchor-outside-standard", f"anchors thinner than {_THINNEST} mm"
    if data.d > _THICKEST:
        yield "anchor-outside-standard", f"anchors thicker than {_THICKEST} mm"
    if situation.h_ef < _SHALLOWEST:
        yield "anchor-outside-standard", f"depths of less than {_SHALLOWEST} mm"
    if data.kind == "bonded" and situation.h_ef > _DEEPEST_BONDED * data.d:
        yield "anchor-outside-standard", f"bonded anchors deeper than {_DEEPEST_BONDED} d"
    if data.f_uk and data.f_uk > _STRONGEST_STEEL:
        yield "anchor-outside-standard", f"steel stronger than {_STRONGEST_STEEL} MPa"


def _layout(rules: Rules, situation: Situation) -> Iterator[Finding]:
    """Each of these is settled later, by verifying the worst way in which the anchors can share the load."""
    grid = _grid(situation)
    near_edge = situation.edge_distances.min() < situation.influence_distance
    remedy = "Use a grid that it covers, or judge whether its method suits this layout."
    if len(situation.anchors) > rules.max_anchors:
        what = f"groups of more than {rules.max_anchors} anchors"
    elif grid is None or grid[1] > _LONGEST_ROW:
        what = "layouts other than a rectangular grid of up to 3 × 3"
    elif grid[1] == _LONGEST_ROW and near_edge and _shears_with_play(situation):
        what, remedy = "three anchors in a row with hole clearance, in shear near an edge", FILL_THE_HOLES
    else:
        return
    yield _not_covered(rules, "layout-outside-standard", what, remedy)


def layout_factor(situation: Situation) -> float:
    """The factor on all anchor forces if only as many anchors carry the load as can be relied on in this layout."""
    grid = _grid(situation)
    if grid is None:
        return max(_HALF_ARE_IDLE, len(situation.anchors) / _OFF_GRID_ANCHORS)
    factor = math.prod(max(1, count / _LONGEST_ROW) for count in grid)
    return max(factor, _HALF_ARE_IDLE) if factor > 1 and _shears_with_play(situation) else factor


def _grid(situation: Situation) -> tuple[int, int] | None:
    """All products share it."""
    if "grid" not in (memo := situation.geometry.memo):
        memo["grid"] = pattern.grid(situation.anchors, situation.pattern_axes)
    return cast(tuple[int, int] | None, memo["grid"])


def _shears_with_play(situation: Situation) -> bool:
    return bool(situation.shear_size[: situation.load_count].any()) and situation.has_clearance
