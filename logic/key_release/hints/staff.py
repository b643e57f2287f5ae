"""How a careful crew gets its train past the points, and how the regulator helps (art. 2 to 4)."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from logic.apparatus.points import ENDS
from logic.core.events import Act, Event, Move, Turn
from logic.key_release.equipment.layout import Layout, Site, SiteState, set_for_route
from logic.key_release.equipment.unit import freed
from logic.key_release.rules import checking
from logic.key_release.rules.hand_operation import (
    ASKED_FOR,
    AUTHORISED,
    BLADES_TO_CHECK,
    TO_CONFIRM,
    needs_authority,
)
from logic.key_release.rules.terms import OBSTRUCTION_MET
from logic.language.text import Text
from logic.procedure.ledger import Ledger
from logic.procedure.staff import Cue, Part, let_go, work_sealed

_LOOKS = (checking.BLUE_SEEN_LIT, checking.BLADES_SEEN_RIGHT, checking.BLADES_FOUND_WRONG)


def declare(layout: Layout) -> Iterator[Part[Site]]:
    yield Part("regulator", _regulate)
    yield Part("crew", lambda state, known: _Crew(state, known, layout).cues())


def _cue(event: Event, en: str, it: str) -> Cue:
    return Cue(event, Text(en, it), pause_ms=1500 if isinstance(event, Act) else 1000)


def _regulate(state: SiteState, known: Ledger) -> Iterator[Cue]:
    wants = state.memory.wants
    if wants and not state.at("route", wants):
        yield _cue(
            Move("route", wants),
            "Set the route for the train.",
            "Comanda l'itinerario per il treno.",
        )
    if ASKED_FOR.detail_in(known) == "authority" and not AUTHORISED.held(known):
        yield _cue(
            Act("authorise"),
            "Authorise the release, by recorded message (art. 4).",
            "Autorizza la liberazione con comunicazione registrata (art. 4).",
        )
    if ASKED_FOR.detail_in(known) == "consent" and state.at("consent", "off"):
        yield _cue(
            Move("consent", "on"),
            "The crew needs the key: give consent (art. 4).",
            "Al treno serve la chiave: concedi il consenso (art. 4).",
        )
    if not ASKED_FOR.detail_in(known) and state.at("consent", "on") and state.at("key", "unit"):
        yield _cue(
            Move("consent", "off"),
            "The key is in its unit and not needed: withdraw the consent.",
            "La chiave è nell'unità e non serve: revoca il consenso.",
        )


class _Crew:
    def __init__(self, state: SiteState, known: Ledger, layout: Layout) -> None:
        self.state, self.known, self.layout = state, known, layout
        self.route = state.positions["route"]
        self.obstructed = OBSTRUCTION_MET.detail_in(known) == self.route
        self.here = layout.at_hand(state)
        machines = enumerate(state.memory.machines)
        self.to_throw = [] if self.obstructed else [i for i, m in machines if m.lie != self.route]

    def cues(self) -> Iterator[Cue]:
        state, site = self.state, self.state.memory
        yield from let_go(state, "release")
        if state.at("key", "turned"):
            yield self._at_the_crank()
        elif state.at("key", "machine", "hand"):
            yield self._carrying_the_key()
        elif site.train and not site.stopped:
            if not state.running("approach"):
                yield _cue(
                    Act("stop-before-blades"),
                    "Stop past the marker, short of the blades (art. 2).",
                    "Fermati oltre il picchetto, senza impegnare gli aghi (art. 2).",
                )
        elif (
            site.stopped
            and site.wants in ("", self.route)
            and not any(m.due() for m in site.machines)
        ):
            yield from self._at_the_points()

    def _at_the_points(self) -> Iterator[Cue]:
        state, known = self.state, self.known
        right = set_for_route(state)
        if self.layout.motor and not checking.BLUE_LOOKED_AT.held(known):
            yield _cue(
                Act("check-blue"),
                "Look at the blue signal (art. 3).",
                "Controlla il segnale a luce blu (art. 3).",
            )
        elif not any(look.held(known) for look in _LOOKS):
            yield _cue(
                Act("check-blades"),
                "See how the blades lie (art. 3).",
                "Controlla la posizione degli aghi (art. 3).",
            )
        elif right:
            yield self._leave()
        elif self.obstructed:
            if ASKED_FOR.detail_in(known) != "repair":
                yield _cue(
                    Act("report"),
                    "The blades will not close: report it, and wait for the maintainer.",
                    "Gli aghi non si accostano: avvisa il Regolatore e attendi il manutentore.",
                )
        else:
            yield from self._get_the_key()

    def _leave(self) -> Cue:
        if TO_CONFIRM.held(self.known):
            return _cue(
                Act("confirm"),
                "Confirm by recorded message that you have finished (art. 4).",
                "Conferma l'ultimazione con comunicazione registrata (art. 4).",
            )
        if self.state.at("cover", "open"):
            return _cue(Move("cover", "closed"), "Close the unit.", "Richiudi l'unità.")
        return _cue(
            Act("proceed"), "The points are right: go on.", "Il deviatoio è regolare: prosegui."
        )

    def _get_the_key(self) -> Iterator[Cue]:
        state, known = self.state, self.known
        if not ASKED_FOR.detail_in(known) and not AUTHORISED.held(known):
            yield _cue(
                Act("report"),
                "The points must be thrown by hand: ask the regulator for the key.",
                "Il deviatoio va manovrato a mano: chiedi la chiave al Regolatore.",
            )
        elif state.at("cover", "closed"):
            yield _cue(Move("cover", "open"), "Open the unit.", "Apri l'unità bloccabile.")
        elif needs_authority(state, known) and not AUTHORISED.held(known):
            if ASKED_FOR.detail_in(known) != "authority":
                yield _cue(
                    Act("report"),
                    "Dark lamp or broken seal: ask for a recorded authorisation (art. 4).",
                    "Lampada spenta o sigillo rotto: chiedi l'autorizzazione registrata (art. 4).",
                )
        elif freed(state):
            yield _cue(
                Move("key", "hand"), "The key is free: take it.", "La chiave è libera: estraila."
            )
        elif AUTHORISED.held(known):
            why = Text(
                "You are authorised: turn the release key.",
                "Sei autorizzato: aziona il tasto di liberazione.",
            )
            yield work_sealed(state, "release", "turned", why)

    def _carrying_the_key(self) -> Cue:
        state = self.state
        if state.at("key", "machine"):
            if self.here in self.to_throw:
                return _cue(
                    Move("key", "turned"),
                    "Turn the key half a turn clockwise.",
                    "Ruota la chiave di 180 gradi in senso orario.",
                )
            return self._check() or _cue(
                Move("key", "hand"), "Take the key out.", "Estrai la chiave."
            )
        if self.here in self.to_throw:
            return _cue(
                Move("key", "machine"),
                "Put the key in the machine.",
                "Introduci la chiave nella cassa di manovra.",
            )
        if self.to_throw:
            other = "first" if self.here else "second"
            return _cue(
                Move("machine", other),
                "Go to the other machine.",
                "Passa all'altra cassa di manovra.",
            )
        if state.at("cover", "closed"):
            return _cue(Move("cover", "open"), "Open the unit.", "Apri l'unità bloccabile.")
        return _cue(
            Move("key", "unit"),
            "Put the key back in the unit (art. 4).",
            "Reintroduci la chiave nell'unità (art. 4).",
        )

    def _at_the_crank(self) -> Cue:
        if self.here in self.to_throw:
            return self._crank(
                self.route,
                "Crank until it stops (art. 4).",
                "Gira la manovella fino all'arresto (art. 4).",
            )
        if self.state.memory.machines[self.here].lie == "between":
            return self._crank(
                "normal" if self.route == "reverse" else "reverse",
                "Something is in the blades: crank them back, to free the key.",
                "Un ostacolo ferma gli aghi: riportali indietro per liberare la chiave.",
            )
        return self._check() or _cue(
            Move("key", "machine"), "Turn the key back.", "Ruota la chiave in senso antiorario."
        )

    def _crank(self, end: str, en: str, it: str) -> Cue:
        blades = self.state.memory.machines[self.here].blades
        turns = Fraction(ceil(abs(ENDS[end] - blades) * self.layout.turns))
        return _cue(Turn("crank", turns if end == self.layout.near else -turns), en, it)

    def _check(self) -> Cue | None:
        if not BLADES_TO_CHECK.held(self.known):
            return None
        return _cue(
            Act("check-blades"),
            "Check the blades and the indicator (art. 4).",
            "Controlla gli aghi e l'indicatore (art. 4).",
        )
