"""Where only a safe default makes a fastening fail: which key would change that, and to what."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import combinations
from typing import NamedTuple

from anchorbim.codes.detailing import detailing
from anchorbim.codes.en1992_4.lever_arm import lever_arm
from anchorbim.codes.eurocode import HOLE_TOLERANCE, clearance_hole
from anchorbim.codes.modes import FailureMode
from anchorbim.codes.situation import Situation
from anchorbim.errors import InputError, PluginError
from anchorbim.products.registry import Registry
from anchorbim.records.case import Assumable, Case
from anchorbim.records.findings import Finding, status_of
from anchorbim.records.result import Result
from anchorbim.verification.assessment import Assessment, modes_of

_CURABLE = {"hole-clearance", "neighbour-conflict"}  # the findings of a failure that a statement can end
_MOST_KEYS = 2  # that are tried together, before all of them are
_STIRRUPS = "the edge has a bar and close stirrups"
_ANY_GAIN = 1e9  # a mode that the key can do away with

Whole = tuple[Case, Callable[[Case], Result]]  # a case that has loads of other kinds too, and how to verify it


class _Statement(NamedTuple):
    """A value that an engineer could state in place of a default."""

    key: Assumable
    value: bool | float | str
    condition: str  # under which it may be stated
    gains: dict[str, float]  # the most that it can divide the utilisation of each of the code's modes by

    def __str__(self) -> str:
        return f"`{self.key.partition('.')[2]} = {json.dumps(self.value)}`"


def deciding_defaults(
    failed: Assessment, findings: Sequence[Finding], registry: Registry, whole: Whole | None = None
) -> list[Finding]:
    """One finding for each smallest set of unstated keys with which the fastening holds. `findings` are its own."""
    situation = failed.situation
    if failed.utilisation() is None or any(each.severity == "fail" and each.code not in _CURABLE for each in findings):
        return []
    possible = _statements(situation) if situation.basis.is_eurocode else _under_another_code(failed)
    statements = [each for each in possible if situation.case.is_assumed(each.key)]
    statements = [each for each in statements if any(mode.mode.name in each.gains for mode in failed.modes)]
    if not _may_hold(failed, statements):
        return []
    for count in dict.fromkeys([*range(1, _MOST_KEYS + 1), len(statements)]):
        promising = (chosen for chosen in combinations(statements, count) if _may_hold(failed, chosen))
        outcomes = ((chosen, _utilisation_with(chosen, failed, registry)) for chosen in promising)
        if whole:
            outcomes = ((chosen, _under_all_loads(chosen, *whole)) for chosen, used in outcomes if used <= 1)
        if found := [_finding(chosen, utilisation) for chosen, utilisation in outcomes if utilisation <= 1]:
            return found
    return []


def _statements(situation: Situation) -> Iterator[_Statement]:
    """Those that can change this fastening."""
    data, plate = situation.data, situation.case.plate
    by_state = (each for each in (data.k1, data.k1_cube, data.N_Rk_p, data.tau_Rk) if each)
    # Without a figure of the product, the standard's own resistances grow by less than a half.
    uncracked = max([1.5, *((each.uncracked or 0) / each.cracked for each in by_state if each.cracked)])
    breakouts = ("cone", "bond", "splitting", "pry_out", "push_in", "punching")
    gains = dict.fromkeys((*breakouts, "pull_out", "blow_out", "edge"), uncracked)
    if data.N_Rk_p and data.N_Rk_p.uncracked is None:
        gains |= {"pull_out": _ANY_GAIN, "splitting": _ANY_GAIN}
    if plate and plate.grouted and lever_arm(situation):  # equation (7.36) may then replace the lever arm
        gains["steel_shear"] = _ANY_GAIN
    yield _Statement("concrete.cracked", False, "the concrete stays uncracked", gains)
    # ψ_re,N is 0.5 + h_ef / 200, with a smaller depth in a narrow member.
    is_narrow = len(situation.face.lengths) > 2 and situation.edge_distances.min() < 1.5 * situation.h_ef
    if (dense := 2.0 if is_narrow else 1 / (0.5 + situation.h_ef / 200)) > 1:
        wide = "the bars are 150 mm apart, or 100 mm with Ø ≤ 10"
        yield _Statement("concrete.dense_reinforcement", False, wide, dict.fromkeys(breakouts, dense))
    resist = "bars resist splitting and hold cracks to 0.3 mm"
    yield _Statement("concrete.splitting_reinforcement", True, resist, {"splitting": _ANY_GAIN, "push_in": _ANY_GAIN})
    yield _Statement("concrete.edge_reinforcement", "stirrups", _STIRRUPS, {"edge": 1.4})
    if lever_arm(situation):
        gains = dict.fromkeys(("steel_shear", "steel_compression", "edge"), 2.0)
        yield _Statement("plate.restrained", True, "the plate cannot rotate", gains)
    if data.tau_Rk and data.psi0_sus < 1:
        lasting = f"no more than {data.psi0_sus:.0%} of the tension lasts"
        gains = dict.fromkeys(("bond", "splitting", "pry_out"), 1 / data.psi0_sus**2)
        yield _Statement("loads.sustained", data.psi0_sus, lasting, gains)
    gap_weakens = situation.slots or (plate and "seismic" in situation.basis.situations)
    if gap_weakens or (plate and (plate.hole_diameter or 0) > clearance_hole(data) + HOLE_TOLERANCE):
        gains = dict.fromkeys(("steel_shear", "pry_out", "edge"), _ANY_GAIN if gap_weakens else 1.0)
        yield _Statement("plate.hole_clearance", False, "the holes are filled, or washers are welded on", gains)


def _under_another_code(failed: Assessment) -> Iterator[_Statement]:
    """Its gains are not known, so any is taken as possible."""
    situation, gains = (
        failed.situation,
        {each.mode.name: _ANY_GAIN for each in failed.modes if each.mode.material != "steel"},
    )
    yield _Statement("concrete.cracked", False, "the concrete stays uncracked", gains)
    yield _Statement("concrete.edge_reinforcement", "stirrups", _STIRRUPS, {"edge": _ANY_GAIN})
    if situation.data.kind == "bonded":
        yield _Statement("loads.sustained", 0.5, "no more than half of the tension lasts", {"bond": _ANY_GAIN})


def _may_hold(failed: Assessment, chosen: Sequence[_Statement]) -> bool:
    """False where even the greatest gains are not enough. That spares most failures a second verification."""
    modes = failed.modes
    for statement in chosen:
        modes = [each.scaled(1 / statement.gains.get(each.mode.name, 1)) for each in modes]
    if not chosen or any(each.utilisation[: failed.situation.load_count].max() > 1 for each in modes):
        return False
    # The steel interaction is left out, as it reads forces that a statement can change.
    concrete = [each for each in modes if each.mode.material != "steel"]
    return (Assessment(failed.situation, failed.method, concrete).utilisation() or 0) <= 1


def _utilisation_with(chosen: Sequence[_Statement], failed: Assessment, registry: Registry) -> float:
    """Infinite where the statements break a limit of the product, or it has no figures for them."""
    before, method = failed.situation, failed.method
    case = reduce(_stated, chosen, before.case)
    try:
        product = registry.product(case)
        situation = before.for_loads_only(product, case)
        limits = [*detailing(situation), *registry.detailing(case, product), *product.findings]
    except (InputError, PluginError):
        return math.inf
    if status_of(limits, 0) == "fail":
        return math.inf
    # The code's concrete modes are slow, and a statement only relieves them. They start with the values that they had.
    is_alike = method.code and before.basis.is_eurocode
    is_alike = is_alike and (situation.data.c_cr_sp, situation.data.h_min) == (before.data.c_cr_sp, before.data.h_min)
    of_plugins = registry.modes(product)
    known = [
        each
        for each in (failed.modes if is_alike else ())
        if each.mode not in of_plugins and each.mode.material == "concrete"
    ]
    fresh = [mode for mode in modes_of(method, product, registry) if all(mode != each.mode for each in known)]
    changed = {name for each in chosen for name in each.gains}
    outdated = [each.mode for each in known if each.mode.name in changed]
    return _updated(failed.in_variant(situation, fresh, known), outdated)


def _under_all_loads(chosen: Sequence[_Statement], case: Case, verify: Callable[[Case], Result]) -> float:
    try:
        result = verify(reduce(_stated, chosen, case))
    except InputError:
        return math.inf
    return math.inf if result.status == "fail" or result.utilisation is None else result.utilisation


def _updated(stated: Assessment, outdated: list[FailureMode]) -> float:
    """The utilisation, for which each outdated mode is worked out again only once it governs."""
    while not stated.faults:
        row = int(stated.by_load().argmax())
        governing = max(stated.modes, key=lambda each: each.utilisation[row])
        behind = [governing]
        for interaction in stated.interactions:
            if interaction.applies[row] and interaction.utilisation[row] > governing.utilisation[row]:
                behind += interaction.behind(row)
        due = [mode for mode in outdated if any(mode == each.mode for each in behind)]
        if not due:
            return stated.utilisation() or 0.0
        outdated = [mode for mode in outdated if mode not in due]
        stated = stated.in_variant(stated.situation, due, [each for each in stated.modes if each.mode not in due])
    return math.inf


def _finding(chosen: Sequence[_Statement], utilisation: float) -> Finding:
    conditions, keys = " and ".join(each.condition for each in chosen), " and ".join(map(str, chosen))
    message = f"A safe default makes it fail. If {conditions}, state {keys}: it is then used to {utilisation:.2f}."
    return Finding(code="default-decides", severity="warning", message=message)


def _stated(case: Case, statement: _Statement) -> Case:
    owner, _, name = statement.key.partition(".")
    change = {name: statement.value}
    if owner != "loads":
        return case.model_copy(update={owner: getattr(case, owner).model_copy(update=change)})
    loads = (load.model_copy(update=change) if load.sustained == 1 else load for load in case.loads)
    return case.model_copy(update={"loads": tuple(loads)})
