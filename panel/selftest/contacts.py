"""Asking for every position of every control, and a turn of every crank."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from logic.core.equipment import owner_of
from logic.core.items import Control
from logic.language.text import Text, joined
from panel.selftest.diagnosis import ControlTrial, Sweep, diagnose
from panel.selftest.probe import SKIP, Probe, Request, Trace, for_ms
from panel.selftest.problems import Notes
from wiring.model import Encoder, Rig, Wire
from wiring.pin_roles import SEAL, is_solenoid

UNLOCK = "u"
UNLOCK_MS = 3000

MOVE = Text(
    "Put it at «{position}», then press Enter.",
    "Porta il comando su «{position}», poi premi Invio.",
)
HOLD = Text(
    "Hold it at «{position}», and press Enter.", "Tieni il comando su «{position}» e premi Invio."
)
TURN = Text(
    "Turn it slowly, one whole turn clockwise, then press Enter.",
    "Girala piano, un giro intero in senso orario, poi premi Invio.",
)
SEAL_STEPS = {
    "broken": Text(
        "Open the seal's loop, then press Enter.", "Apri il filo del piombo, poi premi Invio."
    ),
    "intact": Text(
        "Close the seal's loop, then press Enter.", "Chiudi il filo del piombo, poi premi Invio."
    ),
}
BUTTON_STEPS = {
    "cw": Text(
        "Hold the clockwise button, and press Enter.",
        "Tieni premuto il pulsante orario e premi Invio.",
    ),
    "ccw": Text(
        "Hold the anticlockwise button, and press Enter.",
        "Tieni premuto il pulsante antiorario e premi Invio.",
    ),
    "rest": Text("Let go of both, then press Enter.", "Rilasciali entrambi, poi premi Invio."),
}
CHANGED = Text("     {changes}", "     {changes}")
NO_CHANGE = Text("no pin changed", "nessun pin è cambiato")


class Task(NamedTuple):
    """One thing to work by hand."""

    title: Text
    wires: dict[str, Wire]  # keyed by the position in which each contact is made
    steps: dict[str, Request]  # by position, with the one at rest last


def tasks(rig: Rig) -> Iterator[Task]:
    for name in (*rig.switches, *rig.buttons, *rig.cranks):
        item = rig.items[name]
        title = joined([rig.items.short(name), item.title], ": ")
        wires = {wire.role: wire for wire in rig.wires if wire.item == name}
        if seal := wires.pop(SEAL, None):
            yield Task(title, {"intact": seal}, _moves(name, SEAL_STEPS))
        if isinstance(item, Control):
            texts = {
                position: (HOLD if item.sprung and position != item.rest else MOVE).fill(
                    position=item.values[position]
                )
                for position in sorted(item.values, key=lambda position: position == item.rest)
            }
            yield Task(title, wires, _moves(name, texts))
        elif isinstance(rig.cranks[name], Encoder):
            yield Task(title, wires, {"cw": Request("turn", TURN, name)})
        else:
            yield Task(title, wires, _moves(name, BUTTON_STEPS))


def _moves(name: str, texts: dict[str, Text]) -> dict[str, Request]:
    return {position: Request("move", text, name, position) for position, text in texts.items()}


def walk_contacts(probe: Probe, notes: Notes, announce: Callable[[Text], None]) -> None:
    trials: list[ControlTrial | Sweep] = []
    try:
        for task in tasks(probe.rig):
            announce(task.title)
            if traces := _perform(probe, task):
                turned = next(iter(task.steps.values())).kind == "turn"
                trials.append(
                    Sweep(task.wires, traces["cw"]) if turned else ControlTrial(task.wires, traces)
                )
    finally:
        diagnose(trials, notes)


def _perform(probe: Probe, task: Task) -> dict[str, Trace] | None:
    """A trace for each position, unless the builder skips the task."""
    traces = {}
    for position, request in task.steps.items():
        trace = _step(probe, request)
        if trace.answer == SKIP:
            return None
        changed = [str(pin) for pin in trace.levels if trace.edges(pin)]
        probe.tell(CHANGED.fill(changes=" ".join(changed) or NO_CHANGE))
        traces[position] = trace
    return traces


def _step(probe: Probe, request: Request) -> Trace:
    trace = probe.ask(request)
    while trace.answer not in ("", SKIP):
        rig, asked = probe.rig, trace.answer == UNLOCK
        coils = [lamp for name, lamp in rig.lamps.items() if asked and _locks(rig, name, request)]
        limit_ms = min([UNLOCK_MS, *(1000 * (coil.max_on_s or 1) for coil in coils)])
        again = probe.ask(
            request, for_ms(limit_ms, [load for coil in coils for load in coil.loads.values()])
        )
        trace = Trace(again.answer, trace.scans + again.scans)
    return trace


def _locks(rig: Rig, name: str, request: Request) -> bool:
    """Whether `name` is a solenoid at the requested control's post, and so may be locking it."""
    items = rig.items
    if not is_solenoid(items[name]) or owner_of(name) != owner_of(request.item):
        return False
    return items[name].post == items[request.item].post
