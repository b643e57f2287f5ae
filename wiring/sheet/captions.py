"""What is written beside each schematic."""

from __future__ import annotations

from collections.abc import Iterator

from logic.language.text import Text, as_text, joined
from wiring.sheet import electrics
from wiring.sheet.circuits import Circuit, ExpanderBus, Feed, Sense, SenseKind, ServoFeed

SHAPES = {
    SenseKind.CONTACT: Text("Normally open contact", "Contatto normalmente aperto"),
    SenseKind.SEAL: Text("Seal loop", "Anello del piombo"),
    SenseKind.SELECTOR: Text("Control with several contacts", "Comando a più contatti"),
    SenseKind.ENCODER: Text("Crank encoder", "Encoder della manovella"),
    SenseKind.BUTTONS: Text("Buttons in place of a crank", "Pulsanti al posto della manovella"),
    SenseKind.CHAINED: Text(
        "A key’s two microswitches, in series", "I due microinterruttori di una chiave, in serie"
    ),
}
SHAPE_NOTES = {
    SenseKind.CONTACT: Text(
        "It closes in the position that the wire table names, and is open in every other. On a "
        "changeover switch, find that pair of lugs with a meter.",
        "Si chiude nella posizione indicata nella tabella dei fili ed è aperto in tutte le altre. "
        "Su un deviatore, trova la coppia di terminali col tester.",
    ),
    SenseKind.SEAL: Text(
        "The seal's own wire carries the current, between two terminals in the seal holes. "
        "Breaking the seal opens the loop. Keep bare wire clear of other metal.",
        "La corrente passa nel filo stesso del piombo, tra due morsetti nei suoi fori. "
        "Spiombando, l'anello si apre. Il filo nudo non deve toccare altro metallo.",
    ),
    SenseKind.SELECTOR: Text(
        "One lug and one resistor for each position that has a pin, and one wire for the common. "
        "Find the lugs with a meter. The switch must break one contact before it makes the next.",
        "Un terminale e una resistenza per ogni posizione che ha un pin, e un solo filo per il "
        "comune. Trova i terminali col tester. Il commutatore deve aprire un contatto prima di "
        "chiudere il successivo.",
    ),
    SenseKind.ENCODER: Text(
        "Use a bare encoder; C is usually the middle lug. Clockwise, A closes before B: if the "
        "crank runs backwards, swap them. Never feed an encoder module from 5 V.",
        "Usa un encoder senza scheda; di solito C è il terminale centrale. In senso orario A "
        "chiude prima di B: se va al contrario, scambiali. Mai alimentare un modulo a 5 V.",
    ),
    SenseKind.BUTTONS: Text("One press is one turn.", "Ogni pressione vale un giro."),
    SenseKind.CHAINED: Text(
        "A key that is turned still presses the switch that says it is in. The second switch "
        "cancels the first, so that only one position counts at a time. The wire table names "
        "each lug.",
        "Una chiave ruotata preme ancora il contatto che la dà per inserita. Il secondo "
        "microinterruttore annulla il primo, così conta una sola posizione alla volta. I terminali "
        "sono nella tabella dei fili.",
    ),
}
CLOSED_NOTE = Text(
    "It opens in the position that the wire table names, and is closed in every other.",
    "Si apre nella posizione indicata nella tabella dei fili ed è chiuso in tutte le altre.",
)
HELD_NOTE = Text(
    "The seal's wire holds a microswitch open; it closes when the seal is broken.",
    "Il filo del piombo tiene aperto un microinterruttore, che si chiude allo spiombamento.",
)
GUARD_NOTE = Text(
    "banco turns on the pin's own {pull}. The resistor saves the pin if the wire lands on an "
    "output by mistake.",
    "banco attiva il {pull} interno del pin. La resistenza salva il pin se il filo finisce per "
    "errore su un'uscita.",
)
ONLY_3V3 = Text("The supply here is 3.3 V, never 5 V.", "Qui l'alimentazione è 3,3 V, mai 5 V.")

