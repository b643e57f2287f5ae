"""§3.2: artificial release."""

from __future__ import annotations

from logic.language.text import Text
from logic.pbi.rules.rulebook import DANGEROUS, SERIOUS, rule

ARRIVAL_FIRST = rule(
    "arrival-first",
    "3.2 a",
    DANGEROUS,
    Text(
        "First section released or entered without the giunto",
        "Prima sezione liberata o impegnata senza il giunto",
    ),
    Text(
        "Get the giunto of your last train before you use Tl B.ca or send a train past the "
        "starter at danger. The key zeroes the count whatever is on the line.",
        "Ottieni il giunto dell'ultimo treno inviato prima di usare il Tl B.ca o di far partire "
        "un treno a via impedita. Il tasto azzera il conteggio qualunque cosa ci sia in linea.",
    ),
)
WARN_TRAIN = rule(
    "warn-train",
    "3.2 a, §3.3, §4.2.1",
    SERIOUS,
    Text(
        "Train not warned that the block has failed",
        "Treno non avvisato del mancato funzionamento del blocco",
    ),
    Text(
        "Warn the train in writing: as far as the PBI after a failed release, and as far as the "
        "next open station under telephone block.",
        "Avvisa il treno per iscritto: fino al PBI dopo una liberazione non riuscita, fino alla "
        "successiva stazione abilitata con il blocco telefonico.",
    ),
)
LAST_TRAIN_FIRST = rule(
    "last-train-first",
    "3.2 b",
    DANGEROUS,
    Text(
        "Second section released without the last-train message",
        "Seconda sezione liberata senza il dispaccio dell'ultimo treno partito",
    ),
    Text(
        "Get the sending DM's message first. It tells you which trains are on their way, and "
        "stops any more being sent.",
        "Ottieni prima il dispaccio del DM che inoltra. Ti dice quali treni sono in viaggio e "
        "impedisce che ne partano altri.",
    ),
)
HOLD_TRAIN = rule(
    "hold-train",
    "3.2 b",
    DANGEROUS,
    Text(
        "Section released with a train neither in nor held",
        "Sezione liberata con un treno né giunto né vincolato",
    ),
    Text(
        "Wait for the last train to arrive, or for a train to call from the PBI. Hold that one, "
        "and have its guard confirm in writing.",
        "Attendi che l'ultimo treno giunga o che un treno si annunci dal PBI. Vincolalo al tuo "
        "benestare e fattelo confermare per iscritto dal capotreno.",
    ),
)
SECTION_CERTAIN = rule(
    "section-certain",
    "3.2 b",
    DANGEROUS,
    Text(
        "Section released without making sure that it is free",
        "Sezione liberata senza la certezza che sia libera",
    ),
    Text(
        "A train held at the PBI says nothing of the one ahead of it. Make sure that the line "
        "from the PBI to your station is free of trains.",
        "Un treno vincolato al PBI non dice nulla di quello che lo precede. Acquisisci la "
        "certezza che la tratta fra il PBI e la tua stazione sia libera da treni.",
    ),
)
ADVISE_ATTENDANT = rule(
    "advise-attendant",
    "3.2 b",
    SERIOUS,
    Text("Attendant not advised of the unsealing", "A.G. non avvisato dello spiombamento"),
    Text(
        "With A switched out and more trains behind the held one, the last-train message does not "
        "stop them. Send A's attendant a message too.",
        "Con A disabilitata e altri treni dietro quello vincolato, il dispaccio dell'ultimo treno "
        "non li ferma. Avvisa con dispaccio anche l'A.G. di A.",
    ),
)
NO_TRAIN_UNTIL_RESEALED = rule(
    "no-train-until-resealed",
    "3.2 b",
    DANGEROUS,
    Text(
        "Train sent during an artificial release",
        "Treno inoltrato durante una liberazione artificiale",
    ),
    Text(
        "After the last-train message, or the advice of unsealing, send nothing towards the PBI "
        "until the message that the key is resealed.",
        "Dopo il dispaccio dell'ultimo treno, o l'avviso di spiombamento, non inoltrare treni "
        "verso il PBI fino al dispaccio di ripiombamento.",
    ),
)
STAY_HELD = rule(
    "stay-held",
    "3.2 b",
    DANGEROUS,
    Text(
        "Held train moved without the DM's go-ahead",
        "Treno vincolato ripartito senza il benestare del DM",
    ),
    Text(
        "Once held, wait for the DM's message even if the signal clears. It may have cleared only "
        "because the key was turned.",
        "Una volta vincolato, attendi il dispaccio del DM anche se il segnale si apre. Può "
        "essersi aperto solo per l'azionamento del tasto.",
    ),
)
AWAIT_REPORT = rule(
    "await-report",
    "3.2 b",
    DANGEROUS,
    Text(
        "Went on before the attendant reported the resealing",
        "Circolazione ripresa prima del dispaccio di ripiombamento dell'A.G.",
    ),
    Text(
        "Once you have authorised the unsealing, the key may be turned at any moment. Let no "
        "train go, and advise nobody, until the attendant's message that it is resealed.",
        "Dopo che hai autorizzato lo spiombamento, il tasto può essere azionato in ogni momento. "
        "Attendi il dispaccio di ripiombamento dell'A.G. prima di far proseguire un treno o di "
        "avvisare gli altri agenti.",
    ),
)
AUTHORISED_UNSEALING = rule(
    "authorised-unsealing",
    "3.2 b",
    DANGEROUS,
    Text(
        "Attendant unsealed Tl B.ca without authority",
        "Tl B.ca spiombato dall'A.G. senza autorizzazione",
    ),
    Text(
        "Unseal only on the DM's message. It is the DM who knows where the trains are.",
        "Spiomba solo dopo il dispaccio del DM. È il DM a sapere dove si trovano i treni.",
    ),
)
