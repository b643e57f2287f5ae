"""The rules of Disposizione 28/2001, art. 2 to 11. Those of art. 1 are every signal box's."""

from __future__ import annotations

from logic.language.text import Text
from logic.procedure.rules import Rulebook
from logic.registers.breaches import Severity

_BOOK = Rulebook("ace", "Disposizione RFI 28/2001, art. {}")
_rule, _assumed = _BOOK.rule, _BOOK.assumed

WRONG_FORMULA = _rule(
    "wrong-formula",
    "1",
    Severity.MINOR,
    Text("A formula that does not fit the case", "Formula non corrispondente al caso"),
    Text(
        "Use the formula prescribed for what happened. The maintainer looks for the fault that "
        "it names, and the right entry is still due.",
        "Usa la formula prescritta per ciò che è accaduto. Il manutentore cerca il guasto che "
        "essa indica, e la registrazione giusta resta da fare.",
    ),
)
WRONG_BLANK = _rule(
    "wrong-blank",
    "1",
    Severity.MINOR,
    Text("A formula wrongly completed", "Formula completata in modo errato"),
    Text(
        "Check each number, position and time before you write it. An entry that "
        "names the wrong equipment accounts for nothing.",
        "Verifica ogni numero, posizione e orario prima di scriverli. Una registrazione che "
        "indica l'ente sbagliato non giustifica nulla.",
    ),
)
INSPECT_POINTS = _assumed(
    "inspect-points",
    "2, 4",
    Severity.SERIOUS,
    Text(
        "Tc or Tf used without inspecting the points",
        "Tc o Tf azionato senza visitare il deviatoio",
    ),
    Text(
        "Go and see the blades first. From the cabin a failed contact, an obstruction and a "
        "run-through look alike, and each has its own remedy.",
        "Va' prima a vedere gli aghi. Dalla cabina un contatto guasto, un ostacolo e un "
        "tallonamento sembrano uguali, ma ciascuno ha il suo rimedio.",
    ),
)
BLADES_HOME = _assumed(
    "blades-home",
    "2, 5",
    Severity.DANGEROUS,
    Text("Stroke finished with the blades not over", "Corsa completata con gli aghi non a posto"),
    Text(
        "Finish a throw with a key only if the blades are over and just the indication is "
        "missing. Otherwise work them by hand, or take the lever back.",
        "Completa la manovra con un tasto solo se gli aghi sono a posto e manca la sola "
        "indicazione. Altrimenti manovrali a mano, o riporta indietro la leva.",
    ),
)
VISIT_BEFORE_TB = _assumed(
    "visit-before-tb",
    "3, 9, 11",
    Severity.DANGEROUS,
    Text("Tb used without a visit to the track", "Tb azionato senza la visita al binario"),
    Text(
        "Visit the track circuit first. The diagram cannot tell a failure from a vehicle, and Tb "
        "frees the lever in either case.",
        "Visita prima il circuito di binario. Il quadro luminoso non distingue un guasto da un "
        "rotabile, e il Tb libera la leva in entrambi i casi.",
    ),
)
POINTS_UNDER_TRAIN = _assumed(
    "points-under-train",
    "3",
    Severity.DANGEROUS,
    Text("Points thrown under a vehicle", "Deviatoio manovrato sotto un rotabile"),
    Text(
        "With the circuit really occupied, use Tb only if the vehicles are at rest and clear of "
        "the blades.",
        "Con il circuito realmente occupato, usa il Tb solo se i rotabili sono fermi e fuori "
        "dagli aghi.",
    ),
)
TRIAL_THROWS = _rule(
    "trial-throws",
    "4",
    Severity.DANGEROUS,
    Text("No trial throws after a run-through", "Manovre di saggio omesse dopo un tallonamento"),
    Text(
        "Throw the points two or three times, with detection each time, before you write them "
        "up or set a route over them. One detection does not show that nothing is bent.",
        "Esegui due o tre manovre, ottenendo ogni volta il controllo, prima di registrare o di "
        "formare un itinerario. Un solo controllo non esclude deformazioni.",
    ),
)
TRIAL_INTERVAL = _rule(
    "trial-interval",
    "4",
    Severity.MINOR,
    Text("Trial throws too close together", "Manovre di saggio troppo ravvicinate"),
    Text(
        "Leave ten seconds between trial throws, and see that detection holds.",
        "Lascia dieci secondi tra le manovre di saggio e verifica che il controllo si mantenga.",
    ),
)
HAND_LEVER_OUT = _rule(
    "hand-lever-out",
    "5",
    Severity.DANGEROUS,
    Text(
        "Breaker closed before the hand gear was shut",
        "Interruttore richiuso prima di richiudere la manovra a mano",
    ),
    Text(
        "Take the hand lever out and close its cover, and only then close the breaker: from that "
        "moment the motor can start.",
        "Disinnesta la leva e richiudi il coperchietto, e solo dopo richiudi l'interruttore: da "
        "quel momento il motore può avviarsi.",
    ),
)
BREAKER_BEFORE_LEVER = _rule(
    "breaker-before-lever",
    "5",
    Severity.SERIOUS,
    Text("Stroke finished with the breaker open", "Corsa completata con l'interruttore aperto"),
    Text(
        "After hand operation close the breaker, and take the lever to its end once you have "
        "detection. A key is no substitute for that proof.",
        "Dopo la manovra a mano richiudi l'interruttore e porta la leva a fondo corsa quando hai "
        "il controllo. Un tasto non sostituisce questa prova.",
    ),
)
TRAIN_CLEAR = _rule(
    "train-clear",
    "8",
    Severity.DANGEROUS,
    Text(
        "Route released with the train on it", "Itinerario liberato con il treno ancora su di esso"
    ),
    Text(
        "First see on the diagram that the train has left the route, or is in at its platform.",
        "Accerta prima sul quadro luminoso che il treno abbia lasciato l'itinerario o si sia "
        "ricoverato sul binario di stazionamento.",
    ),
)
TWO_MINUTE_WATCH = _rule(
    "two-minute-watch",
    "8",
    Severity.SERIOUS,
    Text(
        "Route released without the two-minute watch", "Liberazione senza i due minuti di verifica"
    ),
    Text(
        "With a remote circuit occupied, watch the diagram for about two minutes. A vehicle "
        "running loose would occupy the circuit before or after it.",
        "Con un circuito decentrato occupato, osserva il quadro luminoso per circa due minuti. "
        "Un rotabile in fuga occuperebbe il circuito a monte o a valle.",
    ),
)
TWO_CIRCUITS = _rule(
    "two-circuits",
    "8",
    Severity.DANGEROUS,
    Text(
        "Route released with two circuits in a row unchecked",
        "Liberazione senza accertare due circuiti consecutivi occupati",
    ),
    Text(
        "When a train leaves two circuits in a row occupied, the diagram is not enough: make "
        "sure on the ground that both are free.",
        "Se un treno lascia occupati due circuiti consecutivi il quadro luminoso non basta: "
        "accerta sul posto che siano liberi entrambi.",
    ),
)
VISIT_BEFORE_RELEASE = _assumed(
    "visit-before-release",
    "8, 11",
    Severity.DANGEROUS,
    Text(
        "Route released with a near circuit not found free",
        "Liberazione senza accertare la libertà di un circuito non decentrato",
    ),
    Text(
        "Watching the diagram will do only for a remote circuit. Visit any other before you "
        "release the route.",
        "L'osservazione del quadro luminoso vale solo per un circuito decentrato. Gli altri "
        "vanno visitati prima di liberare l'itinerario.",
    ),
)
CROSSING_FREE = _rule(
    "crossing-free",
    "8",
    Severity.DANGEROUS,
    Text(
        "Crossing reopened with its circuit not found free",
        "P.L. riaperto senza accertare la libertà del suo circuito",
    ),
    Text(
        "If the circuit under the crossing shows occupied, make sure that it is free before you "
        "open the road, even when the route has been released.",
        "Se il circuito su cui insiste il P.L. risulta occupato, accertane la libertà prima di "
        "riaprire, anche se l'itinerario è già stato liberato.",
    ),
)
RELEASE_ON_ORDER = _assumed(
    "release-on-order",
    "8, 10",
    Severity.DANGEROUS,
    Text("Unused route released without an order", "Itinerario non percorso liberato senza ordine"),
    Text(
        "A route that no train has used is taken back only on the station master's M.100-b "
        "order. A driver may already have seen the signal clear.",
        "Un itinerario non ancora percorso si libera solo per ordine del Capo Stazione su "
        "M.100-b. Un macchinista può aver già visto il segnale a via libera.",
    ),
)
CONSENT_ROUTE_FREE = _assumed(
    "consent-route-free",
    "9",
    Severity.DANGEROUS,
    Text(
        "Consent lever freed with a vehicle on the route",
        "Leva di consenso liberata con un rotabile sull'itinerario",
    ),
    Text(
        "The consent lever's Tb is for a circuit that has failed. If the visit finds a vehicle, "
        "have it moved first.",
        "Il Tb della leva di consenso serve per un circuito guasto. Se la visita trova un "
        "rotabile, fallo prima spostare.",
    ),
)
CONSENT_AUTHORISED = _rule(
    "consent-authorised",
    "10",
    Severity.SERIOUS,
    Text(
        "Consent lever released without authority", "Leva di consenso liberata senza autorizzazione"
    ),
    Text(
        "Even when the train has failed to release it, the consent lever needs the station "
        "master's authority on an M.100-b.",
        "Anche se il treno non l'ha liberata, per la leva di consenso occorre l'autorizzazione "
        "del Capo Stazione su M.100-b.",
    ),
)
VISIT_BEFORE_TRAIN = _rule(
    "visit-before-train",
    "11",
    Severity.DANGEROUS,
    Text(
        "Train authorised over a circuit not found free",
        "Treno autorizzato su un circuito di cui non è accertata la libertà",
    ),
    Text(
        "Visit a circuit that shows occupied before the first train. Once it is known to have "
        "failed, later visits may be left out.",
        "Visita il circuito che risulta occupato prima del primo treno. Accertato il guasto, le "
        "visite successive possono essere omesse.",
    ),
)
AT_SIGHT = _rule(
    "at-sight",
    "11",
    Severity.DANGEROUS,
    Text(
        "Train not held to sight and 30 km/h over an unvisited circuit",
        "Marcia a vista a 30 km/h non prescritta su un circuito non visitato",
    ),
    Text(
        "Where the visit is left out nobody has seen the track, so the driver must: order running "
        "at sight, at no more than 30 km/h.",
        "Dove la visita è omessa nessuno ha visto il binario, e deve farlo il macchinista: "
        "prescrivi marcia a vista senza superare i 30 km/h.",
    ),
)
RECORD_CIRCUIT = _rule(
    "record-circuit",
    "11",
    Severity.MINOR,
    Text("Failed track circuit not recorded", "Circuito di binario guasto non registrato"),
    Text(
        "Enter the failed track circuit in the M.125a, with formula 49.",
        "Registra sull'M.125a il circuito di binario guasto, con la formula 49.",
    ),
)
TELL_MAINTAINER = _rule(
    "tell-maintainer",
    "11",
    Severity.SERIOUS,
    Text("Maintainer not told of a failed track circuit", "Manutentore non avvisato del guasto"),
    Text(
        "Tell the maintainer of the failed track circuit, with formula 49's notice.",
        "Avvisa l'agente della manutenzione del circuito guasto, con l'avviso della formula 49.",
    ),
)
