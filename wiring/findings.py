"""Collects a file's mistakes, so that one run reports them all."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any, TypeVar, get_args

from pydantic import ValidationError

from logic.language.errors import InputError, Mistake
from logic.language.names import choose, unknown
from logic.language.text import Text
from wiring.model import FrozenModel
from wiring.toml_lines import Leaf

ModelT = TypeVar("ModelT", bound=FrozenModel)
SETTING = Text("setting", "impostazione")
TWICE = Text(
    "{name} is already given on line {first}; keep one of the two",
    "{name} compare già alla riga {first}; lasciane uno solo",
)


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    return next(iter(get_close_matches(name[:80], known, n=1, cutoff=cutoff)), None)


class Findings:
    def __init__(self, file: str, mistakes: Iterable[Mistake] = ()) -> None:
        self.file = file
        self.mistakes = list(mistakes)

    def add(self, line: int, text: Text) -> None:
        self.mistakes.append(Mistake(text, self.file, line))

    @contextmanager
    def on(self, line: int) -> Iterator[None]:
        """Note whatever is unusable in the block, and carry on after it."""
        try:
            yield
        except InputError as error:
            self.mistakes += error.placed(self.file, line)

    def by_name(
        self, leaves: Iterable[Leaf], known: Collection[str], kind: Text
    ) -> dict[str, Leaf]:
        """The leaves of one flat table, less those that are unknown or repeated."""
        found: dict[str, Leaf] = {}
        for leaf in leaves:
            name = ".".join(leaf.path)
            with self.on(leaf.line):
                if name not in known:
                    raise unknown(kind, name, known)
                if name in found:
                    raise InputError(TWICE.fill(name=name, first=found[name].line))
                found[name] = leaf
        return found

    def build(self, model: type[ModelT], given: Mapping[str, Leaf], **fixed: Any) -> ModelT:
        """The model from the file's values. A bad one is noted, and its default stands in."""
        values = {name: leaf.value for name, leaf in given.items() if name in model.model_fields}
        try:
            return model(**fixed | values)
        except ValidationError as error:
            for name in dict.fromkeys(str(problem["loc"][0]) for problem in error.errors()):
                with self.on(given[name].line):
                    _explain(model, name, values.pop(name))
        return model(**fixed | values)

    def raise_any(self) -> None:
        if self.mistakes:
            raise InputError(
                *sorted(dict.fromkeys(self.mistakes), key=lambda m: (m.file != self.file, m.line))
            )


def _explain(model: type[FrozenModel], name: str, value: object) -> None:
    field = model.model_fields[name]
    limits = {
        key: getattr(rule, key)
        for rule in field.metadata
        for key in ("ge", "le", "max_length")
        if hasattr(rule, key)
    }
    if choices := [choice for choice in get_args(field.annotation) if isinstance(choice, str)]:
        choose(Text("value of {name}", "valore di {name}").fill(name=name), str(value), choices)
    if "max_length" in limits:
        wanted = Text(
            "{name} takes a text in quotes, of up to {max_length} characters",
            "{name} vuole un testo tra virgolette, di non più di {max_length} caratteri",
        )
    else:
        if name == "address":
            limits = {key: hex(limit) for key, limit in limits.items()}
        whole = field.annotation is not float
        limits["number"] = (
            Text("whole number", "numero intero") if whole else Text("number", "numero")
        )
        wanted = Text(
            "{name} takes a {number} from {ge} to {le}, with no quotes",
            "{name} vuole un {number} da {ge} a {le}, senza virgolette",
        )
    raise InputError(wanted.fill(name=name, **limits))
