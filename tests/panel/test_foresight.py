"""Looking ahead may make a lamp earlier, and must never make it different."""

import random

import pytest

from panel.foresight import Foresight
from tests.panel.workbench import Workbench
from wiring.pins import Pin

COVER, LOCK = "GPIO5", Pin(12)


def noting_writes(bench):
    writes, write = [], bench.pins.write

    def noted(pin, level):
        writes.append((bench.panel.now, pin, level))
        write(pin, level)

    bench.pins.write = noted
    return writes


def test_the_lock_is_freed_before_the_engine_takes_the_step(monkeypatch):
    bench, freed = Workbench("desk"), []
    bench.play("set consent on")
    step = bench.panel.engine.step
    monkeypatch.setattr(
        bench.panel.engine,
        "step",
        lambda *move: freed.append(bench.pins.level(LOCK)) or step(*move),
    )
    bench.hold(COVER, False, 9)
    assert not bench.pins.level(LOCK)
    bench.advance(1)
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
    bench.advance(bench.panel.due() - bench.panel.now - 5)
    writes = noting_writes(bench)
    bench.hold(COVER, False, 100)
    bench.play("expect cover open")
    assert [write for write in writes if write[1] == LOCK] == []


def writes_under_random_hands(rig, seed):
    bench, chance = Workbench(rig), random.Random(seed)
    writes, engine = noting_writes(bench), bench.rig.engine
    for post in engine.posts:
        bench.play(f"auto {post} on")
    for _ in range(150):
        name, reader = chance.choice(list(bench.panel.inputs.readers.items()))
        bench.pins.place(reader.contacts, chance.choice([*reader.contacts, "none"]))
        bench.advance(chance.choice([3, 10, 40, 600]))
        if name in bench.panel.mismatches:
            bench.pins.place(reader.contacts, bench.panel.values[name])
    return writes


@pytest.mark.parametrize("rig", ["desk", "deac", "key-release", "pbi", "ace"])
def test_the_same_levels_are_written_in_the_same_scans_without_it(rig, monkeypatch):
    foreseen = writes_under_random_hands(rig, seed=1)
    monkeypatch.setattr(Foresight, "expect", lambda *_: None)
    assert foreseen == writes_under_random_hands(rig, seed=1) != []
