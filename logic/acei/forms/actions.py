"""Who says and writes what, and what belongs in its blanks."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from logic.acei.equipment import layout
from logic.acei.equipment.layout import (
    ASSISTANT,
    DU,
    AceiState,
    Desk,
    RelayRoom,
    at_platform,
    built_once,
    outside,
    trains,
)
from logic.acei.equipment.symptoms import phrases
from logic.acei.equipment.trains import at_danger
from logic.acei.forms import wordings as w
from logic.core.declarations import Action, Done, Gauge
from logic.core.formulas import blanks_in
from logic.core.interlock import Refusal
from logic.language.text import Text
from logic.registers.blanks import (
    ABNORMALITY,
    NUMBER,
    TIME,
    TRACK,
    TRAIN_NUMBER,
    Blank,
    BlankType,
    remarks,
)

ORDER_HOME, ORDER_ROUTES = "order-home", "order-departures"
ORDER_STARTER = {layout.FIRST: "first.order-starter", layout.SECOND: "second.order-starter"}
HAND_SIGNAL, GIVE_M40, BEGIN_WORKS = "hand-signal", "give-m40", "begin-works"
TAKE_DUTY, END_DUTY = "become-incaricato", "cease-incaricato"

Blanks = Mapping[str, str]
Truth = Callable[[AceiState], Blanks]
TRAIN = Blank("train", Text("the train", "il treno"), type=TRAIN_NUMBER)
POINTS, WHAT = "points", "what"
UNEXPLAINED = Text("an abnormality in the equipment", "anormalità all'apparato")
THE_ASSISTANT = Text("the assistant", "l'Aiutante di Movimento")


def _one_of(labels: Iterable[str], kind: BlankType) -> BlankType:
    """It takes these labels as they are spelt, or in any other way that its kind can be."""
    known = {label.upper(): label for label in labels}
    known = {spelt: label for label in known.values() if (spelt := kind.parse(label))} | known
    return replace(kind, parse=lambda w: known.get(w.upper()) or known.get(kind.parse(w) or ""))


@built_once
def blanks_at(desk: Desk) -> dict[str, Blank]:
    labels, numbers = [*desk.berths.values()], [points.number for points in desk.plan.points]
    tracks = {"some": ", ".join(labels[:-1]), "last": "".join(labels[-1:])}
    expected = Text("track {some} or {last}", "il binario {some} o {last}").fill(**tracks)
    track = replace(_one_of(labels, TRACK), expected=expected)
    loop = desk.berths[desk.loops[0]] if desk.loops else ""
    blanks = (
        TRAIN,
        Blank(
            POINTS,
            Text("the points", "il deviatoio"),
            "".join(numbers[:1]),
            tuple(number.lower() for number in numbers),
            type=_one_of(numbers, NUMBER),
        ),
        TIME,
        Blank(
            WHAT,
            Text("what is wrong", "l'anormalità"),
            UNEXPLAINED.it,
            longest=600,
            stock=(UNEXPLAINED, *phrases(desk).stock),
            type=ABNORMALITY,
        ),
        Blank("track", Text("its track", "il suo binario"), loop, type=track),
        Blank("other", Text("the other train", "l'altro treno"), type=TRAIN_NUMBER),
        Blank("other-track", Text("the other's track", "il binario dell'altro"), loop, type=track),
        remarks("signed", Text("signature", "firma"), THE_ASSISTANT),
    )
    return {blank.name: blank for blank in blanks}


def declare(desk: Desk) -> Iterator[object]:
    if desk.running:
        yield from _dispacci(desk)
        yield from _guards(desk)
    yield from _assistant(desk)
    if desk.points:
        yield from _works(desk)


def _refusal(title: Text, *missing: Text) -> Refusal:
    return Refusal(Text("Not possible: “{it}”", "Impossibile: «{it}»").fill(it=title), missing)


def _written(
    desk: Desk,
    name: str,
    title: Text,
    point: str,
    post: str,
    to: str = "",
    truth: Truth = lambda _: {},
) -> Action[RelayRoom]:
    formula = w.WORDINGS[name]
    blanks = [blanks_at(desk)[blank] for blank in blanks_in(formula.wording.it)]

    def write(state: AceiState, given: Blanks) -> Done[RelayRoom] | Refusal:
        missing = [
            Text("{title}, as {name}=…", "{title}, con {name}=…").fill(title=b.title, name=b.name)
            for b in blanks
            if not given[b.name]
        ]
        return _refusal(title, *missing) if missing else Done(state)

    return Action(
        name=name,
        title=title,
        post=post,
        to=to,
        formula=formula,
        options=tuple(blanks),
        truth=truth,
        does=write,
        source=f"punto {point}",
    )


def _next_in(desk: Desk, state: AceiState) -> Blanks:
    """The train at a home signal, and the track that is left for it."""
    track = desk.berths[desk.running if layout.trains_on(state, *desk.loops) else desk.loops[0]]
    return {"train": next((train.number for train in outside(desk, state)), ""), "track": track}


def _both(desk: Desk, state: AceiState) -> Blanks:
    numbers = (train.number for train in trains(state))
    return {
        "track": desk.berths[desk.running],
        **dict(zip(("train", "other"), numbers, strict=False)),
    }


def _held(desk: Desk, state: AceiState, *, arrival: bool) -> Blanks:
    for way in at_danger(desk, state, arrival=arrival):
        if train := layout.at_signal(state, way):
            return {"train": train.number, "track": desk.plan.track(way.berth).label}
    return {}


def _first_in(state: AceiState) -> Blanks:
    return {"train": state.memory.first_in}


def _crossing(
    desk: Desk,
) -> Action[RelayRoom]:
    title = Text("Order a crossing", "Ordinare un incrocio")
    written = _written(desk, w.CROSSING, title, "5", DU, ASSISTANT, partial(_both, desk))

    def order(state: AceiState, given: Blanks) -> Done[RelayRoom] | Refusal:
        if given["train"] and given["train"] == given["other"]:
            return _refusal(title, Text("two different trains", "due treni diversi"))
        first = "train" if desk.track_named(given["track"]) == desk.running else "other"
        return written.does(state.remember(first_in=given[first]), given)

    return replace(written, does=order)


def _dispacci(desk: Desk) -> Iterator[Action[RelayRoom]]:
    yield _crossing(
        desk,
    )
    title = Text("Order the first train in", "Far aprire il segnale al primo treno")
    yield _written(desk, w.OPEN_SIGNAL, title, "5", DU, ASSISTANT, _first_in)
    for name, point, title in (
        (
            w.LATE_CROSSING,
            "5",
            Text("Order a crossing, one train being in", "Ordinare l'incrocio a treno già giunto"),
        ),
        (w.OVERTAKING, "2", Text("Order an overtaking", "Ordinare una precedenza")),
        (w.ORDER_TRACK, "2", Text("Order a train's track", "Ordinare il binario di un treno")),
    ):
        yield _written(desk, name, title, point, DU, ASSISTANT, partial(_next_in, desk))


def _guards(desk: Desk) -> Iterator[Action[RelayRoom]]:
    here = Text("the guard's train at a platform", "il treno del capotreno in stazione")
    who = {
        layout.FIRST: Text("First train's guard", "Capotreno del primo treno"),
        layout.SECOND: Text("Second train's guard", "Capotreno del secondo treno"),
    }

    def spoken(name: str, title: Text, point: str, post: str, words: Text) -> Action[RelayRoom]:
        said = Text("{who}: “{words}.”", "{who}: «{words}».").fill(who=who[post], words=words)
        return Action(
            name=name,
            title=title,
            post=post,
            does=lambda s, _: Done(s, (said,)) if at_platform(desk, s) else _refusal(title, here),
            source=f"punto {point}",
        )

    yield spoken(
        ORDER_HOME,
        Text("Order the second train in", "Ordinare l'ingresso del secondo treno"),
        "6",
        layout.FIRST,
        Text("Let the second train in", "Fate entrare il secondo treno"),
    )
    yield spoken(
        ORDER_ROUTES,
        Text("Order the departure routes", "Ordinare gli itinerari di partenza"),
        "5",
        layout.FIRST,
        Text("Set the departure routes", "Predisponete gli itinerari di partenza"),
    )
    for post, name in ORDER_STARTER.items():
        title = Text(
            "{who}: order your starter cleared", "{who}: far aprire il segnale di partenza"
        )
        title = title.fill(who=who[post])
        words = Text("Clear the starter for my train", "Aprite il segnale di partenza al mio treno")
        yield spoken(name, title, "3", post, words)
    yield _written(
        desk,
        w.COUNTERSIGN,
        Text("Countersign the assistant's entry", "Controfirmare la conferma dell'aiutante"),
        "6",
        layout.FIRST,
        truth=lambda state: {
            "train": next((train.number for train in at_platform(desk, state)), "")
        },
    )


def _authority(
    desk: Desk, name: str, title: Text, point: str, said: Text, *, arrival: bool
) -> Action[RelayRoom]:
    """An action that authorises a train to pass a signal at danger."""
    where = Text("that train at a starter at danger", "quel treno a un segnale di partenza chiuso")
    if arrival:
        where = Text("that train at a home signal at danger", "quel treno fermo alla protezione")

    def give(state: AceiState, options: Blanks) -> Done[RelayRoom] | Refusal:
        number = options["train"]
        held = (layout.at_signal(state, way) for way in at_danger(desk, state, arrival=arrival))
        if not any(train and train.number == number for train in held):
            return _refusal(title, where)
        return Done(state, (said.fill(n=number),))

    return Action(
        name=name,
        title=title,
        post=ASSISTANT,
        options=(TRAIN,),
        truth=lambda state: _held(desk, state, arrival=arrival),
        does=give,
        source=f"punto {point}",
    )


def _duty(name: str, title: Text, said: Text, *, on: bool) -> Action[RelayRoom]:
    return Action(
        name=name,
        title=title,
        post=ASSISTANT,
        does=lambda state, _: Done(state.remember(incaricato=on), (said,)),
        source="punto 4",
    )


def _assistant(desk: Desk) -> Iterator[object]:
    yield _duty(
        TAKE_DUTY,
        Text("Act as Apposito Incaricato", "Assumere le funzioni di Apposito Incaricato"),
        Text("The assistant is now Apposito Incaricato.", "L'aiutante è ora Apposito Incaricato."),
        on=True,
    )
    yield _duty(
        END_DUTY,
        Text("Cease to be Apposito Incaricato", "Cessare le funzioni di Apposito Incaricato"),
        Text("No longer Apposito Incaricato.", "Cessate le funzioni di Apposito Incaricato."),
        on=False,
    )
    acting = Text("Incaricato", "Incaricato")
    yield Gauge[RelayRoom]("incaricato", acting, lambda s: int(s.memory.incaricato), in_sight=True)
    title = Text("Report a fault to the DU", "Informare il D.U. di un guasto")
    yield _written(desk, w.REPORT, title, "7", ASSISTANT, DU)
    title = Text("Enter that the arrival route is set", "Registrare l'itinerario d'arrivo disposto")
    if desk.running:
        yield _written(
            desk, w.CONFIRM, title, "6", ASSISTANT, truth=lambda s: _held(desk, s, arrival=True)
        )
    yield _authority(
        desk,
        HAND_SIGNAL,
        Text("Call a train in by hand signal", "Ricevere un treno con segnale di manovra"),
        "9",
        Text("Train {n} is called in by hand.", "Treno {n} chiamato con segnale di manovra."),
        arrival=True,
    )
    yield _written(
        desk,
        w.M40_ROUTE,
        Text("M.40: the route, and what is wrong", "M.40: itinerario e anormalità"),
        "10",
        ASSISTANT,
        truth=lambda state: _held(desk, state, arrival=False),
    )
    title = Text("M.40: at sight, 30 km/h", "M.40: marcia a vista, 30 km/h")
    yield _written(desk, w.M40_AT_SIGHT, title, "10", ASSISTANT)
    yield _authority(
        desk,
        GIVE_M40,
        Text("Hand the M.40 to the guard", "Consegnare l'M.40 al capotreno"),
        "10",
        Text("Train {n} has its M.40, and may leave.", "Il treno {n} ha l'M.40 e può partire."),
        arrival=False,
    )


def _works(desk: Desk) -> Iterator[Action[RelayRoom]]:
    def begin(state: AceiState, options: Blanks) -> Done[RelayRoom]:
        points = desk.plan.points_of[options[POINTS]]
        said = points.text("Works begin on points {n}.", "Iniziano i lavori al deviatoio {n}.")
        return Done(state.remember(works=state.memory.works | {points.name}), (said,))

    asked = _written(desk, w.M45, Text("Issue an M.45", "Emettere l'M.45"), "11", layout.MAINTAINER)
    yield replace(asked, does=lambda s, given: Done(s.remember(m45_points=given[POINTS])))
    title = Text("Allow the works", "Dare il nulla osta ai lavori")
    yield _written(desk, w.ALLOW_WORKS, title, "11", DU, ASSISTANT)
    title = Text("Countersign the M.45 yourself", "Controfirmare di persona l'M.45")
    yield _written(desk, w.SIGN_LOCALLY, title, "11", ASSISTANT)
    yield Action(
        name=BEGIN_WORKS,
        title=Text("Begin the works", "Iniziare i lavori"),
        post=layout.MAINTAINER,
        options=(blanks_at(desk)[POINTS],),
        truth=lambda state: {POINTS: state.memory.m45_points},
        does=begin,
        source="punto 11",
    )
    title = Text("End the works with an M.45a", "Chiudere i lavori con l'M.45a")
    ended = _written(desk, w.M45A, title, "11", layout.MAINTAINER)
    yield replace(ended, does=lambda state, _: Done(state.remember(works=frozenset())))
    title = Text("Acknowledge the M.45a", "Prendere atto dell'M.45a")
    yield _written(desk, w.NOTE_END, title, "11", DU, ASSISTANT)
