"""From what the pins did while each control was worked, to where each contact really is."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product
from math import ceil
from typing import NamedTuple

from panel.io.debounce import CrankDecoder
from panel.selftest import problems
from panel.selftest.probe import Trace
from panel.selftest.problems import Notes, ProblemKind
from wiring.model import Contact, Encoder, Rig, Wire
from wiring.pins import Pin

PULSES_TOLERANCE = 0.2  # a hand does not stop at exactly one turn

Followers = dict[Pin, bool | None]  # each pin that moved with a contact, and its level when made


class ControlTrial(NamedTuple):
    """A control, taken through its positions."""

    wires: dict[str, Wire]
    by_position: dict[str, Trace]

    @property
    def traces(self) -> list[Trace]:
        return list(self.by_position.values())

    def followers(self, position: str) -> Followers:
        elsewhere = [trace.levels for name, trace in self.by_position.items() if name != position]
        return {
            pin: level
            for pin, level in self.by_position[position].levels.items()
            if level is not None and all(levels[pin] == (not level) for levels in elsewhere)
        }


class Sweep(NamedTuple):
    """An encoder, turned once."""

    wires: dict[str, Wire]
    trace: Trace

    @property
    def traces(self) -> list[Trace]:
        return [self.trace]

    def followers(self, role: str) -> Followers:
        readable = (pin for pin in self.trace.levels if not _unreadable(pin, self.traces))
        return dict.fromkeys(pin for pin in readable if len(self.trace.edges(pin)) >= 2)


def diagnose(trials: list[ControlTrial | Sweep], notes: Notes) -> None:
    followers = {wire: t.followers(role) for t in trials for role, wire in t.wires.items()}
    pins = _match(notes.rig, followers)
    notes.tried |= followers.keys()
    for trial in trials:
        for wire in trial.wires.values():
            if wire in pins:
                _place(wire, pins[wire], followers[wire][pins[wire]], notes)
            else:
                notes.add(_why_silent(notes.rig.inputs[wire.part.pin], trial.traces), wire)
        if isinstance(trial, ControlTrial):
            _measure_bounce(trial, notes)
        elif all(wire in pins for wire in trial.wires.values()):
            _count_pulses(trial, notes)
    for wire, other in _bridges(trials, followers, pins):
        notes.add(problems.BRIDGED, wire, other.part.pin)


def _match(rig: Rig, followers: dict[Wire, Followers]) -> dict[Wire, Pin]:
    """Give each contact a pin, beginning with the one that has the fewest to choose from.

    Several pins may follow one contact, as when Tex must be turned to draw its key.
    """
    pins: dict[Wire, Pin] = {}

    def doubt(choice: tuple[Wire, Pin]) -> tuple[int, bool, bool, bool]:
        wire, pin = choice
        inverted = _really(rig, wire, pin, followers[wire][pin]).normally != _of(rig, wire).normally
        moved = pin != wire.part.pin
        return len(followers[wire].keys() - pins.values()), moved or inverted, inverted, moved

    while choices := [
        (wire, pin)
        for wire in followers
        if wire not in pins
        for pin in followers[wire]
        if pin not in pins.values()
    ]:
        wire, pin = min(choices, key=doubt)
        pins[wire] = pin
    return pins


def _of(rig: Rig, wire: Wire) -> Contact:
    return rig.inputs[wire.part.pin]


def _really(rig: Rig, wire: Wire, pin: Pin, made_at: bool | None) -> Contact:
    """The contact as found on this pin, whose pull evidently suits it."""
    contact = _of(rig, wire).model_copy(update={"pin": pin, "pull": rig.inputs[pin].pull})
    if made_at in (None, contact.level(made=True)):
        return contact
    return contact.model_copy(
        update={"normally": "closed" if contact.normally == "open" else "open"}
    )


def _place(wire: Wire, pin: Pin, made_at: bool | None, notes: Notes) -> None:
    notes.found[wire] = contact = _really(notes.rig, wire, pin, made_at)
    if pin != wire.part.pin:
        notes.add(problems.SWAPPED, wire, pin)
    if contact.normally != _of(notes.rig, wire).normally:
        notes.add(problems.INVERTED_CONTACT, wire)


def _unreadable(pin: Pin, traces: list[Trace]) -> bool:
    return any(levels[pin] is None for trace in traces for _, levels in trace.scans)


def _why_silent(contact: Contact, traces: list[Trace]) -> ProblemKind:
    if _unreadable(contact.pin, traces):
        return problems.UNREADABLE
    if any(trace.edges(contact.pin) for trace in traces):
        return problems.ERRATIC
    at_its_pull = traces[-1].levels[contact.pin] == (contact.pull == "up")
    return problems.DEAD_CONTACT if at_its_pull else problems.STUCK_CONTACT


def _measure_bounce(trial: ControlTrial, notes: Notes) -> None:
    for wire in trial.wires.values():
        if contact := notes.found.get(wire):
            notes.bounce_ms[wire] = ms = max(trace.bounce_ms(contact.pin) for trace in trial.traces)
            if ms > notes.rig.debounce_ms:
                notes.add(problems.BOUNCY, wire, ms=ceil(ms), debounce=notes.rig.debounce_ms)


def _count_pulses(sweep: Sweep, notes: Notes) -> None:
    a, b = sweep.wires["a"], sweep.wires["b"]
    declared = notes.rig.cranks[a.item]
    assert isinstance(declared, Encoder)
    decoder = CrankDecoder(declared.model_copy(update={"a": notes.found[a], "b": notes.found[b]}))
    count = sum(decoder.feed(levels) for _, levels in sweep.trace.scans)
    if count == 0:
        notes.add(problems.ERRATIC, a)
        return
    if count < 0:
        notes.found[a], notes.found[b] = notes.found[b], notes.found[a]
        notes.add(problems.REVERSED, a)
    if abs(abs(count) - declared.pulses) > max(declared.pulses * PULSES_TOLERANCE, 1):
        notes.pulses[a.item] = abs(count)
        notes.add(problems.PULSES, a, counted=abs(count), pulses=declared.pulses)


def _bridges(
    trials: list[ControlTrial | Sweep], followers: dict[Wire, Followers], pins: dict[Wire, Pin]
) -> Iterator[tuple[Wire, Wire]]:
    """Contacts of two controls, each of which moves the other's pin."""
    placed = [[wire for wire in trial.wires.values() if wire in pins] for trial in trials]
    for these, those in combinations(placed, 2):
        for wire, other in product(these, those):
            if pins[other] in followers[wire] and pins[wire] in followers[other]:
                yield wire, other
