"""Running a drill from inside the scan loop, and grading it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from frozendict import frozendict

from logic.core.events import Act, Drive, Fail
from logic.core.interlock import Refusal
from logic.language.text import Text, joined
from logic.procedure.staff import Cue
from logic.procedure.world import Outcome
from logic.registers.actions import HANDOVER, UNAIDED
from logic.registers.books import Entry
from logic.registers.breaches import Breach
from panel.record.facts import Progress
from panel.runtime.log import Kind
from panel.runtime.panel import earliest
from panel.runtime.step_record import AUTOMATIC, CONTACTS, INSTRUCTOR, StepRecord
from panel.script.reply import Reply, reply_to
from panel.script.steps import Diagnose, Wait
from panel.session.seats import DrillTerms, Level
from panel.session.session import Session
from panel.session.snapshot import DrillStatus, Hint, Snapshot
from panel.training.drills.beat_player import BeatPlayer, all_hold
from panel.training.drills.model import Drill
from panel.training.grading.grade import Ending
from panel.training.grading.result import DrillResult

if TYPE_CHECKING:
    from panel.training.hunts.trail import Trail

LAST_LOOK_MS = 2000  # for the trainee to see the finished work before the debrief covers it
LEAD_UP_SPEED = 10  # of the waits that come before a hunt's symptom


class DrillDirector:
    """Attaches itself to the session as it is made. Waits run `hurry` times faster."""

    def __init__(
        self,
        session: Session,
        drill: Drill,
        *,
        level: Level = Level.GUIDED,
        hurry: int = 1,
    ) -> None:
        self.drill = drill
        self.alone = False  # whoever works the post from the instructor's seat is the trainee
        self.result: DrillResult | None = None
        self.cue: Cue | None = None  # what the trainee should do next
        self.on_result: Callable[[DrillResult], None] = lambda _: None
        self._session, self._loop, self._panel = session, session.loop, session.loop.panel
        self._level, self._hurry = level, hurry
        self._setup = BeatPlayer(session, drill.setup, say=self._say)
        self._events = [BeatPlayer(session, beats, say=self._say) for beats in drill.events]
        self._ready = False
        self._message: Text | None = None
        self._met = [False] * len(drill.goals)
        self._breaches: list[tuple[str, Breach]] = []
        self._wrong_entries: list[Entry] = []
        self._dangers: list[tuple[str, Text]] = []
        self._notes: list[tuple[str, str]] = []
        self._faults: list[str] = []
        self._diagnosis: Diagnose | None = None
        self._acted = self._stood_in = self._handed_over = False
        self._elapsed_ms = self._last_now = 0
        self._idle_since: int | None = None
        self._hurrying = False
        self._trail = _trail_of(session, drill)
        self._loop.direct, session.annotate = self.direct, self._annotate
        diagnose = self._diagnosed if drill.fault_finding else None
        session.terms = DrillTerms(drill.post, level, self._may_order, diagnose)
        self._panel.listeners.append(self._hear)

    @property
    def players(self) -> list[BeatPlayer]:
        return [self._setup, *self._events]

    @property
    def begun(self) -> bool:
        return self._setup.over

    @property
    def progress(self) -> dict[str, Any]:
        """All that the steps heard so far would not tell a director who took the drill up."""
        return {
            "ready": self._ready,
            "places": [player.place for player in self.players],
            "met": self._met,
            "elapsed_ms": self._elapsed_ms,
            "message": self._message,
            "armed": self._loop.armed.names,
            "stood_in": self._stood_in,
            "diagnosis": self._diagnosis and [self._diagnosis.name],
        }

    def take_up(self, past: Iterable[StepRecord | Progress]) -> None:
        for each in past:
            if isinstance(each, StepRecord):
                self._hear(each)
                continue
            was = each.progress
            self._ready, self._met, self._elapsed_ms = was["ready"], was["met"], was["elapsed_ms"]
            self._message = was["message"] and Text(*was["message"])
            self._diagnosis = was["diagnosis"] and Diagnose(*was["diagnosis"])
            self._stood_in, self._acted = was["stood_in"], self._acted or bool(self._diagnosis)
            self._loop.armed.names = tuple(was["armed"])
            for player, place in zip(self.players, was["places"], strict=False):
                if self._ready:  # or else an empty setup would count as played
                    player.go_to(*place)

    def direct(self) -> int | None:
        panel = self._panel
        if self.begun and panel.speed:  # the limit is in real time, so speed costs the trainee none
            self._elapsed_ms += panel.now - self._last_now
        self._last_now = panel.now
        if self.result or not self._at_rest():
            return None
        if not self.begun:
            wanted = self._setup.advance()
            if self._trail and self._hurry_lead_up():
                return panel.now
            if not self.begun:
                return wanted
            if self._level is not Level.GUIDED and not self.drill.fault_finding:
                panel.apply(Act(UNAIDED, frozendict(post=self.drill.post)), INSTRUCTOR)
            return panel.now
        wanted = earliest(*(player.advance() for player in self._events))
        self._stood_in |= self.drill.post in self._loop.automatic.posts
        self._met = [
            met or all_hold(self._loop, goal.conditions)
            for met, goal in zip(self._met, self.drill.goals, strict=True)
        ]
        self.cue = self._next_cue()
        self._hurry_waits()
        end, left = self._natural_end(), self.drill.limit_ms - self._elapsed_ms
        if end is not None and end <= panel.now:
            self.conclude(Ending.FINISHED)
        elif left <= 0:
            self.conclude(Ending.TIME_UP)
        return earliest(wanted, end, panel.now + left if panel.speed else None)

    def conclude(self, ending: Ending = Ending.LEFT) -> DrillResult:
        """Have the books checked, and grade. Once graded, the result stands."""
        if self.result:
            return self.result
        drill = self.drill
        goals = [(goal.title, met) for goal, met in zip(drill.goals, self._met, strict=True)]
        hunt = self._trail.record() if self._trail else None
        if hunt:
            goals[:0] = hunt.goals
        elif drill.fault_finding:
            goals.append(self._naming())
        else:
            self._panel.apply(Act("register.close-books", frozendict(post=drill.post)), INSTRUCTOR)
        self.result = DrillResult(
            drill,
            self._level,
            ending,
            self._elapsed_ms,
            tuple(goals),
            tuple(self._breaches),
            own_work=self._acted and not self._stood_in,
            faults=tuple(self._faults),
            dangers=tuple(self._dangers),
            notes=tuple(self._notes),
            wrong_entries=tuple(self._wrong_entries),
            hunt=hunt,
        )
        self._session.terms = None
        self._session.signs.graded(passed=self.result.passed)
        self._panel.listeners.remove(self._hear)
        self._panel.speed = min(self._panel.speed, 1)
        self.on_result(self.result)
        return self.result

    def _annotate(self, snapshot: Snapshot) -> Snapshot:
        snapshot = replace(snapshot, drill=self._status())
        if result := self.result:
            verdict = result.verdict
            headline = Text(*(words.partition("\n")[0] for words in verdict))
            return replace(snapshot, caption=headline, verdict=verdict, hints=())
        if (cue := self.cue) and not any(hint.post == self.drill.post for hint in snapshot.hints):
            hint = Hint.of(self._panel.engine, self.drill.post, cue)
            snapshot = replace(snapshot, hints=(*snapshot.hints, hint))
        return replace(snapshot, caption=self._caption(snapshot))

    def _status(self) -> DrillStatus:
        drill, guided = self.drill, self._level is Level.GUIDED
        # An exam is silent about its goals, but a maintainer must know when an answer is taken.
        silent = self._level is Level.EXAM and not drill.fault_finding
        # A goal's title may give the fault away, so only a guided drill shows it.
        titles = (goal.title if guided else None for goal in drill.goals)
        status = DrillStatus(
            self._session.shift.name if self._session.shift else "",
            drill.title,
            drill.briefing,
            self._level,
            drill.post,
            "reached" if all(self._met) and not silent else "working",
            max(0, -((self._elapsed_ms - drill.limit_ms) // 1000)),
            self._message,
            () if self._level is Level.EXAM else tuple(zip(titles, self._met, strict=True)),
        )
        if self._trail:
            status = replace(status, hunt=True, phase="working", message=self._advice(), goals=())
        if result := self.result:
            return replace(
                status, phase="passed" if result.passed else "failed", goals=result.goals
            )
        return status if self._ready else replace(status, phase="waiting")

    def _caption(self, snapshot: Snapshot) -> Text:
        if not self._ready:
            return joined([_PUT_AT_REST, *snapshot.mismatches.values()], " ")
        drill = self.drill
        last_task = _NAME_IT if drill.fault_finding else _HAND_OVER
        said = [last_task if all(self._met) else self._message, drill.briefing]
        if self._trail:
            said = [self._advice(), drill.briefing]
        elif self._level is Level.EXAM and not drill.fault_finding:
            said = [
                self._message,
                drill.briefing,
                _END_THE_EXAM,
            ]  # whether the goals are met or not
        minutes = -((self._elapsed_ms - drill.limit_ms) // 60_000)
        return joined(filter(None, [f"[{minutes} min]", *said]), " ")

    def _advice(self) -> Text | None:
        """What a hunt has to say just now."""
        if not self.begun:
            return _LEADING_UP
        return self._trail.advice if self._trail and self._level is Level.GUIDED else self._message

    def _hurry_lead_up(self) -> bool:
        """Whether the speed has changed."""
        beat, was = self._setup.beat, self._panel.speed
        waiting = not self.begun and beat and isinstance(beat.step, Wait)
        self._panel.speed = was and (LEAD_UP_SPEED if waiting else 1)
        return self._panel.speed != was

    def _at_rest(self) -> bool:
        """Whether all controls have been at rest, since real ones may have been left anywhere."""
        if not self._ready:
            panel = self._panel
            moved = any(panel.values[n] != c.rest for n, c in panel.engine.controls.items())
            self._ready = not (moved or panel.mismatches or panel.inputs.unknown())
        return self._ready

    def _say(self, text: Text) -> int:
        self._message = text
        installation = next(iter(self.drill.rig.engine.installations))
        self._loop.log.add(self._panel.time, Kind.NOTICE, text, installation)
        return 0

    def _hear(self, record: StepRecord) -> None:
        event, result, post = record.event, record.result, self.drill.post
        if self._trail and not self.result:
            self._trail.hear(record)
        if self.result or not isinstance(result, Outcome):
            return
        if isinstance(event, Fail) and event.name not in self._faults:
            self._faults.append(event.name)
        clock = result.world.books.clock(record.time, seconds=True)
        if isinstance(event, Act) and event.name == "register.note":
            self._notes.append((clock, event.options["text"]))
        if not self.begun:
            return
        # The maintainer's seat is no post, so it answers for whatever its own steps break.
        at_fault = self.drill.fault_finding and record.seat in (post, CONTACTS)
        self._breaches += [(clock, b) for b in result.breaches if at_fault or b.post == post]
        written = (entry for entry in result.entries if entry.post == post != entry.receiver)
        self._wrong_entries += [entry for entry in written if entry.untrue]
        self._dangers += [(clock, danger) for danger in result.dangers]
        lone_user = self.alone and record.seat == INSTRUCTOR
        at_the_post = lone_user and event and self._panel.engine.post_of(event) == post
        if event and (at_the_post or record.seat in (post, CONTACTS)):
            self._acted = True
        if event and record.seat != AUTOMATIC and not self.drill.fault_finding:
            self._handed_over = event.name == HANDOVER

    def _next_cue(self) -> Cue | None:
        """The regulation comes first, and then the drill's own hints."""
        drill, panel = self.drill, self._panel
        if drill.fault_finding:
            return None
        due = (Cue(p.event, p.why) for p in drill.hints if all_hold(self._loop, p.conditions))
        return panel.engine.cue(panel.world, drill.post) or next(due, None)

    def _hurry_waits(self) -> None:
        if self._trail:  # nothing in a hunt is waited for
            return
        if self._hurry > 1 and self._panel.speed and self._hurrying == bool(self.cue):
            self._hurrying = not self._hurrying
            self._panel.speed = self._hurry if self._hurrying else 1

    def _natural_end(self) -> int | None:
        """The `now` at which the drill ends. An exam waits for the handover, to give no hint."""
        now = self._panel.now
        if self._diagnosis or (all(self._met) and self._handed_over):
            return now
        self._handed_over = False
        if self._trail:
            nothing_left = self._trail.tested and not self._trail.handed_back_early
        else:
            nothing_left = not (self._level is Level.EXAM or self.drill.fault_finding or self.cue)
        if not (nothing_left and all(self._met)):
            self._idle_since = None
            return None
        if self._idle_since is None:
            self._idle_since = now
        return self._idle_since + LAST_LOOK_MS

    def _may_order(self, move: Drive) -> bool:
        """Allow only train moves that the drill names, or a trainee could fake a goal."""
        drill, cue = self.drill, self.cue
        written = (*drill.answer, *(beat for mistake in drill.mistakes for beat in mistake.beats))
        steps = [*(beat.step for beat in written), cue and cue.event]
        return any(isinstance(step, Drive) and step.name == move.name for step in steps)

    def _diagnosed(self, step: Diagnose) -> Reply:
        if self._trail:
            return reply_to(Refusal(_MEND_IT))
        if not all(self._met):
            return reply_to(Refusal(_TOO_SOON))
        self._diagnosis, self._acted = self._diagnosis or step, True
        return Reply()

    def _naming(self) -> tuple[Text, bool]:
        if not self._diagnosis:
            return Text("Name the fault", "Individuare il guasto"), False
        name = self._diagnosis.name
        said = self._panel.engine.faults[name].title if name else Text("no fault", "nessun guasto")
        title = Text("Name the fault (you said: {x})", "Individuare il guasto (hai risposto: {x})")
        return title.fill(x=said), name in self._faults if name else not self._faults


