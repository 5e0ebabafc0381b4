"""Verifying a building's cases in workers as well as in this process, where that saves time."""

import time
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from anchorbim.products.registry import Registry
from anchorbim.records.case import Case
from anchorbim.records.result import Result
from anchorbim.support.collector import collect_after, collector_seldom
from anchorbim.support.workers import QueuedWorker
from anchorbim.verification.verify import verify
from anchorbim.workflows.check.request import Request

SECONDS_WORTH_A_WORKER = 1.0  # of verifying that is left for each process; starting one takes a good part of it
BYTES_WORTH_A_WORKER = 500_000  # of IFC; a model of this size may hold that much work
_FIRST_USE_SECONDS = 1.5  # the most that one case pays for imports and catalogues, on a slow machine
_BATCH_SIZE = 12
_BATCHES_AHEAD = 3  # so that a worker has work while this process is busy with a slow case
_PAUSE = 1e-4  # seconds; without it, the threads that fetch results hardly ever get the interpreter's lock


@dataclass(eq=False)
class _Task:
    case: Case
    is_taken: bool = False
    is_done: bool = False
    result: Result | None = None  # None too if verifying it raised


class Verifiers:
    """Worker processes for a building's cases. For a large model they start early, while it is still being read."""

    def __init__(self, request: Request, registry: Registry) -> None:
        self._registry, self._jobs = registry, request.jobs
        self._catalogs = tuple(file.path for file in request.catalogs)
        self._workers: list[QueuedWorker[list[_Task]]] = []
        self._begun: dict[str, _Task] = {}
        self._untaken: deque[_Task] = deque()
        self._count_here, self._seconds_here, self._longest_here = 0, 0.0, 0.0
        size = sum(file.path.stat().st_size for file in request.models if file.path.is_file())
        self._start(size // BYTES_WORTH_A_WORKER if request.loads else 0)

    def close(self) -> None:
        for worker in self._workers:
            worker.close()

    def begin(self, case: Case | None) -> None:
        """Give idle workers a case whose neighbours are not known yet. Its result counts only if it gets none."""
        if self._workers and case and case.product:
            self._begun[case.id] = task = _Task(case)
            self._untaken.append(task)
            if len(self._begun) % _BATCH_SIZE == 0:
                self._exchange()

    def results(self, cases: Sequence[Case | None]) -> Iterator[Result | None]:
        """The result of each case in turn. It is None without a product, or if verifying the case raised an error.

        Until the next result arrives, this process verifies later cases, and in the end those that workers still
        hold. So it never waits, and it also does whatever a worker fails to deliver.
        """
        tasks = deque(self._task(case) if case and case.product else None for case in cases)
        self._begun.clear()
        self._untaken = deque(task for task in tasks if task and not task.is_taken)
        while tasks:
            if task := tasks[0]:
                self._exchange()
                if not task.is_done:
                    self._verify_here(self._untaken.popleft() if self._untaken else _last_open(tasks))
                    continue
            tasks.popleft()
            yield task.result if task else None

    def _task(self, case: Case) -> _Task:
        begun = self._begun.get(case.id)
        return begun if begun and begun.case is case else _Task(case)

    def _start(self, processes: int) -> None:
        """This process is one of them."""
        try:
            while len(self._workers) < min(processes, self._jobs) - 1:
                self._workers.append(QueuedWorker(_verify_batch, partial(_load_registry, self._catalogs)))
        except OSError:
            self._jobs = len(self._workers) + 1

    def _exchange(self) -> None:
        """Take the results that have arrived, and hand out more cases."""
        for worker in self._workers:
            time.sleep(_PAUSE)
            for batch, results in worker.answers():
                for task, result in zip(batch, results, strict=True):
                    task.is_done, task.result = True, result and result.model_copy(update={"case": task.case})
            while self._untaken and worker.takes_calls and worker.owed < _BATCHES_AHEAD:
                batch = [self._untaken.popleft() for _ in range(self._batch_size())]
                for task in batch:
                    task.is_taken = True
                worker.send(batch, [task.case for task in batch], self._catalogs)

    def _batch_size(self) -> int:
        """Smaller as fewer cases are left, so that all processes end together even if each case takes long."""
        share = len(self._untaken) // ((len(self._workers) + 1) * _BATCHES_AHEAD)
        return max(1, min(share, _BATCH_SIZE))

    def _verify_here(self, task: _Task) -> None:
        """The time that cases take here tells how many processes the rest is worth."""
        started = time.perf_counter()
        task.is_done, task.result = True, _verified(task.case, self._registry)
        seconds = time.perf_counter() - started
        self._count_here += 1
        self._seconds_here += seconds
        self._longest_here = max(self._longest_here, seconds)
        usual = (self._seconds_here - min(self._longest_here, _FIRST_USE_SECONDS)) / self._count_here
        seconds_left = len(self._untaken) * usual
        self._start(min(int(seconds_left / SECONDS_WORTH_A_WORKER), len(self._untaken)))


def _last_open(tasks: deque[_Task | None]) -> _Task:
    """The one that a worker would get to last."""
    return next(task for task in reversed(tasks) if task and not task.is_done)


def _verified(case: Case, registry: Registry) -> Result | None:
    try:
        return verify(case, registry)
    except Exception:
        return None  # the caller verifies this case again, and reports the error
    finally:
        collect_after(len(case.loads))


@cache
def _load_registry(catalogs: tuple[Path, ...]) -> Registry:
    """Runs only in a worker. A worker serves one building, so the cache holds one registry."""
    registry = Registry.load(catalogs)
    Result.model_rebuild()
    return registry


@collector_seldom()
def _verify_batch(cases: Sequence[Case], catalogs: tuple[Path, ...]) -> list[Result | None]:
    """The results leave their cases out, as the caller has them."""
    registry = _load_registry(catalogs)
    results = (_verified(case, registry) for case in cases)
    return [result and result.model_copy(update={"case": None}) for result in results]
