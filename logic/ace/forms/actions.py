"""What people do away from the frame: visits, orders and requests. A visit finds the truth."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from logic.ace.equipment import layout
from logic.ace.equipment.layout import CABIN, CONSENT, PLAN, AceState, Frame, RouteLever
from logic.ace.equipment.point_levers import side
from logic.ace.equipment.point_machines import obstructed
from logic.ace.equipment.trains import TRAFFIC
from logic.apparatus.points import ENDS, LIE
from logic.core.declarations import Action, Done
from logic.core.formulas import Book, Formula
from logic.core.interlock import Refusal
from logic.language.options import Option
from logic.language.text import Text, joined
from logic.registers.blanks import TRAIN, Blank, BlankType, matching
from logic.station import yard
from logic.station.plan import OTHER_LIE, Points

MASTER = "master"
AUTHORISE, AT_SIGHT = "authorise-train", "authorise-at-sight"
ASK_RELEASE, ALLOW_RELEASE = "consent.ask-release", "consent.allow-release"
SIGHT_KMH = 30

_KMH = BlankType(
    "speed",
    Text("a speed in km/h, such as 50", "una velocità in km/h, come 50"),
    matching(r"0*([1-9][0-9]{0,2})\s*(?:km/?h)?"),
)
SPEED = Blank("speed", Text("km/h at most", "km/h al massimo"), str(SIGHT_KMH), type=_KMH)
Does = Callable[[AceState, Mapping[str, str]], Done[Frame] | Refusal]


def order(lever: RouteLever) -> str:
    return f"{lever.name}.order-release"


def declare() -> Iterator[Action[Frame]]:
    yield from map(_visit, PLAN.circuits)
    for points in PLAN.points:
        yield _inspect(points)
        yield _ask_for(points)
    yield from _authorisations()
    yield from map(_order, layout.ROUTE_LEVERS)
    yield from _consent_release()


def _visit(circuit: str) -> Action[Frame]:
    def look(state: AceState, _: object) -> Done[Frame]:
        there = yard.standing_on(state, circuit)
        if not there:
            found = Text(
                "{track}: no vehicle, no foreign body, and no defect in the track.",
                "{track}: nessun rotabile, nessun corpo estraneo, nessun difetto d'armamento.",
            )
        elif PLAN.points_on(circuit) and all(train.kind == "shunt" for train in there):
            found = Text(
                "{track}: {n} stands on it, at rest and clear of the blades.",
                "{track}: vi sosta {n}, fuori dagli aghi.",
            )
        else:
            found = Text("{track}: {n} stands on it!", "{track}: è ingombro da {n}!")
        numbers = joined(train.number for train in there)
        return Done(state, (found.fill(track=title, n=numbers).capitalised(),))

    title = PLAN.track(circuit).title
    return Action(
        name=f"{circuit}.visit",
        title=Text("Visit {track}", "Visitare il {track}").fill(track=title),
        post=CABIN,
        does=look,
        source="art. 8, 11",
    )


def _inspect(points: Points) -> Action[Frame]:
    def look(state: AceState, _: object) -> Done[Frame]:
        lie = yard.lie(state, points)
        found = [Text("Points {n} lie {lie}.", "Deviatoio {n}: posizione {lie}.")]
        if towards := state.memory.trailed.get(points.name):
            trailed = Text(
                "They have been run through towards {to}, and nothing is broken.",
                "È stato tallonato verso la posizione {to}, senza rotture.",
            )
            found.append(trailed.fill(to=LIE[towards]))
        if obstructed(state, points, *ENDS):
            found.append(
                Text(
                    "Something is wedged in the blades, and will not come out.",
                    "Tra gli aghi c'è un ostacolo che non si riesce a togliere.",
                )
            )
        return Done(state, (joined(found, " ").fill(n=points.number, lie=LIE[lie]),))

    return Action(
        name=f"{points.name}.inspect",
        title=Text("Inspect {points}", "Visitare il {points}").fill(points=points.title),
        post=CABIN,
        does=look,
        source="art. 2, 4",
    )


def _ask_for(points: Points) -> Action[Frame]:
    """A way for an instructor or a drill to have the points worked without a train."""
    words = Text(
        "Shunter: “Set points {n} {lie}, please.”",
        "Manovratore: «Disponi il deviatoio {n} in posizione {lie}».",
    )
    return Action(
        name=f"{points.name}.ask",
        title=Text("The shunter asks for {points}", "Il manovratore chiede il {points}").fill(
            points=points.title
        ),
        post="",
        options=(Option("to", Text("in which lie", "in quale posizione"), choices=tuple(ENDS)),),
        does=lambda state, given: Done(state, (words.fill(n=points.number, lie=LIE[given["to"]]),)),
        truth=lambda state: {"to": OTHER_LIE[side(state, points)]},
    )


def _authorisations() -> Iterator[Action[Frame]]:
    def hand_over(state: AceState, _: object) -> Done[Frame] | Refusal:
        if TRAFFIC.at_danger(state):
            return Done(state)
        return Refusal(
            Text("The order cannot be given", "Impossibile dare la prescrizione"),
            (Text("that train at a signal at danger", "quel treno a un segnale a via impedita"),),
        )

    def first(state: AceState) -> dict[str, str]:
        waiting = TRAFFIC.at_danger(state)
        return {"train": waiting[0].number} if waiting else {}

    yield Action(
        name=AUTHORISE,
        title=Text("Authorise a train past a signal", "Autorizzare il superamento di un segnale"),
        post=CABIN,
        options=(TRAIN,),
        does=hand_over,
        truth=first,
        formula=Formula(
            Book.TRAIN_ORDERS,
            Text(
                "Train {train}: pass the signal at danger",
                "Treno {train}: superate il segnale disposto a via impedita",
            ),
        ),
        source="art. 11",
    )
    yield Action(
        name=AT_SIGHT,
        title=Text(
            "Authorise a train past a signal, at sight",
            "Autorizzare il superamento di un segnale, con marcia a vista",
        ),
        post=CABIN,
        options=(TRAIN, SPEED),
        does=hand_over,
        truth=first,
        formula=Formula(
            Book.TRAIN_ORDERS,
            Text(
                "Train {train}: pass the signal at danger, and run at sight over the route at no "
                "more than {speed} km/h",
                "Treno {train}: superate il segnale disposto a via impedita, con marcia a vista "
                "sull'itinerario non superando la velocità di {speed} km/h",
            ),
        ),
        source="art. 11",
    )


def _while_locked(lever: RouteLever, notice: Text) -> Does:
    def does(state: AceState, _: object) -> Done[Frame] | Refusal:
        if lever.locked(state):
            return Done(state, (notice,))
        return Refusal(
            lever.text("Lever {n} needs no release", "La leva {n} è già libera"),
            (Text("a route that it has locked", "un itinerario da essa bloccato"),),
        )

    return does


def _order(lever: RouteLever) -> Action[Frame]:
    notice = lever.text(
        "Station master: “Put lever {n} back.”", "Capo Stazione: «Rimetti normale la leva {n}»."
    )
    if lever is layout.HOME:
        notice = Text(
            "Station master: “Put lever 4 back. The train is to take the other track.”",
            "Capo Stazione: «Rimetti normale la leva 4. Il treno va sull'altro binario».",
        )
    return Action(
        name=order(lever),
        title=lever.text("Order lever {n} released", "Ordinare la liberazione della leva {n}"),
        post=MASTER,
        does=_while_locked(lever, notice),
        formula=Formula(
            Book.CABIN_ORDERS,
            lever.text(
                "Release lever no. {n} artificially", "Liberate artificialmente leva N. {n}"
            ),
        ),
        to=CABIN,
        source="art. 10" if lever is CONSENT else "art. 8",
    )


def _consent_release() -> Iterator[Action[Frame]]:
    asked = Text(
        "Cabin: “Lever 6 has not been released. May I use its key?”",
        "Cabina: «La leva 6 non si è liberata. Posso azionare il tasto?»",
    )
    allowed = Text("Station master: “Release lever 6.”", "Capo Stazione: «Libera la leva 6».")
    yield Action(
        name=ASK_RELEASE,
        title=Text("Ask for authority to release lever 6", "Chiedere di liberare la leva 6"),
        post=CABIN,
        does=_while_locked(CONSENT, asked),
        source="art. 10",
    )
    yield Action(
        name=ALLOW_RELEASE,
        title=Text("Authorise lever 6's release", "Autorizzare la liberazione della leva 6"),
        post=MASTER,
        does=_while_locked(CONSENT, allowed),
        formula=Formula(
            Book.CABIN_ORDERS,
            Text(
                "You may release consent lever no. 6 artificially",
                "Siete autorizzato a liberare artificialmente leva consenso N. 6",
            ),
        ),
        to=CABIN,
        source="art. 10",
    )
