"""The points: their motor, crank, indicator and blue signal (art. 2 to 4)."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from logic.apparatus.fittings import Lamp
from logic.apparatus.points import LIE, PointMachine
from logic.core.circuitry import WiredInterlock
from logic.core.declarations import Fault, Gauge, Motor
from logic.core.interlock import Condition, Interlock
from logic.core.items import Control, Crank, Form, Indication, on_when
from logic.key_release.equipment.layout import Layout, Site, SiteState, set_for_route, with_machines
from logic.language.text import Text

OBSTRUCTION_TURNS = 2
KEY_IN_UNIT: Condition[Site] = Condition(
    "key-in-unit",
    Text("the key in the unit", "la chiave nell'unità"),
    lambda s: s.at("key", "unit"),
)
BLUE: Interlock[Site] = WiredInterlock(
    "signal.blue",
    "blue",
    Text("The blue signal", "Il segnale a luce blu"),
    Condition(
        "set-for-route",
        Text("the blades at the route's end", "gli aghi disposti per l'itinerario"),
        set_for_route,
    ),
    KEY_IN_UNIT,
    Condition(
        "detection-working",
        Text("the detection in working order", "il controllo efficiente"),
        lambda s: not s.failed("detection"),
    ),
)


def declare(layout: Layout) -> Iterator[object]:
    yield from _route(layout)
    yield _crank(layout)
    yield from _indicator(layout, 0)
    if layout.crossover:
        yield from _indicator(layout, 1)
        yield _choice_of_machine()
    if layout.motor:
        yield from _blue_signal()
    gap = Fraction(OBSTRUCTION_TURNS, layout.turns)
    yield Fault[Site](
        name="obstruction",
        title=Text("Obstruction in the blades", "Corpo estraneo tra ago e contrago"),
        symptom=Text(
            "The blades stop two turns short of the far end.",
            "Gli aghi si fermano a due giri dal fine corsa opposto.",
        ),
        falls=lambda s: with_machines(s, lambda machine: machine.obstructed(gap), only=0),
        mended=lambda s: with_machines(s, PointMachine.cleared),
    )


def _route(layout: Layout) -> Iterator[object]:
    powered: Interlock[Site] = Interlock(
        "motor",
        Text("The motor starts on a new route", "Il motore parte a un nuovo comando"),
        KEY_IN_UNIT,
        Condition(
            "motor-working",
            Text("the motor in working order", "il motore efficiente"),
            lambda s: not s.failed("motor"),
        ),
    )

    def commanded(state: SiteState) -> SiteState:
        if layout.motor and powered.met(state):
            return with_machines(state, lambda machine: machine.started(state.positions["route"]))
        return state

    def due(state: SiteState) -> int | None:
        return min(filter(None, (m.due() for m in state.memory.machines)), default=None)

    yield Control(
        name="route",
        title=Text("Route", "Itinerario"),
        legend="Itinerario",
        form=Form.LEVER,
        post="regulator",
        values={"normal": Text("normal", "normale"), "reverse": Text("reverse", "rovescio")},
        effect=commanded,
    )
    if layout.motor:
        yield powered
        yield Motor(due, lambda s, ms: with_machines(s, lambda machine: machine.run(ms)))
        yield Fault[Site](
            name="motor",
            title=Text("Point motor failed", "Guasto al motore del deviatoio"),
            symptom=Text(
                "The motor stops, and does not start: the points must be thrown by hand.",
                "Il motore si ferma e non riparte: il deviatoio va manovrato a mano.",
            ),
            falls=lambda s: with_machines(s, PointMachine.stopped),
        )


def _crank(layout: Layout) -> Crank[Site]:
    # Art. 4: clockwise draws the blades near, anticlockwise sends them away.
    stroke_per_turn = Fraction(-1 if layout.near == "normal" else 1, layout.turns)

    def cranked(state: SiteState, turns: Fraction) -> SiteState:
        stroke = turns * stroke_per_turn
        return with_machines(state, lambda m: m.pushed(stroke), only=layout.at_hand(state))

    return Crank(
        name="crank",
        title=Text("The crank", "La manovella"),
        legend="Manovella",
        form=Form.CRANK,
        post="crew",
        lock=Interlock(
            "crank",
            Text("Turning the crank", "Rotazione della manovella"),
            Condition(
                "key-turned",
                Text("the key turned in the machine", "la chiave ruotata nella cassa di manovra"),
                lambda s: s.at("key", "turned"),
            ),
        ),
        effect=cranked,
        source="art. 4",
    )


def _indicator(layout: Layout, index: int) -> Iterator[object]:
    suffix, number = ("-2", " 2") if index else ("", "")
    if layout.motor:
        name, title = "indicator", Text("Point indicator{n}", "Indicatore da deviatoio{n}")
    else:
        name, title = "blades", Text("Lie of the blades", "Posizione degli aghi")
    title = title.fill(n=number)
    yield Indication[Site](
        name=name + suffix,
        title=title,
        legend=("Indicatore" if layout.motor else "Aghi") + number,
        form=Form.INDICATOR,
        post="crew",
        values=LIE,
        colours={"normal": "yellow", "between": "red", "reverse": "yellow"},
        shows=lambda s: s.memory.machines[index].lie,
        source="art. 2" if layout.motor else "art. 3",
    )
    yield Gauge[Site](
        f"turns{suffix}",
        Text("Blades{n}: turns from normal", "Aghi{n}: giri dalla posizione normale").fill(
            n=number
        ),
        lambda s: float(s.memory.machines[index].blades * layout.turns),
        in_sight=True,
        blades=f"blades{suffix}",
        at_reverse=layout.turns,
    )


def _choice_of_machine() -> Control[Site]:
    """Art. 4: a crossover's two machines share one key, so they are cranked one at a time."""
    walking: Interlock[Site] = Interlock(
        "machine.change",
        Text("Going to the other machine", "Passaggio all'altra cassa di manovra"),
        Condition(
            "key-withdrawn",
            Text("the key out of this machine", "la chiave estratta da questa cassa"),
            lambda s: s.at("key", "unit", "hand"),
        ),
    )
    return Control(
        name="machine",
        title=Text("Machine in use", "Cassa di manovra in uso"),
        legend="Cassa",
        form=Form.LEVER,
        post="crew",
        values={"first": Text("first", "prima"), "second": Text("second", "seconda")},
        locks={("first", "second"): walking, ("second", "first"): walking},
        source="art. 4",
    )


def _blue_signal() -> Iterator[object]:
    yield BLUE
    yield Lamp(
        name="blue",
        title=Text("Blue point signal", "Segnale da deviatoio a luce blu"),
        legend="Luce blu",
        post="crew",
        colours={"on": "blue"},
        shows=on_when(BLUE.met),
        needs=BLUE,
        source="art. 3",
    )
    yield Fault(
        name="detection",
        title=Text("Detection failed", "Mancanza del controllo"),
        symptom=Text(
            "The blue signal stays dark. The indicator is mechanical, and still works.",
            "Il segnale a luce blu resta spento. L'indicatore è meccanico e funziona ancora.",
        ),
    )
