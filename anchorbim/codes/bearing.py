"""Bearing of the plate on the concrete (EN 1992-1-1, 6.7), through grout as in EN 1993-1-8, 6.2.5."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from anchorbim.codes.calculation import Calculation
from anchorbim.codes.modes import Evaluation, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.contact_area import ContactArea
from anchorbim.mechanics.loaded_area import HoleInReach, LoadedAreas
from anchorbim.mechanics.shapes import length
from anchorbim.records.findings import Finding
from anchorbim.records.result import Outline
from anchorbim.records.wording import listed

MAX_SPREAD = 3.0  # the limit on √(A_c1 / A_c0) in (6.63)
_JOINT_FACTOR = 2 / 3  # β_j of EN 1993-1-8, 6.2.5(7)
_THICKEST_GROUT = 0.2  # of the plate's smaller side; the condition for β_j
_TOUCHING = 1e-6  # mm
_NEIGHBOUR_IN_FULL = 0.25  # of our mean pressure; a neighbour that presses less limits the spread in proportion


class _Room(NamedTuple):
    """The loaded areas, and the room that the concrete leaves them. Products of one size share it."""

    areas: LoadedAreas
    k_edges: Floats
    holes: list[HoleInReach]
    longer_side: Floats
    evaluations: dict[Hashable, Evaluation]  # the checks of the plate ask for the same one several times


def bearing(
    situation: Situation, narrowed: Callable[[Evaluation], Evaluation] = lambda whole: whole
) -> Evaluation | None:
    """The resistance F_Rdu in kN, equation (6.63), of the area that each load presses evenly.

    `narrowed` turns the check of the whole plate into that of a plate which bends.
    """
    pressing = np.flatnonzero(situation.compression > 0)
    if not len(pressing):
        return None
    room = _room(situation, pressing)
    limits = dict(_limits_by_neighbours(situation, room.areas, pressing))
    evaluation = narrowed(_resisted(situation, pressing, room, limits))
    if all(nearby.known for nearby in situation.neighbours) or _peak(evaluation) > 1:
        return evaluation
    at_worst = dict(_limits_by_neighbours(situation, room.areas, pressing, unknown_in_full=True))
    if (utilisation := _peak(narrowed(_resisted(situation, pressing, room, at_worst)))) <= 1:
        return evaluation
    names = tuple(nearby.id for nearby in situation.neighbours if not nearby.known and nearby.id in at_worst)
    message = (
        f"The concrete under the plate is used to {utilisation:.2f} if it shares the spread of its pressure with "
        f"{listed(names)}, whose compression is not known. Settle the product and loads there."
    )
    doubt = Finding(code="neighbour-may-press", severity="review", message=message, elements=names)
    return replace(evaluation, findings=[doubt])


def _peak(evaluation: Evaluation) -> float:
    return float(np.max(np.divide(evaluation.action, evaluation.resistance)))


def _resisted(situation: Situation, pressing: np.ndarray, room: _Room, limits: dict[str, Floats]) -> Evaluation:
    """`limits` are those that neighbours set to the spread."""
    assert situation.case.plate
    of_rows = situation.compression, situation.gamma_c, *limits.values()
    key = situation.f_ck, situation.h, situation.case.plate.stand_off, *limits, *(each.tobytes() for each in of_rows)
    if key not in room.evaluations:
        room.evaluations[key] = _calculated(situation, pressing, room, limits)
    return room.evaluations[key]


def _calculated(situation: Situation, pressing: np.ndarray, room: _Room, limits: dict[str, Floats]) -> Evaluation:
    # A load that does not press is given the area of one that does, so that it has a resistance.
    of_row = np.minimum(np.searchsorted(pressing, np.arange(situation.rows)), len(pressing) - 1)
    calculation = Calculation(f_ck=situation.f_ck, gamma_c=situation.gamma_c, h=situation.h)
    calculation.derive("f_cd", "f_ck / gamma_c", "MPa")
    calculation.given(
        "A_c0", room.areas.area[of_row], "mm²", "the part of the plate that is centred on the compression"
    )
    calculation.given("b1", room.longer_side[of_row], "mm", "its longer side")
    calculation.derive("k_h", "1 + h / b1", note="how far the thickness lets it spread", clause="Figure 6.29")
    calculation.given("k_c", room.k_edges[of_row], note="how far the edges and openings let it spread, up to 3")
    bounds = "k_h, k_c"
    if limits:
        k_n = np.min(list(limits.values()), axis=0)[of_row]
        calculation.given("k_n", k_n, note="how far it spreads until it is half way to a neighbour that presses")
        bounds += ", k_n"
    calculation.derive("k_j", f"min({bounds}, {MAX_SPREAD:g})")
    if room.holes:
        lost = _lost_to_holes(room, np.asarray(calculation["k_j"])[pressing])[of_row]
        calculation.given("A_holes", lost, "mm²", "what small holes in the concrete take away")
    spread = "k_j^2 * A_c0" + " - A_holes" * bool(room.holes)
    calculation.derive("A_c1", spread, "mm²", "similar to A_c0, and concentric")
    calculation.derive("F_Rdu", "A_c0 * f_cd * sqrt(A_c1 / A_c0) / 1000", "kN", clause="(6.63)")
    _through_grout(calculation, situation)
    evaluation = calculation.against(situation.compression, "EN 1992-1-1, 6.7")

    def working(load: int) -> Working:
        index, k_j = of_row.item(load), np.asarray(calculation["k_j"]).item(load)
        limiting = [name for name, scale in limits.items() if scale[index] <= k_j < MAX_SPREAD]
        return replace(evaluation.working_at(load), neighbours=limiting)

    return replace(evaluation, working=working)


def _lost_to_holes(room: _Room, k_j: Floats) -> Floats:
    """In mm². A small hole costs its own area, and never more than an edge in its place would."""
    as_edges = np.array([np.maximum(k_j**2 - hole.scale**2, 0) * room.areas.area for hole in room.holes])
    lost = [
        as_edge - hole.smallness * np.maximum(as_edge - hole.area, 0)
        for hole, as_edge in zip(room.holes, as_edges, strict=True)
    ]
    return np.minimum(np.sum(lost, axis=0), as_edges.max(axis=0))


def bearing_without_plate(situation: Situation) -> Iterator[Finding]:
    """A plate covers at least its anchors. Compression that so small a plate could not bear needs the real one."""
    if situation.case.plate or not situation.load_count:
        return
    least = shapely.MultiPoint(situation.anchors).convex_hull.buffer(2 * situation.data.d)
    resistances = least.area * situation.f_ck / situation.gamma_c[: situation.load_count] / 1000
    for load, resistance in zip(situation.loads, resistances.tolist(), strict=True):
        if -load.n > resistance:
            message = f"Give `plate`: the bearing on the concrete depends on its size (load {load.name})."
            yield Finding(code="no-plate", severity="unchecked", message=message)
            return


def _room(situation: Situation, pressing: np.ndarray) -> _Room:
    loads, memo = situation.load_indices[pressing], situation.geometry.memo
    key = "loaded areas", situation.distribution.stress[loads].tobytes()
    if key not in memo:
        areas, face = LoadedAreas(situation.distribution, loads), situation.face
        holes = areas.small_holes_within(face, MAX_SPREAD) if face.small_holes else []
        memo[key] = _Room(areas, areas.scale_within(face, MAX_SPREAD), holes, areas.longer_side(), {})
    return memo[key]


def _limits_by_neighbours(
    situation: Situation, areas: LoadedAreas, pressing: np.ndarray, *, unknown_in_full: bool = False
) -> Iterator[tuple[str, Floats]]:
    """Distribution areas must not overlap (6.7(3)), so each plate keeps its half of the gap between them."""
    outline = situation.distribution.outline
    assert outline is not None
    for nearby in situation.neighbours:
        if nearby.plate is None:
            continue
        ours, theirs = shapely.get_coordinates(shapely.shortest_line(outline.convex_hull, nearby.plate.convex_hull))
        # Plates that touch have no gap to give the direction.
        touch = length(theirs - ours) < _TOUCHING
        apart = nearby.anchors.mean(axis=0) - situation.anchors.mean(axis=0) if touch else theirs - ours
        scale = areas.scale_before((ours + theirs) / 2, apart, MAX_SPREAD)
        share: Floats | float = 1.0
        if nearby.known or not unknown_in_full:
            pressure = nearby.worst(nearby.compression[:, None])[pressing, 0] / nearby.plate.area
            share = np.minimum(1, pressure / (_NEIGHBOUR_IN_FULL * situation.compression[pressing] / outline.area))
        if (limit := MAX_SPREAD - share * (MAX_SPREAD - scale)).min() < MAX_SPREAD:
            yield nearby.id, limit


def _through_grout(calculation: Calculation, situation: Situation) -> None:
    """A bed that is too thick for β_j is not confined, and bears no more than its own strength."""
    plate = situation.case.plate
    if not (plate and plate.stand_off > 0):
        return
    calculation.given("beta_j", _JOINT_FACTOR, note="for a bed of grout, by EN 1993-1-8, 6.2.5(7)")
    if plate.stand_off <= _THICKEST_GROUT * _smaller_side(plate.outline) + _TOUCHING:
        calculation.derive("F_Rd", "beta_j * F_Rdu", "kN")
    else:
        note = "the bed is thicker than 0.2 of the plate's smaller side"
        calculation.derive("F_Rd", "min(beta_j * F_Rdu, A_c0 * f_cd / 1000)", "kN", note)


def _smaller_side(outline: Outline) -> float:
    """Of the smallest rectangle around it, in mm."""
    if (area := ContactArea.outlined(outline)).is_rectangle:
        return min(area.box.right - area.box.left, area.box.top - area.box.bottom)
    return float(length(np.diff(shapely.get_coordinates(shapely.oriented_envelope(area.shape)), axis=0)).min())
