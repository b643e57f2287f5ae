"""Trains and shunts in a station. They go where the blades send them, not where the route says."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import Generic

from logic.apparatus.trains import BY_ORDER, CLEAR_OR_ORDER, NEW_NUMBER, Options, has_order, refused
from logic.core.declarations import Done, TrainMove, TrainSight
from logic.core.interlock import Refusal
from logic.core.state import State
from logic.language.options import Option
from logic.language.text import Text
from logic.station import yard
from logic.station.journeys import journeys_from
from logic.station.layout import EAST, WEST
from logic.station.pieces import End, Kind, Passage
from logic.station.plan import Points, Signal, StationPlan, Use
from logic.station.yard import Train, Y

MOST_TRAINS = 9

CANNOT_MOVE = Text("{n} cannot move on", "{n} non può avanzare")
CANNOT_COME = Text("{n} cannot be offered", "{n} non può essere annunciato")
NO_TRAIN = Text("a train of that number at the station", "un treno con quel numero in stazione")
NO_SHUNT = Text("a shunt of that number", "una manovra con quel numero")
NO_ROUTE_OVER = Text("no route set over that track", "nessun itinerario su quel binario")
COLLISION = Text(
    "{n} has run on to {track}, where {other} stands: they could have collided.",
    "{n} sopraggiunge dove si trova {other} ({track}): c'era il rischio di un urto.",
)
DERAILMENT = Text(
    "{n} has met {points} with the blades open: it could have derailed.",
    "{n} impegna il {points} con gli aghi non accostati: c'era il rischio di uno svio.",
)
RUN_THROUGH = Text("{n} has run through {points}.", "{n} ha tallonato il {points}.")


def find(state: State[Y], number: str) -> Train | None:
    return next((train for train in state.memory.trains if train.number == number), None)


def with_train(state: State[Y], train: Train) -> State[Y]:
    trains = state.memory.trains
    if not find(state, train.number):
        return state.remember(trains=(*trains, train))
    return state.remember(trains=tuple(train if t.number == train.number else t for t in trains))


def without_train(state: State[Y], number: str) -> State[Y]:
    return state.remember(trains=tuple(t for t in state.memory.trains if t.number != number))


class Traffic(Generic[Y]):
    """Subclass it, and extend `enter`, for whatever else a train meets or works."""

    def __init__(self, plan: StationPlan, clear: Callable[[State[Y], Signal], bool]) -> None:
        self.plan, self.clear = plan, clear
        # Trains come from the lines with a home signal. With none, they start at any signal.
        starts = [signal for signal in plan.signals if plan.routes_from[signal.name]]
        self.homes: dict[str, Signal] = {}
        for signal in [s for s in starts if plan.track(s.track).use is Use.LINE] or starts:
            self.homes.setdefault(signal.track, signal)
        lines = tuple(self.homes)
        self.origin = Option("from", Text("where it comes from", "da dove viene"), lines[0], lines)

    def declare(self) -> Iterator[TrainMove[Y]]:
        yield TrainMove(
            name="offer",
            title=Text("Draws up to the home signal", "Si presenta al segnale di protezione"),
            options=(self.origin,),
            does=self.offer,
        )
        yield TrainMove(
            name="advance",
            title=Text("Moves on to the next track circuit", "Avanza di un circuito di binario"),
            options=(BY_ORDER,),
            sets_off=True,
            does=self.advance,
        )
        yield TrainMove(
            name="arrive",
            title=Text("Runs in to a platform", "Entra fino al binario di stazionamento"),
            options=(self.origin, BY_ORDER),
            sets_off=True,
            does=self._arrive,
        )
        yield TrainMove(
            name="depart",
            title=Text("Runs out of the station", "Parte e lascia la stazione"),
            options=(BY_ORDER,),
            sets_off=True,
            does=lambda state, number, options: self._run(state, number, options, ()),
        )

    def declare_shunts(self) -> Iterator[TrainMove[Y]]:
        if not (circuits := self.plan.circuits):
            return
        on = Option("on", Text("where it stands", "dove si trova"), circuits[0], circuits)
        heading = Option("heading", Text("which way it goes", "il suo verso"), EAST, (EAST, WEST))

        def shunt(state: State[Y], number: str, options: Options) -> Done[Y] | Refusal:
            track, way = options.get("on", on.default), options.get("heading", heading.default)
            notice = Text("Shunt {n} stands on {track}.", "La manovra {n} occupa il {track}.")
            return self._bring(state, Train(number, track, way, "shunt"), notice)

        yield TrainMove(
            name="shunt",
            title=Text("A shunt stands on a track", "Una manovra occupa un binario"),
            options=(on, heading),
            does=shunt,
        )
        yield TrainMove(
            name="back",
            title=Text(
                "The shunt sets back one track circuit", "La manovra retrocede di un circuito"
            ),
            does=self._back,
        )
        yield TrainMove(
            name="stable",
            title=Text("The shunt is put away", "La manovra è ricoverata"),
            does=_stable,
        )

    def declare_local(self) -> Iterator[TrainMove[Y]]:
        """The moves of a train that begins its run, turns back or ends its run in the station."""
        signals = {signal.label.lower(): signal for signal in self.plan.signals}
        at = Option("at", Text("its signal", "il suo segnale"), next(iter(signals)), tuple(signals))

        def start(state: State[Y], number: str, options: Options) -> Done[Y] | Refusal:
            return self.start(state, number, signals[options.get(at.name, at.default)])

        title = Text("Starts its run at a signal", "Inizia la corsa a un segnale")
        yield TrainMove(name="start", title=title, options=(at,), does=start)
        title = Text("Changes direction at a platform", "Inverte la marcia in stazione")
        yield TrainMove(name="reverse", title=title, does=self._reverse)
        title = Text("Ends its run at a platform", "Termina la corsa in stazione")
        yield TrainMove(name="withdraw", title=title, does=self._withdraw)

    def start(self, state: State[Y], number: str, signal: Signal) -> Done[Y] | Refusal:
        if any(signal.track in self.plan.route(name).tracks for name in state.memory.locked):
            return refused(CANNOT_COME, number, NO_ROUTE_OVER)
        notice = Text("Train {n} stands on {track}.", "Il treno {n} è fermo: {track}.")
        return self._bring(state, Train(number, signal.track, signal.heading), notice)

    def sights(self, state: State[Y]) -> Iterator[TrainSight]:
        """A train's `origin` is the track that it is on; `progress` is 1 heading east, else 0."""
        for train in state.memory.trains:
            yield TrainSight(train.number, train.kind, train.track, float(train.heading == EAST))

    def passages(self, state: State[Y], train: Train) -> list[Passage]:
        """The train's way over the track that it is on, as the blades now lie."""
        return list(self.plan.across(self._entry(train), partial(_nearer_lie, state)))

    def signal_ahead(self, train: Train) -> Signal | None:
        """A track that has a signal is one plain piece, so the blades do not matter."""
        if train.kind != "train":
            return None
        return self.plan.signal_at.get(self.plan.layout.onward[self._entry(train)][0].exit)

    def moved_on(self, state: State[Y], train: Train) -> Train | None:
        """The train as it would be on the next track. There is none beyond a buffer stop."""
        end = self.passages(state, train)[-1].exit
        if self.plan.is_dead_end(end) and (
            train.kind == "train" or end not in self.plan.layout.joined
        ):
            return None
        return self._entering(train, self.plan.layout.joined[end])

    def track_ahead(self, state: State[Y], train: Train) -> str | None:
        return ahead.track if (ahead := self.moved_on(state, train)) else None

    def turned(self, state: State[Y], train: Train) -> Train:
        return self._entering(train, self.passages(state, train)[-1].exit)

    def road(self, state: State[Y], train: Train) -> list[Train]:
        """The train on each track that the blades would send it over, as far as a route goes."""
        road: list[Train] = []
        while (ahead := self.moved_on(state, train)) and ahead not in road:
            road.append(train := ahead)
            end = self.passages(state, train)[-1].exit
            if end in self.plan.signal_at or self.plan.track(train.track).use is Use.LINE:
                break
        return road

    def trailed(self, state: State[Y], onto: Train) -> dict[Points, str]:
        """The points that a train runs through as it comes on to a track, and the lie it forces."""
        ways, points = self.plan.layout.onward, self.plan.points_of
        trailing = (p for p in self.passages(state, onto) if p.lie and len(ways[p.entry]) == 1)
        return {
            points[p.piece]: p.lie for p in trailing if yard.lie(state, points[p.piece]) != p.lie
        }

    def _entry(self, train: Train) -> End:
        if train.entry:
            return End(*train.entry.split("."))
        return self._entries[train.track, train.heading]

    @cached_property
    def _entries(self) -> dict[tuple[str, str], End]:
        places = ((track.name, heading) for track in self.plan.tracks for heading in (EAST, WEST))
        return {place: self.plan.entry(*place) for place in places}

    def _entering(self, train: Train, entry: End) -> Train:
        layout, track = self.plan.layout, self.plan.track(self.plan.track_of[entry.piece])
        heading = layout.side(layout.onward[entry][0].exit)
        return replace(train, track=track.name, heading=heading, entry=str(entry))

    def _settled(self, train: Train) -> Train:
        """On one track or one set of points, the heading alone says where a train will go."""
        first, *others = self.plan.track(train.track).pieces
        plain = not others and self.plan.layout.pieces[first] in (Kind.TRACK, Kind.POINTS)
        return replace(train, entry="") if plain else train

    def held_by(self, state: State[Y], train: Train, *, by_order: bool = False) -> list[Text]:
        """What the train's driver is waiting for. The list is empty if the train may move on."""
        missing = []
        signal, ahead = self.signal_ahead(train), self.track_ahead(state, train)
        at_danger = signal is not None and not self.clear(state, signal)
        if signal and at_danger and not by_order:
            missing.append(CLEAR_OR_ORDER.fill(signal=signal.title))
        first = next(t for t in yard.standing_on(state, train.track) if t.heading == train.heading)
        if first != train:
            missing.append(Text("{n} gone ahead", "che prima avanzi {n}").fill(n=first.number))
        careful = train.kind == "shunt" or (at_danger if signal else train.at_sight)
        if not ahead or (train.kind == "shunt" and self.plan.track(ahead).use is Use.LINE):
            missing.append(Text("track to run on", "binario su cui proseguire"))
        elif careful and yard.standing_on(state, ahead):
            missing.append(Text("the track ahead clear", "il binario davanti sgombro"))
        return missing

    def offer(self, state: State[Y], number: str, options: Options) -> Done[Y] | Refusal:
        home = self.homes[options.get("from", self.origin.default)]
        notice = Text("Train {n} is approaching on {track}.", "Il treno {n} è in arrivo: {track}.")
        return self._bring(state, Train(number, home.track, home.heading), notice)

    def advance(self, state: State[Y], number: str, options: Options) -> Done[Y] | Refusal:
        if not (train := find(state, number)):
            return refused(CANNOT_MOVE, number, NO_TRAIN)
        missing = self.held_by(state, train, by_order=has_order(options))
        if missing:
            return refused(CANNOT_MOVE, number, *missing)
        if signal := self.signal_ahead(train):
            train = replace(train, at_sight=not self.clear(state, signal))
            routes = {route.name for route in self.plan.routes_from[signal.name]}
            state = state.remember(entered=state.memory.entered | (routes & state.memory.locked))
        onto = self.moved_on(state, train)
        assert onto  # or it would have been held
        return self.enter(state, train, onto)

    def enter(self, state: State[Y], train: Train, onto: Train) -> Done[Y]:
        """The train leaves the track that it is on, and becomes `onto`, which is on the next."""
        entered, notices = self.plan.track(onto.track), []
        dangers = [
            COLLISION.fill(n=train.number, track=entered.title, other=other.number)
            for other in yard.standing_on(state, onto.track)
        ]
        passages = self.passages(state, onto)
        for passage in passages:
            facing = len(self.plan.layout.onward[passage.entry]) > 1
            if (
                facing
                and yard.lie(state, points := self.plan.points_of[passage.piece]) == "between"
            ):
                dangers.append(DERAILMENT.fill(n=train.number, points=points.title))
        for points, needed in self.trailed(state, onto).items():
            state = yard.force_blades(state, points, needed)
            notices.append(RUN_THROUGH.fill(n=train.number, points=points.title))
        if entered.use is Use.LINE:
            left = Text("Train {n} has left.", "Il treno {n} è partito.").fill(n=train.number)
            return Done(without_train(state, train.number), (*notices, left), tuple(dangers))
        terminates = train.kind == "train" and self.plan.is_dead_end(passages[-1].exit)
        # With no signal to hold it, a train that turned back would run out over the points.
        turns = terminates and passages[0].entry in self.plan.signal_at
        if terminates or onto.track in self.plan.platforms:
            berthed = Text("{n} is in, on {track}.", "{n} è ricoverato sul {track}.")
            notices.append(berthed.fill(n=train.number, track=entered.title))
        after = with_train(state, self._settled(self.turned(state, onto) if turns else onto))
        return Done(after, tuple(notices), tuple(dangers))

    def _bring(self, state: State[Y], train: Train, notice: Text) -> Done[Y] | Refusal:
        missing = []
        if find(state, train.number):
            missing.append(NEW_NUMBER)
        if len(state.memory.trains) >= MOST_TRAINS:
            missing.append(Text("fewer trains about", "meno treni in circolazione"))
        if train.track in self.plan.circuits and yard.standing_on(state, train.track):
            missing.append(Text("that track clear", "quel binario sgombro"))
        if missing:
            return refused(CANNOT_COME, train.number, *missing)
        notice = notice.fill(n=train.number, track=self.plan.track(train.track).title)
        return Done(with_train(state, train), (notice,))

    def _arrive(self, state: State[Y], number: str, options: Options) -> Done[Y] | Refusal:
        if not (train := find(state, number)):
            offered = self.offer(state, number, options)
            if isinstance(offered, Refusal):
                return offered
            state = offered.state
        elif not self._platform_beyond(train):
            ahead = Text("a platform ahead of it", "un binario di stazionamento davanti a sé")
            return refused(CANNOT_MOVE, number, ahead)
        return self._run(state, number, options, self.plan.platforms)

    def _platform_beyond(self, train: Train) -> bool:
        """Whether any lie of the points ahead would take the train to a platform."""
        layout, entries = self.plan.layout, [self._entry(train)]
        for entry in entries:
            ends = (layout.joined.get(passage.exit) for passage in layout.onward[entry])
            entries += [end for end in ends if end and end not in entries]
        return any(self.plan.track_of[end.piece] in self.plan.platforms for end in entries[1:])

    def _run(
        self, state: State[Y], number: str, options: Options, to: Collection[str]
    ) -> Done[Y] | Refusal:
        """Advance to one of these tracks or out. An order is good only where the train stands."""
        done = Done(state)
        for _ in self.plan.layout.onward:  # on a circle of track it would run for ever
            step = self.advance(done.state, number, options)
            if isinstance(step, Refusal):
                return step
            done = Done(step.state, done.notices + step.notices, done.dangers + step.dangers)
            train, options = find(done.state, number), {}
            if not train or train.track in to:
                break
        return done

    def _back(self, state: State[Y], number: str, options: Options) -> Done[Y] | Refusal:
        shunt = find(state, number)
        if not shunt or shunt.kind != "shunt":
            return refused(CANNOT_MOVE, number, NO_SHUNT)
        done = self.advance(with_train(state, self.turned(state, shunt)), number, options)
        if isinstance(done, Refusal):
            return done
        # The shunt is turned again, so that setting back twice goes twice as far.
        moved = find(done.state, number)
        assert moved
        return replace(
            done, state=with_train(done.state, self._settled(self.turned(done.state, moved)))
        )

    def _reverse(self, state: State[Y], number: str, _: Options) -> Done[Y] | Refusal:
        if not (train := find(state, number)):
            return refused(CANNOT_MOVE, number, NO_TRAIN)
        turned = self._settled(self.turned(state, train))
        if train.track not in self.plan.circuits or not self.signal_ahead(turned):
            behind = Text(
                "a signal behind it, on its own track",
                "un segnale dietro di sé, sul proprio binario",
            )
            return refused(CANNOT_MOVE, number, behind)
        notice = Text("Train {n} has changed direction.", "Il treno {n} ha invertito la marcia.")
        return Done(with_train(state, turned), (notice.fill(n=number),))

    def is_stranded(self, state: State[Y], train: Train) -> bool:
        """No chain of routes could take this train out of the station, in either direction."""
        signals = [self.signal_ahead(each) for each in (train, self.turned(state, train))]
        if train.kind != "train" or (not signals[0] and self.moved_on(state, train)):
            return False
        reached = (t for signal in signals if signal for t in journeys_from(self.plan, signal))
        return all(self.plan.track(track).use is not Use.LINE for track in reached)

    def _withdraw(self, state: State[Y], number: str, _: Options) -> Done[Y] | Refusal:
        if not (train := find(state, number)) or train.kind != "train":
            return refused(CANNOT_MOVE, number, NO_TRAIN)
        if self.moved_on(state, train) and not self.signal_ahead(train):
            at_rest = Text(
                "a signal or a buffer stop ahead", "un segnale o un paraurti davanti a sé"
            )
            return refused(CANNOT_MOVE, number, at_rest)
        notice = Text("Train {n} has ended its run.", "Il treno {n} ha terminato la corsa.")
        return Done(without_train(state, number), (notice.fill(n=number),))


def _stable(state: State[Y], number: str, _: Options) -> Done[Y] | Refusal:
    shunt = find(state, number)
    if not shunt or shunt.kind != "shunt":
        return refused(CANNOT_MOVE, number, NO_SHUNT)
    notice = Text("Shunt {n} has been put away.", "La manovra {n} è stata ricoverata.")
    return Done(without_train(state, number), (notice.fill(n=number),))


def _nearer_lie(state: State[Y], points: Points) -> str:
    return "reverse" if 2 * state.memory.machines[points.name].blades > 1 else "normal"
