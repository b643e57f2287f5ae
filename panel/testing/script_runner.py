"""Playing a script file, or checking a drill, on mock pins and a virtual clock."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Language, Text, printable
from panel.script.files import read_text
from panel.script.script_file import Failure, Script, parse_script, play, significant
from panel.session.virtual_panel import VirtualPanel
from panel.training.check import check
from panel.training.drills.reader import Playbook, is_staged

NOT_A_SCRIPT = Text(
    "a .toml file is a rig, not a script; try it with `banco check`",
    "un file .toml descrive un banco, non è uno script; verificalo con `banco check`",
)


def run_script(script: Script) -> Failure | None:
    with closing(VirtualPanel(script.rig, script.seed)) as panel:
        return play(script.lines, lambda line: panel.perform(line.step))


def run_file(path: Path) -> tuple[Failure | None, int]:
    """Play a script, or check a drill or a demo. Also tells how many steps it has."""
    text = read_text(path)
    if path.suffix.lower() == ".toml":
        raise InputError(Mistake(NOT_A_SCRIPT, str(path)))
    if is_staged(text):
        return check(Playbook(path)), len(list(significant(text))) - 1
    script = parse_script(text, str(path), path.parent)
    return run_script(script), len(script.lines)


def describe_failure(file: str, failure: Failure, language: Language) -> str:
    reply = failure.reply
    rows = (
        (Text("expected:", "atteso:"), reply.expected),
        (Text("found:", "trovato:"), reply.found),
        (Text("why:", "motivo:"), reply.text.say(language)),
    )
    details = [f"  {label.say(language):<9} {words}" for label, words in rows if words]
    return "\n".join(map(printable, [f"{file}:{failure.number}: {failure.text}", *details]))
