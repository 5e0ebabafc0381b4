"""Selecting for typed-in cases."""

import threading
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from anchorbim.errors import InputError
from anchorbim.products.registry import Registry
from anchorbim.records.case import Case
from anchorbim.records.findings import error_finding
from anchorbim.records.result import Report, Result
from anchorbim.support.collector import collector_seldom
from anchorbim.support.files import name_of, read_bytes
from anchorbim.verification.methods import STANDARD_METHODS
from anchorbim.verification.verify import verify
from anchorbim.workflows.calc import CaseFile, require_method, with_ids
from anchorbim.workflows.inputs import described
from anchorbim.workflows.select import outcome
from anchorbim.workflows.select.advice import remedies
from anchorbim.workflows.select.depth_series import DepthSeries, ProductPool
from anchorbim.workflows.select.options import SelectOptions
from anchorbim.workflows.select.outcome import SearchResult
from anchorbim.workflows.select.prices import PriceList, read_prices
from anchorbim.workflows.select.screen import Screen
from anchorbim.workflows.select.search import Candidate, search
from anchorbim.workflows.select.thicker_plate import (
    PlateChanges,
    PlateSearch,
    WithOnePlate,
    changes_for,
    of_families,
    with_plate,
)

_CASES_WORTH_A_WORKER = 10
# A report's doubts about its own product, which the selected one replaces.
_OF_THE_OLD_PRODUCT = (
    "product-from-shape",
    "size-from-model",
    "size-contradicts-model",
    "shape-differs",
    "depth-differs",
)


def select_cases(
    file: CaseFile,
    options: SelectOptions | None = None,
    *,
    registry: Registry | None = None,
    catalogs: Sequence[Path] = (),
    prices: Path | None = None,
    jobs: int = 1,
) -> Report:
    """Select for each case. One that cannot be set up is an InputError. A given `registry` must hold the catalogues.

    `jobs` is the most processes to use. Workers load their own registry, so none is started if one is given.
    """
    options = options or SelectOptions()
    jobs = 1 if registry else min(jobs, len(file.cases) // _CASES_WORTH_A_WORKER)
    pool = ProductPool(registry or Registry.load(catalogs), options)
    price_list = read_prices(prices, pool.registry) if prices else None
    file = replace(file, cases=tuple(with_ids(file.cases)))
    for method in {options.method or case.method for case in file.cases} - {each.name for each in STANDARD_METHODS}:
        require_method(method, pool.registry, "method")
    if jobs > 1:
        searches = _in_workers(file, options, catalogs, price_list, jobs)
    else:
        searches = [_search_case(case, file, pool, price_list) for case in file.cases]
    chosen, proven = outcome.preferred([each.candidates for each in searches], options.fewest)
    results = [_result(*each, pool) for each in zip(file.cases, searches, chosen, strict=True)]
    fastenings = file.completed(results, except_codes=_OF_THE_OLD_PRODUCT)
    return Report(
        project=file.project,
        title_block=file.title_block,
        inputs=(
            *filter(None, [file.source, price_list and price_list.source]),
            *(described(name_of(path), "catalog", read_bytes(path)) for path in catalogs),
        ),
        plugins=pool.registry.versions,
        findings=(
            *pool.registry.findings,
            *file.findings,
            *outcome.overall_findings(fastenings, pool, price_list, proven),
        ),
        fastenings=fastenings,
    )


@collector_seldom()
def _search_case(case: Case, file: CaseFile, pool: ProductPool, prices: PriceList | None) -> SearchResult:
    product, case = case.product, outcome.without_product(case, pool.options)
    try:
        case_options = {product.family.strip().lower(): pool.listed_options(product)} if product else {}
        screen = Screen(case, pool.registry, pool.sample)
        all_series = pool.all_series(case, case_options)
        if obstacles := screen.obstacles():
            return SearchResult(findings=tuple(obstacles))
    except InputError as error:
        if file.from_report:
            return SearchResult(findings=(error_finding(error),))
        place = f"{file.source.name}: " if file.source else ""
        raise InputError(f"{place}{case.id}: {error}") from None

    def with_changed_plate(changes: PlateChanges, families: Collection[str]) -> WithOnePlate:
        changed = with_plate(case, changes)
        tried = of_families(pool.all_series(changed, case_options), families)
        return _searched(Screen(changed, pool.registry, pool.sample), tried, pool, prices)

    present = _searched(screen, all_series, pool, prices, pool.options.wanted)
    plates = PlateSearch(case, pool, present, with_changed_plate)
    faults = outcome.fault_findings([screen])
    if candidates := plates.candidates():
        return SearchResult(candidates, faults)
    failure = outcome.nothing_holds(plates.failures(), case, pool)
    return SearchResult(findings=(failure, *remedies(screen, all_series, pool.options, plates.advice()), *faults))


def _searched(
    screen: Screen,
    all_series: Sequence[DepthSeries],
    pool: ProductPool,
    prices: PriceList | None,
    wanted: int | None = None,
) -> WithOnePlate:
    candidates = search(screen, all_series, len(screen.case.anchors), prices, pool.options.include_review, wanted)
    return WithOnePlate(candidates, {series: screen.failure(series) for series in all_series})


def _result(case: Case, searched: SearchResult, chosen: Candidate | None, pool: ProductPool) -> Result:
    case = outcome.without_product(case, pool.options)
    if chosen is None:
        return Result(id=case.id, status="unchecked", method=case.method, case=case).with_findings(searched.findings)
    fitted = with_plate(case, changes_for(chosen)).model_copy(update={"product": chosen.choice})
    result = outcome.with_old_plate(verify(fitted, pool.registry).with_findings(searched.findings), case)
    return outcome.with_selection(result, chosen, searched.candidates, pool.options)


def _in_workers(
    file: CaseFile, options: SelectOptions, catalogs: Sequence[Path], prices: PriceList | None, jobs: int
) -> list[SearchResult]:
    from anchorbim.support.workers import run_in_worker

    def in_a_worker(first: int) -> list[SearchResult]:
        share = CaseFile(file.cases[first::jobs], file.from_report, source=file.source)
        return run_in_worker(_search_share, share, options, catalogs, prices, cancelled=stop.is_set)

    stop = threading.Event()
    with ThreadPoolExecutor(jobs) as pool:
        try:
            shares = list(pool.map(in_a_worker, range(jobs)))
        finally:
            stop.set()  # or Ctrl-C would wait for the workers
    return [shares[index % jobs][index // jobs] for index in range(len(file.cases))]


def _search_share(
    file: CaseFile, options: SelectOptions, catalogs: Sequence[Path], prices: PriceList | None, _: Callable[..., None]
) -> list[SearchResult]:
    pool = ProductPool(Registry.load(catalogs), options)
    return [_search_case(case, file, pool, prices) for case in file.cases]
