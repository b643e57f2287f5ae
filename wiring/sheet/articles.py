"""The things that a builder buys: what each is, the words to search for, and what else serves."""

from __future__ import annotations

from typing import NamedTuple

from logic.language.text import NOTHING, Text, joined


class Article(NamedTuple):
    description: Text
    search: Text
    alternative: Text = NOTHING
    example: str = ""  # a maker's part number, only if its data sheet was read

    def fill(self, **blanks: object) -> Article:
        description, search, alternative = (text.fill(**blanks) for text in self[:3])
        return Article(description, search, alternative, self.example)

    def with_remarks(self, *remarks: Text) -> Article:
        return self._replace(description=joined([self.description, *remarks]))


# Controls.
MICROSWITCH = Article(
    Text(
        "Lever microswitch, changeover, 20 × 10 × 6.4 mm",
        "Microinterruttore a leva, in deviazione, 20 × 10 × 6,4 mm",
    ),
    Text("subminiature microswitch SPDT hinge lever", "microinterruttore subminiatura SPDT a leva"),
    Text(
        "Any with holes 9.5 mm apart; gold contacts last best at 3.3 V",
        "Qualsiasi con fori a 9,5 mm; a 3,3 V durano di più i contatti dorati",
    ),
    "Omron SS-01GL",
)
HOOK = Article(
    Text(
        "Hook for a key, bent from wire and soldered to its microswitch’s lever",
        "Gancio per la chiave, in filo piegato e saldato alla leva del microinterruttore",
    ),
    Text("brass wire 1.5 mm", "filo di ottone 1,5 mm"),
    Text("A paper clip", "Una graffetta"),
)
BUTTON = Article(
    Text("Push button", "Pulsante"),
    Text("momentary push button {d} mm panel mount", "pulsante momentaneo da pannello {d} mm"),
    Text("An arcade button, with its own hole", "Un pulsante da videogioco, col suo foro"),
)
KEY_SWITCH = Article(
    Text(
        "Key switch, 2 positions, turning left",
        "Selettore a chiave, 2 posizioni, con rotazione a sinistra",
    ),
    Text("key switch {d} mm 2 position {action}", "selettore a chiave {d} mm 2 posizioni {action}"),
    Text(
        "One with 3 positions, using only the middle and the left",
        "Uno a 3 posizioni, usando solo il centro e la sinistra",
    ),
)
TOGGLE = Article(
    Text("Toggle switch, changeover", "Deviatore a levetta"),
    Text("miniature toggle switch SPDT on-on", "deviatore a levetta miniatura SPDT on-on"),
    Text("A two-pole one, using one pole", "Uno bipolare, usando un solo polo"),
)
ROTARY = Article(
    Text(
        "Rotary switch, 1 pole, 12 ways, with a 6 mm flatted shaft",
        "Commutatore rotativo, 1 via, 12 posizioni, con albero spianato da 6 mm",
    ),
    Text(
        "rotary switch 1 pole 12 position 30° break before make adjustable stop",
        "commutatore rotativo 1 via 12 posizioni 30° non cortocircuitante fermo regolabile",
    ),
    Text(
        "One with a 6.35 mm shaft: change “shaft” in the model",
        "Uno con albero da 6,35 mm: cambia «shaft» nel modello",
    ),
)
ENCODER = Article(
    Text(
        "Mechanical rotary encoder, {n} pulses a turn, with a 6 mm flatted shaft",
        "Encoder rotativo meccanico, {n} impulsi al giro, con albero spianato da 6 mm",
    ),
    Text("incremental encoder {n} PPR threaded bush", "encoder incrementale {n} PPR filettato"),
    Text(
        "Any other count: change “pulses” in the rig file",
        "Un altro numero di impulsi: cambia «pulses» nel file di banco",
    ),
)
REED = Article(
    Text(
        "Reed switch, normally {state}, for under the track",
        "Contatto reed, normalmente {state}, da porre sotto il binario",
    ),
    Text("glass reed switch 14 mm normally {state}", "ampolla reed 14 mm normalmente {state}"),
    Text("A door sensor for burglar alarms", "Un contatto magnetico da antifurto"),
)
MAGNET = Article(
    Text("Magnet, for under the train", "Magnete, da porre sotto il treno"),
    Text("neodymium disc magnet 6 × 3 mm", "magnete al neodimio a disco 6 × 3 mm"),
)
FAULT_BOX = Article(
    Text(
        "Box for the instructor’s switches, with 2 m of cable of {n} cores",
        "Scatola per gli interruttori dell’istruttore, con 2 m di cavo a {n} conduttori",
    ),
    Text("ABS project box; alarm cable {n} core", "scatola in ABS; cavo da allarme {n} poli"),
    Text("A strip of plywood under the table", "Un listello di compensato sotto il tavolo"),
)
SEALS = Article(
    Text(
        "Bag of numbered seals, with thin copper wire",
        "Confezione di piombi numerati, con filo di rame sottile",
    ),
    Text("numbered meter seals with sealing wire", "sigilli numerati per contatori con filo"),
    Text("Fuse wire and a numbered paper tag", "Filo da fusibile e un cartellino numerato"),
)
SEAL_TERMINAL = Article(
    Text("M2 screw terminal for a seal's wire", "Morsetto a vite M2 per il filo del piombo"),
    Text("M2 × 12 brass screw, nuts, solder tag", "vite in ottone M2 × 12, dadi, paglietta"),
)

