"""A rule as the record keeps it, and a breach of it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from logic.core.stored import stored
from logic.language.text import NOTHING, Text, joined

OURS = Text(
    "(Our assumption: the regulation does not spell this out.)",
    "(Nostra ipotesi: la norma non lo prescrive espressamente.)",
)


@stored("Severity")
class Severity(StrEnum):
    MINOR = "minor"
    SERIOUS = "serious"
    DANGEROUS = "dangerous"

    @property
    def text(self) -> Text:
        italian = {"minor": "lieve", "serious": "grave", "dangerous": "pericolosa"}
        return Text(self.value, italian[self.value])


@stored("Rule")
@dataclass(frozen=True, kw_only=True)
class Rule:
    name: str  # in full, such as `deac.tail-check`
    source: str  # the regulation and its article
    severity: Severity
    title: Text  # what was done wrong
    advice: Text  # what to do, and why


@dataclass(frozen=True)
class Breach:
    time: int
    rule: Rule
    post: str
    why: Text = NOTHING  # which term failed, with the times; format 1 has none
    assumed: bool = False  # the rule, or this way of breaking it, is our assumption

    @property
    def explanation(self) -> Text:
        return joined((said for said in (self.why, self.assumed and OURS) if said and said.en), " ")
