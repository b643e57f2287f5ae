"""One client as the panel sees it, with the limits that keep it from troubling the others."""

from __future__ import annotations

import asyncio
import time
from concurrent.futures import Future
from contextlib import suppress

from logic.language.errors import InputError
from logic.language.text import Text, printable
from panel.script.reply import PanelError, Reply, Status, unusable
from panel.service import protocol
from panel.service.feed import Feed
from panel.service.live_panel import LivePanel
from panel.service.protocol import Answer, Dismissal, Follow, Hello, Look, Order, Welcome, encode
from panel.service.snapshot_cache import Sight, SnapshotCache
from panel.session.seats import seat_named
from panel.session.subscription import NewValues

REQUESTS_A_SECOND = 200
BURST = 20
MOST_STEPS = 64  # under way at once
MOST_UNSENT = 2**20
CATCH_UP_S = 0.05  # between looks at whether a slow client has room for its news
PATIENCE_S = 30.0  # for a greeting, or for a mirror to take in its last snapshot

TOO_LONG = Text("the request is too long", "la richiesta è troppo lunga")
GARBLED = Text("the panel cannot understand this client", "il banco non comprende questo client")
OTHER_VERSION = Text(
    "the panel runs another version of banco; restart it, or use the same one",
    "il banco esegue un'altra versione di banco; riavvialo, oppure usa la stessa",
)
TOO_MANY_STEPS = Text(
    "too many steps are under way; wait for them",
    "troppi passi sono in corso; aspetta che finiscano",
)
UNREAD = Text(
    "the panel failed to read this step: {why}", "il banco non è riuscito a leggere il passo: {why}"
)
SILENT = Text("this client has stopped answering", "questo client ha smesso di rispondere")


class Allowance:
    """A rate limit: `rate` uses a second, with up to `burst` of them saved up."""

    def __init__(self, rate: float, burst: int) -> None:
        self._each, self._saved = 1 / rate, (burst - 1) / rate
        self._next = 0.0

    def take(self, now: float) -> float:
        """Take one use. Returns the seconds to wait before making it."""
        due = max(self._next, now - self._saved)
        self._next = due + self._each
        return max(due - now, 0)

    def grants(self, now: float) -> bool:
        """Take one use if it can be made at once. A use that is refused costs nothing."""
        return self._next <= now and not self.take(now)


