"""Points 2 and 5: what the DU's dispacci have ordered, and the meet that follows from them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from logic.acei.equipment import meets
from logic.acei.equipment.layout import (
    ASSISTANT,
    BERTHS,
    DU,
    PLAN,
    RUNNING,
    AceiState,
    Itinerary,
    at_signal,
    trains,
)
from logic.acei.equipment.meets import UNNAMED, Meet, Orders
from logic.acei.equipment.trains import OVERTAKES, TO
from logic.acei.forms import wordings as w
from logic.acei.forms.actions import ORDER_HOME, TRACKS, at_platform
from logic.acei.rules import terms as t
from logic.acei.rules.terms import AceiMoment
from logic.language.text import Text
from logic.procedure.assurances import Assurance, Kept
from logic.procedure.ledger import Holding, Ledger
from logic.procedure.terms import Fact, Trigger, does

DISPACCI = (w.CROSSING, w.LATE_CROSSING, w.OVERTAKING, w.ORDER_TRACK)


def _intention(name: str, text: Text, option: str, value: str) -> Assurance:
    """What the DU has in mind for a train. No rule holds the assistant to it."""
    words = Text("a train is announced with {o}={v}", "si annuncia un treno con {o}={v}")
    offered = t.IS_OFFERED.where(words.fill(o=option, v=value), lambda m: m.blank(option) == value)
    return Assurance(name, text, post=DU, given_by=[offered], ends_on=[t.LEAVES])


FOR_LOOP = _intention(
    "for-loop",
    Text(
        "the DU's plan to put the train on the loop",
        "l'intenzione del D.U. di ricevere il treno sul deviato",
    ),
    TO.name,
    "ii",
)
OVERTAKER = _intention(
    "overtaker",
    Text(
        "the DU's plan to let the train overtake",
        "l'intenzione del D.U. di dare la precedenza al treno",
    ),
    OVERTAKES.name,
    "yes",
)


def ordered_now(m: AceiMoment) -> dict[str, str]:
    """The berth of each train that this dispaccio names."""
    blanks = (("train", "track"), ("other", "other-track")) if m.does(*DISPACCI) else ()
    return {m.blank(train): TRACKS[m.blank(track)] for train, track in blanks if m.blank(train)}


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


def berth_for(known: Ledger, number: str) -> str:
    return orders(known).get(number, RUNNING)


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
        first, second = named if named[m.train] == RUNNING else reversed(named)
        return Meet(first, second, crossing=True, awaits_order=not meets.inside(m.after, first))
    if m.does(w.LATE_CROSSING):
        return (meet := meets.beside(m.after, m.train)) and replace(meet, crossing=True)
    if m.does(w.OVERTAKING):
        return meets.beside(m.after, m.train) or Meet(m.train, UNNAMED)
    return None


def _meet_unordered(m: AceiMoment, meet: Meet | None, berths: Orders) -> Meet | None:
    """Two trains may meet with no dispaccio that says so, as when the first is on the loop."""
    state, prospect = m.after, meets.in_prospect(m.after, berths)
    if not prospect or not meets.inside(state, prospect.first):
        return None
    if meet and set(meet.pair) == set(prospect.pair):
        return None
    if len(at_platform(state)) > 1:
        return meets.in_prospect(m.before, berths) or prospect
    must_cross = meets.facing(state) and prospect.second in berths
    return prospect if must_cross or m.does(ORDER_HOME, w.CONFIRM) else None


def _meets_after(m: AceiMoment) -> list[Meet]:
    state, left = m.after, t.LEAVES.subjects(m)
    berths = {n: b for n, b in (orders(m.knew) | ordered_now(m)).items() if n not in left}
    queue = meets.with_meet(all_meets(m.knew), meet_ordered(m))
    queue = meets.with_meet(queue, _meet_unordered(m, next(iter(queue), None), berths))
    queue = [replace(meet, parted=True) if {*left} & {*meet.pair} else meet for meet in queue]
    return meets.all_followed(queue, state, berths)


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
    past = [each.number for each in trains(state, *(PLAN.circuits if way.arrival else [way.berth]))]
    due = (n for n in (*orders(known), *meeting) if berth_for(known, n) == way.berth)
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
    return way.arrival and (named or bool(trains(m.state, *({*BERTHS} - {way.berth}))))


def oncoming(state: AceiState, known: Ledger, way: Itinerary, number: str) -> bool:
    """A train is on the line that this one would leave by, or is due from it to cross."""
    meet = meet_of(known)
    if trains(state, way.end.name):
        return True
    if not meet or not meet.crossing or meet.parted or number not in meet.pair:
        return False
    awaited = (other for other in meet.pair if not meets.inside(state, other))
    return any(berth_for(known, other) != way.berth for other in awaited)