def _trail_of(session: Session, drill: Drill) -> Trail | None:
    if not drill.hunt:
        return None
    from panel.training.hunts.trail import Trail  # late, as it loads the circuits

    return Trail(session.loop, drill.hunt)


_LEADING_UP = Text(
    "Watch: this is how the fault showed itself.", "Osserva: così si è manifestato il guasto."
)
_MEND_IT = Text(
    "This fault is not named but mended: measure, replace the part, and test",
    "Questo guasto non va indicato ma riparato: misura, sostituisci il componente e fai la prova",
)
_PUT_AT_REST = Text(
    "Put every handle and key at rest, and the drill will begin.",
    "Metti a riposo tutte le maniglie e i tasti, e l'esercitazione avrà inizio.",
)
_HAND_OVER = Text(
    "The goal is reached. When you have nothing left to do, hand over (:do handover).",
    "Obiettivo raggiunto. Quando non ti resta altro da fare, dai le consegne (:do handover).",
)
_END_THE_EXAM = Text(
    "To finish, hand over (:do handover).", "Per finire, dai le consegne (:do handover)."
)
_NAME_IT = Text(
    "Press f to name the fault. You have one answer.",
    "Premi f per indicare il guasto. Hai una sola risposta.",
)
_TOO_SOON = Text(
    "That would be a guess: watch a little longer", "Tireresti a indovinare: osserva ancora un po'"
)
