"""`banco do`: send script steps to the running panel."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator

from banco.cli import seats
from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.errors import InputError
from logic.language.text import Text, joined, printable
from panel.script.decoding import as_meant
from panel.script.parser import Parser
from panel.script.reply import Reply, Status, in_words, unusable
from panel.script.script_file import NOT_REFUSED, ScriptLine, parse_lines, play, significant
from panel.script.steps import ExpectRefused
from panel.script.words import LONGEST_LINE
from panel.service.client import Client
from panel.service.reports import reply_report
from panel.testing.script_runner import describe_failure
from wiring.reader import read_rig

SUMMARY = Text("Send script steps to the running panel", "Invia dei passi al banco in funzione")
PLACE = "<steps>"
STANDARD_INPUT = "-"
NO_STEP = Text("there is no step here", "qui non c'è alcun passo")
UNQUOTED = Text(
    'each step is one argument; put it in quotes: banco do "{step}"',
    'ogni passo è un solo argomento; mettilo tra virgolette: banco do "{step}"',
)
MIXED = Text(
    "give either steps, or - alone to read them from standard input",
    "indica dei passi, oppure soltanto - per leggerli dallo standard input",
)
COMPARED = Text("expected {expected}, found {found}.", "atteso {expected}, trovato {found}.")
STATUSES = {
    Status.DONE: Text("done", "fatto"),
    Status.REFUSED: Text("refused", "rifiutato"),
    Status.UNMET: Text("unmet", "non verificato"),
    Status.UNUSABLE: Text("unusable", "non valido"),
    Status.FAILED: Text("failed", "non riuscito"),
}


def configure(options: Options) -> None:
    about = Text(
        'one step to an argument, as in "set a.mr request"; or - to read one a line',
        'un passo per argomento, come "set a.mr request"; oppure - per leggerne uno per riga',
    )
    options.add("steps", about, nargs="+", metavar="STEP")
    seats.seat_options(options)
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    if arguments.steps == [STANDARD_INPUT]:
        with Client.at(arguments.data, arguments.seat) as client:
            return _answer_each_line(client, console)
    if STANDARD_INPUT in arguments.steps:
        raise InputError(MIXED)
    return _play_arguments(arguments, console)


def _play_arguments(arguments: Namespace, console: Console) -> int:
    numbered = list(significant(as_meant("\n".join(arguments.steps))))
    if not numbered:
        raise InputError(NO_STEP)
    if len(numbered) > 1 and not any(len(step.split()) > 1 for _, step in numbered):
        raise InputError(UNQUOTED.fill(step=" ".join(step for _, step in numbered)))
    replies: dict[int, Reply] = {}
    language = console.language
    with Client.at(arguments.data, arguments.seat) as client:
        lines = parse_lines(numbered, read_rig(client.source), PLACE)

        def perform(line: ScriptLine) -> Reply:
            reply = replies[line.number] = client.perform(line.text)
            if reply.status is Status.DONE and reply.text.en:
                console.say(reply.text)
            return reply

        failure = play(lines, perform)
    if failure:
        replies[failure.number] = failure.reply
        lines = [line for line in lines if line.number <= failure.number]
        console.say(describe_failure(PLACE, failure, language))
    steps = [reply_report(line.text, replies.get(line.number, Reply()), language) for line in lines]
    console.report({"ok": failure is None, "seat": client.seat, "steps": steps})
    return failure.reply.status.exit_status if failure else 0


def _answer_each_line(client: Client, console: Console) -> int:
    """Go on after a refusal or a mistake, as whoever is asking may. Returns the worst status."""
    parser = Parser(read_rig(client.source))
    worst, last = 0, None
    for number, text in significant(_typed_lines()):
        refused = last is Status.REFUSED
        try:
            if isinstance(parser.parse_line(text), ExpectRefused):
                reply, refused = Reply() if refused else NOT_REFUSED, False
            else:
                reply = client.perform(text)
        except InputError as error:
            reply = unusable(error)
        _answer(number, text[:LONGEST_LINE], reply, console)
        last = reply.status
        # A refusal counts only once the next line has failed to excuse it.
        worst = max(worst, int(refused), 0 if last is Status.REFUSED else last.exit_status)
        if last is Status.FAILED:
            break
    if last is None:
        raise InputError(NO_STEP)
    return max(worst, last.exit_status)


def _typed_lines() -> Iterator[str]:
    """Each line as soon as it ends. Of one that is too long, enough is kept to say so."""
    most = 4 * (LONGEST_LINE + 2)  # bytes
    while sys.stdin and (line := sys.stdin.buffer.readline(most)):
        rest = line
        while len(rest) == most and not rest.endswith(b"\n"):
            rest = sys.stdin.buffer.readline(most)
        yield as_meant(line.decode(errors="surrogateescape"))


def _answer(number: int, step: str, reply: Reply, console: Console) -> None:
    if console.as_json:
        console.json_lines([{"line": number, **reply_report(step, reply, console.language)}])
        return
    details = [reply.text] if reply.text.en else []
    if reply.status is Status.UNMET and reply.expected:
        worded = in_words(reply, console.language)
        details.insert(0, COMPARED.fill(expected=worded.expected, found=worded.found))
    said = joined([STATUSES[reply.status], *([joined(details, " ")] if details else [])], ": ")
    console.say(printable(said.say(console.language)))
