"""What the assistant does on the ground: checking a route, and working and securing points."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from logic.acei.equipment import layout
from logic.acei.equipment.layout import ASSISTANT, AceiState, Desk, Itinerary, RelayRoom
from logic.acei.equipment.trains import at_danger
from logic.apparatus.points import ENDS as BLADE_ENDS
from logic.apparatus.points import LIE, PointMachine
from logic.core.declarations import Action, Done, Gauge
from logic.core.interlock import Refusal
from logic.language.options import Option
from logic.language.text import Text, joined
from logic.station import key_unit, yard
from logic.station.plan import OTHER_LIE, Points

CHECK = "check-route"
TO = Option("to", Text("the lie", "la posizione"), choices=tuple(BLADE_ENDS))


def fouled(state: AceiState, way: Itinerary) -> list[str]:
    return [track for track in way.circuits if yard.standing_on(state, track)]


def lies_right(state: AceiState, way: Itinerary) -> bool:
    return all(yard.lie(state, points) == lie for points, lie in way.lies.items())


def obstructed(state: AceiState, points: Points) -> bool:
    return state.failed(f"{points.name}.obstruction")


def declare(desk: Desk) -> Iterator[object]:
    yield Action(
        name=CHECK,
        title=Text("Check a route on the ground", "Accertare un itinerario sul posto"),
        post=ASSISTANT,
        options=(Option("route", Text("the route", "l'itinerario"), choices=tuple(desk.ways)),),
        does=partial(_check, desk),
        truth=partial(_in_question, desk),
        source="punti 7, 9, 10",
    )
    for points in desk.plan.points:
        yield from _Points(desk, points).declare()


def _in_question(desk: Desk, state: AceiState) -> dict[str, str]:
    ways = [
        *at_danger(desk, state, arrival=True),
        *at_danger(desk, state, arrival=False),
        *desk.ways.values(),
    ]
    return {"route": max(ways, key=lambda way: layout.is_set(state, way)).name}


def _check(desk: Desk, state: AceiState, options: Mapping[str, str]) -> Done[RelayRoom]:
    way = desk.ways[options["route"]]
    found = [
        Text("{n} stands on {track}!", "{track} ingombro da {n}!").fill(
            n=joined(train.number for train in yard.standing_on(state, track)),
            track=desk.plan.track(track).title,
        )
        for track in fouled(state, way)
    ] or [Text("the track is clear.", "binario sgombro.")]
    for points, lie in way.lies.items():
        if yard.lie(state, points) == lie:
            found.append(points.text("Points {n} lie right.", "Deviatoio {n} ben disposto."))
        else:
            found.append(points.text("Points {n} lie wrong!", "Deviatoio {n} mal disposto!"))
    heading = way.text("Route {route}:", "Itinerario {route}:")
    return Done(state, (joined([heading, *found], " "),))


class _Points:
    def __init__(self, desk: Desk, points: Points) -> None:
        self.desk, self.points, self.name, self.text = desk, points, points.name, points.text

    def declare(self) -> Iterator[object]:
        text = self.text
        by_hand = text("Work points {n} by hand", "Manovrare a mano il deviatoio {n}")
        work = self._action("work-by-hand", by_hand, self._work)
        yield replace(work, options=(TO,), truth=self._wanted)
        title = text("Inspect and clear points {n}", "Visitare e sgombrare il deviatoio {n}")
        yield replace(self._action("inspect", title, self._inspect), source="punto 7")
        title = text("Clamp points {n}", "Applicare il fermascambio a morsa al deviatoio {n}")
        yield self._action("clamp", title, self._clamp)
        title = text("Fit the spacer to points {n}", "Applicare il distanziatore al deviatoio {n}")
        yield self._action("space", title, self._space)
        title = text(
            "Take clamp and spacer off points {n}",
            "Togliere morsa e distanziatore dal deviatoio {n}",
        )
        yield self._action("unclamp", title, self._unclamp)
        title = text("Allow a shunt over points {n}", "Autorizzare una manovra sul deviatoio {n}")
        said = text(
            "Assistant: “Shunt over points {n}.”", "Aiutante: «Manovrate sul deviatoio {n}»."
        )
        yield self._action("allow-shunt", title, lambda state, _: Done(state, (said,)))
        yield Gauge[RelayRoom](
            f"{self.name}.clamps",
            text("Clamps on points {n}", "Morse sul deviatoio {n}"),
            lambda state: int(self.name in state.memory.clamped),
            in_sight=True,
        )
        yield Gauge[RelayRoom](
            f"{self.name}.spacers",
            text("Spacers on points {n}", "Distanziatori sul deviatoio {n}"),
            lambda state: int(self.name in state.memory.spaced),
            in_sight=True,
        )

    def _action(
        self,
        verb: str,
        title: Text,
        does: Callable[[AceiState, Mapping[str, str]], Done[RelayRoom] | Refusal],
    ) -> Action[RelayRoom]:
        name = f"{self.name}.{verb}"
        return Action(name=name, title=title, post=ASSISTANT, does=does, source="punto 8")

    def _wanted(self, state: AceiState) -> dict[str, str]:
        for way in layout.set_ways(self.desk, state):
            if self.points in way.lies:
                return {"to": way.lies[self.points]}
        return {"to": OTHER_LIE.get(yard.lie(state, self.points), "normal")}

    def _lie(self, state: AceiState) -> Text:
        words = Text("Points {n} lie {lie}.", "Deviatoio {n}: posizione {lie}.")
        return words.fill(n=self.points.number, lie=LIE[yard.lie(state, self.points)])

    def _work(self, state: AceiState, options: Mapping[str, str]) -> Done[RelayRoom] | Refusal:
        missing = []
        if layout.fitted(state, self.points):
            missing.append(
                Text("the clamp and the spacer off", "fermascambio e distanziatore tolti")
            )
        if key_unit.key_held(state, self.points):
            missing.append(Text("their key, out of its unit", "la sua chiave, estratta dall'unità"))
        if missing:
            what = self.text("Points {n} will not move", "Il deviatoio {n} non si muove")
            return Refusal(what, tuple(missing))
        after = yard.throw(state, self.points, options["to"], powered=False)
        after = yard.force_blades(after, self.points, options["to"])
        moved = yard.lie(after, self.points) != yard.lie(state, self.points)
        danger = Text(
            "{points} moved under {n}: it could have derailed.",
            "{points} manovrato sotto {n}: c'era il rischio di uno svio.",
        )
        dangers = tuple(
            danger.fill(points=self.points.title.capitalised(), n=train.number)
            for train in yard.standing_on(state, self.points.track)
            if moved
        )
        return Done(after, (self._lie(after),), dangers)

    def _inspect(self, state: AceiState, _: object) -> Done[RelayRoom]:
        found = Text("Nothing is in the blades' way.", "Nulla fra ago e contrago.")
        if obstructed(state, self.points):
            found = Text(
                "You take a stone from between blade and stock rail.",
                "Togli un sasso incastrato fra ago e contrago.",
            )
            state = state.cured(f"{self.name}.obstruction")
            state = yard.with_machine(state, self.points, PointMachine.cleared)
        return Done(state, (joined([self._lie(state), found], " "),))

    def _clamp(self, state: AceiState, _: object) -> Done[RelayRoom] | Refusal:
        fitted = Text("The closed blade is clamped.", "Morsa applicata all'ago accosto.")
        return self._fit(state.remember(clamped=state.memory.clamped | {self.name}), fitted)

    def _space(self, state: AceiState, _: object) -> Done[RelayRoom] | Refusal:
        fitted = Text(
            "The spacer holds the open blade.", "Distanziatore applicato all'ago discosto."
        )
        return self._fit(state.remember(spaced=state.memory.spaced | {self.name}), fitted)

    def _fit(self, state: AceiState, fitted: Text) -> Done[RelayRoom] | Refusal:
        if yard.lie(state, self.points) == "between":
            what = self.text(
                "Points {n} cannot be secured", "Impossibile assicurare il deviatoio {n}"
            )
            return Refusal(what, (Text("the blades right over", "aghi a fine corsa"),))
        return Done(state, (joined([self._lie(state), fitted], " "),))

    def _unclamp(self, state: AceiState, _: object) -> Done[RelayRoom]:
        relays, name = state.memory, {self.name}
        freed = self.text("Points {n} are free to move.", "Il deviatoio {n} è libero di muoversi.")
        return Done(
            state.remember(clamped=relays.clamped - name, spaced=relays.spaced - name), (freed,)
        )
