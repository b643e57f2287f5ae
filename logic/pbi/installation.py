"""One direction of a double-track line: station A, the PBI, station B."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from logic.declarations import Done, Post, TrainSight
from logic.events import Event
from logic.installation import Installation
from logic.interlock import Refusal
from logic.pbi import block, knowledge, messages, orders, staff, trains, watches, works
from logic.pbi.layout import LETTER, OPTIONS, Layout
from logic.pbi.line import ENDS, Line, LineState
from logic.pbi.office import Office
from logic.pbi.post import BlockPost
from logic.text import Text, joined

FALSELY_FREE = Text(
    "Section {s} shows free with train {n} in it: the signal behind can clear for another train.",
    "La sezione {s} risulta libera con il treno {n} al suo interno: il segnale a monte può "
    "aprirsi per un altro treno.",
)


class Pbi(Installation[Line]):
    name = "pbi"
    title = Text("Intermediate block post", "Posto di blocco intermedio")
    regulation = LETTER
    declared_options = OPTIONS

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.options)

    def memory_at_rest(self) -> Line:
        return Line()

    def trains(self, state: LineState) -> Iterator[TrainSight]:
        return trains.sights(state)

    def declare(self) -> Iterator[object]:
        post, office = BlockPost(self.layout), Office(self.layout)
        yield from self._posts()
        yield from block.declare()
        yield from post.declare()
        yield from trains.Traffic(post).declare()
        yield from messages.declare(office, post)
        yield from orders.declare(office)
        yield from works.declare(office)
        yield knowledge.declare(post)
        yield from staff.declare(post)
        yield from watches.declare(post)

    def step(self, state: LineState, event: Event) -> Done[Line] | Refusal:
        """Whatever makes a section show free under a train is a danger: a key, or a repair."""
        done = super().step(state, event)
        if isinstance(done, Refusal):
            return done
        dangers = (
            FALSELY_FREE.fill(s=block.SECTIONS[end], n=joined(train.number for train in inside))
            for end in ENDS
            if block.free(done.state, end) and not block.free(state, end)
            if (inside := done.state.memory.at(end))
        )
        return replace(done, dangers=(*done.dangers, *dangers))

    def _posts(self) -> Iterator[Post]:
        layout = self.layout
        for end in ENDS:
            title = Text("DM at {X}, {name}", "DM di {X}, {name}")
            if layout.switched_out(end):
                dm = Text("DM at {name}", "DM di {name}").fill(name=layout.name(layout.dm(end)))
                yield Post(name=layout.dm(end), title=dm)
                title = Text("Attendant at {X}, {name}", "A.G. di {X}, {name}")
            title = title.fill(X=end.upper(), name=layout.name(end))
            yield Post(name=end, title=title, automatic=end == "a")
        for name, title in (
            ("crew", Text("Train crew", "Personale del treno")),
            ("driver", Text("Driver", "Macchinista")),
            ("am", Text("Maintainer", "Manutentore")),
        ):
            yield Post(name=name, title=title, signal_box=False)
