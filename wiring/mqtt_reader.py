"""The `[mqtt]` tables of a rig file."""

from __future__ import annotations

from collections.abc import Collection

from logic.core.items import Control, Item
from logic.language.errors import InputError
from logic.language.names import Names, unknown
from logic.language.text import Text, joined
from wiring.accessories import Accessory
from wiring.findings import SETTING, Findings
from wiring.mqtt_map import (
    FOLDERS,
    INCONSISTENT,
    LONGEST_TOPIC,
    UNKNOWN,
    Mapped,
    MqttMap,
    is_topic,
    usual_offline,
    usual_payloads,
)
from wiring.parts import group_by_item
from wiring.toml_lines import Leaf

PUBLISH, SUBSCRIBE = WAYS = ("publish", "subscribe")
KINDS = (*FOLDERS, "topic")
LONGEST_TEXT = 200
ATTRIBUTE = Text("value or attribute", "valore o attributo")
BAD_TOPIC = Text(
    '"{topic}" cannot be a topic; write 1 to {n} characters, with no + or #, '
    "no $ at the start and no space at either end",
    '"{topic}" non può essere un topic; scrivi da 1 a {n} caratteri, senza + né #, '
    "senza $ all'inizio e senza spazi alle estremità",
).fill(n=LONGEST_TOPIC, topic="{topic}")
_NOT_TEXT = Text(
    "{name} takes a text in quotes, of up to {n} printable characters",
    "{name} vuole un testo tra virgolette, di non più di {n} caratteri stampabili",
)
_WHICH_WAY = Text(
    "an item goes under [mqtt.publish] or [mqtt.subscribe]",
    "un elemento va sotto [mqtt.publish] o [mqtt.subscribe]",
)
_NO_VALUE = Text(
    "{name} has no value that a topic could carry; remove it",
    "{name} non ha un valore che un topic possa trasmettere; toglilo",
)
_NOT_A_CONTROL = Text(
    "{name} is not a control, so no message can move it; put it under [mqtt.publish]",
    "{name} non è un comando, e nessun messaggio può muoverlo; mettilo sotto [mqtt.publish]",
)
_ONE_KIND = Text(
    '{name} takes exactly one of {kinds}; write {name} = {{ light = "1" }}, for example',
    '{name} vuole uno e uno solo tra {kinds}; scrivi per esempio {name} = {{ light = "1" }}',
)
_NO_NAME = Text("{kind} is empty; give it a name", "{kind} è vuoto; indica un nome")
_NO_PAYLOAD = Text(
    '{name} has no payload for {values}; add one inside its braces, as in {first} = "…"',
    '{name} non ha un payload per {values}; aggiungilo tra le graffe, come {first} = "…"',
)
_SAME_PAYLOAD = Text(
    "{name} has one payload for two positions; give each its own",
    "{name} ha lo stesso payload per due posizioni; danne uno a ciascuna",
)
_TAKEN = Text(
    "{topic} is already the topic of {other}, on line {line}; give each item its own",
    "{topic} è già il topic di {other}, alla riga {line}; danne uno a ogni elemento",
)
_CONTRARY = Text(
    "{topic} is published with other payloads on line {line}; use the same ones both ways",
    "{topic} è pubblicato con altri payload alla riga {line}; usa gli stessi nei due sensi",
)


def read_mqtt(
    leaves: list[Leaf], items: Names[Item], present: Collection[str], findings: Findings
) -> MqttMap:
    """Items that are not `present`, because an option has taken them away, are only checked."""
    folders = _folders([leaf for leaf in leaves if leaf.path[0] not in WAYS], items, findings)
    ways: dict[str, dict[str, Mapped]] = {way: {} for way in WAYS}
    for way, mapped in ways.items():
        own = [leaf.below(1) for leaf in leaves if leaf.path[0] == way]
        for leaf in own:
            if not leaf.path and not leaf.is_heading:
                findings.add(leaf.line, _WHICH_WAY)
        for name, group in group_by_item((x for x in own if x.path), items, findings).items():
            with findings.on(group[0].line):
                if read := _mapped(way, items.short(name), items[name], group, folders, findings):
                    mapped[name] = read
    _check_topics(MqttMap(**ways), items, findings)
    return MqttMap(*({n: m for n, m in ways[way].items() if n in present} for way in WAYS))


