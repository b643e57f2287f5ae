"""The rules of the letter's §3 and §4. `logic.pbi.watches` says how each is seen to be broken."""

from __future__ import annotations

from logic.pbi.layout import LETTER
from logic.rules import Rulebook, Severity

MINOR, SERIOUS, DANGEROUS = Severity.MINOR, Severity.SERIOUS, Severity.DANGEROUS


rule = Rulebook("pbi", f"{LETTER}, §{{}}").rule
