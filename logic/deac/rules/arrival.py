"""Art. 3.5 b and c: the tail check, and a line that is not known to be clear of its train."""

from __future__ import annotations

from logic.deac.equipment.device import white
from logic.deac.rules import terms as t
from logic.deac.rules.terms import DeacMoment, block, receiver, rule, sender, way
from logic.language.text import Text
from logic.procedure.assurances import Assurance, Duty
from logic.procedure.rulebook import DANGEROUS, Owed, When
from logic.procedure.terms import (
    Fact,
    Trigger,
    any_of,
    does,
)

CHECKS_TAIL = t.by_receiver(does, Text("the tail is checked", "si accerta la coda"), "check-tail")


def _excused(m: DeacMoment) -> bool:
    """Art. 3.5 c and 3.6: the white lamp says nothing with the block failed, or during works."""
    valid = not m.after.failed("block") and m.subject not in m.after.memory.works
    return valid and white(m.after, way(m))


def _lights_late(m: DeacMoment) -> bool:
    """A lamp lit by the rest of a parted train does not excuse the check of its first part."""
    return _excused(m) and not white(m.before, way(m)) and not m.drives("arrive")


TAIL_TO_CHECK = Duty(
    "tail-to-check",
    Text("the check of the train's tail", "l'accertamento della coda del treno"),
    post=receiver,
    owed_on=[
        t.ARRIVES.where(
            Text(
                "a train arrives at an open station with no valid white lamp",
                "un treno arriva in una stazione abilitata senza una valida luce bianca",
            ),
            lambda m: not _excused(m) and m.subject not in m.after.memory.closed,
        )
    ],
    discharged_by=[
        CHECKS_TAIL,
        Trigger(
            Text("the white lamp lights after all", "la lampada bianca infine si accende"),
            t.each_way,
        ).about(lambda m: m.subject if _lights_late(m) else None),
    ],
)
TAIL_CHECK = rule(
    "tail-check",
    "3.5 b, c",
    DANGEROUS,
    Text("Tail not checked", "Coda non accertata"),
    Text(
        "Only the white lamp excuses the tail check, and not with the block failed or during "
        "works. Otherwise see the tail signal first: part of the train may still be on the line.",
        "Solo la lampada bianca esonera dall'accertamento, e non a blocco guasto o durante i "
        "lavori. Altrimenti accerta prima la coda: parte del treno può essere rimasta in linea.",
    ),
    Owed(
        TAIL_TO_CHECK,
        before=[
            t.TURNS_T1,
            t.MOVES_TEX,
            t.TURNS_TLA,
            t.RESTORES_MC,
            t.CONSENTS,
            t.CLOSES,
            t.DEPARTS,
            t.ARRIVES.where(
                Text("another train arrives", "arriva un altro treno"),
                lambda m: any(
                    (x.number, x.kind) == (m.train, "train") for x in m.before.memory.line
                ),
            ),
        ],
    ),
)

TAIL_CHECKED = Assurance(
    "tail-checked",
    Text("the last train's tail checked", "la coda dell'ultimo treno accertata"),
    given_by=[CHECKS_TAIL],
    ends_on=[t.ARRIVES],
)
_LINE_NOT_CLEARED = Fact(
    Text("something still on the line", "qualcosa ancora in linea"), lambda m: m.state.memory.line
)
LINE_FOUND_OCCUPIED = Assurance(
    "line-found-occupied",
    Text(
        "a check that found the tail missing or the line occupied",
        "un accertamento che ha trovato il treno incompleto o la linea occupata",
    ),
    given_by=[
        t.CHECKS_LINE,
        CHECKS_TAIL.where(
            Text("the tail is found missing", "si constata che manca la coda"),
            lambda m: block(m).tail_missing,
        ).about(lambda _: True),
    ],
    provided=[_LINE_NOT_CLEARED],
    lasts_while=[_LINE_NOT_CLEARED],
)
LAST_TRAIN_OUT = Assurance(
    "last-train-out",
    Text(
        "the last train sent, or part of it, still on the line",
        "l'ultimo treno inviato, o una sua parte, ancora in linea",
    ),
    given_by=[t.DEPARTS],
    detail=lambda m: m.train,
    lasts_while=[
        Fact(Text("that train on the line", "quel treno in linea"), lambda m: _still_out(m))
    ],
)


def _still_out(m: DeacMoment) -> bool:
    sent = [holding.detail for holding in LAST_TRAIN_OUT.all(m.knew)]
    return any(x.number in sent and x.kind in ("train", "wagons") for x in m.state.memory.line)


_OWN_SHUNT_OUT = Fact(
    Text(
        "this station's shunt or trolley still on the line",
        "una manovra o un carrello di questa stazione ancora in linea",
    ),
    lambda m: any(
        x.origin == sender(m) and x.kind in ("shunt", "trolley") for x in m.state.memory.line
    ),
)
LINE_OCCUPIED = rule(
    "line-occupied",
    "3.5 a, b",
    DANGEROUS,
    Text(
        "Line treated as free with vehicles still on it",
        "Linea considerata libera con rotabili ancora presenti",
    ),
    Text(
        "Until the whole train is in, turn neither T1 nor TlA, and keep Mc at blocked. Send no "
        "train while anything is still on the line: it would run into it.",
        "Finché il treno non è giunto completo non azionare né il T1 né il TlA e lascia Mc su "
        "bloccato. Non inviare treni finché in linea restano rotabili: li investirebbero.",
    ),
    When(any_of(t.TURNS_T1, t.TURNS_TLA, t.RESTORES_MC), forbids=[LAST_TRAIN_OUT]),
    When(any_of(t.TURNS_T1, t.CONSENTS), forbids=[LINE_FOUND_OCCUPIED]),
    When(t.SENDS_TRAIN, forbids=[LINE_FOUND_OCCUPIED], post=sender),
    When(t.SENDS_TRAIN, forbids=[LAST_TRAIN_OUT, _OWN_SHUNT_OUT], post=sender, assumed=True),
)
