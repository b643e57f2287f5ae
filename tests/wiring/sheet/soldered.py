"""A rig soldered from the printed wire table alone, with a model of each part that was bought."""

import re
from collections import defaultdict
from html import unescape
from itertools import count

from wiring.pins import Pin
from wiring.sheet.build import build_sheet

# The GPIO on each pin of the Pi's header, and each port's legs on the MCP23017.
GPIOS = {3: 2, 5: 3, 7: 4, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24, 19: 10, 21: 9, 22: 25}
GPIOS |= {
    23: 11,
    24: 8,
    26: 7,
    29: 5,
    31: 6,
    32: 12,
    33: 13,
    35: 19,
    36: 16,
    37: 26,
    38: 20,
    40: 21,
}
PORT_LEGS = [*range(21, 29), *range(1, 9)]
GROUND, THREE_VOLTS = "header pin 6", "header pin 1"
SUPPLIES = {THREE_VOLTS, "header pin 2", "5 V supply (+)", "12 V supply (+)"}
WORKED = {"closed", "pushed", "pulled"}
# A key that has been turned is still pushed in.
ALSO_PRESSES = {"turned": "in the machine"}


def printed_table(rig):
    """For each row, the job in its first column and its chains, as they are on the page."""
    html = build_sheet(rig, "en", "sheet").html
    table = html[html.index('<table class="wires">') :].partition("</table>")[0]
    for row in table.split("<tr")[1:]:
        job = re.search(r"<code>(.*?)</code>", row)
        runs = [
            [unescape(hop).replace("\u00a0", " ") for hop in _hops(run)]
            for run in row.split('<div class="run">')[1:]
        ]
        yield job[1] if job else "", runs


def _hops(run):
    return re.findall(r'<span class="hop">(?:<i>→</i> )?(.*?)</span>', run)


def terminal(pin: Pin):
    if pin.expander:
        return f"“{pin.expander}” leg {PORT_LEGS[pin.line]}"
    return f"header pin {next(number for number, gpio in GPIOS.items() if gpio == pin.line)}"


class Soldered:
    """`where` arguments give, by each item's short name, the words for what it is doing."""

    def __init__(self, rows):
        self._wires, self._weak, self._contacts, self._loads = [], [], [], {}
        self._microswitches, self._jobs, self._spare = set(), [], count()
        for job, runs in rows:
            self._jobs.append(job)
            for run in runs:
                ends = [end for hop in run for end in self._terminals(job, hop)]
                self._wires += zip(ends[1:-1:2], ends[2::2], strict=True)

    def _terminals(self, job, hop):
        """Where the chain enters this part, and where it leaves."""
        item, ends = job.partition(" ")[0], (next(self._spare), next(self._spare))
        if found := re.fullmatch(r"(second )?“(.*)” microswitch (NO|NC)(; COM)?", hop):
            switch = item, found[2], found[1]
            self._microswitches.add(switch)
            return (switch, found[3]), (switch, "COM" if found[4] else found[3])
        if closed := _closed_when(hop):
            self._contacts.append((item, closed, ends))
        elif re.fullmatch(r"\(\+\) .* \(−\)|solenoid", hop):
            self._loads[job] = ends
        elif re.fullmatch(r"\(−\) .* \(\+\)", hop):
            self._loads[job] = ends[::-1]
        elif re.fullmatch(r"\d+ Ω|[12](\.\d)? kΩ|.* A fuse", hop):
            self._wires.append(ends)
        elif re.match(r"MOSFET|BC557|emitter", hop):
            return (job, hop), (job, hop)
        elif hop == "10 kΩ":  # too weak to hold a driven pin, but enough for a base
            self._weak.append(ends)
        elif not re.search(r"kΩ|nF|band end", hop):
            net = re.sub(r"^the (.*) strip$", r"\1", re.sub(r"(leg \d+) \(.*", r"\1", hop))
            return net, net
        return ends

    def _nets(self, joins):
        """A function from any terminal to all that are joined to it."""
        nets = defaultdict(set)
        for a, b in (*self._wires, *joins):
            joined = nets[a] | nets[b] | {a, b}
            nets.update(dict.fromkeys(joined, joined))
        return lambda end: nets[end] | {end}

    def levels(self, rig, where):
        """What each input reads, with its own pull."""
        joins = [ends for item, closed, ends in self._contacts if closed(where.get(item, ()))]
        for switch in self._microswitches:
            item, name, _ = switch
            pressed = any(name in (at, ALSO_PRESSES.get(at)) for at in where.get(item, ()))
            joins.append(((switch, "COM"), (switch, "NO" if pressed else "NC")))
        net = self._nets(joins)
        assert not net(GROUND) & SUPPLIES, "a short circuit"
        return {
            pin: THREE_VOLTS in (own := net(terminal(pin)))
            or (GROUND not in own and c.pull == "up")
            for pin, c in rig.inputs.items()
        }

    def lit(self, levels):
        """The jobs whose loads carry current, with the output pins at these levels."""
        high = SUPPLIES | {terminal(pin) for pin, level in levels.items() if level}
        low = {terminal(pin) for pin, level in levels.items() if not level} | {GROUND}
        net = self._nets([])
        joins = [
            ((job, "emitter"), (job, "BC557 collector"))
            for job in self._jobs
            if any(net(a) & low and (job, "BC557 base") in net(b) for a, b in self._weak)
        ]
        net = self._nets(joins)
        for job in self._jobs:
            if net((job, "MOSFET gate")) & high:
                joins.append(((job, "MOSFET drain"), (job, "MOSFET source")))
        for chip, leg in ((chip, leg) for chip in range(1, 9) for leg in range(1, 9)):
            if net(f"U{chip} leg {leg}") & high:
                joins.append((f"U{chip} leg {19 - leg}", f"U{chip} leg 9"))
        net = self._nets(joins)
        assert all(
            GROUND in net(s.replace("+", "−")) for s in SUPPLIES if "+" in s and net(s) != {s}
        )
        return {
            job
            for job, (plus, minus) in self._loads.items()
            if net(plus) & high and net(minus) & low
        }


def _closed_when(hop):
    """For a contact, whether it is closed, given the names of what its item is doing."""
    if found := re.fullmatch(r"contact open only at “(.*)”", hop):
        return lambda doing: found[1] not in doing
    patterns = r"contact closed only at “(.*)”|lug for “(.*)”; common|encoder (.); C|“(.*)” button"
    if found := re.fullmatch(patterns, hop):
        return lambda doing: found[found.lastindex] in doing
    if found := re.fullmatch(
        r"(?:contact|reed switch,) (open|closed) (?:while|by the magnet).*", hop
    ):
        return lambda doing: WORKED.isdisjoint(doing) == (found[1] == "open")
    if "seal" in hop:
        return lambda doing: ("seal" in doing) == (hop == "the seal's wire")
    return None
