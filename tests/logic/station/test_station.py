"""The shared station model, on a passing loop that has no interlocking of its own.

west ── a ──┬── i ───┬── b ── east
            └── ii ──┘        siding (joined to nothing)
"""

from fractions import Fraction

import pytest
from frozendict import frozendict

from logic.apparatus.axle_counter import AxleCounter
from logic.apparatus.points import PointMachine
from logic.apparatus.signals import signal
from logic.core.events import Drive, Fail, Repair
from logic.core.installation import Installation
from logic.core.interlock import Interlock, Refusal
from logic.language.text import as_text
from logic.station import yard as station
from logic.station.conflicts import conflicts_in
from logic.station.traffic import Traffic, find
from wiring.station.reader import read_station

PLAN = read_station(
    """
    tracks = ["west", "i", "ii", "east", "siding"]
    points = ["1", "2"]
    lines = ["west", "east"]
    joins = [
      ["west.b", "1.toe"], ["1.normal", "i.a"], ["1.reverse", "ii.a"],
      ["east.a", "2.toe"], ["2.normal", "i.b"], ["2.reverse", "ii.b"],
    ]
    signals = { home = "west.b", far = "east.a", starter-i = "i.b", ii = "ii.b", back = "i.a" }
    stop_boards = ["ii.a"]
    circuits = { a = ["1"], b = ["2"] }
    """,
    "loop.toml",
)
P1, P2 = PLAN.points
MAIN, LOOP, OPPOSING, _, ONWARD, OUT, _ = PLAN.routes


def needs(route):
    return Interlock(route.name, as_text(route.name), *station.proving(PLAN, route))


def clear(state, signal):
    return any(needs(route).met(state) for route in PLAN.routes if route.signal == signal.name)


TRAFFIC = Traffic(PLAN, clear)


class PassingLoop(Installation):
    declared_options = ()

    def declare(self):
        yield from (*TRAFFIC.declare(), *TRAFFIC.declare_shunts())
        yield from (*station.point_machine(P1), *station.point_machine(P2))
        yield from (station.release_by_train(PLAN, route) for route in PLAN.routes)
        yield from (station.circuit_fault(circuit) for circuit in PLAN.circuits)
        home = PLAN.signals[0]
        yield signal("home", home.title, "", "", lambda state: clear(state, home))

    def memory_at_rest(self):
        return station.at_rest(PLAN, station.Yard)

    def trains(self, state):
        return TRAFFIC.sights(state)


class Yard:
    def __init__(self):
        self.loop = PassingLoop()
        self.state = self.loop.at_rest()

    def step(self, event):
        done = self.loop.step(self.state, event)
        assert not isinstance(done, Refusal), done.text.en
        self.state = done.state
        self.dangers = [danger.en for danger in done.dangers]
        return [notice.en for notice in done.notices]

    def train(self, words):
        return self.step(drive(words))

    def refuses(self, words):
        return [text.en for text in self.loop.step(self.state, drive(words)).missing]

    def work(self, what, *arguments, **options):
        self.state = what(self.state, *arguments, **options)

    def wait(self, ms):
        self.work(self.loop.elapse, ms)

    def place(self, number):
        return find(self.state, number).track

    def stroke(self):
        return self.loop.gauges["p1.stroke"].reads(self.state)

    def lacks(self, route):
        return [text.en for text in needs(route).missing(self.state)]


def drive(words):
    number, move, *options = words.replace("by-order", "by-order=yes").split()
    return Drive(move, number, frozendict(option.split("=") for option in options))


@pytest.fixture
def yard():
    return Yard()


def test_a_route_takes_its_lies_circuits_and_conflicts_from_the_plan():
    assert [route.lies for route in (MAIN, LOOP, ONWARD, OUT, OPPOSING)] == [
        {P1: "normal"},
        {P1: "reverse"},
        {P2: "normal"},
        {P2: "reverse"},
        {P2: "normal"},
    ]
    assert (PLAN.circuits_of(MAIN), PLAN.released_by(MAIN)) == (["cdb-a", "cdb-i"], ["cdb-a"])
    assert (PLAN.circuits_of(OUT), PLAN.released_by(OUT)) == (["cdb-b"], ["cdb-b"])
    assert [r.name for r in conflicts_in(PLAN)[MAIN.name]] == ["home-ii", "far-back", "back-west"]


def test_a_signal_needs_its_route_locked_its_points_proved_and_its_circuits_free(yard):
    assert yard.lacks(LOOP) == ["the route locked", "points 1 detected reverse"]
    assert yard.loop.values(yard.state)["home"] == "stop"
    yard.work(station.lock, MAIN)
    assert yard.loop.values(yard.state)["home"] == "clear"
    yard.step(Fail("cdb-i"))
    yard.step(Fail("p1.detection"))
    assert yard.lacks(MAIN) == ["points 1 detected normal", "track i showing free"]


