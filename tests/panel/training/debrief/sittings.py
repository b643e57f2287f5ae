"""Drills sat on a virtual clock, and stored as `banco drill` stores them."""

from contextlib import contextmanager

from panel.session.seats import Level
from panel.training import course
from panel.training.drills.beat_player import PACE_MS, BeatPlayer
from panel.training.drills.reader import Playbook
from panel.training.drills.sitting import Sitting
from tests.panel.record.shifts import LOST_AXLE, running

# 26/2000, art. 3.5 b: with no white lamp the tail is checked before T1. Here it is not.
NO_TAIL_CHECK = f"""{LOST_AXLE}\
    unseal b.t1
    press b.t1
"""


@contextmanager
def sitting(data, spelling, trainee="", seed=0, level=Level.GUIDED):
    """Yields the panel and the drill, which is graded on leaving if it has not ended."""
    name, path = course.find_drill(str(spelling))
    drill = Playbook(path).drill(seed)
    with running(data, drill.rig, drill.other_posts, seed=seed, trainee=trainee, drill=name) as at:
        at.session.shift = at.shift
        finish = Sitting(path, seed, level)(at.session, at.shift)
        at.director = at.loop.direct.__self__
        at.advance(60_000, until=lambda: at.director.begun)
        yield at, drill
        finish()


def play(panel, drill, beats):
    truthful = panel.loop.panel.filled_in
    player = BeatPlayer(panel.session, beats, seat=drill.post, pace_ms=PACE_MS, complete=truthful)
    for _ in range(drill.limit_ms // 100):
        player.advance()
        panel.advance(100)
        if player.over:
            return
    raise AssertionError(f"held up at {player.beat}")


def sit(data, spelling, trainee="", mistake=None, **how):
    """With the model answer, or the typical mistake that breaks this rule."""
    with sitting(data, spelling, trainee, **how) as (panel, drill):
        mistakes = {mistake.rule: mistake.beats for mistake in drill.mistakes}
        play(panel, drill, mistakes[mistake] if mistake else drill.answer)
        panel.advance(0 if mistake else drill.limit_ms, until=lambda: panel.director.result)
