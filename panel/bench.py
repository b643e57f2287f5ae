"""A rig on mock pins and a virtual clock, for tests written in Python."""

from __future__ import annotations

from os import PathLike, fspath
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Language, Text, printable
from panel.drills.check import check
from panel.drills.model import Flaw
from panel.drills.reader import Playbook, is_staged
from panel.expectations import reading
from panel.files import load_rig, read_text
from panel.script.parser import Parser
from panel.script.script import Failure, Script, parse_lines, parse_script, play, significant
from panel.virtual import VirtualPanel

NOT_A_SCRIPT = Text(
    "a .toml file is a rig, not a script; try it with `banco check`",
    "un file .toml descrive un banco, non è uno script; verificalo con `banco check`",
)


class Bench:
    """`Bench("deac", track="single")`. An underscore in an option stands for its hyphen."""

    def __init__(self, rig: str | PathLike[str] = "desk", **options: str | int) -> None:
        given = {name.replace("_", "-"): str(value) for name, value in options.items()}
        self._panel = VirtualPanel(load_rig(fspath(rig), given))

    def play(self, steps: str) -> None:
        """Play steps, one a line. Raises AssertionError on a failure, InputError on a mistake."""
        __tracebackhide__ = True
        lines = parse_lines(significant(steps), self._panel.rig, "<steps>")
        if failure := play(lines, lambda line: self._panel.perform(line.step)):
            raise AssertionError(describe_failure("<steps>", failure, "en"))

    def __getitem__(self, name: str) -> str:
        """What a lamp, a signal, a control or `NAME.seal` reads."""
        return reading(self._panel.loop.panel, Parser(self._panel.rig).readable(name)[0])

    def close(self) -> None:
        self._panel.close()

    def __enter__(self) -> Bench:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def run_script(script: Script) -> Failure | None:
    panel = VirtualPanel(script.rig, script.seed)
    try:
        return play(script.lines, lambda line: panel.perform(line.step))
    finally:
        panel.close()


def run_file(path: Path) -> tuple[Failure | Flaw | None, int]:
    """Play a script, or check a drill or a demo. Also tells how many steps it has."""
    text = read_text(path)
    if path.suffix.lower() == ".toml":
        raise InputError(Mistake(NOT_A_SCRIPT, str(path)))
    if is_staged(text):
        return check(Playbook(path)), len(list(significant(text))) - 1
    script = parse_script(text, str(path), path.parent)
    return run_script(script), len(script.lines)


def describe_failure(file: str, failure: Failure | Flaw, language: Language) -> str:
    reply = failure.reply
    rows = (
        (Text("expected:", "atteso:"), reply.expected),
        (Text("found:", "trovato:"), reply.found),
        (Text("why:", "motivo:"), reply.text.say(language)),
    )
    details = [f"  {label.say(language):<9} {words}" for label, words in rows if words]
    return "\n".join(
        map(printable, [f"{file}:{failure.line.number}: {failure.line.text}", *details])
    )
