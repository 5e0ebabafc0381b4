"""Anchors in slots and cut-outs of the plate. One in a slot takes shear only across it (EN 1992-4, 6.2.2)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from anchorbim.mechanics import shapes
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.mechanics.shapes import cross, length, to_left
from anchorbim.records.base import Ring
from anchorbim.records.case import Plate

# Directions that differ by less than this angle, in radians, are the same: a model is not measured any closer.
PARALLEL = 0.005


@dataclass(frozen=True, eq=False)
class Slots:
    """What the plate can pass to each anchor. Each array has a row for each anchor."""

    arms: Floats  # from the anchors' centroid
    stiffness: Floats  # 2 × 2: it is 1 in each direction in which the anchor bears on the plate, and else 0
    in_slot: Flags
    loose: Flags  # in a cut-out that is too wide in every direction
    widths: Floats  # of the slot or the cut-out, mm; 0 in a round hole
    to_mouth: Floats  # along an open slot to the plate's side, mm; infinite for any other anchor
    may_bear: Flags  # steel stands close in a direction that counts as free, so a small slip brings it to bear

    @property
    def holds_plate(self) -> bool:
        """Whether any anchor bears. If none does, the cut-outs are oversize holes, and any anchor may come to bear."""
        return not self.loose.all()

    @cached_property
    def slipped(self) -> "Slots":
        """After a small slip of the plate: each anchor that may bear does so, as in a round hole."""
        stiffness, is_free = np.where(self.may_bear[:, None, None], np.eye(2), self.stiffness), ~self.may_bear
        return replace(self, stiffness=stiffness, in_slot=self.in_slot & is_free, loose=self.loose & is_free)

    def distribute(self, shear: Floats) -> tuple[Floats, Flags]:
        """From the forces on anchors in round holes: those in these slots, and the loads under which the plate slides.

        A plate that slides comes to rest on the ends of its slots, so those loads keep their forces.
        """
        # The unknowns are two shifts and a rotation, which the radius makes a length like them.
        radius = max(float(np.sqrt((self.arms**2).sum(axis=1).mean())), 1.0)
        movement = np.zeros((len(self.arms), 2, 3))
        movement[:, :, :2], movement[:, :, 2] = np.eye(2), to_left(self.arms) / radius
        loads = np.einsum("aij,lai->lj", movement, shear)
        force_per_movement = self.stiffness @ movement
        stiffness = np.einsum("aij,aik->jk", movement, force_per_movement)
        moved = loads @ np.linalg.pinv(stiffness, rcond=PARALLEL**2, hermitian=True)
        left_over = np.linalg.norm(loads - moved @ stiffness, axis=1)
        slides = left_over > PARALLEL * np.linalg.norm(loads, axis=1)
        forces = np.einsum("aij,lj->lai", force_per_movement, moved)
        forces[length(forces) < 1e-9 * length(forces).max(axis=1, keepdims=True)] = 0
        return np.where(slides[:, None, None], shear, forces), slides

    def like_anchors(self) -> list[Flags]:
        """The sets of anchors that may carry a shear by themselves: all that bear, each kind, and all but one kind.

        The round holes are one kind, and so are the slots of each direction.
        """
        alike = np.abs(self.stiffness[:, None] - self.stiffness).max(axis=(2, 3)) < PARALLEL
        sets = np.concatenate([[~self.loose], alike & ~self.loose, ~alike & ~self.loose])
        return [np.array(flags) for flags in dict.fromkeys(map(tuple, sets.tolist())) if any(flags)]


def slots_of(plate: Plate | None, anchors: Floats, largest_hole: float) -> Slots | None:
    """None where every anchor has a round hole of up to `largest_hole` mm."""
    if plate is None or (not plate.openings and _inside_every_side(plate.outline, anchors.tolist())):
        return None
    outline = shapes.polygon(plate.outline, "plate.outline")
    steel = shapes.without(outline, plate.openings, "plate.openings")
    in_void = np.flatnonzero(~shapely.intersects_xy(steel, anchors[:, 0], anchors[:, 1])).tolist()
    if not in_void:
        return None
    rings, count = shapes.rings(steel), len(anchors)
    starts, ends = (np.concatenate([ring[part] for ring in rings]) for part in (slice(-1), slice(1, None)))
    hull = outline.convex_hull
    voids = shapes.polygons(hull.difference(steel))
    stiffness, widths, to_mouth = np.tile(np.eye(2), (count, 1, 1)), np.zeros(count), np.full(count, np.inf)
    may_bear = np.zeros(count, dtype=bool)
    for anchor in in_void:
        point = shapely.Point(anchors[anchor])
        void = min(voids, key=point.distance, default=None)
        size = 2 * float(shapely.minimum_bounding_radius(void)) if void else np.inf
        mouth = shapely.intersection(void, hull.boundary, grid_size=shapes.GRID) if void else point
        if size <= largest_hole and mouth.is_empty:
            continue
        sides = starts - anchors[anchor], ends - anchors[anchor]
        across, width = _across_slot(*sides, largest_hole)
        along = to_left(across)
        room = _to_steel(*sides, np.array([along, -along])).min() if across.any() else point.distance(steel)
        # The other anchors slip by their clearance and then bend. The limit is our own.
        may_bear[anchor] = room < largest_hole
        stiffness[anchor], widths[anchor] = np.outer(across, across), min(width, size)
        to_mouth[anchor] = np.inf if mouth.is_empty else point.distance(mouth)
    directions = np.trace(stiffness, axis1=1, axis2=2).round()
    if directions.min() == 2:
        return None
    arms = anchors - anchors.mean(axis=0)
    return Slots(arms, stiffness, directions == 1, directions == 0, widths, to_mouth, may_bear)


def _across_slot(starts: Floats, ends: Floats, widest: float) -> tuple[Floats, float]:
    """The direction across the slot around the origin, and its width. The direction is 0 if it is wider than `widest`.

    `starts` and `ends` are the sides of the steel. Of those that face steel close enough, the longest is the slot's.
    """
    lengths = length(ends - starts)
    tangents = (ends - starts) / lengths[:, None]
    normals = to_left(tangents)
    widths = _to_steel(starts, ends, normals) + _to_steel(starts, ends, -normals)
    foot = -(starts * tangents).sum(axis=1)
    distances = np.hypot(cross(starts, tangents), foot - np.clip(foot, 0, lengths))
    is_near = distances <= distances.min() + widest
    fits = is_near & (widths <= widest)
    if not fits.any():
        return np.zeros(2), float(widths[is_near].min())
    side = int(np.where(fits, lengths, 0).argmax())
    return normals[side], float(widths[side])


def _to_steel(starts: Floats, ends: Floats, directions: Floats) -> Floats:
    """How far a ray from the origin runs in each direction until it meets a side."""
    sides = ends - starts
    slant = cross(directions[:, None], sides)
    slant[np.abs(slant) < 1e-12] = np.nan
    run, along_side = cross(starts, sides) / slant, cross(starts, directions[:, None]) / slant
    meets = (run >= 0) & (along_side >= -1e-9) & (along_side <= 1 + 1e-9)
    return np.where(meets, run, np.inf).min(axis=1)


def _inside_every_side(outline: Ring, points: list[list[float]]) -> bool:
    """Whether the outline turns one way around each of the points, as a convex one does around any inside it."""
    sides = list(zip(outline, (*outline[1:], outline[0]), strict=True))
    turns = [(x0 - x) * (y1 - y) - (y0 - y) * (x1 - x) for (x0, y0), (x1, y1) in sides for x, y in points]
    return min(turns) > 0 or max(turns) < 0
