"""This station's traffic. Trains from the west run through; one from the east turns back on II."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from logic.ace.equipment import crossing, route_levers
from logic.ace.equipment.layout import HOME, PLAN, STARTER, UNDER_CROSSING, AceState, Frame
from logic.ace.equipment.point_machines import trail
from logic.apparatus.trains import Options, refused
from logic.core.declarations import Done, Fault, TrainMove
from logic.core.interlock import Refusal
from logic.language.options import Option
from logic.language.text import Text
from logic.station import yard
from logic.station.layout import EAST
from logic.station.traffic import CANNOT_COME, Traffic, with_train, without_train
from logic.station.yard import Train

TO = Option("to", Text("its booked track", "il binario previsto"), "i", ("i", "ii"))
ROAD_OPEN = Text(
    "{n} has run over the level crossing with the road open: it could have struck a car.",
    "{n} impegna il passaggio a livello aperto: c'era il rischio di investire un veicolo.",
)


def booked(options: Options) -> str:
    return "ii" if options.get("from") == "east" else options.get(TO.name, TO.default)


def wagon(circuit: str) -> Train:
    # No train can have this number, since train numbers have no hyphen.
    return Train(f"carro-{circuit.removeprefix('cdb-')}", circuit, EAST, "wagons")


class StationTraffic(Traffic[Frame]):
    def declare(self) -> Iterator[TrainMove[Frame]]:
        for move in super().declare():
            yield replace(move, options=(*move.options, TO)) if move.name == "offer" else move
        yield from self.declare_shunts()

    def offer(self, state: AceState, number: str, options: Options) -> Done[Frame] | Refusal:
        trains = [t for t in state.memory.trains if t.kind == "train" and t.track != "west"]
        from_east = options.get("from") == "east"
        if from_east and (trains or HOME.locked(state) or STARTER.locked(state)):
            idle = Text(
                "no train in the station, and no signal cleared: the line east is single",
                "nessun treno in stazione e nessun segnale aperto: la linea est è a semplice "
                "binario",
            )
            return refused(CANNOT_COME, number, idle)
        done = super().offer(state, number, options)
        if isinstance(done, Refusal):
            return done
        notice = Text(
            "Train {n} is approaching from the {end}, for track {track}.",
            "Il treno {n} è in arrivo da {end}, per il binario {track}.",
        )
        end = Text("east", "est") if from_east else Text("west", "ovest")
        track = booked(options).upper()
        return replace(done, notices=(notice.fill(n=number, end=end, track=track),))

    def enter(self, state: AceState, train: Train, onto: Train) -> Done[Frame]:
        done, track = super().enter(state, train, onto), onto.track
        after, dangers = done.state, done.dangers
        for points, lie in self.trailed(state, onto).items():
            after = trail(after, points, lie)
        if track == UNDER_CROSSING and not crossing.road_closed(state):
            dangers += (ROAD_OPEN.fill(n=train.number),)
        parts = train.kind == "train" and state.failed(f"{train.track}.wagon")
        # The track relay has yet to answer this move, so the track itself is looked at.
        if parts and yard.shows_free(after.with_circuits(None), train.track):
            after = with_train(after, wagon(train.track))
        return Done(after, done.notices, dangers)

    def path(self, state: AceState, train: Train) -> list[str]:
        """The track circuits that the blades would send the train over, as far as its next stop."""
        return [ahead.track for ahead in self.road(state, train) if ahead.track in PLAN.circuits]

    def at_danger(self, state: AceState) -> list[Train]:
        """The trains at a signal at danger, beginning with any whose route is set."""
        set_for = {PLAN.route(name).signal for name in state.memory.locked - state.memory.entered}
        held = [
            (signal.name not in set_for, train)
            for train in state.memory.trains
            if (signal := self.signal_ahead(train)) and not self.clear(state, signal)
        ]
        return [train for _, train in sorted(held, key=lambda pair: pair[0])]


TRAFFIC = StationTraffic(PLAN, route_levers.clear)


def wagon_fault(circuit: str) -> Fault[Frame]:
    return Fault(
        name=f"{circuit}.wagon",
        title=Text("A wagon is left on {track}", "Un carro resta sul {track}").fill(
            track=PLAN.track(circuit).title
        ),
        symptom=Text(
            "The next train loses it there. On the diagram it looks like a failed track circuit.",
            "Lo perde il prossimo treno. Sul quadro luminoso sembra un circuito di binario guasto.",
        ),
        mended=lambda state: without_train(state, wagon(circuit).number),
    )
