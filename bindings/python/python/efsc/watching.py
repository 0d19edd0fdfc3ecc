"""Progress, timings and a deadline for the work of a `with` block."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from . import _native
from .errors import LimitError


@contextmanager
def watch(
    *, timeout: float | None = None, progress: Callable[[str, str | None], object] | None = None
) -> Iterator[dict[str, float]]:
    """Watches the calls that this thread makes in the block.

    After `timeout` seconds, long work stops with a `LimitError`. It calls `progress` many times a
    second with its pass and how far that is, as in `("subset construction", "4,096 states")`; an
    exception from there stops it too. The value is filled with each pass's seconds at the end.
    """
    start = time.monotonic()

    def poll(running: str, amount: str | None) -> None:
        if timeout is not None and time.monotonic() - start > timeout:
            raise LimitError(f"{running or 'the work'} stopped at {timeout:g} s", "timeout")
        if progress:
            progress(running, amount)

    timings: dict[str, float] = {}
    watcher = _native.Watch(poll)
    try:
        yield timings
    finally:
        timings.update(watcher.finish())
