"""What a sealed key is needed for, which tells one use of it from the next (28/2001, art. 1)."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from logic.core.declarations import Conduct
from logic.procedure.terms import Finder


@dataclass(frozen=True, eq=False)
class KeyUse(Conduct):
    """Once every reason for which a key was used has gone, that use is over.

    Its resealing is then the last one, and stays due. If the key is used again for a new reason,
    that use is owed an entry of its own. A key with no KeyUse is needed for any fault.
    """

    keys: Collection[str]
    reasons: Finder  # those present in `moment.state`; `moment.subject` is the key
