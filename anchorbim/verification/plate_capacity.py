"""The resistance to tension of a fastening whose plate is checked."""

from math import dist

from anchorbim.codes.en1993_1_8.bending import PLATE_BENDING
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.flexible_plate.model import flexible_plates
from anchorbim.mechanics.footprint import member_centroid
from anchorbim.mechanics.geometry import Geometry
from anchorbim.mechanics.pattern import IN_LINE
from anchorbim.mechanics.rigid_plate import RIGID_PLATE
from anchorbim.products.registry import Registry
from anchorbim.records.case import Load
from anchorbim.records.result import Capacity
from anchorbim.verification.assessment import Assessment, assess, modes_of

_PULL = 10.0  # kN; the forces grow in proportion, so any pull will do


def with_plate(capacity: Capacity, rigid: Assessment, registry: Registry) -> Capacity:
    """The tension is a pull along the member's axis that the anchors, with prying, and the plate hold with each spring.

    It is never more than under a rigid plate, and is not known if that pull cannot be verified.
    """
    given, method = rigid.situation, rigid.method
    assert given.case.attachment
    if capacity.tension is None:
        return capacity
    sustained = float(given.sustained[given.load_count])
    pull = Load(name="pull", n=_PULL, at=member_centroid(given.case.attachment), sustained=sustained)
    pull = pull.model_copy(update={"situation": given.basis.situations[0]})
    case = given.case.model_copy(update={"loads": (pull,), "neighbours": ()})
    stiff, *soft = flexible_plates(case, given.product)
    geometry = Geometry(case, given.face)
    situation = Situation(case, given.product, given.basis, geometry, unit_loads=False, plate_model=stiff)
    modes = [mode for mode in modes_of(method, given.product, registry) if mode.direction == "tension"]
    tried = [assess(situation, method, modes)]
    if PLATE_BENDING in modes:
        tried += [assess(situation.with_plate_model(model), method, [PLATE_BENDING]) for model in soft]
    if dist(pull.at, given.distribution.centroid) > IN_LINE:  # else `capacity` has the rigid forces already
        tried.append(assess(situation.with_plate_model(RIGID_PLATE), method, modes))
    if any(each.faults or not each.situation.load_count for each in tried):
        return capacity.model_copy(update={"tension": None})
    used = max(float(mode.utilisation.max()) for each in tried for mode in each.modes)
    return capacity.model_copy(update={"tension": min(capacity.tension, _PULL / used)})
