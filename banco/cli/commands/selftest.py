"""`banco selftest`: try every lamp and contact of a real rig, with its builder."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.errors import InputError, Mistake
from logic.language.text import Text, joined
from panel.pins.backends import open_pins
from panel.script.files import built_in_rigs, load_rig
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
    'backend = "gpio" in the rig file. With no Pi, `banco check` tries the file and `banco run` '
    "works the rig on screen",
    "il collaudo prova i fili veri, ma questi pin sono simulati. Sul Pi aggiungi --pins gpio, o "
    'scrivi backend = "gpio" nel file. Senza Pi, `banco check` controlla il file e `banco run` '
    "fa funzionare il banco a video",
)
NOTHING_WIRED = Text(
    "nothing is wired, so there is nothing to try; give some items a pin under [pins]",
    "nulla è collegato, quindi non c'è nulla da provare; assegna dei pin sotto [pins]",
)
TOTALS = Text(
    "Wires tried: {tried} of {wires}. Problems: {problems}.",
    "Fili provati: {tried} su {wires}. Problemi: {problems}.",
)
UNTRIED = Text("Not tried: {jobs}.", "Non provati: {jobs}.")
BOUNCE = Text(
    "Longest bounce: {ms} ms, on {job}; the debounce is {debounce} ms.",
    "Rimbalzo più lungo: {ms} ms, su {job}; l'antirimbalzo è di {debounce} ms.",
)
REWIRE = Text(
    "The outputs cannot safely stay as they are: rewire them as the rig file says.",
    "Le uscite non possono restare così senza rischi: ricollegale come dice il file.",
)
CHANGE = Text(
    "To keep the wires as they are, change these lines of {file}:",
    "Per lasciare i fili come sono, modifica queste righe di {file}:",
)
CHANGE_A_COPY = Text(
    "To keep the wires as they are, run `banco init {file}` and change these lines of the copy:",
    "Per lasciare i fili come sono, esegui `banco init {file}` e modifica queste righe "
    "della copia:",
)
AT_THE_TOP = Text("at the top", "in cima")


def configure(options: Options) -> None:
    options.rig()
    options.pins()
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    rig = load_rig(arguments.rig)
    screen = sys.stderr if console.as_json else sys.stdout
    builder = TerminalBuilder(STDIN, screen, lambda text: fitted(console.words(text), screen))
    with (
        stop_on_signals(builder.stop),
        closing(open_pins(rig, arguments.pins)) as pins,
        dark_while_stopped(pins),
    ):
        if pins.backend == "mock":
            raise InputError(MOCK)
        if not rig.wires:
            raise InputError(Mistake(NOTHING_WIRED, rig.source.file))
        report = selftest(rig, pins, builder)
    for line in _in_words(rig, report):
        console.say(line)
    console.report(_as_data(rig, report, console))
    return 0 if report.ok else 1


def _in_words(rig: Rig, report: Report) -> Iterator[Text | str]:
    wires, file = len(rig.wires), rig.source.file
    yield ""
    yield TOTALS.fill(tried=wires - len(report.untried), wires=wires, problems=len(report.problems))
    if report.untried:
        yield UNTRIED.fill(jobs=joined(map(rig.job, report.untried)))
    if report.bounce_ms:
        wire, ms = max(report.bounce_ms.items(), key=lambda entry: entry[1])
        yield BOUNCE.fill(ms=round(ms), job=rig.job(wire), debounce=rig.debounce_ms)
    for problem in report.problems:
        yield joined([f"{file}:{problem.wire.part.line}:", problem.text], " ")
    if report.must_rewire:
        yield REWIRE
    if not report.edits:
        return
    built_in = file in built_in_rigs()  # its copy has other line numbers
    yield ""
    yield (CHANGE_A_COPY if built_in else CHANGE).fill(file=file)
    for edit in report.edits:
        if not built_in:
            yield f"{file}:{edit.line}" if edit.line else AT_THE_TOP
        yield from (f"  - {line}" for line in edit.old.splitlines())
        yield from (f"  + {line}" for line in edit.new.splitlines())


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
