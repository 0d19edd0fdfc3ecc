"""Long work can be stopped, and lets other threads run."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import efsc
import pytest


def run_for_ever():
    """Only an interruption ends this before its limits do, which takes many seconds."""
    efsc.parse("[ab]*a[ab]{40}", "regex").transform("min-dfa", max_states=10**9)


def test_ctrl_c_stops_it_and_another_thread_runs_meanwhile():
    # The timer's thread can send the signal only if the work has let go of the GIL.
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        run_for_ever()
    assert caught.value.__context__ is None
    assert "ab" in efsc.parse("ab", "regex")


def test_a_timeout_is_a_limit():
    with pytest.raises(efsc.LimitError, match=r"stopped at 0\.1 s"), efsc.watch(timeout=0.1):
        run_for_ever()


def test_progress_can_call_efsc_and_can_stop_the_work():
    def progress(running, amount):
        if amount and "a" in efsc.parse("a", "regex"):
            raise ZeroDivisionError(running)

    with pytest.raises(ZeroDivisionError) as caught, efsc.watch(progress=progress) as timings:
        run_for_ever()
    assert timings[str(caught.value)] > 0


def test_memory_is_limited():
    with pytest.raises(efsc.LimitError) as caught:
        efsc.parse("[ab]*a[ab]{22}", "regex").transform("min-dfa", max_memory=4 << 20)
    assert caught.value.limit == "max_memory"


def test_threads_share_a_language_and_a_list():
    grammar = efsc.parse("S -> aSb | ε", "cfg")
    words = iter(grammar)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda _: next(words), range(100)))
        assert all(pool.map(grammar.__contains__, found))
    assert sorted(map(len, found)) == list(range(0, 200, 2))
