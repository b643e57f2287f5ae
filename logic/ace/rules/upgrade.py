"""What the first release's checkpoints kept of the signaller's knowledge, as holdings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from logic.ace.equipment.layout import CABIN, AceState
from logic.ace.equipment.point_levers import detected
from logic.ace.equipment.trains import TRAFFIC
from logic.ace.rules import pace, points_work, releases, requests, terms
from logic.procedure.procedure import Carried, Upgrade
from logic.station.traffic import find

_SAID = {
    "order-release": releases.ORDERED,
    "ask-release": releases.AUTHORITY_ASKED,
    "allow-release": releases.AUTHORISED,
}


def _carry(known: Any, state: AceState) -> Iterator[Carried]:
    for name, circuit in known.circuits.items():
        flags = {
            terms.FOUND_FREE: circuit.finding == "clear",
            terms.VEHICLE_SEEN: circuit.finding in ("beside", "fouled"),
            terms.KNOWN_FAILED: circuit.failed,
            releases.FAILED_BEFORE: circuit.failed_before,
        }
        yield from (Carried(kept, CABIN, name) for kept, held in flags.items() if held)
        yield Carried(releases.STEADY, CABIN, name, since=circuit.changed)
    for name, points in known.points.items():
        flags = {
            points_work.INSPECTED: points.inspected,
            requests.LEFT_REVERSE: points.left == "reverse",
            requests.GIVEN_UP: points.given_up,
            requests.TB_USELESS: points.tb_useless,
        }
        yield from (Carried(kept, CABIN, name) for kept, held in flags.items() if held)
        if points.asked:
            yield Carried(requests.ASKED, CABIN, name, points.asked)
        if points.trial:
            yield from _trial(points.trial, name, state)
    for number, track in known.booked.items():
        yield Carried(requests.BOOKED, CABIN, number, track)
    for train in filter(None, (find(state, number) for number in sorted(known.authorised))):
        yield Carried(
            terms.ORDER_TO_PASS, CABIN, train.number, " ".join(TRAFFIC.path(state, train))
        )
    for lever, _, message in (said.partition(".") for said in sorted(known.said)):
        yield Carried(_SAID[message], CABIN, lever)
    yield Carried(pace.LATEST, CABIN, since=known.now)


def _trial(trial: Any, name: str, state: AceState) -> Iterator[Carried]:
    if name in state.memory.trailed:
        yield Carried(points_work.TRAILED, CABIN, name, since=trial.since)
        if trial.by_hand:
            yield Carried(points_work.RIGHTED_BY_HAND, CABIN, name)
    if trial.throws:
        yield Carried(points_work.LAST_TRIAL, CABIN, name, since=trial.last_throw)
    if trial.throws < 2 or not detected(state, terms.POINTS[name]):
        stage = ("due", "first", "second")[min(trial.throws, 2)]
        yield Carried(points_work.TRIALS, CABIN, name, stage, trial.last_throw)


UPGRADE = Upgrade(_carry)
