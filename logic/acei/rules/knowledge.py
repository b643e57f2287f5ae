"""What the staff have been told, have written and have seen, which is what the rules go by."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import Enum, auto

from frozendict import frozendict

from logic.acei.equipment import meets
from logic.acei.equipment.layout import (
    BERTHS,
    LOOP,
    PLAN,
    RUNNING,
    SECOND,
    WAYS,
    AceiState,
    Itinerary,
    RelayRoom,
    at_signal,
    awaits_train,
    trains,
)
from logic.acei.equipment.meets import UNNAMED, Meet
from logic.acei.equipment.symptoms import bound_to_fail, persists, symptoms
from logic.acei.equipment.trains import OVERTAKES, TO, way_ahead
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import (
    BEGIN_WORKS,
    GIVE_M40,
    HAND_SIGNAL,
    ORDER_HOME,
    ORDER_ROUTES,
    ORDER_STARTER,
    TRACKS,
    at_platform,
)
from logic.acei.forms.groundwork import CHECK, fouled, lies_right
from logic.core.events import Act, Drive
from logic.core.stored import stored
from logic.procedure.rules import Moment
from logic.procedure.staff import Knowledge
from logic.station import yard
from logic.station.traffic import find


@stored("acei.Works")
class Works(Enum):
    ASKED = auto()
    ALLOWED = auto()
    BEGUN = auto()
    ENDED = auto()


@stored("acei.Known")
@dataclass(frozen=True, slots=True)
class Known:
    for_loop: frozenset[str] = frozenset()  # trains that the DU means to put on the loop
    overtakers: frozenset[str] = frozenset()
    orders: frozendict[str, str] = field(default_factory=frozendict)  # each train's berth
    meet: Meet | None = None
    next_meet: Meet | None = None  # ordered for other trains while `meet` lasts
    checked: frozenset[str] = frozenset()  # routes found clear and rightly set
    found: frozendict[str, bool] = field(default_factory=frozendict)  # whether a track was clear
    m40_route: tuple[str, ...] = ()  # the trains whose M.40 says that the route is set
    m40_at_sight: frozenset[str] = frozenset()
    authorised: frozenset[str] = frozenset()  # trains that may pass their signal at danger
    unreported: frozendict[str, int] = field(default_factory=frozendict)  # symptoms, since when
    reported: frozenset[str] = frozenset()
    works: frozendict[str, Works] = field(default_factory=frozendict)  # by the points' number

    def heard(self, word: str) -> bool:
        return self.meet is not None and word in self.meet.said

    def berth_for(self, number: str) -> str:
        return self.orders.get(number, RUNNING)

    def oncoming(self, state: AceiState, way: Itinerary, number: str) -> bool:
        """A train is on the line that this one would leave by, or is due from it to cross."""
        meet = self.meet
        if trains(state, way.end.name):
            return True
        if not meet or not meet.crossing or meet.parted or number not in meet.pair:
            return False
        awaited = (other for other in meet.pair if not meets.inside(state, other))
        return any(self.berth_for(other) != way.berth for other in awaited)

    def foresees_danger(self, state: AceiState, way: Itinerary) -> bool:
        """The desk, or a fault that showed earlier, says that this signal will not clear."""
        noticed = {*self.reported, *self.unreported}
        return bound_to_fail(state, way) or bool(noticed & {way.signal.name, way.end.points.name})


AceiMoment = Moment[RelayRoom, Known]


def blank(moment: AceiMoment, name: str) -> str:
    assert isinstance(moment.event, Act)
    return moment.event.options[name].upper()


def commanded(moment: AceiMoment) -> Itinerary | None:
    """The route whose command has just been registered."""
    new = moment.after.memory.registered - moment.before.memory.registered
    return next((WAYS[name] for name in new), None)


def authorised(moment: AceiMoment) -> Itinerary | None:
    """The route over which a train has just been called in, or sent off, at danger."""
    state = moment.before
    if moment.does(HAND_SIGNAL, GIVE_M40) and (train := find(state, blank(moment, "train"))):
        return way_ahead(state, train)
    called = moment.after.memory.calling - state.memory.calling
    return next((w for w in WAYS.values() if w.end.name in called and awaits_train(state, w)), None)


def needs_key(state: AceiState, known: Known) -> bool:
    on_loop = any(train.kind != "wagons" for train in yard.standing_on(state, LOOP))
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
    if isinstance(event, Drive):
        for_loop |= {event.train} if event.options.get(TO.name) == "ii" else set()
        overtakers |= {event.train} if event.options.get(OVERTAKES.name) == "yes" else set()
    orders = frozendict({n: berth for n, berth in known.orders.items() if n not in left})
    return replace(known, for_loop=for_loop, overtakers=overtakers, orders=orders)


def _with_meet(known: Known, meet: Meet | None) -> Known:
    """What has been said of the same two trains still holds."""
    if not meet or (known.meet and known.meet.pair == meet.pair):
        return known
    if known.meet and not set(known.meet.pair) & set(meet.pair):
        return replace(known, next_meet=meet)
    return replace(known, meet=meet)


def _dispacci(moment: AceiMoment, known: Known) -> Known:
    if moment.does(w.OPEN_SIGNAL):
        meet, next_meet = (
            replace(each, awaits_order=False)
            if each and each.first == blank(moment, "train")
            else each
            for each in (known.meet, known.next_meet)
        )
        return replace(known, meet=meet, next_meet=next_meet)
    if not moment.does(w.CROSSING, w.LATE_CROSSING, w.OVERTAKING, w.ORDER_TRACK):
        return known
    state, number, berth = moment.after, blank(moment, "train"), TRACKS[blank(moment, "track")]
    orders, meet = known.orders.set(number, berth), meets.beside(state, number)
    if moment.does(w.CROSSING):
        other = blank(moment, "other")
        orders = orders.set(other, TRACKS[blank(moment, "other-track")])
        first, second = (number, other) if berth == RUNNING else (other, number)
        meet = Meet(first, second, crossing=True, awaits_order=not meets.inside(state, first))
    elif moment.does(w.LATE_CROSSING):
        meet = meet and replace(meet, crossing=True)
    elif moment.does(w.OVERTAKING):
        meet = meet or Meet(number, UNNAMED)
    else:
        meet = None
    return _with_meet(replace(known, orders=orders), meet)


def _unordered_meet(moment: AceiMoment, known: Known) -> Meet | None:
    """Two trains may meet with no dispaccio that says so, as when the first is on the loop."""
    state, prospect = moment.after, meets.in_prospect(moment.after, known.orders)
    if not prospect or not meets.inside(state, prospect.first):
        return None
    if known.meet and set(known.meet.pair) == set(prospect.pair):
        return None
    if len(at_platform(state)) > 1:
        return meets.in_prospect(moment.before, known.orders) or prospect
    must_cross = meets.facing(state) and prospect.second in known.orders
    return prospect if must_cross or moment.does(ORDER_HOME, w.CONFIRM) else None


def _meet(moment: AceiMoment, known: Known) -> Known:
    state, known = moment.after, _with_meet(known, _unordered_meet(moment, known))
    meet, next_meet = known.meet, known.next_meet
    if meet and _left(moment) & set(meet.pair):
        meet = replace(meet, parted=True)
    meet = meet and meets.followed(meet, state, known.orders)
    if next_meet and (not meet or (next_meet.about(state) and not meet.about(state))):
        meet, next_meet = meets.followed(next_meet, state, known.orders), meet
    return replace(known, meet=meet, next_meet=next_meet)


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
    true = {t: clear for t, clear in found.items() if clear != bool(yard.standing_on(state, t))}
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
    return _m40(moment, known, spent)


def _m40(moment: AceiMoment, known: Known, spent: set[str]) -> Known:
    """The order to run at sight names no train: it goes on the form in hand, or on the next."""
    routes, at_sight = known.m40_route, known.m40_at_sight
    if moment.does(w.M40_AT_SIGHT):
        lacking = (number for number in reversed(routes) if number not in at_sight)
        at_sight |= {next(lacking, UNNAMED)}
    elif moment.does(w.M40_ROUTE):
        routes += (number := blank(moment, "train"),)
        at_sight = frozenset(number if each == UNNAMED else each for each in at_sight)
    elif moment.does(GIVE_M40):
        at_sight -= {UNNAMED}
    routes = tuple(number for number in routes if number not in spent)
    return replace(known, m40_route=routes, m40_at_sight=at_sight - spent)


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
    works = dict(known.works)
    if moment.does(w.M45, BEGIN_WORKS):
        works[blank(moment, "points")] = Works.ASKED if moment.does(w.M45) else Works.BEGUN
    for points, stage in known.works.items():
        if moment.does(w.ALLOW_WORKS) and stage is Works.ASKED:
            works[points] = Works.ALLOWED
        elif moment.does(w.M45A) and stage is not Works.ASKED:
            works[points] = Works.ENDED
        elif moment.does(w.NOTE_END) and stage is Works.ENDED:
            del works[points]
    return replace(known, works=frozendict(works))
