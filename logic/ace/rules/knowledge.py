"""What the signaller has seen, tried and been told, which is what the rules go by."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import StrEnum

from frozendict import frozendict

from logic.ace.equipment.layout import (
    CONSENT,
    HOME,
    PLAN,
    ROUTE_LEVERS,
    AceState,
    Frame,
    RouteLever,
)
from logic.ace.equipment.point_levers import detected, lever, side
from logic.ace.equipment.point_machines import hand, obstructed
from logic.ace.equipment.trains import TRAFFIC, booked
from logic.ace.forms import actions
from logic.apparatus.points import ENDS
from logic.core.events import Act, Drive
from logic.core.stored import stored
from logic.procedure.rules import Moment
from logic.procedure.staff import Knowledge
from logic.station import yard
from logic.station.plan import Points, Route, Use
from logic.station.traffic import find

TRIALS = 2  # art. 4: "due o tre manovre di saggio"


@stored("ace.Finding")
class VisitFinding(StrEnum):
    CLEAR = "clear"
    BESIDE = "beside"  # a shunt is on the circuit, but clear of the blades
    FOULED = "fouled"


@stored("ace.Circuit")
@dataclass(frozen=True, slots=True)
class Circuit:
    finding: VisitFinding | None = None  # of a visit since a vehicle last came or went
    failed: bool = False  # art. 11: a visit found no cause, so later ones may be left out
    failed_before: bool = False  # the failure was known before a vehicle last came or went
    changed: int = 0  # when anything last happened on it

    @property
    def vehicle_seen(self) -> bool:
        return self.finding in (VisitFinding.BESIDE, VisitFinding.FOULED)

    @property
    def assured(self) -> bool:
        return self.finding is VisitFinding.CLEAR or (self.failed and not self.finding)


@stored("ace.Trial")
@dataclass(frozen=True, slots=True)
class Trial:
    """A run-through, until the points have been tried."""

    since: int
    by_hand: bool = False
    throws: int = 0
    last_throw: int = 0


@stored("ace.PointsKnown")
@dataclass(frozen=True, slots=True)
class PointsKnown:
    left: str = "normal"  # the end at which the lever last stood
    inspected: bool = False  # since detection was lost
    given_up: bool = False  # a throw has been taken back, and the obstruction is still there
    tb_useless: bool = False  # Tb has done nothing, and the track circuit still holds the lever
    asked: str = ""  # the lie that the shunter wants
    trial: Trial | None = None


@stored("ace.Known")
@dataclass(frozen=True, slots=True)
class Known:
    circuits: frozendict[str, Circuit]
    points: frozendict[str, PointsKnown]
    now: int = 0  # when anything last happened
    booked: frozendict[str, str] = field(default_factory=frozendict)  # each train's track
    authorised: frozenset[str] = frozenset()  # trains that may pass the signal before them
    said: frozenset[str] = frozenset()  # orders and requests about routes that are still locked

    def ordered(self, route_lever: RouteLever) -> bool:
        return actions.order(route_lever) in self.said

    def sanction(self, route_lever: RouteLever) -> str:
        """The station master's M.100-b for the lever's release: an order, else an authority."""
        messages = [actions.order(route_lever), *[actions.ALLOW_RELEASE] * (route_lever is CONSENT)]
        return next((message for message in messages if message in self.said), "")

    def quiet_ms(self, route: Route, time: int) -> int:
        """For how long the diagram has shown nothing new on this route."""
        return time - max(self.circuits[circuit].changed for circuit in PLAN.released_by(route))


AceMoment = Moment[Frame, Known]


def thrown(moment: AceMoment, points: Points) -> bool:
    return side(moment.before, points) != side(moment.after, points)


def released(moment: AceMoment, route_lever: RouteLever) -> Route | None:
    """The route that this move of the lever has released artificially."""
    if moment.moves(route_lever.lever) and not route_lever.locked(moment.after):
        return route_lever.locked(moment.before)
    return None


def untried(state: AceState, known: Known, points: Points) -> bool:
    trial = known.points[points.name].trial
    return trial is not None and not (trial.throws >= TRIALS and detected(state, points))


def authorised_path(moment: AceMoment) -> list[str]:
    """The circuits ahead of the train which is being authorised past a signal."""
    event, state = moment.event, moment.before
    if not isinstance(event, Act) or event.name not in (actions.AUTHORISE, actions.AT_SIGHT):
        return []
    train = find(state, event.options["train"].upper())
    return TRAFFIC.path(state, train) if train else []


def takes_as_sound(moment: AceMoment, points: Points) -> bool:
    """A route or a train is sent over the points, or their run-through is written up as over."""
    event, locked = moment.event, moment.after.memory.locked - moment.before.memory.locked
    if isinstance(event, Act) and event.name in ("formula-20", "formula-21"):
        return event.options["points"] == points.number
    routed = any(points.track in PLAN.route(name).tracks for name in locked)
    return routed or points.track in authorised_path(moment)


def _learn(moment: AceMoment) -> Known:
    return Known(
        circuits=frozendict({name: _circuit(moment, name) for name in PLAN.circuits}),
        points=frozendict({points.name: _points(moment, points) for points in PLAN.points}),
        now=moment.time,
        booked=_booked(moment),
        authorised=_authorised(moment),
        said=_said(moment),
    )


KNOWLEDGE = Knowledge(
    Known(
        frozendict({name: Circuit() for name in PLAN.circuits}),
        frozendict({points.name: PointsKnown() for points in PLAN.points}),
    ),
    _learn,
)


def _run_over(moment: AceMoment) -> list[str]:
    """The circuits that a train has both entered and left in this one move."""
    event = moment.event
    if not isinstance(event, Drive) or not moment.drives("arrive", "depart"):
        return []
    start, end = find(moment.before, event.train), find(moment.after, event.train)
    tracks = [track.name for track in PLAN.tracks]  # from west to east
    first = tracks.index(start.track if start else event.options.get("from", "west"))
    west, east = sorted((first, tracks.index(end.track if end else "east")))
    return [name for name in tracks[west + 1 : east] if name in PLAN.named(Use.RUNNING)]


def _circuit(moment: AceMoment, name: str) -> Circuit:
    before, after, known = moment.before, moment.after, moment.knew.circuits[name]
    there, free = yard.standing_on(after, name), yard.shows_free(after, name)
    same = there == yard.standing_on(before, name) and free == yard.shows_free(before, name)
    if not same or name in _run_over(moment):
        failed = known.failed and after.failed(name)
        return Circuit(failed=failed, failed_before=failed, changed=moment.time)
    if free or not moment.does(f"{name}.visit"):
        return known
    if not there:
        return replace(known, finding=VisitFinding.CLEAR, failed=True)
    beside = all(train.kind == "shunt" for train in there)
    return replace(known, finding=VisitFinding.BESIDE if beside else VisitFinding.FOULED)


def _points(moment: AceMoment, points: Points) -> PointsKnown:
    before, after, event, name = moment.before, moment.after, moment.event, points.name
    known = replace(
        moment.knew.points[name],
        given_up=_given_up(moment, points),
        tb_useless=_tb_useless(moment, points),
        trial=_trial(moment, points),
    )
    if moment.moves(lever(points), *ENDS):
        known = replace(known, left=side(after, points))
    if moment.does(f"{name}.inspect") or moment.moves(hand(points), "engaged"):
        known = replace(known, inspected=True)
    elif after.at(lever(points), *ENDS) and (detected(before, points) or detected(after, points)):
        known = replace(known, inspected=False)
    if isinstance(event, Act) and event.name == f"{name}.ask":
        known = replace(known, asked=event.options["to"])
    elif moment.drives("offer", "stable"):
        known = replace(known, asked="")
    return known


def _given_up(moment: AceMoment, points: Points) -> bool:
    taken_back = moment.moves(lever(points)) and moment.before.at(f"{points.name}.tf", "turned")
    tried = taken_back or moment.knew.points[points.name].given_up
    return tried and obstructed(moment.after, points, *ENDS)


def _tb_useless(moment: AceMoment, points: Points) -> bool:
    after, tb = moment.after, f"{points.name}.tb"
    tried = moment.moves(tb, "turned") or moment.knew.points[points.name].tb_useless
    return tried and after.failed(tb) and not yard.shows_free(after, points.track)


def _trial(moment: AceMoment, points: Points) -> Trial | None:
    before, after, trial = moment.before, moment.after, moment.knew.points[points.name].trial
    if points.name in before.memory.trailed or points.name in after.memory.trailed:
        trial = trial if trial and not trial.throws else Trial(moment.time)
        by_hand = trial.by_hand or moment.does(f"{points.name}.work-by-hand")
        return replace(trial, by_hand=by_hand, last_throw=moment.time)
    if not trial or not untried(before, moment.knew, points) or takes_as_sound(moment, points):
        return None  # one omission is one breach
    if thrown(moment, points):
        # "Se i controlli si succedono regolarmente": a missed detection restarts the count.
        throws = trial.throws + 1 if detected(before, points) else 0
        return replace(trial, throws=throws, last_throw=moment.time)
    return trial


def _booked(moment: AceMoment) -> frozendict[str, str]:
    event, after = moment.event, moment.after
    tracks = {number: to for number, to in moment.knew.booked.items() if find(after, number)}
    if isinstance(event, Drive) and event.name == "offer":
        tracks[event.train] = booked(event.options)
    if moment.does(actions.order(HOME)) and not moment.knew.ordered(HOME):
        other = "i" if HOME.pulled(after) is HOME.pulls[1] else "ii"
        tracks |= {train.number: other for train in yard.standing_on(after, "west")[:1]}
    return frozendict(tracks)


def _authorised(moment: AceMoment) -> frozenset[str]:
    """An order lasts until the train moves, or until a route is taken back."""
    event, numbers = moment.event, moment.knew.authorised
    if isinstance(event, Act) and event.name in (actions.AUTHORISE, actions.AT_SIGHT):
        return numbers | {event.options["train"].upper()}
    if isinstance(event, Drive):
        return numbers - {event.train}
    return frozenset() if any(released(moment, each) for each in ROUTE_LEVERS) else numbers


def _said(moment: AceMoment) -> frozenset[str]:
    standing = {actions.order(each) for each in ROUTE_LEVERS if each.locked(moment.after)}
    if CONSENT.locked(moment.after):
        standing |= {actions.ASK_RELEASE, actions.ALLOW_RELEASE}
    return frozenset(name for name in standing if name in moment.knew.said or moment.does(name))
