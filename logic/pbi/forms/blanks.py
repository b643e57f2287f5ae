"""The blanks of the PBI's forms. A blank's default is its true value, where the layout fixes it."""

from __future__ import annotations

import re
from collections.abc import Iterable

from logic.language.text import Text
from logic.pbi.equipment.layout import Layout
from logic.registers.blanks import (
    CHOICE,
    NUMBER,
    PLACE,
    TIME,
    TRAIN,
    Blank,
    BlankType,
    time_of_event,
)

SECOND_SECTION = "2"
_TRACKS = (Text("odd", "dispari"), Text("even", "pari"))


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(f"n° {number}" for number in numbers)


def _crossings(words: str) -> str | None:
    if not re.fullmatch(r"(?i)(?:[0-9\s,;.°º+]|pl|no|nr|n|ed|e|and)+", words):
        return None
    return _listed(sorted({int(number) for number in re.findall("[0-9]+", words)})) or None


CROSSINGS = BlankType(
    "crossings",
    Text("the crossings' numbers, such as 1, 2", "i numeri dei PL, come 1, 2"),
    _crossings,
)
TIME_OF_LEAVING = time_of_event(slack_ms=2 * 60_000)


def blanks(layout: Layout) -> dict[str, Blank]:
    def station(name: str, title: Text, post: str) -> Blank:
        return Blank(name, title, layout.name(post), type=PLACE)

    crossings = _listed(range(1, layout.crossings + 1))
    every = (
        TRAIN,
        TIME,
        Blank("left", Text("time of leaving", "ora di partenza"), type=TIME_OF_LEAVING),
        Blank("pbi", Text("the PBI's number", "numero del PBI"), layout.number, type=NUMBER),
        Blank(
            "section",
            Text("the section's number", "numero della sezione"),
            SECOND_SECTION,
            type=NUMBER,
        ),
        Blank("track", Text("track", "binario"), layout.track.it, stock=_TRACKS, type=CHOICE),
        Blank(
            "crossings", Text("level crossings", "passaggi a livello"), crossings, type=CROSSINGS
        ),
        station("station", Text("station", "stazione"), "b"),
        station("from", Text("the sending station", "la stazione che inoltra"), layout.sender),
        station("to", Text("the receiving station", "la stazione che riceve"), layout.receiver),
    )
    return {blank.name: blank for blank in every}
