"""When each rule is broken, and by whom."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator

from logic.acei.equipment import meets, signals
from logic.acei.equipment.layout import (
    ASSISTANT,
    DRIVER,
    DU,
    ENDS,
    FIRST,
    KEY,
    MAINTAINER,
    PLAN,
    RUNNING,
    WAYS,
    AceiState,
    End,
    Itinerary,
    RelayRoom,
    at_signal,
    awaits_train,
    detected,
    set_at,
    trains,
)
from logic.acei.equipment.routes import loop_route_set
from logic.acei.equipment.symptoms import stays_at_danger, symptoms
from logic.acei.equipment.trains import TRAFFIC, called_on, way_ahead
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import (
    BEGIN_WORKS,
    GIVE_M40,
    ORDER_HOME,
    ORDER_ROUTES,
    ORDER_STARTER,
    TAKE_DUTY,
    TRACKS,
)
from logic.acei.forms.groundwork import lies_right
from logic.acei.rules import rulebook
from logic.acei.rules.knowledge import (
    AceiMoment,
    Known,
    Works,
    authorised,
    blank,
    commanded,
    needs_key,
)
from logic.core.events import Drive
from logic.procedure.rules import Watch
from logic.station import yard
from logic.station.plan import Signal
from logic.station.traffic import find
from logic.station.yard import Train

PROMPTLY_MS = 60_000
HOMES = {way.signal for way in WAYS.values() if way.arrival}
STARTERS = set(PLAN.signals) - HOMES


def declare() -> Iterator[Watch[RelayRoom, Known]]:
    for rule, breached in (
        (rulebook.KEY_IN_SAFE, _key_out),
        (rulebook.RUNNING_TRACK, _on(_setting, _wrong_track, arrival=True)),
        (rulebook.STARTER_ON_WORD, _on(_opening, _starter_unordered, arrival=False)),
        (rulebook.ACT_AS_INCARICATO, _not_incaricato),
        (rulebook.INCARICATO_TOO_LONG, _needless_incaricato),
        (rulebook.FIRST_ON_DISPACCIO, _on(_opening, _first_too_soon, arrival=True)),
        (rulebook.DEPARTURES_ON_WORD, _on(_setting, _departures_unordered, arrival=False)),
        (rulebook.AGAINST_A_TRAIN, _against_a_train),
        (rulebook.SECOND_ON_WORD, lambda m: _second_without(m, _opening(m), ORDER_HOME)),
        (rulebook.COUNTERSIGNED_ENTRY, lambda m: _second_without(m, authorised(m), w.COUNTERSIGN)),
        (rulebook.ENTRY_TRUE, _false_entry),
        (rulebook.TELL_DU, _unreported),
        (rulebook.CHECK_BEFORE_TL, _blind_release),
        (rulebook.SECURE_POINTS, _unsecured),
        (rulebook.CHECKS_BEFORE_CALLING, lambda m: _unchecked(m, arrival=True)),
        (rulebook.CHECKS_BEFORE_M40, lambda m: _unchecked(m, arrival=False)),
        (rulebook.M40_COMPLETE, lambda m: _m40_lacks(m, m.knew.m40_route)),
        (rulebook.ALWAYS_AT_SIGHT, lambda m: _m40_lacks(m, m.knew.m40_at_sight)),
        (rulebook.WORKS_ARE_THE_DUS, lambda m: m.does(w.SIGN_LOCALLY)),
    ):
        yield Watch(rule, ASSISTANT, breached)
    yield Watch(rulebook.CROSSING_DISPACCIO, DU, _wrong_dispaccio)
    yield Watch(rulebook.CROSSING_TRACKS, DU, _wrong_tracks)
    yield Watch(rulebook.WORKS_CLEAR_OF_TRAINS, DU, _works_under_a_train)
    yield Watch(rulebook.COUNTERSIGN_FIRST, FIRST, _out_of_turn)
    yield Watch(rulebook.PASSED_AT_DANGER, DRIVER, lambda m: _passed_at_danger(m) in HOMES)
    yield Watch(rulebook.LEFT_WITHOUT_M40, DRIVER, lambda m: _passed_at_danger(m) in STARTERS)
    yield Watch(rulebook.WORKS_ALLOWED, MAINTAINER, _works_unallowed)


def secured(state: AceiState, end: End) -> bool:
    relays = state.memory
    return detected(state, end.points) or end.points.name in relays.clamped & relays.spaced


def _train_for(moment: AceiMoment, way: Itinerary) -> str:
    """The train at the route's signal; or, for a route set ahead, one expected on its track."""
    state, known = moment.before, moment.knew
    if train := at_signal(state, way):
        return train.number
    meeting = known.meet.pair if known.meet else ()
    past = [t.number for t in trains(state, *(PLAN.circuits if way.arrival else [way.berth]))]
    due = (n for n in (*known.orders, *meeting) if known.berth_for(n) == way.berth)
    return next((number for number in due if number not in past), "")


def _setting(moment: AceiMoment) -> Itinerary | None:
    return commanded(moment) or authorised(moment)


