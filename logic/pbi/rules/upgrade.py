"""What the first release's checkpoints kept of the staff's knowledge, as holdings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from logic.pbi.equipment.block import key
from logic.pbi.equipment.layout import Layout
from logic.pbi.equipment.line import PLATFORM, LineState
from logic.pbi.rules import (
    in_force,
    messages,
    passing,
    prescribing,
    releasing,
    telephoning,
    working,
)
from logic.procedure.procedure import Carried, Upgrade


def declare(layout: Layout) -> Upgrade:
    def carry(known: Any, state: LineState) -> Iterator[Carried]:
        yield from _flags(known, state, layout)
        yield from _trains(known, state, layout)
        yield from _releases(known, state, layout)
        yield from _works(known.works, layout.sender)

    return Upgrade(carry)


def _flags(known: Any, state: LineState, layout: Layout) -> Iterator[Carried]:
    halt, talks, sender, receiver = known.halt, known.talks, layout.sender, layout.receiver
    for kept, post, held in (
        (passing.REPORTED, receiver, halt.reported),
        (passing.NO_ANSWER, "crew", halt.no_answer),
        (passing.TOLD_TO_WAIT, "crew", halt.told_to_wait),
        (passing.HELD, "crew", halt.held),
        (releasing.HOLD_CONFIRMED, receiver, halt.hold_confirmed),
        (releasing.GIUNTO_ASKED, sender, talks.arrival_asked),
        (releasing.GIUNTO, sender, talks.arrival_confirmed),
        (releasing.LAST_TRAIN_ASKED, receiver, talks.last_asked),
        (releasing.LAST_TRAIN, receiver, talks.named is not None),
        (releasing.DM_BARRED, sender, talks.named is not None),
        (releasing.ATTENDANT_ADVISED, receiver, talks.attendant_advised),
        (releasing.ATTENDANT_BARRED, "a", talks.attendant_advised),
        (releasing.SECTION_CHECKED, receiver, talks.section_checked),
        (releasing.SECTION_ASKED, receiver, talks.section_asked),
        (releasing.CONFIRMED_FREE, receiver, talks.section_said == "free"),
        (releasing.REPORTED_OCCUPIED, receiver, talks.section_said == "occupied"),
        (telephoning.EXCUSED, "crew", halt.excused),
        (telephoning.FOUND_DARK, receiver, talks.found_dark),
        (telephoning.EXEMPTION_DUE, receiver, talks.exemption_due),
        (telephoning.EXEMPTION_PROPOSED, sender, talks.proposed),
        (telephoning.LINE_CLEAR_ASKED, sender, talks.line_asked),
        (prescribing.OVERRULED, sender, talks.overruled),
    ):
        if held:
            yield Carried(kept, post)
    if halt.permitted and (train := state.memory.standing):
        yield Carried(passing.PERMITTED, "crew", detail="crew" if train.at_sight else receiver)
    if talks.regime:
        yield Carried(in_force.REGIME, sender, detail=talks.regime)


def _trains(known: Any, state: LineState, layout: Layout) -> Iterator[Carried]:
    talks, sender = known.talks, layout.sender
    papers = {k.name: k for k in (*in_force.ON_THE_M5, *in_force.ON_THE_M40, *passing.CAUTIONS)}
    for train, paper in sorted(known.papers):
        yield Carried(papers[paper], "crew", train, in_force.NEEDED)
    for train, time in known.left_at.items():
        yield Carried(messages.LEFT, sender, train, since=time)
    if talks.deferred:
        yield Carried(in_force.CHANGE_DEFERRED, sender, *talks.deferred)
    if talks.line_given is not None:
        yield Carried(telephoning.LINE_CLEAR_GIVEN, sender, talks.line_given)
    if talks.named:
        yield Carried(releasing.LAST_TRAIN_AWAITED, layout.receiver, talks.named)
    waiting = [train.number for train in state.memory.at(PLATFORM)]
    if talks.named in waiting:
        for train in waiting[: waiting.index(talks.named) + 1]:
            yield Carried(releasing.ALREADY_SENT, sender, train)


def _releases(known: Any, state: LineState, layout: Layout) -> Iterator[Carried]:
    for end, release in known.releases.items():
        dm = layout.dm(end)
        if release.authorised:
            yield Carried(releasing.REPORT_AWAITED, dm, end)
            over = release.outcome and key(end) not in state.unsealed
            yield Carried(releasing.RESEALED if over else releasing.UNSEALING_AUTHORISED, end, end)
        if release.outcome:
            yield Carried(releasing.RELEASE_TRIED, dm, end)
        if release.failures:
            yield Carried(
                releasing.FAILED_RELEASES, dm, end, "once" if release.failures == 1 else "again"
            )


def _works(works: Any, dm: str) -> Iterator[Carried]:
    if works.planned:
        yield Carried(in_force.WORKS_PLANNED, "maintainer", works.planned)
    if works.annotated:
        yield Carried(working.ANNOTATED, dm, works.annotated)
    if works.on:
        reached = {
            "handed-back": works.handed_back,
            "done": works.done,
            "signed": works.signed,
            "returned": works.returned,
        }
        yield Carried(
            in_force.WORKS,
            dm,
            works.on,
            next((stage for stage, so in reached.items() if so), "presented"),
        )
    if works.points_asked:
        yield Carried(working.POINTS_ASKED, dm)
    if works.points_granted is not None:
        yield Carried(working.POINTS_GRANTED, dm, works.points_granted)
