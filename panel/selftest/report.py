"""What the self-test found, in words."""

from __future__ import annotations

from collections.abc import Iterator

from logic.language.text import Text, joined
from panel.script.files import built_in_rigs
from panel.selftest.walk import Report
from wiring.model import Rig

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


def in_words(rig: Rig, report: Report) -> Iterator[Text | str]:
    wires, file = len(rig.wires) + len(rig.servos), rig.source.file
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
