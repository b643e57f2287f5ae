"""The signal levers and the consent lever: their locking, their release, and the signals."""

from __future__ import annotations

from collections.abc import Iterator

from logic.ace.equipment import crossing, layout, point_levers
from logic.ace.equipment.layout import CABIN, PLAN, AceState, Frame, LeverPull, RouteLever
from logic.apparatus.fittings import Lamp
from logic.apparatus.points import LIE
from logic.apparatus.signals import signal
from logic.core.declarations import Fault
from logic.core.interlock import Condition, Interlock
from logic.core.items import Control, Form, Indication, on_when
from logic.language.text import Text
from logic.station import yard
from logic.station.conflicts import conflict
from logic.station.plan import Route, Signal

CONSENT_TB = "consent.tb"
STOPS = {
    "normal": Text("normal", "normale"),
    "wait-i": Text("awaiting release, I", "attesa liberazione I"),
    "i": Text("track I", "binario I"),
    "wait-ii": Text("awaiting release, II", "attesa liberazione II"),
    "ii": Text("track II", "binario II"),
    "check": Text("circuit check", "controllo circuiti"),
    "wait": Text("awaiting release", "attesa liberazione"),
    "given": Text("consent given", "consenso concesso"),
}
_NAMES = {
    layout.HOME: (Text("Lever 4 (home signal)", "Leva 4 (segnale di protezione)"), "4 Protezione"),
    layout.STARTER: (Text("Lever 5 (starters)", "Leva 5 (segnali di partenza)"), "5 Partenza"),
    layout.CONSENT: (Text("Lever 6 (consent)", "Leva 6 (consenso)"), "6 Consenso"),
}
_LEGENDS = {
    "home.signal": "Protezione",
    "starter.signal-i": "Partenza I",
    "starter.signal-ii": "Partenza II",
    "consent.signal": "Protezione est",
}


class UprightLever(Control[Frame]):
    """A lever that stands upright at rest, and may go either way from there."""

    @property
    def rest(self) -> str:
        return "normal"


def running_on(state: AceState, route: Route) -> list[yard.Train]:
    """The trains that have passed the route's signal and have yet to leave it."""
    circuits = PLAN.released_by(route)
    return [t for t in state.memory.trains if t.kind == "train" and t.track in circuits]


def occupied(state: AceState, circuits: list[str]) -> list[str]:
    return [circuit for circuit in circuits if not yard.shows_free(state, circuit)]


# This condition stands in for the block, which the panel leaves out.
LINE_FREE = Condition[Frame](
    "line-free",
    Text("no train coming on the east line", "nessun treno in arrivo dalla linea est"),
    lambda state: not yard.standing_on(state, "east"),
)


def _clearing(lever: RouteLever, pull: LeverPull) -> Interlock[Frame]:
    route = pull.route
    return Interlock(
        f"{route.name}.clears",
        Text("Signal for route {route}", "Segnale dell'itinerario {route}").fill(route=route.name),
        layout.lever_at(lever.lever, lever.number, pull.end, Text("right over", "a fondo corsa")),
        *yard.proving(PLAN, route),
        *map(point_levers.breaker_closed, route.lies),
        *([crossing.PROVED_CLOSED] if layout.UNDER_CROSSING in route.tracks else []),
        *([LINE_FREE] if lever is layout.STARTER else []),
    )


_CLEARING = {pull: _clearing(lever, pull) for lever in layout.ROUTE_LEVERS for pull in lever.pulls}


def _clearings(shown: Signal) -> list[Interlock[Frame]]:
    """The interlocks that clear this signal: one for each route that it reads to."""
    return [each for pull, each in _CLEARING.items() if pull.route.signal == shown.name]


def clear(state: AceState, shown: Signal) -> bool:
    if state.circuits is not None:
        return yard.green_lit(state, shown)
    return any(clearing.met(state) for clearing in _clearings(shown))


def declare_signal(shown: Signal) -> Indication[Frame]:
    first, *others = _clearings(shown)
    needs = None if others else first
    title = shown.title.capitalised()
    return signal(shown.name, title, _LEGENDS[shown.name], CABIN, lambda s: clear(s, shown), needs)


