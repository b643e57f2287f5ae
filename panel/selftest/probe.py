"""Putting one request to the builder, and watching the pins until it is answered."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple, Protocol

from logic.language.text import Text
from panel.pins.ports import Levels, Pins
from wiring.model import Load, Rig
from wiring.pins import Pin

SKIP, QUIT = "x", "q"  # not `s` for skip, which is the Italian yes
BURST_MS = 30  # changes closer together than this are one contact bouncing

Drive = Callable[[float], Iterable[Load]]  # what is on, so many milliseconds after the request


class Request(NamedTuple):
    kind: Literal["start", "dark", "watch", "which", "move", "turn"]
    text: Text
    item: str = ""
    role: str = ""  # the position asked for, or the load to watch


class Builder(Protocol):
    """The person at the rig."""

    def tell(self, text: Text) -> None: ...

    def ask(self, request: Request) -> None: ...

    def answer(self) -> str | None:
        """The line typed, or None if there is none within about a millisecond."""

    def now_ms(self) -> float: ...


class QuitError(Exception):
    """The builder has had enough."""


@dataclass(frozen=True)
class Trace:
    answer: str
    scans: list[tuple[float, Levels]]  # the first scan, and each that differs from the one before

    @property
    def levels(self) -> Levels:
        """The levels when the builder answered."""
        return self.scans[-1][1]

    def edges(self, pin: Pin) -> list[float]:
        return [at for (_, was), (at, now) in pairwise(self.scans) if was[pin] != now[pin]]

    def bounce_ms(self, pin: Pin) -> float:
        """How long the pin took to settle at a new level, or 0 if it ended where it began."""
        edges = self.edges(pin)
        if len(edges) % 2 == 0:
            return 0
        starts = [edges[0], *(late for early, late in pairwise(edges) if late - early > BURST_MS)]
        return edges[-1] - starts[-1]


class Probe:
    def __init__(self, rig: Rig, pins: Pins, builder: Builder) -> None:
        self.rig, self.tell = rig, builder.tell
        self._pins, self._builder = pins, builder
        self._on: set[Load] = set()

    def ask(self, request: Request, drive: Drive = lambda _: ()) -> Trace:
        """Ask, and scan until answered. Loads are off while printing, as a terminal can block."""
        start = self._builder.now_ms()
        scans = [(start, self._pins.read(int(start)))]
        self._builder.ask(request)
        start, answer = self._builder.now_ms(), None
        try:
            while answer is None:
                self._switch(set(drive(self._builder.now_ms() - start)))
                answer = self._builder.answer()
                now = self._builder.now_ms()
                if (levels := self._pins.read(int(now))) != scans[-1][1]:
                    scans.append((now, levels))
        finally:
            self._switch(set())
        answer = answer.strip().lower()
        if answer == QUIT:
            raise QuitError
        return Trace(answer, scans)

    def choice(
        self, request: Request, allowed: Collection[str], drive: Drive = lambda _: ()
    ) -> str:
        """Ask until the answer is one of these."""
        while (answer := self.ask(request, drive).answer) not in allowed:
            pass
        return answer

    def _switch(self, wanted: set[Load]) -> None:
        for load in self._on ^ wanted:
            self._pins.write(load.pin, load.level(on=load in wanted))
        self._on = wanted


def for_ms(length: int, loads: Collection[Load]) -> Drive:
    return lambda elapsed: loads if elapsed < length else ()
