# SPDX-License-Identifier: GPL-2.0
"""The BeagleBone overlays, run by the kernel's own tilcdc."""

import functools

import pytest

import clocks
import project
import soctest
from boards import pads
from datasheets import TFTS
from tilcdc import BeagleBone

FORMATS = {"BG16", "RG24", "XR24"}


@pytest.fixture(scope="module")
def soc(trees):
    return pads.of_board(trees, "beaglebone")


@pytest.fixture
def start(boot):
    return functools.partial(boot, kind=BeagleBone)


@pytest.mark.parametrize("panel", TFTS)
def test_tilcdc_runs_the_panel(start, soc, panel):
    board = start(panel, clocks.AM335X_DISPLAY_PLL
                  + "&lcdc { clocks = <&lcd_clock>; };")
    soctest.starts_cleanly(board)
    assert board.high("LIGHT_ENABLE")
    soctest.each_bit_reaches_its_pin(board, soc)
    if not board.sheet.registers:  # each start of SPI is slow to trace
        assert soctest.colours_by_format(board, soc) == FORMATS
    soctest.pads_follow_the_power(board, soc)
    soctest.dims(board)
    soctest.survives_rebinding(board, soc)


@pytest.mark.skipif(project.KERNELS[0] == "newest",
                    reason="the tilcdc of Linux 7.3 hangs in suspend")
def test_system_sleep(start):
    board = start("tcg043wq")
    board.run("coldplug")
    soctest.survives_sleep(board)


def test_a_multiplexer_with_one_cell(start, trees, soc):
    """As in BeagleBoard's 6.1. The eMMC has the first eight pads."""
    board = start("tcg043wq", "&am33xx_pinmux { #pinctrl-cells = <1>; };",
                  overlay=trees.overlay("pinctrl-cells-1/beaglebone-tcg043wq"))
    soctest.starts_cleanly(board)
    soctest.each_bit_reaches_its_pin(board, soc)
    soctest.pads_follow_the_power(board, soc)
    owners = board.run("grep '^pin [0-7] ' "
                       "/sys/kernel/debug/pinctrl/*800*/pinmux-pins")
    assert owners.count("(MUX UNCLAIMED)") + owners.count(": UNCLAIMED") == 8


def test_the_template_has_16_straight_lines(start, trees, soc):
    board = start("tcg043wq", overlay=trees.overlay("template-tcg043wq"))
    board.run("modprobe tilcdc && settle")  # this time, before the panel
    soctest.starts_cleanly(board)
    assert soctest.colours_by_format(board, soc) == {"RG16", "BG24", "XB24"}


def test_hsync_is_active_low(start, each_system):
    board = start("tcg043wq", system=each_system)
    board.run("coldplug")
    assert board.lit() and board.video().h_sync_low


def test_hsync_is_active_high_for_an_inverter(start, each_system):
    board = start("tcg043wq", "&lcd_panel { kyo,hsync-inverted; };",
                  system=each_system, watched=False)
    board.run("coldplug")
    assert board.lit() and board.panel_log() == []
    # The monitor is at the controller's pins, before the inverter.
    assert not board.video().h_sync_low
    assert len(board.breaches()) == 1


def test_the_wrong_latching_edge_is_seen(boot):
    board = boot("tcg035qv", "&lcd_input { /delete-property/ pclk-sample; };",
                 kind=BeagleBone, watched=False)
    board.run("coldplug")
    assert ("data changes on the rising edge, on which the panel latches it"
            in board.breaches())


def test_vcont_follows_its_pwm(boot):
    """The STN's overlay, but for its controller, which stays unbound."""
    board = boot("kcg047qv", kind=BeagleBone, model=False, watched=False)
    board.run(f"modprobe pwm-imx27; modprobe {board.module} && settle")
    assert board.panel_log() == []
    assert board.run(f"cd {board.device} && cat vcont_m??_microvolt "
                     "vcont_microvolt").split() == [
        "2800000", "800000", "1800000"]
    board.run(f"echo 1650000 > {board.device}/vcont_microvolt")
    # Half of 3.3 V, and still switched off
    assert "period=20000 duty_cycle=10000 polarity=0 enabled=0" in board.run(
        "grep pwm_apply /sys/kernel/tracing/trace | tail -1")
    assert board.powered() == set()
