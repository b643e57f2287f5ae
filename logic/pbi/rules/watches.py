"""How each rule is seen to be broken. Nobody is accused over what they could not have known."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from logic.core.events import Unseal
from logic.pbi.equipment.block import free, key, stuck
from logic.pbi.equipment.layout import Layout
from logic.pbi.equipment.line import ENDS, THREE_MINUTES, TWENTY_MINUTES, BlockLine
from logic.pbi.equipment.post import DEVICES, BlockPost, applied
from logic.pbi.forms.actions import last_from_open_station
from logic.pbi.rules import passing, releasing, telephoning, working
from logic.pbi.rules.knowledge import (
    ARRIVED,
    AUTHORISATIONS,
    CAUTIONS,
    PAST_THE_SIGNAL,
    Known,
    PbiMoment,
    attendant_needs_advice,
    barred,
    covers,
    exemption,
    number_named,
    passes,
    subject,
)
from logic.procedure import seal_rules
from logic.procedure.rules import Watch
from logic.registers.breaches import Rule

EXEMPTIONS = frozenset({"exempt", *PAST_THE_SIGNAL})
# §3.2: what sends or authorises a train into each section, or tells others that they may.
GOING_ON = {
    "a": ("depart",),
    "b": (*AUTHORISATIONS, "release-train", "advise-resealed", "advise-attendant-resealed"),
}

Seen = Callable[[PbiMoment], object]
Watched = Iterator[tuple[Rule, str, Seen]]


def declare(post: BlockPost) -> Iterator[Watch[BlockLine, Known]]:
    def watch(rule: Rule, who: str, seen: Seen) -> Watch[BlockLine, Known]:
        return Watch(rule, who, lambda moment: bool(seen(moment)))

    layout = post.layout
    for group in (
        _driver(post),
        _guard(post),
        _messages(layout),
        _releases(layout),
        *(_seal(layout, end) for end in ENDS),
        _departures(layout),
        _choice_of_regime(layout),
        _works(layout),
    ):
        yield from (watch(*watched) for watched in group)


def _has_m5(m: PbiMoment) -> bool:
    """The train at the PBI runs under telephone block."""
    return "warn-to-station" in m.knew.of(m.before.memory.standing)


def _unseals(m: PbiMoment, end: str) -> bool:
    return isinstance(m.event, Unseal) and key(end) in m.after.unsealed - m.before.unsealed


def _driver(post: BlockPost) -> Watched:
    def unordered(m: PbiMoment) -> bool:
        train, halt = passes(m), m.knew.halt
        if not train or not post.dark(m.before):
            return False
        return not halt.permitted and m.knew.of(train).isdisjoint(EXEMPTIONS)

    def runs_through(m: PbiMoment) -> bool:
        train = passes(m)
        if not train or train.standing or unordered(m) or "exempt" in m.knew.of(train):
            return False
        return not post.clear(m.before) or "order-for-works" in m.knew.of(train)

    def omits(what: str) -> Seen:
        return lambda m: (
            (m.does("run-on") or m.drives("arrive")) and CAUTIONS[what] in m.knew.of(subject(m))
        )

    yield passing.WRITTEN_ORDER, "crew", unordered
    yield passing.STOP_FIRST, "crew", runs_through
    yield passing.CHECK_POINTS, "crew", omits("points")
    yield passing.CROSSINGS_AT_SIGHT, "crew", omits("crossings")
    yield releasing.STAY_HELD, "crew", lambda m: passes(m) and m.knew.halt.held


def _guard(post: BlockPost) -> Watched:
    def first_call(m: PbiMoment) -> bool:
        halt = m.knew.halt
        in_touch = halt.reported or halt.held or halt.no_answer
        return m.does("call-dm") and post.dark(m.before) and not in_touch

    def early(m: PbiMoment) -> bool:
        return first_call(m) and m.before.running(THREE_MINUTES) and not _has_m5(m)

    def late(m: PbiMoment) -> bool:
        waited = not m.before.running(THREE_MINUTES) and not m.knew.halt.excused
        ordered = not m.knew.of(m.before.memory.standing).isdisjoint(EXEMPTIONS)
        return first_call(m) and waited and _has_m5(m) and not ordered

    def hasty(m: PbiMoment) -> bool:
        cut_off = m.knew.halt.no_answer or m.before.failed("telephone")
        return m.does("guard-orders") and (m.before.running(TWENTY_MINUTES) or not cut_off)

    yield passing.WAIT_3_MINUTES, "crew", early
    yield telephoning.REPORT_AT_ONCE, "crew", late
    yield telephoning.WAIT_20_MINUTES, "crew", hasty


def _messages(layout: Layout) -> Watched:
    def blind(m: PbiMoment) -> bool:
        if not m.does(*AUTHORISATIONS):
            return False
        seen_free = (
            m.knew.talks.section_said == "free" if layout.switched_out("b") else free(m.before, "b")
        )
        return not (seen_free or m.knew.releases["b"].outcome or _has_m5(m))

    def names_other_than(m: PbiMoment, number: str) -> bool:
        return bool(number) and number_named(m) != number

    def false_from_receiver(m: PbiMoment) -> bool:
        line = m.before.memory
        if m.does("confirm-arrival"):
            return not line.last_has_arrived or names_other_than(m, line.last_sent)
        if m.does("authorise-on-m5"):
            return not _has_m5(m)
        return m.does("give-line-clear") and not line.empty

    def wrong_last_train(m: PbiMoment) -> bool:
        last = last_from_open_station(layout, m.before.memory)
        return m.does("last-train") and names_other_than(m, last)

    yield passing.AUTHORISE_WHEN_FREE, layout.receiver, blind
    yield passing.TRUE_MESSAGE, layout.receiver, false_from_receiver
    yield passing.TRUE_MESSAGE, layout.sender, wrong_last_train
    yield passing.TRUE_MESSAGE, "b", lambda m: m.does("confirm-free") and not free(m.before, "b")


def _releases(layout: Layout) -> Watched:
    def releases(m: PbiMoment, end: str) -> bool:
        """The DM turns the key, or has the attendant turn it."""
        if layout.switched_out(end):
            return m.does(f"{end}.authorise-unsealing")
        return m.moves(key(end), "turned")

    def without_the_giunto(m: PbiMoment) -> bool:
        talks = m.knew.talks
        return releases(m, "a") and not talks.arrival_confirmed and talks.line_given is None

    def with_trains_about(m: PbiMoment) -> bool:
        # A train that left the PBI on its guard's orders did so unknown to the DM (§3.4 b).
        strayed = any(train.at_sight for train in m.before.memory.trains)
        awaited = m.knew.talks.named not in (None, ARRIVED)
        return releases(m, "b") and awaited and not strayed

    def on_a_hold(m: PbiMoment) -> bool:
        return with_trains_about(m) and m.knew.halt.hold_confirmed

    def needless(m: PbiMoment) -> bool:
        unseals = releases(m, "b") if layout.switched_out("b") else _unseals(m, "b")
        return unseals and _has_m5(m)

    dm = layout.receiver
    yield releasing.ARRIVAL_FIRST, layout.sender, without_the_giunto
    yield releasing.LAST_TRAIN_FIRST, dm, lambda m: releases(m, "b") and m.knew.talks.named is None
    yield (
        releasing.HOLD_TRAIN,
        dm,
        lambda m: with_trains_about(m) and not m.knew.halt.hold_confirmed,
    )
    yield releasing.SECTION_CERTAIN, dm, lambda m: on_a_hold(m) and not m.knew.talks.section_checked
    yield (
        releasing.ADVISE_ATTENDANT,
        dm,
        lambda m: on_a_hold(m) and attendant_needs_advice(layout, m.before, m.knew),
    )
    yield telephoning.NO_UNSEALING, dm, needless


def _seal(layout: Layout, end: str) -> Watched:
    """Whoever keeps the key answers for its seal. A DM elsewhere goes by the messages."""

    def unauthorised(m: PbiMoment) -> bool:
        return _unseals(m, end) and not m.knew.releases[end].authorised

    def unreported(m: PbiMoment) -> bool:
        return m.event.name in GOING_ON[end] and m.knew.releases[end].authorised

    def left_unsealed(m: PbiMoment) -> bool:
        # An attendant lets trains leave and reports, but has no part in what the DM tells others.
        theirs = m.drives("depart") or not layout.switched_out(end)
        goes_on = (theirs and m.event.name in GOING_ON[end]) or m.does(f"{end}.report-resealed")
        return goes_on and key(end) in m.before.unsealed

    yield seal_rules.RESEAL_AT_ONCE, end, left_unsealed
    if layout.switched_out(end):
        yield releasing.AUTHORISED_UNSEALING, end, unauthorised
        yield releasing.AWAIT_REPORT, layout.dm(end), unreported


def _departures(layout: Layout) -> Watched:
    def leaves(seen: Seen) -> Seen:
        return lambda m: m.drives("depart") and seen(m)

    def past_the_starter(m: PbiMoment) -> bool:
        return not m.knew.talks.regime and not free(m.before, "a")

    def unwarned(m: PbiMoment) -> bool:
        orders = m.knew.of(subject(m))
        if "warn-to-station" in orders:
            return False
        return bool(m.knew.talks.regime) or (past_the_starter(m) and "warn-to-pbi" not in orders)

    def unexempted(m: PbiMoment) -> bool:
        # Order no. 1 at points is a breach of its own, and the order for works serves for a fault.
        enough = {exemption(layout, m.knew), "exempt", "order-for-works"}
        return m.knew.talks.regime == "exempt" and enough.isdisjoint(m.knew.of(subject(m)))

    def exempt_too_soon(m: PbiMoment) -> bool:
        exempting = PAST_THE_SIGNAL if layout.points else EXEMPTIONS
        return m.knew.talks.regime != "exempt" and not exempting.isdisjoint(m.knew.of(subject(m)))

    def follows_unexempted(*, proposed: bool) -> Seen:
        """The receiving DM answers for a missing exemption until the sending DM is asked."""
        return lambda m: (
            m.knew.talks.regime == "obey"
            and m.knew.talks.exemption_due
            and m.knew.talks.proposed == proposed
        )

    def without_line_clear(m: PbiMoment) -> bool:
        # An M.5 tells the train that it has line clear, whether or not a message has set that up.
        told_so = "warn-to-station" in m.knew.of(subject(m)) and not m.before.memory.empty
        talks = m.knew.talks
        return bool(talks.regime or told_so) and not covers(talks.line_given, number_named(m))

    def without_the_points(m: PbiMoment) -> bool:
        works = m.knew.works
        return works.under_way("points") and not covers(works.points_granted, number_named(m))

    dm = layout.sender
    yield (
        releasing.ARRIVAL_FIRST,
        dm,
        leaves(lambda m: past_the_starter(m) and not m.knew.talks.arrival_confirmed),
    )
    yield releasing.WARN_TRAIN, dm, leaves(unwarned)
    yield (
        releasing.NO_TRAIN_UNTIL_RESEALED,
        dm,
        leaves(lambda m: barred(m.before, m.knew, subject(m))),
    )
    yield releasing.NO_TRAIN_UNTIL_RESEALED, "a", leaves(lambda m: m.knew.talks.attendant_advised)
    yield telephoning.LINE_CLEAR, dm, leaves(without_line_clear)
    yield telephoning.NO_EXEMPTION, dm, leaves(exempt_too_soon)
    yield telephoning.EXEMPT_FOLLOWING, layout.receiver, leaves(follows_unexempted(proposed=False))
    yield telephoning.EXEMPT_FOLLOWING, dm, leaves(follows_unexempted(proposed=True))
    yield telephoning.EXEMPT_TRAIN, dm, leaves(unexempted)
    yield telephoning.NEVER_EXEMPT_AT_POINTS, dm, lambda m: m.does("exempt") and layout.points
    yield working.POINTS_GO_AHEAD, dm, leaves(without_the_points)


def _choice_of_regime(layout: Layout) -> Watched:
    """§3.3: the section that has failed decides whether trains are exempt."""

    def first_section_alone(m: PbiMoment) -> bool:
        state, talks, works = m.before, m.knew.talks, m.knew.works
        elsewhere = stuck(state, "b") or not all(fault.startswith("a.") for fault in state.faults)
        begun = talks.regime == "exempt" or talks.proposed or talks.found_dark
        for_works = "block" in (works.on, works.planned)
        return stuck(state, "a") and not (elsewhere or begun or for_works)

    def overruled(m: PbiMoment) -> bool:
        talks = m.knew.talks
        unmended = talks.overruled and not talks.deferred and not talks.exemption_due
        return m.drives("depart") and unmended and stuck(m.before, "b")

    def needless(action: str) -> Seen:
        return lambda m: m.does(action) and first_section_alone(m)

    yield telephoning.NO_EXEMPTION, layout.sender, needless("telephone-block-exempt")
    yield telephoning.NO_EXEMPTION, layout.receiver, needless("propose-telephone-block")
    yield telephoning.EXEMPT_TRAIN, layout.sender, overruled


def _works(layout: Layout) -> Watched:
    def unprotected(m: PbiMoment) -> bool:
        works = m.knew.works
        if m.does("countersign-m45"):
            return works.on == "block" and m.knew.talks.regime != "exempt"
        return m.does("end-telephone-block", "telephone-block") and works.under_way("block")

    def unwarned_train_coming(m: PbiMoment) -> bool:
        works, coming = m.knew.works, m.before.memory.at("a")
        if not m.does("countersign-m45") or works.signed:
            return False
        if works.on == "block":
            return any(m.knew.of(train).isdisjoint(EXEMPTIONS) for train in coming)
        return works.on == "points" and bool(coming)

    def falsely_annotated(m: PbiMoment, kind: str) -> bool:
        """The DM now holds an M.45 which says that the device is applied, and it is not."""
        works = m.knew.works
        handed_in = m.does(f"issue-m45-{kind}") and works.annotated == kind
        added = m.does(f"annotate-{kind}") and works.on == kind
        return (handed_in or added) and not applied(m.before, kind)

    def removed_too_soon(m: PbiMoment, kind: str) -> bool:
        works = m.knew.works
        relied_on = works.on == kind and (works.signed or works.annotated == kind)
        # Only §4.2.3 a keeps the device on until the M.45a is countersigned.
        over = kind == "crossings" and works.handed_back
        return m.moves(DEVICES[kind], "off") and relied_on and not over

    def not_held(m: PbiMoment) -> bool:
        return any(falsely_annotated(m, kind) or removed_too_soon(m, kind) for kind in DEVICES)

    yield working.MAKE_SAFE, layout.sender, unwarned_train_coming
    yield working.WORKS_TELEPHONE_BLOCK, layout.sender, unprotected
    yield (
        working.ANNOTATION,
        layout.sender,
        lambda m: m.does("countersign-m45") and m.knew.works.lacks_annotation,
    )
    yield working.DEVICE_APPLIED, "maintainer", not_held
