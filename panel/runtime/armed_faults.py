"""Faults that the instructor has armed for the next train."""

from __future__ import annotations

from logic.core.equipment import owner_of
from logic.core.events import Drive, Fail, Repair
from logic.language.text import Text
from logic.procedure.world import Outcome
from panel.runtime.log import Kind, Log
from panel.runtime.panel import Panel
from panel.runtime.step_record import INSTRUCTOR, StepRecord


class ArmedFaults:
    def __init__(self, panel: Panel, log: Log) -> None:
        self._panel, self._log = panel, log
        self.names: tuple[str, ...] = ()
        self._sprung: list[str] = []

    def arm(self, name: str) -> None:
        if name not in self.names:
            self.names += (name,)
            said = Text("Armed for the next train: {fault}", "Al prossimo treno: {fault}")
            title = self._panel.engine.faults[name].title
            self._log.add(self._panel.time, Kind.FAULT, said.fill(fault=title), owner_of(name))

    def __call__(self, record: StepRecord) -> None:
        event = record.event
        if not self.names or not isinstance(record.result, Outcome):
            return
        if isinstance(event, Fail | Repair):
            self.names = tuple(name for name in self.names if name != event.name)
        elif isinstance(event, Drive) and self._panel.engine.train_moves[event.name].sets_off:
            self._sprung += [n for n in self.names if owner_of(n) == owner_of(event.name)]

    def let_fall(self) -> None:
        """Apply the faults that a train has set off, once every listener has heard of it."""
        while self._sprung:
            self._panel.apply(Fail(self._sprung.pop(0)), INSTRUCTOR)
