# SPDX-License-Identifier: GPL-2.0
"""What happens to a panel over a product's life, with the monitor watching."""

import pytest

import life
import rig
from datasheets import PANELS
from life import assert_works, count
from rig import BLANK, NO_CONSOLE, NO_GATE, UNBLANK
from stn_controllers import STN, Am335x

each_panel = pytest.mark.parametrize("panel", PANELS)
# For the short forms of the loops, which the soak runs on every panel: one
# with registers, one with VCONT, and one with neither
each_kind = pytest.mark.parametrize("panel", {
    (bool(sheet.registers), bool(sheet.vcont_uv)): name
    for name, sheet in reversed(PANELS.items())}.values())


def suspend_lit_and_blanked(board):
    stops, starts = count(board, "VDD", 0), life.starts(board)
    board.suspend()
    assert (count(board, "VDD", 0), life.starts(board)) == (stops + 1,
                                                            starts + 1)
    assert_works(board)
    # Some kernels' consoles unblank the screen as they suspend.
    board.run(f"{NO_CONSOLE} && {BLANK}")
    board.suspend()
    assert life.starts(board) == starts + 1
    assert not board.powered()
    board.run(UNBLANK)
    assert_works(board)


def shut_down(board, command):
    """The pins that are still high afterwards."""
    assert board.lit() and rig.kernel_alarms(board) == []
    raster = board.raster()
    # After this line, the board's own reset driver sleeps where it must not.
    console, last, _ = board.shut_down(command).partition("] reboot: ")
    assert last and rig.alarms(console) == []
    assert board.breaches(raster) == []
    return board.powered()


@each_panel
def test_suspend_and_reboot(boot, panel):
    board = boot(panel, watched=False, append="tp_printk")
    board.run("coldplug")
    assert life.starts(board) == 1
    suspend_lit_and_blanked(board)
    assert shut_down(board, "reboot") == set()


@each_panel
def test_blanking_and_poweroff_without_a_gate(boot, panel):
    board = boot(panel, NO_GATE, watched=False, append="tp_printk")
    board.run("coldplug")
    assert life.starts(board) == 1
    life.blank_once(board, keeps_vdd=board.sheet.inputs_need_vdd)
    # The signals and VDD go when the whole board's power does.
    assert shut_down(board, "poweroff") <= {"VDD", "SIGNALS"}


@each_kind
def test_failed_allocations_blanks_and_loads(boot, panel):
    board = boot(panel, life.fast_spi(panel))
    life.fail_panel_allocations(board, step=7)
    assert rig.kernel_alarms(board) == []
    board.run("dmesg -c > /dev/null")
    life.blank_and_reload(board, 10, 2)


def test_failed_allocations_of_the_stn_helper(boot):
    """On the AM335x, the only controller that allocates for itself."""
    life.fail_stn_allocations(boot(STN, kind=Am335x, append="fbcon=map:9"),
                              step=7)


@each_kind
def test_brightness_and_contrast_race_with_blanking(boot, panel):
    life.race_with_blanking(boot(panel, life.fast_spi(panel), cpus=2), 6)
