"""An expander worked from a thread of its own, so that a slow bus holds up nothing else."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Collection
from queue import SimpleQueue

from logic.language.text import Text
from panel.pins.mcp23017 import Mcp23017
from panel.pins.ports import Levels
from wiring.pins import Pin

PAUSE_S = 0.003  # between samples, so that a spike is never in two of them
RETRY_S = 0.1
STALE_S = 0.5
CLOSE_S = 3


class Background:
    def __init__(
        self,
        chip: Mcp23017,
        quick: Collection[Pin] = (),
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        """The `quick` pins are those of encoders, whose levels are believed after one sample."""
        self.trouble: Text | None = None
        self._chip, self._quick, self._clock = chip, quick, clock
        self._origin = clock()
        self._latest = chip.read(0), chip.trouble, clock()  # replaced whole, so it needs no lock
        self._writes: SimpleQueue[tuple[Pin, bool]] = SimpleQueue()
        self._failure: Exception | None = None
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="expander", daemon=True)
        self._thread.start()

    def read(self, now: int) -> Levels:
        if self._failure:
            raise self._failure
        levels, trouble, taken = self._latest
        if self._clock() - taken > STALE_S:  # a bus that hangs raises nothing
            levels, trouble = self._chip.unknown, self._chip.silent
        self.trouble = trouble
        return levels

    def write(self, pin: Pin, level: bool) -> None:
        self._writes.put((pin, level))

    def flush(self) -> None:
        deadline = time.monotonic() + STALE_S
        while self._writes.qsize() and time.monotonic() < deadline:
            time.sleep(PAUSE_S)
        time.sleep(PAUSE_S)  # for the last write, which has left the queue

    def close(self) -> None:
        self._closing.set()
        self._thread.join(CLOSE_S)

    def _run(self) -> None:
        chip, (before, _, _) = self._chip, self._latest
        try:
            while not self._closing.wait(RETRY_S if chip.trouble == chip.silent else PAUSE_S):
                self._flush()
                sample = chip.read(int((self._clock() - self._origin) * 1000))
                self._latest = self._agreed(before, sample), chip.trouble, self._clock()
                before = sample
        except Exception as error:  # a bug of ours, not a bus error: the next scan raises it
            self._failure = error
        finally:
            chip.close()

    def _flush(self) -> None:
        for _ in range(self._writes.qsize()):
            self._chip.write(*self._writes.get())

    def _agreed(self, before: Levels, sample: Levels) -> Levels:
        """On a slow bus one sample could outlast the debounce, so a new level needs two samples."""
        held = self._latest[0]
        return {
            pin: level if level in (None, before[pin]) or pin in self._quick else held[pin]
            for pin, level in sample.items()
        }