CONSUMERS = {
    electrics.Consumer.LED: Text("LED", "LED"),
    electrics.Consumer.BULB: Text("12 V lamp", "Spia a 12 V"),
    electrics.Consumer.PIEZO: Text("Piezo buzzer", "Cicalino piezo"),
    electrics.Consumer.BELL: Text("Bell", "Suoneria"),
    electrics.Consumer.COIL: Text("Solenoid", "Elettromagnete"),
}
DRIVERS = {
    "direct": Text("straight from a pin", "direttamente dal pin"),
    "uln2803": Text("through a ULN2803", "tramite ULN2803"),
    "mosfet": Text("through a MOSFET", "tramite MOSFET"),
}
DRIVER_NOTES = {
    "uln2803": Text(
        "A high input takes the output to ground; the 10 kΩ keeps it off when nothing drives the "
        "pin. The wire table gives the channel. Leave leg 10 (COM) unconnected.",
        "Un ingresso alto porta l'uscita a massa; la 10 kΩ la tiene spenta quando nulla pilota il "
        "pin. Il canale è nella tabella dei fili. Non collegare il piedino 10 (COM).",
    ),
    "mosfet": Text(
        "The 10 kΩ keeps the gate low when nothing drives the pin: fit it beside the MOSFET. Take "
        "the order of G, D and S from the data sheet. An IRF520 or IRF540 does not turn fully on "
        "at 3.3 V.",
        "La 10 kΩ tiene basso il gate quando nulla pilota il pin: montala accanto al MOSFET. "
        "L'ordine di G, D e S è nella scheda tecnica. Un IRF520 o un IRF540 non conduce del tutto "
        "a 3,3 V.",
    ),
}
LED_NOTE = Text(
    "The long lead is (+). Each LED has its own resistor, of the next E12 value up.",
    "Il terminale lungo è il (+). Ogni LED ha la sua resistenza, del valore E12 subito superiore.",
)
DIM_NOTE = Text(
    "Blue, white and “pure green” LEDs drop about 3 V and are dim this way: give them "
    'driver = "uln2803" in the rig file.',
    "I LED blu, bianchi e «verde puro» hanno una caduta di circa 3 V e così fanno poca luce: "
    'dai loro driver = "uln2803" nel file di banco.',
)
SEVERAL_NOTE = Text(
    "One branch for each LED. A two-colour LED with three leads and a common {lead} also "
    "serves; one with two leads does not.",
    "Un ramo per ogni LED. Va bene anche un LED bicolore a tre terminali con {lead} comune; "
    "uno a due terminali no.",
)
PIEZO_NOTE = Text(
    "Only a piezo buzzer may sit on a pin. A magnetic one, or a bell, needs a driver.",
    "Su un pin può stare solo un cicalino piezo. Uno magnetico, o una suoneria, vuole un driver.",
)
INVERTER_NOTE = Text(
    "The driver needs a high input, so active low takes a BC557 to invert it. Its emitter goes "
    'to 3.3 V, never 5 V. With active = "high" in the rig file this stage is not needed.',
    "Il driver vuole un ingresso alto, quindi per l'attivo basso un BC557 inverte il segnale. "
    'L\'emettitore va a 3,3 V, mai a 5 V. Con active = "high" nel file questo stadio non serve.',
)
DIODE_NOTE = Text(
    "The diode takes the kick when the coil lets go. Its band faces the supply: the other way "
    "round, it is a short circuit.",
    "Il diodo assorbe la sovratensione al rilascio della bobina. L'anello va verso "
    "l'alimentazione: al contrario è un cortocircuito.",
)
OWN_SUPPLY_NOTE = Text(
    "The outside supply shares only its (−) with the Pi. Join it to the GND strip beside the "
    "driver, so that the load's current does not pass through the Pi.",
    "L'alimentatore esterno ha in comune col Pi solo il (−). Uniscilo alla barra GND accanto al "
    "driver, perché la corrente del carico non passi per il Pi.",
)
COIL_NOTE = Text(
    "banco limits the time on, but only while it runs: choose a coil rated for continuous duty, "
    "and unplug its supply when you leave.",
    "banco limita il tempo di eccitazione, ma solo finché è in esecuzione: scegli una bobina per "
    "servizio continuo e stacca l'alimentatore quando te ne vai.",
)
EXPANDER_NOTE = Text(
    "Feed it from 3.3 V, never 5 V, with the capacitor close to legs 9 and 10. A0 to A2 set the "
    "address: strap each as the wire table says, and leave none open.",
    "Alimentala a 3,3 V, mai a 5 V, col condensatore vicino ai piedini 9 e 10. A0, A1 e A2 danno "
    "l'indirizzo: collegali come nella tabella dei fili, senza lasciarne liberi.",
)
SERVO_NOTES = [
    Text(
        "VCC feeds only the chip, from 3.3 V. The servos draw from V+, which never comes from the "
        "Pi: one that stalls could reset it. Leave OE unconnected. The board has its own pull-ups; "
        "switch I²C on in raspi-config.",
        "VCC alimenta solo l’integrato, a 3,3 V. I servomotori assorbono da V+, che non viene mai "
        "dal Pi: uno bloccato potrebbe riavviarlo. Non collegare OE. La scheda ha i suoi pull-up; "
        "attiva l’I²C con raspi-config.",
    ),
    Text(
        "Try each servo with its linkage off, and set its two pulses in the rig file so that it "
        "never pushes against a stop.",
        "Prova ogni servomotore senza tiranteria e regola i due impulsi nel file di banco, perché "
        "non spinga mai contro un arresto.",
    ),
]
BUS_NOTES = {
    True: Text(
        "All expanders share SDA and SCL, which the Pi already pulls up. Keep those wires short, "
        "and switch I²C on in raspi-config.",
        "Le espansioni condividono SDA e SCL, che sul Pi hanno già il pull-up. Tieni corti quei "
        "fili e attiva l'I²C con raspi-config.",
    ),
    False: Text(
        "This bus is on the pins that its overlay in config.txt names: make sure that the rig "
        "uses them for nothing else. Fit one pair of pull-ups to the whole bus.",
        "Questo bus usa i pin indicati dal suo overlay in config.txt: verifica che il banco non li "
        "usi per altro. Monta una sola coppia di pull-up per tutto il bus.",
    ),
}


