"""Stopping in good order, so that the outputs are turned off, when the system asks us to."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

_NAMES = ("SIGTERM", "SIGINT", "SIGHUP", "SIGBREAK")  # Windows has SIGBREAK in place of SIGHUP


@contextmanager
def stop_on_signals(callback: Callable[[], object]) -> Iterator[None]:
    """While entered, a request to end calls `callback` and does nothing else.

    The callback interrupts the main thread, perhaps more than once, so it should only ask for
    the stop. Off the main thread, where Python delivers no signals, this has no effect.
    """
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in (getattr(signal, name) for name in _NAMES if hasattr(signal, name)):
                before = signal.signal(number, lambda *_: callback())
                stack.callback(signal.signal, number, signal.SIG_DFL if before is None else before)
        yield
