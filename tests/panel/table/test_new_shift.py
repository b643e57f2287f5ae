"""What must, and what must not, carry on across `reset` and `drill start`."""

import pytest

from tests.panel.table.tables import Table

BUTTON = "[deac]\n[buttons.x]\npin = 4\nclosed = "
NEW_SHIFT = ["reset", "drill start"]


@pytest.mark.parametrize("step", NEW_SHIFT)
def test_a_follower_hears_each_change_once_and_misses_none(step):
    table = Table("deac")
    with table.session.subscribe("observer", facts_only=True) as subscription:
        table.play("fault b.treadle", step, "fault b.treadle")
        heard = [dict(change.values) for change in subscription.take()[1]]
    assert heard == [{"deac.b.blue": value} for value in ("off", "on", "off")]


@pytest.mark.parametrize("step", NEW_SHIFT)
def test_a_buttons_steps_end_with_their_shift(step, tmp_path):
    table = Table(BUTTON + '["wait 5s", "fault b.treadle"]', tmp_path)
    table.play(*["press x"] * 5, step, "wait 1m", "expect b.blue on")
    table.play("press x", "wait 5s", "expect b.blue off")


@pytest.mark.parametrize("step", NEW_SHIFT)
@pytest.mark.parametrize("source", [BUTTON, '[deac]\n[timetable]\n"08:01" = '])
def test_the_steps_after_a_new_shift_are_done_in_it(source, step, tmp_path):
    table = Table(f'{source}["{step}", "wait 1s", "fault b.treadle"]', tmp_path)
    first = table.session.next_seed
    table.play("press x" if source == BUTTON else "wait 1m", "wait 2s", "expect b.blue off")
    assert table.loop.panel.world.books.seed == first


def test_traffic_may_start_a_drill(tmp_path):
    table = Table('[deac]\n[traffic]\ntrains = ["drill start"]', tmp_path)
    table.play("wait 11s")
    assert table.snapshot().drill.title.en == "Your first train"
