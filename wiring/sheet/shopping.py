"""The parts list."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from logic.core.items import Form
from logic.language.text import Language, Text, as_text
from wiring.mechanics.catalogue import LEVER, LOCKED
from wiring.model import CrankButtons, Rig
from wiring.plate.faceplate import Faceplate
from wiring.servos import movable
from wiring.sheet import articles, electrics, fittings
from wiring.sheet.articles import Article
from wiring.sheet.electrics import Consumer, LoadDrive, figure, resistance
from wiring.sheet.prints import Print
from wiring.sheet.runs import rails_used
from wiring.sheet.sensors import microswitches

PINS_TO_A_BOARD = 32
DEPTH, DEPTH_WITH_LEVER_LOCKS = 70, 120  # behind the plate
COLUMNS = (
    Text("Section", "Sezione"),
    Text("Quantity", "Quantità"),
    Text("Part", "Componente"),
    Text("Search for", "Da cercare"),
    Text("Alternatives", "Alternative"),
    Text("Maker's part number", "Codice del costruttore"),
    Text("For", "Per"),
)


class Purchase(NamedTuple):
    article: Article
    pieces: int = 1
    user: str = ""  # the items or chips that it is for


Parts = dict[Text, list[Purchase]]


def parts_list(rig: Rig, drives: list[LoadDrive], plate: Faceplate, prints: list[Print]) -> Parts:
    sections = {
        Text("Controls", "Comandi"): _controls(rig, plate),
        Text("Lamps, bells, locks and servos", "Lampade, suonerie, serrature e servomotori"): (
            _loads(rig, drives, plate)
        ),
        Text("Electronics", "Elettronica"): _electronics(rig, drives),
        Text("Computer, power and wire", "Computer, alimentazione e fili"): _basics(rig, drives),
        Text("The plate and the printed parts", "Lastra e pezzi stampati"): (
            _mechanics(rig, plate, prints)
        ),
    }
    return {title: merged for title, found in sections.items() if (merged := _merged(found))}


def as_rows(parts: Parts, language: Language) -> list[list[str]]:
    """For a spreadsheet, with the headings first."""
    rows: list[tuple[object, ...]] = [COLUMNS]
    for section, purchases in parts.items():
        rows += [(section, pieces, *article, user) for article, pieces, user in purchases]
    # A shop's search box may not take a non-breaking space for a space.
    return [[as_text(cell).say(language).replace("\u00a0", " ") for cell in row] for row in rows]


def _merged(purchases: Iterator[Purchase]) -> list[Purchase]:
    alike: dict[Article, list[Purchase]] = defaultdict(list)
    for purchase in purchases:
        alike[purchase.article].append(purchase)
    return [
        Purchase(
            article,
            sum(one.pieces for one in group),
            ", ".join(dict.fromkeys(one.user for one in group if one.user)),
        )
        for article, group in alike.items()
    ]


def _controls(rig: Rig, plate: Faceplate) -> Iterator[Purchase]:
    short = rig.items.short
    for name, mount in {mount.item: mount for mount in plate.mounts}.items():
        if rig.items[name].form is Form.SENSOR:
            yield Purchase(articles.MICROSWITCH, microswitches(rig, name), short(name))
        elif name not in rig.lamps:
            pieces = 2 if isinstance(rig.wired[name], CrankButtons) else 1
            yield Purchase(fittings.control_to_buy(rig, mount), pieces, short(name))
    for mount in plate.mounts:
        if mount.kind == "hook":
            yield Purchase(articles.HOOK, 1, mount.name)
    fitted = [button.fitting for button in rig.buttons.values()]
    for name, button in rig.buttons.items():
        if button.fitting in ("hidden", "reed"):
            yield Purchase(fittings.off_the_plate(button), 1, name)
    if "hidden" in fitted:
        rails = {
            c.pull
            for b in rig.buttons.values()
            if b.fitting == "hidden"
            for c in b.contacts.values()
        }
        yield Purchase(articles.FAULT_BOX.fill(n=fitted.count("hidden") + len(rails)))
    if "reed" in fitted:
        yield Purchase(articles.MAGNET)
    if rig.switches.keys() & rig.engine.sealed.keys():
        yield Purchase(articles.SEALS)
    for name, switch in rig.switches.items():
        if switch.seal and switch.seal.normally == "open":
            yield Purchase(articles.SEAL_TERMINAL, 2, short(name))
        elif switch.seal:
            yield Purchase(articles.MICROSWITCH, 1, short(name))


def _loads(rig: Rig, drives: list[LoadDrive], plate: Faceplate) -> Iterator[Purchase]:
    holes = {mount.item: mount.hole_for("led") for mount in plate.mounts}
    for drive in drives:
        article = fittings.consumer_to_buy(drive, holes.get(drive.wire.item, 0))
        yield Purchase(article, 1, rig.items.short(drive.wire.item))
    for name in rig.servos:
        yield Purchase(
            articles.SERVO.fill(ma=electrics.SERVO_MA), 1, movable(rig.engine).short(name)
        )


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
        yield Purchase(articles.RESISTOR.fill(value=resistance(ohms)), pieces)
    for chip in electrics.chips(drives):
        yield Purchase(articles.DRIVER, 1, f"U{chip}")
    for name in rig.expanders:
        yield Purchase(articles.EXPANDER, 1, name)
        yield Purchase(articles.CAPACITOR, 1, name)
    for board in electrics.servo_boards(rig):
        yield Purchase(articles.SERVO_BOARD, 1, board.name)
    for drive in drives:
        user = rig.items.short(drive.wire.item)
        if drive.inverted:
            yield Purchase(articles.INVERTER, 1, user)
        if drive.load.driver == "mosfet":
            small = drive.load.ma <= 2000
            yield Purchase(
                articles.SMALL_MOSFET if small else articles.MOSFET.fill(amps=10), 1, user
            )
        if drive.consumer.kicks_back:
            yield Purchase(articles.DIODE.fill(n=drive.diode), 1, user)


def _basics(rig: Rig, drives: list[LoadDrive]) -> Iterator[Purchase]:
    yield Purchase(articles.PI)
    for rail in electrics.OWN_RAILS:
        if ma := electrics.supply_ma(rig, drives, rail):
            amps = figure(electrics.supply_amps(ma))
            yield Purchase(articles.SUPPLY.fill(v=rail.volts, amps=amps))
    if rails_used(rig, drives):
        yield Purchase(articles.STRIPBOARD, 1 + len(rig.wires) // PINS_TO_A_BOARD)
        yield Purchase(articles.RIBBON)
        yield Purchase(articles.WIRE)


def _mechanics(rig: Rig, plate: Faceplate, prints: list[Print]) -> Iterator[Purchase]:
    size = {"t": rig.plate.thickness, "w": plate.width, "h": plate.height}
    yield Purchase(articles.PLATE.fill(**{name: figure(mm) for name, mm in size.items()}))
    files = [file for _, found in prints for file in found]
    deep = any(file.design.model is LEVER and file.design.parameters[LOCKED] for file in files)
    depth = DEPTH_WITH_LEVER_LOCKS if deep else DEPTH
    yield Purchase(articles.SPACER.fill(depth=depth), len(plate.screws))
    for file in files:
        words = Text("{model}, printed from {file}", "{model}, da stampare con {file}")
        description = words.fill(model=file.design.model.title, file=file.name)
        article = Article(description, articles.PRINTING, articles.PRINTING_SERVICE)
        yield Purchase(article, len(file.users), ", ".join(file.users))
    for file in files:
        for fixing in file.design.only(file.design.model.fixings):
            yield Purchase(Article(fixing.title, fixing.title), fixing.pieces * len(file.users))
