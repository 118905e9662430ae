# SPDX-License-Identifier: GPL-2.0
"""From a cold boot to the right pixels, through the kernel's PL111 driver."""

import pytest

import card
import pl111
from datasheets import TFTS

# Grey, yellow, cyan, green, magenta, red and blue, at 75 %
BARS = [(192, 192, 192), (192, 192, 0), (0, 192, 192), (0, 192, 0),
        (192, 0, 192), (192, 0, 0), (0, 0, 192)]


@pytest.mark.parametrize("panel", TFTS)
def test_cold_boot_shows_the_card_and_modetest_its_bars(boot, each_system,
                                                        panel):
    """With the kernel's default command line."""
    board = boot(panel, system=each_system, plain=True)
    board.run("coldplug mdev && test-card")
    assert card.faults(board.screen(), board.sheet.pixels) == []
    assert board.lit()
    assert board.panel_log() == []
    seen = pl111.video(board)
    assert (seen.clock_hz, seen.line_clocks,
            seen.frame_lines) == board.sheet.typical
    assert "{}x{}\t".format(*board.sheet.size_mm) in board.run(
        "modetest -M pl111 -c")

    board.start_modetest()
    width, height = board.sheet.pixels
    top = board.screen().crop((0, 0, width, height * 2 // 3))
    assert list(top.getdata()) == [
        BARS[x * 7 // width] for x in range(width)] * top.height
    board.stop_client()
    assert board.lit()


@pytest.mark.parametrize("panel", ["tcg043wq", "tcg035qv"])
@pytest.mark.parametrize("panel_first", [True, False])
def test_either_module_may_load_first(boot, panel, panel_first):
    board = boot(panel)
    board.run("modprobe gpio-74xx-mmio && modprobe gpio-regulator && settle")
    first, second = board.module, board.controller
    if not panel_first:
        first, second = second, first
    board.run(f"modprobe {first} && settle")
    assert not board.powered()
    board.run(f"modprobe {second} && settle && test-card")
    assert card.faults(board.screen(), board.sheet.pixels) == []
    assert board.lit()
