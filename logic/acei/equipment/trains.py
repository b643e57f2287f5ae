"""The station's trains, and the wagon that may stand on a platform track."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from logic.acei.equipment import bookings, layout, level_crossings, signals
from logic.acei.equipment.deadlock import Lookahead
from logic.acei.equipment.diagram import RING_MS, RINGING
from logic.acei.equipment.layout import AceiState, Desk, Itinerary, RelayRoom, built_once
from logic.apparatus.trains import Options, refused
from logic.core.declarations import Done, Fault, TrainMove
from logic.core.interlock import Refusal
from logic.language.options import Option, flag
from logic.language.text import Text, joined
from logic.station import yard
from logic.station.layout import EAST
from logic.station.plan import Signal
from logic.station.survey import line_word
from logic.station.traffic import (
    CANNOT_COME,
    NO_ROUTE_OVER,
    Traffic,
    find,
    with_train,
    without_train,
)
from logic.station.yard import Train

TO, LEAVES_BY, ANY = "to", "leaves-by", "any"
OVERTAKES = flag(
    "overtakes", Text("it overtakes the train ahead", "deve superare il treno che lo precede")
)
AT_ONCE = 2  # at a passing station, where the circular has a first train and a second
_SINGLE_LINE = Text(
    "no departure set towards the {end}: the line is single",
    "nessuna partenza disposta verso {end}: la linea è a semplice binario",
)
_TWO_TRACKS = Text(
    "one of the two trains gone: the station has two tracks",
    "che parta uno dei due treni: la stazione ha due binari",
)
_TWO_TRAINS = Text(
    "one of the two trains gone: the circular deals with two at a time",
    "che parta uno dei due treni: la circolare ne tratta due alla volta",
)
_WAY_PAST = Text(
    "a platform free for it, and a way past the other trains",
    "un binario libero per riceverlo, e modo di superare gli altri treni",
)
_TORN = Text(
    "{n} has forced the clamp of {points}: it could have derailed.",
    "{n} ha forzato il fermascambio del {points}: c'era il rischio di uno svio.",
)
_ROAD_OPEN = Text(
    "{n} has run over level crossing {at} with the road open: it could have struck a car.",
    "{n} impegna il P.L. {at} aperto: c'era il rischio di investire un veicolo.",
)


def called_on(desk: Desk, state: AceiState, train: Train) -> bool:
    ends = (desk.ends[name] for name in state.memory.calling)
    return any(train.track == end.line and signals.calling(state, end) for end in ends)


def way_ahead(desk: Desk, state: AceiState, train: Train) -> Itinerary | None:
    """For a train at a signal: the route commanded from there, or else the one the blades give."""
    signal = traffic(desk).signal_ahead(train)
    if not signal or layout.first_at(state, signal) != train:
        return None

    def fit(way: Itinerary) -> tuple[bool, list[bool]]:
        lies = way.route.points.items()
        return layout.is_set(state, way), [yard.lie(state, points) == lie for points, lie in lies]

    return max(
        (desk.ways[r.name] for r in desk.plan.routes_from[signal.name]), key=fit, default=None
    )


def at_danger(desk: Desk, state: AceiState, *, arrival: bool) -> list[Itinerary]:
    """The routes of the trains held at a home signal (or a starter), commanded routes first."""
    ways = filter(None, (way_ahead(desk, state, train) for train in layout.trains(state)))
    held = (way for way in ways if way.arrival == arrival and not signals.is_clear(state, way))
    return sorted(held, key=lambda way: not layout.awaits_train(state, way))


def ahead_of_trains(desk: Desk, state: AceiState) -> set[str]:
    """The tracks that the trains between two signals have yet to run on to."""
    roads = (traffic(desk).road(state, train) for train in layout.under_way(desk, state))
    return {place.track for road in roads for place in road}


class LineTraffic(Traffic[RelayRoom]):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk.plan, partial(signals.clear, desk))
        self.desk, self.lookahead = desk, Lookahead(desk, self)

    def declare(self) -> Iterator[TrainMove[RelayRoom]]:
        for move in super().declare():
            extra = self._intentions() if move.name == "offer" else ()
            yield replace(move, options=(*move.options, *extra))
        yield from self.declare_shunts()
        if not self.desk.is_plain_loop:
            yield from self.declare_local()

    def _intentions(self) -> tuple[Option, ...]:
        """At a passing station they are the DU's, and the assistant learns them by dispaccio."""
        desk, title = self.desk, Text("the track it needs", "il binario che gli occorre")
        tracks = tuple(label.lower() for label in desk.berths.values())
        if desk.running:
            return Option(TO, title, desk.berths[desk.running].lower(), tracks), OVERTAKES
        way_out = Text("the line it leaves by", "la linea per cui parte")
        return Option(TO, title, ANY, (ANY, *tracks)), Option(
            LEAVES_BY, way_out, ANY, (ANY, *desk.lines)
        )

    def offer(self, state: AceiState, number: str, options: Options) -> Done[RelayRoom] | Refusal:
        desk, origin = self.desk, options.get("from", self.origin.default)
        missing = list(self._keeps_out(state, origin))
        booking = self._booking(state, self.homes[origin], options)
        if isinstance(booking, Text):
            return refused(CANNOT_COME, number, *missing, booking)
        if missing:
            return refused(CANNOT_COME, number, *missing)
        done = super().offer(state, number, options)
        if isinstance(done, Refusal):
            return done
        after = done.state.start(RINGING, RING_MS)
        if desk.running:
            return replace(done, state=after)
        after = after.remember(booked=after.memory.booked.set(number, booking))
        if not self.lookahead.can_finish(self.lookahead.at_signals(after)):
            return refused(CANNOT_COME, number, _WAY_PAST)
        told = Text("It is booked for: {stops}.", "È previsto per: {stops}.")
        stops = [desk.plan.track(track).title for track in booking if track]
        return Done(after, done.notices + ((told.fill(stops=joined(stops)),) if stops else ()))

    def start(self, state: AceiState, number: str, signal: Signal) -> Done[RelayRoom] | Refusal:
        if missing := list(self._keeps_out(state, signal.track)):
            return refused(CANNOT_COME, number, *missing)
        return super().start(state, number, signal)

    def _keeps_out(self, state: AceiState, origin: str) -> Iterator[Text]:
        desk = self.desk
        waiting = (way for way in layout.set_ways(desk, state) if layout.awaits_train(state, way))
        if origin in ahead_of_trains(desk, state).union(*(way.route.tracks for way in waiting)):
            single = _SINGLE_LINE.fill(end=line_word(desk.plan.track(origin).label))
            yield single if origin in desk.lines else NO_ROUTE_OVER
        if desk.running and len(layout.trains(state)) >= AT_ONCE:
            yield _TWO_TRACKS if len(desk.berths) == AT_ONCE else _TWO_TRAINS

    def _booking(self, state: AceiState, home: Signal, options: Options) -> tuple[str, str] | Text:
        """The train's platform and its line out, or else what it lacks in order to have them."""
        desk, line = self.desk, options.get(LEAVES_BY, ANY)
        platforms, wanted = (
            bookings.platforms_from(desk, home),
            desk.track_named(options.get(TO, "")),
        )
        choices = [
            platform
            for platform in ([wanted] if wanted else platforms or [""])
            if platform in (*platforms, "")
            and (line == ANY or line in bookings.ways_out(desk, home, platform))
        ]
        if not choices:
            return Text(
                "routes that lead where it is to go", "itinerari che portino dove deve andare"
            )
        taken = [] if desk.running else bookings.taken(state)
        platform = min(
            choices, key=lambda each: (each in taken, not bookings.ways_out(desk, home, each))
        )
        return platform, line if line != ANY else next(
            iter(bookings.ways_out(desk, home, platform)), ""
        )

    def advance(self, state: AceiState, number: str, options: Options) -> Done[RelayRoom] | Refusal:
        train = find(state, number)
        if train and called_on(self.desk, state, train):
            options = {**options, "by-order": "yes"}
        done = super().advance(state, number, options)
        way = train and way_ahead(self.desk, state, train)
        if isinstance(done, Refusal) or not way or not layout.is_set(state, way):
            return done
        # A train uses up a command even if the route never locked.
        entered = done.state.memory.entered | {way.name}
        return replace(done, state=done.state.remember(entered=entered))

    def enter(self, state: AceiState, train: Train, onto: Train) -> Done[RelayRoom]:
        done = super().enter(state, train, onto)
        after, dangers = bookings.tidied(done.state), done.dangers
        for points in self.trailed(state, onto) if state.memory.clamped else ():
            forced = yard.lie(state, points) != yard.lie(after, points)
            if forced and points.name in state.memory.clamped:
                dangers += (_TORN.fill(n=train.number, points=points.title),)
                relays, name = after.memory, {points.name}
                after = after.remember(clamped=relays.clamped - name, spaced=relays.spaced - name)
        for crossing in self.desk.crossings:
            if crossing.track == onto.track and not level_crossings.road_closed(state, crossing):
                dangers += (_ROAD_OPEN.fill(n=train.number, at=crossing.number),)
        if state.failed(f"{train.track}.wagon"):
            after = _leave_wagon(self.desk, after, train.track)
        return Done(after, done.notices, dangers)


@built_once
def traffic(desk: Desk) -> LineTraffic:
    return LineTraffic(desk)


def _wagon(desk: Desk, berth: str) -> Train:
    return Train(f"carro-{desk.berths[berth]}", berth, EAST, "wagons")


def _leave_wagon(desk: Desk, state: AceiState, berth: str) -> AceiState:
    expected = any(berth in way.route.tracks for way in layout.set_ways(desk, state))
    if expected or yard.standing_on(state, berth):
        return state
    return with_train(state, _wagon(desk, berth))


def wagon_fault(desk: Desk, berth: str) -> Fault[RelayRoom]:
    title = Text("A wagon stands on track {n}", "Un carro ingombra il binario {n}")
    return Fault(
        name=f"{berth}.wagon",
        title=title.fill(n=desk.berths[berth]),
        symptom=Text(
            "It looks like a failed track circuit. If the track is in use, the train leaves it.",
            "Sembra un circuito di binario guasto. Se il binario è impegnato, lo lascia il treno.",
        ),
        falls=lambda state: _leave_wagon(desk, state, berth),
        mended=lambda state: without_train(state, _wagon(desk, berth).number),
    )
