"""What the DEAC's rules share. Their subject is a direction, named by its receiving end."""

from __future__ import annotations

from collections.abc import Callable

from logic.deac.equipment.device import blue, white
from logic.deac.equipment.layout import ENDS, Block, DeacState, Section, Way
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.ledger import Ledger
from logic.procedure.moment import Moment
from logic.procedure.rulebook import Rulebook
from logic.procedure.terms import (
    CLOSES_BOOKS,
    Fact,
    Trigger,
    does,
    drives,
    moves,
    writes,
)

DeacMoment = Moment[Section]
rule = Rulebook("deac", "Disposizione FS 26/2000, art. {}").rule


def ways(m: DeacMoment) -> list[Way]:
    return list(m.installation.ways)


def way(m: DeacMoment) -> Way:
    return next(each for each in ways(m) if each.receiver == m.subject)


def block(m: DeacMoment) -> Block:
    return way(m).block(m.state)


def receiver(m: DeacMoment) -> str:
    return m.subject


def sender(m: DeacMoment) -> str:
    return way(m).sender


def each_way(m: DeacMoment) -> list[str]:
    return [each.receiver for each in ways(m)]


def at_either_end(name: str) -> list[str]:
    return [f"{end}.{name}" for end in ENDS]


def by_receiver(kind: Callable[..., Trigger], text: Text, name: str, *positions: str) -> Trigger:
    """A move or an action of the receiving station, such as `t1` for both `a.t1` and `b.t1`."""
    return kind(text, at_either_end(name), *positions).about(lambda m: m.event.name[0])


def by_sender(kind: Callable[..., Trigger], text: Text, name: str, *positions: str) -> Trigger:
    trigger = kind(text, at_either_end(name), *positions)
    return trigger.about(lambda m: [w.receiver for w in ways(m) if w.sender == m.event.name[0]])


def _way_of_train(m: DeacMoment) -> list[str]:
    trains = (*m.before.memory.line, *m.after.memory.line)
    origins = {train.origin for train in trains if train.number == m.train}
    return [each.receiver for each in ways(m) if each.sender in origins]


REQUESTS = by_sender(moves, Text("consent is requested", "si chiede il consenso"), "mr", "request")
CONSENTS = by_receiver(moves, Text("consent is given", "si concede il consenso"), "mc", "consent")
RESTORES_MC = by_receiver(
    moves, Text("Mc is put back to normal", "si riporta Mc su normale"), "mc", "normal"
)
TURNS_T1 = by_receiver(moves, Text("T1 is turned", "si aziona il T1"), "t1", "turned")
TURNS_TLA = by_receiver(moves, Text("TlA is turned", "si aziona il TlA"), "tla", "turned")
MOVES_TEX = by_receiver(moves, Text("Tex is moved", "si manovra il Tex"), "tex")
EXCLUDES = by_receiver(moves, Text("the DEAC is excluded", "si esclude il DEAC"), "tex", "excluded")
CLOSES = by_receiver(
    writes, Text("the station is switched out", "si disabilita la stazione"), "close-station"
)
OPENS = by_receiver(
    does, Text("the station is opened again", "si riabilita la stazione"), "open-station"
)
SIGNS_M45 = by_receiver(does, Text("the M.45 is signed", "si firma l'M.45"), "sign-m45")
SIGNS_M45A = by_receiver(does, Text("the M.45a is signed", "si firma l'M.45a"), "sign-m45a")
CHECKS_LINE = does(Text("the line is checked", "si accerta la linea"), at_either_end("check-line"))
DEPARTS = drives(Text("a train leaves", "parte un treno"), "depart")
ARRIVES = drives(Text("a train arrives", "arriva un treno"), "arrive").about(_way_of_train)
SENDS_TRAIN = DEPARTS.about(_way_of_train)
SENDS_BY_ORDER = SENDS_TRAIN.where(
    Text("a train leaves by written order", "parte un treno con prescrizione"),
    lambda m: m.blank("by-order") == "yes",
)
SHIFT_ENDS = CLOSES_BOOKS.about(each_way)
BLUE_GOES_DARK = Trigger(
    Text("a blue lamp goes dark", "si spegne una lampada azzurra"),
    lambda m: any(blue(m.before, end) and not blue(m.after, end) for end in ENDS),
)

