"""Derived routes, against hand-made tables and against a plain walk that shares no code."""

from itertools import combinations
from random import Random

import pytest

from logic.language.errors import InputError
from logic.station.groups import groups_of
from tests.support.stations import TREVIE, as_toml, large_station, plan_from, tangle
from wiring.station.library import built_in_stations
from wiring.station.table import routes_data

OTHER = {"a": "b", "b": "a", "a1": "b1", "b1": "a1", "a2": "b2", "b2": "a2"}
CURVED = {"a1": "b2", "b2": "a1", "a2": "b1", "b1": "a2"}


def table(text):
    return {route["name"]: route for route in routes_data(plan_from(text))}


def driven(station, start, lies):
    """Drive a train with every set of points fixed. It gives None if it would run through one."""
    joins = {a: b for pair in station["joins"] for a, b in (pair, pair[::-1])}
    signals = {end: name for name, end in station["signals"].items()}
    at, met = start, []
    while at in joins:
        piece, end = joins[at].split(".")
        met.append(piece)
        if piece in station["points"]:
            if end not in ("toe", lies[piece]):
                return None
            at = f"{piece}.{lies[piece] if end == 'toe' else 'toe'}"
        else:
            at = f"{piece}.{(CURVED if lies.get(piece) == 'reverse' else OTHER)[end]}"
        if at in signals or piece in station["lines"]:
            break
    used = frozenset((piece, lies[piece]) for piece in met if piece in lies)
    return (signals.get(at, met[-1]), used, frozenset(met)) if met else None


def every_run(station):
    """Try every combination of lies from every signal."""
    worked, runs = station["points"] + station["slips"], {}
    for number in range(2 ** len(worked)):
        lies = {name: ("normal", "reverse")[number >> n & 1] for n, name in enumerate(worked)}
        for signal, end in station["signals"].items():
            if run := driven(station, end, lies):
                runs[signal, run[0], run[1]] = run[2]
    return runs


def keyed(routes):
    return {(r["from"], r["to"], frozenset(r["points"].items())): r for r in routes.values()}


@pytest.mark.parametrize("seed", range(150))
def test_the_routes_are_the_runs_that_a_train_could_make(seed):
    station = tangle(seed)
    if not (runs := every_run(station)):
        with pytest.raises(InputError, match="has no route"):
            plan_from(as_toml(station))
        return
    routes = table(as_toml(station))
    assert keyed(routes).keys() == runs.keys()
    assert len({name.lower() for name in routes}) == len(runs)
    for (one, ours), (other, theirs) in combinations(keyed(routes).items(), 2):
        head_on = sorted(station["signals"][key[0]] for key in (one, other))
        expected = bool(runs[one] & runs[other]) or head_on in map(sorted, station["joins"])
        assert (theirs["name"] in ours["conflicts"]) == expected
        assert (ours["name"] in theirs["conflicts"]) == expected


@pytest.mark.parametrize("seed", range(0, 60, 3))
def test_names_do_not_depend_on_the_order_of_the_file(seed):
    station, chance = tangle(seed, size=9), Random(seed)
    shuffled = {key: chance.sample([*value], len(value)) for key, value in station.items()}
    shuffled["signals"] = {name: station["signals"][name] for name in shuffled["signals"]}
    one, other = (keyed(table(as_toml(each))) for each in (station, shuffled))
    assert {key: r["name"] for key, r in one.items()} == {k: r["name"] for k, r in other.items()}


def test_the_manuals_example():
    routes = table(TREVIE)
    assert len(routes) == 12
    assert routes["A-3d"] == {
        "name": "A-3d",
        "from": "A",
        "to": "3d",
        "points": {"1": "reverse", "3": "reverse"},
        "protection": {},
        "circuits": ["1", "3", "III"],
        "conflicts": ["A-1d", "A-2d", "B-3s", "1s-west", "2s-west", "3s-west"],
    }
    assert routes["2d-east"]["to"] == "east"


@pytest.mark.parametrize(
    ("setting", "one", "other", "unaffected"),
    [
        ("arrivals", "A-1d", "B-2s", "2d-east"),
        ("arrival_and_departure", "A-1d", "2d-east", "1d-east"),
        ("opposite_departures", "1s-west", "1d-east", "2d-east"),
    ],
)
def test_a_station_may_allow_less_at_once(setting, one, other, unaffected):
    assert other not in table(TREVIE)[one]["conflicts"]
    conflicts = table(f"{TREVIE}[at_once]\n{setting} = false")[one]["conflicts"]
    assert (other in conflicts, unaffected in conflicts) == (True, False)


def test_the_aceis_own_station_takes_only_through_runs_and_opposite_departures_together():
    routes = table(built_in_stations()["acei"])
    together = {(a, b) for a, b in combinations(routes, 2) if b not in routes[a]["conflicts"]}
    assert together == {
        *(("west-i", "i-east"), ("west-ii", "ii-east")),
        *(("i-west", "east-i"), ("ii-west", "east-ii")),
        *(("i-west", "ii-east"), ("ii-west", "i-east")),
    }


def test_an_overlap_keeps_out_all_but_the_trains_own_way_on():
    route = table(f'{TREVIE}[overlaps]\n2d = ["4", "2"]')["A-2d"]
    assert route["protection"] == {"4": "normal", "2": "reverse"}
    assert route["circuits"] == ["1", "3", "II", "4", "2"]
    assert {"B-1s", "1d-east", "3d-east"} <= {*route["conflicts"]}
    assert "2d-east" not in route["conflicts"]


def test_flank_points_conflict_only_with_routes_that_need_them_the_other_way():
    route = table(f'{TREVIE}[flank]\nA-1d = ["4.reverse"]')["A-1d"]
    assert route["protection"] == {"4": "reverse"}
    assert ("2d-east" in route["conflicts"], "3d-east" in route["conflicts"]) == (True, False)


def test_a_shared_track_circuit_is_a_conflict():
    shared = table(f'{TREVIE}[circuits]\nboth = ["3", "4"]')
    assert "3d-east" in shared["A-2d"]["conflicts"]


@pytest.mark.parametrize("ending", ["a buffer stop", "points that lie wrong"])
def test_paths_that_multiply_are_refused_before_they_are_all_walked(ending):
    count = 90
    joins = [["in.b", "s0.a1"]]
    for n in range(count - 1):
        joins += [[f"s{n}.b1", f"s{n + 1}.a1"], [f"s{n}.b2", f"s{n + 1}.a2"]]
    if ending != "a buffer stop":  # each path comes back over the same slips
        joins += [[f"s{count - 1}.b1", f"s{count - 1}.b2"]]
    station = {"tracks": ["in"], "slips": [f"s{n}" for n in range(count)], "joins": joins}
    with pytest.raises(InputError, match=r"station.toml:5: .* limit of 2000 routes"):
        plan_from(as_toml(station | {"signals": {"A": "in.b"}}))


@pytest.mark.parametrize("text", [as_toml(large_station(20)), built_in_stations()["junction"]])
def test_the_groups_hold_every_pair_of_routes_that_interact(text):
    groups = [{route.label for route in group.routes} for group in groups_of(plan_from(text))]
    for one, other in combinations(table(text).values(), 2):
        needs = ({*r["points"], *r["protection"]} for r in (one, other))
        if other["name"] in one["conflicts"] or set.intersection(*needs):
            assert any({one["name"], other["name"]} <= group for group in groups)
