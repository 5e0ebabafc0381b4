"""Neighbours that are pulled inside the concrete which our shear breaks out at an edge.

Such a neighbour shows the interaction in its own calculation. It is looked at from here too, since the neighbour may
be excluded, or be known only from this case.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from anchorbim.codes.breakouts.edge_sharing import cone_overlaps
from anchorbim.codes.breakouts.sharing import overlap_weight
from anchorbim.codes.neighbour_loads import NeighbourLoads
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.geometry import Geometry
from anchorbim.records.case import Load, NeighbourProduct
from anchorbim.records.findings import Finding
from anchorbim.records.product import AnchorData

Together = Callable[[Floats, Floats], Floats]  # the utilisation from β_N and β_V
# A neighbour's β_N with each of our loads.
InTension = Callable[[Situation, NeighbourLoads, NeighbourProduct | None], Floats]


def pulled_in_breakout(
    situation: Situation, plans: Callable[[], np.ndarray], used: Floats, in_tension: InTension, together: Together
) -> Iterator[Finding]:
    """`used` is the utilisation of each of our breakouts (columns) under each of the case's loads (rows)."""
    # The other breakouts hold with any tension that the neighbour can carry.
    matters = together(np.ones(used.shape[1]), used.max(axis=0, initial=0)) > 1
    if not matters.any() or used.max() > 1:
        return
    used, in_plan = used[:, matters], plans()[matters]
    for nearby, neighbour in zip(situation.neighbours, situation.case.neighbours, strict=True):
        if nearby.known and not nearby.tension.any():
            continue
        weights = overlap_weight(cone_overlaps(in_plan, nearby.anchors, nearby.h_ef))
        beta_V = (used * weights).max(axis=1) * min(1, situation.h_ef / nearby.h_ef)
        # That the neighbour is overloaded by itself is for its own result to say.
        at_most = np.ones(len(beta_V))
        if _peak(together, at_most, beta_V) <= 1:
            continue
        inside = f"{nearby.id} stands in the concrete that this plate's shear breaks out at an edge"
        if not nearby.known:
            message = f"{inside}, and its tension is not known. Settle its product and loads."
        elif (both := _peak(together, np.minimum(in_tension(situation, nearby, neighbour.product), 1), beta_V)) > 1:
            message = f"{inside}. With its tension, that concrete is used to {both:.2f}. Move one of the plates."
        else:
            continue
        yield Finding(code="neighbour-in-breakout", severity="review", message=message, elements=(nearby.id,))


def _peak(together: Together, beta_N: Floats, beta_V: Floats) -> float:
    return float(together(beta_N, beta_V).max())


def neighbour_alone(ours: Situation, nearby: NeighbourLoads, data: AnchorData) -> Situation:
    """The neighbour by itself in our concrete, with a row for each of its loads."""
    load = Load(sustained=float(ours.sustained.max()), situation=ours.basis.situations[0])
    changes = {
        "anchors": nearby.anchors.tolist(),
        "plate": None,
        "neighbours": (),
        "loads": (load,) * len(nearby.tension),
    }
    product = ours.product.model_copy(update={"h_ef": nearby.h_ef, "data": data})
    case = ours.case.model_copy(update=changes)
    unloaded = Situation(case, product, ours.basis, Geometry(case, ours.face), unit_loads=False)
    return unloaded.with_distribution(replace(unloaded.distribution, axial=nearby.tension))
