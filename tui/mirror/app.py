"""The mirror: it draws the panel's snapshots, and sends what its user does as steps."""

from __future__ import annotations

import asyncio
import os
import time
from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual import events
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Input

from logic.core.items import FLASHING
from logic.language.text import Language, Text
from panel.io.lamps import flash_is_on
from panel.runtime.log import Kind
from panel.runtime.shorthand import FIRST_TRAIN
from panel.script.reply import PanelError, Reply, Status
from panel.session.choice import Choice, drafted
from panel.session.link import Link, LinkToLivePanel
from panel.session.menus import Menus, free_number, hint_for
from panel.session.paperwork import register_choice
from panel.training.demos.show import Show
from tui.faces import palette
from tui.faces.canvas import COLUMNS, ROWS, stretch
from tui.faces.scene import KEYS as SPOT_KEYS
from tui.faces.scene import Scene, Spot
from tui.mirror import gestures, keys, status
from tui.mirror.command_line import PASTED, PLAYBACK, PROMPT, QUIT, CommandLine, example
from tui.mirror.desk_view import DeskView
from tui.mirror.desks import Desks
from tui.mirror.dialogs import Menu, Page, QuitMenu
from tui.mirror.form import FormDialog
from tui.mirror.inside import AT_WORK, RELAYS, InsidePane, topics
from tui.mirror.menus import HEADINGS, scene_choices
from tui.mirror.panes import LogPane, TextBar, log_rows, plain

FRAMES_A_SECOND = 15
REMARK_S = 8
BESIDE = 48  # columns that the inside view takes, where there is room for it beside the desk
LOG_UNDER_A_CIRCUIT = 3  # rows, in which the meter is read

# Works out its step only when its turn comes, from the desk as it then stands.
Intent = Callable[[], str | None]
OnReply = Callable[[Reply], None]


