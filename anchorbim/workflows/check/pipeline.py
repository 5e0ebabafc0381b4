"""The one way from models to a report: prepare, survey, resolve, verify. Every front end calls `check`."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from anchorbim.ifc.building import Building, read_building
from anchorbim.ifc.step.source import DEFAULT_MAX_UNPACKED_MB, Model, open_models
from anchorbim.loads.assign.assignment import Assignment, assign, expecting_only
from anchorbim.products.registry import Registry
from anchorbim.records.findings import Finding
from anchorbim.records.naming import unjoined, with_labels
from anchorbim.records.result import Excluded, InputFile, Report, Result
from anchorbim.records.shared_parts import SharedParts
from anchorbim.records.survey import DetectedFastening
from anchorbim.resolve.acceptances import acceptances_of
from anchorbim.resolve.case import ResolvedFastening
from anchorbim.resolve.fastening import identifiers, resolve, with_damage
from anchorbim.resolve.like_fastenings import typed
from anchorbim.resolve.precedence import Matches, Precedence
from anchorbim.resolve.stated import completed
from anchorbim.resolve.surroundings import with_surroundings
from anchorbim.support.collector import collect_after, collector_seldom, made_to_last
from anchorbim.support.grouping import batches
from anchorbim.support.memory import Memory
from anchorbim.verification.acceptance.applying import judged
from anchorbim.workflows.check.parallel import Verifiers
from anchorbim.workflows.check.preparation import Prepared, prepare
from anchorbim.workflows.check.request import Request
from anchorbim.workflows.check.results import verdict

_FINISHED_TOGETHER = 25  # results; doing each step for a whole batch keeps its code in the CPU's caches

T = TypeVar("T")
Progress = Callable[[str, float], None]  # the stage in words, and the share of the whole check that is done
Listener = Callable[[ResolvedFastening], None]


@dataclass(frozen=True)
class Survey:
    models: tuple[Model, ...]
    building: Building


@dataclass(frozen=True)
class Resolution:
    """Every fastening of the building, also those that are excluded or not asked for."""

    fastenings: tuple[ResolvedFastening, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class Checked:
    report: Report
    survey: Survey


def silent(stage: str, done: float) -> None:
    """The progress of a check that nobody watches."""


@collector_seldom()
def check(
    request: Request,
    progress: Progress = silent,
    registry: Registry | None = None,
    *,
    each_result: Callable[[Result], Result] = lambda result: result,
) -> Checked:
    """Raises InputError for unusable input. A fault in one fastening makes only that one `unchecked`.

    `each_result` gets the results in the order of the report, while workers verify the next ones. The report holds
    what it returns. Workers load their own registry, so none is started if one is given.
    """
    with made_to_last():
        prepared = prepare(replace(request, jobs=1) if registry else request, registry)
    with closing(Verifiers(prepared.request, prepared.registry)) as verifiers:

        def begin(resolved: ResolvedFastening) -> None:
            if resolved.excluded is None and not request.only:
                verifiers.begin(resolved.case)

        with made_to_last():
            surveyed = survey(prepared.request, progress)
        resolution = linked(resolve_all(prepared, surveyed, progress, begin), surveyed.building, prepared.registry)
        prepared = replace(prepared, table=None)  # the results can use its memory
        fastenings, results, shared = wanted(resolution, request), list[Result](), SharedParts()
        collect_after(max((len(resolved.loads) for resolved in resolution.fastenings), default=0))
        verified = verifiers.results([resolved.case for resolved in fastenings])
        both = zip(_tracked(fastenings, progress, "Verifying", 0.7, 1), verified, strict=True)
        for batch in batches(both, _FINISHED_TOGETHER):
            verdicts = [verdict(resolved, surveyed.building, prepared.registry, known) for resolved, known in batch]
            results += map(each_result, verdicts)
            for result in results[-len(batch) :]:
                shared.use_in(result)
            collect_after(max(len(resolved.loads) for resolved, _ in batch))
    progress("Done", 1)
    return Checked(assemble(prepared, surveyed, resolution, results), surveyed)


def survey(request: Request, progress: Progress = silent) -> Survey:
    limit = DEFAULT_MAX_UNPACKED_MB if request.max_unpacked_mb is None else request.max_unpacked_mb
    models = tuple(
        model
        for file in _tracked(request.models, progress, "Opening", 0, 0.15)
        for model in open_models(file.path, max_unpacked_mb=limit, name=file.name)
    )
    return Survey(models, read_building(models, lambda done: progress("Finding fastenings", 0.15 + 0.4 * done)))


def resolve_all(
    prepared: Prepared, surveyed: Survey, progress: Progress = silent, each_resolved: Listener | None = None
) -> Resolution:
    resolution = resolve_untyped(prepared, surveyed.building, Memory(), progress, each_resolved)
    return Resolution(typed(resolution.fastenings), resolution.findings)


def resolve_untyped(
    prepared: Prepared,
    building: Building,
    memory: Memory,
    progress: Progress = silent,
    each_resolved: Listener | None = None,
) -> Resolution:
    """With the `memory` of an earlier run on this building, a fastening whose inputs are the same is not made anew."""
    settings, options = prepared.request.settings, prepared.load_options
    matches = matches_of(building, memory)
    precedences = matches.precedences(settings, prepared.options)
    plates = [
        memory.recall(("completed", found.id), partial(completed, found, precedence, building), equal=precedence.key)
        for found, precedence in zip(building.fastenings, precedences, strict=True)
    ]
    applying, assignment = list(zip(plates, precedences, strict=True)), Assignment()
    if table := prepared.table:
        assigning = partial(assign, table, plates, options)
        assignment = memory.recall("assignment", assigning, same=[table], equal=(plates, options))
        assignment = expecting_only(assignment, [found for found, precedence in applying if _needs_a_row(precedence)])
    acceptances = acceptances_of(settings, building.fastenings)

    def resolved(found: DetectedFastening, precedence: Precedence) -> ResolvedFastening:
        name = found.id
        loads = assignment.loads.get(name, ())
        of_table = loads, assignment.by_plate.get(name), assignment.sources.get(name)
        alone = memory.recall(
            ("resolved", name),
            lambda: with_damage(resolve(found, precedence, assignment, building, prepared.registry), building),
            same=[found],
            equal=(precedence.key, of_table, [load.model_fields_set for load in loads]),
        )
        giving = partial(acceptances.given_to, alone)
        accepted = memory.recall(("accepted", name), giving, same=[alone], equal=acceptances.by_id.get(name))
        if each_resolved:
            each_resolved(accepted)
        return accepted

    fastenings = tuple(resolved(*each) for each in _tracked(applying, progress, "Measuring", 0.55, 0.7))
    return Resolution(fastenings, (*matches.idle_rules(settings), *acceptances.findings, *assignment.findings))


def matches_of(building: Building, memory: Memory) -> Matches:
    return memory.recall("matches", partial(Matches, building.fastenings))


def linked(resolution: Resolution, building: Building, registry: Registry) -> Resolution:
    """With neighbours and reinforcement, which depend on every fastening's product and loads."""
    return Resolution(with_surroundings(resolution.fastenings, building, registry), resolution.findings)


