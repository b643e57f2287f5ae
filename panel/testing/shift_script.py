"""A stored shift as a script, with the rig file on which it plays.

That rig is not wired: a contact takes time to settle, and the record already has each event at the
millisecond at which it counted. Every line is played as it is written, so the script passes.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace

from logic.core.events import Event, Move, Turn, Unseal
from logic.core.interlock import Refusal
from logic.core.items import Control
from logic.language.errors import InputError
from logic.language.text import printable
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from logic.station.installation import STATION
from panel.io.inputs import SEAL
from panel.record.fact_groups import FactGroup, fact_groups
from panel.record.facts import Gap, Opening, StepFact
from panel.record.stored import UNCLOSED, StoredShift, span
from panel.runtime.step_record import AUTOMATIC
from panel.script.parser import MOST_TURNS, Parser
from panel.script.reply import Status
from panel.script.steps import Step
from panel.script.words import quoted
from panel.script.writer import as_step, as_wait
from panel.session.virtual_panel import VirtualPanel
from wiring.model import Source
from wiring.reader import read_rig
from wiring.station.library import StationText

RIG_HEADING = "# Written by `banco replay --script`, for the script of the same name."
SETTLE_MS = 1
SPARE_PINS = (4, 5, 6, 12, 13, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26)


class ShiftScript:
    def __init__(self, shift: StoredShift, stem: str = "shift") -> None:
        """The file of each station that the shift carries is named after `stem`."""
        self._shift, self._engine = shift, shift.rig.engine
        self._seal_pins = dict(zip(self._forced_seals(), SPARE_PINS[::2], strict=False))
        carried = shift.rig.source.stations
        self._files = {name: f"{stem}.station-{n}.toml" for n, name in enumerate(carried, start=1)}
        self.stations = {
            self._files[n]: f"{RIG_HEADING}\n{text}" for n, (_, text) in carried.items()
        }
        self.rig_text = "".join(f"{line}\n" for line in self._rig_lines())
        self.left_out = 0  # lines that today's engine does not bear out, kept as comments
        self.complete = True

    def lines(self, rig_file: str) -> Iterator[str]:
        shift, header = self._shift, self._shift.header
        about = (f"{header.started:%Y-%m-%d %H:%M}", header.rig, header.trainee, header.drill)
        yield printable(f"# Shift {shift.name}: {', '.join(filter(None, about))}")
        if shift.may_be_cut:
            yield f"# {UNCLOSED.en}"
        yield f"rig {quoted(rig_file)} seed={header.seed}"
        stations = {file: StationText(file, text) for file, text in self.stations.items()}
        rig = read_rig(Source(file=rig_file, text=self.rig_text, stations=stations))
        self._parser, broken = Parser(rig), set()
        with closing(VirtualPanel(rig, header.seed)) as self._panel:
            for group in _whole_turns(fact_groups(shift)):
                if isinstance(group.facts[0], Gap):
                    self.complete = False
                    yield "# The record has a gap here, and the script cannot go on."
                    return
                broken |= {fact.rule.name for fact in group.facts if isinstance(fact, Breach)}
                yield from self._group(group)
            yield from self._wait(shift.duration)
            yield ""
            unbroken = [f" {rule}" for rule in self._engine.rules if rule not in broken]
            for rule in unbroken if broken else [""]:
                yield from self._played(f"expect no breach{rule}")

    def _group(self, group: FactGroup) -> Iterator[str]:
        step = group.facts[0]
        if isinstance(step, Opening) and group.serial > 1:
            yield from ("", f"# The panel is started again, {span(step.time)} into the shift.")
        if not isinstance(step, StepFact) or (step.refusal and step.seat == AUTOMATIC):
            return
        event = step.event
        yield from self._wait(step.time)
        if event and step.refusal:
            yield from self._refused(event)
        elif event:
            for line in self._steps(event):
                yield from self._played(line)
        for name, value in step.changes.items():
            if not event or name.removesuffix(SEAL) != event.name:
                yield from self._played(f"expect {self._short(name)} {value}")
        for fact in group.facts[1:]:
            if isinstance(fact, Breach):
                yield from self._played(f"expect breach {fact.rule.name}")
            elif isinstance(fact, Entry):
                yield f"#   {fact.book}: {printable(fact.words.it)}"
        if step.dangers:
            yield from self._played("expect danger")

    def _steps(self, event: Event) -> list[str]:
        steps = [as_step(self._engine, event)]
        if not isinstance(event, Move | Unseal) or event.name not in self._seal_pins:
            return steps
        if isinstance(event, Unseal) and event.by_force:
            steps = [f"pin {self._seal_pins[event.name]} high", as_wait(SETTLE_MS)]
        return ["speed 0", *steps, "speed 1"]  # the shift stands still while the contact settles

    def _wait(self, until: int) -> Iterator[str]:
        if (ms := until - self._panel.loop.panel.time) > 0:
            yield from self._played(as_wait(ms))

    def _refused(self, event: Event) -> Iterator[str]:
        line = as_step(self._engine, event)
        if self._parsed(line) and isinstance(self._panel.loop.panel.attempt(event), Refusal):
            yield from (line, "expect refused")
        else:  # as when a handle that was out of place had to be put back first
            yield f"# Refused at the panel: {line}"

    def _played(self, line: str) -> Iterator[str]:
        step = self._parsed(line)
        if step and self._panel.perform(step).status is Status.DONE:
            yield line
        else:
            self.left_out += 1
            yield f"# Not so in this version: {line}"

    def _parsed(self, line: str) -> Step | None:
        try:
            return self._parser.parse_line(line)
        except InputError:
            return None

    def _short(self, name: str) -> str:
        item = name.removesuffix(SEAL)
        return self._engine.items.short(item) + name.removeprefix(item)

    def _forced_seals(self) -> list[str]:
        """Seals that were broken on the rig, where `unseal` may find them out of reach."""
        events = (step.event for step in self._shift.only(StepFact))
        forced = {event.name for event in events if isinstance(event, Unseal) and event.by_force}
        keys: dict[str, Control[object]] = self._engine.sealed
        return [name for name, key in keys.items() if key.seal_lock and name in forced]

    def _rig_lines(self) -> Iterator[str]:
        yield RIG_HEADING
        if self._seal_pins:
            yield f"debounce_ms = {SETTLE_MS}"
        for name, options in self._shift.rig.installations.items():
            yield from ("", f"[{name}]")
            for key, value in options.items():
                if written := self._files.get(value, value) if key == STATION else value:
                    yield f"{key} = {json.dumps(written, ensure_ascii=False)}"
        if self._seal_pins:
            yield from ("", "[pins]  # only so that the script can cut a seal that is out of reach")
        for (name, seal), pin in zip(self._seal_pins.items(), SPARE_PINS[1::2], strict=False):
            yield f'"{name}" = {{ pin = {pin}, seal = {seal} }}'


def _whole_turns(source: Iterator[FactGroup]) -> Iterator[FactGroup]:
    """A crank's pulses as one turn, for as long as nothing else comes of them."""
    held = None
    for group in source:
        if held and (merged := _merged(held, group)):
            held = merged
            continue
        if held:
            yield held
        held = group
    if held:
        yield held


def _merged(first: FactGroup, second: FactGroup) -> FactGroup | None:
    match first.facts, second.facts:
        case [StepFact(event=Turn() as a) as one], [StepFact(event=Turn() as b) as two] if (
            a.name == b.name
            and a.turns * b.turns > 0
            and abs(a.turns + b.turns) <= MOST_TURNS
            and not (one.changes or one.dangers or two.dangers)
            and one.refusal == two.refusal
        ):
            return FactGroup(second.serial, [replace(two, event=Turn(a.name, a.turns + b.turns))])
    return None
