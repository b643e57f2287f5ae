"""Running the steps that a rig file gives to its buttons and its traffic."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator

from logic.language.errors import InputError
from logic.registers.books import Books
from panel.runtime.actuator import Work
from panel.runtime.log import Kind
from panel.runtime.scan_loop import ScanLoop
from panel.runtime.step_record import AUTOMATIC
from panel.script.parser import Parser
from panel.script.reply import Reply, Status, unusable
from panel.script.steps import Step
from panel.session.permissions import forbidden_at_seat, with_post
from panel.session.seats import seat_named
from wiring.accessories import CLOSED
from wiring.checks import Finding
from wiring.model import Rig, Written

MOST_WAITING = 4  # presses of one button, behind the one whose steps are under way


class WiredSteps:
    def __init__(self, loop: ScanLoop, work: Callable[[Step, str], Work]) -> None:
        self._loop, self._work, self._rig = loop, work, loop.panel.rig
        self._queued: Counter[Hashable] = Counter()

    def button_moved(self, name: str, position: str) -> None:
        button = self._rig.buttons[name]
        steps = button.closed if position == CLOSED else button.opened
        self.run(steps, seat_named(self._rig, button.seat.text), lane=("button", name))

    def run(self, steps: Iterable[Written], seat: str, lane: Hashable) -> None:
        """The steps are done in order, as far as the first that is refused or does not hold."""
        if steps and self._queued[lane] <= MOST_WAITING:
            self._queued[lane] += 1
            self._loop.submit(
                self._in_turn(steps, seat), lambda _: self._queued.subtract([lane]), lane
            )

    def call_off(self) -> None:
        """What a button began in one shift must not happen in the next."""
        self._loop.call_off(lambda lane: lane in self._queued)

    def _in_turn(self, steps: Iterable[Written], seat: str) -> Work:
        for written in steps:
            try:  # read only now, since a drill may have changed the rig's options
                reply = yield from self._work(Parser(self._rig).parse_line(written.text), seat)
            except InputError as error:
                reply = unusable(error)
            if reply.status is not Status.DONE:
                if seat != AUTOMATIC and reply.status is not Status.UNMET:
                    self._loop.log.add_once(self._loop.panel.time, Kind.REFUSAL, reply.text)
                return reply
        return Reply()


def seat_mistakes(rig: Rig) -> Iterator[Finding]:
    """Each step of a button that its seat may never take."""
    for button in rig.buttons.values():
        for text, line in (*button.closed, *button.opened):
            try:
                seat = seat_named(rig, button.seat.text)
                step = with_post(rig.engine, seat, Parser(rig).parse_line(text))
            except InputError:  # reported with the file's other mistakes
                continue
            if why := forbidden_at_seat(rig.engine, Books(0), seat, step):
                yield line, why
