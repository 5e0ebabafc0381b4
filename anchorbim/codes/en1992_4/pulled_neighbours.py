"""How much of its concrete a neighbour uses in tension, where it stands in our breakout at an edge."""

import numpy as np

from anchorbim.codes.breakouts.pulled_neighbours import neighbour_alone
from anchorbim.codes.en1992_4.bond import bond
from anchorbim.codes.en1992_4.cone import cone
from anchorbim.codes.en1992_4.fire.figures import cone_share
from anchorbim.codes.en1992_4.rules import Rules
from anchorbim.codes.en1992_4.seismic.figures import BRITTLE
from anchorbim.codes.en1992_4.splitting import splitting
from anchorbim.codes.neighbour_loads import NeighbourLoads
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Floats
from anchorbim.records.case import NeighbourProduct
from anchorbim.records.product import ByState
from anchorbim.records.seismic_and_fire import seismic_or_fire


def neighbour_in_tension(
    rules: Rules, ours: Situation, nearby: NeighbourLoads, figures: NeighbourProduct | None
) -> Floats:
    """The neighbour's β_N with each of our loads. Bond and splitting count where its product is like ours."""
    kind = seismic_or_fire(ours.basis.situations[0])
    data, modes = ours.data, [cone, bond, *[splitting] * (nearby.h_ef == ours.h_ef and kind != "fire")]
    if figures and figures != NeighbourProduct.of(data, ours.cracked):
        k1 = ByState(cracked=figures.k1, uncracked=figures.k1)
        data, modes = data.model_copy(update={"k1": k1, "k1_cube": None, "gamma_inst": figures.gamma_inst}), [cone]
    theirs = neighbour_alone(ours, nearby, data)
    evaluations = filter(None, (mode(rules, theirs) for mode in modes))
    used = np.max([np.divide(each.action, each.resistance) for each in evaluations], axis=0)
    if kind:  # its cone is reduced by another factor than our edge
        share = BRITTLE[1] if kind == "seismic" else cone_share(ours.case, nearby.h_ef)
        return nearby.worst(used[:, None] / share)[: ours.load_count, 0]
    return (nearby.worst((used / theirs.gamma_c)[:, None])[:, 0] * ours.gamma_c)[: ours.load_count]
