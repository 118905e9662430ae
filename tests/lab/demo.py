# SPDX-License-Identifier: GPL-2.0
"""'make demo': boot each panel, and keep its picture and power sequence.

The arguments name the panels. BOARD, KERNEL and DEBUG are in the environment.
"""

import contextlib
import os
import sys
import tempfile
from pathlib import Path

from . import build, diagram, evk
from .catalogue import BOARDS, PANELS
from .host import BUILD, ROOT, LabError, say
from .uboot import UBoot
from .vexpress import Vexpress

PICTURES = BUILD / "demo"
SHOW_CARD = "coldplug && test-card && sleep 0.1"

# Debian's kernel would spend much of its boot on testing its cryptography.
QUICK_BOOT = "cryptomgr.notests initcall_blacklist=jent_mod_init"


def _report(*files: Path) -> None:
    say("  " + ", ".join(str(file.relative_to(ROOT)) for file in files))


def on_vexpress(system: build.System, panel: str) -> None:
    picture, sequence, vcd = (PICTURES / f"{panel}{end}"
                              for end in (".png", "-sequence.png", ".vcd"))
    with contextlib.closing(Vexpress(system, panel,
                                     append=QUICK_BOOT)) as board:
        board.run(SHOW_CARD)
        board.screen().save(picture)
        board.run("echo 4 > /sys/class/graphics/fb0/blank && sleep 0.1")
        before = len(board.edges())
        board.run("echo 0 > /sys/class/graphics/fb0/blank && sleep 0.5 && "
                  "echo 4 > /sys/class/graphics/fb0/blank && sleep 0.1")
        edges = board.edges()
    diagram.write_vcd(edges, vcd)
    diagram.draw(edges[before:], f"{panel.upper()} in QEMU: on, then off",
                 sequence)
    _report(picture, sequence, vcd)
    if "IS_STN" in PANELS[panel].features:
        say("  QEMU draws the STN's pixels, but neither its passive waveform "
            "nor its dither")


def on_evk(system: build.System, panel: str) -> None:
    picture = PICTURES / f"{evk.BOARD.name}-{panel}.png"
    with tempfile.TemporaryDirectory() as work:
        card = evk.write_card(system, Path(work))
        say(f"  kyocera-panel enable {panel}, then U-Boot, then Linux")
        evk.kyocera_panel(card, "enable", panel)
        with contextlib.closing(UBoot()) as uboot:
            board = evk.boot(system, uboot, card)
    with contextlib.closing(board):
        board.run(SHOW_CARD)
        board.screen().save(picture)
    _report(picture)


# The boards whose display controller QEMU can draw
DEMOS = {"vexpress": on_vexpress, evk.BOARD.name: on_evk}


def _choose(board: str, names: list[str]) -> list[str]:
    if board not in DEMOS:
        why = ", whose display QEMU cannot draw" if board in BOARDS else ""
        raise LabError(f"BOARD is '{board}'{why}; allowed: {', '.join(DEMOS)}")
    allowed = BOARDS[board].panels
    panels = [name.lower() for name in names] or allowed
    for panel in panels:
        if panel not in allowed:
            why = f", which {board} cannot drive" if panel in PANELS else ""
            raise LabError(f"PANEL is '{panel}'{why}; allowed: "
                           + ", ".join(allowed))
    return panels


def main(names: list[str]) -> None:
    board = os.environ.get("BOARD", "").lower() or "vexpress"
    panels = _choose(board, names)
    from_source = os.environ.get("KERNEL") or os.environ.get("DEBUG") == "1"
    system = build.build() if from_source else build.on_debian()
    PICTURES.mkdir(exist_ok=True)
    for number, panel in enumerate(panels, 1):
        say(f"booting {panel} on Linux {system.kernel.release} "
            f"({number} of {len(panels)})")
        DEMOS[board](system, panel)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except LabError as error:
        sys.exit(f"lab: {error}")
