"""What the first release's checkpoints kept of the operators' knowledge, as holdings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from logic.deac.equipment.layout import DeacState
from logic.deac.rules import arrival, exclusion, failures, normal_working, terms
from logic.procedure.procedure import Carried, Upgrade


def _carry(known: Any, state: DeacState) -> Iterator[Carried]:
    if known.line_found_free:
        yield Carried(terms.LINE_FOUND_FREE, "")
    if any(train.number == known.last_train for train in state.memory.line):
        yield Carried(arrival.LAST_TRAIN_OUT, "", detail=known.last_train)
    if "counter" in known.failures:
        yield Carried(failures.COUNTER_FAILED, "")
    for end, direction in known.directions.items():
        flags = {
            failures.ARRIVAL_IN_HAND: direction.just_arrived,
            arrival.TAIL_TO_CHECK: direction.tail_due,
            arrival.TAIL_CHECKED: direction.tail_checked,
            failures.T1_TRIED: direction.t1_tried and state.memory.blocks[end].arrived,
            failures.GIVEN_UP: direction.given_up,
            failures.WHITE_FAILED: f"{end}.white-lamp" in known.failures,
            exclusion.DEAC_TO_INCLUDE: direction.reopened,
            terms.BLUE_REPORTED: direction.blue_reported,
            terms.M45_PRESENTED: "sign-m45" in direction.asked,
            terms.M45A_PRESENTED: "sign-m45a" in direction.asked,
            terms.CLOSING_TIME: "close-station" in direction.asked,
            terms.OPENING_TIME: "open-station" in direction.asked,
        }
        yield from (Carried(kept, end, end) for kept, held in flags.items() if held)
        if direction.strokes:
            yield Carried(normal_working.STROKES, "", end, str(direction.strokes))


UPGRADE = Upgrade(_carry)
