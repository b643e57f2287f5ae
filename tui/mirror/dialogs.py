"""What opens over the desk: a menu, a form with blanks, or a page to read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Button, Input, Label, OptionList, Static

from logic.language.options import Option
from logic.language.text import Language, Text
from panel.script.words import quoted
from tui.mirror.command_line import TYPEABLE
from tui.mirror.panes import plain

SHORTCUTS = "123456789"
MENU_KEYS = Text(
    "1-9, or arrows and Enter; type to search; Esc closes",
    "1-9, o frecce e Invio; scrivi per cercare; Esc chiude",
)
SEARCH_KEYS = Text("arrows and Enter; Esc closes", "frecce e Invio; Esc chiude")


@dataclass(frozen=True)
class Choice:
    """A step. Its blanks go after it as `name=value`, or where it has `{name}`."""

    label: Text
    step: str
    detail: Text | None = None
    blanks: tuple[Option, ...] = ()
    name: str = ""  # of the action, move or key, as a hint would name it
    preferred: bool = False  # the menu opens on it
    given: Mapping[str, str] = field(default_factory=dict)  # blanks that are filled in already


class Dialog(ModalScreen[Choice | None]):
    BINDINGS: ClassVar[list[BindingType]] = [("escape", "close")]

    def __init__(self, heading: Text, language: Language) -> None:
        super().__init__()
        self._heading, self._language = heading, language

    def framed(self, frame: Widget, keys: Text) -> Widget:
        frame.add_class("dialog")
        frame.border_title = plain(self._heading.say(self._language))
        frame.border_subtitle = plain(keys.say(self._language))
        return frame

    def close(self, choice: Choice | None = None) -> None:
        if self.is_active:  # the second of a double click finds it closed already
            self.dismiss(choice)

    def action_close(self) -> None:
        self.close()

    def on_click(self, event: events.Click) -> None:
        if not self.query_one(".dialog").region.contains_point(event.screen_offset):
            self.close()


class Menu(Dialog):
    """Typing narrows it to the choices that have those words."""

    def __init__(self, heading: Text, language: Language, choices: Sequence[Choice]) -> None:
        super().__init__(heading, language)
        self._all, self.choices, self._typed = choices, choices, ""

    def compose(self) -> ComposeResult:
        yield self.framed(Vertical(OptionList(), Static(id="detail")), MENU_KEYS)

    def on_mount(self) -> None:
        self._narrow("")

    def _narrow(self, typed: str) -> None:
        def found(choice: Choice) -> bool:
            said = f"{choice.label.say(self._language)} {choice.step}".casefold()
            return all(word in said for word in typed.casefold().split())

        if not (choices := list(filter(found, self._all))):
            return
        self.choices, self._typed = choices, typed
        heading = self._heading.say(self._language)
        frame = self.query_one(".dialog")
        frame.border_title = plain(f"{heading}: {typed}" if typed else heading)
        frame.border_subtitle = plain((SEARCH_KEYS if typed else MENU_KEYS).say(self._language))
        options = self.query_one(OptionList).clear_options()
        for index, choice in enumerate(choices):
            digit = "" if typed else SHORTCUTS[index : index + 1]  # once typing, digits search
            mark = f"{digit:1} {'>' if choice.preferred else ' '}"
            options.add_option(plain(f"{mark} {choice.label.say(self._language)}"))
        options.highlighted = next((i for i, choice in enumerate(choices) if choice.preferred), 0)

    def on_option_list_option_highlighted(self) -> None:
        choice = self.choices[self.query_one(OptionList).highlighted or 0]
        detail = choice.detail.say(self._language) if choice.detail else choice.step
        self.query_one("#detail", Static).update(plain(detail))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.close(self.choices[event.option_index])

    def on_key(self, event: events.Key) -> None:
        if event.key in tuple(SHORTCUTS[: len(self.choices)]) and not self._typed:
            event.stop()
            self.close(self.choices[SHORTCUTS.index(event.key)])
        elif event.key == "backspace":
            self._narrow(self._typed[:-1])
        elif event.is_printable and event.character:
            self._narrow((self._typed + event.character).lstrip())


class FormDialog(Dialog):
    """Fills in a choice's blanks, and gives back the finished step."""

    def __init__(self, choice: Choice, language: Language) -> None:
        super().__init__(choice.label, language)
        self._choice = choice

    def compose(self) -> ComposeResult:
        language, detail = self._language, self._choice.detail
        as_it_is = Text("left blank: as it really is", "se vuoto: com'è in realtà").say(language)
        rows = [
            Horizontal(
                Label(plain(blank.title.capitalised().say(language))),
                Input(
                    self._choice.given.get(blank.name, blank.default),
                    placeholder=" | ".join(blank.choices) or ("" if blank.required else as_it_is),
                    max_length=blank.longest,
                    restrict=TYPEABLE,
                ),
                classes="row",
            )
            for blank in self._choice.blanks
        ]
        wording = [Static(plain(detail.say(language)), classes="wording")] if detail else []
        keys = Text(
            "Tab: next blank; Enter: done; Esc: cancel",
            "Tab: campo seguente; Invio: fatto; Esc: annulla",
        )
        yield self.framed(
            Vertical(*wording, *rows, Button(Text("Done", "Fatto").say(language))), keys
        )

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self.on_button_pressed()

    def on_button_pressed(self) -> None:
        step = self._choice.step
        for blank, box in zip(self._choice.blanks, self.query(Input), strict=True):
            words, place = box.value.strip(), f"{{{blank.name}}}"
            if blank.required and not words:
                box.focus()
                return
            if place in self._choice.step:
                step = step.replace(place, quoted(words), 1)
            elif words and words != blank.default:
                step += f" {blank.name}={quoted(words)}"
        self.close(Choice(self._choice.label, step))


class Page(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [("enter", "close")]

    def __init__(
        self, heading: Text, language: Language, text: Content, *, at_end: bool = False
    ) -> None:
        super().__init__(heading, language)
        self._text, self._at_end = text, at_end

    def compose(self) -> ComposeResult:
        keys = Text("arrows scroll; Esc closes", "le frecce scorrono; Esc chiude")
        yield self.framed(VerticalScroll(Static(self._text)), keys)

    def on_mount(self) -> None:
        if self._at_end:
            self.query_one(VerticalScroll).scroll_end(animate=False)
