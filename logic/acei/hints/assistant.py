"""How a careful assistant works the station. Every train stops, and has one route at a time."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment import layout, routes, signals
from logic.acei.equipment.layout import (
    KEY,
    AceiState,
    Desk,
    End,
    Itinerary,
    at_platform,
    built_once,
    trains,
    trains_inside,
    trains_on,
)
from logic.acei.equipment.symptoms import stays_at_danger
from logic.acei.forms import actions
from logic.acei.forms import wordings as w
from logic.acei.forms.groundwork import CHECK, lies_right, obstructed
from logic.acei.hints.regulating import routes_due
from logic.acei.hints.staff import WORD_MS, awaits_order, regulate, say, way_for
from logic.acei.rules import faults, guards
from logic.acei.rules.at_danger import AT_SIGHT, ROUTE_NOTIFIED, specifies_all
from logic.acei.rules.incaricato import passing_at_danger
from logic.acei.rules.openings import LEFT_STANDING
from logic.acei.rules.orders import meet_in_hand, oncoming
from logic.acei.rules.running_track import needs_key
from logic.acei.rules.terms import AUTHORISED, authorised_ways, let_past, movement_over, secured
from logic.core.events import Move
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.procedure.staff import Cue, let_go, work_sealed
from logic.station import key_unit, yard
from logic.station.plan import Points
from logic.station.yard import Train


def cues(desk: Desk, state: AceiState, known: Ledger) -> Iterator[Cue]:
    return _Assistant(desk, state, known).cues()


@built_once
def _sprung(desk: Desk) -> list[str]:
    buttons = (name for way in desk.ways.values() for name in (way.push, way.pull))
    return [*buttons, *(name for end in desk.ends.values() for name in (end.tl, end.tz))]


class _Assistant:
    def __init__(self, desk: Desk, state: AceiState, known: Ledger) -> None:
        self.desk, self.state, self.relays, self.known = desk, state, state.memory, known
        self.meet = meet_in_hand(state, known)
        if desk.running:
            ways = ((way_for(desk, state, known, train), train) for train in trains(state))
            self.due = {way: train for way, train in ways if way and self._may_move(way, train)}
        else:
            self.due = routes_due(desk, state)

    def cues(self) -> Iterator[Cue]:
        desk, state, known = self.desk, self.state, self.known
        yield from let_go(state, *_sprung(desk))
        for way in authorised_ways(desk, state, known):
            yield from self._take_back(way)
        if faults.unreported(known):
            why = Text(
                "Tell the DU of the fault (point 7).", "Informa il D.U. del guasto (punto 7)."
            )
            yield say(w.REPORT, why)
        for end in desk.ends.values():
            yield from self._put_back(end)
        for points in desk.units:
            needed = self._wanted(points) not in (None, yard.lie(state, points))
            yield from key_unit.returning(state, points, needed=needed)
        yield from self._duty()
        yield from self._key() if desk.running else ()
        if next(regulate(desk, state, known), None):
            return  # the telephone is about to ring
        for way, train in self.due.items():
            if signals.stuck(state, way):
                yield from self._at_danger(way, train)
            elif not layout.awaits_train(state, way):
                yield from self._command(way)

    def _may_move(self, way: Itinerary, train: Train) -> bool:
        state, meet, known = self.state, self.meet, self.known
        guard = meet.guard_of(train.number) if meet else None
        if not way.arrival:
            if oncoming(state, known, way, train.number):
                return False
            if not meet or not guard:
                return True
            routed = guards.ROUTES_ORDERED.held(known) or not meet.crossing
            return bool(routed and guards.STARTER_ORDERED.held(known, train.number))
        if meet and train.number == meet.second:
            first_in = any(each.number == meet.first for each in at_platform(self.desk, state))
            ready = signals.stuck(state, way) and lies_right(state, way)
            prepares = ready or (stays_at_danger(state, way) and not trains_on(state, way.berth))
            return first_in and bool(guards.HOME_ORDERED.held(known) or prepares)
        return not trains_inside(self.desk, state) and not (
            meet and guard and awaits_order(known, meet)
        )

    def _take_back(self, way: Itinerary) -> Iterator[Cue]:
        state, known = self.state, self.known
        if not layout.is_set(state, way):
            return
        doubts = [c for c in way.circuits if not faults.FOUND_CLEAR.held(known, c)]
        doubts += [points.name for points in way.lies if not secured(state, points)]
        if any(faults.FAILED_SINCE.held(known, item) for item in doubts):
            why = way.text(
                "Route {route} has a new abnormality: cancel it, to hold the train (points 8, 9).",
                "Nuova anormalità sull'itinerario {route}: annullalo per trattenere il treno "
                "(punti 8, 9).",
            )
            yield Cue(Move(way.pull, "pulled"), why, WORD_MS)

    def _duty(self) -> Iterator[Cue]:
        state = self.state
        passing = passing_at_danger(self.desk, state, self.known)
        needed = bool(self.meet) or any(signals.stuck(state, way) for way in self.due)
        if needed and not self.relays.incaricato:
            why = Text(
                "For this movement you are the Apposito Incaricato (point 4).",
                "Per questo movimento assumi le funzioni di Apposito Incaricato (punto 4).",
            )
            yield say(actions.TAKE_DUTY, why)
        if self.relays.incaricato and not needed and not passing:
            why = Text(
                "It is over: cease to be Apposito Incaricato (point 4).",
                "Il movimento è finito: cessa le funzioni di Apposito Incaricato (punto 4).",
            )
            yield say(actions.END_DUTY, why)

    def _key(self) -> Iterator[Cue]:
        state = self.state
        if needs_key(self.desk, state, self.known):
            goal = "desk"
            why = Text(
                "The loop is needed: take the command key from the safe to the desk (point 2).",
                "Serve il binario deviato: porta la Chiave di Comando dalla cassaforte al banco "
                "(punto 2).",
            )
        elif routes.loop_route_set(self.desk, state):
            return
        else:
            goal = "safe"
            why = Text(
                "Put the command key back in the safe (point 2).",
                "Riponi la Chiave di Comando in cassaforte (punto 2).",
            )
        if not state.at(KEY, goal):
            yield Cue(Move(KEY, goal if state.at(KEY, "hand") else "hand"), why)

    def _command(self, way: Itinerary) -> Iterator[Cue]:
        state = self.state
        key_astray = (
            self.desk.running
            and not needs_key(self.desk, state, self.known)
            and not state.at(KEY, "safe")
        )
        if routes.registering(way).met(state) and not layout.is_set(state, way) and not key_astray:
            why = way.text("Command route {route}.", "Comanda l'itinerario {route}.")
            yield Cue(Move(way.push, "pushed"), why, WORD_MS)

    def _put_back(self, end: End) -> Iterator[Cue]:
        state, way = self.state, layout.set_at(self.state, end)
        in_use = {train.track for train in self.relays.trains if train.kind != "wagons"}
        if way and in_use.intersection(way.throat):
            return
        if way and (not layout.awaits_train(state, way) or self._in_the_way(way)):
            yield from self._release(way)
        for points in end.points if self.relays.clamped or self.relays.spaced else ():
            right = yard.lie(state, points) == self._wanted(points)
            if layout.fitted(state, points) and not right and points.track not in in_use:
                why = points.text(
                    "Take the clamp and the spacer off points {n}.",
                    "Togli fermascambio e distanziatore dal deviatoio {n}.",
                )
                yield say(f"{points.name}.unclamp", why)

    def _wanted(self, points: Points) -> str | None:
        """The lie that a route which is set needs."""
        ways = layout.set_ways(self.desk, self.state)
        return next((way.lies[points] for way in ways if points in way.lies), None)

    def _in_the_way(self, way: Itinerary) -> bool:
        if way in self.due:
            return False
        keeps_key = way.on_loop and not needs_key(self.desk, self.state, self.known)
        # Working this route's points by hand would clear the signal before the guard has spoken.
        premature = way.arrival and bool(self.meet) and signals.stuck(self.state, way)
        conflicts = any(other in way.rivals for other in self.due)
        return keeps_key or premature or conflicts or self._overtaken(way)

    def _overtaken(self, way: Itinerary) -> bool:
        """The route would let a train go that later orders hold back."""
        state, known = self.state, self.known
        invites = signals.is_clear(state, way) or let_past(state, known, way.end)
        held_back = self.meet and layout.at_signal(state, way)
        return bool(LEFT_STANDING.held(known, way.name) and invites and held_back)

    def _release(self, way: Itinerary) -> Iterator[Cue]:
        state = self.state
        red = (track for track in way.throat if not yard.shows_free(state, track))
        doubt = any(not faults.FOUND_CLEAR.held(self.known, track) for track in red)
        if doubt and way.name in self.relays.entered & self.relays.locked:
            why = way.text(
                "Route {route} is still locked: see that the train has left it (point 7).",
                "L'itinerario {route} è rimasto bloccato: accerta che il treno l'abbia lasciato "
                "(punto 7).",
            )
            yield say(CHECK, why, route=way.name)
        elif way.name in self.relays.registered:
            why = way.text(
                "Cancel route {route}: pull its button.",
                "Annulla l'itinerario {route}: estrai il pulsante.",
            )
            yield Cue(Move(way.pull, "pulled"), why, WORD_MS)
        else:
            why = way.text("Free route {route} with Tl.", "Libera l'itinerario {route} col Tl.")
            yield work_sealed(state, way.end.tl, "turned", why)

    def _at_danger(self, way: Itinerary, train: Train) -> Iterator[Cue]:
        state, known = self.state, self.known
        if AUTHORISED.held(known, train.number) or signals.calling(state, way.end):
            return
        if faults.found_blocked(known, way):
            return  # something stands there, and the DU has been told
        # Points that lie wrong come first, since putting them right may clear the signal.
        unready = [points for points, lie in way.lies.items() if yard.lie(state, points) != lie]
        if unready := unready or [points for points in way.lies if not secured(state, points)]:
            yield from self._secure(unready[0], way.lies[unready[0]])
        elif not faults.ROUTE_CHECKED.held(known, way.name):
            why = way.text(
                "The signal will not clear: check route {route} on the ground (points 9, 10).",
                "Il segnale non si apre: accerta sul posto l'itinerario {route} (punti 9, 10).",
            )
            yield say(CHECK, why, route=way.name)
        elif way.arrival:
            yield from self._call_in(way, train)
        else:
            yield self._send_off(way, train)

    def _secure(self, points: Points, lie: str) -> Iterator[Cue]:
        state, name = self.state, points.name
        if movement_over(self.desk, state, self.known, points):
            return
        if yard.lie(state, points) == lie:
            why = points.text(
                "Points {n} lack detection: fit the clamp and the spacer (point 8).",
                "Al deviatoio {n} manca il controllo: applica fermascambio a morsa e "
                "distanziatore (punto 8).",
            )
            yield say(f"{name}.space" if name in self.relays.clamped else f"{name}.clamp", why)
        elif obstructed(state, points):
            why = points.text(
                "Points {n} have not gone over: look at the blades (point 7).",
                "Il deviatoio {n} non ha completato la manovra: controlla gli aghi (punto 7).",
            )
            yield say(f"{name}.inspect", why)
        elif key_unit.key_held(state, points):
            yield key_unit.taking(state, points)
        else:
            why = points.text(
                "Points {n} have not gone over: work them by hand (point 8).",
                "Il deviatoio {n} non si è disposto: manovralo a mano (punto 8).",
            )
            yield say(f"{name}.work-by-hand", why, to=lie)

    def _call_in(self, way: Itinerary, train: Train) -> Iterator[Cue]:
        known = self.known
        second = self.meet is not None and self.meet.second == train.number
        if second and not guards.CONFIRMED.held(known, train.number):
            why = Text(
                "Enter that the route is set, for the first guard to countersign (point 6).",
                "Registra l'itinerario disposto, per la controfirma del primo capotreno (punto 6).",
            )
            yield say(w.CONFIRM, why)
        signed = guards.COUNTERSIGNED.held(known, train.number)
        if second and not (signed and guards.HOME_ORDERED.held(known)):
            return
        if way.end.name in self.relays.calling:
            why = Text(
                "The calling-on signal stays dark: call the train in by hand signal (point 9).",
                "Il segnale di chiamata resta spento: usa il segnale di manovra (punto 9).",
            )
            yield say(actions.HAND_SIGNAL, why, train=train.number)
        else:
            why = Text(
                "Light the calling-on signal with Tz (point 9).",
                "Accendi il segnale di chiamata col Tz (punto 9).",
            )
            yield work_sealed(self.state, way.end.tz, "turned", why)

    def _send_off(self, way: Itinerary, train: Train) -> Cue:
        begun = ROUTE_NOTIFIED.held(self.known, train.number)
        if not begun or not specifies_all(self.state, self.known, way, train.number):
            why = Text(
                "Write on the M.40 that the route is set, and what is wrong (point 10).",
                "Scrivi sull'M.40 che l'itinerario è disposto, e l'anormalità (punto 10).",
            )
            return say(w.M40_ROUTE, why, train=train.number)
        if not AT_SIGHT.held(self.known, train.number):
            why = Text(
                "Always add running at sight, at 30 km/h over the exit points (point 10).",
                "Aggiungi sempre la marcia a vista, a 30 km/h sui deviatoi di uscita (punto 10).",
            )
            return say(w.M40_AT_SIGHT, why)
        why = Text("Hand the M.40 to the guard.", "Consegna l'M.40 al capotreno.")
        return say(actions.GIVE_M40, why, train=train.number)
