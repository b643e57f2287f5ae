"""Point 4: the duties of Apposito Incaricato."""

from __future__ import annotations

from logic.acei.equipment import meets, signals
from logic.acei.equipment.layout import (
    ASSISTANT,
    AceiState,
    Desk,
    Itinerary,
    at_signal,
    awaits_train,
    set_ways,
    trains,
    under_way,
)
from logic.acei.forms.actions import END_DUTY, TAKE_DUTY
from logic.acei.rules import orders as o
from logic.acei.rules import terms as t
from logic.acei.rules.faults import foresees_danger
from logic.acei.rules.running_track import meeting
from logic.acei.rules.terms import AceiMoment, desk_of, rule
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.procedure.rulebook import MINOR, When
from logic.procedure.terms import HANDS_OVER, Fact, does, writes
from logic.registers.actions import CLOSE_BOOKS

INCARICATO = Fact(
    Text(
        "the duties of Apposito Incaricato taken on", "le funzioni di Apposito Incaricato assunte"
    ),
    lambda m: m.state.memory.incaricato,
)
PASSING_AT_DANGER = Fact(
    Text(
        "a train let past a signal at danger and not yet over the points",
        "un treno autorizzato a via impedita che non ha ancora liberato il deviatoio",
    ),
    lambda m: passing_at_danger(desk_of(m), m.state, m.knew),
)


def passing_at_danger(desk: Desk, state: AceiState, known: Ledger) -> bool:
    held = (way.end for way in set_ways(desk, state) if signals.stuck(state, way))
    return any(train.at_sight for train in under_way(desk, state)) or any(
        t.let_past(state, known, end) for end in held
    )


ACT_AS_INCARICATO = rule(
    "act-as-incaricato",
    4,
    MINOR,
    Text("Not acting as Apposito Incaricato", "Funzioni di Apposito Incaricato non assunte"),
    Text(
        "Take on the duties of Apposito Incaricato before you move a train in a crossing, in an "
        "overtaking or past a signal at danger. (Our assumption: you say so aloud. The circular "
        "asks for no formality.)",
        "Assumi le funzioni di Apposito Incaricato prima di muovere un treno in un incrocio, in "
        "una precedenza o con segnale a via impedita. (Nostra ipotesi: lo dichiari. La circolare "
        "non richiede formalità.)",
    ),
    When(
        t.COMMANDS.where(
            Text(
                "a route is commanded in a crossing or an overtaking",
                "si comanda un itinerario in un incrocio o in una precedenza",
            ),
            lambda m: o.lets_in_second(m) or o.guard_of_route(m),
        ),
        requires=[INCARICATO],
        assumed=True,
    ),
    When(t.AUTHORISES, requires=[INCARICATO], assumed=True),
    When(
        does(Text("those duties are given up", "si cessano quelle funzioni"), END_DUTY).about(
            INCARICATO.holds
        ),
        forbids=[PASSING_AT_DANGER],
        assumed=True,
    ),
)


def _ahead(m: AceiMoment, route: Itinerary) -> bool:
    """The route is commanded, or some train has yet to take it."""
    state, berths = m.state, o.orders(m.knew)
    if not (desk := route.desk).running:
        return (
            route.name == m.subject or awaits_train(state, route) or bool(at_signal(state, route))
        )
    coming = (each for each in trains(state) if meets.berth_of(desk, each, berths) == route.berth)
    return (
        route.name == m.subject
        or awaits_train(state, route)
        or any(
            train == at_signal(state, route)
            if route.arrival
            else train.heading == route.signal.heading
            for train in coming
            if train.track not in route.throat
        )
    )


def _meet_in_sight(m: AceiMoment) -> bool:
    if not desk_of(m).running:
        return len(trains(m.state)) > 1  # no dispaccio says whether they meet
    due = o.due_next(m)
    counted = {*due, *(train.number for train in trains(m.state))}
    berths = {number: berth for number, berth in o.orders(m.knew).items() if number in counted}
    in_prospect = (
        meets.facing(m.state) or meets.in_prospect(desk_of(m), m.state, berths) is not None
    )
    return in_prospect or meeting(m.state, m.knew, due)


def _danger_in_sight(m: AceiMoment) -> bool:
    ahead = (route for route in desk_of(m).ways.values() if _ahead(m, route))
    return PASSING_AT_DANGER.holds(m) or any(
        signals.stuck(m.state, r) or foresees_danger(m.state, m.knew, r) for r in ahead
    )


OCCASION = Fact(
    Text(
        "a crossing, an overtaking or a movement at danger, in hand or in sight",
        "un incrocio, una precedenza o un movimento a via impedita, in atto o imminente",
    ),
    lambda m: _meet_in_sight(m) or _danger_in_sight(m),
)
INCARICATO_TOO_LONG = rule(
    "incaricato-too-long",
    4,
    MINOR,
    Text("Apposito Incaricato without need", "Apposito Incaricato oltre il necessario"),
    Text(
        "Hold those duties only while a crossing, an overtaking or a movement at danger lasts.",
        "Mantieni quelle funzioni solo finché dura l'incrocio, la precedenza o il movimento a via "
        "impedita.",
    ),
    When(
        does(
            Text(
                "the duties of Apposito Incaricato are taken on",
                "si assumono le funzioni di Apposito Incaricato",
            ),
            TAKE_DUTY,
        ),
        requires=[OCCASION],
    ),
    When(
        t.COMMANDS.where(
            Text(
                "the Apposito Incaricato commands a route",
                "l'Apposito Incaricato comanda un itinerario",
            ),
            INCARICATO.holds,
        ),
        requires=[OCCASION],
    ),
    When(
        HANDS_OVER.where(
            Text("the Apposito Incaricato hands over", "l'Apposito Incaricato dà le consegne"),
            INCARICATO.holds,
        ),
        requires=[OCCASION],
        post=ASSISTANT,
    ),
    When(
        writes(
            Text(
                "a drill ends with those duties kept after a crossing or an overtaking",
                "l'esercitazione termina con quelle funzioni mantenute dopo un incrocio o una "
                "precedenza",
            ),
            CLOSE_BOOKS,
        ).about(
            lambda m: INCARICATO.holds(m) and o.MEETS.name in m.knew.lapsed and not trains(m.state)
        ),
        requires=[OCCASION],
        post=ASSISTANT,
    ),
)
