from contextlib import ExitStack

import pytest

from tests.support.web_client import Tab


class Tablet(Tab):
    def get(self, path):
        response = self.holder.fetch(path)
        self.heard.append(response.text)
        return response

    def ask(self, name, /, **fields):
        """It first takes in what is waiting, since the server refuses a page that lags."""
        self.say("language")  # refused for its missing field, but answered after all the rest
        while self.hear()["kind"] != "answer":
            pass
        return super().ask(name, **fields)

    def have(self, name, /, **fields):
        answer = self.ask(name, **fields)
        assert not answer["refusal"]
        return answer["result"]

    def refusal(self, name, /, **fields):
        return self.ask(name, **fields)["refusal"]

    def do(self, *steps):
        for step in steps:
            assert self.step(step)["accepted"], step

    def wait_for(self, condition):
        self.until(lambda: self.view and condition())

    def at(self, stage):
        self.wait_for(lambda: self.setup["stage"] == stage)
        return self


@pytest.fixture
def tablet():
    with ExitStack() as stack:
        yield lambda link: stack.enter_context(Tablet(link))
