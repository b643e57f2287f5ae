"""A stored shift shows a signal as the rig showed it while a contact was in doubt."""

from panel.record.stored import read_shift
from panel.session.replay import Replay
from panel.training.debrief.timeline import timeline_of
from tests.panel.record.shifts import running

STARTER = "deac.a.starter-signal"


def test_a_signal_held_at_stop_is_at_stop_in_the_log_the_replay_and_the_debrief(tmp_path, cli):
    with running(tmp_path) as panel:
        panel.play("set a.mr request\nset b.mc consent\nset a.starter clear\nwait 10s")
        panel.play("pin 23 high\nwait 10s")
        assert panel.snapshot().log[-1].text.en.endswith("stop")
        panel.play("pin 23 low\nwait 10s")
    with read_shift(tmp_path) as shift:
        replay, seen = Replay(shift), []
        for where in ("5s", "15s", "25s", "15s"):
            replay.send(f"seek {where}").result()
            seen.append(replay.values()[STARTER])
        assert seen == ["clear", "stop", "clear", "stop"]
        charted = [s.changes[STARTER] for s in timeline_of(shift, set()) if STARTER in s.changes]
        assert charted == ["stop", "clear", "stop", "clear"]
    assert cli("debrief", "--data", tmp_path, "--out", page := tmp_path / "debrief.html")[0] == 0
    assert "A contact cannot be read" in page.read_text()
    assert cli("replay", "--script", tmp_path / "again.banco", "--data", tmp_path)[0] == 0
    assert cli("test", tmp_path / "again.banco")[0] == 0
