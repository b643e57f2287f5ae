"""Trains and shunts in a station. They go where the blades send them, not where the route says."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Generic

from logic.apparatus.trains import BY_ORDER, CLEAR_OR_ORDER, NEW_NUMBER, Options, has_order, refused
from logic.core.declarations import Done, TrainMove, TrainSight
from logic.core.interlock import Refusal
from logic.core.state import State
from logic.language.options import Option
from logic.language.text import Text
from logic.station import yard
from logic.station.plan import EAST, OPPOSITE, WEST, Signal, StationPlan, Use
from logic.station.yard import Train, Y

MOST_TRAINS = 9

CANNOT_MOVE = Text("{n} cannot move on", "{n} non può avanzare")
CANNOT_COME = Text("{n} cannot be offered", "{n} non può essere annunciato")
NO_TRAIN = Text("a train of that number at the station", "un treno con quel numero in stazione")
NO_SHUNT = Text("a shunt of that number", "una manovra con quel numero")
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
        # The lines that trains come from are those with a home signal.
        self.homes = {s.track: s for s in plan.signals if plan.track(s.track).use is Use.LINE}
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
            does=lambda state, number, options: self._run(state, number, options, Use.LINE),
        )

    def declare_shunts(self) -> Iterator[TrainMove[Y]]:
        circuits = self.plan.circuits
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

    def sights(self, state: State[Y]) -> Iterator[TrainSight]:
        """A train's `origin` is the track that it is on; `progress` is 1 heading east, else 0."""
        for train in state.memory.trains:
            yield TrainSight(train.number, train.kind, train.track, float(train.heading == EAST))

    def signal_ahead(self, train: Train) -> Signal | None:
        return self.plan.signal_at(train.track, train.heading) if train.kind == "train" else None

    def track_ahead(self, state: State[Y], train: Train) -> str | None:
        points = self.plan.points_on(train.track)
        if points and points.facing == train.heading:
            blades = state.memory.machines[points.name].blades
            return points.leads_to("reverse" if 2 * blades > 1 else "normal")
        return next(iter(self.plan.beyond(train.track, train.heading)), None)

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
        if missing or not (ahead := self.track_ahead(state, train)):
            return refused(CANNOT_MOVE, number, *missing)
        if signal := self.signal_ahead(train):
            train = replace(train, at_sight=not self.clear(state, signal))
            routes = {route.name for route in self.plan.routes if route.signal == signal.name}
            state = state.remember(entered=state.memory.entered | (routes & state.memory.locked))
        return self.enter(state, train, ahead)

    def enter(self, state: State[Y], train: Train, track: str) -> Done[Y]:
        """The train leaves the track that it is on for this one."""
        entered, notices = self.plan.track(track), []
        dangers = [
            COLLISION.fill(n=train.number, track=entered.title, other=other.number)
            for other in yard.standing_on(state, track)
        ]
        if points := self.plan.points_on(track):
            lie, words = yard.lie(state, points), {"n": train.number, "points": points.title}
            if points.facing == train.heading:
                dangers += [DERAILMENT.fill(**words)] if lie == "between" else []
            elif lie != (needed := points.lie_for(train.track)):
                state = yard.force_blades(state, points, needed)
                notices.append(RUN_THROUGH.fill(**words))
        if entered.use is Use.LINE:
            state = without_train(state, train.number)
            notices.append(
                Text("Train {n} has left.", "Il treno {n} è partito.").fill(n=train.number)
            )
        else:
            state = with_train(state, replace(train, track=track))
        if entered.use is Use.BERTH:
            berthed = Text("{n} is in, on {track}.", "{n} è ricoverato sul {track}.")
            notices.append(berthed.fill(n=train.number, track=entered.title))
        return Done(state, tuple(notices), tuple(dangers))

    def _bring(self, state: State[Y], train: Train, notice: Text) -> Done[Y] | Refusal:
        missing = []
        if find(state, train.number):
            missing.append(NEW_NUMBER)
        if len(state.memory.trains) >= MOST_TRAINS:
            missing.append(Text("fewer trains about", "meno treni in circolazione"))
        if train.kind == "shunt" and yard.standing_on(state, train.track):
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
        elif not self.plan.berth_beyond(train.track, train.heading):
            ahead = Text("a platform ahead of it", "un binario di stazionamento davanti a sé")
            return refused(CANNOT_MOVE, number, ahead)
        return self._run(state, number, options, Use.BERTH)

    def _run(self, state: State[Y], number: str, options: Options, to: Use) -> Done[Y] | Refusal:
        """Advance as far as a track of this use. An order is good only where the train stands."""
        done = Done(state)
        while True:
            step = self.advance(done.state, number, options)
            if isinstance(step, Refusal):
                return step
            done = Done(step.state, done.notices + step.notices, done.dangers + step.dangers)
            train, options = find(done.state, number), {}
            if not train or self.plan.track(train.track).use is to:
                return done

    def _back(self, state: State[Y], number: str, options: Options) -> Done[Y] | Refusal:
        shunt = find(state, number)
        if not shunt or shunt.kind != "shunt":
            return refused(CANNOT_MOVE, number, NO_SHUNT)
        turned = with_train(state, replace(shunt, heading=OPPOSITE[shunt.heading]))
        done = self.advance(turned, number, options)
        if isinstance(done, Refusal):
            return done
        # The shunt keeps its heading, so that setting back twice goes twice as far.
        moved = find(done.state, number)
        assert moved
        return replace(done, state=with_train(done.state, replace(moved, heading=shunt.heading)))


def _stable(state: State[Y], number: str, _: Options) -> Done[Y] | Refusal:
    shunt = find(state, number)
    if not shunt or shunt.kind != "shunt":
        return refused(CANNOT_MOVE, number, NO_SHUNT)
    notice = Text("Shunt {n} has been put away.", "La manovra {n} è stata ricoverata.")
    return Done(without_train(state, number), (notice.fill(n=number),))
