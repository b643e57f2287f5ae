"""Which of the circular's procedures do not fit a station, and why."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment.layout import Desk
from logic.language.text import Text, joined

_NO_PASSING = Text(
    "points 2, 3, 5 and 6 of the circular (the command key, the running track, and the orders for "
    "a crossing or an overtaking) are left out, and nobody is judged by them: they are for a "
    "passing station on one single line, and {why}",
    "i punti 2, 3, 5 e 6 della circolare (Chiave di Comando, binario di corsa e ordini per incroci "
    "e precedenze) sono esclusi, e nessuno è giudicato in base a essi: riguardano una stazione di "
    "passaggio su una sola linea a semplice binario, e {why}",
)
_LINES = Text("here the number of lines is {n}, not 2", "qui le linee sono {n}, non 2")
_ONE_WAY = Text(
    "here trains do not come in from two opposite sides",
    "qui i treni non entrano da due lati opposti",
)
_NO_LOOP = Text(
    "here fewer than two platforms can be entered and left at both ends, each by one route",
    "qui non ci sono due binari in cui si entra e da cui si esce da entrambi i lati con un solo "
    "itinerario",
)
_PAIRS = Text(
    "points 5 and 6 of the circular speak of a first train and a second, so the station takes two "
    "trains at a time, although it has {n} through tracks",
    "i punti 5 e 6 della circolare parlano di un primo e di un secondo treno, quindi la stazione "
    "riceve due treni alla volta, pur avendo {n} binari passanti",
)
_INNER_SIGNALS = Text(
    "point 9 of the circular (calling-on) is applied only at a line's home signal; at any other "
    "signal that will not clear, such as {signal}, a train gets the M.40 of point 10",
    "il punto 9 della circolare (segnale di chiamata) si applica solo alla protezione di una "
    "linea; a ogni altro segnale che non si apre, come {signal}, il treno riceve l'M.40 del "
    "punto 10",
)
_CROSSINGS = Text(
    "the circular leaves level crossings to local rules, so no rule judges what is done at {names}",
    "la circolare rimanda i passaggi a livello alle norme locali, quindi nessuna regola giudica "
    "ciò che si fa a {names}",
)
_UNITS = Text(
    "the circular does not speak of key-release units, so at points {names} only the rules for "
    "seals and for working points by hand apply",
    "la circolare non tratta le unità bloccabili, quindi ai deviatoi {names} valgono solo le "
    "regole sui piombi e sulla manovra a mano",
)


def misfits(desk: Desk) -> Iterator[Text]:
    plan = desk.plan
    if not desk.running:
        why = (
            _NO_LOOP
            if len({plan.signal(end.home).heading for end in desk.homes}) == 2
            else _ONE_WAY
        )
        yield _NO_PASSING.fill(why=why if len(desk.lines) == 2 else _LINES.fill(n=len(desk.lines)))
    elif len(desk.loops) > 1:
        yield _PAIRS.fill(n=1 + len(desk.loops))
    if inner := next((way for way in desk.ways.values() if not way.end.line), None):
        yield _INNER_SIGNALS.fill(signal=inner.signal.label)
    if desk.crossings:
        yield _CROSSINGS.fill(names=joined(f"P.L. {each.number}" for each in desk.crossings))
    if desk.units:
        yield _UNITS.fill(names=joined(points.number for points in desk.units))
