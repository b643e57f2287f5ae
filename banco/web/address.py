"""Where the server listens, and the names by which it may be called."""

from __future__ import annotations

import ipaddress
import os
import re
import socket
import struct
import sys
from contextlib import suppress
from urllib.parse import urlsplit

from logic.language.errors import InputError
from logic.language.text import Text

LOOPBACK = ("127.0.0.1", "localhost", "::1")
_SIOCGIFADDR = 0x8915  # see netdevice(7)
_NAME = re.compile(r"[a-z0-9_.-]+|[0-9a-f:.]+")

BAD_LISTEN = Text(
    '--listen takes HOST:PORT, such as 0.0.0.0:8080, and not "{given}"',
    '--listen vuole HOST:PORTA, come 0.0.0.0:8080, e non "{given}"',
)
BAD_URL = Text(
    '--url takes a name with no path, such as http://banco.local:8080, and not "{given}"',
    '--url vuole un nome senza percorso, come http://banco.local:8080, e non "{given}"',
)
CANNOT_LISTEN = Text(
    "cannot listen on {given} ({why}); give another address or port with --listen",
    "impossibile ascoltare su {given} ({why}); indica un altro indirizzo o porta con --listen",
)


def host_and_port(listen: str) -> tuple[str, int]:
    host, _, port = listen.lower().rpartition(":")
    host = host.removeprefix("[").removesuffix("]")
    if not _NAME.fullmatch(host) or not re.fullmatch(r"[0-9]{1,5}", port) or int(port) > 65535:
        raise InputError(BAD_LISTEN.fill(given=listen))
    return host, int(port)


def listening_socket(listen: str) -> socket.socket:
    host, port = host_and_port(listen)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, dualstack_ipv6=host == "::")
    except (OSError, ValueError, TypeError) as error:
        number = getattr(error, "errno", None) or 0
        why = os.strerror(number) if number > 0 else error
        raise InputError(CANNOT_LISTEN.fill(given=listen, why=why)) from None


def origin_of(url: str, scheme: str, port: int) -> str:
    """The origin that --url gives. A bare name takes the server's own scheme and port."""
    with suppress(ValueError):
        given = urlsplit(url if "://" in url else f"//{url}")
        bare = given.path in ("", "/") and not (given.query or given.fragment or given.username)
        if bare and given.scheme in ("", "http", "https") and _NAME.fullmatch(given.hostname or ""):
            port_given = given.port or (None if given.scheme else port)
            return _origin(given.scheme or scheme, given.hostname or "", port_given)
    raise InputError(BAD_URL.fill(given=url))


def origins(host: str, port: int, scheme: str, url: str | None) -> list[str]:
    """Every origin at which the server may be reached. Links use the first."""
    if host in ("0.0.0.0", "::"):
        name = socket.gethostname().lower()
        short = name.partition(".")[0]
        hosts = [*own_addresses(), f"{short}.local", name, short, *LOOPBACK]
    else:
        hosts = [host, *(LOOPBACK if host in LOOPBACK else ())]
    named = [origin_of(url, scheme, port)] if url else []
    return list(dict.fromkeys([*named, *(_origin(scheme, one, port) for one in hosts)]))


def own_addresses() -> list[str]:
    """This machine's IPv4 addresses on its networks, found without sending anything."""
    found = []
    if sys.platform == "linux":
        import fcntl

        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            for _, interface in socket.if_nameindex():
                with suppress(OSError):  # the interface has no address
                    asked = struct.pack("256s", interface.encode())
                    found.append(socket.inet_ntoa(fcntl.ioctl(probe, _SIOCGIFADDR, asked)[20:24]))
    else:
        with suppress(OSError):
            found = socket.gethostbyname_ex(socket.gethostname())[2]
    return [one for one in found if not ipaddress.ip_address(one).is_loopback]


def _origin(scheme: str, host: str, port: int | None) -> str:
    """As a browser spells it, which is without the scheme's usual port."""
    usual = port in (None, {"http": 80, "https": 443}[scheme])
    return f"{scheme}://{f'[{host}]' if ':' in host else host}{'' if usual else f':{port}'}"
