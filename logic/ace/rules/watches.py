"""How each rule is seen to be broken."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator

from logic.ace.equipment.layout import (
    CABIN,
    CONSENT,
    CROSSING,
    PLAN,
    REMOTE,
    ROUTE_LEVERS,
    UNDER_CROSSING,
    Frame,
)
from logic.ace.equipment.point_levers import CHECK, WAIT, lever, lost, over_the_blades, side
from logic.ace.equipment.point_machines import hand
from logic.ace.equipment.route_levers import CONSENT_TB, occupied, running_on
from logic.ace.forms import actions
from logic.ace.rules import rulebook
from logic.ace.rules.knowledge import (
    AceMoment,
    Known,
    VisitFinding,
    authorised_path,
    released,
    takes_as_sound,
    thrown,
    untried,
)
from logic.core.events import Act
from logic.procedure.rules import Watch
from logic.registers.breaches import Rule
from logic.station import yard
from logic.station.plan import Points, Route

# The text says "circa due minuti" and "dieci secondi", and nobody holds a stopwatch.
WATCH_MS, SHORTEST_WATCH_MS = 120_000, 105_000
TRIAL_MS, SHORTEST_TRIAL_MS = 10_000, 9_000


def authorised_over(moment: AceMoment) -> list[str]:
    """The circuits that show occupied ahead of the train which is being authorised."""
    return occupied(moment.before, authorised_path(moment))


def _uninspected(moment: AceMoment, points: Points) -> bool:
    turned = any(moment.moves(f"{points.name}.{key}", "turned") for key in ("tc", "tf"))
    state = moment.before
    held = lost(state, points) or points.name in state.memory.strokes
    return turned and held and not moment.knew.points[points.name].inspected


def _unvisited(moment: AceMoment, circuit: str) -> bool:
    known = moment.knew.circuits[circuit]
    return not yard.shows_free(moment.before, circuit) and not known.finding and not known.failed


def _under_train(moment: AceMoment, points: Points) -> bool:
    worked = thrown(moment, points) or moment.does(f"{points.name}.work-by-hand")
    powered = moment.moves(f"{points.name}.breaker", "turned")
    worked = worked or (powered and yard.moving(moment.after, points))
    return worked and bool(over_the_blades(moment.before, points))


def _no_trials(moment: AceMoment, points: Points) -> bool:
    return takes_as_sound(moment, points) and untried(moment.before, moment.knew, points)


def _hasty_trial(moment: AceMoment, points: Points) -> bool:
    trial = moment.knew.points[points.name].trial
    if not trial or trial.throws != 1 or lost(moment.before, points):
        return False
    return thrown(moment, points) and moment.time - trial.last_throw < SHORTEST_TRIAL_MS


def _live_hand_gear(moment: AceMoment, points: Points) -> bool:
    closed = points.name in moment.before.memory.tripped - moment.after.memory.tripped
    return closed and not moment.after.at(hand(points), "closed")


def _finishes(moment: AceMoment, points: Points) -> bool:
    waiting = moment.before.at(lever(points), *WAIT.values())
    return waiting and moment.moves(lever(points), *CHECK.values())


def _finished_dead(moment: AceMoment, points: Points) -> bool:
    return _finishes(moment, points) and points.name in moment.before.memory.tripped


def _finished_short(moment: AceMoment, points: Points) -> bool:
    """The stroke is finished with the blades short. A throw given up has its own formula."""
    state = moment.before
    lie = side(state, points)
    if not _finishes(moment, points) or state.memory.strokes.get(points.name) != lie:
        return False
    return yard.lie(state, points) != lie and not yard.moving(state, points)


def _consent_over_vehicle(moment: AceMoment) -> bool:
    gives = moment.before.at(CONSENT.lever, "check") and moment.moves(CONSENT.lever, "wait")
    circuits = PLAN.circuits_of(CONSENT.pulls[0].route)
    return gives and any(moment.knew.circuits[circuit].vehicle_seen for circuit in circuits)


def left_occupied(moment: AceMoment, route: Route) -> list[str]:
    """What a train that has used the route, and left it, has left showing occupied."""
    state = moment.before
    if route.name not in state.memory.entered or running_on(state, route):
        return []
    return occupied(state, PLAN.released_by(route))


def _train_on_it(moment: AceMoment, route: Route) -> bool:
    findings = (moment.knew.circuits[c].finding for c in left_occupied(moment, route))
    return bool(running_on(moment.before, route)) or VisitFinding.FOULED in findings


def _two_in_a_row(moment: AceMoment, route: Route) -> bool:
    """The train left several circuits occupied, not all of them known to have failed before."""
    circuits = left_occupied(moment, route)
    return len(circuits) > 1 and not all(moment.knew.circuits[c].failed_before for c in circuits)


def _unwatched(moment: AceMoment, route: Route) -> bool:
    knew = moment.knew
    remote = (circuit for circuit in left_occupied(moment, route) if circuit in REMOTE)
    if _two_in_a_row(moment, route) or all(knew.circuits[circuit].finding for circuit in remote):
        return False
    return knew.quiet_ms(route, moment.time) < SHORTEST_WATCH_MS


def _two_unchecked(moment: AceMoment, route: Route) -> bool:
    findings = {moment.knew.circuits[c].finding for c in left_occupied(moment, route)}
    return _two_in_a_row(moment, route) and findings != {VisitFinding.CLEAR}


def _near_unchecked(moment: AceMoment, route: Route) -> bool:
    match left_occupied(moment, route):
        case [circuit] if circuit not in REMOTE:
            return not moment.knew.circuits[circuit].assured
    return False


def _unordered(moment: AceMoment) -> bool:
    return any(
        route.name not in moment.before.memory.entered and not moment.knew.sanction(each)
        for each in ROUTE_LEVERS
        if (route := released(moment, each))
    )


def _unauthorised(moment: AceMoment) -> bool:
    route, allowed = released(moment, CONSENT), moment.knew.sanction(CONSENT)
    return route is not None and route.name in moment.before.memory.entered and not allowed


def _road_opened_blind(moment: AceMoment) -> bool:
    before = moment.before
    opens = moment.moves(CROSSING, "wait-open") and before.at(CROSSING, "wait-closed")
    seen = moment.knew.circuits[UNDER_CROSSING].finding is VisitFinding.CLEAR
    return opens and not yard.shows_free(before, UNDER_CROSSING) and not seen


def declare(waived: Collection[str]) -> Iterator[Watch[Frame, Known]]:
    """`waived` holds the circuits whose visit may always be left out (art. 11)."""

    def doubtful(moment: AceMoment, circuits: list[str]) -> set[str]:
        return {circuit for circuit in circuits if not moment.knew.circuits[circuit].assured}

    def tb_unvisited(moment: AceMoment) -> bool:
        circuits = [p.track for p in PLAN.points if moment.moves(f"{p.name}.tb", "turned")]
        if moment.moves(CONSENT_TB, "turned"):
            circuits = PLAN.circuits_of(CONSENT.pulls[0].route)
        return any(_unvisited(moment, circuit) for circuit in circuits if circuit not in waived)

    def train_unvisited(moment: AceMoment) -> bool:
        return any(
            circuit not in waived or moment.knew.circuits[circuit].vehicle_seen
            for circuit in doubtful(moment, authorised_over(moment))
        )

    def not_at_sight(moment: AceMoment) -> bool:
        event = moment.event
        if not isinstance(event, Act) or doubtful(moment, authorised_over(moment)).isdisjoint(
            waived
        ):
            return False
        return event.name != actions.AT_SIGHT or int(event.options["speed"]) > actions.SIGHT_KMH

    def watch(rule: Rule, breached: Callable[[AceMoment], bool]) -> Watch[Frame, Known]:
        return Watch(rule, CABIN, breached)

    def at_points(rule: Rule, breached: Callable[[AceMoment, Points], bool]) -> Watch[Frame, Known]:
        return watch(rule, lambda moment: any(breached(moment, p) for p in PLAN.points))

    def at_release(rule: Rule, breached: Callable[[AceMoment, Route], bool]) -> Watch[Frame, Known]:
        return watch(
            rule, lambda m: any(breached(m, r) for each in ROUTE_LEVERS if (r := released(m, each)))
        )

    yield at_points(rulebook.INSPECT_POINTS, _uninspected)
    yield at_points(rulebook.BLADES_HOME, _finished_short)
    yield watch(rulebook.VISIT_BEFORE_TB, tb_unvisited)
    yield at_points(rulebook.POINTS_UNDER_TRAIN, _under_train)
    yield at_points(rulebook.TRIAL_THROWS, _no_trials)
    yield at_points(rulebook.TRIAL_INTERVAL, _hasty_trial)
    yield at_points(rulebook.HAND_LEVER_OUT, _live_hand_gear)
    yield at_points(rulebook.BREAKER_BEFORE_LEVER, _finished_dead)
    yield at_release(rulebook.TRAIN_CLEAR, _train_on_it)
    yield at_release(rulebook.TWO_MINUTE_WATCH, _unwatched)
    yield at_release(rulebook.TWO_CIRCUITS, _two_unchecked)
    yield at_release(rulebook.VISIT_BEFORE_RELEASE, _near_unchecked)
    yield watch(rulebook.CROSSING_FREE, _road_opened_blind)
    yield watch(rulebook.RELEASE_ON_ORDER, _unordered)
    yield watch(rulebook.CONSENT_ROUTE_FREE, _consent_over_vehicle)
    yield watch(rulebook.CONSENT_AUTHORISED, _unauthorised)
    yield watch(rulebook.VISIT_BEFORE_TRAIN, train_unvisited)
    yield watch(rulebook.AT_SIGHT, not_at_sight)
