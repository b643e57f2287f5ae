"""What the assistant can see to be wrong. A symptom's name is the prefix of its faults' names."""

from __future__ import annotations

from logic.acei.equipment import layout, level_crossings, signals
from logic.acei.equipment.layout import AceiState, Desk, Itinerary, built_once, detected
from logic.language.text import Text
from logic.station import failures, yard
from logic.station.plan import Points

_OCCUPIED = Text("{it} shows occupied", "{it} risulta occupato")
_UNDETECTED = Text("points {n} lack detection", "deviatoio {n} senza controllo")
_BARRIERS = Text("level crossing {n} lacks detection", "P.L. {n} senza controllo")
_DARK = Text("the {end} calling-on signal stays dark", "segnale di chiamata {end} spento")
_UNRELEASED = Text("route {route} has not been released", "itinerario {route} non liberato")
_AT_DANGER = Text("{it} will not clear", "{it} non si dispone a via libera")


class Phrases:
    """The stock phrase of each symptom that a desk can show."""

    def __init__(self, desk: Desk) -> None:
        plan = desk.plan
        items = {
            **{name: _OCCUPIED.fill(it=plan.track(name).title) for name in plan.circuits},
            **{points.name: points.text(*_UNDETECTED) for points in plan.points},
            **{crossing.name: crossing.text(*_BARRIERS) for crossing in desk.crossings},
            **{end.calling_on: end.text(*_DARK) for end in desk.homes},
        }
        at_danger = {signal.name: _AT_DANGER.fill(it=signal.title) for signal in plan.signals}
        self.of = items | at_danger
        self.unreleased = {way: way.text(*_UNRELEASED) for way in desk.ways.values()}
        self.stock = (*items.values(), *self.unreleased.values(), *at_danger.values())
        # The symptom's name for each phrase, in the Italian in which it is entered.
        self.named = {words.it: name for name, words in self.of.items()}
        self.named |= {words.it: way.end.release for way, words in self.unreleased.items()}
        # A report goes along the diagram: the track circuits, and then each end in turn.
        order = [*plan.circuits]
        for end in desk.ends.values():
            order += [*(points.name for points in end.points), end.calling_on, end.release]
            order += [way.signal.name for way in end.ways]
        self.rank = {name: n for n, name in enumerate(dict.fromkeys([*order, *self.of]))}


@built_once
def phrases(desk: Desk) -> Phrases:
    return Phrases(desk)


def symptoms(desk: Desk, state: AceiState) -> dict[str, Text]:
    words, relays = phrases(desk), state.memory
    suspects = {*state.faults, *(train.track for train in relays.trains)}
    if state.circuits is not None:
        suspects = {name for name in desk.plan.circuits if not yard.shows_free(state, name)}
    accounted = {train.track for train in relays.trains if train.kind != "wagons"}
    names = [name for name in desk.plan.circuits if name in suspects and name not in accounted]
    names += yard.lost_detection(state)
    if state.circuits is not None:
        idle = (points for points in desk.plan.points if not yard.moving(state, points))
        names += [points.name for points in idle if failures.of_detection(state, points)]
    names += [each.name for each in desk.crossings if level_crossings.undetected(state, each)]
    calling = (desk.ends[name] for name in relays.calling)
    names += [end.calling_on for end in calling if not signals.calling(state, end)]
    seen = {}
    for way in layout.set_ways(desk, state):
        if way.name in relays.entered and all(yard.shows_free(state, c) for c in way.throat):
            seen[way.end.release] = words.unreleased[way]
        if signals.stuck(state, way) and not bound_to_fail(state, way):
            names.append(way.signal.name)
    seen |= {name: words.of[name] for name in names}
    return {name: seen[name] for name in sorted(seen, key=words.rank.__getitem__)}


def causes(state: AceiState, way: Itinerary) -> dict[str, Text]:
    """What keeps this route's signal at danger, works included."""
    names = [circuit for circuit in way.circuits if not yard.shows_free(state, circuit)]
    names += [points.name for points in way.lies if not detected(state, points)]
    names += [each.name for each in way.crossings if level_crossings.undetected(state, each)]
    return {name: phrases(way.desk).of[name] for name in names or [way.signal.name]}


def evident(desk: Desk, state: AceiState) -> list[str]:
    """Every phrase that is true of the desk, whether it names a fault or what follows from one."""
    names = [way.signal.name for way in layout.set_ways(desk, state) if signals.stuck(state, way)]
    names += [points.name for points in desk.plan.points if layout.in_hand(state, points)]
    found = [*symptoms(desk, state).values(), *(phrases(desk).of[name] for name in names)]
    return [words.it for words in found]


def bound_to_fail(state: AceiState, way: Itinerary) -> bool:
    """The desk already shows why this route's signal will not clear."""
    stuck = signals.stuck(state, way)

    def may_prove(points: Points) -> bool:
        needed = [way.lies[points]] if stuck or layout.fitted(state, points) else []
        return detected(state, points, *needed) or yard.moving(state, points)

    return stays_at_danger(state, way) or not all(map(may_prove, way.lies))


def stays_at_danger(state: AceiState, way: Itinerary) -> bool:
    """Neither a throw nor a hand on the points could make the route's signal clear."""
    return (
        not all(yard.shows_free(state, circuit) for circuit in way.circuits)
        or any(failures.of_detection(state, p) or p.name in state.memory.works for p in way.lies)
        or any(level_crossings.undetected(state, crossing) for crossing in way.crossings)
    )


def persists(state: AceiState, symptom: str) -> bool:
    """The symptom's cause is still there, even if a train or a throw hides it for a while."""
    named = any(f"{fault}.".startswith(f"{symptom}.") for fault in state.faults)
    return named or bool(failures.parts_of(state, symptom))
