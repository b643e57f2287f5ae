"""What the crew of the train at the points has seen, said and been told."""

from __future__ import annotations

from dataclasses import dataclass, replace

from logic.events import Repair, Turn, Unseal
from logic.key_release.machine import BLUE
from logic.key_release.site import Site, SiteState, set_for_route
from logic.key_release.unit import white
from logic.rules import Moment
from logic.staff import Knowledge


@dataclass(frozen=True, slots=True)
class Known:
    looked_at: frozenset[str] = frozenset()  # since the blades last moved
    seen_right: bool = False
    cranked_unchecked: bool = False
    obstructed_towards: str = ""
    asked_for: str = ""  # of the regulator: consent, authority or repair
    authorised: bool = False
    confirmation_due: bool = False
    broke_seal: bool = False


SiteMoment = Moment[Site, Known]


def seal_found_broken(state: SiteState, known: Known) -> bool:
    return "release" in state.unsealed and not known.broke_seal


def needs_authority(state: SiteState, known: Known) -> bool:
    """Art. 4: the key is not freed by the consent, or the release key was found unsealed."""
    ineffective = state.at("consent", "on") and not white(state)
    return state.at("cover", "open") and (ineffective or seal_found_broken(state, known))


def _learn(moment: SiteMoment) -> Known:
    known, after = moment.knew, moment.after
    if moment.does("proceed"):
        return Known(obstructed_towards=known.obstructed_towards)
    if moment.does("report"):
        return replace(known, asked_for=_what_to_ask(after, known))
    if moment.does("authorise"):
        return replace(known, authorised=True, confirmation_due=True)
    if moment.does("confirm"):
        return replace(known, confirmation_due=False)
    if isinstance(moment.event, Unseal) and moment.before != after:
        return replace(known, broke_seal=True)
    if moment.moves("key", "hand") and moment.before.at("key", "unit"):
        return replace(known, confirmation_due=known.authorised)
    if moment.event == Repair("obstruction") and known.obstructed_towards:
        return replace(known, obstructed_towards="", asked_for="")
    return _watch_blades(moment)


def _what_to_ask(state: SiteState, known: Known) -> str:
    if state.at("route", known.obstructed_towards):
        return "repair"
    return "authority" if needs_authority(state, known) else "consent"


def _watch_blades(moment: SiteMoment) -> Known:
    known, before, after = moment.knew, moment.before, moment.after
    if moment.does("check-blue"):
        right = known.seen_right or BLUE.met(after)
        return replace(known, looked_at=known.looked_at | {"blue"}, seen_right=right)
    if moment.does("check-blades"):
        right = known.seen_right or set_for_route(after)
        looked_at = known.looked_at | {"blades"}
        return replace(known, looked_at=looked_at, seen_right=right, cranked_unchecked=False)
    if isinstance(moment.event, Turn):
        if before == after:
            between = any(machine.lie == "between" for machine in after.memory.machines)
            stuck = between and moment.before.failed("obstruction")
            return replace(known, obstructed_towards=after.positions["route"]) if stuck else known
        return replace(known, looked_at=frozenset(), seen_right=False, cranked_unchecked=True)
    if moment.moves("route"):
        started = before.memory.machines != after.memory.machines
        return replace(known, looked_at=frozenset(), seen_right=known.seen_right and not started)
    return known


KNOWLEDGE = Knowledge(Known(), _learn)
