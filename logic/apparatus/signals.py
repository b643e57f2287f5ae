"""Main signals, and the levers that work them."""

from __future__ import annotations

from collections.abc import Callable

from logic.interlock import Interlock
from logic.items import Form, Indication
from logic.state import M, State
from logic.text import Text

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
