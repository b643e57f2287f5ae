"""The DM who sends trains towards the PBI and, if A is switched out, its attendant."""

from __future__ import annotations

from collections.abc import Iterator

from logic.pbi.equipment.block import STARTER, free, shows_clear, stuck
from logic.pbi.equipment.line import PLATFORM, Train
from logic.pbi.hints.team import Team, Turn
from logic.pbi.rules.knowledge import ENOUGH_FAILURES, barred, covers, exemption

_PASSING_FAULTS = frozenset({"a.miscount", "b.miscount"})


class Sending(Team):
    @property
    def leader(self) -> str:
        return self.layout.sender

    def turns(self) -> Iterator[Turn]:
        state, train = self.state, self.line.first(PLATFORM)
        on_its_way = state.at(STARTER, "clear") or "order-departure" in self.known.of(train)
        releasing = self._release_wanted(train) and not on_its_way
        yield from self.tend_key("a", ready=releasing and self.talks.arrival_confirmed)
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
        if self.talks.last_asked:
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
            if not self.talks.arrival_asked and not self.talks.arrival_confirmed:
                yield self.act(
                    "ask-arrival",
                    "The section stays occupied: ask for your last train's giunto (§3.2 a).",
                    "La sezione resta occupata: chiedi il giunto dell'ultimo treno (§3.2 a).",
                )
        elif train and not self._kept_back(train):
            yield from self._send(train)

    def _release_wanted(self, train: Train | None) -> bool:
        release = self.known.releases["a"]
        if self.talks.regime or not stuck(self.state, "a"):
            return False
        if release.outcome == "failed":
            return not self.talks.arrival_confirmed
        return train is not None or not release.failures

    def _kept_back(self, train: Train) -> bool:
        return self.talks.attendant_advised or barred(self.state, self.known, train)

    def _dispatching(self, train: Train | None) -> bool:
        """A train has been promised its way under this regime, which therefore stays.

        But a request for the exemption covers this train too (§3.3 a).
        """
        talks = self.talks
        promised = (talks.line_asked or talks.line_given is not None) and not talks.proposed
        return train is not None and bool(talks.regime) and promised

    def _business(self) -> tuple[Turn, bool] | None:
        """What comes before the next train, and whether it must wait for an empty line."""
        talks, works = self.talks, self.works
        if talks.regime != "exempt" and (talks.proposed or works.on == "block"):
            return self.act(
                "telephone-block-exempt",
                "Set up telephone block, with trains exempt from the PBI (§3.3 b, §4.2.1).",
                "Istituisci il blocco telefonico, con i treni esonerati dal PBI (§3.3 b, §4.2.1).",
            ), True
        if works.lacks_annotation and not works.signed and not works.returned:
            return self.act(
                "return-m45",
                "The annotation is missing: do not sign (§4.2.2, §4.2.3 a).",
                "Manca l'annotazione: non firmare (§4.2.2, §4.2.3 a).",
            ), False
        if works.on and not works.signed and not works.lacks_annotation:
            return self.act(
                "countersign-m45",
                "The trains are protected: countersign the M.45 (§4.2).",
                "La circolazione è protetta: controfirma l'M.45 (§4.2).",
            ), True
        if works.handed_back:
            return self.act(
                "countersign-m45a", "Countersign the M.45a (§4.2).", "Controfirma l'M.45a (§4.2)."
            ), False
        if not talks.regime and self.known.releases["a"].failures >= ENOUGH_FAILURES:
            return self.act(
                "telephone-block",
                "The release keeps failing: set up telephone block, with the PBI obeyed (§3.3 a).",
                "La liberazione non riesce: passa al blocco telefonico senza esonero (§3.3 a).",
            ), True
        if talks.regime and works.on != "block" and self.state.faults <= _PASSING_FAULTS:
            return self.act(
                "end-telephone-block",
                "All is repaired: go back to the axle-counter block.",
                "Tutto è riparato: ripristina il blocco conta-assi.",
            ), True
        return None

    def _send(self, train: Train) -> Iterator[Turn]:
        talks, works, orders = self.talks, self.works, self.known.of(train)
        if self.line.at("a"):
            return
        if talks.regime and not covers(talks.line_given, train.number):
            if not talks.line_asked:
                yield self.act(
                    "ask-line-clear",
                    "Under telephone block each train needs line clear (§3.3).",
                    "Con il blocco telefonico ogni treno ha bisogno della via libera (§3.3).",
                )
        elif due := [turn for turn in self._orders() if turn[1].event.name not in orders]:
            yield due[0]
        elif works.under_way("points") and not covers(works.points_granted, train.number):
            if not works.points_asked:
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

    def _orders(self) -> Iterator[Turn]:
        if not self.talks.regime:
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
        if self.talks.regime != "exempt":
            return
        if self.layout.points:
            yield self.act(
                exemption(self.layout, self.known),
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
