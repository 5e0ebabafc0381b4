"""Edge failure together with neighbours."""

from collections.abc import Sequence
from copy import copy
from functools import partial

import numpy as np
import shapely

from anchorbim.codes.breakouts.edge_bodies import BodiesOf, RowBodies
from anchorbim.codes.breakouts.edge_harm import acting_alone
from anchorbim.codes.breakouts.joint_rows import Neighbour, Plate, joint_rows
from anchorbim.codes.breakouts.plate_rows import PlateRows, neighbours_rows, shear_size
from anchorbim.codes.breakouts.shared_bodies import Shared, SharedBodies
from anchorbim.codes.breakouts.sharing import force_weight, overlap_weight
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.edges import RowChoice
from anchorbim.support.memory import Memory

_CONE_RADIUS = 1.5  # times h_ef


def shared_bodies(bodies_of: BodiesOf, situation: Situation, choice: RowChoice | None = None) -> SharedBodies | None:
    """Each of our breakouts with the neighbours' that overlap it, and the neighbours' own that take our cones.

    `choice` says which row of each plate breaks out, if that is not the front row with all the shear.
    """
    neighbours = [
        Neighbour(number, nearby.pairing, Plate(rows, rows.bodies(bodies_of, situation)))
        for number, nearby in enumerate(situation.neighbours)
        if nearby.shear.any() and (rows := neighbours_rows(situation, choice, nearby)).found
    ]
    if not (neighbours and situation.load_count):
        return None
    rows = PlateRows(situation, choice)
    own = Plate(rows, rows.bodies(bodies_of, situation))
    joint = _with_our_rows(situation, choice, own, neighbours) if rows.found else None
    parts = [(own.bodies, joint)] if joint else []
    if situation.tension[: situation.load_count].any():
        parts += filter(None, map(partial(_through_our_cones, bodies_of, situation), neighbours))
    return SharedBodies.of(parts, bool(joint), situation.rows) if parts else None


def _with_our_rows(
    situation: Situation, choice: RowChoice | None, own: Plate, neighbours: Sequence[Neighbour]
) -> Shared | None:
    """Another model of the plate, or another gap, mostly leaves the shears as they are. The last bodies then hold."""
    theirs = [(each.number, each.pairing.key, each.plate.made_from) for each in neighbours]
    memory: Memory = situation.face.memo.setdefault(Shared, Memory())
    anew = partial(joint_rows, own, neighbours, situation.h)
    return memory.recall(choice, anew, equal=(situation.h, own.made_from, theirs))


def _through_our_cones(
    bodies_of: BodiesOf, situation: Situation, neighbour: Neighbour
) -> tuple[Sequence[RowBodies], Shared] | None:
    """A neighbour's own breakouts, where they take the concrete that our tension needs. They enter the interaction."""
    plate, stated = neighbour.plate.rows, situation.case.neighbours[neighbour.number]
    overlaps = _into_cones(plate.gaps, situation.h_ef)
    chosen = np.flatnonzero((overlaps > 0) & plate.is_loaded)
    if not len(chosen):
        return None
    theirs = copy(situation)
    theirs.h_ef = stated.h_ef
    if stated.product:
        theirs.data = situation.data.model_copy(update={"d_nom": stated.product.d_nom, "l_f": None})
    bodies, row = plate.bodies(bodies_of, theirs), plate.tried[chosen]
    c1, area, corner = np.concatenate([[each.c1, each.area, each.corner] for each in bodies], axis=1)[:, row]
    forces = acting_alone(plate.forces[chosen], c1, neighbour.pairing)
    weight = force_weight(situation.tension[: situation.load_count].sum(axis=1, keepdims=True), shear_size(forces).T)
    weight *= overlap_weight(overlaps[chosen]) * min(1, stated.h_ef / situation.h_ef)
    owner = np.full((1, len(row)), neighbour.number)
    return bodies, Shared(row, area, corner, c1, forces.transpose(1, 2, 0), weight, owner)


def cone_overlaps(plans: np.ndarray, anchors: Floats, h_ef: float) -> Floats:
    """How far each breakout reaches into the cones of these anchors: 1 if it holds an anchor, 0 if it only touches."""
    return _into_cones(shapely.distance(plans, shapely.multipoints(anchors)), h_ef)


def _into_cones(gaps: Floats, h_ef: float) -> Floats:
    return 1 - gaps / (_CONE_RADIUS * h_ef)
