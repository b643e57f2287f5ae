"""What `banco verify` proves of the ACEI, at whatever station."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator
from functools import partial

from frozendict import frozendict

from logic.acei.equipment import level_crossings
from logic.acei.equipment.layout import KEY, AceiState, RelayRoom
from logic.acei.installation import Acei
from logic.acei.loop_proof import loop_models
from logic.core.events import Act, Move
from logic.language.text import Text
from logic.proofs.model import Marks, Model, Play, Property, Step
from logic.station.group_proof import GroupModel, group_models
from logic.station.groups import Group
from logic.station.plan import OTHER_LIE, Points, Route


class Buttons(GroupModel[RelayRoom]):
    def __init__(self, acei: Acei, group: Group) -> None:
        self.desk = acei.desk
        super().__init__(acei, group)

    def set_routes(self, state: AceiState) -> Collection[str]:
        return state.memory.registered | state.memory.locked

    def commands(self, state: AceiState, route: Route, movable: list[Points]) -> Iterator[Play]:
        way, enabling = self.desk.ways[route.name], list[Step]()
        if way.on_loop and not state.at(KEY, "desk"):
            enabling = [Move(KEY, "hand"), Move(KEY, "desk")]
        right = {points: route.lies[points] for points in movable}
        for lies in (right, {p: OTHER_LIE[lie] for p, lie in right.items()})[: 1 + bool(movable)]:
            laying = (step for pair in lies.items() for step in self._laying(state, *pair))
            yield Play((*enabling, *laying, *self.work(Move(way.push, "pushed"))))

    def cancellations(self, state: AceiState, route: Route) -> Iterator[Play]:
        way = self.desk.ways[route.name]
        if route.name in state.memory.registered:
            yield Play(self.work(Move(way.pull, "pulled")))
        elif not self.is_running(state, route):
            yield Play(self.work(Move(way.end.tl, "turned")))

    def overrides(self, before: AceiState, play: Play, after: AceiState) -> bool:
        """Tl is never turned under a train here, so it excuses nothing."""
        return False

    def faults_of(self, route: Route) -> Iterator[str]:
        yield from super().faults_of(route)
        yield from (f"{each.name}.detection" for each in self.desk.ways[route.name].crossings)

    def essence(self, state: AceiState) -> tuple[Hashable, ...]:
        barriers = [level_crossings.moving(state, crossing) for crossing in self.desk.crossings]
        return (*super().essence(state), state.memory.registered, state.memory.lowered, *barriers)

    def properties(self) -> Iterator[Property[RelayRoom]]:
        yield from super().properties()
        if self.desk.crossings:
            text = Text(
                "No signal is clear over a level crossing, and no train is on one, unless the "
                "road is closed.",
                "Nessun segnale è a via libera su un passaggio a livello, e nessun treno lo "
                "impegna, se la strada non è chiusa.",
            )
            yield Property("road-closed", text, self._roads_closed)

    def _laying(self, state: AceiState, points: Points, lie: str) -> list[Step]:
        name, relays = points.name, state.memory
        if relays.machines[name].lie == relays.commanded[name] == lie:
            return []
        by_hand = Act(f"{name}.work-by-hand", frozendict(to=lie))
        if points not in self.desk.units:
            return [by_hand]
        key, consent = f"{name}.key", f"{name}.consent"
        taking = [Move(consent, "on"), Move(key, "hand")]
        return [*taking, by_hand, Move(key, "unit"), Move(consent, "off")]

    def _roads_closed(self, state: AceiState, _: Marks) -> bool:
        locked = (self.plan.route(name) for name in state.memory.locked)
        signalled = (route for route in locked if self.shows(state, route.signal) == "clear")
        in_use = {t.track for t in state.memory.trains}.union(*(r.tracks for r in signalled))
        crossings = (crossing for crossing in self.desk.crossings if crossing.track in in_use)
        return all(level_crossings.road_closed(state, crossing) for crossing in crossings)


def models(acei: Acei) -> Iterator[Model[RelayRoom]]:
    if acei.desk.is_plain_loop:
        return loop_models(acei)
    return group_models(acei, partial(Buttons, acei))
