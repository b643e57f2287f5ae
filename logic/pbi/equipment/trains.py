"""Trains from A past the PBI to B, and what the treadles and the signals make of them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from logic.apparatus import trains
from logic.apparatus.trains import BY_ORDER, NEW_NUMBER, Options, has_order, refused
from logic.core.declarations import Action, Done, Gauge, TrainMove, TrainSight
from logic.core.interlock import Refusal
from logic.language.options import Option
from logic.language.text import Text
from logic.pbi.equipment import line
from logic.pbi.equipment.block import HOME, SECTIONS, STARTER, falsely_freed, shows_clear
from logic.pbi.equipment.line import PLATFORM, BlockLine, LineState, Train
from logic.pbi.equipment.post import BlockPost, unproved

RUN_MS = 12_000  # through one section, for a train that drives itself
MINUTE_MS = 60_000
MOST_WAITING = 9

AXLES = Option("axles", Text("its axles", "i suoi assi"), "24", within=range(2, 1000))
TRAIN = Option("train", Text("train", "treno"), longest=12)

Result = Done[BlockLine] | Refusal

CLEAR_OR_ORDER = trains.CLEAR_OR_ORDER.fill(signal=Text("the signal", "il segnale"))
CANNOT_STOP = Text("Train {n} cannot stop at the PBI", "Il treno {n} non può fermarsi al PBI")
CANNOT_PASS = Text("Train {n} cannot pass the PBI", "Il treno {n} non può superare il PBI")
STANDING = Text("a train standing at the PBI", "un treno fermo al PBI")
COLLISION = Text(
    "Train {n} has entered section {s} with {other} still in it: they could have collided.",
    "Il treno {n} impegna la sezione {s} ancora occupata da {other}: c'era il rischio di un urto.",
)
HAZARDS = {
    "points": Text(
        "Train {n} ran over undetected points without checking them: it could have derailed.",
        "Il treno {n} ha impegnato deviatoi senza controllo e senza accertarli: poteva sviare.",
    ),
    "crossings": Text(
        "Train {n} ran at speed over crossings that may have been open to the road.",
        "Il treno {n} ha impegnato in velocità dei PL che potevano essere aperti.",
    ),
}


def on_its_way(state: LineState, train: Train) -> bool:
    return state.running(_run(train))


def sights(state: LineState) -> Iterator[TrainSight]:
    """The trains as the diagram shows them, with the PBI halfway along."""
    for train in state.memory.trains:
        if train.place == PLATFORM:
            yield TrainSight(train.number, "waiting", "a", 0, train.axles)
        else:
            run = 1 - state.timers.get(_run(train), 0) / RUN_MS
            progress = (run + (train.place == "b")) / 2
            yield TrainSight(train.number, "train", train.place, progress, train.axles)


def _run(train: Train) -> str:
    return f"run.{train.number}"


def _stood_s(state: LineState) -> float:
    """Seconds that a train has stood at the PBI, up to the 20 minutes that the rules care about."""
    if not state.memory.standing:
        return 0
    return (20 * MINUTE_MS - state.timers.get(line.TWENTY_MINUTES, 0)) // 1000


def _says(number: str, en: str, it: str) -> Text:
    return Text(en, it).fill(n=number)


class Traffic:
    def __init__(self, post: BlockPost) -> None:
        self._post = post

    def declare(self) -> Iterator[object]:
        yield Gauge(
            "stood",
            Text("Seconds stopped", "Secondi di sosta"),
            _stood_s,
            in_sight=True,
        )
        yield TrainMove(
            name="offer",
            title=Text("Stands ready to leave", "È pronto a partire"),
            options=(AXLES,),
            does=_offer,
        )
        yield TrainMove(
            name="depart",
            title=Text("Passes A's starter", "Supera la partenza di A"),
            options=(AXLES, BY_ORDER),
            sets_off=True,
            does=_depart,
        )
        yield TrainMove(name="stop", title=Text("Stops at the PBI", "Si ferma al PBI"), does=_stop)
        yield TrainMove(
            name="pass",
            title=Text("Passes the PBI's signal", "Supera il segnale del PBI"),
            options=(BY_ORDER,),
            does=self._pass,
        )
        yield TrainMove(
            name="arrive",
            title=Text("Passes B's home signal", "Supera la protezione di B"),
            options=(BY_ORDER,),
            does=_arrive,
        )
        yield Action(
            name="proceed",
            title=Text("Move off past the PBI's signal", "Riprendere la corsa dal PBI"),
            post="crew",
            does=self._proceed,
            source="§3.1",
        )
        yield from self._beyond_the_signal()

    def _beyond_the_signal(self) -> Iterator[Action[BlockLine]]:
        layout = self._post.layout
        if layout.points:
            yield _caution(
                "check-points",
                "points",
                Text("Stop at the points and check them", "Fermarsi ai deviatoi e accertarli"),
                Text(
                    "Train {n} stops short of the points, finds them set for the straight route "
                    "and crosses them at 30 km/h at most.",
                    "Il treno {n} si ferma prima dei deviatoi, li accerta disposti per il corretto "
                    "tracciato e li supera a non più di 30 km/h.",
                ),
            )
        if layout.crossings:
            yield _caution(
                "cross-at-sight",
                "crossings",
                Text("Take the crossings at sight", "Impegnare i PL con marcia a vista"),
                Text(
                    "Train {n} takes each crossing at sight.",
                    "Il treno {n} impegna ogni PL con marcia a vista specifica.",
                ),
            )
        if layout.points or layout.crossings:
            yield _caution(
                "run-on",
                "",
                Text("Run on at line speed", "Proseguire a velocità di linea"),
                Text("Train {n} runs on at line speed.", "Il treno {n} prosegue in velocità."),
            )

    def _proceed(self, state: LineState, _: Options) -> Result:
        if train := state.memory.standing:
            return self._pass(state, train.number, {BY_ORDER.name: "yes"})
        return Refusal(Text("No train can move off", "Nessun treno può ripartire"), (STANDING,))

    def _pass(self, state: LineState, number: str, options: Options) -> Result:
        train = _leading(state, "a", number)
        if not train:
            return refused(CANNOT_PASS, number, _to_lead("a"))
        if not self._post.clear(state) and not has_order(options):
            return refused(CANNOT_PASS, number, CLEAR_OR_ORDER)
        hazards = frozenset(filter(self._post.layout.has, unproved(state)))
        train = replace(train, standing=False, hazards=hazards)
        after = _leave(state.cancel(line.THREE_MINUTES).cancel(line.TWENTY_MINUTES), train)
        notice = _says(number, "Train {n} has passed the PBI.", "Il treno {n} ha superato il PBI.")
        return _counted(state, _enter(after, train, "b", notice))


def _leading(state: LineState, end: str, number: str) -> Train | None:
    train = state.memory.first(end)
    return train if train and train.number == number else None


def _to_lead(end: str) -> Text:
    return Text(
        "that train in section {s}, with none ahead of it there",
        "quel treno nella sezione {s}, senza altri davanti",
    ).fill(s=SECTIONS[end])


def _offer(state: LineState, number: str, options: Options) -> Result:
    missing = [NEW_NUMBER] if state.memory.find(number) else []
    if len(state.memory.at(PLATFORM)) >= MOST_WAITING:
        missing.append(trains.PLATFORM_ROOM)
    if missing:
        return refused(trains.CANNOT_OFFER, number, *missing)
    train = Train(number, int(options.get(AXLES.name, AXLES.default)))
    notice = _says(
        number, "Train {n} is ready to leave A.", "Il treno {n} è pronto a partire da A."
    )
    return Done(state.remember(trains=(*state.memory.trains, train)), (notice,))


def _depart(state: LineState, number: str, options: Options) -> Result:
    train = state.memory.find(number) or Train(number, int(AXLES.default))
    missing = [] if train.place == PLATFORM else [NEW_NUMBER]
    if not shows_clear(state, STARTER) and not has_order(options):
        missing.append(CLEAR_OR_ORDER)
    if missing:
        return refused(trains.CANNOT_LEAVE, number, *missing)
    train = replace(train, axles=int(options.get(AXLES.name, train.axles)))
    after = _spend(state, STARTER).remember(last_sent=number)
    notice = _says(number, "Train {n} has left A.", "Il treno {n} è partito da A.")
    return _counted(state, _enter(after, train, "a", notice))


def _stop(state: LineState, number: str, _: Options) -> Result:
    train = _leading(state, "a", number)
    if not train:
        return refused(CANNOT_STOP, number, _to_lead("a"))
    if train.standing:
        return Done(state)
    state = state.start(line.THREE_MINUTES, 3 * MINUTE_MS).cancel(_run(train))
    state = state.start(line.TWENTY_MINUTES, 20 * MINUTE_MS)
    notice = _says(number, "Train {n} has stopped at the PBI.", "Il treno {n} è fermo al PBI.")
    return Done(line.with_train(state, replace(train, standing=True)), (notice,))


def _arrive(state: LineState, number: str, options: Options) -> Result:
    train = _leading(state, "b", number)
    if not train:
        return refused(trains.CANNOT_ARRIVE, number, _to_lead("b"))
    if not shows_clear(state, HOME) and not has_order(options):
        return refused(trains.CANNOT_ARRIVE, number, CLEAR_OR_ORDER)
    notice = _says(number, "Train {n} has arrived at B.", "Il treno {n} è giunto a B.")
    after = _leave(_spend(state, HOME), train)
    return _counted(state, Done(after, (notice,), _hazards_met(train)))


def _caution(name: str, hazard: str, title: Text, notice: Text) -> Action[BlockLine]:
    """How the driver takes what lies beyond the signal: one hazard with care, or all at speed."""

    def does(state: LineState, options: Options) -> Result:
        train = state.memory.find(options[TRAIN.name])
        if not train or train.place != "b":
            past = Text("a train between the PBI and B", "un treno tra il PBI e B")
            return Refusal(Text("That cannot be done now", "Ora non è possibile"), (past,))
        left = train.hazards - {hazard} if hazard else frozenset()
        dangers = () if hazard else _hazards_met(train)
        state = line.with_train(state, replace(train, hazards=left))
        return Done(state, (notice.fill(n=train.number),), dangers)

    return Action(
        name=name,
        title=title,
        post="crew",
        options=(TRAIN,),
        does=does,
        truth=_last_past_the_pbi,
        source="§3.1 b" if hazard == "points" else "§3.1 a, b",
    )


def _last_past_the_pbi(state: LineState) -> Options:
    past = state.memory.at("b")
    return {TRAIN.name: past[-1].number} if past else {}


def _hazards_met(train: Train) -> tuple[Text, ...]:
    return tuple(HAZARDS[hazard].fill(n=train.number) for hazard in sorted(train.hazards))


def _spend(state: LineState, lever: str) -> LineState:
    pulled = state.at(lever, "clear")
    return state.remember(spent=state.memory.spent | {lever}) if pulled else state


def _without(state: LineState, train: Train) -> tuple[Train, ...]:
    return tuple(other for other in state.memory.trains if other.number != train.number)


def _counted(before: LineState, done: Done[BlockLine]) -> Done[BlockLine]:
    return replace(done, dangers=(*done.dangers, *falsely_freed(before, done.state)))


def _enter(state: LineState, train: Train, end: str, notice: Text) -> Done[BlockLine]:
    ahead = [] if train.at_sight else state.memory.at(end)[-1:]
    dangers = (COLLISION.fill(n=train.number, s=SECTIONS[end], other=t.number) for t in ahead)
    state = line.with_counter(state, end, state.memory.counters[end].counted_in(train.axles))
    state = state.remember(trains=(*_without(state, train), replace(train, place=end)))
    return Done(state.start(_run(train), RUN_MS), (notice,), tuple(dangers))


def _leave(state: LineState, train: Train) -> LineState:
    end, miscount = train.place, f"{train.place}.miscount"
    counted = train.axles - 1 if state.failed(miscount) else train.axles
    state = line.with_counter(state, end, state.memory.counters[end].counted_out(counted))
    return state.cured(miscount).cancel(_run(train)).remember(trains=_without(state, train))
