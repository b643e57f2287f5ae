"""The lamps and the buzzer that tell how things stand to someone with no screen."""

from __future__ import annotations

from collections.abc import Callable

from logic.core.items import FLASHING
from logic.procedure.world import Outcome
from panel.runtime.panel import Panel, earliest
from panel.runtime.step_record import StepRecord
from panel.session.seats import DrillTerms, Level
from wiring.accessories import BREACH, BUZZER, DANGER, FAILED, PASSED, RUNNING

SIGNS = (RUNNING, PASSED, FAILED, BREACH, DANGER, BUZZER)
FRESH_MS = 5000  # for which a lamp flashes at each new breach or danger
SHORT_MS, LONG_MS = 200, 1000


class Signs:
    def __init__(self, panel: Panel, terms: Callable[[], DrillTerms | None]) -> None:
        self._panel, self._terms = panel, terms
        self.clear()

    def clear(self) -> None:
        self._passed: bool | None = None
        self._latest: dict[str, int] = {}  # the `now` of the latest breach, and of the danger
        self._pulses: dict[str, range] = {}  # each `now` at which an output goes on or off
        self.show()

    def graded(self, *, passed: bool) -> None:
        self._passed = passed
        self._pulse(BUZZER, *((2, SHORT_MS) if passed else (1, LONG_MS)))
        self.show()

    def count_out(self, number: int) -> None:
        """Blink a chosen drill's number."""
        self._pulse(RUNNING, number, SHORT_MS)

    def __call__(self, record: StepRecord) -> None:
        if not isinstance(result := record.result, Outcome):
            return
        terms = self._terms()
        breached = any(not terms or breach.post == terms.trainee for breach in result.breaches)
        for sign in [BREACH] * breached + [DANGER] * bool(result.dangers):
            self._latest[sign] = self._panel.now
            if not self._silent:
                self._pulse(BUZZER, 1, LONG_MS if sign == DANGER else SHORT_MS)
            self.show()

    def show(self) -> int | None:
        """Returns the next `now` at which a sign changes by itself."""
        now, running = self._panel.now, self._terms() is not None
        lit = {RUNNING: running, PASSED: self._passed is True, FAILED: self._passed is False}
        values = {sign: "on" if lit.get(sign) else "off" for sign in SIGNS}
        changes = []
        for sign, at in () if self._silent else self._latest.items():
            values[sign] = FLASHING if now < at + FRESH_MS else "on"
            changes.append(at + FRESH_MS)
        for sign, edges in self._pulses.items():
            if sum(edge <= now for edge in edges) % 2:
                values[sign] = "on"
            changes += edges
        self._panel.show_accessories(values)
        return earliest(*(time for time in changes if time > now))

    @property
    def _silent(self) -> bool:
        """An exam tells of no mistake until it is graded."""
        return (terms := self._terms()) is not None and terms.level is Level.EXAM

    def _pulse(self, sign: str, times: int, ms: int) -> None:
        now = self._panel.now
        self._pulses[sign] = range(now, now + 2 * times * ms, ms)
