"""The panel's answer to a step."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import StrEnum

from logic.core.interlock import Refusal
from logic.language.errors import InputError
from logic.language.text import Language, Text, as_text, joined
from logic.procedure.world import Outcome

SILENCE = Text("", "")
_OUTCOMES = {"accepted": Text("accepted", "accettato"), "refused": Text("refused", "rifiutato")}


class Status(StrEnum):
    DONE = "done"
    REFUSED = "refused"
    UNMET = "unmet"  # an expectation did not hold
    UNUSABLE = "unusable"  # the step makes no sense
    FAILED = "failed"  # the panel has failed, or could not record the step

    @property
    def exit_status(self) -> int:
        return {"done": 0, "refused": 1, "unmet": 1, "unusable": 2, "failed": 3}[self.value]


@dataclass(frozen=True)
class Reply:
    status: Status = Status.DONE
    text: Text = SILENCE  # why the step was not done; or, if it was, what was seen or said
    expected: str = ""
    found: str = ""
    notices: Text = field(default=SILENCE, compare=False)  # the text without its dangers
    missing: tuple[Text, ...] = field(default=(), compare=False)  # those that a refusal names


def in_words(reply: Reply, language: Language) -> Reply:
    """The reply for a person to read. An item's values stay as a script spells them."""
    expected, found = (_OUTCOMES.get(word, as_text(word)) for word in (reply.expected, reply.found))
    return replace(reply, expected=expected.say(language), found=found.say(language))


def reply_to(result: Outcome | Refusal) -> Reply:
    if isinstance(result, Refusal):
        return Reply(Status.REFUSED, result.text, "accepted", "refused", missing=result.missing)
    said = joined((*result.notices, *result.dangers), " ")
    return Reply(text=said, notices=joined(result.notices, " "))


class PanelError(Exception):
    """The panel itself has failed, and its outputs are off."""

    def __init__(self, cause: BaseException) -> None:
        super().__init__(f"{type(cause).__name__}: {cause}")
        self.text = Text(
            "the panel has stopped, with its outputs off: {cause}",
            "il banco si è fermato, con le uscite spente: {cause}",
        ).fill(cause=self)


def unusable(error: InputError) -> Reply:
    return Reply(Status.UNUSABLE, joined((mistake.text for mistake in error.mistakes), "; "))
