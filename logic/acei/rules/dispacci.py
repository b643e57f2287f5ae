"""Point 5: the DU's dispacci for a crossing, and the order to let the first train in."""

from __future__ import annotations

from logic.acei.equipment import meets
from logic.acei.equipment.layout import ASSISTANT, outside, trains, trains_inside
from logic.acei.forms import wordings as w
from logic.acei.rules import orders as o
from logic.acei.rules import terms as t
from logic.acei.rules.openings import ENTERS_ON_OLD_ROUTE, LETS_IN
from logic.acei.rules.terms import AceiMoment, desk_of, rule
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.rulebook import SERIOUS, When
from logic.procedure.statements import Anything, Statement, Truth
from logic.procedure.terms import TRUTHFUL, Fact, Trigger, does, writes
from logic.station.traffic import find
from logic.station.yard import Train


def _named(m: AceiMoment) -> set[str]:
    return {m.train, m.blank("other")}


def _dispaccio_blanks(m: AceiMoment) -> dict[str, Truth]:
    """The DU chooses the tracks, and may name a train that has not been announced."""
    truth: dict[str, Truth] = {
        name: Anything(m.blank(name)) for name in ("train", "track", "other", "other-track")
    }
    facing = (
        tuple(train.number for train in outside(desk_of(m), m.state))
        if meets.facing(m.state)
        else ()
    )
    if m.writes(w.CROSSING) and len(facing) > 1 and _named(m) & {*facing}:
        return truth | {"train": facing, "other": facing[::-1]}
    if m.writes(w.LATE_CROSSING) and facing:
        return truth | {"train": facing}
    return truth


def _others(m: AceiMoment, berth: str) -> list[Train]:
    """The trains, other than the one that the dispaccio names, that have this track."""
    others = (train for train in trains(m.state) if train.number != m.train)
    return [
        train for train in others if meets.berth_of(desk_of(m), train, o.orders(m.knew)) == berth
    ]


def _faces(m: AceiMoment, others: list[Train]) -> bool:
    train = find(m.state, m.train)
    return bool(train and any(other.heading != train.heading for other in others))


def _follow_each_other(m: AceiMoment) -> bool:
    named = _named(m) | {train.number for train in trains_inside(desk_of(m), m.state)}
    pair = [train for train in trains(m.state) if train.number in named]
    return len(pair) > 1 and find(m.state, m.train) in pair and not meets.facing(m.state)


DISPACCIO = Statement(o.DISPACCI, blanks=_dispaccio_blanks)
CROSSING = writes(
    Text("a crossing is ordered for two trains", "si ordina l'incrocio di due treni"), w.CROSSING
)
LATE_CROSSING = writes(
    Text(
        "a crossing is ordered for the second train alone",
        "si ordina l'incrocio per il solo secondo treno",
    ),
    w.LATE_CROSSING,
)
OVERTAKING = writes(Text("an overtaking is ordered", "si ordina una precedenza"), w.OVERTAKING)
SAME_WAY = Fact(
    Text("two trains that run the same way", "due treni nello stesso senso"), _follow_each_other
)
CROSSING_DISPACCIO = rule(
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
    When(
        CROSSING,
        requires=[
            Fact(
                Text("both trains still outside", "entrambi i treni ancora fuori"),
                lambda m: (
                    not any(meets.inside(desk_of(m), m.state, number) for number in _named(m))
                ),
            ),
            TRUTHFUL,
        ],
        forbids=[
            Fact(SAME_WAY.text, lambda m: SAME_WAY.holds(m) and find(m.state, m.blank("other")))
        ],
    ),
    When(
        LATE_CROSSING,
        requires=[
            Fact(
                Text("the first train already in", "il primo treno già in stazione"),
                lambda m: meets.beside(desk_of(m), m.state, m.train),
            ),
            TRUTHFUL,
        ],
        forbids=[SAME_WAY],
    ),
    When(
        OVERTAKING,
        forbids=[
            Fact(
                Text("a train that faces this one", "un treno in senso opposto"),
                lambda m: _faces(m, trains(m.state)),
            )
        ],
    ),
    # The circular has no formula for a second train that must take the running track.
    When(
        writes(
            Text("a track is ordered for one train", "si ordina il binario di un solo treno"),
            w.ORDER_TRACK,
        ),
        forbids=[
            Fact(
                Text(
                    "a train that faces this one on the running track",
                    "un treno in senso opposto sul binario di corsa",
                ),
                lambda m: _faces(m, _others(m, desk_of(m).running)),
            )
        ],
    ),
)


