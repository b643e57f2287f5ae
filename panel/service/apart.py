"""The process that `hosting` starts: a served panel that ends with its host.

It reads a pickled Plan, and writes None once the pins are open; reads None as leave to go on,
and writes None once it serves. Whenever it ends, it writes an Ending.
"""

from __future__ import annotations

import os
import pickle
import select
import socket
import sys
from contextlib import suppress
from typing import BinaryIO

from logic.language.errors import InputError
from panel.live import favour_scanning
from panel.reply import PanelError
from panel.service.assembly import open_panel
from panel.service.hosting import Ending
from panel.signals import stop_on_signals

ROUND_S = 0.2


def main() -> None:
    with suppress(BrokenPipeError), os.fdopen(os.dup(1), "wb") as to_host:
        os.dup2(2, 1)  # a library's print must not pass for our answer
        try:
            ending = Ending(_serve(sys.stdin.buffer, to_host))
        except EOFError:  # called off
            ending = Ending()
        except InputError as error:
            ending = Ending(mistakes=error.mistakes)
        except Exception as error:
            ending = Ending(
                failure=(error if isinstance(error, PanelError) else PanelError(error)).text
            )
        _tell(to_host, ending)


def _serve(from_host: BinaryIO, to_host: BinaryIO) -> object:
    def check() -> None:
        _tell(to_host, None)
        pickle.load(from_host)

    signals: list[None] = []
    with (
        stop_on_signals(lambda: signals.append(None)),
        socket.socket(fileno=int(sys.argv[1])) as host,
        open_panel(pickle.load(from_host), check, host) as running,
    ):
        favour_scanning()
        _tell(to_host, None)
        while not signals and not running.live.ended.is_set():
            if select.select([from_host], [], [], ROUND_S)[0]:
                break
    return running.result


def _tell(to_host: BinaryIO, word: Ending | None) -> None:
    with suppress(BrokenPipeError):  # the host has gone, as its closed input is about to show
        to_host.write(pickle.dumps(word))
        to_host.flush()


if __name__ == "__main__":
    main()
