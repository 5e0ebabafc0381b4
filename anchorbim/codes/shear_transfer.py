"""Where friction may carry the shear of a base (EN 1993-1-8, 6.2.2), and what it leaves to the anchors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from anchorbim.codes.eurocode import HOLE_TOLERANCE, clearance_hole
from anchorbim.mechanics.arrays import Floats
from anchorbim.mechanics.forces import Distribution
from anchorbim.mechanics.shapes import length
from anchorbim.records.case import DEFAULT_METHOD, Case, Load
from anchorbim.records.product import AnchorData
from anchorbim.support.grouping import grouped

C_F_D = 0.2  # 6.2.2(6), for sand-cement mortar
_WITH_FRICTION = ("persistent", "transient", "accidental")
_LEAST_F_YB, _GREATEST_F_YB = 235, 640  # MPa; 6.2.2(7)
_THICKEST_BED = 0.2  # of the plate's smaller side; 6.2.5(7)
_THICKEST_BED_DIAMETERS = 3  # the limit is our own: 6.2.2(7) has no term for the bed
_BED_TOLERANCE = 0.5  # mm
SHAPES_OF_A_BOLT = ("headed", "hooked", "bonded")


@dataclass(frozen=True)
class Friction:
    """Each array has a row for each load of the case."""

    compression: Floats  # N_c,Ed in kN, as far as it counts
    shear: Floats  # the resultant (vx, vy) on the plate
    adds_anchors: bool  # 6.2.2(5): not in oversize holes or slots, where the plate slips far before they bear

    @property
    def carried(self) -> Floats:
        """The part of each shear that does not reach the anchors, in kN."""
        size, resistance = length(self.shear), C_F_D * self.compression
        return np.minimum(size, resistance) if self.adds_anchors else np.where(size <= resistance, size, 0)

    def left_to_anchors(self, shear: Floats) -> Floats:
        """From each anchor's shear without friction. Torsion stays on the anchors."""
        share = self.carried / np.maximum(length(self.shear), 1e-30)
        left = shear - (self.shear * share[:, None] / shear.shape[1])[:, None]
        return np.where(np.abs(left) > 1e-9 * np.abs(shear).max(axis=(1, 2), keepdims=True), left, 0)


def friction_of(case: Case, data: AnchorData, forces: Distribution, *, has_slots: bool) -> Friction | None:
    """None unless the case asks for 6.2.2, and that covers it."""
    if case.shear_transfer != "en1993-1-8" or outside_the_rule(case, data, forces):
        return None
    assert case.plate
    is_oversize = case.plate.hole_clearance and (case.plate.hole_diameter or 0) > clearance_hole(data) + HOLE_TOLERANCE
    shear = np.array([(load.vx, load.vy) for load in case.loads], dtype=float).reshape(-1, 2)
    return Friction(_sure_compression(case.loads), shear, adds_anchors=not (is_oversize or has_slots))


def outside_the_rule(case: Case, data: AnchorData, forces: Distribution) -> str | None:
    """In words, why 6.2.2 does not cover this fastening."""
    if case.method != DEFAULT_METHOD:
        return f"it is no part of the method {case.method}"
    if case.plate is None:
        return "the case gives no `plate`"
    if forces.contact_area is None:
        return "the plate does not bear on grout or concrete"
    if data.kind not in SHAPES_OF_A_BOLT:
        return f"it is for cast-in bolts and bonded rods, and this anchor is {data.kind}"
    if data.f_uk is None or data.f_yk is None:
        return "the product gives no f_uk and f_yk"
    if not _LEAST_F_YB <= data.f_yk <= _GREATEST_F_YB:
        return f"it is for f_yb from {_LEAST_F_YB} to {_GREATEST_F_YB} MPa, and the anchors have {data.f_yk:g} MPa"
    if case.plate.stand_off > 0:
        around = shapely.get_coordinates(shapely.oriented_envelope(forces.outline))
        thickest = min(_THICKEST_BED * length(np.diff(around, axis=0)).min(), _THICKEST_BED_DIAMETERS * data.d)
        if case.plate.stand_off > thickest + _BED_TOLERANCE:
            return f"the bed is {case.plate.stand_off:.4g} mm thick, and it holds for up to {thickest:.4g} mm"
    return None


def _sure_compression(loads: Sequence[Load]) -> Floats:
    """The axial compression of each load. What a moment or prying adds under the plate does not count.

    A bound of an envelope has only the least compression that its shear is paired with. Where it is paired with just
    one, it has the least of all bounds, and a single bound says nothing of that.
    """
    bounds = [load for load in loads if load.envelope]
    least_of_all = min(-load.n for load in bounds) if len({load.name for load in bounds}) > 1 else 0.0
    least = {
        shear: min(-load.n for load in paired) if len({load.n for load in paired}) > 1 else least_of_all
        for shear, paired in grouped(bounds, lambda load: (load.vx, load.vy)).items()
    }
    pressing = np.array([least[load.vx, load.vy] if load.envelope else -load.n for load in loads], dtype=float)
    return np.maximum(pressing, 0) * [load.situation in _WITH_FRICTION for load in loads]
