"""Art. 2 to 5: points that lose detection, are run through, or are worked by hand."""

from __future__ import annotations

from logic.ace.equipment.layout import CABIN, PLAN, AceState
from logic.ace.equipment.point_levers import (
    CHECK,
    WAIT,
    detected,
    lever,
    lost,
    over_the_blades,
    side,
)
from logic.ace.equipment.point_machines import hand, obstructed
from logic.ace.rules import terms as t
from logic.ace.rules.requests import wanted_lies
from logic.ace.rules.terms import POINTS, AceMoment, at_points, of_points, points_fact, rule
from logic.apparatus.points import ENDS
from logic.language.text import Text
from logic.procedure.assurances import Assurance, Stages, Transition
from logic.procedure.ledger import Ledger
from logic.procedure.rulebook import DANGEROUS, MINOR, SERIOUS, When
from logic.procedure.terms import CLOSES_BOOKS, Fact, Trigger, any_of, does, moves, writes
from logic.station import failures, yard
from logic.station.plan import Points

# The text says "dieci secondi", and nobody holds a stopwatch.
TRIAL_MS, SHORTEST_TRIAL_MS = 10_000, 9_000


def _held(state: AceState, points: Points) -> bool:
    """The lever lacks detection, or is trapped between its waiting stops."""
    return lost(state, points) or points.name in state.memory.strokes


def _looks(m: AceMoment, points: Points) -> bool:
    there = m.does(f"{points.name}.inspect") or m.moves(hand(points), "engaged")
    return there and _held(m.after, points)


def _detection_changes(m: AceMoment, points: Points) -> bool:
    """Throwing the points back to give a stroke up is no new trouble."""
    if m.after.at(lever(points), *ENDS) and detected(m.after, points):
        return True
    sets_off = t.thrown(m, points) and points.name not in m.before.memory.strokes
    return detected(m.before, points) and (sets_off or lost(m.after, points))


def _trailed(state: AceState, points: Points) -> str | None:
    return state.memory.trailed.get(points.name)


RUN_THROUGH = at_points(
    Text("the points are run through", "il deviatoio viene tallonato"),
    lambda m, p: _trailed(m.after, p) not in (None, _trailed(m.before, p)),
)
INSPECTED = Assurance(
    "points-inspected",
    Text("the points inspected since they failed", "la visita al deviatoio dopo l'anormalità"),
    given_by=[
        at_points(
            Text(
                "points that hold their lever are inspected, or their hand lever is put in",
                "si visita il deviatoio che immobilizza la leva, o vi si innesta la leva per la "
                "manovra a mano",
            ),
            _looks,
            of_points("inspect", "hand"),
        )
    ],
    ends_on=[
        at_points(
            Text(
                "the points are back in order, or lose detection afresh",
                "il deviatoio torna regolare, o perde di nuovo il controllo",
            ),
            _detection_changes,
        ),
        RUN_THROUGH,
    ],
)
INSPECT_POINTS = rule(
    "inspect-points",
    "2, 4",
    SERIOUS,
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
    When(
        moves(
            Text(
                "Tc or Tf is turned for a held lever",
                "si aziona il Tc o il Tf di una leva immobilizzata",
            ),
            of_points("tc", "tf"),
            "turned",
        ).about(lambda m: t.owner(m) if _held(m.state, POINTS[t.owner(m)]) else None),
        requires=[INSPECTED],
        assumed=True,
    ),
)

FINISHES = at_points(
    Text("a point lever finishes its stroke", "si completa la corsa di una leva da deviatoio"),
    lambda m, p: m.before.at(lever(p), *WAIT.values()) and m.moves(lever(p), *CHECK.values()),
    of_points("lever"),
)


def _going_home(state: AceState, points: Points) -> bool:
    """The blades are over, or on their way with nothing to stop them."""
    lie = side(state, points)
    unhindered = yard.moving(state, points) and not obstructed(state, points, lie)
    return unhindered or yard.lie(state, points) == lie


BLADES_HOME = rule(
    "blades-home",
    "2, 5",
    DANGEROUS,
    Text("Stroke finished with the blades not over", "Corsa completata con gli aghi non a posto"),
    Text(
        "Finish a throw with a key only if the blades are over and just the indication is "
        "missing. Otherwise work them by hand, or take the lever back.",
        "Completa la manovra con un tasto solo se gli aghi sono a posto e manca la sola "
        "indicazione. Altrimenti manovrali a mano, o riporta indietro la leva.",
    ),
    When(
        FINISHES,
        requires=[
            points_fact(
                Text("the blades where the lever says", "gli aghi concordi con la leva"),
                _going_home,
            )
        ],
        unless=[
            points_fact(
                Text("a throw that is given up", "la rinuncia alla manovra"),
                lambda s, p: s.memory.strokes.get(p.name) != side(s, p),
            )
        ],
        assumed=True,
    ),
)

