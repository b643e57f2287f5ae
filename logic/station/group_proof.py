"""The proof of any station: all of its routes together, or each group of them in turn.

An installation says how a route is commanded and taken back. Trains, faults and the properties
are the same for all.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from itertools import combinations

from frozendict import frozendict

from logic.apparatus.points import essence_of
from logic.core.events import Drive
from logic.core.state import State
from logic.language.text import Text, joined
from logic.proofs.model import WHOLE, Model, Play, Property
from logic.station.conflicts import conflict
from logic.station.groups import Group, groups_of, is_small, pairs_in
from logic.station.installation import StationInstallation
from logic.station.plan import Points, Route
from logic.station.proof import StationModel, advance
from logic.station.yard import Y

LONG_ENOUGH = Play((10_000,))  # for any motor or barrier to finish
FEW_ROUTES = 6  # a group of no more gets two trains
_BOUNDS = Text(
    "Routes: {routes}. Set at once: {set}, each with its points lying all right or all "
    "wrong beforehand. Trains: {trains}, which obey the signals. Faults: those of one route's "
    "track circuits and detection, with no train. Left out: shunts, orders, hand working, the "
    "line, and seals.",
    "Itinerari: {routes}. Formati insieme: {set}, ciascuno coi deviatoi tutti già "
    "disposti o tutti da manovrare. Treni: {trains}, che osservano i segnali. Guasti: quelli dei "
    "circuiti di binario e dei controlli di un solo itinerario, senza treni. Esclusi: manovre, "
    "prescrizioni, manovra a mano, linea e piombi.",
)
_LARGE = Text(
    "While the train is there, the only routes tried are those that begin or end where it is.",
    "Col treno presente si provano solo gli itinerari che iniziano o finiscono dove si trova.",
)
_COVERED = Text(
    "The station is too large to explore whole. Its {groups} groups cover all {routes} routes, "
    "and all {pairs} pairs that conflict or have a track or points in common. Three routes set "
    "at once, and routes with nothing in common, were not tried together.",
    "La stazione è troppo grande per esplorarla tutta insieme. I suoi {groups} gruppi coprono "
    "tutti i {routes} itinerari e le {pairs} coppie incompatibili o con binari o deviatoi in "
    "comune. Non sono stati provati insieme tre itinerari, né itinerari senza nulla in comune.",
)


class GroupModel(StationModel[Y]):
    faults_at_once = 1

    def __init__(self, installation: StationInstallation[Y], group: Group) -> None:
        super().__init__(installation, installation.plan)
        self.name, self.routes, self.controls = group.name, group.routes, ()
        self.most_set = len(group.routes) if group.name == WHOLE else 2
        self.most_trains = 2 if len(group.routes) <= FEW_ROUTES else 1
        self._tries_all = self.most_trains > 1 or group.name == WHOLE
        self._faults_of = {route: frozenset(self.faults_of(route)) for route in group.routes}
        self.faults = sorted({fault for faults in self._faults_of.values() for fault in faults})

    @abstractmethod
    def set_routes(self, state: State[Y]) -> Collection[str]:
        """The names of those that are commanded or locked."""

    @abstractmethod
    def commands(self, state: State[Y], route: Route, movable: list[Points]) -> Iterable[Play]:
        """The ways of setting the route, after laying the `movable` points right, and wrong.

        So the lie of points that nothing holds makes no difference, and is left out of the state.
        """

    @abstractmethod
    def cancellations(self, state: State[Y], route: Route) -> Iterable[Play]: ...

    def faults_of(self, route: Route) -> Iterator[str]:
        yield from self.plan.circuits_of(route)
        yield from (f"{points.name}.detection" for points in route.lies)

    @property
    def bounds(self) -> Text:
        routes = joined(route.label for route in self.routes)
        most_set = Text("all that may be", "tutti i compatibili") if self.name == WHOLE else 2
        bounds = _BOUNDS.fill(routes=routes, set=most_set, trains=self.most_trains)
        return bounds if self._tries_all else joined([bounds, _LARGE], " ")

    def essence(self, state: State[Y]) -> tuple[Hashable, ...]:
        yard, held = state.memory, self._held(state)
        machines = (
            (name, essence_of(machine), yard.commanded[name])
            for name, machine in yard.machines.items()
            if name in held or machine.heading is not None
        )
        trains = frozenset([(t.track, t.heading, t.entry) for t in yard.trains])
        routes = (frozenset(self.set_routes(state)), yard.locked, yard.entered)
        return (state.faults, trains, len(yard.trains), *routes, *machines)

    def may_fall(self, state: State[Y], fault: str) -> bool:
        routes = self._set(state)
        if state.memory.trains or len(routes) > 1 or (_moving(state) and not routes):
            return False
        return any(state.faults | {fault} <= self._faults_of[r] for r in routes or self.routes)

    def traffic(self, state: State[Y]) -> Iterator[Play]:
        routes, held = self._set(state), self._held(state)
        moving = _moving(state)
        for route in () if moving and state.faults else routes:
            yield from self.cancellations(state, route)
        if self.installation.deadline(state) is not None:
            yield LONG_ENOUGH
        if len(routes) < self.most_set and held.issuperset(moving):
            for route in self.routes:
                if route not in routes and self._is_worth_trying(state, route, routes):
                    # A rival should be refused at once, so its points are not prepared.
                    rival = any(conflict(self.plan, route, other) for other in routes)
                    movable = [] if rival else [p for p in route.lies if p.name not in held]
                    yield from self.commands(state, route, movable)
        if not state.faults:
            yield from self._train_moves(state, routes)

    def properties(self) -> Iterator[Property[Y]]:
        yield Property(
            "no-conflict",
            Text(
                "No two routes that conflict, or that have a track in common, are set together.",
                "Due itinerari incompatibili, o con un binario in comune, non sono mai formati "
                "insieme.",
            ),
            of_move=lambda move: self._no_conflict(move.after),
        )
        yield from super().properties()

    def _is_worth_trying(self, state: State[Y], route: Route, routes: list[Route]) -> bool:
        """A route is tried with its own faults, and in a large group with a train in its way."""
        if state.faults:
            return not routes and state.faults <= self._faults_of[route]
        if self._tries_all or not state.memory.trains:
            return True
        there = state.memory.trains[0].track
        return there in (route.start, route.tracks[-1], *route.overlap)

    def _set(self, state: State[Y]) -> list[Route]:
        return [self.plan.route(name) for name in sorted(self.set_routes(state))]

    def _held(self, state: State[Y]) -> set[str]:
        """The points that a route needs, or that a train stands on."""
        needed = (points for route in self._set(state) for points in route.lies)
        under = (points for t in state.memory.trains for points in self.plan.points_on(t.track))
        return {points.name for points in (*needed, *under)}

    def _train_moves(self, state: State[Y], routes: list[Route]) -> Iterator[Play]:
        """A train appears as it passes a signal, and may be taken away where its route ends."""
        trains = state.memory.trains
        for train in trains:
            yield advance(train.number)
            yield Play((Drive("withdraw", train.number),))
        number = "2" if any(train.number == "1" for train in trains) else "1"
        for route in routes if len(trains) < self.most_trains else ():
            comes = Drive(
                "start", number, frozendict(at=self.plan.signal(route.signal).label.lower())
            )
            yield Play((comes, Drive("advance", number)), orderly=False)

    def is_running(self, state: State[Y], route: Route) -> bool:
        """A train has passed the route's signal, and has yet to reach its end."""
        on_the_way = self.plan.released_by(route)
        return any(train.track in on_the_way for train in state.memory.trains)

    def _no_conflict(self, state: State[Y]) -> bool:
        return all(
            set(one.tracks).isdisjoint(other.tracks) and not conflict(self.plan, one, other)
            for one, other in combinations(self._set(state), 2)
        )


def _moving(state: State[Y]) -> list[str]:
    return [name for name, each in state.memory.machines.items() if each.heading is not None]


def group_models(
    installation: StationInstallation[Y], model: Callable[[Group], GroupModel[Y]]
) -> Iterator[Model[Y]]:
    plan = installation.plan
    if is_small(plan):
        yield model(Group(WHOLE, plan.routes))
        return
    groups = groups_of(plan)
    covered = _COVERED.fill(
        groups=len(groups), routes=len(plan.routes), pairs=len(pairs_in(groups))
    )
    for each in map(model, groups):
        each.coverage = covered
        yield each
