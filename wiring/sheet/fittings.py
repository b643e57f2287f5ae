"""The thing to buy for each wired item, and the words for it."""

from __future__ import annotations

from collections.abc import Iterable

from logic.core.items import Control, Travel
from logic.language.text import Text
from wiring.model import Button, Contact, Encoder, Rig, Wire, parts_of
from wiring.plate.mount import Mount
from wiring.sheet import articles
from wiring.sheet.articles import Article
from wiring.sheet.electrics import Consumer, LoadDrive, figure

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
_SPRUNG = Text("spring return", "con ritorno a molla")
_STABLE = Text("maintained action", "a posizioni stabili")
_KEY_COMES_OUT = Text("with a key that comes out when turned", "con chiave estraibile da ruotata")
_HOLE = Text("hole {d}\u00a0mm", "foro da {d}\u00a0mm")


def role_of(rig: Rig, wire: Wire) -> Text:
    if wire.item in rig.cranks:
        return CRANK_ROLES[wire.role]
    values = rig.items[wire.item].values
    return SEAL if wire.role == "seal" else values.get(wire.role, Text("on", "accesa"))


def control_to_buy(rig: Rig, mount: Mount) -> Article:
    """For anything but a sensor. With no `kind`, it sits in a printed mechanism."""
    item, wired = rig.items[mount.item], rig.wired[mount.item]
    sprung = not isinstance(item, Control) or item.sprung
    action = _SPRUNG if sprung else _STABLE
    hole = figure(mount.hole_for(mount.kind)) if mount.kind else None
    plain = {"button": articles.BUTTON, "key": articles.KEY_SWITCH, "toggle": articles.TOGGLE}
    if isinstance(wired, Encoder):
        article = articles.ENCODER.fill(n=wired.pulses)
    elif mount.kind in plain:
        article = plain[mount.kind].fill(d=hole, action=action).with_remarks(action)
    else:
        assert isinstance(item, Control)
        article = articles.ROTARY.with_remarks(*_rotary_remarks(item, mount))
    if mount.gives_up_its_key:
        article = article.with_remarks(_KEY_COMES_OUT)
    contacts = (part for role, part in parts_of(wired).items() if role != "seal")
    remarks = _contact_remarks([part for part in contacts if isinstance(part, Contact)])
    return article.with_remarks(*remarks, *[_HOLE.fill(d=hole)] * bool(hole))


def _rotary_remarks(control: Control[object], mount: Mount) -> Iterable[Text]:
    if mount.kind:
        yield Text("with a pointer knob", "con manopola a indice")
    if control.travel is Travel.ONE_WAY:
        yield Text("end stop removed", "senza fine corsa")
    else:
        ways = mount.clicks * (len(control.values) - 1) + 1
        yield Text("stop set to {n} ways", "fermo regolato su {n} posizioni").fill(n=ways)
    if mount.clicks > 1:
        yield Text("wired at one lug in {n}", "usando un terminale ogni {n}").fill(n=mount.clicks)


def _contact_remarks(contacts: list[Contact]) -> Iterable[Text]:
    if any(contact.normally == "closed" for contact in contacts):
        yield Text("with NC contacts where shown", "con contatti NC dove indicato")
    if len({contact.pull for contact in contacts}) > 1:
        yield Text("contacts with no common terminal", "con contatti senza terminale comune")


def off_the_plate(button: Button) -> Article:
    """A reed switch goes under the track, and a hidden switch in the instructor's box."""
    if button.fitting == "hidden":
        return articles.TOGGLE.with_remarks(
            Text("for the instructor’s box", "per la scatola dell’istruttore")
        )
    closed = any(contact.normally == "closed" for contact in button.contacts.values())
    return articles.REED.fill(state=Text("closed", "chiuso") if closed else Text("open", "aperto"))


def consumer_name(drive: LoadDrive) -> Text:
    names = {
        Consumer.LED: Text("{colour} LED", "LED {colour}"),
        Consumer.BULB: Text("{colour} lamp", "spia di colore {colour}"),
        Consumer.PIEZO: Text("piezo buzzer", "cicalino piezo"),
        Consumer.BELL: Text("bell", "suoneria"),
        Consumer.COIL: Text("solenoid", "elettromagnete"),
    }
    return names[drive.consumer].fill(colour=COLOURS.get(drive.colour, drive.colour))


def consumer_to_buy(drive: LoadDrive, hole: float) -> Article:
    kinds = {
        Consumer.LED: articles.LED,
        Consumer.BULB: articles.BULB,
        Consumer.PIEZO: articles.PIEZO,
        Consumer.BELL: articles.BELL,
        Consumer.COIL: articles.SOLENOID,
    }
    return kinds[drive.consumer].fill(
        name=consumer_name(drive).capitalised(),
        vf=figure(drive.forward_volts),
        v=figure(drive.rail.volts),
        ma=figure(drive.load.ma),
        d=figure(hole),
    )