def test_one_locking_serves_one_train_which_releases_it(yard):
    yard.work(station.lock, MAIN)
    yard.work(station.lock, ONWARD)
    assert yard.train("1 offer") == ["Train 1 is approaching on the west line."]
    assert yard.train("1 advance") == []
    assert yard.lacks(MAIN) == ["the route not yet used by a train", "track circuit a showing free"]
    assert yard.state.memory.entered == {MAIN.name}
    assert yard.train("1 advance") == ["1 is in, on track i."]
    assert (yard.state.memory.locked, yard.state.memory.entered) == ({ONWARD.name}, set())
    assert yard.train("1 depart") == ["Train 1 has left."]
    assert (yard.state, yard.dangers) == (yard.loop.at_rest(), [])


def test_a_failed_circuit_keeps_the_route_locked_behind_the_train(yard):
    yard.work(station.lock, MAIN)
    yard.step(Fail("cdb-a"))
    yard.train("1 arrive by-order")
    assert yard.state.memory.locked == {MAIN.name}
    yard.step(Repair("cdb-a"))
    assert not yard.state.memory.locked


def test_the_motor_takes_three_seconds_and_detection_goes_at_once(yard):
    yard.work(station.throw, P1, "reverse")
    assert not station.detected(yard.state, P1)
    assert yard.loop.deadline(yard.state) == 3000
    yard.wait(1500)
    assert (yard.stroke(), yard.loop.deadline(yard.state)) == (50, 1500)
    yard.wait(1499)
    assert station.lie(yard.state, P1) == "between"
    yard.wait(1)
    assert station.detected(yard.state, P1)
    assert station.detected(yard.state, P1, "reverse")
    assert not station.detected(yard.state, P1, "normal")
    yard.work(station.throw, P1, "normal")
    yard.wait(750)
    assert yard.stroke() == 75


def test_without_power_or_a_motor_the_blades_move_only_by_hand(yard):
    yard.work(station.throw, P1, "reverse", powered=False)
    assert not station.moving(yard.state, P1)
    yard.work(station.throw, P1, "reverse")
    yard.wait(300)
    yard.step(Fail("p1.motor"))
    yard.work(station.throw, P1, "reverse")
    yard.wait(3000)
    assert yard.stroke() == 10
    yard.work(station.force_blades, P1, "reverse")
    assert station.detected(yard.state, P1, "reverse")
    yard.work(station.force_blades, P1, "normal")
    assert station.lie(yard.state, P1) == "normal"
    assert not station.detected(yard.state, P1)


@pytest.mark.parametrize(
    ("near", "far", "stop"), [("normal", "reverse", 67), ("reverse", "normal", 33)]
)
def test_obstructed_blades_stop_short_of_the_far_end_but_can_go_back(yard, near, far, stop):
    def throw(to):
        yard.work(station.throw, P1, to)
        yard.wait(3000)

    throw(near)
    yard.step(Fail("p1.obstruction"))
    assert station.detected(yard.state, P1)
    throw(far)
    assert (yard.stroke(), station.moving(yard.state, P1)) == (stop, False)
    throw(near)
    assert station.detected(yard.state, P1)
    yard.step(Repair("p1.obstruction"))
    throw(far)
    assert station.detected(yard.state, P1)


@pytest.mark.parametrize(("percent", "reach"), [(40, (0, 75)), (50, (0, 75)), (51, (25, 100))])
def test_an_obstruction_falls_into_the_wider_opening_and_moves_nothing(percent, reach):
    running = PointMachine(Fraction(percent, 100)).started("reverse").obstructed(Fraction(1, 4))
    assert 100 * running.blades == percent
    assert (100 * running.pushed(-1).blades, 100 * running.pushed(1).blades) == reach


def test_a_train_follows_the_blades_and_runs_through_trailing_points(yard):
    yard.work(station.force_blades, P1, "reverse")
    assert yard.train("1 arrive by-order") == ["1 is in, on track ii."]
    assert yard.train("1 depart by-order") == ["1 has run through points 2.", "Train 1 has left."]
    assert station.lie(yard.state, P2) == "reverse"
    assert not station.detected(yard.state, P2)


@pytest.mark.parametrize(("ms", "track"), [(1200, "i"), (1500, "i"), (1501, "ii")])
def test_open_facing_blades_are_a_danger_and_the_train_takes_the_nearer_way(yard, ms, track):
    yard.work(station.throw, P1, "reverse")
    yard.wait(ms)
    yard.train("1 arrive by-order")
    assert yard.dangers == ["1 has met points 1 with the blades open: it could have derailed."]
    assert yard.place("1") == f"cdb-{track}"


