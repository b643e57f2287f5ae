"""Art. 2 and 3: the train stops, and its crew checks the points before it goes on."""

from __future__ import annotations

from logic.key_release.equipment.layout import set_for_route, set_for_train
from logic.key_release.equipment.point_machine import BLUE
from logic.key_release.rules.terms import (
    APPROACHES,
    PROCEEDS,
    STOPPED,
    TAKES_KEY,
    SiteMoment,
    rule,
)
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.rulebook import DANGEROUS, When
from logic.procedure.terms import (
    Either,
    Fact,
    Trigger,
    any_of,
    does,
    moves,
)

OPENS_UNIT = moves(Text("the unit is opened", "si apre l'unità"), "cover", "open")
AT_THE_UNIT = Assurance(
    "at-the-unit",
    Text("this crew already at the unit", "il personale già all'unità"),
    given_by=[OPENS_UNIT, TAKES_KEY],
    ends_on=[PROCEEDS],
)
STOP_BEFORE_BLADES = rule(
    "stop-before-blades",
    "2, 3",
    DANGEROUS,
    Text("Train not stopped short of the blades", "Treno non arrestato prima degli aghi"),
    Text(
        "Stop with the first axle past the marker and short of the blades before you open "
        "the unit or go on. Points that are in doubt must not be run onto.",
        "Prima di aprire l'unità o di proseguire fermati con il primo asse oltre il picchetto, "
        "senza impegnare gli aghi. Un deviatoio non accertato non va impegnato.",
    ),
    When(any_of(OPENS_UNIT, PROCEEDS), requires=[STOPPED]),
    When(TAKES_KEY, requires=[STOPPED], unless=[AT_THE_UNIT]),
)

LOOKS_AT_BLUE = does(
    Text("the crew looks at the blue signal", "si controlla il segnale blu"), "check-blue"
)
LOOKS_AT_BLADES = does(
    Text("the crew looks at the blades", "si controllano gli aghi"), "check-blades"
)
BLADES_MOVE = Trigger(
    Text("the blades move", "gli aghi si muovono"),
    lambda m: m.before.memory.machines != m.after.memory.machines,
)
BLUE_LIT = Fact(Text("the blue signal lit", "il segnale blu acceso"), lambda m: BLUE.met(m.state))
BLADES_RIGHT = Fact(
    Text("the blades right for this train", "gli aghi disposti per questo treno"),
    lambda m: set_for_train(m.state),
)
BLADES_FOUND_WRONG = Assurance(
    "blades-found-wrong",
    Text(
        "the blades seen to be wrong for this train",
        "gli aghi trovati non disposti per questo treno",
    ),
    given_by=[LOOKS_AT_BLADES],
    ends_on=[BLADES_MOVE, APPROACHES, PROCEEDS],
    lasts_while=[
        Fact(
            Text("the blades wrong", "gli aghi non disposti"), lambda m: not set_for_train(m.state)
        )
    ],
)
BLUE_SEEN_LIT = Assurance(
    "blue-seen-lit",
    Text("the blue signal seen lit", "il segnale blu visto acceso"),
    given_by=[LOOKS_AT_BLUE],
    provided=[STOPPED, BLUE_LIT],
    ends_on=[PROCEEDS],
    lasts_while=[BLUE_LIT],
)
BLADES_SEEN_RIGHT = Assurance(
    "blades-seen-right",
    Text("the blades seen right for this train", "gli aghi visti disposti per questo treno"),
    given_by=[LOOKS_AT_BLADES],
    provided=[STOPPED, BLADES_RIGHT],
    detail=lambda m: "lit" if BLUE.met(m.after) else "",
    ends_on=[
        BLADES_MOVE,
        PROCEEDS,
        LOOKS_AT_BLUE.where(
            Text(
                "the blue signal is seen to have gone dark since",
                "si vede che il segnale blu si è poi spento",
            ),
            lambda m: not BLUE.met(m.after) and _was_lit(m),
        ),
    ],
    lasts_while=[BLADES_RIGHT],
)


def _was_lit(m: SiteMoment) -> bool:
    return any(holding.detail for holding in BLADES_SEEN_RIGHT.all(m.knew))


# Whatever it found: the hints do not ask for the same look twice.
BLUE_LOOKED_AT = Assurance(
    "blue-looked-at",
    Text("a look at the blue signal", "un controllo del segnale blu"),
    given_by=[LOOKS_AT_BLUE, LOOKS_AT_BLADES],
    provided=[STOPPED],
    ends_on=[
        BLADES_MOVE,
        moves(Text("the route is changed", "si cambia itinerario"), "route"),
        PROCEEDS,
    ],
)
HAND_POINTS = Fact(
    Text("hand points", "un deviatoio a mano"), lambda m: not m.installation.layout.motor
)
CHECK_BEFORE_PROCEEDING = rule(
    "check-before-proceeding",
    "3",
    DANGEROUS,
    Text("Points not checked before proceeding", "Deviatoio non accertato prima di proseguire"),
    Text(
        "Once the train has stopped, and after the blades last move, see the blue signal lit or "
        "the blades right for your route. Nothing else tells you that the points are set.",
        "A treno fermo, e dopo l'ultimo movimento degli aghi, controlla che il segnale blu sia "
        "acceso o che gli aghi siano disposti per l'itinerario. Nient'altro te ne dà la certezza.",
    ),
    When(PROCEEDS, requires=[Either(BLUE_SEEN_LIT, BLADES_SEEN_RIGHT)], unless=[HAND_POINTS]),
    When(
        PROCEEDS.where(
            Text("the train goes on over hand points", "il treno prosegue su un deviatoio a mano"),
            HAND_POINTS.holds,
        ),
        requires=[BLADES_SEEN_RIGHT],
    ),
)
POINTS_SET = rule(
    "points-set",
    "3",
    DANGEROUS,
    Text(
        "Proceeded over points not set for the route",
        "Deviatoio impegnato senza essere disposto per l'itinerario",
    ),
    Text(
        "Go on only with the blades at the end of their stroke, for your route. Otherwise "
        "the train derails, or takes the wrong track.",
        "Prosegui solo con gli aghi a fine corsa, disposti per il tuo itinerario. Altrimenti "
        "il treno svia o prende il binario sbagliato.",
    ),
    When(PROCEEDS, forbids=[BLADES_FOUND_WRONG]),
    When(
        PROCEEDS,
        requires=[BLADES_RIGHT],
        unless=[
            Fact(
                Text(
                    "centralised points that lie as the regulator set them",
                    "un deviatoio centralizzato disposto come comandato dal Regolatore",
                ),
                lambda m: not HAND_POINTS.holds(m) and set_for_route(m.state),
            )
        ],
    ),
)
