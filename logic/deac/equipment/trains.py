"""Trains, shunts and trolleys, and what the treadles and the block make of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from logic.apparatus import trains
from logic.apparatus.trains import BY_ORDER, CLEAR_OR_ORDER, NEW_NUMBER, Options, has_order, refused
from logic.core.declarations import Done, TrainMove, TrainSight
from logic.core.interlock import Refusal
from logic.deac.equipment.device import falsely_at_rest
from logic.deac.equipment.layout import ENDS, DeacState, Section, Train, Way
from logic.language.options import Option, flag
from logic.language.text import Text

RUN_MS = 12_000  # from the starter to the home signal, for a train that drives itself
MOST_WAITING = 9
_AXLES = range(1, 1000)

AXLES = Option("axles", Text("its axles", "i suoi assi"), "24", within=_AXLES)
SHUNT_AXLES = replace(AXLES, default="4")
ARRIVING = Option(
    "axles", Text("the axles that arrive", "gli assi che giungono"), "all", (), _AXLES
)
FROM = Option("from", Text("the end it starts from", "il lato da cui parte"), "a", ENDS)
FREIGHT = flag("freight", Text("a freight train", "treno merci"))
LOSES = Option(
    "loses", Text("axles it will leave behind", "assi che perderà in linea"), "0", (), range(1000)
)

Result = Done[Section] | Refusal

OCCUPIED = Text(
    "{train} has entered a line on which {other} still stands: they could have collided.",
    "{train} impegna una tratta ancora occupata da {other}: c'era il rischio di un urto.",
)


def find(among: tuple[Train, ...], number: str) -> Train | None:
    return next((train for train in among if train.number == number), None)


def on_its_way(state: DeacState, train: Train) -> bool:
    return state.running(_run(train.number))


def sights(state: DeacState) -> Iterator[TrainSight]:
    for train in state.memory.waiting:
        yield TrainSight(train.number, "waiting", train.origin, 0, train.axles)
    for train in state.memory.line:
        run = 1 - state.timers.get(_run(train.number), 0) / RUN_MS
        progress = {"train": run, "wagons": 0.7, "trolley": 0.4, "shunt": 0}[train.kind]
        yield TrainSight(train.number, train.kind, train.origin, progress, train.axles)


def _run(number: str) -> str:
    return f"run.{number}"


def _without(among: tuple[Train, ...], number: str) -> tuple[Train, ...]:
    return tuple(train for train in among if train.number != number)


class Traffic:
    def __init__(self, ways: list[Way], shows: Callable[[DeacState, str], str]) -> None:
        self._ways = {way.sender: way for way in ways}
        self._shows = shows

    def declare(self) -> Iterator[TrainMove[Section]]:
        yield TrainMove(
            name="offer",
            title=Text("Stands ready to leave", "È pronto a partire"),
            options=(AXLES, FROM, FREIGHT, LOSES),
            does=self._offer,
        )
        yield TrainMove(
            name="depart",
            title=Text(
                "Passes the starter and the first treadle", "Supera la partenza e il primo pedale"
            ),
            options=(AXLES, FROM, BY_ORDER),
            sets_off=True,
            does=self._depart,
        )
        yield TrainMove(
            name="arrive",
            title=Text(
                "Passes the second treadle and the home signal",
                "Supera il secondo pedale e la protezione",
            ),
            options=(ARRIVING, BY_ORDER),
            does=self._arrive,
        )
        yield TrainMove(
            name="shunt",
            title=Text("Shunts out over the treadle", "Manovra oltre il pedale"),
            options=(SHUNT_AXLES, FROM),
            does=self._shunt,
        )
        yield TrainMove(
            name="back", title=Text("Comes back over the treadle", "Rientra sul pedale"), does=_back
        )
        yield TrainMove(
            name="place",
            title=Text(
                "A trolley is put on between the treadles",
                "Un carrello è posto sul binario tra i pedali",
            ),
            does=_place,
        )
        yield TrainMove(
            name="lift",
            title=Text("The trolley is taken off", "Il carrello è tolto dal binario"),
            does=_lift,
        )

    def _obstacles(self, state: DeacState, train: Train) -> list[Text]:
        missing = [NEW_NUMBER] if find(state.memory.line, train.number) else []
        if train.origin not in self._ways:
            missing.append(
                Text(
                    "a single line: on double track everything here leaves from A",
                    "il semplice binario: su doppio binario qui si parte solo da A",
                )
            )
        return missing

    def _offer(self, state: DeacState, number: str, options: Options) -> Result:
        train = Train(
            number,
            "train",
            options.get("from", FROM.default),
            int(options.get("axles", AXLES.default)),
            freight=options.get("freight") == "yes",
            loses=int(options.get("loses", LOSES.default)),
        )
        waiting = state.memory.waiting
        missing = self._obstacles(state, train)
        if find(waiting, number):
            missing.append(NEW_NUMBER)
        if train.loses >= train.axles:
            missing.append(Text("fewer axles lost than it has", "meno assi persi di quanti ne ha"))
        if len(waiting) >= MOST_WAITING:
            missing.append(trains.PLATFORM_ROOM)
        if missing:
            return refused(trains.CANNOT_OFFER, number, *missing)
        notice = Text("Train {n} is ready to leave {X}.", "Il treno {n} è pronto a partire da {X}.")
        return Done(
            state.remember(waiting=(*waiting, train)),
            (notice.fill(n=number, X=train.origin.upper()),),
        )

    def _depart(self, state: DeacState, number: str, options: Options) -> Result:
        train = find(state.memory.waiting, number) or Train(
            number, "train", FROM.default, int(AXLES.default)
        )
        axles = int(options.get("axles", train.axles))
        origin = options.get("from", train.origin)
        train = replace(train, origin=origin, axles=axles, loses=min(train.loses, axles - 1))
        missing = self._obstacles(state, train)
        way = self._ways.get(origin)
        if way and not self._may_pass(state, way.starter, options):
            starter = Text("the starter", "il segnale di partenza")
            missing.append(CLEAR_OR_ORDER.fill(signal=starter))
        if missing or not way:
            return refused(trains.CANNOT_LEAVE, number, *missing)
        state = way.update(
            state.start(_run(number), RUN_MS),
            request_used=state.at(way.mr, "request"),
            consent_used=not state.at(way.mc, "normal"),
        )
        notice = way.text(
            "Train {n} has left {S} with {axles} axles.",
            "Il treno {n} è partito da {S} con {axles} assi.",
            n=number,
            axles=axles,
        )
        return _enter(state, train, notice)

    def _arrive(self, state: DeacState, number: str, options: Options) -> Result:
        train = find(state.memory.line, number)
        if not train or train.kind not in ("train", "wagons"):
            left = Text("a train of that number on the line", "un treno con quel numero in linea")
            return refused(trains.CANNOT_ARRIVE, number, left)
        way = self._ways[train.origin]
        asked = options.get("axles", ARRIVING.default)
        axles = train.axles if asked == ARRIVING.default else int(asked)
        missing = []
        if axles > train.axles:
            fewer = Text("no more than its {axles} axles", "non più dei suoi {axles} assi")
            missing.append(fewer.fill(axles=train.axles))
        if not self._may_pass(state, way.home, options):
            home = Text("the home signal", "il segnale di protezione")
            missing.append(CLEAR_OR_ORDER.fill(signal=home))
        if missing:
            return refused(trains.CANNOT_ARRIVE, number, *missing)
        # The notice hides a missing tail, which is for the operator to find out. It also avoids
        # "giunto", which on the railway means that a train has arrived complete.
        notice = way.text(
            "Train {n} has arrived at {R}.", "Il treno {n} è arrivato {aR}.", n=number
        )
        if train.kind == "wagons":
            notice = way.text(
                "Vehicles left behind by train {n} have been brought in to {R}.",
                "I rotabili lasciati in linea dal treno {n} sono stati ricoverati {aR}.",
                n=number,
            )
        notices = [notice]
        # Art. 3.5 c binds the receiver, whose desk shows no failure that came after the consent.
        if state.failed("block") and not state.at(way.mc, "normal"):
            notices.append(
                way.text(
                    "{S} telephones {R}: “The block has failed.”",
                    "{S} telefona {aR}: «Il blocco è guasto».",
                )
            )
        after = _arrival(state, way, train, axles)
        return Done(after, tuple(notices), falsely_at_rest(state, after))

    def _shunt(self, state: DeacState, number: str, options: Options) -> Result:
        axles = int(options.get("axles", SHUNT_AXLES.default))
        shunt = Train(number, "shunt", options.get("from", FROM.default), axles)
        if missing := self._obstacles(state, shunt):
            what = Text("Shunt {n} cannot go out", "La manovra {n} non può uscire")
            return refused(what, number, *missing)
        notice = Text(
            "Shunt {n} is out past {X}'s treadle.", "La manovra {n} è oltre il pedale di {X}."
        )
        return _enter(state, shunt, notice.fill(n=number, X=shunt.origin.upper()))

    def _may_pass(self, state: DeacState, lever: str, options: Options) -> bool:
        return has_order(options) or self._shows(state, f"{lever}-signal") == "clear"


def _enter(state: DeacState, train: Train, notice: Text) -> Done[Section]:
    section = state.memory
    counted = 0 if train.kind == "trolley" else train.axles
    after = state.remember(
        waiting=_without(section.waiting, train.number),
        line=(*section.line, train),
        counter=section.counter.counted_in(counted),
    )
    dangers = [OCCUPIED.fill(train=train.number, other=other.number) for other in section.line[:1]]
    return Done(after, (notice,), (*dangers, *falsely_at_rest(state, after)))


def _arrival(state: DeacState, way: Way, train: Train, axles: int) -> DeacState:
    section, block = state.memory, way.block(state)
    left_behind = replace(train, kind="wagons", axles=train.axles - axles, loses=0)
    line = tuple(left_behind if other == train else other for other in section.line)
    counted = axles - 1 if state.failed("miscount") else axles
    state = state.cured("miscount").cancel(_run(train.number))
    state = state.remember(
        line=tuple(other for other in line if other.axles),
        counter=section.counter.counted_out(counted),
    )
    return way.update(
        state,
        home_clear=False,
        arrived=block.consent_used,
        arrived_on_signal=block.arrived_on_signal or (block.consent_used and block.home_clear),
        tail_missing=left_behind.axles > 0,
    )


def _back(state: DeacState, number: str, _: Options) -> Result:
    section = state.memory
    shunt = find(section.line, number)
    if not shunt or shunt.kind != "shunt":
        out = Text("a shunt of that number on the line", "una manovra con quel numero in linea")
        return refused(Text("{n} cannot come back", "{n} non può rientrare"), number, out)
    after = state.remember(
        line=_without(section.line, number), counter=section.counter.counted_out(shunt.axles)
    )
    notice = Text("Shunt {n} is back.", "La manovra {n} è rientrata.")
    return Done(after, (notice.fill(n=number),), falsely_at_rest(state, after))


def _place(state: DeacState, number: str, _: Options) -> Result:
    if find(state.memory.line, number):
        what = Text("Trolley {n} cannot be put on", "Il carrello {n} non può essere posato")
        return refused(what, number, NEW_NUMBER)
    notice = Text("Trolley {n} is on the line.", "Il carrello {n} è in linea.")
    return _enter(state, Train(number, "trolley", FROM.default, 2), notice.fill(n=number))


def _lift(state: DeacState, number: str, _: Options) -> Result:
    trolley = find(state.memory.line, number)
    if not trolley or trolley.kind != "trolley":
        on = Text("a trolley of that number on the line", "un carrello con quel numero in linea")
        return refused(Text("{n} cannot be lifted off", "{n} non può essere tolto"), number, on)
    notice = Text("Trolley {n} is off the line.", "Il carrello {n} è stato tolto dal binario.")
    return Done(state.remember(line=_without(state.memory.line, number)), (notice.fill(n=number),))
