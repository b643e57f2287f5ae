"""The title bar, and the line under the desk that says what matters most just now."""

from __future__ import annotations

from collections.abc import Sequence

from textual.content import Content

from logic.language.text import Language, Text, as_text
from panel.session.choice import Choice
from panel.session.snapshot import Hint, Snapshot
from tui.faces import palette
from tui.faces.scene import Spot, serves
from tui.mirror.desks import Desks
from tui.mirror.panes import GREEN, KEY, clickable, key_label, plain
from wiring.model import Rig

WELCOME = Text(
    "Press n to send a train, f to set a fault, ? for help.",
    "Premi n per inviare un treno, f per provocare un guasto, ? per la guida.",
)
CRAMPED = Text("Make the window at least 80×24.", "Porta la finestra ad almeno 80×24.")
WANTED = Text(" * you are wanted", " * sei atteso")
_READ_IT_BACK = Text(
    "Dispaccio {n} is waiting: you must read it back.",
    "Il dispaccio {n} è in attesa: devi ripeterlo.",
)
_MENU_KEYS = {"unseal": "u", "reseal": "u", "do": "a", "train": "t"}


def title_bar(
    desks: Desks,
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
        plain(seat.say(language)[:30], palette.BRIGHT) if seat else None,
        plain(pins.fill(b=snapshot.backend).say(language), palette.DIM)
        if snapshot.backend
        else None,
        plain(f"{snapshot.clock} ", palette.BRIGHT),
    ]
    right = Content("  ").join(fact for fact in facts if fact)
    left = _tabs(desks, snapshot, language, width - len(right) - 1)
    return left + Content(" " * max(width - len(left) - len(right), 1)) + right


def _tabs(desks: Desks, snapshot: Snapshot, language: Language, room: int) -> Content:
    tabs, calling = [], False
    for index, desk in enumerate(desks):
        name = desk.title.say(language)
        if index == desks.index:
            tab = plain(f"[{name}]", KEY)
        elif desk.installation is not desks.in_view.installation and desk.calls(snapshot):
            tab, calling = plain(f" {name}*", f"bold {GREEN}"), True
        else:
            tab = plain(f" {name} ")
        tabs.append(clickable(tab, f"page({index})"))
    brand, row = plain(" banco ", "bold"), Content("").join(tabs)
    if len(row) <= room:
        return brand + row if len(brand) + len(row) <= room else row
    count = f"{desks.index + 1}/{len(desks)}{'*' * calling}"
    return brand + tabs[desks.index] + " " + key_label("V", count, "desks")


def desk_choices(desks: Desks, snapshot: Snapshot) -> list[Choice]:
    return [
        Choice(
            Text("{desk}: {title}{mark}", "{desk}: {title}{mark}").fill(
                desk=desk.title,
                title=desk.installation.title,
                mark=WANTED if desk.calls(snapshot) else "",
            ),
            step="",
            detail=as_text(desk.installation.regulation),
            preferred=desk is desks.in_view,
        )
        for desk in desks
    ]


def warning(snapshot: Snapshot, language: Language) -> Content | None:
    warnings = [*snapshot.mismatches.values(), *snapshot.troubles]
    if not warnings:
        return None
    words = " ! ".join(text.say(language) for text in warnings)
    return plain(f"! {words}", f"bold {palette.ALARM}")


def read_back_line(snapshot: Snapshot, seat: str, language: Language) -> Content | None:
    if not (waiting := [dispaccio for dispaccio in snapshot.unread if dispaccio.post == seat]):
        return None
    words = _READ_IT_BACK.fill(n=waiting[0].number).say(language)
    return clickable(plain(f"{words} ", palette.BRASS) + plain("[a]", KEY), "menu('actions')")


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
