"""Wire by wire. A run is one chain of things, each soldered to the next."""

from __future__ import annotations

from collections.abc import Iterator

from logic.core.items import Form
from logic.language.text import Text, as_text
from wiring.model import Contact, Expander, Rig, Servo, Wire
from wiring.pins import Pin
from wiring.sheet import electrics
from wiring.sheet.circuits import Sense, SenseKind, sense_of
from wiring.sheet.electrics import Consumer, LoadDrive, Rail, ServoBoard, figure, resistance
from wiring.sheet.fittings import consumer_name, role_of
from wiring.sheet.sensors import Throw, throws

Run = list[Text]  # a hop with a semicolon is entered at its first terminal, and left at its second

GROUND = Rail.GROUND.value
TAPS = {Rail.GROUND: 6, Rail.PI_3V3: 1, Rail.PI_5V: 2}  # the header pin that feeds each rail
SDA, SCL = Pin(2), Pin(3)
_SWITCH = Text("contact {state} while the switch is on", "contatto {state} a interruttore inserito")
BUTTON_CONTACTS = {
    "button": Text("contact {state} while it is pushed", "contatto {state} mentre è premuto"),
    "switch": _SWITCH,
    "hidden": _SWITCH,
    "reed": Text("reed switch, {state} by the magnet", "contatto reed, {state} dal magnete"),
}


def _run(*hops: object) -> Run:
    return [as_text(hop) for hop in hops]


def _header(number: int) -> Text:
    return Text("header pin {n}", "pin {n} del connettore").fill(n=number)


def _leg(chip: Text | str, number: int, name: str) -> Text:
    leg = Text("{chip} leg {n} ({name})", "{chip} piedino {n} ({name})")
    return leg.fill(chip=chip, n=number, name=name)


def _quoted(expander: str) -> Text:
    """Or `left` would have a left leg."""
    return Text("“{name}”", "«{name}»").fill(name=expander)


def expander_leg(pin: Pin) -> int:
    """On the 28-leg package, port B is on legs 1 to 8 and port A on 21 to 28."""
    return pin.line + 21 if pin.line < 8 else pin.line - 7


def place_of(pin: Pin) -> Text:
    if pin.expander:
        return _leg(_quoted(pin.expander), expander_leg(pin), f"GP{str(pin)[-2:]}")
    return _header(pin.board)


def straps(expander: Expander) -> list[Rail]:
    """Where A0, A1 and A2 go."""
    return [Rail.PI_3V3 if expander.address >> bit & 1 else Rail.GROUND for bit in range(3)]


def rails_used(rig: Rig, drives: list[LoadDrive]) -> list[Rail]:
    used = {Rail.GROUND} if rig.wires or rig.uses_i2c else set()
    used |= {Rail.OWN_5V} if rig.servos else set()
    used |= {drive.rail for drive in drives if drive.load.driver != "direct"}
    if (
        rig.uses_i2c
        or any(drive.load.active == "low" for drive in drives)
        or any(contact.pull == "down" for contact in rig.inputs.values())
    ):
        used.add(Rail.PI_3V3)
    return [rail for rail in Rail if rail in used]


def supply_runs(rig: Rig, drives: list[LoadDrive]) -> Iterator[tuple[Text, list[Run]]]:
    """What comes before any item: the rails, and the chips' own legs."""
    for rail in rails_used(rig, drives):
        strip = Text("the {rail} strip", "la barra {rail}").fill(rail=rail.value)
        if rail in TAPS:
            yield rail.value, [_run(_header(TAPS[rail]), strip)]
            continue
        amps = figure(electrics.supply_amps(electrics.supply_ma(rig, drives, rail)))
        supply = Text("{v} V supply {sign}", "alimentatore {v} V {sign}")
        fuse = Text("{amps} A fuse", "fusibile da {amps} A").fill(amps=amps)
        plus, minus = (supply.fill(v=rail.volts, sign=sign) for sign in ("(+)", "(−)"))
        yield rail.value, [_run(plus, fuse, strip), _run(minus, GROUND)]
    for chip in electrics.chips(drives):
        yield as_text(f"U{chip} · ULN2803"), [_run(_leg(f"U{chip}", 9, "GND"), GROUND)]
    buses: set[int] = set()
    for name, expander in rig.expanders.items():
        runs = list(_expander_runs(_quoted(name), expander, first_on_bus=expander.bus not in buses))
        buses.add(expander.bus)
        yield as_text(f"{name} · MCP23017 · {expander.address:#x}"), runs
    for board in electrics.servo_boards(rig):
        yield as_text(f"{board.name} · PCA9685 · {board.address:#x}"), list(_board_runs(board))


