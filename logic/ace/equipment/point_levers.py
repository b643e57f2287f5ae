"""A point lever's six stops, its two electric locks, and the keys that free them (art. 2, 3)."""

from __future__ import annotations

from collections.abc import Iterator

from logic.ace.equipment import layout
from logic.ace.equipment.layout import (
    CABIN,
    PLAN,
    AceState,
    ElectricLock,
    Frame,
    or_key,
    sealed_key,
)
from logic.apparatus.fittings import Bell
from logic.apparatus.points import LIE
from logic.core.declarations import Fault, Relay
from logic.core.interlock import Condition, Interlock
from logic.core.items import Control, Form, Indication, on_when
from logic.language.text import Text
from logic.station import failures, yard
from logic.station.plan import Points

STOPS = {
    "normal": Text("normal", "normale"),
    "check-n": Text("circuit check N", "controllo circuiti N"),
    "wait-n": Text("awaiting detection N", "attesa controllo N"),
    "wait-r": Text("awaiting detection R", "attesa controllo R"),
    "check-r": Text("circuit check R", "controllo circuiti R"),
    "reverse": Text("reverse", "rovescia"),
}
CHECK = {"normal": "check-n", "reverse": "check-r"}
WAIT = {"normal": "wait-n", "reverse": "wait-r"}
_THROUGH_TB = frozenset({"supply", "fuse", "link", "tb-1", "track"})  # in the lever's lock circuit


def lever(points: Points) -> str:
    return f"{points.name}.lever"


def side(state: AceState, points: Points) -> str:
    """The half of its stroke that the lever is in, which is the lie that it commands."""
    return "normal" if state.at(lever(points), "normal", "check-n", "wait-n") else "reverse"


def detected(state: AceState, points: Points) -> bool:
    return yard.detected(state, points) and points.name not in state.memory.tripped


def lost(state: AceState, points: Points) -> bool:
    """The points have no detection, and not merely because their motor is still running."""
    return not detected(state, points) and not yard.moving(state, points)


def track_key_fails(state: AceState, points: Points) -> bool:
    """Tb cannot free the lever, since it has failed or so has a part in series with it."""
    parts = (part.rpartition(".")[2] for part in failures.parts_of(state, f"{points.name}.locks"))
    return state.failed(f"{points.name}.tb") or not _THROUGH_TB.isdisjoint(parts)


def ringing(state: AceState) -> bool:
    return any(lost(state, p) and p.name not in state.memory.silenced for p in PLAN.points)


def over_the_blades(state: AceState, points: Points) -> list[yard.Train]:
    """A shunt is taken to stand on the track circuit but clear of the blades."""
    return [train for train in yard.standing_on(state, points.track) if train.kind != "shunt"]


def under_train(state: AceState, points: Points) -> tuple[Text, ...]:
    split = Text(
        "Points {p} have moved under {n}: its axles would have taken two roads and derailed.",
        "Il deviatoio {p} è stato manovrato sotto {n}: gli assi avrebbero preso due binari "
        "diversi, con svio.",
    )
    return tuple(split.fill(p=points.number, n=t.number) for t in over_the_blades(state, points))


def feed(state: AceState, points: Points, *, live: bool = True) -> AceState:
    """Send the motor where the lever says."""
    dead = points.name in state.memory.tripped | state.memory.jammed
    return yard.throw(state, points, side(state, points), powered=live and not dead)


def declare(points: Points) -> Iterator[object]:
    name, n = points.name, points.number

    def key(kind: str, en: str, it: str, source: str) -> Control[Frame]:
        return sealed_key(f"{name}.{kind.lower()}", f"{kind} {n}", points.text(en, it), source)

    yield from yard.point_machine(points)
    yield _lever(points)
    yield key("Tb", "Tb of lever {n}", "Tasto di binario della leva {n}", "art. 3")
    yield key("Tc", "Tc of lever {n}", "Tasto di controllo della leva {n}", "art. 2, 4")
    yield key(
        "Tf", "End-of-stroke key of lever {n}", "Tasto di fine corsa della leva {n}", "art. 2"
    )
    yield Indication[Frame](
        name=f"{name}.detection",
        title=points.text(
            "Detection lamps of points {n}", "Lampade di controllo del deviatoio {n}"
        ),
        legend=f"Controllo {n}",
        form=Form.INDICATOR,
        post=CABIN,
        values={
            "off": Text("dark", "spente"),
            "normal": LIE["normal"],
            "reverse": LIE["reverse"],
        },
        colours={"normal": "white", "reverse": "white"},
        shows=lambda state: side(state, points) if detected(state, points) else "off",
        source="art. 2",
    )
    yield Fault(
        name=f"{name}.tb",
        title=points.text("Tb of lever {n} fails", "Guasto al Tb della leva {n}"),
        symptom=Text("Turning it does not free the lever.", "Azionandolo la leva non si libera."),
    )
    in_stroke = Condition[Frame](
        "in-stroke",
        Text("the lever thrown, and awaiting detection", "leva manovrata, in attesa di controllo"),
        lambda state: name in state.memory.strokes,
    )
    blades = Condition[Frame](
        "blades",
        Text("the blades proved where the lever says", "aghi in controllo, concordi con la leva"),
        lambda state: yard.detected(state, points),
    )
    title = points.text("Motor of points {n}", "Motore del deviatoio {n}")
    yield Relay(
        Interlock(f"{name}.feed", title, in_stroke),
        lambda state: feed(state, points, live=yard.motor_fed(state, points, side(state, points))),
    )
    title = points.text("Detection of points {n}", "Controllo del deviatoio {n}")
    proving = Interlock(f"{name}.proved", title, blades, breaker_closed(points))
    yield Relay(proving, lambda state: _proved(state, points))


