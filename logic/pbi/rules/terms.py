"""What the PBI's rules share. Their subject is a train, a section or a kind of works."""

from __future__ import annotations

from logic.core.events import Unseal
from logic.language.text import Text
from logic.pbi.equipment.block import free, held_long_enough, key
from logic.pbi.equipment.layout import LETTER, Layout
from logic.pbi.equipment.line import ENDS, BlockLine
from logic.pbi.equipment.post import BlockPost
from logic.pbi.forms.actions import at_the_pbi, next_to_leave
from logic.procedure.assurances import Assurance, Post
from logic.procedure.moment import Moment
from logic.procedure.rulebook import Rulebook
from logic.procedure.terms import Fact, Trigger, does, drives, writes

PbiMoment = Moment[BlockLine]
CITATION = f"{LETTER}, §{{}}"
rule = Rulebook("pbi", CITATION).rule

AUTHORISATIONS = ("authorise", "authorise-after-release", "authorise-on-m5")
KEYS = [key(end) for end in ENDS]


def post(m: PbiMoment) -> BlockPost:
    block_post: BlockPost = m.installation.block_post
    return block_post


def layout(m: PbiMoment) -> Layout:
    return post(m).layout


def line(m: PbiMoment) -> BlockLine:
    return m.state.memory


def sender(m: PbiMoment) -> str:
    return layout(m).sender


def receiver(m: PbiMoment) -> str:
    return layout(m).receiver


def train_named(m: PbiMoment) -> str:
    return m.train.upper()


def standing_train(m: PbiMoment) -> str | None:
    return at_the_pbi(line(m)) or None


def next_train(m: PbiMoment) -> str | None:
    return next_to_leave(line(m)) or None


def end_named(m: PbiMoment) -> str:
    """The section of a key or an action such as `b.tl-bca`."""
    return m.event.name[0]


def at_either_end(name: str) -> list[str]:
    return [f"{end}.{name}" for end in ENDS]


def in_section(end: str, trigger: Trigger, text: Text | None = None) -> Trigger:
    return trigger.where(text or trigger.text, lambda m: m.subject == end)


def request(name: str, text: Text, by: Post, *answers: Trigger) -> Assurance:
    """What one post has asked of another with the action of this name, until it is answered."""
    asked = does(Text("it is asked for", "se ne fa richiesta"), name)
    return Assurance(name, text, post=by, given_by=[asked], ends_on=answers)


DEPARTS = drives(Text("a train leaves A", "un treno parte da A"), "depart")
SENDS_TRAIN = DEPARTS.about(train_named)
ARRIVES = drives(Text("a train arrives at B", "un treno giunge a B"), "arrive").about(train_named)
PASSES = Trigger(
    Text("a train passes the PBI", "un treno supera il PBI"),
    lambda m: [train.number for train in m.before.memory.at("a")[:1]],
    ["pass", "proceed"],
)
ANY_PASSES = PASSES.about(lambda _: True)
AUTHORISES = writes(
    Text("the DM authorises the train at the PBI", "il DM autorizza il treno fermo al PBI"),
    AUTHORISATIONS,
).about(standing_train)
UNSEALS = Trigger(
    Text("Tl B.ca is unsealed", "si spiomba il Tl B.ca"),
    lambda m: isinstance(m.event, Unseal) and m.after.unsealed != m.before.unsealed,
    KEYS,
).about(end_named)
RESEALS = Trigger(
    Text("Tl B.ca is resealed", "si ripiomba il Tl B.ca"),
    lambda m: bool(m.before.unsealed - m.after.unsealed),
    KEYS,
).about(end_named)
WORKS_KEY = Trigger(
    Text("Tl B.ca is held for its time and let go", "si aziona il Tl B.ca per il tempo dovuto"),
    lambda m: m.moves(m.event.name, "rest") and held_long_enough(m.before, end_named(m)),
    KEYS,
).about(end_named)
TURNS_OCCUPIED = Trigger(
    Text("the section turns from free to occupied", "la sezione passa da libera a occupata"),
    lambda m: [end for end in ENDS if free(m.before, end) and not free(m.after, end)],
)

STANDING = Fact(
    Text("the train standing at the PBI", "il treno fermo al PBI"), lambda m: line(m).standing
)
DARK = Fact(
    Text("the signal at danger with the letter A dark", "il segnale a via impedita con A spenta"),
    lambda m: post(m).dark(m.state),
)
TELEPHONE_DEAD = Fact(
    Text("the PBI's telephone dead", "il telefono del PBI guasto"),
    lambda m: m.state.failed("telephone"),
)
FIRST_SHOWS_FREE = Fact(
    Text("section A–PBI showing free", "la sezione A–PBI indicata libera"),
    lambda m: free(m.state, "a"),
)
SECOND_SHOWS_FREE = Fact(
    Text("section PBI–B showing free", "la sezione PBI–B indicata libera"),
    lambda m: free(m.state, "b"),
)
NO_TRAIN_BEYOND = Fact(
    Text("no train between the PBI and B", "nessun treno tra il PBI e B"),
    lambda m: not line(m).at("b"),
)