EXCLUDED = Fact(
    Text("the DEAC excluded", "il DEAC escluso"), lambda m: m.state.at(way(m).tex, "excluded")
)
WORKS = Fact(
    Text("works under an M.45", "lavori in corso con M.45"),
    lambda m: m.subject in m.state.memory.works,
)
SWITCHED_OUT = Fact(
    Text("the station switched out", "la stazione disabilitata"),
    lambda m: m.subject in m.state.memory.closed,
)
REAR_UNSTAFFED = Fact(
    Text("the sending end unstaffed", "il posto di provenienza impresenziato"),
    lambda m: rear_unstaffed(m.state, way(m)),
)
BLOCK_FAILED = Fact(Text("the block failed", "il blocco guasto"), lambda m: m.state.failed("block"))
HANDLES_IN_USE = Fact(
    Text("a block handle off normal", "una maniglia di blocco non a riposo"),
    lambda m: not handles_at_rest(m.state, ways(m)),
)

LINE_FOUND_FREE = Assurance(
    "line-found-free",
    Text("the line found free", "la linea accertata libera"),
    given_by=[CHECKS_LINE],
    provided=[
        Fact(Text("nothing on the line", "nulla in linea"), lambda m: not m.state.memory.line)
    ],
    ends_on=[
        drives(
            Text("something moves on the line", "c'è un movimento in linea"),
            ["depart", "arrive", "shunt", "back", "place", "lift"],
        ),
        BLUE_GOES_DARK,
    ],
)
_SENDERS_BLUE_DARK = Fact(
    Text("the sender's blue lamp dark", "la lampada azzurra del posto limitrofo spenta"),
    lambda m: not blue(m.state, sender(m)),
)
BLUE_REPORTED = Assurance(
    "blue-reported",
    Text(
        "the sender's word that its blue lamp is dark",
        "l'avviso del posto limitrofo che la sua lampada azzurra è spenta",
    ),
    post=receiver,
    given_by=[
        by_sender(
            does, Text("the sender reports its lamp", "il posto limitrofo avvisa"), "report-blue"
        )
    ],
    provided=[_SENDERS_BLUE_DARK],
    lasts_while=[_SENDERS_BLUE_DARK],
)


def _call(
    name: str, text: Text, comes: Text, answered: Trigger, withdrawn_by: str, *needs: Fact
) -> Assurance:
    """Something that the receiving station has been asked to do."""
    replaced = Text("the opposite is asked", "viene chiesto il contrario")
    return Assurance(
        name,
        text,
        post=receiver,
        given_by=[by_receiver(does, comes, name)],
        provided=needs,
        ends_on=[answered, by_receiver(does, replaced, withdrawn_by)],
    )


M45_PRESENTED = _call(
    "present-m45",
    Text("an M.45 waiting to be signed", "un M.45 da firmare"),
    Text("the maintainer brings an M.45", "il manutentore presenta un M.45"),
    SIGNS_M45,
    "present-m45a",
)
M45A_PRESENTED = _call(
    "present-m45a",
    Text("an M.45a waiting to be signed", "un M.45a da firmare"),
    Text("the maintainer brings an M.45a", "il manutentore presenta un M.45a"),
    SIGNS_M45A,
    "present-m45",
    WORKS,
)
CLOSING_TIME = _call(
    "closing-time",
    Text("the station due to be switched out", "la stazione da disabilitare"),
    Text("it is time to switch out", "è l'ora di disabilitare"),
    CLOSES,
    "opening-time",
)
OPENING_TIME = _call(
    "opening-time",
    Text("the station due to be opened", "la stazione da riabilitare"),
    Text("it is time to open again", "è l'ora di riabilitare"),
    OPENS,
    "closing-time",
    SWITCHED_OUT,
)


def called_to_exclude(known: Ledger, way: Way) -> bool:
    return any(call.held(known, way.receiver) for call in (M45_PRESENTED, CLOSING_TIME))


def rear_unstaffed(state: DeacState, way: Way) -> bool:
    """Art. 3.4."""
    return way.sender in state.memory.unstaffed and not way.rear_transfers


def handles_at_rest(state: DeacState, ways: list[Way]) -> bool:
    """Art. 3.1. A single line is one tratta, so it has the handles of both directions."""
    return all(state.at(way.mr, "normal") and state.at(way.mc, "normal") for way in ways)


def knows_blue_dark(state: DeacState, known: Ledger, way: Way) -> bool:
    """Art. 3.5 a: the receiver sees its own lamp, and hears of the sender's."""
    return not blue(state, way.receiver) or bool(BLUE_REPORTED.held(known, way.receiver))


def white_stayed_dark(state: DeacState, way: Way) -> bool:
    """Art. 3.5 b: a whole train is in, and the DEAC has not proved it."""
    relays = way.block(state)
    return relays.arrived and not relays.tail_missing and not white(state, way)
