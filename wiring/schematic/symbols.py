"""Which symbol each kind of part has, and the key that explains them."""

from __future__ import annotations

from dataclasses import dataclass

from logic.circuits import parts
from logic.language.text import Text


@dataclass(frozen=True)
class Symbol:
    """What `symbols.svg` needs to draw one part."""

    kind: str
    closed: bool = True  # of a contact, a link or a breaker; of a fuse, that it is in its holder
    on: bool | None = None  # of a load, if the diagram shows a state
    flashing: bool = False
    up_at_rest: bool | None = None  # of a relay, beside its coil and each of its contacts
    polarised: bool = False
    slow: str = ""  # to "pick" or to "drop"
    reverse: bool = False
    colour: str = ""
    boxed: bool = False
    bridged: bool = False


_KINDS: dict[type[parts.Part], str] = {
    parts.Fuse: "fuse",
    parts.Breaker: "breaker",
    parts.Link: "link",
    parts.Wire: "wire",
    parts.Resistor: "resistor",
    parts.Diode: "diode",
    parts.Axle: "axle",
    parts.Flasher: "flasher",
    parts.RelayContact: "contact",
    parts.Coil: "coil",
    parts.Solenoid: "solenoid",
    parts.Bulb: "lamp",
    parts.MotorWinding: "motor",
}


def kind_of(part: parts.Part) -> str:
    if isinstance(part, parts.Supply):
        return "mains" if part.ac else "battery"
    if type(part) is parts.Switch:
        return "key" if part.by_hand else "switch"
    return _KINDS[type(part)]


KEY = {
    Symbol("coil", up_at_rest=True): Text("Relay, up at rest", "Relè alto a riposo"),
    Symbol("coil", up_at_rest=False): Text("Relay, down at rest", "Relè basso a riposo"),
    Symbol("coil", polarised=True): Text("Polarised relay", "Relè polarizzato"),
    Symbol("coil", slow="pick"): Text("Slow to pick", "Ritardato all'eccitazione"),
    Symbol("coil", slow="drop"): Text("Slow to drop", "Ritardato alla diseccitazione"),
    Symbol("contact", up_at_rest=True): Text(
        "Closed contact of a relay that is up at rest", "Contatto chiuso di un relè alto a riposo"
    ),
    Symbol("contact", closed=False, up_at_rest=False): Text(
        "Open contact of a relay that is down at rest", "Contatto aperto di un relè basso a riposo"
    ),
    Symbol("key", closed=False): Text("Contact of a key or handle", "Contatto di tasto o maniglia"),
    Symbol("switch", closed=False): Text("Mechanical contact", "Contatto meccanico"),
    Symbol("flasher"): Text("Flasher", "Lampeggiatore"),
    Symbol("battery"): Text("DC supply, earthed at 0", "Alimentazione in c.c., con lo 0 a terra"),
    Symbol("mains"): Text("AC supply (RMS)", "Alimentazione in c.a. (valore efficace)"),
    Symbol("fuse"): Text("Fuse", "Fusibile"),
    Symbol("breaker"): Text("Breaker", "Interruttore a scatto"),
    Symbol("link"): Text("Link", "Sezionatore"),
    Symbol("wire"): Text("Cable core, wire or rail", "Conduttore di cavo, filo o rotaia"),
    Symbol("terminal"): Text("Numbered terminal", "Morsetto numerato"),
    Symbol("resistor"): Text("Resistor", "Resistenza"),
    Symbol("diode"): Text("Diode", "Diodo"),
    Symbol("lamp"): Text("Lamp", "Lampada"),
    Symbol("solenoid"): Text("Solenoid", "Elettromagnete"),
    Symbol("motor"): Text("Motor", "Motore"),
    Symbol("axle", closed=False): Text("A train's axles", "Assi di un treno"),
    Symbol("resistor", boxed=True): Text(
        "Inside a box, which is replaced whole", "In un apparecchio che si sostituisce intero"
    ),
}
STATE_KEY = {
    Symbol("coil", on=True): Text("Relay now up", "Relè ora alto"),
    Symbol("coil", on=False): Text("Relay now down", "Relè ora basso"),
    Symbol("lamp", on=True, colour="white"): Text("Lamp lit", "Lampada accesa"),
    Symbol("contact", closed=False, bridged=True): Text("Bridge", "Ponticello"),
}
WIRES = {
    "dead": Text("Dead", "Senza tensione"),
    "live": Text("Live, with no current", "In tensione, senza corrente"),
    "carrying": Text("Carrying current", "Percorso da corrente"),
}
MARKS = {
    "ruled-out": Text("Ruled out", "Escluso"),
    "suspect": Text("Still suspect", "Ancora sospetto"),
    "replaced": Text("Replaced", "Sostituito"),
    "faulty": Text("The faulty part", "Il componente guasto"),
}
PROBES = {
    "red": Text("Red probe", "Puntale rosso"),
    "black": Text("Black probe", "Puntale nero"),
    "clamp": Text("Clamp", "Pinza amperometrica"),
}
