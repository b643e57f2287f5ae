"""Playing a run of beats from inside the scan loop, in the shift's own time."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator

from logic.core.events import Act, Damage, Drive, Fail, Maintain, Move, Repair, Reseal, Turn, Unseal
from logic.language.text import Text
from panel.runtime import expectations
from panel.runtime.scan_loop import ScanLoop
from panel.runtime.step_record import AUTOMATIC, INSTRUCTOR
from panel.script.reply import Reply, Status
from panel.script.script_file import NOT_REFUSED, Failure
from panel.script.steps import Automate, Expectation, ExpectRefused, Press, Step, Until, Wait
from panel.session.session import Session
from panel.training.drills.model import Beat, Beats, Caption

PACE_MS = 1000  # between a person's moves
_SEEN = Move | Turn | Press | Unseal | Reseal | Act | Drive | Maintain
# Yields the `now` at which it wants the next scan, if it is waiting for a time.
_Playing = Generator[int | None, None, Reply]


def all_hold(loop: ScanLoop, conditions: Iterable[Expectation]) -> bool:
    return all(expectations.holds(loop.panel, loop.counters, each) for each in conditions)


class BeatPlayer:
    """A step that fails is noted and passed over, since a trainee may have got in its way.

    `say` shows a caption, and returns the milliseconds to leave for reading it. `complete`
    gives an action the blanks with which it is played.
    """

    def __init__(
        self,
        session: Session,
        beats: Beats,
        *,
        seat: str = AUTOMATIC,
        pace_ms: int = 0,
        say: Callable[[Text], int] = lambda _: 0,
        complete: Callable[[Act], Act] = lambda act: act,
    ) -> None:
        self._session, self._loop, self._panel = session, session.loop, session.loop.panel
        self._seat, self._pace_ms, self._say = seat, pace_ms, say
        self._complete = complete
        self.failures: list[Failure] = []
        self.beat: Beat | None = None  # the beat under way
        self.working = False  # a step has begun and not ended, as while a sprung key is down
        self.over = False
        self._beats, self._index = beats, 0
        self._ends_at: int | None = None  # when the beat under way has waited long enough
        self._playing = self._play()

    @property
    def place(self) -> tuple[int, int | None]:
        return self._index, self._ends_at

    def go_to(self, index: int, ends_at: int | None) -> None:
        """Before the first `advance`: stand where another player stood."""
        self._index, self._ends_at, self.over = index, ends_at, index >= len(self._beats)

    def advance(self) -> int | None:
        return next(self._playing, None)

    def held_up(self) -> Failure | None:
        """The beat that is still waiting, as a failure, or None if none is."""
        if self.over or not self.beat:
            return None
        step, loop = self.beat.step, self._loop
        awaited = step.conditions if isinstance(step, Until) else ()
        reply = expectations.check(loop.panel, loop.counters, *awaited)
        late = Reply(Status.UNMET, Text("Time ran out here.", "Qui il tempo è scaduto."))
        why = reply if reply.status is Status.UNMET else late
        return Failure(self.beat.number, self.beat.text, why)

    def _play(self) -> Iterator[int | None]:
        reply, beats = Reply(), self._beats
        for index in range(self._index, len(beats)):
            self.beat = beat = beats[index]
            if isinstance(beat.step, ExpectRefused):
                reply = Reply() if reply.status is Status.REFUSED else NOT_REFUSED
            else:
                reply = yield from self._perform(beat.step)
            excused = any(isinstance(b.step, ExpectRefused) for b in beats[index + 1 : index + 2])
            if reply.status is not Status.DONE and not (excused and reply.status is Status.REFUSED):
                self.failures.append(Failure(beat.number, beat.text, reply))
            self._index, self._ends_at = index + 1, None
        self.over = True

    def _perform(self, step: Step | Caption) -> _Playing:
        match step:
            case Until():
                return (yield from self._until(step))
            case Caption(text):
                yield from self._wait(self._say(text))
            case Wait(ms):
                yield from self._wait(ms)
            case _:
                yield from self._wait(self._pace_ms if isinstance(step, _SEEN) else 0)
                step = self._complete(step) if isinstance(step, Act) else step
                self.working = True
                reply = yield from self._work(step)
                self.working = False
                return reply
        return Reply()

    def _until(self, step: Until) -> _Playing:
        """With no `within`, it waits for as long as the drill lasts."""
        panel = self._panel
        end = None if step.within_ms is None else self._end_of(step.within_ms)
        while not all_hold(self._loop, step.conditions):
            if end is not None and panel.time >= end:
                return expectations.check(panel, self._loop.counters, *step.conditions)
            yield panel.when(end)
        return Reply()

    def _wait(self, ms: int) -> Iterator[int | None]:
        end = self._end_of(ms)
        while self._panel.time < end:
            yield self._panel.when(end)

    def _end_of(self, ms: int) -> int:
        if self._ends_at is None:
            self._ends_at = self._panel.time + ms
        return self._ends_at

    def _work(self, step: Step) -> _Playing:
        staged = self._seat == AUTOMATIC and isinstance(step, Fail | Repair | Damage)
        authors = staged or isinstance(step, Expectation | Automate)
        work = self._session.work(step, INSTRUCTOR if authors else self._seat)
        while True:
            try:
                wake = self._panel.now + next(work)
            except StopIteration as finished:
                reply: Reply = finished.value
                return reply
            yield wake
            while self._panel.now < wake:
                yield wake