# Loads.
LED = Article(
    Text(
        "{name}, 5 mm, about {vf} V, with a panel holder",
        "{name}, 5 mm, circa {vf} V, con portaled da pannello",
    ),
    Text("{name} 5 mm diffused; LED holder {d} mm", "{name} 5 mm diffuso; portaled {d} mm"),
    Text("A 3 mm LED, with its own hole", "Un LED da 3 mm, col suo foro"),
)
BULB = Article(
    Text(
        "{name} for a hole of {d} mm, {v} V DC, at most {ma} mA",
        "{name} per foro da {d} mm, {v} V CC, al massimo {ma} mA",
    ),
    Text("panel indicator lamp {d} mm {v} V", "spia da pannello {d} mm {v} V"),
    Text("An LED indicator made for {v} V", "Una spia a LED fatta per {v} V"),
)
PIEZO = Article(
    Text(
        "Self-driving piezo buzzer (not magnetic), 3 V, at most {ma} mA",
        "Cicalino piezo autooscillante (non magnetico), 3 V, al massimo {ma} mA",
    ),
    Text("active piezo buzzer 3 V", "cicalino piezo attivo 3 V"),
)
BELL = Article(
    Text(
        "Self-driving buzzer or bell, {v} V DC, at most {ma} mA",
        "Cicalino autooscillante o suoneria, {v} V CC, al massimo {ma} mA",
    ),
    Text("active buzzer {v} V DC", "cicalino attivo {v} V CC"),
    Text(
        "A real 12 V bell: give its “ma” in the rig file",
        "Una vera suoneria a 12 V: indica il suo «ma» nel file di banco",
    ),
)
SOLENOID = Article(
    Text(
        "Solenoid that pulls its plunger in when powered, with a return spring, {v} V DC, "
        "at most {ma} mA",
        "Elettromagnete che ritira il nucleo se alimentato, con molla di ritorno, {v} V CC, "
        "al massimo {ma} mA",
    ),
    Text(
        "open frame pull solenoid {v} V 30 × 16 × 15 mm 6 mm plunger continuous duty",
        "elettromagnete a trazione {v} V 30 × 16 × 15 mm nucleo 6 mm servizio continuo",
    ),
    Text(
        "Another size, with a stroke of 3.5 mm or more: change “solenoid” in the model",
        "Un’altra misura, con corsa di almeno 3,5 mm: cambia «solenoid» nel modello",
    ),
)
SERVO = Article(
    Text(
        "Micro servo, 5 V, at most {ma} mA when stalled",
        "Microservo, 5 V, al massimo {ma} mA a rotore bloccato",
    ),
    Text("9 g analogue micro servo 180°", "microservo analogico 9 g 180°"),
    Text("A larger one, with a larger supply", "Uno più grande, con un alimentatore adeguato"),
)

