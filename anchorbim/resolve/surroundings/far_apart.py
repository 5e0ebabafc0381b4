"""Fastenings far apart on one face, where the outline that was measured for one ends before the other.

A face that curves, as over the crest of a bridge, is measured only as far as it stays in one plane. The breakouts then
meet where they would between neighbours: in plan, and two of them only at one edge.
"""

import numpy as np
import shapely

from anchorbim.codes.breakouts.plate_rows import SAME_EDGE
from anchorbim.mechanics.arrays import Floats
from anchorbim.resolve.surroundings.clashes import Meeting
from anchorbim.resolve.surroundings.placed import PlacedFastening, gap_between
from anchorbim.resolve.surroundings.same_face import runs_alongside


def are_far_apart(ours: PlacedFastening, other: PlacedFastening) -> bool:
    """Whether they stand side by side with their cones apart, and further off than an edge would count for either."""
    least = max(ours.influence_distance, other.influence_distance, ours.tension_reach + other.tension_reach)
    return gap_between(ours, other) > least and runs_alongside(ours, other) and runs_alongside(other, ours)


def met_from_afar(ours: PlacedFastening, other: PlacedFastening) -> Meeting:
    return Meeting(cones=_takes_cones(ours, other), edges=_takes_cones(other, ours) or _at_one_edge(ours, other))


def _takes_cones(sheared: PlacedFastening, other: PlacedFastening) -> bool:
    _, reaches, plans = _breakouts(sheared, gap_between(sheared, other) - other.c_cr_N)
    if not len(reaches):
        return False
    anchors = shapely.multipoints(sheared.local(other.anchors)[:, :2])
    return bool(shapely.dwithin(plans, anchors, other.c_cr_N).any())


def _at_one_edge(ours: PlacedFastening, other: PlacedFastening) -> bool:
    """Whether two breakouts with like directions overlap in concrete that was measured for one of them."""
    (normals, reaches, plans), (their_normals, their_reaches, theirs) = _breakouts(ours), _breakouts(other)
    may_meet = (normals @ their_normals.T > SAME_EDGE) & (reaches[:, None] + their_reaches > gap_between(ours, other))
    if not may_meet.any():
        return False

    def in_our_axes(points: Floats) -> Floats:
        return ours.local(other.in_building(points))[:, :2]

    one, another = np.nonzero(may_meet)
    plans, theirs = plans[one], shapely.transform(theirs, in_our_axes)[another]
    overlap = shapely.intersects(plans, theirs)
    common = shapely.intersection(plans[overlap], theirs[overlap])
    faces = ours.face, shapely.transform(other.face, in_our_axes)
    return any(shapely.intersects(face, common).any() for face in faces)


def _breakouts(fastening: PlacedFastening, reaching: float = 0) -> tuple[Floats, Floats, np.ndarray]:
    """Of those that reach so far from their anchors: the edge's normal in the building, that reach, and the plan."""
    rows, chosen = fastening.edge_rows, fastening.sheared_rows
    if not rows:
        return np.zeros((0, 3)), np.zeros(0), np.zeros(0, dtype=object)
    reaches = np.hypot(rows.c1, rows.c2.max(axis=0)) + rows.summed(rows.gap)
    chosen = chosen[reaches[chosen] > reaching]
    return rows.normal[chosen] @ fastening.axes[:2], reaches[chosen], rows.plans[chosen]
