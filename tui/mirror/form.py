"""A form: it shows the words that will be recorded, and stays open until they are accepted."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalScroll
from textual.message import Message
from textual.widgets import Button, Input, Label, Static

from logic.language.options import AND, Option, glossed
from logic.language.text import Language, Text, joined
from logic.registers.blanks import Blank
from panel.script.reply import Reply, Status
from panel.session.choice import Choice, entered, phrases_of, takes_several
from tui.mirror.command_line import TYPEABLE, pasted_lines
from tui.mirror.dialogs import Dialog, Menu
from tui.mirror.panes import plain

Send = Callable[[str, Callable[[Reply], None]], None]
KEYS = Text(
    "Tab: next blank; Enter: done; Esc: cancel", "Tab: campo seguente; Invio: fatto; Esc: annulla"
)
_AS_IT_IS = Text("left blank: as it really is", "se vuoto: com'è in realtà")
_FROM_THE_LIST = Text("Down arrow: the list", "freccia giù: l'elenco")
_TOO_LONG = Text(
    "Nothing was pasted: this blank takes at most {n} characters.",
    "Non è stato incollato nulla: questo campo ammette al massimo {n} caratteri.",
)


class BlankBox(Input):
    class Overfilled(Message):
        def __init__(self, longest: int) -> None:
            super().__init__()
            self.longest = longest

    def __init__(self, blank: Option, words: str, placeholder: str) -> None:
        super().__init__(words, placeholder, max_length=blank.longest, restrict=TYPEABLE)
        self.blank = blank

    def on_paste(self, event: events.Paste) -> None:
        """Input's own handler comes next. It takes one line, and only if all of it fits."""
        event.text = " ".join(pasted_lines(event.text))
        if len(self.value) - len(self.selected_text) + len(event.text) > self.blank.longest:
            self.post_message(self.Overfilled(self.blank.longest))

    @property
    def words(self) -> str:
        return self.value.strip()


class FormDialog(Dialog):
    def __init__(self, choice: Choice, language: Language, send: Send) -> None:
        super().__init__(choice.label, language)
        self._choice, self._send = choice, send
        self._boxes = [self._box(blank) for blank in choice.blanks]
        self._preview, self._refusal = Static(classes="wording"), Static(classes="refusal")
        self._sent = self._accepted = False

    def _box(self, blank: Option) -> BlankBox:
        choice = self._choice
        words = choice.first_words(blank)
        hint = _AS_IT_IS if choice.draft else _FROM_THE_LIST if phrases_of(blank) else None
        placeholder = " | ".join(blank.choices) or (hint.say(self._language) if hint else "")
        return BlankBox(blank, self._in_our_language(blank, words), placeholder)

    def _in_our_language(self, blank: Option, words: str) -> str:
        said = glossed([blank], {blank.name: words})[blank.name]
        return said.say(self._language) if isinstance(blank, Blank) else words

    def compose(self) -> ComposeResult:
        language, detail = self._language, self._choice.instructions
        rows = []
        for box in self._boxes:
            row = [Label(plain(box.blank.title.capitalised().say(language))), box]
            if phrases_of(box.blank):
                row.append(Button(Text("list", "elenco").say(language), name=box.blank.name))
                row[-1].can_focus = False
            rows.append(Horizontal(*row, classes="row"))
        above = [Static(plain(detail.say(language)), classes="wording")] if detail else []
        above += [self._preview] if self._choice.formula else []
        self._refusal.display = False
        done = Button(Text("Done", "Fatto").say(language), id="done")
        yield self.framed(VerticalScroll(*above, *rows, self._refusal, done, can_focus=False), KEYS)

    def on_mount(self) -> None:
        self.on_input_changed()

    def fill(self, truth: Mapping[str, str]) -> None:
        """Put the truth in each blank that is still empty, once the form is on the screen."""
        self.call_later(self._fill, truth)

    def _fill(self, truth: Mapping[str, str]) -> None:
        for box in self._boxes:
            if not box.value:
                box.value = self._in_our_language(box.blank, truth.get(box.blank.name, ""))
        self._boxes[0].select_all()  # so that typing replaces it

    @property
    def _words(self) -> dict[str, str]:
        return {box.blank.name: box.words for box in self._boxes}

    def on_input_changed(self) -> None:
        if formula := self._choice.formula:
            words = self._choice.worded(formula, self._words)
            self._preview.update(plain(f"{formula.book}: «{words}»"))

    def on_key(self, event: events.Key) -> None:
        if event.key == "down" and isinstance(self.focused, BlankBox):
            self._offer_list(self.focused)

    def _offer_list(self, box: BlankBox) -> None:
        """Where a blank takes several phrases, each one that is chosen is added or taken out."""
        blank = box.blank
        several = takes_several(blank)
        said = entered(blank, box.words).split(AND)
        held = [phrase.it for phrase in phrases_of(blank) if phrase.it in said]
        choices = [
            Choice(
                joined(["[■]" if phrase.it in held else "[ ]", phrase], " ") if several else phrase,
                phrase.it,
            )
            for phrase in phrases_of(blank)
        ]

        def chosen(choice: Choice | None) -> None:
            if choice:
                kept = [words for words in held if several and words != choice.step]
                kept += [] if several and choice.step in held else [choice.step]
                box.value = self._in_our_language(blank, AND.join(kept))
            box.focus()

        if choices:
            self.app.push_screen(Menu(blank.title.capitalised(), self._language, choices), chosen)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        if box := next((b for b in self._boxes if b.blank.name == event.button.name), None):
            self._offer_list(box)
        else:
            self._submit()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        later = self._boxes[[box is event.input for box in self._boxes].index(True) + 1 :]
        if self._choice.unaided and (empty := [box for box in later if not box.words]):
            empty[0].focus()
        else:
            self._submit()

    def _submit(self) -> None:
        for box in self._boxes:
            # The engine would choose for an option of this kind, even at an unaided post.
            wanted = box.blank.required or (self._choice.unaided and box.blank.choices)
            if wanted and not box.words:
                box.focus()
                return
        if not self._sent:
            self._sent = True
            self._send(self._choice.step_with(self._words), self._answered)

    def _answered(self, reply: Reply) -> None:
        self._sent = self._accepted = reply.status is Status.DONE
        if self._accepted:
            self.close()
        elif self.is_attached:
            why = reply.text.capitalised().say(self._language)
            self._refuse(why)
            if wrong := [box for box in self._boxes if f"({box.blank.name}=" in why]:
                wrong[0].focus()

    def on_blank_box_overfilled(self, event: BlankBox.Overfilled) -> None:
        self._refuse(_TOO_LONG.fill(n=event.longest).say(self._language))

    def _refuse(self, why: str) -> None:
        self._refusal.update(plain(why))
        self._refusal.display = True

    def on_screen_resume(self) -> None:
        if self._accepted:  # while the debrief lay over it
            self.close()
