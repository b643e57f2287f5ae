"""What passes between a panel and a broker while both are there."""

from __future__ import annotations

import json
import select
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from banco.mqtt.broker import GOODBYE_S, OFFLINE, ONLINE, Broker, Heard
from banco.mqtt.settings import Topics
from logic.core.events import Move
from logic.language.errors import InputError, Mistake
from logic.language.text import Language, Text, joined, printable
from panel.script.decoding import as_meant
from panel.script.reply import Reply, Status
from panel.service.client import LOST, TOO_LONG, Client
from panel.service.connection import MOST_STEPS, TOO_MANY_STEPS
from panel.service.protocol import Answer, Follow, Message, News
from panel.service.reports import reply_report
from panel.session.permissions import forbidden_at_seat
from panel.session.subscription import NewValues
from wiring.mqtt_map import INCONSISTENT, UNKNOWN
from wiring.reader import read_rig

MOST_UNDER_WAY = MOST_STEPS - 16
MOST_WAITS = 16  # of the steps under way, so that long waits never crowd out the others
LONGEST_ECHO = 200  # characters of an unusable payload that its reply repeats

RETAINED = Text(
    "a retained message is never a step; publish it without the retain flag",
    "un messaggio retained non è mai un passo; pubblicalo senza il flag retain",
)
NOT_TEXT = Text("a step is a text in UTF-8", "un passo è un testo in UTF-8")
ONE_STEP = Text("send one step in each message", "invia un solo passo per messaggio")
STRANGE = Text(
    "{topic} takes only these payloads: {payloads}",
    "{topic} accetta solo questi payload: {payloads}",
)
OWN_TOPIC = Text(
    "{topic} is one of the bridge's own topics; choose another, or another --prefix",
    "{topic} è uno dei topic del ponte stesso; scegline un altro, o cambia --prefix",
)
OUT_OF_REACH = Text(
    "the seat {seat} cannot move {names}, so their messages will be refused; see --seat",
    "il posto {seat} non può muovere {names}, e i loro messaggi saranno rifiutati; vedi --seat",
)


class _UnderWay(NamedTuple):
    step: str
    control: str = ""  # that a mapped topic has asked to move

    @property
    def waits(self) -> bool:
        return self.step.lower().startswith(("wait", "until"))


