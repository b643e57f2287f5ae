"""Main signals, and the levers that work them."""

from __future__ import annotations

from collections.abc import Callable

from logic.core.interlock import Interlock
from logic.core.items import Form, Indication
from logic.core.state import M, State
from logic.language.text import Text

ASPECTS = {"stop": Text("stop", "via impedita"), "clear": Text("clear", "via libera")}


def signal(
    name: str,
    title: Text,
    legend: str,
    post: str,
    clear: Callable[[State[M]], bool],
    needs: Interlock[M] | None = None,
) -> Indication[M]:
    return Indication(
        name=name,
        title=title,
        legend=legend,
        form=Form.SIGNAL,
        post=post,
        values=ASPECTS,
        colours={"stop": "red", "clear": "green"},
        shows=lambda state: "clear" if clear(state) else "stop",
        needs=needs,
    )
