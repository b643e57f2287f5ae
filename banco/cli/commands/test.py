"""`banco test`: play scripts on mock pins."""

from __future__ import annotations

import os
import time
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from banco.cli.commands import Options
from banco.cli.console import Console
from banco.cli.output import check_name, require_apart, write_whole
from banco.cli.progress_line import ProgressLine
from logic.language.errors import InputError, Mistake
from logic.language.text import Text, printable
from panel.script.files import built_in_rigs
from panel.session.virtual_panel import VirtualPanel
from panel.testing.coverage import KINDS, Coverage
from panel.testing.junit import Case, junit_xml
from panel.testing.script_runner import Watcher, describe_failure, run_file
from panel.testing.waveform import Waveform
from wiring.model import Rig

SUMMARY = Text("Play scripts on mock pins", "Esegue degli script su pin simulati")
NO_SCRIPTS = Text(
    "this folder holds no *.banco script", "questa cartella non contiene script *.banco"
)
CHECKING = Text("checking line {n}", "controllo della riga {n}")
PLAYING = Text("step {n} of {all}", "passo {n} di {all}")
ONE_SCRIPT = Text(
    "--vcd draws one plain script, and no drill or demo; name one",
    "--vcd disegna un solo script semplice, non un'esercitazione o una dimostrazione; indicane uno",
)
NO_REPORT = Text(
    "this is no earlier report, and an unusable script may name it; choose another",
    "questo non è un vecchio rapporto, e uno script inutilizzabile può citarlo; scegline un altro",
)
NOT_COUNTED = Text(
    "Drills and demos are not counted.", "Esercitazioni e dimostrazioni non sono conteggiate."
)
HEADINGS = {
    "rules": Text("Rules never broken: {n} of {all}", "Norme mai violate: {n} su {all}"),
    "faults": Text("Faults that never fell: {n} of {all}", "Guasti mai avvenuti: {n} su {all}"),
    "conditions": Text(
        "Interlock conditions never reached: {n} of {all}",
        "Condizioni di collegamento mai raggiunte: {n} su {all}",
    ),
}


class _Run(Watcher):
    """One run of the command: it shows the progress, and gathers what the reports need."""

    def __init__(self, arguments: Namespace, console: Console) -> None:
        self._console, self._draws = console, bool(arguments.vcd)
        self.line = ProgressLine(console)
        self.warnings: list[dict[str, object]] = []
        self.cases: list[Case] = []
        self.rig_files: set[Path] = set()
        self.coverage = Coverage() if arguments.coverage else None
        self.waveform: Waveform | None = None
        self.met_a_drill = False

    def warn(self, doubt: Mistake) -> None:
        self.line.clear()
        self._console.warn(doubt)
        self.warnings.append(self._console.as_data(doubt))

    def checked(self, line: int) -> None:
        self.line.show(CHECKING, n=line)

    def opened(self, rig: Rig, panel: VirtualPanel | None) -> None:
        if rig.source.file not in built_in_rigs():
            self.rig_files.add(Path(rig.source.file))
        self.rig_files |= {Path(file) for file, _ in rig.source.stations.values()}
        self.met_a_drill |= panel is None
        if self.coverage and panel:
            self.coverage.follow(panel.loop.panel)
        if self._draws:
            if not panel:
                raise InputError(ONE_SCRIPT)
            self.waveform = Waveform(panel)

    def playing(self, step: int, steps: int) -> None:
        self.line.show(PLAYING, n=step, all=steps)


def configure(options: Options) -> None:
    about = Text("scripts, or folders of them", "script, o cartelle che li contengono")
    options.add("paths", about, nargs="+", type=Path, metavar="FILE|FOLDER")
    junit = Text("write the results as JUnit XML", "scrive i risultati in XML JUnit")
    options.add("--junit", junit, type=Path, metavar="FILE")
    vcd = Text(
        "write one script's pins and items as a waveform",
        "scrive pin ed elementi di uno script come forma d'onda",
    )
    options.add("--vcd", vcd, type=Path, metavar="FILE")
    coverage = Text(
        "list the rules, faults and conditions never reached",
        "elenca norme, guasti e condizioni mai raggiunti",
    )
    options.add("--coverage", coverage, action="store_true")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    # `banco drill --check` comes here too, with the paths alone.
    arguments = Namespace(**{"junit": None, "vcd": None, "coverage": False} | vars(arguments))
    scripts = [path for given in arguments.paths for path in _scripts(given)]
    if arguments.vcd and len(scripts) > 1:
        raise InputError(ONE_SCRIPT)
    _check_outputs(arguments, scripts)
    watcher = _Run(arguments, console)
    results = [_test(path, watcher, console) for path in scripts]
    covered = _tell_coverage(watcher, console)
    counts = Counter(result["status"] for result in results)
    totals = {status: counts[status] for status in ("passed", "failed", "unusable")}
    summary = Text("{passed} passed, {failed} failed", "superati: {passed}, falliti: {failed}")
    unusable = Text(", {unusable} unusable", ", inutilizzabili: {unusable}")
    console.say(
        console.words(summary.fill(**totals))
        + (console.words(unusable.fill(**totals)) if counts["unusable"] else "")
    )
    _write_outputs(arguments, watcher)
    ok = counts["passed"] == len(results)
    console.report({"ok": ok, **totals, "scripts": results, **covered})
    return 2 if counts["unusable"] else 1 if counts["failed"] else 0


