"""The DM who sends trains towards the PBI and, if A is switched out, its attendant."""

from __future__ import annotations

from collections.abc import Iterator

from logic.pbi.equipment.block import STARTER, free, shows_clear, stuck
from logic.pbi.equipment.line import PLATFORM, Train
from logic.pbi.equipment.post import DEVICES
from logic.pbi.hints.team import Team, Turn
from logic.pbi.rules.in_force import UNDER_WAY, UNSIGNED, WORKS, works_at
from logic.pbi.rules.releasing import (
    ALREADY_SENT,
    ATTENDANT_BARRED,
    DM_BARRED,
    FAILED_RELEASES,
    GIUNTO,
    GIUNTO_ASKED,
    LAST_TRAIN_ASKED,
)
from logic.pbi.rules.telephoning import (
    EXEMPTION_DUE,
    EXEMPTION_PROPOSED,
    LINE_CLEAR_ASKED,
    LINE_CLEAR_GIVEN,
)
from logic.pbi.rules.working import ANNOTATED, POINTS_ASKED, POINTS_GRANTED

_PASSING_FAULTS = frozenset({"a.miscount", "b.miscount"})


class Sending(Team):
    @property
    def leader(self) -> str:
        return self.layout.sender

    def turns(self) -> Iterator[Turn]:
        state, train = self.state, self.line.first(PLATFORM)
        on_its_way = state.at(STARTER, "clear") or "order-departure" in self.orders(train)
        releasing = self._release_wanted(train) and not on_its_way
        yield from self.tend_key("a", ready=releasing and self.has(GIUNTO))
        if state.at(STARTER, "clear") and not (train and shows_clear(state, STARTER)):
            yield self.move(
                STARTER,
                "stop",
                "Put the starter lever back.",
                "Rimetti normale la leva di partenza.",
                by="a",
            )
        if on_its_way or self.key_in_use("a"):
            return
        if self.has(LAST_TRAIN_ASKED):
            yield self.act(
                "last-train",
                "Name your last train, then send no more until the key is resealed (§3.2 b).",
                "Precisa l'ultimo treno, poi non inoltrarne fino al ripiombamento (§3.2 b).",
            )
        elif not self._dispatching(train) and (business := self._business()):
            turn, needs_empty_line = business
            if self.line.empty or not needs_empty_line:
                yield turn
        elif releasing:
            if not self.has(GIUNTO_ASKED) and not self.has(GIUNTO):
                yield self.act(
                    "ask-arrival",
                    "The section stays occupied: ask for your last train's giunto (§3.2 a).",
                    "La sezione resta occupata: chiedi il giunto dell'ultimo treno (§3.2 a).",
                )
        elif train and not self._kept_back(train):
            yield from self._send(train)

    def _release_wanted(self, train: Train | None) -> bool:
        if self.regime or not stuck(self.state, "a"):
            return False
        if self.release_failed("a"):
            return not self.has(GIUNTO)
        return train is not None or not self.has(FAILED_RELEASES, "a")

    def _kept_back(self, train: Train) -> bool:
        barred = self.has(DM_BARRED) and not self.has(ALREADY_SENT, train.number)
        awaits_telephone_block = self.has(EXEMPTION_DUE) and not self.regime
        return barred or self.has(ATTENDANT_BARRED) or awaits_telephone_block

    def _dispatching(self, train: Train | None) -> bool:
        """A train has been promised its way under this regime, which therefore stays.

        But a request for the exemption covers this train too (§3.3 a).
        """
        promised = (
            self.has(LINE_CLEAR_ASKED) or bool(LINE_CLEAR_GIVEN.all(self.known))
        ) and not self.has(EXEMPTION_PROPOSED)
        return train is not None and bool(self.regime) and promised

    def _business(self) -> tuple[Turn, bool] | None:
        """What comes before the next train, and whether it must wait for an empty line."""
        unsigned = next(reversed(works_at(self.known, *UNSIGNED)), "")
        unannotated = unsigned in DEVICES and not self.has(ANNOTATED, unsigned)
        if self.regime != "exempt" and (self.has(EXEMPTION_PROPOSED) or self.has(WORKS, "block")):
            return self.act(
                "telephone-block-exempt",
                "Set up telephone block, with trains exempt from the PBI (§3.3 b, §4.2.1).",
                "Istituisci il blocco telefonico, con i treni esonerati dal PBI (§3.3 b, §4.2.1).",
            ), True
        if unannotated and WORKS.stage(self.known, unsigned) != "returned":
            return self.act(
                "return-m45",
                "The annotation is missing: do not sign (§4.2.2, §4.2.3 a).",
                "Manca l'annotazione: non firmare (§4.2.2, §4.2.3 a).",
            ), False
        if unsigned and not unannotated:
            return self.act(
                "countersign-m45",
                "The trains are protected: countersign the M.45 (§4.2).",
                "La circolazione è protetta: controfirma l'M.45 (§4.2).",
            ), True
        if works_at(self.known, "handed-back"):
            return self.act(
                "countersign-m45a", "Countersign the M.45a (§4.2).", "Controfirma l'M.45a (§4.2)."
            ), False
        if not self.regime and FAILED_RELEASES.stage(self.known, "a") == "again":
            return self.act(
                "telephone-block",
                "The release keeps failing: set up telephone block, with the PBI obeyed (§3.3 a).",
                "La liberazione non riesce: passa al blocco telefonico senza esonero (§3.3 a).",
            ), True
        if self.regime and not self.has(WORKS, "block") and self.state.faults <= _PASSING_FAULTS:
            return self.act(
                "end-telephone-block",
                "All is repaired: go back to the axle-counter block.",
                "Tutto è riparato: ripristina il blocco conta-assi.",
            ), True
        return None

    def _send(self, train: Train) -> Iterator[Turn]:
        orders = self.orders(train)
        if self.line.at("a"):
            return
        if form := self._form_to_withdraw(orders):
            yield self.act(
                f"withdraw-{form}",
                "The train has an order that does not apply: take the form back (§3.3).",
                "Il treno ha una prescrizione che non vale: ritira il modulo (§3.3).",
            )
        elif self.regime and not self.has(LINE_CLEAR_GIVEN, train.number):
            if not self.has(LINE_CLEAR_ASKED):
                yield self.act(
                    "ask-line-clear",
                    "Under telephone block each train needs line clear (§3.3).",
                    "Con il blocco telefonico ogni treno ha bisogno della via libera (§3.3).",
                )
        elif due := [turn for turn in self._orders() if turn[1].event.name not in orders]:
            yield due[0]
        elif self._under_way("points") and not self.has(POINTS_GRANTED, train.number):
            if not self.has(POINTS_ASKED):
                yield self.act(
                    "ask-points",
                    "Ask the maintainer for the use of the points (§4.2.3 c).",
                    "Chiedi al manutentore l'utilizzazione dei deviatoi (§4.2.3 c).",
                )
        elif free(self.state, "a"):
            yield self.move(
                STARTER,
                "clear",
                "The section is free: clear the starter.",
                "La sezione è libera: apri la partenza.",
                by="a",
            )
        else:
            yield self.act(
                "order-departure",
                "The starter cannot clear: send the train by written order.",
                "La partenza non si apre: fai partire il treno con prescrizione.",
            )

    def _under_way(self, works: str) -> bool:
        return WORKS.stage(self.known, works) in UNDER_WAY

    def _form_to_withdraw(self, orders: frozenset[str]) -> str:
        exempting = self.regime == "exempt"
        if "exempt" in orders and (self.layout.points or not exempting):
            return "m5"
        if "warn-to-station" in orders and not self.regime:
            return "m5"
        return "m40" if orders & {"order-past-signal", "order-for-works"} and not exempting else ""

    def _orders(self) -> Iterator[Turn]:
        if not self.regime:
            if not free(self.state, "a"):
                yield self.act(
                    "warn-to-pbi",
                    "The release has failed: warn the train, as far as the PBI (§3.2 a).",
                    "La liberazione non è riuscita: avvisa il treno, fino al PBI (§3.2 a).",
                )
            return
        yield self.act(
            "warn-to-station",
            "Warn the train that the block has failed, as far as the next open station (§3.3).",
            "Avvisa il treno del blocco guasto, fino alla successiva stazione abilitata (§3.3).",
        )
        if self.regime != "exempt":
            return
        if self.layout.points:
            yield self.act(
                "order-for-works" if self._under_way("block") else "order-past-signal",
                "The signal protects points: a written order, never an exemption (§3.3 b, §4.2.1).",
                "Il segnale protegge deviatoi: prescrizione, mai esonero (§3.3 b, §4.2.1).",
            )
            return
        yield self.act(
            "exempt",
            "Exempt the train from the PBI's signal (§3.3 b).",
            "Esonera il treno dal rispetto del segnale del PBI (§3.3 b).",
        )
        if self.layout.crossings:
            yield self.act(
                "order-at-sight",
                "No signal will protect the crossings: order running at sight (§3.3 b).",
                "Nessun segnale proteggerà i PL: prescrivi la marcia a vista (§3.3 b).",
            )
