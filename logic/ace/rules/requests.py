"""What the signaller has been asked for and has already tried, which decides the next move."""

from __future__ import annotations

from logic.ace.equipment.layout import CABIN, HOME, PLAN, AceState
from logic.ace.equipment.point_levers import lever, track_key_fails
from logic.ace.equipment.point_machines import obstructed
from logic.ace.equipment.trains import booked
from logic.ace.forms import actions
from logic.ace.rules import terms as t
from logic.ace.rules.releases import ORDERED
from logic.ace.rules.terms import AceMoment, at_points, of_points, points_fact
from logic.apparatus.points import ENDS
from logic.core.events import Drive
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.ledger import Ledger
from logic.procedure.terms import Fact, does, drives, moves
from logic.station import yard
from logic.station.plan import Points
from logic.station.traffic import find


def _diverted(m: AceMoment) -> list[str]:
    waiting = [] if ORDERED.held(m.knew, HOME.name) else yard.standing_on(m.state, "west")
    return [train.number for train in waiting[:1]]


def _track(m: AceMoment) -> str:
    if isinstance(m.event, Drive):
        return booked(m.event.options)
    return "i" if HOME.pulled(m.state) is HOME.pulls[1] else "ii"


BOOKED = Assurance(
    "booked-track",
    Text("the track that a train is to take", "il binario di ricevimento di un treno"),
    post=CABIN,
    given_by=[
        drives(Text("the train is offered", "il treno è annunciato"), "offer").about(
            lambda m: m.train
        ),
        does(
            Text(
                "the station master sends it to the other track",
                "il Capo Stazione lo destina all'altro binario",
            ),
            actions.order(HOME),
        ).about(_diverted),
    ],
    lasts_while=[
        Fact(
            Text("the train at the station", "il treno in stazione"),
            lambda m: find(m.state, m.subject),
        )
    ],
    detail=_track,
)
ASKED = Assurance(
    "lie-asked",
    Text("the lie that the shunter wants", "la posizione chiesta dal manovratore"),
    post=CABIN,
    given_by=[
        does(
            Text("the shunter asks for the points", "il manovratore chiede il deviatoio"),
            of_points("ask"),
        ).about(t.owner)
    ],
    ends_on=[
        drives(
            Text(
                "a train is offered, or a shunt is put away",
                "si annuncia un treno o si ricovera una manovra",
            ),
            ["offer", "stable"],
        )
    ],
    detail=lambda m: m.blank("to"),
)


def booked_track(ledger: Ledger, train: str) -> str:
    return booking.detail if (booking := BOOKED.held(ledger, train)) else "i"


def asked_lie(ledger: Ledger, points: Points) -> str:
    return request.detail if (request := ASKED.held(ledger, points.name)) else ""


def wanted_lies(state: AceState, ledger: Ledger, points: Points) -> set[str]:
    """How the shunter, and each train that waits at a signal, needs these points."""
    lies = {asked_lie(ledger, points)}
    for route in PLAN.routes:
        for train in yard.standing_on(state, PLAN.signal(route.signal).track):
            if (
                train.track != "west"
                or route.tracks[-1] == f"cdb-{booked_track(ledger, train.number)}"
            ):
                lies.add(route.lies.get(points, ""))
    return lies - {""}


LEFT_REVERSE = Assurance(
    "left-reverse",
    Text("a point lever that last stood reverse", "una leva da deviatoio proveniente da rovescia"),
    given_by=[
        moves(
            Text("the lever reaches reverse", "la leva giunge rovescia"),
            of_points("lever"),
            "reverse",
        ).about(t.owner)
    ],
    ends_on=[
        moves(
            Text("the lever reaches normal", "la leva giunge normale"), of_points("lever"), "normal"
        ).about(t.owner)
    ],
)
GIVEN_UP = Assurance(
    "throw-given-up",
    Text("a throw given up", "la rinuncia a una manovra"),
    given_by=[
        at_points(
            Text("the lever is moved with Tf", "si manovra la leva col Tf"),
            lambda m, p: m.moves(lever(p)) and m.state.at(f"{p.name}.tf", "turned"),
            of_points("lever"),
        )
    ],
    lasts_while=[
        points_fact(
            Text("an obstruction in the blades", "un ostacolo tra gli aghi"),
            lambda s, p: obstructed(s, p, *ENDS),
        )
    ],
)
TB_USELESS = Assurance(
    "tb-useless",
    Text("Tb tried in vain", "il Tb azionato senza effetto"),
    given_by=[
        moves(Text("Tb is turned", "si aziona il Tb"), of_points("tb"), "turned").about(t.owner)
    ],
    lasts_while=[
        points_fact(
            Text("the lever held in spite of Tb", "la leva immobilizzata nonostante il Tb"),
            lambda s, p: track_key_fails(s, p) and not yard.shows_free(s, p.track),
        )
    ],
)
