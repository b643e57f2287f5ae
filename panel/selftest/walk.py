"""The whole self-test: the outputs, then the contacts, then what to change."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from logic.language.text import Text
from panel.pins.ports import Pins
from panel.selftest.contacts import UNLOCK, UNLOCK_MS, tasks, walk_contacts
from panel.selftest.loads import LoadWalk
from panel.selftest.probe import QUIT, SKIP, Builder, Probe, QuitError, Request
from panel.selftest.problems import Notes, Problem
from panel.selftest.remedy import remedy
from panel.selftest.servos import servo_wires, walk_servos
from wiring.edits import Edit
from wiring.model import Rig, Wire

KEYS = Text(
    f"At any question, {SKIP} and Enter skips that item; {QUIT} and Enter ends the test.",
    f"A ogni domanda, {SKIP} e Invio salta quell'elemento; {QUIT} e Invio chiude la prova.",
)
LOCKS = Text(
    f"If a solenoid holds what you must move, {UNLOCK} and Enter frees it for up to {{s}} s.",
    f"Se un elettromagnete trattiene ciò che devi muovere, {UNLOCK} e Invio lo libera per non "
    "più di {s} s.",
).fill(s=UNLOCK_MS // 1000)
START = Text(
    "Put every control at rest and keep your fingers clear of the locks, then press Enter.",
    "Metti a riposo tutti i comandi e allontana le dita dalle serrature, poi premi Invio.",
)
PROGRESS = Text("\n[{step}/{steps}] {title}", "\n[{step}/{steps}] {title}")


@dataclass(frozen=True)
class Report:
    finished: bool
    problems: list[Problem]
    untried: list[Wire]
    bounce_ms: dict[Wire, float]
    edits: list[Edit]
    must_rewire: bool  # some of what was found cannot safely be written into the rig file

    @property
    def ok(self) -> bool:
        return self.finished and not self.problems


def selftest(
    rig: Rig, pins: Pins, builder: Builder, heading: Callable[[Text], None] | None = None
) -> Report:
    """A builder who has buttons to answer with is given each `heading` apart, and no keys."""
    probe, notes = Probe(rig, pins, builder), Notes(rig)
    step, steps = count(1), len(rig.outputs) + len(rig.servos) + len(list(tasks(rig)))

    def announce(title: Text) -> None:
        (heading or builder.tell)(PROGRESS.fill(step=next(step), steps=steps, title=title))
        for trouble in pins.troubles():
            builder.tell(trouble)

    if not heading:
        builder.tell(KEYS)
        if any(lamp.max_on_s for lamp in rig.lamps.values()):
            builder.tell(LOCKS)
    try:
        probe.ask(Request("start", START))
        LoadWalk(probe, notes).run(announce)
        if pins.servos:
            walk_servos(probe, pins.servos, notes, announce)
        walk_contacts(probe, notes, announce)
        finished = True
    except QuitError:
        finished = False
    untried = [wire for wire in (*rig.wires, *servo_wires(rig)) if wire not in notes.tried]
    return Report(finished, notes.problems, untried, notes.bounce_ms, *remedy(notes))
