"""Who may start, end and see what. The table is in docs/trainee/training.md."""

from __future__ import annotations

from banco.web.parts import Role
from banco.web.room import Room
from banco.web.stage import PanelStage
from banco.web.training.bookmark import Attempt
from banco.web.training.stages import DemoStage, DrillStage, PlaybackStage, ReplayStage
from banco.web.visitor import Caller
from logic.language.errors import InputError
from logic.language.text import Text
from panel.session.seats import INSTRUCTOR

UNDER_WAY = Text(
    "A drill is under way, and must end first.",
    "È in corso un'esercitazione, che deve prima concludersi.",
)
TRAINEES = frozenset({Role.POST, Role.MAINTAINER})  # the links that may sit a drill
NOT_YOURS = Text("That is for the instructor.", "Questo spetta all'istruttore.")


def drill_under_way(room: Room) -> bool:
    """Whether it is ours, or one that a terminal began on the panel that we have joined."""
    panel = room.stage.panel if isinstance(room.stage, DrillStage) else room.desk
    status = panel.hosted.link.snapshot().drill if isinstance(panel, PanelStage) else None
    return status is not None and not status.graded


def attempt_on(room: Room) -> Attempt | None:
    """The attempt that is being sat, or looked back on."""
    return room.stage.attempt if isinstance(room.stage, DrillStage | PlaybackStage) else None


def is_sitter(caller: Caller) -> bool:
    attempt = attempt_on(caller.room)
    return attempt is not None and attempt.sitter == caller.granted


def in_charge(caller: Caller) -> bool:
    """Whether this link may end what is on the stage."""
    return caller.granted == INSTRUCTOR or is_sitter(caller)


def may_start_drill(caller: Caller) -> bool:
    """A trainee starts from the free desk or from their own result, and interrupts nobody."""
    return in_charge(caller) or caller.room.stage is caller.room.desk


def require(allowed: bool) -> None:
    if not allowed:
        raise InputError(NOT_YOURS)


def require_no_drill(room: Room) -> None:
    if drill_under_way(room):
        raise InputError(UNDER_WAY)


def require_unbound(caller: Caller) -> None:
    """During a drill, only an instructor who is not sitting it may read anything else."""
    if caller.granted != INSTRUCTOR or is_sitter(caller):
        require_no_drill(caller.room)


def require_debrief(caller: Caller, shift: str) -> None:
    """The instructor reads any shift's debrief, and a trainee that of the drill just sat."""
    require_unbound(caller)
    stage = caller.room.stage
    on_stage = isinstance(stage, DrillStage | ReplayStage) and stage.shift == shift
    require(caller.granted == INSTRUCTOR or (on_stage and is_sitter(caller)))


def require_handout(caller: Caller) -> None:
    """The handout names each fault's remedy, so the class gets it only beside the demo."""
    require_unbound(caller)
    require(caller.granted == INSTRUCTOR or isinstance(caller.room.stage, DemoStage))
