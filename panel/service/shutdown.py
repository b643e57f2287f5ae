"""Turning the outputs off before any signal ends or stops the process.

The exceptions are SIGKILL and SIGSTOP, which cannot be caught, and the signals of a crash in the
interpreter itself (SIGSEGV, SIGBUS, SIGILL and SIGFPE), after which no Python code can run.
"""

from __future__ import annotations

import _thread
import os
import select
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from panel.pins.ports import Pins

STALLED_S = 1.0  # after a request to end, a terminal that takes no output for this long is let go


def _signals(names: str) -> list[int]:
    return [
        getattr(signal, f"SIG{name}") for name in names.split() if hasattr(signal, f"SIG{name}")
    ]


_REAL_TIME = _signals("RTMIN RTMAX")
ENDING = _signals("TERM INT HUP BREAK QUIT ABRT USR1 USR2 ALRM VTALRM PROF XCPU SYS TRAP IO PWR")
ENDING += [*_signals("STKFLT"), *(range(_REAL_TIME[0], _REAL_TIME[1] + 1) if _REAL_TIME else ())]
STOPPING = _signals("TSTP TTIN TTOU")
_guarded: list[Pins] = []


@contextmanager
def _handled(numbers: Iterable[int], handler: Callable[[], object]) -> Iterator[None]:
    """Off the main thread, where Python delivers no signals, this has no effect."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in numbers:
                before = signal.signal(number, lambda *_: handler())
                stack.callback(signal.signal, number, signal.SIG_DFL if before is None else before)
        yield


@contextmanager
def stop_on_signals(callback: Callable[[], object]) -> Iterator[None]:
    """While entered, a signal that would end the process calls `callback` instead.

    The callback interrupts the main thread, perhaps more than once, so it should only ask for
    the stop.
    """
    asked = over = False

    def ask() -> None:
        nonlocal asked
        if not asked and os.name == "posix":
            asked = True
            _thread.start_new_thread(watch_terminal, ())  # `threading` would wait for a lock
        callback()

    def watch_terminal() -> None:
        while not over:
            _let_go_if_stalled()
            time.sleep(0.1)

    with _handled(ENDING, ask), _handled(_signals("URG"), lambda: None):
        try:
            yield
        finally:
            over = True


def _let_go_if_stalled() -> None:
    """Send the rest of the output nowhere, and wake whichever thread is stuck in writing it."""
    with suppress(OSError, ValueError):
        for descriptor in (1, 2):
            if not select.select([], [descriptor], [], STALLED_S)[1]:
                with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                    os.dup2(nowhere.fileno(), descriptor)
                for thread in threading.enumerate():
                    signal.pthread_kill(thread.ident or 0, signal.SIGURG)


@contextmanager
def dark_while_stopped(pins: Pins) -> Iterator[Pins]:
    """While entered, Ctrl+Z and its like turn these outputs off until the process goes on."""
    _guarded.append(pins)
    try:
        with _handled(STOPPING, _stop):
            yield pins
    finally:
        _guarded.remove(pins)


@contextmanager
def blackout() -> Iterator[None]:
    """For a signal handler of someone else's that stops the process."""
    with ExitStack() as stack:
        for pins in _guarded:
            stack.enter_context(pins.blackout())
        yield


def _stop() -> None:
    with blackout():
        signal.raise_signal(signal.SIGSTOP)
