"""The thing to buy for each wired item, and how it sits in the plate. It goes by the form."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from logic.core.items import Control, Form, Travel
from logic.language.text import Text, joined
from wiring.model import Contact, CrankButtons, Encoder, Rig, Switch, Wire
from wiring.sheet.electrics import Consumer, LoadDrive, figure

LED_HOLE, TOGGLE_HOLE, ENCODER_HOLE, ROTARY_HOLE, BUTTON_HOLE, KEY_HOLE = 8, 6.5, 7, 10, 16, 19
LEAD_HOLE, SEAL_HOLE, SCREW_HOLE = 3, 2, 4
DETENT = 30  # degrees, on the usual twelve-way rotary switch

COLOURS = {
    "red": Text("red", "rosso"),
    "green": Text("green", "verde"),
    "yellow": Text("yellow", "giallo"),
    "blue": Text("blue", "blu"),
    "white": Text("white", "bianco"),
    "orange": Text("orange", "arancione"),
    "violet": Text("violet", "viola"),
}
CRANK_ROLES = {
    "a": Text("A", "A"),
    "b": Text("B", "B"),
    "cw": Text("clockwise", "orario"),
    "ccw": Text("anticlockwise", "antiorario"),
}
SEAL = Text("seal", "piombo")
MICROSWITCH = Text("Lever microswitch, changeover", "Microinterruttore a leva, in deviazione")


class Fitting(NamedTuple):
    description: Text
    hole: float
    angles: Mapping[str, float] = {}  # of each position, clockwise from the top, if it turns
    pieces: int = 1


def title_of(rig: Rig, item: str) -> Text:
    return rig.items[item].title


def role_of(rig: Rig, wire: Wire) -> Text:
    if wire.item in rig.cranks:
        return CRANK_ROLES[wire.role]
    values = rig.items[wire.item].values
    return SEAL if wire.role == "seal" else values.get(wire.role, Text("on", "accesa"))


def in_order(control: Control[Any]) -> list[str]:
    """The positions from one end of the travel to the other: rest may lie in the middle."""
    ends = (position for position in control.values if len(control.neighbours(position)) == 1)
    order = [next(ends, control.rest)]
    while onward := [p for p in control.neighbours(order[-1]) if p not in order]:
        order.append(onward[0])
    return order if len(order) == len(control.values) else list(control.values)


def switch_fitting(control: Control[Any], switch: Switch) -> Fitting:
    if control.form is Form.SENSOR:
        return Fitting(MICROSWITCH, LEAD_HOLE, pieces=len(switch.contacts))
    kind, hole, angles = _mechanism(control)
    remarks = [kind.fill(n=len(control.values))]
    if control.sprung:
        remarks.append(Text("spring return", "con ritorno a molla"))
    elif hole != ROTARY_HOLE:
        remarks.append(Text("stays where it is put", "a posizioni stabili"))
    remarks += _contact_remarks(list(switch.contacts.values()))
    return Fitting(joined(remarks), hole, angles)


def _mechanism(control: Control[Any]) -> tuple[Text, float, dict[str, float]]:
    order = in_order(control)
    steps = {position: order.index(position) - order.index(control.rest) for position in order}
    if control.form is Form.BUTTON and len(order) == 2:
        return Text("Push button", "Pulsante"), BUTTON_HOLE, {}
    if control.form is Form.BUTTON:
        kind = Text(
            "Push-pull button (or a toggle with rest in the centre), {n} positions",
            "Pulsante a spinta e trazione (o deviatore con riposo centrale), {n} posizioni",
        )
        return kind, BUTTON_HOLE, {}
    if control.form is Form.KEY and len(order) == 2:
        # Upright at rest and turned to the left, as in Disposizione 26/2000, art. 2 c and d.
        kind = Text(
            "Key switch, {n} positions, turning left",
            "Selettore a chiave, {n} posizioni, con rotazione a sinistra",
        )
        return kind, KEY_HOLE, {position: -45 * abs(step) for position, step in steps.items()}
    if control.form is Form.KEY:
        kind = Text("Key switch, {n} positions", "Selettore a chiave, {n} posizioni")
        return kind, KEY_HOLE, {position: 45 * step for position, step in steps.items()}
    if control.form is Form.HANDLE and len(order) <= 3:
        # A block handle hangs down at rest; one that goes right round goes anticlockwise.
        round_about = control.travel is Travel.ONE_WAY
        kind = Text(
            "Rotary switch, 1 pole, 12 ways, with a pointer knob; wire every fourth lug",
            "Commutatore rotativo, 1 via, 12 posizioni, con manopola a indice; "
            "usa un terminale ogni quattro",
        )
        if round_about:
            kind = joined([kind, Text("end stop removed", "senza fine corsa")])
        turn = -4 * DETENT if round_about else 4 * DETENT
        return kind, ROTARY_HOLE, {position: 180 + turn * step for position, step in steps.items()}
    if len(order) == 2:
        return Text("Toggle switch, changeover", "Deviatore a levetta"), TOGGLE_HOLE, {}
    kind = Text(
        "Rotary switch, 1 pole, with its stop set to {n} positions, with a lever knob",
        "Commutatore rotativo, 1 via, limitato a {n} posizioni, con manopola a leva",
    )
    middle = (len(order) - 1) / 2
    return kind, ROTARY_HOLE, {p: DETENT * (order.index(p) - middle) for p in order}


def _contact_remarks(contacts: list[Contact]) -> list[Text]:
    remarks = []
    if any(contact.normally == "closed" for contact in contacts):
        remarks.append(Text("with NC contacts where shown", "con contatti NC dove indicato"))
    if len({contact.pull for contact in contacts}) > 1:
        remarks.append(
            Text("contacts with no common terminal", "con contatti senza terminale comune")
        )
    return remarks


def crank_fitting(crank: Encoder | CrankButtons) -> Fitting:
    if isinstance(crank, CrankButtons):
        button = Text("Push button, spring return", "Pulsante, con ritorno a molla")
        return Fitting(
            joined([button, *_contact_remarks([crank.cw, crank.ccw])]), BUTTON_HOLE, {}, 2
        )
    encoder = Text(
        "Mechanical rotary encoder, {n} pulses a turn, with a crank handle",
        "Encoder rotativo meccanico, {n} impulsi al giro, con manovella",
    ).fill(n=crank.pulses)
    return Fitting(joined([encoder, *_contact_remarks([crank.a, crank.b])]), ENCODER_HOLE)


def consumer_name(drive: LoadDrive) -> Text:
    names = {
        Consumer.LED: Text("{colour} LED", "LED {colour}"),
        Consumer.BULB: Text("{colour} lamp", "spia di colore {colour}"),
        Consumer.PIEZO: Text("piezo buzzer", "cicalino piezo"),
        Consumer.BELL: Text("bell", "suoneria"),
        Consumer.COIL: Text("solenoid", "elettromagnete"),
    }
    return names[drive.consumer].fill(colour=COLOURS.get(drive.colour, drive.colour))


def consumer_to_buy(drive: LoadDrive) -> Text:
    kinds = {
        Consumer.LED: Text(
            "{name}, 5 mm, about {vf} V, with a panel holder",
            "{name}, 5 mm, circa {vf} V, con portaled da pannello",
        ),
        Consumer.BULB: Text(
            "{name} for an 8 mm hole, {v} V DC, at most {ma} mA",
            "{name} per foro da 8 mm, {v} V CC, al massimo {ma} mA",
        ),
        Consumer.PIEZO: Text(
            "Self-driving piezo buzzer (not magnetic), 3 V, at most {ma} mA",
            "Cicalino piezo autooscillante (non magnetico), 3 V, al massimo {ma} mA",
        ),
        Consumer.BELL: Text(
            "Self-driving buzzer or bell, {v} V DC, at most {ma} mA",
            "Cicalino autooscillante o suoneria, {v} V CC, al massimo {ma} mA",
        ),
        Consumer.COIL: Text(
            "Lock solenoid that frees when powered, {v} V DC, at most {ma} mA",
            "Elettromagnete che sblocca se alimentato, {v} V CC, al massimo {ma} mA",
        ),
    }
    return kinds[drive.consumer].fill(
        name=consumer_name(drive).capitalised(),
        vf=figure(drive.forward_volts),
        v=figure(drive.rail.volts),
        ma=figure(drive.load.ma),
    )
