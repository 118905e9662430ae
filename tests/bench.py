# SPDX-License-Identifier: GPL-2.0
"""'make bench': kyocera-panel and the drivers, each beside its peer."""

import contextlib
import re
import sys

import bench_tool
from datasheets import PANELS, TFTS
from lab import build, pins
from lab.demo import QUICK_BOOT
from lab.host import CROSS_COMPILE, LabError, run
from lab.traced import TRACING
from rig import BLANK, NO_GATE, STANDARD_LIGHT, UNBLANK, Rig, panel_dpi

PANEL_DPI = panel_dpi(25_180_000, (640, 56, 64, 40), (480, 11, 2, 32))
SPI_FLOOR = 25 * 2 * 24
SPI_HZ = 1_000_000
IDLE_S = 60
# Debian's kernel has HZ=250.
TICK_US, PHASES = 4000, 8


def code_and_data(system, *modules):
    directory = system.root / "lib/modules" / system.kernel.release
    totals = run(f"{CROSS_COMPILE}size", "--totals",
                 *(directory / f"{module}.ko" for module in modules))
    return int(totals.splitlines()[-1].split()[3])


def load_us(system, edit, module, delay_us):
    with contextlib.closing(Rig(system, "tcg057vg", edit,
                                append=QUICK_BOOT)) as board:
        board.coldplug_without(module)
        board.run(f"usleep {delay_us}; echo LOAD 1 > {TRACING}/trace_marker; "
                  f"modprobe {module} && settle")
        edges = board.edges()
    loads, powered, lit = (pins.times(edges, pin, 1)
                           for pin in ("LOAD", "VDD", "LIGHT"))
    if not len(loads) == len(powered) == len(lit) == 1:
        raise LabError(f"{module} did not light the panel once")
    return powered[0] - loads[0]


def first_frame_us(system, edit, module):
    """From modprobe to the backlight, less the time from VDD to that.

    The controller's driver is loaded already, and waits for the panel's. Its
    own waits end on a tick, so this is a mean over the phases of a tick.
    """
    return sum(load_us(system, edit, module, phase * TICK_US // PHASES)
               for phase in range(PHASES)) // PHASES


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


def on_debians_kernel(system):
    """Rows of what, ours, what it is compared with, and the goal."""
    for panel in TFTS:
        yield (f"{panel}: code and data, B, against panel-simple",
               code_and_data(system, "panel-kyocera-core",
                             f"panel-kyocera-{panel}"),
               code_and_data(system, "panel-simple"), 0.35)
    yield ("tcg057vg: load to lit, us, against panel-simple",
           first_frame_us(system, NO_GATE + STANDARD_LIGHT,
                          "panel-kyocera-tcg057vg"),
           first_frame_us(system, PANEL_DPI, "panel-simple"), 0.9)


def on_the_labs_kernel(system):
    with contextlib.closing(Rig(system, "tcg057vg", PANEL_DPI)) as board:
        board.run("coldplug")
        their_blank_us = blank_us(board)
    for panel in PANELS:
        with contextlib.closing(Rig(system, panel)) as board:
            board.run("coldplug")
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


def report(title, figures):
    """Print the figures; return how many miss their goal."""
    missed = 0
    print(f"{title:53}{'ours':>8}{'against':>9}{'ratio':>7}{'goal':>6}")
    for what, ours, other, goal in figures:
        value = ours / other if other else ours
        missed += value > goal
        print(f"{what:53}{ours:8}"
              + (f"{other:9.0f}{value:7.3f}" if other else " " * 16)
              + f"{goal:6}" + "  MISSED" * (value > goal), flush=True)
    return missed


def main():
    missed = report("kyocera-panel, CPU time in us", bench_tool.figures())
    for system, figures in ((build.on_debian(), on_debians_kernel),
                            (build.build(), on_the_labs_kernel)):
        missed += report(f"Linux {system.kernel.release}, one instruction a "
                         "ns", figures(system))
    print("Of panel-simple's time to VDD off, 1 s is its autosuspend delay.")
    print(f"{missed} goals missed")
    return bool(missed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except LabError as error:
        sys.exit(f"lab: {error}")
