# SPDX-License-Identifier: GPL-2.0
"""From a cold boot to the right pixels, through the kernel's PL111 driver."""

import pytest

import card
import pl111
from datasheets import TFTS


@pytest.mark.parametrize("panel", TFTS)
def test_cold_boot_shows_the_card(boot, each_system, panel):
    board = boot(panel, system=each_system)
    board.run("coldplug && test-card")
    assert card.faults(board.screen(), board.sheet.pixels) == []
    assert board.lit()
    assert board.panel_log() == []
    seen = pl111.video(board)
    assert (seen.clock_hz, seen.line_clocks,
            seen.frame_lines) == board.sheet.typical
