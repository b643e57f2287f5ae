"""The stages of a drill, a replay and a demo, and the seat that each link gets at them."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path

from banco.web.room import Room
from banco.web.stage import PanelStage, open_stage
from banco.web.training.bookmark import Attempt, Bookmark, following
from banco.web.training.outcome import Outcome, stored_outcome
from logic.core.interlock import Refusal
from logic.language.text import Text
from logic.registers.breaches import Breach
from panel.record.stored import StoredShift, read_shift
from panel.script.reply import Reply, reply_to
from panel.service.playback_on_rig import on_the_rig
from panel.session.link import Link
from panel.session.playback import Playback
from panel.session.replay import Replay
from panel.session.seats import INSTRUCTOR, OBSERVER, VIEWER
from panel.session.snapshot import Snapshot
from panel.training import course
from panel.training.demos.show import LONGEST_GAP_S, Show
from panel.training.drills.reader import Playbook
from panel.training.drills.sitting import Sitting, fitted, settings_for
from wiring.model import Rig

NOT_YOURS_TO_STEER = Text(
    "The instructor steers what is being shown.", "È l'istruttore a comandare ciò che si vede."
)


def joined(room: Room) -> bool:
    """Whether the panel is another program's, so that the server can neither stop nor light it."""
    return isinstance(room.desk, PanelStage) and room.desk.joined


def has_real_pins(room: Room) -> bool:
    return not joined(room) and (room.settings.backend or room.rig.backend) != "mock"


def wiring_for(room: Room, wanted: Rig) -> Rig | None:
    """The real rig with the layout that is wanted, or None if it must stay on the screen."""
    on_the_table = (
        has_real_pins(room) and wanted.installations.keys() <= room.rig.installations.keys()
    )
    return fitted(room.rig, [wanted]) if on_the_table else None


class DrillStage:
    """One link holds the trainee's post. The instructor's watches, unless it is that one."""

    name = "drill"

    def __init__(self, panel: PanelStage, attempt: Attempt, post: str) -> None:
        self.panel, self.rig, self.attempt, self._post = panel, panel.rig, attempt, post
        status = panel.hosted.link.snapshot().drill
        self.shift = status.shift if status else ""

    def sit(self, granted: str, changed: Callable[[], None]) -> AbstractContextManager[Link]:
        # Another link cannot keep its own post, which must go on playing itself.
        onlooker = INSTRUCTOR if granted == INSTRUCTOR else OBSERVER
        return self.panel.sit(self._post if granted == self.attempt.sitter else onlooker, changed)


@contextmanager
def open_drill(
    room: Room, attempt: Attempt, seed: int, hurry: int, interrupted: str = ""
) -> Iterator[DrillStage]:
    path = course.drills()[attempt.drill]
    drill = Playbook(path).drill(seed)
    wiring = wiring_for(room, drill.rig)
    usual = room.settings if wiring else replace(room.settings, backend="mock")
    settings = settings_for(drill, attempt.drill, attempt.trainee, usual)
    settings = replace(settings, interrupted=interrupted)
    sitting = Sitting(path, seed, attempt.level, hurry, outlasts_panel=True)
    with open_stage(wiring or drill.rig, settings, sitting) as panel:
        stage = DrillStage(panel, attempt, drill.post)
        Bookmark(stage="drill", name=stage.shift, hurry=hurry, attempt=attempt).keep(settings.data)
        yield stage


@dataclass
class _PlaybackSeat:
    playback: Playback
    steers: bool

    @property
    def rig(self) -> Rig:
        return self.playback.rig

    @property
    def seat(self) -> str:
        return self.playback.seat if self.steers else VIEWER

    def send(self, step: str) -> Future[Reply]:
        if self.steers:
            return self.playback.send(step)
        refused: Future[Reply] = Future()
        refused.set_result(reply_to(Refusal(NOT_YOURS_TO_STEER)))
        return refused

    def snapshot(self) -> Snapshot:
        return self.playback.snapshot()


class PlaybackStage:
    """Every link sees the same. The instructor steers, and so does a trainee at their own drill."""

    def __init__(self, playback: Playback, attempt: Attempt | None = None) -> None:
        self.rig, self.attempt, self._playback = playback.rig, attempt, playback

    def steers(self, granted: str) -> bool:
        return granted in (INSTRUCTOR, self.attempt and self.attempt.sitter)

    def sit(self, granted: str, _: Callable[[], None]) -> AbstractContextManager[Link]:
        return nullcontext(_PlaybackSeat(self._playback, self.steers(granted)))


class ReplayStage(PlaybackStage):
    name = "replay"

    def __init__(
        self, shift: StoredShift, attempt: Attempt | None, outcome: Outcome | None
    ) -> None:
        self.replay = Replay(shift, _while_watched())
        super().__init__(self.replay, attempt)
        self.shift, self.header, self.duration = shift.name, shift.header, shift.duration
        self.breaches, self.outcome = list(shift.only(Breach)), outcome

    def bookmark(self) -> Bookmark:
        return Bookmark(stage="replay", name=self.shift, ms=self.replay.time, attempt=self.attempt)


@contextmanager
def open_replay(room: Room, at: Bookmark) -> Iterator[ReplayStage]:
    """It opens paused. The replay of an attempt comes with that attempt's result."""
    with read_shift(room.settings.data, at.name) as shift:
        shift.verify()
        outcome = stored_outcome(shift) if at.attempt else None
        stage = ReplayStage(shift, at.attempt, outcome)
        stage.replay.send("speed 0")
        stage.replay.send(f"seek {min(at.ms, shift.duration)}ms")
        with _lit(room, stage.replay), following(stage.bookmark, room.settings.data):
            yield stage


class DemoStage(PlaybackStage):
    name = "demo"

    def __init__(self, installation: str, path: Path) -> None:
        self.installation, self.demo = installation, Playbook(path).demo()
        self.show = Show(self.demo.rig, [self.demo])
        super().__init__(self.show)

    def bookmark(self) -> Bookmark:
        place = self.show.place
        return Bookmark(stage="demo", name=self.installation, scene=place.scene, ms=place.ms)


@contextmanager
def open_demo(room: Room, at: Bookmark, *, paused: bool = False) -> Iterator[DemoStage]:
    stage = DemoStage(at.name, course.demo_named(at.name))
    with closing(stage.show):
        stage.show.send(f"speed {int(not paused)}")
        stage.show.go_to(at.scene, at.ms)
        with _lit(room, stage.show), following(stage.bookmark, room.settings.data):
            yield stage


def _lit(room: Room, playback: Playback) -> AbstractContextManager[None]:
    if wiring := wiring_for(room, playback.rig):
        return on_the_rig(playback, wiring, room.settings.backend, room.settings.data)
    return nullcontext()


def _while_watched() -> Callable[[], float]:
    """A clock that stands still while nobody reads it, as while the only tablet sleeps."""
    shown, read = 0.0, time.monotonic()

    def clock() -> float:
        nonlocal shown, read
        before, read = read, time.monotonic()
        shown += min(read - before, LONGEST_GAP_S)
        return shown

    return clock
