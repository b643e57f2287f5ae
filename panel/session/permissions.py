"""What each seat may do."""

from __future__ import annotations

from dataclasses import replace

from logic.core.events import Act, Drive, Maintain, Move, Unseal
from logic.engine import Engine
from logic.language.text import Text
from logic.registers.actions import CORRECT, HANDOVER, READ_BACK
from logic.registers.books import Books
from panel.runtime.interpreter import post_of
from panel.runtime.shorthand import UNAIDED
from panel.script.steps import (
    Diagnose,
    Draft,
    Energise,
    Expectation,
    ExpectRefused,
    ExpectValue,
    Force,
    NextEntry,
    NextSeal,
    Speed,
    Step,
    Until,
    Wait,
)
from panel.session.seats import MAINTAINER, OBSERVER, VIEWER, DrillTerms, Level
from wiring.accessories import LOCK
from wiring.model import Rig

FOR_A_POST = (HANDOVER, READ_BACK)  # from a post's seat, these mean that post
ONLY_WATCHING = Text("This seat only watches", "Da questo posto puoi solo osservare")
ONLY_DIAGNOSING = Text(
    "The maintainer watches the desk, works at the circuits, and answers with: diagnose FAULT",
    "Il manutentore osserva il banco, lavora sui circuiti e risponde con: diagnose GUASTO",
)
NOT_THIS_POST = Text(
    "That is not done from this post ({post})", "Questo non spetta al tuo posto ({post})"
)
NOT_THIS_BOOK = Text(
    "Entry {n} is not among the recent ones in your post's books",
    "La registrazione n. {n} non è tra quelle recenti dei registri del tuo posto",
)
HIDDEN = Text(
    "That switch is in the instructor's box, which this seat does not see",
    "Quell'interruttore è nella scatola dell'istruttore, che da questo posto non si vede",
)
NO_EXPECT = Text(
    "A drill takes no expect or until", "In un'esercitazione non si usano expect e until"
)
NO_PAUSE = Text(
    "Only the instructor pauses an exam, or lets it go on",
    "Solo l'istruttore può sospendere un esame, o farlo riprendere",
)
NOT_YOUR_TRAIN = Text(
    "In this drill that move is the driver's",
    "In questa esercitazione quel movimento spetta al macchinista",
)


def with_post(engine: Engine, seat: str, step: Step) -> Step:
    if isinstance(step, Act) and step.name in FOR_A_POST and seat in engine.posts:
        return replace(step, options=step.options.setdefault("post", seat))
    return step


def forbidden_at_seat(engine: Engine, books: Books, seat: str, step: Step) -> Text | None:
    """Why this seat may never take this step. The instructor may take any."""
    if seat == OBSERVER:  # an expectation could be used to ask about what this seat is not shown
        return None if isinstance(step, Wait) else ONLY_WATCHING
    if isinstance(step, Wait | Until | Speed | Expectation):
        return None
    if seat == VIEWER:
        return ONLY_WATCHING
    if seat == MAINTAINER and not is_the_maintainers(engine, step):
        return ONLY_DIAGNOSING
    if seat in engine.posts and isinstance(step, Act) and step.name == CORRECT:
        number = int(step.options["entry"])
        return None if books.post_of_entry(number) == seat else NOT_THIS_BOOK.fill(n=number)
    if seat in engine.posts and not _belongs_to_post(engine, seat, step):
        return NOT_THIS_POST.fill(post=engine.posts[seat].title)
    return None


def forbidden_in_drill(terms: DrillTerms, step: Step, *, paused: bool) -> Text | None:
    """Why the trainee may not take this step until the drill is graded."""
    if isinstance(step, Expectation | Until):  # it would tell an examinee of their breaches
        return NO_EXPECT
    if terms.level is Level.EXAM and isinstance(step, Speed) and (paused or not step.factor):
        return NO_PAUSE
    if isinstance(step, NextSeal | NextEntry) and terms.level is not Level.GUIDED:
        return UNAIDED.what
    if isinstance(step, Drive) and not terms.may_drive(step):
        return NOT_YOUR_TRAIN
    return None


def forbidden_to_ask(rig: Rig, step: Step) -> Text | None:
    """Why a seat that sees no faults may not take this step: the fault box would tell of them."""
    conditions = step.conditions if isinstance(step, Until) else (step,)
    asked = (rig.buttons.get(each.name) for each in conditions if isinstance(each, ExpectValue))
    return HIDDEN if any(button and button.fitting == "hidden" for button in asked) else None


def is_the_maintainers(engine: Engine, step: Step) -> bool:
    """The maintainer works at the circuits and hands in the M.45, but never works the desk."""
    if isinstance(step, Act) and step.name.endswith((".present-m45", ".present-m45a")):
        return True
    own_post = not isinstance(step, Force) and post_of(engine, step).endswith(f".{MAINTAINER}")
    return own_post or isinstance(step, Maintain | Diagnose | ExpectRefused)


def _belongs_to_post(engine: Engine, post: str, step: Step) -> bool:
    """A trainee works their own post, its books and the trains, and nothing else."""
    if isinstance(step, Draft):
        return post_of(engine, step.act) == post
    if isinstance(step, Act) and step.name in FOR_A_POST:
        return step.options["post"] == post
    if isinstance(step, NextSeal) and step.name:
        return engine.post_of(Unseal(step.name)) == post
    if isinstance(step, Energise):
        held = step.name if step.name in engine.items else step.name.removesuffix(LOCK)
        return engine.post_of(Move(held, "")) == post
    if isinstance(step, Drive | ExpectRefused | NextSeal | NextEntry):
        return True
    return not isinstance(step, Force) and post_of(engine, step) == post
