"""Points 2 and 4: the command key, the running track, and the duties of Apposito Incaricato."""

from __future__ import annotations

from collections.abc import Collection

from logic.acei.equipment import meets, signals
from logic.acei.equipment.layout import (
    ASSISTANT,
    ENDS,
    KEY,
    LOOP,
    RUNNING,
    WAYS,
    AceiState,
    Itinerary,
    at_signal,
    awaits_train,
    trains,
)
from logic.acei.equipment.routes import loop_route_set
from logic.acei.forms.actions import END_DUTY, TAKE_DUTY
from logic.acei.rules import orders as o
from logic.acei.rules import terms as t
from logic.acei.rules.faults import foresees_danger
from logic.acei.rules.openings import ENTERS_ON_OLD_ROUTE, SETS_ARRIVAL
from logic.acei.rules.terms import AceiMoment, rule, way
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.procedure.rulebook import MINOR, SERIOUS, When
from logic.procedure.terms import HANDS_OVER, Fact, does, moves, writes
from logic.registers.actions import CLOSE_BOOKS
from logic.station import yard


def _meeting(state: AceiState, known: Ledger, due: Collection[str]) -> bool:
    meet = o.meet_of(known)
    return meet is not None and bool(meet.about(state) or {*due} & {*meet.pair})


def needs_key(state: AceiState, known: Ledger, due: Collection[str] = ()) -> bool:
    """`due` has the trains that count although they have not been announced."""
    on_loop = any(train.kind != "wagons" for train in yard.standing_on(state, LOOP))
    coming = (*due, *(train.number for train in trains(state)))
    ordered = any(o.berth_for(known, number) == LOOP for number in coming)
    return on_loop or ordered or _meeting(state, known, due)


LOOP_NEEDED = Fact(
    Text(
        "the loop in use, or ordered for a train that is here or due next",
        "il binario deviato in uso, o ordinato per un treno presente o atteso per primo",
    ),
    lambda m: needs_key(m.state, m.knew, o.due_next(m)),
)
KEY_PUT_AWAY = Fact(
    Text("the command key in the safe", "la Chiave di Comando in cassaforte"),
    lambda m: m.state.at(KEY, "safe"),
)
KEY_CAPTIVE = Fact(
    Text(
        "a route of track II that holds the key",
        "un itinerario del binario II che vincola la chiave",
    ),
    lambda m: loop_route_set(m.state),
)
KEY_IN_SAFE = rule(
    "key-in-safe",
    2,
    SERIOUS,
    Text(
        "Command key out of the safe without need",
        "Chiave di Comando fuori dalla cassaforte senza motivo",
    ),
    Text(
        "Take the key out only when a dispaccio calls for the loop, and put it back before the "
        "next train. The station is normally Disabilitato.",
        "Preleva la chiave solo quando un dispaccio richiede il binario deviato, e riponila prima "
        "del treno successivo. L'impianto è normalmente disabilitato.",
    ),
    When(
        moves(
            Text(
                "the command key is taken from the safe",
                "si preleva la Chiave di Comando dalla cassaforte",
            ),
            KEY,
            "hand",
        ).about(KEY_PUT_AWAY.holds),
        requires=[LOOP_NEEDED],
    ),
    When(
        t.COMMANDS.where(
            Text(
                "a route of the running track is commanded",
                "si comanda un itinerario del binario di corsa",
            ),
            lambda m: way(m).berth == RUNNING,
        ),
        requires=[KEY_PUT_AWAY],
        unless=[LOOP_NEEDED],
        assumed=True,
    ),
    When(
        HANDS_OVER,
        requires=[KEY_PUT_AWAY],
        unless=[LOOP_NEEDED, KEY_CAPTIVE],
        post=ASSISTANT,
        assumed=True,
    ),
)
RIGHT_TRACK = Fact(
    Text(
        "the track that a dispaccio gives this train, or else the running track",
        "il binario assegnato con dispaccio a questo treno, o altrimenti quello di corsa",
    ),
    lambda m: way(m).berth == o.berth_for(m.knew, o.its_train(m)),
)
RUNNING_TRACK = rule(
    "running-track",
    2,
    SERIOUS,
    Text("Arrival route to the wrong track", "Itinerario di arrivo sul binario sbagliato"),
    Text(
        "Receive trains on the running track, unless a dispaccio of the DU names another. The DU "
        "plans the line on that understanding.",
        "Ricevi i treni sul binario di corsa, salvo diverso ordine del D.U. dato con dispaccio. "
        "Il D.U. regola la linea su questo presupposto.",
    ),
    When(SETS_ARRIVAL, requires=[RIGHT_TRACK]),
    When(ENTERS_ON_OLD_ROUTE, requires=[RIGHT_TRACK], post=ASSISTANT, assumed=True),
)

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
    lambda m: passing_at_danger(m.state, m.knew),
)


def passing_at_danger(state: AceiState, known: Ledger) -> bool:
    on_points = trains(state, *(end.points.track for end in ENDS))
    held = (way.end for way in WAYS.values() if signals.stuck(state, way))
    return any(train.at_sight for train in on_points) or any(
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
    coming = (each for each in trains(state) if meets.berth_of(each, berths) == route.berth)
    return (
        route.name == m.subject
        or awaits_train(state, route)
        or any(
            train == at_signal(state, route) if route.arrival else train.heading == route.end.name
            for train in coming
            if train.track != route.end.points.track
        )
    )


def _meet_in_sight(m: AceiMoment) -> bool:
    due = o.due_next(m)
    counted = {*due, *(train.number for train in trains(m.state))}
    berths = {number: berth for number, berth in o.orders(m.knew).items() if number in counted}
    in_prospect = meets.facing(m.state) or meets.in_prospect(m.state, berths) is not None
    return in_prospect or _meeting(m.state, m.knew, due)


def _danger_in_sight(m: AceiMoment) -> bool:
    ahead = (route for route in WAYS.values() if _ahead(m, route))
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