class Connection:
    def __init__(
        self,
        live: LivePanel,
        snapshots: SnapshotCache,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
        *,
        is_host: bool,
    ) -> None:
        self.steps = 0
        self._live, self._snapshots, self._is_host = live, snapshots, is_host
        self._reader, self._writer, self._loop = reader, writer, asyncio.get_running_loop()
        self._seat, self._circuits = "", False
        self._feed: Feed | None = None
        self._looking, self._shown, self._news = False, b"", asyncio.Event()
        self._spoken_to = time.monotonic()
        self._awaited_since: float | None = self._spoken_to

    @property
    def gone(self) -> bool:
        return self._writer.is_closing()

    @property
    def is_stranger(self) -> bool:
        """Whether it has yet to say who it is."""
        return not self._seat and not self._is_host

    @property
    def _sight(self) -> Sight:
        return Sight(self._seat, self._circuits)

    @property
    def unsent(self) -> int:
        return self._writer.transport.get_write_buffer_size()

    async def listen(self) -> None:
        """Read requests at a limited rate, so that a flood backs up in the client."""
        allowance = Allowance(REQUESTS_A_SECOND, BURST)
        try:
            while not self.gone:
                self._take(await self._reader.readuntil())
                await asyncio.sleep(allowance.take(time.monotonic()))
        except asyncio.LimitOverrunError:
            self.dismiss(TOO_LONG)
        except (asyncio.IncompleteReadError, OSError):
            pass
        finally:
            self.hang_up()
            self._live.leave(self)
            if self._feed:
                self._feed.close()

    async def keep_informed(self) -> None:
        while not self.gone:
            self._news.clear()
            now, wake = time.monotonic(), time.monotonic() + protocol.PULSE_S
            self.report()
            if self._looking:
                self._show(now)
                wake = self._snapshots.next_check(self._sight, now)
            if self._feed and self._feed.has_news:
                wake = min(wake, now + CATCH_UP_S)
            silence = now - (self._awaited_since or now)
            if silence > PATIENCE_S and not self._is_host:  # the host could not reconnect
                self.dismiss(SILENT)
            elif now >= self._spoken_to + protocol.PULSE_S and not self.unsent:
                self._tell(protocol.PULSE)
            with suppress(TimeoutError):
                async with asyncio.timeout(wake - now):
                    await self._news.wait()

    def report(self) -> None:
        """While the client is behind, its news waits in the feed, whose size is bounded."""
        if self._feed and self._feed.has_news and not self.unsent:
            self._tell(encode(news := self._feed.take()))
            if self._shown and any(isinstance(fact, NewValues) for fact in news.facts):
                self._snapshots.outdate()  # a mirror that follows sees a lamp before the next frame

    def dismiss(self, why: Text) -> None:
        self._tell(encode(Dismissal(why)))
        self.hang_up()

    def hang_up(self) -> None:
        self._writer.transport.abort()  # `close` would wait for a client that never reads
        self._news.set()

    def _tell(self, message: bytes) -> None:
        if self.unsent > MOST_UNSENT:
            self.hang_up()
        elif not self.gone:
            self._writer.write(message)
            self._spoken_to = time.monotonic()

    def _show(self, now: float) -> None:
        with suppress(PanelError):  # the panel has failed, and the server is about to close
            if (
                not self.unsent
                and (view := self._snapshots.latest(self._sight, now)) != self._shown
            ):
                self._looking, self._shown, self._awaited_since = False, view, now
                self._tell(view)

    def _ring(self) -> None:
        with suppress(RuntimeError):  # the server has closed
            self._loop.call_soon_threadsafe(self._news.set)

    def _take(self, line: bytes) -> None:
        try:
            request = protocol.read_request(line)
        except ValueError:
            request = None
        match request, bool(self._seat):
            case Hello(version=version), False if version != protocol.VERSION:
                self.dismiss(OTHER_VERSION)
            case Hello(seat, sits=sits), False:
                self._sit(seat, sits=sits)
            case Order(number), True if self.steps >= MOST_STEPS:
                self._tell(encode(Answer(number, Reply(Status.UNUSABLE, TOO_MANY_STEPS))))
            case Order(number, step), True:
                self._order(number, step)
            case Look(circuits), True:
                self._looking, self._awaited_since, self._circuits = True, None, circuits
                self._news.set()
            case Follow(), True if not self._feed:
                self._feed = Feed(self._live, self._seat, self._ring)
                self._news.set()
            case _:
                self.dismiss(GARBLED)

    def _sit(self, spelling: str, *, sits: bool) -> None:
        rig = self._live.rig
        try:
            self._seat, self._awaited_since = seat_named(rig, spelling), None
        except InputError as error:
            self.dismiss(unusable(error).text)
            return
        if sits:
            self._live.sit(self, self._seat)
        source = rig.source.model_copy(update={"file": printable(rig.source.file)})
        self._tell(encode(Welcome(self._seat, source)))

    def _order(self, number: int, step: str) -> None:
        def pass_on(done: Future[Reply]) -> None:  # on the scan thread, or the write queue's
            with suppress(RuntimeError):  # the server has closed
                self._loop.call_soon_threadsafe(self._answer, number, done.result())

        self.steps += 1
        try:
            self._live.send(step, self._seat, self).add_done_callback(pass_on)
        except Exception as error:  # a bug in reading one client's words must not stop the lamps
            self._answer(number, Reply(Status.FAILED, UNREAD.fill(why=repr(error))))

    def _answer(self, number: int, reply: Reply) -> None:
        self.steps -= 1
        self.report()  # a step's changes come before its answer
        self._tell(encode(Answer(number, reply)))
        if self._looking:  # whoever took the step should not wait a frame to see it
            self._snapshots.outdate()
            self._news.set()
