"""How the Dirigente Unico, the guards, the drivers and the maintainer play their parts."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from frozendict import frozendict

from logic.acei.equipment import bookings, layout, signals
from logic.acei.equipment.layout import (
    AceiState,
    Desk,
    Itinerary,
    RelayRoom,
    at_platform,
    outside,
    trains,
    trains_inside,
)
from logic.acei.equipment.meets import Meet
from logic.acei.equipment.symptoms import stays_at_danger
from logic.acei.equipment.trains import called_on, traffic
from logic.acei.forms import actions
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import ORDER_HOME, ORDER_ROUTES, ORDER_STARTER
from logic.acei.rules import guards, works
from logic.acei.rules.dispacci import SIGNAL_ORDERED
from logic.acei.rules.faults import FAULT_REPORTED, FOUND_BLOCKED
from logic.acei.rules.orders import FOR_LOOP, OVERTAKER, berth_for, meet_of, orders
from logic.acei.rules.terms import AUTHORISED
from logic.apparatus.trains import order_options
from logic.core.events import Act, Drive
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.procedure.staff import Cue, Part
from logic.station.traffic import find
from logic.station.yard import Train

CIRCUIT_MS, WORD_MS, WORKS_MS = 3000, 2000, 60_000


def say(action: str, why: Text, **blanks: str) -> Cue:
    return Cue(Act(action, frozendict(blanks)), why, WORD_MS)


def way_for(desk: Desk, state: AceiState, known: Ledger, train: Train) -> Itinerary | None:
    """The route that this train should have next, if it is first at a signal."""
    berth = train.track if train.track in desk.berths else berth_for(desk, known, train.number)
    ways = (way for way in desk.ways.values() if way.berth == berth and way.end.line)
    return next((way for way in ways if layout.at_signal(state, way) == train), None)


def awaits_order(known: Ledger, meet: Meet) -> bool:
    return meet.awaits_order and not SIGNAL_ORDERED.held(known, meet.first)


def _has_route(desk: Desk, state: AceiState, train: Train) -> bool:
    commanded = (way for way in layout.set_ways(desk, state) if layout.awaits_train(state, way))
    return any(layout.at_signal(state, way) == train for way in commanded)


def regulate(desk: Desk, state: AceiState, known: Ledger) -> Iterator[Cue]:
    """The DU's dispacci for the trains. Only a blocked track takes back a route that is set."""
    if not desk.running:
        return
    meet, waiting, inside = meet_of(known), outside(desk, state), trains_inside(desk, state)
    yield from _divert(desk, state, known)
    if not waiting or any(_has_route(desk, state, train) for train in trains(state)):
        return
    train = waiting[0]
    if meet and all(meet.guard_of(each.number) for each in trains(state)):
        if awaits_order(known, meet) and any(each.number == meet.first for each in waiting):
            why = Text(
                "Have the first train let in on the running track (point 5).",
                "Fai ricevere il primo treno sul binario di corsa (punto 5).",
            )
            yield say(w.OPEN_SIGNAL, why, train=meet.first)
    elif train.heading != waiting[-1].heading:
        why = Text(
            "Two trains face each other: order the crossing (point 5).",
            "Due treni si fronteggiano: ordina l'incrocio (punto 5).",
        )
        yield say(w.CROSSING, why, **_loop_for(desk, known, waiting[-1], "other-track"))
    elif at_platform(desk, state):
        yield from _beside(desk, known, inside[0], train)
    elif not inside and FOR_LOOP.held(known, train.number) and train.number not in orders(known):
        why = Text(
            "This train needs the loop: order it by dispaccio (point 2).",
            "A questo treno occorre il binario deviato: ordinalo con dispaccio (punto 2).",
        )
        yield say(w.ORDER_TRACK, why, **_loop_for(desk, known, train))


def _loop_for(desk: Desk, known: Ledger, train: Train, blank: str = "track") -> dict[str, str]:
    """A dispaccio's blank names the first loop by itself, but not any other."""
    berth = FOR_LOOP.detail_in(known, train.number)
    return {blank: desk.berths[berth]} if berth else {}


def _divert(desk: Desk, state: AceiState, known: Ledger) -> Iterator[Cue]:
    blocked = FOUND_BLOCKED.held(known, desk.running) and FAULT_REPORTED.held(known, desk.running)
    if blocked and not meet_of(known) and len(trains(state)) == 1:
        why = Text(
            "The running track is blocked: order the train on to the loop (point 2).",
            "Il binario di corsa è ingombro: ordina di ricevere il treno sul deviato (punto 2).",
        )
        yield from (
            say(w.ORDER_TRACK, why) for t in outside(desk, state) if t.number not in orders(known)
        )


def _beside(desk: Desk, known: Ledger, first: Train, second: Train) -> Iterator[Cue]:
    loop = _loop_for(desk, known, second) if first.track == desk.running else {}
    if first.heading != second.heading:
        why = Text(
            "One train is in, and another faces it: order the crossing (point 5).",
            "Un treno è in stazione e un altro gli viene incontro: ordina l'incrocio (punto 5).",
        )
        yield say(w.LATE_CROSSING if first.track == desk.running else w.ORDER_TRACK, why, **loop)
    elif OVERTAKER.held(known, second.number):
        why = Text(
            "The train behind must go first: order the overtaking (point 2).",
            "Il treno che segue deve passare avanti: ordina la precedenza (punto 2).",
        )
        yield say(w.OVERTAKING, why, **loop)


