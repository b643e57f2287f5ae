"""Trains on a single line, two at a time, and the wagon that may stand on a platform track."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from logic.acei.equipment import layout, signals
from logic.acei.equipment.diagram import RING_MS, RINGING
from logic.acei.equipment.layout import BERTHS, PLAN, WAYS, AceiState, End, Itinerary, RelayRoom
from logic.apparatus.trains import Options, refused
from logic.core.declarations import Done, Fault, TrainMove
from logic.core.interlock import Refusal
from logic.language.options import Option, flag
from logic.language.text import Text
from logic.station import yard
from logic.station.layout import EAST
from logic.station.traffic import CANNOT_COME, Traffic, find, with_train, without_train
from logic.station.yard import Train

# What the Dirigente Unico has in mind for a train. The assistant learns it only by dispaccio.
TO = Option("to", Text("the track it needs", "il binario che gli occorre"), "i", ("i", "ii"))
OVERTAKES = flag(
    "overtakes", Text("it overtakes the train ahead", "deve superare il treno che lo precede")
)
AT_ONCE = 2


def end_named(name: str) -> End:
    return next(end for end in layout.ENDS if end.name == name)


def called_on(state: AceiState, train: Train) -> bool:
    return any(train.track == end.name and signals.calling(state, end) for end in layout.ENDS)


def way_ahead(state: AceiState, train: Train) -> Itinerary | None:
    """For a train at a signal: the route commanded from there, or else the one the blades give."""
    ways = [way for way in WAYS.values() if layout.at_signal(state, way) == train]
    return max(
        ways,
        key=lambda way: (layout.is_set(state, way), yard.lie(state, way.end.points) == way.lie),
        default=None,
    )


def at_danger(state: AceiState, *, arrival: bool) -> list[Itinerary]:
    """The routes of the trains held at a home signal (or a starter), commanded routes first."""
    ways = filter(None, (way_ahead(state, train) for train in layout.trains(state)))
    held = (w for w in ways if w.arrival == arrival and not signals.clear(state, w.signal))
    return sorted(held, key=lambda way: not layout.awaits_train(state, way))


class LineTraffic(Traffic[RelayRoom]):
    def declare(self) -> Iterator[TrainMove[RelayRoom]]:
        for move in super().declare():
            extra = (TO, OVERTAKES) if move.name == "offer" else ()
            yield replace(move, options=(*move.options, *extra))
        yield from self.declare_shunts()

    def offer(self, state: AceiState, number: str, options: Options) -> Done[RelayRoom] | Refusal:
        end, missing = end_named(options.get("from", self.origin.default)), []
        way = layout.set_at(state, end)
        leaving = any(train.heading == end.name for train in layout.trains(state, end.points.track))
        if leaving or (way and not way.arrival and layout.awaits_train(state, way)):
            missing.append(
                end.text(
                    "no departure set towards the {end}: the line is single",
                    "nessuna partenza disposta verso {end}: la linea è a semplice binario",
                )
            )
        if len(layout.trains(state)) >= AT_ONCE:
            missing.append(
                Text(
                    "one of the two trains gone: the station has two tracks",
                    "che parta uno dei due treni: la stazione ha due binari",
                )
            )
        if missing:
            return refused(CANNOT_COME, number, *missing)
        done = super().offer(state, number, options)
        if isinstance(done, Refusal):
            return done
        return replace(done, state=done.state.start(RINGING, RING_MS))

    def advance(self, state: AceiState, number: str, options: Options) -> Done[RelayRoom] | Refusal:
        train = find(state, number)
        if train and called_on(state, train):
            options = {**options, "by-order": "yes"}
        done = super().advance(state, number, options)
        way = train and way_ahead(state, train)
        if isinstance(done, Refusal) or not way or not layout.is_set(state, way):
            return done
        # A train uses up a command even if the route never locked.
        entered = done.state.memory.entered | {way.name}
        return replace(done, state=done.state.remember(entered=entered))

    def enter(self, state: AceiState, train: Train, onto: Train) -> Done[RelayRoom]:
        done, points = (
            super().enter(state, train, onto),
            next(iter(PLAN.points_on(onto.track)), None),
        )
        after, dangers = done.state, done.dangers
        forced = points and yard.lie(state, points) != yard.lie(after, points)
        if points and forced and points.name in state.memory.clamped:
            torn = Text(
                "{n} has forced the clamp of {points}: it could have derailed.",
                "{n} ha forzato il fermascambio del {points}: c'era il rischio di uno svio.",
            )
            dangers += (torn.fill(n=train.number, points=points.title),)
            relays, name = after.memory, {points.name}
            after = after.remember(clamped=relays.clamped - name, spaced=relays.spaced - name)
        if train.track in BERTHS and state.failed(f"{train.track}.wagon"):
            after = _leave_wagon(after, train.track)
        return Done(after, done.notices, dangers)


TRAFFIC = LineTraffic(PLAN, signals.clear)


def _wagon(berth: str) -> Train:
    return Train(f"carro-{BERTHS[berth]}", berth, EAST, "wagons")


def _leave_wagon(state: AceiState, berth: str) -> AceiState:
    arrivals = (way for way in WAYS.values() if way.arrival and way.berth == berth)
    expected = any(layout.is_set(state, way) for way in arrivals)
    if expected or yard.standing_on(state, berth):
        return state
    return with_train(state, _wagon(berth))


def wagon_fault(berth: str) -> Fault[RelayRoom]:
    title = Text("A wagon stands on track {n}", "Un carro ingombra il binario {n}")
    return Fault(
        name=f"{berth}.wagon",
        title=title.fill(n=BERTHS[berth]),
        symptom=Text(
            "It looks like a failed track circuit. If the track is in use, the train leaves it.",
            "Sembra un circuito di binario guasto. Se il binario è impegnato, lo lascia il treno.",
        ),
        falls=lambda state: _leave_wagon(state, berth),
        mended=lambda state: without_train(state, _wagon(berth).number),
    )
