"""What can be wrong with a wire, and how each is put to the builder."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from logic.language.text import Text
from wiring.model import Contact, Load, Rig, Wire
from wiring.pins import Pin


class ProblemKind(NamedTuple):
    name: str
    text: Text


DEAD_CONTACT = ProblemKind(
    "dead",
    Text(
        "{job} is dead: {pin} stays open. Check the wire, the contact, and its return to {rail}.",
        "{job} è interrotto: {pin} resta aperto. Controlla filo, contatto e ritorno a {rail}.",
    ),
)
STUCK_CONTACT = ProblemKind(
    "stuck",
    Text(
        "{job} is stuck: {pin} stays closed. Look for a short to {rail}, or the wrong terminals.",
        "{job} è incollato: {pin} resta chiuso. Cerca un corto verso {rail} o morsetti sbagliati.",
    ),
)
INVERTED_CONTACT = ProblemKind(
    "inverted",
    Text(
        "{job} is inverted: it opens where it should close. Use its other terminal, or change "
        "the rig file.",
        "{job} è invertito: si apre dove dovrebbe chiudersi. Usa l'altro morsetto o modifica "
        "il file.",
    ),
)
ERRATIC = ProblemKind(
    "erratic",
    Text(
        "{job} is erratic: {pin} changes, but not as it should. Look for a loose joint, and "
        "try again.",
        "{job} è incerto: {pin} cambia, ma non come dovrebbe. Cerca una saldatura fredda e "
        "riprova.",
    ),
)
BRIDGED = ProblemKind(
    "bridged",
    Text(
        "{job} and {other} always move together. Look for a bridge between {pin} and {found}.",
        "{job} e {other} si muovono sempre insieme. Cerca un ponte tra {pin} e {found}.",
    ),
)
SWAPPED = ProblemKind(
    "swapped",
    Text(
        "{job} is swapped: it is on {found}, the pin of {other}, and not on {pin}.",
        "{job} è scambiato: si trova su {found}, il pin di {other}, e non su {pin}.",
    ),
)
UNREADABLE = ProblemKind(
    "unreadable",
    Text(
        "{job} cannot be read on {pin}. Check the expander's supply, address, SDA and SCL.",
        "{job} non è leggibile su {pin}. Controlla alimentazione, indirizzo, SDA e SCL "
        "dell'espansione.",
    ),
)
REVERSED = ProblemKind(
    "reversed",
    Text(
        "{item} is reversed: clockwise reads as anticlockwise. Exchange its a and b, on the "
        "wires or in the rig file.",
        "{item} è al contrario: il senso orario risulta antiorario. Scambia a e b, nei fili o "
        "nel file.",
    ),
)
PULSES = ProblemKind(
    "pulses",
    Text(
        "{item} gave {counted} pulses in a turn, not {pulses}. Compare with its data sheet.",
        "{item} ha dato {counted} impulsi in un giro, non {pulses}. Confronta con la sua scheda "
        "tecnica.",
    ),
)
BOUNCY = ProblemKind(
    "bounce",
    Text(
        "{job} bounces for {ms} ms, and the debounce is {debounce} ms. Fit a better contact, or "
        "raise debounce_ms.",
        "{job} rimbalza per {ms} ms e l'antirimbalzo è di {debounce} ms. Monta un contatto "
        "migliore o aumenta debounce_ms.",
    ),
)
DEAD_LOAD = ProblemKind(
    "dead",
    Text(
        "{job} is dead: it does not answer to {pin}. Check the wire, the polarity, and any "
        "driver and its supply.",
        "{job} non dà segno di vita su {pin}. Controlla il filo, la polarità e l'eventuale "
        "driver con la sua alimentazione.",
    ),
)
STUCK_LOAD = ProblemKind(
    "stuck",
    Text(
        "{job} is stuck on, whatever {pin} does. Look for a short, or a wire on a supply pin.",
        "{job} resta acceso, qualunque cosa faccia {pin}. Cerca un corto o un filo su un pin di "
        "alimentazione.",
    ),
)
INVERTED_LOAD = ProblemKind(
    "inverted",
    Text(
        "{job} is inverted: it is on when it should be off. Rewire it, or change the rig file.",
        "{job} è invertito: è acceso quando dovrebbe essere spento. Ricollegalo o modifica "
        "il file.",
    ),
)
BRIDGED_LOADS = ProblemKind(
    "bridged",
    Text(
        "{job} answers to both {pin} and {found}. Look for a bridge between them.",
        "{job} risponde sia a {pin} sia a {found}. Cerca un ponte tra i due.",
    ),
)
LIVE_SOLENOID = ProblemKind(
    "stuck",
    Text(
        "{job} is energised with {pin} off: cut its supply now, before it overheats. Its driver "
        "must be active high, with a 10 kΩ pull-down.",
        "{job} è eccitato con {pin} spento: togli subito la sua alimentazione, prima che si "
        "surriscaldi. Il driver deve essere attivo alto, con un pull-down da 10 kΩ.",
    ),
)


class Problem(NamedTuple):
    kind: str
    wire: Wire
    text: Text


@dataclass
class Notes:
    """What the walk has shown so far."""

    rig: Rig
    problems: list[Problem] = field(default_factory=list)
    tried: set[Wire] = field(default_factory=set)
    found: dict[Wire, Contact | Load] = field(default_factory=dict)  # each part as really wired
    pulses: dict[str, int] = field(default_factory=dict)  # as counted, where the file is wrong
    bounce_ms: dict[Wire, float] = field(default_factory=dict)

    def add(
        self, kind: ProblemKind, wire: Wire, found: Pin | None = None, **blanks: object
    ) -> None:
        rig, part = self.rig, wire.part
        pulled_down = isinstance(part, Contact) and part.pull == "down"
        text = kind.text.fill(
            item=rig.items.short(wire.item),
            job=rig.job(wire),
            pin=place(part.pin),
            rail=Text("3.3 V", "3,3 V") if pulled_down else Text("ground", "massa"),
            found=place(found or part.pin),
            other=next(rig.job(w) for w in rig.wires if w.part.pin == (found or part.pin)),
            **blanks,
        )
        self.problems.append(Problem(kind.name, wire, text))


def place(pin: Pin) -> str:
    """A pin's name with its place on the header, since builders often confuse the two numbers."""
    return str(pin) if pin.expander else f"{pin} (BOARD{pin.board})"
