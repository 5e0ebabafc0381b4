"""Neighbours that rely on the concrete which our bars let crack.

Bars carry their own fastening's load once the breakout has formed. A neighbour without bars then loses its hold.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from anchorbim.codes.breakouts.edge_sharing import cone_overlaps, shared_bodies
from anchorbim.codes.en1992_4.edge_bodies import Bodies
from anchorbim.codes.en1992_4.edition import RULES
from anchorbim.codes.neighbour_loads import NeighbourLoads
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.mechanics.shapes import length
from anchorbim.records.findings import Finding


def in_our_cone(situation: Situation) -> list[Finding]:
    if not (situation.tension[: situation.load_count].any() or situation.shear_size[: situation.load_count].any()):
        return []
    return [
        _finding(nearby.id, "tension", "the cone")
        for nearby in _pulled_without_bars(situation)
        if length(nearby.anchors[:, None] - situation.anchors).min() < SPREAD * (situation.h_ef + nearby.h_ef)
    ]


def in_our_edge(situation: Situation, served: Flags) -> list[Finding]:
    """`served` are the rows that our bars tie back."""
    if not situation.neighbours:
        return []
    rows, forces = situation.edges, situation.edges.forces(situation.shear[: situation.load_count or None])
    loaded = np.flatnonzero(served & (np.hypot(forces.towards, forces.along) > 1e-9).any(axis=0))
    segments = set(rows.segment[loaded].tolist())
    sharing = {
        name
        for body, _, weight in shared_bodies(partial(Bodies, RULES), situation) or ()
        if body.row.anchors and body.row.segment in segments and weight[: situation.load_count].any()
        for name in body.neighbours
    }
    bare = (each.id for each in situation.case.neighbours if "shear" not in each.reinforced)
    found = [_finding(name, "shear", "the edge") for name in bare if name in sharing]
    for nearby in _pulled_without_bars(situation):
        if len(loaded) and (cone_overlaps(rows.plans[loaded], nearby.anchors, nearby.h_ef) > 0).any():
            found.append(_finding(nearby.id, "tension", "the edge"))
    return found


def _pulled_without_bars(situation: Situation) -> Iterator[NeighbourLoads]:
    for nearby, neighbour in zip(situation.neighbours, situation.case.neighbours, strict=True):
        if "tension" not in neighbour.reinforced and (nearby.tension.any() or not nearby.known):
            yield nearby


def _finding(neighbour: str, action: str, breakout: str) -> Finding:
    message = (
        f"Bars take the place of {breakout} here, but {neighbour} needs that concrete for its {action}, and has no "
        "bars for it. State its bars too, or move one of the plates."
    )
    return Finding(code="neighbour-without-reinforcement", severity="review", message=message, elements=(neighbour,))
