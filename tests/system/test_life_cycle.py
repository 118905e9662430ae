# SPDX-License-Identifier: GPL-2.0
"""What happens to a panel over a product's life, with the monitor watching."""

import math
from dataclasses import replace

import pytest

import card
import rig
from datasheets import PANELS
from lab import pins
from rig import BLANK, GATES, NO_CONSOLE, UNBLANK

each_panel = pytest.mark.parametrize("panel", PANELS)


def count(board, pin, value):
    return len(pins.times(board.edges(), pin, value))


def assert_works(board):
    board.run("settle && test-card")
    assert board.lit()
    assert card.faults(board.screen(), board.sheet.pixels, bits=4) == []


@each_panel
def test_1000_blank_cycles_and_100_load_cycles(boot, panel):
    board = boot(panel, rig.FAST_SPI if panel == "tcg035qv" else "")
    board.run("coldplug")
    board.ignore_spi()
    board.run(NO_CONSOLE)
    # In lots, or the debug kernel outlasts the time allowed for a command.
    for _ in range(10):
        board.run(f"for i in $(seq 100); do {BLANK} && {UNBLANK}; done")
    assert count(board, "LIGHT", 1) == count(board, "VDD", 1) == 1001
    modules = f"{board.controller} {board.module}"
    helper = "" if board.sheet.typical else "simple-stn"
    for _ in range(100):
        board.run(f"rmmod {modules} panel-kyocera-core {helper} && "
                  f"modprobe -a {modules} && sleep 1")
    assert count(board, "LIGHT", 1) == count(board, "VDD", 1) == 1101
    assert_works(board)
    assert board.panel_log() == []


@each_panel
def test_suspend_lit_and_blanked(boot, panel):
    board = boot(panel)
    board.run("coldplug")
    board.suspend()
    assert (count(board, "VDD", 0), count(board, "LIGHT", 1)) == (1, 2)
    assert_works(board)
    # Some kernels' consoles unblank the screen as they suspend.
    board.run(f"{NO_CONSOLE} && {BLANK}")
    board.suspend()
    assert count(board, "VDD", 1) == 2
    assert not board.powered()
    board.run(UNBLANK)
    assert_works(board)


@each_panel
@pytest.mark.parametrize("command, gate", [("reboot", "pads"),
                                           ("poweroff", "none")])
def test_shutdown(boot, panel, command, gate):
    board = boot(panel, GATES[gate], watched=False, append="tp_printk")
    board.run("coldplug")
    assert board.lit()
    raster = board.raster()
    # After this line, the board's own reset driver sleeps where it must not.
    console, last, _ = board.shut_down(command).partition("] reboot: ")
    assert last and rig.alarms(console) == []
    assert board.breaches(raster) == []
    # With no gate, the signals and VDD go when the whole board's power does.
    assert board.powered() <= ({"VDD", "SIGNALS"} if gate == "none" else set())


@each_panel
def test_brightness_and_contrast_race_with_blanking(boot, panel):
    board = boot(panel, rig.FAST_SPI if panel == "tcg035qv" else "", cpus=2)
    board.run("coldplug")
    assert board.run("nproc") == "2"
    board.ignore_spi()
    # In the host's time, only the least waits are the driver's to keep.
    board.sheet = replace(board.sheet, t2_us=math.inf, t3_us=math.inf)
    writes = ("echo $((RANDOM % 2 * (RANDOM % top + 1))) > brightness; "
              "echo $((RANDOM % 2 * 4)) > bl_power; ")
    if board.sheet.vcont_uv:
        writes += (f"echo $((1200000 + RANDOM * 40)) > {board.device}/"
                   "vcont_microvolt; ")
    board.run(
        "taskset 2 sh -c 'cd /sys/class/backlight/*; RANDOM=1; "
        "read top < max_brightness; while [ ! -e /tmp/stop ]; do "
        f"{writes} usleep $((RANDOM / 4)); n=$((n + 1)); done; "
        "echo $n > /tmp/writes; echo 0 > bl_power; echo $top > brightness' & "
        f"taskset 1 sh -c 'for i in $(seq 30); do {BLANK}; {UNBLANK}; "
        "usleep 30000; done'; touch /tmp/stop; wait")
    assert count(board, "VDD", 1) == 31
    assert int(board.run("cat /tmp/writes")) > 10
    assert_works(board)


@each_panel
def test_each_allocation_in_probe_fails(boot, panel):
    board = boot(panel)
    board.coldplug_without(board.controller)
    outcomes = board.fail_each_allocation(board.device)
    assert set(outcomes) == {"bound off", "failed gone"}
    assert outcomes.count("failed gone") > 10
    assert count(board, "VDD", 1) == count(board, "LIGHT", 1) == 0
    board.run(f"modprobe {board.controller}")
    assert_works(board)
    board.run(BLANK)
    assert not board.powered()
