"""A mirror's link to a panel in another process, which may go away and come back."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.reply import PanelError, Reply, Status
from panel.service.client import LOST, NO_ANSWER, TOO_LONG, Client
from panel.service.protocol import Answer, Follow, Look, View
from panel.session.snapshot import Snapshot
from wiring.reader import read_rig

RETRY_S = 0.25
STALE_S = 3.0  # of silence, after which what the mirror shows is not to be trusted

RECONNECTING = Text(
    "The panel is away, and this picture is old: reconnecting…",
    "Il banco non risponde e questo quadro non è aggiornato: riconnessione in corso…",
)
OTHER_RIG = Text(
    "The panel now runs another rig, and this picture is old: quit, and attach again.",
    "Ora è in funzione un altro banco e questo quadro non è aggiornato: esci e ricollegati.",
)
NOT_SENT = Reply(
    Status.FAILED,
    Text(
        "The panel is away: the step was not sent.",
        "Il banco non risponde: il passo non è stato inviato.",
    ),
)


class RemoteLink:
    """Listens while it is entered.

    `redial` is called once the panel has gone, and again for as long as it raises InputError.
    If it raises PanelError, the panel has gone for good. With `changed`, the panel sends a
    snapshot as soon as a value changes, and `changed` is called after each, on the link's thread.
    """

    def __init__(
        self,
        client: Client,
        redial: Callable[[], Client],
        changed: Callable[[], None] | None = None,
    ) -> None:
        self.rig, self.seat = read_rig(client.source), client.seat
        self._client, self._redial, self._changed = client, redial, changed
        self._latest, self._look = _first_view(client), Look()
        self._heard = time.monotonic()
        self.signs_of_life = 0  # a panel whose scan has hung gives none
        self._away: Text | None = None
        self._failure: PanelError | None = None
        self._unanswered: dict[int, Future[Reply]] = {}
        self._lock, self._closed = threading.Lock(), threading.Event()
        self._sender = ThreadPoolExecutor(1)  # its own thread, since a write blocks on a hung panel
        self._thread = threading.Thread(target=self._run, name="link", daemon=True)

    def __enter__(self) -> RemoteLink:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed.set()
            self._client.hang_up()
        self._thread.join(STALE_S)  # the thread may be dialling a panel that has hung
        self._sender.shutdown(cancel_futures=True)

    def send(self, step: str) -> Future[Reply]:
        future: Future[Reply] = Future()
        future.set_running_or_notify_cancel()
        with self._lock:
            if self._trouble() or self._closed.is_set():
                future.set_result(NOT_SENT)
            elif order := self._client.order(step):
                self._unanswered[order.number] = future
                self._sender.submit(self._client.say, order)
            else:
                future.set_result(TOO_LONG)
        return future

    def snapshot(self) -> Snapshot:
        if self._failure:
            raise self._failure
        latest, trouble = self._latest, self._trouble()
        return replace(latest, troubles=(trouble, *latest.troubles)) if trouble else latest

    def want_circuits(self, *, wanted: bool) -> None:
        self._look = Look(circuits=wanted)
        self._ask(self._client, self._look)

    def _trouble(self) -> Text | None:
        return self._away or (RECONNECTING if time.monotonic() - self._heard > STALE_S else None)

    def _run(self) -> None:
        try:
            while True:
                with self._client, suppress(OSError):
                    self._listen(self._client)
                with self._lock:
                    self._away, lost, self._unanswered = RECONNECTING, self._unanswered, {}
                for future in lost.values():
                    future.set_result(LOST)
                if not self._reconnect():
                    return
        except PanelError as failure:
            self._failure = failure

    def _listen(self, client: Client) -> None:
        if self._changed:
            self._ask(client, Follow())
        self._ask(client, self._look)
        while True:
            message, self._heard = client.hear(), time.monotonic()
            self.signs_of_life += 1
            if isinstance(message, View):
                self._latest = message.snapshot
                if self._changed:
                    self._changed()
                self._ask(client, self._look)
            elif isinstance(message, Answer):
                with self._lock:
                    future = self._unanswered.pop(message.number)
                future.set_result(message.reply)

    def _ask(self, client: Client, request: Follow | Look) -> None:
        with self._lock:
            if not self._closed.is_set():
                self._sender.submit(client.say, request)

    def _reconnect(self) -> bool:
        while not self._closed.wait(RETRY_S):
            with suppress(InputError):
                client = self._redial()
                rig = read_rig(client.source)
                if rig.installations == self.rig.installations:  # a wire may have been moved
                    self.rig = rig
                    return self._take_up(client)
                client.close()
                self._away = OTHER_RIG
                return False
        return False

    def _take_up(self, client: Client) -> bool:
        latest = _first_view(client)
        with self._lock:
            self._client, self._latest = client, latest
            self._heard, self._away = time.monotonic(), None
            if self._closed.is_set():
                client.hang_up()
        return True


def _first_view(client: Client) -> Snapshot:
    with suppress(OSError):
        client.say(Look())
    if isinstance(view := client.listen(), View):
        return view.snapshot
    client.close()
    raise InputError(NO_ANSWER)
