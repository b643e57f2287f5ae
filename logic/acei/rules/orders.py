"""Points 2 and 5: what the DU's dispacci have ordered, and the meet that follows from them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from logic.acei.equipment import meets
from logic.acei.equipment.layout import (
    ASSISTANT,
    DU,
    AceiState,
    Desk,
    Itinerary,
    at_platform,
    at_signal,
    trains_inside,
    trains_on,
)
from logic.acei.equipment.meets import UNNAMED, Meet, Orders
from logic.acei.equipment.trains import OVERTAKES, TO
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import ORDER_HOME
from logic.acei.rules import terms as t
from logic.acei.rules.terms import AceiMoment, desk_of
from logic.language.text import Text
from logic.procedure.assurances import Assurance, Kept
from logic.procedure.ledger import Holding, Ledger
from logic.procedure.terms import Fact, Trigger, does

DISPACCI = (w.CROSSING, w.LATE_CROSSING, w.OVERTAKING, w.ORDER_TRACK)


def _loop_wanted(m: AceiMoment) -> str:
    desk = desk_of(m)
    return berth if (berth := desk.track_named(m.blank(TO))) != desk.running else ""


# These two are what the DU has in mind for a train. No rule holds the assistant to them.
FOR_LOOP = Assurance(
    "for-loop",
    Text(
        "the DU's plan to put the train on the loop",
        "l'intenzione del D.U. di ricevere il treno sul deviato",
    ),
    post=DU,
    given_by=[
        t.IS_OFFERED.where(
            Text(
                "a train is announced with a loop in to=",
                "si annuncia un treno con un binario deviato in to=",
            ),
            _loop_wanted,
        )
    ],
    # The first loop is the usual one, and is not named.
    detail=lambda m: berth if (berth := _loop_wanted(m)) != desk_of(m).loops[0] else "",
    ends_on=[t.LEAVES],
)
OVERTAKER = Assurance(
    "overtaker",
    Text(
        "the DU's plan to let the train overtake",
        "l'intenzione del D.U. di dare la precedenza al treno",
    ),
    post=DU,
    given_by=[
        t.IS_OFFERED.where(
            Text(
                "a train is announced with overtakes=yes", "si annuncia un treno con overtakes=yes"
            ),
            lambda m: m.blank(OVERTAKES.name) == "yes",
        )
    ],
    ends_on=[t.LEAVES],
)


def ordered_now(m: AceiMoment) -> dict[str, str]:
    """The berth of each train that this dispaccio names."""
    blanks = (("train", "track"), ("other", "other-track")) if m.does(*DISPACCI) else ()
    return {
        m.blank(train): desk_of(m).track_named(m.blank(track))
        for train, track in blanks
        if m.blank(train)
    }


ORDERS = does(
    Text("a dispaccio gives a train its track", "un dispaccio assegna il binario a un treno"),
    DISPACCI,
)
TRACK_ORDERED = Assurance(
    "track-ordered",
    Text(
        "a dispaccio that names the train's track", "un dispaccio che indica il binario del treno"
    ),
    post=ASSISTANT,
    given_by=[ORDERS.about(ordered_now)],
    detail=lambda m: ordered_now(m)[m.subject],
    ends_on=[t.LEAVES],
)
STILL_DUE = Fact(
    Text("a dispaccio of the last half hour", "un dispaccio dell'ultima mezz'ora"),
    lambda m: t.age(TRACK_ORDERED, m) <= t.RECENTLY_MS,
)
DUE_NEXT = Assurance(
    "due-next",
    Text(
        "a train named in a dispaccio and due next",
        "un treno indicato in un dispaccio e atteso per primo",
    ),
    post=ASSISTANT,
    given_by=[ORDERS.about(ordered_now)],
    ends_on=[
        t.LEAVES,
        t.IS_OFFERED.about(lambda m: True).where(
            Text(
                "a train that no dispaccio names comes first",
                "giunge prima un treno che nessun dispaccio indica",
            ),
            lambda m: not TRACK_ORDERED.held(m.knew, m.train),
        ),
    ],
    lasts_while=[STILL_DUE],
)


def due_next(m: AceiMoment) -> list[str]:
    return [number for number in t.subjects(DUE_NEXT, m.knew) if STILL_DUE.holds(m.about(number))]


def orders(known: Ledger) -> dict[str, str]:
    return {order.about: order.detail for order in TRACK_ORDERED.all(known)}


def berth_for(desk: Desk, known: Ledger, number: str) -> str:
    return orders(known).get(number, desk.running)


_FLAGS = ("crossing", "awaits_order", "parted")


def spelt(meet: Meet) -> str:
    """A meet's holding is about its first train. This is its detail."""
    return " ".join([meet.second, *(flag for flag in _FLAGS if getattr(meet, flag))])


def _read(holding: Holding) -> Meet:
    second, *flags = holding.detail.split(" ")
    return Meet(holding.about, second, *(flag in flags for flag in _FLAGS))


