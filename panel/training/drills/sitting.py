"""A trainee's sitting of a drill on a live panel, and the wiring that it runs on."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from logic.core.events import Move
from logic.language.errors import InputError
from logic.language.text import Text
from panel.record.shift import Shift
from panel.session.seats import Level
from panel.session.session import Session
from panel.training.drills.director import DrillDirector
from panel.training.drills.reader import Playbook
from wiring.model import Rig
from wiring.reader import read_rig

NOT_HERE = Text(
    "the rig {rig} has no {name}; name a rig that has, or add [{name}] to its file",
    "il banco {rig} non ha {name}; indicane uno che lo abbia, o aggiungi [{name}] al suo file",
)


@dataclass(frozen=True)
class Sitting:
    """Starts a drill as a panel opens. It is plain data, so that it can go to another process."""

    path: Path
    seed: int
    level: Level = Level.GUIDED
    hurry: int = 1

    def __call__(self, session: Session, shift: Shift) -> Callable[[], dict[str, Any]]:
        drill, loop = Playbook(self.path).drill(self.seed), session.loop
        # The other posts play themselves, so they do without the handles that they cannot move.
        moves = (Move(name, "") for name in session.rig.engine.items)
        theirs = (move for move in moves if session.rig.engine.post_of(move) != drill.post)
        loop.panel.ignore_contacts({m.name for m in theirs if not loop.actuator.can_reach(m)})
        director = DrillDirector(session, drill, level=self.level, hurry=self.hurry)
        director.on_result = lambda result: shift.conclude(result.as_data())
        return lambda: director.conclude().as_data()


def fitted(wiring: Rig, written_for: Iterable[Rig]) -> Rig:
    """A builder's pins, with the layout that these drills or demos were written for."""
    options = dict(wiring.source.options)
    for name, wanted in (pair for rig in written_for for pair in rig.installations.items()):
        if name not in wiring.installations:
            raise InputError(NOT_HERE.fill(rig=wiring.source.file, name=name))
        differing = wanted.items() - wiring.installations[name].items()
        options |= {f"{name}.{option}": value for option, value in differing}
    return read_rig(wiring.source.model_copy(update={"options": options}))
