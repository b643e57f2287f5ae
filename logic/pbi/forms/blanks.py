"""The blanks of the PBI's forms. A blank's default is its true value, where the layout fixes it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from logic.language.text import Text
from logic.pbi.equipment.layout import Layout
from logic.registers.blanks import CHOICE, NUMBER, PLACE, TIME, TIME_OF_DAY, TRAIN, Blank, BlankType

SECOND_SECTION = "2"
_DAY_MINUTES, _LEEWAY_MINUTES = 24 * 60, 2
_TRACKS = (Text("odd", "dispari"), Text("even", "pari"))


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(f"n° {number}" for number in numbers)


def _crossings(words: str) -> str | None:
    if not re.fullmatch(r"(?i)(?:[0-9\s,;.°º+]|pl|no|nr|n|ed|e|and)+", words):
        return None
    return _listed(sorted({int(number) for number in re.findall("[0-9]+", words)})) or None


def _about_then(written: str, true: str) -> bool:
    first, second = (int(clock[:2]) * 60 + int(clock[3:5]) for clock in (written, true))
    return (first - second + _LEEWAY_MINUTES) % _DAY_MINUTES <= 2 * _LEEWAY_MINUTES


CROSSINGS = BlankType(
    "crossings",
    Text("the crossings' numbers, such as 1, 2", "i numeri dei PL, come 1, 2"),
    _crossings,
)
# An entry's time may be any from its event until now. A train's time of leaving may not.
TIME_OF_LEAVING = replace(TIME_OF_DAY, same=_about_then)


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
