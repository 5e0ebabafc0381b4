"""Spending less time on freeing memory, above all while many long-lived objects are built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_LOADS = 2000  # their arrays take tens of megabytes, and their verification far longer than a collection
_LARGE_BLOCK = 16 * 2**20  # bytes; up to twice as much is then kept


def keep_freed_memory() -> None:
    """glibc gives freed memory back at once, and every next array pays for new pages, until a large block was freed."""
    bytes(_LARGE_BLOCK)  # it is never touched, so this costs nothing with any allocator


@contextmanager
def collector_paused() -> Iterator[None]:
    """No collection at all, for work that leaves hardly any garbage. This saves up to a third of its time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@contextmanager
def made_to_last() -> Iterator[None]:
    """For imports and for reading a model. What they make stays to the end, so it is not searched afterwards either."""
    with collector_paused():
        yield
        count_all_as_old()


def count_all_as_old() -> None:
    """Only a full collection then searches them."""
    if not gc.get_freeze_count():  # or a calling program would lose its own freeze
        gc.freeze()
        gc.unfreeze()


@contextmanager
def collector_seldom() -> Iterator[None]:
    """Rare collection, for work that does leave reference cycles. Old objects are hardly ever searched."""
    before = gc.get_threshold()
    gc.set_threshold(50_000, 5, 1000)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def collect_after(load_count: int) -> None:
    """The collector counts objects, not bytes, so it overlooks the few large arrays that many loads leave behind."""
    if load_count >= _MANY_LOADS:
        gc.collect()
