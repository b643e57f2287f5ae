"""Point 2: the command key and the running track."""

from __future__ import annotations

from collections.abc import Collection

from logic.acei.equipment.layout import (
    ASSISTANT,
    KEY,
    AceiState,
    Desk,
    trains,
)
from logic.acei.equipment.routes import loop_route_set
from logic.acei.rules import orders as o
from logic.acei.rules import terms as t
from logic.acei.rules.openings import ENTERS_ON_OLD_ROUTE, SETS_ARRIVAL
from logic.acei.rules.terms import desk_of, rule, way
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.procedure.rulebook import SERIOUS, When
from logic.procedure.terms import HANDS_OVER, Fact, moves


def meeting(state: AceiState, known: Ledger, due: Collection[str]) -> bool:
    meet = o.meet_of(known)
    return meet is not None and bool(meet.about(state) or {*due} & {*meet.pair})


def needs_key(desk: Desk, state: AceiState, known: Ledger, due: Collection[str] = ()) -> bool:
    """`due` has the trains that count although they have not been announced."""
    there = (train.track for train in state.memory.trains if train.kind != "wagons")
    on_loop = any(track in desk.berths and track != desk.running for track in there)
    coming = (*due, *(train.number for train in trains(state)))
    ordered = any(o.berth_for(desk, known, number) != desk.running for number in coming)
    return on_loop or ordered or meeting(state, known, due)


LOOP_NEEDED = Fact(
    Text(
        "the loop in use, or ordered for a train that is here or due next",
        "il binario deviato in uso, o ordinato per un treno presente o atteso per primo",
    ),
    lambda m: needs_key(desk_of(m), m.state, m.knew, o.due_next(m)),
)
KEY_PUT_AWAY = Fact(
    Text("the command key in the safe", "la Chiave di Comando in cassaforte"),
    lambda m: m.state.at(KEY, "safe"),
)
KEY_CAPTIVE = Fact(
    Text(
        "a route of a loop that holds the key",
        "un itinerario di un binario deviato che vincola la chiave",
    ),
    lambda m: loop_route_set(desk_of(m), m.state),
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
            lambda m: not way(m).on_loop,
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
    lambda m: way(m).berth == o.berth_for(desk_of(m), m.knew, o.its_train(m)),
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