def breaker_closed(points: Points) -> Condition[Frame]:
    return Condition(
        f"{points.name}-breaker",
        points.text("the breaker of points {n} closed", "interruttore del deviatoio {n} chiuso"),
        lambda state: points.name not in state.memory.tripped,
    )


def carried_through(points: Points) -> Condition[Frame]:
    """Throwing the points back brings their detection back, but does not free the lever."""
    return Condition(
        "onward",
        Text("the throw carried through, not taken back", "manovra completata, non annullata"),
        lambda s: s.memory.strokes.get(points.name, side(s, points)) == side(s, points),
    )


def _proved(state: AceState, points: Points) -> AceState:
    """Regained detection ends a run-through, and readies the bell for the next loss."""
    frame, name = state.memory, points.name
    if name not in frame.silenced and name not in frame.trailed:
        return state
    trailed = frame.trailed.delete(name) if name in frame.trailed else frame.trailed
    return state.remember(silenced=frame.silenced - {name}, trailed=trailed)


def _lever(points: Points) -> Control[Frame]:
    name, n = points.name, points.number

    def effect(state: AceState) -> AceState:
        strokes, lie = state.memory.strokes, side(state, points)
        if lie != state.memory.commanded[name]:
            return feed(state.remember(strokes=strokes.setdefault(name, lie)), points)
        if name in strokes and not state.at(lever(points), *WAIT.values()):
            return state.remember(strokes=strokes.delete(name))
        return state

    def dangers(before: AceState, after: AceState) -> tuple[Text, ...]:
        thrown = side(before, points) != side(after, points) and yard.moving(after, points)
        return under_train(after, points) if thrown else ()

    def title(en: str, it: str) -> Text:
        return Text(f"Lever {n}: {en}", f"Leva {n}: {it}")

    detection = Condition[Frame](
        "detection",
        points.text("detection of points {n}", "controllo del deviatoio {n}"),
        lambda state: detected(state, points),
    )
    proved = or_key(detection, f"{name}.tc", "Tc")
    leaves = ElectricLock(
        f"{name}.locks.end",
        f"{name}.leaves",
        title("leaving its end", "uscita dalla posizione estrema"),
        proved,
        bars=map(layout.normal, layout.levers_over(points.track)),
    )
    throws = ElectricLock(
        f"{name}.locks.track",
        f"{name}.throws",
        title("track lock", "bloccamento di binario"),
        or_key(yard.free(PLAN, points.track), f"{name}.tb", "Tb"),
    )
    finishes = ElectricLock(
        f"{name}.locks.finish",
        f"{name}.finishes",
        title("finishing its stroke", "fine corsa"),
        or_key(proved, f"{name}.tf", "Tf"),
        or_key(carried_through(points), f"{name}.tf", "Tf"),
    )
    locks = {}
    for lie in ("normal", "reverse"):
        locks[lie, CHECK[lie]] = leaves
        locks[CHECK[lie], WAIT[lie]] = throws
        locks[WAIT[lie], CHECK[lie]] = finishes
    return Control(
        name=lever(points),
        title=points.text("Lever {n} (points)", "Leva {n} (deviatoio)"),
        legend=f"{n} Deviatoio",
        form=Form.LEVER,
        post=CABIN,
        values=STOPS,
        locks=locks,
        effect=effect,
        dangers=dangers,
    )


def declare_bell() -> Iterator[object]:
    def silence(state: AceState) -> AceState:
        if state.at("tt", "rest"):
            return state
        alarms = {points.name for points in PLAN.points if lost(state, points)}
        return state.remember(silenced=state.memory.silenced | alarms)

    yield Bell(
        name="alarm",
        title=Text("Detection bell", "Soneria di mancato controllo"),
        legend="Soneria",
        post=CABIN,
        shows=on_when(ringing),
        source="art. 2",
    )
    yield sealed_key(
        "tt", "Tt", Text("Tt, the bell's key", "Tasto di tacitazione Tt"), "art. 2", silence
    )
