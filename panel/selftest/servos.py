"""Servos. Each is moved to and fro, and the builder is asked about it."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from logic.language.text import Text, joined
from panel.pins.servo_boards import ServoBoards
from panel.selftest.loads import NO, YES
from panel.selftest.probe import SKIP, Drive, Probe, Request
from panel.selftest.problems import Notes, Problem
from wiring.model import Load, Rig, Wire
from wiring.pins import Pin
from wiring.servos import movable

STROKE_MS, STROKES = 1000, 14
MOVING = Text(
    "Is it moving between «{one}» and «{other}», and reaching both?",
    "Si muove tra «{one}» e «{other}», e li raggiunge entrambi?",
)
STILL = Text(
    "{name} does not move as it should on {pin}. Check its plug and the servos' supply, and then "
    "its pulses in the rig file.",
    "{name} non si muove come dovrebbe su {pin}. Controlla la spina e l'alimentazione dei "
    "servomotori, e poi i suoi impulsi nel file.",
)


def servo_wires(rig: Rig) -> Iterator[Wire]:
    for name, servo in rig.servos.items():
        yield Wire(
            name, "servo", Load(pin=Pin.of_servo(servo.address, servo.channel), line=servo.line)
        )


def walk_servos(
    probe: Probe, boards: ServoBoards, notes: Notes, announce: Callable[[Text], None]
) -> None:
    items = movable(probe.rig.engine)
    for wire in servo_wires(probe.rig):
        item, name = items[wire.item], items.short(wire.item)
        announce(joined([name, item.title], ": "))
        one, *_, other = item.values
        ends = [probe.rig.servos[wire.item].pulses_us[value] for value in (one, other)]
        question = MOVING.fill(one=item.values[one], other=item.values[other])
        request = Request("watch", question, wire.item, wire.role)
        answer = probe.choice(request, (*YES, *NO, SKIP), _to_and_fro(boards, wire.item, ends))
        boards.move(wire.item, ends[0])
        if answer != SKIP:
            notes.tried.add(wire)
        if answer in NO:
            notes.problems.append(Problem("dead", wire, STILL.fill(name=name, pin=wire.part.pin)))


def _to_and_fro(boards: ServoBoards, name: str, ends: list[int]) -> Drive:
    def drive(ms: float) -> tuple[()]:
        stroke = int(ms // STROKE_MS)
        boards.move(name, ends[stroke < STROKES and not stroke % 2])
        return ()

    return drive