def _folders(leaves: list[Leaf], items: Names[Item], findings: Findings) -> dict[str, str]:
    """What goes before the name, for each kind of object."""
    settings = {"channel": "", **FOLDERS}
    kept = []
    for leaf in leaves:
        if leaf.path[-1] in KINDS and items.knows(".".join(leaf.path[:-1])):
            findings.add(leaf.line, _WHICH_WAY)
        elif len(leaf.path) > 1 and leaf.table[1:]:  # it stands under a misspelt heading
            continue
        elif leaf.is_heading:
            with findings.on(leaf.line):
                raise unknown(Text("table", "tabella"), leaf.path[0], WAYS)
        else:
            kept.append(leaf)
    for name, leaf in findings.by_name(kept, settings, SETTING).items():
        with findings.on(leaf.line):
            if (text := _text(name, leaf)) and not is_topic(text):
                raise InputError(BAD_TOPIC.fill(topic=text))
            settings[name] = text
    return {kind: settings["channel"] + settings[kind] for kind in FOLDERS} | {"topic": ""}


def _mapped(
    way: str,
    name: str,
    item: Item,
    leaves: list[Leaf],
    folders: dict[str, str],
    findings: Findings,
) -> Mapped | None:
    """None if an attribute is mistaken, and the findings have been told."""
    if isinstance(item, Accessory) or not item.values:
        raise InputError(_NO_VALUE.fill(name=name))
    if way == SUBSCRIBE and not isinstance(item, Control):
        raise InputError(_NOT_A_CONTROL.fill(name=name))
    known = (*KINDS, *item.values, *(["offline"] if way == PUBLISH else []))
    given, mistakes_before = {}, len(findings.mistakes)
    for key, leaf in findings.by_name((x for x in leaves if x.path), known, ATTRIBUTE).items():
        with findings.on(leaf.line):
            given[key] = _text(key, leaf)
    if len(findings.mistakes) > mistakes_before:
        return None
    if len(kinds := [kind for kind in KINDS if kind in given]) != 1:
        raise InputError(_ONE_KIND.fill(name=name, kinds=joined(KINDS)))
    if not given[kind := kinds[0]]:
        raise InputError(_NO_NAME.fill(kind=kind))
    if not is_topic(topic := folders[kind] + given[kind]):
        raise InputError(BAD_TOPIC.fill(topic=topic))
    payloads = usual_payloads(kind, item) | {v: given[v].strip() for v in item.values if v in given}
    payloads = _usable(way, name, item, payloads)
    offline = given.get("offline", usual_offline(kind, item, payloads))
    return Mapped(topic, payloads, offline, leaves[0].line)


def _usable(way: str, name: str, item: Item, payloads: dict[str, str]) -> dict[str, str]:
    """Every value must be published, but a subscription may leave some positions out of reach."""
    unusable = ("",) if way == PUBLISH else ("", UNKNOWN, INCONSISTENT)
    payloads = {value: payload for value, payload in payloads.items() if payload not in unusable}
    missing = [value for value in item.values if value not in payloads]
    if missing and (way == PUBLISH or not payloads):
        raise InputError(_NO_PAYLOAD.fill(name=name, values=joined(missing), first=missing[0]))
    if way == SUBSCRIBE and len({payload.lower() for payload in payloads.values()}) < len(payloads):
        raise InputError(_SAME_PAYLOAD.fill(name=name))
    return payloads


def _text(name: str, leaf: Leaf) -> str:
    """A whole number will do, as JMRI's names are often numbers."""
    text = str(leaf.value)
    if type(leaf.value) not in (str, int) or len(text) > LONGEST_TEXT or not text.isprintable():
        raise InputError(_NOT_TEXT.fill(name=name, n=LONGEST_TEXT))
    return text


def _check_topics(mqtt: MqttMap, items: Names[Item], findings: Findings) -> None:
    """Only one control, with one set of payloads, may share a topic between the two ways."""
    owners: dict[str, tuple[str, Mapped]] = {}
    for name, mapped in (*mqtt.publish.items(), *mqtt.subscribe.items()):
        owner, first = owners.setdefault(mapped.topic, (name, mapped))
        place = {"topic": mapped.topic, "line": first.line}
        if owner != name:
            findings.add(mapped.line, _TAKEN.fill(other=items.short(owner), **place))
        elif first is not mapped and any(
            mapped.value_for(payload) not in (value, None)
            or mapped.payloads.get(value, payload) != payload
            for value, payload in first.payloads.items()
        ):
            findings.add(mapped.line, _CONTRARY.fill(**place))
