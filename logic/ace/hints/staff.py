"""How a careful signaller, the station master and the drivers work the station.

The signaller deals with one route at a time, and holds trains while points or barriers lack
detection: what would let them pass is in articles that the Disposizione does not quote.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator

from frozendict import frozendict

from logic.ace.equipment import crossing, layout
from logic.ace.equipment.layout import CONSENT, PLAN, AceState, Frame, LeverPull, RouteLever
from logic.ace.equipment.point_levers import ringing
from logic.ace.equipment.route_levers import CONSENT_TB, clear, running_on
from logic.ace.equipment.trains import TRAFFIC
from logic.ace.forms import actions
from logic.ace.hints.point_work import PointWork
from logic.ace.hints.signaller import WALK_MS, Signaller
from logic.ace.rules.pace import still_to_wait
from logic.ace.rules.releases import (
    AUTHORISED,
    AUTHORITY_ASKED,
    ORDERED,
    WATCH_MS,
    left_occupied,
    watched_since,
)
from logic.ace.rules.requests import asked_lie, booked_track
from logic.ace.rules.terms import ORDER_TO_PASS, VEHICLE_SEEN
from logic.apparatus.trains import order_options
from logic.core.events import Act, Drive
from logic.core.installation import Installation
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.procedure.staff import Cue, Part
from logic.station import failures, yard
from logic.station.plan import Route

CIRCUIT_MS = 2500  # for a train to cross one track circuit


def signaller_cues(
    state: AceState, ledger: Ledger, ace: Installation[Frame], waived: Collection[str]
) -> Iterator[Cue]:
    signaller = Signaller(state, ledger, ace)
    return signaller.next(_Cabin(signaller, waived).cues())


def _drive(state: AceState, ledger: Ledger) -> Iterator[Cue]:
    for train in state.memory.trains:
        by_order = ORDER_TO_PASS.held(ledger, train.number) is not None
        if train.kind == "train" and not TRAFFIC.held_by(state, train, by_order=by_order):
            why = Text("The way ahead is yours.", "Puoi avanzare.")
            yield Cue(Drive("advance", train.number, order_options(by_order)), why, CIRCUIT_MS)


def _answer(state: AceState, ledger: Ledger) -> Iterator[Cue]:
    route = CONSENT.locked(state)
    asked = AUTHORITY_ASKED.all(ledger) and not AUTHORISED.all(ledger)
    if asked and route and route.name in state.memory.entered and not running_on(state, route):
        why = Text(
            "The train is in: authorise the release (art. 10).",
            "Il treno è ricoverato: autorizza la liberazione (art. 10).",
        )
        yield Cue(Act(actions.ALLOW_RELEASE), why, WALK_MS)


DRIVER, MASTER = Part("driver", _drive), Part(actions.MASTER, _answer)


class _Cabin:
    def __init__(self, signaller: Signaller, waived: Collection[str]) -> None:
        self.signaller, self.state, self.ledger = signaller, signaller.state, signaller.ledger
        self.waived = waived
        self.points = {points: PointWork(signaller, points) for points in PLAN.points}
        self.job = self._next_route()

    def cues(self) -> Iterator[Cue]:
        state, job = self.state, self.job
        if ringing(state):
            why = Text("Silence the bell with Tt (art. 2).", "Tacita la soneria col Tt (art. 2).")
            yield from self.signaller.turn("tt", why)
        for lever in layout.ROUTE_LEVERS:
            if pull := lever.pulled(state):
                yield from self._pulled(lever, pull)
        if not job or layout.UNDER_CROSSING not in job.route.tracks:
            yield from self._barriers("open")
        lies = job.route.lies if job else {}
        for points, work in self.points.items():
            yield from work.cues(lies.get(points, asked_lie(self.ledger, points)))
        if job and not any(lever.pulled(state) for lever in layout.ROUTE_LEVERS):
            yield from self._set(job)
        tracks = {train.track for train in state.memory.trains if train.kind == "train"}
        if tracks.isdisjoint(PLAN.circuits):
            yield from self._look_into(PLAN.circuits)

    def _next_route(self) -> LeverPull | None:
        """The train from the east comes first, since it stands on the only way out."""
        trains = {t.track: t for t in reversed(self.state.memory.trains) if t.kind == "train"}
        if "east" in trains:
            return CONSENT.pulls[0]
        for pull in layout.STARTER.pulls:
            if PLAN.signal(pull.route.signal).track in trains:
                return pull
        if "west" in trains and len(trains) == 1:
            track = booked_track(self.ledger, trains["west"].number)
            return next(pull for pull in layout.HOME.pulls if pull.end == track)
        return None

    def _look_into(self, circuits: Collection[str]) -> Iterator[Cue]:
        for circuit in circuits:
            in_sight = any(t.kind != "wagons" for t in yard.standing_on(self.state, circuit))
            if circuit not in self.waived and not in_sight and not self.signaller.assured(circuit):
                why = Text(
                    "{track} shows occupied: go and see why (art. 11).",
                    "Il {track} risulta occupato: va' a cercarne la causa (art. 11).",
                ).fill(track=PLAN.track(circuit).title)
                yield from self.signaller.visit(circuit, why.capitalised())

    def _passable(self, route: Route, *, barriers: bool = True) -> bool:
        """Whether a train may be sent over the route, past the signal at danger if need be."""
        circuits = (
            self.signaller.assured(circuit)
            or (circuit in self.waived and not self.signaller.visited(circuit))
            for circuit in PLAN.circuits_of(route)
        )
        road = not barriers or layout.UNDER_CROSSING not in route.tracks
        return (
            all(circuits)
            and not failures.parts_of(self.state, f"{route.name.lower()}.once")  # it cannot lock
            and all(self.points[points].ready(lie) for points, lie in route.lies.items())
            and (road or crossing.PROVED_CLOSED.holds(self.state))
        )

    def _set(self, pull: LeverPull) -> Iterator[Cue]:
        route = pull.route
        yield from self._look_into(PLAN.circuits_of(route))
        if layout.UNDER_CROSSING in route.tracks:
            yield from self._barriers("closed" if self._passable(route, barriers=False) else "open")
        if self._passable(route):
            lever = next(each for each in layout.ROUTE_LEVERS if pull in each.pulls)
            yield from self._pull(lever, pull)

    def _pull(self, lever: RouteLever, pull: LeverPull) -> Iterator[Cue]:
        to = pull.stops[pull.stops.index(self.state.positions[lever.lever]) + 1]
        why = lever.text(
            "The route is ready: pull lever {n} right over.",
            "L'itinerario è pronto: porta la leva {n} a fondo corsa.",
        )
        yield from self.signaller.move(lever.lever, to, why)
        if self.state.at(lever.lever, "check"):
            why = Text(
                "A failed track circuit holds the consent lever: free it with Tb (art. 9).",
                "Un circuito guasto immobilizza la leva di consenso: liberala col Tb (art. 9).",
            )
            yield from self.signaller.override(CONSENT_TB, lever.lever, to, why)

    def _pulled(self, lever: RouteLever, pull: LeverPull) -> Iterator[Cue]:
        state, route = self.state, pull.route
        at_end, locked = state.at(lever.lever, pull.end), lever.locked(state) is not None
        back = pull.stops[pull.stops.index(state.positions[lever.lever]) - 1]
        if (
            locked
            and route.name not in state.memory.entered
            and not ORDERED.held(self.ledger, lever.name)
        ):
            yield from self._at_danger(route) if at_end else self._pull(lever, pull)
        elif not locked and not at_end and pull == self.job and self._passable(route):
            yield from self._pull(lever, pull)
        else:
            why = lever.text("Put lever {n} back.", "Rimetti normale la leva {n}.")
            yield from self.signaller.move(lever.lever, back, why)
            if not running_on(state, route):
                yield from self._release(lever, route, back)

    def _at_danger(self, route: Route) -> Iterator[Cue]:
        """Art. 11: send the waiting train past a signal that a failed circuit holds at danger."""
        signal = PLAN.signal(route.signal)
        waiting = [t for t in yard.standing_on(self.state, signal.track) if t.kind == "train"]
        if (
            not waiting
            or clear(self.state, signal)
            or ORDER_TO_PASS.held(self.ledger, waiting[0].number)
        ):
            return
        yield from self._look_into(PLAN.circuits_of(route))
        if self._passable(route):
            why = Text(
                "A failed track circuit keeps the signal at danger: send the train past it at "
                "sight, at 30 km/h (art. 11).",
                "Un circuito guasto tiene il segnale a via impedita: autorizza il treno con marcia "
                "a vista, a 30 km/h (art. 11).",
            )
            if all(yard.shows_free(self.state, circuit) for circuit in PLAN.circuits_of(route)):
                why = Text(
                    "The route is proved, but the signal stays at danger: send the train past it "
                    "at sight, at 30 km/h.",
                    "L'itinerario è regolare, ma il segnale resta a via impedita: autorizza il "
                    "treno con marcia a vista, a 30 km/h.",
                )
            yield Cue(Act(actions.AT_SIGHT, frozendict(train=waiting[0].number)), why, WALK_MS)

    def _release(self, lever: RouteLever, route: Route, back: str) -> Iterator[Cue]:
        """Art. 8 and 10: free with Tl a lever whose route the train has not released."""
        ledger, signaller = self.ledger, self.signaller
        circuits = left_occupied(self.state, route)
        why, wait_ms = lever.text("Release lever {n} with its Tl.", "Libera la leva {n} col Tl."), 0
        one_remote = len(circuits) == 1 and circuits[0] in layout.REMOTE
        if one_remote and not signaller.visited(circuits[0]):
            wait_ms = still_to_wait(ledger, watched_since(ledger, route), WATCH_MS)
            if wait_ms > 0:
                why = lever.text(
                    "A remote circuit holds lever {n}. Watch the diagram for two minutes after the "
                    "train; if nothing else is occupied, use Tl (art. 8).",
                    "Un circuito decentrato trattiene la leva {n}. Osserva il quadro per due "
                    "minuti dopo il treno; se nient'altro si occupa, usa il Tl (art. 8).",
                )
        else:
            look = Text(
                "The route is not released: make sure that {track} is free (art. 8).",
                "L'itinerario non si è liberato: accerta la libertà del {track} (art. 8).",
            )
            for circuit in circuits:
                if len(circuits) > 1 or not signaller.assured(circuit):
                    yield from signaller.visit(circuit, look.fill(track=PLAN.track(circuit).title))
            if not all(map(signaller.assured, circuits)):
                return
        needs_authority = lever is CONSENT and not ORDERED.held(ledger, lever.name)
        if needs_authority and not AUTHORISED.all(ledger):
            if not AUTHORITY_ASKED.all(ledger):
                ask = Text(
                    "Ask the station master for authority to release the consent (art. 10).",
                    "Chiedi al Capo Stazione l'autorizzazione a liberare il consenso (art. 10).",
                )
                yield Cue(Act(actions.ASK_RELEASE), ask, WALK_MS)
            return
        yield from signaller.override(lever.tl, lever.lever, back, why, wait_ms)

    def _barriers(self, goal: str) -> Iterator[Cue]:
        state, signaller = self.state, self.signaller
        if state.at(layout.CROSSING, goal) or layout.STARTER.pulled(state) or CONSENT.pulled(state):
            return
        if goal == "open" and state.memory.barriers == "closed":
            why = Text(
                "The circuit under the crossing shows occupied: make sure that it is free before "
                "you reopen (art. 8).",
                "Il circuito del P.L. risulta occupato: accertane la libertà prima di riaprire "
                "(art. 8).",
            )
            yield from signaller.visit(layout.UNDER_CROSSING, why)
            if VEHICLE_SEEN.held(self.ledger, layout.UNDER_CROSSING):
                return
        stops, why = list(crossing.STOPS), Text("Close the crossing.", "Chiudi il P.L.")
        if goal == "open":
            stops, why = stops[::-1], Text("Open the crossing.", "Riapri il P.L.")
        to = stops[stops.index(state.positions[layout.CROSSING]) + 1]
        yield from signaller.move(layout.CROSSING, to, why)
        if not state.running(crossing.TRAVEL):
            why = Text(
                "Lever 3 is stuck between its detection stops: unlock it with its key (art. 6).",
                "La leva 3 è incagliata fra le posizioni d'attesa: sbloccala col tasto (art. 6).",
            )
            yield from signaller.override(crossing.KEY, layout.CROSSING, to, why)
