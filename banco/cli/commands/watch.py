"""`banco watch`: all that happens on the running panel, as one JSON object a line."""

from __future__ import annotations

from argparse import Namespace

from banco.cli import seats
from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.text import Text
from panel.service.client import Client
from panel.service.protocol import News
from panel.service.reports import news_reports

SUMMARY = Text(
    "Print each change, entry and breach of the running panel, as JSON",
    "Stampa in JSON ogni cambiamento, registrazione e infrazione del banco in funzione",
)
GONE = Text(
    "the panel has stopped, or no longer answers", "il banco si è fermato, o non risponde più"
)


def configure(options: Options) -> None:
    seats.onlooker_options(options)
    options.flag("--json", Text("changes nothing here", "qui non cambia nulla"))


def run(arguments: Namespace, console: Console) -> int:
    with Client.at(arguments.data, arguments.seat, sits=False) as client:
        heard: object = News(standing=client.follow())
        while not console.is_unread():  # as after `| grep -m1 breach`, on a quiet panel
            if isinstance(heard, News):
                console.json_lines(news_reports(heard, console.language))
            try:
                heard = client.hear()
            except OSError:
                console.error(GONE)
                return 3
    return 0
