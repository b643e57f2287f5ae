"""A circuit's diagram as self-contained SVG, with no style sheet and no script."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

from markupsafe import Markup

from logic.circuits.appearance import seen_live
from logic.circuits.netlist import Branch
from logic.circuits.parts import Bulb, Contact, Diode, Load, RelayContact
from logic.circuits.schematic import Schematic
from logic.core.circuit_appearance import Appearance
from logic.language.text import Language, Text
from wiring.schematic import symbols
from wiring.schematic.ladder import Block, Joint, Place, Run, Terminal, laid_out, wrapped
from wiring.schematic.symbols import Symbol
from wiring.shapes import Words, moved
from wiring.sheet.page import render

MARGIN = 12
OURS = Text(
    "Our own teaching circuit, not an FS drawing.", "Nostro circuito didattico, non uno schema FS."
)
_AT_REST = Text("Contacts are drawn at rest.", "I contatti sono disegnati a riposo.")
_RMS = Text("AC is given as RMS.", "In c.a. i valori sono efficaci.")
_KEY_CELL = 250, 60


@dataclass(frozen=True)
class Probes:
    """One placing of the meter, named as in a `Maintain` event."""

    red: str  # a terminal such as `unit.3`, or the part that the clamp is round
    black: str = ""
    number: int | None = None  # its place in a trainee's path


@dataclass(frozen=True)
class Overlay:
    """What is drawn over the paper diagram. Names from other circuits are ignored."""

    appearance: Appearance | None = None
    probes: Sequence[Probes] = ()
    marks: Mapping[str, str] = field(default_factory=dict)  # one of MARKS, for a part or a box


@lru_cache(maxsize=16)
def _at_rest(schematic: Schematic) -> Appearance:
    return seen_live(schematic, schematic.installation.at_rest())


class Diagram:
    def __init__(
        self, schematic: Schematic, circuit: str, language: Language, overlay: Overlay | None = None
    ) -> None:
        self.schematic, self.circuit = schematic, schematic.circuits[circuit]
        self.language, self.overlay = language, overlay or Overlay()
        self._flow = self.overlay.appearance.flow if self.overlay.appearance else None
        ladder = laid_out(self.circuit, self._caption, self._tag_lines)
        top = MARGIN + 24 + ladder.above
        heading = Words(MARGIN, MARGIN + 14, self.circuit.title.say(language), 16, "start", True)
        self.width = round(max(ladder.width, heading.width) + 2 * MARGIN)
        notes = enumerate(wrapped(self._note(), 11, self.width - 2 * MARGIN))
        foot = [
            Words(MARGIN, top + ladder.below + 12 + 13 * n, row, 11, "start") for n, row in notes
        ]
        self.height = round(foot[-1].y + MARGIN)
        shapes = [heading, *moved(ladder.shapes, MARGIN, top), *foot]
        drawn = Block(self.width, 0, self.height, shapes)
        self.places, self.terminals = drawn.all(Place), drawn.all(Terminal)
        self.runs, self.joints, self.words = drawn.all(Run), drawn.all(Joint), drawn.all(Words)

    def svg(self) -> Markup:
        return Markup(render("diagram.svg", self.language, __package__, diagram=self))

    def symbol(self, branch: Branch) -> Symbol:
        name, part, now = branch.name, branch.part, self.overlay.appearance
        rest, kind = _at_rest(self.schematic), symbols.kind_of(branch.part)
        flow = self._flow or rest.flow
        assert flow
        relay = part.coil if isinstance(part, RelayContact) else name if kind == "coil" else None
        delay = part.delay if isinstance(part, Load) else None
        is_shown = isinstance(part, Load) and (self._flow or kind in ("coil", "lamp"))
        opened = bool(now and name in now.opened)
        return Symbol(
            kind,
            closed=name in flow.closed if isinstance(part, Contact) else not opened,
            on=name in now.on if now and is_shown else None,
            flashing=bool(now and name in now.flashing),
            up_at_rest=relay in rest.on if relay else None,
            polarised=isinstance(part, Load) and part.polarised,
            slow=("pick" if delay.to_pick else "drop") if delay else "",
            reverse=isinstance(part, Diode) and part.reverse,
            colour=part.colour if isinstance(part, Bulb) else "",
            boxed=part.box is not None,
            bridged=bool(now and name in now.bridged),
        )

    def wire(self, run: Run) -> str:
        """One of `symbols.WIRES`, or "paper"."""
        if self._flow is None:
            return "paper"
        if self._flow.carrying.intersection(run.feeds):
            return "carrying"
        return "live" if f"{self.circuit.name}.{run.terminal}" in self._flow.live else "dead"

    def mark(self, branch: Branch) -> str:
        return self.overlay.marks.get(branch.name) or self.overlay.marks.get(branch.unit, "")

    def tag(self, probe: str, at: int | str) -> list[str]:
        """The lines on the tag of a probe at a terminal, or of the clamp at a part."""
        name = f"{self.circuit.name}.{at}" if isinstance(at, int) else at
        here = [p for p in self.overlay.probes if name == (p.black if probe == "black" else p.red)]
        sign = {"red": "+", "black": "\N{MINUS SIGN}", "clamp": "A"}[probe]
        return _ranges(p.number for p in here if p.number is not None) or [sign] * bool(here)

    def _tag_lines(self, terminal: int) -> tuple[int, int]:
        return len(self.tag("red", terminal)), len(self.tag("black", terminal))

    def _caption(self, branch: Branch) -> str:
        title, box = self.schematic.title(branch.name).say(self.language), branch.part.box
        return f"{title} ({box.title.say(self.language)})" if box else title

    def _note(self) -> str:
        is_ac = symbols.kind_of(self.circuit.supply.part) == "mains"
        notes = [OURS, *[_AT_REST] * (self._flow is None), *[_RMS] * is_ac]
        name = f"{self.schematic.installation.name}.{self.circuit.name}"
        return f"{name} · " + " ".join(note.say(self.language) for note in notes)


def circuit_svg(
    schematic: Schematic, circuit: str, language: Language, overlay: Overlay | None = None
) -> Markup:
    return Diagram(schematic, circuit, language, overlay).svg()


def key_svg(language: Language, *sections: str, columns: int = 3) -> Markup:
    """The key to any of "symbols", "states", "wires", "probes" and "marks"."""
    tables: dict[str, Mapping[Symbol, Text] | Mapping[str, Text]] = {
        "symbols": symbols.KEY,
        "states": symbols.STATE_KEY,
        "wires": symbols.WIRES,
        "probes": symbols.PROBES,
        "marks": symbols.MARKS,
    }
    entries = [
        (section, sample, list(wrapped(words.say(language), 12, _KEY_CELL[0] - 84)))
        for section in sections
        for sample, words in tables[section].items()
    ]
    drawn = render(
        "key.svg", language, __package__, entries=entries, columns=columns, cell=_KEY_CELL
    )
    return Markup(drawn)


def _ranges(numbers: Iterable[int]) -> list[str]:
    """1, 2, 3 and 5 are written as "1-3" and "5"."""
    runs = groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    return [f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans]
