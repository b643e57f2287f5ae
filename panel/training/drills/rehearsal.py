"""Playing a drill on mock pins and a virtual clock, with nobody there."""

from __future__ import annotations

from contextlib import closing

from frozendict import frozendict

from logic.core.events import Act
from logic.procedure.statements import blanks_of
from logic.registers.actions import READ_BACK
from logic.registers.blanks import ABNORMALITY, TRAIN_NUMBER
from panel.runtime.panel import earliest
from panel.session.seats import Level
from panel.session.virtual_panel import VirtualPanel
from panel.training.drills.beat_player import PACE_MS, BeatPlayer
from panel.training.drills.director import DrillDirector
from panel.training.drills.model import Beats, Drill
from panel.training.grading.grade import Ending
from panel.training.grading.result import DrillResult


class Rehearsal:
    """A drill, with these beats in the trainee's place.

    This trainee knows the truth. At a level with empty blanks it fills in those that the beats
    leave out and reads each dispaccio back, unless the beats are to be played `as_written`.
    """

    def __init__(
        self,
        drill: Drill,
        beats: Beats = (),
        *,
        level: Level = Level.GUIDED,
        as_written: bool = False,
    ) -> None:
        level = Level(level)
        self._completes = level is not Level.GUIDED and not as_written
        self.panel = VirtualPanel(drill.rig, drill.seed, drill.other_posts, drill.post)
        self.director = DrillDirector(self.panel.session, drill, level=level)
        self.trainee = BeatPlayer(
            self.panel.session, beats, seat=drill.post, pace_ms=PACE_MS, complete=self._completed
        )
        self.panel.loop.direct = self._direct

    def _completed(self, act: Act) -> Act:
        if not self._completes:
            return act
        blanks = blanks_of(self.panel.rig.engine.actions[act.name])
        # A script may describe an abnormality in its own words, but this trainee has to name it.
        described = {
            blank.name
            for blank in blanks
            if blank.type is ABNORMALITY and blank.is_free_text(act.options.get(blank.name, ""))
        }
        kept = {name: words for name, words in act.options.items() if name not in described}
        filled = self.panel.loop.panel.filled_in(Act(act.name, frozendict(kept)))
        # A train that ran before the shift has no number that could be wrong.
        any_train = {blank.name: "1" for blank in blanks if blank.type is TRAIN_NUMBER}
        return Act(filled.name, frozendict({**any_train, **filled.options}))

    def _read_back(self) -> None:
        panel = self.panel.loop.panel
        for unread in panel.world.books.unread:
            panel.apply(
                Act(READ_BACK, frozendict(text=unread.words, post=unread.post)), unread.post
            )

    def _direct(self) -> int | None:
        if self._completes:
            self._read_back()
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
