"""Anchors without a plate."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from anchorbim.ifc.detect.anchor import FLUSH
from anchorbim.ifc.detect.lookalikes import (
    THICKEST_SCREW,
    THINNEST_ANCHOR,
    THINNEST_TIMBER_BOLT,
    is_declared,
    is_screw,
    stands_out_too_far,
)
from anchorbim.ifc.detect.plate_axes import reference_axis
from anchorbim.ifc.detect.plate_shapes import THICKEST
from anchorbim.ifc.detect.probes import bore_radius, passages, runs
from anchorbim.ifc.detect.rods import Rejection, Rod, names_thread
from anchorbim.ifc.detect.roles import is_fit_out
from anchorbim.ifc.detect.scene import Scene
from anchorbim.ifc.geometry.index import BoxIndex, grown
from anchorbim.ifc.geometry.placement import Placement, Vector, dot, minus, scaled, vector
from anchorbim.ifc.geometry.solid import Slicer, bounds_of_box
from anchorbim.ifc.measure.hosts import global_ids
from anchorbim.ifc.measure.names import element_of, product_texts
from anchorbim.ifc.measure.records import Entry, axes_fields
from anchorbim.ifc.reading.elements import DAMAGE
from anchorbim.ifc.reading.parts import Body
from anchorbim.ifc.reading.vocabulary import Hint, Substance
from anchorbim.records.findings import Finding
from anchorbim.records.survey import DetectedFastening
from anchorbim.support.grouping import grouped

_WIDEST_SPACING, _WIDEST_STEP = 650.0, 50.0  # within one group
_BOARDS: tuple[Substance, ...] = ("timber", "soft")
_WIDEST_MISS = 100.0  # between a rod's end and the plate that it is meant for


class _Loose(NamedTuple):
    rod: Rod
    point: Vector  # where it enters the concrete, or its outer end
    outwards: Vector
    hosts: list[Body]
    depth: float | None
    short_of: Body | None = None  # the steel that it stops short of


def loose_anchors(scene: Scene, rods: Sequence[Rod], used: set[Body]) -> Iterator[Entry]:
    """`used` are the bodies that belong to other fastenings: a hook is a rod too."""
    found: list[_Loose] = []
    for rod in rods:
        body = rod.shank.body
        try:
            loose = _as_anchor(scene, rod) if rod.rejection is Rejection.NO_PLATE and body not in used else None
        except DAMAGE:
            scene.give_up(body)
            continue
        if loose:
            found.append(loose)
    by_body = grouped(found, lambda one: one.rod.shank.body)
    for group in _groups([one for stretches in by_body.values() for one in _shanks(stretches)]):
        yield _entry(scene, group)


def _shanks(stretches: Sequence[_Loose]) -> list[_Loose]:
    """Of the straight stretches of one bent bar: the shank of a hooked rod, or both legs of a U-bolt."""
    sets = ([other for other in stretches if _are_side_by_side(one, other)] for one in stretches)
    return max(sets, key=lambda legs: (bool(legs[0].hosts), len(legs), len(legs[0].rod.fittings)))


def _are_side_by_side(one: _Loose, other: _Loose) -> bool:
    is_level = abs(dot(minus(other.point, one.point), one.outwards)) < _WIDEST_STEP
    return is_level and dot(other.outwards, one.outwards) > 0.99


def _as_anchor(scene: Scene, rod: Rod) -> _Loose | None:
    said, part = rod.hints, rod.shank.body.part
    if Hint.LIFTING in said or any(piece.body.substance == "soft" for piece in rod.fittings):
        rod.rejection = Rejection.LIFTING
        return None
    named = (Hint.ANCHOR in said and Hint.FITTING not in part.hints) or (Hint.ANCHOR | Hint.FASTENER) in said
    marked = named or part.is_fastener or Hint.FASTENER in said or rod.fittings or names_thread(part)
    if rod.diameter < THINNEST_ANCHOR or said & (Hint.WOOD_SCREW | Hint.SHEAR_STUD):
        return None
    if rod.shank.body.substance == "soft":  # a plastic fixing for insulation
        return None
    if not marked and (Hint.REINFORCEMENT in said or (rod.shank.leg and rod.shank.leg.hollow)):
        return None
    bases = [body for body in rod.near if body.is_base and (named or body.substance == "concrete")]
    if not (bases or named):
        return None
    frame = Placement.facing(rod.direction, rod.origin)
    slicer = partial(_slicer, scene, rod, frame)
    found = passages(bases, slicer, 0.0, 0.0, rod.diameter)
    for run in runs(found):
        depth = min(run.top, rod.high) - max(run.bottom, rod.low)
        if depth < (1 if named else 3 * rod.diameter):
            continue
        ahead, behind = rod.high - run.top, run.bottom - rod.low
        sign, level = (1, run.top) if ahead > behind else (-1, run.bottom)
        outside = (level, rod.high) if sign > 0 else (rod.low, level)
        short_of = _plate_beyond(scene, rod, slicer, sign)
        if max(ahead, behind) < -FLUSH and not short_of:
            rod.rejection = Rejection.BURIED
            return None
        if not (marked or short_of or _holds_something(rod, slicer, *outside)):
            if rod.diameter < max(ahead, behind) < depth and not _lookalike(rod, max(ahead, behind), 0.0):
                rod.rejection = Rejection.PLAIN  # a starter bar stands out by a lap length
            return None
        if rod.diameter < THINNEST_TIMBER_BOLT and not named and _holds_something(rod, slicer, *outside, _BOARDS):
            rod.rejection = Rejection.SCREW
            return None
        if rejection := _lookalike(rod, max(ahead, behind), depth):
            rod.rejection = rejection
            return None
        low, high = _extent(rod, frame)
        depth = run.top - max(run.bottom, low) if sign > 0 else min(run.top, high) - run.bottom
        depth += min(max(ahead, behind), 0)
        return _Loose(rod, rod.at(level), scaled(rod.direction, sign), run.bodies(rod.high, rod.low), depth, short_of)
    if not named or rod.high - rod.low < 3 * rod.diameter:
        return None
    sign = 1 if rod.direction[2] >= 0 else -1
    return _Loose(rod, rod.at(rod.high if sign > 0 else rod.low), scaled(rod.direction, sign), [], None)


def _lookalike(rod: Rod, free_length: float, depth: float) -> Rejection | None:
    """Screws in battens, balusters and the legs of furniture enter concrete too."""
    if is_screw(rod, THICKEST_SCREW):
        return Rejection.SCREW
    is_leg = is_fit_out(rod.shank.body.part) and not is_declared(rod)
    return Rejection.BAR if is_leg or stands_out_too_far(rod, free_length, depth) else None


def _extent(rod: Rod, frame: Placement) -> tuple[float, float]:
    """How far its steel reaches along its axis, with a bend or a head beyond the straight shank."""
    spans = [(rod.low, rod.high), *((one.low, one.high) for one in rod.fittings if one.body.may_be_steel)]
    own = rod.shank.body
    bends = [body for body in rod.near if body.part is own.part and body.solid.shape.sizes[2] < rod.high - rod.low]
    for body in (own, *bends):
        if not body.solid.cuts:
            levels = body.solid.vertices(frame)[:, 2]
            spans.append((float(levels.min()), float(levels.max())))
    return min(low for low, _ in spans), max(high for _, high in spans)


def _holds_something(
    rod: Rod, slicer: Callable[[Body], Slicer], low: float, high: float, of: Sequence[Substance] = ("steel", "unknown")
) -> bool:
    """Whether it passes through a part that is too thin, narrow or ill-described to count as a plate."""
    others = (body for body in rod.near if body.substance in of)
    through = passages(others, slicer, 0.0, 0.0, rod.diameter)
    return any(low - FLUSH < one.bottom and one.top < min(high + FLUSH, one.bottom + THICKEST) for one in through)


def _plate_beyond(scene: Scene, rod: Rod, slicer: Callable[[Body], Slicer], sign: int) -> Body | None:
    """A steel plate across the axis, a little beyond the rod's high end or with a negative sign its low one."""
    end, beside = rod.high if sign > 0 else rod.low, bore_radius(rod.diameter)
    tip = Placement.facing(scaled(rod.direction, sign), rod.at(end))
    own = rod.bodies
    for body in scene.bodies.within(bounds_of_box(tip, (0.0, 0.0, 0.0), (0.0, 0.0, _WIDEST_MISS))):
        if body.may_be_steel and body not in own and not body.part.is_fastener:
            # Around the axis, since the plate may have a hole there.
            lines = (slicer(body).spans(x * beside, y * beside) for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1)))
            gaps = (
                [low - end if sign > 0 else end - high for low, high in line if high - low <= THICKEST]
                for line in lines
            )
            if sum(any(0 < gap <= _WIDEST_MISS for gap in line) for line in gaps) >= 3:
                return body
    return None