def _du(desk: Desk, state: AceiState, known: Ledger) -> Iterator[Cue]:
    yield from regulate(desk, state, known)
    if works.at_stage(known, works.ASKED) and not trains(state):
        why = Text(
            "No train is about: allow the works, as a DM would (point 11).",
            "Non ci sono treni: dai il nulla osta ai lavori, come farebbe il DM (punto 11).",
        )
        yield say(w.ALLOW_WORKS, why)
    if works.at_stage(known, works.ENDED):
        why = Text("Acknowledge the M.45a (point 11).", "Prendi atto dell'M.45a (punto 11).")
        yield say(w.NOTE_END, why)


def _is_in(desk: Desk, state: AceiState, number: str) -> bool:
    return any(train.number == number for train in at_platform(desk, state))


def _order_starter(known: Ledger, meet: Meet, guard: str) -> Iterator[Cue]:
    ready = not meet.crossing or guards.ROUTES_ORDERED.held(known)
    train = meet.first if guard == layout.FIRST else meet.second
    if ready and not guards.STARTER_ORDERED.held(known, train):
        why = Text(
            "Your train may go: order its starter cleared (point 3).",
            "Il tuo treno può partire: ordina l'apertura del segnale di partenza (punto 3).",
        )
        yield say(ORDER_STARTER[guard], why)


def _first_guard(desk: Desk, state: AceiState, known: Ledger) -> Iterator[Cue]:
    meet = meet_of(known)
    if not meet or not _is_in(desk, state, meet.first):
        return
    for train in outside(desk, state):
        if train.number == meet.second and (way := way_for(desk, state, known, train)):
            yield from _let_in(state, known, meet, way)
    called_off = (
        not find(state, meet.second) and len({berth_for(desk, known, n) for n in meet.pair}) == 1
    )
    over = meet.parted or (meet.crossing and (_is_in(desk, state, meet.second) or called_off))
    if over and meet.crossing and not guards.ROUTES_ORDERED.held(known):
        why = Text(
            "No other train is awaited: order the departure routes (point 5).",
            "Non si attendono altri treni: ordina gli itinerari di partenza (punto 5).",
        )
        yield say(ORDER_ROUTES, why)
    if over:
        yield from _order_starter(known, meet, layout.FIRST)


def _let_in(state: AceiState, known: Ledger, meet: Meet, way: Itinerary) -> Iterator[Cue]:
    at_danger = stays_at_danger(state, way) or signals.stuck(state, way)
    signed = guards.COUNTERSIGNED.held(known, meet.second)
    if guards.CONFIRMED.held(known, meet.second) and not signed:
        why = Text(
            "The second train must enter at danger: countersign the entry first (point 6).",
            "Il secondo treno entra a via impedita: prima controfirma la conferma (punto 6).",
        )
        yield say(w.COUNTERSIGN, why)
    elif not guards.HOME_ORDERED.held(known) and (signed or not at_danger):
        why = Text(
            "Your train is in clear: order the second one in (point 6).",
            "Il tuo treno è ricoverato: ordina l'ingresso del secondo (punto 6).",
        )
        yield say(ORDER_HOME, why)


def _second_guard(desk: Desk, state: AceiState, known: Ledger) -> Iterator[Cue]:
    if (meet := meet_of(known)) and _is_in(desk, state, meet.second):
        yield from _order_starter(known, meet, layout.SECOND)


def _drivers(desk: Desk, state: AceiState, known: Ledger) -> Iterator[Cue]:
    for train in trains(state):
        by_order = bool(AUTHORISED.held(known, train.number))
        if not traffic(desk).held_by(
            state, train, by_order=by_order or called_on(desk, state, train)
        ):
            advance = Drive("advance", train.number, order_options(by_order))
            yield Cue(advance, Text("Go on.", "Avanza."), CIRCUIT_MS)
        elif not desk.running:
            yield from _after_calling(desk, state, train)


def _after_calling(desk: Desk, state: AceiState, train: Train) -> Iterator[Cue]:
    signal = traffic(desk).signal_ahead(train)
    if _has_route(desk, state, train) or (signal and bookings.journey(desk, state, train, signal)):
        return
    if signal and bookings.must_reverse(desk, state, train, signal):
        why = Text(
            "Your line is behind you: change ends.",
            "La tua linea è alle spalle: inverti la marcia.",
        )
        yield Cue(Drive("reverse", train.number), why, CIRCUIT_MS)
    elif traffic(desk).is_stranded(state, train):
        why = Text(
            "No line leads on from here: end the run.", "Da qui non si prosegue: termina la corsa."
        )
        yield Cue(Drive("withdraw", train.number), why, CIRCUIT_MS)


def _maintainer(desk: Desk, state: AceiState, known: Ledger) -> Iterator[Cue]:
    for points in works.at_stage(known, works.ALLOWED):
        if not works.in_use(desk, state, known, points):
            why = Text("The DU has allowed it: begin.", "Il D.U. ha dato il nulla osta: inizia.")
            yield say(actions.BEGIN_WORKS, why, points=points)
    if works.at_stage(known, works.BEGUN):
        why = Text("When you have finished, issue the M.45a.", "A lavori finiti emetti l'M.45a.")
        yield Cue(Act(w.M45A), why, WORKS_MS)


def parts(desk: Desk) -> Iterator[Part[RelayRoom]]:
    yield Part(layout.DU, partial(_du, desk))
    yield Part(layout.FIRST, partial(_first_guard, desk))
    yield Part(layout.SECOND, partial(_second_guard, desk))
    yield Part(layout.DRIVER, partial(_drivers, desk))
    yield Part(layout.MAINTAINER, partial(_maintainer, desk))
