"""Putting the server together: the room, the passes and uvicorn."""

from __future__ import annotations

import asyncio
import ssl
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AbstractContextManager, asynccontextmanager, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import uvicorn
from uvicorn.protocols.http.h11_impl import H11Protocol

from banco.web import address, limits
from banco.web.parts import parts
from banco.web.passes import Passes
from banco.web.room import Room
from banco.web.site import Site
from banco.web.stage import PanelStage, join_stage, open_stage
from logic.language.errors import InputError
from logic.language.text import Language, Text
from panel.runtime.step_record import INSTRUCTOR
from panel.service.assembly import PanelSettings
from panel.service.client import Client
from wiring.model import Rig

CLOSING_S = 3
BAD_CERTIFICATE = Text(
    "{cert} and {key} are not a certificate and its unencrypted key, in PEM ({why})",
    "{cert} e {key} non sono un certificato e la sua chiave non cifrata, in PEM ({why})",
)
BOTH_OR_NEITHER = Text("--cert and --key go together", "--cert e --key vanno indicati insieme")


@dataclass(frozen=True)
class WebSettings:
    listen: str
    url: str | None = None
    cert: Path | None = None
    key: Path | None = None
    language: Language = "en"  # of a page whose user has chosen none

    @property
    def on_loopback(self) -> bool:
        host = address.host_and_port(self.listen)[0]
        return host in address.LOOPBACK or host.startswith("127.")

    def passes(self, data: Path, port: int = 0) -> Passes:
        """`port` is the one that the system chose, if `listen` left that to it."""
        host, given = address.host_and_port(self.listen)
        scheme = "https" if self.cert else "http"
        # The origins are found each time: at power-on the network may come up after the server.
        return Passes(data, partial(address.origins, host, given or port, scheme, self.url))

    def check(self) -> None:
        port = address.host_and_port(self.listen)[1]
        if self.url:
            address.origin_of(self.url, "http", port)
        if bool(self.cert) != bool(self.key):
            raise InputError(BOTH_OR_NEITHER)
        if self.cert:
            try:
                ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(self.cert, self.key, "")
            except OSError as error:
                raise InputError(BAD_CERTIFICATE.fill(**vars(self), why=error.strerror)) from None


@dataclass(frozen=True)
class Serving:
    room: Room
    passes: Passes

    async def tend(self) -> tuple[Text, ...]:
        """Call this often. It returns the troubles of the moment, and raises if all must stop."""
        self.passes.reread()
        return (*await self.room.tend(), *filter(None, [self.passes.trouble]))


class _Http(H11Protocol):
    """uvicorn would keep any number of connections that say nothing, for ever."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._deadline = self.loop.call_later(limits.DROP_AFTER_S, self._drop_if_mute)
        if len(self.connections) > limits.MOST_CONNECTIONS:
            transport.abort()

    def connection_lost(self, exc: Exception | None) -> None:
        self._deadline.cancel()
        super().connection_lost(exc)

    def _drop_if_mute(self) -> None:
        if self in self.connections and not self.cycle:  # a WebSocket has left `connections`
            self.transport.abort()


class _Uvicorn(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield  # the command takes the signals, since it has the lamps to turn off


def panel_is_running(data: Path) -> bool:
    try:
        Client.at(data).close()
    except InputError:
        return False
    return True


def free_desk(
    rig: Rig, settings: PanelSettings
) -> Callable[[], AbstractContextManager[PanelStage]]:
    """Joins the folder's panel if it has one, and otherwise starts one."""

    def open_desk() -> AbstractContextManager[PanelStage]:
        nonlocal settings
        if panel_is_running(settings.data):
            return join_stage(settings.data)
        first, settings = settings, replace(settings, new_shift=False)  # a return resumes it
        return open_stage(rig, first)

    return open_desk


@asynccontextmanager
async def serving(rig: Rig, settings: PanelSettings, web: WebSettings) -> AsyncIterator[Serving]:
    """Serves while it is entered."""
    web.check()
    with address.listening_socket(web.listen) as listener:
        passes = web.passes(settings.data, listener.getsockname()[1])
        async with Room(free_desk(rig, settings), settings) as room:
            passes.issue(INSTRUCTOR)
            for part in parts().values():
                if part.resume:
                    await part.resume(room)
            server = _Uvicorn(_config(Site(room, passes, web.language), web))
            running = asyncio.create_task(server.serve([listener]))
            try:
                yield Serving(room, passes)
            finally:
                server.should_exit = True
                await running


def _config(site: Site, web: WebSettings) -> uvicorn.Config:
    return uvicorn.Config(
        site.app(),
        http=_Http,
        ws="websockets-sansio",
        lifespan="off",
        ws_max_size=limits.LONGEST_MESSAGE,
        ws_ping_interval=None,  # the page's socket has its own pulse
        timeout_graceful_shutdown=CLOSING_S,
        ssl_certfile=web.cert,
        ssl_keyfile=web.key,
        proxy_headers=False,
        server_header=False,
        access_log=False,  # a link's path holds its secret
        log_config=None,
        log_level="error",
    )