class Relay:
    """Its methods raise OSError once the panel has gone."""

    def __init__(self, panel: Client, broker: Broker, topics: Topics, language: Language) -> None:
        self.panel, self._broker, self._topics, self._language = panel, broker, topics, language
        self._rig = rig = read_rig(panel.source)
        self._outward, self._inward = rig.mqtt.publish, rig.mqtt.subscribe
        for mapped in (*self._outward.values(), *self._inward.values()):
            if mapped.topic in topics:
                taken = OWN_TOPIC.fill(topic=mapped.topic)
                raise InputError(Mistake(taken, rig.source.file, mapped.line))
        self._controls = {mapped.topic: name for name, mapped in self._inward.items()}
        self._values: dict[str, str] = {}
        self._at_broker: dict[str, str] = {}  # the last payload on each topic that we publish
        self._under_way: dict[int, _UnderWay] = {}
        self._held: set[str] = set()  # sprung keys that a mapped topic has turned

    @property
    def is_online(self) -> bool:
        return bool(self._values)

    def warnings(self) -> Iterator[Text]:
        engine, seat = self._rig.engine, self.panel.seat
        books = engine.at_rest().books
        if names := [
            n for n in self._inward if forbidden_at_seat(engine, books, seat, Move(n, ""))
        ]:
            yield OUT_OF_REACH.fill(seat=seat, names=joined(map(engine.items.short, names)))

    def begin(self) -> None:
        self.panel.say(Follow())

    def from_panel(self, message: Message) -> None:
        match message:
            case News(_, facts, standing):
                was_online = self.is_online
                for fact in (*facts, standing):
                    if isinstance(fact, NewValues):
                        self._show(fact.values)
                if not was_online:
                    self._go_online()
            case Answer(number, reply) if number in self._under_way:
                step, control = self._under_way.pop(number)
                self._answer(step, reply)
                self._show_mapped(control)

    def from_broker(self, heard: Heard) -> None:
        if heard.topic in self._controls:
            self._move(self._controls[heard.topic], heard)
        elif heard.topic.startswith(self._topics.state):
            if heard.retained:
                self._mend(heard)
        elif heard.topic == self._topics.do and (step := step_in(heard)):
            if isinstance(step, Text):
                self._answer(echo_of(heard), Reply(Status.UNUSABLE, step))
            else:
                self._send(_UnderWay(step))

    def end(self) -> None:
        """Leave nothing held at the panel, and nothing stale at the broker."""
        with self.panel, suppress(OSError):
            for name in list(self._held):
                self._order(name, self._rig.engine.items[name].rest)
            self._await_answers()
        for unanswered in self._under_way.values():
            self._answer(unanswered.step, LOST)
        for mapped in self._outward.values():
            self._broker.publish(mapped.topic, mapped.offline)
        for topic in (self._every_state, *self._controls):
            self._broker.unsubscribe(topic)
        for name in self._values:
            self._broker.publish(self._topics.state + name, "")
        self._broker.say_status(OFFLINE)

    @property
    def _every_state(self) -> str:
        return self._topics.state + "+"

    def _await_answers(self) -> None:
        deadline = time.monotonic() + GOODBYE_S
        while not all(step.waits for step in self._under_way.values()):
            if not select.select([self.panel], [], [], max(deadline - time.monotonic(), 0))[0]:
                return
            for message in self.panel.gather():
                self.from_panel(message)

    def _go_online(self) -> None:
        self._broker.subscribe(self._every_state, stored=True)  # to find what is stale
        for topic in self._controls:
            # JMRI retains all that it sends, so its messages count, but only as they are sent.
            self._broker.subscribe(topic, stored=False)
        self._broker.say_status(ONLINE)

    def _show(self, values: Mapping[str, str]) -> None:
        self._values |= values
        for name, value in values.items():
            self._publish(self._topics.state + name, value)
            self._show_mapped(name)

    def _show_mapped(self, name: str) -> None:
        """A topic that carries orders too waits until they are done, and then tells the truth."""
        if mapped := self._outward.get(name):
            shared = mapped.topic in self._controls
            if not (shared and self._is_moving(name)):
                self._publish(mapped.topic, mapped.payloads[self._values[name]])

    def _publish(self, topic: str, payload: str) -> None:
        """What the broker holds already is not sent again, so an echo can never start a loop."""
        if self._at_broker.get(topic) != payload:
            self._at_broker[topic] = payload
            self._broker.publish(topic, payload)

    def _mend(self, heard: Heard) -> None:
        """Erase a value that another rig has left under this prefix."""
        if heard.payload and heard.topic.removeprefix(self._topics.state) not in self._values:
            self._broker.publish(heard.topic, "")

    def _is_moving(self, control: str) -> bool:
        return any(step.control == control for step in self._under_way.values())

    def _move(self, name: str, heard: Heard) -> None:
        if not self.is_online:  # the message was on its way to the relay before this one
            return
        mapped, payload = self._inward[name], echo_of(heard)
        position = mapped.value_for(payload)
        if heard.topic in self._at_broker:
            self._at_broker[heard.topic] = mapped.payloads[position] if position else payload
        if position and (position != self._values[name] or self._is_moving(name)):
            self._order(name, position)
        elif not position and payload.upper() not in ("", UNKNOWN, INCONSISTENT):
            known = joined(mapped.payloads.values(), " | ")
            strange = STRANGE.fill(topic=heard.topic, payloads=known)
            self._answer(payload, Reply(Status.UNUSABLE, strange))
        self._show_mapped(name)

    def _order(self, name: str, position: str) -> None:
        control, step = self._rig.engine.controls[name], _UnderWay(f"set {name} {position}", name)
        lets_go = name in self._held and position == control.rest
        if lets_go:
            self._held.remove(name)
        if self._send(step, reserved=lets_go) and control.sprung and position != control.rest:
            self._held.add(name)

    def _send(self, step: _UnderWay, *, reserved: bool = False) -> bool:
        """Places are reserved for letting mapped keys go, so that no flood leaves one turned."""
        places = MOST_STEPS if reserved else MOST_UNDER_WAY
        waits = sum(other.waits for other in self._under_way.values())
        if len(self._under_way) >= places or (step.waits and waits >= MOST_WAITS):
            self._answer(step.step, Reply(Status.UNUSABLE, TOO_MANY_STEPS))
        elif order := self.panel.order(step.step):
            self._under_way[order.number] = step
            self.panel.say(order)
            return True
        else:
            self._answer(step.step[:LONGEST_ECHO], TOO_LONG)
        return False

    def _answer(self, step: str, reply: Reply) -> None:
        answer(self._broker, self._topics, step, reply, self._language)


def answer(broker: Broker, topics: Topics, step: str, reply: Reply, language: Language) -> None:
    broker.publish(topics.reply, json.dumps(reply_report(step, reply, language)), retain=False)


def step_in(heard: Heard) -> str | Text:
    """The step that a message holds, or why it is none. It is empty if there is nothing to do."""
    try:
        step = as_meant(heard.payload.decode()).strip()
    except UnicodeDecodeError:
        return NOT_TEXT
    if step and heard.retained:
        return RETAINED
    return ONE_STEP if "\n" in step or "\r" in step else step


def echo_of(heard: Heard) -> str:
    return printable(heard.payload.decode(errors="replace").strip()[:LONGEST_ECHO])