def _slicer(scene: Scene, rod: Rod, frame: Placement, body: Body) -> Slicer:
    return Slicer(scene.solid_near(body, scene.box(rod.legs[0].body, 500)), frame)


def _groups(anchors: list[_Loose]) -> Iterator[list[_Loose]]:
    """Parallel anchors that stand close together on one level."""
    if not anchors:
        return
    boxes = np.array([(one.point, one.point) for one in anchors])
    near = BoxIndex(boxes).within_each(grown(boxes, _WIDEST_SPACING))
    taken: set[int] = set()
    for first, seed in enumerate(anchors):
        if first in taken:
            continue
        members = [first]
        taken.add(first)
        for member in members:
            for number in near[member]:
                if number not in taken and _are_side_by_side(seed, anchors[number]):
                    taken.add(number)
                    members.append(number)
        yield [anchors[number] for number in sorted(members)]


def _entry(scene: Scene, group: list[_Loose]) -> Entry:
    first, points = group[0], [one.point for one in group]
    part = first.rod.shank.body.part
    parts = list(dict.fromkeys(part for one in group for part in one.rod.parts))
    hosts = [body for one in group for body in one.hosts]
    depths = [one.depth for one in group if one.depth is not None]
    axes = Placement.facing(
        first.outwards, vector(np.mean(points, axis=0)), reference_axis(part.project, first.outwards)
    )
    found = DetectedFastening(
        id=part.global_id,
        global_id=part.global_id,
        element=element_of(part, parts),
        **axes_fields(part, axes, [axes.local_point(point)[:2] for point in points], points),
        diameter=round(min(one.rod.diameter for one in group), 2),
        embedded_length=round(min(depths), 2) if depths else None,
        hosts=global_ids(hosts),
        names=product_texts([one.rod.shank.body for one in group], [], None),
        findings=(Finding(code="no-plate", severity="unchecked", message=_what_is_missing(group)),),
    )
    for one in group:
        one.rod.rejection = None
    boxes = scene.boxes(one.rod.shank.body for one in group)
    return Entry(found, part, (vector(boxes[:, 0].min(axis=0)), vector(boxes[:, 1].max(axis=0))), other_parts=parts)


def _what_is_missing(group: list[_Loose]) -> str:
    subject = "This anchor has" if len(group) == 1 else f"These {len(group)} anchors have"
    if plate := next((one.short_of for one in group if one.short_of), None):
        return f"{subject} no plate, but {plate.part} lies just beyond. Model anchors at their true length and place."
    missing = "plate" if any(one.hosts for one in group) else "plate and no concrete"
    return f"{subject} no {missing}. Give the model that holds the rest, with the same origin."
