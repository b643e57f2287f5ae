"""The `[buttons.NAME]` tables: contacts that run script steps."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from logic.core.items import Item
from logic.language.errors import InputError
from logic.language.names import Names
from logic.language.text import Text
from wiring.accessories import CLOSED
from wiring.findings import SETTING, Findings
from wiring.model import Button, Contact, Written
from wiring.pin_roles import CONTACT_WORDS
from wiring.pins import Pin, parse_pin
from wiring.toml_lines import Leaf

MOST_STEPS = 20
KEYS = ("pin", *CONTACT_WORDS, "seat", "fitting", "closed", "opened")
# A script could not name a button that was called by one of these words.
KEYWORDS = (
    *("and", "breach", "danger", "did", "entry", "next", "no", "none"),
    *("pin", "reading", "refused", "running", "seal", "within"),
)

_UNNAMED = Text(
    "each button has a table with its name, in up to 40 letters, digits and hyphens; "
    "write [buttons.send-train]",
    "ogni pulsante ha una tabella col suo nome, di non più di 40 tra lettere, cifre e trattini; "
    "scrivi [buttons.send-train]",
)
_TAKEN = Text(
    '"{name}" already has a meaning in a script; call the button {name}-button',
    '"{name}" ha già un significato negli script; chiama il pulsante {name}-button',
)
_NO_PIN = Text("{name} lacks a pin; add pin = …", "a {name} manca un pin; aggiungi pin = …")
_NO_STEPS = Text(
    '{name} does nothing; give it steps, as in closed = ["train next offer"]',
    '{name} non fa nulla; dagli dei passi, come closed = ["train next offer"]',
)
_NOT_A_LIST = Text(
    '{name} takes a list of up to {most} texts in quotes, as in {name} = ["{example}"]',
    '{name} vuole un elenco di non più di {most} testi tra virgolette, come {name} = ["{example}"]',
)


def read_buttons(leaves: list[Leaf], items: Names[Item], findings: Findings) -> dict[str, Button]:
    groups: dict[str, list[Leaf]] = defaultdict(list)
    for leaf in leaves:
        if re.fullmatch(r"[a-z0-9_-]{1,40}", leaf.path[0]) and (leaf.path[1:] or leaf.is_heading):
            groups[leaf.path[0]].append(leaf.below(1))
        else:
            findings.add(leaf.line, _UNNAMED)
    buttons = {}
    for name, group in groups.items():
        with findings.on(group[0].line):
            if items.knows(name) or name in KEYWORDS:
                raise InputError(_TAKEN.fill(name=name))
            buttons[name] = _button(name, group, findings)
    return buttons


def _button(name: str, leaves: list[Leaf], findings: Findings) -> Button:
    mistakes_before = len(findings.mistakes)
    given = findings.by_name((leaf for leaf in leaves if leaf.path), KEYS, SETTING)
    closed, opened = (
        tuple(texts_of(given.pop(key), findings, "train next offer")) if key in given else ()
        for key in ("closed", "opened")
    )
    contacts, pin, seat = {}, given.pop("pin", None), given.pop("seat", None)
    if pin:
        contact = findings.build(Contact, given, pin=Pin(0), line=pin.line)
        with findings.on(pin.line):
            contacts[CLOSED] = contact.model_copy(update={"pin": parse_pin(pin.value)})
    if len(findings.mistakes) == mistakes_before and not (pin and (closed or opened)):
        findings.add(leaves[0].line, (_NO_STEPS if pin else _NO_PIN).fill(name=name))
    at = Written(str(seat.value), seat.line) if seat else Button(contacts={}).seat
    usual = "button" if not opened else "hidden" if at.text.lower() == "instructor" else "switch"
    return findings.build(
        Button, given, contacts=contacts, seat=at, closed=closed, opened=opened, fitting=usual
    )


def texts_of(
    leaf: Leaf, findings: Findings, example: str, most: int = MOST_STEPS
) -> Iterator[Written]:
    """A list of texts, each with its own line. A text alone is a list of one."""
    texts = leaf.value if isinstance(leaf.value, list) else [leaf.value]
    if len(texts) > most or not all(isinstance(text, str) for text in texts):
        name = ".".join(leaf.path)
        name = f'"{name}"' if ":" in name else name
        findings.add(leaf.line, _NOT_A_LIST.fill(name=name, most=most, example=example))
        return
    lines = leaf.text_lines if len(leaf.text_lines) == len(texts) else [leaf.line] * len(texts)
    yield from map(Written, map(str, texts), lines)
