"""The lines of anchors beside a section's walls, for which Table 6.6 has yield lines."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.base_section import MEASURED, BaseSection, base_section
from anchorbim.mechanics.contact_area import Point, moments_of
from anchorbim.mechanics.footprint import WELD_REACH
from anchorbim.records.attachment import Attachment
from anchorbim.records.result import Outline

_PAST_THE_TIP = 0.5  # times m; so far beyond a flange's tip, a yield line across the corner is still the stronger
_LEAST_M, _LEAST_E = 0.5, 1.0  # times d
_HARMLESS_CUT = 2.0  # times d²; a hole for an anchor, or a chamfer
_GROUT_HOLES = 0.05  # of the section's bounding box

_Box = list[tuple[float, float]]  # the plate's least and largest x and y, in the section's axes


class AnchorLine(NamedTuple):
    """Sizes are in mm."""

    anchors: np.ndarray  # in their order along the wall
    along: Floats
    m: float  # from the yield line at the wall
    e: float  # to the plate's edge, at right angles to the wall
    ends: tuple[float, float] | None  # along the wall, where the yield lines must end; None between two flanges


@lru_cache(maxsize=16)  # a plate is verified again for its capacity, and with other thicknesses
def anchor_lines(
    attachment: Attachment, outline: Outline, openings: tuple[Outline, ...], points: Outline, d: float
) -> list[AnchorLine]:
    """An anchor that is in none of them has no yield lines that are known. `d` is the anchors' diameter."""
    if (section := base_section(attachment)) is None:
        return []
    corners, half = section.local(outline).tolist(), section.half_size.tolist()
    box = [(min(values), max(values)) for values in zip(*corners, strict=True)]
    cuts = _cuts(section, outline, openings, box, d)
    is_too_small = any(abs(side) < size - MEASURED for sides, size in zip(box, half, strict=True) for side in sides)
    if is_too_small or (cuts and not _are_grout_holes(cuts, section.half_size)):
        return []
    anchors, toe = section.local(points).tolist(), WELD_REACH * attachment.weld
    lines = _outside(section, anchors, box, 1, toe)
    if section.is_hollow and (others := _outside(section, anchors, box, 0, toe)):
        # The yield lines of neighbouring sides would cross.
        lines = [] if lines else others
    if not (section.is_hollow or cuts):
        lines += _beside_web(section, anchors, box, toe)
    return [line for line in lines if line.m >= _LEAST_M * d and line.e >= _LEAST_E * d]


def _outside(section: BaseSection, anchors: list[Point], box: _Box, axis: int, toe: float) -> list[AnchorLine]:
    """Beyond the two walls that face along `axis`."""
    face, tip, lines = section.half_size.item(axis), section.half_size.item(1 - axis), []
    for sign, edge in zip((-1, 1), box[axis], strict=True):
        chosen = []
        for index, anchor in enumerate(anchors):
            across, along = sign * anchor[axis], anchor[1 - axis]
            past_the_end = MEASURED + (0 if section.is_hollow else _PAST_THE_TIP * (across - face - toe))
            if across > face and abs(along) <= tip + past_the_end:
                chosen.append((along, across, index))
        lines += _line(chosen, face + toe, abs(edge), box[1 - axis])
    return lines


def _beside_web(section: BaseSection, anchors: list[Point], box: _Box, toe: float) -> list[AnchorLine]:
    (tip, face), lines = section.half_size.tolist(), []
    for sign, edge in zip((-1, 1), box[0], strict=True):
        chosen = [
            (y, sign * x, index)
            for index, (x, y) in enumerate(anchors)
            if abs(y) < face - section.t_f and 0 < sign * x <= tip + MEASURED
        ]
        lines += _line(chosen, section.t_w / 2 + toe, abs(edge), None)
    return lines


def _line(
    chosen: list[tuple[float, float, int]], hinge: float, edge: float, ends: tuple[float, float] | None
) -> list[AnchorLine]:
    """The line of the chosen anchors, if they stand in one. Each has its place along and across, and its index."""
    if not chosen:
        return []
    along, across, order = zip(*sorted(chosen), strict=True)
    if (farthest := max(across)) - min(across) > MEASURED:
        return []
    return [AnchorLine(np.array(order), np.array(along), farthest - hinge, edge - farthest, ends)]


def _cuts(
    section: BaseSection, outline: Outline, openings: tuple[Outline, ...], box: _Box, d: float
) -> list[shapely.Polygon]:
    """What the plate lacks of its bounding box, in the section's axes."""
    (left, right), (bottom, top) = box
    if not openings and (right - left) * (top - bottom) - abs(moments_of(outline)[0]) <= _HARMLESS_CUT * d**2:
        return []
    steel = shapes.without(shapes.polygon(outline, "plate.outline"), openings, "plate.openings")
    inside = shapely.box(left + MEASURED, bottom + MEASURED, right - MEASURED, top - MEASURED)
    lacking = inside - shapely.transform(steel, section.local)
    return [piece for piece in shapes.polygons(lacking) if piece.area > _HARMLESS_CUT * d**2]


def _are_grout_holes(cuts: list[shapely.Polygon], half: Floats) -> bool:
    """Whether they are small, and lie within the section."""
    is_small = sum(cut.area for cut in cuts) <= _GROUT_HOLES * 4 * half.prod()
    return bool(is_small and all((np.abs(shapely.get_coordinates(cut)) <= half).all() for cut in cuts))
