"""The DM who receives trains from the PBI and, if B is switched out, its attendant."""

from __future__ import annotations

from collections.abc import Iterator

from logic.pbi.equipment.block import HOME, OBSTRUCTED, free, shows_clear, stuck
from logic.pbi.hints.team import Team, Turn
from logic.pbi.rules.in_force import WORKS
from logic.pbi.rules.passing import HELD, PERMITTED, REPORTED, TOLD_TO_WAIT
from logic.pbi.rules.releasing import (
    ATTENDANT_ADVISED,
    ATTENDANT_BARRED,
    CONFIRMED_FREE,
    DM_BARRED,
    FAILED_RELEASES,
    GIUNTO_ASKED,
    HOLD_CONFIRMED,
    LAST_TRAIN,
    LAST_TRAIN_ASKED,
    LAST_TRAIN_AWAITED,
    RELEASE_TRIED,
    REPORTED_OCCUPIED,
    SECTION_ASKED,
    SECTION_CHECKED,
)
from logic.pbi.rules.telephoning import EXEMPTION_DUE, EXEMPTION_PROPOSED, LINE_CLEAR_ASKED


class Receiving(Team):
    @property
    def leader(self) -> str:
        return self.layout.receiver

    def turns(self) -> Iterator[Turn]:
        wanted = self._release_wanted()
        yield from self.tend_key("b", ready=wanted and self._safe_to_release())
        yield from self._home_signal()
        if self.key_in_use("b"):
            return
        yield from self._read_the_lamps()
        yield from self._answer_the_sender()
        # Advice given too soon would keep back the very train that is awaited.
        too_soon = self.has(ATTENDANT_BARRED) and not self.line.at("a")
        if wanted and not too_soon:
            yield from self._prepare_release()
        elif self.has(DM_BARRED) and not wanted:
            yield self.act(
                "advise-resealed",
                "Tell the sending DM that the key is sealed: trains may run again (§3.2 b).",
                "Avvisa del ripiombamento il DM che inoltra: i treni possono ripartire (§3.2 b).",
            )
        elif self.has(ATTENDANT_BARRED):
            yield self.act(
                "advise-attendant-resealed",
                "Tell A's attendant too that the key is resealed (§3.2 b).",
                "Avvisa del ripiombamento anche l'A.G. di A (§3.2 b).",
            )
        elif self._train_in_touch and not self.has(PERMITTED):
            yield from self._answer_the_train()

    @property
    def _train_in_touch(self) -> bool:
        return (self.has(REPORTED) or self.has(HELD)) and not self.state.failed("telephone")

    @property
    def _telephone_block_due(self) -> bool:
        given_up = FAILED_RELEASES.stage(self.known, "b") == "again"
        return self.regime != "exempt" and (given_up or self.has(EXEMPTION_DUE))

    def _home_signal(self) -> Iterator[Turn]:
        coming = bool(self.line.at("b"))
        if self.state.at(HOME, "stop") and coming and not self.state.failed(OBSTRUCTED):
            yield self.move(
                HOME,
                "clear",
                "A train is coming: clear the home signal.",
                "Arriva un treno: apri la protezione.",
                by="b",
            )
        elif self.state.at(HOME, "clear") and not shows_clear(self.state, HOME):
            yield self.move(
                HOME,
                "stop",
                "Put the home lever back.",
                "Rimetti normale la leva di protezione.",
                by="b",
            )

    def _read_the_lamps(self) -> Iterator[Turn]:
        """At a switched-out B, the attendant tells the DM what the lamps show (§3.1)."""
        unreported = stuck(self.state, "b") and not self.has(REPORTED_OCCUPIED)
        if not self.layout.switched_out("b") or not (self.has(SECTION_ASKED) or unreported):
            return
        if free(self.state, "b"):
            yield self.act(
                "confirm-free",
                "The section shows free: confirm it in writing, with its number (§3.1).",
                "La sezione risulta libera: confermalo per iscritto, con il suo numero (§3.1).",
                by="b",
            )
        else:
            yield self.act(
                "report-occupied",
                "Tell the DM that the section shows occupied (§3.1).",
                "Comunica al DM che la sezione risulta occupata (§3.1).",
                by="b",
            )

    def _answer_the_sender(self) -> Iterator[Turn]:
        if self.has(GIUNTO_ASKED) and self.line.last_has_arrived:
            yield self.act(
                "confirm-arrival",
                "The last train sent is in: send its giunto (§3.2 a).",
                "L'ultimo treno inviato è giunto: trasmetti il giunto (§3.2 a).",
            )
        if self._telephone_block_due and not self.has(EXEMPTION_PROPOSED):
            yield self.act(
                "propose-telephone-block",
                "The PBI cannot be relied on: ask for telephone block (§3.2 b, §3.3, §3.4 c).",
                "Il PBI non è affidabile: chiedi il blocco telefonico (§3.2 b, §3.3, §3.4 c).",
            )
        elif self.has(LINE_CLEAR_ASKED) and self.line.empty:
            yield self.act(
                "give-line-clear",
                "Every train sent is in: give line clear (§3.3).",
                "Tutti i treni inviati sono giunti: concedi la via libera (§3.3).",
            )

    def _release_wanted(self) -> bool:
        told = not self.layout.switched_out("b") or self.has(REPORTED_OCCUPIED)
        if not told or not stuck(self.state, "b") or self.release_failed("b"):
            return False
        if train := self.line.first("a"):
            return not self.has(PERMITTED) and "warn-to-station" not in self.orders(train)
        otherwise = self.regime or self.has(EXEMPTION_PROPOSED) or WORKS.all(self.known)
        return not (otherwise or self.has(FAILED_RELEASES, "b"))

    def _safe_to_release(self) -> bool:
        if not LAST_TRAIN_AWAITED.all(self.known):
            return self.has(LAST_TRAIN)
        held = self.has(HOLD_CONFIRMED) and self.has(SECTION_CHECKED)
        return held and not self._attendant_needs_advice

    @property
    def _attendant_needs_advice(self) -> bool:
        held = self.line.standing
        others_follow = held is not None and not self.has(LAST_TRAIN_AWAITED, held.number)
        return self.layout.switched_out("a") and others_follow and not self.has(ATTENDANT_ADVISED)

    def _prepare_release(self) -> Iterator[Turn]:
        if not self.has(LAST_TRAIN):
            if not self.has(LAST_TRAIN_ASKED):
                yield self.act(
                    "ask-last-train",
                    "The section stays occupied: ask which train left last (§3.2 b).",
                    "La sezione resta occupata: chiedi qual è l'ultimo treno partito (§3.2 b).",
                )
        elif not self.has(HOLD_CONFIRMED):
            if self._train_in_touch and not self.has(HELD):
                yield self.act(
                    "hold-train",
                    "Hold the train at the PBI before you release the section (§3.2 b).",
                    "Vincola il treno fermo al PBI prima di liberare la sezione (§3.2 b).",
                )
        elif not self.has(SECTION_CHECKED):
            yield self.act(
                "check-section",
                "Make sure that no train is between the PBI and B (§3.2 b).",
                "Accerta che tra il PBI e B non ci siano treni (§3.2 b).",
            )
        elif self._attendant_needs_advice:
            yield self.act(
                "advise-attendant",
                "More trains follow the held one: advise A's attendant (§3.2 b).",
                "Altri treni seguono quello vincolato: avvisa l'A.G. di A (§3.2 b).",
            )

    def _answer_the_train(self) -> Iterator[Turn]:
        state, attended = self.state, self.layout.switched_out("b")
        if not self.post.dark(state):
            if self.has(HELD):
                yield self.act(
                    "release-train",
                    "The section is free and the key resealed: let the train go (§3.2 b).",
                    "La sezione è libera e il tasto ripiombato: svincola il treno (§3.2 b).",
                )
        elif "warn-to-station" in self.orders(self.line.standing):
            yield self.act(
                "authorise-on-m5",
                "The train has line clear: authorise it, and leave Tl B.ca sealed (§3.3 a).",
                "Il treno ha la via libera: autorizzalo, senza spiombare il Tl B.ca (§3.3 a).",
            )
        elif self.has(RELEASE_TRIED, "b"):
            yield self.act(
                "authorise-after-release",
                "Tl B.ca has not cleared the signal: authorise the train (§3.2 b).",
                "Il Tl B.ca non ha aperto il segnale: autorizza il treno (§3.2 b).",
            )
        elif attended and not (self.has(CONFIRMED_FREE) or self.has(REPORTED_OCCUPIED)):
            if not self.has(SECTION_ASKED):
                yield self.act(
                    "ask-section",
                    "B is switched out: ask its attendant what the section shows (§3.1).",
                    "B è disabilitata: chiedi all'A.G. come risulta la sezione (§3.1).",
                )
        elif free(state, "b"):
            yield self.act(
                "authorise",
                "The section is free: authorise the train at once (§3.1 c).",
                "La sezione è libera: autorizza subito il treno (§3.1 c).",
            )
        elif self.line.at("b") and not self.has(TOLD_TO_WAIT):
            yield self.act(
                "prolong-stop",
                "A train is still in the section: tell this one to wait (§3.1 c).",
                "Un treno occupa ancora la sezione: fai prolungare la sosta (§3.1 c).",
            )
