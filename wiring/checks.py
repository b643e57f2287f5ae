"""What would go wrong electrically. Each finding is a line of the rig file, and its words."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from logic.language.names import unknown
from logic.language.text import Text, joined
from wiring.model import Contact, Encoder, Load, Rig, Wire
from wiring.pin_roles import needs_five_volts
from wiring.pins import HEADER, Pin

Finding = tuple[int, Text]

PIN_MA = 8  # the most that a Pi 4's pin drives
USUAL_PIN_MA = 4  # what it drives unless its drive strength is raised
HEADER_MA = 50
EXPANDER_PIN_MA = 20
EXPANDER_MA = 120
DRIVER_INPUT_MA = {"uln2803": 1.0, "mosfet": 0.4}
ULN2803_MA = 350

_ON_THE_HEADER = Text("the header", "sul connettore GPIO")
_EEPROM = Text("the HAT EEPROM", "la EEPROM delle schede HAT")
_SERIAL = Text("the serial port", "la porta seriale")
_USED_TWICE = Text(
    "{pin} is used by both {other} (line {line}) and {job}; move one to a free pin",
    "{pin} è usato sia da {other} (riga {line}) sia da {job}; spostane uno altrove",
)
_INTA_OFF_THE_HEADER = Text(
    "{job} must go to the header, and {pin} is on an expander; choose a free GPIO",
    "{job} va sul connettore GPIO, e {pin} è su un'espansione; scegli un GPIO libero",
)
RESERVED = {0: _EEPROM, 1: _EEPROM, 14: _SERIAL, 15: _SERIAL}
I2C = (2, 3)
HIGH_AT_BOOT = range(9)
OUTPUT_ONLY = (7, 15)  # GPA7 and GPB7


def electrical_mistakes(rig: Rig) -> Iterator[Finding]:
    users: dict[Pin, Wire] = {}
    for wire in sorted(rig.wires, key=lambda wire: wire.part.line):
        first = users.setdefault(wire.part.pin, wire)
        for text in _faults_of(rig, wire, first):
            job, other = rig.job(wire), rig.job(first)
            yield (
                wire.part.line,
                text.fill(pin=wire.part.pin, job=job, other=other, line=first.part.line),
            )
        if wire.part.pin.expander and wire.part.pin.expander not in rig.expanders:
            yield wire.part.line, _no_such_expander(rig, wire.part.pin.expander)
    yield from _interrupt_mistakes(rig, users)
    yield from _address_clashes(rig)
    yield from _over_budget(rig)


def warnings(rig: Rig) -> Iterator[Finding]:
    """What works, but may surprise."""
    for wire in rig.wires:
        for text in _doubts_about(rig, wire):
            yield wire.part.line, text.fill(job=rig.job(wire), pin=wire.part.pin)
    in_use = {wire.part.pin.expander for wire in rig.wires}
    for name, expander in rig.expanders.items():
        if name not in in_use:
            idle = Text(
                'nothing is wired to the expander {name}; use its pins, as in "{name}:A0", '
                "or remove its table",
                'all\'espansione {name} non è collegato nulla; usa i suoi pin, come "{name}:A0", '
                "o togli la sua tabella",
            )
            yield expander.line, idle.fill(name=name)
        elif expander.inta and not any(pin.expander == name for pin in rig.inputs):
            needless = Text(
                "the expander {name} has no contacts, so its INTA tells of nothing; remove inta",
                "l'espansione {name} non ha contatti e il suo INTA non segnala nulla; togli inta",
            )
            yield expander.inta_line, needless.fill(name=name)


def pin_ma(load: Load) -> float:
    """What the load takes from its own pin."""
    return DRIVER_INPUT_MA.get(load.driver, load.ma)


def draw_ma(rig: Rig, expander: str = "") -> float:
    """The most that the header's pins, or an expander's, supply at one time."""
    return sum(
        max(
            (pin_ma(load) for load in lamp.loads.values() if load.pin.expander == expander),
            default=0,
        )
        for lamp in rig.lamps.values()
    )


def budget_ma(expander: str = "") -> int:
    return EXPANDER_MA if expander else HEADER_MA


def spare_gpios(rig: Rig) -> list[int]:
    taken = {pin.line for pin in rig.header_pins}
    taken |= {*RESERVED, *(I2C if rig.uses_i2c else ())}
    return sorted(line for line in HEADER if isinstance(line, int) and line not in taken)


def _doubts_about(rig: Rig, wire: Wire) -> Iterator[Text]:
    part, pin = wire.part, wire.part.pin
    if isinstance(part, Contact):
        if pin.expander and isinstance(rig.cranks.get(wire.item), Encoder):
            yield Text(
                "{job} on {pin} may lose pulses, since an expander is slow to read; "
                "move the encoder to the header",
                "{job} su {pin} può perdere impulsi, perché un'espansione è lenta da leggere; "
                "sposta l'encoder sul connettore GPIO",
            )
        yield from _break_reads_as_action(rig, wire, part)
        return
    if not pin.expander and part.driver == "direct" and USUAL_PIN_MA < part.ma <= PIN_MA:
        yield Text(
            "{job} draws more than the 4 mA that a Pi 4's pin drives by default, and may be dim; "
            'lower its ma, or use driver = "uln2803"',
            "{job} assorbe più dei 4 mA che un pin del Pi 4 eroga di norma e può fare poca luce; "
            'riduci il suo ma, o usa driver = "uln2803"',
        )
    if not pin.expander and (pin.line in HIGH_AT_BOOT) == (part.active == "high"):
        yield _on_at_boot(part)
    if part.driver == "direct" and needs_five_volts(rig.items[wire.item], wire.role):
        yield Text(
            '{job} is a blue or white LED, and will be dim on 3.3 V; use driver = "uln2803"',
            '{job} è un LED blu o bianco e a 3,3 V farà poca luce; usa driver = "uln2803"',
        )


def _break_reads_as_action(rig: Rig, wire: Wire, contact: Contact) -> Iterator[Text]:
    switch = rig.switches.get(wire.item)
    if switch and contact is switch.seal:
        if contact.normally == "open":
            yield Text(
                "a broken wire to {job} on {pin} reads as a broken seal; keep the loop's wires "
                "short and protected",
                "un filo interrotto di {job} su {pin} vale come un piombo rotto; tieni i fili del "
                "piombo corti e protetti",
            )
        return
    control = rig.engine.controls.get(wire.item)
    rest = control.rest if control else ""
    bare = (
        switch and control and next((p for p in control.values if p not in switch.contacts), rest)
    )
    # With its wire cut, a normally closed contact reads as made, and any other as not made.
    reads_as = wire.role if contact.normally == "closed" else bare if wire.role == rest else rest
    # A loose key in the hand can make no contact, so there is nothing for its builder to change.
    loose_key = reads_as == "hand"
    if reads_as != rest and not loose_key and not isinstance(rig.cranks.get(wire.item), Encoder):
        yield Text(
            "a broken wire to {job} on {pin} reads as a move by hand; give each position a "
            "normally open contact, or leave only the position of rest without one",
            "un filo interrotto di {job} su {pin} vale come una manovra; dai a ogni posizione un "
            "contatto normalmente aperto, o lascia senza contatto solo la posizione di riposo",
        )


def _on_at_boot(load: Load) -> Text:
    if load.pin.line in I2C:  # 1.8 kΩ on the board, where the other pins have some 50 kΩ
        how = Text("glows", "resta debolmente acceso")
        what = Text(
            "{{job}} on {{pin}} {how} whenever banco is not running, from the pin's fixed pull-up",
            "{{job}} su {{pin}} {how} quando banco non è in funzione, per il pull-up fisso del pin",
        ).fill(how=how if load.driver == "direct" else Text("is fully on", "resta acceso"))
    else:
        what = Text(
            "{job} on {pin} may come on while the Pi boots",
            "{job} su {pin} può accendersi all'avvio del Pi",
        )
    remedy = Text(
        "GPIO 9 to 27, active high, stay off", "i GPIO da 9 a 27, attivi alti, restano spenti"
    )
    return joined([what, remedy], "; ")


def _faults_of(rig: Rig, wire: Wire, first: Wire) -> Iterator[Text]:
    part, pin = wire.part, wire.part.pin
    if first is not wire:
        yield _USED_TWICE
    yield from _faults_of_pin(rig, pin)
    if isinstance(part, Contact):
        yield from _faults_of_contact(part)
    else:
        yield from _faults_of_load(part, coil=rig.lamps[wire.item].max_on_s is not None)


def _faults_of_pin(rig: Rig, pin: Pin) -> Iterator[Text]:
    if not pin.expander and pin.line in RESERVED:
        use = RESERVED[pin.line]
        yield Text(
            f"{{pin}} is reserved for {use.en}; move {{job}} to another pin",
            f"{{pin}} è riservato per {use.it}; sposta {{job}} su un altro pin",
        )
    if not pin.expander and pin.line in I2C and rig.uses_i2c:
        yield Text(
            "{pin} carries I²C for the expanders and servos; move {job} to another pin",
            "{pin} porta il bus I²C di espansioni e servomotori; sposta {job} su un altro pin",
        )


def _interrupt_mistakes(rig: Rig, users: Mapping[Pin, Wire]) -> Iterator[Finding]:
    taken = {pin: (rig.job(wire), wire.part.line) for pin, wire in users.items()}
    for name, expander in rig.expanders.items():
        if pin := expander.inta:
            job = f"{name}.inta"
            other, line = taken.setdefault(pin, (job, expander.inta_line))
            faults = [_USED_TWICE] * (other != job) + list(_faults_of_pin(rig, pin))
            for text in [_INTA_OFF_THE_HEADER] if pin.expander else faults:
                yield expander.inta_line, text.fill(pin=pin, job=job, other=other, line=line)


def _faults_of_contact(contact: Contact) -> Iterator[Text]:
    pin = contact.pin
    if pin.expander and pin.line in OUTPUT_ONLY:
        yield Text(
            "{pin} cannot be an input: an MCP23017's GPA7 and GPB7 are outputs only; "
            "move {job} to another pin",
            "{pin} non può essere un ingresso: GPA7 e GPB7 dell'MCP23017 sono solo uscite; "
            "sposta {job} su un altro pin",
        )
    if contact.pull == "down" and (pin.expander or pin.line in I2C):
        yield Text(
            '{pin} can only be pulled up; wire {job} to ground and leave out pull = "down"',
            '{pin} ha solo il pull-up; collega {job} a massa e togli pull = "down"',
        )


def _faults_of_load(load: Load, *, coil: bool) -> Iterator[Text]:
    pin = load.pin
    if coil and pin.expander:
        yield Text(
            "{job} is a solenoid, and an expander would keep it on after a crash; "
            "move it to a header pin from GPIO9 to GPIO27",
            "{job} è un elettromagnete e un'espansione lo lascerebbe eccitato dopo un blocco del "
            "programma; spostalo su un pin da GPIO9 a GPIO27",
        )
    elif coil and pin.line in HIGH_AT_BOOT:
        yield Text(
            "{job} is a solenoid, and {pin} is high while the Pi boots; use GPIO9 to GPIO27",
            "{job} è un elettromagnete e {pin} è alto all'avvio del Pi; usa da GPIO9 a GPIO27",
        )
    if coil and load.active == "low":
        yield Text(
            "{job} is a solenoid, and active low it would come on at start-up; "
            "drive it active high",
            "{job} è un elettromagnete e, attivo basso, si ecciterebbe all'avvio; "
            "pilotalo attivo alto",
        )
    limit = {"direct": EXPANDER_PIN_MA if pin.expander else PIN_MA, "uln2803": ULN2803_MA}
    if coil and load.driver == "direct":
        yield Text(
            '{job} is a solenoid, and would destroy a pin that drove it; use driver = "mosfet"',
            '{job} è un elettromagnete e distruggerebbe il suo pin; usa driver = "mosfet"',
        )
    elif load.ma > limit.get(load.driver, load.ma):
        stronger = "mosfet" if coil or load.ma > ULN2803_MA else "uln2803"
        yield Text(
            f"{{job}} draws too much current ({load.ma:g} mA) to be driven this way; "
            f'use driver = "{stronger}"',
            f"{{job}} assorbe troppa corrente ({load.ma:g} mA) per questo pilotaggio; "
            f'usa driver = "{stronger}"',
        )


def _no_such_expander(rig: Rig, name: str) -> Text:
    if rig.expanders:
        return unknown(Text("expander", "espansione"), name, rig.expanders).mistakes[0].text
    return Text(
        'there is no expander "{name}"; add the table [expanders.{name}]',
        'l\'espansione "{name}" non esiste; aggiungi la tabella [expanders.{name}]',
    ).fill(name=name)


def _address_clashes(rig: Rig) -> Iterator[Finding]:
    owners: dict[tuple[int, int], str] = {}
    for name, expander in rig.expanders.items():
        first = owners.setdefault((expander.bus, expander.address), name)
        if first != name:
            text = Text(
                "expanders {first} and {name} both have address {address}; give one another "
                "(0x20 to 0x27) and strap its A0 to A2 pins to match",
                "le espansioni {first} e {name} hanno lo stesso indirizzo {address}; cambiane uno "
                "(da 0x20 a 0x27) e collega di conseguenza i suoi pin da A0 ad A2",
            )
            yield expander.line, text.fill(first=first, name=name, address=hex(expander.address))


def _over_budget(rig: Rig) -> Iterator[Finding]:
    for expander in ("", *rig.expanders):
        total, budget = draw_ma(rig, expander), budget_ma(expander)
        if total > budget:
            text = Text(
                "the lamps on {where} draw {total} mA together, and the current budget is "
                '{budget} mA; lower their ma, or give some driver = "uln2803"',
                "le lampade {where} assorbono in tutto {total} mA e la corrente disponibile è "
                '{budget} mA; riduci il loro ma, o dai ad alcune driver = "uln2803"',
            )
            last = max(load.line for pin, load in rig.outputs.items() if pin.expander == expander)
            where = Text(expander, f"su {expander}") if expander else _ON_THE_HEADER
            yield last, text.fill(where=where, total=f"{total:g}", budget=budget)
