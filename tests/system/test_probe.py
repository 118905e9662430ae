# SPDX-License-Identifier: GPL-2.0
"""A harmful node is refused, a foreign one lights, an unfinished one waits."""

import pytest

from lab import pins
from life import assert_works
from rig import BLANK, STANDARD_LIGHT, UNBLANK

VGA_MONITOR = """
    clock-frequency = <25175000>;
    hactive = <640>; hfront-porch = <16>; hsync-len = <96>; hback-porch = <48>;
    vactive = <480>; vfront-porch = <10>; vsync-len = <2>; vback-porch = <33>;
"""

# As written for other drivers. The latch's line 1 is the display enable.
FOREIGN = STANDARD_LIGHT + """&lcd_panel {
    compatible = "acme,carrier-lcd", "kyo,tcg104vglabann-an50";
    /delete-property/ power-supply; vdd-supply = <&lcd_vdd>;
    enable-gpios = <&lcd_latch 1 0>;
    pinctrl-names = "default", "sleep"; /delete-property/ pinctrl-2;
    pinctrl-0 = <&lcd_pads_live>; pinctrl-1 = <&lcd_pads_parked>;
    data-mapping = "rgb24"; rotation = <45>;
    /delete-node/ port;
    ports { port@0 { foreign_in: endpoint@0 {
        remote-endpoint = <&clcd_pads_ct>; bus-width = <20>; }; }; };
    display-timings { native-mode = <&native>;
        native: vga {""" + VGA_MONITOR + """}; }; };
    &clcd_pads_ct { remote-endpoint = <&foreign_in>; };"""


def test_a_node_for_another_driver(boot):
    board = boot("tcg104vg", FOREIGN)
    board.gates, board.wiring.gated = ["PADS"], True
    board.coldplug_without(board.controller)
    assert not board.high("PADS", "BUFFER", "VDD")
    board.run(f"modprobe {board.controller}")
    assert_works(board)
    board.run(BLANK)
    assert not board.powered()
    edges = board.edges()
    assert (pins.times(edges, "VDD", 1) < pins.times(edges, "BUFFER", 1)
            < pins.times(edges, "BUFFER", 0) < pins.times(edges, "VDD", 0))
    board.run(UNBLANK)
    said = board.panel_log()
    wanted = ["bus-width is 20; allowed: 16, 18 or 24",
              "vdd-supply is taken as VDD",
              "rotation is 45; allowed: 0, 90, 180 or 270",
              "hfront-porch is 16; allowed: 24 to 166",
              "vback-porch is 35; tolerated", "using the datasheet's mode",
              "data-mapping is not used; set bus-width"]
    assert len(said) == len(wanted), said
    assert all(words in line for words, line in zip(wanted, said)), said


def test_a_v_start_of_35_reaches_the_pins(boot):
    timing = VGA_MONITOR.replace("<16>", "<56>").replace("<96>", "<56>")
    board = boot("tcg057vg", f"&lcd_panel {{ panel-timing {{{timing}}}; }};")
    board.run("coldplug")
    board.warned = ["35; tolerated" in line
                    for line in board.panel_log()] == [True]
    assert board.lit() and board.video().v_start == 35


def test_a_link_from_the_controller_is_enough(boot):
    board = boot("tcg043wq", "&lcd_panel_in { remote-endpoint = <0x7777>; };")
    board.run("coldplug")
    assert_works(board)
    assert ["remote-endpoint must name /clcd" in line
            for line in board.panel_log()] == [True]


REFUSALS = {
    "current": ("tcg035qv", "&lcd_panel { led-max-microamp = <30001>; };",
                "led-max-microamp is 30001; allowed: 5000 to 30000"),
    "no-port": ("tcg043wq", """&clcd_pads_ct {
        /delete-property/ remote-endpoint; };
        &lcd_panel { /delete-node/ port; };""", "port is missing"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusal(boot, name):
    panel, edit, words = REFUSALS[name]
    board = boot(panel, edit)
    board.run("coldplug")
    assert [words in line for line in board.panel_log()] == [True]
    assert not board.powered() and not board.high("CSB")


@pytest.mark.parametrize("edit, waits", [
    ("", {"gpio-74xx-mmio": "power-supply",
          "gpio-regulator": "backlight-supply"}),
    ("&lcd_panel { /delete-property/ power-supply; };",
     {"gpio-74xx-mmio": "enable-gpios"}),
    (STANDARD_LIGHT, {"gpio_backlight": "backlight"}),
], ids=["supplies", "gpio", "backlight"])
@pytest.mark.parametrize("links", ["on", "permissive"])
def test_deferral(boot, edit, waits, links):
    # With fw_devlink, the driver core does the waiting and names a node.
    board = boot("tcg043wq", edit, append=f"fw_devlink={links}")
    if "power-supply" in edit:
        board.wiring.strapped = {"VDD"}
    board.coldplug_without(*waits)
    for module, words in waits.items():
        reason = board.run("grep ^panel /sys/kernel/debug/devices_deferred")
        assert (words if links == "permissive" else "supplier") in reason
        assert not board.powered()
        board.run(f"modprobe {module} && settle")
    assert board.high("LIGHT")
