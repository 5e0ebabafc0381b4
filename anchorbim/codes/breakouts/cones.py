"""Cone, bond and pry-out for a plugin's design code: it gives the formula, and this finds the group that governs."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from anchorbim.codes.breakouts.candidates import Candidate
from anchorbim.codes.breakouts.groups import Groups
from anchorbim.codes.breakouts.layout import AnchorLayout
from anchorbim.codes.breakouts.sharing import SHARE
from anchorbim.codes.calculation import most_used
from anchorbim.codes.modes import Evaluation, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats


class Cone(NamedTuple):
    """Anchors that can break out together, in mm and kN. Arrays have a value for each load."""

    force: Floats
    area: float  # of the squares around the anchors, cut to the concrete that each sees
    sides: tuple[float, float]  # of the least rectangle around that area
    edge_distance: float  # the smallest; infinite without an edge
    e_x: Floats  # from the anchors' centroid to the force, along the sides of the squares
    e_y: Floats
    depth: float  # h_ef, or less in a narrow member
    narrow: tuple[float, float] | None  # the largest close edge distance and the spacing that `depth` follows from


ConeCheck = Callable[[Cone], Evaluation]


def cone_failure(
    situation: Situation, reach: float, check: ConeCheck, *, in_shear: bool = False, narrow: bool = False
) -> Evaluation:
    """`check` of the group that each load uses most, among our anchors and those of the neighbours.

    `reach` is half the side of one anchor's square, in mm. With `narrow`, three or more close edges shrink it, as they
    do the depth. With `in_shear`, the forces are those that pry the anchors out.
    """
    parts = [situation]
    if in_shear and situation.slots and situation.uneven:  # an anchor that its slot keeps idle lends no concrete
        parts = [situation.with_shear(situation.shear * each[:, None]) for each in situation.slots.like_anchors()]
    tried = [_worst(Groups(AnchorLayout.of(part, in_shear), reach, narrow=narrow), check) for part in parts]
    worst = most_used(situation, tried)
    assert worst
    return worst


def _worst(groups: Groups, check: ConeCheck) -> Evaluation:
    layout, loads = groups.layout, np.arange(groups.layout.situation.rows)
    evaluations = [check(_cone(groups, number, each)) for number, each in enumerate(groups.candidates)]
    by_candidate = np.array([np.broadcast_to(each.resistance, loads.shape) for each in evaluations])
    worst = groups.worst(by_candidate[groups.index, loads])
    chosen = groups.index.take(worst.place)

    def working(load: int) -> Working:
        candidate, written = groups.candidates[chosen[load]], evaluations[chosen[load]].working_at(load)
        if not candidate.geometry.ours and (share := worst.share.item(load)) < 1:
            written = Working({**written.factors, SHARE.symbol: share}, (SHARE, *written.steps))
        if abs(angle := candidate.projection.angle) > 1e-9:
            written = written.extended({"square_angle": math.degrees(angle)})
        return replace(
            written,
            anchors=[member for member in candidate.members if member < layout.own],
            neighbours=layout.neighbours_in(candidate.members),
            breakout=candidate.breakout,
        )

    findings = list(dict.fromkeys(finding for each in evaluations for finding in each.findings))
    return Evaluation(worst.action, worst.resistance, evaluations[0].clause, working, findings)


def _cone(groups: Groups, number: int, candidate: Candidate) -> Cone:
    is_tried, geometry = groups.index == number, candidate.geometry
    trial = is_tried.argmax(axis=0), np.arange(is_tried.shape[1])
    force, e_x, e_y = (np.maximum(each[trial], 0) * is_tried[trial] for each in (groups.demand, groups.e_x, groups.e_y))
    x_min, y_min, x_max, y_max = candidate.projection.bounds(candidate.members, geometry.c_cr)
    depth = groups.layout.situation.h_ef * geometry.scale
    narrow = (geometry.c_max, geometry.s_max) if geometry.scale < 1 else None
    return Cone(force, geometry.area, (x_max - x_min, y_max - y_min), geometry.c, e_x, e_y, depth, narrow)
