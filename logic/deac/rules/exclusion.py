"""Art. 3.3, 3.4 and 3.6: the DEAC is excluded while a station is out, and during works."""

from __future__ import annotations

from logic.deac.rules import terms as t
from logic.deac.rules.failures import OTHER_REASON
from logic.deac.rules.terms import receiver, rule, way
from logic.language.text import Text
from logic.procedure.assurances import Duty
from logic.procedure.rulebook import MINOR, SERIOUS, Owed, When
from logic.procedure.statements import Statement
from logic.procedure.terms import (
    TRUTHFUL,
    Fact,
    any_of,
    writes,
)

EXCLUDE_BEFORE_CLOSING = rule(
    "exclude-before-closing",
    "3.3",
    SERIOUS,
    Text(
        "Station switched out without excluding the DEAC and taking its key",
        "Stazione disabilitata senza escludere il DEAC ed estrarne la chiave",
    ),
    Text(
        "Before you leave, turn Tex to excluded, take its key and keep it with the switching-out "
        "key. Nobody will be there to watch the DEAC or to reset it.",
        "Prima di lasciare il servizio porta il Tex su escluso, estrai la chiave e custodiscila "
        "come quella di disabilitazione. Nessuno resterà a sorvegliare o liberare il DEAC.",
    ),
    When(
        t.CLOSES,
        requires=[
            Fact(
                Text(
                    "Tex excluded and its key taken out", "il Tex su escluso e la chiave estratta"
                ),
                lambda m: m.state.at(way(m).tex_key, "out"),
            )
        ],
    ),
)
DEAC_TO_INCLUDE = Duty(
    "deac-to-include",
    Text("including the DEAC again", "la reinclusione del DEAC"),
    owed_on=[t.OPENS.about(lambda m: m.subject if t.SWITCHED_OUT.holds(m) else None)],
    discharged_by=[t.MOVES_TEX],
    lasts_while=[t.EXCLUDED],
)
INCLUDE_AFTER_OPENING = rule(
    "include-after-opening",
    "3.3",
    MINOR,
    Text("DEAC left excluded after reopening", "DEAC lasciato escluso dopo la riabilitazione"),
    Text(
        "After reopening, put the Tex key in and turn it back to the centre. Until then the "
        "DEAC excuses no tail check.",
        "Dopo la riabilitazione inserisci la chiave Tex e riportala in posizione centrale. "
        "Fino ad allora il DEAC non esonera dall'accertamento della coda.",
    ),
    Owed(
        DEAC_TO_INCLUDE,
        before=[t.CONSENTS],
        unless=[
            OTHER_REASON,
            Fact(
                Text("a train already accepted", "un treno già accettato"),
                lambda m: any(not m.state.at(each.mc, "normal") for each in t.ways(m)),
            ),
        ],
    ),
)
EXCLUDE_REAR_UNSTAFFED = rule(
    "exclude-rear-unstaffed",
    "3.4",
    SERIOUS,
    Text(
        "DEAC left included with the sending end unstaffed",
        "DEAC lasciato incluso con il posto limitrofo impresenziato",
    ),
    Text(
        "Exclude the DEAC while the sending end is unstaffed, unless its duties pass to the "
        "station behind it. The count covers only the line between the two treadles.",
        "Escludi il DEAC finché il posto di provenienza è impresenziato, salvo che le sue funzioni "
        "passino alla stazione a monte. Il conteggio copre solo il tratto tra i due pedali.",
    ),
    When(t.CONSENTS, forbids=[t.REAR_UNSTAFFED], unless=[t.EXCLUDED]),
    When(
        any_of(t.SENDS_BY_ORDER, t.SHIFT_ENDS),
        forbids=[t.REAR_UNSTAFFED],
        unless=[t.EXCLUDED, t.HANDLES_IN_USE],
        post=receiver,
    ),
)
WORKS_TO_CLOSE = Statement(
    t.at_either_end("sign-m45a"),
    says=[t.WORKS.about(lambda m: m.post, Text("works to close", "lavori da chiudere"))],
)
EXCLUDE_BEFORE_M45 = rule(
    "exclude-before-m45",
    "3.6",
    SERIOUS,
    Text("M.45 or M.45a signed wrongly", "M.45 o M.45a firmato in modo irregolare"),
    Text(
        "Turn Tex to excluded before you sign the M.45: the works could light the white lamp for a "
        "train that is not complete. Sign only forms whose side and time are true.",
        "Aziona il Tex prima di firmare l'M.45: i lavori potrebbero far accendere la lampada "
        "bianca per un treno non completo. Firma solo moduli con il lato e l'ora esatti.",
    ),
    When(
        t.by_receiver(writes, Text("an M.45 is signed", "si firma un M.45"), "sign-m45"),
        requires=[t.EXCLUDED, TRUTHFUL],
    ),
    When(
        t.by_receiver(writes, Text("an M.45a is signed", "si firma un M.45a"), "sign-m45a"),
        requires=[TRUTHFUL],
        assumed=True,
    ),
)
UNDER_M45 = Fact(
    Text(
        "a signed M.45, with no M.45a handed in", "un M.45 firmato, e nessun M.45a già presentato"
    ),
    lambda m: any(not t.M45A_PRESENTED.held(m.knew, end) for end in m.state.memory.works),
)
HANDS_BACK = writes(
    Text("the M.45a is handed in or signed", "si presenta o si firma l'M.45a"),
    [*t.at_either_end("present-m45a"), *t.at_either_end("sign-m45a")],
)
