"""The fittings that several desks share, each with its legend and the names of its positions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from wiring.drawing.parts import Key, Label, Lamp, Legend, Lever, Part, Point, Signal, Stop

TURNED_LEFT = -60


def lamp(item: str, at: Point, width: float = 40) -> Iterator[Part]:
    yield Legend(item, at.moved(down=-20), width)
    yield Lamp(item, at, diameter=13)


def lamp_pair(item: str, at: Point, words: Mapping[str, str], apart: float = 24) -> Iterator[Part]:
    """A lens for each of two values, with its word under it."""
    for side, (value, word) in zip((-1, 1), words.items(), strict=True):
        lens = at.moved(side * apart / 2)
        yield Lamp(item, lens, (value,), diameter=8)
        yield Label(word, lens.moved(down=11), apart - 1)


def sealed_key(item: str, at: Point, width: float = 34) -> Iterator[Part]:
    """It stands upright at rest and turns to the left. Its lead hangs below it."""
    yield Legend(item, at.moved(down=-20), width)
    yield Key(item, at, (Stop("rest", 0), Stop("turned", TURNED_LEFT)), seal=at.moved(down=27))


def turn_left(at: Point, rest: tuple[str, str], turned: tuple[str, str]) -> tuple[Stop, ...]:
    """The stops of a key that stays where it is put. Each is given as a position and its word."""
    return (
        Stop(rest[0], 0, Label(rest[1], at.moved(down=-19), 30, 4.5)),
        Stop(turned[0], TURNED_LEFT, Label(turned[1], at.moved(-16, -9), 20, 4.5, "end")),
    )


def two_way_lever(item: str, at: Point, paint: str, words: Mapping[str, str]) -> Iterator[Part]:
    """It rests away from its operator, and is pulled down the plate."""
    stops = tuple(
        Stop(position, 22 * side, Label(word, at.moved(down=41 * side), 50))
        for side, (position, word) in zip((-1, 1), words.items(), strict=True)
    )
    yield Legend(item, at.moved(down=-53), 58, 6.5)
    yield Lever(item, at, stops, paint, slot=52)


def signal_lever(item: str, at: Point) -> Iterator[Part]:
    return two_way_lever(item, at, "red", {"stop": "Via impedita", "clear": "Via libera"})


def standing_signal(item: str, foot: Point, heading: str, height: float = 36) -> Signal:
    return Signal(item, foot.moved(down=-height), foot, heading)
