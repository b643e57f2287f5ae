"""Art. 1: entries are made "usando le prescritte formule", each "opportunamente completata"."""

from __future__ import annotations

from logic.ace.equipment.trains import TRAFFIC
from logic.ace.forms import actions
from logic.ace.rules.terms import rule
from logic.language.text import Text
from logic.procedure.rulebook import MINOR, InTheBooks, When
from logic.procedure.statements import Anything, Statement
from logic.procedure.terms import TRUTHFUL, writes

WRONG_FORMULA = rule(
    "wrong-formula",
    "1",
    MINOR,
    Text("A formula that does not fit the case", "Formula non corrispondente al caso"),
    Text(
        "Use the formula prescribed for what happened. The maintainer looks for the fault that "
        "it names, and the right entry is still due.",
        "Usa la formula prescritta per ciò che è accaduto. Il manutentore cerca il guasto che "
        "essa indica, e la registrazione giusta resta da fare.",
    ),
    InTheBooks(
        Text(
            "It applies when a formula is written. It needs: the case that the formula describes. "
            "It forbids: an entry for a further use of a key whose first use is entered.",
            "Si applica quando si scrive una formula. Occorre: il caso che la formula descrive. "
            "Non è ammesso: registrare un nuovo uso di un tasto il cui primo uso è già registrato.",
        )
    ),
)
TRAIN_ORDERS = Statement(
    [actions.AUTHORISE, actions.AT_SIGHT],
    blanks=lambda m: {
        "train": tuple(train.number for train in TRAFFIC.at_danger(m.state)),
        "speed": Anything(actions.SPEED.default),
    },
)
WRONG_BLANK = rule(
    "wrong-blank",
    "1",
    MINOR,
    Text("A formula wrongly completed", "Formula completata in modo errato"),
    Text(
        "Check each number, position and time before you write it. An entry that "
        "names the wrong equipment accounts for nothing.",
        "Verifica ogni numero, posizione e orario prima di scriverli. Una registrazione che "
        "indica l'ente sbagliato non giustifica nulla.",
    ),
    InTheBooks(
        Text(
            "It applies when a formula or a resealing is entered. It needs: every blank true.",
            "Si applica quando si registra una formula o una ripiombatura. Occorre: ogni dato "
            "veritiero.",
        )
    ),
    When(
        writes(
            Text("an order to a train is written", "si compila una prescrizione a un treno"),
            TRAIN_ORDERS.actions,
        ),
        requires=[TRUTHFUL],
        assumed=True,
    ),
)
