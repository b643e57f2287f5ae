"""A key-release unit on one set of points. It holds the key without which they cannot be cranked.

While the key is out, the motor has no power and the points give no detection.
"""

from __future__ import annotations

from collections.abc import Iterator

from logic.apparatus.fittings import Lamp, SealedKey
from logic.apparatus.points import PointMachine
from logic.core.declarations import Fault
from logic.core.events import Move
from logic.core.interlock import Condition, Interlock
from logic.core.items import Control, Form, on_when
from logic.core.state import State
from logic.language.text import Text
from logic.procedure.staff import Cue, let_go, work_sealed
from logic.station import yard
from logic.station.plan import Points
from logic.station.yard import Y, Yard

RELEASE_MS = 5000  # time to let the sprung key go and take the points' key


def key_out(state: State[Y], points: Points) -> bool:
    """Points that have no unit have no key to take."""
    return state.positions.get(f"{points.name}.key") == "hand"


def key_held(state: State[Y], points: Points) -> bool:
    """A unit keeps these points from being worked by hand."""
    return state.positions.get(f"{points.name}.key") == "unit"


def key_in(points: Points) -> Condition[Y]:
    text = points.text("the key of points {n} in its unit", "chiave del deviatoio {n} nell'unità")
    return Condition(f"{points.name}-key-in", text, lambda state: not key_out(state, points))


def declare(points: Points, post: str) -> Iterator[object]:
    name, text = points.name, points.text

    def turned(state: State[Yard]) -> State[Yard]:
        return state.start(f"{name}.release", RELEASE_MS)

    yield Control(
        name=f"{name}.consent",
        title=text("Consent for the key of points {n}", "Consenso per la chiave del deviatoio {n}"),
        legend=f"Consenso {points.number}",
        form=Form.LEVER,
        post=post,
        values={"off": Text("off", "revocato"), "on": Text("on", "concesso")},
    )
    yield Lamp[Yard](
        name=f"{name}.white",
        title=text("White lamp of unit {n}", "Lampada bianca dell'unità {n}"),
        legend=f"Liberazione chiave {points.number}",
        post=post,
        colours={"on": "white"},
        shows=on_when(lambda state: consent_arrives(state, points)),
    )
    yield SealedKey(
        name=f"{name}.release",
        title=text("Release key of unit {n}", "Tasto di liberazione dell'unità {n}"),
        legend=f"Tasto unità {points.number}",
        post=post,
        effect=turned,
    )
    freed = Condition[Yard](
        "freed",
        Text(
            "the consent (white lamp), or the release key",
            "il consenso (lampada bianca), o il tasto di liberazione",
        ),
        lambda state: _freed(state, points),
    )
    title = text("Taking the key of points {n}", "Estrazione della chiave del deviatoio {n}")
    yield Control(
        name=f"{name}.key",
        title=text("Key of points {n}", "Chiave del deviatoio {n}"),
        legend=f"Chiave {points.number}",
        form=Form.SENSOR,
        post=post,
        values={"unit": Text("in the unit", "nell'unità"), "hand": Text("in hand", "in mano")},
        locks={("unit", "hand"): Interlock(f"{name}.key.take", title, freed)},
        effect=lambda state: yard.with_machine(state, points, PointMachine.stopped),
    )
    yield Fault(
        name=f"{name}.consent",
        title=text("Consent does not reach unit {n}", "Consenso inefficace all'unità {n}"),
        symptom=Text(
            "The white lamp stays dark, and the key stays locked.",
            "La lampada bianca resta spenta e la chiave resta bloccata.",
        ),
    )


def taking(state: State[Y], points: Points) -> Cue:
    """The next thing to do to get the key."""
    name, text = points.name, points.text
    if _freed(state, points):
        why = text("Take the key of points {n}.", "Estrai la chiave del deviatoio {n}.")
        return Cue(Move(f"{name}.key", "hand"), why)
    if state.at(f"{name}.consent", "off"):
        why = text(
            "Points {n} must be worked by hand: give the consent for their key.",
            "Il deviatoio {n} va manovrato a mano: concedi il consenso per la sua chiave.",
        )
        return Cue(Move(f"{name}.consent", "on"), why)
    why = Text(
        "The white lamp stays dark: free the key with the release key.",
        "La lampada bianca resta spenta: libera la chiave col tasto di liberazione.",
    )
    return work_sealed(state, f"{name}.release", "turned", why)


def returning(state: State[Y], points: Points, *, needed: bool) -> Iterator[Cue]:
    """What puts the unit back to rest, once the key is no longer `needed`."""
    name, text = points.name, points.text
    yield from let_go(state, f"{name}.release")
    if not needed and key_out(state, points):
        why = text("Put the key of points {n} back.", "Riponi la chiave del deviatoio {n}.")
        yield Cue(Move(f"{name}.key", "unit"), why)
    if not needed and state.at(f"{name}.consent", "on"):
        yield Cue(
            Move(f"{name}.consent", "off"), Text("Withdraw the consent.", "Revoca il consenso.")
        )


def consent_arrives(state: State[Y], points: Points) -> bool:
    if state.circuits is not None:
        return f"{points.name}.consent.relay" in state.circuits.on
    return state.at(f"{points.name}.consent", "on") and not state.failed(f"{points.name}.consent")


def _freed(state: State[Y], points: Points) -> bool:
    release = f"{points.name}.release"
    return consent_arrives(state, points) or state.at(release, "turned") or state.running(release)
