"""Draw the real mirror as a picture, after some steps and key presses.

    python tools/picture.py OUT.svg|OUT.png [--rig desk] [--step STEP]... [--press KEY]...

A PNG needs rsvg-convert (Debian: librsvg2-bin) and the DejaVu fonts.
"""

import argparse
import asyncio
import subprocess
from html import escape
from pathlib import Path

from rich.color import Color

from panel.runtime.automatic_posts import usually_automatic
from panel.script.files import load_rig
from panel.session.virtual_panel import VirtualPanel
from tui.mirror.app import Mirror

CELL_WIDTH, CELL_HEIGHT = 12, 24
PARTS_OF_A_CELL = {"█": (0, 1), "▄": (0.5, 0.5), "▀": (0, 0.5)}


async def screen(arguments):
    rig = load_rig(arguments.rig, dict(option.split("=") for option in arguments.option))
    panel = VirtualPanel(rig, automatic=usually_automatic(rig))
    for step in arguments.step:
        if (reply := panel.send(step).result()).status != "done":
            print(f"{step}: {reply.text.en}")
    panel.seat = rig.engine.posts.resolve(arguments.seat) if arguments.seat else panel.seat
    mirror = Mirror(panel, arguments.lang)
    async with mirror.run_test(size=tuple(map(int, arguments.size.split("x")))) as pilot:
        for key in arguments.press:
            await pilot.press(key)
            await mirror.settled()
        for _ in range(3):  # a layout, the drawing that fits it, and a repaint
            mirror.look()
            await pilot.pause()
        return mirror.screen._compositor.render_strips()


def hex_of(colour: Color | None, otherwise):
    return colour.get_truecolor().hex if colour else otherwise


def shapes(strips):
    for row, strip in enumerate(strips):
        cells = ((character, part.style) for part in strip for character in part.text)
        for column, (character, style) in enumerate(cells):
            x, y = column * CELL_WIDTH, row * CELL_HEIGHT
            ink, ground = hex_of(style.color, "#ddd"), hex_of(style.bgcolor, "#000")
            if style.reverse:
                ink, ground = ground, ink
            for (top, height), fill in (
                ((0, 1), ground),
                (PARTS_OF_A_CELL.get(character, (0, 0)), ink),
            ):
                if height:
                    size = f'width="{CELL_WIDTH}" height="{height * CELL_HEIGHT}"'
                    yield f'<rect x="{x}" y="{y + top * CELL_HEIGHT}" {size} fill="{fill}"/>'
            if character.strip() and character not in PARTS_OF_A_CELL:
                weight = ' font-weight="bold"' if style.bold else ""
                place = f'x="{x}" y="{y + 18.5}"'
                yield f'<text {place} fill="{ink}"{weight}>{escape(character)}</text>'


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("--rig", default="desk")
    parser.add_argument("--size", default="80x24")
    parser.add_argument("--lang", default="en")
    parser.add_argument("--seat", help="a post; the instructor's otherwise")
    for repeated in ("--option", "--step", "--press"):
        parser.add_argument(repeated, action="append", default=[])
    arguments = parser.parse_args()
    strips = asyncio.run(screen(arguments))
    width, height = strips[0].cell_length * CELL_WIDTH, len(strips) * CELL_HEIGHT
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'font-family="DejaVu Sans Mono, monospace" font-size="20">{"".join(shapes(strips))}</svg>'
    )
    if arguments.out.suffix == ".png":
        subprocess.run(["rsvg-convert", "-o", arguments.out], input=svg.encode(), check=True)
    else:
        arguments.out.write_text(svg, encoding="utf-8")


if __name__ == "__main__":
    main()
