"""One connection to a broker, driven by its owner's `select`. Only this module imports paho.

It speaks MQTT 5, because an older broker does not say that a message was published as retained,
sends a client's own messages back to it, and passes on messages of any size.
"""

from __future__ import annotations

import select
import socket
import ssl
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, cast

from paho.mqtt.client import Client, MQTTMessage, MQTTv5
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions

from banco.mqtt.settings import BrokerSettings, Topics
from logic.language.errors import InputError
from logic.language.text import Text

ONLINE, OFFLINE = "online", "offline"
KEEPALIVE_S = 10  # a broker gives the last will of a bridge that is silent for 1.5 times this
PATIENCE_S = 10.0  # for the broker to answer a greeting
GOODBYE_S = 2.0
LARGEST_PACKET = 32 * 2**10

UNREACHABLE = Text(
    "the broker at {broker} cannot be reached ({why}); check its address, and that it is running",
    "il broker {broker} non è raggiungibile ({why}); controlla l'indirizzo, e che sia in funzione",
)
UNTRUSTED = Text(
    "the certificate of {broker} is not trusted ({why}); check the host's name, and give --ca-file",
    "il certificato di {broker} non è attendibile ({why}); controlla il nome, e indica --ca-file",
)
NO_GREETING = Text(
    "{broker} does not answer as an MQTT 5 broker; check the port, and whether it takes --tls",
    "{broker} non risponde come un broker MQTT 5; controlla la porta, e se richiede --tls",
)
NOT_ADMITTED = Text(
    "the broker at {broker} refuses the login; check --user, the password, and the user's rights",
    "il broker {broker} rifiuta l'accesso; controlla --user, la password e i diritti dell'utente",
)
TOO_OLD = Text(
    "the broker at {broker} does not speak MQTT 5; use one that does, such as mosquitto 2",
    "il broker {broker} non usa MQTT 5; scegline uno che lo faccia, come mosquitto 2",
)
REFUSED = Text(
    "the broker at {broker} refuses the connection: {why}",
    "il broker {broker} rifiuta il collegamento: {why}",
)
FORBIDDEN = Text(
    "the broker does not let this user use {topic} ({why}); check its access list",
    "il broker non consente a questo utente di usare {topic} ({why}); controllane i permessi",
)
_REFUSALS = {
    "Bad user name or password": NOT_ADMITTED,
    "Not authorized": NOT_ADMITTED,
    "Unsupported protocol version": TOO_OLD,
}


class Heard(NamedTuple):
    topic: str
    payload: bytes
    retained: bool