def _opening(moment: AceiMoment) -> Itinerary | None:
    """The route over which a train is let go. One whose signal cannot clear is only prepared."""
    way = commanded(moment)
    if way and _only_prepared(moment, way):
        return None
    return _setting(moment) or _cleared_by_hand(moment)


def _only_prepared(moment: AceiMoment, way: Itinerary) -> bool:
    before, after = moment.before, moment.after
    if trains(before, *PLAN.circuits_of(way.route)):
        return False  # the signal will clear by itself behind that train
    held = stays_at_danger(after, way) or signals.stuck(after, way) or after.failed(way.signal.name)
    return held and moment.knew.foresees_danger(before, way)


def _cleared_by_hand(moment: AceiMoment) -> Itinerary | None:
    for way in WAYS.values():
        worked = moment.does(f"{way.end.points.name}.work-by-hand")
        if worked and signals.stuck(moment.before, way) and signals.clear(moment.after, way.signal):
            return way
    return None


def _on(
    deed: Callable[[AceiMoment], Itinerary | None],
    wrong: Callable[[Known, Itinerary, str], bool],
    *,
    arrival: bool,
) -> Callable[[AceiMoment], bool]:
    def breached(moment: AceiMoment) -> bool:
        way = deed(moment)
        return bool(
            way and way.arrival == arrival and wrong(moment.knew, way, _train_for(moment, way))
        )

    return breached


def _wrong_track(known: Known, way: Itinerary, number: str) -> bool:
    return way.berth != known.berth_for(number)


def _first_too_soon(known: Known, _: Itinerary, number: str) -> bool:
    return known.meet is not None and known.meet.first == number and known.meet.awaits_order


def _starter_unordered(known: Known, _: Itinerary, number: str) -> bool:
    guard = known.meet.guard_of(number) if known.meet else None
    return guard is not None and not known.heard(ORDER_STARTER[guard])


def _departures_unordered(known: Known, _: Itinerary, number: str) -> bool:
    meet = known.meet
    return bool(meet and meet.crossing and meet.guard_of(number) and ORDER_ROUTES not in meet.said)


def _against_a_train(moment: AceiMoment) -> bool:
    way = _opening(moment)
    if not way or way.arrival:
        return False
    return moment.knew.oncoming(moment.before, way, _train_for(moment, way))


def _key_out(moment: AceiMoment) -> bool:
    state = moment.before
    taken = moment.moves(KEY, "hand") and state.at(KEY, "safe")
    way = commanded(moment)
    left_out = way is not None and way.berth == RUNNING and not state.at(KEY, "safe")
    handed_over = moment.hands_over and not state.at(KEY, "safe") and not loop_route_set(state)
    return (taken or left_out or handed_over) and not needs_key(state, moment.knew)


def _is_second(moment: AceiMoment, way: Itinerary) -> bool:
    """The route lets in a train beside another, or a train named to come in second."""
    meet = moment.knew.meet
    named = meet is not None and meet.second == _train_for(moment, way)
    beside = trains(moment.before, *({*TRACKS.values()} - {way.berth}))
    return way.arrival and (named or bool(beside))


def _second_without(moment: AceiMoment, way: Itinerary | None, word: str) -> bool:
    """What was said for a train that has since left is not good for another."""
    meet = moment.knew.meet
    said = meet is not None and not meet.parted and word in meet.said
    return way is not None and _is_second(moment, way) and not said


def _not_incaricato(moment: AceiMoment) -> bool:
    if moment.before.memory.incaricato:
        return False
    way, meet = commanded(moment), moment.knew.meet
    if not way:
        return authorised(moment) is not None
    return _is_second(moment, way) or bool(meet and meet.guard_of(_train_for(moment, way)))


def _needless_incaricato(moment: AceiMoment) -> bool:
    state, known = moment.before, moment.knew
    if not (moment.does(TAKE_DUTY) or (commanded(moment) and state.memory.incaricato)):
        return False
    if known.meet or meets.facing(state) or meets.in_prospect(state, known.orders):
        return False
    if any(train.at_sight for train in trains(state, *(end.points.track for end in ENDS))):
        return False
    ways = [way for way in WAYS.values() if way == commanded(moment) or _ahead(state, known, way)]
    return not any(signals.stuck(state, way) or known.foresees_danger(state, way) for way in ways)


def _ahead(state: AceiState, known: Known, way: Itinerary) -> bool:
    """The route is commanded, or some train has yet to take it."""
    coming = (t for t in trains(state) if meets.berth_of(t, known.orders) == way.berth)
    return awaits_train(state, way) or any(
        train == at_signal(state, way) if way.arrival else train.heading == way.end.name
        for train in coming
        if train.track != way.end.points.track
    )


def _out_of_turn(moment: AceiMoment) -> bool:
    state, known = moment.before, moment.knew
    if moment.does(w.COUNTERSIGN):
        return not known.heard(w.CONFIRM)
    if not moment.does(ORDER_HOME) or not known.meet or known.heard(w.COUNTERSIGN):
        return False
    return any(way.arrival and signals.stuck(state, way) for way in WAYS.values())


