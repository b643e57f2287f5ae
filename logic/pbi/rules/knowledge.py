"""What the staff have asked, been told and tried, which is what the rules and the cues go by."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from frozendict import frozendict

from logic.core.events import Act, Drive
from logic.core.stored import stored
from logic.pbi.equipment.block import free, held_long_enough, key
from logic.pbi.equipment.layout import Layout
from logic.pbi.equipment.line import ENDS, PLATFORM, BlockLine, LineState, Train
from logic.pbi.equipment.post import BlockPost
from logic.pbi.forms.actions import next_to_leave
from logic.pbi.forms.orders import ORDERS
from logic.pbi.forms.works import PARAGRAPHS
from logic.procedure.rules import Moment
from logic.procedure.staff import Knowledge

AUTHORISATIONS = ("authorise", "authorise-after-release", "authorise-on-m5")
TELEPHONE_BLOCKS = ("telephone-block", "telephone-block-exempt")
CAUTIONS = {"points": "check-points", "crossings": "cross-at-sight"}
PAST_THE_SIGNAL = frozenset({"order-past-signal", "order-for-works"})
ARRIVED = ""  # in place of a train's number, which a later train may carry again
ENOUGH_FAILURES = 2  # §3.2 b: "per più di un treno"


@stored("pbi.Halt")
@dataclass(frozen=True, slots=True)
class Halt:
    """What has passed between the DM and the train at the PBI."""

    reported: bool = False
    no_answer: bool = False
    excused: bool = False  # for a time there was nothing to report, or no means to
    told_to_wait: bool = False
    held: bool = False
    hold_confirmed: bool = False
    permitted: bool = False  # in writing, by the DM or the guard


@stored("pbi.Release")
@dataclass(frozen=True, slots=True)
class Release:
    """How the releases with one section's Tl B.ca stand."""

    authorised: bool = False  # the attendant has the DM's message, and has yet to report back
    outcome: str = ""  # freed or failed, since a train last passed the PBI
    failures: int = 0  # how many trains in a row the release has failed for


@stored("pbi.Talks")
@dataclass(frozen=True, slots=True)
class Talks:
    """What the two stations have asked and told each other."""

    arrival_asked: bool = False
    arrival_confirmed: bool = False
    last_asked: bool = False
    named: str | None = None  # in the last-train message, until the resealing is advised
    attendant_advised: bool = False
    section_checked: bool = False
    section_asked: bool = False
    section_said: str = ""  # by B's attendant: free or occupied
    regime: str = ""  # of telephone block: obey or exempt
    deferred: tuple[str, str] | None = None  # a waiting train, and the message that follows it
    found_dark: bool = False  # §3.3 a, §3.4 c: that warrants the exemption for following trains
    exemption_due: bool = False  # the exemption is called for, while its cause lasts
    proposed: bool = False
    overruled: bool = False  # the proposal was answered with no exemption
    line_asked: bool = False
    line_given: str | None = None  # the train that has line clear


@stored("pbi.Works")
@dataclass(frozen=True, slots=True)
class Works:
    planned: str = ""  # this field and the next two name works: block, crossings or points
    annotated: str = ""
    on: str = ""  # from the handing in of the M.45 to the signing of the M.45a
    returned: bool = False
    signed: bool = False
    done: bool = False
    handed_back: bool = False
    points_asked: bool = False
    points_granted: str | None = None  # the train that may use the points

    def under_way(self, works: str) -> bool:
        return self.signed and self.on == works

    @property
    def lacks_annotation(self) -> bool:
        return self.on in CAUTIONS and self.annotated != self.on


@stored("pbi.Known")
@dataclass(frozen=True, slots=True)
class Known:
    halt: Halt = Halt()
    releases: frozendict[str, Release] = field(
        default_factory=lambda: frozendict.fromkeys(ENDS, Release())
    )
    talks: Talks = Talks()
    works: Works = Works()
    # By train: the orders that it carries, and the cautions that its driver has yet to observe.
    papers: frozenset[tuple[str, str]] = frozenset()
    # By train: when it left the last open station, for the last-train message.
    left_at: frozendict[str, int] = field(default_factory=frozendict)

    def of(self, train: Train | None) -> frozenset[str]:
        return frozenset(what for n, what in self.papers if train and n == train.number)


PbiMoment = Moment[BlockLine, Known]


def passes(moment: PbiMoment) -> Train | None:
    """The train that has just passed the PBI's signal."""
    passed = moment.drives("pass") or moment.does("proceed")
    return moment.before.memory.first("a") if passed else None


def number_named(moment: PbiMoment) -> str:
    """The train that a move or an action names, rightly or not."""
    event = moment.event
    if isinstance(event, Act):
        return event.options.get("train", "").upper()
    return event.train if isinstance(event, Drive) else ""


def subject(moment: PbiMoment) -> Train | None:
    return moment.before.memory.find(number_named(moment))


def covers(named: str | None, number: str) -> bool:
    """Whether a message that named a train is for this one. Left blank, it is for any."""
    return named in ("", number)


