"""What a rig file asks to happen by itself: traffic, faults at random, and tidying up."""

from __future__ import annotations

from collections.abc import Callable
from itertools import cycle
from random import Random

from logic.core.equipment import owner_of
from logic.core.events import Drive, Fail, Repair
from logic.language.errors import InputError
from logic.registers.books import DAY_MS
from panel.runtime.panel import earliest
from panel.runtime.scan_loop import ScanLoop
from panel.runtime.shorthand import trains_of
from panel.runtime.step_record import AUTOMATIC, StepRecord
from panel.script.parser import Parser
from panel.session.wired_steps import WiredSteps
from wiring.model import Departure, RandomFaults, Rig, Traffic

MINUTE_MS, HOUR_MS = 60_000, 3_600_000
FIRST_TRAIN_MS = 10_000


def wants_running(rig: Rig) -> bool:
    return bool(rig.traffic or rig.timetable or rig.faults or rig.exhibit)


class Unattended:
    """Its trains and faults keep the shift's time, so a pause holds them."""

    def __init__(self, loop: ScanLoop, steps: WiredSteps, reset: Callable[[], object]) -> None:
        self._loop, self._panel, self._steps, self._reset = loop, loop.panel, steps, reset
        self.begin_again(attended=False)

    def begin_again(self, *, attended: bool) -> None:
        panel = self._panel
        rig, time = panel.rig, panel.time
        self._chance = Random(panel.world.books.seed + time)
        self._trains = cycle(rig.traffic.trains if rig.traffic else ())
        self._train_at = time + FIRST_TRAIN_MS
        self._fault = self._left_in_force()  # the one that is in force
        # When the next fault falls, or this one is repaired.
        self._fault_at = time + rig.faults.lasting_s * 1000 if rig.faults and self._fault else None
        self._looked_at = self._time_of_day
        self._touched_at = panel.now if attended else None  # when a person last did something

    def _left_in_force(self) -> str | None:
        """A fault that fell before the panel was restarted must still be repaired."""
        faults, states = self._panel.rig.faults, self._panel.world.states
        in_force = {f"{owner}.{name}" for owner in states for name in states[owner].faults}
        return min(in_force.intersection(faults.among if faults else ()), default=None)

    def hear(self, record: StepRecord) -> None:
        if record.event and record.seat != AUTOMATIC:
            self.touch()

    def touch(self) -> None:
        self._touched_at = self._panel.now

    def wake(self) -> int | None:
        """Do what is due. Returns the next `now` at which something is."""
        panel, rig, tidy_at = self._panel, self._panel.rig, None
        if rig.exhibit and self._touched_at is not None:
            tidy_at = self._touched_at + rig.exhibit.idle_s * 1000
            if tidy_at <= panel.now:
                self._touched_at = None
                self._reset()
                return panel.now
        if self._loop.direct:  # a drill brings its own trains and faults
            return tidy_at
        # A fault would otherwise lie in wait on an exhibit for the next visitor.
        attended = not rig.exhibit or tidy_at is not None
        due = earliest(
            self._traffic(rig.traffic) if rig.traffic else None,
            self._timetable(rig.timetable) if rig.timetable else None,
            self._faults(rig.faults) if rig.faults and attended else None,
        )
        return earliest(tidy_at, panel.when(due))

    def _traffic(self, traffic: Traffic) -> int:
        if self._train_at <= self._panel.time:
            self._train_at = self._panel.time + traffic.every_s * 1000
            if not self._is_busy((train := next(self._trains)).text):
                self._steps.run([train], AUTOMATIC, lane=(AUTOMATIC, "traffic"))
        return self._train_at

    def _is_busy(self, line: str) -> bool:
        """Trains must not pile up at a desk that nobody works."""
        try:
            step = Parser(self._panel.rig).parse_line(line)
        except InputError:
            return False
        return isinstance(step, Drive) and bool(trains_of(self._panel, owner_of(step.name)))

    @property
    def _time_of_day(self) -> int:
        return (self._panel.time - self._panel.world.books.midnight) % DAY_MS

    def _timetable(self, timetable: tuple[Departure, ...]) -> int:
        now, waits = self._time_of_day, []
        passed, self._looked_at = (now - self._looked_at) % DAY_MS, now
        for departure in timetable:
            period = HOUR_MS if departure.hour is None else DAY_MS
            ago = (now - (departure.hour or 0) * HOUR_MS - departure.minute * MINUTE_MS) % period
            if ago < min(passed, MINUTE_MS):  # a clock that is put on skips the trains between
                self._steps.run(departure.steps, AUTOMATIC, lane=(AUTOMATIC, departure))
            waits.append(period - ago)
        return self._panel.time + min(waits)

    def _faults(self, faults: RandomFaults) -> int:
        """One fault at a time."""
        panel = self._panel
        if self._fault_at is not None and self._fault_at <= panel.time:
            if self._fault:
                panel.apply(Repair(self._fault), AUTOMATIC)
                self._fault = self._fault_at = None
            else:
                self._fault = self._chance.choice(faults.among)
                self._fault_at = panel.time + faults.lasting_s * 1000
                panel.apply(Fail(self._fault), AUTOMATIC)
        if self._fault_at is None:
            self._fault_at = panel.time + round(faults.every_s * self._chance.uniform(500, 1500))
        return self._fault_at
