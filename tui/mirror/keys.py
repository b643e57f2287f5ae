"""The mirror's own keys. The bar, the help and the bindings are all made from this table."""

# ruff: noqa: E501 - one row to a key reads best

from __future__ import annotations

from typing import NamedTuple

from textual.content import Content

from logic.language.text import Language, Text
from panel.script.parser import USAGE
from panel.session import seats
from tui.faces import palette
from tui.mirror.panes import key_label, plain

INSTRUCTOR, TRAINEE, MAINTAINER, VIEWER, OBSERVER = "itmvo"
_IN_ITALIAN = {
    "Space": "Spazio",
    "Enter": "Invio",
    "Right": "Destra",
    "Left": "Sinistra",
    "Up": "Su",
    "Down": "Giù",
    "Right, Up": "Destra, Su",
    "Left, Down": "Sinistra, Giù",
    "Shift+Tab": "Maiusc+Tab",
    "PgUp": "PagSu",
    "PgDn": "PagGiù",
}


class Key(NamedTuple):
    keys: str  # as Textual names them
    shown: str
    action: str
    seats: str
    about: Text
    label: Text | None = None  # in the bar, as far as there is room

    def name(self, language: Language) -> str:
        return Text(self.shown, _IN_ITALIAN.get(self.shown, self.shown)).say(language)


KEYS = (
    Key("space", "Space", "pause", "v", Text("pause, or go on", "pausa, o riprendi"), Text("pause", "pausa")),
    Key("right", "Right", "send('next')", "v", Text("one step on", "un passo avanti"), Text("step", "passo")),
    Key("left", "Left", "send('back')", "v", Text("one step back", "un passo indietro"), Text("back", "indietro")),
    Key("s", "s", "scenes", "v", Text("choose a scene of a demo", "scegli una scena della dimostrazione"), Text("scenes", "scene")),
    Key("up", "Up", "send('seek +30s')", "v", Text("half a minute on", "avanti di mezzo minuto")),
    Key("down", "Down", "send('seek -30s')", "v", Text("half a minute back", "indietro di mezzo minuto")),
    Key("n", "n", "new_train", "i", Text("send a train, which then drives itself", "invia un treno, che poi viaggia da solo"), Text("train", "treno")),
    Key("f", "f", "menu('faults')", "i", Text("set, arm and repair faults", "provoca, predisponi e ripara i guasti"), Text("faults", "guasti")),
    Key("f", "f", "menu('diagnoses')", "m", Text("name the fault; you have one answer", "indica il guasto; hai una sola risposta"), Text("name the fault", "indica il guasto")),
    Key("a", "a", "menu('actions')", "it", Text("checks, messages and register entries", "accertamenti, dispacci e registrazioni"), Text("actions", "azioni")),
    Key("u", "u", "menu('seals')", "it", Text("unseal and reseal; or click a seal (Pb)", "spiomba e ripiomba; o clicca su un piombo (Pb)"), Text("seals", "piombi")),
    Key("i", "i", "inside", "imv", Text("the inside view; again, to enlarge it", "la vista interna; di nuovo, per ingrandirla"), Text("inside", "interno")),
    Key("I", "I", "topics", "imv", Text("turn the inside view to a circuit, a route or a lever", "porta la vista interna su un circuito, un itinerario o una leva"), Text("circuits", "circuiti")),
    Key("v", "v", "page", "itmvo", Text("the next desk", "il banco successivo"), Text("desk", "banco")),
    Key("V", "V", "desks", "itmvo", Text("choose a desk; * marks one where you are wanted", "scegli un banco; * segna quello dove sei atteso")),
    Key("colon", ":", "command", "itm", Text("type a script step; Right completes, Up recalls", "scrivi un passo di script; Destra completa, Su richiama"), Text("step", "passo")),
    Key("colon", ":", "command", "v", Text("type a step, such as seek 90s, or quit", "scrivi un passo, come seek 90s, oppure esci")),
    Key("t", "t", "menu('trains')", "it", Text("move a train, a shunt or a trolley yourself", "muovi tu un treno, una manovra o un carrello"), Text("moves", "marcia")),
    Key("p", "p", "menu('posts')", "i", Text("choose the posts that play themselves", "scegli i posti automatici"), Text("posts", "posti")),
    Key("N", "N", "note", "i", Text("make a note for the debrief", "prendi una nota per il resoconto"), Text("note", "nota")),
    Key("g", "g", "log", "itmvo", Text("more of the log", "il diario, più esteso"), Text("log", "diario")),
    Key("r", "r", "entries", "itmvo", Text("the latest register entries", "le ultime registrazioni"), Text("registers", "registri")),
    Key("plus,equals_sign", "+", "speed(1)", "itmv", Text("let time run faster", "accelera il tempo"), Text("faster", "accelera")),
    Key("minus", "-", "speed(-1)", "itmv", Text("slower, down to a pause", "rallenta, fino alla pausa"), Text("slower", "rallenta")),
    Key("l", "l", "language", "itmvo", Text("italiano", "English")),
    Key("enter", "Enter", "follow_hint", "i", Text("do what the hint says", "esegui il suggerimento")),
    Key("tab", "Tab", "select(1)", "it", Text("select the next control", "seleziona il comando seguente")),
    Key("shift+tab", "Shift+Tab", "select(-1)", "it", Text("select the one before", "seleziona il precedente")),
    Key("right,up", "Right, Up", "nudge(1)", "it", Text("move the selected control one position on", "sposta avanti di una posizione il comando selezionato")),
    Key("left,down", "Left, Down", "nudge(-1)", "it", Text("and one position back", "e indietro di una posizione")),
    Key("h", "h", "hold", "it", Text("hold the selected sprung key, or let it go", "tieni azionato il tasto selezionato, o rilascialo")),
    Key("pagedown", "PgDn", "scroll_inside(1)", "imv", Text("scroll the inside view down", "scorri in giù la vista interna")),
    Key("pageup", "PgUp", "scroll_inside(-1)", "imv", Text("and up", "e in su")),
    Key("full_stop", ".", "caption", "itmvo", Text("read the briefing or caption in full", "leggi per intero le consegne o la didascalia")),
    Key("ctrl+q", "^Q", "quit", "itmvo", Text("quit at once (Ctrl+Q)", "esci subito (Ctrl+Q)")),
)  # fmt: skip
LAST = (
    Key("question_mark,f1", "?", "help", "itmvo", Text("this help", "questa guida"), Text("help", "guida")),
    Key("ctrl+c", "^C", "offer_quit", "itmvo", Text("quit, after asking (Ctrl+C, or type :quit)", "esci, dopo una conferma (Ctrl+C, o scrivi :esci)"), Text("quit", "esci")),
)  # fmt: skip

