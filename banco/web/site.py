"""The addresses that the server answers, and the check of the seat at each."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette import routing
from starlette.applications import Starlette
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import HTTPConnection, Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp
from starlette.websockets import WebSocket

from banco.web import limits
from banco.web.guard import Guard
from banco.web.page_socket import FORBIDDEN, Closing, PageSocket
from banco.web.parts import EVERYONE, Route, parts, routes
from banco.web.passes import Pass, Passes
from banco.web.room import Room
from banco.web.visitor import Caller, Visitor
from logic.language.errors import InputError
from logic.language.text import Language, Text
from panel.script.reply import unusable

HERE = Path(__file__).parent
COOKIE = "banco"
COOKIE_DAYS = 365
NO_PASS = Text(
    "To take a seat, open the link or scan the QR code that your instructor gives you. A link that"
    " has been revoked no longer works.",
    "Per prendere posto, apri il link o inquadra il codice QR che ti dà l'istruttore. Un link"
    " revocato non funziona più.",
)
NOT_FOUND = Text("There is no such page.", "Questa pagina non esiste.")

_templates = Environment(
    loader=FileSystemLoader(HERE / "templates"), autoescape=True, undefined=StrictUndefined
)


class Site:
    def __init__(self, room: Room, passes: Passes, language: Language) -> None:
        self._room, self._passes, self._language = room, passes, language
        self._sockets: set[PageSocket] = set()
        passes.on_revoke = self._turn_out

    def app(self) -> ASGIApp:
        seated = [Route("", EVERYONE, self._page), *routes()]
        table = [
            routing.Route("/", self._stranger),
            routing.Route("/join/{secret}", self._join),
            routing.WebSocketRoute("/at/{door}/socket", self._socket),
            *(routing.Route(f"/at/{{door}}/{r.path}", partial(self._get, r)) for r in seated),
            routing.Mount("/static", StaticFiles(directory=HERE / "static")),
        ]
        app = Starlette(routes=table, exception_handlers={404: self._not_found})
        return Guard(GZipMiddleware(app, compresslevel=6), self._passes.origins)

    def _pass_of(self, connection: HTTPConnection) -> Pass | None:
        held = self._passes.with_secret(connection.cookies.get(COOKIE, ""))
        return held if held and held.door == connection.path_params["door"] else None

    def _language_of(self, connection: HTTPConnection) -> Language:
        """The page keeps its user's choice in a cookie of its own."""
        chosen = connection.query_params.get("lang") or connection.cookies.get("language")
        return "it" if chosen == "it" else "en" if chosen == "en" else self._language

    async def _join(self, request: Request) -> Response:
        """Trade the link's secret for a cookie, so that it does not stay in the address bar."""
        if not (held := self._passes.with_secret(request.path_params["secret"])):
            return await self._stranger(request)
        home = f"/at/{held.door}/"
        response = RedirectResponse(home, 303)
        response.set_cookie(
            COOKIE,
            held.secret,
            max_age=COOKIE_DAYS * 24 * 3600,
            path=home,
            secure=f"http://{request.headers['host'].lower()}" not in self._passes.origins(),
            httponly=True,
            samesite="lax",  # "strict" would lose the cookie of a link followed from a message
        )
        return response

    async def _get(self, route: Route, request: Request) -> Response:
        if not (held := self._pass_of(request)):
            return await self._stranger(request)
        caller = Caller(self._room, self._passes, held.seat, self._language_of(request))
        if caller.role not in route.roles:
            return _notice(FORBIDDEN, 403)
        try:
            return await route.handler(caller, request)
        except InputError as error:
            return _notice(unusable(error).text.capitalised(), 400)

    async def _page(self, caller: Caller, _: Request) -> Response:
        words = {key: text.say(caller.language) for key, text in parts()["shell"].words.items()}
        page = _templates.get_template("desk.html")
        return HTMLResponse(page.render(language=caller.language, parts=parts(), words=words))

    async def _stranger(self, _: Request) -> Response:
        return _notice(NO_PASS, 403)

    async def _not_found(self, *_: object) -> Response:
        return _notice(NOT_FOUND, 404)

    async def _socket(self, socket: WebSocket) -> None:
        await socket.accept()  # a page cannot learn why a handshake was refused
        if not (held := self._pass_of(socket)):
            return await socket.close(Closing.REVOKED)
        beside = sum(other.visitor.granted == held.seat for other in self._sockets)
        if beside >= limits.MOST_PAGES_AT_A_SEAT or len(self._sockets) >= limits.MOST_PAGES:
            return await socket.close(Closing.FULL)
        visitor = Visitor(self._room, self._passes, held.seat, self._language_of(socket))
        self._sockets.add(page := PageSocket(socket, visitor))
        try:
            return await page.run()
        finally:
            self._sockets.remove(page)

    def _turn_out(self, seat: str) -> None:
        for page in self._sockets:
            if page.visitor.granted == seat:
                page.close(Closing.REVOKED)


def _notice(text: Text, status: int) -> Response:
    return HTMLResponse(_templates.get_template("notice.html").render(text=text), status)
