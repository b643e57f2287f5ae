"""Art. 3, 9 and 11: a track circuit that shows occupied, before Tb is used or a train is sent."""

from __future__ import annotations

from logic.ace.equipment.layout import CABIN, CONSENT, PLAN
from logic.ace.equipment.point_levers import CHECK, WAIT, lever
from logic.ace.equipment.route_levers import CONSENT_TB, occupied
from logic.ace.forms import actions
from logic.ace.rules import terms as t
from logic.ace.rules.terms import AceMoment, rule
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.rulebook import DANGEROUS, MINOR, SERIOUS, InTheBooks, When
from logic.procedure.terms import Either, Fact, moves
from logic.station import yard

# The circuits whose lock each Tb overrides.
TB_CIRCUITS = {
    **{f"{points.name}.tb": [points.track] for points in PLAN.points},
    CONSENT_TB: PLAN.circuits_of(CONSENT.pulls[0].route),
}
WAIVED = Fact(
    Text(
        "leave to omit the visit to a remote circuit",
        "la dispensa dalla visita a un circuito decentrato",
    ),
    lambda m: m.subject in m.installation.waived,
)


def _at_track_lock(m: AceMoment) -> bool:
    if m.moves(CONSENT.lever, "wait"):
        return m.state.at(CONSENT.lever, "check")
    return m.moves(m.event.name, *WAIT.values()) and m.state.at(m.event.name, *CHECK.values())


FREES_LEVER = moves(
    Text(
        "a lever is freed with Tb over a circuit that shows occupied",
        "si libera col Tb una leva con un circuito che risulta occupato",
    ),
    [*map(lever, PLAN.points), CONSENT.lever],
).about(lambda m: _at_track_lock(m) and occupied(m.state, TB_CIRCUITS[f"{t.owner(m)}.tb"]))
_TB_HELD = Fact(
    Text("its Tb held", "il suo Tb azionato"),
    lambda m: any(
        m.subject in its and m.state.at(key, "turned") for key, its in TB_CIRCUITS.items()
    ),
)
CHANGED_UNDER_TB = Assurance(
    "changed-under-tb",
    Text(
        "a change on the circuit since Tb was turned",
        "una novità sul circuito dopo l'azionamento del Tb",
    ),
    post=CABIN,
    given_by=[t.CHANGES.about(lambda m: m.subject if _TB_HELD.holds(m) else None)],
    lasts_while=[_TB_HELD],
)
_VISITED = Either(t.FOUND_FREE, t.VEHICLE_SEEN, t.KNOWN_FAILED)
VISIT_BEFORE_TB = rule(
    "visit-before-tb",
    "3, 9, 11",
    DANGEROUS,
    Text("Tb used without a visit to the track", "Tb azionato senza la visita al binario"),
    Text(
        "Visit the track circuit first. The diagram cannot tell a failure from a vehicle, and Tb "
        "frees the lever in either case.",
        "Visita prima il circuito di binario. Il quadro luminoso non distingue un guasto da un "
        "rotabile, e il Tb libera la leva in entrambi i casi.",
    ),
    When(
        moves(
            Text(
                "Tb is turned for a circuit that shows occupied",
                "si aziona il Tb per un circuito che risulta occupato",
            ),
            TB_CIRCUITS,
            "turned",
        ).about(lambda m: occupied(m.state, TB_CIRCUITS[m.event.name])),
        requires=[_VISITED],
        unless=[WAIVED],
        assumed=True,
    ),
    When(
        FREES_LEVER.where(
            Text(
                "a lever is freed over a circuit that became occupied while Tb was held",
                "si libera una leva con un circuito occupatosi mentre il Tb era azionato",
            ),
            CHANGED_UNDER_TB.holds,
        ),
        requires=[_VISITED],
        unless=[WAIVED],
        assumed=True,
    ),
)
CONSENT_ROUTE_FREE = rule(
    "consent-route-free",
    "9",
    DANGEROUS,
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
    When(
        FREES_LEVER.where(
            Text("the consent lever is freed with Tb", "si libera col Tb la leva di consenso"),
            lambda m: m.moves(CONSENT.lever),
        ),
        forbids=[t.VEHICLE_SEEN],
        assumed=True,
    ),
)

SENDS_OVER = t.SENDS_TRAIN.where(
    Text(
        "a train is sent past a signal at danger, over a circuit that shows occupied",
        "si fa superare a un treno un segnale a via impedita, su un circuito che risulta occupato",
    ),
    lambda m: not yard.shows_free(m.state, m.subject),
)
VISIT_BEFORE_TRAIN = rule(
    "visit-before-train",
    "11",
    DANGEROUS,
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
    When(
        SENDS_OVER,
        requires=[Either(t.FOUND_FREE, t.KNOWN_FAILED, WAIVED)],
        forbids=[t.VEHICLE_SEEN],
    ),
)
AT_SIGHT = rule(
    "at-sight",
    "11",
    DANGEROUS,
    Text(
        "Train not held to sight and 30 km/h over an unvisited circuit",
        "Marcia a vista a 30 km/h non prescritta su un circuito non visitato",
    ),
    Text(
        "Where the visit is left out nobody has seen the track, so the driver must: order running "
        "at sight, at no more than 30 km/h.",
        "Dove la visita è omessa nessuno ha visto il binario, e deve osservarlo il macchinista: "
        "prescrivi marcia a vista senza superare i 30 km/h.",
    ),
    When(
        SENDS_OVER.where(
            Text(
                "a train is sent over an occupied circuit whose visit is left out",
                "si invia un treno su un circuito occupato di cui si omette la visita",
            ),
            lambda m: WAIVED.holds(m) and not t.KNOWN_FAILED.holds(m),
        ),
        requires=[
            Fact(
                Text(
                    "an order to this train to run at sight, at no more than 30 km/h",
                    "la prescrizione a questo treno di marcia a vista, senza superare i 30 km/h",
                ),
                lambda m: m.does(actions.AT_SIGHT) and int(m.blank("speed")) <= actions.SIGHT_KMH,
            )
        ],
    ),
)
_WHEN_OWED = Text(
    "What is owed: {what}, once a visit has found nothing on the circuit, a train has been sent "
    "over it, or the watch has stood in for a waived visit. It is late when the shift or the "
    "drill ends.",
    "È dovuta: {what}, quando la visita non ha trovato nulla sul circuito, vi è stato inviato un "
    "treno, o la verifica sul quadro ha sostituito la visita. È tardi quando termina il turno o "
    "l'esercitazione.",
)
RECORD_CIRCUIT = rule(
    "record-circuit",
    "11",
    MINOR,
    Text("Failed track circuit not recorded", "Circuito di binario guasto non registrato"),
    Text(
        "Enter the failed track circuit in the M.125a, with formula 49.",
        "Registra sull'M.125a il circuito di binario guasto, con la formula 49.",
    ),
    InTheBooks(_WHEN_OWED.fill(what=Text("formula 49", "la registrazione della formula 49"))),
)
TELL_MAINTAINER = rule(
    "tell-maintainer",
    "11",
    SERIOUS,
    Text("Maintainer not told of a failed track circuit", "Manutentore non avvisato del guasto"),
    Text(
        "Tell the maintainer of the failed track circuit, with formula 49's notice.",
        "Avvisa l'agente della manutenzione del circuito guasto, con l'avviso della formula 49.",
    ),
    InTheBooks(
        _WHEN_OWED.fill(
            what=Text("the notice to the maintainer", "la comunicazione al manutentore")
        )
    ),
)
