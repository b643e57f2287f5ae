"""Playing spoilt answers, and finding those that still pass with no reason listed."""

from fnmatch import fnmatchcase
from pathlib import Path
from random import Random

from logic.core.events import Act
from panel.runtime.interpreter import post_of
from panel.script.reply import Status
from panel.training import course
from panel.training.drills.reader import Playbook
from panel.training.drills.rehearsal import Rehearsal
from tools.spoil.spoilings import EARLIER_MS, spoilings

HARMLESS = Path(__file__).parents[2] / "tests/harmless"


def harmless(installation):
    """Patterns of a drill's number and a change. The comment above each group gives the reason."""
    files = (HARMLESS / f"{name}.txt" for name in (installation, "every-installation"))
    lines = (line for file in files for line in file.read_text(encoding="utf-8").splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def is_listed(key, patterns):
    return any(fnmatchcase(key, pattern) for pattern in patterns)


def spoilings_of(name, seed):
    """Those of one drill, in each case that its picks can make."""
    book = Playbook(course.drills()[name])
    for drill in map(book.drill, book.picks.covering_seeds()):
        if not drill.fault_finding:
            number, chance = course.number_of(name)[-2:], Random(f"{seed} {name} {drill.seed}")
            for spoilt in spoilings(drill, _as_written(drill), chance):
                yield spoilt._replace(key=f"{number} {spoilt.key}")


def _as_written(drill):
    rehearsal, written = Rehearsal(drill, drill.answer), {}
    panel, work = rehearsal.panel.loop.panel, rehearsal.panel.session.work

    def noting(step, seat):
        if isinstance(step, Act) and seat == drill.post:
            filled = panel.engine.filled_in(panel.world, step)
            written[rehearsal.trainee.beat.number] = filled.options
        return work(step, seat)

    rehearsal.panel.session.work = noting
    assert rehearsal.play().passed, "the model answer itself must pass"
    return written


def passes(drill):
    """No step is refused, nobody breaks a rule, and every goal is met."""
    rehearsal = Rehearsal(drill, drill.answer)
    panel, director, work = rehearsal.panel, rehearsal.director, rehearsal.panel.session.work

    def at_its_own_post(step, seat):
        """So that a step which was moved to another post is judged, and not merely forbidden."""
        return work(step, post_of(drill.rig.engine, step) or seat if seat == drill.post else seat)

    def caught():
        failures = (*rehearsal.trainee.failures, *director.players[0].failures)
        refused = any(failure.reply.status is Status.REFUSED for failure in failures)
        return refused or bool(panel.loop.counters.counts["breach"])

    panel.session.work = at_its_own_post
    panel.advance(EARLIER_MS + 2 * drill.limit_ms, until=lambda: caught() or director.result)
    passed = director.conclude().passed
    panel.close()
    return passed and not caught()
