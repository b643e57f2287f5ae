"""`banco selftest`: try every lamp and contact of a real rig, with its builder."""

from __future__ import annotations

import secrets
import sys
from argparse import Namespace
from contextlib import closing
from typing import Any

from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.pins.backends import open_pins
from panel.pins.ports import Pins
from panel.pins.system import Board, board
from panel.script.files import load_rig
from panel.script.script_file import SEED
from panel.selftest import practice
from panel.selftest.breadboard import Breadboard
from panel.selftest.probe import Request
from panel.selftest.report import NOTHING_WIRED, in_words
from panel.selftest.terminal import TerminalBuilder
from panel.selftest.walk import Report, selftest
from panel.service.shutdown import dark_while_stopped, stop_on_signals
from tui.charset import fitted
from wiring.model import Rig, Wire

STDIN = 0
SUMMARY = Text(
    "Try every lamp and contact of a real rig, and say what is miswired",
    "Prova ogni lampada e contatto di un banco reale, e dice che cosa è collegato male",
)
MOCK = Text(
    "the self-test tries real wires, and these pins are mock. On the Pi add --pins gpio, or write "
    'backend = "gpio" in the rig file. With no Pi, --practice runs it on a drawn breadboard',
    "il collaudo prova i fili veri, ma questi pin sono simulati. Sul Pi aggiungi --pins gpio, o "
    'scrivi backend = "gpio" nel file. Senza Pi, --practice lo esegue su una basetta disegnata',
)
NOT_A_PI = Text(
    "this machine is not a Raspberry Pi, so it has no wires to try; --practice runs the self-test "
    "on a drawn breadboard",
    "questa macchina non è un Raspberry Pi e non ha fili da provare; --practice esegue il collaudo "
    "su una basetta disegnata",
)
PRACTICE_PINS = Text(
    "--practice uses no real pin; leave out --pins",
    "--practice non usa alcun pin reale; togli --pins",
)
ONLY_IN_PRACTICE = Text(
    "--seed chooses the mistakes of --practice; add that, or leave it out",
    "--seed sceglie gli errori di --practice; aggiungi quello, oppure toglilo",
)


def configure(options: Options) -> None:
    options.rig()
    options.pins()
    about = Text(
        "learn the test on a drawn breadboard that has wiring mistakes; it needs no Pi",
        "fa imparare il collaudo su una basetta disegnata con errori di cablaggio; non serve un Pi",
    )
    options.flag("--practice", about)
    about = Text("repeat one practice's mistakes", "ripete gli errori di una pratica")
    options.add("--seed", about, metavar="N")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    rig = load_rig(arguments.rig)
    screen = sys.stderr if console.as_json else sys.stdout
    builder = TerminalBuilder(STDIN, screen, lambda text: fitted(console.words(text), screen))
    if arguments.practice:
        return _practise(rig, builder, arguments, console)
    if arguments.seed is not None:
        raise InputError(ONLY_IN_PRACTICE)
    with (
        stop_on_signals(builder.stop),
        closing(_real_pins(rig, arguments.pins)) as pins,
        dark_while_stopped(pins),
    ):
        if pins.backend == "mock":
            raise InputError(MOCK)
        if not rig.wires and not rig.servos:
            raise InputError(Mistake(NOTHING_WIRED, rig.source.file))
        report = selftest(rig, pins, builder)
    for line in in_words(rig, report):
        console.say(line)
    console.report(_as_data(rig, report, console))
    return 0 if report.ok else 1


def _real_pins(rig: Rig, backend: str | None) -> Pins:
    try:
        return open_pins(rig, backend)
    except InputError:
        if board() is Board.NOT_A_PI:  # the usual advice is --pins mock, which is of no use here
            raise InputError(NOT_A_PI) from None
        raise


def _practise(rig: Rig, learner: TerminalBuilder, arguments: Namespace, console: Console) -> int:
    """The status is 0 if the learner found every mistake, and nothing else."""
    if arguments.pins not in (None, "mock"):
        raise InputError(PRACTICE_PINS)
    if not rig.wires:
        raise InputError(Mistake(NOTHING_WIRED, rig.source.file))
    seed = secrets.randbelow(10**4) if arguments.seed is None else int(SEED.read(arguments.seed))
    breadboard = Breadboard(rig, seed)

    def show(request: Request, sight: practice.Sight) -> None:
        if request.kind in ("start", "dark", "watch"):
            learner.tell(practice.drawn(breadboard, request, sight))

    learner.tell(practice.OPENING.fill(n=len(breadboard.planted), seed=seed))
    with stop_on_signals(learner.stop), closing(breadboard.pins) as pins:
        report = selftest(breadboard.rig, pins, practice.Practice(breadboard, learner, show))
    for line in (*in_words(breadboard.rig, report), *practice.revealed(breadboard, report)):
        console.say(line)
    found = practice.found(breadboard, report)
    ok = all(found) and not practice.false_alarms(breadboard, report)
    planted = [
        {"kind": kind, "pins": [str(wire.part.pin) for wire in wires], "found": was_found}
        for (kind, wires, _), was_found in zip(breadboard.planted, found, strict=True)
    ]
    console.report(_as_data(rig, report, console) | {"ok": ok, "seed": seed, "planted": planted})
    return 0 if ok else 1


def _as_data(rig: Rig, report: Report, console: Console) -> dict[str, Any]:
    def about(wire: Wire) -> dict[str, Any]:
        return {"item": wire.item, "role": wire.role, "pin": str(wire.part.pin)}

    return {
        "ok": report.ok,
        "finished": report.finished,
        "problems": [
            {"kind": kind, **about(wire)}
            | console.as_data(Mistake(text, rig.source.file, wire.part.line))
            for kind, wire, text in report.problems
        ],
        "untried": [about(wire) for wire in report.untried],
        "bounce": [about(wire) | {"ms": round(ms, 1)} for wire, ms in report.bounce_ms.items()],
        "changes": [edit._asdict() for edit in report.edits],
        "must_rewire": report.must_rewire,
    }
