"""Drills that are chosen, started and ended on a running panel, as a rig's buttons do it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from logic.core.interlock import Refusal
from logic.language.errors import InputError
from logic.language.text import Text
from panel.runtime.log import Kind
from panel.script.parser import Parser
from panel.script.reply import Reply, reply_to, unusable
from panel.script.steps import NEXT, DrillOrder
from panel.session.seats import Level
from panel.session.session import Session
from panel.training import course
from wiring.checks import Finding
from wiring.model import Rig

if TYPE_CHECKING:  # the rest of training is loaded only when a drill is asked for
    from panel.training.drills.director import DrillDirector
    from panel.training.drills.model import Drill

CHOSEN = Text("Drill {number} is chosen: {title}", "Scelta l'esercitazione {number}: {title}")
UNDER_WAY = Refusal(
    Text("A drill is under way: end it first", "Concludi prima l'esercitazione in corso")
)
NONE_TO_END = Refusal(
    Text("There is no drill to end", "Non c'è alcuna esercitazione da concludere")
)
NONE_FITS = Text(
    "no drill of the course is written for this rig's options",
    "nessuna esercitazione del corso è scritta per le opzioni di questo banco",
)
NOT_IN_THE_FILE = Text(
    "a drill's file is started from here only if a button of the rig names it",
    "il file di un'esercitazione si avvia da qui solo se lo indica un pulsante del banco",
)
NO_INSTALLATION = Text(
    "{drill} needs [{name}], which this rig has not; choose another drill",
    "{drill} richiede [{name}], che questo banco non ha; scegli un'altra esercitazione",
)
OTHER_OPTION = Text(
    "{drill} is written for {option}={value}, which this rig has not; sit it with `banco drill`",
    "{drill} è scritta per {option}={value}, che questo banco non ha; svolgila con `banco drill`",
)


def offer_drills(session: Session, *_: object) -> TableDrills:
    """Prepares a panel that was not opened for a drill."""
    session.drills = drills = TableDrills(session)
    return drills


class TableDrills:
    """Each drill has a new shift, whose seed follows from that of the shift before."""

    def __init__(self, session: Session) -> None:
        self._session, self._rig = session, session.rig
        self._chosen, self._level = "", Level.GUIDED
        self._director: DrillDirector | None = None

    def take(self, order: DrillOrder) -> Reply:
        if order.verb == "end":
            return self._end()
        if self._session.terms:
            return reply_to(UNDER_WAY)
        try:
            name = (
                self._next() if order.name == NEXT else order.name or self._chosen or self._next()
            )
            title, drill = _read(self._rig, name, self._session.next_seed)
        except InputError as error:
            return unusable(error)
        self._chosen = name
        self._level = Level(order.level) if order.level else self._level
        return self._start(title, drill) if order.verb == "start" else self._announce(title, drill)

    def __call__(self) -> dict[str, Any] | None:
        """Grade the drill that is under way, as its shift ends."""
        director, self._director = self._director, None
        return director.conclude().as_data() if director else None

    def _end(self) -> Reply:
        """The first press grades the drill, and the second gives the desk back."""
        if not self._director:
            return reply_to(NONE_TO_END)
        if self._director.result:
            self._session.begin_again()
        else:
            self._director.conclude()
        return Reply()

    def _next(self) -> str:
        names = [n for n in course.drills() if n.partition("/")[0] in self._rig.installations]
        chosen = [n for n in names if self._chosen and course.answers_to(n, self._chosen)]
        after = names.index(chosen[0]) + 1 if chosen else 0
        for name in (*names[after:], *names[:after]):
            with suppress(InputError):
                return _read(self._rig, name, self._session.next_seed)[0]
        raise InputError(NONE_FITS)

    def _announce(self, name: str, drill: Drill) -> Reply:
        number = course.number_of(name) if "/" in name else name
        said, loop = CHOSEN.fill(number=number, title=drill.title), self._session.loop
        loop.log.add(loop.panel.time, Kind.NOTICE, said)
        self._session.signs.count_out(int(number.partition("/")[2] or 1))
        return Reply(text=said, notices=said)

    def _start(self, name: str, drill: Drill) -> Reply:
        from panel.training.drills.sitting import direct

        self._session.begin_again(name, drill.other_posts)
        self._director = direct(self._session, drill, self._level)
        self._director.alone = True
        return Reply(text=drill.briefing, notices=drill.briefing)


def drill_mistakes(rig: Rig) -> Iterator[Finding]:
    """The drills that the rig file names, and that could not be started."""
    for order, line in _orders(rig):
        try:
            if order.name not in ("", NEXT):
                _read(rig, order.name, 0)
        except InputError as error:
            mistake = error.mistakes[0]
            yield line, Text(mistake.say("en"), mistake.say("it"))


def _orders(rig: Rig) -> Iterator[tuple[DrillOrder, int]]:
    for text, line in rig.steps:
        with suppress(InputError):
            if isinstance(step := Parser(rig).parse_line(text), DrillOrder):
                yield step, line


def _read(rig: Rig, spelling: str, seed: int) -> tuple[str, Drill]:
    """The drill and its name, if this rig has the layout that it was written for."""
    from panel.training.drills.reader import Playbook

    name, path = course.find_drill(spelling)
    if name not in course.drills():
        if spelling not in (order.name for order, _ in _orders(rig)):
            raise InputError(NOT_IN_THE_FILE)
        path = Path(rig.source.file).parent / spelling
    drill = Playbook(path).drill(seed)
    for owner, wanted in drill.rig.installations.items():
        if owner not in rig.installations:
            raise InputError(NO_INSTALLATION.fill(drill=name, name=owner))
        for option, value in sorted(wanted.items() - rig.installations[owner].items()):
            raise InputError(OTHER_OPTION.fill(drill=name, option=option, value=value))
    return name, drill
