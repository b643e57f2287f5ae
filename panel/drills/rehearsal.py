"""Playing a drill or a scene on mock pins and a virtual clock, with nobody there."""

from __future__ import annotations

from dataclasses import replace

from logic.text import Text, joined
from panel.drills.director import DrillDirector
from panel.drills.model import Beats, Drill, Flaw, Scene
from panel.drills.result import Ending, Result
from panel.drills.track import PACE_MS, Track
from panel.scan import earliest
from panel.snapshot import Snapshot
from panel.virtual import VirtualPanel
from wiring.model import Rig

LONGEST_SCENE_MS = 3_600_000
SHORTEST_READING_MS = 3000
READING_MS_A_LETTER = 55


class Rehearsal:
    """A drill, with these beats in the trainee's place."""

    def __init__(self, drill: Drill, beats: Beats = (), *, exam: bool = False) -> None:
        self.panel = VirtualPanel(drill.rig, drill.seed, drill.other_posts, drill.post)
        self.director = DrillDirector(self.panel.loop, drill, exam=exam)
        self.trainee = Track(self.panel.loop, beats, seat=drill.post, pace_ms=PACE_MS)
        self.panel.loop.director = self

    def direct(self) -> int | None:
        wanted = self.director.direct()
        if not self.director.begun:
            return wanted
        playing = not self.trainee.over
        wanted = earliest(wanted, self.trainee.advance())
        return self.panel.loop.panel.now if playing and self.trainee.over else wanted

    def dress(self, snapshot: Snapshot, seat: str) -> Snapshot:
        return self.director.dress(snapshot, seat)

    def play(self, *, then_leave: bool = False) -> Result:
        """To the drill's end; or, with `then_leave`, to the trainee's last step."""
        director = self.director
        try:
            self.panel.advance(
                2 * director.drill.limit_ms,
                until=lambda: bool(director.result) or (then_leave and self.trainee.over),
            )
            return director.conclude(Ending.LEFT)
        finally:
            self.panel.close()


class Stage:
    """A scene, on a panel of its own."""

    def __init__(self, rig: Rig, scene: Scene) -> None:
        self.panel, self.scene = VirtualPanel(rig), scene
        self.caption = scene.title
        self.caption_times: list[int] = []
        self.track = Track(self.panel.loop, scene.beats, pace_ms=PACE_MS, say=self._say)
        self.panel.loop.director = self

    @property
    def now(self) -> int:
        return self.panel.loop.panel.now

    def direct(self) -> int | None:
        return self.track.advance()

    def dress(self, snapshot: Snapshot, seat: str) -> Snapshot:
        words = [self.scene.title, self.caption] if self.caption_times else [self.caption]
        return replace(snapshot, caption=joined(words, ". "), hints=())

    def play(self) -> Flaw | None:
        self.panel.advance(LONGEST_SCENE_MS, until=lambda: self.track.over)
        return next(iter(self.track.flaws), None) or self.track.held_up()

    def _say(self, text: Text) -> int:
        self.caption = text
        self.caption_times.append(self.now)
        return max(SHORTEST_READING_MS, READING_MS_A_LETTER * max(map(len, text)))