class Mirror(App[None]):
    CSS_PATH = "mirror.tcss"
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = "OptionList, FormDialog Input, Page VerticalScroll"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "offer_quit", priority=True)]

    def __init__(self, link: Link, language: Language) -> None:
        super().__init__()
        self.link, self.language, self.engine = link, language, link.rig.engine
        self.role = keys.role_of(link.seat)
        self.desks = Desks(self.engine, link.seat)
        self.snapshot = link.snapshot()
        self.failure: PanelError | None = None
        self._told_to_close = False
        self.selected = ""
        self._watching = self.role in (keys.MAINTAINER, keys.VIEWER, keys.OBSERVER)
        self.inside = int(self._watching)  # 1 shows it, and 2 lets it cover the desk
        self._topic = AT_WORK  # of the inside view
        self._remark: tuple[Text, float] | None = None
        self._intents: asyncio.Queue[tuple[Intent, OnReply | None]] = asyncio.Queue()
        self._under_way = ""  # the step that has been sent, and not yet answered
        self._next_train = FIRST_TRAIN
        self._verdict_seen: Text | None = None
        self._drawn: object = None
        self.desk, self._log_pane = DeskView(), LogPane()
        self._lines = {name: TextBar(name) for name in ("title", "caption", "advice", "keys")}
        self._below, self._beside = InsidePane("below"), InsidePane("beside")
        self._command = CommandLine(self.engine, playback=self.role == keys.VIEWER)

    @property
    def owner(self) -> str:
        return self.desks.in_view.installation.name

    @property
    def _hunting(self) -> bool:
        return bool(
            self.role == keys.MAINTAINER and self.snapshot.drill and self.snapshot.drill.hunt
        )

    @property
    def _sees_inside(self) -> bool:
        """A maintainer who is not shown the conditions still has the counts and the circuits."""
        drill = self.snapshot.drill
        on_site = self.role == keys.MAINTAINER and drill and drill.post == self.link.seat
        return bool(self.snapshot.conditions or on_site)

    def compose(self) -> ComposeResult:
        yield self._lines["title"]
        with Horizontal(id="body"):
            with Vertical(id="main"):
                yield from (self.desk, self._lines["caption"], self._lines["advice"])
                yield from (self._below, self._log_pane)
            yield self._beside
        yield self._lines["keys"]
        yield self._command

    def on_mount(self) -> None:
        self._command.display = False
        self.set_interval(1 / FRAMES_A_SECOND, self.look)
        self.run_worker(self._carry_out())
        if self._hunting:
            self._turn_inside_to(RELAYS)
        self.look()

    def close_soon(self) -> None:
        """Safe in a signal handler."""
        self._told_to_close = True

    # Drawing

    def look(self) -> None:
        """Take the latest snapshot, and redraw what has changed."""
        if self._told_to_close or not (self.is_headless or os.isatty(0)):
            self.exit()
            return
        try:
            before, self.snapshot = self.snapshot, self.link.snapshot()
        except PanelError as failure:
            self.failure = failure
            self.exit()
            return
        snapshot = self.snapshot
        if self.role == keys.VIEWER and snapshot.log[-1:] != before.log[-1:] and snapshot.log:
            self.desks.turn_to(snapshot.log[-1].installation)
        self._lay_out()
        self._draw_desk()
        self._write_lines()
        if snapshot.verdict and snapshot.verdict != self._verdict_seen:
            self._verdict_seen = snapshot.verdict
            self._read(Text("Debrief", "Resoconto"), plain(snapshot.verdict.say(self.language)))

    def _lay_out(self) -> None:
        width, height = self.size
        inside = self.inside if self._sees_inside else 0
        self._beside.display = inside == 1 and width >= COLUMNS + BESIDE
        self._below.display = bool(inside) and not self._beside.display
        self.desk.display = inside < 2
        metering = inside == 2 and self._topic.startswith(RELAYS)
        self._log_pane.display = metering or not self._below.display or (inside < 2 and height > 36)
        self._log_pane.styles.height = LOG_UNDER_A_CIRCUIT if metering else "1fr"
        room = width - BESIDE * self._beside.display
        tallest = max(min((height - 2) * 3 // 4, room * ROWS // 72), ROWS)
        self.desk.styles.height = round(ROWS * stretch(tallest) + 0.4)

    def _draw_desk(self) -> None:
        snapshot = self.snapshot
        flash = FLASHING in snapshot.values.values() and flash_is_on(int(time.monotonic() * 1000))
        railway = (snapshot.values, snapshot.trains, snapshot.gauges, snapshot.conditions)
        marks = (snapshot.mismatches, snapshot.unknown, snapshot.automatic, snapshot.hints)
        kept = (snapshot.faults, snapshot.armed, snapshot.next_seal, snapshot.circuits)
        view = (self.desks.index, self.language, self.selected, flash, self._topic)
        sizes = (self.desk.size, self._below.size, self._beside.size)
        if (drawn := (railway, marks, kept, view, sizes)) == self._drawn:
            return
        self._drawn = drawn
        face, page = self.desks.in_view
        canvas = self.desk.blank_canvas()
        scene = Scene(
            canvas, self.link.rig, face.installation, snapshot, self.language, self.selected, flash
        )
        face.draw(scene, page)
        self.desk.show(scene)
        for pane in (self._below, self._beside):
            if pane.display:
                pane.show(face.installation, snapshot, self.language, self._topic)

    def _write_lines(self) -> None:
        snapshot, language, width = self.snapshot, self.language, self.size.width
        post = self.engine.posts.get(self.link.seat)
        idle = {"page", "desks"} if len(self.desks) == 1 else set()
        idle |= set() if self._sees_inside else {"inside", "topics"}
        idle |= {"menu('diagnoses')"} if self._hunting else set()
        idle |= set() if isinstance(self.link, Show) else {"scenes"}
        self._lines["title"].say(
            status.title_bar(self.desks, snapshot, post.title if post else None, language, width)
        )
        self._lines["caption"].say(
            plain(snapshot.caption.say(language) if snapshot.caption else "")
        )
        self._lines["advice"].say(self._advice())
        self._lines["keys"].say(keys.key_bar(self.role, language, width, idle))
        self._log_pane.follow(snapshot.log, language)

    def _advice(self) -> Content:
        snapshot, language = self.snapshot, self.language
        remarks = [PASTED.fill(n=len(self._command.waiting))] if self._command.waiting else []
        if self._remark and time.monotonic() < self._remark[1]:
            remarks.insert(0, self._remark[0])
        if remarks:
            return plain("\n".join(remark.say(language) for remark in remarks), palette.BRASS)
        if warning := status.warning(snapshot, language):
            return warning
        if self.size.width < COLUMNS or self.size.height < 24:
            return plain(status.CRAMPED.say(language), palette.BRASS)
        if waiting := status.read_back_line(snapshot, self.link.seat, language):
            return waiting
        instructor = self.role == keys.INSTRUCTOR
        if self.role != keys.VIEWER and (hint := hint_for(snapshot, self.owner)):
            if gestures.lets_go(self._under_way, hint.step):  # obeying it would press again
                return Content()
            return status.hint_line(
                hint, self.desk.spots, self.link.rig, language, may_follow=instructor
            )
        if instructor and not snapshot.caption and not snapshot.trains[self.owner]:
            return plain(status.WELCOME.say(language), palette.DIM)
        return Content()

    # Sending

    async def _carry_out(self) -> None:
        while True:
            intent, on_reply = await self._intents.get()
            if step := intent():
                self._remark = None
                answer = asyncio.wrap_future(self.link.send(step))
                if step.lower().startswith(("wait", "until")):  # they hold up no other step
                    answer.add_done_callback(self._waited)
                else:
                    self._under_way = step
                    reply = await answer
                    self._under_way = ""
                    (on_reply or partial(self._answered, step))(reply)
            self.look()
            self._intents.task_done()

    def _waited(self, answer: asyncio.Future[Reply]) -> None:
        if answer.result().status is not Status.DONE:
            self._answered("wait", answer.result())

    def _answered(self, step: str, reply: Reply) -> None:
        self.look()
        logged = any(line.text == reply.text for line in self.snapshot.log[-1:])
        remark = None
        if reply.status is Status.UNMET:
            found = Text("Expected {e}, found {f}. {why}", "Atteso {e}, trovato {f}. {why}")
            remark = found.fill(e=reply.expected, f=reply.found, why=reply.text)
        elif reply.status is not Status.DONE and not (logged and self._log_pane.display):
            remark = reply.text.capitalised()
        elif step.lower().startswith(("measure", "test")) and not self._log_pane.display:
            remark = reply.text
        elif step.lower().startswith("expect"):
            remark = Text("As expected.", "Come previsto.")
        self._remark = (remark, time.monotonic() + REMARK_S) if remark else None

    async def settled(self) -> None:
        """Wait until all that was asked for has been answered."""
        await self._intents.join()

    def _intend(self, intent: Intent, on_reply: OnReply | None = None) -> None:
        self._intents.put_nowait((intent, on_reply))

    def action_send(self, step: str, on_reply: OnReply | None = None) -> None:
        self._intend(lambda: step, on_reply)

    def _work(self, find: Callable[[], Spot | None]) -> None:
        def intent() -> str | None:
            spot = find()
            self.selected = spot.item if spot else self.selected
            if spot and spot.step.startswith("reseal") and not self.snapshot.next_seal:
                self._chosen(self._menus().resealing(spot.step.split()[1]))
                return None
            return spot.step if spot else None

        if not self._watching:
            self._intend(intent)

    def _chosen(self, choice: Choice | None) -> None:
        if choice and (choice.blanks or choice.instructions):
            self.push_screen(form := FormDialog(choice, self.language, self.action_send))
            if choice.draft:
                self.action_send(
                    choice.draft, lambda reply: form.fill(drafted(self.link.rig, reply))
                )
        elif choice:
            self.action_send(choice.step)

    # What the user does

    def on_desk_view_clicked(self, click: DeskView.Clicked) -> None:
        self._work(lambda: self.desk.spot_at(click.x, click.y))

    async def on_key(self, event: events.Key) -> None:
        if len(self.screen_stack) > 1:
            return
        if self._command.display:
            if event.key == "escape":
                self._close_command()
            return
        bound = (key for key in keys.keys_of(self.role) if event.key in key.keys.split(","))
        if key := next(bound, None):
            event.prevent_default()
            await self.run_action(key.action)
        elif (character := event.character) and character in SPOT_KEYS:
            self._work(lambda: self.desk.spot_of(character))

    def action_command(self) -> None:
        step = PLAYBACK[0] if self.role == keys.VIEWER else example(self.engine, self.owner)
        if self.role == keys.MAINTAINER and self._topic.startswith(f"{RELAYS} "):
            step = f"measure volts {self._topic.split()[1]}.2 0"
        prompt = PROMPT.fill(example=step)
        self._command.placeholder, self._command.display = prompt.say(self.language), True
        self._lines["keys"].display = False
        self.set_focus(self._command)

    def on_input_submitted(self) -> None:
        step = self._command.take()
        if not self._command.value:
            self._close_command()
        if step.lower() in QUIT:
            self._ask_to_quit()
        elif step:
            self.action_send(step)

    def action_offer_quit(self) -> None:
        """Ctrl+C is also the key that copies."""
        if selected := self.screen.get_selected_text():
            self.copy_to_clipboard(selected)
            self.screen.clear_selection()
        elif isinstance(self.screen, QuitMenu):
            self.exit()
        else:
            # A blank is selected merely by having the focus, so that is no reason not to ask.
            if isinstance(self.focused, Input) and self.focused.selected_text:
                self.copy_to_clipboard(self.focused.selected_text)
            self._ask_to_quit()

    def _ask_to_quit(self) -> None:
        def answered(choice: Choice | None) -> None:
            if choice is QuitMenu.YES:
                self.exit()

        self.push_screen(QuitMenu(self.language), answered)

    def _close_command(self) -> None:
        self._command.waiting.clear()
        self._command.value, self._command.display = "", False
        self._lines["keys"].display = True
        self.set_focus(None)

    def _menus(self) -> Menus:
        number = free_number(self.snapshot, self._next_train)
        return Menus(self.engine, self.owner, self.snapshot, self.link.seat, number)

    def action_menu(self, name: str) -> None:
        if name == "diagnoses" and self._hunting:
            return
        if choices := self._menus().choices(name):
            self.push_screen(Menu(HEADINGS[name], self.language, choices), self._chosen)

    def action_note(self) -> None:
        self._chosen(register_choice(self.engine, "note"))

    def action_desks(self) -> None:
        choices = status.desk_choices(self.desks, self.snapshot)

        def chosen(choice: Choice | None) -> None:
            if choice:
                self.action_page(choices.index(choice))

        self.push_screen(Menu(Text("Desks", "Banchi"), self.language, choices), chosen)

    def action_scenes(self) -> None:
        if isinstance(self.link, Show):
            choices = list(scene_choices(self.link))
            self.push_screen(Menu(Text("Scenes", "Scene"), self.language, choices), self._chosen)

    def action_new_train(self) -> None:
        face, page = self.desks.in_view
        number = free_number(self.snapshot, self._next_train)
        self.action_send(face.new_train(number, page))
        self._next_train = number + 2

    def action_follow_hint(self) -> None:
        def intent() -> str | None:
            hint = hint_for(self.snapshot, self.owner)
            return hint.step if hint else None

        self._intend(intent)

    def action_select(self, way: int) -> None:
        items = list(dict.fromkeys(spot.item for spot in self.desk.spots))
        here = items.index(self.selected) if self.selected in items else -(way > 0)
        self.selected = items[(here + way) % len(items)] if items else ""

    def action_nudge(self, way: int) -> None:
        self._intend(lambda: gestures.nudge(self.engine, self.snapshot, self.selected, way))

    def action_hold(self) -> None:
        self._intend(lambda: gestures.hold(self.engine, self.snapshot, self.selected))

    def action_speed(self, way: int) -> None:
        self._intend(lambda: gestures.change_speed(self.snapshot, way))

    def action_pause(self) -> None:
        self._intend(lambda: f"speed {int(not self.snapshot.speed)}")

    def action_page(self, index: int | None = None) -> None:
        self.desks.index = (self.desks.index + 1 if index is None else index) % len(self.desks)
        self.selected = ""
        self.look()

    def action_inside(self) -> None:
        self.inside = (self.inside + 1) % 3

    def action_topics(self) -> None:
        def chosen(choice: Choice | None) -> None:
            if choice:
                self._turn_inside_to(choice.step)
                self.inside = 2 if self.size.width < COLUMNS + BESIDE else self.inside or 1

        installation = self.desks.in_view.installation
        if self._sees_inside and (choices := list(topics(installation, self.snapshot))):
            heading = Text("The inside view", "La vista interna")
            self.push_screen(Menu(heading, self.language, choices), chosen)

    def _turn_inside_to(self, topic: str) -> None:
        self._topic = topic
        if isinstance(self.link, LinkToLivePanel):
            self.link.want_circuits(wanted=topic.startswith(RELAYS))

    def action_scroll_inside(self, way: int) -> None:
        for pane in (self._below, self._beside):
            pane.scroller.scroll_relative(y=way * pane.scroller.size.height, animate=False)

    def action_language(self) -> None:
        self.language = "en" if self.language == "it" else "it"

    def action_help(self) -> None:
        self._read(Text("Help", "Guida"), keys.help_page(self.role, self.language))

    def action_caption(self) -> None:
        if text := self.snapshot.verdict or self.snapshot.caption:
            self._read(Text("banco", "banco"), plain(text.say(self.language)))

    def action_log(self) -> None:
        self._read_log(Text("Log", "Diario"), *Kind)

    def action_entries(self) -> None:
        heading = Text(
            "Latest entries; `banco register` has them all",
            "Ultime registrazioni; `banco register` le ha tutte",
        )
        self._read_log(heading, Kind.ENTRY)

    def _read_log(self, heading: Text, *kinds: Kind) -> None:
        rows = log_rows(
            (line for line in self.snapshot.log if line.kind in kinds), self.language, 71
        )
        nothing = plain(Text("Nothing yet.", "Ancora nulla.").say(self.language))
        self._read(heading, Content("\n").join(rows) or nothing, at_end=True)

    def _read(self, heading: Text, text: Content, *, at_end: bool = False) -> None:
        self.push_screen(Page(heading, self.language, text, at_end=at_end))
