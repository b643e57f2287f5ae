"""A stored shift played back, as a Link at which the viewer sits."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from logic.core.events import Turn
from logic.language.errors import InputError
from logic.language.text import Text
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from panel.happening import AUTOMATIC
from panel.log import Log
from panel.playback import Playback
from panel.record.facts import Fact, Note, Step
from panel.record.standing import RECALLED, Standing, recent, retell
from panel.record.stored import StoredShift, span
from panel.reply import PanelError
from panel.script.words import duration_ms
from panel.snapshot import Snapshot, picture

POSITION = Text(
    "Replay of shift {name}: {at} of {all}", "Rilettura del turno {name}: {at} di {all}"
)
THE_END = Text("{position}, the end", "{position}, fine")
UNFAITHFUL = Text(
    "The lamps and the log are as recorded; the trains and the inside view may not be.",
    "Lampade e diario sono quelli registrati; i treni e la vista interna possono non esserlo.",
)


class Beat(NamedTuple):
    """A fact with those that follow from it, which are never shown apart."""

    serial: int  # of the last of them
    facts: list[Fact]

    @property
    def time(self) -> int:
        return self.facts[0].time

    @property
    def worth_a_stop(self) -> bool:
        """Not each pulse of a crank, nor the setting of the clock."""
        step = self.facts[0]
        if not isinstance(step, Step) or (step.refusal and step.seat == AUTOMATIC):
            return False
        minor = isinstance(step.event, Turn) or sets_clock(step)
        return bool(not minor or step.changes or self.facts[1:])


def sets_clock(step: Step) -> bool:
    return step.event is not None and step.event.name == "register.set-clock"


def beats(shift: StoredShift, after: int = 0, until: int | None = None) -> Iterator[Beat]:
    beat = None
    for serial, fact in shift.numbered(after, until):
        if beat and isinstance(fact, Entry | Breach | Note):
            beat = Beat(serial, [*beat.facts, fact])
            continue
        if beat:
            yield beat
        beat = Beat(serial, [fact])
    if beat:
        yield beat


class Replay(Playback):
    usage = Text(
        "a replay takes: speed N, next, back, seek +30s, seek -30s, seek 5m",
        "una rilettura accetta: speed N, next, back, seek +30s, seek -30s, seek 5m",
    )
    _standing: Standing
    _time: float
    _log: Log
    _beats: Iterator[Beat]
    _coming: Beat | None  # None at the end

    def __init__(self, shift: StoredShift, clock: Callable[[], float] = time.monotonic) -> None:
        super().__init__(shift.rig, clock)
        self._engine, self._shift = shift.rig.engine, shift
        self._start = self._before_anything()
        self._go_to(self._start)

    def values(self) -> dict[str, str]:
        """What everything read at this point, by the record."""
        with self._lock:
            try:
                self._keep_time()
            except InputError as damage:
                self._speed, self.failure = 0, PanelError(damage)
            return dict(self._standing.values)

    def snapshot(self) -> Snapshot:
        self.values()
        if self.failure:
            raise self.failure
        with self._lock:
            standing, now = self._standing, int(self._time)
            drawn = picture(self._engine, standing.world, now)
            position = POSITION.fill(
                name=self._shift.name, at=span(now), all=span(self._shift.duration)
            )
            return replace(
                drawn,
                values={name: standing.values[name] for name in drawn.values},
                backend=self.backend,
                speed=self._speed,
                troubles=(*self.troubles, *([] if standing.faithful else [UNFAITHFUL])),
                log=tuple(self._log.lines),
                caption=position if self._coming else THE_END.fill(position=position),
            )

    def _step_on(self) -> None:
        while self._coming and not self._play(self._coming).worth_a_stop:
            pass

    def _step_back(self) -> None:
        self._go_to(self._stop_before(self._standing.serial))

    def _keep_time(self) -> None:
        now = self._clock()
        passed, self._looked = 0 if self._looked is None else now - self._looked, now
        if not self._speed:
            return
        until = min(self._time + passed * 1000 * self._speed, self._shift.duration)
        while self._coming and self._coming.time <= until:
            self._play(self._coming)
        self._time = until
        if not self._coming:
            self._speed = 0

    def _play(self, beat: Beat) -> Beat:
        for serial, fact in enumerate(beat.facts, start=beat.serial - len(beat.facts) + 1):
            self._standing.take(serial, fact)
        retell(self._log, beat.facts, self._standing.world)
        self._time, self._coming = beat.time, next(self._beats, None)
        return beat

    def _seek(self, where: str) -> None:
        way = {"+": 1, "-": -1}.get(where[0], 0)
        ms = duration_ms(where[abs(way) :])
        ms = min(max(int(self._time) + way * ms if way else ms, 0), self._shift.duration)
        self._go_to(self._shift.serial_at(ms) if ms else self._start)
        self._time = ms

    def _go_to(self, serial: int) -> None:
        self._standing = standing = Standing(self._shift, self._engine, serial)
        self._time = standing.world.time
        self._log = Log(self._engine, standing.world.books)
        retell(self._log, recent(self._shift, serial), standing.world)
        self._beats = beats(self._shift, serial)
        self._coming = next(self._beats, None)

    def _before_anything(self) -> int:
        """The shift has been opened and its clock set, and nobody has yet moved."""
        serial = 0
        for beat in beats(self._shift):
            if beat.time or beat.worth_a_stop:
                break
            serial = beat.serial
        return serial

    def _stop_before(self, serial: int) -> int:
        """Where the shift stood one step before the latest that is shown."""
        reach = RECALLED
        while True:
            earlier = beats(self._shift, serial - reach, serial)
            stops = [beat.serial for beat in earlier if beat.worth_a_stop]
            if len(stops) > 1 or reach >= serial:
                return stops[-2] if len(stops) > 1 else self._start
            reach *= 2
