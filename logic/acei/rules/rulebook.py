"""The rules of circular 38.G. Those of the seals are every signal box's."""

from __future__ import annotations

from logic.language.text import Text
from logic.procedure.rules import Rulebook
from logic.registers.breaches import Severity

REGULATION = "Circolare FS 38.G del 23/3/1994"
MINOR, SERIOUS, DANGEROUS = Severity
_BOOK = Rulebook("acei", f"{REGULATION}, punto {{}}")
_rule, _assumed = _BOOK.rule, _BOOK.assumed

KEY_IN_SAFE = _rule(
    "key-in-safe",
    2,
    SERIOUS,
    Text(
        "Command key out of the safe without need",
        "Chiave di Comando fuori dalla cassaforte senza motivo",
    ),
    Text(
        "Take the key out only when a dispaccio calls for the loop, and put it back before the "
        "next train. The station is normally Disabilitato.",
        "Preleva la chiave solo quando un dispaccio richiede il binario deviato, e riponila prima "
        "del treno successivo. L'impianto è normalmente disabilitato.",
    ),
)
RUNNING_TRACK = _rule(
    "running-track",
    2,
    SERIOUS,
    Text("Arrival route to the wrong track", "Itinerario di arrivo sul binario sbagliato"),
    Text(
        "Receive trains on the running track, unless a dispaccio of the DU names another. The DU "
        "plans the line on that understanding.",
        "Ricevi i treni sul binario di corsa, salvo diverso ordine del D.U. dato con dispaccio. "
        "Il D.U. regola la linea su questo presupposto.",
    ),
)
STARTER_ON_WORD = _rule(
    "starter-on-word",
    3,
    DANGEROUS,
    Text(
        "Starter cleared without the guard's order",
        "Segnale di partenza aperto senza ordine del capotreno",
    ),
    Text(
        "In a crossing or an overtaking, wait for the train's own guard to order its starter "
        "cleared. No block stands behind that signal.",
        "Negli incroci e nelle precedenze attendi che il capotreno di quel treno ordini "
        "l'apertura del segnale di partenza. Quel segnale non dipende da alcun blocco.",
    ),
)
ACT_AS_INCARICATO = _rule(
    "act-as-incaricato",
    4,
    MINOR,
    Text("Not acting as Apposito Incaricato", "Funzioni di Apposito Incaricato non assunte"),
    Text(
        "Take on the duties of Apposito Incaricato before you move a train in a crossing, in an "
        "overtaking or past a signal at danger. (Our assumption: you say so aloud. The circular "
        "asks for no formality.)",
        "Assumi le funzioni di Apposito Incaricato prima di muovere un treno in un incrocio, in "
        "una precedenza o con segnale a via impedita. (Nostra ipotesi: lo dichiari. La circolare "
        "non richiede formalità.)",
    ),
)
INCARICATO_TOO_LONG = _rule(
    "incaricato-too-long",
    4,
    MINOR,
    Text("Apposito Incaricato without need", "Apposito Incaricato oltre il necessario"),
    Text(
        "Hold those duties only while a crossing, an overtaking or a movement at danger lasts.",
        "Mantieni quelle funzioni solo finché dura l'incrocio, la precedenza o il movimento a via "
        "impedita.",
    ),
)
CROSSING_DISPACCIO = _rule(
    "crossing-dispaccio",
    5,
    SERIOUS,
    Text("The wrong dispaccio for a crossing", "Dispaccio d'incrocio non corrispondente al caso"),
    Text(
        "While both trains are outside, name both with their tracks. Once the first is in, name "
        "the second alone, for the loop.",
        "Finché i due treni sono fuori, indicali entrambi coi loro binari. Se il primo è già in "
        "stazione, indica solo il secondo, sul binario deviato.",
    ),
)
CROSSING_TRACKS = _rule(
    "crossing-tracks",
    5,
    SERIOUS,
    Text("A crossing ordered on the wrong tracks", "Incrocio ordinato sui binari sbagliati"),
    Text(
        "Give each train a track of its own, and have the signal cleared for the one on the "
        "running track: it comes in first.",
        "Assegna a ogni treno un binario distinto e fai aprire il segnale a quello del binario di "
        "corsa, che entra per primo.",
    ),
)
FIRST_ON_DISPACCIO = _rule(
    "first-on-dispaccio",
    5,
    SERIOUS,
    Text(
        "First train let in before the DU's order",
        "Primo treno ricevuto prima dell'ordine del D.U.",
    ),
    Text(
        "The crossing's dispaccio only names the tracks. Wait for «Aprite segnale al treno» "
        "before you let the first train in.",
        "Il dispaccio d'incrocio indica solo i binari. Attendi «Aprite segnale al treno» prima di "
        "ricevere il primo treno.",
    ),
)
DEPARTURES_ON_WORD = _rule(
    "departures-on-word",
    5,
    SERIOUS,
    Text(
        "Departure route set without the first guard's order",
        "Itinerario di partenza senza ordine del primo capotreno",
    ),
    Text(
        "In a crossing, set the departure routes only on the word of the guard who arrived first.",
        "In un incrocio predisponi gli itinerari di partenza solo su ordine verbale del capotreno "
        "giunto per primo.",
    ),
)
SECOND_ON_WORD = _rule(
    "second-on-word",
    6,
    DANGEROUS,
    Text(
        "Second train let in without the first guard's order",
        "Secondo treno ricevuto senza ordine del primo capotreno",
    ),
    Text(
        "Wait for the first train's guard to order the second train in. At danger, that order "
        "comes after the countersignature.",
        "Attendi che il capotreno del primo treno ordini l'ingresso del secondo. A via impedita, "
        "l'ordine segue la controfirma.",
    ),
)
COUNTERSIGNED_ENTRY = _rule(
    "countersigned-entry",
    6,
    SERIOUS,
    Text(
        "Second train called in without the countersigned entry",
        "Secondo treno ricevuto senza la conferma controfirmata",
    ),
    Text(
        "Write «Disposto arrivo treno» in the register, and have the first guard countersign it, "
        "before the second train passes the signal at danger.",
        "Scrivi sul registro «Disposto arrivo treno» e fallo controfirmare dal primo capotreno, "
        "prima che il secondo treno superi il segnale a via impedita.",
    ),
)
COUNTERSIGN_FIRST = _rule(
    "countersign-first",
    6,
    SERIOUS,
    Text("Countersignature and order out of turn", "Controfirma e ordine fuori sequenza"),
    Text(
        "When the second train must enter at danger, wait for the assistant's entry, countersign "
        "it, and only then give your order.",
        "Se il secondo treno deve entrare a via impedita, attendi la conferma scritta "
        "dell'aiutante, controfirmala e solo allora dai l'ordine.",
    ),
)
ENTRY_TRUE = _rule(
    "entry-true",
    6,
    DANGEROUS,
    Text(
        "An arrival route confirmed that is not set",
        "Confermato un itinerario di arrivo non disposto",
    ),
    Text(
        "Write the entry only once that train's route is set to the track that you name. The "
        "guard gives the order on the strength of it.",
        "Scrivi la conferma solo quando l'itinerario di quel treno è disposto per il binario che "
        "indichi. Il capotreno dà l'ordine fidandosi di essa.",
    ),
)
TELL_DU = _rule(
    "tell-du",
    7,
    SERIOUS,
    Text("Fault not reported to the DU", "Guasto non comunicato al D.U."),
    Text(
        "Deal with a fault yourself, but tell the DU promptly: nobody else will, and the DU is "
        "planning trains through your station. (Our assumption: within a minute, and before any "
        "movement at danger.)",
        "Provvedi d'iniziativa, ma informa tempestivamente il D.U.: nessun altro lo farà, e il "
        "D.U. sta regolando i treni nella tua stazione. (Nostra ipotesi: entro un minuto, e "
        "prima di ogni movimento a via impedita.)",
    ),
)
CHECK_BEFORE_TL = _assumed(
    "check-before-tl",
    7,
    DANGEROUS,
    Text("Route released without a check", "Itinerario liberato senza accertamenti"),
    Text(
        "If the points' circuit still shows occupied after the train, check the route on the "
        "ground before you free it.",
        "Se dopo il treno il circuito del deviatoio risulta ancora occupato, accerta l'itinerario "
        "sul posto prima di liberarlo.",
    ),
)
SECURE_POINTS = _rule(
    "secure-points",
    8,
    DANGEROUS,
    Text(
        "Movement over points neither detected nor secured",
        "Movimento su deviatoio senza controllo e non assicurato",
    ),
    Text(
        "Points without detection take a train or a shunt only with the clamp and the spacer "
        "fitted. Nothing else proves that the blades will stay. (Our assumption: they are "
        "always needed. The circular says «nei casi occorrenti».)",
        "Un deviatoio senza controllo si percorre, con treni o manovre, solo con fermascambio a "
        "morsa e distanziatore. Nient'altro garantisce che gli aghi restino fermi. "
        "(Nostra ipotesi: occorrono sempre. La circolare dice «nei casi occorrenti».)",
    ),
)
CHECKS_BEFORE_CALLING = _rule(
    "checks-before-calling",
    9,
    DANGEROUS,
    Text("Train called in without the checks", "Treno ricevuto a via impedita senza accertamenti"),
    Text(
        "Command the route, then check on the ground that it is clear and rightly set. The "
        "calling-on signal and your hand prove nothing.",
        "Comanda l'itinerario, poi accerta sul posto che sia sgombro e ben disposto. Il segnale "
        "di chiamata e quello di manovra non verificano nulla.",
    ),
)
PASSED_AT_DANGER = _rule(
    "passed-at-danger",
    9,
    DANGEROUS,
    Text(
        "Home signal passed at danger without authority",
        "Protezione a via impedita superata senza autorizzazione",
    ),
    Text(
        "Pass a home signal at danger only on the calling-on signal or a hand signal.",
        "Supera la protezione a via impedita solo col segnale di chiamata o con quello di manovra.",
    ),
)
LEFT_WITHOUT_M40 = _rule(
    "left-without-m40",
    10,
    DANGEROUS,
    Text("Starter passed at danger without an M.40", "Partenza a via impedita senza M.40"),
    Text(
        "Pass a starter at danger only once the guard has the assistant's M.40.",
        "Supera il segnale di partenza a via impedita solo quando il capotreno ha ricevuto l'M.40.",
    ),
)
CHECKS_BEFORE_M40 = _assumed(
    "checks-before-m40",
    10,
    DANGEROUS,
    Text(
        "Train sent off at danger without the checks",
        "Treno licenziato a via impedita senza accertamenti",
    ),
    Text(
        "The M.40 tells the guard that the route is set. Command it, and check it on the ground, "
        "before you hand the form over.",
        "L'M.40 notifica al capotreno che l'itinerario è disposto. Comandalo e accertalo sul "
        "posto prima di consegnare il modulo.",
    ),
)
M40_COMPLETE = _rule(
    "m40-complete",
    10,
    SERIOUS,
    Text("M.40 without the route and the fault", "M.40 senza itinerario e anormalità"),
    Text(
        "Write on the train's M.40 that its departure route is set, and what keeps the starter at "
        "danger.",
        "Scrivi sull'M.40 del treno che l'itinerario di partenza è disposto, e quale anormalità "
        "tiene il segnale a via impedita.",
    ),
)
ALWAYS_AT_SIGHT = _rule(
    "always-at-sight",
    10,
    DANGEROUS,
    Text(
        "Train sent off at danger without running at sight",
        "Partenza a via impedita senza marcia a vista",
    ),
    Text(
        "Whatever the fault, prescribe running at sight, at no more than 30 km/h over the exit "
        "points.",
        "Qualunque sia l'anormalità, prescrivi la marcia a vista non superando i 30 km/h sui "
        "deviatoi di uscita.",
    ),
)
WORKS_ARE_THE_DUS = _rule(
    "works-are-the-dus",
    11,
    SERIOUS,
    Text("M.45 countersigned by the assistant", "M.45 controfirmato dall'aiutante"),
    Text(
        "For works the DU stands in the place of the Dirigente Movimento. Leave the M.45 to the "
        "DU, who knows what trains are coming.",
        "Per i lavori il D.U. tiene il posto del Dirigente Movimento. Lascia l'M.45 al D.U., che "
        "sa quali treni sono in arrivo.",
    ),
)
AGAINST_A_TRAIN = _assumed(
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
)
WORKS_ALLOWED = _assumed(
    "works-allowed",
    11,
    DANGEROUS,
    Text("Works begun without the DU's consent", "Lavori iniziati senza il nulla osta del D.U."),
    Text(
        "Issue an M.45 for those points and wait for the DU's dispaccio. The assistant's "
        "signature will not do.",
        "Emetti l'M.45 per quel deviatoio e attendi il dispaccio del D.U. La firma dell'aiutante "
        "non basta.",
    ),
)
WORKS_CLEAR_OF_TRAINS = _assumed(
    "works-clear-of-trains",
    11,
    DANGEROUS,
    Text("Works allowed in a train's path", "Lavori autorizzati sul percorso di un treno"),
    Text(
        "Allow works on points only when no train is on them, or has been let go over them. They "
        "will have no power and no detection.",
        "Dai il nulla osta ai lavori solo se nessun treno impegna il deviatoio o è autorizzato "
        "a percorrerlo: resterà senza alimentazione e senza controllo.",
    ),
)
