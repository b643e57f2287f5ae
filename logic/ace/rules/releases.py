"""Art. 8 and 10: the artificial release of a signal lever or of the consent lever."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from logic.ace.equipment.layout import (
    CABIN,
    CONSENT,
    CROSSING,
    PLAN,
    REMOTE,
    ROUTE_LEVERS,
    UNDER_CROSSING,
    AceState,
)
from logic.ace.equipment.route_levers import occupied, running_on
from logic.ace.forms import actions
from logic.ace.rules import terms as t
from logic.ace.rules.terms import LEVERS, AceMoment, rule
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.ledger import Ledger
from logic.procedure.rulebook import DANGEROUS, SERIOUS, When
from logic.procedure.terms import Either, Fact, Term, Trigger, does, moves
from logic.station import failures, yard
from logic.station.plan import Route

# The text says "circa due minuti", and nobody holds a stopwatch.
WATCH_MS, SHORTEST_WATCH_MS = 120_000, 105_000


def left_occupied(state: AceState, route: Route) -> list[str]:
    """What a train that has used the route, and left it, has left showing occupied.

    A platform counts if it is next to such a circuit, and no train is known to stand on it.
    """
    if route.name not in state.memory.entered or running_on(state, route):
        return []
    circuits, signal = PLAN.released_by(route), PLAN.signal(route.signal)
    dark = occupied(state, circuits)
    ends = {signal.track: circuits[0], route.tracks[-1]: circuits[-1]}
    platforms = (
        end for end, beside in ends.items() if beside in dark and failures.of_track(state, end)
    )
    return [*dark, *(end for end in platforms if not yard.standing_on(state, end))]


def _route(m: AceMoment) -> Route:
    """The route that is being released."""
    route = t.released(m, LEVERS[t.owner(m)])
    assert route
    return route


def _dark(m: AceMoment) -> list[str]:
    return left_occupied(m.state, _route(m))


def _releases_over(text: Text, test: Callable[[AceMoment], object]) -> Trigger:
    """It is about each circuit that the train has left occupied and that passes the test."""
    return t.RELEASES.about(_dark).where(text, test)


TRAIN_CLEAR = rule(
    "train-clear",
    "8",
    DANGEROUS,
    Text("Route released with the train on it", "Itinerario liberato mentre il treno lo impegna"),
    Text(
        "First see on the diagram that the train has left the route, or is in at its platform.",
        "Accerta prima sul quadro luminoso che il treno abbia lasciato l'itinerario o si sia "
        "ricoverato sul binario di stazionamento.",
    ),
    When(
        t.RELEASES,
        forbids=[
            Fact(
                Text("a train still on the route", "un treno ancora sull'itinerario"),
                lambda m: running_on(m.state, _route(m)),
            )
        ],
    ),
    When(
        _releases_over(
            Text(
                "a route is released over an occupied circuit",
                "si libera un itinerario con un circuito occupato",
            ),
            lambda m: not t.only_beside(m.state, m.subject),
        ),
        forbids=[t.VEHICLE_SEEN],
    ),
)

FAILED_BEFORE = Assurance(
    "failed-before",
    Text("a failure known before the train came", "un guasto accertato prima del treno"),
    post=CABIN,
    given_by=[t.CHANGES.about(lambda m: m.subject if t.KNOWN_FAILED.holds(m) else None)],
    lasts_while=[t.KNOWN_FAILED],
)
STEADY = Assurance(
    "circuit-steady",
    Text("nothing new on the circuit", "nessuna novità sul circuito"),
    post=CABIN,
    given_by=[t.CHANGES],
    ends_on=[t.CHANGES],
)


def watched_since(ledger: Ledger, route: Route) -> int:
    """When the diagram last showed something new on this route."""
    steady = (STEADY.held(ledger, circuit) for circuit in PLAN.released_by(route))
    return max((each.since for each in steady if each), default=0)


def _two_in_a_row(m: AceMoment) -> bool:
    """The train left several circuits occupied, not all of them known to have failed before."""
    circuits = _dark(m)
    return len(circuits) > 1 and not all(FAILED_BEFORE.held(m.knew, c) for c in circuits)


class _Watched(Term):
    text = Text(
        "the diagram watched for about two minutes with nothing new on the route",
        "la verifica sul quadro luminoso, per circa due minuti, che nient'altro si occupi",
    )

    def holds(self, moment: AceMoment) -> bool:
        return moment.time - watched_since(moment.knew, _route(moment)) >= SHORTEST_WATCH_MS

    def why_not(self, moment: AceMoment) -> Text:
        since = watched_since(moment.knew, _route(moment))
        return Text(
            "It needed: {t}. The watch began at {since}, and lasted {s} s.",
            "Occorreva: {t}. La verifica, iniziata alle {since}, è durata {s} s.",
        ).fill(t=self.text, since=moment.books.clock(since), s=(moment.time - since) // 1000)


TWO_MINUTE_WATCH = rule(
    "two-minute-watch",
    "8",
    SERIOUS,
    Text(
        "Route released without the two-minute watch", "Liberazione senza i due minuti di verifica"
    ),
    Text(
        "With a remote circuit occupied, watch the diagram for about two minutes. A vehicle "
        "running loose would occupy the circuit before or after it.",
        "Con un circuito decentrato occupato, osserva il quadro luminoso per circa due minuti. "
        "Un rotabile in fuga occuperebbe il circuito a monte o a valle.",
    ),
    When(
        _releases_over(
            Text(
                "a route is released with a remote circuit left occupied",
                "si libera un itinerario con un circuito decentrato rimasto occupato",
            ),
            lambda m: m.subject in REMOTE and not _two_in_a_row(m),
        ),
        requires=[_Watched()],
        unless=[Either(t.FOUND_FREE, t.VEHICLE_SEEN)],
    ),
)
TWO_CIRCUITS = rule(
    "two-circuits",
    "8",
    DANGEROUS,
    Text(
        "Route released with two circuits in a row unchecked",
        "Liberazione senza accertare due circuiti consecutivi occupati",
    ),
    Text(
        "When a train leaves two circuits in a row occupied, the diagram is not enough: make "
        "sure on the ground that both are free.",
        "Se un treno lascia occupati due circuiti consecutivi il quadro luminoso non basta: "
        "accerta sul posto che siano liberi entrambi.",
    ),
    When(
        _releases_over(
            Text(
                "a route is released with two circuits in a row left occupied",
                "si libera un itinerario con due circuiti consecutivi rimasti occupati",
            ),
            _two_in_a_row,
        ),
        requires=[t.FOUND_FREE],
    ),
)
VISIT_BEFORE_RELEASE = rule(
    "visit-before-release",
    "8, 11",
    DANGEROUS,
    Text(
        "Route released with a near circuit not found free",
        "Liberazione senza accertare la libertà di un circuito non decentrato",
    ),
    Text(
        "Watching the diagram will do only for a remote circuit. Visit any other before you "
        "release the route.",
        "L'osservazione del quadro luminoso vale solo per un circuito decentrato. Gli altri "
        "vanno visitati prima di liberare l'itinerario.",
    ),
    When(
        _releases_over(
            Text(
                "a route is released with one near circuit left occupied",
                "si libera un itinerario con un circuito non decentrato rimasto occupato",
            ),
            lambda m: m.subject not in REMOTE and len(_dark(m)) == 1,
        ),
        requires=[Either(t.FOUND_FREE, t.KNOWN_FAILED)],
        forbids=[t.VEHICLE_SEEN],
        assumed=True,
    ),
)
CROSSING_FREE = rule(
    "crossing-free",
    "8",
    DANGEROUS,
    Text(
        "Crossing reopened with its circuit not found free",
        "P.L. riaperto senza accertare la libertà del suo circuito",
    ),
    Text(
        "If the circuit under the crossing shows occupied, make sure that it is free before you "
        "open the road, even when the route has been released.",
        "Se il circuito su cui insiste il P.L. risulta occupato, accertane la libertà prima di "
        "riaprire, anche se l'itinerario è già stato liberato.",
    ),
    When(
        moves(
            Text(
                "the crossing is reopened with its circuit showing occupied",
                "si riapre il P.L. con il suo circuito che risulta occupato",
            ),
            CROSSING,
            "wait-open",
        ).about(
            lambda m: m.state.at(CROSSING, "wait-closed") and occupied(m.state, [UNDER_CROSSING])
        ),
        requires=[t.FOUND_FREE],
    ),
)

# The station master's M.100-b

_STILL_LOCKED = Fact(
    Text("the same route still locked", "lo stesso itinerario ancora bloccato"),
    lambda m: LEVERS[m.subject].locked(m.state),
)
ORDERED = Assurance(
    "release-ordered",
    Text("the station master's order for this lever", "l'ordine del Capo Stazione per questa leva"),
    post=CABIN,
    given_by=[
        does(
            Text("the station master orders the release", "il Capo Stazione ordina la liberazione"),
            map(actions.order, ROUTE_LEVERS),
        ).about(t.owner)
    ],
    lasts_while=[_STILL_LOCKED],
)
AUTHORITY_ASKED = Assurance(
    "release-asked",
    Text("a request to release the consent", "la richiesta di liberare il consenso"),
    given_by=[
        does(
            Text("the signaller asks for it", "il deviatore ne fa richiesta"), actions.ASK_RELEASE
        ).about(t.owner)
    ],
    lasts_while=[_STILL_LOCKED],
)
_CONSENT_ROUTE = CONSENT.pulls[0].route.name
AUTHORISED = Assurance(
    "release-authorised",
    Text("the station master's authority", "l'autorizzazione del Capo Stazione"),
    post=CABIN,
    given_by=[
        does(
            Text(
                "the station master authorises the release",
                "il Capo Stazione autorizza la liberazione",
            ),
            actions.ALLOW_RELEASE,
        ).about(t.owner)
    ],
    ends_on=[
        replace(
            t.TRAIN_MOVES.about(
                lambda m: _CONSENT_ROUTE in m.after.memory.entered - m.before.memory.entered
            ),
            text=Text("a train then takes the route", "un treno impegna poi l'itinerario"),
        )
    ],
    lasts_while=[_STILL_LOCKED],
)
RELEASE_ON_ORDER = rule(
    "release-on-order",
    "8, 10",
    DANGEROUS,
    Text("Unused route released without an order", "Itinerario non percorso liberato senza ordine"),
    Text(
        "A route that no train has used is taken back only on the station master's M.100-b "
        "order. A driver may already have seen the signal clear.",
        "Un itinerario non ancora percorso si libera solo per ordine del Capo Stazione su "
        "M.100-b. Un macchinista può aver già visto il segnale a via libera.",
    ),
    When(
        t.RELEASES.where(
            Text("an unused route is released", "si libera un itinerario non percorso"),
            lambda m: _route(m).name not in m.state.memory.entered,
        ),
        requires=[Either(ORDERED, AUTHORISED)],
        assumed=True,
    ),
)
CONSENT_AUTHORISED = rule(
    "consent-authorised",
    "10",
    SERIOUS,
    Text(
        "Consent lever released without authority", "Leva di consenso liberata senza autorizzazione"
    ),
    Text(
        "Even when the train has failed to release it, the consent lever needs the station "
        "master's authority on an M.100-b.",
        "Anche se il treno non l'ha liberata, per la leva di consenso occorre l'autorizzazione "
        "del Capo Stazione su M.100-b.",
    ),
    When(
        t.RELEASES.where(
            Text("the consent is released after its train", "si libera il consenso dopo il treno"),
            lambda m: m.subject == CONSENT.name and _CONSENT_ROUTE in m.state.memory.entered,
        ),
        requires=[Either(AUTHORISED, ORDERED)],
    ),
)
