"""A trainee's sitting of a drill on a live panel, and the wiring that it runs on."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from logic.core.events import Move
from logic.language.errors import InputError
from logic.language.options import Option
from logic.language.text import Text
from panel.record.shift import Shift
from panel.script.files import built_in_rigs
from panel.service.assembly import PanelSettings
from panel.session.seats import Level
from panel.session.session import Session
from panel.training.drills.director import DrillDirector
from panel.training.drills.model import Drill
from panel.training.drills.reader import Playbook
from wiring.model import Rig
from wiring.reader import read_rig

FORGOTTEN_MS = 5000  # the most of a trainee's time that a killed panel gives back
TRAINEE = Option("--trainee", Text("the trainee's name", "il nome dell'allievo"), longest=80)
SEED = Option(
    "--seed",
    Text("repeat one run's trains and faults", "ripete i treni e i guasti di una prova"),
    within=range(10**9),
)
SPEED = Option(
    "--speed",
    Text("run the waits this many times faster", "accelera le attese di tante volte"),
    within=range(1, 61),
)
WHICH_WIRING = Text(
    "real pins are driven as you have wired them: name your rig with --rig, such as --rig desk",
    "i pin reali si pilotano come li hai cablati: indica il banco con --rig, ad esempio --rig desk",
)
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
    outlasts_panel: bool = False  # only `drill end` leaves it, and a new panel can take it up

    def __call__(self, session: Session, shift: Shift) -> Callable[[], dict[str, Any] | None]:
        director = direct(session, Playbook(self.path).drill(self.seed), self.level, self.hurry)
        if not self.outlasts_panel:
            return lambda: director.conclude().as_data()
        if shift.resumed:
            director.take_up(shift.so_far())
        session.end_drill, keeper = director.conclude, _ProgressKeeper(director, shift)
        session.loop.watchers.append(keeper.watch)
        return keeper.finish


class _ProgressKeeper:
    def __init__(self, director: DrillDirector, shift: Shift) -> None:
        self._director, self._shift = director, shift
        self._kept: object = None

    def watch(self) -> None:
        progress = self._director.progress
        coarse = progress | {"elapsed_ms": progress["elapsed_ms"] // FORGOTTEN_MS}
        if coarse != self._kept and not self._director.result:
            self._kept = coarse
            self._shift.keep_progress(progress)

    def finish(self) -> dict[str, Any] | None:
        self._kept = None
        self.watch()
        return result.as_data() if (result := self._director.result) else None


def direct(session: Session, drill: Drill, level: Level, hurry: int = 1) -> DrillDirector:
    """Start the drill in a shift that has just begun, and have its result stored there."""
    loop, engine, shift = session.loop, session.rig.engine, session.shift
    # The other posts play themselves, so they do without the handles that they cannot move.
    moves = (Move(name, "") for name in engine.items)
    theirs = (move for move in moves if engine.post_of(move) != drill.post)
    loop.panel.ignore_contacts({m.name for m in theirs if not loop.actuator.can_reach(m)})
    director = DrillDirector(session, drill, level=level, hurry=hurry)
    if shift:
        director.on_result = lambda result: shift.conclude(result.as_data())
    return director


def any_seed() -> int:
    return secrets.randbelow(10**6)


def settings_for(drill: Drill, name: str, trainee: str, usual: PanelSettings) -> PanelSettings:
    """How the panel opens for this drill, and what its shift is stored under."""
    automatic = tuple(drill.other_posts)
    return replace(usual, automatic=automatic, seed=drill.seed, trainee=trainee, drill=name)


def rig_for(drill: Drill, wiring: Rig | None, backend: str | None) -> Rig:
    """The user's own wiring if there is one, or else the rig that the drill was written for."""
    if wiring:
        return fitted(wiring, [drill.rig])
    # A pin that drives a lamp on the built-in rig could be shorted to ground on the user's own.
    if backend not in (None, "mock") and drill.rig.source.file in built_in_rigs():
        raise InputError(WHICH_WIRING)
    return drill.rig


def fitted(wiring: Rig, written_for: Iterable[Rig]) -> Rig:
    """A builder's pins, with the layout that these drills or demos were written for."""
    options, stations = dict(wiring.source.options), dict(wiring.source.stations)
    written_for = list(written_for)
    stations |= {name: text for rig in written_for for name, text in rig.source.stations.items()}
    for name, wanted in (pair for rig in written_for for pair in rig.installations.items()):
        if name not in wiring.installations:
            raise InputError(NOT_HERE.fill(rig=wiring.source.file, name=name))
        differing = wanted.items() - wiring.installations[name].items()
        options |= {f"{name}.{option}": value for option, value in differing}
    return read_rig(wiring.source.model_copy(update={"options": options, "stations": stations}))
