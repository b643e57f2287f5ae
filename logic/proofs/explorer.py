"""Breadth-first search over the real engine's step, so a counter-example is a shortest one."""

from __future__ import annotations

from array import array
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic

from logic.interlock import Refusal
from logic.proofs.model import Marks, Model, Play, Transition
from logic.state import M, State
from logic.text import Text

BACK_TO_REST = "back-to-rest"
BACK_TO_REST_TEXT = Text(
    "From every state, repairs and the prescribed procedures lead back to rest.",
    "Da ogni stato le riparazioni e le procedure prescritte riportano a riposo.",
)
REPORT_EVERY = 500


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


def explore(model: Model[M], progress: Callable[[int, int], None] = lambda *_: None) -> Proof:
    """`progress` is told how many states have been found, and how many are still to be visited."""
    return _Search(model).run(progress)


class _Search(Generic[M]):
    def __init__(self, model: Model[M]) -> None:
        self._model, self._properties = model, list(model.properties())
        self._numbers: dict[Hashable, int] = {}
        self._came_by: list[tuple[int, Play]] = []
        self._orderly_from: list[array[int]] = []
        self._resting: list[int] = []
        self._queue: deque[tuple[int, State[M], Marks]] = deque()
        self._transitions = 0

    def run(self, progress: Callable[[int, int], None]) -> Proof:
        self._meet(self._model.installation.at_rest(), frozenset(), (0, Play(())))
        found = None
        while self._queue and not found:
            number, state, marks = self._queue.popleft()
            found = self._visit(number, state, marks)
            if number % REPORT_EVERY == 0:
                progress(len(self._numbers), len(self._queue))
        texts = {p.name: p.text for p in self._properties} | {BACK_TO_REST: BACK_TO_REST_TEXT}
        return Proof(texts, len(self._numbers), self._transitions, found or self._stranded())

    def _visit(self, number: int, state: State[M], marks: Marks) -> CounterExample | None:
        for play in self._model.plays(state):
            after, dangerous = self._play(state, play)
            if after is None:
                continue
            self._transitions += 1
            later = self._model.mark(marks, state, play, after)
            transition = Transition(state, play, after, later)
            for wanted in self._properties:
                if not wanted.holds(transition):
                    return CounterExample(wanted.name, (*self._way_to(number), play), after)
            reached = self._meet(after, later, (number, play))
            if not dangerous and self._model.is_orderly(state, play):
                self._orderly_from[reached].append(number)
        return None

    def _play(self, state: State[M], play: Play) -> tuple[State[M] | None, bool]:
        """The state after it, unless it is refused, and whether it ran into danger."""
        installation, dangerous = self._model.installation, False
        for step in play.steps:
            if isinstance(step, int):
                state = installation.elapse(state, step)
            elif isinstance(done := installation.step(state, step), Refusal):
                return None, False
            else:
                state, dangerous = done.state, dangerous or bool(done.dangers)
        return state, dangerous

    def _meet(self, state: State[M], marks: Marks, came_by: tuple[int, Play]) -> int:
        new = len(self._numbers)
        number = self._numbers.setdefault((self._model.essence(state), marks), new)
        if number == new:
            self._came_by.append(came_by)
            self._orderly_from.append(array("I"))
            self._queue.append((number, state, marks))
            if self._model.at_rest(state):
                self._resting.append(number)
        return number

    def _way_to(self, number: int) -> list[Play]:
        plays = []
        while number:
            number, play = self._came_by[number]
            plays.append(play)
        return plays[::-1]

    def _stranded(self) -> CounterExample | None:
        """The nearest state from which no orderly moves lead to rest."""
        safe, frontier = set(self._resting), list(self._resting)
        while frontier:
            earlier = set(self._orderly_from[frontier.pop()]) - safe
            safe |= earlier
            frontier += earlier
        number = next((n for n in range(len(self._numbers)) if n not in safe), None)
        if number is None:
            return None
        plays, state = self._way_to(number), self._model.installation.at_rest()
        for play in plays:
            state = self._play(state, play)[0] or state
        return CounterExample(BACK_TO_REST, tuple(plays), state)
