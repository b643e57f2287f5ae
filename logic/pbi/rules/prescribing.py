"""§3.2 a, §3.3 and §4.2.1: a train leaves with every order that it needs, and no other."""

from __future__ import annotations

from logic.language.text import Text
from logic.pbi.equipment.block import stuck
from logic.pbi.rules.in_force import (
    AT_SIGHT,
    BLOCK_WORKS,
    CHANGE_DEFERRED,
    CROSSING_WORKS,
    EXEMPT,
    EXEMPTING,
    M5,
    NOT_EXEMPTING,
    OBEYING_BEGINS,
    ORDERED_PAST,
    PAST_THE_FAULT,
    PAST_THE_STARTER,
    PAST_THE_WORKS,
    REGIME,
    SENDS_BY_TELEPHONE,
    TELEPHONE_BLOCK_ENDS,
    WARNED_TO_PBI,
    block_works_due,
    needless,
)
from logic.pbi.rules.telephoning import EXEMPTION_DUE, EXEMPTION_PROPOSED, FOUND_DARK
from logic.pbi.rules.terms import FIRST_SHOWS_FREE, SENDS_TRAIN, layout, rule, sender
from logic.procedure.assurances import Assurance
from logic.procedure.rulebook import DANGEROUS, SERIOUS, When
from logic.procedure.terms import Either, Fact, writes

WARN_TRAIN = rule(
    "warn-train",
    "3.2 a, §3.3, §4.2.1",
    SERIOUS,
    Text(
        "Train not warned, or wrongly warned, that the block has failed",
        "Avviso di mancato funzionamento del blocco omesso o errato",
    ),
    Text(
        "Warn the train in writing: as far as the PBI after a failed release, and as far as the "
        "next open station under telephone block. Withdraw an order that it does not need.",
        "Avvisa il treno per iscritto: fino al PBI dopo una liberazione non riuscita, fino alla "
        "successiva stazione abilitata con il blocco telefonico. Ritira le prescrizioni "
        "che non occorrono.",
    ),
    When(
        SENDS_BY_TELEPHONE,
        requires=[M5],
        post=sender,
    ),
    When(
        SENDS_TRAIN,
        requires=[WARNED_TO_PBI],
        unless=[FIRST_SHOWS_FREE, REGIME],
        post=sender,
    ),
    When(
        SENDS_TRAIN,
        forbids=[needless(WARNED_TO_PBI), needless(M5), needless(PAST_THE_STARTER)],
        post=sender,
        assumed=True,
    ),
)

_FIRST_SECTION_ALONE = Fact(
    Text("a failure of section A–PBI alone", "un guasto della sola sezione A–PBI"),
    lambda m: (
        stuck(m.state, "a")
        and not stuck(m.state, "b")
        and all(fault.startswith("a.") for fault in m.state.faults)
    ),
)
NO_EXEMPTION = rule(
    "no-exemption",
    "3.3 a",
    SERIOUS,
    Text(
        "Train exempted from a PBI that is to be obeyed",
        "Treno esonerato da un PBI che va rispettato",
    ),
    Text(
        "Exempt trains only once the message has set up telephone block with exemption. When only "
        "the first section has failed, the PBI still protects the second.",
        "Esonera i treni solo dopo il dispaccio che istituisce il blocco telefonico con esonero. "
        "Se è guasta solo la prima sezione, il PBI protegge ancora la seconda.",
    ),
    When(
        # Order no. 1 at points is a breach of its own.
        SENDS_TRAIN.where(
            Text(
                "a train leaves exempt from the PBI, or ordered past it",
                "un treno parte esonerato dal PBI, o con l'ordine di superarlo",
            ),
            lambda m: (
                Either(PAST_THE_FAULT, PAST_THE_WORKS) if layout(m).points else EXEMPT
            ).holds(m),
        ),
        requires=[EXEMPTING],
        post=sender,
    ),
    When(
        writes(
            Text("the exemption is asked for or set up", "si chiede o si istituisce l'esonero"),
            ["propose-telephone-block", "telephone-block-exempt"],
        ),
        forbids=[_FIRST_SECTION_ALONE],
        unless=[
            EXEMPTING,
            EXEMPTION_PROPOSED,
            FOUND_DARK,
            Fact(Text("works due on the block", "lavori previsti al blocco"), block_works_due),
        ],
    ),
)