def _bus_line(bus: int, line: str) -> Text:
    if bus == electrics.HEADER_BUS:
        return _header({"SCL": SCL, "SDA": SDA}[line].board)
    return Text("{line} of I²C bus {n}", "{line} del bus I²C {n}").fill(line=line, n=bus)


def _board_runs(board: ServoBoard) -> Iterator[Run]:
    yield _run(f"{board.name} VCC", Rail.PI_3V3.value)
    yield _run(f"{board.name} GND", GROUND)
    for line in ("SCL", "SDA"):
        yield _run(f"{board.name} {line}", _bus_line(board.bus, line))
    terminal = Text("{board} screw terminal {name}", "{board} morsetto {name}")
    yield _run(terminal.fill(board=board.name, name="V+"), Rail.OWN_5V.value)
    yield _run(terminal.fill(board=board.name, name="GND"), GROUND)
    bridge = Text(
        "{board}: bridge the pads A{n} with solder",
        "{board}: unisci con lo stagno le piazzole A{n}",
    )
    for bit in range(6):
        if board.address >> bit & 1:
            yield _run(bridge.fill(board=board.name, n=bit))


def servo_runs(rig: Rig, servo: Servo) -> list[Run]:
    place = servo.bus, servo.address
    board = next(b.name for b in electrics.servo_boards(rig) if (b.bus, b.address) == place)
    channel = Text("{board} channel {n}", "{board} canale {n}").fill(board=board, n=servo.channel)
    plug = Text(
        "the servo’s plug, with its brown or black wire at GND",
        "spina del servomotore, col filo marrone o nero su GND",
    )
    return [_run(channel, plug)]


def _expander_runs(name: Text, expander: Expander, *, first_on_bus: bool) -> Iterator[Run]:
    supply = Rail.PI_3V3.value
    yield _run(_leg(name, 9, "VDD"), supply)
    yield _run(_leg(name, 10, "VSS"), GROUND)
    yield _run(_leg(name, 9, "VDD"), "100\u00a0nF", _leg(name, 10, "VSS"))
    for leg, line in ((12, "SCL"), (13, "SDA")):
        yield _run(_leg(name, leg, line), _bus_line(expander.bus, line))
        if first_on_bus and expander.bus != electrics.HEADER_BUS:
            yield _run(_leg(name, leg, line), resistance(electrics.I2C_OHMS), supply)
    for bit, rail in enumerate(straps(expander)):
        yield _run(_leg(name, 15 + bit, f"A{bit}"), rail.value)
    yield _run(_leg(name, 18, "RESET"), supply)
    if expander.inta:
        guard = resistance(electrics.GUARD_OHMS)
        yield _run(_leg(name, 20, "INTA"), guard, _header(expander.inta.board))


def contact_runs(rig: Rig, wire: Wire, contact: Contact) -> list[Run]:
    sense = sense_of(rig, wire, contact)
    start, rail = (place_of(contact.pin), resistance(electrics.GUARD_OHMS)), sense.rail.value
    if rig.items[wire.item].form is not Form.SENSOR:
        return [_run(*start, _contact(rig, wire, sense).fill(role=role_of(rig, wire)), rail)]
    sides = throws(rig, wire.item, wire.role)
    first, *others = (_through_a_switch(rig, wire.item, side) for side in sides)
    if not sense.normally_closed:
        return [_run(*start, first, *others, rail)]
    lug = _lug(rig, wire.item, sides[0])
    return [_run(*start, first, rail), *(_run(lug, other, rail) for other in others)]