WORKS_BY_HAND = does(
    Text("the points are worked by hand", "si manovra a mano il deviatoio"),
    of_points("work-by-hand"),
).about(t.owner)
CLOSES_BREAKER = at_points(
    Text("the breaker is closed", "si richiude l'interruttore a scatto"),
    lambda m, p: p.name in m.before.memory.tripped - m.after.memory.tripped,
    of_points("breaker"),
)
POINTS_UNDER_TRAIN = rule(
    "points-under-train",
    "3",
    DANGEROUS,
    Text("Points thrown under a vehicle", "Deviatoio manovrato sotto un rotabile"),
    Text(
        "With the circuit really occupied, use Tb only if the vehicles are at rest and clear of "
        "the blades.",
        "Con il circuito realmente occupato, usa il Tb solo se i rotabili sono fermi e fuori "
        "dagli aghi.",
    ),
    When(
        any_of(
            t.THROWS,
            WORKS_BY_HAND,
            CLOSES_BREAKER.about(
                lambda m: m.subject if yard.moving(m.after, POINTS[m.subject]) else None
            ),
            text=Text(
                "the points are moved, by lever, by hand or by closing their breaker",
                "si muove il deviatoio, con la leva, a mano o richiudendo l'interruttore",
            ),
        ),
        forbids=[
            points_fact(Text("a vehicle on the blades", "un rotabile sugli aghi"), over_the_blades)
        ],
        assumed=True,
    ),
)

# Art. 4: "due o tre manovre di saggio, ad intervalli di dieci secondi"

_STILL_TRAILED = points_fact(
    Text("no detection since the run-through", "la mancanza di controllo dopo il tallonamento"),
    _trailed,
)
TRAILED = Assurance(
    "run-through",
    Text("a run-through", "un tallonamento"),
    post=CABIN,
    given_by=[RUN_THROUGH],
    lasts_while=[_STILL_TRAILED],
    renewed=False,
)
RIGHTED_BY_HAND = Assurance(
    "righted-by-hand",
    Text("hand operation after a run-through", "la manovra a mano dopo un tallonamento"),
    given_by=[WORKS_BY_HAND],
    lasts_while=[_STILL_TRAILED],
)
_SETS_ROUTE = Trigger(
    Text("a route is set over the points", "si forma un itinerario sul deviatoio"),
    lambda m: [
        points.name
        for route in m.after.memory.locked - m.before.memory.locked
        for points in PLAN.route(route).lies
    ],
    frozenset(each.lever for each in t.LEVERS.values()),
)


def _written_up(m: AceMoment) -> list[str]:
    """Points that will not regain detection cannot be tried, but their Tc must still be entered."""
    named = (points for points in PLAN.points if points.number == m.blank("points"))
    return [
        points.name
        for points in named
        if not (failures.of_detection(m.state, points) and lost(m.state, points))
    ]


TAKES_AS_SOUND = any_of(
    _SETS_ROUTE,
    t.SENDS_TRAIN.about(lambda m: [p.name for p in PLAN.points if p.track == m.subject]),
    writes(
        Text("the run-through is entered", "si registra il tallonamento"),
        ["formula-20", "formula-21"],
    ).about(_written_up),
)
_LEAVES_IN_SERVICE = CLOSES_BOOKS.about(lambda _: POINTS).where(
    Text(
        "the shift or the drill ends with the points back in detection",
        "termina il turno o l'esercitazione con il deviatoio di nuovo in controllo",
    ),
    lambda m: m.post in ("", CABIN) and detected(m.state, POINTS[m.subject]),
)
_TRIES = t.THROWS.where(
    Text("the points are thrown from detection", "si manovra il deviatoio in controllo"),
    lambda m: detected(m.state, POINTS[m.subject]),
)
_STAGES = {
    "due": Text("trial throws still to be made", "manovre di saggio ancora da eseguire"),
    "first": Text("only one trial throw made", "una sola manovra di saggio eseguita"),
    "second": Text(
        "a second trial throw not yet detected", "seconda manovra ancora senza controllo"
    ),
}
TRIALS = Stages(
    "trials",
    Text("points not tried since a run-through", "un deviatoio tallonato e non ancora saggiato"),
    post=CABIN,
    stages=_STAGES,
    transitions=[
        Transition(
            ["", *_STAGES],
            at_points(
                Text(
                    "the points are run through, or first regain detection",
                    "il deviatoio viene tallonato, o riprende il controllo",
                ),
                lambda m, p: _trailed(m.before, p) != _trailed(m.after, p),
            ),
            "due",
        ),
        # One omission is one breach.
        Transition(
            _STAGES,
            TAKES_AS_SOUND.about(
                lambda m: None if m.untrue or _STILL_TRAILED.holds(m) else m.subject
            ),
            "",
        ),
        Transition(_STAGES, _LEAVES_IN_SERVICE, ""),
        Transition(["due"], _TRIES, "first"),
        Transition(["first"], _TRIES, "second"),
        # "Se i controlli si succedono regolarmente": a missed detection restarts the count.
        Transition(
            _STAGES,
            t.THROWS.where(
                Text(
                    "the points are thrown with no detection",
                    "si manovra il deviatoio senza controllo",
                ),
                lambda m: not _TRIES.subjects(m),
            ),
            "due",
        ),
        Transition(
            ["second"],
            at_points(
                Text("the second throw is detected", "la seconda manovra ottiene il controllo"),
                lambda m, p: detected(m.after, p),
            ),
            "",
        ),
    ],
)


