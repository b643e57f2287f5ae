"""The entries that a seat's snapshot carries."""

from panel.record.stored import read_shift
from panel.service.protocol import View, encode, read_message
from panel.session.replay import Replay
from tests.panel.record.shifts import record, running

LAMPS_GALORE = "set b.home clear\nset b.home stop\n" * 300
ENTRIES = f"""
    unseal b.tex
    do record b.tex
    wait 10s
    {LAMPS_GALORE}
    do correct 1 "per lavori"
"""


def filed(snapshot):
    return [(line.number, line.book, line.post) for line in snapshot.entries]


def test_entries_outlast_the_log_a_restart_and_the_socket_and_a_replay_rewinds_them(tmp_path):
    both = [(1, "M.125a", "deac.b"), (2, "M.125a", "deac.b")]
    assert filed(record(tmp_path, ENTRIES, "deac").snapshot()) == both
    with running(tmp_path, "deac") as panel:
        assert filed(read_message(encode(View(panel.snapshot()))).snapshot) == both
        assert filed(panel.session.snapshot("deac.a")) == []
    with read_shift(tmp_path) as shift:
        replay = Replay(shift, lambda: 0)
        for place, entries in (("1h", both), ("5s", both[:1]), ("0s", [])):
            replay.send(f"seek {place}")
            assert filed(replay.snapshot()) == entries


def test_the_last_two_hundred_are_kept_until_the_shift_ends(tmp_path):
    record(tmp_path, "do formula-9\n" * 300, "ace")
    with running(tmp_path, "ace") as panel:
        assert [line.number for line in panel.snapshot().entries] == list(range(101, 301))
        panel.play("reset")
        assert panel.snapshot().entries == ()


def test_a_form_that_changes_hands_is_seen_by_the_other_posts(tmp_path):
    steps = "do m40-at-sight\ndo order-track train=2471 track=II"
    with running(tmp_path, "acei") as panel:
        panel.play(steps)
        assert [book for _, book, _ in filed(panel.session.snapshot("acei.first-guard"))] == [
            "M.40"
        ]
        assert filed(panel.session.snapshot("acei.du"))[-1] == (2, "M.100", "acei.du")
