"""The shared station model, on a passing loop that has no interlocking of its own."""

from dataclasses import replace

from frozendict import frozendict

from logic.apparatus import station
from logic.apparatus.station_plan import EAST, WEST, Plan, Points, Route, Signal, Track, Use
from logic.apparatus.station_traffic import Traffic, find
from logic.interlock import Interlock, Refusal
from logic.state import State
from logic.text import as_text

USES = {"w": Use.LINE, "a": Use.RUNNING, "i": Use.BERTH, "ii": Use.BERTH, "b": Use.RUNNING}
FIRST, SECOND = Points("p1", "1", "a", EAST, "i", "ii"), Points("p2", "2", "b", WEST, "i", "ii")
MAIN, LOOP = Route("w-i", "home", ("a", "i")), Route("w-ii", "home", ("a", "ii"))
OUT, OPPOSING = Route("ii-e", "starter", ("b", "e")), Route("e-i", "far-home", ("b", "i"))
PLAN = Plan(
    tuple(Track(name, as_text(name), use) for name, use in (USES | {"e": Use.LINE}).items()),
    (("w", "a"), ("a", "i"), ("a", "ii"), ("i", "b"), ("ii", "b"), ("b", "e")),
    (FIRST, SECOND),
    (
        Signal("home", as_text("home"), "w", EAST),
        Signal("far-home", as_text("far home"), "e", WEST),
        Signal("starter", as_text("starter"), "ii", EAST),
    ),
    (MAIN, LOOP, OUT, OPPOSING),
)
REST = State(station.at_rest(PLAN, station.Yard), frozendict())
BY_ORDER = {"by-order": "yes"}


def clear(state, signal):
    routes = (route for route in PLAN.routes if route.signal == signal.name)
    return any(Interlock("", signal.title, *station.proving(PLAN, r)).met(state) for r in routes)


TRAFFIC = Traffic(PLAN, clear)
MOVES = {move.name: move.does for move in (*TRAFFIC.declare(), *TRAFFIC.declare_shunts())}


def test_a_route_takes_its_lies_and_conflicts_from_the_plan():
    assert PLAN.lies(LOOP) == {FIRST: "reverse"}
    assert PLAN.lies(OUT) == {SECOND: "reverse"}
    assert PLAN.lies(OPPOSING) == {SECOND: "normal"}
    assert PLAN.conflict(MAIN, OPPOSING)
    assert not PLAN.conflict(LOOP, OPPOSING)


def test_the_train_releases_its_route_unless_a_circuit_has_failed():
    assert isinstance(MOVES["arrive"](REST, "1", {}), Refusal)
    release = station.release_by_train(PLAN, MAIN).interlock
    state = MOVES["offer"](station.lock(REST, MAIN), "1", {}).state
    assert not release.met(state)
    state = MOVES["advance"](state, "1", {}).state
    assert not release.met(state)
    state = MOVES["advance"](state, "1", {}).state
    assert release.met(state)
    assert not release.met(replace(state, faults=frozenset({"a"})))


def test_a_train_follows_the_blades_and_runs_through_trailing_points():
    state = MOVES["arrive"](station.force_blades(REST, FIRST, "reverse"), "1", BY_ORDER).state
    assert find(state, "1").track == "ii"
    state = MOVES["depart"](state, "1", BY_ORDER).state
    assert not state.memory.trains
    assert station.lie(state, SECOND) == "reverse"
    assert not station.detected(state, SECOND)


def test_open_facing_blades_are_a_danger():
    state = station.with_machine(REST, FIRST, lambda m: m.started("reverse").run(1000))
    assert "derailed" in MOVES["arrive"](state, "1", BY_ORDER).dangers[0].en


def test_a_train_at_sight_stops_short_of_a_shunt():
    state = MOVES["shunt"](REST, "M1", {"on": "i"}).state
    assert isinstance(MOVES["arrive"](state, "1", BY_ORDER), Refusal)
