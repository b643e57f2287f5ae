"""What a rig may have besides its installations' items: its own lamps, locks and buttons."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from logic.core.items import BELL, FLASHING, LAMP, SOLENOID, Control, Form, Indication, Item
from logic.core.state import State
from logic.engine import Engine
from logic.language.names import Names
from logic.language.text import Text

ITEM = Text("item", "elemento")
MISMATCH = "mismatch"  # flashes while any handle is out of place
RUNNING, PASSED, FAILED = "drill-running", "drill-passed", "drill-failed"
BREACH, DANGER, BUZZER = "breach-lamp", "danger-lamp", "buzzer"
LOCK = "-lock"  # after its control's name. With a dot, it would make `lock` ambiguous.
OPEN, CLOSED = "open", "closed"  # a button's positions


@dataclass(frozen=True, kw_only=True)
class Accessory(Indication[Any]):
    """An output that the panel works itself, so that no installation's state shows on it."""

    post: str = ""
    shows: Callable[[State[Any]], str] = lambda _: "off"


def _output(name: str, title: Text, legend: str, **details: Any) -> Accessory:
    return Accessory(name=name, title=title, legend=legend, **details)


def _lamp(name: str, title: Text, legend: str, colour: str) -> Item:
    values = LAMP | {FLASHING: Text("flashing", "lampeggiante")}
    return _output(name, title, legend, form=Form.LAMP, values=values, colours={"on": colour})


SIGNS = (
    _lamp(MISMATCH, Text("Mismatch lamp", "Lampada di discordanza"), "Discordanza", "yellow"),
    _lamp(RUNNING, Text("A drill is running", "Esercitazione in corso"), "In corso", "yellow"),
    _lamp(PASSED, Text("The drill is passed", "Esercitazione superata"), "Superata", "green"),
    _lamp(FAILED, Text("The drill is failed", "Esercitazione non superata"), "Non superata", "red"),
    _lamp(BREACH, Text("A rule was broken", "Una regola è stata violata"), "Infrazione", "yellow"),
    _lamp(DANGER, Text("There was a danger", "C'è stato un pericolo"), "Pericolo", "red"),
    _output(BUZZER, Text("Buzzer", "Cicalino"), "Cicalino", form=Form.BELL, values=BELL),
)


def items_of(engine: Engine, buttons: Iterable[Item] = ()) -> Names[Item]:
    """Everything that a rig with this engine can wire, by full name."""
    own = {item.name: item for item in (*SIGNS, *_locks(engine), *buttons)}
    return Names(ITEM, engine.items | own, engine.items.aliases)


def button_item(name: str, *, sprung: bool) -> Control[Any]:
    return Control(
        name=name,
        title=Text("Wired contact {name}", "Contatto cablato {name}").fill(name=name),
        legend=name,
        form=Form.BUTTON,
        post="",
        values={OPEN: Text("open", "aperto"), CLOSED: Text("closed", "chiuso")},
        sprung=sprung,
    )


def _locks(engine: Engine) -> Iterator[Item]:
    title = Text("Lock solenoid: {control}", "Elettromagnete: {control}")
    for name, control in engine.controls.items():
        if control.form in (Form.HANDLE, Form.LEVER) and name + LOCK not in engine.items:
            yield _output(
                name + LOCK,
                title.fill(control=control.title),
                f"Elettromagnete {control.legend}",
                form=Form.SOLENOID,
                values=SOLENOID,
                post=control.post,
            )
