"""The proof of a plain passing loop, in slices that go further than those of a larger station."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cache, lru_cache

from frozendict import frozendict

from logic.acei.equipment.layout import KEY, AceiState, End, Itinerary, RelayRoom
from logic.acei.forms.actions import BEGIN_WORKS
from logic.acei.forms.wordings import M45A
from logic.acei.installation import Acei
from logic.apparatus.points import ENDS as LIES
from logic.apparatus.points import MOTOR_STROKE_MS
from logic.core.events import Act, Drive, Move
from logic.language.text import Text
from logic.proofs.model import Marks, Model, Play, Property, Transition
from logic.station.proof import StationModel, advance

BOUNDS = Text(
    "{slice} Left out: shunts (which obey no signal), the line, dispacci, seals and the bell.",
    "{slice} Esclusi: manovre (che non osservano i segnali), linea, dispacci, piombi e soneria.",
)


@cache
def _act(name: str, **options: str) -> Play:
    return Play((Act(name, frozendict(options)),))


@lru_cache(maxsize=64)
def _whole_route(way: Itinerary) -> Play:
    """A train taken past the end of the station that a slice does not work, as one move."""
    run = Drive("depart", "1")
    if way.arrival:
        run = Drive("arrive", "1", frozendict({"from": way.end.name}))
    push = (Move(way.push, "pushed"), Move(way.push, "rest"))
    return Play((*push, MOTOR_STROKE_MS, run), orderly=not way.arrival)


@lru_cache(maxsize=64)
def _offer(end: End) -> Play:
    return Play((Drive("offer", "1", frozendict({"from": end.name})),), orderly=False)


class Routes(StationModel[RelayRoom]):
    name, faults_at_once, most_trains = "routes", 0, 2
    about = Text(
        "All eight routes, the command key, and two trains from either end that obey the signals. "
        "The only sealed key used is Tl, and only while no train is running.",
        "Tutti gli otto itinerari, la Chiave di Comando e due treni, dai due lati, che osservano i "
        "segnali. Fra i tasti piombati si usano solo i Tl, e solo a treni fermi.",
    )
    wait = Play((MOTOR_STROKE_MS,))

    def __init__(self, acei: Acei, *ends: End) -> None:
        super().__init__(acei, acei.plan)
        self.desk = acei.desk
        self.ends, self.origins = ends, tuple(end.name for end in ends)
        ways = [way for end in ends for way in end.ways]
        self._pushes = {way.push: way.name for way in ways}
        self._pulls = {way.pull: way.name for way in ways}
        self.controls = [KEY, *self._pushes, *self._pulls, *(end.tl for end in ends)]
        self.faults, self.worked = [], [end.points[0].name for end in ends]

    @property
    def bounds(self) -> Text:
        return BOUNDS.fill(
            slice=self.about.fill(end=self.ends[0].title, n=self.ends[0].points[0].number)
        )

    def essence(self, state: AceiState) -> tuple[Hashable, ...]:
        relays = state.memory
        own = (relays.registered, relays.calling, relays.clamped, relays.spaced, relays.works)
        return (*super().essence(state), *own)

    def may_move(self, state: AceiState, control: str) -> bool:
        """Skip pushing the button of a commanded route, or pulling that of an uncommanded one."""
        if control in self._pushes:
            return self._pushes[control] not in state.memory.registered
        if control in self._pulls:
            return self._pulls[control] in state.memory.registered
        return (
            control == KEY
            or self.orders
            or all(t.track in self.desk.berths for t in state.memory.trains)
        )

    def traffic(self, state: AceiState) -> Iterator[Play]:
        yield from self.train_moves(state)
        if any(machine.heading is not None for machine in state.memory.machines.values()):
            yield self.wait

    def train_moves(self, state: AceiState) -> Iterator[Play]:
        return super().traffic(state)

    def properties(self) -> Iterator[Property[RelayRoom]]:
        yield from super().properties()
        yield Property(
            "one-key",
            Text(
                "The command key is never in two places: while it is out of the desk, the station "
                "is not enabled, and no route of the loop is commanded or locked.",
                "La Chiave di Comando non è mai in due posti: finché è fuori dal banco, l'impianto "
                "non è abilitato e nessun itinerario del deviato è comandato o bloccato.",
            ),
            self._one_key,
        )
        yield Property(
            "hands-or-motor",
            Text(
                "No motor runs against a clamp or a spacer, or starts while the maintainer is at "
                "work on its points.",
                "Nessun motore gira contro un fermascambio o un distanziatore, né parte mentre il "
                "manutentore lavora al suo deviatoio.",
            ),
            of_move=_hands_or_motor,
        )

    def _one_key(self, state: AceiState, _: Marks) -> bool:
        loop = any(self.desk.ways[n].on_loop for n in state.memory.registered | state.memory.locked)
        return state.at(KEY, "desk") or not (loop or self.shows(state, "regime") == "enabled")


def _hands_or_motor(t: Transition[RelayRoom]) -> bool:
    relays = t.after.memory
    if any(relays.machines[name].heading is not None for name in relays.clamped | relays.spaced):
        return False
    idle = (name for name in relays.works if t.before.memory.machines[name].heading is None)
    return all(relays.machines[name].heading is None for name in idle)


class OneEnd(Routes):
    faults_at_once, orders = 2, True
    about = Text(
        "The four routes at the {end} end, Tl and Tz, one train with or without an order, and the "
        "faults at that end, except those of the point machine.",
        "I quattro itinerari del lato {end}, Tl e Tz, un treno con o senza prescrizione e i guasti "
        "di quel lato, salvo quelli della cassa di manovra.",
    )

    def __init__(self, acei: Acei, end: End) -> None:
        super().__init__(acei, end)
        self.name, self._end = end.name, end
        self.controls = [*self.controls, end.tz]
        self._far = [way for way in self.desk.ways.values() if way.end is not end]
        self.faults = [
            *end.throat,
            *self.desk.berths,
            *(f"{berth}.wagon" for berth in self.desk.berths),
            f"{end.points[0].name}.detection",
            end.release,
            end.home,
            end.calling_on,
        ]

    def train_moves(self, state: AceiState) -> Iterator[Play]:
        relays = state.memory
        train = next((train for train in relays.trains if train.kind == "train"), None)
        idle = not (state.faults or relays.registered or relays.locked)
        if not train:
            yield _offer(self._end)
            yield from (_whole_route(way) for way in self._far if idle and way.arrival)
        elif (
            train.track in self.desk.berths
            and train.heading == self.plan.signal(self._end.home).heading
        ):
            leaving = (way for way in self._far if not way.arrival and way.berth == train.track)
            yield from map(_whole_route, leaving if idle else ())
        else:
            yield advance(train.number, by_order=True)


class OnePoints(Routes):
    faults_at_once, most_trains = 2, 0
    about = Text(
        "Points {n} with their faults, hand working, clamp, spacer and works, and the two arrival "
        "routes over them. The blades move a third of a stroke at a time. No train runs.",
        "Il deviatoio {n} con guasti, manovra a mano, fermascambio, distanziatore e lavori, e i "
        "due itinerari di arrivo che lo percorrono. Gli aghi compiono un terzo di corsa alla "
        "volta. Non circolano treni.",
    )
    wait = Play((MOTOR_STROKE_MS // 3,))

    def __init__(self, acei: Acei, end: End) -> None:
        super().__init__(acei, end)
        points = end.points[0]
        self.name, self._by_hand = f"points-{points.number.lower()}", f"{points.name}.work-by-hand"
        arrivals = [way for way in self.desk.ways.values() if way.end is end and way.arrival]
        self.controls = [KEY, end.tl, *(name for w in arrivals for name in (w.push, w.pull))]
        self.faults = [f"{points.name}.{kind}" for kind in ("detection", "motor", "obstruction")]
        self._groundwork = [
            *(_act(self._by_hand, to=lie) for lie in LIES),
            *(_act(f"{points.name}.{verb}") for verb in ("clamp", "space", "unclamp")),
            _act(BEGIN_WORKS, points=points.number),
            _act(M45A),
        ]

    def traffic(self, state: AceiState) -> Iterator[Play]:
        yield from super().traffic(state)
        yield from self._groundwork

    def overrides(self, before: AceiState, play: Play, after: AceiState) -> bool:
        return self._by_hand in play.names or super().overrides(before, play, after)


def loop_models(acei: Acei) -> Iterator[Model[RelayRoom]]:
    yield Routes(acei, *acei.desk.homes)
    yield from (OneEnd(acei, end) for end in acei.desk.homes)
    yield from (OnePoints(acei, end) for end in acei.desk.homes)