def _lug(rig: Rig, item: str, throw: Throw) -> Text:
    name = Text("“{position}” microswitch {lug}", "microinterruttore «{position}» {lug}")
    if throw.second:
        name = Text("second {name}", "secondo {name}").fill(name=name)
    # Makers mark the lugs in English.
    lug = "NO" if throw.normally_open else "NC"
    return name.fill(position=rig.items[item].values[throw.pressed_at], lug=lug)


def _through_a_switch(rig: Rig, item: str, throw: Throw) -> Text:
    return as_text("{lug}; COM").fill(lug=_lug(rig, item, throw))


def _contact(rig: Rig, wire: Wire, sense: Sense) -> Text:
    item, button = rig.items[wire.item], rig.buttons.get(wire.item)
    # What is pulled on a real desk is a push button too.
    if item.form is Form.BUTTON and wire.role != item.rest:
        return BUTTON_CONTACTS[button.fitting if button else "button"].fill(
            state=Text("open", "aperto") if sense.normally_closed else Text("closed", "chiuso")
        )
    if sense.shape is SenseKind.SEAL and sense.normally_closed:
        return Text("contact held open by the seal", "contatto tenuto aperto dal piombo")
    if sense.shape is SenseKind.SEAL:
        return Text("the seal's wire", "filo del piombo")
    if sense.shape is SenseKind.SELECTOR:
        return Text("lug for “{role}”; common", "terminale di «{role}»; comune")
    if sense.shape is SenseKind.ENCODER:
        return Text("encoder {role}; C", "encoder {role}; C")
    if sense.normally_closed:
        return Text("contact open only at “{role}”", "contatto aperto solo su «{role}»")
    if wire.role in ("cw", "ccw") and wire.item in rig.cranks:
        return Text("“{role}” button", "pulsante «{role}»")
    return Text("contact closed only at “{role}”", "contatto chiuso solo su «{role}»")


def drive_runs(drive: LoadDrive) -> list[Run]:
    pin = place_of(drive.load.pin)
    if drive.load.driver == "direct":
        low = drive.load.active == "low"
        ohms = electrics.PIEZO_OHMS if drive.consumer is Consumer.PIEZO else drive.ohms
        rail = Rail.PI_3V3 if low else Rail.GROUND
        return [_run(pin, resistance(ohms), _through(drive, from_plus=not low), rail.value)]
    runs = []
    if drive.inverted:
        base, emitter = Text("BC557 base", "base del BC557"), Text("emitter", "emettitore")
        runs += [
            _run(pin, resistance(electrics.BASE_OHMS), base),
            _run(base, resistance(electrics.BASE_HOLD_OHMS), emitter, Rail.PI_3V3.value),
        ]
        pin = Text("BC557 collector", "collettore del BC557")
    pull_down = resistance(electrics.PULL_DOWN_OHMS)
    if channel := drive.channel:
        entry = _leg(f"U{channel.chip}", channel.input_leg, f"IN{channel.number}")
        output = _leg(f"U{channel.chip}", channel.output_leg, f"OUT{channel.number}")
        runs += [_run(pin, entry), _run(entry, pull_down, GROUND)]
    else:
        output = Text("MOSFET drain", "drain del MOSFET")
        runs += [
            _run(pin, resistance(electrics.GATE_OHMS), Text("MOSFET gate", "gate del MOSFET")),
            _run(pin, pull_down, GROUND),
            _run(Text("MOSFET source", "source del MOSFET"), GROUND),
        ]
    series = [resistance(drive.ohms)] if drive.consumer is Consumer.LED else []
    runs.append(_run(drive.rail.value, *series, _through(drive, from_plus=True), output))
    if drive.consumer.kicks_back:
        diode = Text("band end of {diode}; plain end", "{diode} lato anello; altro lato")
        runs.append(_run(drive.rail.value, diode.fill(diode=drive.diode), output))
    return runs


def _through(drive: LoadDrive, *, from_plus: bool) -> Text:
    if drive.consumer is Consumer.COIL:
        return consumer_name(drive)
    first, last = "+−" if from_plus else "−+"
    leads = as_text("({first}) {name} ({last})")
    return leads.fill(first=first, name=consumer_name(drive), last=last)
