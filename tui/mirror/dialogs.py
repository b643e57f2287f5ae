"""What opens over the desk: a menu, or a page to read."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import OptionList, Static

from logic.language.text import Language, Text
from panel.session.choice import Choice
from tui.mirror.panes import plain

SHORTCUTS = "123456789"
MENU_KEYS = Text(
    "1-9, or arrows and Enter; type to search; Esc closes",
    "1-9, o frecce e Invio; scrivi per cercare; Esc chiude",
)
SEARCH_KEYS = Text("arrows and Enter; Esc closes", "frecce e Invio; Esc chiude")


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


class QuitMenu(Menu):
    """It closes with YES if the user means to quit."""

    YES = Choice(
        Text("Yes, quit", "Sì, esci"),
        "quit",
        Text(
            "Press y, or Ctrl+C again. A drill begun in this window is graded as it stands.",
            "Premi s, o di nuovo Ctrl+C. Un'esercitazione avviata in questa finestra è valutata "
            "così com'è.",
        ),
    )
    NO = Choice(Text("No, go on", "No, continua"), "", Text("Press n, or Esc.", "Premi n, o Esc."))

    def __init__(self, language: Language) -> None:
        super().__init__(Text("Quit banco?", "Uscire da banco?"), language, [self.YES, self.NO])

    def on_key(self, event: events.Key) -> None:
        if answer := {"y": self.YES, "s": self.YES, "n": self.NO}.get(event.key.lower()):
            event.stop().prevent_default()
            self.close(answer)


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
