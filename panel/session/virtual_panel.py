"""A session on mock pins and a virtual clock, which jumps from one deadline to the next."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import Future

from logic.language.errors import InputError
from panel.pins.mock import MockPins
from panel.runtime.actuator import AtMost
from panel.runtime.panel import earliest
from panel.runtime.scan_loop import ScanLoop
from panel.runtime.step_record import INSTRUCTOR
from panel.script.parser import Parser
from panel.script.reply import PanelError, Reply, unusable
from panel.script.steps import Step
from panel.session.session import Session
from panel.session.snapshot import Snapshot
from wiring.model import Rig


class VirtualPanel:
    """Also a Link, whose steps are done by the time that `send` returns."""

    # Called after every scan and step. With one, the clock stops at each flash of a lamp too.
    on_scan: Callable[[], None] | None = None

    def __init__(
        self,
        rig: Rig,
        seed: int = 0,
        automatic: Iterable[str] = (),
        seat: str = INSTRUCTOR,
        pin_factory: object = None,
    ) -> None:
        self.rig, self.seat = rig, seat
        self.pins = MockPins(rig, pin_factory)
        self.loop = ScanLoop(rig, self.pins, rig.engine.at_rest(seed), automatic)
        self.session = Session(self.loop)
        self.loop.panel.start()

    def perform(self, step: Step, seat: str | None = None) -> Reply:
        work = self.session.work(step, seat or self.seat)
        try:
            while True:
                if isinstance(ms := next(work), AtMost):
                    self._next_scan(ms)
                else:
                    self.advance(ms)
        except StopIteration as finished:
            reply: Reply = finished.value
            if self.on_scan:
                self.on_scan()
            return reply
        except Exception as error:
            self.close()
            raise PanelError(error) from error

    def advance(self, ms: int, until: Callable[[], bool] = lambda: False) -> None:
        now = self.loop.panel.now
        end = now + ms
        while True:
            due = self._scan(now)
            if until() or (now == end and (due is None or due > end)):
                return
            now = end if due is None else min(max(due, now), end)

    def _next_scan(self, most_ms: int) -> None:
        now, due = self.loop.panel.now, self.session.deadline
        if self.on_scan:
            due = earliest(due, self.loop.panel.lamps_due())
        self._scan(now + most_ms if due is None else min(max(due, now), now + most_ms))

    def _scan(self, now: int) -> int | None:
        due = self.session.wake(now)
        if not self.on_scan:
            return due
        self.on_scan()
        return earliest(due, self.loop.panel.lamps_due())

    def send(self, step: str) -> Future[Reply]:
        future: Future[Reply] = Future()
        try:
            future.set_result(self.perform(Parser(self.rig).parse_line(step)))
        except InputError as error:
            future.set_result(unusable(error))
        return future

    def snapshot(self, *, circuits: bool = False) -> Snapshot:
        return self.session.snapshot(self.seat, circuits=circuits)

    def close(self) -> None:
        self.pins.close()
