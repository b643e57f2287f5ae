"""§2.3 and §3.1: passing the signal at danger."""

from __future__ import annotations

from logic.language.text import Text
from logic.pbi.rules.rulebook import DANGEROUS, MINOR, SERIOUS, rule

WRITTEN_ORDER = rule(
    "written-order",
    "2.3",
    DANGEROUS,
    Text(
        "Signal passed at danger with the letter A dark and no written order",
        "Segnale superato a via impedita con lettera A spenta senza ordine scritto",
    ),
    Text(
        "The Ns plate means just this: with the letter dark nothing says that the section is "
        "free. Wait for the signal, the letter or a written order.",
        "La tabella Ns dice proprio questo: a lettera spenta nulla garantisce che la sezione sia "
        "libera. Attendi il segnale, la lettera o un ordine scritto.",
    ),
)
STOP_FIRST = rule(
    "stop-first",
    "3.1 a, b",
    SERIOUS,
    Text(
        "Signal at danger passed without stopping", "Segnale a via impedita superato senza fermarsi"
    ),
    Text(
        "Stop at the signal even when the letter A is lit, and only then move off. Only an exempt "
        "train runs through.",
        "Fermati al segnale anche con la lettera A accesa e solo dopo riprendi la corsa. Solo il "
        "treno esonerato non si ferma.",
    ),
)
CHECK_POINTS = rule(
    "check-points",
    "3.1 b",
    DANGEROUS,
    Text(
        "Points taken without stopping to check them",
        "Deviatoi impegnati senza fermarsi ad accertarli",
    ),
    Text(
        "A flashing A vouches for the block, not for the points. Stop short of each set, see that "
        "it lies for the straight route, and cross at 30 km/h at most.",
        "La A lampeggiante garantisce il blocco, non i deviatoi. Fermati prima di ciascuno, "
        "accertalo disposto per il corretto tracciato e superalo a non più di 30 km/h.",
    ),
)
CROSSINGS_AT_SIGHT = rule(
    "crossings-at-sight",
    "3.1 a, b",
    DANGEROUS,
    Text("Level crossings not taken at sight", "PL impegnati senza marcia a vista"),
    Text(
        "A signal at danger does not prove its crossings closed, whatever the letter A shows. "
        "Take each of them at sight.",
        "Un segnale a via impedita non garantisce la chiusura dei suoi PL, anche con la "
        "lettera A accesa. Impegnali tutti con marcia a vista specifica.",
    ),
)
WAIT_3_MINUTES = rule(
    "wait-3-minutes",
    "3.1 c",
    MINOR,
    Text("DM called before 3 minutes were up", "DM chiamato prima dei 3 minuti"),
    Text(
        "Wait 3 minutes from the stop before you call. Most often a train ahead is about to clear "
        "the section.",
        "Prima di chiamare attendi 3 minuti dalla fermata. Il più delle volte il treno che "
        "precede sta per liberare la sezione.",
    ),
)
AUTHORISE_WHEN_FREE = rule(
    "authorise-when-free",
    "3.1 c, §3.2 b",
    DANGEROUS,
    Text(
        "Train authorised into a section not known to be free",
        "Treno autorizzato in una sezione non accertata libera",
    ),
    Text(
        "Authorise only on a free lamp, confirmed in writing if an attendant reads it. If it "
        "shows occupied, have the train wait for the one ahead, or release the section first.",
        "Autorizza solo con l'indicazione di libero, confermata per iscritto se la rileva un A.G. "
        "Se la sezione risulta occupata fai attendere il treno, oppure esegui prima la "
        "liberazione artificiale.",
    ),
)
TRUE_MESSAGE = rule(
    "true-message",
    "3.1, §3.2, §3.3",
    DANGEROUS,
    Text("A message that was not true", "Dispaccio non conforme al vero"),
    Text(
        "A giunto, a last train, a free section or a line clear is all that the other post has to "
        "go by. Send it only when it is so, and name the right train.",
        "Il giunto, l'ultimo treno, la sezione libera e la via libera sono tutto ciò su cui "
        "l'altro posto può basarsi. Trasmettili solo se è così, indicando il treno giusto.",
    ),
)
