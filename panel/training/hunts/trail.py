"""Following a trainee's hunt: what each reading rules out, and what a guide would do next."""

from __future__ import annotations

from logic.circuits import meter, work
from logic.circuits.schematic import schematic_of
from logic.core.events import CIRCUITS, Act, Damage, Maintain
from logic.language.text import Text, joined
from logic.procedure.world import Outcome
from panel.runtime.log import damage_in_words
from panel.runtime.scan_loop import ScanLoop
from panel.runtime.step_record import StepRecord
from panel.script.reply import reply_to
from panel.script.steps import Until
from panel.script.writer import as_step
from panel.training.drills.beat_player import all_hold
from panel.training.drills.model import Beats, Hunt
from panel.training.grading.hunt_record import Finding, HuntRecord
from panel.training.hunts import suspects
from panel.training.hunts.suspects import Search, Site, Suspect, common_remedy, units

_WORKS = ("disconnect", "pull", "replace", "bridge")


def allowance(fewest: int) -> int:
    """It leaves room to prove the supply first, and to confirm the part."""
    return 2 * fewest + 2


class Trail:
    def __init__(self, loop: ScanLoop, hunt: Hunt) -> None:
        self._loop, self._engine, self._hunt, self._case = loop, loop.panel.engine, hunt, hunt.case
        self._name = f"{hunt.case.owner}.{CIRCUITS}"
        self._schematic = schematic_of(self._engine.installations[hunt.case.owner])
        self._state = loop.panel.world.states[hunt.case.owner]  # as it was before the step heard
        self._suspects = list(hunt.case.suspects)
        self._path: list[Finding] = []
        self._measurements = 0
        self._mended = self.tested = False
        self._closing = {step.name for _, _, step in hunt.after_works if isinstance(step, Act)}
        self._handed_back = self.handed_back_early = False
        self._advised: tuple[object, Text] | None = None

    def hear(self, record: StepRecord) -> None:
        event, result = record.event, record.result
        if isinstance(event, Maintain) and event.name == self._name:
            live = joined([as_step(self._engine, event), work.LIVE.what], ": ")
            said = reply_to(result).notices if isinstance(result, Outcome) else live
            if event.job in meter.UNITS and not self._mended:
                self._measured(event, result.reading if isinstance(result, Outcome) else None, said)
            elif event.job == "replace":
                self._replaced(event.at, said)
            if event.job == "test" or event.job in _WORKS:
                self.tested = event.job == "test" and isinstance(result, Outcome) and self._mended
            self.handed_back_early |= self._handed_back and event.job in _WORKS
        elif isinstance(event, Act) and event.name in self._closing and isinstance(result, Outcome):
            self._handed_back, self.handed_back_early = True, False
        if isinstance(result, Outcome):
            self._state = result.world.states[self._case.owner]

    def record(self) -> HuntRecord:
        case, culprit = self._case, self._case.culprit
        damage = Damage(self._name, culprit.part, culprit.failure)
        return HuntRecord(
            installation=case.owner,
            part=culprit.part,
            failure=culprit.failure,
            fault=joined([damage_in_words(self._engine, damage), "."], ""),
            suspects=tuple(units(case.suspects)),
            path=tuple(self._path),
            mended=self._mended,
            tested=self.tested,
            handed_back_early=self.handed_back_early,
            measurements=self._measurements,
            fewest=case.fewest,
            allowed=allowance(case.fewest),
            good_parts=sum(finding.sound for finding in self._path),
            model_path=tuple(as_step(self._engine, step) for step in case.path),
        )

    def _measured(self, event: Maintain, reading: float | None, said: Text) -> None:
        site = Site(self._schematic, self._state)
        circuit = self._schematic.circuits[suspects.circuit_name(event)]
        band = suspects.band(circuit, event.job, reading)
        self._measurements += 1
        finding = Finding(
            job=event.job, at=event.at, to=event.to, said=said, number=self._measurements
        )
        self._narrow(finding, [s for s in self._suspects if site.expected_band(event, s) == band])

    def _replaced(self, unit: str, said: Text) -> None:
        failed = self._schematic.failures(self._state).items()
        had_failed = any(unit in suspects.remedies(self._schematic, *each) for each in failed)
        finding = Finding(job="replace", at=unit, said=said, sound=not had_failed)
        self._mended |= unit in self._case.culprit.remedies
        self._narrow(finding, [s for s in self._suspects if (unit in s.remedies) == self._mended])

    def _narrow(self, finding: Finding, still: list[Suspect]) -> None:
        """A reading that the failed part does not explain, as with a second fault, says nothing."""
        before = units(self._suspects)
        self._suspects = still if self._case.culprit in still else self._suspects
        left = tuple(units(self._suspects))
        ruled_out = tuple(unit for unit in before if unit not in left)
        self._path.append(finding.model_copy(update={"ruled_out": ruled_out, "left": left}))

    @property
    def advice(self) -> Text:
        """The next step, for a guided drill. It rests only on what the trainee has seen."""
        now = self._state, len(self._path), self.tested, self._loop.counters.counts["did"].total()
        if not self._advised or self._advised[0] != now:
            self._advised = now, self._advise()
        return self._advised[1]

    def _advise(self) -> Text:
        if self.tested and self.handed_back_early:
            return _HAND_BACK_AGAIN
        if self.tested:
            return self._paperwork(self._hunt.after_works) or _DONE
        if self._mended:
            return self._finishing()
        search = Search(Site(self._schematic, self._state), self._suspects)
        if best := search.best(search.everyone):
            step = as_step(self._engine, best[0])
            return _MEASURE.fill(n=len(units(self._suspects)), step=step)
        unit = common_remedy(self._suspects) or units(self._suspects)[0]
        found = _FOUND.fill(part=work.named(self._schematic, unit))
        then = self._paperwork(self._hunt.before_works) or self._next("replace", unit)
        return joined([found, then], " ")

    def _finishing(self) -> Text:
        """The fault may have blown a fuse, and the trainee may have left something open."""
        circuits, branches = self._schematic.awake(self._state).circuits, self._schematic.branches
        assert circuits
        for part in sorted(circuits.failed):
            if (part, "blown") in self._case.culprit.changes:
                return joined([_BLOWN, self._next("replace", part)], " ")
        for part in sorted(circuits.opened):
            is_fuse = work.suits("refit", branches[part].part)
            return self._next("refit" if is_fuse else "reconnect", part)
        return self._next("unbridge", min(circuits.bridged)) if circuits.bridged else self._next()

    def _next(self, job: str = "test", part: str = "") -> Text:
        return _NEXT.fill(step=as_step(self._engine, Maintain(self._name, job, part)))

    def _paperwork(self, beats: Beats) -> Text | None:
        for _, written, step in beats:
            if isinstance(step, Act) and not self._loop.counters.counts["did"][step.name]:
                title = self._engine.actions[step.name].title
                return _NEXT.fill(step=joined([written.strip(), " (", title, ")"], ""))
            if isinstance(step, Until) and not all_hold(self._loop, step.conditions):
                return _WAIT
        return None


_MEASURE = Text(
    "{n} parts are still suspect. Next: {step}.", "Restano {n} componenti sospetti. Ora: {step}."
)
_FOUND = Text("The readings point to: {part}.", "Le misure indicano: {part}.")
_BLOWN = Text("The fault blew the fuse.", "Il guasto ha fatto intervenire il fusibile.")
_NEXT = Text("Next: {step}.", "Ora: {step}.")
_WAIT = Text("Wait for the answer to your M.45.", "Attendi la risposta al tuo M.45.")
_HAND_BACK_AGAIN = Text(
    "Your M.45a came before your last works. Hand in another.",
    "Il tuo M.45a precede gli ultimi lavori. Presentane un altro.",
)
_DONE = Text("The job is done.", "Il lavoro è concluso.")
