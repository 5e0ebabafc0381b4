"""What cone, bond and splitting failure have in common: a group's area, its edge distance and its eccentricity."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np

from anchorbim.codes.breakouts.groups import Groups
from anchorbim.codes.breakouts.sharing import SHARE
from anchorbim.codes.calculation import value_of
from anchorbim.codes.en1992_4.rules import Rules
from anchorbim.codes.modes import Evaluation, PerLoad, Working
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import Flags, Floats
from anchorbim.records.findings import Finding
from anchorbim.records.result import Step

Factors = dict[str, PerLoad]

GAMMA_MC = Step(symbol="gamma_Mc", expression="gamma_c * gamma_inst")
_AREA_SYMBOLS = {"N": ("A_c_N", "A0_c_N"), "Np": ("A_p_N", "A0_p_N"), "sp": ("A_c_sp", "A0_c_sp")}
_SINGLE_ANCHOR_FROM = 0.5  # of the group's utilisation; no anchor by itself is used twice as much as its group


class Breakout:
    """Of all groups of anchors that can break out, the one that is used most under each load.

    `values` hold every symbol of the calculation: a number, an array by load, or an array by group and load.
    `steps` gives the lines to report for one load's values; the last line is the characteristic resistance.
    `one_anchor` is the resistance of a single anchor far from every edge.
    """

    def __init__(
        self,
        groups: Groups,
        values: Factors,
        steps: Callable[[Factors], Sequence[Step]],
        resistances: Floats,
        one_anchor: PerLoad,
    ) -> None:
        self._groups, self._values, self._steps, self._one_anchor = groups, values, steps, one_anchor
        self._places, self._shares, self.action, self.resistance, self.rank = groups.worst(resistances)

    def single_anchor_utilisation(self, loads: Flags) -> Floats:
        """For these loads, the most that one anchor would be used if the others were not there."""
        groups, layout = self._groups, self._groups.layout
        reaches = np.broadcast_to(groups.geometry.c_cr, groups.index.shape)[0]
        resistance = np.broadcast_to(self._one_anchor * self._values["psi_re_N"], groups.index.shape)[0]
        utilisation, situation = np.zeros(len(loads)), layout.situation
        for c_cr in set(reaches[loads].tolist()):
            areas = [[each.area((anchor,), c_cr) for anchor in range(layout.own)] for each in groups.projections]
            psi_s = value_of(_psi_s("N", ""), c=situation.edge_distances, c_cr_N=c_cr)
            shares = np.min(areas, axis=0) / (2 * c_cr) ** 2 * psi_s
            worst = (situation.tension / shares).max(axis=1) / resistance
            utilisation = np.where(loads & (reaches == c_cr), worst, utilisation)
        return utilisation

    def working(self, load: int) -> Working:
        place, layout = self._places.item(load), self._groups.layout
        candidate = self._groups.candidates[self._groups.index.item(place)]
        places = (), (load,), (place,)
        factors: Factors = {
            symbol: value.item(*places[value.ndim]) if isinstance(value, np.ndarray) else float(value)
            for symbol, value in self._values.items()
        }
        if (geometry := candidate.geometry).scale < 1:
            factors |= {"c_max": geometry.c_max, "s_max": geometry.s_max}
        else:
            factors.pop("h_ef_used", None)
        if abs(candidate.projection.angle) > 1e-9:
            factors["square_angle"] = math.degrees(candidate.projection.angle)
        if not geometry.ours and (share := self._shares.item(load)) < 1:
            factors["share"] = share
        return Working(
            factors,
            [*[SHARE] * ("share" in factors), *self._steps(factors)],
            [member for member in candidate.members if member < layout.own],
            layout.neighbours_in(candidate.members),
            candidate.breakout,
        )


def group_values(groups: Groups, suffix: str) -> Factors:
    """What is measured for each group, in mm and mm². `suffix` is that of the mode's symbols: N, Np or sp."""
    geometry = groups.geometry
    c = geometry.c_cr if groups.is_clear else np.minimum(geometry.c, geometry.c_cr)
    values: Factors = {_AREA_SYMBOLS[suffix][0]: geometry.area, "c": c, "e_x": groups.e_x, "e_y": groups.e_y}
    return values if groups.layout.situation.case.concrete.dense_reinforcement else values | {"psi_re_N": 1.0}