def caption(circuit: Circuit) -> tuple[Text, list[Text]]:
    """Its title, and its notes."""
    match circuit:
        case Sense():
            return _sense_caption(circuit)
        case ServoFeed():
            title = Text("Servos on a PCA9685", "Servomotori su PCA9685")
            return title, [*SERVO_NOTES, OWN_SUPPLY_NOTE]
        case Feed():
            return _feed_title(circuit), list(_feed_notes(circuit))
        case ExpanderBus(on_header):
            title = Text("MCP23017 expander", "Espansione MCP23017")
            other = Text("on another I²C bus", "su un altro bus I²C")
            notes = [EXPANDER_NOTE, BUS_NOTES[on_header]]
            return title if on_header else joined([title, other], " "), notes


def working(drive: electrics.LoadDrive) -> Text:
    """The sum behind an LED's resistor."""
    volts = (drive.rail.volts, drive.forward_volts, electrics.DRIVER_DROP[drive.load.driver])
    exact = drive.resistor_volts / drive.load.ma * 1000
    sums = as_text("({volts}) V ÷ {ma} mA = {ohms} Ω").fill(
        volts=joined((electrics.figure(part) for part in volts if part), " − "),
        ma=electrics.figure(drive.load.ma),
        ohms=round(exact),
    )
    raised = Text("raised to spare the pin", "aumentata per proteggere il pin")
    return joined([sums, raised]) if drive.ohms > electrics.e12_from(exact) else sums


def _sense_caption(sense: Sense) -> tuple[Text, list[Text]]:
    title, note = SHAPES[sense.shape], SHAPE_NOTES[sense.shape]
    if sense.normally_closed and sense.shape is SenseKind.SEAL:
        title, note = Text("Seal switch", "Contatto del piombo"), HELD_NOTE
    elif sense.normally_closed and sense.shape is SenseKind.CHAINED:
        title = Text(
            "A key’s two microswitches, in parallel",
            "I due microinterruttori di una chiave, in parallelo",
        )
    elif sense.normally_closed:
        title, note = Text("Normally closed contact", "Contatto normalmente chiuso"), CLOSED_NOTE
    if sense.rail is electrics.Rail.GROUND:
        to, notes = Text("to ground", "verso massa"), [note, GUARD_NOTE.fill(pull="pull-up")]
    else:
        to = Text("to 3.3 V", "verso 3,3 V")
        notes = [note, GUARD_NOTE.fill(pull="pull-down"), ONLY_3V3]
    return joined([title, to]), notes


def _feed_title(feed: Feed) -> Text:
    what = CONSUMERS[feed.consumer]
    if feed.several:
        what = Text("Signal with several LEDs", "Segnale a più LED")
    level = Text("active low", "attivo basso") if feed.active_low else None
    supply = Text("on {v} V", "a {v} V").fill(v=feed.rail.volts)
    on_either = feed.consumer is electrics.Consumer.BELL
    head = joined([what, *([supply] if on_either else []), DRIVERS[feed.driver]], " ")
    return joined(filter(None, [head, level]))


def _feed_notes(feed: Feed) -> Iterator[Text]:
    direct = feed.driver == "direct"
    if feed.consumer is electrics.Consumer.LED:
        yield joined([LED_NOTE, DIM_NOTE], " ") if direct and not feed.several else LED_NOTE
    if feed.several:
        lead = Text("anode", "anodo") if feed.active_low else Text("cathode", "catodo")
        yield SEVERAL_NOTE.fill(lead=lead)
    if feed.consumer is electrics.Consumer.PIEZO:
        yield PIEZO_NOTE
    if not direct:
        yield DRIVER_NOTES[feed.driver]
    if feed.active_low:
        yield ONLY_3V3 if direct else INVERTER_NOTE
    if feed.consumer.kicks_back:
        yield DIODE_NOTE
    if feed.rail in electrics.OWN_RAILS:
        yield OWN_SUPPLY_NOTE
    if feed.consumer is electrics.Consumer.COIL:
        yield COIL_NOTE
