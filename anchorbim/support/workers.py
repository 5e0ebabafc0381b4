"""Running a function in a disposable process, so that a crash, a hang or a runaway model costs only that one call.

The worker is a fresh interpreter rather than a `multiprocessing` child: it does not import the caller's main module
again, and it can be started from a daemon process such as a cluster's worker.
"""

import os
import pickle
import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from anchorbim.support.worker_process import STOP, Limits, WorkerCancelledError, WorkerError, WorkerLimitError

if TYPE_CHECKING:
    from anchorbim.support.worker_link import Link

__all__ = [
    "Limits",
    "QueuedWorker",
    "Worker",
    "WorkerCancelledError",
    "WorkerError",
    "WorkerLimitError",
    "default_jobs",
    "run_in_worker",
]

T = TypeVar("T")

_MOST_JOBS_UNASKED = 4  # each may hold gigabytes
_START_SECONDS = 120  # a virus scanner may hold up the first import of a large library
_STOP_SECONDS = 1  # for a cancelled call to give up; about what a new process would cost


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores, _MOST_JOBS_UNASKED)


class QueuedWorker(Generic[T]):
    """A process that is sent calls of one function ahead of time, and is never waited for. Each call has a tag.

    Use it from one thread, like a `Worker`.
    """

    def __init__(self, function: Callable[..., Any], prepare: Callable[[], object]) -> None:
        self._link = _start("serve_many")
        self._link.send((function, prepare))
        self._tags: deque[T] = deque()
        self._has_started = False

    @property
    def takes_calls(self) -> bool:
        """From when `answers` has learnt that `prepare` is done, until the process ends."""
        return self._has_started and self._link.is_alive

    @property
    def owed(self) -> int:
        return len(self._tags)

    def send(self, tag: T, *arguments: Any) -> None:
        assert self._has_started
        self._tags.append(tag)
        self._link.send(pickle.dumps((Limits(), arguments, False)))

    def answers(self) -> Iterator[tuple[T, Any]]:
        """Those that have arrived, with their tags. A call that raises or crashes has none."""
        for kind, content in self._link.arrived():
            if kind == "ended":
                self.close()
            elif not self._has_started:
                self._has_started = True
            elif kind == "answer":
                yield self._tags.popleft(), content
            else:
                self._tags.popleft()

    def close(self) -> None:
        self._link.end()


class Worker:
    """A process for many calls of one function. The first call starts it, and so does the next after it has ended.

    Use it from one thread: on Linux the process ends with the thread that started it.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._link: Link | None = None
        self._is_ready = False

    @property
    def is_running(self) -> bool:
        return self._link is not None and self._link.is_alive

    def memory_mb(self) -> float:
        return self._link.memory_mb() if self._link else 0

    def start(self) -> None:
        """Start the process now, and do not wait for it. If that fails, the first call says why."""
        with suppress(WorkerError):
            self._running()

    def call(
        self,
        *arguments: Any,
        limits: Limits,
        progress: Callable[..., None] | None = None,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> Any:
        """Wait for `function(*arguments)`, which also gets `progress` if there is one. Errors are `run_in_worker`'s.

        The time to start does not count against `limits`. The process outlives an error of the function. A cancelled
        call is interrupted as by Ctrl-C, and costs the process only if it does not give up.
        """
        try:
            link = self._running()
            if not self._is_ready:
                link.answer(Limits(_START_SECONDS), cancelled=cancelled)
                self._is_ready = True
            link.send(pickle.dumps((limits, arguments, progress is not None)))
            try:
                return link.answer(limits, progress, cancelled)
            except WorkerCancelledError:
                link.send(STOP)
                with suppress(Exception):
                    link.answer(Limits(_STOP_SECONDS))
                raise
        finally:
            if self._link and self._link.owes_answer:
                self.close()

    def close(self) -> None:
        if self._link:
            self._link.end()
        self._link = None

    def _running(self) -> "Link":
        if self._link and self._link.is_alive:
            return self._link
        self.close()
        self._is_ready = False
        try:
            self._link = link = _start("serve_many")
        except OSError as error:
            raise WorkerError(f"no worker process can be started ({error.strerror or error})") from None
        link.send((self._function, None))
        return link


def run_in_worker(
    function: Callable[..., T],
    *arguments: Any,
    limits: Limits | None = None,
    progress: Callable[..., None] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> T:
    """Wait for `function(*arguments, progress)` in a new process, which has ended when this returns or raises.

    The function must be importable, and its arguments and answer picklable. Its calls of `progress` are repeated
    here, and so is an InputError or PluginError. Anything else that goes wrong is a WorkerError.
    """
    limits = limits or Limits()
    link = _start("serve")
    try:
        link.send(limits)
        link.send((function, arguments))
        return link.answer(limits, progress, cancelled)
    finally:
        link.end()


def _start(loop: str) -> "Link":
    from anchorbim.support.worker_link import Link  # most runs need no worker, and so no psutil

    return Link(loop)
