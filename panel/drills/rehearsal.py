"""Playing a drill on mock pins and a virtual clock, with nobody there."""

from __future__ import annotations

from panel.drills.director import DrillDirector
from panel.drills.grade import Ending
from panel.drills.model import Beats, Drill
from panel.drills.result import Result
from panel.drills.track import PACE_MS, Track
from panel.scan import earliest
from panel.snapshot import Snapshot
from panel.virtual import VirtualPanel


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
