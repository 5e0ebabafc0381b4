"""Writing an assessment out: each mode under its worst load, the governing one, and the capacity."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from anchorbim.codes.modes import Evaluated, Interaction, at
from anchorbim.codes.situation import Situation
from anchorbim.mechanics.arrays import TIE, first_largest
from anchorbim.records.result import AnchorForce, Capacity, Check, Governing, Result
from anchorbim.verification.assessment import Assessment

_WITHOUT_BREAKOUT = ("pull_out",)  # it has no body to draw

Source = Evaluated | Interaction


class _Worst(NamedTuple):
    """A mode or an interaction under its worst load."""

    utilisation: float
    row: int
    source: Source


def written_out(assessment: Assessment, beside: Result | None = None) -> dict[str, Any]:
    """The fields of a result that hold the calculation. A mode that cannot be written out is added to the faults.

    `beside` is a result for other forces. If that is used more, `worse_of` takes only what exceeds it from this one.
    """
    situation, utilisation = assessment.situation, assessment.utilisation()
    if beside and utilisation and utilisation < (beside.utilisation or 0):
        worse = _checks(assessment, {check.mode: check.utilisation for check in beside.checks})
        return {"checks": tuple(check for _, check in worse), "by_load": _by_load(assessment)}
    checks = _checks(assessment, {})
    fields = {"checks": tuple(check for _, check in checks), "capacity": _capacity(assessment)}
    if not (situation.load_count and checks):
        return fields
    peak = max(check.utilisation for _, check in checks) * TIE
    row, governing = next((row, check) for row, check in checks if check.utilisation >= peak)
    forces = zip(situation.axial[row].tolist(), situation.shear[row].tolist(), strict=True)
    return fields | {
        "governing": Governing(mode=governing.mode, load=situation.loads[row].name),
        "anchor_forces": tuple(AnchorForce(n=n, vx=vx, vy=vy) for n, (vx, vy) in forces),
        "bearing": situation.distribution.bearing(int(situation.load_indices[row])),
        "by_load": _by_load(assessment),
    }


def _by_load(assessment: Assessment) -> dict[str, float]:
    return dict(zip([load.name for load in assessment.situation.loads], assessment.by_load().tolist(), strict=True))


def _worst_rows(assessment: Assessment) -> list[int]:
    """For each mode, and then for each interaction. Without loads, a mode's resistance is that under the unit loads."""
    if count := assessment.situation.load_count:
        return list(first_largest(assessment.utilisations[:, :count], axis=1).tolist())
    of_modes = [(each.utilisation, _unit_rows(0)[each.mode.direction]) for each in assessment.modes]
    return [rows.start + first_largest(used[rows], axis=0).item() for used, rows in of_modes]


def _worst_by_name(assessment: Assessment) -> dict[str, _Worst]:
    """Of two modes with one name, the worse is reported."""
    count, rows = assessment.situation.load_count, _worst_rows(assessment)
    worst: dict[str, _Worst] = {}
    for each, row in zip(assessment.modes, rows, strict=False):
        utilisation = each.utilisation.item(row)
        if each.mode.name not in worst or utilisation > worst[each.mode.name].utilisation:
            worst[each.mode.name] = _Worst(utilisation, row, each)
    for interaction, row in zip(assessment.interactions, rows[len(assessment.modes) :], strict=False):
        if interaction.applies[row] or interaction.applies[:count].any():
            worst[interaction.name] = _Worst(interaction.utilisation.item(row), row, interaction)
    return worst


def _checks(assessment: Assessment, above: dict[str, float]) -> list[tuple[int, Check]]:
    """Each check with the row of its load. One whose name is in `above` is left out unless it is used more."""
    situation, worst = assessment.situation, _worst_by_name(assessment)
    peak = max((each.utilisation for each in worst.values()), default=0) * TIE
    drawn = _to_draw(worst, peak)
    checks = []
    for name, (utilisation, row, source) in worst.items():
        if utilisation <= above.get(name, -1):
            continue
        try:
            if isinstance(source, Interaction):
                behind = source.behind(row) if utilisation >= peak else []
                parts = [_check_of_mode(situation, part, row, draw=True) for part in behind]
                checks.append((row, _check(situation, name, source, row, draw=False, parts=parts)))
            else:
                checks.append((row, _check_of_mode(situation, source, row, draw=source is drawn)))
        except Exception as error:
            assessment.not_verified(name, error)
    return checks


def _to_draw(worst: dict[str, _Worst], peak: float) -> Source | None:
    """The breakout that is used most. Where the interaction governs, its parts are drawn instead."""
    if "concrete_interaction" in worst and worst["concrete_interaction"].utilisation >= peak:
        return None
    concrete = [
        each
        for each in worst.values()
        if isinstance(source := each.source, Evaluated)
        and source.mode.material != "steel"
        and source.mode.component == "anchors"
        and source.mode.name not in _WITHOUT_BREAKOUT
    ]
    return max(concrete, key=lambda each: each.utilisation).source if concrete else None


def _check_of_mode(situation: Situation, evaluated: Evaluated, row: int, draw: bool) -> Check:
    """The rigid and the flexible forces share many modes."""
    if (row, draw) not in evaluated.checks:
        evaluated.checks[row, draw] = _check(situation, evaluated.mode.name, evaluated, row, draw)
    return evaluated.checks[row, draw]


def _check(situation: Situation, name: str, source: Source, row: int, draw: bool, parts: Sequence[Check] = ()) -> Check:
    evaluation, real = source.evaluation, row < situation.load_count
    working = evaluation.working_at(row)
    return Check(
        mode=name,
        title=source.title if isinstance(source, Interaction) else source.mode.title,
        load=situation.loads[row].name if real else None,
        action=at(evaluation.action, row) * real,
        resistance=at(evaluation.resistance, row),
        utilisation=source.utilisation.item(row) * real,
        clause=evaluation.clause,
        factors={
            symbol: value if type(value) is float else at(value, row) for symbol, value in working.factors.items()
        },
        steps=tuple(working.steps),
        anchors=tuple(working.anchors),
        neighbours=tuple(working.neighbours),
        breakout=tuple(working.breakout()) if draw and working.breakout else (),
        parts=tuple(parts),
    )


def _unit_rows(load_count: int) -> dict[str, slice]:
    return {"tension": slice(load_count, load_count + 1), "shear": slice(load_count + 1, None)}


def _capacity(assessment: Assessment) -> Capacity | None:
    if assessment.faults:
        return None
    lines = [line for line, each in enumerate(assessment.modes) if each.mode.is_of_anchorage]
    of_anchors = [assessment.modes[line].mode for line in lines]
    found = {}
    for direction, rows in _unit_rows(assessment.situation.load_count).items():
        used = assessment.utilisations[:, rows].max(axis=1, initial=0).tolist()
        peaks = [used[line] for line, mode in zip(lines, of_anchors, strict=True) if mode.direction == direction]
        is_complete = all(mode.direction != direction for mode in assessment.missing)
        if assessment.situation.basis.figures:  # an approval may lack the seismic steel in a direction without load
            is_complete &= any((mode.direction, mode.material) == (direction, "steel") for mode in of_anchors)
        found[direction] = float(1 / max(peaks)) if any(peaks) and is_complete else None
    return Capacity(**found)
