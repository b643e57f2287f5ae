"""How a careful signaller works one set of points, whatever is wrong with them (art. 2 to 5)."""

from __future__ import annotations

from collections.abc import Iterator

from frozendict import frozendict

from logic.ace.equipment import point_levers
from logic.ace.equipment.layout import levers_over
from logic.ace.equipment.point_levers import CHECK, WAIT, detected, over_the_blades
from logic.ace.equipment.point_machines import hand, obstructed
from logic.ace.hints.signaller import WALK_MS, Signaller
from logic.ace.rules.pace import still_to_wait
from logic.ace.rules.points_work import INSPECTED, LAST_TRIAL, TRIAL_MS, TRIALS, untried
from logic.ace.rules.requests import GIVEN_UP, LEFT_REVERSE, TB_USELESS
from logic.ace.rules.terms import VEHICLE_SEEN, only_beside
from logic.apparatus.points import LIE
from logic.core.events import Act
from logic.language.text import Text
from logic.procedure.staff import Cue
from logic.station import yard
from logic.station.plan import OTHER_LIE, Points


class PointWork:
    def __init__(self, signaller: Signaller, points: Points) -> None:
        self.signaller, self.points, self.state = signaller, points, signaller.state
        self.name, self.lever = points.name, point_levers.lever(points)
        self.side = point_levers.side(self.state, points)
        self.ledger = signaller.ledger
        self.inspected = INSPECTED.held(self.ledger, points.name) is not None
        self.trailed = self.state.memory.trailed.get(points.name)
        self.untried = untried(self.ledger, points)

    def ready(self, lie: str) -> bool:
        """Whether a route may be set over the points in this lie."""
        state = self.state
        at_rest = state.at(self.lever, lie) and state.at(hand(self.points), "closed")
        return at_rest and detected(state, self.points) and not self.untried

    def cues(self, wanted: str) -> Iterator[Cue]:
        """`wanted` is the lie that a train or the shunter needs, if either does."""
        state, points = self.state, self.points
        if yard.moving(state, points):
            return
        if point_levers.lost(state, points) and not self.inspected:
            why = self._text(
                "Points {n} have no detection: go and look at them (art. 2, 4).",
                "Manca il controllo del deviatoio {n}: va' a visitarlo (art. 2, 4).",
            )
            yield Cue(Act(f"{self.name}.inspect"), why, WALK_MS)
        if any(each.pulled(state) for each in levers_over(points.track)):
            return
        yield from self._by_hand()
        if state.at(self.lever, *WAIT.values()):
            yield from self._await_detection(self._goal(wanted))
        elif self._goal(wanted) != self.side:
            yield from self._set_off()
        elif not state.at(self.lever, self.side):
            why = self._text("Take lever {n} to its end.", "Porta la leva {n} a fondo corsa.")
            yield from self.signaller.move(self.lever, self.side, why)

    def _text(self, en: str, it: str) -> Text:
        return self.points.text(en, it, other=LIE[OTHER_LIE[self.side]])

    def _goal(self, wanted: str) -> str:
        state, points = self.state, self.points
        arriving = self.side != (
            "reverse" if LEFT_REVERSE.held(self.ledger, self.name) else "normal"
        )
        in_vain = any(tried.held(self.ledger, self.name) for tried in (GIVEN_UP, TB_USELESS))
        fouled = VEHICLE_SEEN.held(self.ledger, points.track) and not only_beside(
            state, points.track
        )
        running = any(train.kind == "train" for train in over_the_blades(state, points))
        if in_vain or arriving or fouled or running:
            return self.side
        if self.trailed:
            return self.trailed
        if self.untried:
            return OTHER_LIE[self.side] if detected(state, points) else self.side
        sound = detected(state, points) and yard.shows_free(state, points.track)
        return wanted or ("normal" if sound else self.side)

    def _purpose(self) -> Text:
        if self.trailed:
            return self._text(
                "Take lever {n} to the detection stop that matches the blades (art. 4).",
                "Porta la leva {n} nell'attesa di controllo corrispondente agli aghi (art. 4).",
            )
        if self.untried:
            return self._text(
                "Try points {n}: two throws, ten seconds apart (art. 4).",
                "Saggia il deviatoio {n}: due manovre, a dieci secondi l'una dall'altra (art. 4).",
            )
        return self._text(
            "Take lever {n} towards {other}.", "Porta la leva {n} verso la posizione {other}."
        )

    def _set_off(self) -> Iterator[Cue]:
        signaller, track = self.signaller, self.points.track
        if self.state.at(self.lever, self.side):
            yield from signaller.move(self.lever, CHECK[self.side], self._purpose())
            why = self._text(
                "Lever {n} is held for want of detection: free it with Tc (art. 2, 4).",
                "La leva {n} è immobilizzata, senza controllo: liberala col Tc (art. 2, 4).",
            )
            yield from signaller.override(f"{self.name}.tc", self.lever, CHECK[self.side], why)
            return
        yield from signaller.move(self.lever, WAIT[self.side], self._purpose())
        if not signaller.assured(track):
            why = self._text(
                "The track circuit holds lever {n}: go and see what is on it (art. 3, 11).",
                "Il circuito di binario immobilizza la leva {n}: va' a visitarlo (art. 3, 11).",
            )
            yield from signaller.visit(track, why)
        why = self._text(
            "Nothing is on the blades: free lever {n} with Tb (art. 3).",
            "Gli aghi sono sgombri: libera la leva {n} col Tb (art. 3).",
        )
        yield from signaller.override(f"{self.name}.tb", self.lever, WAIT[self.side], why)

    def _await_detection(self, goal: str) -> Iterator[Cue]:
        state, signaller, points = self.state, self.signaller, self.points
        stroke = state.memory.strokes.get(self.name)
        across, onward = WAIT[OTHER_LIE[self.side]], CHECK[self.side]
        if not stroke and goal != self.side:
            trial = LAST_TRIAL.held(self.ledger, self.name) or TRIALS.held(self.ledger, self.name)
            wait_ms = 0
            if trial and not self.trailed:
                wait_ms = still_to_wait(self.ledger, trial.since, TRIAL_MS)
            yield from signaller.move(self.lever, across, self._purpose(), max(wait_ms, 600))
        why = self._text(
            "Points {n} are detected: finish the stroke.",
            "Hai il controllo del deviatoio {n}: completa la corsa.",
        )
        yield from signaller.move(self.lever, onward, why)
        if stroke and stroke != self.side:
            yield from self._give_up()
        elif obstructed(state, points, self.side):
            why = self._text(
                "Points {n} cannot finish their throw: take the lever back (art. 2).",
                "Il deviatoio {n} non completa la manovra: riporta indietro la leva (art. 2).",
            )
            yield from signaller.move(self.lever, across, why)
        elif not self.inspected and not signaller.free(self.lever, onward):
            why = self._text(
                "Lever {n} is held: go and look at its points (art. 2).",
                "La leva {n} è immobilizzata: va' a visitare il deviatoio (art. 2).",
            )
            yield Cue(Act(f"{self.name}.inspect"), why, WALK_MS)
        elif not self.untried:
            why = self._text(
                "The blades are right, but not detected: free lever {n} with Tc (art. 2).",
                "Gli aghi sono a posto, ma manca il controllo: libera la leva {n} col Tc (art. 2).",
            )
            yield from signaller.override(f"{self.name}.tc", self.lever, onward, why)

    def _give_up(self) -> Iterator[Cue]:
        """The lever has been thrown back, which does not free it."""
        stroke = OTHER_LIE[self.side]
        if not self.inspected or not obstructed(self.state, self.points, stroke):
            yield from self.signaller.move(self.lever, WAIT[stroke], self._purpose())
        why = self._text(
            "Lever {n} is trapped: bring it home with the end-of-stroke key (art. 2).",
            "La leva {n} è trattenuta: riportala a fondo corsa col tasto di fine corsa (art. 2).",
        )
        yield from self.signaller.override(f"{self.name}.tf", self.lever, CHECK[self.side], why)

    def _by_hand(self) -> Iterator[Cue]:
        """Hand operation, step by step in the order of art. 5."""
        state, points, signaller = self.state, self.points, self.signaller
        needed = (
            yard.lie(state, points) != self.side
            and self.trailed in (None, self.side)
            and not obstructed(state, points, self.side)
            and not over_the_blades(state, points)
        )
        gear, position = hand(points), state.positions[hand(points)]
        if needed and position == "engaged":
            why = self._text(
                "Move the blades to where lever {n} says (art. 5).",
                "Porta gli aghi nella posizione comandata dalla leva {n} (art. 5).",
            )
            yield Cue(Act(f"{self.name}.work-by-hand", frozendict(to=self.side)), why, WALK_MS)
        elif needed:
            why = self._text(
                "The motor will not move points {n}: open the cover and put the hand lever in "
                "(art. 5).",
                "Il motore non muove il deviatoio {n}: apri il coperchietto e innesta la leva "
                "(art. 5).",
            )
            yield from signaller.move(
                gear, "open" if position == "closed" else "engaged", why, 1000
            )
        elif position != "closed":
            why = Text(
                "Take the hand lever out, and close the cover (art. 5).",
                "Disinnesta la leva e richiudi il coperchietto (art. 5).",
            )
            yield from signaller.move(gear, "closed" if position == "open" else "open", why, 1000)
        elif self.name in state.memory.tripped:
            why = Text(
                "Back in the cabin, unseal the breaker and close it (art. 5).",
                "Tornato in cabina, spiomba e richiudi l'interruttore a scatto (art. 5).",
            )
            yield from signaller.turn(f"{self.name}.breaker", why)
