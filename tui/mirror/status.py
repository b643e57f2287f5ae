"""The title bar, and the line under the desk that says what matters most just now."""

from __future__ import annotations

from collections.abc import Sequence

from textual.content import Content

from logic.engine import owner_of
from logic.text import Language, Text
from panel.snapshot import Hint, Snapshot
from tui.faces import palette
from tui.faces.scene import Spot, serves
from tui.mirror.panes import GREEN, KEY, clickable, key_label, plain
from wiring.model import Rig

WELCOME = Text(
    "Press n to send a train, f to set a fault, ? for help.",
    "Premi n per inviare un treno, f per provocare un guasto, ? per la guida.",
)
CRAMPED = Text("Make the window at least 80×24.", "Porta la finestra ad almeno 80×24.")
_MENU_KEYS = {"unseal": "u", "reseal": "u", "do": "a", "train": "t"}


def title_bar(
    tabs: Sequence[Text],
    page: int,
    snapshot: Snapshot,
    seat: Text | None,
    language: Language,
    width: int,
) -> Content:
    pins = (
        Text("mock pins", "pin simulati")
        if snapshot.backend == "mock"
        else Text("pins: {b}", "pin: {b}")
    )
    pace = {0: Text("PAUSED", "IN PAUSA"), 1: None}.get(snapshot.speed, Text("×{n}", "×{n}"))
    facts = [
        None
        if seat and width < 100
        else key_label("l", Text("italiano", "English").say(language), "language"),
        plain(pace.fill(n=snapshot.speed).say(language), KEY) if pace else None,
        plain(seat.say(language)[:24], palette.BRIGHT) if seat else None,
        plain(pins.fill(b=snapshot.backend).say(language), palette.DIM)
        if snapshot.backend
        else None,
        plain(f"{snapshot.clock} ", palette.BRIGHT),
    ]
    right = Content("  ").join(fact for fact in facts if fact)
    labels = [
        clickable(
            plain(f"[{name}]", KEY) if index == page else plain(f" {name} "), f"page({index})"
        )
        for index, name in enumerate(tab.say(language) for tab in tabs)
    ]
    left = plain(" banco ", "bold") + Content(" ").join(labels)
    if len(left) + len(right) > width:
        left = plain(" banco ", "bold") + labels[page]
    return left + Content(" " * max(width - len(left) - len(right), 1)) + right


def warning(snapshot: Snapshot, language: Language) -> Content | None:
    warnings = [*snapshot.mismatches.values(), *snapshot.troubles]
    if not warnings:
        return None
    words = " ! ".join(text.say(language) for text in warnings)
    return plain(f"! {words}", f"bold {palette.ALARM}")


def hint_for(snapshot: Snapshot, owner: str) -> Hint | None:
    return next((hint for hint in snapshot.hints if owner_of(hint.post) == owner), None)


def hint_line(
    hint: Hint, spots: Sequence[Spot], rig: Rig, language: Language, *, may_follow: bool
) -> Content:
    spot = next((spot for spot in spots if spot.key and serves(spot, hint.step, rig)), None)
    verb = hint.step.split()[0]
    key = spot.key if spot else _MENU_KEYS.get(verb, "v")
    words = hint.why
    if verb == "unseal":
        words = Text("{why} Unseal it first.", "{why} Prima spiombalo.").fill(why=words)
    line = plain(Text("Next: ", "Ora: ").say(language) + words.say(language) + " ", GREEN)
    line += plain(f"[{key}]", f"bold {palette.SOCKET} on {GREEN}")
    if may_follow and len(line) not in range(70, 79):  # where it alone would take a second row
        line += clickable(
            plain(Text(" or Enter", " o Invio").say(language), palette.DIM), "follow_hint"
        )
    return line
