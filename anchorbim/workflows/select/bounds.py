"""Lower bounds on the utilisation of a product at all its depths, from one evaluation of a mode.

They hold under a standard method, for a product whose figures do not change with the depth.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from anchorbim.codes.method import Method
from anchorbim.codes.modes import Evaluated, at
from anchorbim.codes.situation import Situation
from anchorbim.verification.assessment import assess, code_of, proves_failure


@dataclass(frozen=True)
class LowerBounds:
    """`edge` holds at every depth. `bond` is that at the depth `deepest`, and holds from `bond_from` to there."""

    edge: Sequence[Evaluated] = ()
    bond: Sequence[Evaluated] = ()
    bond_from: float = 0
    deepest: float = 0

    def at(self, depth: float) -> list[Evaluated]:
        in_range = self.bond if self.bond_from <= depth <= self.deepest else ()
        return [*self.edge, *(each.scaled(self.deepest / depth) for each in in_range)]


def lower_bounds(situation: Situation, method: Method, least: float, deepest: float) -> LowerBounds:
    """For a fastening without neighbours, since their share of the concrete changes with the depth."""
    # Depth helps an edge through l_f, and harms it by bringing more edges within reach. This takes the best of both.
    data = situation.data.model_copy(update={"l_f": situation.data.l_f or deepest})
    shallow, deep = _changed(situation, h_ef=least, data=data), _changed(situation, h_ef=deepest)
    edge = assess(shallow, method, [mode for mode in method.modes if mode.name == "edge"]).modes
    bond = assess(deep, method, [mode for mode in method.modes if mode.name == "bond"]).modes
    if not bond:
        return LowerBounds(edge)
    # Where 3 h_ef does not limit s_cr,Np, the areas stay as they are and bond grows at least as fast as the depth.
    row = int(deep.sustained.argmin())
    return LowerBounds(edge, bond, at(bond[0].evaluation.working_at(row).factors["s_cr_Np"], row) / 3, deepest)


def steel_fails(situation: Situation, method: Method, deepest: float) -> bool:
    """Tried at the greatest depth, since the only rule that ties steel to the depth weakens short anchors.

    Under a flexible plate's forces, the plate's own steel counts too.
    """
    of_the_plate = code_of(method).added_modes if situation.distribution.bending else ()
    steel = [mode for mode in (*method.modes, *of_the_plate) if mode.material == "steel"]
    deep = _changed(situation, h_ef=deepest)
    return proves_failure(deep, method, assess(deep, method, steel).modes)


def _changed(situation: Situation, **of_the_product: object) -> Situation:
    return situation.with_product(situation.product.model_copy(update=of_the_product))