ABOUT = Text(
    "banco is a training panel: never connect it to a working railway.\n\n"
    "Click a handle, lever or key, or press the yellow key beside it. A green key is the one that "
    "the hint means. If the equipment will not move, the log says what it needs. What it allows "
    "but the regulation forbids does happen, and is logged as a breach.\n\n"
    "To try: n sends a train, and the hints see it in. Then set “Lost axle” with f and send "
    "another. Then v for the points, set “Point motor failed”, and n again.",
    "banco è un pannello didattico: non collegarlo mai a un impianto in esercizio.\n\n"
    "Clicca su una maniglia, una leva o un tasto, oppure premi il carattere giallo che ha accanto. "
    "Quello verde è il suggerito. Se l'apparato non lo consente, il diario dice che cosa occorre. "
    "Ciò che l'apparato consente ma la norma vieta avviene, ed è annotato come infrazione.\n\n"
    "Per provare: n invia un treno, e i suggerimenti ti guidano a riceverlo. Poi con f scegli "
    "«Asse non contato» e inviane un altro. Infine v per il deviatoio, «Guasto al motore» e ancora n.",
)


def role_of(seat: str) -> str:
    roles = {
        seats.INSTRUCTOR: INSTRUCTOR,
        seats.VIEWER: VIEWER,
        seats.MAINTAINER: MAINTAINER,
        seats.OBSERVER: OBSERVER,
    }
    return roles.get(seat, TRAINEE)


def keys_of(role: str) -> list[Key]:
    return [key for key in (*KEYS, *LAST) if role in key.seats]


def key_bar(role: str, language: Language, width: int, without: set[str]) -> Content:
    labels = [
        key_label(key.name(language), key.label.say(language), key.action)
        for key in keys_of(role)
        if key.label and key.action not in without
    ]
    while sum(len(label) + 1 for label in labels) > width and len(labels) > len(LAST):
        del labels[-len(LAST) - 1]
    roomy = sum(len(label) + 2 for label in labels) <= width
    return Content(" ") + Content("  " if roomy else " ").join(labels)


def help_page(role: str, language: Language) -> Content:
    about = ABOUT.say(language).split("\n\n")[: {INSTRUCTOR: 3, TRAINEE: 2}.get(role, 1)]
    rows = [plain("\n\n".join(about) + "\n")]
    widest = max(len(key.name(language)) for key in keys_of(role))
    for key in keys_of(role):
        name = plain(f"{key.name(language):>{widest}}  ", f"bold {palette.BRASS}")
        rows.append(name + plain(key.about.say(language)))
    if role in (INSTRUCTOR, TRAINEE):
        rows.append(plain(Text("\nScript steps", "\nPassi di script").say(language), "bold"))
        rows += [plain(f"  {usage}") for usage in USAGE.values()]
    return Content("\n").join(rows)
