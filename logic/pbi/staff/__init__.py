"""How careful people at every post work the line (§3, §4)."""

from __future__ import annotations

from collections.abc import Iterator

from logic.pbi.knowledge import Known
from logic.pbi.line import Line, LineState
from logic.pbi.post import BlockPost
from logic.pbi.staff.lineside import Crew, Driver, Maintainer
from logic.pbi.staff.receiving import Receiving
from logic.pbi.staff.sending import Sending
from logic.pbi.staff.team import Team
from logic.staff import Cue, Part


def declare(post: BlockPost) -> Iterator[Part[Line, Known]]:
    def part(name: str, team: type[Team]) -> Part[Line, Known]:
        def cues(state: LineState, known: Known) -> Iterator[Cue]:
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
