"""What training adds to the page: its messages and routes, and each stage's setup and view."""

from __future__ import annotations

from banco.web.parts import EVERYONE, INSTRUCTOR_ONLY, Message, Part, Route
from banco.web.training import access, changes, listings, pages
from banco.web.training.outcome import outcome_of
from banco.web.training.stages import DemoStage, PlaybackStage, ReplayStage
from banco.web.training.words import WORDS
from banco.web.visitor import Visitor
from panel.session.seats import MAINTAINER
from panel.session.snapshot import Snapshot
from panel.training import course

_WORKERS = INSTRUCTOR_ONLY | access.TRAINEES


def _setup(visitor: Visitor) -> dict[str, object]:
    stage, link, attempt = visitor.stage, visitor.link, access.attempt_on(visitor.room)
    setup: dict[str, object] = {
        "attempt": attempt and attempt.model_dump(),
        "inCharge": access.in_charge(visitor),
        "mayDrill": visitor.role in _WORKERS and access.may_start_drill(visitor),
        "steers": isinstance(stage, PlaybackStage) and stage.steers(visitor.granted),
    }
    if link.seat == MAINTAINER and link.snapshot().drill:  # every fault that there could be
        setup["diagnoses"] = {name: fault.title for name, fault in link.rig.engine.faults.items()}
    if isinstance(stage, ReplayStage):
        setup["replay"] = {
            "shift": stage.shift,
            "title": course.title_of(stage.header),
            "trainee": stage.header.trainee,
            "duration": stage.duration,
            "marks": [{"ms": b.time, "title": b.rule.title} for b in stage.breaches],
        }
    if isinstance(stage, DemoStage):
        scenes = [scene.title for scene in stage.demo.scenes]
        # Captions speak of counts that the drawn desk does not show.
        gauges = link.rig.engine.gauges.items()
        counts = {name: g.title for name, g in gauges if not (g.in_sight or g.blades)}
        setup["demo"] = {"installation": stage.installation, "scenes": scenes, "counts": counts}
    return setup


def _view(visitor: Visitor, snapshot: Snapshot) -> dict[str, object]:
    stage, drill = visitor.stage, snapshot.drill
    if isinstance(stage, ReplayStage):
        return {"ms": stage.replay.time, "outcome": stage.outcome}
    if isinstance(stage, DemoStage):
        place = stage.show.place
        return {"scene": place.scene, "caption": place.caption, "takenOver": place.taken_over}
    if drill and snapshot.verdict:
        passed = drill.phase == "passed"
        return {"outcome": outcome_of(drill.shift, snapshot.verdict, drill.goals, passed=passed)}
    return {}


PART = Part(
    words=WORDS,
    scripts=("training/training.js",),
    styles=("training/training.css",),
    setup=_setup,
    view=_view,
    # These roles are only the first check. `access` knows who is sitting a drill.
    messages=(
        Message("training.course", _WORKERS, listings.the_course),
        Message("training.shifts", INSTRUCTOR_ONLY, listings.the_shifts),
        Message("training.scenes", INSTRUCTOR_ONLY, listings.the_scenes),
        Message("training.drill", _WORKERS, changes.start_drill),
        Message("training.end", _WORKERS, changes.end_drill),
        Message("training.replay", INSTRUCTOR_ONLY, changes.start_replay),
        Message("training.demo", INSTRUCTOR_ONLY, changes.start_demo),
        Message("training.take-over", INSTRUCTOR_ONLY, changes.take_over),
        Message("training.desk", _WORKERS, changes.back_to_desk),
    ),
    routes=(
        Route("debrief/{shift}", _WORKERS, pages.debrief_page),
        Route("handout/{installation}", EVERYONE, pages.handout_page),
    ),
    resume=changes.resume,
)
