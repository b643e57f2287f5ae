"""What the two operators have checked, tried and been told, which is what the rules go by."""

from __future__ import annotations

from dataclasses import dataclass, replace

from frozendict import frozendict

from logic.core.events import Act, Drive
from logic.core.stored import stored
from logic.deac.equipment.device import blue, white
from logic.deac.equipment.layout import ENDS, DeacState, Section, Way
from logic.procedure.rules import Moment
from logic.procedure.staff import Knowledge

# What each call from outside asks the station to do, and the earlier request that it replaces.
CALLS = {
    "present-m45": ("sign-m45", "sign-m45a"),
    "present-m45a": ("sign-m45a", "sign-m45"),
    "closing-time": ("close-station", "open-station"),
    "opening-time": ("open-station", "close-station"),
}


@stored("deac.Direction")
@dataclass(frozen=True, slots=True)
class Direction:
    just_arrived: bool = False  # the last movement was an arrival, still being dealt with
    tail_due: bool = False
    tail_checked: bool = False
    t1_tried: bool = False  # since that arrival
    blue_reported: bool = False  # the sender has said that its lamp is dark, and it still is
    strokes: int = 0  # rung since the request
    given_up: bool = False  # excluded for a lasting fault, though T1 was never tried
    reopened: bool = False  # the station reopened, and nothing else has kept the DEAC excluded
    asked: frozenset[str] = frozenset()


@stored("deac.Known")
@dataclass(frozen=True, slots=True)
class Known:
    directions: frozendict[str, Direction]  # by receiving station
    line_found_free: bool = False  # by a check since the last movement
    last_train: str = ""
    failures: frozenset[str] = frozenset()  # lasting faults that have shown themselves

    def of(self, way: Way) -> Direction:
        return self.directions[way.receiver]

    def failed(self, way: Way) -> bool:
        return not self.failures.isdisjoint(_lasting(way))

    def awaits_repair(self, way: Way) -> bool:
        return self.failed(way) or self.of(way).given_up


DeacMoment = Moment[Section, Known]


def _lasting(way: Way) -> tuple[str, str]:
    """The DEAC's faults that T1 does not cure."""
    return "counter", way.white_lamp


def both_blue(state: DeacState) -> bool:
    return all(blue(state, end) for end in ENDS)


def rear_unstaffed(state: DeacState, way: Way) -> bool:
    """Art. 3.4: the sending end is unstaffed, and its duties pass to nobody."""
    return way.sender in state.memory.unstaffed and not way.rear_transfers


def kept_excluded(state: DeacState, known: Known, way: Way) -> bool:
    """A failure, works or an unstaffed neighbour requires this DEAC to be excluded."""
    works = way.receiver in state.memory.works
    return known.awaits_repair(way) or works or rear_unstaffed(state, way)


def called_to_exclude(known: Known, way: Way) -> bool:
    """Art. 3.3 and 3.6: an M.45 is waiting to be signed, or the station to be closed."""
    return not known.of(way).asked.isdisjoint(("sign-m45", "close-station"))


def excludes_for_dark_lamp(moment: DeacMoment, way: Way) -> bool:
    """Art. 3.5: the white lamp is dark after a whole train, or a blue one with the line free."""
    before, block = moment.before, way.block(moment.before)
    white_dark = block.arrived and not block.tail_missing and not white(before, way)
    blue_dark = knows_blue_dark(before, moment.knew, way) and not before.memory.line
    return moment.moves(way.tex, "excluded") and (white_dark or blue_dark)


def knows_blue_dark(state: DeacState, known: Known, way: Way) -> bool:
    """Art. 3.5 a: the receiver sees its own lamp, and hears of the sender's."""
    return not blue(state, way.receiver) or known.of(way).blue_reported


def skips_t1(moment: DeacMoment, way: Way) -> bool:
    """Art. 3.5: an exclusion for a dark lamp alone, which T1 might have relit."""
    if not excludes_for_dark_lamp(moment, way):
        return False
    before, known, block = moment.before, moment.knew, way.block(moment.before)
    tried = block.arrived and known.of(way).t1_tried
    other_reason = (
        kept_excluded(before, known, way)
        or called_to_exclude(known, way)
        or way.receiver in before.memory.closed
    )
    return not (tried or block.released or other_reason)


def only_sending(state: DeacState, known: Known, end: str, ways: list[Way]) -> bool:
    """Art. 3.5 a: this end has a train to send and none to receive, so T1 is not its business."""

    def in_use(way: Way) -> bool:
        trains = (*state.memory.waiting, *state.memory.line)
        return (
            (state.at(way.mr, "request") and not way.block(state).request_used)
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
        # Between trains a dead bulb does not show, so the maintainer's word has to be taken.
        vouched = {way.white_lamp for way in ways if _works_end(moment, way)}
        known = replace(known, failures=((known.failures | shown) - vouched) & after.faults)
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


def _works_end(moment: DeacMoment, way: Way) -> bool:
    return way.receiver in moment.before.memory.works - moment.after.memory.works


def _given_up(moment: DeacMoment, way: Way) -> bool:
    """Art. 3.5 b: "in ogni caso" such an exclusion is permanent."""
    if moment.does(f"{way.receiver}.close-station") or _works_end(moment, way):
        return False  # the exclusion may have been for the closure or the works (art. 3.3, 3.6)
    after = moment.after
    if moment.knew.of(way).given_up:
        return not after.faults.isdisjoint(_lasting(way))
    dead_bulb_shows = after.failed(way.white_lamp) and way.block(after).arrived
    return skips_t1(moment, way) and (after.failed("counter") or dead_bulb_shows)


def _follow(moment: DeacMoment, known: Known, way: Way) -> Direction:
    after = moment.after
    direction = _follow_arrival(moment, way)
    told = direction.blue_reported or moment.does(f"{way.sender}.report-blue")
    direction = replace(
        direction,
        blue_reported=told and not blue(after, way.sender),
        given_up=_given_up(moment, way),
    )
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
    valid = not after.failed("block") and way.receiver not in after.memory.works  # art. 3.5 c, 3.6
    exempt = white(after, way) and valid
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
