"""Points 3, 5 and 6: what the guards order in a crossing or an overtaking."""

from __future__ import annotations

from logic.acei.equipment import signals
from logic.acei.equipment.layout import ASSISTANT, FIRST, at_platform, awaits_train, set_ways
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import ORDER_HOME, ORDER_ROUTES, ORDER_STARTER
from logic.acei.rules import orders as o
from logic.acei.rules import terms as t
from logic.acei.rules.faults import found_blocked
from logic.acei.rules.openings import (
    ENTERS_ON_OLD_ROUTE,
    LEAVES_ON_OLD_ROUTE,
    LETS_IN,
    LETS_OUT,
    SETS_DEPARTURE,
)
from logic.acei.rules.terms import AceiMoment, desk_of, rule, way
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.rulebook import DANGEROUS, SERIOUS, When
from logic.procedure.statements import Anything, Statement, Truth
from logic.procedure.terms import TRUTHFUL, Fact, Test, Trigger, does, writes


def _train_of(m: AceiMoment, guard: str) -> str | None:
    """That guard's train, if it is in a meet and at its platform."""
    meet = o.meet_of(m.knew)
    inside = (train.number for train in at_platform(desk_of(m), m.state))
    return next((number for number in inside if meet and meet.guard_of(number) == guard), None)


def _narrowed(trigger: Trigger, words: Text, test: Test) -> Trigger:
    return trigger.where(words.fill(t=trigger.text), test)


def _in_meet(trigger: Trigger) -> Trigger:
    words = Text("{t}, in a crossing or an overtaking", "{t}, in un incrocio o in una precedenza")
    return _narrowed(trigger, words, o.guard_of_route).about(o.its_train)


def _as_second(trigger: Trigger) -> Trigger:
    words = Text("{t}, as the second of two", "{t}, come secondo di due")
    return _narrowed(trigger, words, o.lets_in_second)


STARTER_ORDERED = Assurance(
    "starter-ordered",
    Text(
        "the order of this train's guard to clear its starter",
        "l'ordine del capotreno di questo treno di aprire il segnale di partenza",
    ),
    post=ASSISTANT,
    given_by=[
        does(
            Text(
                "the guard gives it, with the train at its platform",
                "il capotreno lo dà, a treno ricoverato",
            ),
            ORDER_STARTER.values(),
        ).about(lambda m: _train_of(m, m.post))
    ],
    ends_on=[o.MEET_ENDS],
)
STARTER_ON_WORD = rule(
    "starter-on-word",
    3,
    DANGEROUS,
    Text(
        "Starter cleared without the guard's order",
        "Segnale di partenza aperto senza ordine del capotreno",
    ),
    Text(
        "In a crossing or an overtaking, wait for the train's own guard to order its starter "
        "cleared. No block stands behind that signal.",
        "Negli incroci e nelle precedenze attendi che il capotreno di quel treno ordini "
        "l'apertura del segnale di partenza. Quel segnale non dipende da alcun blocco.",
    ),
    When(_in_meet(LETS_OUT), requires=[STARTER_ORDERED]),
    When(_in_meet(LEAVES_ON_OLD_ROUTE), requires=[STARTER_ORDERED], post=ASSISTANT, assumed=True),
)

ROUTES_ORDERED = Assurance(
    "routes-ordered",
    Text(
        "the first guard's order to set the departure routes",
        "l'ordine del primo capotreno di predisporre gli itinerari di partenza",
    ),
    post=ASSISTANT,
    given_by=[
        does(
            Text(
                "the first guard gives it, with the train at its platform",
                "il primo capotreno lo dà, a treno ricoverato",
            ),
            ORDER_ROUTES,
        ).about(lambda m: bool(_train_of(m, FIRST)))
    ],
    ends_on=[o.MEET_ENDS],
)
DEPARTURES_ON_WORD = rule(
    "departures-on-word",
    5,
    SERIOUS,
    Text(
        "Departure route set without the first guard's order",
        "Itinerario di partenza senza ordine del primo capotreno",
    ),
    Text(
        "In a crossing, set the departure routes only on the word of the guard who arrived first.",
        "In un incrocio predisponi gli itinerari di partenza solo su ordine verbale del capotreno "
        "giunto per primo.",
    ),
    When(
        _narrowed(
            SETS_DEPARTURE,
            Text("{t}, in a crossing", "{t}, in un incrocio"),
            lambda m: (meet := o.meet_of(m.knew)) and meet.crossing and o.guard_of_route(m),
        ),
        requires=[ROUTES_ORDERED],
    ),
)


def _arrival_route(m: AceiMoment) -> list[str]:
    """If the desk has taken two at once, it is that of the train which comes in second."""
    ways = (
        each
        for each in set_ways(desk_of(m), m.state)
        if each.arrival and awaits_train(m.state, each)
    )
    return sorted(
        (each.name for each in ways), key=lambda name: not o.lets_in_second(m.about(name))
    )[:1]


def _entry_blanks(m: AceiMoment) -> dict[str, Truth]:
    for route in map(m.about, _arrival_route(m)):
        return {
            "train": o.its_train(route) or Anything(),
            "track": desk_of(m).plan.track(way(route).berth).label,
        }
    return {}


