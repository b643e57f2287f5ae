"""What every request passes first: the checks of its Host, Origin and rate."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import lru_cache

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from banco.web import limits
from panel.service.connection import Allowance

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}
# A request that fails the checks has no seat, and so no language.
REFUSED = (
    "banco does not answer to this name, or to a page of another site. To use this name, start"
    " it with --url.\n"
    "banco non risponde a questo nome, né a una pagina di un altro sito. Per usare questo nome,"
    " avvialo con --url.\n"
)
TOO_FAST = "Too many requests; wait a moment.\nTroppe richieste; attendi un momento.\n"


class Guard:
    def __init__(self, app: ASGIApp, origins: Callable[[], list[str]]) -> None:
        self._app, self._origins = app, origins
        self._allowance_of = lru_cache(limits.MOST_CONNECTIONS)(
            lambda _: Allowance(limits.FETCHES_A_SECOND, limits.FETCHES_AT_A_BURST)
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                # A static file is kept but checked each time, so that an upgrade takes at once.
                static = scope["path"].startswith("/static/")
                headers.setdefault("Cache-Control", "no-cache" if static else "no-store")
                for name, value in HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        too_fast = not self._allowance_of(scope["client"] and scope["client"][0]).grants(
            time.monotonic()
        )
        if not too_fast and self._admits(scope):
            await self._app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            refusal = PlainTextResponse(*((TOO_FAST, 429) if too_fast else (REFUSED, 403)))
            await refusal(scope, receive, send_with_headers)

    def _admits(self, scope: Scope) -> bool:
        headers = Headers(scope=scope)
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        ours = [known for known in self._origins() if known.partition("://")[2] == host]
        if origin is None and scope["type"] == "http":  # a navigation, which changes nothing
            return bool(ours)
        return origin in ours
