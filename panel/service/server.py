"""The panel's end of the socket: one thread that serves every seat and waits for none."""

from __future__ import annotations

import asyncio
import socket
import threading
import time
from contextlib import suppress

from logic.language.text import Text
from panel.runtime.panel import HUNG_S
from panel.service.connection import BURST, Allowance, Connection
from panel.service.live_panel import LivePanel
from panel.service.protocol import LONGEST_REQUEST
from panel.service.snapshot_cache import SnapshotCache

MOST_CLIENTS = 32
ARRIVALS_A_SECOND = 50
FULL = Text(
    "the panel already has {n} clients; close one",
    "il banco ha già {n} client collegati; chiudine uno",
).fill(n=MOST_CLIENTS)


class Server:
    """Serves while it is entered. `host` is the mirror that started this process, if one did."""

    def __init__(
        self, live: LivePanel, listener: socket.socket | None, host: socket.socket | None = None
    ) -> None:
        self._live, self._listener, self._host = live, listener, host
        self._snapshots = SnapshotCache(live)
        self._connections: list[Connection] = []
        self._loop, self._stopping = asyncio.new_event_loop(), asyncio.Event()
        self._thread = threading.Thread(target=self._run, name="seats", daemon=True)

    def __enter__(self) -> Server:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(RuntimeError):  # the loop has failed, and is closed already
            self._loop.call_soon_threadsafe(self._stopping.set)
        self._thread.join(HUNG_S)  # it may be waiting for a scan that has hung

    def _run(self) -> None:
        try:
            with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
                runner.run(self._serve())
        except* Exception as errors:  # a panel that can no longer hear its seats must stop
            self._live.stop(errors.exceptions[0])

    async def _serve(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            if self._host:
                await self._admit(self._host, tasks)
            door = tasks.create_task(self._accept(tasks))
            await self._stopping.wait()
            door.cancel()
            for connection in self._connections:
                connection.report()
                connection.hang_up()

    async def _accept(self, tasks: asyncio.TaskGroup) -> None:
        arrivals = Allowance(ARRIVALS_A_SECOND, BURST)
        while self._listener:
            await asyncio.sleep(arrivals.take(time.monotonic()))
            with suppress(OSError):  # the client has left, or we are out of descriptors for now
                await self._admit((await self._loop.sock_accept(self._listener))[0], tasks)

    async def _admit(self, line: socket.socket, tasks: asyncio.TaskGroup) -> None:
        streams = await asyncio.open_unix_connection(sock=line, limit=LONGEST_REQUEST)
        connection = Connection(self._live, self._snapshots, *streams, is_host=line is self._host)
        # A client that has gone counts until its steps are done, so that steps cannot pile up.
        self._connections = [other for other in self._connections if other.steps or not other.gone]
        if len(self._connections) >= MOST_CLIENTS:
            # A real client greets at once, so the one that has been silent longest gives way.
            loser = next((other for other in self._connections if other.is_stranger), connection)
            loser.dismiss(FULL)
            if loser is connection:
                return
            self._connections.remove(loser)
        self._connections.append(connection)
        tasks.create_task(connection.listen())
        tasks.create_task(connection.keep_informed())
