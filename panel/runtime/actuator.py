"""Carrying out a step as a hand would. On real pins it can move only what has no contacts."""

from __future__ import annotations

from collections.abc import Generator

from logic.core.events import Event, Move, Reseal, Turn, Unseal
from logic.core.interlock import Refusal
from logic.language.text import Text
from panel.io.inputs import SEAL
from panel.runtime.panel import Panel
from panel.script.reply import Reply, Status, reply_to
from panel.script.steps import BreakWire, DrivePin, Force, Press

PRESS_MS = 500
Handwork = Event | Press | Force | DrivePin | BreakWire
# A step under way. It yields the milliseconds to wait, and is resumed after at least one scan.
Work = Generator[int, None, Reply]

REAL_PINS = Refusal(
    Text(
        "This is wired to real pins: work it on the rig",
        "Questo comando è collegato a pin reali: azionalo sul banco",
    )
)


class AtMost(int):
    """Milliseconds that a step waits only if no scan comes sooner."""


class Actuator:
    def __init__(self, panel: Panel) -> None:
        self._panel = panel

    def can_reach(self, event: Event) -> bool:
        return self._contacts_of(event) is None

    def work(self, step: Handwork, seat: str) -> Work:
        if isinstance(step, Press):
            return (yield from self._press(step.name, seat))
        if isinstance(step, DrivePin | BreakWire):
            return self._drive(step)
        if isinstance(step, Force):
            return (yield from self._work_wired(step.name, step, seat))
        if name := self._contacts_of(step):
            return (yield from self._work_wired(name, step, seat))
        return reply_to(self._panel.apply(step, seat))

    def _drive(self, step: DrivePin | BreakWire) -> Reply:
        return reply_to(REAL_PINS)

    def _work_wired(self, name: str, step: Event | Force, seat: str) -> Work:
        yield from ()
        there = isinstance(step, Move) and self._panel.values[name] == step.position
        return Reply() if there else reply_to(REAL_PINS)

    def _contacts_of(self, event: Event) -> str | None:
        """The wired thing that a hand must work to bring this about, if there is one."""
        rig, readers = self._panel.rig, self._panel.inputs.readers
        if isinstance(event, Move | Turn) and (
            event.name in rig.switches or event.name in rig.cranks
        ):
            return event.name
        sensor = event.name + SEAL
        if isinstance(event, Unseal | Reseal) and sensor in readers:
            # Only the screen can give a new seal its number, once its loop is closed.
            closed = readers[sensor].position == "intact" and not readers[sensor].doubtful
            return None if closed and isinstance(event, Reseal) else sensor
        return None

    def _press(self, name: str, seat: str) -> Work:
        rest, worked = self._panel.rig.items[name].values
        move = Force if name in self._panel.rig.buttons else Move
        reply = yield from self.work(move(name, worked), seat)
        if reply.status is Status.DONE:
            yield PRESS_MS
            yield from self.work(move(name, rest), seat)
        return reply


def put_back(panel: Panel, name: str) -> Text:
    """The advice for a control or seal whose contacts disagree with the engine."""
    item, value = panel.engine.items[name.removesuffix(SEAL)], panel.values[name]
    if not name.endswith(SEAL):
        advice = Text(
            "{item} is out of place: put it back to “{to}”",
            "{item} è fuori posto: riporta il comando su «{to}»",
        )
        return advice.fill(item=item.title, to=item.values[value])
    if value == "intact":
        advice = Text(
            "{item} should be sealed: close its seal's loop",
            "{item} dovrebbe essere piombato: chiudi il filo del piombo",
        )
    else:
        advice = Text(
            "{item} has a new seal: give its number with reseal",
            "{item} ha un piombo nuovo: indicane il numero con reseal",
        )
    return advice.fill(item=item.title)