def declare(lever: RouteLever) -> Iterator[object]:
    failure = f"{lever.name}.release"
    sound = Condition[Frame](
        "sound",
        Text("the release device working", "dispositivo di liberazione efficiente"),
        lambda state: not state.failed(failure),
    )
    yield _lever(lever)
    for pull in lever.pulls:
        yield _CLEARING[pull]
        yield yard.release_by_train(PLAN, pull.route, sound)
    yield layout.sealed_key(
        lever.tl,
        f"Tl {lever.number}",
        lever.text("Artificial release of lever {n}", "Tasto di liberazione della leva {n}"),
        "art. 10" if lever is layout.CONSENT else "art. 8",
    )
    if lever is layout.CONSENT:
        title = Text("Tb of lever 6", "Tasto di binario della leva 6")
        yield layout.sealed_key(CONSENT_TB, "Tb 6", title, "art. 9")
    yield Lamp[Frame](
        name=f"{lever.name}.locked",
        title=lever.text("Lever {n}'s route", "Itinerario della leva {n}"),
        legend=f"Bloccato {lever.number}",
        post=CABIN,
        values={"off": Text("unlocked", "sbloccato"), "on": Text("locked", "bloccato")},
        colours={"on": "yellow"},
        shows=on_when(lambda state: lever.locked(state) is not None),
    )
    yield Fault(
        name=failure,
        title=lever.text(
            "Lever {n}'s release device fails",
            "Guasto al dispositivo di liberazione della leva {n}",
        ),
        symptom=Text(
            "The train leaves the route, but the lever will not go back to normal.",
            "Il treno lascia l'itinerario, ma la leva non torna normale.",
        ),
    )


def _mechanical_locking(lever: RouteLever, route: Route) -> Iterator[Condition[Frame]]:
    for points, lie in route.lies.items():
        yield layout.lever_at(point_levers.lever(points), points.number, lie, LIE[lie])
    if layout.UNDER_CROSSING in route.tracks:
        closed = Text("closed", "in chiusura")
        yield layout.lever_at(layout.CROSSING, layout.CROSSING_NUMBER, "closed", closed)
    for other in layout.ROUTE_LEVERS:
        opposed = [pull for pull in other.pulls if conflict(PLAN, route, pull.route)]
        if other is not lever and opposed:
            yield _not_pulled(other, opposed)


def _not_pulled(lever: RouteLever, pulls: list[LeverPull]) -> Condition[Frame]:
    text = lever.text("lever {n} normal", "leva {n} normale")
    if len(pulls) < len(lever.pulls):
        text = lever.text(
            "lever {n} not set for track II", "leva {n} non disposta per il binario II"
        )
    return Condition(f"lever-{lever.number}", text, lambda state: lever.pulled(state) not in pulls)


def _lever(lever: RouteLever) -> Control[Frame]:
    def effect(state: AceState) -> AceState:
        for pull in lever.pulls:
            if state.at(lever.lever, pull.end):
                state = yard.lock(state, pull.route)
            elif not state.at(lever.lever, pull.held):
                state = yard.release(state, pull.route)
        return state

    def dangers(before: AceState, after: AceState) -> Iterator[Text]:
        route = lever.locked(before)
        for train in running_on(after, route) if route and not lever.locked(after) else ():
            yield Text(
                "The route has been released with train {n} on it: nothing holds the points or "
                "the barriers ahead of it.",
                "L'itinerario è stato liberato mentre il treno {n} lo percorre: nulla trattiene "
                "più deviatoi e barriere davanti a esso.",
            ).fill(n=train.number)

    released = Condition[Frame](
        "released",
        Text("the route released by the train", "itinerario liberato dal treno"),
        lambda state: not lever.locked(state),
    )
    returns = layout.ElectricLock(
        f"{lever.name}.locks.return",
        f"{lever.name}.returns",
        lever.text("Lever {n}: going back", "Leva {n}: ritorno"),
        layout.or_key(released, lever.tl, "Tl"),
    )
    locks = {}
    for pull in lever.pulls:
        title = Text("Lever {n}: route {route}", "Leva {n}: itinerario {route}")
        locks[pull.stops[0], pull.stops[1]] = Interlock(
            f"{pull.route.name}.sets",
            title.fill(n=lever.number, route=pull.route.name),
            *_mechanical_locking(lever, pull.route),
        )
        locks[pull.held, pull.stops[-3]] = returns
    if lever is layout.CONSENT:
        circuits = PLAN.circuits_of(lever.pulls[0].route)
        locks["check", "wait"] = layout.ElectricLock(
            "consent.locks.track",
            "consent.gives",
            Text("Lever 6: track lock", "Leva 6: bloccamento di binario"),
            *(layout.or_key(yard.free(PLAN, circuit), CONSENT_TB, "Tb") for circuit in circuits),
        )
    first, *others = lever.pulls
    backwards = [stop for pull in others for stop in reversed(pull.stops[1:])]
    return UprightLever(
        name=lever.lever,
        title=_NAMES[lever][0],
        legend=_NAMES[lever][1],
        form=Form.LEVER,
        post=CABIN,
        values={stop: STOPS[stop] for stop in (*backwards, *first.stops)},
        locks=locks,
        effect=effect,
        dangers=dangers,
    )
