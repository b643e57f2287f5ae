"""`banco do`: send script steps to the running panel."""

from __future__ import annotations

from argparse import Namespace

from banco.cli import seats
from banco.cli.commands import Options
from banco.cli.console import Console
from logic.language.errors import InputError
from logic.language.text import Text
from panel.script.decoding import as_meant
from panel.script.reply import Reply, Status
from panel.script.script_file import ScriptLine, parse_lines, play, significant
from panel.service.client import Client
from panel.testing.script_runner import describe_failure
from wiring.reader import read_rig

SUMMARY = Text("Send script steps to the running panel", "Invia dei passi al banco in funzione")
PLACE = "<steps>"
UNQUOTED = Text(
    'each step is one argument; put it in quotes: banco do "{step}"',
    'ogni passo è un solo argomento; mettilo tra virgolette: banco do "{step}"',
)


def configure(options: Options) -> None:
    about = Text(
        'one step to an argument, as in "set a.mr request"',
        'un passo per argomento, come "set a.mr request"',
    )
    options.add("steps", about, nargs="+", metavar="STEP")
    seats.seat_options(options)
    options.json()


def run(arguments: Namespace, console: Console) -> int:
    numbered = list(significant(as_meant("\n".join(arguments.steps))))
    if not numbered:
        raise InputError(Text("there is no step here", "qui non c'è alcun passo"))
    if len(numbered) > 1 and not any(len(step.split()) > 1 for _, step in numbered):
        raise InputError(UNQUOTED.fill(step=" ".join(step for _, step in numbered)))
    replies: dict[int, Reply] = {}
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
        console.say(describe_failure(PLACE, failure, console.language))
    steps = [_as_data(line, replies.get(line.number, Reply()), console) for line in lines]
    console.report({"ok": failure is None, "seat": client.seat, "steps": steps})
    return failure.reply.status.exit_status if failure else 0


def _as_data(line: ScriptLine, reply: Reply, console: Console) -> dict[str, object]:
    return {
        "step": line.text,
        "status": reply.status,
        "message": reply.text.say(console.language) or None,
        "expected": reply.expected or None,
        "found": reply.found or None,
    }
