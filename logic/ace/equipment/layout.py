"""The station, its six levers, and what the frame remembers.

                             ╭── II ──╮
west ──┤ 10 (remote) ── 11 ──┴── I ───┴── 12 ── 13 (remote, crossing) ├── east
"""

from __future__ import annotations

from dataclasses import dataclass, field

from frozendict import frozendict

from logic.apparatus.fittings import SealedKey
from logic.core.interlock import Condition
from logic.core.items import Control, Effect, no_effect
from logic.core.state import State
from logic.core.stored import stored
from logic.language.text import Text
from logic.station.plan import EAST, WEST, Points, Route, Signal, StationPlan, Track, Use, circuit
from logic.station.yard import Yard

CABIN = "cabin"

P1 = Points("p1", "1", "cdb-11", EAST, normal="cdb-i", reverse="cdb-ii")
P2 = Points("p2", "2", "cdb-12", WEST, normal="cdb-i", reverse="cdb-ii")
REMOTE = ("cdb-10", "cdb-13")  # decentrati: far from any post
UNDER_CROSSING = "cdb-13"
CROSSING, CROSSING_NUMBER, CROSSING_KM = "crossing.lever", "3", "12+450"

PLAN = StationPlan(
    tracks=(
        Track("west", Text("the west line", "linea ovest"), Use.LINE),
        circuit("cdb-10"),
        circuit("cdb-11"),
        circuit("cdb-i", Use.BERTH),
        circuit("cdb-ii", Use.BERTH),
        circuit("cdb-12"),
        circuit("cdb-13"),
        Track("east", Text("the east line", "linea est"), Use.LINE),
    ),
    joints=(
        ("west", "cdb-10"),
        ("cdb-10", "cdb-11"),
        ("cdb-11", "cdb-i"),
        ("cdb-11", "cdb-ii"),
        ("cdb-i", "cdb-12"),
        ("cdb-ii", "cdb-12"),
        ("cdb-12", "cdb-13"),
        ("cdb-13", "east"),
    ),
    points=(P1, P2),
    signals=(
        Signal("home.signal", Text("the home signal", "segnale di protezione"), "west", EAST),
        Signal("starter.signal-i", Text("starter I", "segnale di partenza I"), "cdb-i", EAST),
        Signal("starter.signal-ii", Text("starter II", "segnale di partenza II"), "cdb-ii", EAST),
        Signal(
            "consent.signal",
            Text("the east home signal", "segnale di protezione est"),
            "east",
            WEST,
        ),
    ),
    routes=(  # by lever and track, which reads the same in either language
        Route("4-I", "home.signal", ("cdb-10", "cdb-11", "cdb-i")),
        Route("4-II", "home.signal", ("cdb-10", "cdb-11", "cdb-ii")),
        Route("5-I", "starter.signal-i", ("cdb-12", "cdb-13", "east")),
        Route("5-II", "starter.signal-ii", ("cdb-12", "cdb-13", "east")),
        Route("6-II", "consent.signal", ("cdb-13", "cdb-12", "cdb-ii")),
    ),
)


@stored("ace.Frame")
@dataclass(frozen=True, slots=True)
class Frame(Yard):
    """What the frame remembers. Each field but `barriers` is keyed by the points' name."""

    strokes: frozendict[str, str] = field(default_factory=frozendict)  # the lie first thrown to
    trailed: frozendict[str, str] = field(default_factory=frozendict)  # the lie forced towards
    jammed: frozenset[str] = frozenset()  # the motor cannot shift them until they are hand-worked
    tripped: frozenset[str] = frozenset()  # their breaker is open
    silenced: frozenset[str] = frozenset()  # Tt has silenced the bell for their lost detection
    barriers: str = "open"  # as commanded; the barriers get there when their timer runs out


AceState = State[Frame]


@dataclass(frozen=True)
class LeverPull:
    """One way in which a signal or consent lever is pulled, and the route that it then holds."""

    route: Route
    stops: tuple[str, ...]  # from normal outwards

    @property
    def held(self) -> str:
        """Attesa liberazione: the signal is at danger, and the lever waits here for the train."""
        return self.stops[-2]

    @property
    def end(self) -> str:
        return self.stops[-1]


@dataclass(frozen=True)
class RouteLever:
    name: str
    number: str
    pulls: tuple[LeverPull, ...]

    @property
    def lever(self) -> str:
        return f"{self.name}.lever"

    @property
    def tl(self) -> str:
        return f"{self.name}.tl"

    def pulled(self, state: AceState) -> LeverPull | None:
        """The way in which the lever is pulled, or None if it is normal."""
        return next((pull for pull in self.pulls if state.at(self.lever, *pull.stops[1:])), None)

    def locked(self, state: AceState) -> Route | None:
        return next((p.route for p in self.pulls if p.route.name in state.memory.locked), None)

    def text(self, en: str, it: str) -> Text:
        return Text(en, it).fill(n=self.number)


def _pull(route: str, *stops: str) -> LeverPull:
    return LeverPull(PLAN.route(route), ("normal", *stops))


HOME = RouteLever("home", "4", (_pull("4-I", "wait-i", "i"), _pull("4-II", "wait-ii", "ii")))
STARTER = RouteLever("starter", "5", (_pull("5-I", "wait-i", "i"), _pull("5-II", "wait-ii", "ii")))
CONSENT = RouteLever("consent", "6", (_pull("6-II", "check", "wait", "given"),))
ROUTE_LEVERS = (HOME, STARTER, CONSENT)


def levers_over(track: str) -> list[RouteLever]:
    return [lever for lever in ROUTE_LEVERS if any(track in p.route.tracks for p in lever.pulls)]


def lever_at(lever: str, number: str, position: str, said: Text) -> Condition[Frame]:
    """One bar of the mechanical locking."""
    text = Text("lever {n} {at}", "leva {n} {at}").fill(n=number, at=said)
    return Condition(f"lever-{number}", text, lambda state: state.at(lever, position))


def normal(lever: RouteLever) -> Condition[Frame]:
    return lever_at(lever.lever, lever.number, "normal", Text("normal", "normale"))


def or_key(condition: Condition[Frame], key: str, legend: str) -> Condition[Frame]:
    """An electric lock that a sealed key overrides while it is held."""
    text = Text("{it}, or {key} held", "{it}, oppure {key} azionato")
    return Condition(
        condition.name,
        text.fill(it=condition.text, key=legend),
        lambda s: condition.holds(s) or (s.at(key, "turned") and not s.failed(key)),
    )


def sealed_key(
    name: str, legend: str, title: Text, source: str, effect: Effect[Frame] = no_effect
) -> Control[Frame]:
    return SealedKey(
        name=name, title=title, legend=legend, post=CABIN, effect=effect, source=source
    )
