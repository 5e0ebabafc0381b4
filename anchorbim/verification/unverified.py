"""Findings on loads that are missing or not verified."""

from collections.abc import Iterable, Iterator

import numpy as np

from anchorbim.codes.basis import DesignBasis
from anchorbim.codes.neighbour_loads import NeighbourLoads
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.areas import DIAGONAL
from anchorbim.mechanics.fronts import SPREAD
from anchorbim.mechanics.shapes import length
from anchorbim.records.case import Case
from anchorbim.records.findings import Finding
from anchorbim.records.seismic_and_fire import SeismicOrFire, seismic_or_fire
from anchorbim.records.wording import listed
from anchorbim.support.grouping import grouped


def unverified_loads(situation: Situation) -> Iterator[Finding]:
    if not situation.case.loads:
        yield Finding(code="no-loads", severity="unchecked", message="There are no loads. Supply them.")
    yield from not_covered(situation.case, situation.basis)
    yield from situation.distribution.findings
    for nearby in situation.neighbours:
        if not nearby.known and _may_share_breakout(situation, nearby):
            yield unknown_neighbour(nearby.id)


def not_covered(case: Case, basis: DesignBasis) -> list[Finding]:
    """The static loads of each situation that the design code leaves out. `parts_of` tells of the other kinds."""
    left_out = [load for load in case.loads if load.situation not in basis.situations]
    return [
        Finding(
            code="situation-not-covered",
            severity="unchecked",
            message=f"The method {case.method} has no rules for {kind} loads: {listed([load.name for load in loads])}.",
            key=kind,
        )
        for kind, loads in grouped(left_out, lambda load: load.situation).items()
        if not seismic_or_fire(kind)
    ]


def unknown_duration(case: Case) -> Iterator[Finding]:
    names = [load.name for load in case.loads if load.situation == "fire"]
    if names and not (case.fire and case.fire.minutes):
        yield not_verified("fire", names, "The duration of the fire is not known. State `minutes` under `fire`.")


def not_verified(kind: SeismicOrFire, names: Iterable[str], cause: str) -> Finding:
    message = f"These {kind} loads are not verified: {listed(names)}. {cause}"
    return Finding(code=f"{kind}-load", severity="unchecked", message=message)


def squares_may_meet(situation: Situation, nearby: NeighbourLoads) -> bool:
    """Whether its squares in tension or pry-out can overlap ours, whatever its loads are."""
    c_cr = max(situation.basis.c_cr_N * situation.h_ef, situation.basis.further_reach(situation.product))
    return _gap(situation, nearby) < DIAGONAL * c_cr * (1 + nearby.h_ef / situation.h_ef)


def _gap(situation: Situation, nearby: NeighbourLoads) -> float:
    return float(length(situation.anchors[:, None] - nearby.anchors).min())


def _may_share_breakout(situation: Situation, nearby: NeighbourLoads) -> bool:
    """Whether its squares can overlap ours, or its breakout at an edge can, whatever its loads are."""
    if squares_may_meet(situation, nearby):
        return True
    ours, theirs = situation.edge_distances.min(), situation.face.distances(nearby.anchors).min(initial=np.inf)
    return bool(ours < situation.influence_distance and _gap(situation, nearby) < SPREAD * (ours + theirs))


def unknown_neighbour(name: str) -> Finding:
    message = (
        f"It shares its concrete with {name}, whose anchor forces are not all known. Settle its product and loads."
    )
    return Finding(code="neighbour-unknown", severity="review", message=message, elements=(name,))
