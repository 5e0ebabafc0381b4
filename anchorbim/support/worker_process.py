"""What runs inside a worker process, and the limits and errors that it shares with its parent."""

import ctypes
import faulthandler
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

from anchorbim.errors import DiskFullError, InputError, PluginError
from anchorbim.support.collector import collector_seldom, made_to_last
from anchorbim.support.files import is_disk_full
from anchorbim.support.interrupter import Interrupter

GRACE_SECONDS = 10
STOP = None
_PR_SET_PDEATHSIG = 1
_NO_CRASH_DIALOGUE = 0x0003  # SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX


class WorkerError(Exception):
    """The worker gave no answer. The message is one line that says why."""


class WorkerLimitError(WorkerError):
    """The worker ran out of time or memory."""

    @classmethod
    def after(cls, seconds: float) -> Self:
        return cls(f"stopped at the time limit of {seconds:g} s")


class WorkerCancelledError(WorkerError):
    """The caller withdrew the call."""


@dataclass(frozen=True)
class Limits:
    seconds: float | None = None
    memory_mb: float | None = None


def _sender() -> Callable[[bytes], None]:
    """Take over standard output for messages to the parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not mix with the answers
    sending = threading.Lock()

    def send(message: bytes) -> None:
        with sending:
            answers.write(message)
            answers.flush()

    return send


@collector_seldom()
def serve() -> None:
    """Answer the one call that arrives on standard input."""
    send = _sender()

    def work() -> Any:
        limits = pickle.load(sys.stdin.buffer)
        with made_to_last():
            function, arguments = pickle.load(sys.stdin.buffer)
        _listen_to_parent(lambda message: None)
        _end_if_overdue(limits)
        return function(*arguments, lambda *message: send(_pickled("progress", message)))

    send(_outcome(work))
    os._exit(0)


def serve_many() -> None:
    """Answer calls until standard input closes. STOP gives up the one that came before it.

    The first answer says that it is ready. A call that is sent before then may be lost in the buffer of `sys.stdin`.
    """
    send = _sender()
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash must leave no dump in the user's folder
    else:
        ctypes.windll.kernel32.SetErrorMode(_NO_CRASH_DIALOGUE)
    _die_with_parent_on_linux()
    with made_to_last():  # of the modules that hold these functions
        function, prepare = pickle.load(sys.stdin.buffer)
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    interrupter = Interrupter()

    def receive(message: Any) -> None:
        if message is STOP:
            interrupter.interrupt()
        else:
            interrupter.expect_call()
            calls.put(message)

    def progress(*message: object) -> None:
        with interrupter.held_back():
            send(_pickled("progress", message))

    def work(call: bytes) -> Any:
        limits, arguments, with_progress = pickle.loads(call)
        _end_if_overdue(limits)
        return function(*arguments, progress) if with_progress else function(*arguments)

    _listen_to_parent(receive)
    if prepare:
        prepare()
    send(_pickled("answer", None))
    while True:
        outcome = interrupter.run(partial(_outcome, partial(work, calls.get())))
        faulthandler.cancel_dump_traceback_later()
        send(outcome or _pickled("answer", None))


def _pickled(kind: str, content: object) -> bytes:
    return pickle.dumps((kind, content))


def _outcome(work: Callable[[], Any]) -> bytes:
    """The message with the answer or the error."""
    try:
        return _pickled("answer", work())
    except (InputError, PluginError) as error:
        return _pickled("error", error)
    except MemoryError:
        return _pickled("error", WorkerLimitError("the worker process ran out of memory"))
    except Exception as error:
        if is_disk_full(error):
            return _pickled("error", DiskFullError("a temporary file cannot be written: the disk is full"))
        sys.excepthook(type(error), error, error.__traceback__)
        fault = WorkerError(f"internal error: {error!r}")
        fault.add_note(traceback.format_exc())
        return _pickled("error", fault)


def _die_with_parent_on_linux() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _listen_to_parent(receive: Callable[[Any], None]) -> None:
    """The pipe from the parent closes when it dies, and this process then ends too."""
    lifeline = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # on Windows, a waiting read of standard input stalls imports

    def listen() -> None:
        try:
            while True:
                receive(pickle.load(lifeline))
        finally:
            os._exit(1)

    _die_with_parent_on_linux()
    threading.Thread(target=listen, daemon=True).start()


def _end_if_overdue(limits: Limits) -> None:
    """This also stops native code that holds the interpreter's lock after the parent has died."""
    if limits.seconds is not None:
        faulthandler.dump_traceback_later(limits.seconds + GRACE_SECONDS, exit=True)
