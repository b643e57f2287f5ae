"""What the first release's checkpoints kept of the crew's knowledge, as holdings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from logic.key_release.equipment.layout import SiteState
from logic.key_release.rules import checking, hand_operation
from logic.key_release.rules.terms import CREW, OBSTRUCTION_MET
from logic.procedure.procedure import Carried, Upgrade


def _carry(known: Any, state: SiteState) -> Iterator[Carried]:
    flags = {
        checking.AT_THE_UNIT: known.at_the_unit,
        checking.BLUE_LOOKED_AT: known.looked_at,
        checking.BLADES_SEEN_RIGHT: known.seen_right,
        checking.BLADES_FOUND_WRONG: "blades" in known.looked_at and not known.seen_right,
        hand_operation.AUTHORISED: known.authorised,
        hand_operation.BROKE_THE_SEAL: known.broke_seal,
        hand_operation.BLADES_TO_CHECK: known.cranked_unchecked,
        hand_operation.KEY_WAS_TAKEN: known.key_taken,
        hand_operation.TO_CONFIRM: known.confirmation_due and known.key_taken,
    }
    yield from (Carried(kept, CREW) for kept, held in flags.items() if held)
    details = {OBSTRUCTION_MET: known.obstructed_towards, hand_operation.ASKED_FOR: known.asked_for}
    yield from (Carried(kept, CREW, detail=detail) for kept, detail in details.items() if detail)


UPGRADE = Upgrade(_carry)
