"""Those out on the line: the driver, the crew of a train that the PBI stops, the maintainer."""

from __future__ import annotations

from collections.abc import Iterator

from frozendict import frozendict

from logic.apparatus.trains import order_options
from logic.core.events import Act, Drive
from logic.language.text import Text
from logic.pbi.equipment.block import HOME, STARTER, shows_clear
from logic.pbi.equipment.line import PLATFORM, THREE_MINUTES, TWENTY_MINUTES, Train
from logic.pbi.equipment.post import DEVICES, applied
from logic.pbi.equipment.trains import on_its_way
from logic.pbi.hints.team import Team, Turn
from logic.pbi.rules.in_force import UNDER_WAY, WORKS, WORKS_PLANNED, works_at
from logic.pbi.rules.passing import CAUTIONS, HELD, NO_ANSWER, PERMITTED, REPORTED
from logic.pbi.rules.releasing import HOLD_CONFIRMED
from logic.pbi.rules.working import ANNOTATED, POINTS_ASKED
from logic.procedure.staff import Cue

_CLEAR = Text("The signal is clear.", "Il segnale è a via libera.")
_ORDERED = Text("You have it in writing.", "Hai la prescrizione.")
_WHY_CAUTION = {
    "check-points": Text(
        "Stop short of the points, check them, and cross at 30 km/h at most (§3.1 b).",
        "Fermati prima dei deviatoi, accertali e superali a non più di 30 km/h (§3.1 b).",
    ),
    "cross-at-sight": Text(
        "Take the level crossings at sight (§3.1).", "Impegna i PL con marcia a vista (§3.1)."
    ),
}


class Driver(Team):
    """Makes the routine moves, so that a trainee in the crew's place has only the decisions."""

    leader = "driver"

    def turns(self) -> Iterator[Turn]:
        state, line = self.state, self.line
        if (train := line.first("b")) and not on_its_way(state, train):
            careful = not any(self.has(caution, train.number) for caution in CAUTIONS)
            if careful and shows_clear(state, HOME):
                yield self._drive("arrive", train, _CLEAR)
        if (train := line.first("a")) and not on_its_way(state, train):
            yield from self._at_the_pbi(train)
        if train := line.first(PLATFORM):
            if shows_clear(state, STARTER):
                yield self._drive("depart", train, _CLEAR)
            elif "order-departure" in self.orders(train):
                yield self._drive("depart", train, _ORDERED)

    def _at_the_pbi(self, train: Train) -> Iterator[Turn]:
        orders = self.orders(train)
        if self.has(HELD):
            return
        if "exempt" in orders:
            yield self._drive("pass", train, _ORDERED)
        elif self.post.clear(self.state) and "order-for-works" not in orders:
            yield self._drive("pass", train, _CLEAR)
        elif not train.standing:
            yield self._drive("stop", train, Text("Stop at the signal.", "Fermati al segnale."))

    def _drive(self, move: str, train: Train, why: Text) -> Turn:
        options = order_options(by_order=why == _ORDERED)
        return self.leader, Cue(Drive(move, train.number, options), why, pause_ms=600)