def _check_outputs(arguments: Namespace, inputs: Iterable[Path]) -> None:
    taken = list(inputs)
    for path in filter(None, [arguments.junit, arguments.vcd]):
        check_name(path)
        check_name(Path(os.path.realpath(path)))
        require_apart(path, *taken)
        taken.append(path)


def _write_outputs(arguments: Namespace, watcher: _Run) -> None:
    _check_outputs(arguments, watcher.rig_files)  # which only the scripts could name
    if any(case.status == "unusable" for case in watcher.cases):
        for path in filter(None, [arguments.junit, arguments.vcd]):
            _require_no_other_file(path)
    files = {arguments.junit: junit_xml(watcher.cases)} if arguments.junit else {}
    if watcher.waveform:
        files[arguments.vcd] = watcher.waveform.finish()
    write_whole({path: text.encode() for path, text in files.items()})


def _require_no_other_file(report: Path) -> None:
    """Nobody knows which files an unusable script names, so only an old report is replaced."""
    with suppress(OSError):
        if report.is_file() and not report.is_relative_to("/dev"):
            with report.open("rb") as file:
                if file.read(1) not in (b"", b"<", b"$"):  # as XML and a waveform begin
                    raise InputError(Mistake(NO_REPORT, str(report)))


def _tell_coverage(watcher: _Run, console: Console) -> dict[str, object]:
    if not watcher.coverage:
        return {}
    data = {}
    for kind in KINDS:
        total, never = watcher.coverage.tally(kind)
        console.say(HEADINGS[kind].fill(n=len(never), all=total))
        width = max(map(len, never), default=0)
        for name, title in never.items():
            console.say(printable(f"  {name:<{width}}  {console.words(title)}"))
        data[kind] = {"total": total, "reached": total - len(never), "never_reached": list(never)}
    if watcher.met_a_drill:
        console.say(NOT_COUNTED)
    return {"coverage": data}


def _scripts(given: Path) -> list[Path]:
    if not given.is_dir():
        return [given]
    # macOS leaves a `._name` beside each file that it copies to a stick.
    found = (path for path in given.rglob("*") if not path.name.startswith("._"))
    return sorted(p for p in found if p.suffix.lower() == ".banco" and p.is_file()) or [given]


def _test(path: Path, watcher: _Run, console: Console) -> dict[str, Any]:
    began, watcher.warnings, watcher.line = time.perf_counter(), [], ProgressLine(console)
    result, details = _outcome(path, watcher, console)
    watcher.cases.append(Case(str(path), result["status"], time.perf_counter() - began, details))
    return {"file": str(path), **result, "warnings": watcher.warnings}


def _outcome(path: Path, watcher: _Run, console: Console) -> tuple[dict[str, Any], str]:
    """As data, and in words if anything went wrong."""
    try:
        if path.is_dir():
            raise InputError(Mistake(NO_SCRIPTS, str(path)))
        with watcher.line:
            failure, steps = run_file(path, watcher)
    except InputError as error:
        for mistake in error.mistakes:
            console.complain(mistake)
        mistakes = [console.as_data(mistake) for mistake in error.mistakes]
        return {"status": "unusable", "mistakes": mistakes}, error.say(console.language)
    if failure is None:
        console.say(printable(f"ok  {path}"))
        return {"status": "passed", "steps": steps}, ""
    console.say(details := describe_failure(str(path), failure, console.language))
    return {
        "status": "failed",
        "line": failure.number,
        "step": failure.text,
        "expected": failure.reply.expected,
        "found": failure.reply.found,
        "why": failure.reply.text.say(console.language),
    }, details