# Electronics. A chip's or a diode's type, which many makers use, is no part number.
RESISTOR = Article(
    Text("Resistor, {value}, ¼ W", "Resistenza da {value}, ¼ W"),
    Text("resistor {value} 0.25 W through hole", "resistenza {value} 0,25 W a foro passante"),
    Text("½ W, or any tolerance up to 5%", "Da ½ W, con tolleranza fino al 5%"),
)
DRIVER = Article(
    Text("ULN2803, DIP-18, with a socket", "ULN2803, DIP-18, con zoccolo"),
    Text("ULN2803 Darlington array DIP-18", "ULN2803 array Darlington DIP-18"),
    Text(
        'A MOSFET for each load, with driver = "mosfet"',
        'Un MOSFET per ogni carico, con driver = "mosfet"',
    ),
)
EXPANDER = Article(
    Text("MCP23017, DIP-28, with a socket", "MCP23017, DIP-28, con zoccolo"),
    Text("MCP23017 I2C expander DIP-28", "MCP23017 espansione I2C DIP-28"),
    Text(
        "A ready-made board; not the MCP23S17, which is SPI",
        "Una scheda già montata; non l’MCP23S17, che è SPI",
    ),
)
SERVO_BOARD = Article(
    Text("PCA9685 servo board, 16 channels", "Scheda PCA9685 per servomotori, 16 canali"),
    Text("PCA9685 16 channel servo driver board I2C", "scheda PCA9685 16 canali servo I2C"),
)
CAPACITOR = Article(
    Text("Ceramic capacitor, 100 nF", "Condensatore ceramico da 100 nF"),
    Text("ceramic capacitor 100 nF through hole", "condensatore ceramico 100 nF a foro passante"),
    Text("A film capacitor of the same value", "Uno a film dello stesso valore"),
)
INVERTER = Article(
    Text("PNP transistor, BC557", "Transistor PNP BC557"),
    Text("BC557 PNP TO-92", "BC557 PNP TO-92"),
    Text(
        "Any small PNP; the order of its legs may differ",
        "Qualsiasi piccolo PNP; l’ordine dei piedini può cambiare",
    ),
)
MOSFET = Article(
    Text(
        "N-channel MOSFET specified at a gate voltage of 2.5 V, 30 V and {amps} A or more",
        "MOSFET a canale N specificato a 2,5 V di gate, da almeno 30 V e {amps} A",
    ),
    Text("logic level N MOSFET RDS(on) at VGS 2.5 V", "MOSFET N logic level RDS(on) a VGS 2,5 V"),
    Text(
        "A surface-mount one on an adapter board; never an IRF520 or IRF540",
        "Uno a montaggio superficiale su adattatore; mai un IRF520 o un IRF540",
    ),
)
SMALL_MOSFET = MOSFET.fill(amps=4)._replace(example="Alpha & Omega AO3400A")
DIODE = Article(
    Text("Diode, {n}", "Diodo {n}"),
    Text("{n} rectifier diode", "diodo raddrizzatore {n}"),
    Text(
        "Any rectifier for 50 V and the coil’s current",
        "Qualsiasi raddrizzatore da 50 V e per la corrente della bobina",
    ),
)

# The computer, power and sundries.
PI = Article(
    Text(
        "Raspberry Pi with a 40-pin header, its own power supply and a microSD card",
        "Raspberry Pi con connettore a 40 pin, il suo alimentatore e una scheda microSD",
    ),
    Text("Raspberry Pi 4 or 5 starter kit", "kit Raspberry Pi 4 o 5"),
)
SUPPLY = Article(
    Text(
        "Enclosed DC supply, {v} V, {amps} A or more, with a {amps} A fuse and holder",
        "Alimentatore CC chiuso, {v} V, almeno {amps} A, con fusibile da {amps} A e portafusibile",
    ),
    Text("regulated mains adapter {v} V {amps} A", "alimentatore stabilizzato {v} V {amps} A"),
    Text("A larger one, with the same fuse", "Uno più potente, con lo stesso fusibile"),
)
STRIPBOARD = Article(
    Text("Stripboard, 100 × 160 mm", "Basetta a strisce, 100 × 160 mm"),
    Text("stripboard 2.54 mm 100 × 160", "basetta millefori a strisce 2,54 mm 100 × 160"),
    Text("A breadboard, for a first trial", "Una breadboard, per una prima prova"),
)
RIBBON = Article(
    Text(
        "40-way ribbon cable with a screw-terminal breakout",
        "Cavo piatto a 40 poli con morsettiera",
    ),
    Text("Raspberry Pi GPIO screw terminal breakout", "morsettiera GPIO per Raspberry Pi"),
    Text("Jumper wires with sockets", "Cavetti con connettori femmina"),
)
WIRE = Article(
    Text(
        "Set of stranded wire, 0.25 mm² (0.75 mm² above 1 A), and heat-shrink sleeving",
        "Assortimento di filo flessibile da 0,25 mm² (0,75 mm² oltre 1 A) e termorestringente",
    ),
    Text("stranded hook-up wire kit 24 AWG", "kit filo flessibile 24 AWG"),
)
PLATE = Article(
    Text(
        "Plate of {t} mm plywood or acrylic, {w} × {h} mm",
        "Lastra di compensato o plexiglas da {t} mm, {w} × {h} mm",
    ),
    Text("laser plywood {t} mm", "compensato per laser {t} mm"),
    Text(
        "Two-colour engraving laminate; never PVC in a laser",
        "Laminato bicolore da incisione; mai PVC nel laser",
    ),
)
SPACER = Article(
    Text("M4 screw, with a spacer {depth} mm long", "Vite M4, con distanziale lungo {depth} mm"),
    Text("M4 threaded standoff {depth} mm", "distanziale filettato M4 {depth} mm"),
    Text("A wooden box as deep", "Una cassetta di legno altrettanto profonda"),
)
PRINTING = Text("PETG or PLA filament, 1.75 mm", "filamento PETG o PLA da 1,75 mm")
PRINTING_SERVICE = Text("A 3D printing service", "Un servizio di stampa 3D")