class _Meets(Kept):
    """The meet in hand, and then those that are ordered for later."""

    @property
    def starters(self) -> Sequence[Trigger]:
        return [Trigger(self.text, lambda _: True)]

    @property
    def life(self) -> Text:
        return Text(
            "It begins with its dispaccio, or when two trains meet without one. The first "
            "train is the one that is in first. It ends when both have left.",
            "Inizia col suo dispaccio, o quando due treni si incontrano senza. Il primo "
            "treno è quello giunto per primo. Termina quando entrambi sono partiti.",
        )

    def advance(self, ledger: Ledger, moment: AceiMoment) -> Ledger:
        if (following := _meets_after(moment)) == all_meets(ledger):
            return ledger
        began = {holding.about: holding.since for holding in self.all(ledger)}
        for holding in self.all(ledger):
            ledger = self.end(ledger, holding, moment.time, MEET_ENDS.text)
        for meet in following:
            since = began.get(meet.first, moment.time)
            ledger = ledger.give(self.name, Holding(meet.first, ASSISTANT, since, spelt(meet)))
        return ledger


MEETS = _Meets("meet", Text("a crossing or an overtaking", "un incrocio o una precedenza"))


def all_meets(known: Ledger) -> list[Meet]:
    return [_read(holding) for holding in MEETS.all(known)]


def meet_of(known: Ledger) -> Meet | None:
    return next(map(_read, MEETS.all(known)), None)


def meet_in_hand(state: AceiState, known: Ledger) -> Meet | None:
    """The meet, once one of its trains has been announced."""
    meet = meet_of(known)
    return meet if meet and meet.about(state) else None


def meet_ordered(m: AceiMoment) -> Meet | None:
    named = ordered_now(m)
    if m.does(w.CROSSING):
        first, second = named if named[m.train] == desk_of(m).running else reversed(named)
        return Meet(
            first, second, crossing=True, awaits_order=not meets.inside(desk_of(m), m.after, first)
        )
    if m.does(w.LATE_CROSSING):
        return (meet := meets.beside(desk_of(m), m.after, m.train)) and replace(meet, crossing=True)
    if m.does(w.OVERTAKING):
        return meets.beside(desk_of(m), m.after, m.train) or Meet(m.train, UNNAMED)
    return None


def _meet_unordered(m: AceiMoment, meet: Meet | None, berths: Orders) -> Meet | None:
    """Two trains may meet with no dispaccio that says so, as when the first is on the loop."""
    state, prospect = m.after, meets.in_prospect(desk_of(m), m.after, berths)
    if not prospect or not meets.inside(desk_of(m), state, prospect.first):
        return None
    if meet and set(meet.pair) == set(prospect.pair):
        return None
    if len(at_platform(desk_of(m), state)) > 1:
        return meets.in_prospect(desk_of(m), m.before, berths) or prospect
    must_cross = meets.facing(state) and prospect.second in berths
    return prospect if must_cross or m.does(ORDER_HOME, w.CONFIRM) else None


def _meets_after(m: AceiMoment) -> list[Meet]:
    state, left = m.after, t.LEAVES.subjects(m)
    berths = {n: b for n, b in (orders(m.knew) | ordered_now(m)).items() if n not in left}
    queue = meets.with_meet(all_meets(m.knew), meet_ordered(m))
    queue = meets.with_meet(queue, _meet_unordered(m, next(iter(queue), None), berths))
    queue = [replace(meet, parted=True) if {*left} & {*meet.pair} else meet for meet in queue]
    return meets.all_followed(desk_of(m), queue, state, berths)


def _meet_ends(m: AceiMoment) -> bool:
    before, after = meet_of(m.knew), next(iter(_meets_after(m)), None)
    return bool(before and not (after and after.continues(before)))


MEET_ENDS = Trigger(
    Text("the crossing or the overtaking is over", "termina l'incrocio o la precedenza"), _meet_ends
)


def train_for(state: AceiState, known: Ledger, way: Itinerary) -> str:
    """The train at the route's signal; or, for a route set ahead, one expected on its track."""
    if train := at_signal(state, way):
        return train.number
    meeting = meet.pair if (meet := meet_of(known)) else ()
    there = trains_inside(way.desk, state) if way.arrival else trains_on(state, way.berth)
    past = [each.number for each in there]
    due = (n for n in (*orders(known), *meeting) if berth_for(way.desk, known, n) == way.berth)
    return next((number for number in due if number not in past), "")


def its_train(m: AceiMoment) -> str:
    return train_for(m.state, m.knew, t.way(m))


def guard_of_route(m: AceiMoment) -> str | None:
    """The guard of the route's train, if that train is in a meet."""
    return meet.guard_of(its_train(m)) if (meet := meet_of(m.knew)) else None


def lets_in_second(m: AceiMoment) -> bool:
    """The route lets in a train beside another, or a train named to come in second."""
    meet, way = meet_of(m.knew), t.way(m)
    named = meet is not None and meet.second == its_train(m)
    beside = any(train.track != way.berth for train in at_platform(way.desk, m.state))
    return bool(way.desk.running) and way.arrival and (named or beside)


def oncoming(state: AceiState, known: Ledger, way: Itinerary, number: str) -> bool:
    """A train is on the line that this one would leave by, or is due from it to cross."""
    meet = meet_of(known)
    if trains_on(state, way.end.line):
        return True
    if not meet or not meet.crossing or meet.parted or number not in meet.pair:
        return False
    awaited = (other for other in meet.pair if not meets.inside(way.desk, state, other))
    return any(berth_for(way.desk, known, other) != way.berth for other in awaited)
