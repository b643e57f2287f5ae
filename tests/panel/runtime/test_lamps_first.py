"""There is one path to the lamps, and it waits for the equipment alone."""

from tests.support.workbench import Workbench
from wiring.pins import Pin

COVER, LOCK = "GPIO5", Pin(12)


def noting_writes(bench):
    writes, write = [], bench.virtual.pins.write

    def noted(pin, level):
        writes.append((bench.panel.now, pin, level))
        write(pin, level)

    bench.virtual.pins.write = noted
    return writes


def test_the_lock_is_freed_before_the_books_and_the_rules_run(monkeypatch):
    bench, freed = Workbench("desk"), []
    bench.play("set consent on")
    judge = bench.panel.engine.judge
    monkeypatch.setattr(
        bench.panel.engine,
        "judge",
        lambda *step: freed.append(bench.pins[LOCK]) or judge(*step),
    )
    bench.hold(COVER, False, 9)
    assert not bench.pins[LOCK]
    bench.wait("1ms")
    assert freed == [True]


def test_with_nothing_timed_the_lock_does_not_wait_for_the_clock_either(monkeypatch):
    bench, freed = Workbench("desk"), []
    bench.play("wait 1s", "set consent on", "wait 1s")
    elapse = bench.panel.engine.elapse
    monkeypatch.setattr(
        bench.panel.engine,
        "elapse",
        lambda *step: freed.append(bench.pins[LOCK]) or elapse(*step),
    )
    bench.hold(COVER, False, 10)
    assert (freed, bench.records[-1].time) == ([True], 2010)


def test_the_lock_does_not_wait_for_what_is_only_on_screen(monkeypatch):
    bench, freed = Workbench("desk"), []
    bench.play("set consent on")
    readings = bench.panel.engine.readings
    monkeypatch.setattr(
        bench.panel.engine,
        "readings",
        lambda states, since: freed.append(bench.pins[LOCK]) or readings(states, since),
    )
    bench.hold(COVER, False, 10)
    assert freed == [True]


def test_a_consent_taken_back_while_the_cover_settles_frees_nothing():
    bench = Workbench("desk")
    bench.play("set consent on")
    writes = noting_writes(bench)
    bench.hold(COVER, False, 5)
    bench.play("set consent off", "wait 1s", "expect cover open")
    assert [write for write in writes if write[1] == LOCK] == []


def test_a_release_that_runs_out_while_the_cover_settles_frees_nothing():
    bench = Workbench("desk")
    bench.play("set cover open", "unseal release", "press release", "set cover closed")
    bench.wait((bench.panel.due() - bench.panel.now - 5) / 1000)
    writes = noting_writes(bench)
    bench.hold(COVER, False, 100)
    bench.play("expect cover open")
    assert [write for write in writes if write[1] == LOCK] == []
