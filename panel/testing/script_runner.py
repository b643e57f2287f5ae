"""Playing a script file, or checking a drill, on mock pins and a virtual clock."""

from __future__ import annotations

from contextlib import closing
from itertools import count
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Language, Text, printable
from panel.script.files import TextFile
from panel.script.reply import Reply, in_words
from panel.script.script_file import (
    MOST_MISTAKES,
    Failure,
    Script,
    ScriptLine,
    parse_script,
    play,
    significant,
)
from panel.script.words import doubt_in
from panel.session.virtual_panel import VirtualPanel
from panel.training.check import check
from panel.training.drills.at_the_table import offer_drills
from panel.training.drills.reader import Playbook, is_staged
from wiring.model import Rig

NOT_A_SCRIPT = Text(
    "a .toml file is a rig, not a script; try it with `banco check`",
    "un file .toml descrive un banco, non è uno script; verificalo con `banco check`",
)


class Watcher:
    """Hears how a file's run is going. This one does nothing about it."""

    def warn(self, doubt: Mistake) -> None:
        pass

    def checked(self, line: int) -> None:
        pass

    def opened(self, rig: Rig, panel: VirtualPanel | None) -> None:
        """The first step is next. A drill or a demo has no one panel: it is played many times."""

    def playing(self, step: int, steps: int) -> None:
        pass


def run_file(path: Path, watcher: Watcher | None = None) -> tuple[Failure | None, int]:
    """Play a script, or check a drill or a demo. Also tells how many steps it has."""
    watcher, file, doubts = watcher or Watcher(), str(path), count(1)

    def look_at(number: int, line: str) -> None:
        watcher.checked(number)
        if (doubt := doubt_in(line)) and next(doubts) <= MOST_MISTAKES:
            watcher.warn(Mistake(doubt, file, number))

    with TextFile(path) as text:
        staged = sum(map(is_staged, text))  # to the end, so that the whole file is known as text
        if path.suffix.lower() == ".toml":
            raise InputError(Mistake(NOT_A_SCRIPT, file))
        if not staged:
            script = parse_script(text, file, path.parent, lambda line: look_at(*line[:2]))
            return _run_script(script, watcher), script.length
        book, lines = Playbook(path), list(significant(text))
    for numbered in lines:
        look_at(*numbered)
    watcher.opened(book.rig, None)
    return check(book), len(lines) - 1


def _run_script(script: Script, watcher: Watcher) -> Failure | None:
    steps = count(1)

    def perform(line: ScriptLine) -> Reply:
        watcher.playing(next(steps), script.length)
        return panel.perform(line.step)

    with closing(VirtualPanel(script.rig, script.seed)) as panel:
        offer_drills(panel.session)
        watcher.opened(script.rig, panel)
        return play(script.lines, perform)


def describe_failure(file: str, failure: Failure, language: Language) -> str:
    reply = in_words(failure.reply, language)
    rows = (
        (Text("expected:", "atteso:"), reply.expected),
        (Text("found:", "trovato:"), reply.found),
        (Text("why:", "motivo:"), reply.text.say(language)),
    )
    details = [f"  {label.say(language):<9} {words}" for label, words in rows if words]
    place = f"{file}:{failure.number}: " if file else ""
    return "\n".join(map(printable, [place + failure.text, *details]))
