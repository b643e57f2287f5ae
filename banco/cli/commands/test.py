"""`banco test`: play scripts on mock pins."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter
from pathlib import Path
from typing import Any

from banco.cli.commands import Options
from banco.cli.console import Console
from banco.cli.progress_line import ProgressLine
from logic.language.errors import InputError, Mistake
from logic.language.text import Text, printable
from panel.testing.script_runner import Watcher, describe_failure, run_file

SUMMARY = Text("Play scripts on mock pins", "Esegue degli script su pin simulati")
NO_SCRIPTS = Text(
    "this folder holds no *.banco script", "questa cartella non contiene script *.banco"
)
CHECKING = Text("checking line {n}", "controllo della riga {n}")
PLAYING = Text("step {n} of {all}", "passo {n} di {all}")


class _OnConsole(Watcher):
    def __init__(self, console: Console) -> None:
        self._console, self.line = console, ProgressLine(console)
        self.warnings: list[dict[str, object]] = []

    def warn(self, doubt: Mistake) -> None:
        self.line.clear()
        self._console.warn(doubt)
        self.warnings.append(self._console.as_data(doubt))

    def checked(self, line: int) -> None:
        self.line.show(CHECKING, n=line)

    def playing(self, step: int, steps: int) -> None:
        self.line.show(PLAYING, n=step, all=steps)


def configure(options: Options) -> None:
    about = Text("scripts, or folders of them", "script, o cartelle che li contengono")
    options.add("paths", about, nargs="+", type=Path, metavar="FILE|FOLDER")
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    results = [_test(path, console) for given in arguments.paths for path in _scripts(given)]
    counts = Counter(result["status"] for result in results)
    totals = {status: counts[status] for status in ("passed", "failed", "unusable")}
    summary = Text("{passed} passed, {failed} failed", "superati: {passed}, falliti: {failed}")
    unusable = Text(", {unusable} unusable", ", inutilizzabili: {unusable}")
    console.say(
        console.words(summary.fill(**totals))
        + (console.words(unusable.fill(**totals)) if counts["unusable"] else "")
    )
    console.report({"ok": counts["passed"] == len(results), **totals, "scripts": results})
    return 2 if counts["unusable"] else 1 if counts["failed"] else 0


def _scripts(given: Path) -> list[Path]:
    if not given.is_dir():
        return [given]
    # macOS leaves a `._name` beside each file that it copies to a stick.
    found = (path for path in given.rglob("*") if not path.name.startswith("._"))
    return sorted(p for p in found if p.suffix.lower() == ".banco" and p.is_file()) or [given]


def _test(path: Path, console: Console) -> dict[str, Any]:
    watcher = _OnConsole(console)
    return _outcome(path, watcher, console) | {"warnings": watcher.warnings}


def _outcome(path: Path, watcher: _OnConsole, console: Console) -> dict[str, Any]:
    try:
        if path.is_dir():
            raise InputError(Mistake(NO_SCRIPTS, str(path)))
        with watcher.line:
            failure, steps = run_file(path, watcher)
    except InputError as error:
        for mistake in error.mistakes:
            console.complain(mistake)
        mistakes = [console.as_data(mistake) for mistake in error.mistakes]
        return {"file": str(path), "status": "unusable", "mistakes": mistakes}
    if failure is None:
        console.say(printable(f"ok  {path}"))
        return {"file": str(path), "status": "passed", "steps": steps}
    console.say(describe_failure(str(path), failure, console.language))
    return {
        "file": str(path),
        "status": "failed",
        "line": failure.number,
        "step": failure.text,
        "expected": failure.reply.expected,
        "found": failure.reply.found,
        "why": failure.reply.text.say(console.language),
    }