def _false_entry(moment: AceiMoment) -> bool:
    if not moment.does(w.CONFIRM):
        return False
    state, berth = moment.before, TRACKS[blank(moment, "track")]
    arrivals = (way for way in WAYS.values() if way.arrival and way.berth == berth)
    ready = (way for way in arrivals if awaits_train(state, way) and lies_right(state, way))
    return blank(moment, "train") not in (_train_for(moment, way) for way in ready)


def _unreported(moment: AceiMoment) -> bool:
    known = moment.knew
    if authorised(moment):
        return not known.reported.issuperset(symptoms(moment.before))
    overdue = any(moment.time - since > PROMPTLY_MS for since in known.unreported.values())
    return overdue and (moment.hands_over or commanded(moment) is not None)


def _blind_release(moment: AceiMoment) -> bool:
    state = moment.before
    for end in ENDS:
        way, track = set_at(state, end), end.points.track
        if way and moment.moves(end.tl, "turned") and way.name in state.memory.entered:
            return not yard.shows_free(state, track) and not moment.knew.found.get(track)
    return False


def _unsecured(moment: AceiMoment) -> bool:
    state, way = moment.after, authorised(moment)

    def relied_on(end: End) -> bool:
        name = end.points.name
        if moment.does(f"{name}.unclamp"):
            return secured(moment.before, end) and _movement_over(state, moment.knew, end)
        return moment.does(f"{name}.allow-shunt") or (way is not None and way.end is end)

    return any(relied_on(end) and not secured(state, end) for end in ENDS)


def _movement_over(state: AceiState, known: Known, end: End) -> bool:
    ways = (way_ahead(state, train) for train in trains(state) if train.number in known.authorised)
    called = signals.calling(state, end) or any(way and way.end is end for way in ways)
    return called or bool(yard.standing_on(state, end.points.track))


def _m40_lacks(moment: AceiMoment, written: Collection[str]) -> bool:
    return moment.does(GIVE_M40) and not {blank(moment, "train"), meets.UNNAMED} & set(written)


def _unchecked(moment: AceiMoment, *, arrival: bool) -> bool:
    way = authorised(moment)
    if not way or way.arrival != arrival:
        return False
    return not awaits_train(moment.before, way) or way.name not in moment.knew.checked


def _wrong_dispaccio(moment: AceiMoment) -> bool:
    if not moment.does(w.CROSSING, w.LATE_CROSSING, w.OVERTAKING, w.ORDER_TRACK):
        return False
    state, number = moment.before, blank(moment, "train")
    if moment.does(w.CROSSING):
        return meets.inside(state, number) or meets.inside(state, blank(moment, "other"))
    if moment.does(w.LATE_CROSSING):
        return not meets.beside(state, number)
    # The circular has no formula for a second train that must take the running track.
    train = find(state, number)
    return bool(train and any(t.heading != train.heading for t in _bound_for(moment, RUNNING)))


def _bound_for(moment: AceiMoment, berth: str) -> list[Train]:
    """The trains, other than the one that the dispaccio names, that have this track."""
    others = (train for train in trains(moment.before) if train.number != blank(moment, "train"))
    return [train for train in others if meets.berth_of(train, moment.knew.orders) == berth]


def _wrong_tracks(moment: AceiMoment) -> bool:
    if moment.does(w.CROSSING):
        return TRACKS[blank(moment, "track")] == TRACKS[blank(moment, "other-track")]
    if moment.does(w.LATE_CROSSING):
        return bool(_bound_for(moment, TRACKS[blank(moment, "track")]))
    meet = moment.knew.meet
    return bool(moment.does(w.OPEN_SIGNAL) and meet and meet.second == blank(moment, "train"))


def _passed_at_danger(moment: AceiMoment) -> Signal | None:
    event, state = moment.event, moment.before
    if not isinstance(event, Drive) or event.options.get("by-order") != "yes":
        return None
    signal: Signal | None = TRAFFIC.homes[event.options.get("from", TRAFFIC.origin.default)]
    if train := find(state, event.train):  # if not, it was offered and run in at one step
        allowed = train.number in moment.knew.authorised or called_on(state, train)
        signal = None if allowed else TRAFFIC.signal_ahead(train)
    return signal if signal and not signals.clear(state, signal) else None


def _works_unallowed(moment: AceiMoment) -> bool:
    works = moment.knew.works
    return moment.does(BEGIN_WORKS) and works.get(blank(moment, "points")) is not Works.ALLOWED


def _works_under_a_train(moment: AceiMoment) -> bool:
    def in_use(end: End) -> bool:
        state, way = moment.before, set_at(moment.before, end)
        signalled = way and signals.clear(state, way.signal) and at_signal(state, way)
        return bool(signalled) or _movement_over(state, moment.knew, end)

    asked = (end for end in ENDS if moment.knew.works.get(end.points.number) is Works.ASKED)
    return moment.does(w.ALLOW_WORKS) and any(map(in_use, asked))
