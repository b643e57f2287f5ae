"""The bridge's one thread, which outlasts both the broker and the panel.

The bridge holds its seat only while it has the broker. A post that nobody can reach therefore
goes back to its automatic player.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field

from banco.mqtt.broker import OFFLINE, Broker, Heard
from banco.mqtt.relay import Relay, answer, echo_of
from banco.mqtt.settings import BrokerSettings, Topics
from logic.language.errors import InputError
from logic.language.text import Language, Text, as_text
from panel.service.client import SILENCE_S, Client
from panel.service.remote_link import NOT_SENT

ROUND_S = 0.25  # the longest that a request to stop goes unnoticed
RETRY_S = 1.0

READY = Text(
    "Ready: {prefix}/ on {broker}, at the seat {seat}",
    "Pronto: {prefix}/ su {broker}, al posto {seat}",
)
BROKER_LOST = Text(
    "the broker at {broker} has gone, or has let in another bridge with this prefix; reconnecting",
    "il broker {broker} è assente, o ha accolto un altro ponte con questo prefisso; riconnessione",
)
PANEL_LOST = Text(
    "the panel has stopped, or no longer answers; waiting for it",
    "il banco si è fermato, o non risponde più; resto in attesa",
)


@dataclass
class Bridge:
    settings: BrokerSettings
    topics: Topics
    dial: Callable[[], Client]
    language: Language
    say: Callable[[Text], None]
    complain: Callable[[Text], None]
    stopping: Callable[[], bool]
    _has_worked: bool = False
    _told: set[Text] = field(default_factory=set)

    def run(self) -> None:
        """Raises InputError if it cannot begin. Once it has begun, it ends only when asked to."""
        while not self.stopping():
            try:
                with closing(Broker(self.settings, self.topics, self._warn)) as broker:
                    self._serve(broker)
                if not self.stopping():
                    self._warn(BROKER_LOST.fill(broker=self.settings))
            except InputError as error:
                self._bear(error)
            resume = time.monotonic() + RETRY_S
            while not self.stopping() and time.monotonic() < resume:
                time.sleep(min(ROUND_S, RETRY_S))

    def _serve(self, broker: Broker) -> None:
        broker.say_status(OFFLINE)  # a broker that was restarted may have kept `online`
        broker.subscribe(self.topics.do, stored=False)
        while broker.is_up and not self.stopping():
            if relay := self._reach_panel(broker):
                try:
                    self._carry(broker, relay)
                except OSError:
                    self._warn(PANEL_LOST)
                finally:
                    relay.end()
            resume = time.monotonic() + RETRY_S
            while broker.is_up and not self.stopping() and time.monotonic() < resume:
                for heard in broker.wait(ROUND_S)[0]:
                    self._turn_away(broker, heard)

    def _reach_panel(self, broker: Broker) -> Relay | None:
        panel = None
        try:
            return Relay(panel := self.dial(), broker, self.topics, self.language)
        except InputError as error:
            if panel:
                panel.close()
            self._bear(error)
        return None

    def _carry(self, broker: Broker, relay: Relay) -> None:
        """Until the broker goes, or we are asked to stop. Raises OSError if the panel goes."""
        relay.begin()
        last_heard = time.monotonic()
        while broker.is_up and not self.stopping():
            # While the broker is behind, the panel keeps the news, in a queue of bounded size.
            behind = broker.is_behind
            messages, has_news = broker.wait(ROUND_S, None if behind else relay.panel.fileno())
            was_online = relay.is_online
            for message in relay.panel.gather() if has_news else ():
                relay.from_panel(message)
            if relay.is_online and not was_online:
                self._announce(relay)
            for heard in messages:
                relay.from_broker(heard)
            if has_news or behind:
                last_heard = time.monotonic()
            elif time.monotonic() - last_heard > SILENCE_S:
                raise TimeoutError

    def _turn_away(self, broker: Broker, heard: Heard) -> None:
        """A step is not kept for a panel that is away: it might do harm when it came back."""
        if heard.topic == self.topics.do and heard.payload:
            answer(broker, self.topics, echo_of(heard), NOT_SENT, self.language)

    def _announce(self, relay: Relay) -> None:
        self._has_worked = True
        self._told.clear()
        self.say(READY.fill(prefix=self.topics.prefix, broker=self.settings, seat=relay.panel.seat))
        for warning in relay.warnings():
            self._warn(warning)

    def _bear(self, error: InputError) -> None:
        if not self._has_worked:
            raise error
        self._warn(as_text(error.say(self.language)))

    def _warn(self, trouble: Text) -> None:
        """Each trouble is told once, however often we try again."""
        if trouble not in self._told:
            self._told.add(trouble)
            self.complain(trouble)
