"""A page without a browser: it shows its pass, speaks on the socket and keeps what it hears."""

import json
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from tests.support.browser import PATIENCE_S


def fetch(url, **headers):
    """The response to a GET, with its `text`. A redirection is not followed."""
    address = urlsplit(url)
    with closing(HTTPConnection(address.netloc, timeout=PATIENCE_S)) as connection:
        connection.request("GET", url.partition(address.netloc)[2] or "/", headers=headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        return response


class Holder:
    """Someone who has followed a link."""

    def __init__(self, link):
        joined = fetch(link)
        self.origin = link.partition("/join/")[0]
        self.home = self.origin + joined.headers["Location"]
        self.cookie = joined.headers["Set-Cookie"].partition(";")[0]

    def fetch(self, path=""):
        return fetch(self.home + path, Cookie=self.cookie)

    def dial(self, query="", **settings):
        settings = {"origin": self.origin, "additional_headers": {"Cookie": self.cookie}} | settings
        address = f"{self.home.replace('http', 'ws', 1)}socket{query}"
        return connect(address, proxy=None, max_size=None, max_queue=None, **settings)


class Tab:
    """It takes in messages, and acknowledges them, only while one of its methods is waiting."""

    def __init__(self, link, **settings):
        self.holder = Holder(link)
        self.socket = self.holder.dial(**settings).__enter__()
        self.heard, self.setup, self.view, self.absent = [], None, {}, None
        self.stamp = self._asked = 0

    def __enter__(self):
        self.until(lambda: self.view or self.absent)
        return self

    def __exit__(self, *_):
        self.socket.close()

    def hear(self):
        self.heard.append(text := self.socket.recv(PATIENCE_S))
        message = json.loads(text)
        self.stamp = message["at"]
        self.socket.send(json.dumps({"heard": self.stamp}))
        if message["kind"] == "setup":
            self.setup, self.view, self.absent = message["setup"], {}, None
        self.absent = message.get("why", self.absent)
        self.view |= message.get("view", {})
        if "logAdded" in self.view:
            self.view["log"] = self.view["log"] + self.view.pop("logAdded")
        return message

    def until(self, condition):
        began = self.stamp
        while not condition():
            assert self.stamp < began + PATIENCE_S, "gave up waiting"
            self.hear()

    def say(self, name, /, **fields):
        self._asked += 1
        request = {"heard": self.stamp, "number": self._asked, "name": name, "fields": fields}
        self.socket.send(json.dumps(request))

    def ask(self, name, /, **fields):
        """The answer, with its `result` and its `refusal`."""
        self.say(name, **fields)
        while (message := self.hear()).get("number") != self._asked:
            pass
        return message

    def step(self, step):
        return self.ask("step", step=step)["result"]


def close_code(socket):
    """Read, and acknowledge nothing, until the server closes the socket."""
    try:
        for _ in range(10_000):
            socket.recv(PATIENCE_S)
    except ConnectionClosed as closed:
        return closed.rcvd and closed.rcvd.code
    raise AssertionError("the socket stays open")
