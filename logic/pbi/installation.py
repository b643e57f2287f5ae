"""One direction of a double-track line: station A, the PBI, station B."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from logic.core.declarations import Post, TrainSight
from logic.core.installation import Installation, Solvable
from logic.language.text import Text
from logic.pbi.equipment import block, trains
from logic.pbi.equipment.layout import LETTER, OPTIONS, Layout
from logic.pbi.equipment.line import ENDS, BlockLine, LineState
from logic.pbi.equipment.post import BlockPost
from logic.pbi.forms import messages, orders, works
from logic.pbi.forms.actions import Office
from logic.pbi.hints import staff
from logic.pbi.rules import in_force, passing, prescribing, releasing, telephoning, upgrade, working
from logic.pbi.rules import messages as truths
from logic.pbi.rules.terms import rule
from logic.procedure.maintenance import works_rules
from logic.procedure.rulebook import declared_in


class Pbi(Installation[BlockLine]):
    name = "pbi"
    title = Text("Intermediate block post", "Posto di blocco intermedio")
    regulation = LETTER
    declared_options = OPTIONS

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.options)

    @cached_property
    def block_post(self) -> BlockPost:
        return BlockPost(self.layout)

    @cached_property
    def schematic(self) -> Solvable:
        from logic.circuits.schematic import Schematic
        from logic.pbi import circuits

        return Schematic(self, circuits.declare(self.block_post))

    def memory_at_rest(self) -> BlockLine:
        return BlockLine()

    def trains(self, state: LineState) -> Iterator[TrainSight]:
        return trains.sights(state)

    def declare(self) -> Iterator[object]:
        post, office = self.block_post, Office(self.layout)
        yield from self._posts()
        yield from block.declare()
        yield from post.declare()
        yield from trains.Traffic(post).declare()
        yield from messages.declare(office, post)
        yield from orders.declare(office)
        yield from works.declare(office)
        yield from staff.declare(post)
        yield from declared_in(
            in_force, passing, telephoning, releasing, prescribing, working, truths
        )
        yield from works_rules(rule, "4.2", working.UNDER_M45, working.HANDS_BACK)
        yield upgrade.declare(self.layout)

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
            ("maintainer", Text("Maintainer", "Agente della manutenzione")),
        ):
            yield Post(name=name, title=title, signal_box=False)
