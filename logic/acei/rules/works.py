"""Point 11: works on points and circuits, with the DU in the place of the Dirigente Movimento."""

from __future__ import annotations

from collections.abc import Iterator

from logic.acei.equipment import signals
from logic.acei.equipment.layout import AceiState, Desk, at_signal, set_ways
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import BEGIN_WORKS, POINTS
from logic.acei.rules import terms as t
from logic.acei.rules.terms import AceiMoment, desk_of, rule
from logic.core.declarations import Conduct
from logic.language.text import Text
from logic.procedure.assurances import Stages, Transition
from logic.procedure.ledger import Ledger
from logic.procedure.maintenance import works_rules
from logic.procedure.rulebook import DANGEROUS, SERIOUS, When
from logic.procedure.statements import Anything, Statement
from logic.procedure.terms import TRUTHFUL, Fact, does, writes

ASKED, ALLOWED, BEGUN, ENDED = "asked", "allowed", "begun", "ended"


def _points(m: AceiMoment) -> str:
    return m.blank(POINTS)


def at_stage(known: Ledger, *stages: str) -> list[str]:
    """The numbers of the points whose works are at one of these stages."""
    return [works.about for works in WORKS.all(known) if works.detail in stages]


def in_use(desk: Desk, state: AceiState, known: Ledger, number: str) -> bool:
    points = desk.plan.points_of[number]
    over = (way for way in set_ways(desk, state) if points in way.lies)
    signalled = any(signals.is_clear(state, way) and at_signal(state, way) for way in over)
    return signalled or t.movement_over(desk, state, known, points)


ASKS = does(Text("an M.45 is issued", "si emette un M.45"), w.M45).about(_points)
ALLOWS = does(Text("the DU allows the works", "il D.U. dà il nulla osta ai lavori"), w.ALLOW_WORKS)
BEGINS = does(Text("the works begin", "iniziano i lavori"), BEGIN_WORKS).about(_points)
HANDS_BACK = does(Text("an M.45a is issued", "si emette l'M.45a"), w.M45A)
WORKS = Stages(
    "works",
    Text("works on points", "lavori a un deviatoio"),
    stages={
        ASKED: Text("an M.45 waiting for the DU", "un M.45 in attesa del nulla osta"),
        ALLOWED: Text(
            "the DU's consent for these points", "il nulla osta del D.U. per questo deviatoio"
        ),
        BEGUN: Text("works in hand", "lavori in corso"),
        ENDED: Text("an M.45a waiting for the DU", "un M.45a di cui il D.U. deve prendere atto"),
    },
    transitions=[
        Transition(["", ALLOWED, BEGUN, ENDED], ASKS, ASKED),
        Transition([ASKED], ALLOWS, ALLOWED),
        Transition(["", ASKED, ALLOWED, ENDED], BEGINS, BEGUN),
        Transition([ALLOWED, BEGUN], HANDS_BACK, ENDED),
        Transition(
            [ENDED], does(Text("the DU acknowledges it", "il D.U. ne prende atto"), w.NOTE_END), ""
        ),
    ],
)
CHOSEN_POINTS = Statement([w.M45, BEGIN_WORKS], blanks=lambda m: {POINTS: Anything(_points(m))})
CONSENT = Statement(
    [w.ALLOW_WORKS], says=[Fact(WORKS.stages[ASKED], lambda m: at_stage(m.knew, ASKED, ALLOWED))]
)
END_OF_WORKS = Statement(
    [w.M45A],
    says=[
        Fact(
            Text("works to close", "lavori da chiudere"),
            lambda m: m.state.memory.works or at_stage(m.knew, ALLOWED, BEGUN),
        )
    ],
)
RESUMPTION = Statement(
    [w.NOTE_END], says=[Fact(WORKS.stages[ENDED], lambda m: at_stage(m.knew, ENDED))]
)
WORKS_ARE_THE_DUS = rule(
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
    When(
        writes(
            Text("the assistant countersigns an M.45", "l'aiutante controfirma un M.45"),
            w.SIGN_LOCALLY,
        )
    ),
)
WORKS_ALLOWED = rule(
    "works-allowed",
    11,
    DANGEROUS,
    Text(
        "Works begun without the DU's consent, or entered untruly",
        "Lavori iniziati senza il nulla osta del D.U., o registrati in modo non veritiero",
    ),
    Text(
        "Issue an M.45 for those points and wait for the DU's dispaccio. The assistant's "
        "signature will not do. Answer or close only a form that was issued.",
        "Emetti l'M.45 per quel deviatoio e attendi il dispaccio del D.U. La firma dell'aiutante "
        "non basta. Rispondi solo a un modulo emesso, e chiudi solo lavori aperti.",
    ),
    When(BEGINS, requires=[WORKS.at(ALLOWED)], assumed=True),
    When(
        writes(
            Text(
                "works are allowed or closed in writing",
                "si autorizzano o si chiudono per iscritto i lavori",
            ),
            [w.ALLOW_WORKS, w.M45A, w.NOTE_END],
        ),
        requires=[TRUTHFUL],
        assumed=True,
    ),
)
IN_USE = Fact(
    Text(
        "a train on the points, or let go over them",
        "un treno che impegna il deviatoio, o autorizzato a percorrerlo",
    ),
    lambda m: in_use(desk_of(m), m.state, m.knew, m.subject),
)
WORKS_CLEAR_OF_TRAINS = rule(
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
    When(ALLOWS.about(lambda m: at_stage(m.knew, ASKED)), forbids=[IN_USE], assumed=True),
    When(BEGINS, forbids=[IN_USE], assumed=True),
)


def _covered(m: AceiMoment) -> bool:
    """Our M.45 names a set of points. Any M.45 covers a part that belongs to no points."""
    allowed, all_points = at_stage(m.knew, ALLOWED, BEGUN), desk_of(m).points
    if points := all_points.get(m.subject.partition(".")[0]):
        return points.number in allowed
    return bool(allowed) or not all_points


def at_the_circuits() -> Iterator[Conduct]:
    consent = Text("an M.45 that the DU has allowed", "un M.45 con il nulla osta del D.U.")
    return works_rules(rule, "11", Fact(consent, _covered), HANDS_BACK)
