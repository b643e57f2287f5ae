"""Carrying out a step as a hand would. On mock pins a wired control is moved by its contacts."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import contextmanager

from logic.core.events import Event, Move, Reseal, Turn, Unseal
from logic.core.interlock import Refusal
from logic.language.text import Text
from panel.contacts import QUADRATURE
from panel.inputs import SEAL
from panel.pins.mock import MockPins
from panel.reply import Reply, Status, reply_to
from panel.scan import Panel
from panel.script.steps import DrivePin, Force, Press
from wiring.model import Encoder

PRESS_MS = 500
Handwork = Event | Press | Force | DrivePin
# Yields the milliseconds to let pass; there is at least one scan before it goes on.
Work = Generator[int, None, Reply]

REAL_PINS = Refusal(
    Text(
        "This is wired to real pins: work it on the rig",
        "Questo comando è collegato a pin reali: azionalo sul banco",
    )
)
UNREADABLE = Refusal(
    Text(
        "Its contacts cannot be read: check the expander",
        "I suoi contatti non sono leggibili: controlla l'espansione",
    )
)


class Hands:
    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._mock = panel.pins if isinstance(panel.pins, MockPins) else None

    def can_reach(self, event: Event) -> bool:
        return self._mock is not None or self._contacts_of(event) is None

    def work(self, step: Handwork, seat: str) -> Work:
        panel = self._panel
        if isinstance(step, Press):
            return (yield from self._press(step.name, seat))
        if isinstance(step, DrivePin):
            if self._mock:
                self._mock.drive(step.pin, step.level)
            return Reply() if self._mock else reply_to(REAL_PINS)
        name = step.name if isinstance(step, Force) else self._contacts_of(step)
        if name is None:
            assert not isinstance(step, Force)
            return reply_to(panel.apply(step, seat))
        if not self._mock:
            there = isinstance(step, Move) and panel.values[name] == step.position
            return Reply() if there else reply_to(REAL_PINS)
        while name in panel.hands:  # another seat has hold of it
            yield 1
        with self._holding(name, seat):
            if isinstance(step, Force):
                yield from self._place(self._mock, name, step.position)
                return Reply()
            return (yield from self._by_contacts(self._mock, name, step, seat))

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

    @contextmanager
    def _holding(self, name: str, seat: str) -> Iterator[None]:
        self._panel.hands[name] = seat
        try:
            yield
        finally:
            del self._panel.hands[name]

    def _press(self, name: str, seat: str) -> Work:
        rest, worked = self._panel.engine.controls[name].values
        reply = yield from self.work(Move(name, worked), seat)
        if reply.status is Status.DONE:
            yield PRESS_MS
            yield from self.work(Move(name, rest), seat)
        return reply

    def _by_contacts(self, pins: MockPins, name: str, event: Event, seat: str) -> Work:
        panel = self._panel
        if name in panel.inputs.unknown():
            panel.report(event, seat, UNREADABLE)
            return reply_to(UNREADABLE)
        result = self._out_of_place(event) or panel.attempt(event)
        if isinstance(result, Refusal) or isinstance(event, Reseal):
            panel.report(event, seat, result)
        elif isinstance(event, Turn):
            return (yield from self._crank(pins, event, seat))
        else:
            position = event.position if isinstance(event, Move) else "broken"
            yield from self._place(pins, name, position)
            if name in panel.mismatches:  # a lock fell while the hand was on its way
                late = panel.attempt(event)
                yield from self._place(pins, name, panel.values[name])
                result = late if isinstance(late, Refusal) else self._put_back(name)
        return reply_to(result)

    def _out_of_place(self, event: Event) -> Refusal | None:
        astray = event.name in self._panel.mismatches and isinstance(event, Move)
        back = event == Move(event.name, self._panel.values.get(event.name, ""))
        return self._put_back(event.name) if astray and not back else None

    def _put_back(self, name: str) -> Refusal:
        return Refusal(put_back(self._panel, name))

    def _place(self, pins: MockPins, name: str, position: str) -> Iterator[int]:
        reader = self._panel.inputs.readers[name]
        reader.forgive()
        pins.place(reader.contacts, position)
        yield 0
        while reader.due is not None:
            yield reader.due - self._panel.now

    def _crank(self, pins: MockPins, turn: Turn, seat: str) -> Work:
        crank = self._panel.rig.cranks[turn.name]
        steps = abs(turn.turns) * (crank.pulses if isinstance(crank, Encoder) else 1)
        if round(steps) == 0:
            too_fine = Refusal(
                Text(
                    "This crank cannot show so small a turn",
                    "Questa manovella non rileva una rotazione così piccola",
                )
            )
            self._panel.report(turn, seat, too_fine)
            return reply_to(too_fine)
        yield 0
        for _ in range(round(steps)):
            if isinstance(crank, Encoder):
                yield from self._pulse(pins, turn.name, crank, 1 if turn.turns > 0 else -1)
            else:
                yield from self._place(pins, turn.name, "cw" if turn.turns > 0 else "ccw")
                yield from self._place(pins, turn.name, "rest")
        return Reply()

    def _pulse(self, pins: MockPins, name: str, encoder: Encoder, way: int) -> Iterator[int]:
        inputs = self._panel.inputs
        phase = inputs.decoders[name].phase(inputs.levels) or 0
        for quarter in range(1, len(QUADRATURE) + 1):
            a, b = QUADRATURE[(phase + way * quarter) % len(QUADRATURE)]
            pins.drive(encoder.a.pin, encoder.a.level(made=a))
            pins.drive(encoder.b.pin, encoder.b.level(made=b))
            yield 1


def put_back(panel: Panel, name: str) -> Text:
    """What to do about a mismatch."""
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
