"""A drawing of each kind of circuit. No user's text goes in: schemdraw reads labels as markup."""

from __future__ import annotations

from functools import cache
from itertools import pairwise
from typing import Any

import schemdraw
from markupsafe import Markup
from schemdraw import elements

from logic.language.text import Language, Text, as_text
from wiring.sheet import electrics
from wiring.sheet.circuits import Circuit, ExpanderBus, Feed, Sense, SenseKind, ServoFeed
from wiring.sheet.electrics import Consumer, Rail, resistance

symbols: Any = elements  # only some of its classes are annotated

Point = tuple[float, float]
ROW = 1.7
LETTER = 0.25  # about the width of one
CONSUMERS = {
    Consumer.BULB: Text("lamp", "lampada"),
    Consumer.PIEZO: Text("piezo", "piezo"),
    Consumer.BELL: Text("bell", "suoneria"),
    Consumer.COIL: Text("coil", "bobina"),
}


@cache
def schematic(circuit: Circuit, language: Language) -> Markup:
    pen = Pen(language)
    match circuit:
        case Sense(SenseKind.SELECTOR):
            _selector(pen, circuit.rail)
        case Sense(SenseKind.CHAINED):
            _chained(pen, circuit)
        case Sense():
            _contacts(pen, circuit)
        case Feed("direct"):
            _direct(pen, circuit)
        case Feed():
            _driven(pen, circuit)
        case ExpanderBus():
            _expander(pen, circuit)
        case ServoFeed():
            _servos(pen)
    return Markup(pen.drawing.get_imagedata("svg").decode())


