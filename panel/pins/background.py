"""An expander worked from a thread of its own, so that a slow bus holds up nothing else."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from queue import SimpleQueue

from logic.language.text import Text
from panel.pins.alarm import Alarm
from panel.pins.mcp23017 import Mcp23017
from panel.pins.pace import QUICK_S, Pace
from panel.pins.ports import Levels
from wiring.model import Encoder, Rig
from wiring.pins import Pin

RETRY_S = 0.1
STALE_S = 0.5
CLOSE_S = 3

NO_INTERRUPT = Text(
    "Expander {name} gives no signal on {pin}, and is polled instead. Check its INTA wire.",
    "L'espansione {name} non dà segnale su {pin} ed è letta a intervalli. Controlla il filo INTA.",
)


class Background:
    def __init__(
        self,
        rig: Rig,
        name: str,
        chip: Mcp23017,
        scan_alarm: Alarm,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.trouble: Text | None = None
        self._chip, self._scan_alarm, self._clock = chip, scan_alarm, clock
        encoders = [crank for crank in rig.cranks.values() if isinstance(crank, Encoder)]
        # An encoder's levels are believed after one sample.
        self._quick = {c.pin for crank in encoders for c in (crank.a, crank.b)} & set(chip.unknown)
        inta = rig.expanders[name].inta
        self._no_interrupt = NO_INTERRUPT.fill(name=name, pin=inta)
        self._pace = Pace(
            rig.debounce_ms / 1000,
            contacts=bool(chip.unknown),
            encoder=bool(self._quick),
            # A header that is polled would see INTA later than we would see the contact.
            inta=inta is not None and scan_alarm.hears_edges,
        )
        self._origin = clock()
        self._latest = chip.read(0), chip.trouble, clock()  # replaced whole, so it needs no lock
        self._writes: SimpleQueue[tuple[Pin, bool]] = SimpleQueue()
        self._failure: Exception | None = None
        self._alarm, self._closing = Alarm(), False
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

    def interrupt(self, asserted: bool) -> None:
        if self._pace.hear(asserted):
            self._alarm.ring()

    def write(self, pin: Pin, level: bool) -> None:
        self._writes.put((pin, level))
        self._alarm.ring()

    def flush(self) -> None:
        deadline = time.monotonic() + STALE_S
        while self._writes.qsize() and time.monotonic() < deadline:
            time.sleep(QUICK_S)
        time.sleep(QUICK_S)  # for the last write, which has left the queue

    def close(self) -> None:
        self._closing = True
        self._alarm.ring()
        self._thread.join(CLOSE_S)

    def _run(self) -> None:
        chip, (before, _, _) = self._chip, self._latest
        sampled = time.monotonic()
        try:
            while not self._closing:
                for _ in range(self._writes.qsize()):
                    chip.write(*self._writes.get())
                pause = RETRY_S if chip.trouble == chip.silent else self._pace.pause(sampled)
                if (left := sampled + pause - time.monotonic()) > 0:
                    self._alarm.wait(left)
                    continue
                sampled = time.monotonic()
                sample = chip.read(int((self._clock() - self._origin) * 1000))
                self._pace.note(sampled, before, sample)
                self._publish(self._agreed(before, sample))
                before = sample
        except Exception as error:  # a bug of ours, not a bus error: the next scan raises it
            self._failure = error
        finally:
            chip.close()

    def _publish(self, levels: Levels) -> None:
        trouble = self._chip.trouble or (self._no_interrupt if self._pace.deaf else None)
        was, self._latest = self._latest, (levels, trouble, self._clock())
        if was[:2] != (levels, trouble):
            self._scan_alarm.ring()

    def _agreed(self, before: Levels, sample: Levels) -> Levels:
        """On a slow bus one sample could outlast the debounce, so a new level needs two samples."""
        held = self._latest[0]
        if sample is before:
            return sample
        return {
            pin: level if level in (None, before[pin]) or pin in self._quick else held[pin]
            for pin, level in sample.items()
        }
