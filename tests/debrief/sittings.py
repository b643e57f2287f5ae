"""Drills sat on a virtual clock, and stored as `banco drill` stores them."""

from contextlib import contextmanager

from panel.drills import course
from panel.drills.reader import Playbook
from panel.drills.sitting import Sitting
from panel.drills.track import PACE_MS, Track
from tests.record.shifts import LOST_AXLE, running

# 26/2000, art. 3.5 b: with no white lamp the tail is checked before T1. Here it is not.
NO_TAIL_CHECK = f"""{LOST_AXLE}\
    unseal b.t1
    press b.t1
"""


@contextmanager
def sitting(data, spelling, trainee="", seed=0, exam=False):
    """Yields the panel and the drill, which is graded on leaving if it has not ended."""
    name, path = course.find_drill(str(spelling))
    drill = Playbook(path).drill(seed)
    with running(data, drill.rig, drill.other_posts, seed=seed, trainee=trainee, drill=name) as at:
        finish = Sitting(path, seed, exam)(at.loop, at.shift)
        at.advance(60_000, until=lambda: at.loop.director.begun)
        yield at, drill
        finish()


def play(panel, drill, beats):
    track = Track(panel.loop, beats, seat=drill.post, pace_ms=PACE_MS)
    for _ in range(drill.limit_ms // 100):
        track.advance()
        panel.advance(100)
        if track.over:
            return
    raise AssertionError(f"held up at {track.beat}")


def sit(data, spelling, trainee="", mistake=None, **how):
    """With the model answer, or the typical mistake that breaks this rule."""
    with sitting(data, spelling, trainee, **how) as (panel, drill):
        slips = {slip.rule: slip.beats for slip in drill.slips}
        play(panel, drill, slips[mistake] if mistake else drill.answer)
        panel.advance(0 if mistake else drill.limit_ms, until=lambda: panel.loop.director.result)
