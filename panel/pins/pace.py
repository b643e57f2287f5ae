"""How often an expander is read: often enough for a 20 ms contact, on a bus left mostly free."""

from __future__ import annotations

import math

from panel.pins.ports import Levels

QUICK_S = 0.003  # while a contact moves; no quicker, so that a spike is never in two samples
POLL_S = 0.006  # three chips then take a quarter of a 100 kHz bus
SLOW_S = 0.05  # when INTA will tell of a change, or there is no contact to change
UNANNOUNCED = 5  # changes in a row with no INTA; one or two may be read just before INTA is seen


class Pace:
    def __init__(self, debounce_s: float, *, contacts: bool, encoder: bool, inta: bool) -> None:
        self._debounce_s, self._contacts = debounce_s, contacts
        self._encoder, self._inta = encoder, inta
        self._asserted = False
        self._calls = self._answered = 0  # each is written by one thread only
        self._unannounced = 0
        self._moving_until = -math.inf

    @property
    def deaf(self) -> bool:
        """INTA is wired in the rig file, but is not heard."""
        return self._unannounced >= UNANNOUNCED

    def hear(self, asserted: bool) -> bool:
        """From the scan thread: how INTA stands. Returns whether it has just been asserted."""
        called, self._asserted = asserted and not self._asserted, asserted
        self._calls += called
        return called

    def pause(self, sampled: float) -> float:
        """From the start of the sample taken at this time until the next."""
        if self._encoder or sampled < self._moving_until or self._calls != self._answered:
            return QUICK_S
        announces = self._inta and not self._asserted and not self.deaf
        return SLOW_S if announces or not self._contacts else POLL_S

    def note(self, sampled: float, before: Levels, sample: Levels) -> None:
        changed = sample != before
        by_a_contact = changed and None not in (*before.values(), *sample.values())
        answered, self._answered = self._answered, self._calls
        if answered != self._answered or self._asserted:
            self._unannounced = 0
        elif self._inta and by_a_contact and sampled >= self._moving_until:
            self._unannounced += 1
        if changed:
            self._moving_until = sampled + QUICK_S + self._debounce_s
