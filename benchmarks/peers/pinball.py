"""A Mission Pinball Framework machine as large as the desk, whose lights follow its switches.

`pinball.py FOLDER serve` says when its first light is lit, and runs on. `pinball.py FOLDER latency`
reads a JSON list of pauses, moves a switch after each, and prints each light's delay in ms.
"""

import asyncio
import json
import sys
import tempfile
import time
from pathlib import Path

from mpf.core.config_loader import YamlMultifileConfigLoader
from mpf.core.machine import MachineController
from mpf.platforms.virtual import VirtualLight

SWITCHES, LIGHTS = 15, 7
WORKED = 2  # of the switches, by turns


def configure(folder):
    config = {
        "mpf": {"report_crashes": "never"},
        "playfields": {"playfield": {"tags": "default", "default_source_device": "None"}},
        "switches": {f"switch{n}": {"number": n} for n in range(SWITCHES)},
        "lights": {f"light{n}": {"number": n, "subtype": "matrix"} for n in range(LIGHTS)},
        "light_player": {
            f"switch{n}_{state}": {f"light{n}": colour}
            for n in range(LIGHTS)
            for state, colour in (("active", "white"), ("inactive", "black"))
        },
    }
    (folder / "config").mkdir(parents=True)
    (folder / "config/desk.yaml").write_text(f"#config_version=6\n{json.dumps(config)}\n")


def start(folder):
    """With no screen, no log file and no network, and with its cache of parsed files on."""
    if not folder.exists():
        configure(folder)
    tempfile.tempdir = str(folder)  # where that cache goes
    config = YamlMultifileConfigLoader(str(folder), ["desk.yaml"], True, True).load_mpf_config()
    config.get_machine_config()["bcp"] = {}  # or it would listen for a media controller
    off = ("bcp", "text_ui", "production", "force_assets_load", "platform_integration_test")
    cached = {"no_load_cache": False, "create_config_cache": True}
    options = dict.fromkeys(off, False) | cached | {"force_platform": "virtual"}
    machine = MachineController(options, config)
    if not machine.initialize_mpf():
        sys.exit("MPF did not start")
    return machine


async def work(machine, number, state):
    """From the platform's report of a switch until the light's driver has its level, in seconds."""
    switch = machine.switches[f"switch{number}"]
    (driver,) = machine.lights[f"light{number}"].hw_drivers["white"]
    told, set_fade = machine.clock.loop.create_future(), VirtualLight.set_fade

    def noted(light, *fade):
        set_fade(light, *fade)
        at = time.perf_counter()
        if light is driver and fade[2] == state:
            told.set_result(at)

    VirtualLight.set_fade = noted
    began = time.perf_counter()
    machine.switch_controller.process_switch_by_num(switch.hw_switch.number, state, switch.platform)
    ended = await told
    VirtualLight.set_fade = set_fade
    return ended - began


async def serve(machine):
    await work(machine, 0, 1)
    print("Ready", flush=True)
    await asyncio.Event().wait()


async def latency(machine):
    delays, pauses = [], json.load(sys.stdin)
    async with asyncio.timeout(2 * sum(pauses) + 10):
        for n, pause in enumerate(pauses):
            await asyncio.sleep(pause)
            lap, number = divmod(n, WORKED)
            delays.append(1000 * await work(machine, number, 1 - lap % 2))
    print(json.dumps(delays))


if __name__ == "__main__":
    machine = start(Path(sys.argv[1]))
    try:
        job = {"serve": serve, "latency": latency}[sys.argv[2]]
        machine.clock.loop.run_until_complete(job(machine))
    finally:
        machine.shutdown()
