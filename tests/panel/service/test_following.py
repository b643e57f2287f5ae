"""`banco get`, `banco do -` and `banco watch`, against a running panel."""

import io
import json
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

from logic.core.events import Move
from panel.service import feed
from panel.service.client import Client
from panel.service.reports import news_reports
from panel.session.seats import DrillTerms, Level
from tests.panel.service.support import DEADLINE_S, needs_sockets, serving, until

pytestmark = needs_sockets
T1_WITHOUT_A_CHECK = ["fault b.treadle", "unseal t1", "press t1", "do record t1"]


@pytest.fixture
def live(tmp_path):
    with serving(tmp_path, automatic=()) as running:
        yield running.live


@pytest.fixture
def ask(tmp_path, cli, live):
    return lambda command, *words: cli(command, "--data", tmp_path, *words)


@pytest.fixture
def piped(ask, monkeypatch):
    def run(data, *words):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        status, out, _ = ask("do", "-", *words)
        return status, out.splitlines()

    return run


@contextmanager
def command(data, *words):
    """The real command between pipes. It is killed at the deadline, so no read waits for ever."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    words = [sys.executable, "-m", "banco", *words, "--data", data]
    with subprocess.Popen(words, text=True, **pipes) as process:
        (deadline := threading.Timer(DEADLINE_S, process.kill)).start()
        try:
            yield process
        finally:
            deadline.cancel()
            process.kill()


def reports(client):
    while True:
        yield from news_reports(client.listen(), "en")


def watched(data, seat, ask, *steps):
    """What the seat is told of these steps."""
    with Client.at(data, seat, sits=False) as client:
        client.follow()
        assert ask("do", *steps, "set cover open")[0] == 0
        told = []
        for report in reports(client):
            if report.get("name") == "key-release.cover":
                return told
            told.append(report)
    return told


def test_get_prints_the_values_asked_for_in_their_order(ask):
    ask("do", "fault b.treadle", "unseal t1")
    assert ask("get", "B.blue", "a.blue", "t1.seal", "b.blue") == (0, "off\non\nbroken\noff\n", "")
    assert "deac.b.mc normal" in ask("get")[1].splitlines()
    report = json.loads(ask("get", "--json", "--seat", "observer", "b.blue")[1])
    assert (report["seat"], report["values"]) == ("observer", {"deac.b.blue": "off"})


@pytest.mark.parametrize(("name", "why"), [("b.bleu", "b.blue"), ("crank", "to read")])
def test_get_prints_nothing_if_a_name_is_wrong(ask, name, why):
    status, out, errors = ask("get", "a.blue", name)
    assert (status, out) == (2, "")
    assert why in errors


@pytest.mark.parametrize("name", ["drill-running", "send-train"])
def test_get_says_how_to_read_what_is_the_rigs_own(tmp_path, cli, name):
    with serving(tmp_path, "table"):
        status, out, errors = cli("get", "--data", tmp_path, name)
    assert (status, out) == (2, "")
    assert f"expect {name}" in errors


def test_looking_from_a_post_does_not_stop_its_automatic_player(tmp_path):
    with serving(tmp_path, automatic=("deac.a",)) as running:
        with Client.at(tmp_path, "a", sits=False) as client:
            client.follow()
            assert "deac.a" in running.live.loop.automatic.posts
        until(lambda: not running.live.session._subscriptions, "its subscription ends")


def test_do_answers_each_line_before_the_next_is_written(tmp_path, live):
    with command(tmp_path, "do", "-", "--json") as process:
        for step, status in [("set b.mc consent", "refused"), ("set a.mr request", "done")]:
            print(step, file=process.stdin, flush=True)
            answer = json.loads(process.stdout.readline())
            assert (answer["step"], answer["status"]) == (step, status)
        process.stdin.close()
        assert process.wait() == 1


@pytest.mark.parametrize(
    ("lines", "answers", "status"),
    [
        (b"\xef\xbb\xbf# hello\r\n\r\nSET a.mr request\r\nwait 1ms", "done done", 0),
        (b"press t1\n# why\nexpect refused\n", "refused done", 0),
        (b"press t1\nexpect refused\nexpect refused\n", "refused done unmet", 1),
        (b"press t1\n", "refused", 1),
        (b"expect b.blue off\nwait 1ms\n", "unmet done", 1),
        (b"press \xff\x00\x1b[2J\nwait 1ms\n", "unusable done", 2),
        (b"do note " + b"x" * 100_000 + b"\nwait 1ms\n", "unusable done", 2),
        (b"", "", 2),
    ],
    ids=range(8),
)
def test_do_gives_one_answer_for_each_step_and_the_worst_status(piped, lines, answers, status):
    ended, said = piped(lines)
    assert (ended, [line.partition(":")[0] for line in said]) == (status, answers.split())
    assert all(map(str.isprintable, said))


def test_do_stops_reading_once_the_panel_has_failed(piped, live):
    live.stop()
    live.ended.wait(DEADLINE_S)
    status, said = piped(b"wait 1ms\nwait 1ms\n")
    assert (status, len(said)) == (3, 1)


@pytest.mark.parametrize("steps", [["press t1"], ["wait 1ms", "expect refused"]])
def test_a_refusal_is_told_in_italian_but_its_json_is_as_released(ask, piped, steps):
    lines = "\n".join(steps).encode()
    for said in ask("do", "--lang", "it", *steps)[1], piped(lines, "--lang", "it")[1][-1]:
        assert "rifiutato" in said
        assert "accepted" not in said
    last = json.loads(ask("do", "--lang", "it", "--json", *steps)[1])["steps"][-1]
    assert {last["expected"], last["found"]} == {"accepted", "refused"}


def test_watch_prints_the_values_then_each_change_and_ends_with_its_reader(tmp_path, cli):
    with serving(tmp_path, automatic=()), command(tmp_path, "watch") as process:
        first = json.loads(process.stdout.readline())
        assert (first["kind"], first["values"]["deac.b.blue"]) == ("values", "on")
        cli("do", "--data", tmp_path, "fault b.treadle")
        change = json.loads(process.stdout.readline())
        assert change.pop("time_ms") >= first["time_ms"]
        assert change == {"kind": "change", "name": "deac.b.blue", "value": "off"}
        with command(tmp_path, "watch") as unread:
            unread.stdout.readline()
            unread.stdout.close()
            assert unread.wait() == 0


def test_watch_gives_status_3_when_the_panel_goes(tmp_path, cli, monkeypatch):
    ended, begun = [], threading.Event()
    monkeypatch.setattr("banco.cli.console.Console.json_lines", lambda *_: begun.set())
    with serving(tmp_path):
        watcher = threading.Thread(target=lambda: ended.extend(cli("watch", "--data", tmp_path)))
        watcher.start()
        assert begun.wait(DEADLINE_S)
    watcher.join(DEADLINE_S)
    assert ended[0] == 3
    assert "has stopped" in ended[2]


def test_entries_and_breaches_are_told_and_an_observer_learns_of_no_fault(tmp_path, ask):
    steps = ["fault miscount", "arm motor", "do note secret", *T1_WITHOUT_A_CHECK]
    told = watched(tmp_path, "observer", ask, *steps)
    assert "deac.line-check-before-t1" in [r["rule"] for r in told if r["kind"] == "breach"]
    assert [(r["book"], r["post"]) for r in told if r["kind"] == "entry"] == [("M.125a", "deac.b")]
    assert not any(word in json.dumps(told) for word in ("miscount", "motor", "secret"))


@pytest.mark.parametrize(("seat", "judged"), [("instructor", True), ("observer", False)])
def test_only_the_instructor_watches_the_breaches_of_an_exam(tmp_path, ask, live, seat, judged):
    live.session.terms = DrillTerms("deac.b", Level.EXAM, bool, None)
    kinds = {report["kind"] for report in watched(tmp_path, seat, ask, *T1_WITHOUT_A_CHECK)}
    assert kinds == {"change", "entry"} | ({"breach"} if judged else set())


def test_a_reader_that_stalls_holds_nothing_up_and_is_told_what_it_missed(
    tmp_path, live, monkeypatch
):
    monkeypatch.setattr(feed, "BACKLOG", 10)
    panel, records = live.loop.panel, []
    panel.listeners.append(records.append)
    with Client.at(tmp_path, sits=False) as client:
        client.follow()
        for position in ["open", "closed"] * 1000 + ["open"]:  # and the client reads none yet
            with live.lock:
                panel.apply(Move("key-release.cover", position), "instructor")
        happened = sum(len(record.changes) + len(record.result.breaches) for record in records)
        told, values = [], {}
        while accounted_for(told) < happened:
            told += news_reports(client.listen(), "en")
    for report in told:
        values |= (
            {report["name"]: report["value"]} if "name" in report else report.get("values", {})
        )
    kinds = [report["kind"] for report in told]
    assert kinds.count("missed") == kinds.count("values") > 0
    assert (accounted_for(told), values) == (happened, panel.values)


def accounted_for(told):
    return sum(report.get("count", 1) for report in told if report["kind"] != "values")
