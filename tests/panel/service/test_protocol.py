"""Clients that misbehave, beside one that must not notice."""

import json
import random
from contextlib import ExitStack, suppress

import pytest

from logic.language.errors import InputError
from panel.script.parser import Parser
from panel.script.reply import Status
from panel.service import connection, server
from panel.service.client import Client
from panel.service.lock_and_socket import dial
from panel.service.protocol import LONGEST_REQUEST, Hello, Look, Order, encode, read_message
from tests.panel.service.support import DEADLINE_S, attached, do, needs_sockets, serving, until

pytestmark = needs_sockets
HELLO = encode(Hello("instructor"))


@pytest.fixture(autouse=True)
def bystander(tmp_path):
    with serving(tmp_path, automatic=()) as running, Client.at(tmp_path) as client:
        yield
        assert client.perform("expect b.tex-key in").status is Status.DONE
        assert running.live.session.troubles() == ()


def converse(data, said):
    """All that the panel says, until it has got through these bytes or dismissed their sender."""
    heard, last = [], Order(-7, "expect no danger")
    with dial(data, DEADLINE_S) as line, line.makefile("rb") as file:
        with suppress(ConnectionError):
            line.sendall(said + encode(last))
        for message in map(read_message, filter(bytes.strip, file)):
            heard.append(message)
            if message.kind == "dismissal" or getattr(message, "number", 0) == last.number:
                return heard
    pytest.fail("the panel hung up without a word")


@pytest.mark.parametrize(
    ("said", "why"),
    [
        (b"\xff\xfe\0\n", "cannot understand"),
        (b"[" * 10_000 + b"\n", "cannot understand"),
        (encode(Order(1, "wait 1ms")), "cannot understand"),
        (HELLO + HELLO, "cannot understand"),
        (encode(Hello("automatic")), "unknown post"),
        (encode(Hello("b", version=99)), "another version"),
        (HELLO + b"x" * (LONGEST_REQUEST * 50), "too long"),
    ],
    ids=["bytes", "nesting", "no hello", "two hellos", "no such seat", "version", "endless line"],
)
def test_a_garbled_client_is_told_why_and_dropped(tmp_path, said, why):
    assert why in converse(tmp_path, said)[-1].why.en


STEPS = [
    "set a.mr request",
    "turn crank cw 1",
    "wait 24h",
    "do note text=x",
    "train 1 shunt axles=4",
]
STEPS += ["expect pin 5 high", "reseal t1 12", "speed 1", "expect no breach", "auto a off"]
ODD = [
    None,
    True,
    -1,
    10**400,
    1e308,
    float("nan"),
    "",
    "\ud800",
    "\0",
    "{x}",
    "²",
    [],
    {},
    "9" * 5000,
]


def garble(chance):
    words = chance.choice(STEPS).split()
    if chance.random() < 0.7:
        place = chance.randrange(len(words))
        key = words[place][: words[place].find("=") + 1]
        words[place] = key + str(chance.choice(ODD))
    order = {"kind": "order", "number": chance.randrange(9), "step": " ".join(words)}
    request = chance.choice([order] * 6 + [{"kind": "look"}])
    if chance.random() < 0.1:
        request[chance.choice(["kind", "number", "step", "seat"])] = chance.choice(ODD)
    line = bytearray(json.dumps(request).encode() + b"\n")
    if chance.random() < 0.1:
        start = chance.randrange(len(line))
        line[start : start + chance.randrange(4)] = chance.randbytes(chance.randrange(4))
    return bytes(line)


@pytest.mark.parametrize("seed", range(3))
def test_fuzzed_requests_get_well_formed_answers_and_harm_nobody(tmp_path, seed):
    chance, kinds = random.Random(seed), set()
    for _ in range(25):
        greeting = encode(Hello(chance.choice(["instructor", "b", "crew", "viewer"])))
        heard = converse(tmp_path, greeting + b"".join(garble(chance) for _ in range(12)))
        assert heard[0].kind == "welcome"
        assert not [m for m in heard if m.kind == "answer" and m.reply.status is Status.FAILED]
        kinds |= {message.kind for message in heard}
    assert {"answer", "dismissal"} <= kinds


