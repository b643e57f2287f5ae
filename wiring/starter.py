"""A rig written out afresh with comments, for a builder to start from."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from itertools import groupby

from logic.core.equipment import owner_of
from logic.language.options import Option
from logic.language.text import Language, Text, joined
from wiring.accessories import MISMATCH
from wiring.checks import spare_gpios
from wiring.model import Rig
from wiring.pin_roles import shape_of
from wiring.toml_lines import read_leaves
from wiring.writer import entries, simplest, toml

WIDTH = 96
Line = Text | str  # a comment, or TOML as it stands

OPENING = Text(
    "A banco rig: which installations it holds, and what is wired to which pin. After each change "
    "run `banco check` on this file; `banco sheet` draws the wiring, and `banco selftest` "
    "tries it.",
    "Un banco: quali impianti contiene e che cosa è collegato a ogni pin. Dopo ogni modifica "
    "esegui `banco check` su questo file; `banco sheet` disegna i collegamenti e `banco selftest` "
    "li prova.",
)
BACKEND = Text(
    'On the Pi write "gpio", which picks the board\'s library; "mock" touches no pin.',
    'Sul Pi scrivi "gpio", che sceglie la libreria della scheda; "mock" non tocca alcun pin.',
)
DEBOUNCE = Text(
    "A contact counts once it has held for this many milliseconds.",
    "Un contatto conta dopo essere rimasto stabile per questi millisecondi.",
)
PINS = Text(
    'A bare number is a GPIO\'s (BCM); "BOARD11" is a place on the header. A contact goes between '
    "its pin and ground, and closes in the second position; a lamp is lit when its pin is high. "
    "Put # before what you have not built: it is then worked on screen. Free GPIOs: {spare}.",
    'Un numero da solo è quello di un GPIO (BCM); "BOARD11" è un posto sul connettore. Un contatto '
    "va tra il suo pin e la massa e si chiude nella seconda posizione; una lampada è accesa col "
    "pin alto. Metti # davanti a ciò che non hai costruito: si userà a video. "
    "GPIO liberi: {spare}.",
)
OTHER_PARTS = {
    '{ pin = 17, normally = "closed" }': Text("a contact that opens", "un contatto che si apre"),
    '{ pin = 17, pull = "down" }': Text("a contact to 3.3 V", "un contatto verso i 3,3 V"),
    "{ pin = 17, seal = 4 }": Text("a key with a seal sensor", "un tasto con sensore del piombo"),
    '{ pin = 6, active = "low" }': Text("a lamp lit when low", "una lampada accesa col pin basso"),
    "{ cw = 20, ccw = 21 }": Text("two buttons for a crank", "due pulsanti come manovella"),
}
UNWIRED = Text(
    "On screen only. To wire one, remove its # and put a pin in place of each …",
    "Solo a video. Per collegarne uno, togli il suo # e metti un pin al posto di ogni …",
)
EXPANDERS = Text(
    'An MCP23017 on I²C (GPIO 2 and 3) adds the pins "NAME:A0" to "NAME:B7". A7 and B7 are outputs '
    "only. The address is 0x20 to 0x27, as its A0 to A2 pins are strapped. If its INTA goes to "
    "a GPIO, give that as inta.",
    'Un MCP23017 su I²C (GPIO 2 e 3) aggiunge i pin da "NOME:A0" a "NOME:B7". A7 e B7 sono solo '
    "uscite. L'indirizzo va da 0x20 a 0x27, secondo come sono collegati i suoi pin da A0 ad A2. "
    "Se il suo INTA va a un GPIO, indicalo con inta.",
)
BUTTONS = Text(
    "Any contact can run script steps: `closed` when it is worked, and `opened` when it is let go.",
    "Ogni contatto può eseguire dei passi: `closed` quando è azionato, `opened` al rilascio.",
)
LEGENDS = Text(
    "Your own words for any item, on the faceplate and on screen.",
    "Le tue diciture per qualsiasi elemento, sul pannello e a video.",
)


def starter(rig: Rig, language: Language) -> str:
    sections = (_settings(rig), _installations(rig), _pins(rig, language), _other_tables(rig))
    lines = (line for section in sections for line in section)
    return "".join(f"{_written(line, language)}\n" for line in lines)


def _written(line: Line, language: Language) -> str:
    if isinstance(line, str):
        return line
    return textwrap.fill(
        line.say(language),
        WIDTH,
        initial_indent="# ",
        subsequent_indent="# ",
        break_on_hyphens=False,
    )


def _settings(rig: Rig) -> Iterator[Line]:
    yield from (OPENING, "", f"name = {toml(rig.name)}", "")
    yield from (BACKEND, f"backend = {toml(rig.backend)}", "")
    yield from (DEBOUNCE, f"debounce_ms = {rig.debounce_ms}", "")


def _installations(rig: Rig) -> Iterator[Line]:
    for name, installation in rig.engine.installations.items():
        about = Text("{title} ({source})", "{title} ({source})")
        yield about.fill(title=installation.title, source=installation.regulation)
        yield f"[{name}]"
        for option in installation.declared_options:
            value = installation.options[option.name]
            yield _about(option)
            written = toml(int(value) if option.within and value.isdigit() else value or "…")
            yield f"{'# ' * (not value)}{option.name} = {written}"
        yield ""


def _about(option: Option) -> Text:
    allowed = " | ".join(option.choices)
    if option.within:
        allowed = f"{option.within[0]} … {option.within[-1]}"
    title = option.title.capitalised()
    return joined([title, allowed], ": ") if allowed else title


def _pins(rig: Rig, language: Language) -> Iterator[Line]:
    yield PINS.fill(spare=", ".join(map(str, spare_gpios(rig))) or Text("none", "nessuno"))
    yield from _aligned({f"#   {form}": about for form, about in OTHER_PARTS.items()}, language)
    yield "[pins]"
    items, wired = rig.items, rig.wired
    on_screen = {}
    listed = [n for n in items if n in rig.engine.items or n in rig.lamps or n == MISMATCH]
    for _, names in groupby(listed, key=lambda name: "." in name and owner_of(name)):
        on_pins = {}
        for name in names:
            item = items[name]
            title = item.title
            if name in wired:
                value = toml(simplest(entries(item, wired[name])))
                on_pins[f"{items.short(name)} = {value}"] = title
            else:
                on_screen[f"# {items.short(name)} = {shape_of(item).form}"] = title
        if on_pins:
            yield from (*_aligned(on_pins, language), "")
    if on_screen:
        yield UNWIRED
        yield from (*_aligned(on_screen, language), "")


def _aligned(remarks: dict[str, Text], language: Language) -> Iterator[str]:
    column = min(max(map(len, remarks)), WIDTH // 2 + 2)
    return (f"{line:<{column}}  # {remark.say(language)}" for line, remark in remarks.items())


def _as_written(rig: Rig) -> Iterator[Line]:
    """The tables that hold no pin of an item, copied from the rig's own file."""
    leaves, _ = read_leaves(rig.source.text, rig.source.file)
    lines = rig.source.text.rstrip("\n").split("\n")
    headings = [leaf for leaf in leaves if leaf.is_heading and leaf.path == leaf.table]
    ends = [*(heading.line for heading in headings[1:]), len(lines) + 1]
    yield BUTTONS
    for heading, end in zip(headings, ends, strict=True):
        if heading.path[0] not in ("pins", "expanders", "legends", *rig.installations):
            yield from ("\n".join(lines[heading.line - 1 : end - 1]).rstrip(), "")
    if not rig.buttons:
        yield from ("# [buttons.send-train]", "# pin = …", '# closed = ["train next offer"]', "")


def _other_tables(rig: Rig) -> Iterator[Line]:
    yield EXPANDERS
    for name, expander in rig.expanders.items():
        yield from (f"[expanders.{name}]", f"chip = {toml(expander.chip)}")
        yield from (f"address = {expander.address:#x}", f"bus = {expander.bus}")
        yield from (f"inta = {expander.inta.line}", "") if expander.inta else ("",)
    if not rig.expanders:
        yield from ("# [expanders.left]", '# chip = "mcp23017"', "# address = 0x20", "")
    yield from _as_written(rig)
    yield from (LEGENDS, "[legends]")
    items = rig.items
    yield from (f"{items.short(name)} = {toml(words)}" for name, words in rig.legends.items())
    if not rig.legends:
        example = next(iter(items))
        yield f"# {items.short(example)} = {toml(rig.legend(example))}"
