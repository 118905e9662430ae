# SPDX-License-Identifier: GPL-2.0
"""Steps of a panel's life: short in 'make test', long in 'make test-soak'."""

import math
from dataclasses import replace

import card
import rig
from datasheets import PANELS
from lab import pins
from rig import BLANK, NO_CONSOLE, UNBLANK


def fast_spi(panel):
    return rig.FAST_SPI if PANELS[panel].registers else ""


def count(board, pin, value):
    return len(pins.times(board.edges(), pin, value))


def starts(board):
    """How often the panel has been powered, and lit each time."""
    assert count(board, "LIGHT", 1) == count(board, "VDD", 1)
    return count(board, "VDD", 1)


def assert_works(board):
    board.run("settle && test-card")
    assert board.lit()
    assert card.faults(board.screen(), board.sheet.pixels, bits=4) == []


def blank_once(board, keeps_vdd=False):
    """From a lit panel."""
    assert board.lit()
    before = count(board, "VDD", 1)
    board.run(BLANK)
    assert board.powered() == ({"VDD"} if keeps_vdd else set())
    board.run(UNBLANK)
    assert board.lit()
    assert count(board, "VDD", 1) == before + (not keeps_vdd)


def blank_and_reload(board, blanks, loads):
    """From a lit panel. The blanks come in lots of ten."""
    before = starts(board)
    board.ignore_spi()
    board.run(NO_CONSOLE)
    for _ in range(blanks // 10):
        board.run(f"for i in $(seq 10); do {BLANK} && {UNBLANK}; done")
    assert starts(board) == before + blanks
    modules = f"{board.controller} {board.module}"
    helper = "" if board.sheet.typical else "simple-stn"
    for _ in range(loads):
        board.run(f"rmmod {modules} panel-kyocera-core {helper} && "
                  f"modprobe -a {modules} && sleep 1")
    assert starts(board) == before + blanks + loads
    assert_works(board)
    assert board.panel_log() == []


def fail_panel_allocations(board, step):
    """From a board with no module loaded, to a lit panel."""
    board.coldplug_without(board.controller)
    outcomes = board.fail_each_allocation(board.device, step)
    assert set(outcomes) == {"bound off", "failed gone"}
    assert outcomes.count("failed gone") > 10 // step
    assert starts(board) == 0
    board.run(f"modprobe {board.controller}")
    assert_works(board)
    board.run(BLANK)
    assert not board.powered()
    board.run(UNBLANK)


def fail_stn_allocations(board, step):
    """The same for the STN's controller."""
    device = board.run("coldplug && realpath /sys/class/graphics/fb0/device")
    outcomes = board.fail_each_allocation(device, step)
    assert set(outcomes) == {"bound on", "failed off"}
    assert outcomes.count("failed off") >= 15 // step
    assert outcomes[-1] == "bound on"
    board.unbind(device)
    assert board.powered() == set()
    assert board.run("cd /sys/kernel/debug/clk/clcdclk && cat "
                     "clk_prepare_count clk_protect_count") == "0\n0"


def race_with_blanking(board, rounds):
    """One CPU blanks while the other sets brightness and contrast."""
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
        f"taskset 1 sh -c 'for i in $(seq {rounds}); do {BLANK}; "
        f"{UNBLANK}; usleep 30000; done'; touch /tmp/stop; wait")
    assert count(board, "VDD", 1) == rounds + 1
    assert int(board.run("cat /tmp/writes")) > 10
    assert_works(board)
