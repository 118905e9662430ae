# SPDX-License-Identifier: GPL-2.0
"""'make bench': our drivers beside panel-simple, in QEMU's virtual time."""

import contextlib
import re
import sys

from datasheets import PANELS
from lab import build, pins
from lab.host import LabError
from lab.traced import TRACING
from rig import BLANK, UNBLANK, Rig, panel_dpi

PANEL_DPI = panel_dpi(25_180_000, (640, 56, 64, 40), (480, 11, 2, 32))
SPI_FLOOR = 25 * 2 * 24
SPI_HZ = 1_000_000
IDLE_S = 60


def resident_bytes(board, *modules):
    sizes = dict(line.split()[:2]
                 for line in board.run("cat /proc/modules").splitlines())
    return sum(int(sizes[module.replace("-", "_")]) for module in modules)


def blank_us(board):
    board.run(f"echo BLANK 1 > {TRACING}/trace_marker; {BLANK}; sleep 3")
    edges = board.edges()
    return pins.times(edges, "VDD", 0)[-1] - pins.times(edges, "BLANK", 1)[-1]


def power_up(board):
    """From VDD to light in us, its floor, and the SPI clocks in between."""
    before = len(board.edges())
    board.run(UNBLANK)
    edges, sheet = board.edges()[before:], board.sheet
    floor = (sheet.vdd_to_inputs_us + 2 * sheet.between_steps_us
             + sheet.frames_before_light * board.raster()[0]
             + bool(sheet.registers) * (10 + SPI_FLOOR * 1e6 / SPI_HZ))
    return (pins.times(edges, "LIGHT", 1)[0] - pins.times(edges, "VDD", 1)[0],
            floor, len(pins.times(edges, "SCK", 1)))


def traced(board, events, command):
    """The events during a command, in a trace apart from the pins'."""
    own = f"{TRACING}/instances/{events.split()[0]}"
    return board.run(f"mkdir {own} && echo {events} > {own}/set_event && "
                     f"{command} && echo 0 > {own}/tracing_on && "
                     f"cat {own}/trace")


def wake_ups(board):
    """Interrupts of the controller, and timers and work of our modules."""
    board.run("sleep 10")
    trace = traced(board, "irq_handler_entry timer_expire_entry "
                   "hrtimer_expire_entry workqueue_execute_start",
                   f"sleep {IDLE_S}")
    if "hrtimer_wakeup" not in trace:
        raise LabError("the trace misses the end of the guest's own sleep")
    return len(re.findall(r"name=.*(pl111|clcd|stn)|\[(panel_|simple_)",
                          trace))


def sleeps_in_probe(board):
    bind = board.unbind()
    board.run(f"rmmod {board.controller}")
    trace = traced(board, "sched_switch", bind)
    return len(re.findall(r"prev_pid=1 \S+ prev_state=[^R]", trace))


def figures(system):
    """Rows of what, ours, what it is held against, and the goal."""
    with contextlib.closing(Rig(system, "tcg057vg", PANEL_DPI)) as board:
        board.run("coldplug")
        their_bytes = resident_bytes(board, "panel-simple")
        their_blank_us = blank_us(board)
    for panel in PANELS:
        with contextlib.closing(Rig(system, panel)) as board:
            board.run("coldplug")
            if board.sheet.typical:
                yield (f"{panel}: resident bytes, against panel-simple",
                       resident_bytes(board, "panel-kyocera-core",
                                      board.module), their_bytes, 0.5)
            us = blank_us(board)
            if panel == "tcg057vg":
                yield (f"{panel}: blank to VDD off, us, against panel-simple",
                       us, their_blank_us, 0.05)
            us, floor, clocks = power_up(board)
            yield (f"{panel}: VDD to light, us, against the floor", us, floor,
                   1.1)
            if clocks:
                yield (f"{panel}: SPI clocks, against the floor", clocks,
                       SPI_FLOOR, 1.05)
            yield f"{panel}: wake-ups in {IDLE_S} s", wake_ups(board), None, 0
            yield f"{panel}: sleeps in probe", sleeps_in_probe(board), None, 0


def main():
    system, missed = build.build(), 0
    print(f"Linux {system.kernel.release}, HZ=100, one instruction a ns")
    print(f"{'':53}{'ours':>8}{'against':>9}{'ratio':>7}{'goal':>6}")
    for what, ours, other, goal in figures(system):
        value = ours / other if other else ours
        missed += value > goal
        print(f"{what:53}{ours:8}"
              + (f"{other:9.0f}{value:7.3f}" if other else " " * 16)
              + f"{goal:6}" + "  MISSED" * (value > goal), flush=True)
    print(f"{missed} goals missed")
    return bool(missed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except LabError as error:
        sys.exit(f"lab: {error}")