def works_key(moment: PbiMoment, end: str) -> bool:
    return moment.moves(key(end), "rest") and held_long_enough(moment.before, end)


def attendant_needs_advice(layout: Layout, state: LineState, known: Known) -> bool:
    """§3.2 b: A is switched out, and the held train is not the last to have left."""
    held, talks = state.memory.standing, known.talks
    others_follow = held is not None and held.number != talks.named
    return layout.switched_out("a") and others_follow and not talks.attendant_advised


def barred(state: LineState, known: Known, train: Train | None) -> bool:
    """§3.2 b: the last-train message keeps this train back until the resealing is advised."""
    named = known.talks.named
    if named is None:
        return False
    waiting = [t.number for t in state.memory.at(PLATFORM)]
    # The named train may be waiting at a switched-out A, with others ahead of it.
    already_sent = waiting[: waiting.index(named) + 1] if named in waiting else []
    return not train or train.number not in already_sent


def exemption(layout: Layout, known: Known) -> str:
    """The order that takes a train past the PBI when telephone block exempts it."""
    if not layout.points:
        return "exempt"
    return "order-for-works" if known.works.under_way("block") else "order-past-signal"


_NO_LINE_CLEAR = {"line_asked": False, "line_given": None}
_FOUND_DARK: dict[str, Any] = {"found_dark": True, "exemption_due": True}
_NO_EXEMPTION_DUE: dict[str, Any] = dict.fromkeys((*_FOUND_DARK, "proposed", "overruled"), False)
# What each action or train move changes, where that does not depend on anything else.
_TALKS: dict[str, dict[str, Any]] = {
    "ask-arrival": {"arrival_asked": True},
    "confirm-arrival": {"arrival_asked": False, "arrival_confirmed": True},
    "ask-last-train": {"last_asked": True},
    "advise-resealed": {"named": None},
    "advise-attendant": {"attendant_advised": True},
    "advise-attendant-resealed": {"attendant_advised": False},
    "ask-section": {"section_asked": True},
    "confirm-free": {"section_asked": False, "section_said": "free"},
    "report-occupied": {"section_asked": False, "section_said": "occupied"},
    "authorise-on-m5": _FOUND_DARK,
    "propose-telephone-block": {"proposed": True},
    "telephone-block": {"regime": "obey", "deferred": None},
    "telephone-block-exempt": {"regime": "exempt", "deferred": None},
    "end-telephone-block": {"regime": "", "deferred": None, **_NO_LINE_CLEAR, **_NO_EXEMPTION_DUE},
    "ask-line-clear": {"line_asked": True},
    "depart": {"arrival_confirmed": False, **_NO_LINE_CLEAR},
}
_UNHELD = {"held": False, "hold_confirmed": False}
_HALT: dict[str, dict[str, Any]] = {
    "prolong-stop": {"told_to_wait": True},
    "hold-train": {"held": True, "permitted": False},
    "confirm-hold": {"held": True, "hold_confirmed": True},
    "release-train": {"reported": False, "excused": True, **_UNHELD},
    **{name: {"permitted": True, **_UNHELD} for name in (*AUTHORISATIONS, "guard-orders")},
}
_WORKS: dict[str, dict[str, Any]] = {
    "return-m45": {"returned": True},
    "ask-points": {"points_asked": True},
    "depart": {"points_granted": None},
    **{f"plan-{works}-works": {"planned": works} for works in PARAGRAPHS},
    **{f"annotate-{works}": {"annotated": works} for works in CAUTIONS},
}


def declare(post: BlockPost) -> Knowledge[BlockLine, Known]:
    def learn(moment: PbiMoment) -> Known:
        return Known(
            _halt(moment, post),
            frozendict({end: _release(moment, end) for end in ENDS}),
            _talks(moment, post),
            _works(moment),
            _papers(moment, post),
            _left_at(moment, post.layout),
        )

    return Knowledge(Known(), learn)


def _halt(moment: PbiMoment, post: BlockPost) -> Halt:
    after = moment.after
    if not (standing := after.memory.standing):
        return Halt()
    if moment.does("confirm-hold") and not covers(number_named(moment), standing.number):
        return moment.knew.halt
    halt = replace(moment.knew.halt, **_HALT.get(moment.event.name, {}))
    dead = after.failed("telephone")
    if moment.does("call-dm"):
        halt = replace(halt, reported=halt.reported or not dead, no_answer=dead)
    return replace(halt, excused=True) if dead or not post.dark(after) else halt


def _release(moment: PbiMoment, end: str) -> Release:
    release = moment.knew.releases[end]
    if moment.does(f"{end}.authorise-unsealing", f"{end}.report-resealed"):
        return replace(release, authorised=moment.does(f"{end}.authorise-unsealing"))
    if moment.does("telephone-block-exempt", "end-telephone-block"):
        return replace(release, failures=0)
    if passes(moment):
        return replace(release, outcome="")
    if free(moment.after, end):
        freed = works_key(moment, end) or release.outcome != ""
        return replace(release, outcome="freed" if freed else "", failures=0)
    if works_key(moment, end) and release.outcome != "failed":
        failures = min(release.failures + 1, ENOUGH_FAILURES)
        return replace(release, outcome="failed", failures=failures)
    return replace(release, outcome="") if release.outcome == "freed" else release


