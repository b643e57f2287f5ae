"""The rules of the letter's §3 and §4."""

from __future__ import annotations

from logic.pbi.equipment.layout import LETTER
from logic.procedure.rules import Rulebook
from logic.registers.breaches import Severity

MINOR, SERIOUS, DANGEROUS = Severity.MINOR, Severity.SERIOUS, Severity.DANGEROUS


rule = Rulebook("pbi", f"{LETTER}, §{{}}").rule