def _train_to_open_for(m: AceiMoment) -> dict[str, Truth]:
    firsts = [meet.first for meet in o.all_meets(m.knew)]
    true = sorted(
        [*firsts, *(train.number for train in outside(desk_of(m), m.state))],
        key=lambda number: number != m.state.memory.first_in,
    )
    return {"train": tuple(true) if firsts or m.train else ()}


OPEN_SIGNAL = Statement([w.OPEN_SIGNAL], blanks=_train_to_open_for)
_OWN_TRACK = Text("a track of its own for each train", "un binario distinto per ogni treno")
CROSSING_TRACKS = rule(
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
    When(
        CROSSING, requires=[Fact(_OWN_TRACK, lambda m: m.blank("track") != m.blank("other-track"))]
    ),
    When(
        LATE_CROSSING,
        requires=[
            Fact(_OWN_TRACK, lambda m: not _others(m, desk_of(m).track_named(m.blank("track"))))
        ],
    ),
    When(
        OVERTAKING,
        requires=[
            Fact(
                _OWN_TRACK,
                lambda m: (
                    not any(
                        meets.inside(desk_of(m), m.state, other.number)
                        for other in _others(m, desk_of(m).track_named(m.blank("track")))
                    )
                ),
            )
        ],
    ),
    When(
        writes(Text("«Aprite segnale» is sent", "si trasmette «Aprite segnale»"), w.OPEN_SIGNAL),
        requires=[TRUTHFUL],
        forbids=[
            Fact(
                Text(
                    "naming the train that is to come in second",
                    "l'indicazione del treno che deve entrare per secondo",
                ),
                lambda m: any(meet.second == m.train for meet in o.all_meets(m.knew)),
            )
        ],
    ),
)


def _newly_crossed(m: AceiMoment) -> tuple[str, ...]:
    meet = o.meet_ordered(m)
    repeated = meet and any(meet.pair == each.pair for each in o.all_meets(m.knew))
    return meet.pair if meet and not repeated else ()


SIGNAL_ORDERED = Assurance(
    "signal-ordered",
    Text(
        "the DU's «Aprite segnale» for this train", "l'«Aprite segnale» del D.U. per questo treno"
    ),
    post=ASSISTANT,
    given_by=[
        does(
            Text("the DU orders its signal cleared", "il D.U. ordina di aprirgli il segnale"),
            w.OPEN_SIGNAL,
        ).about(t.named_train)
    ],
    ends_on=[
        t.LEAVES,
        does(
            Text("a new crossing is ordered for it", "gli si ordina un nuovo incrocio"), w.CROSSING
        ).about(_newly_crossed),
    ],
)


def _of_first(trigger: Trigger) -> Trigger:
    def first(m: AceiMoment) -> str | None:
        number = o.its_train(m)
        waits = any(meet.first == number and meet.awaits_order for meet in o.all_meets(m.knew))
        return number if waits else None

    text = Text("{t}, as the first of a crossing", "{t}, come primo di un incrocio")
    return trigger.about(first).where(text.fill(t=trigger.text), lambda _: True)


FIRST_ON_DISPACCIO = rule(
    "first-on-dispaccio",
    5,
    SERIOUS,
    Text(
        "First train let in before the DU's order",
        "Primo treno ricevuto prima dell'ordine del Dirigente Unico",
    ),
    Text(
        "The crossing's dispaccio only names the tracks. Wait for «Aprite segnale al treno» "
        "before you let the first train in.",
        "Il dispaccio d'incrocio indica solo i binari. Attendi «Aprite segnale al treno» prima di "
        "ricevere il primo treno.",
    ),
    When(_of_first(LETS_IN), requires=[SIGNAL_ORDERED]),
    When(_of_first(ENTERS_ON_OLD_ROUTE), requires=[SIGNAL_ORDERED], post=ASSISTANT, assumed=True),
)
