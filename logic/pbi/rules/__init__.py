"""The rules of the letter's §3 and §4. `logic.pbi.watches` says how each is seen to be broken."""

from __future__ import annotations

from logic.pbi.layout import LETTER
from logic.rules import Rule, Severity
from logic.text import Text

MINOR, SERIOUS, DANGEROUS = Severity.MINOR, Severity.SERIOUS, Severity.DANGEROUS


def rule(name: str, paragraph: str, severity: Severity, title: Text, advice: Text) -> Rule:
    source = f"{LETTER}, §{paragraph}"
    return Rule(name=f"pbi.{name}", source=source, severity=severity, title=title, advice=advice)
