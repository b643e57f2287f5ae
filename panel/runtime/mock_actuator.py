"""Carrying out a step on mock pins, where a wired control is moved by working its contacts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from logic.core.events import Event, Move, Reseal, Turn
from logic.core.interlock import Refusal
from logic.language.text import Text
from panel.io.debounce import QUADRATURE
from panel.pins.ports import FarEnds
from panel.runtime.actuator import Actuator, Work, put_back
from panel.runtime.panel import Panel
from panel.script.reply import Reply, reply_to
from panel.script.steps import BreakWire, DrivePin, Force
from wiring.model import Encoder

UNREADABLE = Refusal(
    Text(
        "Its contacts cannot be read: check the expander",
        "I suoi contatti non sono leggibili: controlla l'espansione",
    )
)
TOO_FINE = Refusal(
    Text(
        "This crank cannot show so small a turn",
        "Questa manovella non rileva una rotazione così piccola",
    )
)


class MockActuator(Actuator):
    def __init__(self, panel: Panel, far_ends: FarEnds) -> None:
        super().__init__(panel)
        self._far_ends = far_ends
        panel.on_engine_move = self._follow_engine
        self._follow_engine(panel.inputs.readers)

    def can_reach(self, event: Event) -> bool:
        return True

    def _follow_engine(self, names: Iterable[str]) -> None:
        """On a real rig a hand would put these contacts where the engine has their controls."""
        for name in (name for name in names if name not in self._panel.rig.buttons):
            inputs, position = self._panel.inputs, self._panel.values.get(name, "rest")
            inputs.assume(name, position)
            self._far_ends.place(inputs.readers[name].contacts, position)

    def _drive(self, step: DrivePin | BreakWire) -> Reply:
        if isinstance(step, BreakWire):
            self._far_ends.break_wire(step.pin, broken=step.broken)
        else:
            self._far_ends.drive(step.pin, step.level)
        return Reply()

    def _work_wired(self, name: str, step: Event | Force, seat: str) -> Work:
        worked_by = self._panel.worked_by
        while name in worked_by:  # another seat has hold of it
            yield 1
        worked_by[name] = seat
        try:
            if isinstance(step, Force):
                yield from self._place(name, step.position)
                return Reply()
            return (yield from self._by_contacts(name, step, seat))
        finally:
            del worked_by[name]

    def _by_contacts(self, name: str, event: Event, seat: str) -> Work:
        panel = self._panel
        if name in panel.inputs.unreadable():
            return reply_to(panel.refuse(event, seat, UNREADABLE))
        result = self._out_of_place(event) or panel.foresee(event)
        if isinstance(result, Refusal):
            return reply_to(panel.refuse(event, seat, result))
        if isinstance(event, Reseal):
            return reply_to(panel.apply(event, seat))
        if isinstance(event, Turn):
            return (yield from self._crank(event, seat))
        yield from self._place(name, event.position if isinstance(event, Move) else "broken")
        if name in panel.mismatches:  # a lock fell while the hand was on its way
            late = panel.foresee(event)
            yield from self._place(name, panel.values[name])
            result = late if isinstance(late, Refusal) else Refusal(put_back(panel, name))
        return reply_to(result)

    def _out_of_place(self, event: Event) -> Refusal | None:
        astray = event.name in self._panel.mismatches and isinstance(event, Move)
        back = event == Move(event.name, self._panel.values.get(event.name, ""))
        return Refusal(put_back(self._panel, event.name)) if astray and not back else None

    def _place(self, name: str, position: str) -> Iterator[int]:
        reader = self._panel.inputs.readers[name]
        reader.forgive()
        self._far_ends.place(reader.contacts, position)
        yield 0
        while reader.due is not None:
            yield reader.due - self._panel.now

    def _crank(self, turn: Turn, seat: str) -> Work:
        crank = self._panel.rig.cranks[turn.name]
        steps = round(abs(turn.turns) * (crank.pulses if isinstance(crank, Encoder) else 1))
        if not steps:
            return reply_to(self._panel.refuse(turn, seat, TOO_FINE))
        yield 0
        for _ in range(steps):
            if isinstance(crank, Encoder):
                yield from self._pulse(turn.name, crank, 1 if turn.turns > 0 else -1)
            else:
                yield from self._place(turn.name, "cw" if turn.turns > 0 else "ccw")
                yield from self._place(turn.name, "rest")
        return Reply()

    def _pulse(self, name: str, encoder: Encoder, way: int) -> Iterator[int]:
        inputs = self._panel.inputs
        phase = inputs.decoders[name].phase(inputs.levels) or 0
        for quarter in range(1, len(QUADRATURE) + 1):
            a, b = QUADRATURE[(phase + way * quarter) % len(QUADRATURE)]
            self._far_ends.drive(encoder.a.pin, encoder.a.level(made=a))
            self._far_ends.drive(encoder.b.pin, encoder.b.level(made=b))
            yield 1