OVERRULED = Assurance(
    "overruled",
    Text(
        "a request for the exemption answered with none",
        "una richiesta di esonero a cui si è risposto senza esonero",
    ),
    post=sender,
    given_by=[OBEYING_BEGINS],
    provided=[EXEMPTION_PROPOSED],
    ends_on=[TELEPHONE_BLOCK_ENDS],
    lasts_while=[NOT_EXEMPTING],
)
_SENDS_EXEMPT = SENDS_TRAIN.where(
    Text(
        "a train leaves under telephone block with exemption",
        "un treno parte in blocco telefonico con esonero",
    ),
    EXEMPTING.holds,
)
EXEMPT_TRAIN = rule(
    "exempt-train",
    "3.3 b, §4.2.1",
    SERIOUS,
    Text(
        "Train sent without the right orders for the PBI",
        "Treno inoltrato senza le giuste prescrizioni per il PBI",
    ),
    Text(
        "Give each train order no. 1 of the M.5 or, where the signal protects points, the order "
        "for a fault or the one for works. An exempt train runs at sight over crossings "
        "under works.",
        "Pratica a ogni treno la prescrizione n° 1 dell'M.5 oppure, se il segnale protegge "
        "deviatoi, quella prevista per il guasto o per i lavori. Con lavori ai PL, al treno "
        "esonerato prescrivi la marcia a vista.",
    ),
    When(_SENDS_EXEMPT, requires=[ORDERED_PAST], post=sender),
    When(
        _SENDS_EXEMPT.where(
            Text(
                "a train leaves during works on a block whose PBI protects points",
                "un treno parte durante i lavori al blocco, con deviatoi protetti dal PBI",
            ),
            lambda m: layout(m).points and BLOCK_WORKS.holds(m),
        ),
        requires=[PAST_THE_WORKS],
        unless=[EXEMPT],
        post=sender,
    ),
    # The letter asks for it "all'occorrenza": the DM who has signed their M.45 knows of the need.
    When(
        SENDS_TRAIN.where(
            Text(
                "an exempt train leaves during works on the crossings",
                "un treno esonerato parte durante i lavori ai PL",
            ),
            lambda m: EXEMPT.holds(m) and CROSSING_WORKS.holds(m),
        ),
        requires=[AT_SIGHT],
        post=sender,
        assumed=True,
    ),
    When(
        SENDS_TRAIN.where(
            Text(
                "a train leaves with section PBI–B failed",
                "un treno parte con la sezione PBI–B guasta",
            ),
            lambda m: stuck(m.state, "b"),
        ),
        forbids=[OVERRULED],
        unless=[CHANGE_DEFERRED, EXEMPTION_DUE],
        post=sender,
    ),
    When(
        SENDS_TRAIN,
        forbids=[needless(PAST_THE_WORKS), needless(AT_SIGHT)],
        post=sender,
        assumed=True,
    ),
)

NEVER_EXEMPT_AT_POINTS = rule(
    "never-exempt-at-points",
    "3.3 b, §4.2.1",
    DANGEROUS,
    Text(
        "Train exempted from a signal that protects points",
        "Treno esonerato da un segnale che protegge deviatoi",
    ),
    Text(
        "Never use order no. 1 here: an exempt train would take the points at speed. Order it to "
        "treat the letter A as flashing.",
        "Qui non usare mai la prescrizione n° 1: un treno esonerato impegnerebbe i deviatoi in "
        "velocità. Prescrivi di considerare la lettera A lampeggiante.",
    ),
    When(
        writes(
            Text("order no. 1 of the M.5 is given", "si pratica la prescrizione n° 1 dell'M.5"),
            "exempt",
        ),
        forbids=[
            Fact(
                Text("points protected by the signal", "deviatoi protetti dal segnale"),
                lambda m: layout(m).points,
            )
        ],
    ),
)
