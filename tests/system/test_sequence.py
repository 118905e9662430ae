# SPDX-License-Identifier: GPL-2.0
"""Power on and off with each kind of gate; the monitor judges the order."""

import pytest

from datasheets import PANELS
from lab import pins
from rig import BLANK, GATES, UNBLANK

SLOW_MODE = """&lcd_panel { panel-timing {
    clock-frequency = <8100000>;
    hactive = <480>; hfront-porch = <5>; hsync-len = <1>; hback-porch = <39>;
    vactive = <272>; vfront-porch = <97>; vsync-len = <1>; vback-porch = <30>;
}; };"""


@pytest.mark.parametrize("gate", ["buffer", "none"])
@pytest.mark.parametrize("panel", PANELS)
def test_blanking(boot, panel, gate):
    board = boot(panel, GATES[gate])
    board.run("coldplug")
    assert board.lit()
    board.run(BLANK)
    held = gate == "none" and board.sheet.inputs_need_vdd
    assert board.powered() == ({"VDD"} if held else set())
    board.run(UNBLANK)
    assert board.lit()
    assert len(pins.times(board.edges(), "VDD", 1)) == (1 if held else 2)


def test_waits_are_frames_of_the_mode_in_use(boot):
    board = boot("tcg043wq", SLOW_MODE)
    board.run(f"coldplug && {BLANK}")
    frame_us = 525 * 400 / 8.1
    edges = board.edges()

    def frames(first, second, value):
        return (pins.times(edges, second, value)[-1]
                - pins.times(edges, first, value)[-1]) / frame_us

    assert board.raster()[0] == pytest.approx(frame_us)
    assert 10 <= frames("DISP", "LIGHT", 1) < 11
    assert 5 <= frames("DISP", "SIGNALS", 0) < 5.5
