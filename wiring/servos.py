"""The `[servos]` table: signals and blades that a PCA9685 moves."""

from __future__ import annotations

import re

from logic.core.items import Form, Item
from logic.engine import Engine
from logic.language.errors import InputError
from logic.language.names import Names
from logic.language.options import Option
from logic.language.text import Text
from wiring.findings import SETTING, Findings
from wiring.model import Servo
from wiring.parts import group_by_item
from wiring.toml_lines import Leaf

PULSES_US = range(500, 2501)
AT_REST_US, MOVED_US = 1000, 2000
ENDS = {"normal": Text("normal", "normale"), "reverse": Text("reverse", "rovescio")}
MOVABLE = Text("signal or blades", "segnale o aghi")
_PLACE = ("channel", "address", "bus")

_NO_CHANNEL = Text(
    "{name} lacks a channel; write {name} = {{ channel = … }}",
    "a {name} manca il canale; scrivi {name} = {{ channel = … }}",
)
_CHANNEL_TAKEN = Text(
    "channel {channel} is used by both {other} (line {line}) and {name}; move one to a free one",
    "il canale {channel} è usato sia da {other} (riga {line}) sia da {name}; spostane uno",
)


def movable(engine: Engine) -> Names[Item]:
    """What a servo can move, by full name."""
    found = {name: item for name, item in engine.items.items() if item.form is Form.SIGNAL}
    for name, gauge in engine.blades.items():
        title = Text(*(re.split("[:,]", words)[0] for words in gauge.title))  # without its unit
        found[name] = Item(
            name=name, title=title, legend="Aghi", form=Form.INDICATOR, post="", values=ENDS
        )
    return Names(MOVABLE, found)


def read_servos(leaves: list[Leaf], items: Names[Item], findings: Findings) -> dict[str, Servo]:
    servos: dict[str, Servo] = {}
    users: dict[tuple[int, int, int], str] = {}
    for name, group in group_by_item(leaves, items, findings).items():
        mistakes_before = len(findings.mistakes)
        with findings.on(group[0].line):
            servo = _servo(items.short(name), items[name], group, findings)
            if len(findings.mistakes) > mistakes_before:
                continue
            servos[name] = servo
            other = users.setdefault((servo.bus, servo.address, servo.channel), name)
            if other != name:
                names = {"name": items.short(name), "other": items.short(other)}
                line = servos[other].line
                raise InputError(_CHANNEL_TAKEN.fill(channel=servo.channel, line=line, **names))
    return servos


def _servo(name: str, item: Item, leaves: list[Leaf], findings: Findings) -> Servo:
    mistakes_before = len(findings.mistakes)
    valued = (leaf for leaf in leaves if not leaf.is_heading)
    named = (leaf if leaf.path else leaf._replace(path=("channel",)) for leaf in valued)
    given = findings.by_name(named, (*_PLACE, *item.values), SETTING)
    if "channel" not in given and len(findings.mistakes) == mistakes_before:
        raise InputError(_NO_CHANNEL.fill(name=name))
    pulses = {value: AT_REST_US if value == item.rest else MOVED_US for value in item.values}
    for value in pulses.keys() & given.keys():
        with findings.on(given[value].line):
            pulse = Option(value, item.values[value], within=PULSES_US)
            pulses[value] = int(pulse.read(given[value].value))
    return findings.build(Servo, given, pulses_us=pulses, line=leaves[0].line)
