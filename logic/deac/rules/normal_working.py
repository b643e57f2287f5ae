"""Art. 3.1 and 3.2: the blue lamps before each train, the handles, shunts and trolleys."""

from __future__ import annotations

from logic.deac.equipment.device import blue
from logic.deac.rules import terms as t
from logic.deac.rules.failures import EXCLUDES_FOR_DARK_LAMP, FAILED
from logic.deac.rules.terms import rule, sender
from logic.language.text import Text
from logic.procedure.assurances import Stages, Transition
from logic.procedure.rulebook import DANGEROUS, SERIOUS, When
from logic.procedure.terms import (
    Fact,
    drives,
    moves,
)

BLUE_BEFORE_REQUEST = rule(
    "blue-before-request",
    "3.1",
    SERIOUS,
    Text(
        "Consent requested with the blue lamp dark",
        "Consenso richiesto con la lampada azzurra spenta",
    ),
    Text(
        "Look at your blue lamp before you ask. If it is dark with the line free, tell the "
        "receiving station: the DEAC must be reset before the block is used.",
        "Prima di chiedere il consenso guarda la tua lampada azzurra. Se è spenta a linea libera, "
        "avvisa la stazione che riceve: il DEAC va liberato prima di usare il blocco.",
    ),
    When(
        t.REQUESTS,
        requires=[
            Fact(
                Text("the sender's blue lamp lit", "la lampada azzurra di chi chiede accesa"),
                lambda m: blue(m.state, sender(m)),
            )
        ],
        unless=[t.EXCLUDED],
    ),
)
BLUE_BEFORE_CONSENT = rule(
    "blue-before-consent",
    "3.1, 3.5 a",
    SERIOUS,
    Text("Consent given with a blue lamp dark", "Consenso concesso con una lampada azzurra spenta"),
    Text(
        "Look at your blue lamp before you give consent. If it is dark, or the sender reports "
        "its own dark, the DEAC is not at rest: something may be on the line.",
        "Prima di concedere il consenso guarda la tua lampada azzurra. Se è spenta, o se il posto "
        "limitrofo comunica che lo è la sua, il DEAC non è a riposo: la linea può essere occupata.",
    ),
    When(
        t.CONSENTS,
        requires=[
            Fact(
                Text("the receiver's blue lamp lit", "la lampada azzurra di chi concede accesa"),
                lambda m: blue(m.state, m.subject),
            )
        ],
        forbids=[t.BLUE_REPORTED],
        unless=[t.EXCLUDED],
    ),
)
TEX_HANDLES_AT_REST = rule(
    "tex-handles-at-rest",
    "3.1",
    SERIOUS,
    Text(
        "Tex moved with a block handle off normal",
        "Tex azionato con una maniglia di blocco non a riposo",
    ),
    Text(
        "Exclude and include the DEAC with Mr and Mc at normal, so that the conditions for "
        "releasing Mc do not change while the block is in use.",
        "Escludi e reincludi il DEAC con Mr e Mc a riposo, perché le condizioni di liberazione "
        "di Mc non cambino mentre il blocco è in uso.",
    ),
    When(
        t.MOVES_TEX,
        forbids=[t.HANDLES_IN_USE],
        unless=[
            Fact(
                Text("an exclusion that art. 3.5 orders", "un'esclusione prescritta dall'art. 3.5"),
                lambda m: (
                    EXCLUDES_FOR_DARK_LAMP.subjects(m)
                    or (t.EXCLUDES.subjects(m) and FAILED.holds(m))
                ),
            ),
            Fact(
                Text(
                    "an exclusion for the repair of a failed circuit",
                    "un'esclusione per la riparazione di un circuito guasto",
                ),
                lambda m: (
                    t.EXCLUDES.subjects(m)
                    and t.M45_PRESENTED.holds(m)
                    and m.installation.schematic.failures(m.state)
                ),
            ),
        ],
    ),
)
SHUNT_LINE_FREE = rule(
    "shunt-line-free",
    "3.2",
    DANGEROUS,
    Text(
        "Shunt or trolley sent out with the line unchecked",
        "Manovra o carrello inviati senza accertare la libertà della linea",
    ),
    Text(
        "Make sure that the line is free of trains first. Shunts and trolleys go out without "
        "the block, so nothing else protects them.",
        "Acquisisci prima la certezza che il tratto sia libero da treni. Manovre e carrelli "
        "escono senza il blocco, quindi nient'altro li protegge.",
    ),
    When(
        drives(
            Text("a shunt or a trolley goes out", "esce una manovra o un carrello"),
            ["shunt", "place"],
        ),
        requires=[t.LINE_FOUND_FREE],
        post=lambda m: m.after.memory.line[-1].origin,
    ),
)

_RINGS = t.by_sender(
    moves, Text("the sender rings", "il posto limitrofo suona"), "mr-push", "pushed"
)
# The bell code is no rule's business, but the hints of both ends follow it.
STROKES = Stages(
    "strokes",
    Text("the bell code of a request", "i colpi di suoneria di una richiesta"),
    stages={
        "1": Text("one stroke", "un colpo"),
        "2": Text("two strokes", "due colpi"),
        "3": Text("three strokes", "tre colpi"),
    },
    transitions=[
        Transition([""], _RINGS, "1"),
        Transition(["1"], _RINGS, "2"),
        Transition(["2"], _RINGS, "3"),
        Transition(
            ["1", "2", "3"], t.by_sender(moves, Text("Mr is moved", "si manovra Mr"), "mr"), ""
        ),
    ],
)
