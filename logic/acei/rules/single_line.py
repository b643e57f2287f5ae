"""What holds at any station on a line with no block: no train is let go against another."""

from __future__ import annotations

from logic.acei.equipment.layout import ASSISTANT
from logic.acei.rules import orders as o
from logic.acei.rules.openings import LEAVES_ON_OLD_ROUTE, LETS_OUT
from logic.acei.rules.terms import rule, way
from logic.language.text import Text
from logic.procedure.rulebook import DANGEROUS, When
from logic.procedure.terms import Fact

ONCOMING = Fact(
    Text(
        "a train announced from that line, or due from it to cross",
        "un treno annunciato da quella linea, o atteso da essa per l'incrocio",
    ),
    lambda m: o.oncoming(m.state, m.knew, way(m), o.its_train(m)),
)
AGAINST_A_TRAIN = rule(
    "against-a-train",
    5,
    DANGEROUS,
    Text("Train let go against another", "Treno licenziato contro un altro"),
    Text(
        "The approach lamp, or the dispaccio for a crossing, tells of a train on that line, and "
        "no block holds the starter. Receive that train first, as the DU orders.",
        "La lampada di annuncio, o il dispaccio d'incrocio, indica un treno su quella linea, e "
        "nessun blocco trattiene il segnale di partenza. Ricevi prima quel treno, secondo gli "
        "ordini del D.U.",
    ),
    When(LETS_OUT, forbids=[ONCOMING], assumed=True),
    When(LEAVES_ON_OLD_ROUTE, forbids=[ONCOMING], post=ASSISTANT, assumed=True),
)
