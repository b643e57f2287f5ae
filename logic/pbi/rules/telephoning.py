"""§3.3 and §3.4: telephone block, and no telephone at all."""

from __future__ import annotations

from logic.language.text import Text
from logic.pbi.rules.rulebook import DANGEROUS, MINOR, SERIOUS, rule

LINE_CLEAR = rule(
    "line-clear",
    "3.3",
    DANGEROUS,
    Text(
        "Train sent under telephone block without line clear",
        "Treno inoltrato in regime di blocco telefonico senza via libera",
    ),
    Text(
        "Under telephone block each train needs the next open station's line clear, whatever the "
        "starter shows.",
        "Con il blocco telefonico ogni treno ha bisogno della via libera della successiva "
        "stazione abilitata, comunque sia disposto il segnale di partenza.",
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
)
REPORT_AT_ONCE = rule(
    "report-at-once",
    "3.3 a",
    MINOR,
    Text(
        "Dark letter A not reported at once under telephone block",
        "Lettera A spenta non segnalata subito in blocco telefonico",
    ),
    Text(
        "With an M.5 in hand there is no train ahead to wait for, so a dark letter is a fault. "
        "Call the DM at once.",
        "Con l'M.5 in mano non c'è un treno da attendere, quindi la lettera spenta è un guasto. "
        "Chiama subito il DM.",
    ),
)
NO_UNSEALING = rule(
    "no-unsealing",
    "3.3 a",
    SERIOUS,
    Text(
        "Tl B.ca unsealed for a train under telephone block",
        "Tl B.ca spiombato per un treno in blocco telefonico",
    ),
    Text(
        "Leave the key sealed. The train has line clear already: authorise it on its M.5.",
        "Lascia piombato il tasto. Il treno ha già la via libera: autorizzalo come da M.5.",
    ),
)
EXEMPT_FOLLOWING = rule(
    "exempt-following",
    "3.3 a",
    SERIOUS,
    Text(
        "Following train sent without the exemption",
        "Treno successivo inoltrato senza esonero",
    ),
    Text(
        "Once a train under telephone block has found the letter dark, those that follow must be "
        "exempt. The receiving DM asks for it, and the sending DM confirms by message.",
        "Dopo che un treno in blocco telefonico ha trovato la lettera spenta, i successivi vanno "
        "esonerati. Il DM che riceve prende accordi e quello che inoltra conferma con dispaccio.",
    ),
)
EXEMPT_TRAIN = rule(
    "exempt-train",
    "3.3 b, §4.2.1",
    SERIOUS,
    Text(
        "Train sent without its order for the PBI",
        "Treno inoltrato senza la prescrizione per il PBI",
    ),
    Text(
        "Give each train order no. 1 of the M.5 or, where the signal protects points, the order "
        "for a fault or the one for works.",
        "Pratica a ogni treno la prescrizione n° 1 dell'M.5 oppure, se il segnale protegge "
        "deviatoi, quella prevista per il guasto o per i lavori.",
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
)
WAIT_20_MINUTES = rule(
    "wait-20-minutes",
    "3.4",
    DANGEROUS,
    Text(
        "Guard's own orders given too soon, or with the DM in reach",
        "Prescrizioni d'iniziativa praticate troppo presto o con il DM raggiungibile",
    ),
    Text(
        "Your own orders are the last resort: only when the DM cannot be reached, and 20 minutes "
        "after the stop.",
        "Le prescrizioni d'iniziativa sono l'ultima risorsa: solo se non puoi comunicare con il "
        "DM, e trascorsi 20 minuti dalla fermata.",
    ),
)
