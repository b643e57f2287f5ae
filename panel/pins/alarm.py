"""What a thread sleeps on between two readings of the pins."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue

from wiring.pins import Pin

Edge = tuple[Pin, bool]  # a pin, and the level that it went to
QUEUED_EDGES = 1024  # the most that the kernel keeps; after that the oldest are dropped


class Alarm:
    """This one rings only when it is told to. A back end with edges has its own."""

    hears_edges = False

    def __init__(self) -> None:
        self._rung: SimpleQueue[None] = SimpleQueue()  # unlike an Event, safe in a signal handler

    def ring(self) -> None:
        """End the present wait, or else the next one. Any thread may ring, at any time."""
        if self._rung.empty():
            self._rung.put(None)

    def wait(self, seconds: float) -> None:
        with suppress(Empty):
            self._rung.get(timeout=max(seconds, 0))

    def take_edges(self) -> Sequence[Edge]:
        """The header's edges since the last call, oldest first."""
        return ()