def test_an_order_is_good_only_for_the_signal_at_which_the_train_stands(yard):
    yard.train("1 offer")
    assert yard.refuses("1 arrive") == ["signal home clear, or an order (by-order)"]
    assert TRAFFIC.held_by(yard.state, find(yard.state, "1"))
    assert yard.refuses("1 depart by-order") == ["signal starter-i clear, or an order (by-order)"]


def test_a_train_that_is_in_does_not_arrive_again(yard):
    yard.train("1 arrive by-order")
    assert yard.refuses("1 arrive by-order") == ["a platform ahead of it"]
    yard.train("1 advance by-order")
    assert yard.refuses("1 arrive") == ["a platform ahead of it"]


def test_at_sight_a_train_stops_short_of_whatever_is_there(yard):
    yard.train("M1 shunt on=cdb-i")
    assert yard.refuses("1 arrive by-order") == ["the track ahead clear"]
    yard.train("M1 back")
    assert yard.refuses("1 arrive by-order") == ["the track ahead clear"]


def test_past_a_clear_signal_it_cannot(yard):
    yard.work(station.lock, MAIN)
    yard.train("1 offer")
    yard.train("1 advance")
    yard.train("M1 shunt on=cdb-i")
    yard.train("1 advance")
    assert yard.dangers == ["1 has run on to track i, where M1 stands: they could have collided."]


def test_a_train_runs_at_sight_from_a_signal_at_danger_to_a_clear_one(yard):
    yard.train("1 offer")
    assert not find(yard.state, "1").at_sight
    yard.train("1 arrive by-order")
    assert find(yard.state, "1").at_sight
    yard.work(station.lock, ONWARD)
    yard.train("1 advance")
    assert not find(yard.state, "1").at_sight


def test_trains_queue_at_the_home_signal(yard):
    for words in ("1 offer", "2 offer", "3 offer from=east"):
        yard.train(words)
    assert yard.refuses("2 arrive by-order") == ["1 gone ahead"]
    yard.train("3 arrive by-order")
    sights = [(t.number, t.origin, t.progress) for t in yard.loop.trains(yard.state)]
    assert sights == [("1", "west", 1), ("2", "west", 1), ("3", "cdb-i", 0)]
    assert not any(sight.axles for sight in yard.loop.trains(yard.state))


def test_a_station_holds_nine_trains_each_with_its_own_number(yard):
    for number in range(9):
        yard.train(f"{number} offer")
    assert yard.refuses("9 arrive") == ["fewer trains about"]
    assert yard.refuses("0 offer") == ["that number not already in use", "fewer trains about"]
    assert yard.refuses("9 advance") == ["a train of that number at the station"]


def test_a_shunt_minds_no_main_signal_and_stays_within_the_station(yard):
    assert yard.train("M1 shunt on=cdb-a") == ["Shunt M1 stands on track circuit a."]
    assert yard.refuses("M2 shunt on=cdb-a") == ["that track clear"]
    yard.train("M1 advance")
    yard.train("M1 advance")
    assert yard.refuses("M1 advance") == ["track to run on"]
    yard.train("M2 shunt on=cdb-i")
    assert yard.refuses("M1 back") == ["the track ahead clear"]
    assert yard.train("M2 stable") == ["Shunt M2 has been put away."]
    yard.train("M1 back")
    assert (yard.place("M1"), find(yard.state, "M2")) == ("cdb-i", None)
    yard.train("M3 shunt on=cdb-siding heading=west")
    assert yard.refuses("M3 advance") == ["track to run on"]


def test_a_shunt_that_sets_back_still_faces_forward(yard):
    yard.train("M1 shunt on=cdb-a")
    places = []
    for move in ("advance", "advance", "back", "back", "advance"):
        yard.train(f"M1 {move}")
        places.append(yard.place("M1"))
    assert places == ["cdb-i", "cdb-b", "cdb-i", "cdb-a", "cdb-i"]


@pytest.mark.parametrize("words", ["1 back", "1 stable", "2 back", "2 stable"])
def test_only_a_shunt_sets_back_or_is_put_away(yard, words):
    yard.train("1 arrive by-order")
    assert yard.refuses(words) == ["a shunt of that number"]


def test_an_axle_count_is_signed_and_only_zero_is_free():
    entered = AxleCounter().counted_in(24)
    assert [entered.counted_out(axles).balanced for axles in (23, 24, 25)] == [False, True, False]
    assert entered.counted_out(25).count == -1
    assert entered.zeroed().balanced
