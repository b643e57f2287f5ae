"""`banco mqtt`: join the running panel to an MQTT broker."""

from __future__ import annotations

from argparse import Namespace
from contextlib import suppress
from functools import partial
from pathlib import Path

from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.errors import InputError
from logic.language.text import Text
from panel.pins.installing import remedy
from panel.service.client import Client
from panel.service.shutdown import stop_on_signals
from panel.session.seats import OBSERVER

SUMMARY = Text(
    "Join the running panel to an MQTT broker", "Collega il banco in funzione a un broker MQTT"
)
NO_PAHO = Text(
    "the bridge needs paho-mqtt 2.1 or later, which is banco's extra `mqtt`; {remedy}",
    "il ponte richiede paho-mqtt 2.1 o successivo, cioè l'extra `mqtt` di banco; {remedy}",
)


def configure(options: Options) -> None:
    about = Text(
        "the broker (the port is 1883 if left out, or 8883 with TLS)",
        "il broker (se omessa, la porta è 1883, oppure 8883 con TLS)",
    )
    options.add("--broker", about, required=True, metavar="HOST:PORT")
    about = Text(
        "what the topics begin with (default: banco)", "l'inizio dei topic (se omesso: banco)"
    )
    options.add("--prefix", about, default="banco")
    about = Text(
        "the seat at which the broker's clients act (default: observer)",
        "il posto da cui agiscono i client del broker (se omesso: observer)",
    )
    options.add("--seat", about, default=OBSERVER)
    options.add("--user", Text("the name to log in with", "il nome con cui accedere"))
    about = Text(
        "the file that holds the password (default: the variable BANCO_MQTT_PASSWORD)",
        "il file che contiene la password (se omesso: la variabile BANCO_MQTT_PASSWORD)",
    )
    options.add("--password-file", about, type=Path, metavar="FILE")
    options.flag("--tls", Text("encrypt the connection", "cifra il collegamento"))
    about = Text(
        "use TLS, and trust this authority instead of the system's",
        "usa TLS, e si fida di questa autorità invece di quelle del sistema",
    )
    options.add("--ca-file", about, type=Path, metavar="FILE")
    options.data()


def run(arguments: Namespace, console: Console) -> int:
    from banco.mqtt.settings import Topics, broker_settings

    try:
        from banco.mqtt.bridge import Bridge
    except ImportError as error:
        if not (error.name or "").startswith("paho"):
            raise
        raise InputError(NO_PAHO.fill(remedy=remedy("'paho-mqtt>=2.1'"))) from None

    def say(text: Text) -> None:
        with suppress(OSError):  # the bridge must run even if its standard output is closed
            console.say(text)

    topics = Topics(arguments.prefix)
    settings = broker_settings(
        arguments.broker,
        arguments.user,
        arguments.password_file,
        tls=arguments.tls,
        ca_file=arguments.ca_file,
    )
    dial = partial(Client.at, arguments.data, arguments.seat)
    dial(sits=False).close()  # a wrong folder or seat must not disturb a bridge that is working
    signals: list[None] = []
    with stop_on_signals(lambda: signals.append(None)):
        Bridge(
            settings, topics, dial, console.language, say, console.error, lambda: bool(signals)
        ).run()
    return 0
