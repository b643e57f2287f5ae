"""What `banco verify` proves of the key-release unit and its points."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from fractions import Fraction

from logic.apparatus.points import ENDS, MOTOR_STROKE_MS
from logic.events import Turn
from logic.interlock import Refusal
from logic.key_release.site import Site, SiteState
from logic.proofs.model import Model, Play, Property, Transition
from logic.text import Text


class KeyReleaseModel(Model[Site]):
    held = ("release",)
    bounds = Text(
        "The crank and the motor move half a stroke at a time. Left out: the train, which works "
        "no equipment here, the seal, and how much of the release's five seconds is left.",
        "Manovella e motore avanzano di mezza corsa alla volta. Esclusi: il treno, che qui non "
        "agisce sull'apparato, il sigillo e quanto resta dei cinque secondi di liberazione.",
    )

    def essence(self, state: SiteState) -> Hashable:
        faults = state.faults - {"seal-broken"}
        return (tuple(state.positions.values()), faults, state.memory.machines, bool(state.timers))

    def at_rest(self, state: SiteState) -> bool:
        return self.essence(state) == self.essence(self.installation.at_rest())

    def traffic(self, state: SiteState) -> Iterator[Play]:
        half = Fraction(int(self.installation.options["turns"]), 2)
        yield from (Play((Turn("crank", way * half),)) for way in (1, -1))
        if _motor_live(state):
            yield Play((MOTOR_STROKE_MS // 2,))
        yield from (Play((left,)) for left in state.timers.values())

    def properties(self) -> Iterator[Property[Site]]:
        yield Property(
            "crank-or-motor",
            Text(
                "The crank and the motor are never both live.",
                "La manovella e il motore non sono mai attivi insieme.",
            ),
            lambda t: not (_motor_live(t.after) and self._crank_live(t.after)),
        )
        yield Property(
            "one-key",
            Text(
                "The key is never in two places: while it frees a crank, the unit does not show it "
                "as home and no other machine has it.",
                "La chiave non è mai in due posti: finché sblocca una manovella, l'unità non la "
                "dà per presente e nessun'altra cassa la contiene.",
            ),
            self._one_key,
        )
        yield Property(
            "key-on-authority",
            Text(
                "The key leaves the unit only on the consent, or by the sealed release key.",
                "La chiave lascia l'unità solo col consenso o col tasto di liberazione sigillato.",
            ),
            _key_on_authority,
        )
        yield Property(
            "true-blue",
            Text(
                "The blue signal is lit only over blades that lie still at the route's end.",
                "Il segnale blu è acceso solo con gli aghi fermi e disposti per l'itinerario.",
            ),
            self._true_blue,
        )

    def _crank_live(self, state: SiteState) -> bool:
        return not isinstance(self.installation.step(state, Turn("crank", Fraction(0))), Refusal)

    def _lit(self, state: SiteState, name: str) -> bool:
        lamp = self.installation.indications.get(name)
        return lamp is not None and lamp.shows(state) == "on"

    def _one_key(self, t: Transition[Site]) -> bool:
        home = self._lit(t.after, "lock") or self._lit(t.after, "blue")
        jumped = t.play.touches("machine") and t.before.at("key", "machine", "turned")
        return not jumped and not (home and self._crank_live(t.after))

    def _true_blue(self, t: Transition[Site]) -> bool:
        end = ENDS[t.after.positions["route"]]
        there = all(machine.blades == end for machine in t.after.memory.machines)
        return not self._lit(t.after, "blue") or (there and not _motor_live(t.after))


def _motor_live(state: SiteState) -> bool:
    return any(machine.heading is not None for machine in state.memory.machines)


def _key_on_authority(t: Transition[Site]) -> bool:
    before = t.before
    allowed = before.at("consent", "on") or before.at("release", "turned") or bool(before.timers)
    return allowed or not (before.at("key", "unit") and t.after.at("key", "hand"))


MODEL = KeyReleaseModel
