"""The product's limits on thickness, distances, depth and fixture. Breaking one is a failure."""

from collections.abc import Iterator

import numpy as np

from anchorbim.codes.plate_holes import plate_holes
from anchorbim.codes.situation import Situation
from anchorbim.mechanics import small_holes
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.shapes import length
from anchorbim.records.findings import Finding
from anchorbim.records.product import AnchorData
from anchorbim.records.strength import ROUNDING, strength_class

TOLERANCE = 0.2  # mm; what measuring a model can be out by
_LEAST_TO_SMALL_HOLE = 0.5  # of c_min; between this and c_min, a small hole is a doubt and no failure


def detailing(situation: Situation) -> list[Finding]:
    too_close = list(_distances(situation, _to_free_edges(situation)))
    broken = (*_member(situation), *too_close, *_fixture(situation))
    found = [Finding(code=code, severity="fail", message=message) for code, message in broken]
    found += () if too_close else _near_small_holes(situation)
    return [*found, *plate_holes(situation), *_approval(situation)]


def required_spacing(data: AnchorData, c: float) -> float:
    """s_min at the edge distance `c`, on the line between the product's two pairs of limits."""
    if data.c_for_s_min is None and data.s_for_c_min is None:
        return data.s_min
    c_for, s_for = data.c_for_s_min or data.c_min, data.s_for_c_min or data.s_min
    if c >= c_for:
        return data.s_min
    if c <= data.c_min:
        return max(s_for, data.s_min)
    return max(data.s_min, s_for + (data.s_min - s_for) * (c - data.c_min) / (c_for - data.c_min))


def _at_thin_spot(situation: Situation) -> str:
    """Where the concrete is thinnest, as words to follow its thickness."""
    if (spot := situation.case.concrete.thin_spot) is None:
        return ""
    distances = length(situation.anchors - spot)
    return f" at ({spot[0]:g}, {spot[1]:g}) mm, {distances.min():.0f} mm from anchor {distances.argmin() + 1}"


def _member(situation: Situation) -> Iterator[tuple[str, str]]:
    data, h, h_ef = situation.data, situation.h, situation.h_ef
    under_cone = max(h, situation.case.concrete.thickness_under_cone or 0)
    if under_cone < data.h_min - TOLERANCE:
        thickness = f"{under_cone:.4g} mm thick{_at_thin_spot(situation)}"
        yield "h-min", f"The concrete is {thickness}; the product needs h_min = {data.h_min:.4g} mm."
    elif h <= h_ef:
        yield "h-min", f"The concrete is {h:.4g} mm thick, and the anchor {h_ef:.4g} mm deep."
    if data.h_ef_min and h_ef < data.h_ef_min - TOLERANCE:
        yield "h-ef-range", f"The depth h_ef = {h_ef:.4g} mm is below the product's least, {data.h_ef_min:g} mm."
    if data.h_ef_max and h_ef > data.h_ef_max + TOLERANCE:
        yield "h-ef-range", f"The depth h_ef = {h_ef:.4g} mm is above the product's greatest, {data.h_ef_max:g} mm."


def _to_free_edges(situation: Situation) -> Floats:
    """Each anchor's edge distance in mm, where a small hole counts as further away than it is."""
    if not situation.face.small_holes:
        return situation.edge_distances
    needed = 1 - (1 - _LEAST_TO_SMALL_HOLE) * small_holes.smallness(situation.face.hole_sizes)
    return (situation.distances / needed).min(axis=1)


def _near_small_holes(situation: Situation) -> Iterator[Finding]:
    """An approval's c_min comes from tests at a free edge. It says nothing of a core hole or a sleeve."""
    if situation.face.small_holes and (broken := next(_distances(situation, situation.distances.min(axis=1)), None)):
        message = f"{broken[1]} That edge is only a small hole. Fill it with mortar, or move the anchor away from it."
        yield Finding(code="small-hole-nearby", severity="review", message=message)


def _distances(situation: Situation, edges: Floats) -> Iterator[tuple[str, str]]:
    """`edges` are the edge distances that count. Messages give the true ones."""
    data, distances = situation.data, edges.tolist()

    def true(anchor: int) -> str:
        return f"{situation.distances[anchor].min(initial=np.inf):.4g} mm"

    if min(distances) < data.c_min - TOLERANCE:
        anchor = int(edges.argmin())
        yield "c-min", f"Anchor {anchor + 1} is {true(anchor)} from an edge; c_min is {data.c_min:g} mm."
    needed = [required_spacing(data, c + TOLERANCE) for c in distances]
    others = [("the next", situation.spacings)]
    for nearby in situation.neighbours:
        others.append((f"one of {nearby.id}", length(situation.anchors[:, None] - nearby.anchors)))
    for other, between in others:
        spacings = between.min(axis=1).tolist()
        spare = [spacing - least for spacing, least in zip(spacings, needed, strict=True)]
        anchor = spare.index(min(spare))
        if spacings[anchor] < needed[anchor] - TOLERANCE:
            because = f" at an edge distance of {true(anchor)}" if needed[anchor] > data.s_min else ""
            apart = f"Anchor {anchor + 1} is {spacings[anchor]:.4g} mm from {other}"
            yield "s-min", f"{apart}; s_min is {needed[anchor]:.0f} mm{because}."


def _fixture(situation: Situation) -> Iterator[tuple[str, str]]:
    data, plate = situation.data, situation.case.plate
    if plate is None:
        return
    if data.t_fix_min and plate.thickness < data.t_fix_min - TOLERANCE:
        yield "t-fix-min", f"The plate is {plate.thickness:.4g} mm thick; the product needs {data.t_fix_min:g} mm."
    grip = plate.thickness + plate.stand_off
    if data.t_fix_max and grip > data.t_fix_max + TOLERANCE:
        yield "t-fix-max", f"Plate and gap take {grip:.4g} mm; the product grips at most {data.t_fix_max:g} mm."


def _approval(situation: Situation) -> Iterator[Finding]:
    approved, strength = situation.product.f_ck_range, situation.case.concrete.strength
    if approved and not approved[0] - ROUNDING <= strength_class(strength).f_ck <= approved[1] + ROUNDING:
        symbol = "f_ck = " * situation.basis.is_eurocode
        message = (
            f"{strength} is outside the product's approval, which covers {symbol}{approved[0]:g} to {approved[1]:g}"
            " MPa. Choose a product that is approved for it."
        )
        yield Finding(code="concrete-outside-approval", severity="review", message=message)
