"""The area that an attachment covers on its plate."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import compress
from math import dist
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.shapes import cross, length, polygons, to_left
from anchorbim.records.attachment import Attachment, Wall

MEETING = 1.0  # mm; walls with a smaller gap between them are joined
WELD_REACH = 0.8 * math.sqrt(2)  # times the throat; the plate yields that far off a wall (EN 1993-1-8, Figure 6.2)
SQUARE_CORNER = 1.42  # just over √2: a right angle keeps its corner, and a sharper one is cut off
_AS_HIGH = 0.99  # of the highest wall; measured heights differ a little
_SEAM = 1e-3  # mm; closes what rounding leaves between the pieces


def footprint(attachment: Attachment, beyond: float = 0.0) -> BaseGeometry:
    """The steel of all walls in plan, grown by `beyond` mm with square corners (EN 1993-1-8, Figure 6.4)."""
    steel = _steel(attachment.all_walls)
    return grown(steel, beyond) if beyond else steel


def member_walls(attachment: Attachment) -> tuple[Wall, ...]:
    walls = attachment.all_walls
    return tuple(compress(walls, brings_load(np.array([wall.height or np.inf for wall in walls]))))


def member_centroid(attachment: Attachment) -> tuple[float, float]:
    members = member_walls(attachment)
    areas = [wall.thickness * dist(wall.start, wall.end) for wall in members]
    middles = [complex(*wall.start) / 2 + complex(*wall.end) / 2 for wall in members]
    centre = sum(area * middle for area, middle in zip(areas, middles, strict=True)) / sum(areas)
    return round(centre.real, 2) + 0.0, round(centre.imag, 2) + 0.0


def brings_load(heights: Floats) -> Flags:
    """The member's walls: those whose height is infinite, or else the highest."""
    return heights >= _AS_HIGH * heights.max()


def loaded_footprint(attachment: Attachment) -> BaseGeometry:
    """The member, and its stiffeners as far as the load spreads into them at 45°: as far as they are high."""
    walls = member_walls(attachment)
    member = _steel(walls)
    if not (stiffeners := [wall for wall in attachment.all_walls if wall not in walls]):
        return member
    within_reach = [grown(_steel((wall,)), MEETING) & member.buffer(wall.height or 0) for wall in stiffeners]
    pieces = polygons(footprint(attachment) & shapely.union_all([grown(member, MEETING), *within_reach]))
    return shapely.union_all([piece for piece in pieces if piece.intersects(member)])


def grown(shape: Any, beyond: float | Floats) -> Any:
    """Shapes that reach `beyond` mm further, with square corners."""
    return shapely.buffer(shape, beyond, join_style="mitre", mitre_limit=SQUARE_CORNER)


@lru_cache(maxsize=256)
def _steel(walls: tuple[Wall, ...]) -> BaseGeometry:
    ends = np.array([(wall.start, wall.end) for wall in walls], dtype=float)
    half = np.array([wall.thickness for wall in walls]) / 2
    spans = ends[:, 1] - ends[:, 0]
    along = spans / length(spans)[:, None]
    # Each end of a wall has a point, a direction into the wall, and a face between two corners.
    points, inward = ends.reshape(-1, 2), np.stack([along, -along], axis=1).reshape(-1, 2)
    across = to_left(inward) * np.repeat(half, 2)[:, None]
    faces = np.stack([points + across, points - across], axis=1)
    pieces = [*faces.reshape(-1, 4, 2), *_corners(points, inward, faces), *_butts(ends, half, faces)]
    hulls: Any = [shapely.linestrings(piece) for piece in pieces]
    joined = shapely.union_all(grown(shapely.convex_hull(hulls), _SEAM))
    return grown(joined.simplify(_SEAM), -_SEAM)


def _corners(points: Floats, inward: Floats, faces: Floats) -> Iterator[Floats]:
    """Where two walls end at each other: the corners of both end faces, and the point where their outer sides meet."""
    half, wall = length(faces[:, 0] - points), np.arange(len(points)) // 2
    apart = np.where(wall[:, None] == wall, np.inf, length(points[:, None] - points))
    meet = (apart <= np.hypot(half[:, None], half) + MEETING) & (apart <= apart.min(axis=1, keepdims=True) + _SEAM)
    for one, other in np.argwhere(np.triu(meet | meet.T)).tolist():
        corners = [*faces[one], *faces[other]]
        if abs(sine := float(cross(inward[one], inward[other]))) > _SEAM:
            outer, other_outer = faces[one, int(sine > 0)], faces[other, int(sine < 0)]
            run = float(cross(other_outer - outer, inward[other])) / sine
            if abs(run) <= half[one] + half[other] + MEETING:
                corners.append(outer + run * inward[one])
        yield np.array(corners)


def _butts(ends: Floats, half: Floats, faces: Floats) -> Iterator[Floats]:
    """Where a wall stops just short of another's side, as a measured web does: the piece that bridges the gap."""
    points, spans = faces.mean(axis=1), ends[:, 1] - ends[:, 0]
    share = ((points[:, None] - ends[:, 0]) * spans).sum(axis=2) / (spans**2).sum(axis=1)
    to_mid_line = ends[:, 0] + share[:, :, None] * spans - points[:, None]
    gap = length(to_mid_line) - half
    for end, wall in np.argwhere((share > 0) & (share < 1) & (gap > 0) & (gap <= MEETING)).tolist():
        yield np.concatenate([faces[end], faces[end] + to_mid_line[end, wall]])
