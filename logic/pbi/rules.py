"""The rules of the letter's §3 and §4. `watches` says how each is seen to be broken."""

from __future__ import annotations

from logic.pbi.layout import LETTER
from logic.rules import Rule, Severity
from logic.text import Text

MINOR, SERIOUS, DANGEROUS = Severity.MINOR, Severity.SERIOUS, Severity.DANGEROUS


def _rule(name: str, paragraph: str, severity: Severity, title: Text, advice: Text) -> Rule:
    source = f"{LETTER}, §{paragraph}"
    return Rule(name=f"pbi.{name}", source=source, severity=severity, title=title, advice=advice)


WRITTEN_ORDER = _rule(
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
STOP_FIRST = _rule(
    "stop-first",
    "3.1 a, b",
    SERIOUS,
    Text(
        "Signal at danger passed without stopping", "Segnale a via impedita superato senza fermarsi"
    ),
    Text(
        "Stop at the signal even when the letter A is lit, and only then move off. Only an exempt "
        "train runs through.",
        "Fermati al segnale anche con la lettera A accesa e solo dopo riprendi la corsa. Non si "
        "ferma soltanto il treno esonerato.",
    ),
)
CHECK_POINTS = _rule(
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
CROSSINGS_ON_SIGHT = _rule(
    "crossings-on-sight",
    "3.1 a, b",
    DANGEROUS,
    Text("Level crossings not taken on sight", "PL impegnati senza marcia a vista"),
    Text(
        "A signal at danger does not prove its crossings closed, whatever the letter A shows. "
        "Take each of them on sight.",
        "Un segnale a via impedita non garantisce la chiusura dei suoi PL, comunque sia la "
        "lettera A. Impegnali tutti con marcia a vista specifica.",
    ),
)
WAIT_3_MINUTES = _rule(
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
AUTHORISE_WHEN_FREE = _rule(
    "authorise-when-free",
    "3.1 c",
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
TRUE_MESSAGE = _rule(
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
ARRIVAL_FIRST = _rule(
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
WARN_TRAIN = _rule(
    "warn-train",
    "3.2 a, §3.3",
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
LAST_TRAIN_FIRST = _rule(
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
HOLD_TRAIN = _rule(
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
SECTION_CERTAIN = _rule(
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
ADVISE_ATTENDANT = _rule(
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
NO_TRAIN_UNTIL_RESEALED = _rule(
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
STAY_HELD = _rule(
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
AUTHORISED_UNSEALING = _rule(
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
LINE_CLEAR = _rule(
    "line-clear",
    "3.3",
    DANGEROUS,
    Text(
        "Train sent under telephone block without line clear",
        "Treno inoltrato in blocco telefonico senza via libera",
    ),
    Text(
        "Under telephone block each train needs the next open station's line clear, whatever the "
        "starter shows.",
        "Con il blocco telefonico ogni treno ha bisogno della via libera della successiva "
        "stazione abilitata, comunque sia il segnale di partenza.",
    ),
)
NO_EXEMPTION = _rule(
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
REPORT_AT_ONCE = _rule(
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
NO_UNSEALING = _rule(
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
EXEMPT_FOLLOWING = _rule(
    "exempt-following",
    "3.3 a",
    SERIOUS,
    Text(
        "Line clear given without arranging the exemption",
        "Via libera concessa senza accordi per l'esonero",
    ),
    Text(
        "Once a train under telephone block has found the letter dark, those that follow must be "
        "exempt. Agree it with the sending DM first.",
        "Dopo che un treno in blocco telefonico ha trovato la lettera spenta, i successivi vanno "
        "esonerati. Prendi prima accordi con il DM che inoltra.",
    ),
)
EXEMPT_TRAIN = _rule(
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
NEVER_EXEMPT_AT_POINTS = _rule(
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
WAIT_20_MINUTES = _rule(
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
WORKS_TELEPHONE_BLOCK = _rule(
    "works-telephone-block",
    "4.2.1",
    DANGEROUS,
    Text("Works on the block without telephone block", "Lavori al blocco senza blocco telefonico"),
    Text(
        "Set up telephone block, with trains exempt, before you countersign, and keep it until "
        "the M.45a. During works the signals prove nothing.",
        "Istituisci il blocco telefonico con esonero prima di controfirmare e mantienilo fino "
        "all'M.45a. Durante i lavori i segnali non garantiscono nulla.",
    ),
)
ANNOTATION = _rule(
    "annotation",
    "4.2.2, §4.2.3 a",
    DANGEROUS,
    Text("M.45 countersigned without its annotation", "M.45 controfirmato senza l'annotazione"),
    Text(
        "Do not sign. Ask the maintainer to apply the device and write in the remarks that the "
        "signal is held at danger.",
        "Non firmare. Invita il manutentore ad azionare il dispositivo e ad annotare nelle "
        "osservazioni che il segnale è mantenuto a via impedita.",
    ),
)
DEVICE_APPLIED = _rule(
    "device-applied",
    "4.2.2, §4.2.3 a",
    DANGEROUS,
    Text(
        "Signal not held at danger as the M.45 says",
        "Segnale non mantenuto a via impedita come da M.45",
    ),
    Text(
        "Apply the device before you write the annotation, and remove it only when the DM has "
        "countersigned the M.45a.",
        "Aziona il dispositivo prima di scrivere l'annotazione e rimuovilo solo dopo che il DM ha "
        "controfirmato l'M.45a.",
    ),
)
POINTS_GO_AHEAD = _rule(
    "points-go-ahead",
    "4.2.3 c",
    DANGEROUS,
    Text(
        "Train sent during works on the points without the go-ahead",
        "Treno inoltrato durante i lavori ai deviatoi senza benestare",
    ),
    Text(
        "Ask for the temporary use of the points for each train, and wait for the maintainer's "
        "go-ahead.",
        "Per ogni treno chiedi la temporanea utilizzazione dei deviatoi e attendi il benestare "
        "del manutentore.",
    ),
)
