"""A drill whose panel stops half way is taken up by another, and can still be passed."""

from contextlib import contextmanager

import pytest

from panel.pins.mock import MockPins
from panel.record.shift import open_shift
from panel.runtime.panel import earliest
from panel.runtime.scan_loop import ScanLoop
from panel.session.session import Session
from panel.training import course
from panel.training.drills.beat_player import PACE_MS, BeatPlayer
from panel.training.drills.reader import Playbook
from panel.training.drills.sitting import Sitting

SEED = 1


@contextmanager
def panel_for(data, name, interrupted=""):
    path = course.drills()[name]
    drill = Playbook(path).drill(SEED)
    with open_shift(data, drill.rig, seed=SEED, drill=name, interrupted=interrupted) as shift:
        loop = ScanLoop(drill.rig, MockPins(drill.rig), shift.world, drill.other_posts)
        shift.attach(loop)
        session = Session(loop, shift)
        finish = Sitting(path, SEED, outlasts_panel=True)(session, shift)
        director = loop.direct.__self__
        trainee = BeatPlayer(session, drill.answer, seat=drill.post, pace_ms=PACE_MS)

        def direct():
            wanted = director.direct()
            return earliest(wanted, trainee.advance()) if director.begun else wanted

        def run(until):
            now = 0
            while not (until() or director.result):
                now = max(now, earliest(session.wake(now), now + 1000))

        loop.direct = direct
        loop.panel.start()
        yield run, trainee, director
        finish()


def interrupted_result(data, name):
    with panel_for(data, name) as (run, trainee, first):
        half = len(first.drill.answer) // 2
        controls, values = first.drill.rig.engine.controls, first._panel.values

        def half_way():
            let_go = all(values[n] == c.rest for n, c in controls.items() if c.sprung)
            return first.begun and trainee.place[0] >= half and let_go and not trainee.working

        run(half_way)
        place, spent = trainee.place, first.progress["elapsed_ms"]
    with panel_for(data, name, "0001") as (run, trainee, second):
        assert second.progress["elapsed_ms"] == spent
        trainee.go_to(*place)
        run(lambda: False)
    return second.result


@pytest.mark.parametrize("spelling", ["deac/4", "deac/7", "deac/17", "deac/19", "pbi/4", "acei/3"])
def test_the_model_answer_passes_across_a_restart(tmp_path, spelling, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = interrupted_result(tmp_path, course.find_drill(spelling)[0])
    assert result.passed, result.verdict.en
    for command in ("debrief", "export"):
        assert cli(command, "--data", tmp_path)[0] == 0
