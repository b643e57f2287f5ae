"""Those who share one job, such as a DM and an attendant, and what every team has in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator

from logic.core.events import Act, Move, Reseal
from logic.language.text import Text
from logic.pbi.equipment.block import HOLD_MS, free, held_long_enough, key
from logic.pbi.equipment.line import LineState, Train
from logic.pbi.equipment.post import BlockPost
from logic.pbi.rules.in_force import REGIME, orders_of
from logic.pbi.rules.releasing import RELEASE_TRIED, REPORT_AWAITED, UNSEALING_AUTHORISED
from logic.procedure.assurances import Kept
from logic.procedure.ledger import Ledger
from logic.procedure.staff import Cue, work_sealed

Turn = tuple[str, Cue]  # a post, and what it is to do


class Team(ABC):
    def __init__(self, post: BlockPost, state: LineState, known: Ledger) -> None:
        self.post, self.layout, self.state, self.known = post, post.layout, state, known
        self.line, self.regime = state.memory, REGIME.stage(known)

    @property
    @abstractmethod
    def leader(self) -> str:
        """The post that acts, unless another is named."""

    @abstractmethod
    def turns(self) -> Iterator[Turn]: ...

    def has(self, kept: Kept, about: str = "") -> bool:
        return kept.held(self.known, about) is not None

    def orders(self, train: Train | None) -> frozenset[str]:
        return orders_of(self.known, train)

    def release_failed(self, end: str) -> bool:
        return self.has(RELEASE_TRIED, end) and not free(self.state, end)

    def act(self, action: str, en: str, it: str, by: str = "") -> Turn:
        return by or self.leader, Cue(Act(action), Text(en, it), pause_ms=2000)

    def move(self, control: str, position: str, en: str, it: str, by: str = "") -> Turn:
        return by or self.leader, Cue(Move(control, position), Text(en, it))

    def key_in_use(self, end: str) -> bool:
        return key(end) in self.state.unsealed or self.has(REPORT_AWAITED, end)

    def tend_key(self, end: str, *, ready: bool) -> Iterator[Turn]:
        """See a release through, from the unsealing to the attendant's report."""
        state, name = self.state, key(end)
        attended = self.layout.switched_out(end)
        authority, tried = (k.held(self.known, end) for k in (UNSEALING_AUTHORISED, RELEASE_TRIED))
        ordered = (
            authority
            and not free(state, end)
            and not (tried and tried.since >= authority.since and name in state.unsealed)
        )
        if held_long_enough(state, end):
            why = Text("That is long enough: let it go.", "Può bastare: rilascia il tasto.")
            yield end, Cue(Move(name, "rest"), why)
        elif state.at(name, "turned"):
            why = Text(
                "Hold the key for about 5 seconds, then let it go.",
                "Tieni ruotato il tasto per circa 5 secondi, poi rilascialo.",
            )
            yield end, Cue(Move(name, "rest"), why, pause_ms=HOLD_MS)
        elif ordered if attended else ready:
            why = Text(
                "Release the section: hold Tl B.ca for about 5 seconds (§3.2).",
                "Libera la sezione: tieni azionato il Tl B.ca per circa 5 secondi (§3.2).",
            )
            yield end, work_sealed(state, name, "turned", why)
        elif name in state.unsealed:
            why = Text(
                "Reseal Tl B.ca at once, whatever the outcome (§3.2).",
                "Ripiomba subito il Tl B.ca, qualunque sia l'esito (§3.2).",
            )
            yield end, Cue(Reseal(name, ""), why, pause_ms=2000)
        elif self.has(REPORT_AWAITED, end):
            yield self.act(
                f"{end}.report-resealed",
                "Tell the DM that the key is resealed, and the outcome (§3.2 b).",
                "Comunica al DM il ripiombamento e l'esito (§3.2 b).",
                by=end,
            )
        elif ready:
            yield self.act(
                f"{end}.authorise-unsealing",
                "Now have the attendant release the section (§3.2 b).",
                "Ora fai liberare la sezione all'A.G. (§3.2 b).",
            )