def test_a_step_that_trips_the_parser_fails_alone(tmp_path, monkeypatch):
    with Client.at(tmp_path) as client, monkeypatch.context() as patch:
        patch.setattr(Parser, "parse_line", lambda *_: 1 / 0)
        assert client.perform("wait 1ms").status is Status.FAILED


def test_a_request_may_come_a_byte_at_a_time(tmp_path):
    with (
        dial(tmp_path, DEADLINE_S) as line,
        line.makefile("rb") as file,
        attached(tmp_path) as link,
    ):
        for byte in encode(Hello("b")):
            line.sendall(bytes([byte]))
            assert do(link, "expect b.blue on").status is Status.DONE
        assert read_message(next(filter(bytes.strip, file))).seat == "deac.b"


def test_a_flood_backs_up_at_its_own_end(tmp_path):
    with dial(tmp_path, 0.2) as flood, attached(tmp_path) as link:
        with pytest.raises(TimeoutError):
            flood.sendall(HELLO + encode(Look()) * 1_000_000)
        assert do(link, "set a.mr request").status is Status.DONE


def test_an_allowance_gives_its_burst_and_then_its_rate():
    allowance = connection.Allowance(rate=8, burst=5)
    assert [allowance.take(now=100) for _ in range(8)] == [0] * 5 + [1 / 8, 2 / 8, 3 / 8]
    assert [allowance.take(now=200) for _ in range(6)] == [0] * 5 + [1 / 8]


def test_a_client_that_never_reads_is_dropped_before_its_answers_fill_the_memory(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(connection, "MOST_UNSENT", 1000)
    monkeypatch.setattr(connection, "REQUESTS_A_SECOND", 10_000)
    with dial(tmp_path, DEADLINE_S) as deaf, pytest.raises(ConnectionError):
        deaf.sendall(HELLO + encode(Order(1, "dance")) * 100_000)


def test_steps_under_way_are_limited(tmp_path):
    with attached(tmp_path) as link:
        waits = [link.send("wait 1h") for _ in range(connection.MOST_STEPS)]
        assert "too many steps" in do(link, "wait 1h").text.en
        assert not any(wait.done() for wait in waits)


def test_a_step_too_long_to_send_is_a_mistake_and_costs_no_seat(tmp_path):
    with attached(tmp_path) as link:
        assert do(link, "do note " + "x" * LONGEST_REQUEST).status is Status.UNUSABLE
        assert do(link, "wait 1ms").status is Status.DONE


def test_clients_are_limited_and_one_that_leaves_in_a_wait_frees_its_place(tmp_path):
    def admitted():
        with suppress(InputError), Client.at(tmp_path):
            return True

    with ExitStack() as stack:
        clients = [stack.enter_context(Client.at(tmp_path)) for _ in range(server.MOST_CLIENTS - 1)]
        with pytest.raises(InputError, match="already has 32 clients"):
            Client.at(tmp_path)
        clients[0].say(clients[0].order("wait 24h"))
        clients[0].close()
        until(admitted, "there is room again")


def test_a_client_that_never_greets_is_dropped(tmp_path, monkeypatch):
    monkeypatch.setattr(connection, "PATIENCE_S", 0.05)
    with dial(tmp_path, DEADLINE_S) as line, line.makefile("rb") as file:
        assert b"stopped answering" in file.read()


def test_silent_connections_give_way_to_a_client_that_greets(tmp_path):
    with ExitStack() as stack:
        for _ in range(server.MOST_CLIENTS + 5):
            stack.enter_context(dial(tmp_path, DEADLINE_S))
        with Client.at(tmp_path) as client:
            assert client.perform("expect no danger").status is Status.DONE