class Broker:
    """Connects as it is made, or raises InputError. It is never used again once it is down."""

    def __init__(
        self, settings: BrokerSettings, topics: Topics, warn: Callable[[Text], None]
    ) -> None:
        self._status, self._warn = topics.status, warn
        self._heard: list[Heard] = []
        self._unconfirmed: dict[int | None, str] = {}  # topics, by the number of their packet
        self._greeting: ReasonCode | None = None
        # With one name for each prefix, a broker ends a half-dead connection when the bridge comes
        # back, and so cannot give that connection's last will after the new one has said `online`.
        self._paho = paho = Client(
            CallbackAPIVersion.VERSION2, f"banco:{topics.prefix}", protocol=MQTTv5
        )
        paho.on_connect, paho.on_message = self._on_connect, self._on_message
        paho.on_socket_open = _send_at_once
        paho.on_subscribe = lambda _, __, packet, reasons, ___: self._confirm(packet, reasons[0])
        paho.on_publish = lambda _, __, packet, reason, ___: self._confirm(packet, reason)
        paho.will_set(topics.status, OFFLINE, qos=1, retain=True)
        paho.username_pw_set(settings.user, cast(str, settings.password))  # bytes will do too
        if settings.tls:
            paho.tls_set_context(settings.tls)
        if trouble := self._connect(settings):
            self._drop()
            raise InputError(trouble)

    @property
    def is_up(self) -> bool:
        return self._paho.socket() is not None

    @property
    def is_behind(self) -> bool:
        """Whether the broker has yet to take what was published, so that no more should be."""
        return self._paho.want_write()

    def publish(self, topic: str, payload: str, *, retain: bool = True) -> None:
        self._paho.publish(topic, payload, retain=retain)

    def say_status(self, status: str) -> None:
        """This one is acknowledged, which shows whether the broker lets us publish at all."""
        sent = self._paho.publish(self._status, status, qos=1, retain=True)
        self._unconfirmed[sent.mid] = self._status

    def subscribe(self, topic: str, *, stored: bool) -> None:
        """With `stored`, the messages that the broker has retained are heard too."""
        handling = SubscribeOptions.RETAIN_DO_NOT_SEND
        if stored:
            handling = SubscribeOptions.RETAIN_SEND_ON_SUBSCRIBE
        options = SubscribeOptions(noLocal=True, retainAsPublished=True, retainHandling=handling)
        self._unconfirmed[self._paho.subscribe(topic, options=options)[1]] = topic

    def unsubscribe(self, topic: str) -> None:
        self._paho.unsubscribe(topic)

    def wait(self, seconds: float, other: int | None = None) -> tuple[list[Heard], bool]:
        """Serve the connection once. Returns what was heard, and whether `other` can be read."""
        if (line := self._paho.socket()) is None:
            return [], False
        ours = line.fileno()
        decrypted = isinstance(line, ssl.SSLSocket) and line.pending()  # `select` cannot see these
        reading = [ours] if other is None else [ours, other]
        writing = [ours] if self.is_behind else []
        readable, writable, _ = select.select(reading, writing, [], 0 if decrypted else seconds)
        if decrypted or ours in readable:
            self._paho.loop_read()
        if writable:
            self._paho.loop_write()
        self._paho.loop_misc()
        heard, self._heard = self._heard, []
        return heard, other in readable

    def close(self) -> None:
        """Leave in good order, once the broker has acknowledged the last status."""
        deadline = time.monotonic() + GOODBYE_S
        while self.is_up and self._unconfirmed and time.monotonic() < deadline:
            self.wait(0.1)
        if not self._unconfirmed:  # otherwise the last will must speak for us
            self._paho.disconnect()
        self._drop()

    def _connect(self, settings: BrokerSettings) -> Text | None:
        limits = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
        limits.MaximumPacketSize = LARGEST_PACKET
        try:
            self._paho.connect(settings.host, settings.port, KEEPALIVE_S, properties=limits)
        except ssl.SSLCertVerificationError as error:
            return UNTRUSTED.fill(broker=settings, why=error.verify_message)
        except (ssl.SSLError, ConnectionResetError):
            return NO_GREETING.fill(broker=settings)
        except (OSError, UnicodeError) as error:  # the second is for a malformed host name
            return UNREACHABLE.fill(broker=settings, why=getattr(error, "strerror", None) or error)
        deadline = time.monotonic() + PATIENCE_S
        while self.is_up and self._greeting is None and time.monotonic() < deadline:
            self.wait(0.1)
        if self._greeting is None:
            return NO_GREETING.fill(broker=settings)
        if self._greeting.is_failure:
            why = str(self._greeting)
            return _REFUSALS.get(why, REFUSED).fill(broker=settings, why=why)
        return None

    def _drop(self) -> None:
        if line := self._paho.socket():
            line.close()

    def _on_connect(self, _: Client, __: Any, ___: Any, reason: ReasonCode, ____: Any) -> None:
        self._greeting = reason

    def _on_message(self, _: Client, __: Any, message: MQTTMessage) -> None:
        self._heard.append(Heard(message.topic, bytes(message.payload), message.retain))

    def _confirm(self, packet: int, reason: ReasonCode) -> None:
        if (topic := self._unconfirmed.pop(packet, None)) and reason.is_failure:
            self._warn(FORBIDDEN.fill(topic=topic, why=reason))


def _send_at_once(_: Client, __: Any, line: Any) -> None:
    """Nagle's algorithm would hold a lamp's message until the one before it was acknowledged."""
    with suppress(OSError):
        line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
