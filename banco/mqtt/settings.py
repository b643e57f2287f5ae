"""Where the broker is, how to log in to it, and the bridge's own topics."""

from __future__ import annotations

import os
import re
import ssl
from dataclasses import dataclass, field
from pathlib import Path

from logic.language.errors import InputError, Mistake
from logic.language.text import Text
from panel.script.files import why_not
from wiring.mqtt_map import is_topic
from wiring.mqtt_reader import BAD_TOPIC

PASSWORD_VARIABLE = "BANCO_MQTT_PASSWORD"
PLAIN_PORT, TLS_PORT = 1883, 8883
LONGEST_LOGIN = 4096  # bytes, of a user name or a password
_ADDRESS = re.compile(r"(?:\[([0-9A-Fa-f:.]+)\]|([\w.-]{1,253}))(?::([0-9]{1,5}))?")

# It does not quote the address, in which someone may have put a password.
BAD_ADDRESS = Text(
    "--broker takes HOST or HOST:PORT and nothing else, as in localhost:1883 or [::1]:1883",
    "--broker vuole HOST o HOST:PORTA e nient'altro, come localhost:1883 o [::1]:1883",
)
NO_USER = Text(
    "a password needs a user name; give --user",
    "una password richiede un nome utente; indica --user",
)
BAD_USER = Text(
    "--user takes a name of up to {n} printable bytes",
    "--user vuole un nome di non più di {n} byte stampabili",
).fill(n=LONGEST_LOGIN)
NOT_A_PASSWORD = Text(
    "give the password alone, on one line of up to {n} bytes",
    "indica soltanto la password, su una riga di non più di {n} byte",
).fill(n=LONGEST_LOGIN)
NO_CERTIFICATE = Text(
    "this file holds no certificate; give the authority's, in PEM format",
    "questo file non contiene certificati; indica quello dell'autorità, in formato PEM",
)


@dataclass(frozen=True)
class BrokerSettings:
    host: str
    port: int
    user: str | None = None
    password: bytes | None = field(default=None, repr=False)
    tls: ssl.SSLContext | None = None

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


class Topics:
    def __init__(self, prefix: str) -> None:
        if not is_topic(prefix.rstrip("/")):
            raise InputError(Mistake(BAD_TOPIC.fill(topic=prefix), "--prefix"))
        self.prefix = prefix = prefix.rstrip("/")
        self.status, self.do, self.reply = f"{prefix}/status", f"{prefix}/do", f"{prefix}/reply"
        self.state = f"{prefix}/state/"  # an item's full name follows

    def __contains__(self, topic: str) -> bool:
        return topic in (self.status, self.do, self.reply) or topic.startswith(self.state)


def broker_settings(
    address: str, user: str | None, password_file: Path | None, *, tls: bool, ca_file: Path | None
) -> BrokerSettings:
    secure = tls or ca_file is not None
    found = _ADDRESS.fullmatch(address)
    port = int(found[3]) if found and found[3] else TLS_PORT if secure else PLAIN_PORT
    if not found or not 0 < port < 2**16:
        raise InputError(BAD_ADDRESS)
    if user and (not user.isprintable() or len(user.encode()) > LONGEST_LOGIN):
        raise InputError(BAD_USER)
    if (password := _password(password_file)) and not user:
        raise InputError(NO_USER)
    context = _tls_context(ca_file) if secure else None
    return BrokerSettings(found[1] or found[2], port, user or None, password, context)


def _password(file: Path | None) -> bytes | None:
    """The file is taken before the environment. It is read as bytes, which any password may be."""
    if not file:
        password = os.fsencode(os.environ.get(PASSWORD_VARIABLE, ""))
    else:
        try:
            with file.open("rb") as opened:
                password = opened.read(2 * LONGEST_LOGIN)
        except OSError as error:
            raise InputError(Mistake(why_not(error), str(file))) from None
        password = password.removeprefix("\ufeff".encode()).rstrip(b"\r\n")
    if (
        len(password) > LONGEST_LOGIN
        or re.search(rb"[\0\r\n]", password)
        or (file and not password)
    ):
        raise InputError(Mistake(NOT_A_PASSWORD, str(file or PASSWORD_VARIABLE)))
    return password or None


def _tls_context(ca_file: Path | None) -> ssl.SSLContext:
    """The broker's certificate and its name are always checked."""
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        why = NO_CERTIFICATE if isinstance(error, ssl.SSLError) else why_not(error)
        raise InputError(Mistake(why, str(ca_file))) from None
