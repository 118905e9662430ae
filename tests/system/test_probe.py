# SPDX-License-Identifier: GPL-2.0
"""A wrong board gets one line; an unfinished one waits, and says for what."""

import pytest

from rig import STANDARD_LIGHT

VGA_MONITOR = """&lcd_panel { panel-timing {
    clock-frequency = <25175000>;
    hactive = <640>; hfront-porch = <16>; hsync-len = <96>; hback-porch = <48>;
    vactive = <480>; vfront-porch = <10>; vsync-len = <2>; vback-porch = <33>;
}; };"""
NO_PORCH = VGA_MONITOR.replace("<16>", "<0>")

REFUSALS = {
    "bus-width": ("tcg057vg", "&lcd_panel_in { bus-width = <20>; };",
                  "bus-width is 20; allowed: 16, 18 or 24"),
    "rotation": ("tcg043wq", "&lcd_panel { rotation = <45>; };",
                 "rotation is 45; allowed: 0, 90, 180 or 270"),
    "vga-timing": ("tcg104vg", VGA_MONITOR,
                   "hfront-porch is 16; allowed: 24 to 166"),
    "zero-porch": ("tcg057vg", NO_PORCH,
                   "hfront-porch is 0; allowed: 26 to 166"),
    "current": ("tcg035qv", "&lcd_panel { led-max-microamp = <30001>; };",
                "led-max-microamp is 30001; allowed: 5000 to 30000"),
    "no-port": ("tcg043wq", """&clcd_pads_ct {
        /delete-property/ remote-endpoint; };
        &lcd_panel { /delete-node/ port; };""", "port is missing"),
    "dangling": ("tcg043wq", "&lcd_panel_in { remote-endpoint = <0x7777>; };",
                 "remote-endpoint points nowhere"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusal(boot, name):
    panel, edit, words = REFUSALS[name]
    board = boot(panel, edit)
    board.run("coldplug")
    assert [words in line for line in board.panel_log()] == [True]
    assert not board.powered()


@pytest.mark.parametrize("module, edit, words", [
    ("gpio-74xx-mmio", "", "power-supply"),
    ("gpio-74xx-mmio", "&lcd_panel { /delete-property/ power-supply; };",
     "enable-gpios"),
    ("gpio-regulator", "", "backlight-supply"),
    ("gpio_backlight", STANDARD_LIGHT, "backlight"),
], ids=["supply", "gpio", "current-source", "backlight"])
@pytest.mark.parametrize("links", ["on", "permissive"])
def test_deferral(boot, module, edit, words, links):
    # With fw_devlink, the driver core does the waiting and names a node.
    board = boot("tcg043wq", edit, append=f"fw_devlink={links}")
    if "power-supply" in edit:
        board.wiring.strapped = {"VDD"}
    board.coldplug_without(module)
    reasons = dict(line.split("\t", 1) for line in board.run(
        "cat /sys/kernel/debug/devices_deferred").splitlines() if "\t" in line)
    assert (words if links == "permissive" else "supplier") in reasons["panel"]
    assert not board.powered()
    board.run(f"modprobe {module} && settle")
    assert board.high("LIGHT")
