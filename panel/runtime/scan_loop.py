"""The scan loop's body: a scan, and then the next piece of each step that is under way.

It has no clock. `VirtualPanel` drives it on a virtual one, and `LivePanel` on the real one.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

from logic.language.text import Text
from logic.procedure.world import World
from panel.pins.ports import Pins
from panel.runtime.actuator import Actuator, AtMost, Work
from panel.runtime.armed_faults import ArmedFaults
from panel.runtime.automatic_posts import AutomaticPosts
from panel.runtime.counters import Counters
from panel.runtime.interpreter import Interpreter
from panel.runtime.log import Log
from panel.runtime.mock_actuator import MockActuator
from panel.runtime.panel import Panel, earliest
from panel.runtime.step_record import AUTOMATIC
from panel.script.reply import Reply
from wiring.model import Rig


@dataclass
class _Task:
    work: Work
    done: Callable[[Reply], None]
    wake: int = 0
    watching: bool = False  # it is resumed after every scan


class ScanLoop:
    def __init__(self, rig: Rig, pins: Pins, world: World, automatic: Iterable[str] = ()) -> None:
        self.panel = panel = Panel(rig, pins, world)
        self.log, self.counters = Log(rig.engine, world.books), Counters()
        self.automatic, self.armed = AutomaticPosts(panel, automatic), ArmedFaults(panel, self.log)
        self.actuator = MockActuator(panel, pins.far_ends) if pins.far_ends else Actuator(panel)
        self.interpreter = Interpreter(
            panel, self.actuator, self.automatic, self.armed, self.counters
        )
        # A drill or a demo, called after every scan. It returns the next `now` that it needs.
        self.direct: Callable[[], int | None] | None = None
        # These are called after the steps, and answer in the same way.
        self.watchers: list[Callable[[], int | None]] = []
        self.troubles: dict[str, Text] = {}  # of the disk or the socket, keyed by their source
        self._lanes: dict[Hashable, deque[_Task]] = {}
        self._advancing: Hashable = None  # the lane whose step is being done at this moment
        panel.listeners += [self.log, self.counters, self.armed]

    def submit(self, work: Work, done: Callable[[Reply], None], lane: Hashable) -> None:
        """Queue a step's work behind the others of its lane."""
        self._lanes.setdefault(lane, deque()).append(_Task(work, done))

    def call_off(self, chosen: Callable[[Hashable], bool]) -> None:
        """Drop the work that is queued in the chosen lanes, and answer each step as done.

        A step never calls off its own lane, so the steps that follow a `reset` are still done.
        """
        for lane in [each for each in self._lanes if chosen(each) and each != self._advancing]:
            for task in self._lanes.pop(lane):
                task.done(Reply())

    def begin_again(self, world: World) -> None:
        """Forget the shift so far, and what its automatic posts were about to do."""
        self.call_off(lambda lane: isinstance(lane, tuple) and lane[0] == AUTOMATIC)
        self.direct, self.armed.names = None, ()
        self.counters.clear()
        self.log.begin_again(world.books)
        self.panel.begin_again(world)

    def cycle(self, now: int) -> int | None:
        """Scan once. Returns the next `now` at which anything is due."""
        self.panel.scan(now)
        busy = self._lanes or self.direct or self.watchers
        if not busy and self.panel.quiet and self.automatic.idle:
            return None  # as in nearly every scan of a real rig
        if ready := self.automatic.ready():
            post, event = ready
            if (AUTOMATIC, post) not in self._lanes and self.actuator.can_reach(event):
                work = self.interpreter.work(event, AUTOMATIC)
                self.submit(work, lambda _: None, (AUTOMATIC, post))
        world = self.panel.world
        wanted = self.direct() if self.direct else None
        for lane in list(self._lanes):
            if lane in self._lanes:  # a step may have called others off
                self._advance(lane, now)
        self.armed.let_fall()
        wanted = (
            earliest(wanted, *(watch() for watch in self.watchers)) if self.watchers else wanted
        )
        tasks = [lane[0].wake for lane in self._lanes.values()]
        again = now if self.panel.world is not world else None  # so automatic posts see changes
        return earliest(self.panel.due(), self.automatic.due(), wanted, again, *tasks)

    def _advance(self, lane: Hashable, now: int) -> None:
        tasks = self._lanes[lane]
        while tasks and (tasks[0].watching or tasks[0].wake <= now):
            try:
                ms = self._resume(lane)
                tasks[0].wake, tasks[0].watching = now + ms, isinstance(ms, AtMost)
                return
            except StopIteration as finished:
                tasks.popleft().done(finished.value)
        if not tasks:
            del self._lanes[lane]

    def _resume(self, lane: Hashable) -> int:
        self._advancing = lane
        try:
            return next(self._lanes[lane][0].work)
        finally:
            self._advancing = None
