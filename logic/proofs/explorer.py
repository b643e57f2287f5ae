"""A search over the real engine's step.

It goes breadth first among the states with the fewest marks and faults, so a counter-example is
a plain and short one.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import Any, Generic

from logic.core.installation import Installation
from logic.core.interlock import Refusal
from logic.core.state import M, State
from logic.language.text import Text
from logic.proofs.model import Marks, Model, Play, Property, Transition

BACK_TO_REST = "back-to-rest"
BACK_TO_REST_TEXT = Text(
    "From every state, repairs and the prescribed procedures lead back to rest.",
    "Da ogni stato le riparazioni e le procedure prescritte riportano a riposo.",
)
REPORT_EVERY = 500
NO_MARKS: Marks = frozenset()


@dataclass(frozen=True)
class CounterExample:
    property: str
    plays: tuple[Play, ...]
    state: State[Any]


@dataclass(frozen=True)
class Proof:
    properties: dict[str, Text]
    states: int
    transitions: int
    counter_example: CounterExample | None


def explore(
    model: Model[M],
    progress: Callable[[int, int], None] = lambda *_: None,
    also: Sequence[Property[M]] = (),
) -> Proof:
    """`progress` is told how many states have been found, and how many are still to be visited.

    The properties in `also` are proved beside the model's own, whose failure is reported first.
    """
    return _Search(model, also).run(progress)


def played(
    installation: Installation[M], state: State[M], play: Play
) -> tuple[State[M] | None, bool]:
    """The state after the play (None if it is refused), and whether it ran into danger."""
    dangerous = False
    for step in play.steps:
        if isinstance(step, int):
            state = installation.elapse(state, step)
        elif isinstance(done := installation.step(state, step), Refusal):
            return None, False
        else:
            state, dangerous = done.state, dangerous or bool(done.dangers)
    return state, dangerous


class _Search(Generic[M]):
    def __init__(self, model: Model[M], also: Sequence[Property[M]]) -> None:
        self._model, self._properties = model, [*model.properties(), *also]
        self._lesser = {p.name for p in also}
        self._lesser_failure: CounterExample | None = None
        self._of_state = [(p.name, p.of_state) for p in self._properties if p.of_state]
        self._of_move = [(p.name, p.of_move) for p in self._properties if p.of_move]
        self._numbers: dict[Hashable, dict[Marks, int]] = {}
        self._came_by: list[tuple[int, Play]] = []
        self._orderly_from: list[array[int]] = []
        self._resting: list[int] = []
        self._queue: list[tuple[int, int, int, State[M], Marks]] = []
        self._transitions = 0

    def run(self, progress: Callable[[int, int], None]) -> Proof:
        self._meet(self._model.start(), NO_MARKS, (0, Play(())))
        found = None
        while self._queue and not found:
            _, _, number, state, marks = heappop(self._queue)
            found = self._visit(number, state, marks)
            if number % REPORT_EVERY == 0:
                progress(len(self._came_by), len(self._queue))
        texts = {p.name: p.text for p in self._properties} | {BACK_TO_REST: BACK_TO_REST_TEXT}
        found = found or self._stranded() or self._lesser_failure
        return Proof(texts, len(self._came_by), self._transitions, found)

    def _visit(self, number: int, state: State[M], marks: Marks) -> CounterExample | None:
        model = self._model
        for name, holds in self._of_state:
            if not holds(state, marks) and (found := self._fail(name, number, (), state)):
                return found
        for play in model.plays(state):
            after, dangerous = played(model.installation, state, play)
            if after is None or not model.admits(after):
                continue
            self._transitions += 1
            later = model.mark(marks, state, play, after)
            for name, allows in self._of_move:
                allowed = allows(Transition(state, play, after, later))
                if not allowed and (found := self._fail(name, number, (play,), after)):
                    return found
            reached = self._meet(after, later, (number, play))
            if play.orderly and model.is_orderly(state, play, dangerous):
                self._orderly_from[reached].append(number)
        return None

    def _fail(
        self, name: str, number: int, last: tuple[Play, ...], state: State[M]
    ) -> CounterExample | None:
        """The counter-example, if it ends the search."""
        found = CounterExample(name, (*self._way_to(number), *last), state)
        if name not in self._lesser:
            return found
        self._lesser_failure = self._lesser_failure or found
        return None

    def _meet(self, state: State[M], marks: Marks, came_by: tuple[int, Play]) -> int:
        met = self._numbers.setdefault(self._model.essence(state), {})
        for earlier, number in met.items():
            if earlier <= marks:  # what holds with fewer excuses holds with more
                return number
        number = met[marks] = len(self._came_by)
        self._came_by.append(came_by)
        self._orderly_from.append(array("I"))
        heappush(self._queue, (len(marks), len(state.faults), number, state, marks))
        if self._model.at_rest(state):
            self._resting.append(number)
        return number

    def _way_to(self, number: int) -> tuple[Play, ...]:
        plays = []
        while number:
            number, play = self._came_by[number]
            plays.append(play)
        return tuple(reversed(plays))

    def _stranded(self) -> CounterExample | None:
        """The first state from which no orderly moves lead to rest."""
        safe, frontier = set(self._resting), list(self._resting)
        while frontier:
            earlier = set(self._orderly_from[frontier.pop()]) - safe
            safe |= earlier
            frontier += earlier
        number = next((n for n in range(len(self._came_by)) if n not in safe), None)
        if number is None:
            return None
        plays, state = self._way_to(number), self._model.start()
        for play in plays:
            state = played(self._model.installation, state, play)[0] or state
        return CounterExample(BACK_TO_REST, plays, state)
