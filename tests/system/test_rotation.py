# SPDX-License-Identifier: GPL-2.0
"""A picture is turned exactly once: by the panel, or else by user space."""

import re

import pytest

from lab import build
from lab.demo import QUICK_BOOT

NO_SCAN_PINS = "/delete-property/ rl-gpios; /delete-property/ ud-gpios;"
# Other controllers call their connector DPI-1.
UPSIDE_DOWN = "video=Unknown-1:panel_orientation=upside_down"


def orientation(board):
    found = re.search(r"panel orientation:.*?enums: (.*?)\n\s*value: (\d)",
                      board.run("modetest -M pl111 -c"), re.S)
    return found and re.search(rf"([A-Z][A-Za-z ]*)={found[2]}", found[1])[1]


@pytest.mark.parametrize("panel, degrees, edit, scan, reported", [
    ("tcg057vg", 0, "", {"UD"}, "Normal"),
    ("tcg057vg", 180, "", {"RL"}, "Normal"),
    ("tcg104vg", 180, NO_SCAN_PINS, set(), "Upside Down"),
    ("tcg104vg", 90, "", {"UD"}, "Right Side Up"),
    ("tcg043wq", 180, "", set(), "Upside Down"),
    ("tcg035qv", 180, "", set(), "Normal"),
], ids=lambda value: "strapped" if value == NO_SCAN_PINS else None)
def test_rotation(boot, system, panel, degrees, edit, scan, reported):
    board = boot(panel, f"&lcd_panel {{ rotation = <{degrees}>; {edit} }};")
    board.wiring.registers = {0x01: 0x3100}
    board.run("coldplug")
    assert board.lit()
    assert board.high("RL", "UD") == scan
    # The oldest kernels give a panel behind a bridge no such property.
    bridge = system.kernel.source / "drivers/gpu/drm/bridge/panel.c"
    offered = "\tdrm_panel_bridge_set_orientation(" in bridge.read_text()
    assert orientation(board) == (reported if offered else None)


@pytest.mark.parametrize("rotation", ["", "rotation = <180>;"],
                         ids=["alone", "over-the-tree"])
def test_the_command_line_turns_the_console(boot, rotation):
    """On Debian's kernel, as the lab's own cannot turn its console."""
    board = boot("tcg057vg", f"&lcd_panel {{ {rotation} }};",
                 system=build.on_debian(),
                 append=f"{QUICK_BOOT} {UPSIDE_DOWN}")
    board.run("coldplug")
    assert board.lit()
    assert board.run("cat /sys/class/graphics/fbcon/rotate") == "2"
    assert orientation(board) == "Upside Down"
    assert board.high("RL", "UD") == {"UD"}
