"""What a thread sleeps on between two readings of the pins."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from contextlib import suppress

from wiring.pins import Pin

Edge = tuple[Pin, bool]  # a pin, and the level that it went to
QUEUED_EDGES = 1024  # the most that the kernel keeps; after that the oldest are dropped


class Alarm:
    """This one rings only when it is told to. A back end with edges has its own."""

    hears_edges = False

    def __init__(self) -> None:
        self._silent = threading.Lock()  # unlike an Event, cheap, and safe in a signal handler
        self._silent.acquire()

    def ring(self) -> None:
        """End the present wait, or else the next one. Any thread may ring, at any time."""
        with suppress(RuntimeError):  # it is ringing already
            self._silent.release()

    def wait(self, seconds: float) -> bool:
        """Returns whether it rang."""
        return self._silent.acquire(True, seconds if seconds > 0 else 0)

    def take_edges(self) -> Sequence[Edge]:
        """The header's edges since the last call, oldest first."""
        return ()