def _talks(moment: PbiMoment, post: BlockPost) -> Talks:
    line, talks, train = moment.after.memory, moment.knew.talks, subject(moment)
    # §3.3: it begins "dopo passaggio treno", and that train may have yet to leave.
    yet_to_leave = train and train.place == PLATFORM and train.number != line.last_sent
    if moment.does(*TELEPHONE_BLOCKS) and train and yet_to_leave:
        return replace(talks, deferred=(train.number, moment.event.name))
    talks = replace(talks, **_TALKS.get(moment.event.name, {}))
    if talks.deferred and moment.drives("depart") and line.last_sent == talks.deferred[0]:
        talks = replace(talks, **_TALKS[talks.deferred[1]])
    if moment.does("telephone-block"):
        talks = replace(talks, overruled=talks.proposed)
    if moment.does("give-line-clear"):
        talks = replace(talks, line_asked=False, line_given=number_named(moment))
    if moment.does("last-train"):
        talks = replace(talks, last_asked=False, named=number_named(moment))
    if talks.named and not _under_way(post.layout, line, talks.named):
        talks = replace(talks, named=ARRIVED)
    if moment.does("check-section"):
        return replace(talks, section_checked=not line.at("b"))
    if passes(moment):
        return replace(talks, section_checked=False, section_said="")
    if moment.drives("arrive") and train and train.at_sight:
        talks = replace(talks, **_FOUND_DARK)
    if not post.dark(moment.after) and not moment.after.failed("telephone"):
        talks = replace(talks, exemption_due=False)  # its cause is over
    if talks.section_said == "occupied" and free(moment.after, "b"):
        talks = replace(talks, section_said="")
    return replace(talks, **_NO_EXEMPTION_DUE) if talks.regime == "exempt" else talks


def _under_way(layout: Layout, line: BlockLine, number: str) -> bool:
    """The train has left the last open station, and has yet to arrive."""
    train = line.find(number)
    return train is not None and (train.place != PLATFORM or layout.switched_out("a"))


def _works(moment: PbiMoment) -> Works:
    works = replace(moment.knew.works, **_WORKS.get(moment.event.name, {}))
    if moment.does("grant-points"):
        works = replace(works, points_asked=False, points_granted=number_named(moment))
    if not works.signed:
        for kind in PARAGRAPHS:
            if moment.does(f"issue-m45-{kind}"):
                return replace(works, on=kind, planned="", returned=False)
        return replace(works, signed=bool(works.on) and moment.does("countersign-m45"))
    if moment.does("countersign-m45a") and works.handed_back:
        return Works(planned=works.planned)
    return replace(
        works,
        done=works.done or moment.does("works-done"),
        handed_back=works.handed_back or moment.does("issue-m45a"),
    )


def _papers(moment: PbiMoment, post: BlockPost) -> frozenset[tuple[str, str]]:
    papers, line = moment.knew.papers, moment.after.memory
    if moment.does(*ORDERS):
        return papers | {(next_to_leave(line), moment.event.name)}
    if train := passes(moment):
        return papers | {(train.number, caution) for caution in _cautions(moment, post, train)}
    if moment.does("run-on", *CAUTIONS.values()) and (train := subject(moment)):
        over = CAUTIONS.values() if moment.does("run-on") else [moment.event.name]
        return papers - {(train.number, caution) for caution in over}
    return frozenset(paper for paper in papers if line.find(paper[0]))


def _left_at(moment: PbiMoment, layout: Layout) -> frozendict[str, int]:
    line, left_at = moment.after.memory, moment.knew.left_at
    leaves = moment.drives("depart")
    if layout.switched_out("a"):  # it has left the open station by the time it appears at A
        leaves = moment.drives("offer", "depart") and not subject(moment)
    if not leaves:
        return left_at
    left_at = left_at.set(number_named(moment), moment.time)
    return frozendict({n: at for n, at in left_at.items() if line.find(n)})


def _cautions(moment: PbiMoment, post: BlockPost, train: Train) -> list[str]:
    """§3.1 a and b, and the same clauses in whatever order the train was given."""
    orders, before = moment.knew.of(train), moment.before
    at_danger = not post.clear(before) and "exempt" not in orders
    ordered = "order-for-works" in orders or (
        at_danger and (moment.knew.halt.permitted or "order-past-signal" in orders)
    )
    due = {
        "points": ordered or (at_danger and post.letter(before) != "on"),
        "crossings": ordered or at_danger or "order-at-sight" in orders,
    }
    return [CAUTIONS[what] for what in CAUTIONS if due[what] and post.layout.has(what)]
