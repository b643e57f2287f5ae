"""The keys, buttons, lamps and bells that every desk is fitted with."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from logic.core import items
from logic.core.items import Control, Form, Indication
from logic.core.state import M
from logic.language.text import Text


@dataclass(frozen=True, kw_only=True)
class SealedKey(Control[M]):
    """A key that can be turned only once its seal is broken, and that springs back."""

    form: Form = Form.KEY
    values: Mapping[str, Text] = field(default_factory=items.SPRUNG_KEY.copy)
    sealed: bool = True
    sprung: bool = True


@dataclass(frozen=True, kw_only=True)
class Button(Control[M]):
    form: Form = Form.BUTTON
    values: Mapping[str, Text] = field(default_factory=items.BUTTON.copy)
    sprung: bool = True


@dataclass(frozen=True, kw_only=True)
class Lamp(Indication[M]):
    form: Form = Form.LAMP
    values: Mapping[str, Text] = field(default_factory=items.LAMP.copy)


@dataclass(frozen=True, kw_only=True)
class Bell(Indication[M]):
    form: Form = Form.BELL
    values: Mapping[str, Text] = field(default_factory=items.BELL.copy)
