# SPDX-License-Identifier: GPL-2.0
"""doctor with the shipped overlays, under the SoCs' own display drivers."""

from types import SimpleNamespace

import pytest

import tilcdc
import tool
from doctor import cure, fault, healthy, rates
from mxsfb import Evk


@pytest.fixture(scope="module")
def with_tool(system, tmp_path_factory):
    return SimpleNamespace(
        kernel=system.kernel, overlay=system.overlay,
        initramfs=tool.initramfs(system, tmp_path_factory.mktemp("doctor")))


@pytest.mark.parametrize("edit, low, words", [
    ("", True, "HSYNC active high, and the panel needs it active low"),
    ("&lcd_panel { kyo,hsync-inverted; };", False,
     "HSYNC active low, and kyo,hsync-inverted asks for active high"),
], ids=["direct", "inverter"])
def test_tilcdc(boot, with_tool, edit, low, words):
    board = boot("tcg043wq", edit, system=with_tool, kind=tilcdc.BeagleBone,
                 watched=False)
    board.run("coldplug")
    timing2 = tilcdc.TIMING_0 + 8

    def flip(offset, bits):
        board.run(f"devmem {tilcdc.BASE + offset} 32 "
                  f"{board.register(offset) ^ bits}")

    assert board.video().h_sync_low == low
    assert rates(healthy(board)["clock"])[:2] == [9000000] * 2
    flip(timing2, 1 << 21)
    fault(board, "sync", words)
    flip(timing2, 1 << 21)

    flip(tilcdc.CTRL, 1 << 8)
    assert board.video().clock_hz == 6000000
    fault(board, "clock", "asked 9.000 MHz, real 6.000 MHz")


def test_a_header_pin_is_named(boot, with_tool):
    board = boot("tcg043wq", """
        &am33xx_pinmux { cape: cape { pinctrl-single,pins = <0x48 0 7>; }; };
        / { compatible = "ti,am335x-bone-black", "arm,vexpress";
            cape { compatible = "regulator-fixed"; regulator-name = "cape";
            pinctrl-names = "default"; pinctrl-0 = <&cape>; }; };""",
                 system=with_tool, kind=tilcdc.BeagleBone, watched=False)
    board.run("coldplug")
    # Either of the two may have come first.
    assert fault(board, "pads", "(P9_14)", " cape",
                 "48000100.pwm").startswith("disable cape ")


def test_a_backlight_that_is_nearly_dark(boot, with_tool):
    """A table of the user's own, under the overlay's interpolation"""
    board = boot("tcg043wq", """&backlight_display {
        brightness-levels = <0 4 8 16 32 64 128 255>;
        default-brightness-level = <6>; };""", system=with_tool, kind=Evk)
    board.run("coldplug")
    cure(board, "backlight", "brightness 6 of 70", "0.7 %", "nearly dark")
    healthy(board)


def test_mxsfb(boot, with_tool):
    board = boot("tcg035qv", system=with_tool, kind=Evk)
    board.run("coldplug")
    said = healthy(board)
    assert all(text.startswith("ok ") for text in said.values())
    assert 0 <= board.video().clock_hz - rates(said["clock"])[1] < 1000
