"""What the staff have been told, have written and have seen, which is what the rules go by."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import Enum, auto

from frozendict import frozendict

from logic.acei import wordings as w
from logic.acei.groundwork import CHECK, fouled, lies_right
from logic.acei.layout import (
    BERTHS,
    FIRST,
    LOOP,
    PLAN,
    RUNNING,
    SECOND,
    WAYS,
    AceiState,
    Desk,
    Way,
    at_signal,
    awaits_train,
    trains,
)
from logic.acei.messages import (
    BEGIN_WORKS,
    GIVE_M40,
    HAND_SIGNAL,
    ORDER_HOME,
    ORDER_ROUTES,
    ORDER_STARTER,
    TRACKS,
    at_platform,
)
from logic.acei.symptoms import persists, symptoms
from logic.acei.traffic import OVERTAKES, TO, way_ahead
from logic.apparatus import station
from logic.apparatus.station_traffic import find
from logic.events import Act, Drive
from logic.rules import Moment
from logic.staff import Knowledge


@dataclass(frozen=True, slots=True)
class Meet:
    """A crossing or an overtaking, from its dispaccio until both trains have left."""

    first: str
    second: str
    crossing: bool
    awaits_order: bool = False  # the first train is not to be let in before "Aprite segnale"
    said: frozenset[str] = frozenset()  # the guards' words, and the entry of point 6
    gone: frozenset[str] = frozenset()

    def guard_of(self, number: str) -> str | None:
        return {self.first: FIRST, self.second: SECOND}.get(number)


class Works(Enum):
    ASKED = auto()
    ALLOWED = auto()
    BEGUN = auto()
    ENDED = auto()


@dataclass(frozen=True, slots=True)
class Known:
    for_loop: frozenset[str] = frozenset()  # this and the next are trains, in the DU's mind only
    overtakers: frozenset[str] = frozenset()
    orders: frozendict[str, str] = field(default_factory=frozendict)  # each train's berth
    meet: Meet | None = None
    checked: frozenset[str] = frozenset()  # routes found clear and rightly set
    found: frozendict[str, bool] = field(default_factory=frozendict)  # whether a track was clear
    m40_for: str = ""  # the train on the form in hand
    m40_at_sight: bool = False
    authorised: frozenset[str] = frozenset()  # trains that may pass their signal at danger
    unreported: frozendict[str, int] = field(default_factory=frozendict)  # symptoms, since when
    reported: frozenset[str] = frozenset()
    works: Works | None = None
    works_on: str = ""

    def heard(self, word: str) -> bool:
        return self.meet is not None and word in self.meet.said

    def berth_for(self, number: str) -> str:
        return self.orders.get(number, RUNNING)


AceiMoment = Moment[Desk, Known]


def blank(moment: AceiMoment, name: str) -> str:
    assert isinstance(moment.event, Act)
    return moment.event.options[name].upper()


def commanded(moment: AceiMoment) -> Way | None:
    """The route whose command has just been registered."""
    new = moment.after.memory.registered - moment.before.memory.registered
    return next((WAYS[name] for name in new), None)


def authorised(moment: AceiMoment) -> Way | None:
    """The route over which a train has just been called in, or sent off, at danger."""
    state = moment.before
    if moment.does(HAND_SIGNAL, GIVE_M40) and (train := find(state, blank(moment, "train"))):
        return way_ahead(state, train)
    called = moment.after.memory.calling - state.memory.calling
    return next((w for w in WAYS.values() if w.end.name in called and awaits_train(state, w)), None)


def needs_key(state: AceiState, known: Known) -> bool:
    on_loop = any(train.kind != "wagons" for train in station.standing_on(state, LOOP))
    ordered = any(berth == LOOP for berth in known.orders.values())
    return known.meet is not None or on_loop or ordered


def learn(moment: AceiMoment) -> Known:
    known = moment.knew
    for lesson in (_intentions, _dispacci, _meet, _words, _checks, _papers, _faults, _works):
        known = lesson(moment, known)
    return known


KNOWLEDGE = Knowledge(Known(), learn)


def _left(moment: AceiMoment) -> set[str]:
    return {t.number for t in trains(moment.before) if not find(moment.after, t.number)}


def _intentions(moment: AceiMoment, known: Known) -> Known:
    event, left = moment.event, _left(moment)
    for_loop, overtakers = known.for_loop - left, known.overtakers - left
    if isinstance(event, Drive) and event.name == "offer":
        for_loop |= {event.train} if event.options.get(TO.name) == "ii" else set()
        overtakers |= {event.train} if event.options.get(OVERTAKES.name) == "yes" else set()
    orders = frozendict({n: berth for n, berth in known.orders.items() if n not in left})
    return replace(known, for_loop=for_loop, overtakers=overtakers, orders=orders)


def _meeting(state: AceiState, number: str, berth: str) -> Meet | None:
    """This train is to come in beside one that is there, or on its way in."""
    inside = (t for t in trains(state, *PLAN.circuits) if t.number != number and t.track != berth)
    first, second = next(inside, None), find(state, number)
    if not first:
        return None
    return Meet(first.number, number, not second or second.heading != first.heading)


def _dispacci(moment: AceiMoment, known: Known) -> Known:
    if moment.does(w.OPEN_SIGNAL) and known.meet and known.meet.first == blank(moment, "train"):
        return replace(known, meet=replace(known.meet, awaits_order=False))
    if not moment.does(w.CROSSING, w.LATE_CROSSING, w.OVERTAKING, w.ORDER_TRACK):
        return known
    number, berth = blank(moment, "train"), TRACKS[blank(moment, "track")]
    orders, meet = known.orders.set(number, berth), _meeting(moment.after, number, berth)
    if moment.does(w.CROSSING):
        other = blank(moment, "other")
        orders = orders.set(other, TRACKS[blank(moment, "other-track")])
        first, second = (number, other) if berth == RUNNING else (other, number)
        is_in = any(t.number == first for t in trains(moment.after, *PLAN.circuits))
        meet = Meet(first, second, crossing=True, awaits_order=not is_in)
    elif meet and not moment.does(w.ORDER_TRACK):
        meet = replace(meet, crossing=moment.does(w.LATE_CROSSING))
    return replace(known, orders=orders, meet=meet or known.meet)


def _meet(moment: AceiMoment, known: Known) -> Known:
    """Two trains meet whether or not it was ordered, and the first is the one that came first."""
    state, meet = moment.after, known.meet
    standing = [train.number for train in at_platform(state)]
    if len(standing) > 1 and not (meet and all(map(meet.guard_of, standing))):
        before = [train.number for train in at_platform(moment.before)]
        second = min(at_platform(state), key=lambda train: train.number in before)
        meet = _meeting(state, second.number, second.track)
    if not meet:
        return known
    meet = replace(meet, gone=meet.gone | set(filter(meet.guard_of, _left(moment))))
    first = find(state, meet.first)
    if meet.first in meet.gone and meet.second not in standing:
        still_in = any(t.number == meet.second for t in trains(state, *PLAN.circuits))
        return replace(known, meet=meet if still_in else None)
    if meet.second in standing and not meet.gone and not (first and first.track in PLAN.circuits):
        meet = Meet(meet.second, meet.first, meet.crossing)
    return replace(known, meet=meet)


def _words(moment: AceiMoment, known: Known) -> Known:
    """A guard's word counts once that guard's train is in."""
    meet, name = known.meet, moment.event.name
    words = (ORDER_HOME, ORDER_ROUTES, w.CONFIRM, w.COUNTERSIGN, *ORDER_STARTER.values())
    if not meet or not moment.does(*words):
        return known
    speaker = meet.second if name == ORDER_STARTER[SECOND] else meet.first
    if not any(train.number == speaker for train in trains(moment.after, *BERTHS)):
        return known
    if name == w.CONFIRM and blank(moment, "train") != meet.second:
        return known
    if name == w.COUNTERSIGN and w.CONFIRM not in meet.said:
        return known
    # Point 6: at danger, the order that counts is the one given after the countersignature.
    fresh = name == w.COUNTERSIGN and name not in meet.said
    said = meet.said - {ORDER_HOME} if fresh else meet.said
    return replace(known, meet=replace(meet, said=said | {name}))


def _checks(moment: AceiMoment, known: Known) -> Known:
    """A finding holds until something comes on or off the track, or the blades move."""
    state, checked, found = moment.after, set(known.checked), dict(known.found)
    if moment.does(CHECK):
        way = WAYS[blank(moment, "route").lower()]
        checked.add(way.name)
        found |= {track: track not in fouled(state, way) for track in PLAN.circuits_of(way.route)}
    good = (n for n in checked if lies_right(state, WAYS[n]) and not fouled(state, WAYS[n]))
    true = {t: clear for t, clear in found.items() if clear != bool(station.standing_on(state, t))}
    return replace(known, checked=frozenset(good), found=frozendict(true))


def _papers(moment: AceiMoment, known: Known) -> Known:
    """An authority lasts until the train moves, or until its route is cancelled."""
    event, before = moment.event, moment.before
    spent = {event.train} if isinstance(event, Drive) else set()
    cancelled = before.memory.registered - moment.after.memory.registered - before.memory.entered
    spent |= {train.number for name in cancelled if (train := at_signal(before, WAYS[name]))}
    known = replace(known, authorised=known.authorised - spent)
    if moment.does(HAND_SIGNAL, GIVE_M40):
        known = replace(known, authorised=known.authorised | {blank(moment, "train")})
    if moment.does(GIVE_M40) or known.m40_for in spent:
        return replace(known, m40_for="", m40_at_sight=False)
    if moment.does(w.M40_ROUTE):
        return replace(known, m40_for=blank(moment, "train"))
    return replace(known, m40_at_sight=True) if moment.does(w.M40_AT_SIGHT) else known


def _faults(moment: AceiMoment, known: Known) -> Known:
    seen = symptoms(moment.after)
    noticed = dict.fromkeys([*symptoms(moment.before), *seen], moment.time) | dict(known.unreported)
    reported = known.reported | set(noticed) if moment.does(w.REPORT) else known.reported
    lasting = {
        name for name in (*noticed, *reported) if name in seen or persists(moment.after, name)
    }
    unreported = {name: time for name, time in noticed.items() if name in lasting - reported}
    return replace(known, unreported=frozendict(unreported), reported=reported & lasting)


def _works(moment: AceiMoment, known: Known) -> Known:
    if moment.does(w.M45, BEGIN_WORKS):
        stage = Works.ASKED if moment.does(w.M45) else Works.BEGUN
        return replace(known, works=stage, works_on=blank(moment, "points"))
    if moment.does(w.ALLOW_WORKS) and known.works is Works.ASKED:
        return replace(known, works=Works.ALLOWED)
    if moment.does(w.M45A):
        return replace(known, works=Works.ENDED)
    if moment.does(w.NOTE_END) and known.works is Works.ENDED:
        return replace(known, works=None)
    return known
