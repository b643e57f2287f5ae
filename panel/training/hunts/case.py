"""Choosing, by seed, a failure that shows a symptom and that the meter can pin on one part."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from random import Random

from logic.circuits.appearance import seen_on_site
from logic.circuits.netlist import Circuit
from logic.circuits.parts import OPEN_CIRCUITS, Bulb, Coil
from logic.circuits.schematic import Schematic, schematic_of
from logic.circuits.work import passes_test
from logic.core.events import CIRCUITS, Act, Damage, Drive, Event, Maintain, Move
from logic.engine import Engine
from logic.language.text import Text, joined
from panel.runtime.log import WATCHED
from panel.script.steps import Wait
from panel.training.hunts.suspects import Search, Site, Suspect, common_remedy, remedies, units
from panel.training.hunts.workings import Working, workings

FEW_SUSPECTS = 6
MOST_REPORTED = 3  # of the indications that are wrong
STILL_FOR_MS = 8 * 3_600_000  # the longest that a drill can last


class Difficulty(StrEnum):
    EASY = "easy"  # a clean break, among a few parts
    MEDIUM = "medium"  # a clean break, among many
    HARD = "hard"  # a bad joint, a leak, a welded contact, crossed cores, a short or a low supply


@dataclass(frozen=True)
class Case:
    owner: str  # the installation's name
    lead_up: tuple[Event | Wait, ...]  # from rest to the symptom, with the failure among them
    report: Text
    culprit: Suspect
    suspects: tuple[Suspect, ...]  # every single failure that would look the same on site
    tripped: frozenset[str]  # the breakers that the failure has opened
    fewest: int
    path: tuple[Maintain, ...]  # the measurements of the best plan


def draw_case(
    engine: Engine,
    orders: Sequence[Event],
    difficulty: Difficulty,
    seed: int,
    spared: Collection[str] = (),
    paperwork: Sequence[Event] = (),
) -> Case | None:
    """None if no failure of this difficulty shows while these orders are carried out.

    Nothing fails in the circuits that are `spared`, nor where the `paperwork` that lets the
    works begin would be dangerous.
    """
    dice = Random(seed)  # random() alone is promised to give the same in every release of Python
    moves = list(workings(engine, orders, seed))
    trials = [
        _Trials(engine, schematic_of(each), moves, paperwork)
        for each in engine.installations.values()
    ]
    failures = [
        (trial, part, failure)
        for trial in trials
        for circuit in trial.schematic.circuits.values()
        if circuit.name not in spared
        for part, failure in _failures(circuit)
        if (failure not in OPEN_CIRCUITS) == (difficulty is Difficulty.HARD)
    ]
    failures.sort(key=lambda _: dice.random())
    cases = (trial.case(part, failure, difficulty) for trial, part, failure in failures)
    return next(filter(None, cases), None)


def _failures(circuit: Circuit) -> Iterator[tuple[str, str]]:
    return ((name, how) for name, b in circuit.branches.items() for how in b.part.failures)


class _Trials:
    """Tries the failures of one installation's parts on each move of its ordinary work."""

    def __init__(
        self, engine: Engine, schematic: Schematic, moves: list[Working], paperwork: Sequence[Event]
    ) -> None:
        self._paperwork = paperwork
        self.schematic, self._engine, self._moves = schematic, engine, moves
        self._owner = schematic.installation.name
        self._sites: dict[int, list[Site]] = {}
        self._spoilt = cache(self._tried)

    def case(self, part: str, failure: str, difficulty: Difficulty) -> Case | None:
        for index, whole in enumerate(self._moves):
            spoilt = self._spoilt(index, part, failure)
            if spoilt and (wrong := list(_symptoms(self._engine, whole, spoilt))):
                break
        else:
            return None
        if not self._is_fair(spoilt):
            return None
        culprit, suspects = self._suspect(part, failure, spoilt), self._alike(index, part, spoilt)
        many = len(units(suspects)) > FEW_SUSPECTS
        if difficulty is (Difficulty.EASY if many else Difficulty.MEDIUM):
            return None
        state = spoilt.after.states[self._owner]
        search = Search(Site(self.schematic, state), suspects)
        path, left = search.path_to(culprit)
        failed = culprit.remedies.union(name for name, _ in culprit.changes)
        if failed.issuperset(units(suspects)) or not common_remedy(left) or not path:
            return None
        before = (step for move in self._moves[:index] for step in move.steps)
        report = _REPORT.fill(
            when=_occasion(self._engine, whole), wrong=joined(wrong[:MOST_REPORTED], "; ")
        )
        lead_up, fewest = (*before, *spoilt.steps), search.fewest(search.everyone)
        tripped = seen_on_site(self.schematic, state).opened
        return Case(self._owner, lead_up, report, culprit, suspects, tripped, fewest, tuple(path))

    def _tried(self, index: int, part: str, failure: str) -> Working | None:
        """None if the failure changes no load of its circuit at any instant of the move."""
        move, circuit = self._moves[index], self.schematic.circuit_of[part]
        if index not in self._sites:
            states = dict.fromkeys(world.states[self._owner] for world in move.worlds)
            self._sites[index] = [Site(self.schematic, state) for state in states]
        changed = frozenset([(part, failure)])
        for site in self._sites[index]:
            whole, failed = site.solution(circuit, frozenset()), site.solution(circuit, changed)
            befores = frozenset[str](), frozenset(circuit.loads)
            if failed.overloaded or any(whole.working(b) != failed.working(b) for b in befores):
                return move.spoilt_by(Damage(f"{self._owner}.{CIRCUITS}", part, failure))
        return None

    def _is_fair(self, spoilt: Working) -> bool:
        """Nobody is hurt, the symptom stands until it is mended, and the test tells when it is."""
        later = self._engine.elapse(spoilt.after, spoilt.after.time + STILL_FOR_MS).world
        now, then = (world.states[self._owner] for world in (spoilt.after, later))
        stands = self.schematic.solutions(now) == self.schematic.solutions(then)
        works = Working(self._engine, [spoilt.after], dangerous=spoilt.dangerous)
        for step in self._paperwork:
            works.take(step)
        orderly = not works.dangerous and all(isinstance(s, Move) for s in spoilt.refused)
        return stands and orderly and not passes_test(self.schematic, now)

    def _alike(self, index: int, part: str, spoilt: Working) -> tuple[Suspect, ...]:
        """A failure elsewhere would upset a relay or a lamp of its own circuit, in plain sight."""
        schematic, looks = self.schematic, self._looks(spoilt)
        whole, failed = (
            seen_on_site(schematic, move.after.states[self._owner]).on
            for move in (self._moves[index], spoilt)
        )
        unseen = (n for n, load in schematic.loads.items() if not isinstance(load, Coil | Bulb))
        in_question = {schematic.circuit_of[name] for name in (part, *unseen, *(whole ^ failed))}
        return tuple(
            self._suspect(other, how, tried)
            for circuit in schematic.circuits.values()
            if circuit in in_question
            for other, how in _failures(circuit)
            if (tried := self._spoilt(index, other, how)) and self._looks(tried) == looks
        )

    def _looks(self, move: Working) -> object:
        installation, state = self.schematic.installation, move.after.states[self._owner]
        gauges = [gauge.reads(state) for gauge in installation.gauges.values()]
        on_site = seen_on_site(self.schematic, state)
        return _indications(self._engine, move), move.refused, gauges, on_site

    def _suspect(self, part: str, failure: str, spoilt: Working) -> Suspect:
        changes = frozenset(self.schematic.failures(spoilt.after.states[self._owner]).items())
        return Suspect(part, failure, remedies(self.schematic, part, failure), changes)


