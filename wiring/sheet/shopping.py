"""The parts list."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from logic.language.text import Text
from wiring.model import Rig
from wiring.sheet import electrics, fittings
from wiring.sheet.electrics import Consumer, LoadDrive, figure, resistance
from wiring.sheet.runs import rails_used

PINS_TO_A_BOARD = 32
MOSFET = Text(
    "N-channel MOSFET specified at a gate voltage of 2.5 V, 30 V and {amps} A or more{example}",
    "MOSFET a canale N specificato a 2,5 V di gate, da almeno 30 V e {amps} A{example}",
)
SMALL_MOSFET = Text(
    ", such as an AO3400A on an adapter board", ", per esempio un AO3400A su adattatore"
)


class Purchase(NamedTuple):
    description: Text
    pieces: int = 1
    user: str = ""  # the items or chips that it is for


def parts_list(rig: Rig, drives: list[LoadDrive]) -> dict[Text, list[Purchase]]:
    sections = {
        Text("Controls", "Comandi"): _controls(rig),
        Text("Lamps, bells and locks", "Lampade, suonerie e serrature"): (
            Purchase(fittings.consumer_to_buy(drive), 1, rig.engine.items.short(drive.wire.item))
            for drive in drives
        ),
        Text("Electronics", "Elettronica"): _electronics(rig, drives),
        Text("Computer, power and wire", "Computer, alimentazione e fili"): _basics(rig, drives),
    }
    return {title: merged for title, found in sections.items() if (merged := _merged(found))}


def _merged(purchases: Iterator[Purchase]) -> list[Purchase]:
    alike: dict[Text, list[Purchase]] = defaultdict(list)
    for purchase in purchases:
        alike[purchase.description].append(purchase)
    return [
        Purchase(
            description,
            sum(one.pieces for one in group),
            ", ".join(dict.fromkeys(one.user for one in group if one.user)),
        )
        for description, group in alike.items()
    ]


def _controls(rig: Rig) -> Iterator[Purchase]:
    short = rig.engine.items.short
    chosen = {
        name: fittings.switch_fitting(rig.engine.controls[name], switch)
        for name, switch in rig.switches.items()
    } | {name: fittings.crank_fitting(crank) for name, crank in rig.cranks.items()}
    for name, fitting in chosen.items():
        sized = Text("{part} (hole {d}\u00a0mm)", "{part} (foro da {d}\u00a0mm)")
        description = sized.fill(part=fitting.description, d=figure(fitting.hole))
        behind = fitting.hole == fittings.LEAD_HOLE
        yield Purchase(fitting.description if behind else description, fitting.pieces, short(name))
    if rig.switches.keys() & rig.engine.sealed.keys():
        yield Purchase(
            Text(
                "Bag of numbered seals, with thin copper wire",
                "Confezione di piombi numerati, con filo di rame sottile",
            )
        )
    for name, switch in rig.switches.items():
        if switch.seal and switch.seal.normally == "open":
            posts = Text(
                "M2 screw terminal for a seal's wire", "Morsetto a vite M2 per il filo del piombo"
            )
            yield Purchase(posts, 2, short(name))
        elif switch.seal:
            yield Purchase(fittings.MICROSWITCH, 1, short(name))


def resistors(rig: Rig, drives: list[LoadDrive]) -> Counter[int]:
    needed = Counter({electrics.GUARD_OHMS: len(rig.inputs) + len(rig.interrupts)})
    for drive in drives:
        if drive.consumer is Consumer.LED:
            needed[drive.ohms] += 1
        if drive.consumer is Consumer.PIEZO:
            needed[electrics.PIEZO_OHMS] += 1
        if drive.load.driver != "direct":
            needed[electrics.PULL_DOWN_OHMS] += 1
        if drive.load.driver == "mosfet":
            needed[electrics.GATE_OHMS] += 1
        if drive.inverted:
            needed.update([electrics.BASE_OHMS, electrics.BASE_HOLD_OHMS])
    buses = {expander.bus for expander in rig.expanders.values()} - {electrics.HEADER_BUS}
    needed[electrics.I2C_OHMS] += 2 * len(buses)
    return +needed


def _electronics(rig: Rig, drives: list[LoadDrive]) -> Iterator[Purchase]:
    for ohms, pieces in sorted(resistors(rig, drives).items()):
        resistor = Text("Resistor, {value}, ¼ W", "Resistenza da {value}, ¼ W")
        yield Purchase(resistor.fill(value=resistance(ohms)), pieces)
    for chip in electrics.chips(drives):
        driver = Text("ULN2803A, DIP-18, with a socket", "ULN2803A, DIP-18, con zoccolo")
        yield Purchase(driver, 1, f"U{chip}")
    for name in rig.expanders:
        expander = Text(
            "MCP23017-E/SP, DIP-28, with a socket", "MCP23017-E/SP, DIP-28, con zoccolo"
        )
        yield Purchase(expander, 1, name)
        yield Purchase(
            Text("Ceramic capacitor, 100 nF", "Condensatore ceramico da 100 nF"), 1, name
        )
    for drive in drives:
        user = rig.engine.items.short(drive.wire.item)
        if drive.inverted:
            yield Purchase(Text("PNP transistor, BC557B", "Transistor PNP BC557B"), 1, user)
        if drive.load.driver == "mosfet":
            small = drive.load.ma <= 2000
            mosfet = MOSFET.fill(amps=4 if small else 10, example=SMALL_MOSFET if small else "")
            yield Purchase(mosfet, 1, user)
        if drive.consumer.kicks_back:
            yield Purchase(Text("Diode, {n}", "Diodo {n}").fill(n=drive.diode), 1, user)


def _basics(rig: Rig, drives: list[LoadDrive]) -> Iterator[Purchase]:
    yield Purchase(
        Text(
            "Raspberry Pi with a 40-pin header, its own power supply and a microSD card",
            "Raspberry Pi con connettore a 40 pin, il suo alimentatore e una scheda microSD",
        )
    )
    for rail in electrics.OWN_RAILS:
        if ma := electrics.rail_ma(drives, rail):
            supply = Text(
                "Enclosed DC supply, {v} V, {amps} A or more, with a {amps} A fuse and holder",
                "Alimentatore CC chiuso, {v} V, almeno {amps} A, con fusibile da {amps} A e "
                "portafusibile",
            )
            yield Purchase(supply.fill(v=rail.volts, amps=figure(electrics.supply_amps(ma))))
    if not rails_used(rig, drives):
        return
    board = Text("Stripboard, 100 × 160 mm", "Basetta a strisce, 100 × 160 mm")
    yield Purchase(board, 1 + len(rig.wires) // PINS_TO_A_BOARD)
    for sundry in (
        Text(
            "40-way ribbon cable with a screw-terminal breakout",
            "Cavo piatto a 40 poli con morsettiera",
        ),
        Text(
            "Set of stranded wire, 0.25 mm² (0.75 mm² above 1 A), and heat-shrink sleeving",
            "Assortimento di filo flessibile da 0,25 mm² (0,75 mm² oltre 1 A) e termorestringente",
        ),
    ):
        yield Purchase(sundry)
