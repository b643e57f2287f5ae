"""What the assistant can see to be wrong. A symptom's name is the prefix of its faults' names."""

from __future__ import annotations

from logic.acei.equipment import signals
from logic.acei.equipment.layout import ENDS, PLAN, WAYS, AceiState, Itinerary, detected, set_at
from logic.language.text import Text
from logic.station import yard

_OCCUPIED = {
    circuit: Text("{it} shows occupied", "{it} risulta occupato").fill(it=PLAN.track(circuit).title)
    for circuit in PLAN.circuits
}
_UNDETECTED = {
    end.name: end.text("points {n} lack detection", "deviatoio {n} senza controllo") for end in ENDS
}
_DARK = {
    end.name: end.text("the {end} calling-on signal stays dark", "segnale di chiamata {end} spento")
    for end in ENDS
}
_UNRELEASED = {
    name: way.text("route {route} has not been released", "itinerario {route} non liberato")
    for name, way in WAYS.items()
}
_AT_DANGER = {
    signal.name: Text("{it} will not clear", "{it} non si dispone a via libera").fill(
        it=signal.title
    )
    for signal in PLAN.signals
}
SYMPTOMS = tuple(
    words
    for kind in (_OCCUPIED, _UNDETECTED, _DARK, _UNRELEASED, _AT_DANGER)
    for words in kind.values()
)
# The symptom's name for each phrase, in the Italian in which it is entered.
NAMED = {
    **{words.it: name for name, words in (_OCCUPIED | _AT_DANGER).items()},
    **{_UNDETECTED[end.name].it: end.points.name for end in ENDS},
    **{_DARK[end.name].it: end.calling_on for end in ENDS},
    **{_UNRELEASED[name].it: f"{way.end.name}.release" for name, way in WAYS.items()},
}


def symptoms(state: AceiState) -> dict[str, Text]:
    seen = {}
    for circuit in PLAN.circuits:
        accounted = any(train.kind != "wagons" for train in yard.standing_on(state, circuit))
        if not yard.shows_free(state, circuit) and not accounted:
            seen[circuit] = _OCCUPIED[circuit]
    for end in ENDS:
        points, way = end.points, set_at(state, end)
        if not yard.detected(state, points) and not yard.moving(state, points):
            seen[points.name] = _UNDETECTED[end.name]
        if end.name in state.memory.calling and not signals.calling(state, end):
            seen[end.calling_on] = _DARK[end.name]
        if way and way.name in state.memory.entered and yard.shows_free(state, points.track):
            seen[f"{end.name}.release"] = _UNRELEASED[way.name]
        if way and signals.stuck(state, way) and not bound_to_fail(state, way):
            seen[way.signal.name] = _AT_DANGER[way.signal.name]
    return seen


def causes(state: AceiState, way: Itinerary) -> dict[str, Text]:
    """What keeps this route's signal at danger, works included."""
    points = way.end.points
    found = {c: _OCCUPIED[c] for c in PLAN.circuits_of(way.route) if not yard.shows_free(state, c)}
    if not detected(state, points):
        found[points.name] = _UNDETECTED[way.end.name]
    return found or {way.signal.name: _AT_DANGER[way.signal.name]}


def evident(state: AceiState) -> list[str]:
    """Every phrase that is true of the desk, whether it names a fault or what follows from one."""
    held = [way for way in WAYS.values() if signals.stuck(state, way)]
    phrases = [*symptoms(state).values(), *(_AT_DANGER[way.signal.name] for way in held)]
    phrases += [_UNDETECTED[end.name] for end in ENDS if end.points.name in state.memory.works]
    return [words.it for words in phrases]


def bound_to_fail(state: AceiState, way: Itinerary) -> bool:
    """The desk already shows why this route's signal will not clear."""
    points = way.end.points
    held = points.name in state.memory.clamped | state.memory.spaced or signals.stuck(state, way)
    proved = detected(state, points, *([way.lie] if held else []))
    return stays_at_danger(state, way) or not (proved or yard.moving(state, points))


def stays_at_danger(state: AceiState, way: Itinerary) -> bool:
    """Neither a throw nor a hand on the points could make the route's signal clear."""
    name = way.end.points.name
    free = all(yard.shows_free(state, circuit) for circuit in PLAN.circuits_of(way.route))
    return not free or state.failed(f"{name}.detection") or name in state.memory.works


def persists(state: AceiState, symptom: str) -> bool:
    """The symptom's cause is still there, even if a train or a throw hides it for a while."""
    return any(f"{fault}.".startswith(f"{symptom}.") for fault in state.faults)