def wanted(resolution: Resolution, request: Request) -> list[ResolvedFastening]:
    """The fastenings that get a result."""
    return [resolved for resolved in _asked_for(resolution, request) if resolved.excluded is None]


def assemble(prepared: Prepared, surveyed: Survey, resolution: Resolution, results: Sequence[Result]) -> Report:
    request = prepared.request
    models = [InputFile(name=model.name, role="model", sha256=model.sha256) for model in surveyed.models]
    findings = (
        *prepared.registry.findings,
        *request.settings_findings,
        *(finding for model in surveyed.models for finding in model.findings),
        *surveyed.building.findings,
        *resolution.findings,
        *_absent(request, surveyed.building.fastenings),
    )
    return Report(
        project=request.settings.project,
        title_block=request.settings.title_block,
        inputs=(*models, *prepared.inputs),
        options=request.given_options,
        findings=judged([with_labels(each, surveyed.building.labels) for each in findings], request.settings.accepted),
        plugins=prepared.registry.versions,
        fastenings=tuple(results),
        excluded=tuple(
            Excluded(
                id=resolved.found.id,
                global_id=resolved.found.global_id,
                label=resolved.found.label,
                reason=resolved.excluded,
            )
            for resolved in _asked_for(resolution, request)
            if resolved.excluded is not None
        ),
    )


def _only(request: Request, fastenings: Sequence[DetectedFastening]) -> dict[str, bool]:
    """Each name that was asked for, and whether it is a fastening's."""
    known = set().union(*map(identifiers, fastenings)) if request.only else set()
    return {name: name in known for given in request.only for name in unjoined(given, known.__contains__)}


def _needs_a_row(precedence: Precedence) -> bool:
    return not (precedence.ruled("exclude") or precedence.ruled("loads"))


def _asked_for(resolution: Resolution, request: Request) -> list[ResolvedFastening]:
    only = set(_only(request, [resolved.found for resolved in resolution.fastenings]))
    return [resolved for resolved in resolution.fastenings if not only or only & identifiers(resolved.found)]


def _absent(request: Request, fastenings: Sequence[DetectedFastening]) -> Iterator[Finding]:
    if not fastenings:
        message = "No fastening was found; `--explain ID` tells why an element is none."
        yield Finding(code="no-fastenings", severity="unchecked", message=message)
    for name, is_known in _only(request, fastenings).items():
        if not is_known:
            message = f"{name} was asked for, but is no plate or anchor of a fastening."
            yield Finding(code="not-a-fastening", severity="unchecked", message=message, elements=(name,))


def _tracked(items: Sequence[T], progress: Progress, stage: str, start: float, end: float) -> Iterator[T]:
    stride = max(1, len(items) // 50)
    for index, item in enumerate(items):
        if index % stride == 0:
            progress(stage, start + (end - start) * index / len(items))
        yield item
