"""Where the trains are on the drawing, and the writing on it that changes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from banco.web.desk.plates import plates_of
from logic.core.declarations import TrainSight
from logic.core.equipment import owner_of
from logic.core.items import Control
from logic.language.text import Text
from logic.procedure.clerk import FIRST_SEAL
from panel.session.snapshot import Snapshot
from wiring.drawing.plates import Kind, Plate
from wiring.drawing.scenery import Reading, Run, Traffic
from wiring.model import Rig

CAR = 20  # the length of a vehicle's symbol, before it is scaled
CARS = {"wagons": ("wagon", "wagon"), "shunt": ("engine", "wagon"), "trolley": ("trolley",)}
NAMES = {
    "wagons": Text("wagons", "carri"),
    "shunt": Text("shunt {n}", "manovra {n}"),
    "trolley": Text("trolley {n}", "carrello {n}"),
}


@dataclass(frozen=True)
class Train:
    plate: str
    key: str  # the same from one view to the next; empty if the train has no number
    label: Text
    cars: tuple[str, ...]
    x: float  # of its front
    way: int  # 1 heading east, and -1 west
    road: int | None


@dataclass(frozen=True)
class Movement:
    trains: list[Train]
    writing: dict[str, Text]  # by the gauge or the seal that it tells of


def movement(rig: Rig, snapshot: Snapshot) -> Movement:
    trains: list[Train] = []
    writing = dict(_seal_numbers(rig, snapshot))
    for plate in plates_of(rig):
        for thing in plate.scenery:
            if isinstance(thing, Traffic):
                trains += _trains(plate, thing, snapshot)
            elif isinstance(thing, Reading):
                writing[thing.gauge] = _reading(thing, snapshot.gauges.get(thing.gauge, 0))
    return Movement(trains, writing)


def train_scale(plate: Plate) -> float:
    """Trains are as large as the plate has room for."""
    return 3 if plate.kind is Kind.GROUND else 1.35 if plate.height > 80 else 1


def _trains(plate: Plate, traffic: Traffic, snapshot: Snapshot) -> Iterator[Train]:
    queues: Counter[tuple[float, int]] = Counter()
    for sight in snapshot.trains[owner_of(plate.name)]:
        run = _run_of(sight, traffic.runs)
        way = 1 if run.heading == "east" or (not run.heading and sight.progress) else -1
        x = round(run.start + (run.end - run.start) * sight.progress, 1)
        cars = CARS.get(sight.kind, ("engine", "coach", "coach"))
        if plate.kind is Kind.GROUND:
            cars = ("roof", "roof")
        road = run.road
        if road is None and (blades := traffic.blades):
            reverse = 2 * snapshot.gauges[blades.gauge] > blades.stroke
            road = len(traffic.roads) - 1 if reverse else 0
        ahead = queues[x, way]  # trains that wait at one place queue behind each other
        queues[x, way] += len(cars) * CAR + 4
        label = NAMES.get(sight.kind, Text("{n}", "{n}")).fill(n=sight.number)
        key = f"{sight.number} wagons" if sight.kind == "wagons" else sight.number
        yield Train(plate.name, key, label, cars, x - way * ahead * train_scale(plate), way, road)


def _run_of(sight: TrainSight, runs: Iterable[Run]) -> Run:
    return next(
        run
        for run in runs
        if run.origin == sight.origin and (sight.kind in run.kinds or not run.kinds)
    )


def _reading(reading: Reading, value: float) -> Text:
    if not value and reading.shown != "always":
        return Text("", "")
    figure = f"{round(value, 2):g}"
    if reading.shown == "as-minutes":
        figure = "{}:{:02}".format(*divmod(int(value), 60))
    return Text(reading.words.en.format(figure), reading.words.it.format(figure.replace(".", ",")))


def _seal_numbers(rig: Rig, snapshot: Snapshot) -> Iterator[tuple[str, Text]]:
    """The leads that a shift finds in place are numbered just short of its first new one."""
    items = rig.engine.items.items()
    sealed = [name for name, item in items if isinstance(item, Control) and item.sealed]
    for found, name in enumerate(sealed, start=FIRST_SEAL - len(sealed)):
        number = snapshot.seals.get(name, str(found))
        yield f"{name}.seal", Text(number, number)
