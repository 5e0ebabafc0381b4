"""Recognising an I-section or a rectangular hollow section in an attachment's walls, at any angle."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.contact_area import Point
from anchorbim.mechanics.footprint import member_walls
from anchorbim.mechanics.shapes import length, rotation
from anchorbim.records.attachment import Attachment
from anchorbim.support.lazy import cached_property

MEASURED = 2.0  # mm; what a measured model may be off by
_PARALLEL = 0.02  # the sine of about 1°
_ROUNDED_CORNERS = 0.25  # of a hollow section's length of wall; they are measured as short skew walls
_FLAT_SIDE = 0.7  # of a hollow section's side
_WHOLE = 0.95  # of a flange or web


@dataclass(frozen=True)
class BaseSection:
    """In its own axes, an I-section's flanges run along x. Sizes are in mm."""

    is_hollow: bool
    centre: Floats
    turn: Floats  # see `shapes.rotation`
    half_size: Floats  # to the outer faces, in x and y
    t_w: float  # of the walls along y
    t_f: float  # of the walls along x

    def local(self, points: Sequence[Point] | Floats) -> Floats:
        return (points - self.centre) @ self.turn

    @cached_property
    def flanges(self) -> list[Point]:
        """The corners of the rectangle through the flanges' mid-lines, anticlockwise and in plate axes."""
        half = self.half_size - np.array([self.t_w if self.is_hollow else self.t_f, self.t_f]) / 2
        return (np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * half @ self.turn.T + self.centre).tolist()


class _Line(NamedTuple):
    """Walls in one straight line."""

    offset: float
    low: float
    high: float
    covered: float  # the length of its walls
    thickness: float


@lru_cache(maxsize=256)
def base_section(attachment: Attachment) -> BaseSection | None:
    """None for any other shape, and where there are stiffeners."""
    walls = attachment.all_walls
    if len(member_walls(attachment)) < len(walls):
        return None
    ends = np.array([(wall.start, wall.end) for wall in walls], dtype=float)
    thickness, spans = np.array([wall.thickness for wall in walls]), ends[:, 1] - ends[:, 0]
    x, y = spans[length(spans).argmax()]
    turns = (rotation(np.arctan2(y, x) + quarter) for quarter in (0, np.pi / 2))
    return next(filter(None, (_along_axes(ends @ turn, thickness, turn) for turn in turns)), None)


def _along_axes(ends: Floats, thickness: Floats, turn: Floats) -> BaseSection | None:
    flanges, webs = _lines(ends, thickness), _lines(ends[:, :, ::-1], thickness)
    if len(flanges) != 2 or len(webs) not in (1, 2):
        return None
    skew = 1 - sum(line.covered for line in flanges + webs) / length(ends[:, 1] - ends[:, 0]).sum()
    (bottom, top), is_hollow = flanges, len(webs) == 2
    t_f, t_w = min(bottom.thickness, top.thickness), min(web.thickness for web in webs)
    depth, middle = top.offset - bottom.offset, (webs[0].offset + webs[-1].offset) / 2
    if is_hollow:
        width = webs[1].offset - webs[0].offset + t_w
        fits = skew <= _ROUNDED_CORNERS and all(_runs(line, middle, width, _FLAT_SIDE) for line in flanges)
    else:
        width = min(line.high - line.low for line in flanges)
        fits = skew <= 1 - _WHOLE and all(_runs(line, middle, width, _WHOLE) for line in flanges)
    centre = np.array([middle, (top.offset + bottom.offset) / 2])
    share = _FLAT_SIDE if is_hollow else _WHOLE * (depth - t_f) / (depth + t_f)
    if not (fits and all(_runs(web, centre[1], depth + t_f, share) for web in webs)):
        return None
    return BaseSection(is_hollow, centre @ turn.T, turn, np.array([width, depth + t_f]) / 2, t_w, t_f)


def _runs(line: _Line, middle: float, size: float, share: float) -> bool:
    """Whether the line lies within `size` about `middle`, and fills `share` of it."""
    return max(middle - line.low, line.high - middle) <= size / 2 + MEASURED and line.covered >= share * size


def _lines(ends: Floats, thickness: Floats) -> list[_Line]:
    """Of the walls along x, in the order of their y."""
    spans, offsets = np.abs(ends[:, 1] - ends[:, 0]), ends[:, :, 1].mean(axis=1)
    along = np.flatnonzero(spans[:, 1] <= _PARALLEL * spans[:, 0])
    along = along[offsets[along].argsort()]
    return [
        _Line(offsets[of].mean(), ends[of, :, 0].min(), ends[of, :, 0].max(), spans[of, 0].sum(), thickness[of].min())
        for of in np.split(along, np.flatnonzero(np.diff(offsets[along]) > MEASURED) + 1)
        if len(of)
    ]