class Pen:
    """Draws between points, so that every joint is where the numbers say."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.drawing = schemdraw.Drawing(canvas="svg", show=False)
        self.drawing.config(inches_per_unit=0.27, fontsize=8, lw=1, font="sans-serif", margin=0.5)

    def add(self, symbol: Any) -> Any:
        return self.drawing.add(symbol)

    def words(self, at: Point, words: Text | str, align: Any = "center") -> None:
        label = as_text(words).say(self.language)
        self.add(
            symbols.Label().at(at).theta(0).label(label, ofst=(0, 0), halign=align, valign="center")
        )
        # schemdraw takes every label as centred when it sizes the drawing, and would clip these.
        reach = {"left": LETTER, "right": -LETTER}.get(align, 0) * len(label)
        self.add(symbols.Dot(radius=0).at((at[0] + reach, at[1])))

    def part(self, symbol: Any, start: Point, end: Point, label: Text | str = "") -> None:
        """A two-lead part; a diode conducts from `start` to `end`."""
        self.add(symbol.endpoints(start, end))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if label and abs(start[0] - end[0]) < 0.01:
            self.words((x + 0.45, y), label, "left")
        elif label:
            self.words((x, y + 0.6), label)

    def resistor(self, start: Point, end: Point, ohms: int | None = None) -> None:
        self.part(symbols.ResistorIEC(), start, end, resistance(ohms) if ohms else "R")

    def wire(self, *points: Point) -> None:
        for start, end in pairwise(points):
            self.add(symbols.Line().endpoints(start, end))

    def joint(self, at: Point) -> None:
        self.add(symbols.Dot(radius=0.08).at(at))

    def terminal(self, at: Point, name: Text | str = "pin") -> None:
        self.add(symbols.Dot(radius=0.12, open=True).at(at))
        self.words((at[0] - 0.3, at[1]), name, "right")

    def rail(self, at: Point, rail: Rail) -> None:
        x, y = at
        if rail is Rail.GROUND:
            self.add(symbols.Ground().at(at).theta(0))
            self.words((x, y - 1.1), rail.value)
        else:
            self.add(symbols.Vdd().at(at).theta(0))
            self.words((x, y + 0.85), rail.value)

    def box(self, corner: Point, opposite: Point) -> None:
        (left, top), (right, bottom) = corner, opposite
        self.wire(corner, (right, top), opposite, (left, bottom), corner)

    def common(self, x: float, rows: int, rail: Rail) -> None:
        """Join the right-hand ends of the rows, and take them to a rail."""
        bottom = -ROW * (rows - 1)
        end = (x, bottom if rail is Rail.GROUND else 0)
        if rows > 1:
            self.wire((x, 0), (x, bottom))
            self.joint(end)
        self.rail(end, rail)


def _contacts(pen: Pen, sense: Sense) -> None:
    names: list[Text | str] = ["NC" if sense.normally_closed else Text("NO", "NA")]
    if sense.shape is SenseKind.ENCODER:
        names = ["A", "B"]
    elif sense.shape is SenseKind.BUTTONS:
        names = [Text("clockwise", "orario"), Text("anticlockwise", "antiorario")]
    elif sense.shape is SenseKind.SEAL and not sense.normally_closed:
        names = [Text("seal", "piombo")]
    for row, name in enumerate(names):
        y = -ROW * row
        pen.terminal((0, y))
        pen.resistor((0, y), (3, y), electrics.GUARD_OHMS)
        if sense.shape is SenseKind.BUTTONS:
            pen.part(symbols.Button(), (3, y), (6.5, y))
        elif sense.shape is SenseKind.SEAL and not sense.normally_closed:
            pen.part(symbols.Breaker(), (3, y), (6.5, y))
        else:
            pen.part(symbols.Switch(nc=sense.normally_closed), (3, y), (6.5, y))
        pen.words((4.75, y + 0.85), name)
    pen.common(6.5, len(names), sense.rail)
    if sense.shape is SenseKind.ENCODER:
        pen.words((6.8, -ROW / 2), "C", "left")


def _chained(pen: Pen, sense: Sense) -> None:
    pushed_in, turned = Text("key in", "inserita"), Text("key turned", "ruotata")
    pen.terminal((0, 0))
    pen.resistor((0, 0), (3, 0), electrics.GUARD_OHMS)
    second = (3, -2.2) if sense.normally_closed else (6, 0)
    for (x, y), name, closed in (
        ((3, 0), pushed_in, sense.normally_closed),
        (second, turned, not sense.normally_closed),
    ):
        pen.part(symbols.Switch(nc=closed), (x, y), (x + 3, y))
        pen.words((x + 1.5, y + 0.85), name)
        pen.words((x + 0.8, y - 0.45), "NC" if closed else "NO")
        pen.words((x + 2.2, y - 0.45), "COM")
    if sense.normally_closed:
        pen.wire((3, 0), second)
        pen.wire((6, -2.2), (6, 0), (9, 0))
        pen.joint((3, 0))
        pen.joint((6, 0))
    pen.wire((9, 0), (9.6, 0))
    pen.rail((9.6, 0), sense.rail)


def _servos(pen: Pen) -> None:
    left, right = 1.2, 6.2
    pen.box((left, 0.9), (right, -2.9))
    pen.words((3.7, -0.9), "PCA9685")
    for y, line in ((0, "SDA"), (-1.8, "SCL")):
        pen.terminal((0, y), line)
        pen.wire((0, y), (left, y))
    for x, name, rail in ((2.2, "VCC", Rail.PI_3V3), (5.2, "V+", Rail.OWN_5V)):
        pen.words((x, 0.5), name)
        pen.rail((x, 0.9), rail)
    pen.words((3.7, -2.5), "GND")
    pen.rail((3.7, -2.9), Rail.GROUND)
    for y, name in ((-0.4, "PWM"), (-1.2, "V+"), (-2, "GND")):
        pen.wire((right, y), (8.2, y))
        pen.words((7.2, y + 0.3), name)
    pen.box((8.2, 0.1), (10.2, -2.4))
    pen.words((9.2, -1.2), "servo")


def _selector(pen: Pen, rail: Rail) -> None:
    for row, name in enumerate(("1", "2", "n")):
        y = -1.4 * row
        pen.terminal((0, y))
        pen.resistor((0, y), (3.6, y), electrics.GUARD_OHMS)
        pen.add(symbols.Dot(radius=0.12, open=True).at((3.6, y)))
        pen.words((3.5, y + 0.45), name)
    pen.add(symbols.Arrow().endpoints((5.3, -1.4), (3.72, -0.08)))
    pen.joint((5.3, -1.4))
    pen.words((5.3, -1.9), Text("common", "comune"))
    pen.wire((5.3, -1.4), (6.9, -1.4))
    pen.rail((6.9, -1.4), rail)


def _direct(pen: Pen, feed: Feed) -> None:
    rows = 2 if feed.several else 1
    for row in range(rows):
        y = -ROW * row
        pen.terminal((0, y))
        plus, minus = ((6.5, y), (3, y)) if feed.active_low else ((3, y), (6.5, y))
        if feed.consumer is Consumer.PIEZO:
            pen.resistor((0, y), (3, y), electrics.PIEZO_OHMS)
            pen.part(symbols.Crystal(), plus, minus)
            pen.words((4.75, y + 0.8), CONSUMERS[feed.consumer])
        else:
            pen.resistor((0, y), (3, y))
            pen.part(symbols.LED(), plus, minus)
        for sign, (x, _) in (("+", plus), ("−", minus)):
            pen.words((4.75 + (x - 4.75) * 0.55, y - 0.35), sign)
    pen.common(6.5, rows, Rail.PI_3V3 if feed.active_low else Rail.GROUND)


def _driven(pen: Pen, feed: Feed) -> None:
    pen.terminal((0, 0))
    x, y = _inverter(pen) if feed.active_low else (0, 0)
    x += 0.8
    pen.wire((x - 0.8, y), (x, y))
    pen.joint((x, y))
    pen.resistor((x, y), (x, y - 2), electrics.PULL_DOWN_OHMS)
    pen.rail((x, y - 2), Rail.GROUND)
    output = _mosfet(pen, x, y) if feed.driver == "mosfet" else _darlington(pen, x, y)
    _consumer(pen, output, feed)


def _inverter(pen: Pen) -> Point:
    pen.resistor((0, 0), (2, 0), electrics.BASE_OHMS)
    pen.joint((2, 0))
    pen.resistor((2, 0), (2, 2.2), electrics.BASE_HOLD_OHMS)
    pen.wire((2, 0), (3.3, 0))
    transistor = pen.add(symbols.BjtPnp().theta(0).at((3.3, 0)).anchor("base"))
    x = transistor.emitter[0]
    pen.wire(transistor.emitter, (x, 2.2), (2, 2.2))
    pen.joint((x, 2.2))
    pen.rail((x, 2.2), Rail.PI_3V3)
    pen.wire(transistor.collector, (x, -1.3))
    for at, name in (((x + 0.3, 0.7), "E"), ((3.1, -0.35), "B"), ((x + 0.3, -0.7), "C")):
        pen.words(at, name)
    pen.words((x + 0.2, 0), "BC557", "left")
    return x, -1.3


def _darlington(pen: Pen, x: float, y: float) -> Point:
    left, right = x + 2, x + 4.8
    pen.wire((x, y), (left, y))
    pen.box((left, y + 0.6), (right, y - 1.4))
    pen.words((left + 0.15, y), "IN", "left")
    pen.words((right - 0.25, y), "OUT", "right")
    pen.words((left + 1.4, y + 0.95), "ULN2803")
    pen.words((left + 1.4, y - 1.05), "GND (9)")
    pen.wire((left + 1.4, y - 1.4), (left + 1.4, y - 2))
    pen.rail((left + 1.4, y - 2), Rail.GROUND)
    pen.wire((right, y), (right + 1, y), (right + 1, y + 0.5))
    return right + 1, y + 0.5


def _mosfet(pen: Pen, x: float, y: float) -> Point:
    pen.resistor((x, y), (x + 2.6, y), electrics.GATE_OHMS)
    fet = pen.add(symbols.NFet(bulk=True).theta(0).reverse().at((x + 2.6, y)).anchor("gate"))
    leg = fet.drain[0]
    pen.wire(fet.source, (leg, y - 2))
    pen.rail((leg, y - 2), Rail.GROUND)
    for at, name in (((x + 2.7, y - 0.4), "G"), ((leg + 0.3, y + 0.6), "D")):
        pen.words(at, name)
    pen.words((leg + 0.3, y - 0.7), "S")
    pen.words((leg + 0.3, y), "MOSFET", "left")
    pen.wire(fet.drain, (leg, y + 1.2))
    return leg, y + 1.2


def _consumer(pen: Pen, output: Point, feed: Feed) -> None:
    """From the rail down to the driver's output."""
    x, y = output
    top = (x, y + (3.4 if feed.consumer is Consumer.LED else 2.4))
    pen.rail(top, feed.rail)
    if feed.consumer is Consumer.LED:
        pen.resistor(top, (x, y + 1.6))
        pen.part(symbols.LED(), (x, y + 1.6), output)
        pen.words((x - 0.45, y + 1.35), "+")
        pen.words((x - 0.45, y + 0.25), "−")
        return
    symbol = symbols.Inductor2(loops=3) if feed.consumer.kicks_back else symbols.Lamp2()
    pen.part(symbol, top, output)
    pen.words((x - 0.8, y + 1.3), CONSUMERS[feed.consumer], "right")
    if feed.consumer.kicks_back:
        pen.part(symbols.Diode(), (x + 1.3, y), (x + 1.3, top[1]), Text("diode", "diodo"))
        pen.words((x + 1.6, y + 1.85), Text("band", "anello"), "left")
        for end in (top, output):
            pen.wire(end, (x + 1.3, end[1]))
            pen.joint(end)


