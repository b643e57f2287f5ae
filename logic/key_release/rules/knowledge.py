"""What the crew of the train at the points has seen, said and been told."""

from __future__ import annotations

from dataclasses import dataclass, replace

from logic.core.events import Act, Repair, Reseal, Turn, Unseal
from logic.core.stored import stored
from logic.key_release.equipment.layout import Layout, Site, SiteState, set_for_route
from logic.key_release.equipment.point_machine import BLUE
from logic.key_release.equipment.unit import white
from logic.procedure.rules import Moment
from logic.procedure.staff import Knowledge


@stored("key_release.Known")
@dataclass(frozen=True, slots=True)
class Known:
    looked_at: frozenset[str] = frozenset()  # since the blades last moved
    seen_right: bool = False
    cranked_unchecked: bool = False
    obstructed_towards: str = ""
    asked_for: str = ""  # of the regulator: consent, authority or repair
    authorised: bool = False
    confirmation_due: bool = False
    key_taken: bool = False  # the key has left the unit since the authorisation
    at_the_unit: bool = False  # this crew has opened the unit, or taken its key
    broke_seal: bool = False


SiteMoment = Moment[Site, Known]


def seal_found_broken(state: SiteState, known: Known) -> bool:
    return "release" in state.unsealed and not known.broke_seal


def needs_authority(state: SiteState, known: Known) -> bool:
    """Art. 4: the key is not freed by the consent, or the release key was found unsealed."""
    ineffective = state.at("consent", "on") and not white(state)
    return state.at("cover", "open") and (ineffective or seal_found_broken(state, known))


def takes_key_from(moment: SiteMoment, place: str) -> bool:
    return moment.moves("key", "hand") and moment.before.at("key", place)


def goes_to_the_unit(moment: SiteMoment) -> bool:
    """The crew opens the unit or, finding it left open, takes the key."""
    found_open = takes_key_from(moment, "unit") and not moment.knew.at_the_unit
    return moment.moves("cover", "open") or found_open


def declare(layout: Layout) -> Knowledge[Site, Known]:
    def learn(moment: SiteMoment) -> Known:
        known = _learn(moment) if _meant_for_here(moment, layout) else moment.knew
        return replace(known, at_the_unit=True) if goes_to_the_unit(moment) else known

    return Knowledge(Known(), learn)


def _meant_for_here(moment: SiteMoment, layout: Layout) -> bool:
    """A message that names other points is entered, but settles nothing at these."""
    event = moment.event
    return not isinstance(event, Act) or event.options.get("points", layout.number) == layout.number


def _learn(moment: SiteMoment) -> Known:
    known, after = moment.knew, moment.after
    if moment.does("proceed"):
        return Known(obstructed_towards=known.obstructed_towards)
    if moment.does("report"):
        return replace(known, asked_for=_what_to_ask(after, known))
    if moment.does("authorise"):
        key_out = not after.at("key", "unit")
        return replace(known, authorised=True, confirmation_due=True, key_taken=key_out)
    if moment.does("confirm"):
        if known.key_taken and after.at("key", "unit"):  # the regulator now takes the work as over
            known = replace(known, authorised=False, asked_for="")
        return replace(known, confirmation_due=False)
    if isinstance(moment.event, Unseal | Reseal) and moment.before != after:
        return replace(known, broke_seal="release" in after.unsealed)
    if takes_key_from(moment, "unit"):
        return replace(known, confirmation_due=known.authorised, key_taken=True)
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
