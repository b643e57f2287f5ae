"""One scene of a demo, on mock pins and a virtual clock of its own."""

from __future__ import annotations

from dataclasses import replace

from logic.core.events import Turn
from logic.language.text import Text, joined
from panel.runtime.automatic_posts import usually_automatic
from panel.runtime.log import Kind
from panel.runtime.step_record import StepRecord
from panel.script.script_file import Failure
from panel.session.snapshot import Snapshot
from panel.session.virtual_panel import VirtualPanel
from panel.training.drills.beat_player import PACE_MS, BeatPlayer
from panel.training.drills.model import DemoScene
from wiring.model import Rig

LONGEST_SCENE_MS = 3_600_000
SHORTEST_READING_MS = 3000
READING_MS_A_LETTER = 55


class Stage:
    def __init__(self, rig: Rig, scene: DemoScene, installation: str = "") -> None:
        self.panel, self._scene = VirtualPanel(rig), scene
        self.stops = [0]  # the times at which there was something new to see or read
        self.caption: Text | None = None
        self.captions_said = 0
        loop = self.panel.loop
        self._player = BeatPlayer(self.panel.session, scene.beats, pace_ms=PACE_MS, say=self._say)
        loop.direct, self.panel.session.annotate = self._player.advance, self._annotate
        loop.panel.listeners.append(self._hear)
        loop.log.add(0, Kind.NOTICE, scene.title, installation)
        self.panel.advance(0)

    @property
    def now(self) -> int:
        return self.panel.loop.panel.now

    @property
    def over(self) -> bool:
        return self._player.over or self.now >= LONGEST_SCENE_MS

    def _annotate(self, snapshot: Snapshot) -> Snapshot:
        caption = joined(filter(None, [self._scene.title, self.caption]), ". ")
        return replace(snapshot, caption=caption, hints=())

    def run(self, ms: int = LONGEST_SCENE_MS) -> int:
        """Play for this long. Returns the time left over if the scene ends sooner."""
        end = self.now + ms
        self.panel.advance(ms, until=lambda: self.over)
        return end - self.now

    def step(self) -> None:
        """Play on to the next stop, or to the end of the scene."""
        start = self.now
        self.panel.advance(LONGEST_SCENE_MS, until=lambda: self.over or self.stops[-1] > start)
        self.panel.advance(0)

    def give_up(self) -> None:
        """Leave the desk, as it stands, to be worked by hand like a free desk."""
        self.panel.advance(LONGEST_SCENE_MS, until=lambda: not self._player.working)
        self.panel.loop.direct, self.panel.session.annotate = None, lambda snapshot: snapshot
        for post in usually_automatic(self.panel.rig):
            self.panel.loop.automatic.automate(post, on=True)

    def failure(self) -> Failure | None:
        return next(iter(self._player.failures), None) or self._player.held_up()

    def _say(self, text: Text) -> int:
        self.caption = text
        self.captions_said += 1
        self.stops.append(self.now)
        return max(SHORTEST_READING_MS, READING_MS_A_LETTER * max(map(len, text)))

    def _hear(self, record: StepRecord) -> None:
        if record.changes or not isinstance(record.event, Turn | None):
            self.stops.append(self.now)
