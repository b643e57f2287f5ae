"""Which formula each use of a key calls for, what belongs in its blanks, and when a use ends."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from frozendict import frozendict

from logic.ace.equipment import crossing
from logic.ace.equipment.layout import (
    CABIN,
    CONSENT,
    CROSSING,
    CROSSING_KM,
    CROSSING_NUMBER,
    PLAN,
    ROUTE_LEVERS,
    AceState,
    RouteLever,
)
from logic.ace.equipment.point_levers import CHECK, detected, lost, side, track_key_fails
from logic.ace.equipment.point_levers import lever as point_lever
from logic.ace.equipment.point_machines import obstructed
from logic.ace.equipment.route_levers import CONSENT_TB, running_on
from logic.ace.forms import actions, wordings
from logic.ace.forms.wordings import LIE_WORDS, MOTOR_FAULT, NO_DETECTION, OBSTRUCTION
from logic.ace.rules import circuits, entries, points_work, releases, requests
from logic.ace.rules import terms as t
from logic.ace.rules.circuits import FREES_LEVER, TB_CIRCUITS
from logic.ace.rules.terms import LEVERS, POINTS, AceMoment, of_points, released
from logic.language.text import Text
from logic.procedure.assurances import Assurance
from logic.procedure.casebook import Casebook, KeyNeed
from logic.procedure.key_use import KeyUse
from logic.procedure.ledger import Ledger
from logic.procedure.statements import Statement
from logic.procedure.terms import Fact, Trigger
from logic.registers.cases import Addition, Case
from logic.station import failures, yard
from logic.station.plan import Points, circuit_number


def _case(number: str, key: str, **facts: str) -> Case:
    return Case(formula=f"formula-{number}", key=key, facts=frozendict(facts))


def _works(moment: AceMoment, key: str, lever: str) -> bool:
    """The key is turned, or its lever is moved while it is held."""
    return moment.moves(key, "turned") or (moment.moves(lever) and moment.before.at(key, "turned"))


def _arising(moment: AceMoment) -> Iterator[Case | Addition]:
    state = moment.before
    for points in PLAN.points:
        yield from _track_key(moment, points)
        yield from _detection_keys(moment, points)
        if moment.moves("tt", "turned") and lost(state, points):
            yield _case("9", "tt", points=points.number)
    stuck = crossing.failed(state) and state.at(CROSSING, "wait-open", "wait-closed")
    if stuck and _works(moment, crossing.KEY, CROSSING):
        yield _case("28", crossing.KEY, lever=CROSSING_NUMBER, km=CROSSING_KM)
    if moment.moves(CONSENT.lever):
        for circuit in FREES_LEVER.subjects(moment):
            if _seems_failed(moment, state, circuit):
                yield _case("41", CONSENT_TB, lever=CONSENT.number, circuit=circuit_number(circuit))
    for lever in ROUTE_LEVERS:
        yield from _release(moment, lever)
    for circuit in PLAN.circuits:
        yield from _failed_circuit(moment, circuit)


def _track_key(moment: AceMoment, points: Points) -> Iterator[Case | Addition]:
    """Art. 3: the formulas for Tb. Formulas 16 and 19 say that it did free the lever."""
    state, key = moment.before, f"{points.name}.tb"
    freed = moment.moves(point_lever(points)) and FREES_LEVER.subjects(moment)
    if freed or (moment.moves(key, "turned") and track_key_fails(state, points)):
        where = {"points": points.number, "circuit": circuit_number(points.track)}
        if freed and yard.standing_on(state, points.track):
            yield _case("19", key, **where)
        if failures.of_track(state, points.track):
            case = _case("16" if freed else "17", key, **where)
            yield replace(case, words=frozendict(lie=LIE_WORDS[side(state, points)]))
    if moment.does(f"{points.name}.work-by-hand"):
        yield Addition(key, "formula-17", wordings.BY_HAND, wordings.RESEALING_BY_HAND)


def _detection_keys(moment: AceMoment, points: Points) -> Iterator[Case]:
    """Art. 2 and 4: the formulas for Tc and Tf."""
    state, name, lever = moment.before, points.name, point_lever(points)
    tc, tf = f"{name}.tc", f"{name}.tf"
    if trailed := points_work.TRAILED.held(moment.knew, name):
        by_hand = moment.does(f"{name}.work-by-hand")
        if by_hand or moment.moves(tc, "turned"):
            righted = by_hand or points_work.RIGHTED_BY_HAND.held(moment.knew, name)
            case = _case("21" if righted else "20", tc, points=points.number)
            yield replace(case, times=frozendict(since=trailed.since), replaces="formula-20")
    elif moment.moves(lever) and state.at(tc, "turned") and lost(state, points):
        yield _case("8", tc, points=points.number)
    lie = side(state, points)
    if moment.moves(lever, CHECK[lie]) and state.memory.strokes.get(name, lie) != lie:
        hindrance = HINDERED.held(moment.knew, name)
        if cause := hindrance.detail if hindrance else _cause(state, points):
            case = _case("15", tf, points=points.number)
            yield replace(case, words=frozendict(cause=cause, lie=LIE_WORDS[lie]))


def _cause(state: AceState, points: Points) -> str:
    """Why the throw in hand cannot be finished, if it cannot."""
    if not (stroke := state.memory.strokes.get(points.name)):
        return ""
    if obstructed(state, points, stroke):
        return OBSTRUCTION.it
    if failures.of_motor(state, points):
        return MOTOR_FAULT.it
    return NO_DETECTION.it if lost(state, points) or failures.of_detection(state, points) else ""


# The cause may have been put right by the time that the lever is taken back.
HINDERED = Assurance(
    "throw-hindered",
    Text("the cause of a failed throw", "il motivo di una manovra non riuscita"),
    post=CABIN,
    given_by=[
        t.at_points(
            Text("a throw cannot be finished", "una manovra non si può completare"),
            lambda m, points: _cause(m.after, points),
        )
    ],
    lasts_while=[
        t.points_fact(
            Text("the stroke unfinished", "la corsa non completata"),
            lambda state, points: points.name in state.memory.strokes,
        )
    ],
    detail=lambda m: _cause(m.after, POINTS[m.subject]),
    renewed=False,
)


def _release(moment: AceMoment, lever: RouteLever) -> Iterator[Case]:
    """Art. 8 and 10: the formulas for an artificial release."""
    if not (route := released(moment, lever)):
        return
    state = moment.before
    used = route.name in state.memory.entered
    ordered = releases.ORDERED.held(moment.knew, lever.name)
    allowed = releases.AUTHORISED.held(moment.knew, lever.name)
    if ordered or (allowed and not used):
        number = "34"
        if lever is CONSENT:
            number = "46" if yard.standing_on(state, "east") else "45"
        message = actions.order(lever) if ordered else actions.ALLOW_RELEASE
        yield replace(_case(number, lever.tl, lever=lever.number), cites=("order", message))
    # A sound device that is only waiting for its train has not failed to work.
    if not used or (running_on(state, route) and not _release_faults(state, lever)):
        return
    if lever is not CONSENT:
        yield _case("33", lever.tl, lever=lever.number)
        return
    case = _case("43-44", lever.tl, lever=lever.number)
    if allowed or ordered:
        yield replace(
            case, cites=("order", actions.ALLOW_RELEASE if allowed else actions.order(lever))
        )
    else:
        yield replace(case, facts=case.facts.set("order", ""))


def _seems_failed(moment: AceMoment, state: AceState, circuit: str) -> bool:
    """With no visit, nobody can tell a lost wagon from a failure."""
    there = yard.standing_on(state, circuit) if circuit in moment.installation.waived else []
    return failures.of_track(state, circuit) or any(train.kind == "wagons" for train in there)


def _fails(m: AceMoment, circuit: str) -> bool:
    return _seems_failed(m, m.after, circuit) and not _seems_failed(m, m.before, circuit)


def _under_train(state: AceState, circuit: str) -> bool:
    return any(train.kind != "wagons" for train in yard.standing_on(state, circuit))


# Nobody can date such a failure until the train has left.
FAILED_UNSEEN = Assurance(
    "failed-unseen",
    Text("a failure that a train hides", "un guasto nascosto da un treno"),
    post=CABIN,
    given_by=[
        Trigger(
            Text("the circuit fails", "il circuito si guasta"),
            lambda m: [circuit for circuit in PLAN.circuits if _fails(m, circuit)],
        )
    ],
    lasts_while=[
        Fact(
            Text("a train on the circuit", "un treno sul circuito"),
            lambda m: _under_train(m.state, m.subject),
        )
    ],
)


def _first_shows(m: AceMoment, circuit: str) -> bool:
    """The train leaves a failure that it hid, and that has not been entered meanwhile."""
    if not FAILED_UNSEEN.held(m.knew, circuit) or _under_train(m.after, circuit):
        return False
    written = (case.facts for case in m.books.cases if case.written)
    return frozendict(circuit=circuit_number(circuit)) not in written


def _failed_circuit(moment: AceMoment, circuit: str) -> Iterator[Case]:
    """Art. 11: the entry is true from the failure, and owed once the failure is dealt with."""
    if not _seems_failed(moment, moment.after, circuit):
        return
    fell = _fails(moment, circuit) or _first_shows(moment, circuit)
    routes = filter(None, (released(moment, lever) for lever in ROUTE_LEVERS))
    watched = circuit in moment.installation.waived and any(
        circuit in releases.left_occupied(moment.before, route) for route in routes
    )
    met = (
        watched
        or moment.does(f"{circuit}.visit")
        or circuit in circuits.SENDS_OVER.subjects(moment)
    )
    established = met and not yard.standing_on(moment.before, circuit)
    if fell or established:
        for number, owed in (
            ("49", circuits.RECORD_CIRCUIT),
            ("49-notice", circuits.TELL_MAINTAINER),
        ):
            yield replace(
                _case(number, "", circuit=circuit_number(circuit)),
                times=frozendict(since=moment.time),
                owed=owed.rule if established else None,
                anew=fell,
            )


def _cause_unknown(m: AceMoment) -> bool:
    """An entry that is still owed is about an earlier failure, whatever stands there now."""
    visited = (each.about for each in t.VEHICLE_SEEN.all(m.knew))
    seen = (circuit for circuit in visited if not failures.of_track(m.state, circuit))
    owed = {case.facts.get("circuit") for case in m.books.cases if case.owed and not case.written}
    explained = set(map(circuit_number, seen)) - owed
    return not any(wordings.CIRCUIT.same(m.blank("circuit"), number) for number in explained)


FAILURE_REPORTS = Statement(
    ["formula-49", "formula-49-notice"],
    says=[
        Fact(
            Text(
                "an occupation that no vehicle found by a visit explains",
                "un'occupazione non dovuta a un rotabile trovato con la visita",
            ),
            _cause_unknown,
        )
    ],
)

# Art. 1: what each key is needed for


def _release_faults(state: AceState, lever: RouteLever) -> list[str]:
    routes = [pull.route for pull in lever.pulls]
    return [
        *filter(state.failed, [f"{lever.name}.release"]),
        *(track for track in PLAN.released_by(routes[0]) if failures.of_track(state, track)),
        *failures.of_locking(state, *routes),
        *failures.parts_of(state, f"{lever.name}.locks"),
    ]


def _vehicles(state: AceState, tracks: list[str]) -> list[str]:
    return [train.number for train in state.memory.trains if train.track in tracks]


def _tb_reasons(m: AceMoment) -> list[str]:
    """A shunt may come back over the points, so it stays a reason until a failure takes over."""
    tracks = TB_CIRCUITS[m.subject]
    failed = [track for track in tracks if failures.of_track(m.state, track)]
    shunts = [train.number for train in m.state.memory.trains if train.kind == "shunt"]
    return [*(failed or shunts), *_vehicles(m.state, tracks)]


def _tl_reasons(m: AceMoment) -> list[str]:
    lever = LEVERS[m.subject.partition(".")[0]]
    route, tracks = lever.locked(m.state), PLAN.released_by(lever.pulls[0].route)
    unused = [route.name] if route and route.name not in m.state.memory.entered else []
    return [*_release_faults(m.state, lever), *_vehicles(m.state, tracks), *unused]


def _points_reasons(m: AceMoment) -> Iterator[str]:
    """Tt serves both sets of points, and every other key its own."""
    state, own = m.state, POINTS.get(m.subject.partition(".")[0])
    for points in [own] if own else PLAN.points:
        faults = (f"{points.name}.{fault}" for fault in ("detection", "motor", "obstruction", "tb"))
        yield from filter(state.failed, faults)
        yield from failures.parts_of(state, points.name)
        unsettled = points.name in state.memory.strokes or points_work.untried(m.knew, points)
        if unsettled or not detected(state, points):
            yield points.name


TB_USE = KeyUse(TB_CIRCUITS, _tb_reasons)
TL_USE = KeyUse([lever.tl for lever in ROUTE_LEVERS], _tl_reasons)
POINTS_KEYS_USE = KeyUse(["tt", *of_points("tc", "tf", "breaker")], _points_reasons)
CROSSING_KEY_USE = KeyUse([crossing.KEY], lambda m: [crossing.DETECTION] * crossing.failed(m.state))


def _standing(state: AceState, ledger: Ledger, key: str) -> KeyNeed:
    """Art. 1: a key may stay unsealed for as long as what it was used for lasts."""
    owner, _, kind = key.partition(".")
    lasting = {"tt": bool(state.memory.silenced), crossing.KEY: crossing.failed(state)}
    for points in PLAN.points:
        if points.name == owner:
            if kind == "tc" and points_work.untried(ledger, points):
                return KeyNeed.IN_HAND
            lasting[f"{owner}.tb"] = not yard.shows_free(state, points.track)
            lasting[f"{owner}.tc"] = not detected(state, points)
            lasting[f"{owner}.tf"] = bool(requests.GIVEN_UP.held(ledger, owner))
    if lever := LEVERS.get(owner):
        lasting[lever.tl] = bool(_release_faults(state, lever))
        lasting[CONSENT_TB] = any(failures.of_track(state, c) for c in TB_CIRCUITS[CONSENT_TB])
    return KeyNeed.LASTING if lasting.get(key) else KeyNeed.OVER


CASEBOOK = Casebook(
    formulas=frozenset(action.name for action in wordings.ACTIONS),
    arising=_arising,
    standing=_standing,
    wrong_formula=entries.WRONG_FORMULA,
    wrong_blank=entries.WRONG_BLANK,
    resealings={wordings.BY_HAND: wordings.RESEALING_BY_HAND},
)
