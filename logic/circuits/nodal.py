"""Nodal analysis of resistors, sources and diodes. Node 0 is earth."""

from __future__ import annotations

from collections.abc import Sequence
from math import e, exp, log1p
from typing import NamedTuple

INSULATION_OHMS = 1e9  # from every node to earth, so that none is left floating
# A small silicon rectifier at 27 °C, by the equations that SPICE uses.
SATURATION_AMPS, EMISSION = 1e-12, 1.2
_SLOPE_VOLTS = EMISSION * 0.0258649
_JUNCTION_SIEMENS = 1e-12
_KNEE_VOLTS = 0.7
_CLOSE_ENOUGH_VOLTS = 1e-7
_MOST_ITERATIONS = 100


class Linear(NamedTuple):
    """A resistor, in series with a source that raises `start` above `end` by `emf` volts."""

    name: str
    start: int
    end: int
    ohms: float
    emf: float = 0


class Junction(NamedTuple):
    name: str
    anode: int
    cathode: int


Element = Linear | Junction


def node_volts(nodes: int, elements: Sequence[Element]) -> list[float]:
    """Each diode is replaced by its tangent until the voltages stop changing (Newton's method)."""
    linear = [each for each in elements if isinstance(each, Linear)]
    across = {each: 0.0 for each in elements if isinstance(each, Junction)}
    for _ in range(_MOST_ITERATIONS):
        volts = _eliminate(nodes, [*linear, *(_tangent(*diode) for diode in across.items())])
        found = {diode: volts[diode.anode] - volts[diode.cathode] for diode in across}
        if all(abs(found[diode] - was) < _CLOSE_ENOUGH_VOLTS for diode, was in across.items()):
            break
        across = {diode: _damped(was, found[diode]) for diode, was in across.items()}
    return volts


def amps_through(element: Element, volts: Sequence[float]) -> float:
    if isinstance(element, Junction):
        return _diode(volts[element.anode] - volts[element.cathode])[0]
    return (volts[element.start] - volts[element.end] - element.emf) / element.ohms


def _diode(volts: float) -> tuple[float, float]:
    """A diode's current at this voltage, and the slope of its curve there."""
    if volts >= -3 * _SLOPE_VOLTS:
        rise = SATURATION_AMPS * exp(volts / _SLOPE_VOLTS)
        amps, siemens = rise - SATURATION_AMPS, rise / _SLOPE_VOLTS
    else:
        tail = SATURATION_AMPS * (3 * _SLOPE_VOLTS / (volts * e)) ** 3
        amps, siemens = -SATURATION_AMPS - tail, 3 * tail / volts
    return amps + _JUNCTION_SIEMENS * volts, siemens + _JUNCTION_SIEMENS


def _tangent(diode: Junction, volts: float) -> Linear:
    amps, siemens = _diode(volts)
    return Linear(*diode, 1 / siemens, volts - amps / siemens)


def _damped(was: float, found: float) -> float:
    """Above the knee, a full step would overflow the exponential."""
    base = max(was, _KNEE_VOLTS)
    if found <= base:
        return found
    return base if was < base else base + _SLOPE_VOLTS * log1p((found - base) / _SLOPE_VOLTS)


def _eliminate(nodes: int, elements: Sequence[Linear]) -> list[float]:
    """Gaussian elimination, done by turning each node's star of conductances into a mesh.

    Conductances are only ever added, so a contact beside an insulation loses no precision.
    """
    joins: list[dict[int, float]] = [{0: 1 / INSULATION_OHMS} for _ in range(nodes)]
    fed = [0.0] * nodes
    for _, start, end, ohms, emf in elements:
        if start != end:
            joins[start][end] = joins[start].get(end, 0) + 1 / ohms
            joins[end][start] = joins[end].get(start, 0) + 1 / ohms
            fed[start] += emf / ohms
            fed[end] -= emf / ohms
    for node in range(nodes - 1, 0, -1):
        star = joins[node]
        total = sum(star.values())
        for neighbour, siemens in star.items():
            if neighbour:
                mesh, share = joins[neighbour], siemens / total
                del mesh[node]
                fed[neighbour] += share * fed[node]
                for other, onward in star.items():
                    if other != neighbour:
                        mesh[other] = mesh.get(other, 0) + share * onward
    volts = [0.0] * nodes
    for node in range(1, nodes):
        star = joins[node]
        volts[node] = (fed[node] + sum(g * volts[n] for n, g in star.items())) / sum(star.values())
    return volts
