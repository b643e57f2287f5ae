"""What the first release's checkpoints kept of the staff's knowledge, as holdings."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from logic.acei.equipment.layout import ASSISTANT, DU, FIRST, SECOND, AceiState, Desk
from logic.acei.equipment.meets import UNNAMED, Meet
from logic.acei.equipment.symptoms import phrases, symptoms
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import ORDER_HOME, ORDER_ROUTES, ORDER_STARTER
from logic.acei.rules import at_danger, faults, guards, orders, terms, works
from logic.procedure.procedure import Carried, Upgrade

_STAGES = dict(enumerate((works.ASKED, works.ALLOWED, works.BEGUN, works.ENDED), start=1))


def _carry(desk: Desk, known: Any, state: AceiState) -> Iterator[Carried]:
    for kept, post, subjects in (
        (orders.FOR_LOOP, DU, known.for_loop),
        (orders.OVERTAKER, DU, known.overtakers),
        (orders.DUE_NEXT, ASSISTANT, known.orders),
        (terms.AUTHORISED, ASSISTANT, known.authorised),
        (faults.ROUTE_CHECKED, ASSISTANT, known.checked),
        (faults.FAULT_REPORTED, ASSISTANT, known.reported),
        (at_danger.AT_SIGHT, ASSISTANT, known.m40_at_sight - {UNNAMED}),
        (at_danger.FORM_BEGUN, ASSISTANT, known.m40_at_sight & {UNNAMED}),
    ):
        yield from (Carried(kept, post, subject) for subject in sorted(subjects))
    yield from (Carried(orders.TRACK_ORDERED, ASSISTANT, *order) for order in known.orders.items())
    yield from (Carried(at_danger.ROUTE_NOTIFIED, ASSISTANT, train) for train in known.m40_route)
    for track, clear in known.found.items():
        yield Carried(faults.FOUND_CLEAR if clear else faults.FOUND_BLOCKED, ASSISTANT, track)
    for points, stage in known.works.items():
        yield Carried(works.WORKS, DU, points, _STAGES[stage])
    yield from _faults(desk, known, state)
    for meet in filter(None, (known.meet, known.next_meet)):
        held = Meet(meet.first, meet.second, meet.crossing, meet.awaits_order, meet.parted)
        yield Carried(orders.MEETS, ASSISTANT, meet.first, orders.spelt(held))
    if known.meet:
        yield from _words(known.meet)


def _faults(desk: Desk, known: Any, state: AceiState) -> Iterator[Carried]:
    showing = {name: words.it for name, words in symptoms(desk, state).items()}
    said = {name: words for words, name in phrases(desk).named.items()} | showing
    for name in sorted({*known.reported, *known.unreported, *showing}):
        since = known.unreported.get(name)
        yield Carried(faults.FAULT_SEEN, ASSISTANT, name, said[name], since)
        if name not in known.reported:
            yield Carried(faults.TO_REPORT, ASSISTANT, name, said[name], since)


def _words(meet: Any) -> Iterator[Carried]:
    for word, kept, about in (
        (ORDER_HOME, guards.HOME_ORDERED, ""),
        (ORDER_ROUTES, guards.ROUTES_ORDERED, ""),
        (ORDER_STARTER[FIRST], guards.STARTER_ORDERED, meet.first),
        (ORDER_STARTER[SECOND], guards.STARTER_ORDERED, meet.second),
        (w.CONFIRM, guards.CONFIRMED, meet.second),
        (w.COUNTERSIGN, guards.COUNTERSIGNED, meet.second),
    ):
        if word in meet.said:
            yield Carried(kept, ASSISTANT, about)


def upgrade(desk: Desk) -> Upgrade:
    return Upgrade(partial(_carry, desk))
