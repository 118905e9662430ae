# SPDX-License-Identifier: GPL-2.0
"""A panel that the boot loader left lit is taken down in order.

These boards have a bus buffer as their gate.
"""

import pytest

import life
from datasheets import PANELS, TFTS
from lab import catalogue
from lab.traced import TRACING
from lab.vexpress import LATCH, LATCH_ADDRESS
from rig import BUFFER_GATE

# The regulators' own drivers must be told not to cut them first.
KEEP = """&lcd_vdd { regulator-boot-on; };
    &lcd_light { regulator-boot-on; enable-at-boot; gpios-states = <1 1 0>;
                 regulator-max-microamp = <15000>; };
"""
KEEP_STN = """&lcd_vdd { regulator-boot-on; };
    &lcd_light { regulator-boot-on; };
    &lcd_vcont { regulator-boot-on; enable-at-boot; gpios-states = <1 1 0>; };
"""


def control_pins(panel):
    """Those that are high while it shows a picture."""
    pinout = catalogue.PANELS[panel].pinout
    return [pin.replace("/", "") for pin in ("VCONT", "DISP", "U/D", "REST",
                                             "CSB") if pin in pinout]


@pytest.mark.parametrize("panel", PANELS)
def test_left_lit(boot, panel):
    board = boot(panel, BUFFER_GATE + (KEEP if panel in TFTS else KEEP_STN))
    high = ["VDD", "BUFFER", "LIGHT", "LEVEL0", "LEVEL1", *control_pins(panel)]
    word = sum(1 << LATCH.index(pin) for pin in high)
    board.run(f"devmem {LATCH_ADDRESS} 16 {word}; for pin in CLOCK "
              f"{' '.join(high)}; do echo $pin 1 > {TRACING}/trace_marker; "
              "done")
    board.since_us = board.edges()[-1].us + 1
    board.coldplug_without(board.controller)
    assert not board.powered()
    board.run(f"modprobe {board.controller} && settle")
    assert board.lit()
    assert life.count(board, "VDD", 1) == 2
    life.blank_once(board)