def _expander(pen: Pen, bus: ExpanderBus) -> None:
    left, right = 3.4, 8.4
    pen.box((left, 0.9), (right, -3.4))
    pen.words((6.1, -1.25), "MCP23017")
    legs = ((0, "SDA (13)", "GPIO2", 0.4), (-0.7, "SCL (12)", "GPIO3", 2.6))
    for y, leg, pin, x in legs:
        pen.terminal((0, y), pin if bus.on_header else leg[:3])
        pen.wire((0, y), (left, y))
        pen.words((left + 0.15, y), leg, "left")
        if not bus.on_header:
            pen.wire((x, y), (x, 0.6))
            pen.resistor((x, 0.6), (x, 2.4), electrics.I2C_OHMS)
            pen.joint((x, y))
    if not bus.on_header:
        pen.wire((0.4, 2.4), (6.1, 2.4))
        pen.joint((2.6, 2.4))
    for y, leg in ((-1.8, "A0 (15)"), (-2.4, "A1 (16)"), (-3, "A2 (17)")):
        pen.terminal((2.6, y), Text("GND or +3.3 V", "GND o +3,3 V"))
        pen.wire((2.6, y), (left, y))
        pen.words((left + 0.15, y), leg, "left")
    pen.words((6.1, 0.5), "VDD (9)")
    pen.words((right - 0.25, -0.35), "RESET (18)", "right")
    pen.words((7.2, -3.05), "VSS (10)")
    pen.wire((6.1, 0.9), (6.1, 2.4), (9.8, 2.4))
    pen.wire((right, -0.35), (8.9, -0.35), (8.9, 2.4))
    pen.part(symbols.Capacitor(), (9.8, 2.4), (9.8, -3.9), "100 nF")
    pen.wire((7.2, -3.4), (7.2, -3.9), (9.8, -3.9))
    for point in ((6.1, 2.4), (8.9, 2.4), (7.2, -3.9)):
        pen.joint(point)
    pen.rail((6.1, 2.4), Rail.PI_3V3)
    pen.rail((7.2, -3.9), Rail.GROUND)
