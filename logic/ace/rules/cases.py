"""Which formula each use of a key calls for, and what belongs in its blanks."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace

from frozendict import frozendict

from logic.ace.equipment import crossing
from logic.ace.equipment.layout import (
    CONSENT,
    CROSSING,
    CROSSING_KM,
    CROSSING_NUMBER,
    PLAN,
    ROUTE_LEVERS,
    AceState,
    Frame,
    RouteLever,
)
from logic.ace.equipment.point_levers import CHECK, detected, lost, side
from logic.ace.equipment.point_levers import lever as point_lever
from logic.ace.equipment.point_machines import obstructed
from logic.ace.equipment.route_levers import CONSENT_TB
from logic.ace.forms import actions, wordings
from logic.ace.forms.wordings import LIE_WORDS, MOTOR_FAULT, NO_DETECTION, OBSTRUCTION
from logic.ace.rules import rulebook
from logic.ace.rules.knowledge import AceMoment, Known, Trial, released, untried
from logic.ace.rules.watches import authorised_over, left_occupied
from logic.language.text import Text
from logic.procedure.casebook import Casebook, KeyNeed
from logic.registers.cases import Addition, Case
from logic.station import yard
from logic.station.plan import Points, circuit_number


def _case(number: str, key: str, **facts: str) -> Case:
    return Case(formula=f"formula-{number}", key=key, facts=frozendict(facts))


def _works(moment: AceMoment, key: str, lever: str) -> bool:
    """The key is turned, or its lever is moved while it is held."""
    return moment.moves(key, "turned") or (moment.moves(lever) and moment.before.at(key, "turned"))


def _arising(moment: AceMoment, waived: Collection[str]) -> Iterator[Case | Addition]:
    state = moment.before
    for points in PLAN.points:
        yield from _track_key(moment, points)
        yield from _detection_keys(moment, points)
    if moment.moves("tt", "turned") and any(lost(state, points) for points in PLAN.points):
        yield _case("9", "tt")
    stuck = state.failed(crossing.DETECTION) and state.at(CROSSING, "wait-open", "wait-closed")
    if stuck and _works(moment, crossing.KEY, CROSSING):
        yield _case("28", crossing.KEY, lever=CROSSING_NUMBER, km=CROSSING_KM)
    if moment.moves(CONSENT_TB, "turned"):
        for circuit in filter(state.failed, PLAN.circuits_of(CONSENT.pulls[0].route)):
            yield _case("41", CONSENT_TB, lever=CONSENT.number, circuit=circuit_number(circuit))
    for lever in ROUTE_LEVERS:
        yield from _release(moment, lever)
    for circuit in PLAN.circuits:
        yield from _failed_circuit(moment, circuit, waived=circuit in waived)


def _track_key(moment: AceMoment, points: Points) -> Iterator[Case | Addition]:
    """Art. 3: the formulas for Tb."""
    state, key = moment.before, f"{points.name}.tb"
    if moment.moves(key, "turned"):
        where = {"points": points.number, "circuit": circuit_number(points.track)}
        if yard.standing_on(state, points.track) and not state.failed(key):
            yield _case("19", key, **where)
        if state.failed(points.track):
            number = "17" if state.failed(key) else "16"
            yield _case(number, key, lie=LIE_WORDS[side(state, points)], **where)
    if moment.does(f"{points.name}.work-by-hand"):
        yield Addition(key, "formula-17", wordings.BY_HAND, wordings.RESEALING_BY_HAND)


def _detection_keys(moment: AceMoment, points: Points) -> Iterator[Case]:
    """Art. 2 and 4: the formulas for Tc and Tf."""
    state, name = moment.before, points.name
    tc, tf = f"{name}.tc", f"{name}.tf"
    if name in state.memory.trailed:
        trial = moment.knew.points[name].trial or Trial(moment.time)
        by_hand = moment.does(f"{name}.work-by-hand")
        if by_hand or moment.moves(tc, "turned"):
            case = _case("21" if by_hand or trial.by_hand else "20", tc, points=points.number)
            yield replace(case, times=frozendict(since=trial.since), replaces="formula-20")
    elif _works(moment, tc, point_lever(points)) and lost(state, points):
        yield _case("8", tc, points=points.number)
    lie = side(state, points)
    taken_back = state.memory.strokes.get(name, lie) != lie
    if taken_back and moment.moves(point_lever(points), CHECK[lie]):
        case = _case("15", tf, points=points.number, lie=LIE_WORDS[lie])
        yield replace(case, words=frozendict(cause=_cause(state, points).it))


def _cause(state: AceState, points: Points) -> Text:
    if obstructed(state, points, state.memory.strokes[points.name]):
        return OBSTRUCTION
    return MOTOR_FAULT if state.failed(f"{points.name}.motor") else NO_DETECTION


def _release(moment: AceMoment, lever: RouteLever) -> Iterator[Case]:
    """Art. 8 and 10: the formulas for an artificial release."""
    if not (route := released(moment, lever)):
        return
    state, said = moment.before, moment.knew.said
    used = route.name in state.memory.entered
    if moment.knew.ordered(lever) or (moment.knew.sanction(lever) and not used):
        number = "34"
        if lever is CONSENT:
            number = "46" if yard.standing_on(state, "east") else "45"
        case = _case(number, lever.tl, lever=lever.number)
        yield replace(case, cites=("order", moment.knew.sanction(lever)))
    if used:
        case = _case("43-44" if lever is CONSENT else "33", lever.tl, lever=lever.number)
        allowed = lever is CONSENT and actions.ALLOW_RELEASE in said
        yield replace(case, cites=("order", actions.ALLOW_RELEASE) if allowed else None)


def _failed_circuit(moment: AceMoment, circuit: str, *, waived: bool) -> Iterator[Case]:
    """Art. 11: the entry is true from the failure, and owed once the failure is dealt with."""

    def seems_failed(state: AceState) -> bool:
        """With no visit, nobody can tell a lost wagon from a failure."""
        there = yard.standing_on(state, circuit) if waived else []
        return state.failed(circuit) or any(train.kind == "wagons" for train in there)

    if not seems_failed(moment.after):
        return
    fell = not seems_failed(moment.before)
    routes = filter(None, (released(moment, lever) for lever in ROUTE_LEVERS))
    watched = waived and any(circuit in left_occupied(moment, route) for route in routes)
    met = watched or moment.does(f"{circuit}.visit") or circuit in authorised_over(moment)
    established = met and not yard.standing_on(moment.after, circuit)
    if fell or established:
        for number, rule in (
            ("49", rulebook.RECORD_CIRCUIT),
            ("49-notice", rulebook.TELL_MAINTAINER),
        ):
            yield replace(
                _case(number, "", circuit=circuit_number(circuit)),
                times=frozendict(since=moment.time),
                owed=rule if established else None,
                anew=fell,
            )


def _standing(state: AceState, known: Known, key: str) -> KeyNeed:
    """Art. 1: a key may stay unsealed for as long as what it was used for lasts."""
    owner, _, kind = key.partition(".")
    lasting = {"tt": bool(state.memory.silenced), crossing.KEY: state.failed(crossing.DETECTION)}
    for points in PLAN.points:
        if points.name == owner:
            if kind == "tc" and untried(state, known, points):
                return KeyNeed.IN_HAND
            lasting[f"{owner}.tb"] = not yard.shows_free(state, points.track)
            lasting[f"{owner}.tc"] = not detected(state, points)
            lasting[f"{owner}.tf"] = known.points[owner].given_up
    for lever in ROUTE_LEVERS:
        if lever.name == owner:
            route = lever.pulls[0].route
            lasting[lever.tl] = any(
                map(state.failed, [f"{owner}.release", *PLAN.released_by(route)])
            )
            lasting[f"{owner}.tb"] = any(map(state.failed, PLAN.circuits_of(route)))
    return KeyNeed.LASTING if lasting.get(key) else KeyNeed.OVER


def casebook(waived: Collection[str]) -> Casebook[Frame, Known]:
    return Casebook(
        formulas=frozenset(action.name for action in wordings.ACTIONS),
        arising=lambda moment: _arising(moment, waived),
        standing=_standing,
        wrong_formula=rulebook.WRONG_FORMULA,
        wrong_blank=rulebook.WRONG_BLANK,
        omissions=(rulebook.RECORD_CIRCUIT, rulebook.TELL_MAINTAINER),
        resealings={wordings.BY_HAND: wordings.RESEALING_BY_HAND},
    )