def untried(ledger: Ledger, points: Points) -> bool:
    return TRIALS.held(ledger, points.name) is not None


TRIAL_THROWS = rule(
    "trial-throws",
    "4",
    DANGEROUS,
    Text("No trial throws after a run-through", "Manovre di saggio omesse dopo un tallonamento"),
    Text(
        "Throw the points two or three times, with detection each time, before you write them "
        "up, set a route over them or hand over. "
        "One detection does not show that nothing is bent.",
        "Esegui due o tre manovre, ottenendo ogni volta il controllo, prima di registrare, di "
        "formare un itinerario o di dare le consegne. Un solo controllo non esclude deformazioni.",
    ),
    When(TAKES_AS_SOUND, forbids=[TRIALS]),
    When(_LEAVES_IN_SERVICE, forbids=[TRIALS], post=CABIN, assumed=True),
)
LAST_TRIAL = Assurance(
    "last-trial",
    Text(
        "a trial throw that another may follow", "una manovra di saggio cui può seguirne un'altra"
    ),
    given_by=[
        _TRIES.where(
            Text(
                "the first or second trial throw is made",
                "si esegue la prima o la seconda manovra di saggio",
            ),
            TRIALS.holds,
        )
    ],
    ends_on=[t.THROWS, RUN_THROUGH, TAKES_AS_SOUND],
)


def _too_soon(m: AceMoment) -> bool:
    last = LAST_TRIAL.held(m.knew, m.subject)
    return last is not None and m.time - last.since < SHORTEST_TRIAL_MS


def _needed(m: AceMoment) -> bool:
    points = POINTS[m.subject]
    return not TRIALS.holds(m) and side(m.after, points) in wanted_lies(m.state, m.knew, points)


TRIAL_INTERVAL = rule(
    "trial-interval",
    "4",
    MINOR,
    Text("Trial throws too close together", "Manovre di saggio troppo ravvicinate"),
    Text(
        "Leave ten seconds between trial throws, and see that detection holds.",
        "Lascia dieci secondi tra le manovre di saggio e verifica che il controllo si mantenga.",
    ),
    When(
        t.THROWS.where(
            Text(
                "a second or third trial throw is made",
                "si esegue la seconda o la terza manovra di saggio",
            ),
            lambda m: LAST_TRIAL.holds(m) and not lost(m.state, POINTS[m.subject]),
        ),
        requires=[
            Fact(
                Text(
                    "about ten seconds since the last one",
                    "un intervallo di circa dieci secondi dalla precedente",
                ),
                lambda m: not _too_soon(m),
            )
        ],
        unless=[
            Fact(
                Text(
                    "a throw that a train or the shunter needs, after two good trials",
                    "una manovra richiesta da un treno o dal manovratore, dopo due saggi regolari",
                ),
                _needed,
            )
        ],
    ),
)

# Art. 5: hand operation

HAND_LEVER_OUT = rule(
    "hand-lever-out",
    "5",
    DANGEROUS,
    Text(
        "Breaker closed before the hand gear was shut",
        "Interruttore richiuso con il dispositivo di manovra a mano aperto",
    ),
    Text(
        "Take the hand lever out and close its cover, and only then close the breaker: from that "
        "moment the motor can start.",
        "Disinnesta la leva e richiudi il coperchietto, e solo dopo richiudi l'interruttore: da "
        "quel momento il motore può avviarsi.",
    ),
    When(
        CLOSES_BREAKER,
        requires=[
            points_fact(
                Text(
                    "the hand lever out and its cover closed",
                    "la leva disinnestata e il coperchietto richiuso",
                ),
                lambda s, p: s.at(hand(p), "closed"),
            )
        ],
    ),
)
BREAKER_BEFORE_LEVER = rule(
    "breaker-before-lever",
    "5",
    SERIOUS,
    Text("Stroke finished with the breaker open", "Corsa completata con l'interruttore aperto"),
    Text(
        "After hand operation close the breaker, and take the lever to its end once you have "
        "detection. A key is no substitute for that proof.",
        "Dopo la manovra a mano richiudi l'interruttore e porta la leva a fondo corsa quando hai "
        "il controllo. Un tasto non sostituisce questa prova.",
    ),
    When(
        FINISHES,
        requires=[
            points_fact(
                Text("the breaker closed", "l'interruttore a scatto richiuso"),
                lambda s, p: p.name not in s.memory.tripped,
            )
        ],
    ),
)
