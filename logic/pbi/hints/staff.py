"""How careful people at every post work the line (§3, §4)."""

from __future__ import annotations

from collections.abc import Iterator

from logic.pbi.equipment.line import BlockLine, LineState
from logic.pbi.equipment.post import BlockPost
from logic.pbi.hints.lineside import Crew, Driver, Maintainer
from logic.pbi.hints.receiving import Receiving
from logic.pbi.hints.sending import Sending
from logic.pbi.hints.team import Team
from logic.procedure.ledger import Ledger
from logic.procedure.staff import Cue, Part


def declare(post: BlockPost) -> Iterator[Part[BlockLine]]:
    def part(name: str, team: type[Team]) -> Part[BlockLine]:
        def cues(state: LineState, known: Ledger) -> Iterator[Cue]:
            return (cue for who, cue in team(post, state, known).turns() if who == name)

        return Part(name, cues)

    teams: dict[str, type[Team]] = {
        "a": Sending,
        post.layout.sender: Sending,
        "b": Receiving,
        post.layout.receiver: Receiving,
        "crew": Crew,
        "driver": Driver,
        "maintainer": Maintainer,
    }
    return (part(name, team) for name, team in teams.items())