_NOT_BLOCKED = Fact(
    Text("no vehicle found on the route", "nessun veicolo trovato sull'itinerario"),
    lambda m: not found_blocked(m.knew, way(m)),
)
ARRIVAL_SET = [term.about(_arrival_route) for term in (*t.ROUTE_SET, _NOT_BLOCKED)]
ENTRY = Statement([w.CONFIRM], says=ARRIVAL_SET, blanks=_entry_blanks)
ENTERS = Text(
    "the assistant enters that the arrival route is set",
    "l'aiutante registra l'itinerario di arrivo disposto",
)
ENTRY_TRUE = rule(
    "entry-true",
    6,
    DANGEROUS,
    Text(
        "An arrival route confirmed that is not set",
        "Confermato un itinerario di arrivo non disposto",
    ),
    Text(
        "Write the entry only once that train's route is set to the track that you name. The "
        "guard gives the order on the strength of it.",
        "Scrivi la conferma solo quando l'itinerario di quel treno è disposto per il binario che "
        "indichi. Il capotreno dà l'ordine fidandosi di essa.",
    ),
    When(writes(ENTERS, w.CONFIRM), requires=[TRUTHFUL]),
)
CONFIRMED = Assurance(
    "arrival-confirmed",
    Text(
        "the assistant's true entry «Disposto arrivo treno»",
        "la conferma veritiera «Disposto arrivo treno» dell'aiutante",
    ),
    given_by=[does(ENTERS, w.CONFIRM).about(t.named_train)],
    ends_on=[o.MEET_ENDS],
    lasts_while=ARRIVAL_SET,
)


def _second(m: AceiMoment) -> str | None:
    meet = o.meet_of(m.knew)
    return (meet.second or next(iter(t.subjects(CONFIRMED, m.knew)), "")) if meet else None


FIRST_IN = Fact(
    Text(
        "the first train in, and waiting for the second",
        "il primo treno ricoverato, in attesa del secondo",
    ),
    lambda m: (meet := o.meet_of(m.knew)) and not meet.parted and _train_of(m, FIRST),
)
COUNTERSIGNATURE = Statement(
    [w.COUNTERSIGN],
    says=[FIRST_IN, CONFIRMED.about(_second)],
    blanks=lambda m: {"train": number} if (number := _train_of(m, FIRST)) else {},
)
SIGNS = Text("the first guard countersigns the entry", "il primo capotreno controfirma la conferma")
COUNTERSIGNS = does(SIGNS, w.COUNTERSIGN).about(_second)
COUNTERSIGNED = Assurance(
    "countersigned",
    Text(
        "the entry countersigned by the first guard",
        "la conferma controfirmata dal primo capotreno",
    ),
    post=ASSISTANT,
    given_by=[COUNTERSIGNS],
    lasts_while=[CONFIRMED],
)
COUNTERSIGNED_ENTRY = rule(
    "countersigned-entry",
    6,
    SERIOUS,
    Text(
        "Second train called in without the countersigned entry",
        "Secondo treno ricevuto senza la conferma controfirmata",
    ),
    Text(
        "Write «Disposto arrivo treno» in the register, and have the first guard countersign it, "
        "before the second train passes the signal at danger.",
        "Scrivi sul registro «Disposto arrivo treno» e fallo controfirmare dal primo capotreno, "
        "prima che il secondo treno superi il segnale a via impedita.",
    ),
    When(_as_second(t.CALLS_IN).about(o.its_train), requires=[COUNTERSIGNED]),
)
ORDERS_HOME = does(
    Text(
        "the first guard orders the second train in",
        "il primo capotreno ordina l'ingresso del secondo treno",
    ),
    ORDER_HOME,
)
COUNTERSIGN_FIRST = rule(
    "countersign-first",
    6,
    SERIOUS,
    Text("Countersignature and order out of turn", "Controfirma e ordine fuori sequenza"),
    Text(
        "When the second train must enter at danger, wait for the assistant's entry, countersign "
        "it, and only then give your order.",
        "Se il secondo treno deve entrare a via impedita, attendi la conferma scritta "
        "dell'aiutante, controfirmala e solo allora dai l'ordine.",
    ),
    When(writes(SIGNS, w.COUNTERSIGN), requires=[TRUTHFUL]),
    When(
        _narrowed(
            ORDERS_HOME.about(_second),
            Text("{t}, with its signal held at danger", "{t}, col segnale rimasto a via impedita"),
            lambda m: any(
                signals.stuck(m.state, desk_of(m).ways[name]) for name in _arrival_route(m)
            ),
        ),
        requires=[COUNTERSIGNED],
    ),
)
HOME_ORDERED = Assurance(
    "home-ordered",
    Text(
        "the first guard's order to let the second train in",
        "l'ordine del primo capotreno di far entrare il secondo treno",
    ),
    post=ASSISTANT,
    given_by=[ORDERS_HOME],
    provided=[FIRST_IN],
    ends_on=[
        o.MEET_ENDS,
        # Point 6: at danger, the order that counts is the one given after the countersignature.
        COUNTERSIGNS.about(lambda m: not COUNTERSIGNED.holds(m)),
    ],
    lasts_while=[FIRST_IN],
)
SECOND_ON_WORD = rule(
    "second-on-word",
    6,
    DANGEROUS,
    Text(
        "Second train let in without the first guard's order",
        "Secondo treno ricevuto senza ordine del primo capotreno",
    ),
    Text(
        "Wait for the first train's guard to order the second train in. At danger, that order "
        "comes after the countersignature.",
        "Attendi che il capotreno del primo treno ordini l'ingresso del secondo. A via impedita, "
        "l'ordine segue la controfirma.",
    ),
    When(_as_second(LETS_IN), requires=[HOME_ORDERED]),
    When(_as_second(ENTERS_ON_OLD_ROUTE), requires=[HOME_ORDERED], post=ASSISTANT, assumed=True),
)
