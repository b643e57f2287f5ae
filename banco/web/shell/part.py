"""The shell's setup, and the messages that work the desk."""

from __future__ import annotations

from dataclasses import dataclass

from banco.web.parts import EVERYONE, Message, Part, Role
from banco.web.shell.words import WORDS, seat_title
from banco.web.visitor import Visitor
from logic.language.text import Language, Text
from panel.record.shift import title_of
from panel.runtime.step_record import INSTRUCTOR
from panel.script.completions import usual_steps
from panel.script.reply import Reply, Status
from wiring.model import Rig

_UNMET = Text(
    "Expected {expected}, found {found}. {why}", "Atteso {expected}, trovato {found}. {why}"
)


def _setup(visitor: Visitor) -> dict[str, object]:
    rig, seat = visitor.link.rig, visitor.link.seat
    return {
        "language": visitor.language,
        "stage": visitor.stage.name,
        "granted": visitor.granted,
        "seat": seat,
        "role": Role.of(seat),
        "seatTitle": seat_title(rig, seat),
        "rigTitle": title_of(rig),
        "installations": {name: one.title for name, one in rig.engine.installations.items()},
        "steps": _usual_steps(rig, seat),
    }


def _usual_steps(rig: Rig, seat: str) -> list[str]:
    """What the command line offers as it is typed in."""
    if Role.of(seat) not in (Role.INSTRUCTOR, Role.POST):
        return []
    faults = ("fault ", "repair ", "arm ")
    return [s for s in usual_steps(rig.engine) if seat == INSTRUCTOR or not s.startswith(faults)]


@dataclass(frozen=True)
class _Reply:
    accepted: bool
    status: Status
    text: Text

    @classmethod
    def of(cls, reply: Reply) -> _Reply:
        text = reply.text
        if reply.status is Status.UNMET:
            text = _UNMET.fill(expected=reply.expected, found=reply.found, why=text)
        return cls(reply.status is Status.DONE, reply.status, text)


async def _step(visitor: Visitor, step: str) -> _Reply:
    return _Reply.of(await visitor.send(step))


async def _hold(visitor: Visitor, control: str) -> _Reply:
    return _Reply.of(await visitor.hold(control))


async def _let_go(visitor: Visitor, control: str) -> _Reply:
    return _Reply.of(await visitor.let_go(control))


async def _language(visitor: Visitor, language: Language) -> None:
    visitor.language = language
    visitor.refresh()


PART = Part(
    words=WORDS,
    scripts=("shell/corner.js", "shell/lines.js", "shell/log.js"),
    styles=("base.css", "shell.css", "shell/lines.css"),
    setup=_setup,
    messages=(
        # The session decides which steps each seat may take.
        Message("step", EVERYONE, _step),
        Message("hold", EVERYONE, _hold),
        Message("let-go", EVERYONE, _let_go),
        Message("language", EVERYONE, _language),
    ),
)
