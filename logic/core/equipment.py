"""A rig's installations together, and all that they declare under its full name."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from frozendict import frozendict

from logic.core.declarations import Action
from logic.core.events import Act, Event, Move, Reseal, Turn, Unseal
from logic.core.installation import Installation
from logic.core.state import State
from logic.language.names import Names, by_name
from logic.language.text import Text

T = TypeVar("T")
States = frozendict[str, State[Any]]  # by installation


def owner_of(name: str) -> str:
    """The installation that a full name belongs to."""
    return name.partition(".")[0]


class Equipment:
    def __init__(
        self, installations: Iterable[Installation[Any]], common: Mapping[str, Action[Any]]
    ) -> None:
        """The `common` actions belong to no installation."""
        self.installations = by_name((each.name, each) for each in installations)
        items = dict(self._gather(lambda i: i.items))
        aliases = [
            (f"{owner_of(name)}.{alias}", name)
            for name, item in items.items()
            for alias in item.aliases
        ]
        self.items = Names(Text("item", "elemento"), items, aliases)
        self.posts = Names(Text("post", "posto"), dict(self._gather(lambda i: i.posts)))
        self.faults = Names(Text("fault", "guasto"), dict(self._gather(lambda i: i.faults)))
        actions = by_name([*self._gather(lambda i: i.actions), *common.items()])
        self.actions = Names(Text("action", "azione"), actions)
        moves = dict(self._gather(lambda i: i.train_moves))
        self.train_moves = Names(Text("train move", "movimento del treno"), moves)
        self.gauges = dict(self._gather(lambda i: i.gauges))
        self.blades = {f"{owner_of(n)}.{g.blades}": g for n, g in self.gauges.items() if g.blades}
        self._read: dict[str, dict[str, str]] = {}  # the full name of each reading, made once
        self.controls = dict(self._gather(lambda i: i.controls))
        self.sealed = {name: control for name, control in self.controls.items() if control.sealed}

    def readings(self, states: States, since: States | None = None) -> dict[str, str]:
        """What everything reads; with `since`, only in the installations that have changed."""
        found: dict[str, str] = {}
        for owner, state in states.items():
            if since is None or state is not since[owner]:
                values = self.installations[owner].values(state)
                if owner not in self._read:
                    self._read[owner] = {name: f"{owner}.{name}" for name in values}
                found.update(
                    zip(map(self._read[owner].__getitem__, values), values.values(), strict=True)
                )
        return found

    def post_of(self, event: Event) -> str:
        """The post from which this is done; none if it is the instructor's or a train's."""
        name, post = event.name, ""
        if isinstance(event, Move | Turn | Unseal | Reseal):
            post = self.items[name].post
        elif isinstance(event, Act) and owner_of(name) in self.installations:
            post = self.actions[name].post
        elif isinstance(event, Act) and (name := event.options.get("key", "")) in self.sealed:
            post = self.sealed[name].post  # a key's entry is written where the key is
        return f"{owner_of(name)}.{post}" if post else ""

    def _gather(
        self, declared: Callable[[Installation[Any]], Mapping[str, T]]
    ) -> Iterator[tuple[str, T]]:
        for owner, installation in self.installations.items():
            for name, thing in declared(installation).items():
                yield f"{owner}.{name}", thing
