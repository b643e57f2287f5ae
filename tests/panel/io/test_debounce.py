from itertools import groupby, pairwise

from hypothesis import given
from hypothesis import strategies as st

from panel.io.debounce import ContactReader
from wiring.model import Contact
from wiring.pins import Pin

PIN = Pin(17)
BOUNCE = st.lists(st.integers(1, 3), max_size=3).map(lambda ms: ms + ms)  # ends as it began


def read(spells, debounce_ms=10, resting_ms=1, offset=0):
    """The moves read from spells of open, closed, open…, scanned at the live loop's two rates."""
    closed = [n % 2 == 1 for n, ms in enumerate(spells) for _ in range(ms)]
    reader = ContactReader({"turned": Contact(pin=PIN)}, "rest", debounce_ms)
    reader.start({PIN: True})
    moves, now = [], offset
    while now < len(closed):
        reader.feed({PIN: not closed[now]}, now)
        if position := reader.settle(now):
            moves.append((now, position))
        now += resting_ms if reader.due is None else 1
    return moves


@given(st.lists(st.integers(1, 60), max_size=16), st.integers(1, 50))
def test_a_level_counts_exactly_when_it_has_held(spells, debounce_ms):
    starts = [sum(spells[:n]) for n in range(len(spells))]
    held = [
        (start + debounce_ms, ("rest", "turned")[n % 2])
        for n, (start, ms) in enumerate(zip(starts, spells, strict=True))
        if ms > debounce_ms
    ]
    changes = [next(same) for _, same in groupby([(0, "rest"), *held], key=lambda move: move[1])]
    assert read(spells, debounce_ms) == changes[1:]


@given(st.lists(st.tuples(st.integers(1, 40), st.integers(1, 3)), max_size=60), st.integers(0, 9))
def test_spikes_never_count(spikes, offset):
    spells = [ms for gap_and_spike in spikes for ms in gap_and_spike]
    assert read([*spells, 50], resting_ms=10, offset=offset) == []


@given(BOUNCE, st.integers(40, 500), BOUNCE, st.integers(0, 9))
def test_a_tap_counts_once_however_it_bounces(making, tap_ms, breaking, offset):
    moves = read([20, *making, tap_ms, *breaking, 50], resting_ms=10, offset=offset)
    assert [position for _, position in moves] == ["turned", "rest"]


@given(st.lists(st.integers(1, 1500), max_size=30))
def test_the_last_level_always_counts_in_the_end(spells):
    positions = ["rest", *(position for _, position in read([*spells, 1100]))]
    assert positions[-1] == ("rest", "turned")[len(spells) % 2]
    assert all(one != other for one, other in pairwise(positions))


def test_a_tap_counts_on_a_wire_that_picks_up_mains_hum():
    hum = [17, 3] * 200
    assert [position for _, position in read([*hum, 17, 40, *hum])] == ["turned", "rest"]
