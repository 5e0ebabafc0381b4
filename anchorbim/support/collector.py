"""Slowing down Python's garbage collector while many long-lived objects are built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_MANY_LOADS = 2000  # their arrays take tens of megabytes, and their verification far longer than a collection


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
        if not gc.get_freeze_count():  # or a calling program would lose its own freeze
            gc.freeze()
            gc.unfreeze()  # all objects now count as old


@contextmanager
def collector_seldom() -> Iterator[None]:
    """Rare collection, for work that does leave reference cycles. Old objects are hardly ever searched."""
    before = gc.get_threshold()
    gc.set_threshold(50_000, 1000, 1000)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def collect_after(load_count: int) -> None:
    """The collector counts objects, not bytes, so it overlooks the few large arrays that many loads leave behind."""
    if load_count >= _MANY_LOADS:
        gc.collect()
