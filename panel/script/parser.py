"""From a line of words to a step that makes sense on this rig."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, Any

from logic.core.events import Act, Drive, Fail, Move, Repair, Reseal, Turn, Unseal
from logic.core.items import Control, Crank, Item
from logic.core.seals import SEAL as SEAL_VALUES
from logic.language.errors import InputError
from logic.language.names import choose
from logic.language.options import YES_NO, Option, read_options
from logic.language.text import Text
from logic.registers.actions import OWNER, RECORD
from panel.io.inputs import SEAL
from panel.script import steps
from panel.script.steps import Step
from panel.script.words import Word, amount, doubt_about, duration_ms, split
from wiring.model import Rig
from wiring.pin_roles import is_solenoid
from wiring.pins import Pin, parse_pin

if TYPE_CHECKING:
    from panel.script.maintenance import CircuitSteps

MOST_TURNS = 1000
FASTEST = 60
NO_FAULT = "none"
LEVELS = ("guided", "practice", "exam")
_AT_THE_CIRCUITS = {
    "measure": "measure volts|ohms TERMINAL TERMINAL, or measure volts|ohms|amps PART",
    "disconnect": "disconnect LINK",
    "reconnect": "reconnect LINK",
    "pull": "pull FUSE",
    "refit": "refit FUSE",
    "replace": "replace PART",
    "bridge": "bridge CONTACT",
    "unbridge": "unbridge CONTACT",
    "test": "test [INSTALLATION]",
}
USAGE = {
    "set": "set NAME POSITION",
    "press": "press NAME",
    "turn": "turn NAME cw|ccw TURNS",
    "force": "force NAME POSITION",
    "pin": "pin PIN high|low|broken|mended",
    "unseal": "unseal NAME",
    "reseal": "reseal NAME NUMBER|next",
    "train": "train NUMBER|next|running MOVE [option…]",
    "energise": "energise SOLENOID",
    "fault": "fault NAME, or fault PART FAILURE",
    "repair": "repair NAME",
    "arm": "arm FAULT",
    "diagnose": "diagnose FAULT|none",
    **_AT_THE_CIRCUITS,
    "do": "do ACTION [argument…]",
    "draft": "draft ACTION [argument…]",
    "wait": "wait 3m",
    "until": "until CONDITION [and CONDITION…] [within 3m]",
    "auto": "auto POST on|off",
    "speed": "speed FACTOR",
    "drill": "drill choose|start [NAME|next] [guided|practice|exam], or drill end",
    "reset": "reset",
    "expect": "expect NAME VALUE | pin PIN high|low | refused | mismatch NAME | breach RULE | no …",
}
_TIMES = Option("times", Text("times", "volte"), within=range(1, 10**6))
_VALUE = Text("value of {name}", "valore di {name}")
_INPUT, _OUTPUT = Text("an input", "un ingresso"), Text("an output", "un'uscita")
_WRONG_KIND = Text("{name} is not {kind}", "{name} non è {kind}")
_WRONG_PIN = Text("{pin} is not {kind} of this rig", "{pin} non è {kind} di questo banco")
_NO_PIN = Text("{name} has no pin in this rig", "{name} non ha alcun pin in questo banco")
_TWICE = Text("{key} is given twice; keep one", "{key} compare due volte; lasciane uno")
_RIG_NOT_FIRST = Text(
    "rig can only be a script's first step", "rig può essere solo il primo passo di uno script"
)
_NO_CONDITION = Text(
    "a condition is needed, as in: did arrive and b.mc normal",
    "occorre una condizione, come: did arrive and b.mc normal",
)
_ONLY_IN_SCRIPTS = Text(
    '"{step}" belongs in a script, and not in a rig file; remove it',
    '"{step}" va in uno script, non in un file di banco; toglilo',
)
_ONE_TOO_MANY = Text(
    '"{word}" is a word too many; put a text with spaces between " marks, and key=value last',
    '"{word}" è di troppo; metti un testo con spazi tra due segni ", e chiave=valore in fondo',
)


class Parser:
    def __init__(self, rig: Rig) -> None:
        self._rig, self._engine = rig, rig.engine

    @cached_property
    def circuits(self) -> CircuitSteps:
        """The circuits are loaded only for a step that names them."""
        from panel.script.maintenance import CircuitSteps

        return CircuitSteps(self._engine)

    def parse_line(self, line: str) -> Step:
        return self.parse(split(line))

    def parse(self, words: list[Word]) -> Step:
        if not words:
            raise InputError(Text("there is no step here", "qui non c'è alcun passo"))
        if words[0].text.lower() == "rig":
            raise InputError(_RIG_NOT_FIRST)
        verb = choose(Text("step", "passo"), words[0].spelt, USAGE)
        if step := self._parse(verb, [word.spelt for word in words[1:]], words[1:]):
            return step
        raise InputError(Text("write: {usage}", "scrivi: {usage}").fill(usage=USAGE[verb]))

    def conditions(self, words: list[Word]) -> tuple[steps.Expectation, ...]:
        """Whatever may follow `expect`, once or several times with `and` between."""
        parts = groupby(words, lambda word: word.text.lower() == "and")
        read = [self.parse([Word("expect"), *part]) for is_and, part in parts if not is_and]
        found = tuple(step for step in read if isinstance(step, steps.Expectation))
        if not found or len(found) < len(read):
            raise InputError(_NO_CONDITION)
        return found

    def _parse(self, verb: str, texts: list[str], words: list[Word]) -> Step | None:
        engine = self._engine
        if self._names_a_part(verb, texts):
            return self.circuits.parse(verb, texts)
        match verb, texts:
            case "train", [number, move, *_]:
                name = engine.train_moves.resolve(move)
                options = _options(engine.train_moves[name].options, words[2:], in_order=False)
                shorthand = number.lower() in (steps.NEXT, steps.RUNNING)
                return Drive(name, number.lower() if shorthand else _number(number), options)
            case "do", [action, key] if key.lower() == steps.NEXT and self._is_record(action):
                return steps.NextEntry()
            case "do" | "draft", [action, *_]:
                act = self._act(engine.actions.resolve(action), words[1:])
                return act if verb == "do" else steps.Draft(act)
            case "fault" | "repair", [name]:
                return (Fail if verb == "fault" else Repair)(engine.faults.resolve(name))
            case "arm", [name]:
                return steps.Arm(engine.faults.resolve(name))
            case "diagnose", [name]:
                sound = name.lower() == NO_FAULT
                return steps.Diagnose(None if sound else engine.faults.resolve(name))
            case "wait", [_, *_]:
                duration = " ".join(texts)
                return steps.Wait(duration_ms(duration), doubt_about(duration))
            case "until", _:
                return self._until(words)
            case "auto", [post, on]:
                on = choose(_VALUE.fill(name="auto"), on, ("on", "off"))
                return steps.Automate(engine.posts.resolve(post), on == "on")
            case "speed", [factor]:
                option = Option("speed", Text("speed", "velocità"), within=range(FASTEST + 1))
                return steps.Speed(int(option.read(factor)))
            case "expect", [first, *rest] if first.lower() == "reading":
                from panel.script.maintenance import expected_reading

                return expected_reading(rest)
            case "expect", [first, *rest]:
                return self._expectation([first.lower(), *rest])
        return self._hand(verb, texts) or self._at_the_table(verb, texts)

    def _names_a_part(self, verb: str, texts: list[str]) -> bool:
        """A named fault comes before a part that is spelt alike."""
        match verb, texts:
            case "fault", [name, _]:
                return not self._engine.faults.knows(name) or self.circuits.parts.knows(name)
            case "repair", [name]:
                return not self._engine.faults.knows(name) and self.circuits.parts.knows(name)
        return verb in _AT_THE_CIRCUITS

    def _is_record(self, action: str) -> bool:
        return self._engine.actions.resolve(action) == RECORD

    def _at_the_table(self, verb: str, texts: list[str]) -> Step | None:
        match verb, texts:
            case "energise", [name]:
                solenoid = self._item(name, is_solenoid, Text("a solenoid", "un elettromagnete"))
                return steps.Energise(self._on_pins(solenoid))
            case "drill", [order, *rest]:
                return _drill_order(order, rest)
            case "reset", []:
                return steps.Reset()
        return None

    def _hand(self, verb: str, texts: list[str]) -> Step | None:
        match verb, texts:
            case "set", [name, position]:
                name, position = self._position(name, position)
                return (steps.Force if name in self._rig.buttons else Move)(name, position)
            case "force", [name, position]:
                name, position = self._position(name, position)
                return steps.Force(self._wired(name), position)
            case "press", [name]:
                sprung = Text("a sprung key; use set", "un tasto con ritorno a molla; usa set")
                return steps.Press(self._item(name, self._can_be_pressed, sprung))
            case "turn", [name, way, turns]:
                kind = Text("a crank; use set", "una manovella; usa set")
                crank = self._item(name, lambda item: isinstance(item, Crank), kind)
                sign = 1 if choose(Text("direction", "verso"), way, ("cw", "ccw")) == "cw" else -1
                return Turn(crank, sign * amount(turns, MOST_TURNS))
            case "pin", [pin, state] if state.lower() in ("broken", "mended"):
                return steps.BreakWire(self.wired_pin(pin), state.lower() == "broken")
            case "pin", [pin, level]:
                return steps.DrivePin(_pin(pin, self._rig.inputs, _INPUT), _level(level))
            case "unseal", [name]:
                return Unseal(self._sealed(name))
            case "reseal", [*names, word] if word.lower() == steps.NEXT and len(names) < 2:
                return steps.NextSeal(self._sealed(names[0]) if names else None)
            case "reseal", [name, number]:
                return Reseal(self._sealed(name), _number(number))
        return None

    def _until(self, words: list[Word]) -> Step | None:
        spelt = [word.spelt.lower() for word in words]
        if "within" not in spelt:
            return steps.Until(self.conditions(words))
        place = spelt.index("within")
        limit = " ".join(spelt[place + 1 :])
        return steps.Until(self.conditions(words[:place]), duration_ms(limit)) if limit else None

    def _expectation(self, texts: list[str]) -> Step | None:
        wanted = texts[0] != "no"
        match texts if wanted else [*map(str.lower, texts[1:2]), *texts[2:]]:
            case ["refused"] if wanted:
                return steps.ExpectRefused()
            case ["pin", pin, level] if wanted:
                return steps.ExpectPin(_pin(pin, self._rig.outputs, _OUTPUT), _level(level))
            case ["mismatch", name] if wanted:
                name = self.readable(name)[0]
                return steps.ExpectMismatch(name if name.endswith(SEAL) else self._wired(name))
            case ["mismatch"] if not wanted:
                return steps.ExpectMismatch(None)
            case ["breach" | "danger" | "entry" as kind] if not wanted or kind == "danger":
                return steps.ExpectCount(kind, None, wanted)
            case ["breach" | "entry" | "did" as kind, name]:
                return steps.ExpectCount(kind, self._counted(kind, name), wanted)
            case ["breach" | "entry" | "did" as kind, name, n, times] if times.lower() == "times":
                counted = self._counted(kind, name)
                return steps.ExpectCount(kind, counted, wanted, int(_TIMES.read(n)))
            case [name, value] if wanted and name not in ("pin", "refused"):
                name, values = self.readable(name)
                return steps.ExpectValue(name, choose(self._value_of(name), value, values))
        return None

    def _counted(self, kind: str, name: str) -> str:
        engine = self._engine
        if kind == "did":
            moves = engine.train_moves
            return (moves if moves.knows(name) else engine.actions).resolve(name)
        return (engine.rules if kind == "breach" else engine.formulas).resolve(name)

    def _act(self, name: str, words: list[Word]) -> Act:
        options = _options(self._engine.actions[name].options, words, in_order=True)
        if name.startswith(f"{OWNER}."):
            for key, resolve in (("key", self._sealed), ("post", self._engine.posts.resolve)):
                options = options.set(key, resolve(options[key])) if key in options else options
        return Act(name, options)

    def _item(self, spelling: str, fits: Callable[[Any], bool], kind: Text) -> str:
        name = self._rig.items.resolve(spelling)
        if not fits(self._rig.items[name]):
            raise InputError(_WRONG_KIND.fill(name=spelling, kind=kind))
        return name if name in self._engine.items else self._on_pins(name)

    def _can_be_pressed(self, item: Item) -> bool:
        return getattr(item, "sprung", False) or item.name in self._rig.buttons

    def _on_pins(self, name: str) -> str:
        if name not in self._rig.wired:
            raise InputError(_NO_PIN.fill(name=self._rig.items.short(name)))
        return name

    def _sealed(self, spelling: str) -> str:
        sealed = Text("a sealed key", "un tasto piombato")
        return self._item(spelling, lambda item: getattr(item, "sealed", False), sealed)

    def _wired(self, name: str) -> str:
        if name not in self._rig.switches and name not in self._rig.buttons:
            unwired = Text(
                "{name} has no contacts in this rig", "{name} non ha contatti in questo banco"
            )
            raise InputError(unwired.fill(name=self._engine.items.short(name)))
        return name

    def _position(self, spelling: str, position: str) -> tuple[str, str]:
        movable = Text("a control with positions", "un comando a posizioni")
        name = self._item(spelling, lambda item: isinstance(item, Control), movable)
        return name, choose(self._value_of(name), position, self._rig.items[name].values)

    def readable(self, spelling: str) -> tuple[str, Mapping[str, Text]]:
        if spelling.lower().endswith(SEAL):
            return self._sealed(spelling[: -len(SEAL)]) + SEAL, SEAL_VALUES
        kind = Text("something to read", "qualcosa da leggere")
        name = self._item(spelling, lambda item: bool(item.values), kind)
        return name, self._rig.items[name].values

    def wired_pin(self, spelling: str) -> Pin:
        return _pin(spelling, self._rig.inputs | self._rig.outputs, Text("a pin", "un pin"))

    def _value_of(self, name: str) -> Text:
        return _VALUE.fill(name=self._engine.items.short(name))


def _options(declared: Iterable[Option], words: list[Word], *, in_order: bool) -> Any:
    """`key=value` pairs, flags by their bare names and, if `in_order`, bare values."""
    by_name = {option.name: option for option in declared}
    unnamed = [name for name, option in by_name.items() if option.choices != YES_NO]
    given: dict[str, str] = {}
    for place, word in enumerate(words):
        key, value = word.key, word.text
        if not key and value.lower() in by_name and value.lower() not in unnamed:
            key, value = value.lower(), "yes"
        elif not key:
            free = [name for name in unnamed if name not in given]
            # The rest of an unquoted text must not fill the other blanks of an entry.
            if in_order and given and (not free or any(w.key for w in words[:place])):
                raise InputError(_ONE_TOO_MANY.fill(word=value))
            key, value = (free[0], value) if free and in_order else (value.lower(), "")
        if key in given:
            raise InputError(_TWICE.fill(key=key))
        given[key] = value
    return read_options(by_name.values(), given)


def _drill_order(order: str, texts: list[str]) -> Step | None:
    verb = choose(_VALUE.fill(name="drill"), order, ("choose", "start", "end"))
    level = texts.pop().lower() if texts and texts[-1].lower() in LEVELS else ""
    if len(texts) > 1 or (verb == "end" and (texts or level)):
        return None
    name = "".join(texts)
    return steps.DrillOrder(verb, steps.NEXT if name.lower() == steps.NEXT else name, level)


def step_mistakes(rig: Rig) -> Iterator[tuple[int, Text]]:
    """The mistakes in the steps that a rig file holds, each with its line."""
    for text, line in rig.steps:
        try:
            step = Parser(rig).parse_line(text)
        except InputError as error:
            yield line, error.mistakes[0].text
            continue
        # A button that worked a button could keep itself going for ever.
        on_a_button = isinstance(step, steps.Force | steps.Press) and step.name in rig.buttons
        if on_a_button or isinstance(step, steps.DrivePin | steps.ExpectRefused):
            yield line, _ONLY_IN_SCRIPTS.fill(step=text)


def _number(text: str) -> str:
    if not re.fullmatch(r"[0-9A-Za-z]{1,12}", text) or text.isalpha():
        wanted = Text(
            '"{text}" is not a number; write up to 12 digits, with letters if need be',
            '"{text}" non è un numero; scrivi fino a 12 cifre, con lettere se occorre',
        )
        raise InputError(wanted.fill(text=text))
    return text.upper()


def _pin(spelling: str, wired: Mapping[Pin, object], kind: Text) -> Pin:
    pin = parse_pin(spelling)
    if pin not in wired:
        raise InputError(_WRONG_PIN.fill(pin=pin, kind=kind))
    return pin


def _level(word: str) -> bool:
    return choose(Text("level", "livello"), word, ("high", "low")) == "high"
