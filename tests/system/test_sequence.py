# SPDX-License-Identifier: GPL-2.0
"""The power sequence follows the mode; the monitor judges the order."""

import pytest

from lab import pins
from rig import BLANK

SLOW_MODE = """&lcd_panel { panel-timing {
    clock-frequency = <8100000>;
    hactive = <480>; hfront-porch = <5>; hsync-len = <1>; hback-porch = <39>;
    vactive = <272>; vfront-porch = <97>; vsync-len = <1>; vback-porch = <30>;
}; };"""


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
