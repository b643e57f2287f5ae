"""Playing a drill on mock pins and a virtual clock, with nobody there."""

from __future__ import annotations

from contextlib import closing

from panel.runtime.panel import earliest
from panel.session.virtual_panel import VirtualPanel
from panel.training.drills.beat_player import PACE_MS, BeatPlayer
from panel.training.drills.director import DrillDirector
from panel.training.drills.model import Beats, Drill
from panel.training.grading.grade import Ending
from panel.training.grading.result import DrillResult


class Rehearsal:
    """A drill, with these beats in the trainee's place."""

    def __init__(self, drill: Drill, beats: Beats = (), *, exam: bool = False) -> None:
        self.panel = VirtualPanel(drill.rig, drill.seed, drill.other_posts, drill.post)
        self.director = DrillDirector(self.panel.session, drill, exam=exam)
        self.trainee = BeatPlayer(self.panel.session, beats, seat=drill.post, pace_ms=PACE_MS)
        self.panel.loop.direct = self._direct

    def _direct(self) -> int | None:
        wanted = self.director.direct()
        if not self.director.begun:
            return wanted
        playing = not self.trainee.over
        wanted = earliest(wanted, self.trainee.advance())
        return self.panel.loop.panel.now if playing and self.trainee.over else wanted

    def play(self, *, then_leave: bool = False) -> DrillResult:
        """To the drill's end; or, with `then_leave`, to the trainee's last step."""
        director = self.director
        with closing(self.panel):
            self.panel.advance(
                2 * director.drill.limit_ms,
                until=lambda: bool(director.result) or (then_leave and self.trainee.over),
            )
            return director.conclude(Ending.LEFT)
