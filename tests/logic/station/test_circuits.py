"""The circuits that are made from a station's plan, and the staff who meet their failures."""

from random import Random

import pytest

from logic.circuits.schematic import schematic_of
from logic.core.events import Fail, Move, Repair
from logic.proofs.explorer import played
from tests.support.careful import CarefulShift
from tests.support.circuits import walk
from tests.support.stations import as_toml, large_station
from wiring.model import Source
from wiring.reader import read_rig


def acei_at(station, text=None):
    stations = {station: (station, text)} if text else {}
    source = Source(file="rig.toml", text=f'[acei]\nstation = "{station}"', stations=stations)
    return read_rig(source).engine.installations["acei"]


@pytest.mark.parametrize("station", ["terminus", "junction", "four-track"])
def test_the_solved_circuits_match_the_interlocks_at_any_station(station):
    acei = acei_at(station)
    schematic = schematic_of(acei)
    for seed in range(3):
        solved = None
        for before, play, plain in walk(acei, Random(seed), 80):
            solved, _ = played(acei, solved or schematic.awake(before), play)
            assert solved.with_circuits(None) == plain
            assert solved.circuits.on == schematic.meant(plain)
            assert acei.values(solved) == acei.values(plain)


def test_no_circuit_is_built_for_a_route_or_a_named_fault():
    acei = acei_at("large", as_toml(large_station(16)))
    way, state = next(iter(acei.desk.ways.values())), acei.at_rest()
    for event in (Fail(way.circuits[0]), Move(way.push, "pushed"), Repair(way.circuits[0])):
        state = acei.step(state, event).state
    assert acei.values(acei.elapse(state, 5000))[way.signal.name] == "clear"
    assert "schematic" not in vars(acei)


@pytest.mark.parametrize(
    ("name", "part", "keys"),
    [
        ("ace", "cdb-11.rail", {"p1.tb", "home.tl"}),
        ("ace", "p1.motor.reverse", {"tt", "p1.breaker"}),
        ("ace", "p1.locks.p1-reverse-2", {"p1.tc"}),
        ("ace", "4-ii.locking.treadle-1", {"home.tl"}),
        ("ace", "crossing.detection.closed", {"crossing.unlock"}),
        ("ace", "home.signal.lighting.link", set()),
        ("acei", "cdb-11.rail", {"west.tz"}),  # the route never locks, so it needs no Tl
        ("acei", "p1.agreement.reverse", {"west.tz"}),
        ("acei", "west-ii.locking.treadle-1", {"west.tl"}),
        ("acei", "west.home.lighting.link", {"west.tz"}),
    ],
)
def test_careful_staff_get_a_train_in_past_a_broken_part(name, part, keys):
    shift = CarefulShift(name, Random(0))
    shift.play(f"fault {part} open", "train 2471 offer to=ii")
    shift.carry_on(90)
    assert {train.track for train in shift.state.memory.trains}.isdisjoint({"west", "cdb-11"})
    steps = (outcome.step.split() for outcome in shift.history)
    assert {step[1] for step in steps if step[0] == "unseal"} == keys


@pytest.mark.parametrize("part", ["p1.locks.end", "4-ii.once.ready-1"])
def test_the_signaller_waits_where_no_key_can_help(part):
    shift = CarefulShift("ace", Random(0))
    shift.play(f"fault {part} open", "train 2471 offer to=ii")
    assert not all(shift.move() for _ in range(40))
    assert not shift.state.unsealed
    shift.play(f"repair {part}")
    shift.finish()
    assert not shift.trains()