def _symptoms(engine: Engine, whole: Working, spoilt: Working) -> Iterator[Text]:
    """What the staff would report: a control that will not move, or else the wrong indications."""
    for move in spoilt.refused[:1]:
        if isinstance(move, Move):
            item = engine.items[move.name]
            yield _STUCK.fill(item=item.title, value=item.values[move.position])
        return
    right = _indications(engine, whole)
    for name, shown in _indications(engine, spoilt).items():
        if shown != right[name]:
            item = engine.items[name]
            yield _WRONG.fill(
                item=item.title, shown=item.values[shown], right=item.values[right[name]]
            )


def _indications(engine: Engine, move: Working) -> dict[str, str]:
    values = engine.values(move.after)
    return {name: values[name] for name, item in engine.items.items() if item.form in WATCHED}


def _occasion(engine: Engine, move: Working) -> Text:
    match next(iter(move.steps), None):
        case Move(name, position):
            item = engine.items[name]
            return _AT.fill(move=joined([item.title, item.values[position]], ": "))
        case Drive() as drive:
            train = Text("train {n}", "treno {n}").fill(n=drive.train)
            return _AT.fill(move=joined([train, engine.train_moves[drive.name].title], ": "))
        case Act(name):
            return _AT.fill(move=engine.actions[name].title)
    return Text("with the apparatus at rest", "ad apparato a riposo")


_REPORT = Text("Reported {when}. {wrong}.", "Anormalità segnalata {when}. {wrong}.")
_AT = Text("at the move “{move}”", "alla manovra «{move}»")
_STUCK = Text("{item} will not go to “{value}”", "{item}: non si porta su «{value}»")
_WRONG = Text("{item}: “{shown}” instead of “{right}”", "{item}: «{shown}» anziché «{right}»")
