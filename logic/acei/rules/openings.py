"""The ways in which a train is let go, so that no rule watches only the route's button."""

from __future__ import annotations

from logic.acei.equipment import signals
from logic.acei.equipment.layout import (
    ASSISTANT,
    AceiState,
    at_signal,
    trains_on,
)
from logic.acei.equipment.symptoms import stays_at_danger
from logic.acei.rules import terms as t
from logic.acei.rules.faults import WORKS_BY_HAND, foresees_danger
from logic.acei.rules.orders import ORDERS
from logic.acei.rules.terms import AceiMoment, desk_of, way
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.terms import Trigger, any_of


def _only_prepared(m: AceiMoment) -> bool:
    """The assistant knew that this route's signal would not clear."""
    route, after = way(m), m.after
    if trains_on(m.before, *route.circuits):
        return False  # the signal will clear by itself behind that train
    held = (
        stays_at_danger(after, route)
        or signals.stuck(after, route)
        or after.failed(route.signal.name)
    )
    return held and foresees_danger(m.before, m.knew, route)


def _waiting(state: AceiState) -> list[str]:
    return sorted(state.memory.registered - state.memory.entered)


def _freed(m: AceiMoment) -> list[str]:
    held = (name for name in _waiting(m.after) if signals.stuck(m.before, desk_of(m).ways[name]))
    return [name for name in held if not signals.stuck(m.after, desk_of(m).ways[name])]


def _offered_at(m: AceiMoment) -> list[str]:
    waiting = ((name, at_signal(m.after, desk_of(m).ways[name])) for name in _waiting(m.after))
    return [name for name, train in waiting if train and train.number == m.train]


_OPENS = any_of(
    t.COMMANDS.about(lambda m: None if _only_prepared(m) else m.subject),
    t.AUTHORISES,
    WORKS_BY_HAND.about(_freed),
    text=Text("its train is let go", "si dà via libera al suo treno"),
)
LEFT_STANDING = Assurance(
    "route-left-standing",
    Text(
        "a route commanded before things changed",
        "un itinerario comandato prima che la situazione cambiasse",
    ),
    post=ASSISTANT,
    given_by=[
        ORDERS.about(lambda m: _waiting(m.after)),
        t.IS_OFFERED.about(_offered_at),
        Trigger(
            Text(
                "a signal held at danger clears by itself",
                "un segnale rimasto chiuso si apre da sé",
            ),
            lambda m: [] if WORKS_BY_HAND.subjects(m) else _freed(m),
        ),
    ],
    ends_on=[_OPENS],
    lasts_while=[t.COMMANDED],
)


def _on_standing_route(m: AceiMoment) -> bool:
    """A train at a platform can be held at once. One that is approaching needs a minute."""
    route = way(m)
    invited = signals.is_clear(m.state, route) or t.let_past(m.state, m.knew, route.end)
    in_time = not route.arrival or t.age(LEFT_STANDING, m) > t.PROMPTLY_MS
    return LEFT_STANDING.holds(m) and invited and in_time


_GOES = t.PASSES_SIGNAL.about(lambda m: m.subject if _on_standing_route(m) else None)
ENTERS_ON_OLD_ROUTE = t.arrival(
    _GOES,
    Text(
        "a train enters on a route left standing for over a minute",
        "un treno entra su un itinerario lasciato disposto per oltre un minuto",
    ),
)
LEAVES_ON_OLD_ROUTE = t.departure(
    _GOES,
    Text(
        "a train leaves on a route left standing",
        "un treno parte su un itinerario lasciato disposto",
    ),
)
LETS_IN = t.arrival(_OPENS, Text("a train is let in", "si dà ingresso a un treno"))
LETS_OUT = t.departure(_OPENS, Text("a train is let go from its platform", "si licenzia un treno"))
_SETS = any_of(t.COMMANDS, t.AUTHORISES)
SETS_ARRIVAL = t.arrival(
    _SETS,
    Text(
        "an arrival route is commanded or used at danger",
        "si comanda, o si usa a via impedita, un itinerario di arrivo",
    ),
)
SETS_DEPARTURE = t.departure(
    _SETS,
    Text(
        "a departure route is commanded or used at danger",
        "si comanda, o si usa a via impedita, un itinerario di partenza",
    ),
)