class Crew(Team):
    leader = "crew"

    def turns(self) -> Iterator[Turn]:
        for train in self.line.at("b"):
            for caution in CAUTIONS:
                if self.has(caution, train.number):
                    act = Act(caution.name, frozendict(train=train.number))
                    yield self.leader, Cue(act, _WHY_CAUTION[caution.name], pause_ms=3000)
        if standing := self.line.standing:
            yield from self._at_the_signal(self.orders(standing))

    def _at_the_signal(self, orders: frozenset[str]) -> Iterator[Turn]:
        state = self.state
        if self.has(HELD):
            if state.failed("telephone"):
                yield from self._cut_off()
            elif not self.has(HOLD_CONFIRMED):
                yield self.act(
                    "confirm-hold",
                    "Confirm in writing that you will wait for the DM's go-ahead (§3.2 b).",
                    "Conferma per iscritto che attenderai il benestare del DM (§3.2 b).",
                )
        elif self.has(PERMITTED) or not orders.isdisjoint({"order-past-signal", "order-for-works"}):
            yield self.act(
                "proceed", "You have a written order: move off.", "Hai l'ordine scritto: riparti."
            )
        elif self.post.letter(state) != "off":
            yield self.act(
                "proceed",
                "The letter A is lit, so the block is clear: move off (§3.1 a, b).",
                "La lettera A è accesa: esiste la via libera di blocco, riparti (§3.1 a, b).",
            )
        elif self.post.dark(state):
            yield from self._report(at_once="warn-to-station" in orders)

    def _report(self, *, at_once: bool) -> Iterator[Turn]:
        dead = self.state.failed("telephone")
        if dead and (self.has(NO_ANSWER) or self.has(REPORTED)):
            yield from self._cut_off()
        elif self.has(REPORTED):
            return
        elif at_once:
            yield self.act(
                "call-dm",
                "The letter A is dark under telephone block: call the DM at once (§3.3 a).",
                "Lettera A spenta in blocco telefonico: chiama subito il DM (§3.3 a).",
            )
        elif not self.state.running(THREE_MINUTES):
            yield self.act(
                "call-dm",
                "Three minutes are up and the letter A is dark: call the DM (§3.1 c).",
                "Sono trascorsi 3 minuti e la lettera A è spenta: chiama il DM (§3.1 c).",
            )

    def _cut_off(self) -> Iterator[Turn]:
        # The 1993 letter assumes that a release is over within the 20 minutes, so we wait for it.
        if not self.state.running(TWENTY_MINUTES) and not self.key_in_use("b"):
            yield self.act(
                "guard-orders",
                "Twenty minutes, and no telephone: give the driver your own orders (§3.4).",
                "Venti minuti e nessun telefono: pratica d'iniziativa le prescrizioni (§3.4).",
            )


class Maintainer(Team):
    leader = "maintainer"

    def turns(self) -> Iterator[Turn]:
        open_works = [works.about for works in WORKS.all(self.known)]
        # The maintainer takes one job at a time.
        kinds = open_works or [works.about for works in WORKS_PLANNED.all(self.known)][:1]
        for other, device in DEVICES.items():
            if other not in kinds and applied(self.state, other):
                yield self.move(
                    device,
                    "off",
                    "No M.45 is open: remove the device (§4.2.3 a).",
                    "Nessun M.45 è aperto: rimuovi il dispositivo (§4.2.3 a).",
                )
        if works_at(self.known, *UNDER_WAY):
            yield from self._at_work()
        for kind in kinds:
            if WORKS.stage(self.known, kind) in ("", "returned"):
                yield from self._begin(kind)

    def _begin(self, kind: str) -> Iterator[Turn]:
        if kind in DEVICES and not applied(self.state, kind):
            yield self.move(
                DEVICES[kind],
                "applied",
                "First hold the signal at danger with the device (§4.2.2, §4.2.3 a).",
                "Prima mantieni il segnale a via impedita con il dispositivo (§4.2.2, §4.2.3 a).",
            )
        elif kind in DEVICES and self.state.failed("letter-lamp"):
            return  # the annotation would vouch for the letter A
        elif kind in DEVICES and not self.has(ANNOTATED, kind):
            yield self.act(
                f"annotate-{kind}",
                "Write in the M.45's remarks that the signal is held (§4.2.2, §4.2.3 a).",
                "Annota nelle osservazioni dell'M.45 che il segnale è inibito (§4.2.2, §4.2.3 a).",
            )
        elif not self.has(WORKS, kind):
            yield self.act(
                f"issue-m45-{kind}", "Hand the DM the M.45 (§4.2).", "Consegna l'M.45 al DM (§4.2)."
            )

    def _at_work(self) -> Iterator[Turn]:
        if self.has(POINTS_ASKED):
            yield self.act(
                "grant-points",
                "Secure the points for the train, and give your go-ahead (§4.2.3 c).",
                "Assicura i deviatoi per il treno e dai il benestare (§4.2.3 c).",
            )
        elif works_at(self.known, "done"):
            yield self.act(
                "issue-m45a",
                "Hand in the M.45a, and leave any device on until it is signed (§4.2).",
                "Consegna l'M.45a e non rimuovere dispositivi finché non è firmato (§4.2).",
            )
