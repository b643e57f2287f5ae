"""A stored shift played back, as a Link at which the viewer sits."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from logic.language.errors import InputError
from logic.language.text import Text
from panel.record.fact_groups import FactGroup, fact_groups
from panel.record.facts import Opening, Withheld
from panel.record.shift_state import RECALLED, ShiftState, recent, retell
from panel.record.stored import UNCLOSED, StoredShift, span
from panel.runtime.log import Log
from panel.script.reply import PanelError
from panel.script.words import duration_ms
from panel.session.circuits_view import circuits_view
from panel.session.playback import Playback
from panel.session.snapshot import Snapshot, picture

POSITION = Text(
    "Replay of shift {name}: {at} of {all}", "Rilettura del turno {name}: {at} di {all}"
)
THE_END = Text("{position}, the end", "{position}, fine")
UNFAITHFUL = Text(
    "The lamps and the log are as recorded; the trains and the inside view may not be.",
    "Lampade e diario sono quelli registrati; i treni e la vista interna possono non esserlo.",
)


class Replay(Playback):
    usage = Text(
        "a replay takes: speed N, next, back, seek +30s, seek -30s, seek 5m",
        "una rilettura accetta: speed N, next, back, seek +30s, seek -30s, seek 5m",
    )
    _state: ShiftState
    _withheld: Mapping[str, str]
    _time: float
    _log: Log
    _groups: Iterator[FactGroup]
    _coming: FactGroup | None  # None at the end

    def __init__(self, shift: StoredShift, clock: Callable[[], float] = time.monotonic) -> None:
        super().__init__(shift.rig, clock)
        self._engine, self._shift = shift.rig.engine, shift
        self._start = self._before_anything()
        self._go_to(self._start)

    @property
    def time(self) -> int:
        """How far into the shift the replay stands, in milliseconds."""
        return int(self._time)

    def values(self) -> dict[str, str]:
        """The recorded value of every item at this point."""
        with self._lock:
            try:
                self._keep_time()
            except InputError as damage:
                self._speed, self.failure = 0, PanelError(damage)
            return {**self._state.values, **self._withheld}

    def snapshot(self) -> Snapshot:
        self.values()
        if self.failure:
            raise self.failure
        with self._lock:
            state, now = self._state, int(self._time)
            drawn = picture(self._engine, state.world, now)
            position = POSITION.fill(
                name=self._shift.name, at=span(now), all=span(self._shift.duration)
            )
            unclosed = [UNCLOSED] if self._shift.may_be_cut else []
            return replace(
                drawn,
                values={
                    name: self._withheld.get(name, state.values[name]) for name in drawn.values
                },
                backend=self.backend,
                speed=self._speed,
                troubles=(*self.troubles, *([] if state.faithful else [UNFAITHFUL]), *unclosed),
                log=tuple(self._log.lines),
                entries=self._log.entries,
                circuits=circuits_view(self._engine, state.world, self._log.jobs),
                caption=position if self._coming else THE_END.fill(position=position),
            )

    def _step_on(self) -> None:
        while self._coming and not self._play(self._coming).worth_a_stop:
            pass

    def _step_back(self) -> None:
        self._go_to(self._stop_before(self._state.serial))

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

    def _play(self, group: FactGroup) -> FactGroup:
        for serial, fact in enumerate(group.facts, start=group.serial - len(group.facts) + 1):
            self._state.take(serial, fact)
            if isinstance(fact, Opening | Withheld):
                self._withheld = fact.values if isinstance(fact, Withheld) else {}
        retell(self._log, group.facts, self._state.world)
        self._time, self._coming = group.time, next(self._groups, None)
        return group

    def _seek(self, where: str) -> None:
        way = {"+": 1, "-": -1}.get(where[0], 0)
        ms = duration_ms(where[abs(way) :])
        ms = min(max(int(self._time) + way * ms if way else ms, 0), self._shift.duration)
        self._go_to(self._shift.serial_at(ms) if ms else self._start)
        self._time = ms

    def _go_to(self, serial: int) -> None:
        self._state = state = ShiftState(self._shift, self._engine, serial)
        self._time, self._withheld = state.world.time, self._shift.withheld(serial)
        self._log = Log(self._engine, state.world.books)
        self._log.enter(self._shift.latest_entries(serial))
        retell(self._log, recent(self._shift, serial), state.world)
        self._groups = fact_groups(self._shift, serial)
        self._coming = next(self._groups, None)

    def _before_anything(self) -> int:
        """The serial at which the shift is open and its clock set, but nobody has moved."""
        serial = 0
        for group in fact_groups(self._shift):
            if group.time or group.worth_a_stop:
                break
            serial = group.serial
        return serial

    def _stop_before(self, serial: int) -> int:
        """Where the shift stood one step before the latest that is shown."""
        reach = RECALLED
        while True:
            earlier = fact_groups(self._shift, serial - reach, serial)
            stops = [group.serial for group in earlier if group.worth_a_stop]
            if len(stops) > 1 or reach >= serial:
                return stops[-2] if len(stops) > 1 else self._start
            reach *= 2
