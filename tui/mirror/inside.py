"""The inside view: the counts and faults, and under them the interlocks or a circuit."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import multimode
from typing import Any

from textual.containers import Vertical, VerticalScroll
from textual.content import Content

from logic.core.installation import Installation
from logic.core.interlock import Interlock
from logic.language.text import Language, Text
from panel.runtime.log import Kind
from panel.session.choice import Choice
from panel.session.snapshot import Snapshot
from tui.faces import palette
from tui.mirror.panes import GREEN, LOOKS, TextBar, plain

MOST_AT_ONCE = 12  # with more interlocks than this, only those that are at work are shown
# What the view is turned to. Otherwise it is "interlocks SUBJECT" or "circuit NAME".
AT_WORK, RELAYS = "interlocks", "circuit"
_FOLDED = Text(
    "Only what is being worked is shown. Press I to choose.",
    "È mostrato solo ciò che è in manovra. Premi I per scegliere.",
)
_WITHHELD = Text(
    "The conditions are not shown at this level. Press I for the circuits.",
    "A questo livello le condizioni non sono mostrate. Premi I per i circuiti.",
)


class InsidePane(Vertical):
    def __init__(self, name: str) -> None:
        self._readings = TextBar(f"{name}-readings")
        self._conditions = TextBar(f"{name}-conditions")
        self.scroller = VerticalScroll(self._conditions, can_focus=False)
        super().__init__(self._readings, self.scroller, id=name)
        self._seen: dict[str, tuple[bool, ...]] = {}
        self._turned_to = AT_WORK

    def show(
        self, installation: Installation[Any], snapshot: Snapshot, language: Language, topic: str
    ) -> None:
        readings = _readings(installation, snapshot, language, cramped=self.size.height < 12)
        self._readings.say(Content("   " if self.size.height < 24 else "\n").join(readings))
        if topic != self._turned_to:
            self._turned_to = topic
            self.scroller.scroll_home(animate=False)
        kind, _, name = topic.partition(" ")
        if kind == RELAYS:
            from tui.mirror.circuit_rows import circuit_rows  # late, as it loads the circuits

            rows = circuit_rows(installation, snapshot, name, language, self.size.width - 1)
        elif snapshot.conditions:
            rows = self._interlocks(installation, snapshot, language, name)
        else:
            rows = [plain(_WITHHELD.say(language), palette.DIM)]
        self._conditions.say(Content("\n").join(rows))

    def _interlocks(
        self, installation: Installation[Any], snapshot: Snapshot, language: Language, subject: str
    ) -> list[Content]:
        names = _subjects(installation).get(subject) or _at_work(installation, snapshot)
        rows: list[Content] = []
        changed_at = None
        for name in names:
            full = f"{installation.name}.{name}"
            if met := snapshot.conditions.get(full):
                if changed_at is None and self._seen.get(full, met) != met:
                    changed_at = len(rows)
                interlock = installation.interlocks[name]
                rows += _interlock_rows(interlock, met, language, self.size.width - 1)
        self._seen = snapshot.conditions
        if self.size.height < 12 and changed_at is not None:  # there is room only for that one
            self.scroller.scroll_to(y=changed_at, animate=False)
        if not subject and len(names) < len(installation.interlocks):
            rows.append(plain(_FOLDED.say(language), palette.DIM))
        return rows


def topics(installation: Installation[Any], snapshot: Snapshot) -> Iterator[Choice]:
    """What the inside view can be turned to."""
    from logic.circuits.schematic import schematic_of  # late, since most runs never need it

    if snapshot.conditions:
        yield Choice(Text("The interlocks at work", "I vincoli in manovra"), AT_WORK)
    if circuits := schematic_of(installation).circuits:
        yield Choice(Text("All the relays and lamps", "Tutti i relè e le lampade"), RELAYS)
    for name, circuit in circuits.items():
        label = Text("Circuit {n}: {t}", "Circuito {n}: {t}").fill(n=name, t=circuit.title)
        yield Choice(label, f"{RELAYS} {name}")
    if snapshot.conditions and len(installation.interlocks) > MOST_AT_ONCE:
        for subject, (first, *_) in _subjects(installation).items():
            title = Text(*(w.partition(": ")[0] for w in installation.interlocks[first].title))
            label = Text("Interlocks: {t}", "Vincoli: {t}").fill(t=title)
            yield Choice(label, f"{AT_WORK} {subject}")


def _subjects(installation: Installation[Any]) -> dict[str, list[str]]:
    """The interlocks' names, by the route or the lever that they belong to."""
    subjects = defaultdict(list)
    for name in installation.interlocks:
        subjects[name.rpartition(".")[0] or name].append(name)
    return dict(subjects)


def _at_work(installation: Installation[Any], snapshot: Snapshot) -> list[str]:
    """An interlock's first condition is what sets it going, so it tells which are at work.

    Something like a command key stirs every route alike, and that does not count.
    """
    interlocks, rest = installation.interlocks, installation.at_rest()
    if len(interlocks) <= MOST_AT_ONCE:
        return list(interlocks)

    def stirred(name: str) -> bool:
        at_rest = tuple(condition.holds(rest) for condition in interlocks[name].conditions[:1])
        return snapshot.conditions[f"{installation.name}.{name}"][:1] != at_rest

    groups = [(sum(map(stirred, names)), names) for names in _subjects(installation).values()]
    usual = max(multimode(count for count, _ in groups))
    groups.sort(key=lambda group: -group[0])
    return [name for count, names in groups if count > usual for name in names]


def _readings(
    installation: Installation[Any], snapshot: Snapshot, language: Language, *, cramped: bool
) -> Iterable[Content]:
    for name, gauge in installation.gauges.items():
        value = snapshot.gauges.get(f"{installation.name}.{name}")
        if value is not None and (value or not (cramped and gauge.in_sight)):
            yield plain(
                f"{gauge.title.say(language)}: {round(value, 1):g}", f"bold {palette.BRASS}"
            )
    for name, fault in installation.faults.items():
        if f"{installation.name}.{name}" in snapshot.faults:
            words = Text("Fault: {f}", "Anormalità: {f}").fill(f=fault.title)
            yield plain(words.say(language), LOOKS[Kind.FAULT][1])
        elif f"{installation.name}.{name}" in snapshot.armed:
            words = Text("At the next train: {f}", "Al prossimo treno: {f}").fill(f=fault.title)
            yield plain(words.say(language), LOOKS[Kind.FAULT][1])


def _interlock_rows(
    interlock: Interlock[Any], met: tuple[bool, ...], language: Language, width: int
) -> list[Content]:
    """Its title, then its conditions, as many to a row as will fit."""
    width = max(width, 30)
    title = interlock.title.say(language)[:width]
    rows = [plain(title, f"bold {GREEN if all(met) else palette.BRIGHT}")]
    for index, (condition, holds) in enumerate(zip(interlock.conditions, met, strict=True)):
        words = f" [{'■' if holds else ' '}] {condition.text.say(language)}"
        first, *rest = (
            plain(part, GREEN if holds else palette.DIM)
            for part in textwrap.wrap(words, width, subsequent_indent="     ")
        )
        if index and width > 60 and len(rows[-1]) + len(first) < width:
            first = Content.assemble(rows.pop(), " ", first)
        rows += [first, *rest]
    return rows
