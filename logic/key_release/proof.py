"""What `banco verify` proves of the key-release unit and its points."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from fractions import Fraction

from logic.apparatus.points import ENDS, MOTOR_STROKE_MS, essence_of
from logic.core.events import Move, Turn
from logic.core.installation import Installation
from logic.core.interlock import Refusal
from logic.key_release.equipment.layout import Site, SiteState
from logic.language.text import Text
from logic.proofs.model import Marks, Model, Play, Property, Step, Transition


class KeyReleaseModel(Model[Site]):
    bounds = Text(
        "The crank and the motor move the blades half a stroke at a time, and the release key's "
        "five seconds pass in one step. Left out: the train (which works no equipment here) and "
        "the seal.",
        "Manovella e motore spostano gli aghi di mezza corsa alla volta e i cinque secondi di "
        "liberazione trascorrono in un solo passo. Esclusi: il treno (che qui non agisce "
        "sull'apparato) e il sigillo.",
    )

    def __init__(self, unit: Installation[Site]) -> None:
        super().__init__(unit)
        self.faults = [fault for fault in unit.faults if fault != "seal-broken"]

    def essence(self, state: SiteState) -> Hashable:
        machines = map(essence_of, state.memory.machines)
        return (*state.positions.values(), state.faults, *machines, *state.timers.values())

    def work(self, move: Move) -> tuple[Step, ...]:
        """The release key frees the numbered key for as long as it is held."""
        return (move,)

    def traffic(self, state: SiteState) -> Iterator[Play]:
        half = Fraction(int(self.installation.options["turns"]), 2)
        yield from (Play((Turn("crank", way * half),)) for way in (1, -1))
        if state.timers or _motor_live(state):
            yield Play((max(state.timers.values(), default=MOTOR_STROKE_MS // 2),))

    def properties(self) -> Iterator[Property[Site]]:
        yield Property(
            "crank-or-motor",
            Text(
                "The crank and the motor are never both live.",
                "La manovella e il motore non sono mai attivi insieme.",
            ),
            lambda state, _: not (_motor_live(state) and self._crank_live(state)),
        )
        yield Property(
            "one-key",
            Text(
                "The key is never in two places: while it frees a crank, the unit does not show it "
                "as home and no other machine has it.",
                "La chiave non è mai in due posti: finché sblocca una manovella, l'unità non la "
                "dà per presente e nessun'altra cassa la contiene.",
            ),
            self._key_in_one_place,
            _key_stays_in_its_machine,
        )
        yield Property(
            "key-on-authority",
            Text(
                "The key leaves the unit only on the consent, or by the sealed release key.",
                "La chiave lascia l'unità solo col consenso o col tasto di liberazione sigillato.",
            ),
            of_move=_key_on_authority,
        )
        yield Property(
            "true-blue",
            Text(
                "The blue signal is lit only over blades that are detected at the route's end.",
                "Il segnale blu è acceso solo con gli aghi in controllo per l'itinerario.",
            ),
            self._true_blue,
        )

    def _crank_live(self, state: SiteState) -> bool:
        return not isinstance(self.installation.step(state, Turn("crank", Fraction(0))), Refusal)

    def _lit(self, state: SiteState, name: str) -> bool:
        return name in self.installation.indications and self.shows(state, name) == "on"

    def _key_in_one_place(self, state: SiteState, _: Marks) -> bool:
        home = self._lit(state, "lock") or self._lit(state, "blue")
        return not (home and self._crank_live(state))

    def _true_blue(self, state: SiteState, _: Marks) -> bool:
        if not self._lit(state, "blue"):
            return True
        end = ENDS[state.positions["route"]]
        there = all(machine.blades == end for machine in state.memory.machines)
        return there and not _motor_live(state) and not state.failed("detection")


def _key_stays_in_its_machine(t: Transition[Site]) -> bool:
    return not (t.play.touches("machine") and t.before.at("key", "machine", "turned"))


def _motor_live(state: SiteState) -> bool:
    return any(machine.heading is not None for machine in state.memory.machines)


def _key_on_authority(t: Transition[Site]) -> bool:
    before = t.before
    allowed = before.at("consent", "on") or before.at("release", "turned") or bool(before.timers)
    return allowed or not (before.at("key", "unit") and t.after.at("key", "hand"))


def models(installation: Installation[Site]) -> Iterator[Model[Site]]:
    yield KeyReleaseModel(installation)
