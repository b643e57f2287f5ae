"""What befalls the points on the ground: a run-through (art. 4), and hand operation (art. 5)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from logic.ace.equipment.layout import CABIN, AceState, Frame, levers_over, normal, sealed_key
from logic.ace.equipment.point_levers import detected, feed, lever, side, under_train
from logic.apparatus.fittings import Lamp
from logic.apparatus.points import ENDS, LIE, PointMachine
from logic.core.declarations import Action, Done, Fault, Relay
from logic.core.interlock import Condition, Interlock, Refusal
from logic.core.items import Control, Form, on_when
from logic.language.options import Option
from logic.language.text import Text
from logic.station import yard
from logic.station.plan import OTHER_LIE, Points

HAND = {
    "closed": Text("cover closed", "coperchietto chiuso"),
    "open": Text("cover open", "coperchietto aperto"),
    "engaged": Text("hand lever in", "leva innestata"),
}
JAMMED_AT = Fraction(2, 3)  # of the stroke


def hand(points: Points) -> str:
    return f"{points.name}.hand"


def obstructed(state: AceState, points: Points, *lies: str) -> bool:
    return any(ENDS[lie] not in state.memory.machines[points.name].reach for lie in lies)


def trail(state: AceState, points: Points, towards: str) -> AceState:
    return state.remember(trailed=state.memory.trailed.set(points.name, towards))


def declare(points: Points) -> Iterator[object]:
    yield from _hand_operation(points)
    yield from _run_through(points)


def _hand_operation(points: Points) -> Iterator[object]:
    name = points.name

    def trip(state: AceState) -> AceState:
        if not state.at(hand(points), "engaged"):
            return state
        state = state.remember(tripped=state.memory.tripped | {name})
        return yard.with_machine(state, points, PointMachine.stopped)

    def close(state: AceState) -> AceState:
        if state.at(f"{name}.breaker", "rest") or name not in state.memory.tripped:
            return state
        return feed(state.remember(tripped=state.memory.tripped - {name}), points)

    def dangers(before: AceState, after: AceState) -> Iterator[Text]:
        if before.memory.tripped != after.memory.tripped:
            if after.at(hand(points), "engaged"):
                yield points.text(
                    "Points {n} are live with the hand lever in: the motor could have swung it "
                    "against whoever stood there.",
                    "Il deviatoio {n} è alimentato con la leva a mano innestata: il motore "
                    "poteva trascinarla contro chi si trovava sul posto.",
                )
            if yard.moving(after, points):
                yield from under_train(after, points)

    def work(state: AceState, options: Mapping[str, str]) -> Done[Frame] | Refusal:
        if not state.at(hand(points), "engaged"):
            what = points.text(
                "Points {n} cannot be moved by hand", "Il deviatoio {n} non si muove a mano"
            )
            return Refusal(what, (Text("the hand lever in", "leva a mano innestata"),))
        after = yard.force_blades(state, points, options["to"])
        after = after.remember(jammed=after.memory.jammed - {name})
        lie = yard.lie(after, points)
        notice = Text(
            "Points {n}, worked by hand, lie {lie}.",
            "Deviatoio {n} manovrato a mano: posizione {lie}.",
        ).fill(n=points.number, lie=LIE[lie])
        moved = lie != yard.lie(state, points)
        return Done(after, (notice,), under_train(after, points) if moved else ())

    def wanted(state: AceState) -> dict[str, str]:
        """The lie that the lever commands, or the other lie if the blades are there already."""
        lie = side(state, points)
        return {"to": OTHER_LIE[lie] if yard.lie(state, points) == lie else lie}

    yield Control(
        name=hand(points),
        title=points.text(
            "Hand gear of points {n}", "Dispositivo di manovra a mano del deviatoio {n}"
        ),
        legend=f"Manovra a mano {points.number}",
        form=Form.HANDLE,
        post=CABIN,
        values=HAND,
        effect=trip,
        source="art. 5",
    )
    breaker = sealed_key(
        f"{name}.breaker",
        f"Interruttore {points.number}",
        points.text("Breaker of points {n}", "Interruttore a scatto del deviatoio {n}"),
        "art. 5",
        close,
    )
    yield replace(breaker, dangers=dangers)
    yield Lamp[Frame](
        name=f"{name}.tripped",
        title=points.text("Trip lamp of breaker {n}", "Spia di scatto dell'interruttore {n}"),
        legend=f"Scattato {points.number}",
        post=CABIN,
        colours={"on": "red"},
        shows=on_when(lambda state: name in state.memory.tripped),
    )
    yield Action(
        name=f"{name}.work-by-hand",
        title=points.text("Move points {n} by hand", "Manovrare a mano il deviatoio {n}"),
        post=CABIN,
        options=(Option("to", Text("to which lie", "in quale posizione"), choices=tuple(ENDS)),),
        does=work,
        truth=wanted,
        source="art. 5",
    )


def _run_through(points: Points) -> Iterator[object]:
    """The instructor's run-through waits until a shunt could have made it."""
    name = points.name
    clean, jamming = f"{name}.run-through", f"{name}.run-through-jam"

    def happen(state: AceState) -> AceState:
        towards = OTHER_LIE[side(state, points)]
        if state.failed(jamming):
            stride = JAMMED_AT if towards == "reverse" else -JAMMED_AT
            state = yard.with_machine(state, points, lambda machine: machine.pushed(stride))
            state = state.remember(jammed=state.memory.jammed | {name})
        else:
            state = yard.force_blades(state, points, towards)
        return trail(state.cured(clean, jamming), points, towards)

    def idle(state: AceState) -> bool:
        return (
            state.at(lever(points), *ENDS)
            and detected(state, points)
            and not yard.standing_on(state, points.track)
        )

    title = points.text("Points {n} are run through", "Tallonamento del deviatoio {n}")
    yield Fault(
        name=clean,
        title=title,
        symptom=Text(
            "Once no route is set over them, the blades are forced across and detection is lost.",
            "Appena nessun itinerario lo impegna, gli aghi sono forzati e manca il controllo.",
        ),
    )
    yield Fault(
        name=jamming,
        title=points.text(
            "Points {n} are run through, and jam", "Tallonamento del deviatoio {n}, con incaglio"
        ),
        symptom=Text(
            "As a run-through, but the blades stop part-way, and only the hand lever shifts them.",
            "Come il tallonamento, ma gli aghi restano a mezza corsa e si muovono solo a mano.",
        ),
    )
    yield Relay(
        Interlock(
            f"{name}.trailing",
            title,
            Condition(
                "called",
                Text("the instructor's fault", "il guasto dell'istruttore"),
                lambda state: state.failed(clean) or state.failed(jamming),
            ),
            Condition("idle", Text("the points at rest", "deviatoio a riposo"), idle),
            *map(normal, levers_over(points.track)),
        ),
        happen,
        shown=False,
    )
