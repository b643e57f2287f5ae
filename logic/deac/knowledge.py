"""What the two operators have checked, tried and been told, which is what the rules go by."""

from __future__ import annotations

from dataclasses import dataclass, replace

from frozendict import frozendict

from logic.deac.device import blue, white
from logic.deac.section import ENDS, DeacState, Section, Way
from logic.events import Act, Drive
from logic.rules import Moment
from logic.staff import Knowledge

# What each call from outside asks the station to do, and the earlier request that it replaces.
CALLS = {
    "present-m45": ("sign-m45", "sign-m45a"),
    "present-m45a": ("sign-m45a", "sign-m45"),
    "closing-time": ("close-station", "open-station"),
    "opening-time": ("open-station", "close-station"),
}


@dataclass(frozen=True, slots=True)
class Direction:
    just_arrived: bool = False  # the last movement was an arrival, still being dealt with
    tail_due: bool = False
    tail_checked: bool = False
    t1_tried: bool = False  # since that arrival
    blue_reported: bool = False
    strokes: int = 0  # rung since the request
    reopened: bool = False  # and nothing else has kept the DEAC excluded since
    asked: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class Known:
    directions: frozendict[str, Direction]  # by receiving station
    line_found_free: bool = False  # by a check since the last movement
    last_train: str = ""
    failures: frozenset[str] = frozenset()  # lasting faults that have shown themselves

    def of(self, way: Way) -> Direction:
        return self.directions[way.receiver]

    def failed(self, way: Way) -> bool:
        return not self.failures.isdisjoint(("counter", way.white_lamp))


DeacMoment = Moment[Section, Known]


def both_blue(state: DeacState) -> bool:
    return all(blue(state, end) for end in ENDS)


def rear_unstaffed(state: DeacState, way: Way) -> bool:
    """Art. 3.4."""
    return way.sender in state.memory.unstaffed and not way.rear_transfers


def kept_excluded(state: DeacState, known: Known, way: Way) -> bool:
    """A failure, works or an unstaffed neighbour requires this DEAC to be excluded."""
    return known.failed(way) or way.receiver in state.memory.works or rear_unstaffed(state, way)


def only_sending(state: DeacState, known: Known, end: str, ways: list[Way]) -> bool:
    """Art. 3.5 a: this end has a train to send and none to receive, so T1 is not its business."""

    def in_use(way: Way) -> bool:
        trains = (*state.memory.waiting, *state.memory.line)
        return (
            state.at(way.mr, "request")
            or not state.at(way.mc, "normal")
            or known.of(way).blue_reported
            or known.of(way).just_arrived
            or any(t.origin == way.sender and t.kind in ("train", "wagons") for t in trains)
        )

    return {way.sender for way in ways if in_use(way)} == {end}


def skips_tail_check(moment: DeacMoment, way: Way) -> bool:
    """Art. 3.5 b and c: the operator goes on as if the train were known to be complete."""
    return moment.knew.of(way).tail_due and (
        moment.moves(way.t1, "turned")
        or moment.moves(way.tex)
        or moment.moves(way.tla, "turned")
        or moment.moves(way.mc, "normal")
        or moment.drives("depart")
    )


def declare(ways: list[Way]) -> Knowledge[Section, Known]:
    def learn(moment: DeacMoment) -> Known:
        known, after = moment.knew, moment.after
        shown = {fault for way in ways for fault in _failures_shown(moment, way)}
        known = replace(known, failures=(known.failures | shown) & after.faults)
        if moment.does(*(f"{end}.check-line" for end in ENDS)):
            known = replace(known, line_found_free=not after.memory.line)
        elif isinstance(moment.event, Drive) and not moment.drives("offer"):
            last_train = moment.event.train if moment.drives("depart") else known.last_train
            known = replace(known, line_found_free=False, last_train=last_train)
        directions = {way.receiver: _follow(moment, known, way) for way in ways}
        return replace(known, directions=frozendict(directions))

    return Knowledge(Known(frozendict({way.receiver: Direction() for way in ways})), learn)


def _failures_shown(moment: DeacMoment, way: Way) -> list[str]:
    """Art. 3.5: a T1 that relit nothing, or a release with the white lamp dark."""
    after, block = moment.after, way.block(moment.after)
    t1 = moment.moves(way.t1, "turned")
    released = block.released and not way.block(moment.before).released
    should_be_white = block.proved and after.at(way.tex, "included")
    shown = ["counter"] if t1 else []
    if should_be_white and (t1 or (released and not moment.moves(way.tla))):
        shown.append(way.white_lamp)
    return shown


def _follow(moment: DeacMoment, known: Known, way: Way) -> Direction:
    after = moment.after
    direction = _follow_arrival(moment, way)
    if moment.does(f"{way.sender}.report-blue") or both_blue(after):
        direction = replace(direction, blue_reported=not both_blue(after))
    if moment.moves(way.mr):
        direction = replace(direction, strokes=0)
    elif moment.moves(way.mr_push, "pushed"):
        direction = replace(direction, strokes=min(direction.strokes + 1, 3))
    if isinstance(moment.event, Act) and moment.event.name.startswith(f"{way.receiver}."):
        action = moment.event.name.partition(".")[2]
        needless = set() if way.receiver in after.memory.closed else {"open-station"}
        direction = replace(direction, asked=_still_asked(direction.asked, action) - needless)
    opened = way.receiver in moment.before.memory.closed - after.memory.closed
    excluded_idly = after.at(way.tex, "excluded") and not kept_excluded(after, known, way)
    return replace(direction, reopened=(direction.reopened or opened) and excluded_idly)


def _still_asked(asked: frozenset[str], action: str) -> frozenset[str]:
    if action not in CALLS:
        return asked - {action}
    wanted, replaced = CALLS[action]
    return asked - {replaced} | {wanted}


def _follow_arrival(moment: DeacMoment, way: Way) -> Direction:
    before, after, direction = moment.before, moment.after, moment.knew.of(way)
    exempt = white(after, way) and not after.failed("block")
    if _arrives(moment, way):
        due = not exempt and way.receiver not in after.memory.closed
        return replace(
            direction, just_arrived=True, tail_due=due, tail_checked=False, t1_tried=False
        )
    if moment.does(f"{way.receiver}.check-tail"):
        direction = replace(direction, tail_due=False, tail_checked=True)
    elif skips_tail_check(moment, way) or (exempt and not white(before, way)):
        direction = replace(direction, tail_due=False)  # one omission is one breach
    if moment.moves(way.t1, "turned"):
        direction = replace(direction, t1_tried=True)
    dealt_with = moment.moves(way.mc, "normal") or (
        after.at(way.mc, "normal") and both_blue(before)
    )
    if dealt_with or moment.drives("depart", "shunt", "place"):
        direction = replace(direction, just_arrived=False)
    return direction


def _arrives(moment: DeacMoment, way: Way) -> bool:
    event = moment.event
    if not isinstance(event, Drive) or event.name != "arrive":
        return False
    return any(
        t.number == event.train and t.origin == way.sender for t in moment.before.memory.line
    )
