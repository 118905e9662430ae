# SPDX-License-Identifier: GPL-2.0
"""'make demo': boot each panel, and keep its picture and power sequence."""

import contextlib
import sys
from pathlib import Path

from . import build, diagram
from .host import BUILD, ROOT, LabError, say
from .vexpress import PANELS, Vexpress


def show(system: build.System, panel: str, directory: Path) -> None:
    with contextlib.closing(Vexpress(system, panel)) as board:
        board.run("coldplug && test-card && sleep 0.1")
        board.screen().save(directory / f"{panel}.png")
        board.run("echo 4 > /sys/class/graphics/fb0/blank && sleep 0.1")
        before = len(board.edges())
        board.run("echo 0 > /sys/class/graphics/fb0/blank && sleep 0.5 && "
                  "echo 4 > /sys/class/graphics/fb0/blank && sleep 0.1")
        edges = board.edges()
    diagram.write_vcd(edges, directory / f"{panel}.vcd")
    diagram.draw(edges[before:], f"{panel.upper()} in QEMU: on, then off",
                 directory / f"{panel}-sequence.png")


def main(names: list[str]) -> None:
    panels = [name.lower() for name in names] or list(PANELS)
    for panel in panels:
        if panel not in PANELS:
            raise LabError(f"PANEL is '{panel}'; allowed: {', '.join(PANELS)}")
    system = build.build()
    directory = BUILD / "demo"
    directory.mkdir(exist_ok=True)
    for number, panel in enumerate(panels, 1):
        say(f"booting {panel} ({number} of {len(panels)})")
        show(system, panel, directory)
        stem = (directory / panel).relative_to(ROOT)
        say(f"  {stem}.png, {stem}-sequence.png, {stem}.vcd")
        if panel == "kcg047qv":
            say("  QEMU draws the STN's pixels, but neither its passive "
                "waveform nor its dither")


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except LabError as error:
        sys.exit(f"lab: {error}")