def reduction_steps(rules: Rules, suffix: str, depth: str, dense: bool) -> tuple[tuple[Step, ...], str]:
    """The steps for the area ratio, ψ_s, ψ_re and ψ_ec, and the expression for their product."""
    area, reference = _AREA_SYMBOLS[suffix]
    s_cr, number = f"s_cr_{suffix}", rules.equation
    of_psi_s, of_psi_ec = ("7.20", "7.21") if suffix == "Np" else ("7.4", "7.6")
    if dense:
        psi_re = Step(symbol="psi_re_N", expression=f"min(1, 0.5 + {depth} / 200)", clause=number("7.5"))
    else:
        psi_re = Step(symbol="psi_re_N", clause=number("7.5"), note="the bars are wide apart")
    steps = (
        Step(symbol=reference, expression=f"{s_cr}^2", unit="mm²", clause=number("7.3")),
        Step(symbol=area, unit="mm²", note="squares around the loaded anchors, cut to the concrete"),
        Step(symbol="c", unit="mm", note="smallest edge distance, up to the characteristic one"),
        _psi_s(suffix, number(of_psi_s)),
        psi_re,
        Step(symbol="e_x", unit="mm", note="from the group's centroid to the resultant"),
        Step(symbol="e_y", unit="mm", note="from the group's centroid to the resultant"),
        Step(
            symbol=f"psi_ec_{suffix}",
            expression=f"1 / ((1 + 2 * e_x / {s_cr}) * (1 + 2 * e_y / {s_cr}))",
            clause=number(of_psi_ec),
        ),
    )
    return steps, f"{area} / {reference} * psi_s_{suffix} * psi_re_N * psi_ec_{suffix}"


@cache
def _psi_s(suffix: str, clause: str) -> Step:
    return Step(symbol=f"psi_s_{suffix}", expression=f"min(1, 0.7 + 0.3 * c / c_cr_{suffix})", clause=clause)


@cache
def design_resistance(suffix: str) -> Step:
    return Step(symbol=f"N_Rd_{suffix}", expression=f"N_Rk_{suffix} / gamma_Mc", unit="kN")


def tension_factors(situation: Situation) -> Factors:
    return {"gamma_c": situation.gamma_c, "gamma_inst": situation.data.gamma_inst, "gamma_Mc": situation.gamma_Mc}


def in_tension(situation: Situation, breakout: Breakout, suffix: str, clause: str) -> Evaluation:
    """The design check of a breakout. `suffix` is that of its resistance: c, p or sp."""
    design = design_resistance(suffix)
    resistance = value_of(design, **{f"N_Rk_{suffix}": breakout.resistance, "gamma_Mc": situation.gamma_Mc})
    factors = tension_factors(situation) | {design.symbol: resistance}
    return Evaluation(
        breakout.action,
        resistance,
        clause,
        lambda load: breakout.working(load).extended(factors, GAMMA_MC, design),
        list(_overloaded_anchor(situation, breakout, clause)),
    )


def _overloaded_anchor(situation: Situation, group: Breakout, clause: str) -> Iterator[Finding]:
    """The group's equation lets anchors far from an edge make up for one that is overloaded next to it."""
    reach = max(situation.basis.c_cr_N * situation.h_ef, situation.data.c_cr_sp)
    if len(situation.anchors) == 1 or min(situation.edge_distances.tolist()) >= reach:
        return
    utilisation = group.action / group.resistance * situation.gamma_Mc
    utilisation[situation.load_count :] = 0
    if not _SINGLE_ANCHOR_FROM < utilisation.max() <= 1:
        return
    alone = (group.single_anchor_utilisation(utilisation > _SINGLE_ANCHOR_FROM) * situation.gamma_Mc).max()
    if alone > 1:
        message = (
            f"The group holds by {clause}, but one anchor near the edge would be used to {alone:.2f} by itself. "
            "Move it away from the edge, or set it deeper."
        )
        yield Finding(code="anchor-overloaded-in-group", severity="review", message=message)
