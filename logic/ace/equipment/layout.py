"""The station, its six levers, and what the frame remembers.

                             ╭── II ──╮
west ──┤ 10 (remote) ── 11 ──┴── I ───┴── 12 ── 13 (remote, crossing) ├── east
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from frozendict import frozendict

from logic.apparatus.fittings import SealedKey
from logic.core.circuitry import WiredInterlock
from logic.core.interlock import Condition
from logic.core.items import Control, Effect, no_effect
from logic.core.state import State
from logic.core.stored import stored
from logic.language.text import Text
from logic.station.layout import AtOnce, Layout, LevelCrossing, Naming
from logic.station.pieces import End, Kind
from logic.station.plan import Route
from logic.station.survey import plan_of
from logic.station.yard import Yard

CABIN = "cabin"

REMOTE = ("cdb-10", "cdb-13")  # decentrati: far from any post
UNDER_CROSSING = "cdb-13"
CROSSING, CROSSING_NUMBER, CROSSING_KM = "crossing.lever", "3", "12+450"

PLAN = plan_of(
    Layout(
        name="ACE",
        pieces={
            "west": Kind.TRACK,
            "10": Kind.TRACK,
            "I": Kind.TRACK,
            "II": Kind.TRACK,
            "13": Kind.TRACK,
            "east": Kind.TRACK,
            "1": Kind.POINTS,
            "2": Kind.POINTS,
        },
        lines=("west", "east"),
        joins=(
            (End("west", "b"), End("10", "a")),
            (End("10", "b"), End("1", "toe")),
            (End("1", "normal"), End("I", "a")),
            (End("1", "reverse"), End("II", "a")),
            (End("east", "a"), End("13", "b")),
            (End("13", "a"), End("2", "toe")),
            (End("2", "normal"), End("I", "b")),
            (End("2", "reverse"), End("II", "b")),
        ),
        signals={
            "A": End("west", "b"),
            "1d": End("I", "b"),
            "2d": End("II", "b"),
            "B": End("east", "a"),
        },
        stop_boards=(End("I", "a"), End("II", "a")),
        circuits={"1": "11", "2": "12"},
        remote=("10", "13"),
        leave_out=("B-I",),
        level_crossings={"3": LevelCrossing(on="13", km="12+450")},
        at_once=AtOnce(arrivals=True, arrival_and_departure=True, opposite_departures=True),
        names={
            "A": Naming(
                name="home.signal",
                legend="Protezione",
                title=Text(en="the home signal", it="segnale di protezione"),
            ),
            "1d": Naming(
                name="starter.signal-i",
                legend="Partenza I",
                title=Text(en="starter I", it="segnale di partenza I"),
            ),
            "2d": Naming(
                name="starter.signal-ii",
                legend="Partenza II",
                title=Text(en="starter II", it="segnale di partenza II"),
            ),
            "B": Naming(
                name="consent.signal",
                legend="Protezione est",
                title=Text(en="the east home signal", it="segnale di protezione est"),
            ),
            "A-1d": Naming(name="4-I", legend="", title=None),
            "A-2d": Naming(name="4-II", legend="", title=None),
            "1d-east": Naming(name="5-I", legend="", title=None),
            "2d-east": Naming(name="5-II", legend="", title=None),
            "B-II": Naming(name="6-II", legend="", title=None),
        },
    )
)
P1, P2 = PLAN.points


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


class ElectricLock(WiredInterlock[Frame]):
    """A solenoid that frees a lever. The `bars` of the mechanical locking hold it regardless."""

    def __init__(
        self,
        solenoid: str,
        name: str,
        title: Text,
        *electric: Condition[Frame],
        bars: Iterable[Condition[Frame]] = (),
    ) -> None:
        self._bars, self._electric = tuple(bars), electric
        super().__init__(solenoid, name, title, *self._bars, *electric)

    def is_fed(self, state: AceState) -> bool:
        """Whether a whole circuit feeds the solenoid."""
        return all(condition.holds(state) for condition in self._electric)

    def met(self, state: AceState) -> bool:
        if state.circuits is None:
            return self.met_by_conditions(state)
        return super().met(state) and all(bar.holds(state) for bar in self._bars)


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
